//! End-to-end tests. They are one program, so that the product is built once.

mod apply;
#[cfg(unix)]
mod apply_safety;
mod bad_input;
mod builds;
mod c_abi;
mod cache;
mod command;
mod findings;
mod front_ends;
mod gradle;
mod hazards;
mod inside;
mod languages;
mod long_tests;
mod maven;
mod mutants;
mod refresh;
mod report;
mod services;
mod shards;
mod since;
mod stored;
mod styles;
mod team;
mod test_settings;
mod values;
