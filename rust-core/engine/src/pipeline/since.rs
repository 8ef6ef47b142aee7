//! What the setting `since` leaves of a run.

use super::flow::Flow;
use super::proving::{IfProven, Proving};
use super::selected::Selected;
use crate::model::changes::Changes;
use crate::model::error::Result;
use crate::model::points::{Branches, Lines};
use crate::model::ready::Proposal;
use crate::model::suite::SuiteRun;
use crate::model::test::Test;
use crate::stages::plan::{Aim, tests_near};
use crate::store::git::GitDiff;
use std::collections::BTreeMap;

pub fn changes_in(Selected { module, code, .. }: &Selected, diff: &GitDiff) -> Result<Changes> {
    let mut files = BTreeMap::new();
    for root in &module.main_sources {
        files.extend(diff.below(root)?);
    }
    let classes = code.classes.of_module(module);
    Ok(Changes(
        classes
            .filter_map(|class| Some((class.binary_name(), files.get(&class.source_path())?.clone())))
            .collect(),
    ))
}

impl<'a> Flow<'a> {
    /// All of them, or under `since` those near the survivors. Where none are known, those near the changed lines.
    pub(super) fn tests_to_try(
        &self,
        suite: Option<&SuiteRun>,
        proving: &IfProven<Proving>,
    ) -> Vec<&'a Test> {
        let all = self.run.tests.iter().map(|(test, _)| *test);
        let Some(changes) = &self.run.changes else { return all.collect() };
        let Some(suite) = suite else { return Vec::new() };
        let aims: Vec<Aim> = match proving {
            Ok(proving) => (proving.survivors())
                .map(|(mutant, surrounding)| Aim {
                    class: &mutant.id.class,
                    lines: mutant.place.clone(),
                    surrounding,
                })
                .collect(),
            Err(_) => changed_code(changes, suite).collect(),
        };
        let covering = suite.covering.as_deref().unwrap_or_default();
        let near = tests_near(&aims, &self.run.selected.selection.tests, covering);
        let tests: Vec<&Test> = all.filter(|test| near.iter().any(|it| it.id == test.id)).collect();
        self.service.narrow(&tests);
        if !tests.is_empty() {
            // They start while the probes compile.
            self.service.warm_up();
        }
        self.say("Select", &format!("{} test(s) come near what the suite misses in the change", tests.len()));
        tests
    }

    /// A branch counts as gain only in a class that changed, and only where no fault is known to count.
    pub(super) fn confine_gain(&self, proposals: &mut [Proposal], suite: Option<&SuiteRun>, is_proven: bool) {
        let (Some(changes), Some(suite)) = (&self.run.changes, suite) else { return };
        let changed = changes.0.keys().filter(|_| !is_proven);
        let classes: Vec<&Lines> =
            changed.filter_map(|it| suite.entered.get(&it.replace('.', "/"))).collect();
        for branches in proposals.iter_mut().flat_map(|proposal| proposal.branches.values_mut()) {
            *branches =
                Branches::union_of(&Vec::from_iter(classes.iter().map(|it| branches.in_class_of(it))));
        }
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
