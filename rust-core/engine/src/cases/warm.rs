//! The compiler and the worker that all snippets share. Each snippet adds a package of its own to their class path.

use crate::files;
use crate::java::syntax::{Node, Source};
use crate::jvm::{Compilation, JvmPool};
use crate::model::made;
use crate::model::request::{Module, Tools};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError, TryLockError};
use xtask::java::{built_jar, java_home, resolve};

const LIBRARIES: &[&str] = &[
    "org.junit.jupiter:junit-jupiter:5.11.4",
    "org.junit.platform:junit-platform-launcher:1.11.4",
    "junit:junit:4.13.2",
    "org.testng:testng:7.5.1",
    "org.assertj:assertj-core:3.26.3",
    "org.mockito:mockito-junit-jupiter:4.11.0",
    "org.awaitility:awaitility:4.2.2",
    "com.google.truth:truth:1.4.4",
    "org.springframework:spring-test:5.3.39",
    "org.springframework:spring-context:5.3.39",
    "jakarta.validation:jakarta.validation-api:3.0.2",
];
const JUPITER: &str =
    "import static org.junit.jupiter.api.Assertions.*;\n\nimport org.junit.jupiter.api.*;\n";
const LEVEL: u16 = 17;

pub struct Warm {
    pub jvms: JvmPool,
    pub tools: Tools,
    /// Holds the classes of all snippets so far.
    shared: Module,
    libraries: Vec<PathBuf>,
    /// Keeps a second run of these tests out of the folder.
    _lock: std::fs::File,
}

impl Warm {
    /// One snippet at a time has them, and there are two sets. The JVMs halt when the tests' process ends.
    pub fn take() -> MutexGuard<'static, Warm> {
        static FIRST: LazyLock<Mutex<Warm>> = LazyLock::new(|| Mutex::new(Warm::start("snippets")));
        static SECOND: LazyLock<Mutex<Warm>> = LazyLock::new(|| Mutex::new(Warm::start("snippets-2")));
        match FIRST.try_lock() {
            Ok(warm) => warm,
            Err(TryLockError::Poisoned(warm)) => warm.into_inner(),
            Err(TryLockError::WouldBlock) => SECOND.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }

    fn start(folder: &str) -> Warm {
        let (libraries, home) = (resolve(LIBRARIES), xtask::shell::target_dir().join(folder));
        let lock = std::fs::File::create(home.with_extension("lock")).unwrap();
        lock.lock().unwrap();
        files::fresh_folder(&home).unwrap();
        let shared = module_in(&home, &libraries);
        let tools = Tools { agent_jar: built_jar("agent"), runner_jar: built_jar("runner") };
        let jvms = JvmPool::new(&shared, &tools, &made::settings(&[("workers", "1")])).unwrap();
        Warm { jvms, tools, shared, libraries, _lock: lock }
    }

    /// Builds a module of the snippet. Each top-level type gets a file, with the snippet's imports or else
    /// Jupiter's. Those with `Test` in their name are the tests.
    pub fn add(&self, package: &str, java: &str, resources: &[(&str, &str)]) -> Module {
        let module = module_in(&self.shared.base_dir.join(package), &self.libraries);
        let source = Source::parse(java.to_owned());
        let (types, imports): (Vec<Node>, Vec<Node>) = source.root().children().partition(|it| it.is_type());
        let imports = imports.last().map_or(JUPITER.to_owned(), |last| format!("{}\n", &java[..last.end()]));
        let is_test = |path: &str| path.split(['$', '.']).next().is_some_and(|name| name.contains("Test"));
        let mut sources = Vec::new();
        for class in types {
            let path = format!("{package}/{}.java", class.name());
            let text = format!("package {package};\n\n{imports}\n{}\n", class.text());
            let roots = if is_test(&path) { &module.test_sources } else { &module.main_sources };
            files::write(&roots[0].join(&path), text.as_bytes()).unwrap();
            sources.push((path, text));
        }
        let compiled = module.base_dir.join("compiled");
        compile(&self.jvms, sources, &compiled);
        for (path, file) in files::files_below(&compiled) {
            for module in [&module, &self.shared] {
                let roots = if is_test(&path) { &module.test_classes } else { &module.main_classes };
                xtask::shell::copy(&file, &roots[0].join(&path)).unwrap();
            }
        }
        for (name, text) in resources {
            for module in [&module, &self.shared] {
                let text = text.replace("acme", package);
                files::write(&module.test_classes[0].join(package).join(name), text.as_bytes()).unwrap();
            }
        }
        module
    }
}

pub fn compile(jvms: &JvmPool, sources: Vec<(String, String)>, output_dir: &Path) {
    let compilation =
        Compilation { sources, output_dir: output_dir.to_owned(), level: LEVEL, is_as_built: false };
    let errors = jvms.compile(&compilation).unwrap();
    assert!(
        errors.is_empty(),
        "{errors:#?}\n{}",
        compilation.sources.iter().map(|it| &*it.1).collect::<String>()
    );
}

fn module_in(folder: &Path, libraries: &[PathBuf]) -> Module {
    let [main, tests] = ["classes", "test-classes"].map(|name| folder.join("target").join(name));
    [&main, &tests].iter().for_each(|folder| files::fresh_folder(folder).unwrap());
    let mut module = Module {
        name: "snippet".to_owned(),
        base_dir: folder.to_owned(),
        output_dir: folder.join("target/proze"),
        main_sources: vec![folder.join("src/main")],
        test_sources: vec![folder.join("src/test")],
        class_path: [&[tests.clone(), main.clone()], libraries].concat(),
        main_classes: vec![main],
        test_classes: vec![tests],
        ..Module::default()
    };
    module.test.java_home = java_home();
    module.test.jvm_arguments = vec!["-ea".to_owned()];
    module
}
