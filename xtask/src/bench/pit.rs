//! Runs PIT on a subject's compiled classes, with no change to its POM.

use super::cost::Cost;
use super::subject::{Subject, items};
use anyhow::{Context, Result};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use xtask::shell::{self, checkout, target_dir};

#[derive(Eq, Ord, PartialEq, PartialOrd)]
pub struct Mutant {
    pub class: String,
    pub method: String,
    /// The descriptor, the mutator and the instruction.
    pub place: String,
}

pub struct Mutants {
    pub killed: BTreeSet<Mutant>,
    /// With those that no test reaches.
    pub survivors: BTreeSet<Mutant>,
}

pub struct Pit<'a> {
    subject: &'a Subject,
    class_path: Vec<PathBuf>,
    /// Those that the build gives its tests.
    jvm_arguments: Vec<String>,
}

impl<'a> Pit<'a> {
    pub fn of(subject: &'a Subject) -> Result<Pit<'a>> {
        subject.describe()?;
        let jars = target_dir().join("bench/pit");
        let goal = ["--quiet", "dependency:copy-dependencies", "--file"];
        let pom = checkout().join("xtask/pit/pom.xml");
        shell::run(shell::maven().args(goal).arg(pom).arg(format!("-DoutputDirectory={}", jars.display())))?;
        let request: Value = serde_json::from_slice(&fs::read(subject.request())?)?;
        let lists = ["classPath", "launcherClassPath"].map(|key| request["modules"][0][key].as_array());
        let mut class_path: Vec<PathBuf> =
            lists.into_iter().flatten().flatten().filter_map(Value::as_str).map(PathBuf::from).collect();
        let has_platform =
            class_path.iter().any(|jar| jar.to_string_lossy().contains("junit-platform-launcher"));
        class_path.extend(
            shell::sources(&jars)?
                .into_iter()
                .filter(|jar| has_platform || !jar.to_string_lossy().contains("junit5")),
        );
        let given = items(&request["modules"][0]["test"]["jvmArguments"]).filter_map(Value::as_str);
        Ok(Pit { subject, class_path, jvm_arguments: given.map(str::to_owned).collect() })
    }

    /// At its defaults.
    pub fn time_alone(&self, most_seconds: f64) -> Result<Cost> {
        let mut java =
            self.command(&[&format!("--targetClasses={}", self.packages()?.join(",")), "--targetTests=*"])?;
        java.arg(format!("--jvmArgs={}", self.jvm_arguments.join(",")));
        self.subject.time_at_most(&mut java, most_seconds)
    }

    /// By far the slowest step, so its result is kept for the same classes.
    pub fn under_suite(&self) -> Result<Mutants> {
        let mut classes = Sha256::new();
        for folder in ["target/classes", "target/test-classes"] {
            for file in shell::sources(&self.subject.path(folder))?
                .iter()
                .filter(|file| file.extension().is_some_and(|ending| ending == "class"))
            {
                classes.update(fs::read(file)?);
            }
        }
        let kept = target_dir().join(format!("bench/mutants-{:x}.xml", classes.finalize()));
        if !kept.exists() {
            let all = format!("--targetClasses={}", self.packages()?.join(","));
            shell::copy(&self.run(&[&all, "--targetTests=*"])?, &kept)?;
        }
        read(&kept)
    }

    /// PIT takes no list of mutants, so it gets the classes and method names that hold a survivor.
    pub fn killed_by_ready_tests(&self, before: &Mutants) -> Result<BTreeSet<Mutant>> {
        let names = |mutants: &BTreeSet<Mutant>, of: fn(&Mutant) -> &String| {
            mutants.iter().map(of).cloned().collect::<BTreeSet<_>>()
        };
        let classes = Vec::from_iter(names(&before.survivors, |mutant| &mutant.class));
        let settled = &names(&before.killed, |mutant| &mutant.method)
            - &names(&before.survivors, |mutant| &mutant.method);
        let after = read(&self.run(&[
            &format!("--targetClasses={}", classes.join(",")),
            &format!("--excludedMethods={}", Vec::from_iter(settled).join(",")),
            "--targetTests=*Proze*",
        ])?)?;
        Ok(after.killed.into_iter().filter(|mutant| before.survivors.contains(mutant)).collect())
    }

    /// A pattern for each package of the subject. PIT refuses a plain `*`, which would match its own classes.
    fn packages(&self) -> Result<Vec<String>> {
        let root = self.subject.path("target/classes");
        let files = shell::sources(&root)?;
        let classes = files.iter().filter(|file| file.extension().is_some_and(|ending| ending == "class"));
        let folders = classes.filter_map(|class| class.parent()?.strip_prefix(&root).ok()?.to_str());
        let patterns = folders.map(|folder| folder.replace(['/', '\\'], ".") + ".*");
        Ok(Vec::from_iter(BTreeSet::from_iter(patterns)))
    }

    fn run(&self, choice: &[&str]) -> Result<PathBuf> {
        let quicker = ["--timeoutConst=1500", "--jvmArgs=-XX:+UseSerialGC,-Xmx1g"];
        self.subject.time(self.command(choice)?.args(quicker))?;
        Ok(self.subject.path("target/pit/mutations.xml"))
    }

    /// With as many threads as proze has workers.
    fn command(&self, choice: &[&str]) -> Result<Command> {
        let threads = std::thread::available_parallelism()?;
        let mut java = Command::new("java");
        java.arg("-cp").arg(env::join_paths(&self.class_path)?);
        java.arg("org.pitest.mutationtest.commandline.MutationCoverageReport").args(choice);
        java.args([
            "--sourceDirs=src/main/java",
            "--reportDir=target/pit",
            "--outputFormats=XML",
            "--skipFailingTests=true",
        ]);
        java.arg(format!("--threads={threads}"));
        java.arg("--mutableCodePaths").arg(self.subject.path("target/classes"));
        java.current_dir(self.subject.path(""));
        Ok(java)
    }
}

fn read(file: &Path) -> Result<Mutants> {
    let text = fs::read_to_string(file)?;
    let document = roxmltree::Document::parse(&text).context("PIT's report")?;
    let mutations = document.descendants().filter(|node| node.has_tag_name("mutation"));
    let mutant = |mutation: roxmltree::Node| {
        let text = |tag| {
            mutation
                .descendants()
                .find(|node| node.has_tag_name(tag))
                .and_then(|node| node.text())
                .unwrap_or_default()
                .to_owned()
        };
        let [descriptor, mutator, index] = ["methodDescription", "mutator", "index"].map(text);
        let place = format!("{descriptor} {} {index}", mutator.rsplit('.').next().unwrap_or_default());
        Mutant { class: text("mutatedClass"), method: text("mutatedMethod"), place }
    };
    let (killed, survivors): (Vec<_>, Vec<_>) =
        mutations.partition(|mutation| mutation.attribute("detected") == Some("true"));
    Ok(Mutants {
        killed: killed.into_iter().map(mutant).collect(),
        survivors: survivors.into_iter().map(mutant).collect(),
    })
}
