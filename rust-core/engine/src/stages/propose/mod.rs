//! Propose: gives test cases. Each proposer knows nothing of the others, and leaves all judgement to the review.

mod accessors;
mod budget;
mod calls;
mod elements;
mod guide;
mod properties;
mod route;
mod search;
mod stored;
mod vary;

pub use calls::{hosts_for, new_calls};
pub use properties::of_property;
pub use search::{Search, Searched, may_start_from};
