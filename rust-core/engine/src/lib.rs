//! The proze engine. A front end hands it one [`request::Request`] and listens to its events.

mod cache;
pub mod capture;
mod classes;
mod classify;
mod deliver;
pub mod entry;
pub mod error;
pub mod event;
mod files;
mod generate;
mod pipeline;
mod plan;
pub mod privacy;
mod progress;
pub mod report;
pub mod request;
mod select;
pub mod settings;
mod syntax;
pub mod target;
mod trials;
pub mod value;
pub mod worker;

pub use pipeline::run;
