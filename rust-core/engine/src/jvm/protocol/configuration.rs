//! The first thing that a worker JVM is told.

use super::PathText;
use serde::{Deserialize, Serialize};

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Configuration {
    Compiler(CompilerConfiguration),
    /// For [`Job::Match`](super::Job::Match) alone.
    Matcher,
    /// For a JVM that has PIT on its class path.
    Mutator(MutatorConfiguration),
    Tests(Box<TestConfiguration>),
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct MutatorConfiguration {
    pub class_path: Vec<PathText>,
    pub main_dirs: Vec<PathText>,
    /// Classes and packages whose calls count as logging, beside those that PIT knows.
    pub logging: Vec<String>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct CompilerConfiguration {
    pub class_path: Vec<PathText>,
    pub processor_path: Vec<PathText>,
    pub arguments: Vec<String>,
    /// Where the sources claim to lie.
    pub source_root: PathText,
    /// Whether the tests run on another JDK than this one.
    pub other_jdk: bool,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct TestConfiguration {
    /// What tests find in `java.class.path`, even where the command line names only a manifest jar.
    pub class_path: String,
    /// System properties to set before any test code loads.
    pub late_properties: Vec<(String, String)>,
    pub filter: TestFilter,
    pub main_dirs: Vec<PathText>,
    /// The other folders of classes whose steps count.
    pub other_dirs: Vec<PathText>,
    /// Whether the branches and lines of the main classes are measured.
    pub coverage: bool,
    /// Where tests get another machine and moment: the variables that the build sets, which stay.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elsewhere: Option<Vec<String>>,
    pub swapped: Option<SwappedConfiguration>,
    pub guard: Option<GuardConfiguration>,
}

/// A folder of classes that take the place of their namesakes.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct SwappedConfiguration {
    pub dir: PathText,
    pub are_probes: bool,
}

/// Which tests the build runs.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct TestFilter {
    pub groups: Vec<String>,
    pub excluded_groups: Vec<String>,
    pub suite_files: Vec<PathText>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct GuardConfiguration {
    /// The folders and jars that any row may read.
    pub project: Vec<PathText>,
    pub build_dir: PathText,
    /// The folders on the class path, which a clean build fills again.
    pub compiled: Vec<PathText>,
    pub allow_network: bool,
    /// The limit for code whose usual time is unknown.
    pub patience_millis: u64,
}
