//! Whole runs of `generate` against `mvn test`, and against PIT alone. Each round takes every command once, so that a
//! slow spell of the machine touches them all.

use super::cost::Cost;
use super::pit::Pit;
use super::subject::{Subject, items, number};
use super::{Part, edits};
use anyhow::Result;
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;
use xtask::shell;

const STAGES: [&str; 5] = ["capture", "mutate", "try", "search", "deliver"];
const SHARDS: usize = 4;

/// One command in one round.
struct Timing {
    name: String,
    cost: Cost,
    /// The cells for what it did.
    details: String,
}

struct Round<'a> {
    subject: &'a Subject,
    timings: Vec<Timing>,
    /// Each with its name, and whether it is only an upper bound.
    ratios: Vec<(&'static str, f64, bool)>,
}

/// PIT is stopped once it has taken `patience` times as long as the first run.
pub fn measure(subject: &Subject, parts: &[Part], rounds: usize, patience: f64) -> Result<()> {
    let mut all = Vec::new();
    for _ in 0..rounds.max(1) {
        let mut round = Round { subject, timings: Vec::new(), ratios: Vec::new() };
        round.run(parts, patience)?;
        all.push(round);
    }
    let stages = STAGES.join(", ");
    println!(
        "\n| Run | Seconds | Trials run | Caught, of survivors | Untried, unsearched | {stages} | Maven and engine |"
    );
    println!("|---|---|---|---|---|---|---|");
    for at in 0..all[0].timings.len() {
        let Timing { name, cost, details } =
            median(all.iter().map(|it| &it.timings[at]), |it| it.cost.seconds);
        println!("| {name} | {:.1} | {details} | {} |", cost.seconds, cost.memory());
    }
    println!("\n| Ratio | Median | Each round |\n|---|---|---|");
    for at in 0..all[0].ratios.len() {
        let each = all.iter().map(|it| it.ratios[at]);
        let shown = |(_, ratio, is_bound)| format!("{}{ratio:.2}", if is_bound { "below " } else { "" });
        let (middle, each) = (median(each.clone(), |it| it.1), Vec::from_iter(each.map(shown)));
        println!("| {} | {} | {} |", middle.0, shown(middle), each.join(", "));
    }
    Ok(())
}

fn median<T>(all: impl Iterator<Item = T>, size: impl Fn(&T) -> f64) -> T {
    let mut all = Vec::from_iter(all);
    all.sort_by(|a, b| size(a).total_cmp(&size(b)));
    all.swap_remove(all.len() / 2)
}

