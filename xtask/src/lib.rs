//! The build steps that the tasks and the end-to-end tests share.

pub mod build;
pub mod shell;
pub mod surefire;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
