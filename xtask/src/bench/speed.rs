//! A whole `generate` against `mvn test`: the first run, an unchanged second, and one after an edit.

use super::subject::{Subject, number};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;

pub fn measure(subject: &Subject) -> Result<()> {
    let start = subject.maven(&["test-compile"])?;
    let suite = subject.maven(&["test"])?;
    println!(
        "\n| Run | Seconds | Against `mvn test` | Trials run | From the cache | Select, capture, try, mutate, deliver |"
    );
    println!("|---|---|---|---|---|---|");
    println!("| `mvn test-compile` | {start:.1} | {:.2} | | | |", start / suite);
    println!("| `mvn test` | {suite:.1} | 1 | | | |");
    let run = |name: &str| -> Result<Value> {
        let (seconds, report) = subject.generate(&[&subject.captures_setting()])?;
        let stages = ["select", "capture", "try", "mutate", "deliver"]
            .map(|stage| format!("{:.1}", number(&report["seconds"][stage])));
        let trials = &report["trials"];
        println!(
            "| {name} | {seconds:.1} | {:.2} | {} | {} | {} |",
            seconds / suite,
            trials["run"],
            trials["cached"],
            stages.join(", ")
        );
        Ok(report)
    };
    subject.forget()?;
    let report = run("First `generate`")?;
    run("Unchanged")?;

    let (class, share) = middling_class(&report).context("the subject gave no PUT")?;
    let path = subject.path(&format!("src/test/java/{}.java", class.replace('.', "/")));
    let before = fs::read(&path)?;
    let brace = before.iter().rposition(|byte| *byte == b'}').context("a class ends with a brace")?;
    fs::write(&path, [&before[..brace], b"private void addedByTheBenchmark() {}\n}\n"].concat())?;
    run(&format!("After an edit to a class with {share:.1}% of the PUTs"))?;
    Ok(fs::write(&path, before)?)
}

/// The test class with the median number of PUTs, and its share of them in percent.
fn middling_class(report: &Value) -> Option<(String, f64)> {
    let puts = report["puts"].as_array()?;
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for put in puts {
        *counts.entry(put["test"].as_str()?.split(['#', '$']).next()?).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().map(|(class, count)| (count, class)).collect();
    counts.sort_unstable();
    let (count, class) = *counts.get(counts.len() / 2)?;
    Some((class.to_owned(), 100.0 * count as f64 / puts.len() as f64))
}
