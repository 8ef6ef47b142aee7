//! What earlier releases stored still works. Each test runs on every folder in `tests/stored/releases`.

use proze_tests::{Project, Run, tools};
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell::{self, checkout};

const PARCEL: &str = "src/test/java/acme/ParcelProzeTest.java";
const DEPOT: &str = "src/test/java/acme/DepotProzeTest.java";

/// A fresh copy of the project, and the files that one release stored for it.
struct Stored {
    project: Project,
    release: PathBuf,
}

impl Stored {
    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.release.join(file)).unwrap()
    }

    fn restore(&self, file_or_folder: &str, into: &str) {
        for file in shell::sources(&self.release.join(file_or_folder)).unwrap() {
            let to = self.project.dir.join(into).join(file.strip_prefix(&self.release).unwrap());
            shell::copy(&file, &to).unwrap();
        }
    }

    /// As the release's `generate` left the project.
    fn generated(&self) {
        self.project.compile();
        self.restore("report.json", "target/proze");
        self.restore("ready", "target/proze");
    }

    /// As its `apply` left the project, having taken `keepsItsLabel` alone.
    fn applied(&self) {
        self.generated();
        self.restore("applied.json", "target/proze");
        self.project.write(PARCEL, &self.read("applied/acme/ParcelProzeTest.java"));
    }

    fn apply(&self, settings: &[&str]) -> Run {
        Run::of(self.project.with_layout("apply").args(settings)).succeeds()
    }
}

fn each_release() -> impl Iterator<Item = Stored> {
    let stored = checkout().join("tests/stored");
    let entries = fs::read_dir(stored.join("releases")).unwrap().map(|entry| entry.unwrap().path());
    let releases: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    assert!(!releases.is_empty());
    releases.into_iter().map(move |release| {
        let name = release.file_name().unwrap().to_str().unwrap();
        println!("Release {name}");
        Stored { project: Project::copy_from(&stored.join("project"), name), release }
    })
}

/// The rows and drops in a folder's one capture, without what a release is free to add.
fn recorded(folder: &Path) -> Vec<Value> {
    let [file] = &shell::sources(folder).unwrap()[..] else { panic!("one JVM writes one file") };
    let text = fs::read_to_string(file).unwrap();
    let lines = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let calls = lines.filter(|line| line["target"].is_string());
    calls.map(|call| json!(["target", "row", "replaced", "dropped"].map(|field| &call[field]))).collect()
}

#[test]
fn a_capture_gives_its_rows_to_generated_tests() {
    for stored in each_release() {
        stored.restore("captures", "");
        stored.project.generate(&["--captures=captures", "--keep=all", "--tests=ParcelTest"]);
        let report = stored.project.report();
        let captures = &report.json["captures"];
        assert_eq!((&captures["fieldRows"], &captures["skippedRows"]), (&json!(7), &json!(0)));
        assert_eq!(captures["dropped"], json!({"jwt": 1, "secret-name": 1}));
        assert_eq!(captures["replaced"], json!({"email": 1}));
        let ready = (stored.project.read("target/proze/puts/acme/ParcelPutsProzeTest.java"))
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        for value in ["\"crème ", r#""say \"hi\"""#, "EXPRESS, 9007199254740993L, 12.5, 'é', true"] {
            assert!(ready.contains(value), "{value} is not in {ready}");
        }
    }
}

#[test]
fn a_target_list_makes_the_agent_record_and_screen_as_before() {
    for stored in each_release() {
        let project = &stored.project;
        project.compile();
        // Builds the agent.
        tools::plugin_version();
        stored.restore("targets.json", "");
        let agent = checkout().join("jvm/agent/target/proze-agent.jar");
        let mut java = Command::new("java");
        java.arg(format!("-javaagent:{}=targets=targets.json,out=captures", agent.display()));
        Run::of(project.here(java.args(["-cp", "target/classes", "acme.Counter"])))
            .succeeds()
            .never_says("[proze]");
        let calls = recorded(&project.dir.join("captures"));
        assert_eq!(calls.len(), 9);
        assert_eq!(calls, recorded(&stored.release.join("captures")));
    }
}

