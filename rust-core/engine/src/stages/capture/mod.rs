//! Capture: gets a module's test rows from the build's own test phase, from the cache, or by running its suite.

mod leftovers;
mod of_build;
mod revised;
mod suite;

pub use of_build::{key_of_build_captures, prepare_for_build, recorded_by_build};
pub use suite::SuiteCapture;
