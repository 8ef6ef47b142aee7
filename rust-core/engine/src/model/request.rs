//! A build as a front end describes it. All paths are absolute.

use super::suite::Framework;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Request {
    pub format: u32,
    pub goal: Goal,
    pub front_end: FrontEnd,
    /// Whether a person watches, so that progress may be redrawn in place.
    pub terminal: bool,
    /// Relative paths in settings start here.
    pub root_dir: PathBuf,
    /// Takes what the modules share: captures, the target list and the summary.
    pub output_dir: PathBuf,
    /// Only what the user set, as typed. The engine holds the defaults.
    pub settings: BTreeMap<String, String>,
    pub tools: Tools,
    pub modules: Vec<Module>,
    /// For `apply`: how to run this build again.
    pub build_tool: Option<BuildTool>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Goal {
    #[default]
    Generate,
    Targets,
    PrepareAgent,
    Apply,
    Merge,
    Refresh,
}

/// Decides how advice is spelled.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum FrontEnd {
    Maven,
    Gradle,
    #[default]
    Command,
}

impl FrontEnd {
    /// A setting as this front end's users type it.
    pub fn spell(self, setting: &str, value: &str) -> String {
        match self {
            FrontEnd::Maven => format!("-Dproze.{setting}={value}"),
            FrontEnd::Gradle => format!("-Pproze.{setting}={value}"),
            FrontEnd::Command => format!("--{setting}={value}"),
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct BuildTool {
    pub is_gradle: bool,
    /// The program and its options, without a goal.
    pub command: Vec<String>,
    /// The JDK that it runs on.
    pub java_home: Option<PathBuf>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Tools {
    pub agent_jar: PathBuf,
    pub runner_jar: PathBuf,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Module {
    pub name: String,
    pub base_dir: PathBuf,
    /// `target/proze` or `build/proze`.
    pub output_dir: PathBuf,
    /// Why the front end knows that there is nothing to do here, such as a parent POM.
    pub skip_reason: Option<String>,
    pub main_sources: Vec<PathBuf>,
    /// `apply` writes to the first.
    pub test_sources: Vec<PathBuf>,
    pub main_classes: Vec<PathBuf>,
    pub test_classes: Vec<PathBuf>,
    /// Main class folders or jars of the sibling modules that this one depends on.
    pub sibling_classes: Vec<PathBuf>,
    pub sibling_sources: Vec<PathBuf>,
    /// What the build's tests run on, in order, with the module's own classes and resources.
    pub class_path: Vec<PathBuf>,
    /// What only the compiler sees, such as Gradle's `testCompileOnly`.
    pub compile_only_class_path: Vec<PathBuf>,
    /// The part of `class_path` that the compiler does not see, such as Gradle's `testRuntimeOnly`.
    pub runtime_only_class_path: Vec<PathBuf>,
    /// What the build tool adds to run tests: the matching JUnit Platform launcher and engine.
    pub launcher_class_path: Vec<PathBuf>,
    /// Not used. Requests of earlier releases name `junit-jupiter-params` here, if the project lacked it.
    pub params_class_path: Vec<PathBuf>,
    pub compiler: CompilerSettings,
    pub test: TestSettings,
    pub pit: PitSettings,
    /// The modules of the request whose classes are among `sibling_classes`. The engine finds them.
    #[serde(skip)]
    pub siblings: Vec<Sibling>,
}

#[derive(Clone, Debug)]
pub struct Sibling {
    /// Among the request's modules.
    pub position: usize,
    pub main_classes: Vec<PathBuf>,
    pub build_dir: Option<PathBuf>,
}

/// How the build configures PIT, in PIT's own patterns.
#[derive(Clone, Debug, Default, Deserialize, Hash, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct PitSettings {
    /// None means all.
    pub target_classes: Vec<String>,
    pub excluded_classes: Vec<String>,
    pub excluded_methods: Vec<String>,
    pub avoid_calls_to: Vec<String>,
}

impl Module {
    /// The folders of the classes that its tests count for: its own, and its siblings'.
    pub fn tested_classes(&self) -> impl Iterator<Item = &PathBuf> {
        self.main_classes.iter().chain(self.siblings.iter().flat_map(|it| &it.main_classes))
    }

    /// Such as `target`. Nothing if the output folder lies among the module's sources.
    pub fn build_dir(&self) -> Option<&Path> {
        self.output_dir.parent().filter(|dir| !self.base_dir.starts_with(dir))
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct CompilerSettings {
    /// The JDK that compiles the tests, when it is not the one that runs them.
    pub java_home: Option<PathBuf>,
    pub encoding: Option<String>,
    /// Further javac arguments. The language level is read from the compiled tests.
    pub arguments: Vec<String>,
    pub processor_path: Vec<PathBuf>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct TestSettings {
    pub java_home: PathBuf,
    /// With placeholders resolved, and `-ea` if the build enables assertions.
    pub jvm_arguments: Vec<String>,
    pub system_properties: BTreeMap<String, String>,
    /// Whether those are set once the JVM has started, as Surefire does. They then miss its default locale.
    pub sets_properties_late: bool,
    /// Added to the inherited environment.
    pub environment: BTreeMap<String, String>,
    pub working_dir: PathBuf,
    /// Surefire-style patterns. None means every test class.
    pub includes: Vec<String>,
    pub excludes: Vec<String>,
    /// Where the build tool has listed the classes that its patterns choose: their binary names.
    pub listed_classes: Option<Vec<String>>,
    /// Patterns of Gradle's `filter`, which tests must also pass.
    pub name_includes: Vec<String>,
    pub name_excludes: Vec<String>,
    /// Those whose tests the build runs. None means all.
    pub frameworks: Vec<Framework>,
    /// Tags, categories or TestNG groups.
    pub groups: Vec<String>,
    pub excluded_groups: Vec<String>,
    /// TestNG suite files.
    pub suite_files: Vec<PathBuf>,
    /// Whether tests run on the module path when the main classes have a `module-info`.
    pub use_module_path: bool,
    /// Whether the build starts a JVM for each test class.
    pub fork_per_class: bool,
    /// Whether the build tool has JUnit 4 or TestNG run tests on several threads.
    pub parallel_threads: bool,
    /// Whether it runs tests in several JVMs at once.
    pub parallel_forks: bool,
}

/// What a finished request gives back.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Response {
    /// For `prepare-agent`: the JVM argument for the build's test JVMs.
    pub agent_argument: Option<String>,
}
