//! A copy of a Maven project to measure on.

use super::cost::Cost;
use anyhow::{Context, Result};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::VERSION;
use xtask::shell::{self, target_dir};

const MAVEN_OPTIONS: &str = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

const DEPENDENCY_PLUGIN: &str = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1";

pub struct Subject {
    pub name: String,
    root: PathBuf,
    module: Option<String>,
    pub captures: Option<PathBuf>,
}

impl Subject {
    /// Also compiles it and fills the local repository, so that no measurement downloads.
    pub fn prepare(source: &str, module: Option<&str>, captures: Option<PathBuf>) -> Result<Subject> {
        let folder = Path::new(source);
        let own_name =
            folder.file_name().and_then(|name| name.to_str()?.split(':').nth_back(1).or(name.to_str()));
        let name = module.or(own_name).context("name a folder or a release")?;
        let subject = Subject { module: module.map(str::to_owned), captures, ..Subject::empty(name)? };
        if folder.is_dir() {
            shell::copy_sources(folder, &subject.root)?
        } else {
            subject.unpack(source)?
        }
        subject.maven(&["test", "-DskipTests"])?;
        Ok(subject)
    }

    pub fn empty(name: &str) -> Result<Subject> {
        let root = target_dir().join("bench").join(name);
        shell::empty_folder(&root)?;
        Ok(Subject { name: name.to_owned(), root, module: None, captures: None })
    }

    /// Lays out a release's POM, sources and test sources as a project.
    fn unpack(&self, release: &str) -> Result<()> {
        let download = self.root.join("download");
        let fetch = |goal: &str, kind: &str| {
            shell::empty_folder(&download)?;
            let arguments = [
                format!("{DEPENDENCY_PLUGIN}:{goal}"),
                format!("-Dartifact={release}:{kind}"),
                format!("-DoutputDirectory={}", download.display()),
                "-Dmdep.overWriteReleases".to_owned(),
            ];
            shell::run(shell::maven().args(["--quiet", "--non-recursive"]).args(arguments))?;
            shell::sources(&download)
        };
        shell::copy(&fetch("copy", "pom")?[0], &self.root.join("pom.xml"))?;
        for (kind, set) in [("jar:sources", "src/main"), ("jar:test-sources", "src/test")] {
            for file in fetch("unpack", kind)? {
                let name = file.strip_prefix(&download)?;
                let part = if name.extension().is_some_and(|ending| ending == "java") {
                    "java"
                } else {
                    "resources"
                };
                if !name.starts_with("META-INF") && !name.to_string_lossy().contains("jmh_generated") {
                    shell::copy(&file, &self.root.join(set).join(part).join(name))?;
                }
            }
        }
        fs::remove_dir_all(download)?;
        // These checks want files that no jar holds.
        self.write(
            ".mvn/maven.config",
            "-Drat.skip\n-Danimal.sniffer.skip\n-Dbuildnumber.skip\n-Dmaven.buildNumber.skip\n",
        )?;
        let pom = fs::read_to_string(self.root.join("pom.xml"))?;
        if pom.contains("${argLine}") {
            // Such a Commons POM expects JaCoCo to define the property, which this file switches on.
            self.write("src/site/resources/profile.jacoco", "")?;
        } else if !pom.contains("argLine") {
            // Some tests size their work by the heap, which would follow the machine's memory.
            self.write("pom.xml", &pom.replacen("<properties>", "<properties><argLine>-Xmx2g</argLine>", 1))?;
        }
        Ok(())
    }

    /// A path in the measured module.
    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(self.module.as_deref().unwrap_or("")).join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        Ok(fs::write(path, text)?)
    }

    /// Gives the seconds that it took. `proze:GOAL` stands for the installed plugin.
    pub fn maven(&self, arguments: &[&str]) -> Result<f64> {
        Ok(self.cost_of_maven(arguments)?.seconds)
    }

    pub fn cost_of_maven(&self, arguments: &[&str]) -> Result<Cost> {
        let mut maven = shell::maven();
        // A user's Maven verifies what it loads.
        maven.env("MAVEN_OPTS", std::env::var_os("MAVEN_OPTS").unwrap_or(MAVEN_OPTIONS.into()));
        maven.args(self.module.iter().flat_map(|module| ["--projects", module]));
        maven.args(arguments.iter().map(|argument| match argument.strip_prefix("proze:") {
            Some(goal) => format!("dev.proze:proze-maven-plugin:{VERSION}:{goal}"),
            None => (*argument).to_owned(),
        }));
        self.time(maven.current_dir(&self.root))
    }

    pub fn time(&self, command: &mut Command) -> Result<Cost> {
        self.time_at_most(command, f64::INFINITY)
    }

    pub fn time_at_most(&self, command: &mut Command, seconds: f64) -> Result<Cost> {
        Cost::of(command, &self.root.with_extension("log"), seconds)
    }

    /// Makes its main sources, as they are, the `HEAD` of a repository.
    pub fn commit(&self) -> Result<()> {
        let git = || {
            let mut git = Command::new("git");
            git.args([
                "-c",
                "user.name=proze",
                "-c",
                "user.email=proze@example.com",
                "-c",
                "commit.gpgSign=false",
            ]);
            git.current_dir(&self.root);
            git
        };
        self.time(git().arg("init"))?;
        self.time(git().arg("add").arg(self.path("src/main")))?;
        self.time(git().args(["commit", "--allow-empty", "--no-verify", "--message=Before the edit"]))
            .map(drop)
    }

    pub fn generate(&self, settings: &[&str]) -> Result<(Cost, Value)> {
        let settings = settings.iter().map(|setting| format!("-Dproze.{setting}"));
        let arguments: Vec<String> = ["proze:generate".to_owned()].into_iter().chain(settings).collect();
        let cost = self.cost_of_maven(&arguments.iter().map(String::as_str).collect::<Vec<_>>())?;
        Ok((cost, self.report()?))
    }

    pub fn report(&self) -> Result<Value> {
        let mut fields: std::collections::BTreeMap<String, Box<serde_json::value::RawValue>> =
            serde_json::from_slice(&fs::read(self.path("target/proze/report.json"))?)?;
        // Their rows may hold lone surrogates, which a `Value` cannot.
        fields.remove("findings");
        Ok(serde_json::from_str(&serde_json::to_string(&fields)?)?)
    }

    /// The setting for its field rows; empty, as by default, if it has none.
    pub fn captures_setting(&self) -> String {
        format!("captures={}", self.captures.clone().unwrap_or_default().display())
    }

    /// Removes proze's results and cache.
    pub fn forget(&self) -> Result<()> {
        shell::empty_folder(&self.root.join("target/proze"))?;
        shell::empty_folder(&self.path("target/proze"))
    }

    /// Has the plugin write the [request](Subject::request), and try nothing.
    pub fn describe(&self) -> Result<()> {
        self.generate(&["debug=true", "tests=NoSuchTest", "prove=false"]).map(drop)
    }

    /// The request of a run with `debug`.
    pub fn request(&self) -> PathBuf {
        self.root.join("target/proze/work/request.json")
    }

    /// Runs `measure` with generated sources among the tests, and takes them out again.
    pub fn with_tests<T>(&self, folder: &str, measure: impl FnOnce() -> Result<T>) -> Result<T> {
        let (from, to) = (self.path("target/proze").join(folder), self.path("src/test/java"));
        shell::copy_sources(&from, &to)?;
        let result = measure();
        for file in shell::sources(&from)? {
            fs::remove_file(to.join(file.strip_prefix(&from)?))?;
        }
        shell::empty_folder(&self.path("target/test-classes"))?;
        result
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_default()
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
