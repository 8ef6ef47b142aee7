//! All that the engine and a worker JVM say to each other, as one line of JSON for each message.
//!
//! A JVM gets one [`Configuration`] and then any number of [`Job`]s. Its end of the protocol is the package
//! `dev.proze.runner.protocol`. The tests of both ends read `jvm/runner/src/test/transcripts`.

mod configuration;
mod job;
mod path_text;
mod reply;
mod script;
#[cfg(test)]
mod transcripts;

pub use configuration::{
    CompilerConfiguration, Configuration, GuardConfiguration, MutatorConfiguration, SwappedConfiguration,
    TestConfiguration, TestFilter,
};
pub use job::{AuditedTest, BatchSetup, GeneratedClass, Job, MutantClass, RowOrder};
pub use path_text::PathText;
pub use reply::{AuditResult, CompileError, Execution, PREFIX, Reply};
pub use script::{BatchScript, Instruction, Instructions};

/// The runner's manifest names the same. It rises in each release whose transcripts differ from the last's.
pub const VERSION: u32 = 7;
