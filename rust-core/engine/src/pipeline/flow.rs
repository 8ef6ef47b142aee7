//! One module's way through the stages after its mutants, in their order.

use super::proving::IfProven;
use super::results::Results;
use super::selected::Selected;
use super::services::Services;
use super::{delivery, earlier, proposing, proving, since, trying};
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::rows::Union;
use crate::model::settings::Keep;
use crate::model::suite::SuiteRun;
use crate::report;
use crate::stages::hint::Hinter;
use crate::stages::mutate::Fates;
use crate::stages::plan::RowPools;
use crate::stages::review::{self, Review};
use crate::stages::{classify, emit};
use std::time::Instant;

/// `union` and `pools` hold the rows of every module.
pub fn after_mutants<'a>(
    services: &Services<'a>,
    suite: Option<&SuiteRun>,
    fates: IfProven<Fates>,
    union: &Union,
    pools: &RowPools,
) -> Result<Results<'a>> {
    let Services { context, run, trials, mutants, .. } = services;
    let (Selected { code, selection, .. }, settings) = (run.selected, context.settings);
    let (mut results, mut clock) = (Results::new(context, run), Instant::now());
    let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();

    services.choose_compiler(suite, fates.as_ref().map_or(0, |it| it.survivors().count()));
    let tried = trying::plan_and_try(services, since::tests_to_try(services, suite, &fates), suite, pools)?;
    let (causes, properties) = (trying::findings(services, &tried)?, classify::properties(&tried, code));
    results.add_trials(&tried, classify::puts(&tried), trials.counts(), suite, union)?;
    results.report.seconds.trials = lap();
    if settings.plan_only || run.selected.idle.is_some() {
        return Ok(results);
    }

    let mut runner = services.runner(fates.is_ok());
    let mut cases = proposing::of_properties(services, &properties, pools, fates.is_ok());
    review::measure(&runner, &mut cases, false)?;
    let mutation = proving::conclude(services, fates, suite, &cases)?;
    let survivors = mutation.as_ref().ok().map(|it| &it.survivors[..]);
    let all = survivors.unwrap_or_default();
    runner.hidden = proving::hidden_lines(services, suite, all);
    let mut earlier = earlier::recall(services, &runner, all)?;
    let open = Vec::from_iter(all.iter().filter(|it| !earlier.records.contains_key(it.id())));
    results.report.seconds.deliver = lap();
    let mut searched = proposing::search(services, &runner, &tried, &open, pools)?;
    results.report.seconds.search = lap();
    if !context.delivers() {
        return Ok(results);
    }

    services.say("Deliver", "choosing tests, and checking that each passes and can fail");
    review::measure(&runner, &mut searched.cases, false)?;
    cases.append(&mut searched.cases);
    since::confine_gain(services, &mut cases, suite, survivors.is_some());
    let suspect_rows = causes.iter().flat_map(|Cause { variant, rows, .. }| {
        rows.iter().map(|row| (&*variant.candidate.site.target.id, variant.candidate.row(*row)))
    });
    let branches = suite.and_then(|it| it.branches.as_ref()).filter(|_| settings.coverage);
    let review = Review {
        runner: &runner,
        settings,
        selection,
        survivors,
        suite: branches,
        suspect_rows: suspect_rows.collect(),
    };
    let broken = proposing::of_findings(services, &runner, &causes, &properties)?;
    let mut pool = review.weigh(cases, &open)?;
    let drafts = pool.drafts(&runner)?;
    let verified =
        delivery::deliver(services, &review, &mut pool, std::mem::take(&mut earlier.cases), suite, &tried)?;

    let delivered: Vec<&TestCase> = verified.passed.iter().flat_map(|it| &it.group.cases).collect();
    let without_property = classify::without_property(&tried, &properties);
    results.add_skips([pool.skips(&delivered), mutants.skipped_classes(), without_property].concat());
    results.add_ready(&verified, &review::ranks(&delivered, branches))?;
    results.report.held_back = review.held_back(&pool);
    let covering = services.measured_so_far(suite).and_then(|it| it.covering.as_deref());
    for (id, draft) in drafts.into_iter().filter(|(id, _)| !verified.disproved.contains(id)) {
        searched.records.entry(id).and_modify(|it| it.draft = Some(draft));
    }
    earlier.records.extend(searched.records);
    let hinter = Hinter { code, covering, targets: &selection.targets, union, records: &earlier.records };
    results.add_mutation(&mutation, &delivered, &hinter);
    earlier.remember(services, &delivered, all)?;
    let passing = Vec::from_iter(tried.iter().filter_map(|it| trials.unchanged(it.plan.test)));
    results.report.unrun_assertions = report::unrun_assertions(&passing, code);
    results.add_findings(&causes, &emit::reproducers(&causes, &broken, selection, code))?;
    if settings.keep == Keep::All {
        results.add_puts(emit::puts(&tried, selection, code))?;
    }
    results.report.seconds.deliver += lap();
    Ok(results)
}
