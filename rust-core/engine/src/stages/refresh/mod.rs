//! Refresh: finds the recorded values in a file of applied tests, and writes new ones in their place. It runs nothing.
//!
//! A copy of the file tells what each check finds in the place of making it. The tests are known by their comments,
//! and their checks and rows by their syntax, so names, order and layout are the user's to change.

mod checks;
mod ownership;
mod renewal;
mod responses;
mod rows;
mod spelling;

pub use ownership::Owned;
pub use renewal::{StaleValue, WatchedFile};

use crate::java::generated::{ORIGIN, RECORDED, said_of};
use crate::java::syntax::{Node, Source};
use checks::RecordedCheck;
use rows::WrittenRow;

/// A test that proze wrote with recorded results, or a person's that it added such rows to.
pub struct RecordedTest<'a> {
    pub method: Node<'a>,
    /// What its comment says. A person's test has none.
    mark: Option<String>,
    checks: Vec<RecordedCheck<'a>>,
    /// The names of the variables that a row fills, in the order of its cells.
    columns: Vec<&'a str>,
    rows: Vec<WrittenRow<'a>>,
}

impl<'a> RecordedTest<'a> {
    pub fn all_in(source: &'a Source) -> Vec<RecordedTest<'a>> {
        let of_method = |method: Node<'a>| {
            let mark = said_of(method).split_once(ORIGIN).map(|it| it.1.to_owned());
            let (columns, rows) = rows::of(method).unwrap_or_default();
            let is_recorded =
                mark.as_ref().map_or(rows.iter().any(|row| row.mark.is_some()), |it| it.contains(RECORDED));
            is_recorded.then(|| RecordedTest {
                checks: checks::of(method, &columns),
                method,
                mark,
                columns,
                rows,
            })
        };
        source.root().find_all("method_declaration").filter_map(of_method).collect()
    }

    /// Those that its framework runs: itself, or a test for each row.
    pub fn test_methods(&self) -> Vec<Node<'a>> {
        let callers = Vec::from_iter(self.rows.iter().filter_map(|row| row.caller));
        if callers.is_empty() { vec![self.method] } else { callers }
    }
}
