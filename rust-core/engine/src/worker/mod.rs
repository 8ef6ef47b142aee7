//! Worker JVMs: the only place where the engine touches running Java code.
//!
//! The other end is `jvm/runner`. The engine writes one message a line to its stdin and reads
//! marked replies from its stdout; the JVM halts when its stdin closes.

mod arguments;
mod batch;
mod branches;
mod class_path;
mod compiler;
mod jdk;
mod jvm;
mod model;
mod module_path;
mod process;
mod protocol;
mod suite;
mod trials;
mod verify;

pub use branches::Branches;
pub use compiler::Compiler;
pub use jvm::Jvm;
pub use model::*;
pub use trials::{CoverageWorker, Worker};
