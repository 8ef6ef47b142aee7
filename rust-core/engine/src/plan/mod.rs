//! Plan: the probes that trials run, and the rows that each candidate gets.

mod derive;
mod lookalikes;
mod probe;
mod probe_build;
mod rows;

pub use probe::probed_test;
pub use probe_build::{BuiltProbes, build_probes, needs_processors};
pub use rows::{PlannedRow, RowOrigin, RowPools, budget, is_sweep, shape_of};
