//! `summary.md`: a run in a few lines, for a pull request.

use super::json::{Finding, ListedMutant, ReadyFile, ReadyTest, Report, UnrunAssertion};
use super::listing::verdict_counts;
use crate::model::finding::FindingKind;
use crate::model::ignore_list;
use crate::model::names::{clipped, simple_name};

// The summary stands in a pull request, so it lists only the first few of each. The report has them all.
const READY_SHOWN: usize = 5;
const FAULTS_SHOWN: usize = 30;
const FINDINGS_SHOWN: usize = 10;
const SURVIVORS_SHOWN: usize = 10;
const NOTES_SHOWN: usize = 20;
const CODE_CHARACTERS: usize = 200;

/// One module's share of a summary.
pub struct Section<'a> {
    pub report: &'a Report,
    /// The path of its `report.html`, as the reader is told it.
    pub page: String,
}

/// `notes` are about the whole build.
pub fn summary(parts: &[Section], notes: &[String]) -> String {
    let mut ready: Vec<_> = parts.iter().flat_map(|part| part.report.ready_tests()).collect();
    ready.sort_by_key(|(_, test)| test.precedence());
    let findings: Vec<&Finding> = parts.iter().flat_map(|part| &part.report.findings).collect();

    let mut blocks = vec![format!(
        "## proze: {}, {}",
        counted(ready.len(), "ready test"),
        counted(findings.len(), "finding")
    )];
    let reports = Vec::from_iter(parts.iter().map(|part| part.report));
    blocks.extend(super::gain::sentences(&reports).map(|it| prose(&it)));
    let is_of_change = parts.iter().any(|part| part.report.since.is_some());
    let mut faults = Vec::from_iter(reports.iter().flat_map(|report| report.faults()));
    if is_of_change {
        faults.sort_by_key(|(fault, _)| fault.trivial);
        let lines = faults.iter().map(fault_line);
        blocks.extend(list("Faults in the change that the suite misses", lines, FAULTS_SHOWN));
    }
    let ready_shown = if is_of_change { FAULTS_SHOWN } else { READY_SHOWN };
    blocks.extend(list("Ready tests", ready.iter().map(|(file, test)| ready_line(file, test)), ready_shown));
    if !is_of_change {
        faults.retain(|(fault, test)| test.is_none() && !fault.trivial);
        faults.sort_by_key(|(fault, _)| (fault.probably_equivalent, !fault.reached));
        blocks.extend(list(
            "Faults that need a test by hand",
            faults.iter().map(fault_line),
            SURVIVORS_SHOWN,
        ));
    }
    blocks.extend(list("Findings", findings.into_iter().map(finding_line), FINDINGS_SHOWN));
    let unrun = Vec::from_iter(reports.iter().flat_map(|report| &report.unrun_assertions));
    blocks.extend(list("Assertions that never ran", unrun.into_iter().map(unrun_line), FINDINGS_SHOWN));
    blocks.extend(list("Notes", notes.iter().map(|it| prose(it)), NOTES_SHOWN));
    blocks.extend(
        parts.is_empty().then(|| "No module has tests that proze can run. The build's log says why.".into()),
    );
    if !parts.is_empty() {
        blocks.extend((!is_of_change).then(|| verdict_table(&reports)));
        blocks.push(module_table(parts));
    }
    blocks.join("\n\n") + "\n"
}

fn list(title: &str, items: impl ExactSizeIterator<Item = String>, most: usize) -> Option<String> {
    let count = items.len();
    let rest = (count > most).then(|| format!("and {} more", count - most));
    let lines: String = items.take(most).chain(rest).map(|item| format!("\n- {item}")).collect();
    (count > 0).then(|| format!("### {title}\n{lines}"))
}

fn fault_line(&(fault, test): &(&ListedMutant, Option<&ReadyTest>)) -> String {
    let fate = match test {
        Some(test) => format!("caught by {}", code(&test.method)),
        None if fault.trivial => "trivial".to_owned(),
        None if fault.reached => "**still missed**".to_owned(),
        None => "**still missed**, and no test runs the line".to_owned(),
    };
    let parts = fault.hint.iter().filter(|_| !fault.trivial).flat_map(|hint| hint.split('`'));
    let hint: String = parts.zip([prose, code].iter().cycle()).map(|(text, spell)| spell(text)).collect();
    let advice = if hint.is_empty() { hint } else { format!("\n  - {hint}{}", ignore_line(&fault.id)) };
    let place = code(&format!("{}.{}", simple_name(&fault.class), fault.method));
    format!("{place}, line {}, {}: {fate}{advice}", fault.line, prose(&fault.change))
}

/// An id is never cut short, since it is there to be copied.
fn ignore_line(id: &str) -> String {
    format!("\n  - To say no, add to `{}`: {}", ignore_list::FILE, whole_code(id))
}

fn unrun_line(unrun: &UnrunAssertion) -> String {
    format!("{}, line {}: {}", code(unqualified(&unrun.test)), unrun.line, code(&unrun.code))
}

