//! The body of a generated test, made by editing its original's.

mod groups;
mod inputs;
mod put;
mod ready;
mod recorded;
mod remarks;
mod tidy;

pub use inputs::with_parameters;
pub use put::put_body;
pub use ready::{expects_its_argument, needs_own_rows, ready_body};
pub use tidy::is_query;
