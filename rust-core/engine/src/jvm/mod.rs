//! Starting JVMs, and the protocol that they speak: the only place that runs the project's code.
//!
//! The other end is the runner's jar. The engine writes one message a line to its stdin and reads
//! marked replies from its stdout; the JVM halts when its stdin closes.

mod arguments;
mod audit;
mod batch;
mod class_path;
mod compiler;
mod jdk;
mod launch;
mod matcher;
mod module_path;
mod mutator;
mod pool;
mod process;
mod protocol;
mod rerun;
mod runner_jar;
pub(crate) mod service;
mod suite;
mod verify;
mod warm;
mod worker;

pub use compiler::{Compilation, Compiler};
pub use jdk::{jdk_identity, property_of};
pub use launch::Jvm;
pub use matcher::Matcher;
pub(crate) use pool::JvmPool;
pub use protocol::{AuditResult, AuditedTest, CompileError, Execution, GeneratedClass, RowOrder};
pub(crate) use rerun::{Reaction, Rerun, WarmReaction};
pub use runner_jar::check as check_runner_jar;
pub use suite::SuitePlan;
pub use warm::Renewal;
pub use worker::Worker;
