//! Worker JVMs: the only place where the engine touches running Java code.

mod model;

pub use model::*;
