//! The guard, tried only on files and loopback servers that these tests set up.

use crate::project::*;
use std::collections::BTreeSet;
use std::fs;
use std::net::{TcpListener, UdpSocket};

/// A row is `verb argument`. The original's row is the system property `original`.
fn start(project: &mut Project, original: &str) -> (Worker, ProbedTest, Baseline) {
    project.add_tests(&[include_str!("java/Actions.java")]);
    let source =
        "package acme; public class T { @org.junit.Test public void testIt() throws Exception { BODY } }";
    let act = "for (String one : Probe.at(1, 0, System.getProperty(\"original\")).split(\";\")) Actions.perform(one);";
    project.add_probe(source, &assertion(0, act));
    project.module.test.system_properties.insert("original".into(), original.into());
    let test = probed(class("T", Framework::JUnit4), 1);
    let mut worker = project.worker();
    let baseline = worker.baseline(&test).unwrap();
    (worker, test, baseline)
}

/// Runs the rows, and checks that exactly the first list is blocked and that the second holds.
fn blocks_only(started: &mut (Worker, ProbedTest, Baseline), blocked: &[String], allowed: &[String]) {
    let (worker, test, baseline) = started;
    assert_eq!(summary(std::slice::from_ref(&baseline.outcome)), ["Normal ="], "{baseline:?}");
    let rows: Vec<_> = blocked.iter().chain(allowed).map(String::as_str).collect();
    let outcomes = worker.run(test, baseline, &trials(&rows)).unwrap();
    for (index, (row, outcome)) in rows.iter().zip(&outcomes).enumerate() {
        if index < blocked.len() {
            assert!(matches!(outcome.end, End::Blocked(_)), "{row}: {outcome:?}");
        } else {
            assert_eq!(
                (&outcome.end, &*outcome.marks.to_string()),
                (&End::Normal, "="),
                "{row}: {outcome:?}"
            );
        }
    }
}

fn rows(verbs: &str, argument: &str) -> Vec<String> {
    verbs.split(' ').map(|verb| format!("{verb} {argument}")).collect()
}

#[test]
fn rows_change_files_only_in_scratch_space_and_where_the_test_did() {
    const CHANGES: &str = "io-write io-random io-touch io-delete io-rename io-delete-on-exit swallowed threaded \
                           nio-write nio-channel nio-async nio-touch nio-delete nio-move nio-replace nio-entry";
    let mut project = Project::new(JUNIT_4);
    let outside = project.root.path().join("precious.txt");
    let inside = project.module.base_dir.join("pom.xml");
    [&outside, &inside].iter().for_each(|file| fs::write(file, "precious").unwrap());
    let outside_name = outside.to_str().unwrap();
    let mut started = start(&mut project, "io-write target/known.txt;temp-file target;own-dir target/own");
    let written = started.2.effects.written.iter().map(|path| path.split_once("/target/").unwrap().1);
    assert_eq!(written.collect::<BTreeSet<_>>(), ["known.txt", "own", "own/", "own/a", "tmp*.tmp"].into());

    let mut blocked = [
        rows(CHANGES, outside_name),
        rows(CHANGES, "pom.xml"),
        rows("io-write io-create io-mkdirs nio-write nio-mkdirs temp-file", "target/other"),
        rows("io-write", "TMP/../escaped"),
        rows("io-delete", "TMP"),
        rows("io-exists io-read nio-exists nio-read", outside_name),
        rows("io-list nio-list", project.root.path().to_str().unwrap()),
        rows("io-exists", "../missing"),
    ]
    .concat();
    if cfg!(unix) {
        blocked.extend(rows("through-link nio-permissions", "pom.xml"));
    }
    let allowed = [
        CHANGES.split(' ').map(|verb| format!("io-write TMP/file;{verb} TMP/file")).collect(),
        rows("io-write nio-write io-delete", "target/known.txt"),
        rows("io-exists io-read nio-read", "pom.xml"),
        rows("temp-file", "target"),
        vec!["io-mkdirs target/own/b;io-delete target/own/b;io-delete target/own".to_owned()],
    ]
    .concat();
    blocks_only(&mut started, &blocked, &allowed);

    drop(started);
    assert_eq!([&outside, &inside].map(|file| fs::read_to_string(file).unwrap()), ["precious"; 2]);
    assert!(!project.module.base_dir.join("target/other").exists());
}

#[test]
fn rows_connect_and_start_processes_only_as_the_test_did() {
    let [known, other] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let datagrams = UdpSocket::bind("127.0.0.1:0").unwrap();
    let [known_port, other_port] =
        [&known, &other].map(|server| server.local_addr().unwrap().port().to_string());
    let mut project = Project::new(JUNIT_4);
    let mut started = start(&mut project, &format!("connect {known_port};own-server x;java -version"));
    assert_eq!(started.2.effects.endpoints, [format!("localhost:{known_port}")].into());

    let blocked = [
        rows("connect nio-connect async-connect", &other_port),
        rows("send nio-send", &datagrams.local_addr().unwrap().port().to_string()),
        rows("java", "-help"),
    ];
    let allowed = [
        rows("connect nio-connect async-connect", &known_port),
        rows("own-server", "x"),
        rows("java", "-version"),
    ];
    blocks_only(&mut started, &blocked.concat(), &allowed.concat());

    other.set_nonblocking(true).unwrap();
    datagrams.set_nonblocking(true).unwrap();
    assert!(other.accept().is_err() && datagrams.recv(&mut [0]).is_err(), "nothing arrived");
}

/// With a hosts file of its own the JVM asks no name server, and the names lead to loopback.
#[test]
fn a_test_that_names_another_host_runs_only_if_the_user_allows_it() {
    let mut project = Project::new(JUNIT_4);
    let hosts = project.module.base_dir.join("hosts");
    fs::write(&hosts, "127.0.0.1 localhost db.test other.test\n").unwrap();
    project.module.test.system_properties.insert("jdk.net.hosts.file".into(), hosts.display().to_string());

    let (_, test, refused) = start(&mut project, "look-up db.test");
    assert_eq!(refused.outcome.end, End::Blocked("looked up db.test, beyond this machine".into()));

    let mut worker = project.jvm().with_network(true).worker(&project.probes_dir);
    let baseline = worker.baseline(&test).unwrap();
    blocks_only(&mut (worker, test, baseline), &rows("look-up", "other.test"), &rows("look-up", "db.test"));
}

#[test]
fn state_that_a_row_leaves_cannot_steer_a_later_baseline() {
    let mut project = Project::new(JUNIT_4);
    let victim = project.root.path().join("victim");
    let (mut worker, test, baseline) = start(&mut project, "count-down x");
    let row = format!("remember {}", victim.display());
    assert_eq!(summary(&worker.run(&test, &baseline, &trials(&[&row])).unwrap()), ["Normal ="]);

    assert_eq!(worker.baseline(&test).unwrap().outcome.end, End::Normal);

    assert!(!victim.exists());
}
