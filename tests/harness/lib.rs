//! Runs the built product on a copy of a project from `tests/projects`.
//!
//! ```text
//! let project = Project::copy("cart");
//! project.generate(&["--keep=all"]).says("ready");
//! assert_eq!(project.report().verdicts("CartTest#addsItem"), ["decoupled"]);
//! ```

mod expectations;
mod gradle;
pub mod installed;
mod project;
mod report;
mod run;
pub mod tools;

pub use gradle::Gradle;
pub use project::Project;
pub use report::Report;
pub use run::Run;
