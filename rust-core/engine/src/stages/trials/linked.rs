//! Finds out which links are real: those that make an assertion hold on rows that it rejected.

use crate::java::code::TestCode;
use crate::jvm::service::TestTrials;
use crate::model::candidate::{TriedCandidate, Variant};
use crate::model::error::Result;
use crate::model::ids::{AssertionId, RowId, SlotId};
use crate::model::outcome::{End, Outcome};
use crate::model::test::Binding;
use crate::model::trial::TrialSetup;
use itertools::Itertools;
use std::cmp::Reverse;
use std::sync::Arc;

/// Up to this many links, every subset is a variant.
const FEW_LINKS: usize = 2;
const SCREENING_ROWS: usize = 12;
const MOST_VARIANTS_RUN: usize = 2;

/// A choice of links, to be tried on rows that failed without them.
struct Prospect {
    links: Vec<Binding>,
    setup: Arc<TrialSetup>,
    rows: Vec<RowId>,
}

pub fn run<'a>(
    test: TestCode,
    plain: Vec<Variant<'a>>,
    trials: &mut TestTrials,
) -> Result<Vec<TriedCandidate<'a>>> {
    let prospects: Vec<Vec<Prospect>> = plain.iter().map(|plain| prospects(test, plain)).collect();
    let groups = plain.iter().zip(&prospects).flat_map(|(plain, prospects)| {
        prospects.iter().map(|it| plain.candidate.trials(it.setup.clone(), it.rows.iter().copied()))
    });
    let mut screened = trials.run(&groups.collect::<Vec<_>>())?.into_iter();
    let mut tried: Vec<TriedCandidate> = (plain.into_iter().zip(prospects))
        .map(|(plain, prospects)| {
            let screened: Vec<_> = prospects.into_iter().zip(&mut screened).collect();
            TriedCandidate { linked: winners(&plain, &screened), plain }
        })
        .collect();

    let groups = (tried.iter().flat_map(|tried| &tried.linked))
        .map(|it| it.candidate.trials(it.setup.clone(), it.candidate.rows.keys()));
    let results = trials.run(&groups.collect::<Vec<_>>())?;
    for (variant, outcomes) in tried.iter_mut().flat_map(|tried| &mut tried.linked).zip(results) {
        variant.outcomes = outcomes.into();
    }
    Ok(tried)
}

fn prospects(test: TestCode, plain: &Variant) -> Vec<Prospect> {
    let rows = failing_rows(plain);
    let prospect = |links: Vec<Binding>| Prospect {
        setup: plain.candidate.setup(&links, plain.setup.left_out.clone()),
        links,
        rows: rows.clone(),
    };
    let choices = if rows.is_empty() { Vec::new() } else { choices_of_links(test, plain) };
    choices.into_iter().map(prospect).collect()
}

/// Each assertion goes to the prospect that mends most of its rows, and of equals to the earlier.
/// The variants have no outcomes yet.
fn winners<'a>(plain: &Variant<'a>, screened: &[(Prospect, Vec<Arc<Outcome>>)]) -> Vec<Variant<'a>> {
    let mut won: Vec<Vec<AssertionId>> = vec![Vec::new(); screened.len()];
    for &assertion in &plain.assertions {
        let mended = screened.iter().map(|(prospect, outcomes)| {
            let is_mended = |(row, now): &(&RowId, &Arc<Outcome>)| {
                now.passes(assertion) && !plain.outcomes[**row].passes(assertion)
            };
            prospect.rows.iter().zip(outcomes).filter(is_mended).count()
        });
        if let Some((1.., Reverse(best))) = mended.zip((0..).map(Reverse)).max() {
            won[best].push(assertion);
        }
    }
    let winners = screened.iter().zip(won).filter(|(_, assertions)| !assertions.is_empty());
    (winners.zip(1..=MOST_VARIANTS_RUN))
        .map(|(((prospect, _), assertions), id)| Variant {
            id: id.into(),
            candidate: plain.candidate.clone(),
            setup: prospect.setup.clone(),
            links: prospect.links.clone(),
            assertions,
            outcomes: Default::default(),
        })
        .collect()
}

/// Mostly rows that got to the end of the test, since a row that throws elsewhere is seldom mended.
fn failing_rows(plain: &Variant) -> Vec<RowId> {
    let fails = |row: &RowId| {
        let outcome = &plain.outcomes[*row];
        outcome.ran_its_course() && plain.assertions.iter().any(|assertion| !outcome.passes(*assertion))
    };
    let (ended, threw): (Vec<RowId>, Vec<RowId>) =
        plain.outcomes.keys().filter(fails).partition(|row| plain.outcomes[*row].end == End::Normal);
    let ended = ended.into_iter().take(SCREENING_ROWS - threw.len().min(SCREENING_ROWS / 3));
    ended.chain(threw).take(SCREENING_ROWS).collect()
}

/// The likeliest first. An argument that no assertion names often appears again by chance, above all a number or a flag.
fn choices_of_links(test: TestCode, plain: &Variant) -> Vec<Vec<Binding>> {
    let site = plain.candidate.site;
    let holder = |slot: SlotId| test.assertions.keys().rfind(|it| test.assertion_holds(*it, test.slot(slot)));
    let runs = |link: &Binding| holder(link.slot).is_none_or(|assertion| !plain.setup.leaves_out(assertion));
    let all: Vec<Binding> = plain.candidate.originals.links.iter().copied().filter(runs).collect();
    let only =
        |wanted: &dyn Fn(&Binding) -> bool| -> Vec<Binding> { all.iter().copied().filter(wanted).collect() };
    let is_text = |link: &Binding| site.target.parameters[link.column].kind.is_rich();
    let first_call = test.at(site.calls[0]).statement().map_or(0, |statement| statement.start());
    let asserted = only(&|link| holder(link.slot).is_some());
    let mut choices = vec![
        only(&|link| asserted.iter().any(|other| other.column == link.column)),
        only(&is_text),
        all.clone(),
        only(&|link| test.slot(link.slot).start() >= first_call),
        asserted.clone(),
        only(&|link| asserted.contains(link) && is_text(link)),
    ];
    if all.len() <= FEW_LINKS {
        choices.extend(all.iter().map(|link| vec![*link]));
    }
    choices.into_iter().filter(|choice| !choice.is_empty()).unique().collect()
}
