//! What earlier releases stored still works. Each test runs on every folder in `tests/stored/releases`.

use proze_tests::{Project, Run, tools};
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell::{self, checkout};

const PARCEL: &str = "src/test/java/acme/ParcelProzeTest.java";
const SHELF: &str = "src/test/java/acme/ShelfTest.java";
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

    /// Runs the class under today's agent with the release's target list, and compares what the two agents recorded.
    fn assert_records_as_before(&self, class: &str, count: usize) {
        self.project.compile();
        // Builds the agent.
        tools::plugin_version();
        self.restore("targets.json", "");
        let agent = checkout().join("jvm/agent/target/proze-agent.jar");
        let mut java = Command::new("java");
        java.arg(format!("-javaagent:{}=targets=targets.json,out=captures", agent.display()));
        Run::of(self.project.here(java.args(["-cp", "target/classes", class])))
            .succeeds()
            .never_says("[proze]");
        let calls = recorded(&self.project.dir.join("captures"));
        assert_eq!(calls.len(), count);
        assert_eq!(calls, recorded(&self.release.join("captures")));
    }

    fn apply(&self, settings: &[&str]) -> Run {
        Run::of(self.project.with_layout("apply").args(settings)).succeeds()
    }
}

fn each_release() -> impl Iterator<Item = Stored> {
    each_release_of("project", "")
}

/// Those since wider values and `place=inside`.
fn each_release_of_pantry() -> impl Iterator<Item = Stored> {
    each_release_of("pantry", "pantry")
}

/// The releases that have `folder`, which holds what they stored for `project`.
fn each_release_of(project: &str, folder: &str) -> impl Iterator<Item = Stored> {
    let stored = checkout().join("tests/stored");
    let entries = fs::read_dir(stored.join("releases")).unwrap().map(|entry| entry.unwrap().path());
    let releases: Vec<_> = entries.filter(|path| path.join(folder).is_dir()).collect();
    assert!(!releases.is_empty());
    releases.into_iter().map(move |release| {
        let name = release.file_name().unwrap().to_str().unwrap();
        println!("Release {name}");
        Stored { project: Project::copy_from(&stored.join(project), name), release: release.join(folder) }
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
    each_release().for_each(|stored| stored.assert_records_as_before("acme.Counter", 9));
    each_release_of_pantry().for_each(|stored| stored.assert_records_as_before("acme.Kitchen", 4));
}

#[test]
fn a_report_is_applied_in_part_and_in_whole() {
    for stored in each_release() {
        let project = &stored.project;
        stored.generated();
        let report: Value = serde_json::from_str(&stored.read("report.json")).unwrap();
        let mut tests =
            report["ready"].as_array().unwrap().iter().flat_map(|file| file["tests"].as_array().unwrap());
        let rank = &tests.find(|test| test["method"] == "costsSomething").unwrap()["rank"];
        stored.apply(&[&format!("--top={rank}")]).says(&format!("{rank}. costsSomething"));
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
fn an_applied_file_stays_after_a_new_run_and_its_tests_are_not_given_again() {
    for stored in each_release() {
        stored.applied();
        stored.project.edit("src/test/java/acme/ParcelTest.java", "books", "maps");
        stored.restore("captures", "");
        stored.project.generate(&["--captures=captures", "--keep=ready", "--tests=ParcelTest"]);
        stored.apply(&[]).says("Wrote").never_says("Left alone");
        assert_eq!(stored.project.read(PARCEL), stored.read("applied/acme/ParcelProzeTest.java"));
        let further = stored.project.read(&PARCEL.replace("ParcelProze", "Parcel2Proze"));
        assert!(further.contains("#costsSomething") && !further.contains("#keepsItsLabel"), "{further}");
    }
}

#[test]
fn recorded_values_are_renewed_with_nothing_but_their_comments() {
    for stored in each_release().filter(|it| it.read("ready/acme/ParcelProzeTest.java").contains("recorded"))
    {
        let (project, applied) = (&stored.project, stored.read("ready/acme/ParcelProzeTest.java"));
        project.write(PARCEL, &applied);
        project.edit("src/main/java/acme/Parcel.java", "? 20 : 5", "? 20 : 6");
        project.compile();
        Run::of(&mut project.with_layout("refresh")).succeeds().says("Renewed 2 value(s). Next");
        assert_eq!(project.read(PARCEL), applied.replace("10L", "11L"));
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

#[test]
fn wider_values_and_rows_of_ones_own_reach_generated_tests() {
    for stored in each_release_of_pantry() {
        stored.restore("captures", "");
        stored.project.generate(&["--captures=captures,rows", "--keep=all"]).says("was read as windows-1252");
        let before: Value = serde_json::from_str(&stored.read("report.json")).unwrap();
        for count in ["fieldRows", "skippedFiles", "skippedRows", "dropped", "replaced"] {
            assert_eq!(stored.project.report().json["captures"][count], before["captures"][count], "{count}");
        }
        let puts = stored.project.read("target/proze/puts/acme/ShelfPutsProzeTest.java");
        for value in [
            r#""from-the-field", "ygn.hak@example.com""#,
            r#"parseHex("01ff")"#,
            "4144 5104 3096 6777",
            r#""honey", 7"#,
            r#""crème", "thé""#,
            "2024-03-01",
            "from-json",
            r#""rice", 2"#,
        ] {
            assert!(puts.contains(value), "{value} is not in {puts}");
        }
    }
}

#[test]
fn tests_inside_a_class_are_completed_as_the_patch_has_them_and_known_by_their_comments() {
    for stored in each_release_of_pantry() {
        let project = &stored.project;
        project.compile();
        ["report.json", "inside.json", "applied.json", "ready.patch"]
            .iter()
            .for_each(|file| stored.restore(file, "target/proze"));
        project.git(&["init", "--quiet"]);
        project.git(&["apply", "target/proze/ready.patch"]);
        let patched = project.read(SHELF);

        project.write(SHELF, &stored.read("applied/ShelfTest.java"));
        stored.apply(&[]).says("Added 2 test(s)");
        assert_eq!(project.read(SHELF), patched);
        let ledgers = [stored.read("applied.json"), project.read("target/proze/applied.json")];
        let entries = ledgers.map(|text| {
            Vec::from_iter(
                serde_json::from_str::<Value>(&text).unwrap()["files"].as_object().unwrap().keys().cloned(),
            )
        });
        assert_eq!(entries[0], entries[1], "a formatted file is known only under its name in the ledger");

        project.generate(&["--keep=ready", "--place=inside"]).says("No ready tests");
        assert!(project.report().puts("ShelfTest#stockDependsOnInput").is_empty());
    }
}

fn java_home() -> PathBuf {
    let run = Run::of(Command::new("java").args(["-XshowSettings:properties", "-version"])).succeeds();
    run.output.lines().find_map(|line| line.trim().strip_prefix("java.home = ")).unwrap().into()
}
