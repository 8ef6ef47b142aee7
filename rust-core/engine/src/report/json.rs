//! `report.json`, field for field.

use crate::model::finding::FindingKind;
use crate::model::ready::ReadyKind;
use crate::model::reason::Skip;
use crate::model::rows::CaptureCounts;
use crate::model::trial::TrialCounts;
use crate::model::value::{Value, row_to_json};
use crate::model::verdict::Put;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

pub const FORMAT: u32 = 1;

/// What one module's run found. Every list is sorted, so that two runs compare with `diff`.
#[derive(Clone, Default, Deserialize, JsonSchema, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Report {
    /// Rises when a field is removed or changes its meaning.
    pub format: u32,
    pub module: String,
    /// With the setting of that name, its revision. Then only the mutants on changed lines count.
    pub since: Option<String>,
    /// Nothing with `prove=false`, or where no mutant could be made.
    pub mutants: Option<MutantCounts>,
    /// Why no mutant could be made.
    pub unproven: Option<String>,
    /// The mutants that the suite misses and that no ready test catches. The trivial ones come last.
    pub survivors: Vec<ListedMutant>,
    /// The mutants of which it is not known whether the suite detects them.
    pub untried: Vec<UntriedMutant>,
    /// The ids of the survivors that `.prozeignore` names, by themselves or by a ready test.
    pub ignored: Vec<String>,
    /// Assertions that their own test does not get to.
    pub unrun_assertions: Vec<UnrunAssertion>,
    pub tests: TestCounts,
    pub targets: Vec<TargetRows>,
    pub puts: Vec<Put>,
    /// Pairs of site and assertion that are not listed, because no row reached the assertion.
    pub left_out: usize,
    pub ready: Vec<ReadyFile>,
    /// How many more of the paper's parameterized tests `keep=ready` would give, at most.
    pub held_back: usize,
    /// A test dependency that the ready tests need and the module lacks. Only earlier releases wrote such tests.
    pub missing_dependency: Option<String>,
    pub findings: Vec<Finding>,
    pub skipped: Vec<ListedSkip>,
    pub captures: CaptureCounts,
    pub trials: TrialCounts,
    pub seconds: Seconds,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema, Serialize)]
pub struct MutantCounts {
    pub total: usize,
    /// Those that the suite misses, with those on lines that it never runs.
    pub survived: usize,
    /// The survivors that the ready tests catch.
    pub caught: usize,
    /// The survivors that are still missed, and that no reviewer wants a test for.
    #[serde(default)]
    pub trivial: usize,
    /// Those that `.prozeignore` names, or whose code it names. They count in `total` alone.
    #[serde(default)]
    pub ignored: usize,
    pub untried: usize,
    /// The survivors that are still missed, and that the setting `search` left without guided rows.
    #[serde(default)]
    pub unsearched: usize,
}

/// A fault in the project's code.
#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ListedMutant {
    /// Its line for `.prozeignore`.
    #[serde(default)]
    pub id: String,
    pub class: String,
    pub method: String,
    pub line: usize,
    /// In a few words.
    pub change: String,
    /// The line as it is, where the source is at hand.
    pub before: Option<String>,
    /// The line with the fault, where that is certain.
    pub after: Option<String>,
    /// Whether a test of the suite runs the line.
    pub reached: bool,
    /// Whether no reviewer wants a test for it, as for a plain getter, a fluent return or `toString`.
    pub trivial: bool,
    /// Whether the setting `search` left it without guided rows.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unsearched: bool,
    /// What finds it in PIT's `mutations.xml`: the method's descriptor, the mutator and the first index.
    pub pit: String,
    /// Of one that is still missed: what its test needs, the nearest test, and why proze wrote none. Code stands in backticks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// Whether it changed no value on any input that was tried.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub probably_equivalent: bool,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
