//! The build steps that the tasks and the tests share.

pub mod build;
pub mod java;
pub mod shell;
pub mod surefire;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
