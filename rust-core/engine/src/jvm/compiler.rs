//! A warm javac.

use super::jdk::Jdk;
use super::process::Process;
use super::protocol::{CompilerConfiguration, Configuration, Job, PathText, Reply};
use super::{CompileError, Jvm, arguments};
use crate::model::error::{At, Error, Result};
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

const MOST_COMPILE_TIME: Duration = Duration::from_secs(30 * 60);
/// Room for its trees from the start, and for its recursion on long chains of calls. It throws at each overload
/// that does not fit.
const FOR_JAVAC: [&str; 3] = ["-Xmn128m", "-Xss16m", "-XX:-StackTraceInThrowable"];

/// Plugins reach into these. A build opens them in its own JVM's options, which proze does not see.
const JAVAC_PACKAGES: [&str; 11] =
    ["api", "code", "comp", "file", "jvm", "main", "model", "parser", "processing", "tree", "util"];

#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// The path of each file below its source root, and its text.
    pub sources: Vec<(String, String)>,
    pub output_dir: PathBuf,
    /// The Java release of the language to accept, such as 8.
    pub level: u16,
    /// Whether to compile with the build's processors, plugins and lints.
    pub is_as_built: bool,
}

pub struct Compiler {
    jvm: Jvm,
    process: Option<Process>,
}

impl Jvm {
    /// The build's lints and plugins.
    pub fn checks_of_javac(&self) -> Vec<String> {
        arguments::checks_of_javac(&self.layout.module.compiler.arguments)
    }

    /// Its JVM starts on first use.
    pub fn compiler(&self) -> Compiler {
        Compiler { jvm: self.clone(), process: None }
    }
}

impl Compiler {
    /// Starts the JVM and has it load javac, without waiting. A failure shows in [`Compiler::compile`].
    pub fn warm_up(&mut self) {
        if self.process.is_none() {
            self.process = self.start().ok();
            self.process.iter_mut().for_each(|process| process.send(&Job::WarmUp));
        }
    }

    /// Gives every error that javac reports. If there is one, no new class file is left behind.
    pub fn compile(&mut self, compilation: &Compilation) -> Result<Vec<CompileError>> {
        fs::create_dir_all(&compilation.output_dir).at(&compilation.output_dir)?;
        if compilation.sources.is_empty() {
            return Ok(Vec::new());
        }
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        process.send(&Job::Compile {
            sources: compilation.sources.clone(),
            output_dir: PathText::of(&compilation.output_dir),
            level: compilation.level,
            // Other processors make classes of their own, which the build has already compiled. Lombok changes the source.
            run_processors: compilation.sources.iter().any(|(_, text)| text.contains("lombok.")),
            as_built: compilation.is_as_built.then(|| self.jvm.checks_of_javac()),
        });
        let mut errors = Vec::new();
        loop {
            match process.receive(MOST_COMPILE_TIME)? {
                Some(Reply::Errors(found)) => errors = found,
                Some(Reply::Done) => break,
                Some(other) => return Err(other.unexpected()),
                None => {
                    let cause = process.cause_of_death();
                    let advice = "Give it more memory, or narrow the run with the `tests` setting";
                    return Err(Error::Worker(format!("the compiler stopped: {cause}. {advice}")));
                }
            }
        }
        self.process = Some(process);
        Ok(errors)
    }

    fn start(&self) -> Result<Process> {
        let layout = &self.jvm.layout;
        let module = &layout.module;
        let settings = &module.compiler;
        let jdk = settings.java_home.as_deref().map_or_else(|| Ok(layout.jdk.clone()), Jdk::at)?;
        let shared = module.class_path.iter().filter(|path| !module.runtime_only_class_path.contains(path));
        let given = settings.arguments.iter().filter_map(|argument| argument.strip_prefix("-J"));
        let mut jvm_arguments: Vec<_> = FOR_JAVAC.into_iter().chain(given).map(str::to_owned).collect();
        let has_plugin = settings.arguments.iter().any(|argument| argument.starts_with("-Xplugin"));
        if jdk.is_modular() && (has_plugin || !settings.processor_path.is_empty()) {
            let opened = |it| format!("--add-opens=jdk.compiler/com.sun.tools.javac.{it}=ALL-UNNAMED");
            jvm_arguments.extend(JAVAC_PACKAGES.map(opened));
        }
        let configuration = Configuration::Compiler(CompilerConfiguration {
            class_path: PathText::all(
                shared.chain(&module.compile_only_class_path).chain([&layout.runner_jar]),
            ),
            processor_path: PathText::all(&settings.processor_path),
            arguments: arguments::for_javac(&settings.arguments),
            source_root: PathText::of(module.test_sources.first().unwrap_or(&module.base_dir)),
            other_jdk: jdk.identity() != layout.jdk.identity(),
        });
        self.jvm.start_tool(&jdk, &[], &jvm_arguments, &configuration)
    }
}