#[test]
fn a_report_is_applied_in_part_and_in_whole() {
    for stored in each_release() {
        let project = &stored.project;
        stored.generated();
        stored.apply(&["--top=1"]).says("1. costsSomething");
        let best = project.read(PARCEL);
        assert!(best.contains("void costsSomething(") && best.contains("9007199254740993L"), "{best}");
        assert!(!best.contains("keepsItsLabel") && !project.has(DEPOT), "{best}");
        project.compile();

        stored.apply(&[]);
        assert_eq!(project.read(PARCEL), stored.read("ready/acme/ParcelProzeTest.java"));
        assert_eq!(project.read(DEPOT), stored.read("ready/acme/DepotProzeTest.java"));
    }
}

#[test]
fn an_applied_file_is_updated_and_keeps_the_tests_it_had() {
    for stored in each_release() {
        stored.applied();
        stored.apply(&["--tests=ParcelTest#costsSomething"]).says("Wrote").never_says("Left alone");
        assert_eq!(stored.project.read(PARCEL), stored.read("ready/acme/ParcelProzeTest.java"));
    }
}

#[test]
fn an_applied_file_is_updated_after_a_new_run() {
    for stored in each_release() {
        stored.applied();
        stored.project.edit("src/test/java/acme/ParcelTest.java", "books", "maps");
        stored.restore("captures", "");
        stored.project.generate(&["--captures=captures", "--keep=ready", "--tests=ParcelTest"]);
        stored.apply(&[]).says("Wrote").never_says("Left alone");
        let updated = stored.project.read(PARCEL);
        assert!(updated.contains("\"maps\"") && !updated.contains("\"books\""), "{updated}");
    }
}

#[test]
fn an_applied_file_is_left_alone_once_edited() {
    for stored in each_release() {
        stored.applied();
        stored.project.edit(PARCEL, "\"books\"", "\"old books\"");
        let edited = stored.project.read(PARCEL);
        stored.apply(&[]).says("Left alone");
        assert_eq!(stored.project.read(PARCEL), edited);
        assert_eq!(stored.project.read(DEPOT), stored.read("ready/acme/DepotProzeTest.java"));
    }
}

#[test]
fn a_request_runs_with_its_settings() {
    for stored in each_release() {
        let project = &stored.project;
        let jars = ["dependency:copy-dependencies", "-Dmdep.useRepositoryLayout", "-DoutputDirectory=jars"];
        project.maven(&[&["test-compile"], &jars[..]].concat()).succeeds();
        stored.restore("captures", "");
        let places = [
            ("@PROJECT@", project.dir.clone()),
            ("@REPOSITORY@", project.dir.join("jars")),
            ("@JAVA_HOME@", java_home()),
        ];
        let request = places.iter().fold(stored.read("request.json"), |text, (placeholder, path)| {
            text.replace(placeholder, json!(path).to_string().trim_matches('"'))
        });
        project.write("request.json", &request);
        // The runner that it names is still there, and speaks the protocol of its own release.
        let runner = serde_json::from_str::<Value>(&request).unwrap()["tools"]["runnerJar"].take();
        shell::copy(&tools::libraries().join("junit-4.13.2.jar"), Path::new(runner.as_str().unwrap()))
            .unwrap();
        project.proze(&["generate", "--request=request.json"]).succeeds();

        let report = project.report();
        assert_eq!(report.verdicts("DepotTest#takesLabelledParcels"), ["falsifiably-coupled"]);
        assert_eq!(report.json["captures"]["fieldRows"], 7);
        let ready = &report.ready()["ready/acme/DepotProzeTest.java"];
        assert!(ready.contains("\" padded \"") && !ready.contains("left out"), "{ready}");
    }
}

fn java_home() -> PathBuf {
    let run = Run::of(Command::new("java").args(["-XshowSettings:properties", "-version"])).succeeds();
    run.output.lines().find_map(|line| line.trim().strip_prefix("java.home = ")).unwrap().into()
}
