//! `cargo xtask bench`: speed and worth, as ratios within one run. `docs/performance.md` has the method.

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
    #[arg(long, value_delimiter = ',', default_value = "speed,paper,scale,worth")]
    parts: Vec<Part>,
    /// In a folder with several modules, the one to measure
    #[arg(long)]
    module: Option<String>,
    /// Field rows for the subjects
    #[arg(long)]
    captures: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// First, second and incremental runs against `mvn test`
    Speed,
    /// The try stage against the PUTs under Surefire, and against bare calls
    Paper,
    /// Ten times the rows and ten times the tests, on a made-up project
    Scale,
    /// Branches and mutants, with and without ready tests
    Worth,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let names =
            if self.subjects.is_empty() { RELEASES.map(str::to_owned).to_vec() } else { self.subjects };
        let captures = self.captures.map(std::path::absolute).transpose()?;
        for name in names.iter().filter(|_| self.parts.iter().any(|part| *part != Part::Scale)) {
            let subject = Subject::prepare(name, self.module.as_deref(), captures.clone())?;
            println!("\n## {}", subject.name);
            for part in &self.parts {
                match part {
                    Part::Speed => speed::measure(&subject)?,
                    Part::Paper => paper::measure(&subject)?,
                    Part::Worth => worth::measure(&subject)?,
                    Part::Scale => {}
                }
            }
        }
        if self.parts.contains(&Part::Scale) { scale::measure() } else { Ok(()) }
    }
}
