//! Objects of the project: the agent reads them by their fields, and it and the engine screen them alike.

use super::agent::samples;
use super::privacy::{PERSONAL, SECRETS};
use super::{privacy_with, target, write};
use proptest::prelude::*;
use proptest::sample::select;
use proze_engine::model::rows::Union;
use proze_engine::model::target::Target;
use proze_engine::model::value::row_to_json;
use proze_engine::store::captures::{agent_argument, read_union, write_field_list};
use serde_json::json;
use std::collections::BTreeSet;
use std::process::Command;

fn greet() -> Target {
    Target {
        id: "Customers#greet(Customers$Customer,int)".into(),
        descriptor: "(LCustomers$Customer;I)V".into(),
        uncaptured: vec![0],
        objects: vec![(0, "customer".into())],
        ..target("Customers#greet(int number)")
    }
}

fn objects(union: &Union) -> BTreeSet<String> {
    union.with_objects[&greet().id].iter().map(|it| row_to_json(&it.row)).collect()
}

#[test]
fn no_secret_and_no_personal_value_gets_through_an_object_on_either_side() {
    let on_one_line = |cases: &[(&str, &str)]| {
        select(Vec::from_iter(
            cases.iter().map(|it| it.0.to_owned()).filter(|it| !it.contains(['\t', '\n', '\r'])),
        ))
    };
    let note =
        prop_oneof![6 => "likes (tea|jam)", 1 => on_one_line(SECRETS), 1 => on_one_line(&PERSONAL[..1])];
    let born = "19[0-9]{2}-0[1-9]-(29|30)".prop_filter("a day", |it| !it.contains("-02-"));
    let customers = samples(
        300,
        ("[A-Z][a-zé]{6,9} [A-Z][a-z]{6}", born, "[a-z0-9]{12}", "[0-9]{2} [A-Z][a-z]{8}", note),
    );
    let folder = tempfile::tempdir().unwrap();
    let (list, out) = (folder.path().join("targets.json"), folder.path().join("captures"));
    let rules = |off| privacy_with(&[("privacyOff", off)], Vec::new()).unwrap();
    let classes = ["Customers$Customer", "Customers$Address"].map(|it| (it.to_owned(), false)).into();
    write_field_list(&list, &[greet()], &classes, &rules("environment")).unwrap();
    let lines = customers.iter().map(|(a, b, c, d, e)| format!("{a}\t{b}\t{c}\t{d}\t{e}\n"));
    let output = Command::new("java")
        .arg(agent_argument(&xtask::java::built_jar("agent"), &list, &out) + ",origin=field")
        .arg(write(folder.path(), "Customers.java", include_str!("Customers.java")))
        .arg(write(folder.path(), "customers", lines.collect::<String>()))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let file =
        std::fs::read_to_string(std::fs::read_dir(&out).unwrap().next().unwrap().unwrap().path()).unwrap();
    for (line, (name, born, password, street, note)) in file.lines().skip(1).zip(&customers) {
        let private = [name, born, password, street]
            .into_iter()
            .chain(Some(note).filter(|it| !it.starts_with("likes")));
        private.for_each(|it| assert!(!line.contains(it), "{it} is in {line}"));
        assert!(!note.starts_with("likes") || line.contains(note) && line.contains(r#""id":7"#), "{line}");
    }
    assert!(!file.contains("transient"));
    let by_agent = read_union(std::slice::from_ref(&out), &[greet()], &rules("all")).unwrap();
    assert_eq!(by_agent.rows(&greet().id).len(), 301, "the other argument stands whatever the object holds");
    assert_eq!([by_agent.counts.passed_over["foreign"], by_agent.counts.passed_over["depth"]], [301, 300]);
    assert_eq!(objects(&read_union(&[out], &[greet()], &rules("environment")).unwrap()), objects(&by_agent));

    let line = |(number, (name, born, password, street, note)): (
        usize,
        &(String, String, String, String, String),
    )| {
        let fields = [
            ("name", json!(name)),
            ("dateOfBirth", json!(born)),
            ("passwordHash", json!(password)),
            ("note", json!(note)),
            ("visits", json!(number)),
            ("addresses", json!([{"id": 7, "line": street}])),
        ];
        let fields = fields.map(|(name, value)| format!("\"{name}\":{value}")).join(",");
        format!("{{\"target\":\"greet\",\"row\":[{{{fields}}},{number}]}}\n")
    };
    let own = write(folder.path(), "own.jsonl", customers.iter().enumerate().map(line).collect::<String>());
    let by_engine = read_union(&[own], &[greet()], &rules("environment")).unwrap();
    assert_eq!(objects(&by_engine).symmetric_difference(&objects(&by_agent)).next(), None);
    assert!(objects(&by_agent).len() > 200);
}
