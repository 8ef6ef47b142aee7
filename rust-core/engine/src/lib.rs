//! The proze engine. A front end hands it one [`request::Request`] and listens to its events.

pub mod capture;
pub mod entry;
pub mod error;
pub mod event;
mod pipeline;
pub mod privacy;
pub mod request;
pub mod settings;
pub mod target;
pub mod value;
pub mod worker;

pub use pipeline::run;
