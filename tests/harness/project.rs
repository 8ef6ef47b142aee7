//! A test's own copy of a project.

use crate::{Report, Run, tools};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use xtask::shell::{self, QUICK_JVM};

pub struct Project {
    pub dir: PathBuf,
    proves: bool,
}

impl Project {
    /// The copy stays in `target/e2e/runs` until the test runs again. Its path has a space and an accent.
    pub fn copy(name: &str) -> Project {
        Project::copy_as(name, name)
    }

    /// For a test that needs several copies of one project.
    pub fn copy_as(name: &str, folder: &str) -> Project {
        let projects = shell::checkout().join("tests/projects");
        let project = Project::copy_from(&projects.join(name), folder);
        shell::copy(&projects.join("pom.xml"), &project.dir.with_file_name("pom.xml")).unwrap();
        project
    }

    /// For a project that lies elsewhere and has no parent POM.
    pub fn copy_from(original: &Path, folder: &str) -> Project {
        let dir = tools::test_folder().join("my café").join(folder);
        shell::empty_folder(&dir).unwrap();
        shell::copy_sources(original, &dir).unwrap();
        Project { dir, proves: false }
    }

    /// Mutants and a second worker take JVMs of their own, so only the tests that ask for them get them.
    pub(crate) fn thrift(&self, prefix: &str) -> Vec<String> {
        let settings = ["prove=false", "workers=1"].iter().filter(|_| !self.proves);
        settings.map(|setting| format!("{prefix}{setting}")).collect()
    }

    /// Runs with the defaults of `prove` and `workers`.
    pub fn proving(self) -> Project {
        Project { proves: true, ..self }
    }

    /// The cheap way to a report, for a project that needs no build file: javac, then the command.
    /// It compiles `src/main/java` and `src/test/java` with the jars of `tests/libraries`.
    #[track_caller]
    pub fn generate(&self, settings: &[&str]) -> Run {
        self.compile();
        Run::of(self.with_layout("generate").args(settings)).succeeds()
    }

    pub fn compile(&self) {
        let mut class_path = tools::libraries().join("*").into_os_string();
        for (sources, classes) in
            [("src/main/java", "target/classes"), ("src/test/java", "target/test-classes")]
        {
            let mut files = shell::sources(&self.dir.join(sources)).unwrap();
            files.retain(|file| file.extension().is_some_and(|ending| ending == "java"));
            shell::empty_folder(&self.dir.join(classes)).unwrap();
            let mut javac = Command::new("javac");
            javac.args(QUICK_JVM.split(' ').map(|option| format!("-J{option}"))).args(["-g", "-proc:none"]);
            javac.args(["-encoding", "UTF-8", "-d", classes, "-cp"]).arg(&class_path).args(files);
            Run::of(self.here(&mut javac)).succeeds();
            class_path = joined([PathBuf::from(classes), tools::libraries().join("*")]);
        }
    }

    /// The command, with flags that describe what [`Project::compile`] made.
    pub fn with_layout(&self, goal: &str) -> Command {
        let mut command = Command::new(tools::command());
        command.args([
            goal,
            "--main-sources=src/main/java",
            "--test-sources=src/test/java",
            "--encoding=UTF-8",
        ]);
        command.args(["--main-classes=target/classes", "--test-classes=target/test-classes", "--class-path"]);
        command.arg(joined([PathBuf::from("src/test/resources"), tools::libraries().join("*")]));
        self.here(command.args(self.thrift("--")));
        command
    }

    pub fn proze(&self, arguments: &[&str]) -> Run {
        Run::of(self.here(Command::new(tools::command()).args(arguments)))
    }

    #[track_caller]
    pub fn git(&self, arguments: &[&str]) {
        let settings = [
            "core.autocrlf=false",
            "commit.gpgSign=false",
            "user.name=proze",
            "user.email=proze@example.com",
        ];
        let mut git = Command::new("git");
        Run::of(self.here(git.args(settings.iter().flat_map(|it| ["-c", it])).args(arguments))).succeeds();
    }

    /// `proze:GOAL` stands for the plugin under test.
    pub fn maven(&self, arguments: &[&str]) -> Run {
        self.maven_at(Path::new("mvn"), arguments)
    }

    pub fn maven_at(&self, executable: &Path, arguments: &[&str]) -> Run {
        Run::of(&mut self.maven_command(executable, arguments))
    }

    pub fn maven_command(&self, executable: &Path, arguments: &[&str]) -> Command {
        let version = tools::plugin_version();
        let spelled = arguments.iter().map(|argument| match argument.strip_prefix("proze:") {
            Some(goal) => format!("dev.proze:proze-maven-plugin:{version}:{goal}"),
            None => (*argument).to_owned(),
        });
        let mut maven = shell::maven_at(executable);
        maven.arg(format!("-Dproze.version={version}")).args(self.thrift("-Dproze."));
        self.here(maven.args(spelled));
        maven
    }

    /// What Maven or the command left.
    #[track_caller]
    pub fn report(&self) -> Report {
        self.report_in("target/proze")
    }

    #[track_caller]
    pub fn report_in(&self, folder: &str) -> Report {
        Report::read(self.dir.join(folder))
    }

    #[track_caller]
    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.dir.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.dir.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[track_caller]
    pub fn edit(&self, file: &str, old: &str, new: &str) {
        let text = self.read(file);
        assert!(text.contains(old), "{file} lacks '{old}'");
        self.write(file, &text.replace(old, new));
    }

    pub fn has(&self, file: &str) -> bool {
        self.dir.join(file).exists()
    }

    pub fn here<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        if cfg!(target_os = "linux") {
            // In the C locale of many CI images, a JVM cannot name a file with an accent.
            command.env("LC_ALL", "C.UTF-8");
        }
        command.env("MAVEN_OPTS", QUICK_JVM).env("GRADLE_OPTS", QUICK_JVM).current_dir(&self.dir)
    }
}

fn joined(paths: [PathBuf; 2]) -> OsString {
    env::join_paths(paths).unwrap()
}
