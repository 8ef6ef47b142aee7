//! What ready tests add to a suite, and whether proze's account of that is PIT's too.

use super::pit::{Mutant, Mutants, Pit};
use super::subject::{Subject, items};
use anyhow::Result;
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use xtask::shell;

pub fn measure(subject: &Subject) -> Result<()> {
    let captures = subject.captures_setting();
    let pit = Pit::of(subject)?;
    let before = pit.under_suite()?;
    let (survivors, mutants) = (before.survivors.len(), before.survivors.len() + before.killed.len());
    println!("\nBy PIT, {survivors} of {mutants} mutants survive the suite.\n");
    println!(
        "| `keep` | Tests | Lines | Catches named | Confirmed by PIT | Survivors killed | Of those, no `null` | Fates agreed |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for keep in ["best", "ready"] {
        let (_, report) = subject.generate(&[&captures, &format!("keep={keep}")])?;
        let tests: Vec<&Value> = items(&report["ready"]).flat_map(|file| items(&file["tests"])).collect();
        let named = listed(tests.iter().flat_map(|test| items(&test["catches"])));
        let files = shell::sources(&subject.path("target/proze/ready")).unwrap_or_default();
        let lines: usize =
            files.iter().flat_map(fs::read).map(|it| it.split(|byte| *byte == b'\n').count() - 1).sum();
        let killed = subject.with_tests("ready", || {
            subject.maven(&["test-compile"])?;
            pit.killed_by_ready_tests(&before)
        })?;
        let (agreed, compared) = agreement(&before, &report, &named);
        println!(
            "| {keep} | {} | {lines} | {} | {} | {} | {} of {} | {agreed} of {compared} |",
            tests.len(),
            named.len(),
            named.intersection(&killed).count(),
            killed.len(),
            without_null(&killed),
            without_null(&before.survivors)
        );
    }
    Ok(())
}

/// A result replaced by null is cheap to catch.
fn without_null(mutants: &BTreeSet<Mutant>) -> usize {
    mutants.iter().filter(|mutant| !mutant.place.contains("NullReturnValsMutator")).count()
}

fn listed<'a>(mutants: impl Iterator<Item = &'a Value>) -> BTreeSet<Mutant> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    mutants
        .map(|it| Mutant { class: text(&it["class"]), method: text(&it["method"]), place: text(&it["pit"]) })
        .collect()
}

/// On how many of the mutants that both judged the two say the same, and how many those are.
fn agreement(pit: &Mutants, report: &Value, caught: &BTreeSet<Mutant>) -> (usize, usize) {
    let (untried, missed) = (listed(items(&report["untried"])), listed(items(&report["survivors"])));
    let both: Vec<&Mutant> = pit.killed.union(&pit.survivors).filter(|it| !untried.contains(it)).collect();
    let agrees = |it: &&&Mutant| pit.survivors.contains(it) == (missed.contains(it) || caught.contains(it));
    (both.iter().filter(agrees).count(), both.len())
}
