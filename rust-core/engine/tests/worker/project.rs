//! A small project on disk, and the workers for it.

pub use proze_engine::jvm::*;
pub use proze_engine::model::outcome::*;
pub use proze_engine::model::points::Branches;
pub use proze_engine::model::probe::{ProbedTest, WatchedCall};
use proze_engine::model::request::{Module, Tools};
pub use proze_engine::model::suite::*;
use proze_engine::model::test::Binding;
pub use proze_engine::model::trial::*;
use proze_engine::model::types::Type;
use proze_engine::model::value::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tempfile::TempDir;
use xtask::java::{built_jar, java_home, resolve};

pub const JUNIT_4: &[&str] = &["junit:junit:4.13.2"];
pub const JUNIT_5: &[&str] =
    &["org.junit.jupiter:junit-jupiter:5.11.4", "org.junit.platform:junit-platform-launcher:1.11.4"];

pub struct Project {
    /// Holds the project's folder, and room outside it.
    pub root: TempDir,
    pub module: Module,
    pub probes_dir: PathBuf,
    compiler: Compiler,
}

impl Project {
    /// Has the main class `acme.Subject`, and these Maven coordinates as dependencies.
    pub fn new(dependencies: &[&str]) -> Project {
        let root = tempfile::Builder::new().prefix("pro ject").tempdir().unwrap();
        let base_dir = root.path().join("project");
        let [main, tests, probes_dir] =
            ["classes", "test-classes", "probes"].map(|name| base_dir.join("target").join(name));
        let mut module = Module {
            output_dir: base_dir.join("target/proze"),
            class_path: [vec![tests.clone(), main.clone()], resolve(dependencies)].concat(),
            main_classes: vec![main.clone()],
            test_classes: vec![tests.clone()],
            base_dir,
            ..Module::default()
        };
        module.test.java_home = java_home();
        fs::create_dir_all(tests).unwrap();
        let mut project = Project { root, compiler: jvm_of(&module).compiler(), module, probes_dir };
        project.compile(&main, &[include_str!("java/Subject.java")]);
        project
    }

    pub fn jvm(&self) -> Jvm {
        jvm_of(&self.module)
    }

    pub fn worker(&self) -> Worker {
        let mut worker = self.jvm().worker(&self.probes_dir);
        worker.watch(&[subject_check()]);
        worker
    }

    pub fn add_tests(&mut self, sources: &[&str]) {
        self.compile(&self.module.test_classes[0].clone(), sources);
    }

    /// Adds a test class with an empty `BODY`, and its probe with this one.
    pub fn add_probe(&mut self, source: &str, body: &str) {
        self.add_tests(&[&source.replace("BODY", "")]);
        let probe = source.replace("BODY", &body.replace("Probe.", "dev.proze.probe.Probe."));
        self.compile(&self.probes_dir.clone(), &[&probe]);
    }

    pub fn compile(&mut self, output_dir: &Path, sources: &[&str]) {
        let errors = self.try_compile(output_dir, sources);
        assert!(errors.is_empty(), "{errors:#?}");
    }

    /// Each file is named after its first class.
    pub fn try_compile(&mut self, output_dir: &Path, sources: &[&str]) -> Vec<CompileError> {
        let name =
            |source: &str| source.split(" class ").nth(1).unwrap().split(' ').next().unwrap().to_owned();
        let sources =
            sources.iter().map(|source| (format!("acme/{}.java", name(source)), source.to_string()));
        let compilation = Compilation {
            is_as_built: false,
            sources: sources.collect(),
            output_dir: output_dir.to_owned(),
            level: 8,
        };
        self.compiler.compile(&compilation).unwrap()
    }
}

/// The last argument of `Subject.check`.
pub fn subject_check() -> WatchedCall {
    WatchedCall {
        owner: "acme/Subject".into(),
        name: "check".into(),
        descriptor: "(Ljava/lang/String;ZLjava/lang/Object;)V".into(),
        arguments: vec![2],
        nullness_only: false,
    }
}

pub fn class(name: &str, framework: Framework) -> TestClass {
    TestClass { name: format!("acme.{name}"), framework }
}

/// The method `testIt`, with the id 1 and one slot.
pub fn probed(class: TestClass, assertions: usize) -> ProbedTest {
    ProbedTest {
        outer: None,
        id: 1,
        class,
        method: "testIt".into(),
        descriptor: "()V".into(),
        assertions,
        slots: 1,
    }
}

/// Wraps a statement as assertion `k` of the test with the id 1.
pub fn assertion(k: usize, statement: &str) -> String {
    format!("if (Probe.on(1, {k})) try {{ {statement} }} catch (Throwable e) {{ Probe.fail(1, {k}, e); }}\n")
}

/// The slot takes the column of the same position.
pub fn bound(column: usize) -> Binding {
    Binding { slot: column.into(), column }
}

pub fn text_setup() -> TrialSetup {
    TrialSetup { columns: vec![Type::String], bindings: vec![bound(0)], ..TrialSetup::default() }
}

pub fn trials(rows: &[&str]) -> Vec<Trial> {
    let setup = Arc::new(text_setup());
    rows.iter().map(|row| Trial { row: vec![Value::text(row)], setup: setup.clone() }).collect()
}

/// Each outcome as its end and its marks.
pub fn summary(outcomes: &[Outcome]) -> Vec<String> {
    outcomes.iter().map(|outcome| format!("{:?} {}", outcome.end, outcome.marks).trim().to_owned()).collect()
}

pub fn suite_summary(results: &[SuiteResult]) -> Vec<String> {
    let line = |it: &SuiteResult| format!("{}#{} {:?} {}", it.class, it.method, it.status, it.reason);
    results.iter().map(|result| line(result).trim().replace("acme.", "")).collect()
}

fn jvm_of(module: &Module) -> Jvm {
    Jvm::new(
        module,
        &Tools { runner_jar: built_jar("runner"), ..Tools::default() },
        &module.output_dir.join("work"),
    )
    .unwrap()
}

pub fn suite(classes: &[TestClass]) -> SuitePlan<'_> {
    SuitePlan { classes, ..SuitePlan::default() }
}
