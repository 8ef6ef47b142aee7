//! Gives each proposer what it needs.

use super::services::Services;
use crate::model::candidate::TriedTest;
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::key::key_of;
use crate::model::mutant::Survivor;
use crate::model::ready::Property;
use crate::model::rows::RowOrigin;
use crate::model::settings::{Derive, Keep};
use crate::runs::CaseRunner;
use crate::stages::capture::key_of_build_captures;
use crate::stages::plan::RowPools;
use crate::stages::propose::{self, Search, Searched};
use crate::stages::{classify, review};
use rayon::prelude::*;

pub fn of_properties<'t>(
    services: &Services,
    properties: &[Property<'t>],
    pools: &RowPools,
    is_proven: bool,
) -> Vec<TestCase<'t>> {
    let (settings, trials) = (services.context.settings, &services.trials);
    let case = |property: &Property<'t>| {
        let candidate = &property.variant.candidate;
        // Derived rows try whether a property is true. The search makes its own for a catch.
        let may_state_property = !(is_proven && settings.keep == Keep::Best)
            || property.rows.iter().any(|row| candidate.origin(*row) == RowOrigin::Field);
        let most = if settings.derive == Derive::Auto && may_state_property {
            review::derived_rows_for(candidate.baseline.effort)
        } else {
            0
        };
        let derived = pools.derived(&candidate.site.target, &candidate.originals.rows, most);
        Some(propose::of_property(property, &trials.unchanged(candidate.test)?, &derived))
    };
    properties.par_iter().filter_map(case).collect()
}

/// For each cause, the property that it breaks, without the original's other assertions.
pub fn of_findings<'t>(
    services: &Services,
    runner: &CaseRunner,
    causes: &[Cause],
    properties: &[Property<'t>],
) -> Result<Vec<Option<TestCase<'t>>>> {
    let case = |cause: &Cause| {
        let property = classify::broken_by(cause, properties)?;
        let origin = services.trials.unchanged(property.variant.candidate.test)?;
        Some(propose::of_property(property, &origin, &[]))
    };
    let mut cases: Vec<_> = causes.iter().map(case).collect();
    review::without_other_assertions(runner, cases.iter_mut().flatten().collect())?;
    Ok(cases)
}

/// A shard searches the survivors that it has judged itself, and its share of those that every shard knows.
pub fn search<'t>(
    services: &Services<'t>,
    runner: &CaseRunner,
    tried: &[TriedTest<'t>],
    survivors: &[&'t Survivor],
    pools: &RowPools,
) -> Result<Searched<'t>> {
    let (context, run, settings) = (services.context, services.run, services.context.settings);
    let is_own = |survivor: &&Survivor| {
        let is_common = !survivor.is_reached
            || run.changes.is_some()
            || context.given_fates.fate_of(&survivor.mutant).is_some();
        context.shard().is_none_or(|shard| {
            !is_common || key_of(survivor.id()).short() as usize % shard.of + 1 == shard.number
        })
    };
    let wanted = survivors.iter().copied().filter(is_own);
    let wanted: Vec<&Survivor> =
        wanted.filter(|it| !(it.change.is_trivial && settings.keep == Keep::Best)).collect();
    if wanted.is_empty() {
        return Ok(Searched::default());
    }
    services.say("Search", &format!("looking for rows and checks that catch {} faults", wanted.len()));
    let origin = |tried: &TriedTest<'t>| {
        let origin = services.trials.unchanged(tried.plan.test)?;
        propose::may_start_from(&tried.plan, &origin, runner.code).then_some(origin)
    };
    let search = Search {
        runner,
        settings,
        captured: &|target, originals, most| pools.beside(target, originals, most).0,
        field_calls: &pools.field_calls,
        key: key_of(&(context.build, key_of_build_captures(run.selected.module))),
        budget: settings.search.div_ceil(context.shard().map_or(1, |it| it.of)),
    };
    let mut searched = search.run(&Vec::from_iter(tried.iter().filter_map(origin)), &wanted)?;
    if settings.makes_calls() {
        let is_target = |it: &&Survivor| {
            settings.targets.accepts(&it.id().class.replace('.', "/"), it.id().declared_method())
        };
        let wanted = Vec::from_iter(wanted.iter().copied().filter(is_target));
        searched.include(propose::new_calls(&search, &run.selected.selection, &wanted)?);
    }
    Ok(searched)
}
