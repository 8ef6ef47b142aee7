//! What people see beyond `report.json`: sources, and the grid of rows against assertions.

use crate::java::code::Code;
use crate::model::candidate::{TriedTest, Variant};
use crate::model::ids::RowId;
use crate::model::names::clipped;
use crate::model::outcome::{End, Marks};
use crate::model::rows::RowOrigin;
use crate::model::shape::unlike_first;
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;

/// A grid shows this many rows, those with unlike outcomes first.
const GRID_ROWS: usize = 20;
const CELL_CHARACTERS: usize = 120;

#[derive(Default)]
pub struct Details {
    pub tests: Vec<TestLine>,
    /// The text of each ready test and its rows, by `file#method`.
    pub ready_sources: BTreeMap<String, String>,
}

/// A test's details as JSON, which takes a fraction of their memory.
pub struct TestLine {
    pub test: String,
    pub json: Box<str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct TestDetails {
    test: String,
    source: String,
    first_line: usize,
    /// The first and last line of each assertion.
    assertions: Vec<(usize, usize)>,
    grids: Vec<Grid>,
}

#[derive(Serialize)]
struct Grid {
    target: String,
    site: usize,
    line: usize,
    linked: bool,
    parameters: Vec<String>,
    /// The assertions, from 1, that the marks of each row stand for.
    assertions: Vec<usize>,
    tried: usize,
    rows: Vec<GridRow>,
}

struct GridRow {
    /// Each value as JSON text, cut short if it is long.
    values: Vec<String>,
    origin: RowOrigin,
    /// One for each of the grid's assertions.
    marks: Marks,
    /// Empty when the test ended normally.
    end: String,
}

/// As an array, since these rows are most of a page's bytes.
impl Serialize for GridRow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.values, self.origin, &self.marks, &self.end).serialize(serializer)
    }
}

impl TestLine {
    pub fn of(tried: &TriedTest, code: &Code) -> TestLine {
        let test = code.of(tried.plan.test);
        let (method, source) = (test.syntax(), &test.file.source);
        let lines = |span: &std::ops::Range<usize>| (source.line_of(span.start), source.line_of(span.end));
        let details = TestDetails {
            test: test.id.to_string(),
            source: format!("{}{}", method.indent(), method.text()),
            first_line: method.line(),
            assertions: test.assertions.iter().map(|assertion| lines(&assertion.span)).collect(),
            grids: tried.variants().map(grid).collect(),
        };
        let json = serde_json::to_string(&details).expect("details are plain data");
        TestLine { test: details.test, json: json.into() }
    }
}

fn grid(variant: &Variant) -> Grid {
    let candidate = &variant.candidate;
    let ending = |row: &RowId| (&variant.outcomes[*row].marks, &variant.outcomes[*row].thrown);
    let mut shown = unlike_first(variant.outcomes.keys(), ending);
    shown.truncate(GRID_ROWS);
    shown.sort_unstable();
    let row = |row: RowId| {
        let (planned, outcome) = (&candidate.rows[row], &variant.outcomes[row]);
        GridRow {
            values: planned.row.iter().map(|value| clipped(&value.to_json(), CELL_CHARACTERS)).collect(),
            origin: planned.origin,
            marks: variant.assertions.iter().map(|&assertion| outcome.mark(assertion)).collect(),
            end: match &outcome.end {
                End::Normal => String::new(),
                End::Failed => {
                    outcome.thrown.as_ref().map_or("failed".to_owned(), |class| format!("threw {class}"))
                }
                End::Skipped => "an assumption failed".to_owned(),
                End::TimedOut => "timed out".to_owned(),
                End::Crashed(how) => format!("crashed: {how}"),
                End::Blocked(what) => format!("blocked: {what}"),
                End::Flaky => "flaky".to_owned(),
            },
        }
    };
    Grid {
        target: candidate.site.target.id.clone(),
        site: candidate.site.number,
        line: candidate.site.line,
        linked: variant.is_linked(),
        parameters: candidate.site.target.parameters.iter().map(|parameter| parameter.name.clone()).collect(),
        assertions: variant.assertions.iter().map(|assertion| assertion.number()).collect(),
        tried: variant.outcomes.len(),
        rows: shown.into_iter().map(row).collect(),
    }
}