fn ready_line(file: &ReadyFile, test: &ReadyTest) -> String {
    let notes = [(test.field_rows, "field row"), (test.derived_rows, "derived row")];
    let notes: String = (notes.iter().filter(|(count, _)| *count > 0))
        .map(|(count, noun)| format!(" **({})**", counted(*count, noun)))
        .collect();
    let class = file.file.rsplit('/').next().unwrap_or_default().trim_end_matches(".java");
    let name = code(&format!("{class}#{}", test.method));
    format!("{name}: {}{notes}{}", prose(&test.reason), ignore_line(&test.id))
}

fn finding_line(finding: &Finding) -> String {
    let kind = match finding.kind {
        FindingKind::Crash => "Crash",
        FindingKind::Hang => "Hang",
        FindingKind::Exit => "Exit",
        FindingKind::BrokenProperty => "Broken property",
    };
    let rows = match &finding.rows[..] {
        [] => String::new(),
        [only] => format!(" on {}", code(only.get())),
        [first, rest @ ..] => format!(" on {} and {}", code(first.get()), counted(rest.len(), "other row")),
    };
    format!("**{kind}** in {}{rows}: {}", code(unqualified(&finding.target)), code(&finding.failure))
}

fn verdict_table(reports: &[&Report]) -> String {
    let rows =
        verdict_counts(reports).map(|(name, [plain, linked])| format!("\n| {name} | {plain} | {linked} |"));
    format!("### Verdicts\n\n| Verdict | PUTs | Linked PUTs |\n|---|--:|--:|{}", rows.concat())
}

fn module_table(parts: &[Section]) -> String {
    // A table is split at each bar before its code spans are read.
    let cell = |text: &str| code(text).replace('|', "\\|");
    let row = |Section { report, page }: &Section| {
        let (ready, findings, skips) =
            (report.ready_tests().count(), report.findings.len(), report.skipped.len());
        format!("\n| {} | {ready} | {findings} | {skips} | {} |", cell(&report.module), cell(page))
    };
    let rows: String = parts.iter().map(row).collect();
    format!("| Module | Ready tests | Findings | Skips | Report |\n|---|--:|--:|--:|---|{rows}")
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `acme.Cart#add(java.lang.String)` gives `Cart#add`.
fn unqualified(id: &str) -> &str {
    let name = id.split('(').next().unwrap_or(id);
    name.rsplit('.').next().unwrap_or(name)
}

fn code(text: &str) -> String {
    whole_code(&clipped(text, CODE_CHARACTERS))
}

/// A code span on one line, in which nothing is markup, a link or a mention.
fn whole_code(text: &str) -> String {
    let line: String = text.chars().map(on_one_line).collect();
    let longest_run = line.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 || line.is_empty() { " " } else { "" };
    format!("{fence}{padding}{line}{padding}{fence}")
}

fn prose(text: &str) -> String {
    let escaped = |c: char| "\\`*_[]<>&~$|".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().map(on_one_line).flat_map(escaped).collect()
}

fn on_one_line(c: char) -> char {
    if c.is_control() || c.is_whitespace() { ' ' } else { c }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::request::{Module, Request};
    use crate::report::{ListedSkip, write, write_summary};

    #[test]
    fn captured_text_cannot_leave_its_code_span() {
        assert_eq!(code("<b>@all</b>\r\n# [a](b)"), "`<b>@all</b>  # [a](b)`");
        assert_eq!(code("`` <img> `"), "``` `` <img> ` ```");
        assert_eq!(code(""), "`  `");
        assert_eq!(code(&"é".repeat(201)), format!("`{}…`", "é".repeat(200)));
        assert_eq!(prose("a <b>\n*c*"), r"a \<b\> \*c\*");
    }

    #[test]
    fn the_summary_of_a_root_with_tests_covers_every_module() {
        let root = tempfile::tempdir().unwrap();
        let module = |folder: &str| Module { output_dir: root.path().join(folder), ..Module::default() };
        let (parent, child) = (module("target/proze"), module("child/target/proze"));
        let report = |name: &str, skips| Report {
            module: name.to_owned(),
            skipped: vec![ListedSkip { what: "a test".into(), reason: "a reason".into() }; skips],
            ..Report::default()
        };
        let reports = [(&parent, report("parent", 1)), (&child, report("a|b", 2))];
        for (module, report) in &reports {
            write(&module.output_dir, report, &Default::default()).unwrap();
        }
        let (root_dir, output_dir) = (root.path().into(), parent.output_dir.clone());
        let request = Request { root_dir, output_dir, ..Request::default() };
        write_summary(&request, &reports, &[]).unwrap();

        let read = |module: &Module| std::fs::read_to_string(module.output_dir.join("summary.md")).unwrap();
        assert!(read(&parent).contains("| `parent` | 0 | 0 | 1 | `target/proze/report.html` |"));
        assert!(read(&parent).contains(r"| `a\|b` | 0 | 0 | 2 | `child/target/proze/report.html` |"));
        assert!(!read(&child).contains("parent"));
    }
}
