//! Plan: the probes that trials run, and the rows that each candidate gets.

mod candidates;
mod derive;
mod lookalikes;
mod near;
mod probe;
mod ration;
mod rows;

pub use candidates::{candidates, obstacle};
pub use near::{Aim, tests_near};
pub use probe::probe;
pub use ration::Ration;
pub use rows::RowPools;
