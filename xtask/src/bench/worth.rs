//! What ready tests add to a suite: branches by JaCoCo, and killed mutants by PIT.

use super::pit::Pit;
use super::subject::Subject;
use anyhow::{Result, ensure};
use std::fs;
use xtask::shell;

const JACOCO: &str = "org.jacoco:jacoco-maven-plugin:0.8.16";

pub fn measure(subject: &Subject) -> Result<()> {
    let captures = subject.captures_setting();
    subject.generate(&["debug=true", "tests=NoSuchTest"])?;
    let pit = Pit::of(subject)?;
    let (covered, all) = branches(subject, &[])?;
    let before = pit.under_suite()?;
    let (survivors, mutants) = (before.survivors.len(), before.survivors.len() + before.killed.len());
    println!(
        "\n| Tests | Ready tests | Branches of {all} | Killed, of the {survivors} of {mutants} mutants that survive the suite |"
    );
    println!("|---|---|---|---|\n| The suite | | {covered} | |");

    let wider = if subject.captures.is_some() { "field and derived rows" } else { "derived rows" };
    for (name, settings) in [("test rows", vec![]), (wider, vec![captures.as_str(), "derive=true"])] {
        let (_, report) = subject.generate(&settings)?;
        let files = report["ready"].as_array().into_iter().flatten();
        let ready: u64 = files.filter_map(|file| file["methods"].as_u64()).sum();
        let ((covered, _), killed) = subject.with_tests("ready", || {
            Ok((branches(subject, &["-Dtest=*Proze*,!*ProzeBase*"])?, pit.killed_by_ready_tests(&before)?))
        })?;
        let share = 100.0 * killed as f64 / survivors.max(1) as f64;
        println!("| With {name} | {ready} | {covered} | {killed} ({share:.1}%) |");
    }
    Ok(())
}

/// Covered and all. With `only`, those tests are added to what the whole suite covered.
fn branches(subject: &Subject, only: &[&str]) -> Result<(u64, u64)> {
    let (data, of_suite) = (subject.path("target/jacoco.exec"), subject.path("target/suite.exec"));
    if only.is_empty() {
        subject.write("target/jacoco.exec", "")?
    } else {
        shell::copy(&of_suite, &data)?
    }
    let goals = [&format!("{JACOCO}:prepare-agent"), "test", &format!("{JACOCO}:report")];
    subject.maven(&[&goals[..], only].concat())?;
    if only.is_empty() {
        shell::copy(&data, &of_suite)?;
    }
    let table = fs::read_to_string(subject.path("target/site/jacoco/jacoco.csv"))?;
    // The first column is the project's name, which may hold commas.
    let sum = |from_end: usize| {
        table.lines().filter_map(|line| line.rsplit(',').nth(from_end)?.parse::<u64>().ok()).sum::<u64>()
    };
    let (missed, covered) = (sum(7), sum(6));
    ensure!(
        covered > 0,
        "JaCoCo saw no test run. If the POM sets Surefire's argLine, add @{{argLine}} to it"
    );
    Ok((covered, missed + covered))
}