pub struct UnrunAssertion {
    pub test: String,
    pub line: usize,
    /// Its first line.
    pub code: String,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
pub struct UntriedMutant {
    pub class: String,
    pub method: String,
    pub line: usize,
    pub reason: String,
    /// As for a survivor.
    pub pit: String,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TestCounts {
    /// Tests that call a target and assert something, and are not known to fail or be disabled.
    pub eligible: usize,
    /// Those that gave a candidate.
    pub parameterized: usize,
    /// Those that would have, had a second row been captured.
    pub lacking_rows: usize,
    pub candidates: usize,
    pub ill_formed_candidates: usize,
    /// Slow tests that the setting `work` left untried.
    pub over_budget: usize,
    /// Tests that it left with fewer rows.
    pub rationed: usize,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TargetRows {
    pub target: String,
    /// The size of the union. A row seen in both places counts in both figures below.
    pub rows: usize,
    pub test_rows: usize,
    pub field_rows: usize,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ReadyFile {
    /// From the output folder; or from the root of the build, if it is `inside`.
    pub file: String,
    /// Whether it is a test source of the project, to which `ready.patch` adds the tests.
    #[serde(default)]
    pub inside: bool,
    /// Why these tests are in a new class in spite of `place=inside`.
    #[serde(default)]
    pub why_not_inside: Option<String>,
    /// Whether no name was found for it that the build's patterns match.
    #[serde(default)]
    pub left_out_of_build: bool,
    pub methods: usize,
    pub rows: usize,
    pub tests: Vec<ReadyTest>,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ReadyTest {
    /// Its line for `.prozeignore`.
    #[serde(default)]
    pub id: String,
    pub method: String,
    /// Among the module's ready tests, from 1 for the best.
    pub rank: usize,
    /// Why it is worth a review, in one line.
    pub reason: String,
    /// The survivors on which this very test was seen to fail.
    #[serde(default)]
    pub catches: Vec<ListedMutant>,
    /// Whether it holds an expected value that proze recorded.
    #[serde(default)]
    pub recorded: bool,
    pub kind: ReadyKind,
    pub test: String,
    pub target: String,
    pub site: usize,
    pub assertions: Vec<usize>,
    pub rows: usize,
    pub field_rows: usize,
    pub derived_rows: usize,
    /// Branches that its rows reach and the suite does not.
    pub new_branches: usize,
    /// Branches that its rows reach and the test it came from does not.
    pub branches_beyond_original: usize,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Finding {
    pub kind: FindingKind,
    pub test: String,
    pub target: String,
    /// A `long` may need all 64 bits, and a string may hold a lone surrogate.
    #[schemars(with = "Vec<Vec<serde_json::Value>>")]
    pub rows: Vec<JsonRow>,
    /// For each row, where it came from.
    pub origins: Vec<String>,
    pub failure: String,
    /// Other tests that fail for the same cause.
    pub also_in: Vec<String>,
    /// A test that fails on these rows, from the output folder.
    pub reproducer: Option<String>,
}

/// A row as a JSON array. Kept as text, since it may hold lone surrogates and 64-bit numbers.
pub type JsonRow = Box<RawValue>;

pub fn json_row(row: &[Value]) -> JsonRow {
    RawValue::from_string(row_to_json(row)).expect("a row is written as JSON")
}

#[derive(Clone, Debug, Deserialize, Eq, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[schemars(rename = "Skip")]
pub struct ListedSkip {
    pub what: String,
    pub reason: String,
}

impl From<&Skip> for ListedSkip {
    fn from(skip: &Skip) -> ListedSkip {
        ListedSkip { what: skip.what.clone(), reason: skip.reason.to_string() }
    }
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema, Serialize)]
pub struct Seconds {
    pub select: f64,
    pub capture: f64,
    #[serde(rename = "try")]
    pub trials: f64,
    #[serde(default)]
    pub mutate: f64,
    #[serde(default)]
    pub search: f64,
    pub deliver: f64,
    pub total: f64,
}

impl Seconds {
    pub fn round(&mut self) {
        for seconds in [
            &mut self.select,
            &mut self.capture,
            &mut self.trials,
            &mut self.mutate,
            &mut self.search,
            &mut self.deliver,
            &mut self.total,
        ] {
            *seconds = (*seconds * 100.0).round() / 100.0;
        }
    }
}

impl Report {
    pub fn ready_tests(&self) -> impl Iterator<Item = (&ReadyFile, &ReadyTest)> {
        self.ready.iter().flat_map(|file| file.tests.iter().map(move |test| (file, test)))
    }

    /// What the project's own tests miss, by place, each with the best ready test that catches it.
    pub fn faults(&self) -> Vec<(&ListedMutant, Option<&ReadyTest>)> {
        let caught =
            self.ready_tests().flat_map(|(_, test)| test.catches.iter().map(move |it| (it, Some(test))));
        let mut faults = Vec::from_iter(self.survivors.iter().map(|it| (it, None)).chain(caught));
        faults
            .sort_by_key(|(it, test)| (&it.class, it.line, &it.method, &it.pit, test.map(|test| test.rank)));
        faults.dedup_by_key(|(it, _)| (&it.class, &it.method, &it.pit));
        faults
    }
}

impl ReadyTest {
    /// Orders the tests of several modules: those with a catch first, each module's in its own order.
    pub fn precedence(&self) -> (bool, usize) {
        (self.catches.is_empty(), self.rank)
    }
}
