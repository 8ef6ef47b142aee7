//! What the setting `since` leaves of a run.

use super::proving::IfProven;
use super::selected::Selected;
use super::services::Services;
use crate::java::constants;
use crate::model::case::TestCase;
use crate::model::changes::Changes;
use crate::model::error::Result;
use crate::model::points::Lines;
use crate::model::suite::SuiteRun;
use crate::model::test::Test;
use crate::stages::mutate::Fates;
use crate::stages::plan::{Aim, tests_near};
use crate::store::git::GitDiff;
use std::collections::BTreeMap;

pub fn changes_in(Selected { module, code, .. }: &Selected, diff: &GitDiff) -> Result<Changes> {
    let mut files = BTreeMap::new();
    for root in module.sibling_sources.iter().chain(&module.main_sources) {
        files.extend(diff.below(root)?);
    }
    let classes = Vec::from_iter(code.classes.in_folders(module.tested_classes()));
    constants::add_uses(&mut files, &classes, &code.roots);
    let classes = classes.into_iter();
    let changed = classes.filter_map(|it| Some((it.binary_name(), files.get(&it.source_path())?.clone())));
    Ok(Changes(changed.collect()))
}

/// All of them, or under `since` those near the survivors. Where none are known, those near the changed lines.
pub fn tests_to_try<'a>(
    services: &Services<'a>,
    suite: Option<&SuiteRun>,
    fates: &IfProven<Fates>,
) -> Vec<&'a Test> {
    let all = services.run.tests.iter().map(|(test, _)| *test);
    let Some(changes) = &services.run.changes else { return all.collect() };
    let Some(suite) = suite else { return Vec::new() };
    let aims: Vec<Aim> = match fates {
        Ok(fates) => (fates.survivors())
            .map(|(mutant, surrounding)| Aim {
                class: &mutant.id.class,
                lines: mutant.place.clone(),
                surrounding: surrounding.clone(),
            })
            .collect(),
        Err(_) => changed_code(changes, suite).collect(),
    };
    let covering = suite.covering.as_deref().unwrap_or_default();
    let near = tests_near(&aims, &services.run.selected.selection.tests, covering);
    let tests: Vec<&Test> = all.filter(|test| near.iter().any(|it| it.id == test.id)).collect();
    services.trials.narrow(&tests);
    if !tests.is_empty() {
        // They start while the probes compile.
        services.trials.warm_up();
    }
    services.say("Select", &format!("{} test(s) come near what the suite misses in the change", tests.len()));
    tests
}

/// A branch counts as gain only in a class that changed, and only where no fault is known to count.
pub fn confine_gain(services: &Services, cases: &mut [TestCase], suite: Option<&SuiteRun>, is_proven: bool) {
    let (Some(changes), Some(suite)) = (&services.run.changes, suite) else { return };
    let changed = changes.0.keys().filter(|_| !is_proven);
    let classes = Lines::union_of(changed.filter_map(|it| suite.entered.get(&it.replace('.', "/"))));
    for branches in cases.iter_mut().flat_map(|case| &mut case.rows).map(|row| &mut row.covered.branches) {
        *branches = branches.in_classes_of(&classes);
    }
}

/// In the classes that the suite runs.
fn changed_code<'a>(changes: &'a Changes, suite: &'a SuiteRun) -> impl Iterator<Item = Aim<'a>> {
    changes.0.iter().filter_map(|(class, changed)| {
        let start = suite.entered.get(&class.replace('.', "/"))?;
        let lines: Vec<Lines> =
            changed.iter().cloned().flatten().map(|line| start.other_line(0, line)).collect();
        Some(Aim { class, lines: Lines::union_of(&lines), surrounding: Lines::default() })
    })
}
