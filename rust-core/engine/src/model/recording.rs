//! Checks whose expected values proze took from running today's code.

use super::ids::{RowId, SightId, SlotId, TiVec};
use super::sight::Look;
use super::types::{Parameter, Type};
use super::value::{Row, Value};

#[derive(Clone, Debug)]
pub struct Recording {
    pub record: Record,
    /// They follow the candidate's own.
    pub columns: Vec<Parameter>,
    /// Each of the candidate's rows, and then its values of those columns.
    pub table: TiVec<RowId, Row>,
    /// What the test's own table gave its parameters in the trials.
    pub own_row: Vec<(SightId, Value)>,
    /// Where one row makes no table: its values, each with a slot that it fills.
    pub constants: Vec<(SlotId, Value, Type)>,
}

#[derive(Clone, Debug)]
pub enum Record {
    Results(Vec<(Look, Expected)>),
    /// The site's first call throws an exception of this binary name.
    Throws {
        class: String,
        message: Option<Expected>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    /// A position in the whole row.
    Column(usize, Type),
    Constant(Value, Type),
    Null,
    /// Anything but null.
    Object,
}
