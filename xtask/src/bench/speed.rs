//! Whole runs of `generate` against `mvn test`, and against PIT alone.

use super::cost::Cost;
use super::pit::Pit;
use super::subject::{Subject, items, number};
use super::{Part, edits};
use anyhow::Result;
use serde_json::Value;
use std::collections::BTreeSet;

const STAGES: [&str; 5] = ["capture", "mutate", "try", "search", "deliver"];

struct Table<'a> {
    subject: &'a Subject,
    /// Seconds of `mvn test`.
    suite: f64,
}

/// PIT is stopped once it has taken `patience` times as long as the first run.
pub fn measure(subject: &Subject, parts: &[Part], patience: f64) -> Result<()> {
    let (start, suite) = (subject.cost_of_maven(&["test-compile"])?, subject.cost_of_maven(&["test"])?);
    let table = Table { subject, suite: suite.seconds };
    println!(
        "\n| Run | Seconds | Against `mvn test` | Trials run | Caught, of survivors | Untried, unsearched | {} | Maven and engine |",
        STAGES.join(", ")
    );
    println!("|---|---|---|---|---|---|---|---|");
    table.other("`mvn test-compile`", &start);
    table.other("`mvn test`", &suite);
    if parts.contains(&Part::Unproven) {
        subject.forget()?;
        let (_, report) = table.generate("First, `prove=false`", "prove=false")?;
        let edit = edits::add_method_to_a_test(subject, &report)?;
        table.generate(&format!("After an edit to {}, `prove=false`", edit.place), "prove=false")?;
        edit.undo()?;
        subject.maven(&["test-compile"])?;
    }
    if !parts.contains(&Part::Speed) && !parts.contains(&Part::Pit) {
        return Ok(());
    }
    subject.forget()?;
    let (first, report) = table.generate("First", "prove=true")?;
    if parts.contains(&Part::Speed) {
        table.generate("Unchanged", "prove=true")?;
        let edit = edits::change_a_method(subject, &report)?;
        let (_, narrow) =
            table.generate(&format!("`since`, after an edit to {}", edit.place), "since=HEAD")?;
        let caught_there = catches(&report).intersection(&faults(&narrow)).count();
        edit.undo()?;
        table.other("`mvn test-compile` after such an edit", &subject.cost_of_maven(&["test-compile"])?);
        println!("| Of that method's survivors, the first run caught {caught_there} | | | | | | | |");
    }
    if parts.contains(&Part::Pit) {
        match Pit::of(subject)?.time_alone(patience * first)? {
            Some(seconds) => {
                println!("\nPIT alone took {seconds:.1} s. The first run ÷ PIT: {:.2}", first / seconds)
            }
            None => println!(
                "\nPIT alone was stopped after {:.1} s. The first run ÷ PIT: below {:.2}",
                patience * first,
                1.0 / patience
            ),
        }
    }
    Ok(())
}

impl Table<'_> {
    fn other(&self, name: &str, cost: &Cost) {
        println!(
            "| {name} | {:.1} | {:.2} | | | | | {} |",
            cost.seconds,
            cost.seconds / self.suite,
            cost.memory()
        );
    }

    fn generate(&self, name: &str, setting: &str) -> Result<(f64, Value)> {
        let (cost, report) = self.subject.generate(&[&self.subject.captures_setting(), setting])?;
        let stages = STAGES.map(|stage| format!("{:.1}", number(&report["seconds"][stage])));
        let [caught, survived, untried, unsearched] =
            ["caught", "survived", "untried", "unsearched"].map(|count| number(&report["mutants"][count]));
        println!(
            "| {name} | {:.1} | {:.2} | {} | {caught} of {survived} | {untried}, {unsearched} | {} | {} |",
            cost.seconds,
            cost.seconds / self.suite,
            report["trials"]["run"],
            stages.join(", "),
            cost.memory()
        );
        Ok((cost.seconds, report))
    }
}

/// By what an edit leaves as it is.
fn named<'a>(faults: impl Iterator<Item = &'a Value>) -> BTreeSet<[String; 3]> {
    faults.map(|fault| ["class", "line", "change"].map(|field| fault[field].to_string())).collect()
}

fn catches(report: &Value) -> BTreeSet<[String; 3]> {
    named(edits::catches(report))
}

fn faults(report: &Value) -> BTreeSet<[String; 3]> {
    named(edits::catches(report).chain(items(&report["survivors"])))
}
