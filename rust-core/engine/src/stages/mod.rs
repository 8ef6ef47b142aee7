//! The stages. Each takes `model` types in, gives `model` types out, and knows of no other stage.

pub mod capture;
pub mod classify;
pub mod emit;
pub mod hint;
pub mod mutate;
pub mod plan;
pub mod propose;
pub mod refresh;
pub mod review;
pub mod select;
pub mod trials;
pub mod verify;
