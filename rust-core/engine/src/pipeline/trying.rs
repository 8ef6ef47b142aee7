//! The paper's part: plans each test, tries it on its rows, and explains what failed.

use super::module_run::Context;
use super::services::Services;
use crate::model::candidate::{PlannedTest, Standing, TriedTest};
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::reason::Reason;
use crate::model::settings::{Keep, RowBudget};
use crate::model::suite::SuiteRun;
use crate::model::test::Test;
use crate::stages::plan::{self, Ration, RowPools};
use crate::stages::{classify, trials};

/// A test is planned and tried as soon as its baseline is known, while others still wait for theirs.
pub fn plan_and_try<'a>(
    services: &Services<'a>,
    tests: Vec<&'a Test>,
    suite: Option<&SuiteRun>,
    pools: &RowPools,
) -> Result<Vec<TriedTest<'a>>> {
    let (Context { settings, privacy, .. }, code) = (services.context, &services.run.selected.code);
    let ration = ration(services, &tests, suite, pools);
    let (mut passing, mut tried) = (Vec::new(), Vec::new());
    for test in tests {
        match suite.and_then(|suite| suite.objection(&test.id)) {
            Some(reason) => tried.push(TriedTest::skipped(test, Standing::NotPassing, reason)),
            None if ration.unafforded.contains(&test.id) => {
                tried.push(TriedTest::skipped(test, Standing::Unfit, Reason::OverBudget));
            }
            None => passing.push(test),
        }
    }
    let results = services.trials.each_test(passing, privacy, |test, trials| {
        let (baseline, originals) = (trials.baseline(), trials.originals());
        let mut plan = match plan::obstacle(baseline, suite.is_some_and(|suite| !suite.is_listing)) {
            Some((standing, reason)) => PlannedTest::skipped(test, standing, reason),
            None if settings.plan_only => PlannedTest::without_candidates(test, Standing::Unfit),
            None => plan::candidates(test, baseline, originals, pools, settings.rows, ration.work_of_a_site),
        };
        // The search may start from any test, so a shard plans those of the others too.
        plan.candidates.retain(|_| services.run.foreign.binary_search(&&test.id).is_err());
        trials::run(plan, code, settings.keep == Keep::All, trials)
    })?;
    for (test, result) in results {
        tried.push(result.unwrap_or_else(|reason| TriedTest::skipped(test, Standing::Unfit, reason)));
    }
    tried.sort_by_key(|tried| &tried.plan.test.id);
    Ok(tried)
}

/// Every shard shares out the budget among the same tests.
fn ration<'a>(
    services: &Services<'a>,
    tests: &[&'a Test],
    suite: Option<&SuiteRun>,
    pools: &RowPools,
) -> Ration<'a> {
    let (settings, all) = (services.context.settings, &services.run.selected.selection.tests);
    let sharing = if services.run.changes.is_some() { tests.to_vec() } else { Vec::from_iter(all) };
    let covering = suite.and_then(|suite| suite.covering.as_deref()).unwrap_or_default();
    let budget = if settings.rows == RowBudget::Auto { settings.work } else { u64::MAX };
    Ration::of(sharing.into_iter(), covering, |target| pools.captured_count(target), budget)
}

pub fn findings<'t>(services: &Services, tried: &'t [TriedTest]) -> Result<Vec<Cause<'t>>> {
    let code = &services.run.selected.code;
    let explained = trials::explain(classify::suspects(tried, code), &services.trials, &services.mutants)?;
    Ok(classify::causes(explained, code))
}
