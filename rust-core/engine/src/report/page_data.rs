//! The JSON that `report.html` carries. `page/data.js` describes it from the other side.

use super::{Details, Finding, Report};
use itertools::Itertools;
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Result, Value, json};
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// What the page parses as it opens.
pub fn overview(output_dir: &Path, report: &Report, details: &Details) -> Result<String> {
    #[derive(Serialize)]
    struct Overview<'a, Puts> {
        #[serde(flatten)]
        rest: Value,
        names: Vec<&'a str>,
        puts: Puts,
    }

    let mut names = Names::default();
    // First, so that a test's number is also its line in `test_lines`.
    details.tests.iter().for_each(|test| _ = names.add(&test.test));
    let puts: Vec<_> = (report.puts.iter())
        .map(|put| {
            let (test, target) = (names.number(&put.test), names.number(&put.target));
            let counts = (put.rows, put.passed, put.untried, put.derived_rows, put.derived_passed);
            (test, target, put.site, put.assertion, put.line, put.linked, put.verdict, put.evidence, counts)
        })
        .collect();
    let findings: Vec<Value> =
        report.findings.iter().map(|found| finding(output_dir, found)).try_collect()?;
    let gain = Some(super::gain::sentences(&[report]).join(" ")).filter(|it| !it.is_empty());
    let rest = json!({
        "module": report.module,
        "gain": gain,
        "mutants": report.mutants,
        "unproven": report.unproven,
        "survivors": report.survivors,
        "untried": report.untried,
        "unrunAssertions": report.unrun_assertions,
        "tests": report.tests,
        "targets": report.targets,
        "leftOut": report.left_out,
        "ready": report.ready,
        "readySources": details.ready_sources,
        "findings": findings,
        "skipped": report.skipped,
        "captures": report.captures,
        "trials": report.trials,
        "seconds": report.seconds,
    });
    serde_json::to_string(&Overview { rest, names: names.list, puts })
}

/// One line for each test, which the page parses only when it shows that test.
pub fn test_lines(details: &Details) -> String {
    details.tests.iter().map(|test| &*test.json).join("\n")
}

fn finding(output_dir: &Path, finding: &Finding) -> Result<Value> {
    // Each value stays JSON text: JavaScript would round a 64-bit number.
    let values =
        |row| Ok(serde_json::from_str::<Vec<&RawValue>>(row)?.into_iter().map(RawValue::get).collect());
    let rows: Vec<Vec<&str>> = finding.rows.iter().map(|row| values(row.get())).collect::<Result<_>>()?;
    let source = finding.reproducer.as_ref().and_then(|file| fs::read(output_dir.join(file)).ok());
    Ok(json!({
        "kind": finding.kind,
        "test": finding.test,
        "target": finding.target,
        "rows": rows,
        "origins": finding.origins,
        "failure": finding.failure,
        "alsoIn": finding.also_in,
        "reproducer": finding.reproducer,
        "source": source.as_deref().map(String::from_utf8_lossy),
    }))
}

/// Tests and targets, so that a PUT names each by a number.
#[derive(Default)]
struct Names<'a> {
    list: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn add(&mut self, name: &'a str) -> usize {
        self.numbers.insert(name, self.list.len());
        self.list.push(name);
        self.list.len() - 1
    }

    fn number(&mut self, name: &'a str) -> usize {
        self.numbers.get(name).copied().unwrap_or_else(|| self.add(name))
    }
}
