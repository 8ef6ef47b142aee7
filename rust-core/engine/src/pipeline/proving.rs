//! Finds a module's survivors.

use super::selected::Selected;
use super::services::Services;
use crate::jvm::SuitePlan;
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::key::key_of;
use crate::model::mutant::{Mutant, Mutation, Survivor};
use crate::model::points::Lines;
use crate::model::reason::Reason;
use crate::model::suite::{CoveringTest, SuiteRun};
use crate::stages::mutate::{Covering, Fates};
use crate::store::cache::suite_class_keys;
use std::borrow::Cow;
use std::collections::HashSet;

/// A value, or why no survivor is known. No reason means that none was asked for.
pub type IfProven<T> = std::result::Result<T, Option<Reason>>;

/// The fates that are known so far, and the tests to find more with.
pub struct Proving<'a> {
    /// With those that do not count.
    mutants: &'a [Mutant],
    fates: Fates<'a>,
    tests: Cow<'a, [CoveringTest]>,
}

impl<'a> Proving<'a> {
    /// Each with the lines of its method that hold a mutant.
    pub fn survivors(&self) -> impl Iterator<Item = (&'a Mutant, Lines)> {
        let method = |it: &'a Mutant| (&it.id.class, &it.id.method, &it.id.descriptor);
        self.fates.survivors().map(move |survivor| {
            let siblings = self.mutants.iter().filter(|it| method(it) == method(survivor));
            (survivor, Lines::union_of(siblings.map(|it| &it.place)))
        })
    }
}

/// Judges the mutants of the classes that the selected tests run, which every shard knows alike.
/// Under `since` it judges all, in each shard, since they decide which tests are tried.
pub fn find_survivors<'s>(
    services: &'s Services,
    suite: Option<&'s SuiteRun>,
) -> Result<IfProven<Proving<'s>>> {
    if !services.context.settings.prove || services.run.selected.idle.is_some() {
        return Ok(Err(None));
    }
    let mutants = match services.mutants.mutants()? {
        Ok(mutants) => mutants,
        Err(reason) => return Ok(Err(Some(reason.clone()))),
    };
    let mut fates = Fates::new(mutants, &services.context.given_fates, services.run.changes.as_ref())?;
    if fates.is_settled() {
        return Ok(Ok(Proving { mutants, fates, tests: Cow::Borrowed(&[]) }));
    }
    services.say("Mutate", "finding the faults that the suite misses");
    let tests = match suite.and_then(|suite| suite.covering.as_deref()) {
        Some(known) => Cow::Borrowed(known),
        None => Cow::Owned(measure_suite(services)?),
    };
    let selected: HashSet<&TestId> =
        services.run.selected.selection.tests.iter().map(|test| &test.id).collect();
    let varied = tests.iter().filter(|test| selected.contains(&TestId::new(&test.class, &test.method)));
    let reached = Lines::union_of(varied.map(|test| &test.reach.lines));
    let judges_all = services.run.changes.is_some();
    let (reached, shard) = if judges_all { (None, None) } else { (Some(&reached), services.context.shard()) };
    let slow_work = services.context.settings.work;
    fates.judge(reached, &covering(services, &tests), shard, slow_work, &services.mutants)?;
    let (run, cached) = services.mutants.counts();
    services.say("Mutate", &format!("{run} mutants run, {cached} from the cache"));
    Ok(Ok(Proving { mutants, fates, tests }))
}

/// Adds the classes that only further rows reach.
pub fn conclude(
    services: &Services,
    proving: IfProven<Proving>,
    cases: &[TestCase],
) -> Result<IfProven<Mutation>> {
    let Proving { mut fates, tests, .. } = match proving {
        Ok(proving) => proving,
        Err(reason) => return Ok(Err(reason)),
    };
    if !fates.is_settled() && services.context.shard().is_none() {
        let of_each = Vec::from_iter(cases.iter().map(TestCase::lines));
        let (reached, slow_work) = (Lines::union_of(&of_each), services.context.settings.work);
        fates.judge(Some(&reached), &covering(services, &tests), None, slow_work, &services.mutants)?;
    }
    let mutation = fates.into_mutation(&services.run.selected.code);
    services.mutants.expect(&Vec::from_iter(mutation.survivors.iter().map(Survivor::id)));
    Ok(Ok(mutation))
}

fn covering<'s>(services: &Services, tests: &'s [CoveringTest]) -> Covering<'s> {
    let Selected { code, selection, .. } = services.run.selected;
    Covering::new(tests, suite_class_keys(selection, &code.classes))
}

/// Where the build ran the tests, nothing has measured them.
fn measure_suite(services: &Services) -> Result<Vec<CoveringTest>> {
    let (selection, key) = (&services.run.selected.selection, key_of(&("covering", services.run.keys.build)));
    if let Some(known) = services.context.cache.get(key) {
        return Ok(known);
    }
    services.say("Mutate", "running the suite once, to learn which tests reach which lines");
    let (classes, excluded) = (&selection.suite[..], &selection.excluded[..]);
    let plan = SuitePlan { classes, excluded, coverage: true, ..SuitePlan::default() };
    let covering = services.run.jvms.jvm.run_suite(plan)?.covering;
    services.context.cache.put(key, &covering).map(|()| covering)
}
