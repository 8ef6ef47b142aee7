//! A ready test on its way: a property, then a proposal, then a method of a file.

use super::candidate::{Candidate, Variant};
use super::ids::{AssertionId, RowId, Step};
use super::insertion::Insertions;
use super::mutant::Survivor;
use super::names::row_method;
use super::outcome::{Mark, Outcome};
use super::points::{Branches, Lines};
use super::reason::{Reason, Refusal, Skip};
use super::recording::Recording;
use super::rows::RowOrigin;
use super::test::Test;
use super::trial::TrialSetup;
use super::value::Row;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReadyKind {
    Linked,
    GeneralOracle,
    FalsifiablyCoupled,
    RecordedColumn,
    RefusedRows,
    Observation,
}

/// Assertions of one variant that the row reaches, and the rows on which they hold.
pub struct Property<'a> {
    pub variant: &'a Variant<'a>,
    pub kind: ReadyKind,
    pub assertions: Vec<AssertionId>,
    /// Sorted.
    pub rows: Vec<RowId>,
    /// Steps of the test that it is known to hold without.
    pub left_out: BTreeSet<Step>,
    /// What it checks in the place of assertions of the author's.
    pub recording: Option<Recording>,
}

/// How much of the original a generated test does without.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trim {
    /// Drops all that seems unused.
    Bold,
    /// Keeps every call.
    Whole,
    /// Also takes the plainest idiom. For a test that did not survive the bold way.
    Cautious,
    /// Also keeps the other assertions that hold, and every member of the class but its tests.
    Full,
}

impl Trim {
    /// What to try when this one gave a test that failed.
    pub fn fuller(self) -> Option<Trim> {
        match self {
            Trim::Bold | Trim::Whole => Some(Trim::Cautious),
            Trim::Cautious => Some(Trim::Full),
            Trim::Full => None,
        }
    }

    pub fn is_fallback(self) -> bool {
        matches!(self, Trim::Cautious | Trim::Full)
    }
}

/// A property that is to become a ready test.
#[derive(Clone)]
pub struct Proposal<'a> {
    pub property: &'a Property<'a>,
    pub trim: Trim,
    /// A block, with a placeholder for each parameter.
    pub body: String,
    /// Of the body, and of the helpers and set-up that it needs.
    pub calls: usize,
    /// Whether a reader sees that its check is about the row, and why some row is there.
    pub is_pointed: bool,
    /// First those that could be delivered, later those chosen.
    pub rows: Vec<RowId>,
    /// The branches that a row reaches and the original test does not.
    pub branches: BTreeMap<RowId, Branches>,
    /// The lines that each measured row reaches.
    pub lines: BTreeMap<RowId, Lines>,
    pub catches: Vec<Catch<'a>>,
    /// Whether its rows are to go into its original's own table.
    pub joins_table: bool,
}

/// A survivor, and the rows on which a proposal fails when it is in place.
#[derive(Clone)]
pub struct Catch<'a> {
    pub survivor: &'a Survivor,
    pub rows: Vec<RowId>,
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

/// The proposals that share a file.
pub struct ReadyGroup<'a> {
    pub proposals: Vec<Proposal<'a>>,
    pub home: Home,
    /// Tells the files of one test class apart.
    pub infix: String,
    pub trim: Trim,
    /// How often the file has run and failed.
    pub failed_runs: usize,
    /// How often some of its tests were moved to a file of their own.
    pub splits: usize,
}

pub struct ReadyClass<'a> {
    pub group: ReadyGroup<'a>,
    /// The method name of each proposal.
    pub names: Vec<String>,
    /// Where each proposal stands in the file.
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
    /// The class and the text of each file that failed, with its faults as comments.
    pub rejected: Vec<(String, String)>,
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

impl<'a> Property<'a> {
    pub fn test(&self) -> &'a Test {
        self.variant.candidate.test
    }

    /// Those on which one of its assertions failed the test.
    pub fn rejected_rows(&self) -> impl Iterator<Item = RowId> {
        let outcomes = &self.variant.outcomes;
        outcomes.keys().filter(|row| {
            outcomes[*row].ran_its_course()
                && self.assertions.iter().any(|own| outcomes[*row].mark(*own) == Mark::Rejected)
        })
    }

    /// Whether the statement of that assertion throws on the row, and not by its verdict.
    pub fn throws(&self, assertion: AssertionId, row: RowId) -> bool {
        self.variant.outcomes[row].mark(assertion) == Mark::Threw
    }

    /// For trials of the test as it would be delivered.
    pub fn setup(&self) -> Arc<TrialSetup> {
        self.variant.candidate.setup(&self.variant.links, self.left_out.clone())
    }

    pub fn holds_in(&self, outcome: &Outcome) -> bool {
        self.assertions.iter().all(|own| outcome.passes(*own))
    }

    pub fn refused(&self, refusal: Refusal) -> Skip {
        let test = self.test();
        let line =
            self.assertions.first().map_or(self.variant.candidate.site.line, |it| test.assertions[*it].line);
        Skip::at_line(&test.id, line, Reason::NoReadyTest(refusal))
    }
}

