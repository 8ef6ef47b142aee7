//! Cases for each stage, and checks of the engine as a whole. They may import any part of it.

mod capture;
mod choose;
mod classify;
mod emit;
mod findings;
mod literals;
mod plan;
mod select;
mod snippet;
mod trials;
mod verify;
mod warm;
