//! Compiled classes: where proze learns types, since javac has already resolved them.

mod annotations;
mod class;
mod descriptor;
mod digest;
mod generics;
mod index;
mod isolation;
mod outline;
mod platform;
mod pool;
mod read;
mod signature;

pub use class::*;
pub use descriptor::{DESCRIPTOR, Descriptor};
pub use generics::DeclaredField;
pub use index::{ClassIndex, ClassRole, entry_bytes, open_jar};
pub use isolation::{can_be_isolated, can_be_restarted};
pub use outline::{Outline, Revision};
