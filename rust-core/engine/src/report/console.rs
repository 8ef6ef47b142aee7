//! What a run says on the console of its results.

use super::json::Report;
use crate::model::reason::Skip;
use crate::model::request::{FrontEnd, Module, Request};
use crate::model::verdict::{Put, Verdict};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const BEST_SHOWN: usize = 3;
/// About what one pull request can hold.
const FIRST_HELPING: usize = 20;

pub fn summary(request: &Request, reports: &[(&Module, Report)]) -> Vec<String> {
    let all = || reports.iter().map(|(_, report)| report);
    let count = |wanted: &dyn Fn(&Put) -> bool| {
        all().flat_map(|report| &report.puts).filter(|put| wanted(put)).count()
    };
    let mut lines = vec![format!("{:<22}{:>8}{:>8}", "Verdict", "PUTs", "Linked")];
    for (verdict, name) in Verdict::NAMED {
        let [plain, linked] =
            [false, true].map(|linked| count(&|put| put.verdict == verdict && put.linked == linked));
        lines.push(format!("{name:<22}{plain:>8}{linked:>8}"));
    }

    let is_of_change = all().any(|report| report.since.is_some());
    lines.retain(|_| !is_of_change);

    let shown = |path: &Path| path.strip_prefix(&request.root_dir).unwrap_or(path).display().to_string();
    let (mut ready, patch) = (0, request.output_dir.join(super::PATCH));
    lines.extend(super::gain::sentence(all()));
    lines.extend(super::budget::sentence(all()));
    for (module, report) in reports {
        let mut tests: Vec<_> = report.ready.iter().flat_map(|file| &file.tests).collect();
        tests.sort_by_key(|test| test.rank);
        ready += tests.len();
        if !tests.is_empty() {
            lines.push(format!(
                "{} ready test(s) in {}",
                tests.len(),
                shown(&if patch.exists() { patch.clone() } else { module.output_dir.join(super::READY) })
            ));
            lines.extend(
                tests
                    .iter()
                    .take(BEST_SHOWN)
                    .map(|test| format!("  {}. {}: {}", test.rank, test.method, test.reason)),
            );
        }
        let (findings, skipped) = (report.findings.len(), report.skipped.len());
        lines.push(format!(
            "{findings} finding(s), {skipped} skip(s): {}",
            shown(&module.output_dir.join(super::PAGE))
        ));
    }

    lines.extend(super::gain::held_back(all()));

    let apply = match request.front_end {
        FrontEnd::Maven => "mvn dev.proze:proze-maven-plugin:apply",
        FrontEnd::Gradle => "gradle prozeApply",
        FrontEnd::Command => "proze apply",
    };
    let check = request.build_tool.as_ref().map(|_| format!(" {}", request.front_end.spell("check", "true")));
    let apply = apply.to_owned() + &check.unwrap_or_default();
    let catching =
        all().flat_map(|it| &it.ready).flat_map(|it| &it.tests).filter(|it| !it.catches.is_empty()).count();
    lines.push(match ready {
        0 if is_of_change && all().all(|it| it.mutants.is_some_and(|it| it.survived == 0)) => {
            "No test to add for this change".to_owned()
        }
        0 if all().all(|it| it.mutants.is_some_and(|it| it.survived == it.trivial)) => {
            "No test to add".to_owned()
        }
        0 => {
            "No ready tests. The report gives the reasons; rows captured in production give proze more to try"
                .to_owned()
        }
        _ if ready <= FIRST_HELPING.max(catching) => {
            format!("Next: read them, then copy them into your tests with: {apply}")
        }
        _ => format!(
            "Next: copy the best into your tests with: {apply} {}",
            request.front_end.spell("top", &FIRST_HELPING.max(catching).to_string())
        ),
    });
    lines
}

pub fn dependency_advice(report: &Report) -> Option<String> {
    let dependency = report.missing_dependency.as_ref()?;
    Some(format!("The ready tests need a test dependency that {} lacks. Add {dependency}", report.module))
}

/// Most skips are routine and stand only in the report. A broken source or test is worth a line.
pub fn warnings(skipped: &[Skip]) -> Vec<String> {
    const MOST_LINES: usize = 10;
    let mut by_reason: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for skip in skipped.iter().filter(|skip| skip.reason.is_broken_input()) {
        by_reason.entry(skip.reason.to_string()).or_default().insert(&skip.what);
    }
    let line = |(reason, what): (String, BTreeSet<&str>)| {
        let others = if what.len() > 1 { format!(" and {} more", what.len() - 1) } else { String::new() };
        format!("Skipped {}{others}: {reason}", what.first().unwrap_or(&""))
    };
    by_reason.into_iter().take(MOST_LINES).map(line).collect()
}