impl Round<'_> {
    fn run(&mut self, parts: &[Part], patience: f64) -> Result<()> {
        let start = self.maven("`mvn test-compile`", &["test-compile"])?;
        let suite = self.maven("`mvn test`", &["test"])?;
        if parts.contains(&Part::Unproven) {
            self.unproven(suite)?;
        }
        if ![Part::Speed, Part::Pit, Part::Shards].iter().any(|part| parts.contains(part)) {
            return Ok(());
        }
        self.subject.forget()?;
        let (first, report) = self.generate("First", "prove=true")?;
        self.ratios.push(("First run ÷ `mvn test`", first / suite, false));
        if parts.contains(&Part::Speed) {
            let (unchanged, _) = self.generate("Unchanged", "prove=true")?;
            self.ratios.push((
                "Unchanged run, beyond `mvn test-compile` ÷ `mvn test`",
                (unchanged - start) / suite,
                false,
            ));
            self.since(&report, suite)?;
        }
        if parts.contains(&Part::Shards) {
            let slowest = self.shards()?;
            self.ratios.push(("Slowest shard and `merge` ÷ first run", slowest / first, false));
        }
        if parts.contains(&Part::Pit) {
            let cost = Pit::of(self.subject)?.time_alone(patience * first)?;
            self.ratios.push(("First run ÷ PIT alone", first / cost.seconds, cost.was_stopped));
            self.note(if cost.was_stopped { "PIT alone, stopped" } else { "PIT alone" }, cost, None);
        }
        Ok(())
    }

    fn unproven(&mut self, suite: f64) -> Result<()> {
        self.subject.forget()?;
        let (first, report) = self.generate("First, `prove=false`", "prove=false")?;
        self.ratios.push(("First run with `prove=false` ÷ `mvn test`", first / suite, false));
        let edit = edits::add_method_to_a_test(self.subject, &report)?;
        self.generate(&format!("After an edit to {}, `prove=false`", edit.place), "prove=false")?;
        edit.undo()?;
        self.subject.maven(&["test-compile"]).map(drop)
    }

    /// `first` is the report of the first run, whose cache it starts from.
    fn since(&mut self, first: &Value, suite: f64) -> Result<()> {
        let edit = edits::change_a_method(self.subject, first)?;
        let (seconds, narrow) =
            self.generate(&format!("`since`, after an edit to {}", edit.place), "since=HEAD")?;
        self.ratios.push(("`since` ÷ `mvn test`", seconds / suite, false));
        let caught_there = catches(first).intersection(&faults(&narrow)).count();
        edit.undo()?;
        let name =
            format!("`mvn test-compile` after such an edit. The first run caught {caught_there} there");
        self.maven(&name, &["test-compile"]).map(drop)
    }

    /// Gives the seconds of the slowest and `merge`. Each starts from a copy of the plan, as on a machine of its own.
    fn shards(&mut self) -> Result<f64> {
        let (subject, mut slowest, mut folders) = (self.subject, 0.0f64, Vec::new());
        let (output, plan) = (subject.path("target/proze"), subject.path("target/plan"));
        subject.forget()?;
        self.maven("The plan", &["proze:generate", "-Dproze.planOnly"])?;
        replace(&plan, &output)?;
        for number in 1..=SHARDS {
            replace(&output, &plan)?;
            let setting = format!("-Dproze.shard={number}/{SHARDS}");
            slowest = slowest.max(self.maven(&format!("Shard {number}"), &["proze:generate", &setting])?);
            let folder = subject.path(&format!("target/shard-{number}"));
            replace(&folder, &output)?;
            folders.push(folder.display().to_string());
        }
        replace(&output, &plan)?;
        let cost =
            subject.cost_of_maven(&["proze:merge", &format!("-Dproze.shards={}", folders.join(","))])?;
        Ok(slowest + self.note("`merge`", cost, Some(&subject.report()?)))
    }

    fn maven(&mut self, name: &str, arguments: &[&str]) -> Result<f64> {
        let cost = self.subject.cost_of_maven(arguments)?;
        Ok(self.note(name, cost, None))
    }

    fn generate(&mut self, name: &str, setting: &str) -> Result<(f64, Value)> {
        let (cost, report) = self.subject.generate(&[&self.subject.captures_setting(), setting])?;
        Ok((self.note(name, cost, Some(&report)), report))
    }

    /// Gives its seconds.
    fn note(&mut self, name: &str, cost: Cost, report: Option<&Value>) -> f64 {
        let details = report.map_or("| | |".to_owned(), |report| {
            let stages = STAGES.map(|stage| format!("{:.1}", number(&report["seconds"][stage]))).join(", ");
            let [caught, survived, untried, unsearched] = ["caught", "survived", "untried", "unsearched"]
                .map(|count| number(&report["mutants"][count]));
            format!(
                "{} | {caught} of {survived} | {untried}, {unsearched} | {stages}",
                report["trials"]["run"]
            )
        });
        let seconds = cost.seconds;
        // A round can take an hour.
        eprintln!("{name}: {seconds:.1} s | {details}");
        self.timings.push(Timing { name: name.to_owned(), cost, details });
        seconds
    }
}

/// Makes one folder a copy of another.
fn replace(folder: &Path, original: &Path) -> Result<()> {
    shell::empty_folder(folder)?;
    shell::copy_sources(original, folder)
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
