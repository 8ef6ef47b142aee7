//! A probe is a test's source in which sites take their arguments from the worker, and each
//! assertion records its own outcome.

use super::key::key_of;
use super::suite::TestClass;
use super::test::Test;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The test that a worker adds to each class with a client, for scripts to run in.
const SCRIPT_METHOD: &str = "prozeScript";

/// What turns one test into its probe.
pub struct Probe<'a> {
    pub test: &'a Test,
    /// Of two round one span, the earlier is the outer.
    pub wraps: Vec<Wrap>,
}

/// Text to put round a span of the test's source.
pub struct Wrap {
    pub span: Range<usize>,
    pub before: String,
    pub after: String,
    /// Whether verdicts can do without it, as a probe does that will not compile otherwise.
    pub is_optional: bool,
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

/// What a worker knows of a test.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct ProbedTest {
    /// The first argument of each of its calls to `Probe`.
    pub id: u32,
    /// The concrete class to run, which may have inherited the method.
    pub class: TestClass,
    /// Where that is nested in a class whose subclass runs it: the binary name of the subclass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outer: Option<String>,
    pub method: String,
    pub descriptor: String,
    pub assertions: usize,
    pub slots: usize,
}

impl ProbedTest {
    pub fn name(&self) -> String {
        format!("{}#{}", self.class.name, self.method)
    }

    pub fn of(test: &Test) -> ProbedTest {
        ProbedTest {
            // Subclasses that inherit a test share its probe, and so its id.
            id: key_of(&(&test.declaring, &test.method)).short() as u32 >> 1,
            class: test.test_class(),
            outer: test.has_inherited_class().then(|| test.entry.replace('/', ".")),
            method: if test.client.is_some() { SCRIPT_METHOD } else { &test.method }.to_owned(),
            descriptor: test.descriptor.clone(),
            assertions: test.assertions.len(),
            slots: test.slots.len(),
        }
    }
}
