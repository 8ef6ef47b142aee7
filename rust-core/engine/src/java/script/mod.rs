//! The body of a test that consists of a script.

mod check;
mod fixture;
mod generics;
mod mocks;
mod print;
mod request;
mod variables;

pub use check::form_of_answer;
pub use print::{Head, INJECTOR, outline_script, print_script, stands_alone};
