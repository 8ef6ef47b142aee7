//! The survivors and the findings as remarks on lines of the repository, for a CI system to show on a diff.

use super::json::{Finding, ListedMutant, Report};
use super::{code_quality, sarif};
use crate::files;
use crate::java::code::Code;
use crate::java::syntax::declared_method;
use crate::model::error::Result;
use crate::model::finding::FindingKind;
use crate::model::ignore_list;
use crate::model::names::{clipped, simple_name, top_level_of};
use crate::model::request::{Module, Request};
use crate::model::test::Selection;
use itertools::Itertools;
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const LONGEST_QUOTE: usize = 200;

/// The gravest first.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Severity {
    Bug,
    Gap,
    Remark,
}

pub struct AlertRule {
    pub id: &'static str,
    pub severity: Severity,
    pub title: &'static str,
    pub meaning: &'static str,
    pub help: &'static str,
}

const REPRODUCE: &str = "Run the reproducer in the output folder's findings/, which fails until the bug is mended. \
    If the input is not allowed, refuse it with an exception that says so.";

pub const RULES: [AlertRule; 7] = [
    AlertRule {
        id: "crash",
        severity: Severity::Bug,
        title: "An input from production crashes this method",
        meaning: "A captured row makes the method throw what the JVM throws by itself, such as a NullPointerException.",
        help: REPRODUCE,
    },
    AlertRule {
        id: "hang",
        severity: Severity::Bug,
        title: "An input from production hangs this method",
        meaning: "A captured row makes the method run on far beyond the work of its test.",
        help: REPRODUCE,
    },
    AlertRule {
        id: "exit",
        severity: Severity::Bug,
        title: "An input from production ends the JVM",
        meaning: "A captured row makes the method end the JVM or exhaust its memory.",
        help: REPRODUCE,
    },
    AlertRule {
        id: "broken-property",
        severity: Severity::Bug,
        title: "A check that holds for most inputs fails for some",
        meaning: "An assertion of a test holds for nearly all captured rows of this method, and rejects a few.",
        help: REPRODUCE,
    },
    AlertRule {
        id: "survivor",
        severity: Severity::Gap,
        title: "No test notices a fault in this line",
        meaning: "Tests run this line and still pass with a small fault in it, and no ready test catches the fault.",
        help: "Add a test that fails with the fault. If the fault changes nothing that a caller can see, list it in .prozeignore.",
    },
    AlertRule {
        id: "unreached-survivor",
        severity: Severity::Gap,
        title: "No test runs this line",
        meaning: "A small fault in this line goes unnoticed, since no test runs it.",
        help: "Add a test that runs the line and checks its result, or remove the line if nothing can reach it.",
    },
    AlertRule {
        id: "trivial-survivor",
        severity: Severity::Remark,
        title: "No test notices a fault in trivial code",
        meaning: "The fault is in a fluent return, a plain getter, toString or hashCode.",
        help: "Add a check where callers rely on the result. Otherwise dismiss this.",
    },
];

#[derive(Clone)]
pub struct SourceLine {
    pub file: PathBuf,
    pub line: usize,
}

pub struct Alert {
    /// A position in [`RULES`].
    pub(super) rule: usize,
    pub(super) message: String,
    pub(super) at: SourceLine,
    /// The call in the test that shows a finding.
    pub(super) related: Option<SourceLine>,
    /// What tells it from others when lines move. Once written, a digest that no other alert has.
    pub(super) fingerprint: String,
}

pub fn alerts_of(report: &Report, module: &Module, selection: &Selection, code: &Code) -> Vec<Alert> {
    let findings = report.findings.iter().filter_map(|it| of_finding(it, selection, code));
    findings.chain(report.survivors.iter().map(|it| of_survivor(it, module, code))).collect()
}

pub fn write_alerts(request: &Request, mut alerts: Vec<Alert>) -> Result<()> {
    let root = files::repository_of(&request.root_dir).unwrap_or(&request.root_dir);
    settle(&mut alerts, root);
    for (name, json) in [
        (super::SARIF, sarif::log(&alerts, root)),
        (super::CODE_QUALITY, code_quality::issues(&alerts, root)),
    ] {
        files::write(&request.output_dir.join(name), format!("{json:#}\n").as_bytes())?;
    }
    Ok(())
}

/// Puts the gravest first. Alerts that are alike are told apart by their order in the file.
fn settle(alerts: &mut [Alert], root: &Path) {
    alerts.sort_by(|a, b| (a.rule, &a.at.file, a.at.line).cmp(&(b.rule, &b.at.file, b.at.line)));
    let mut seen: HashMap<String, usize> = HashMap::new();
    for alert in alerts {
        let identity = format!("{}\n{}", files::relative(&alert.at.file, root), alert.fingerprint);
        let number = seen.entry(identity.clone()).and_modify(|count| *count += 1).or_insert(1);
        alert.fingerprint = format!("{}:{number}", hex::encode(&Sha256::digest(identity)[..16]));
    }
}

fn rule(id: &str) -> usize {
    RULES.iter().position(|rule| rule.id == id).expect("the rule is listed")
}

