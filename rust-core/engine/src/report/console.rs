//! What a run says on the console of its results.

use super::json::{ListedMutant, ReadyTest, Report};
use super::listing::verdict_counts;
use crate::model::reason::Skip;
use crate::model::request::{FrontEnd, Module, Request};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const BEST_SHOWN: usize = 3;
/// About what one pull request can hold.
const FIRST_HELPING: usize = 20;

pub fn summary(request: &Request, reports: &[(&Module, Report)]) -> Vec<String> {
    let all = Vec::from_iter(reports.iter().map(|(_, report)| report));
    let is_of_change = all.iter().any(|report| report.since.is_some());
    let mut lines = Vec::new();
    if !is_of_change {
        lines.push(format!("{:<22}{:>8}{:>8}", "Verdict", "PUTs", "Linked"));
        lines.extend(
            verdict_counts(&all).map(|(name, [plain, linked])| format!("{name:<22}{plain:>8}{linked:>8}")),
        );
    }

    let shown = |path: &Path| path.strip_prefix(&request.root_dir).unwrap_or(path).display().to_string();
    let (mut ready, patch) = (0, request.output_dir.join(super::PATCH));
    lines.extend(super::gain::sentence(&all));
    lines.extend(super::gain::left_to_others(&all));
    lines.extend(super::budget::sentence(&all));
    for (module, report) in reports {
        let mut tests: Vec<_> = report.ready_tests().map(|(_, test)| test).collect();
        tests.sort_by_key(|test| test.rank);
        ready += tests.len();
        if !tests.is_empty() {
            let place = if patch.exists() { patch.clone() } else { module.output_dir.join(super::READY) };
            lines.push(format!("{} ready test(s) in {}", tests.len(), shown(&place)));
            let best = tests.iter().take(BEST_SHOWN);
            lines.extend(best.map(|test| format!("  {}. {}: {}", test.rank, test.method, test.reason)));
        }
        let (findings, skipped) = (report.findings.len(), report.skipped.len());
        let page = shown(&module.output_dir.join(super::PAGE));
        lines.push(format!("{findings} finding(s), {skipped} skip(s): {page}"));
    }

    lines.extend(super::gain::held_back(&all));

    let apply = match request.front_end {
        FrontEnd::Maven => "mvn dev.proze:proze-maven-plugin:apply",
        FrontEnd::Gradle => "gradle prozeApply",
        FrontEnd::Command => "proze apply",
    };
    let check = request.build_tool.as_ref().map(|_| format!(" {}", request.front_end.spell("check", "true")));
    let apply = apply.to_owned() + &check.unwrap_or_default();
    let catching = all.iter().flat_map(|it| it.ready_tests()).filter(|(_, test)| !test.catches.is_empty());
    let helping = FIRST_HELPING.max(catching.count());
    lines.push(match ready {
        0 if is_of_change && all.iter().all(|it| it.mutants.is_some_and(|it| it.survived == 0)) => {
            "No test to add for this change".to_owned()
        }
        0 if all.iter().all(|it| it.mutants.is_some_and(|it| it.survived == it.trivial)) => {
            "No test to add".to_owned()
        }
        0 if all.iter().any(|it| it.survivors.iter().any(|it| !it.trivial)) => {
            "No ready tests. The report has a hint for each fault that is left".to_owned()
        }
        0 => {
            "No ready tests. The report gives the reasons; rows captured in production give proze more to try"
                .to_owned()
        }
        _ if ready <= helping => {
            format!("Next: read them, then copy them into your tests with: {apply}")
        }
        _ => format!(
            "Next: copy the best into your tests with: {apply} {}",
            request.front_end.spell("top", &helping.to_string())
        ),
    });
    lines
}

/// One line for each fault that fails the gate.
pub fn missed_faults(reports: &[(&Module, Report)]) -> Vec<String> {
    let faults = reports.iter().flat_map(|(_, report)| report.faults()).filter(|(fault, _)| !fault.trivial);
    let line = |(fault, test): (&ListedMutant, Option<&ReadyTest>)| {
        let cure = test.map(|it| format!("The ready test {} catches it.", it.method)).or(fault.hint.clone());
        format!("Missed, in line {}: {} - {}", fault.line, fault.id, cure.unwrap_or_default())
    };
    faults.map(line).collect()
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