impl ReadyClass<'_> {
    /// The methods that make up the test at this position: one, or one for each row.
    pub fn test_methods(&self, position: usize) -> Vec<String> {
        let (name, table) = (&self.names[position], &self.file.tables[position]);
        match table.provider.is_some() || table.receiver.1 == *name {
            true => vec![name.clone()],
            false => {
                (0..self.group.proposals[position].rows.len()).map(|row| row_method(name, row)).collect()
            }
        }
    }

    /// The methods to run, where the class has tests of its own too. Else none.
    pub fn added_methods(&self) -> Vec<String> {
        let added = (0..self.names.len()).filter(|_| self.file.insertions.is_some());
        added.flat_map(|position| self.test_methods(position)).collect()
    }

    /// The binary name of the class to give the framework for this test.
    pub fn entry_of(&self, proposal: &Proposal) -> String {
        format!("{}{}", self.file.class, proposal.test().nested_entry())
    }
}

impl<'a> ReadyGroup<'a> {
    pub fn new(proposals: Vec<Proposal<'a>>, home: Home, infix: String) -> ReadyGroup<'a> {
        ReadyGroup { proposals, home, infix, trim: Trim::Bold, failed_runs: 0, splits: 0 }
    }

    pub fn refused(&self, refusal: &Refusal) -> Vec<Skip> {
        self.proposals.iter().map(|proposal| proposal.property.refused(refusal.clone())).collect()
    }
}

impl<'a> Proposal<'a> {
    pub fn new(property: &'a Property<'a>, body: String, rows: Vec<RowId>) -> Proposal<'a> {
        let (branches, lines, catches) = Default::default();
        Proposal {
            property,
            trim: Trim::Bold,
            body,
            calls: 0,
            is_pointed: true,
            rows,
            branches,
            lines,
            catches,
            joins_table: false,
        }
    }

    pub fn is(&self, other: &Proposal) -> bool {
        std::ptr::addr_eq(self.property, other.property)
    }

    /// What it catches, in a few words. They name no line, which would go stale.
    pub fn proof(&self) -> Option<String> {
        let caught = self.caught();
        let first = caught.first()?;
        let more = match caught.len() - 1 {
            0 => String::new(),
            1 => ", and one more fault".to_owned(),
            others => format!(", and {others} more faults"),
        };
        Some(format!("{} in {}{more}", first.change.words, first.id().short_name()))
    }

    /// The survivors that its rows catch, the trivial ones last.
    pub fn caught(&self) -> Vec<&'a Survivor> {
        let catches =
            self.catches.iter().filter(|catch| catch.rows.iter().any(|row| self.rows.contains(row)));
        let mut caught: Vec<&Survivor> = catches.map(|catch| catch.survivor).collect();
        caught.sort_by_key(|survivor| survivor.change.is_trivial);
        caught
    }

    /// Without those that take made-up text on which a fixed expected value happens to hold.
    pub fn caught_by_design(&self) -> Vec<&'a Survivor> {
        let is_fluke = |row: &RowId| {
            self.property.kind == ReadyKind::FalsifiablyCoupled
                && self.origin(*row) == RowOrigin::Derived
                && self.row(*row).iter().any(|value| value.texts().next().is_some())
        };
        let catches = self
            .catches
            .iter()
            .filter(|it| it.rows.iter().any(|row| self.rows.contains(row) && !is_fluke(row)));
        catches.map(|catch| catch.survivor).collect()
    }

    pub fn test(&self) -> &'a Test {
        self.property.test()
    }

    pub fn candidate(&self) -> &'a Candidate<'a> {
        &self.property.variant.candidate
    }

    pub fn row(&self, row: RowId) -> &'a Row {
        self.candidate().row(row)
    }

    pub fn origin(&self, row: RowId) -> RowOrigin {
        self.candidate().origin(row)
    }

    pub fn count_of(&self, origin: RowOrigin) -> usize {
        self.rows.iter().filter(|row| self.origin(**row) == origin).count()
    }

    pub fn has_new_row(&self) -> bool {
        self.count_of(RowOrigin::Original) < self.rows.len()
    }

    /// Whether it checks anything that its original does not.
    pub fn has_news(&self) -> bool {
        self.has_new_row() || self.property.recording.is_some() && !self.rows.is_empty()
    }

    /// The branches that its rows reach and its original does not.
    pub fn reached(&self) -> Branches {
        Branches::union_of(self.rows.iter().filter_map(|row| self.branches.get(row)))
    }
}
