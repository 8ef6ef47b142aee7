//! Propose: gives test cases. Each proposer knows nothing of the others, and leaves all judgement to the review.

mod properties;
mod search;

pub use properties::of_property;
pub use search::{Search, Searched, may_start_from};
