//! Compiled classes: where proze learns types, since javac has already resolved them.

mod class;
mod index;
mod read;

pub use class::*;
pub use index::{ClassIndex, ClassRole};
