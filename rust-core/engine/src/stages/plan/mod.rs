//! Plan: the probes that trials run, and the rows that each candidate gets.

mod candidates;
mod derive;
mod lookalikes;
mod probe;
mod rows;

pub use candidates::{candidates, obstacle};
pub use probe::probe;
pub use rows::RowPools;
