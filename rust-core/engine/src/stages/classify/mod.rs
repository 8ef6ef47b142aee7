//! Classify: from trial outcomes to verdicts, to the properties worth delivering, and to findings.

mod findings;
mod properties;
mod suspects;
mod verdict;

pub use findings::causes;
pub use properties::{broken_by, properties, without_property};
pub use suspects::suspects;
pub use verdict::puts;
