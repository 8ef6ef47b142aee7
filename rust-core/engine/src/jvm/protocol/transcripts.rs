//! Holds the protocol's types to the transcripts, as the runner's tests hold its classes.

use super::{Configuration, Job, Reply};
use crate::model::value::Value;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

#[derive(Default)]
struct TranscriptLines {
    configurations: Vec<String>,
    jobs: Vec<String>,
    replies: Vec<String>,
}

fn lines() -> TranscriptLines {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../jvm/runner/src/test/transcripts");
    let mut lines = TranscriptLines::default();
    for entry in fs::read_dir(dir).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        let messages = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        for (position, line) in messages.enumerate() {
            match line.split_at(2) {
                ("> ", json) if position == 0 => lines.configurations.push(json.to_owned()),
                ("> ", json) => lines.jobs.push(json.to_owned()),
                ("< ", json) => lines.replies.push(json.to_owned()),
                _ => panic!("neither to nor from the JVM: {line}"),
            }
        }
    }
    lines
}

fn assert_written_back<T: DeserializeOwned + Serialize>(lines: &[String]) {
    for line in lines {
        let message: T = serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"));
        assert_eq!(&serde_json::to_string(&message).unwrap(), line);
    }
}

/// serde lists an enum's variants when it meets an unknown one, so a new variant cannot be forgotten.
fn variants<T: DeserializeOwned>() -> BTreeSet<String> {
    let error = serde_json::from_str::<T>("\"?\"").err().unwrap().to_string();
    let (_, expected) = error.split_once("expected").unwrap();
    let names: BTreeSet<_> = expected.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    assert!(!names.is_empty(), "{error}");
    names
}

fn tags(lines: &[String]) -> BTreeSet<String> {
    lines.iter().map(|line| line.split('"').nth(1).unwrap().to_owned()).collect()
}

/// Each line that comes of giving one of its objects a field more.
fn with_a_stray_field(line: &str) -> impl Iterator<Item = String> {
    line.match_indices("{\"").map(|(at, _)| format!("{}\"stray\":0,{}", &line[..=at], &line[at + 1..]))
}

fn assert_stray_fields_refused<T: DeserializeOwned>(lines: &[String]) {
    for line in lines.iter().flat_map(|line| with_a_stray_field(line)) {
        assert!(serde_json::from_str::<T>(&line).is_err(), "{line}");
    }
}

#[test]
fn each_line_is_written_back_as_it_was_read() {
    let lines = lines();
    assert_written_back::<Configuration>(&lines.configurations);
    assert_written_back::<Job>(&lines.jobs);
    assert_written_back::<Reply>(&lines.replies);
}

#[test]
fn an_unknown_field_is_refused_at_any_depth() {
    let lines = lines();
    assert_stray_fields_refused::<Configuration>(&lines.configurations);
    assert_stray_fields_refused::<Job>(&lines.jobs);
    assert_stray_fields_refused::<Reply>(&lines.replies);
}

#[test]
fn each_kind_of_message_is_in_a_transcript() {
    let lines = lines();
    assert_eq!(tags(&lines.configurations), variants::<Configuration>());
    assert_eq!(tags(&lines.jobs), variants::<Job>());
    assert_eq!(tags(&lines.replies), variants::<Reply>());
}

#[test]
fn each_kind_of_value_crosses_in_both_directions() {
    let lines = lines();
    for kind in variants::<Value>() {
        let start = if kind == "null" { "\"null\"".to_owned() } else { format!("{{\"{kind}\":") };
        assert!(lines.jobs.iter().any(|line| line.contains(&start)), "no job holds {kind}");
        assert!(lines.replies.iter().any(|line| line.contains(&start)), "no reply holds {kind}");
    }
}
