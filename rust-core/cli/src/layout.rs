//! A build described by flags, for Bazel, Ant and the like.

use clap::Args;
use proze_engine::model::error::{At, Error, Result};
use proze_engine::model::request::{CompilerSettings, FORMAT, Module, Request, TestSettings};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

#[derive(Args)]
#[command(next_help_heading = "Other builds (PATHS is a list like javac's class path, DIR/* included)")]
#[group(requires = "test_sources")]
pub struct Layout {
    /// Source roots of the tests; apply writes to the first
    #[arg(long, value_name = "PATHS")]
    test_sources: Vec<OsString>,
    /// The compiled tests
    #[arg(long, value_name = "PATHS")]
    test_classes: Vec<OsString>,
    /// Source roots of the code under test
    #[arg(long, value_name = "PATHS")]
    main_sources: Vec<OsString>,
    /// The compiled code under test
    #[arg(long, value_name = "PATHS")]
    main_classes: Vec<OsString>,
    /// Dependencies and resources; for JUnit 5 and 6 also the launcher, engine and params jars
    #[arg(long, value_name = "PATHS")]
    class_path: Vec<OsString>,
    /// Where results go [default: target/proze]
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// The JDK that runs the tests [default: JAVA_HOME, else that of java on the PATH]
    #[arg(long, value_name = "DIR")]
    java_home: Option<PathBuf>,
    /// Where the tests run [default: the current folder]
    #[arg(long, value_name = "DIR")]
    working_dir: Option<PathBuf>,
    /// The encoding of the sources
    #[arg(long, value_name = "CHARSET")]
    encoding: Option<String>,
    /// An argument for the tests' JVM, after -ea; may be repeated
    #[arg(long, value_name = "ARGUMENT", allow_hyphen_values = true)]
    jvm_arg: Vec<String>,
    /// An argument for javac; may be repeated
    #[arg(long, value_name = "ARGUMENT", allow_hyphen_values = true)]
    javac_arg: Vec<String>,
}

impl Layout {
    pub fn into_request(self, base: &Path, needs_classes: bool) -> Result<Request> {
        if needs_classes && (self.test_classes.is_empty() || self.main_classes.is_empty()) {
            return Err(Error::Input(
                "proze reads compiled code. Give --main-classes and --test-classes".to_owned(),
            ));
        }
        let existing = |lists: &[OsString]| {
            let paths = expand(lists, base)?;
            match paths.iter().find(|path| !path.exists()) {
                Some(path) => Err(Error::Input(format!("{} does not exist. Check the flag", path.display()))),
                None => Ok(paths),
            }
        };
        let module = Module {
            main_sources: existing(&self.main_sources)?,
            test_sources: existing(&self.test_sources)?,
            main_classes: existing(&self.main_classes)?,
            test_classes: existing(&self.test_classes)?,
            class_path: expand(&self.class_path, base)?,
            compiler: CompilerSettings {
                encoding: self.encoding,
                arguments: self.javac_arg,
                ..Default::default()
            },
            test: TestSettings {
                java_home: self.java_home.unwrap_or_default(),
                working_dir: self.working_dir.unwrap_or_default(),
                jvm_arguments: [vec!["-ea".to_owned()], self.jvm_arg].concat(),
                ..Default::default()
            },
            ..Default::default()
        };
        let output_dir = self.output_dir.unwrap_or_default();
        Ok(Request { format: FORMAT, output_dir, modules: vec![module], ..Default::default() })
    }
}

fn expand(lists: &[OsString], base: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for path in lists.iter().flat_map(env::split_paths).filter(|path| !path.as_os_str().is_empty()) {
        let path = base.join(path);
        match path.parent().filter(|_| path.ends_with("*")) {
            None => paths.push(path),
            Some(folder) => {
                let mut jars: Vec<_> =
                    fs::read_dir(folder).at(folder)?.flatten().map(|file| file.path()).collect();
                jars.retain(|file| file.extension().is_some_and(|end| end.eq_ignore_ascii_case("jar")));
                jars.sort();
                paths.extend(jars);
            }
        }
    }
    Ok(paths)
}
