//! What a worker JVM says.

use crate::error::Error;
use crate::value::Value;
use crate::worker::{Branches, CompileError, Effects, End, Execution, Outcome, SuiteResult};
use serde::{Deserialize, Serialize};

/// Starts each reply, and tells it from what the JVM or native code prints.
pub const MARK: &str = "\u{1}proze ";

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Reply {
    /// The JVM is configured.
    Ready,
    Alive,
    /// The job is done.
    Done,
    /// The JVM halts, because the last trial or execution left it unfit.
    Retired,
    /// The runner itself failed.
    Fatal(String),
    Errors(Vec<CompileError>),

    /// Code of this class is about to run.
    Class(String),
    Result(SuiteResult),
    Started(Execution),
    Execution(Execution),
    /// Why the running class or execution is about to end the JVM.
    Aborted(String),

    /// One run of a baseline.
    Run {
        outcome: Outcome,
        values: Vec<Vec<Option<Value>>>,
        micros: u64,
    },
    /// `once` is what only the first run did; `teardown` is set when the class's teardown was aborted.
    Effects {
        all: Effects,
        once: Effects,
        teardown: Option<End>,
    },

    /// `noisy` lists the assertions that checked other values than in the batch's first original.
    Original {
        outcome: Outcome,
        noisy: Vec<usize>,
    },
    Trial(Outcome),
    /// Of the suite so far, or of the trial that is reported next.
    Branches(Branches),
}

impl Reply {
    /// Leaves out the content, which may hold a row.
    pub fn unexpected(&self) -> Error {
        Error::Internal(format!("a worker JVM sent an unexpected reply ({:?})", std::mem::discriminant(self)))
    }
}
