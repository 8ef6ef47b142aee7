//! Finds a module's survivors.

use super::selected::Selected;
use super::services::Services;
use crate::jvm::SuitePlan;
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::key::key_of;
use crate::model::mutant::{Mutation, Survivor};
use crate::model::points::Lines;
use crate::model::reason::Reason;
use crate::model::suite::SuiteRun;
use crate::stages::mutate::{Covering, Fates, MutantScope, UnrunTests};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

/// A value, or why no survivor is known. No reason means that none was asked for.
pub type IfProven<T> = std::result::Result<T, Option<Reason>>;

/// Without new calls, it judges only the classes that the selected tests run, which every shard knows alike.
/// Under `since` it judges all, in each shard, since they decide which tests are tried.
pub fn find_survivors(services: &Services, suite: Option<&SuiteRun>) -> Result<IfProven<Fates>> {
    let (context, run) = (services.context, services.run);
    let is_early = context.settings.plan_only && run.changes.is_none();
    if !context.settings.prove || is_early || run.selected.idle.is_some() {
        return Ok(Err(None));
    }
    let mutants = match services.mutants.mutants()? {
        Ok(mutants) => mutants,
        Err(reason) => return Ok(Err(Some(reason.clone()))),
    };
    let scope = MutantScope::new(&run.selected.code, context.settings, &run.selected.module.pit);
    let mut fates = Fates::new(mutants, &context.given_fates, run.changes.as_ref(), &scope)?;
    if fates.is_settled() {
        return Ok(Ok(fates));
    }
    services.say("Mutate", "finding the faults that the suite misses");
    let suite = measured(services, suite)?;
    let selected: HashSet<&TestId> = run.selected.selection.tests.iter().map(|test| &test.id).collect();
    let varied =
        suite.covering.iter().flatten().filter(|it| selected.contains(&TestId::new(&it.class, &it.method)));
    let reached = Lines::union_of(varied.map(|test| &test.reach.lines));
    let reached = Some(&reached).filter(|_| run.changes.is_none() && !context.settings.makes_calls());
    let shard = context.shard().filter(|_| run.changes.is_none());
    fates.judge(reached, &covering(services, suite), shard, &services.mutants)?;
    let (run, cached) = services.mutants.counts();
    services.say("Mutate", &format!("{run} mutants run, {cached} from the cache"));
    Ok(Ok(fates))
}

/// Adds the classes that only further rows reach.
pub fn conclude(
    services: &Services,
    fates: IfProven<Fates>,
    suite: Option<&SuiteRun>,
    cases: &[TestCase],
) -> Result<IfProven<Mutation>> {
    let Selected { module, code, selection, .. } = services.run.selected;
    let mut fates = match fates {
        Ok(fates) => fates,
        Err(reason) => return Ok(Err(reason)),
    };
    if !fates.is_settled() && services.context.shard().is_none() {
        let reached = Lines::union_of(&Vec::from_iter(cases.iter().map(TestCase::lines)));
        fates.judge(
            Some(&reached),
            &covering(services, measured(services, suite)?),
            None,
            &services.mutants,
        )?;
    }
    let is_foreign = |file: &&PathBuf| !module.test_sources.iter().any(|it| file.starts_with(it));
    let sources = Vec::from_iter(services.context.unrun_sources.iter().filter(is_foreign).cloned());
    let unrun = (services.measured_so_far(suite))
        .map(|suite| UnrunTests::of(selection, suite, &sources, &code.classes))
        .unwrap_or_default();
    let mutation = fates.into_mutation(code, &unrun, &services.context.settings.ignored);
    services.mutants.expect_survivors(&mutation.survivors);
    Ok(Ok(mutation))
}

/// For each test, the lines of the survivors behind state in the classes that it runs.
pub fn hidden_lines(
    services: &Services,
    suite: Option<&SuiteRun>,
    survivors: &[Survivor],
) -> HashMap<TestId, Lines> {
    let hidden = Lines::union_of(survivors.iter().filter(|it| it.is_behind_state).map(|it| &it.mutant.place));
    let tests = services.measured_so_far(suite).into_iter().flat_map(|suite| suite.covering.iter().flatten());
    let near = tests.filter(|test| test.reach.lines.shares_class_with(&hidden));
    near.map(|test| (TestId::new(&test.class, &test.method), hidden.in_classes_of(&test.reach.lines)))
        .collect()
}

/// `suite` must have been measured.
pub fn covering<'s>(services: &'s Services, suite: &'s SuiteRun) -> Covering<'s> {
    let Services { run, context, .. } = services;
    Covering::new(suite, &run.selected.code.classes, &run.test_keys, context.settings.work)
}

/// The capture's run, or a new one where that has measured nothing.
pub fn measured<'s>(services: &'s Services, suite: Option<&'s SuiteRun>) -> Result<&'s SuiteRun> {
    if let Some(known) = services.measured_so_far(suite) {
        return Ok(known);
    }
    let (selection, cache) = (&services.run.selected.selection, &services.context.cache);
    let key = key_of(&("covering", services.run.keys.build, &selection.suite, &selection.excluded));
    let part = match cache.get(key) {
        Some(known) => known,
        None => {
            services.say("Mutate", "running the suite once, to learn which tests reach which lines");
            let (classes, excluded) = (&selection.suite[..], &selection.excluded[..]);
            let plan = SuitePlan { classes, excluded, coverage: true, ..SuitePlan::default() };
            let part = services.run.jvms.jvm.run_suite(plan)?;
            cache.put(key, &part).map(|()| part)?
        }
    };
    Ok(services.measured.get_or_init(|| SuiteRun::of(part, true)))
}
