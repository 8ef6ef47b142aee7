//! Compares what Surefire made of the `keep=all` PUTs with what the probes said of them.

use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

#[derive(Debug, Default)]
pub struct Agreement {
    pub puts: usize,
    pub executions: usize,
    /// Each PUT whose outcomes differ, with the probe's and Surefire's.
    pub differences: Vec<String>,
}

pub fn compare(report: &Value, surefire_reports: &Path) -> Result<Agreement> {
    let ran = outcomes(surefire_reports)?;
    let mut agreement = Agreement::default();
    let puts = report["puts"].as_array().context("the report lists no PUTs")?;
    for written in puts.iter().filter_map(|put| put.get("written")) {
        let [file, method, probed] =
            ["file", "method", "outcomes"].map(|key| written[key].as_str().unwrap_or(""));
        let class = file.trim_start_matches("puts/").trim_end_matches(".java").replace('/', ".");
        let found = ran.get(&(class.clone(), method.to_owned())).map_or("", String::as_str);
        agreement.puts += 1;
        agreement.executions += probed.len();
        if found != probed {
            agreement.differences.push(format!("{class}#{method}: probe {probed}, Surefire {found}"));
        }
    }
    Ok(agreement)
}

/// By top-level class and method, `p` or `f` for each row in order.
fn outcomes(folder: &Path) -> Result<BTreeMap<(String, String), String>> {
    let mut rows: BTreeMap<(String, String), Vec<(usize, char)>> = BTreeMap::new();
    for file in crate::shell::sources(folder)? {
        if !file.file_name().is_some_and(|name| name.to_string_lossy().starts_with("TEST-")) {
            continue;
        }
        let text = String::from_utf8_lossy(&fs::read(&file)?).into_owned();
        let document = roxmltree::Document::parse(&text).with_context(|| file.display().to_string())?;
        for case in document.descendants().filter(|node| node.has_tag_name("testcase")) {
            let class = case.attribute("classname").and_then(|name| name.split('$').next()).unwrap_or("");
            let name =
                case.attribute("name").and_then(|name| name.split(['(', '[', '{']).next()).unwrap_or("");
            // Where each row is a test of its own, the framework chooses their order.
            let numbered =
                name.rsplit_once("Row").and_then(|(method, row)| Some((method, row.parse().ok()?)));
            let (method, row) = numbered.unwrap_or((name, 0));
            let outcome = case.children().find_map(|part| match part.tag_name().name() {
                "failure" | "error" => Some('f'),
                "skipped" => Some('s'),
                _ => None,
            });
            rows.entry((class.to_owned(), method.to_owned()))
                .or_default()
                .push((row, outcome.unwrap_or('p')));
        }
    }
    let in_order = |mut rows: Vec<(usize, char)>| {
        rows.sort_by_key(|(row, outcome)| (*row, (*row > 0).then_some(*outcome)));
        // Under a runner with a table of its own such a test runs several times: a failure outweighs a pass, and that a skip.
        rows.dedup_by(|later, first| later.0 > 0 && later.0 == first.0);
        rows.into_iter().map(|(_, outcome)| if outcome == 'p' { 'p' } else { 'f' }).collect()
    };
    Ok(rows.into_iter().map(|(key, rows)| (key, in_order(rows))).collect())
}
