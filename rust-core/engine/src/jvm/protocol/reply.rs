//! What a worker JVM says.

use crate::model::effort::Effort;
use crate::model::error::Error;
use crate::model::ids::AssertionId;
use crate::model::mutant::Mutant;
use crate::model::observation::Sighting;
use crate::model::outcome::{End, Outcome};
use crate::model::points::{Branches, Lines};
use crate::model::suite::{ClassReach, Reach, Status, SuiteResult};
use crate::model::trial::{Effects, SlotValues};
use serde::{Deserialize, Serialize};

/// Starts each reply, and tells it from what the JVM or native code prints.
pub const PREFIX: &str = "\u{1}proze ";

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
    Matches(Vec<bool>),

    /// Code of this class is about to run.
    Class(String),
    Result(SuiteResult),
    Sighting(Sighting),
    Started(Execution),
    Execution(Execution),
    /// Why the running class or execution is about to end the JVM, or why a job was refused.
    Aborted(String),
    /// The audited test has passed by itself.
    Passed,
    /// Of the next test of an audit.
    Audited(AuditResult),

    /// One run of a baseline.
    Run {
        outcome: Outcome,
        values: SlotValues,
        micros: u64,
        effort: Effort,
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
        noisy: Vec<AssertionId>,
    },
    Trial(Outcome),
    /// Of the suite's class that has just run, or of the trial that is reported next.
    Branches(Branches),
    /// Of the suite's class that has just run: the main classes of which a method ran, each with its line 0.
    Entered(Vec<(String, Lines)>),
    /// Of the trial that is reported next.
    Lines(Lines),
    /// Of one execution of the suite's test that is reported next.
    Reach(Reach),
    /// Of the suite's class that has just run.
    ClassReach(ClassReach),
    Mutant(Mutant),
    /// A class file in Base64 that holds these mutants: behind the switch, or else one as it is.
    Made {
        numbers: Vec<usize>,
        is_switched: bool,
        bytes: String,
    },
    /// Ends a rerun, with what stopped it and what it was seen to do for the first time.
    Reran {
        aborted: Option<End>,
        effects: Effects,
        /// The tests that did not run the mutant's changed code.
        missing: Vec<String>,
        /// Whether any ran its line.
        ran_line: bool,
    },
}

impl Reply {
    /// Leaves out the content, which may hold a row.
    pub fn unexpected(&self) -> Error {
        Error::Internal(format!("a worker JVM sent an unexpected reply ({:?})", std::mem::discriminant(self)))
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct CompileError {
    /// As the job named it; empty when no file is to blame.
    pub file: String,
    pub line: usize,
    pub message: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum AuditResult {
    /// It passed by itself, and failed by an assertion when it should.
    Sound,
    CannotFail,
    FailsByItself(String),
    /// A setting of the JVM, which its original leaves as it was.
    LeavesChanged(String),
}

/// One execution of a generated test.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Execution {
    /// The binary name, of a nested class if the method is in one.
    pub class: String,
    /// Empty when the class failed as a whole.
    pub method: String,
    /// The row's position in the provider as written, whatever order it ran in.
    pub row: Option<usize>,
    pub status: Status,
    pub reason: String,
}
