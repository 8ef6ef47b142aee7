//! Try: runs each candidate on its rows, and each linked variant that shows promise.

mod candidates;
mod linked;
mod model;
mod originals;
mod schedule;
mod session;
mod shape;

pub use model::*;
pub use schedule::{Bench, families, in_parallel, try_tests};
