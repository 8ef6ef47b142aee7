//! Plain data that stages pass on.

pub mod candidate;
pub mod case;
pub mod changes;
pub mod effort;
pub mod error;
pub mod event;
pub mod finding;
pub mod ids;
pub mod insertion;
pub mod jdk;
pub mod key;
#[cfg(test)]
pub mod made;
pub mod mutant;
pub mod name_filter;
pub mod names;
pub mod observation;
pub mod outcome;
pub mod patterns;
pub mod points;
pub mod probe;
pub mod ready;
pub mod reason;
pub mod request;
pub mod rows;
pub mod settings;
pub mod shape;
pub mod suite;
pub mod target;
pub mod test;
pub mod trial;
pub mod types;
pub mod value;
pub mod verdict;
