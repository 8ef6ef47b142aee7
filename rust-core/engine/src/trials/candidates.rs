//! Runs the paper's variant of each of a test's candidates.

use super::model::{Candidate, Run};
use super::originals::Originals;
use super::session::{Group, Session};
use crate::error::Result;
use crate::plan::{PlannedRow, RowOrigin, RowPools};
use crate::select::{Form, Site, Test};
use crate::value::Row;
use crate::worker::{End, Outcome, TrialSetup, mark};
use std::sync::Arc;

/// A loop may pass thousands of originals; a ready test lists only a few.
const ORIGINALS_REPLAYED: usize = 5;
/// From this many assertions on, a test is first run whole on a few rows, to see which assertions they reach.
const MANY_ASSERTIONS: usize = 24;
const SCREENING_ROWS: usize = 8;

/// Gives nothing for a site with no row beyond its originals.
pub fn plan<'a>(
    site: &'a Site,
    originals: &Originals,
    pools: &RowPools,
    budget: usize,
) -> Option<Candidate<'a>> {
    let replayed = originals.rows.iter().filter(|_| originals.repeat).take(ORIGINALS_REPLAYED);
    let mut rows: Vec<_> = replayed
        .map(|row| Arc::new(PlannedRow { row: row.clone(), origin: RowOrigin::Original, place: None }))
        .collect();
    let (others, untried) = pools.beside(
        &site.target,
        &originals.rows,
        budget.saturating_sub(originals.count.min(ORIGINALS_REPLAYED)).max(1),
    );
    (!others.is_empty()).then(|| {
        rows.extend(others);
        Candidate {
            site,
            originals: originals.count,
            original_rows: originals.rows.clone(),
            rows,
            untried,
            runs: Vec::new(),
        }
    })
}

pub fn setup(site: &Site, links: &[(usize, usize)], left_out: Vec<usize>) -> Arc<TrialSetup> {
    Arc::new(TrialSetup {
        columns: site.columns(),
        bindings: [&site.bindings, links].concat(),
        left_out,
        explain: false,
    })
}

pub fn all_rows<'c>(candidate: &'c Candidate) -> Vec<&'c Row> {
    candidate.rows.iter().map(|planned| &planned.row).collect()
}

pub fn run_plain(
    test: &Test,
    candidates: &mut [Candidate],
    session: &mut Session,
    keep_all: bool,
) -> Result<()> {
    let original = session.record.baseline.outcome.clone();
    let screens = !keep_all && test.assertions.len() >= MANY_ASSERTIONS;
    let left_out = if screens {
        unreached(test, candidates, &original, session)?
    } else {
        vec![Vec::new(); candidates.len()]
    };
    let setups: Vec<_> = candidates
        .iter()
        .zip(left_out)
        .map(|(candidate, left_out)| setup(candidate.site, &[], left_out))
        .collect();
    let groups: Vec<Group> = setups
        .iter()
        .zip(&*candidates)
        .map(|(setup, candidate)| (setup.clone(), all_rows(candidate)))
        .collect();
    let results = session.run(&groups)?;
    for ((candidate, setup), outcomes) in candidates.iter_mut().zip(setups).zip(results) {
        let gives_put = |assertion: &usize| {
            original.mark(*assertion) != mark::NOT_REACHED && setup.left_out.binary_search(assertion).is_err()
        };
        candidate.runs.push(Run {
            assertions: (0..test.assertions.len()).filter(gives_put).collect(),
            setup,
            links: Vec::new(),
            outcomes,
        });
    }
    Ok(())
}

/// For each candidate, the assertions that no row changes and that the test can do without.
fn unreached(
    test: &Test,
    candidates: &[Candidate],
    original: &Outcome,
    session: &mut Session,
) -> Result<Vec<Vec<usize>>> {
    fn sample<'c>(candidate: &'c Candidate) -> Vec<&'c Row> {
        all_rows(candidate).into_iter().take(SCREENING_ROWS).collect()
    }
    let whole = session.run(
        &candidates
            .iter()
            .map(|candidate| (setup(candidate.site, &[], Vec::new()), sample(candidate)))
            .collect::<Vec<_>>(),
    )?;
    let guess = |(candidate, outcomes): (&Candidate, &Vec<Arc<Outcome>>)| -> Vec<usize> {
        // A row that throws early shows nothing of the assertions after it.
        let telling: Vec<_> = outcomes
            .iter()
            .zip(&candidate.rows)
            .filter(|(outcome, row)| outcome.end == End::Normal && row.origin != RowOrigin::Original)
            .collect();
        let first_call = test.at(candidate.site.calls[0]).start();
        let is_unreached = |&assertion: &usize| {
            let about = &test.assertions[assertion];
            let holds_site = candidate.site.calls.iter().any(|call| test.assertion_holds(assertion, *call));
            let is_shown = !telling.is_empty() || test.span_of(assertion).end <= first_call;
            about.form == Form::Free
                && !about.may_drive_loop
                && !holds_site
                && is_shown
                && original.passes(assertion)
                && telling.iter().all(|(outcome, _)| outcome.mark(assertion) == mark::SAME)
        };
        (0..test.assertions.len()).filter(is_unreached).collect()
    };
    let guesses: Vec<Vec<usize>> = candidates.iter().zip(&whole).map(guess).collect();

    // What is left must do what it did in the whole test, on the original too.
    let unchanged = Row::new();
    let check = |(candidate, left_out): (&Candidate, &Vec<usize>)| {
        (
            setup(candidate.site, &[], left_out.clone()),
            Arc::new(TrialSetup { left_out: left_out.clone(), ..TrialSetup::default() }),
        )
    };
    let setups: Vec<_> = candidates.iter().zip(&guesses).map(check).collect();
    let groups: Vec<Group> = setups
        .into_iter()
        .zip(candidates)
        .flat_map(|((rows, canary), candidate)| [(rows, sample(candidate)), (canary, vec![&unchanged])])
        .collect();
    let cut = session.run(&groups)?;
    type Outcomes = Vec<Arc<Outcome>>;
    let confirm = |((left_out, whole), cut): ((Vec<usize>, &Outcomes), &[Outcomes])| {
        let kept: Vec<usize> = (0..test.assertions.len())
            .filter(|assertion| left_out.binary_search(assertion).is_err())
            .collect();
        let agree = |a: &Outcome, b: &Outcome| {
            kept.iter().all(|&assertion| a.passes(assertion) == b.passes(assertion))
        };
        if agree(original, &cut[1][0]) && whole.iter().zip(&cut[0]).all(|(a, b)| agree(a, b)) {
            left_out
        } else {
            Vec::new()
        }
    };
    Ok(guesses.into_iter().zip(&whole).zip(cut.chunks(2)).map(confirm).collect())
}