fn of_survivor(survivor: &ListedMutant, module: &Module, code: &Code) -> Alert {
    let name = survivor.class.replace('.', "/");
    let class = code.classes.own.get(&name);
    let path = class.map_or_else(|| format!("{}.java", top_level_of(&name)), |it| it.source_path());
    let likely = || module.main_sources.first().unwrap_or(&module.base_dir).join(&path);
    let (id, lead) = match survivor {
        ListedMutant { trivial: true, .. } => ("trivial-survivor", "No test notices"),
        ListedMutant { reached: true, .. } => ("survivor", "No test notices"),
        _ => ("unreached-survivor", "No test runs this line, so none notices"),
    };
    let faulty = survivor.after.as_ref().filter(|it| !it.trim().is_empty());
    let faulty = faulty.map_or(String::new(), |after| format!(" The line would read: `{}`.", quoted(after)));
    let hint = legible(survivor.hint.as_deref().unwrap_or_default());
    let ignore = format!("To say no, add to {}: {}", ignore_list::FILE, legible(&survivor.id));
    // The numbers of lambdas and anonymous classes change with the code above them, as the instruction's index does.
    let unnumbered = |name: &str| name.split('$').filter(|it| it.parse::<u32>().is_err()).join("$");
    let line: String = survivor.before.iter().flat_map(|it| it.split_whitespace()).collect();
    let mutator = survivor.pit.split(' ').nth(1).unwrap_or_default();
    Alert {
        rule: rule(id),
        message: format!("{lead} this fault: {}.{faulty} {hint} {ignore}", quoted(&survivor.change)),
        at: SourceLine {
            file: code.roots.main_file(&path).unwrap_or_else(likely),
            line: survivor.line.max(1),
        },
        related: None,
        fingerprint: [&unnumbered(&survivor.class), &unnumbered(&survivor.method), mutator, &line].join("\n"),
    }
}

/// It stands on its target's declaration, or on the test's call where that source is not at hand.
fn of_finding(finding: &Finding, selection: &Selection, code: &Code) -> Option<Alert> {
    let test = selection.tests.iter().find(|test| test.id.to_string() == finding.test)?;
    let site = test.sites.iter().find(|site| site.target.id == finding.target)?;
    let call = code.roots.test_file(&test.path).map(|file| SourceLine { file, line: site.line });
    let declaration = code.classes.class(&site.target.owner).and_then(|class| {
        let source = code.roots.main_source(&class)?;
        let holder = source.source.class_named(class.local_name())?;
        let method = declared_method(holder, &site.target.name, &site.target.descriptor);
        let line = method.unwrap_or(holder).field("name")?.line();
        Some(SourceLine { file: code.roots.main_file(&source.path)?, line })
    });
    let id = match finding.kind {
        FindingKind::Crash => "crash",
        FindingKind::Hang => "hang",
        FindingKind::Exit => "exit",
        FindingKind::BrokenProperty => "broken-property",
    };
    let row = finding.rows.first().map_or(String::new(), |row| format!(" on {}", quoted(row.get())));
    Some(Alert {
        rule: rule(id),
        message: format!(
            "{}#{} fails{row}: {}",
            simple_name(&test.class),
            test.method,
            quoted(&finding.failure)
        ),
        related: declaration.as_ref().and(call.clone()),
        at: declaration.or(call)?,
        fingerprint: format!("{id}\n{}", finding.target),
    })
}

fn quoted(text: &str) -> String {
    legible(&clipped(text.trim(), LONGEST_QUOTE))
}

/// On one line, without what a strict reader of JSON or a terminal would stumble over.
fn legible(text: &str) -> String {
    let is_odd = |letter: char| {
        letter.is_control() || letter as u32 & 0xfffe == 0xfffe || ('\u{fdd0}'..='\u{fdef}').contains(&letter)
    };
    text.replace(is_odd, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn alert(id: &str, line: usize) -> Alert {
        let at = SourceLine { file: "/repo/my app/Café.java".into(), line };
        Alert { rule: rule(id), message: "f({[a](b)})".into(), at, related: None, fingerprint: "f".into() }
    }

    #[test]
    fn alerts_that_are_alike_keep_their_own_fingerprints_when_lines_move() {
        let fingerprints = |lines: [usize; 2]| {
            let mut alerts = lines.map(|line| alert("survivor", line));
            settle(&mut alerts, Path::new("/repo"));
            alerts.map(|it| it.fingerprint)
        };
        assert_eq!(fingerprints([3, 9]), fingerprints([19, 13]));
        assert_ne!(fingerprints([3, 9])[0], fingerprints([3, 9])[1]);
    }

    #[test]
    fn sarif_keeps_the_gravest_that_github_shows_and_says_so() {
        let (mut alerts, root) =
            (Vec::from_iter((1..=5_001).map(|line| alert("survivor", line))), Path::new("/repo"));
        alerts.push(alert("crash", 7));
        settle(&mut alerts, root);
        let run = &sarif::log(&alerts, root)["runs"][0];
        assert_eq!(run["results"].as_array().unwrap().len(), 5_000);
        assert!(run["invocations"].to_string().contains("2 more"));
        let first = &run["results"][0];
        assert_eq!(first["ruleId"], "crash");
        assert_eq!(first["message"]["text"], "f({{[a] (b)}})");
        assert_eq!(
            first["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            "my%20app/Caf%C3%A9.java"
        );
        let issues = code_quality::issues(&alerts, root);
        assert_eq!(issues.as_array().unwrap().len(), 5_002);
        assert_eq!(issues[0]["location"]["path"], "my app/Café.java");
    }

    #[test]
    fn a_quote_is_one_short_line() {
        assert_eq!(quoted(" a\n\0b\u{ffff}c"), "a  b c");
        assert_eq!(quoted(&"é".repeat(300)).chars().count(), LONGEST_QUOTE + 1);
    }
}
