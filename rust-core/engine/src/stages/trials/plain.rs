//! Runs the paper's variant of each of a test's candidates.

use crate::java::code::TestCode;
use crate::jvm::service::TestTrials;
use crate::model::candidate::{Candidate, Variant};
use crate::model::error::Result;
use crate::model::ids::{AssertionId, Part, RowId};
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::rows::RowOrigin;
use crate::model::trial::{TrialGroup, TrialSetup};
use crate::model::value::Row;
use std::collections::BTreeSet;
use std::sync::Arc;

/// From this many assertions on, a test is first run whole on a few rows, to see which assertions they reach.
const MANY_ASSERTIONS: usize = 24;
const SCREENING_ROWS: usize = 8;

pub fn run<'a>(
    test: TestCode,
    candidates: &[Arc<Candidate<'a>>],
    keep_all: bool,
    trials: &mut TestTrials,
) -> Result<Vec<Variant<'a>>> {
    let whole: Vec<_> = candidates.iter().map(|it| it.setup(&[], BTreeSet::new())).collect();
    let screens = !keep_all && test.assertions.len() >= MANY_ASSERTIONS;
    let setups = if screens { without_unreached(test, candidates, whole, trials)? } else { whole };
    let groups = candidates.iter().zip(&setups).map(|(it, setup)| it.trials(setup.clone(), it.rows.keys()));
    let results = trials.run(&groups.collect::<Vec<_>>())?;
    let variants = candidates.iter().zip(setups).zip(results).map(|((candidate, setup), outcomes)| {
        let gives_put = |assertion: &AssertionId| {
            candidate.baseline.outcome.mark(*assertion) != Mark::NotReached && !setup.leaves_out(*assertion)
        };
        Variant {
            id: 0.into(),
            candidate: candidate.clone(),
            assertions: test.assertions.keys().filter(gives_put).collect(),
            setup,
            links: Vec::new(),
            outcomes: outcomes.into(),
        }
    });
    Ok(variants.collect())
}

fn screening_rows(candidate: &Candidate) -> impl Iterator<Item = RowId> {
    candidate.rows.keys().take(SCREENING_ROWS)
}

/// For each candidate, a setup without the assertions that no row changes and that the test can do without.
fn without_unreached(
    test: TestCode,
    candidates: &[Arc<Candidate>],
    whole: Vec<Arc<TrialSetup>>,
    trials: &mut TestTrials,
) -> Result<Vec<Arc<TrialSetup>>> {
    let groups =
        candidates.iter().zip(&whole).map(|(it, setup)| it.trials(setup.clone(), screening_rows(it)));
    let before = trials.run(&groups.collect::<Vec<_>>())?;
    let guesses: Vec<Arc<TrialSetup>> = (candidates.iter().zip(&before))
        .map(|(it, outcomes)| it.setup(&[], seem_unreached(test, it, outcomes)))
        .collect();

    // What is left must do what it did in the whole test, on the original too.
    let unchanged = Row::new();
    let groups = candidates.iter().zip(&guesses).flat_map(|(candidate, guess)| {
        let canary = Arc::new(TrialSetup { left_out: guess.left_out.clone(), ..TrialSetup::default() });
        [
            candidate.trials(guess.clone(), screening_rows(candidate)),
            TrialGroup { setup: canary, rows: vec![&unchanged] },
        ]
    });
    let after = trials.run(&groups.collect::<Vec<_>>())?;
    let confirmed = candidates.iter().zip(&before).zip(after.chunks(2)).zip(guesses.into_iter().zip(whole));
    let chosen = confirmed.map(|(((candidate, before), after), (guess, whole))| {
        let agree = |a: &Outcome, b: &Outcome| {
            let mut kept = test.assertions.keys().filter(|assertion| !guess.leaves_out(*assertion));
            kept.all(|assertion| a.passes(assertion) == b.passes(assertion))
        };
        let holds = agree(&candidate.baseline.outcome, &after[1][0])
            && before.iter().zip(&after[0]).all(|(a, b)| agree(a, b));
        if holds { guess } else { whole }
    });
    Ok(chosen.collect())
}

fn seem_unreached(test: TestCode, candidate: &Candidate, outcomes: &[Arc<Outcome>]) -> BTreeSet<Part> {
    // A row that throws early shows nothing of the assertions after it.
    let telling: Vec<_> = (outcomes.iter().zip(&candidate.rows))
        .filter(|(outcome, row)| outcome.end == End::Normal && row.origin != RowOrigin::Original)
        .collect();
    let calls = &candidate.site.calls;
    let is_unreached = |&assertion: &AssertionId| {
        let about = &test.assertions[assertion];
        let holds_site = calls.iter().any(|call| test.assertion_holds(assertion, test.at(*call)));
        let is_shown = !telling.is_empty() || about.span.end <= test.at(calls[0]).start();
        about.can_be_left_out()
            && !holds_site
            && is_shown
            && candidate.baseline.outcome.passes(assertion)
            && telling.iter().all(|(outcome, _)| outcome.mark(assertion) == Mark::Same)
    };
    test.assertions.keys().filter(is_unreached).map(Part::Assertion).collect()
}
