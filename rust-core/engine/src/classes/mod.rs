//! Compiled classes: where proze learns types, since javac has already resolved them.

mod index;
mod model;
mod read;

pub use index::{ClassIndex, Origin};
pub use model::*;
