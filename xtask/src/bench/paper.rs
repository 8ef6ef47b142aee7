//! The try stage against the paper's way: every PUT compiled, and run by Surefire on every row.

use super::floor;
use super::subject::{Subject, number};
use anyhow::Result;
use xtask::{shell, surefire};

pub fn measure(subject: &Subject) -> Result<()> {
    let captures = subject.captures_setting();
    let from = if subject.captures.is_some() { "from=field" } else { "from=all" };
    let rows = if subject.captures.is_some() { "rows=all" } else { "rows=auto" };
    let settings =
        [&captures, from, rows, "keep=all", "coverage=false", "prove=false", "derive=false", "debug=true"];
    // Probes compile while the suite runs. After an empty shard has cached the capture, the try stage compiles them.
    subject.forget()?;
    subject.generate(&[&settings[..], &["shard=999999/999999"]].concat())?;
    let (_, report) = subject.generate(&settings)?;
    let ours = number(&report["seconds"]["try"]);
    let floor = floor::measure(subject, &report)?;

    let start = subject.maven(&["test-compile"])?;
    let reports = subject.path("target/surefire-reports");
    shell::empty_folder(&reports)?;
    let arguments = [
        "test",
        // A pattern that matched nested classes too would run them twice.
        "-Dtest=*Puts*Proze,*Puts*ProzeTest,*Puts*ProzeTests,*Puts*ProzeTestCase",
        "-Dmaven.test.failure.ignore",
        "-DtrimStackTrace",
        "-Djacoco.skip",
        "--quiet",
    ];
    let theirs = subject.with_tests("puts", || subject.maven(&arguments))? - start;
    let agreement = surefire::compare(&report, &reports)?;
    shell::empty_folder(&reports)?;

    println!("\n| Way | Seconds | Against the try stage | Runs of a test |\n|---|---|---|---|");
    println!("| The try stage, compilation included | {ours:.1} | 1 | {} |", report["trials"]["run"]);
    println!(
        "| The PUTs under Surefire, compilation included | {theirs:.1} | {:.1} | {} |",
        theirs / ours,
        agreement.executions
    );
    println!(
        "| The floor: bare calls in a warm JVM | {:.2} | {:.2} | {} |",
        floor.seconds,
        floor.seconds / ours,
        floor.calls
    );
    println!(
        "\nSurefire and the probes differ on {} of {} PUTs.",
        agreement.differences.len(),
        agreement.puts
    );
    agreement.differences.iter().take(10).for_each(|difference| println!("- {difference}"));
    Ok(())
}
