//! Code generation: parameterized tests, written the way the original's author writes.
//!
//! Text is built with marked placeholders for parameters and imported names. They get their real
//! names last, when it is known what else the file holds.

mod body;
mod class;
mod generated;
mod imports;
mod junit4;
mod layout;
mod method;
mod names;
mod own_table;
mod prune;
mod put_body;
mod style;
mod table;
mod tidy;

pub use body::{Trim, needs_own_rows, ready_body, with_parameters};
pub use class::generate;
pub use generated::Generated;
pub use names::{Namer, is_generated_class, method_name, subject_of};
pub use prune::without_methods;
pub use put_body::put_body;

use crate::select::{Site, Test};
use crate::trials::Candidate;
use crate::value::Row;

/// A letter that no literal holds, since characters beyond 16 bits are always escaped.
const MARK: char = '𝒫';

fn parameter_mark(column: usize) -> String {
    format!("{MARK}{column}{MARK}")
}

/// Stands for a class, to be imported where its simple name is free.
fn imported(class: &str) -> String {
    format!("{MARK}{class}{MARK}")
}

/// Test methods that share one table of rows.
#[derive(Clone)]
pub struct Draft<'a> {
    pub test: &'a Test,
    pub site: &'a Site,
    /// Names the table, and its class where it needs one.
    pub name: String,
    pub methods: Vec<DraftMethod>,
    pub rows: Vec<&'a Row>,
    /// The row that the author wrote, if there is just one.
    pub original: Option<&'a Row>,
    /// For a test that shows a hang.
    pub has_time_limit: bool,
}

impl<'a> Draft<'a> {
    /// `rows` are positions in the candidate's rows.
    pub fn of(
        test: &'a Test,
        candidate: &'a Candidate,
        name: String,
        methods: Vec<DraftMethod>,
        rows: &[usize],
    ) -> Draft<'a> {
        Draft {
            test,
            site: candidate.site,
            name,
            methods,
            rows: rows.iter().map(|row| &candidate.rows[*row].row).collect(),
            original: candidate.original_rows.first().filter(|_| candidate.originals == 1),
            has_time_limit: false,
        }
    }
}

#[derive(Clone)]
pub struct DraftMethod {
    pub name: String,
    /// A block, with a mark for each parameter.
    pub body: String,
}
