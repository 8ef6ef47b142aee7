//! What the engine asks of worker JVMs, and what they answer.

use crate::target::Type;
use crate::value::{Row, Value};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Framework {
    JUnit3,
    JUnit4,
    /// JUnit 5 and 6, and for a suite run any other engine of the JUnit Platform.
    Jupiter,
    TestNg,
}

#[derive(Clone, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct TestClass {
    /// The binary name.
    pub name: String,
    pub framework: Framework,
}

/// How one test method fared in the suite. Invocations of one method are summed up, the worst status kept.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct SuiteResult {
    pub class: String,
    /// Empty when the class failed or was skipped as a whole.
    pub method: String,
    pub status: Status,
    /// The class of what was thrown, or why it was skipped. Never a message, which may hold a secret.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Status {
    Passed,
    /// Disabled, or an assumption failed.
    Skipped,
    Failed,
}

#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// The path of each file below its source root, and its text.
    pub sources: Vec<(String, String)>,
    pub output_dir: PathBuf,
    /// The Java release of the language to accept, such as 8.
    pub level: u16,
    pub run_processors: bool,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct CompileError {
    /// As in [`Compilation::sources`]; empty when no file is to blame.
    pub file: String,
    pub line: usize,
    pub message: String,
}

/// A call whose arguments are what an assertion checks.
#[derive(Clone, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct WatchedCall {
    /// As the invoke instruction names it.
    pub owner: String,
    pub name: String,
    pub descriptor: String,
    /// The positions of the arguments that count, which leaves out a failure message.
    pub arguments: Vec<usize>,
    /// As for `assertNotNull`: only whether an argument is null counts.
    pub nullness_only: bool,
}

/// A test method in a probe.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct ProbedTest {
    /// The first argument of each of its calls to `Probe`.
    pub id: u32,
    /// The concrete class to run, which may have inherited the method.
    pub class: TestClass,
    pub method: String,
    pub descriptor: String,
    /// Steps below this number are assertions; the others are plain statements.
    pub assertions: usize,
    pub slots: usize,
}

/// A test run twice with nothing substituted.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Baseline {
    /// The first run's, unless only the second failed.
    pub outcome: Outcome,
    /// For each run and slot, the values that passed through, in order and up to a cap.
    /// `None` stands for a value that cannot be captured, such as a `StringBuilder`.
    pub values: [Vec<Vec<Option<Value>>>; 2],
    /// The faster run, with its set-up and teardown.
    pub micros: u64,
    pub effects: Effects,
    /// Whether the test needs more than the modest heap that workers start with.
    #[serde(default)]
    pub large_heap: bool,
}

/// What an unchanged test did outside its scratch space.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Effects {
    /// Real paths. A trailing `/` marks a folder that the test made, and `*` the random part of a name.
    pub written: BTreeSet<String>,
    /// `host:port`, bound or connected to.
    pub endpoints: BTreeSet<String>,
    pub commands: BTreeSet<String>,
}

impl Effects {
    pub fn include(&mut self, other: &Effects) {
        self.written.extend(other.written.iter().cloned());
        self.endpoints.extend(other.endpoints.iter().cloned());
        self.commands.extend(other.commands.iter().cloned());
    }
}

#[derive(Clone, Debug, Default)]
pub struct Trial {
    /// Empty for a trial of the original arguments.
    pub row: Row,
    pub setup: Arc<TrialSetup>,
}

/// What the trials of one candidate share.
#[derive(Clone, Debug, Default, Hash)]
pub struct TrialSetup {
    pub columns: Vec<Type>,
    /// Pairs of a slot and the column that fills it.
    pub bindings: Vec<(usize, usize)>,
    /// Steps that do not run.
    pub left_out: Vec<usize>,
    /// Whether to fill [`Outcome::explanation`], which costs a stack trace.
    pub explain: bool,
}

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Outcome {
    pub end: End,
    /// One of the [`mark`] bytes for each assertion.
    pub marks: String,
    /// The class of the first throwable that was no assertion's verdict, in an assertion or ending the test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thrown: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Box<Explanation>>,
}

impl Outcome {
    /// For a trial of which nothing is known but its end.
    pub(super) fn bare(end: End, assertions: usize) -> Outcome {
        let marks = char::from(mark::NOT_REACHED).to_string().repeat(assertions);
        Outcome { end, marks, thrown: None, explanation: None }
    }
}

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum End {
    /// The framework says that the test and its teardown passed.
    Normal,
    Failed,
    /// Disabled, or an assumption failed.
    Skipped,
    TimedOut,
    Crashed(Crash),
    /// The text says what the guard stopped.
    Blocked(String),
    /// The row leaves state behind that breaks the original, or its outcome would not repeat.
    Flaky,
}

/// How a test ended its JVM, or would have.
#[derive(Clone, Copy, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Crash {
    OutOfMemory,
    /// The guard stopped an exit with this status.
    CalledExit(i32),
    /// The JVM ended with this status.
    Exited(i32),
    /// The JVM ended without a status, as when a signal kills it.
    Died,
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Crash::OutOfMemory => f.write_str("out of memory"),
            Crash::CalledExit(status) => write!(f, "called System.exit({status})"),
            Crash::Exited(status) => write!(f, "the JVM exited with status {status}"),
            Crash::Died => f.write_str("the JVM died"),
        }
    }
}

/// How one assertion fared in one trial. Over several passes of a loop, the first failure stands.
pub mod mark {
    /// It held, on the values that it checks in the original.
    pub const SAME: u8 = b'=';
    /// It held on other values, and those do not differ between two runs of the original.
    pub const VARIED: u8 = b'v';
    /// It threw an `AssertionError`, or the exception it expects never came.
    pub const REJECTED: u8 = b'x';
    /// Its statement threw something else.
    pub const THREW: u8 = b'!';
    pub const NOT_REACHED: u8 = b'-';
    pub const LEFT_OUT: u8 = b'.';
}

#[derive(Clone, Debug, Default, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Explanation {
    /// What [`Outcome::thrown`] names; after a hang or an exit, where the test's thread was.
    pub cause: Option<Thrown>,
    /// Each assertion that rejected the row, with its message.
    pub rejections: Vec<(usize, String)>,
}

#[derive(Clone, Debug, Default, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Thrown {
    /// Empty after a hang, an exit or a block.
    pub class: String,
    pub message: String,
    /// From the top, down to the test method.
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Frame {
    pub class: String,
    pub method: String,
    pub line: i32,
}

/// A generated class to run under the guard, as the user's build will run it.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct GeneratedClass {
    pub class: TestClass,
    /// Binary class name and method name of each method that returns rows.
    pub providers: Vec<(String, String)>,
    /// What the tests that it came from did.
    pub permitted: Effects,
    /// How long one test may run on one row.
    pub limit_micros: u64,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum RowOrder {
    AsWritten,
    Reversed,
    /// A fixed order that differs from the other two wherever there are three rows.
    Shuffled,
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
