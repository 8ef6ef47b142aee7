//! `cargo xtask bench`: speed and worth, as ratios within one run. `docs/performance.md` has the method.

mod cost;
mod edits;
mod floor;
mod paper;
mod pit;
mod scale;
mod speed;
mod subject;
mod worth;

use anyhow::Result;
use clap::{Args, ValueEnum};
use std::path::PathBuf;
use subject::Subject;

const RELEASES: [&str; 3] = [
    "commons-cli:commons-cli:1.9.0",
    "commons-codec:commons-codec:1.17.1",
    "org.apache.commons:commons-lang3:3.17.0",
];

#[derive(Args)]
pub struct Bench {
    /// Maven project folders, or GROUP:ARTIFACT:VERSION of releases with test sources [default: three Commons libraries]
    subjects: Vec<String>,
    /// What to measure
    #[arg(long, value_delimiter = ',', default_value = "speed,unproven,pit,paper,scale,mutants,worth")]
    parts: Vec<Part>,
    /// How often to time each command, in turns; the median counts
    #[arg(long, default_value_t = 3)]
    rounds: usize,
    /// Stop PIT alone once it has taken this many times as long as the first run
    #[arg(long, default_value_t = 3.0)]
    patience: f64,
    /// In a folder with several modules, the one to measure
    #[arg(long)]
    module: Option<String>,
    /// Field rows for the subjects
    #[arg(long)]
    captures: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// A first run, an unchanged second and one with `since`, against `mvn test`
    Speed,
    /// With `prove=false`: a first run, and one after an edit to a test
    Unproven,
    /// The first run against PIT alone
    Pit,
    /// Four shards and `merge` against one run
    Shards,
    /// The try stage against the PUTs under Surefire, and against bare calls
    Paper,
    /// Ten times the rows and ten times the tests, on a made-up project
    Scale,
    /// Ten times the mutants, on a made-up project
    Mutants,
    /// Branches and mutants, with and without ready tests
    Worth,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let names =
            if self.subjects.is_empty() { RELEASES.map(str::to_owned).to_vec() } else { self.subjects };
        let captures = self.captures.map(std::path::absolute).transpose()?;
        let has = |parts: &[Part]| parts.iter().any(|part| self.parts.contains(part));
        let has_speed = has(&[Part::Speed, Part::Unproven, Part::Pit, Part::Shards]);
        for name in names.iter().filter(|_| has_speed || has(&[Part::Paper, Part::Worth])) {
            let subject = Subject::prepare(name, self.module.as_deref(), captures.clone())?;
            println!("\n## {}", subject.name);
            has_speed
                .then(|| speed::measure(&subject, &self.parts, self.rounds, self.patience))
                .transpose()?;
            has(&[Part::Paper]).then(|| paper::measure(&subject)).transpose()?;
            has(&[Part::Worth]).then(|| worth::measure(&subject)).transpose()?;
        }
        has(&[Part::Scale]).then(scale::measure).transpose()?;
        has(&[Part::Mutants]).then(scale::measure_mutants).transpose().map(drop)
    }
}
