//! Runs the build's own check on the applied tests, and takes back those that it blames.

use super::placed::PlacedFile;
use super::{build_tool, formatters};
use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::names::owner_of;
use crate::model::request::{BuildTool, Request};
use std::collections::BTreeSet;

/// A build stops at its first fault, so another may show in the next run. After this many runs all is taken back.
const MOST_RUNS: usize = 6;
const ALARMS: [&str; 5] = ["[ERROR]", "FAILED", "error:", "<<< FAILURE", "<<< ERROR"];
const LONGEST_CAUSE: usize = 300;

pub fn check(
    request: &Request,
    tool: &BuildTool,
    mut placed: Vec<PlacedFile>,
    listener: &dyn Listener,
) -> Result<()> {
    let goals: &[&str] = if tool.is_gradle { &["check", "--continue"] } else { &["verify", "--fail-at-end"] };
    let arguments: Vec<String> = goals.iter().map(|goal| (*goal).to_owned()).collect();
    let mut runs = 0;
    loop {
        runs += 1;
        listener.info(format!("Running the build's {}", goals[0]));
        let run = build_tool::run(request, tool, &arguments, &format!("check-{runs}"))?;
        if run.has_passed {
            listener.info(format!("The build passes, with {} file(s) of ready tests", placed.len()));
            return Ok(());
        }
        let general = format!("{}; see {}", first_alarm(&run.output), run.log.display());
        if placed.is_empty() {
            return Err(Error::Input(format!(
                "the build fails without the new tests too: {general}. Mend it, then apply again"
            )));
        }
        let classes: Vec<String> = placed.iter().map(|it| it.class().to_owned()).collect();
        let takes_all = runs >= MOST_RUNS
            || placed.iter().all(|it| complaints(&run.output, it.class(), &classes).is_empty());
        let mut kept = Vec::new();
        for mut placement in placed {
            let lines = complaints(&run.output, placement.class(), &classes);
            let cause = lines.first().map_or_else(|| general.clone(), |line| shortened(line));
            let methods = failing_methods(&lines, placement.methods());
            if lines.is_empty() && !takes_all {
                kept.push(placement);
            } else if !takes_all && !methods.is_empty() && methods.len() < placement.methods().len() {
                let names = Vec::from_iter(methods.iter().cloned()).join(", ");
                listener.warn(format!("Took back {names} from {}: {cause}", placement.shown()));
                placement.take_back_methods(&methods)?;
                formatters::format(request, std::slice::from_ref(&placement), listener)?;
                kept.push(placement);
            } else {
                listener.warn(format!("Took back {}: {cause}", placement.shown()));
                // An earlier version goes only if the build blames that one too.
                if placement.take_back()? && !takes_all {
                    kept.push(placement);
                }
            }
        }
        placed = kept;
    }
}

/// The lines that blame this class: errors, or else whatever points into its source.
fn complaints<'a>(output: &'a str, class: &str, placed: &[String]) -> Vec<&'a str> {
    let mentions = || output.lines().filter(|line| words(line).any(|word| word == class));
    let errors: Vec<&str> = mentions().filter(|line| is_alarm(line)).collect();
    // Another file's error explains the failure, and then a warning in this one does not.
    let names_any =
        |line: &str| line.contains("Proze") || words(line).any(|word| placed.iter().any(|it| it == word));
    let is_explained = output.lines().any(|line| is_alarm(line) && names_any(line));
    let source = format!("{class}.java");
    if is_explained {
        errors
    } else {
        mentions().filter(|line| line.contains(&source) && !line.trim().starts_with("at ")).collect()
    }
}

/// A complaint about the source, unlike a failed run, is taken as one about the whole file.
fn failing_methods(lines: &[&str], methods: &BTreeSet<String>) -> BTreeSet<String> {
    let names = Vec::from_iter(methods.iter().cloned());
    let of_runs = lines.iter().filter(|line| !line.contains(".java"));
    of_runs
        .flat_map(|line| words(line))
        .filter_map(|word| owner_of(word, &names))
        .map(|(at, _)| names[at].clone())
        .collect()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

fn is_alarm(line: &str) -> bool {
    ALARMS.iter().any(|alarm| line.contains(alarm))
}

fn first_alarm(output: &str) -> String {
    let of_gradle = output.lines().skip_while(|line| !line.contains("What went wrong")).nth(1);
    shortened(of_gradle.or_else(|| output.lines().find(|line| is_alarm(line))).unwrap_or("it gives no cause"))
}

fn shortened(line: &str) -> String {
    line.trim().chars().take(LONGEST_CAUSE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_blames_its_class_and_method_and_a_warning_only_if_nothing_else_does() {
        let warning =
            "[WARN] /a/TaxProzeTest.java:3:1: Missing a Javadoc comment.\n[INFO] Running a.CartProzeTest\n";
        assert_eq!(complaints(warning, "TaxProzeTest", &[]).len(), 1);
        assert_eq!(complaints(warning, "CartProzeTest", &[]), [""; 0]);
        let methods = BTreeSet::from(["adds".to_owned(), "removes".to_owned()]);
        for error in [
            "[ERROR] a.CartProzeTest.adds(String)[2] -- Time elapsed <<< FAILURE!",
            "CartProzeTest > addsRow2() FAILED",
        ] {
            let output = format!("{warning}{error}\n[ERROR] a.BigCartProzeTest.removes");
            assert_eq!(complaints(&output, "TaxProzeTest", &[]), [""; 0]);
            assert_eq!(
                Vec::from_iter(failing_methods(&complaints(&output, "CartProzeTest", &[]), &methods)),
                ["adds"]
            );
        }
    }
}
