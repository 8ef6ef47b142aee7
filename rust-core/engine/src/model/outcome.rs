//! How one run of a probed test ended, and how each of its assertions fared.

use super::ids::AssertionId;
use super::observation::ObservedValues;
use super::question::Aftermath;
use super::value::Value;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Outcome {
    pub end: End,
    pub marks: Marks,
    /// The class of the first throwable that was no assertion's verdict, in an assertion or ending the test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thrown: Option<String>,
    /// The part that was running then, by its number in the probe, or the statement of a script.
    /// Nothing for set-up and teardown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thrown_in: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Box<Explanation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<Box<ObservedValues>>,
    /// Only a trial elsewhere tells, and only if the project's code read the clock, chance or the machine.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub readings: Option<Readings>,
    /// Where the setup asks for them. They may hold a secret, so they are never stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
    /// Of a script that was not stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aftermath: Option<Box<Aftermath>>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Readings {
    pub has_clock: bool,
    /// Whether a static field may hold one of them.
    pub is_kept: bool,
}

/// Two values that a line of a main class compared. A look-up compares its key with some that are there.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Comparison {
    /// The binary name.
    pub class: String,
    pub line: usize,
    pub left: Value,
    pub right: Value,
}

impl Outcome {
    /// For a trial of which nothing is known but its end.
    pub fn bare(end: End, assertions: usize) -> Outcome {
        let marks = std::iter::repeat_n(Mark::NotReached, assertions).collect();
        Outcome {
            end,
            marks,
            thrown: None,
            thrown_in: None,
            explanation: None,
            observed: None,
            readings: None,
            comparisons: Vec::new(),
            aftermath: None,
        }
    }

    pub fn mark(&self, assertion: AssertionId) -> Mark {
        self.marks.0.get(usize::from(assertion)).copied().unwrap_or(Mark::NotReached)
    }

    /// What the PUT of this assertion would do: it ran and held, and the test ended normally.
    pub fn passes(&self, assertion: AssertionId) -> bool {
        self.end == End::Normal && self.mark(assertion).held()
    }

    /// Blocked and flaky rows tell nothing about the code.
    pub fn counts(&self) -> bool {
        !matches!(self.end, End::Blocked(_) | End::Flaky)
    }

    /// Whether the test ran to its end or failed on its own, and was not stopped or skipped.
    pub fn ran_its_course(&self) -> bool {
        matches!(self.end, End::Normal | End::Failed)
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
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
#[repr(u8)]
pub enum Mark {
    /// It held, on the values that it checks in the original.
    Same = b'=',
    /// It held on other values, and those do not differ between two runs of the original.
    Varied = b'v',
    /// It threw an `AssertionError`, or the exception it expects never came.
    Rejected = b'x',
    /// Its statement threw something else.
    Threw = b'!',
    NotReached = b'-',
    LeftOut = b'.',
}

impl Mark {
    const ALL: [Mark; 6] =
        [Mark::Same, Mark::Varied, Mark::Rejected, Mark::Threw, Mark::NotReached, Mark::LeftOut];

    pub fn held(self) -> bool {
        matches!(self, Mark::Same | Mark::Varied)
    }

    fn sign(self) -> char {
        char::from(self as u8)
    }
}

/// One mark for each assertion. As text, one sign each.
#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(into = "String", try_from = "String")]
pub struct Marks(Vec<Mark>);

impl Marks {
    pub fn iter(&self) -> impl Iterator<Item = Mark> {
        self.0.iter().copied()
    }

    pub fn get_mut(&mut self, assertion: AssertionId) -> Option<&mut Mark> {
        self.0.get_mut(usize::from(assertion))
    }
}

impl FromIterator<Mark> for Marks {
    fn from_iter<T: IntoIterator<Item = Mark>>(marks: T) -> Marks {
        Marks(marks.into_iter().collect())
    }
}

impl TryFrom<String> for Marks {
    type Error = String;

    fn try_from(signs: String) -> Result<Marks, String> {
        let mark = |sign| Mark::ALL.into_iter().find(|mark| mark.sign() == sign);
        signs.chars().map(|sign| mark(sign).ok_or_else(|| format!("'{sign}' is no mark"))).collect()
    }
}

impl From<Marks> for String {
    fn from(marks: Marks) -> String {
        marks.to_string()
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.iter().map(Mark::sign).collect::<String>())
    }
}

#[derive(Clone, Debug, Default, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Explanation {
    /// What [`Outcome::thrown`] names; after a hang or an exit, where the test's thread was.
    pub cause: Option<Thrown>,
    /// Each assertion that rejected the row, with its message.
    pub rejections: Vec<(AssertionId, String)>,
}

#[derive(Clone, Debug, Default, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Thrown {
    /// Empty after a hang, an exit or a block.
    pub class: String,
    pub message: String,
    /// From the top, down to the test method.
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    pub class: String,
    pub method: String,
    pub line: i32,
}
