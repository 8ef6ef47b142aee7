//! The proze engine. A front end hands [`pipeline::entry`] one request and listens to its events.
//!
//! Imports run one way: `model`, `files`, `java`, `store`, `jvm`, `runs`, `stages`, `report`, `pipeline`.
//! Each may use only those before it.

mod files;
mod java;
pub mod jvm;
pub mod model;
pub mod pipeline;
pub mod report;
mod runs;
mod stages;
pub mod store;

#[cfg(test)]
mod cases;

pub use files::temporary_folder;
