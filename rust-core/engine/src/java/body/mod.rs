//! The body of a generated test, printed by editing its original's.

mod checks;
mod columns;
mod crash;
mod groups;
mod inputs;
mod print;
mod put;
mod remarks;
mod set_up;
mod throwing;
mod tidy;

pub use checks::{checked_values, place_of_check};
pub use columns::{Columns, ExpectedForm, form_of, unpacked_type};
pub use crash::crash_body;
pub use inputs::{expects_its_argument, needs_own_rows, with_parameters};
pub use print::{body_of, draft_of, print};
pub use put::put_body;
pub use set_up::with_own_set_up;
