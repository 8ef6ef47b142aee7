//! Takes a suite's capture apart at the lines where the agent notes that a test class begins.

use super::FORMAT;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Beginning {
    test_class: String,
}

/// Adds the lines of one file to those of their classes. What comes before any class goes to `first`.
pub fn split_by_class(capture: &str, first: &str, lines: &mut BTreeMap<String, String>) {
    let mut class = first.to_owned();
    for line in capture.lines().filter(|line| !line.starts_with("{\"proze\":")) {
        match line.starts_with("{\"testClass\":").then(|| serde_json::from_str(line).ok()).flatten() {
            Some(Beginning { test_class }) => class = test_class,
            None => lines.entry(class.clone()).or_default().extend([line, "\n"]),
        }
    }
}

/// What a file of such lines starts with.
pub fn header() -> String {
    format!("{{\"proze\":\"capture\",\"format\":{FORMAT}}}\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_gets_its_lines_from_all_files() {
        let mut lines = BTreeMap::new();
        let begin = |class: &str| format!("{{\"testClass\":\"{class}\"}}\n");
        split_by_class(
            &[&header(), "early\n", &begin("B"), "b\n", &begin("A"), "a\n"].concat(),
            "A",
            &mut lines,
        );
        split_by_class(&[&header(), &begin("B"), "torn"].concat(), "A", &mut lines);
        assert_eq!(Vec::from_iter(lines.values()), ["early\na\n", "b\ntorn\n"]);
    }
}
