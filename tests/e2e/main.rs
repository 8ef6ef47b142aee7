//! End-to-end tests. They are one program, so that the product is built once.

mod c_abi;
mod command;
mod front_ends;
mod gradle;
mod maven;
mod report;
mod test_settings;
