//! Cases for each stage, and checks of the engine as a whole. They may import any part of it.

mod audit;
mod calls;
mod capture;
mod choice;
mod choose;
mod classify;
mod conventions;
mod copies;
mod emit;
mod findings;
mod holding;
mod inside;
mod late_assertions;
mod leftovers;
mod literals;
mod mutate;
mod plan;
mod review;
mod search;
mod select;
mod snippet;
mod survivors;
mod trials;
mod verify;
mod warm;
mod wider;
