//! Classify: from trial outcomes to verdicts, to the properties worth delivering, and to findings.

mod findings;
mod properties;
mod suspects;
mod verdict;

pub use findings::{Cause, causes};
pub use properties::{Property, properties};
pub use suspects::suspects;
pub use verdict::puts;
