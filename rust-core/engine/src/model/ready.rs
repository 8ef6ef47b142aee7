//! Ready tests in their files, and the properties that the paper's part gives.

use super::candidate::{Candidate, Variant};
use super::case::TestCase;
use super::ids::{AssertionId, RowId};
use super::insertion::Insertions;
use super::mutant::MutantId;
use super::names::row_method;
use super::outcome::Mark;
use super::reason::{Refusal, Skip};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReadyKind {
    Linked,
    GeneralOracle,
    FalsifiablyCoupled,
    RecordedColumn,
    RefusedRows,
    Observation,
    NewCall,
}

/// Assertions of one variant that the row reaches, and the rows on which they hold.
pub struct Property<'a> {
    pub variant: &'a Variant<'a>,
    pub kind: ReadyKind,
    pub assertions: Vec<AssertionId>,
    /// Sorted.
    pub rows: Vec<RowId>,
}

/// How much of its original's class a new class copies.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Fixture {
    /// What its tests name, and the set-up of that, in one class.
    Least,
    /// What its tests name, with all set-up, superclasses and annotations.
    Used,
    /// The same, with the plainest kind of table and with unused stubs allowed.
    Lenient,
    /// Every member but the tests.
    Whole,
}

impl Fixture {
    /// What to try when this one gave a test that failed.
    pub fn fuller(self) -> Option<Fixture> {
        match self {
            Fixture::Least => Some(Fixture::Used),
            Fixture::Used => Some(Fixture::Lenient),
            Fixture::Lenient => Some(Fixture::Whole),
            Fixture::Whole => None,
        }
    }

    pub fn is_fallback(self) -> bool {
        self >= Fixture::Lenient
    }
}

/// The class that some ready tests stand in.
#[derive(Clone, Debug, PartialEq)]
pub enum Home {
    NewClass,
    /// That of their originals.
    OwnClass,
    /// A new class, since that of their originals would not take them.
    Refuge(Refusal),
}

/// The tests that share a file.
pub struct ReadyGroup<'a> {
    pub cases: Vec<TestCase<'a>>,
    pub home: Home,
    /// Tells the files of one test class apart.
    pub infix: String,
    pub fixture: Fixture,
    /// How often the file has run and failed.
    pub failed_runs: usize,
    /// How often some of its tests were moved to a file of their own.
    pub splits: usize,
}

pub struct ReadyClass<'a> {
    pub group: ReadyGroup<'a>,
    /// The method name of each test.
    pub names: Vec<String>,
    /// Where each test stands in the file.
    pub excerpts: Vec<Excerpt>,
    pub file: GeneratedFile,
}

/// The members of a generated file that make up one test and its rows.
#[derive(Clone, Default)]
pub struct Excerpt {
    pub lines: Vec<RangeInclusive<usize>>,
    pub text: String,
}

pub struct GeneratedFile {
    /// Below a source root.
    pub path: String,
    /// The binary name.
    pub class: String,
    pub text: String,
    /// The text, saved as the original was.
    pub bytes: Vec<u8>,
    /// One for each table, in the order of the tests.
    pub tables: Vec<TablePlace>,
    /// Whether the build's patterns match the class's name.
    pub is_included: bool,
    /// Where it is a file of the project with tests added.
    pub insertions: Option<Insertions>,
}

/// Where a generated class keeps a table and its test. Classes go by their binary names.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct TablePlace {
    /// The class and method that give the rows. Nothing when each row is a test, or they stand in an annotation.
    pub provider: Option<(String, String)>,
    /// The class that holds the test, and the method or constructor whose first parameters take a row.
    pub receiver: (String, String),
}

/// What became of the ready files when they were compiled and run.
#[derive(Default)]
pub struct Verification<'a> {
    pub passed: Vec<ReadyClass<'a>>,
    pub skipped: Vec<Skip>,
    /// Tests that failed among another class's, and go back to their originals.
    pub displaced: Vec<TestCase<'a>>,
    /// The class and the text of each file that failed, with its faults as comments.
    pub rejected: Vec<(String, String)>,
    /// The survivors that a trial caught and its file did not, as where an earlier trial had left state behind.
    pub disproved: Vec<MutantId>,
}

/// A file of the paper's PUTs.
pub struct PutClass<'a> {
    pub file: GeneratedFile,
    pub methods: Vec<PutMethod<'a>>,
}

pub struct PutMethod<'a> {
    pub candidate: &'a Candidate<'a>,
    pub assertion: AssertionId,
    pub name: String,
    /// For each row of its table.
    pub passes: Vec<bool>,
}

/// How much a ready test adds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Worth {
    /// Among the module's ready tests, from 1 for the best.
    pub rank: usize,
    /// Zero when the suite's own branches were not measured.
    pub new_branches: usize,
    pub beyond_original: usize,
}

impl Property<'_> {
    /// Those on which one of its assertions failed the test.
    pub fn rejected_rows(&self) -> impl Iterator<Item = RowId> {
        let outcomes = &self.variant.outcomes;
        outcomes.keys().filter(|row| {
            outcomes[*row].ran_its_course()
                && self.assertions.iter().any(|own| outcomes[*row].mark(*own) == Mark::Rejected)
        })
    }
}

impl ReadyClass<'_> {
    /// The methods that make up the test at this position: one, or one for each row.
    pub fn test_methods(&self, position: usize) -> Vec<String> {
        let (name, table) = (&self.names[position], &self.file.tables[position]);
        match table.provider.is_some() || table.receiver.1 == *name {
            true => vec![name.clone()],
            false => (0..self.group.cases[position].rows.len()).map(|row| row_method(name, row)).collect(),
        }
    }

    /// The methods to run, where the class has tests of its own too. Else none.
    pub fn added_methods(&self) -> Vec<String> {
        let added = (0..self.names.len()).filter(|_| self.file.insertions.is_some());
        added.flat_map(|position| self.test_methods(position)).collect()
    }

    /// The binary name of the class to give the framework for this test.
    pub fn entry_of(&self, case: &TestCase) -> String {
        format!("{}{}", self.file.class, case.host().nested_entry())
    }
}

impl<'a> ReadyGroup<'a> {
    pub fn new(cases: Vec<TestCase<'a>>, home: Home, infix: String) -> ReadyGroup<'a> {
        ReadyGroup { cases, home, infix, fixture: Fixture::Least, failed_runs: 0, splits: 0 }
    }

    pub fn refused(&self, refusal: &Refusal) -> Vec<Skip> {
        self.cases.iter().map(|case| case.refused(refusal.clone())).collect()
    }
}
