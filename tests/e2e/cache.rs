//! A second run does only new work, and never gives a stale verdict.

use proze_tests::{Project, Run};
use std::{fs, thread};
use xtask::shell;

const QUICK: [&str; 2] = ["--coverage=false", "--derive=false"];

fn trials(project: &Project) -> (u64, u64) {
    let trials = &project.report().json["trials"];
    (trials["run"].as_u64().unwrap(), trials["cached"].as_u64().unwrap())
}

fn again(project: &Project, settings: &[&str]) -> Run {
    Run::of(project.with_layout("generate").args(QUICK).args(settings)).succeeds()
}

#[test]
fn only_what_changed_runs_again() {
    let project = Project::copy("cached");
    let passed = || project.report().puts("CountsTest#allowsFew")[0]["passed"].as_u64().unwrap();
    project.generate(&QUICK);
    let (first, (all, _)) = (project.report(), trials(&project));
    let first_ready: Vec<String> = first.ready().into_values().collect();
    assert_eq!(passed(), 2);

    again(&project, &[]).says("nothing changed");
    assert_eq!(trials(&project), (0, all), "random rows too");
    assert_eq!(project.report().list("puts"), first.list("puts"));
    assert_eq!(project.report().ready().into_values().collect::<Vec<_>>(), first_ready);

    project.edit("src/test/java/acme/NamesTest.java", "\"tea\"", "\"milk\"");
    project.generate(&QUICK).says("running 1 of 2 test classes");
    assert_eq!(trials(&project), (3, all - 3), "the three rows of the changed class");
    project.edit("src/test/java/acme/CountsTest.java", "allows(50)", "allows(51)");
    project.generate(&QUICK);
    assert_eq!(trials(&project), (2, all - 2), "one new row, and the other class keeps its random one");

    project.write("src/test/resources/limit.txt", "100");
    again(&project, &[]);
    assert_eq!(passed(), 3, "a resource");
    again(&project, &["--jvm-arg=-Dlimit=2"]);
    assert_eq!(passed(), 1, "a setting of the JVM");
    project.edit("src/main/java/acme/Limits.java", "count <", "count * 2 <");
    project.generate(&QUICK);
    assert_eq!((passed(), trials(&project).1), (2, 0), "the code under test");

    project.write("lib/extra.txt", "a dependency");
    again(&project, &["--class-path=lib"]);
    assert_eq!(trials(&project).1, 0, "a dependency");
}

#[test]
fn a_cache_can_live_elsewhere_be_damaged_and_be_limited() {
    let project = Project::copy("cached");
    project.generate(&[&QUICK[..], &["--cache=kept"]].concat());
    let (expected, (all, _)) = (project.report(), trials(&project));
    fs::remove_dir_all(&expected.folder).unwrap();
    again(&project, &["--cache=kept"]);
    assert_eq!(trials(&project), (0, all));

    let entries = shell::sources(&project.dir.join("kept")).unwrap();
    entries.iter().for_each(|entry| fs::write(entry, "damaged").unwrap());
    let stale = entries[0].with_file_name("0".repeat(32));
    fs::write(&stale, vec![0; 2 << 20]).unwrap();
    let run = again(&project, &["--cache=kept", "--cacheSize=1"]);
    assert_eq!(run.output.matches("is damaged").count(), 1);
    assert_eq!(project.report().list("puts"), expected.list("puts"));
    assert!(!stale.exists());
}

#[test]
fn two_runs_in_one_folder_take_turns() {
    let project = Project::copy("cached");
    project.compile();
    let outputs = thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| again(&project, &[]).output)).map(|run| run.join().unwrap())
    });
    assert_eq!(outputs.iter().filter(|output| output.contains("Waiting for another run")).count(), 1);
    assert_eq!(trials(&project).0, 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_leaves_no_worker_and_resumes() {
    use std::process::Stdio;
    use std::time::Duration;

    let project = Project::copy("cached");
    let wait_until = |condition: &dyn Fn() -> bool| {
        assert!((0..2400).any(|_| condition() || (thread::sleep(Duration::from_millis(50)), false).1));
    };
    let jvms = || {
        let homes = fs::read_dir("/proc")
            .unwrap()
            .flatten()
            .filter_map(|entry| fs::read_link(entry.path().join("cwd")).ok());
        homes.filter(|home| home.starts_with(&project.dir)).count()
    };
    project.compile();
    project.write("target/hold", "");
    let mut command = project.with_layout("generate");
    let mut run = command.args(QUICK).stdout(Stdio::null()).spawn().unwrap();
    wait_until(&|| project.has("target/holding"));
    assert!(jvms() > 1);
    run.kill().unwrap();
    run.wait().unwrap();
    wait_until(&|| jvms() == 0);

    fs::remove_file(project.dir.join("target/hold")).unwrap();
    again(&project, &[]).says("nothing changed");
    assert_eq!(trials(&project), (3, 8), "only the test that was cut short");
}
