//! The body of a generated test, made by editing its original's.

mod groups;
mod put;
mod ready;
mod recorded;
mod remarks;
mod tidy;

pub use put::put_body;
pub use ready::{expects_its_argument, needs_own_rows, ready_body, with_parameters};
