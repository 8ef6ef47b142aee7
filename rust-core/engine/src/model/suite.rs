//! A module's own tests, and how they fared in a run of the whole suite.

use super::effort::Effort;
use super::ids::TestId;
use super::names::top_level_of;
use super::points::{Branches, Lines};
use super::reason::Reason;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Framework {
    JUnit3,
    JUnit4,
    /// JUnit 5 and 6, and for a suite run any other engine of the JUnit Platform.
    Jupiter,
    TestNg,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(deny_unknown_fields)]
pub struct TestClass {
    /// The binary name.
    pub name: String,
    pub framework: Framework,
}

/// How one test method fared in the suite. Invocations of one method are summed up, the worst status kept.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct SuiteResult {
    pub class: String,
    /// Empty when the class failed or was skipped as a whole.
    pub method: String,
    pub status: Status,
    /// The class of what was thrown, or why it was skipped. Never a message, which may hold a secret.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    /// Disabled, or an assumption failed.
    Skipped,
    Failed,
}

/// What a test did in the suite, over all its executions.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Reach {
    pub lines: Lines,
    /// Only to tell when it hangs.
    pub micros: u64,
    pub effort: Effort,
}

/// A test that passes in the suite, and runs some of the main classes.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct CoveringTest {
    /// The class to give its framework.
    pub entry: TestClass,
    pub class: String,
    pub method: String,
    pub reach: Reach,
}

#[derive(Deserialize, Serialize)]
pub struct SuiteRun {
    /// One for each class and method, sorted by them.
    pub results: Vec<SuiteResult>,
    pub branches: Option<Branches>,
    /// Nothing unless coverage was measured.
    pub covering: Option<Vec<CoveringTest>>,
    pub seconds: f64,
    /// The files that it wrote, below the module's folder or absolute, with `/`. A trailing one marks a folder that
    /// holds nothing else.
    pub leftovers: Vec<String>,
    /// Whether the build ran the tests, and the results only list those that it would.
    pub is_listing: bool,
}

/// What a module's tests passed to the targets.
pub struct Capture {
    pub folder: PathBuf,
    pub suite: SuiteRun,
}

impl SuiteRun {
    /// Why the test did not pass, unless it did.
    pub fn objection(&self, test: &TestId) -> Option<Reason> {
        let (class, method) = test.class_and_method();
        let result_of = |wanted: (&str, &str)| {
            let found = self.results.binary_search_by_key(&wanted, |it| (&it.class, &it.method));
            found.ok().map(|position| &self.results[position])
        };
        match [(class, method), (class, ""), (top_level_of(class), "")].into_iter().find_map(result_of) {
            Some(SuiteResult { status: Status::Passed, .. }) => None,
            Some(SuiteResult { status: Status::Failed, reason, .. }) => {
                Some(Reason::AlreadyFails { thrown: Some(reason.clone()) })
            }
            Some(_) => Some(Reason::DisabledOrAssumed),
            None => Some(Reason::NotRunByBuild),
        }
    }
}
