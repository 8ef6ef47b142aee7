//! The way from the review's choice to verified files.

use super::selected::Selected;
use super::services::Services;
use crate::model::candidate::TriedTest;
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::ready::{ReadyGroup, Verification};
use crate::model::reason::Refusal;
use crate::model::suite::SuiteRun;
use crate::stages::review::{Pool, Review};
use crate::stages::{emit, verify};
use itertools::Itertools;

/// Other tests step in for those that fail verification, or whose files do not make a catch. Those that
/// are `kept` have been through the review.
pub fn deliver<'t>(
    services: &Services,
    review: &Review<'t>,
    pool: &mut Pool<'t>,
    mut kept: Vec<TestCase<'t>>,
    suite: Option<&SuiteRun>,
    tried: &[TriedTest],
) -> Result<Verification<'t>> {
    let (code, place, leftovers) =
        (review.runner.code, review.settings.place, leftovers(services, suite, tried));
    let (mut verified, mut is_outdated) = (Verification::default(), !kept.is_empty());
    loop {
        if review.complete(&mut kept, pool)? {
            verified.skipped.extend(emit::sift(&mut kept, place, review.suite, code));
        } else if !is_outdated {
            return Ok(verified);
        }
        services.run.jvms.release_workers();
        verified.passed.clear();
        emit_and_verify(services, emit::by_file(kept, place, code), suite, &leftovers, &mut verified)?;
        let disproved = verify::confirm(&mut verified.passed, code, &services.trials, &services.mutants)?;
        is_outdated = !disproved.is_empty() || !verified.displaced.is_empty();
        verified.disproved.extend(disproved);
        kept = verified.passed.iter().flat_map(|it| it.group.cases.clone()).collect();
        kept.append(&mut verified.displaced);
        let idle = kept.extract_if(.., |case| case.rows.is_empty());
        verified.skipped.extend(idle.map(|case| case.refused(Refusal::CatchesNothing)));
    }
}

/// Goes round until each file has passed or is given up.
pub fn emit_and_verify<'t>(
    services: &Services,
    mut pending: Vec<ReadyGroup<'t>>,
    suite: Option<&SuiteRun>,
    leftovers: &[String],
    verification: &mut Verification<'t>,
) -> Result<()> {
    let Selected { module, code, selection, .. } = services.run.selected;
    while !pending.is_empty() {
        let (classes, skipped) = emit::ready_classes(pending, selection, code);
        verification.skipped.extend(skipped);
        pending = verify::verify(classes, code, &services.trials, leftovers, verification)?;
        if pending.is_empty() {
            pending = verify::try_among_neighbours(verification, selection, suite, code, &services.trials)?;
        }
        let shares_jvm = pending.is_empty() && !module.test.fork_per_class;
        if let Some(measured) = services.measured_so_far(suite).filter(|_| shares_jvm) {
            pending = verify::try_among_sharers(verification, measured, code, &services.trials)?;
        }
    }
    verification.passed.sort_by(|a, b| a.file.path.cmp(&b.file.path));
    Ok(())
}

/// The files and folders that tests were seen to make.
pub fn leftovers(services: &Services, suite: Option<&SuiteRun>, tried: &[TriedTest]) -> Vec<String> {
    let of_suite = suite.iter().flat_map(|suite| &suite.leftovers);
    let of_tests =
        tried.iter().flat_map(|it| it.plan.candidates.first()).flat_map(|it| &it.baseline.effects.written);
    let paths = of_suite.chain(of_tests).map(|path| services.run.selected.module.base_dir.join(path));
    paths.map(|path| path.to_string_lossy().into_owned()).sorted().dedup().collect()
}
