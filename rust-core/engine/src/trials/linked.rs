//! Finds out which links are real: those that make an assertion hold on rows that it rejected.

use super::candidates::{all_rows, setup};
use super::model::{Candidate, Run};
use super::session::{Group, Session};
use crate::error::Result;
use crate::select::Test;
use crate::worker::{End, Outcome};
use std::collections::BTreeMap;
use std::sync::Arc;

type Links = Vec<(usize, usize)>;

/// Up to this many links, every subset is a variant.
const FEW_LINKS: usize = 2;
const SCREENING_ROWS: usize = 12;
const MOST_VARIANTS_RUN: usize = 2;

/// `links` holds each candidate's links that carry its arguments' values.
pub fn run_linked(
    test: &Test,
    candidates: &mut [Candidate],
    links: &[Links],
    session: &mut Session,
) -> Result<()> {
    let mut tries: Vec<(usize, Links, Vec<usize>)> = Vec::new();
    for (position, (candidate, links)) in candidates.iter().zip(links).enumerate() {
        let rows = failing_rows(&candidate.runs[0]);
        tries.extend(
            variants(test, candidate, links)
                .into_iter()
                .filter(|_| !rows.is_empty())
                .map(|variant| (position, variant, rows.clone())),
        );
    }
    let setup_of = |candidate: &Candidate, links: &Links| {
        setup(candidate.site, links, candidate.runs[0].setup.left_out.clone())
    };
    let groups: Vec<Group> = (tries.iter())
        .map(|(position, links, rows)| {
            (
                setup_of(&candidates[*position], links),
                rows.iter().map(|row| &candidates[*position].rows[*row].row).collect(),
            )
        })
        .collect();
    let screened = session.run(&groups)?;

    // For each assertion, the variant that mends most rows. Of equals the earlier wins.
    let mut best: BTreeMap<(usize, usize), (usize, usize)> = BTreeMap::new();
    for (number, ((position, _, rows), outcomes)) in tries.iter().zip(&screened).enumerate() {
        let plain = &candidates[*position].runs[0];
        for &assertion in &plain.assertions {
            let mended = rows
                .iter()
                .zip(outcomes)
                .filter(|(row, outcome)| {
                    outcome.passes(assertion) && !plain.outcomes[**row].passes(assertion)
                })
                .count();
            if mended > best.get(&(*position, assertion)).map_or(0, |(most, _)| *most) {
                best.insert((*position, assertion), (mended, number));
            }
        }
    }
    let mut winners: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for ((_, assertion), (_, number)) in best {
        winners.entry(number).or_default().push(assertion);
    }
    let mut taken = vec![0; candidates.len()];
    winners.retain(|number, _| {
        taken[tries[*number].0] += 1;
        taken[tries[*number].0] <= MOST_VARIANTS_RUN
    });

    let full: Vec<Group> = winners
        .keys()
        .map(|number| (groups[*number].0.clone(), all_rows(&candidates[tries[*number].0])))
        .collect();
    let setups: Vec<_> = full.iter().map(|(setup, _)| setup.clone()).collect();
    let results = session.run(&full)?;
    for (((number, assertions), setup), outcomes) in winners.into_iter().zip(setups).zip(results) {
        let (position, links, _) = &tries[number];
        candidates[*position].runs.push(Run { setup, links: links.clone(), assertions, outcomes });
    }
    Ok(())
}

/// Mostly rows that got to the end of the test, since a row that throws elsewhere is seldom mended.
fn failing_rows(plain: &Run) -> Vec<usize> {
    let fails = |outcome: &Arc<Outcome>| {
        matches!(outcome.end, End::Normal | End::Failed)
            && plain.assertions.iter().any(|assertion| !outcome.passes(*assertion))
    };
    let (ended, threw): (Vec<usize>, Vec<usize>) = (0..plain.outcomes.len())
        .filter(|row| fails(&plain.outcomes[*row]))
        .partition(|row| plain.outcomes[*row].end == End::Normal);
    let ended = ended.into_iter().take(SCREENING_ROWS - threw.len().min(SCREENING_ROWS / 3));
    ended.chain(threw).take(SCREENING_ROWS).collect()
}

/// The likeliest first. An argument that no assertion names often appears again by chance, above all a number or a flag.
fn variants(test: &Test, candidate: &Candidate, links: &Links) -> Vec<Links> {
    let left_out = &candidate.runs[0].setup.left_out;
    let holder = |slot: usize| {
        (0..test.assertions.len()).rfind(|assertion| test.assertion_holds(*assertion, test.slots[slot].node))
    };
    let all: Links = links
        .iter()
        .copied()
        .filter(|(slot, _)| holder(*slot).is_none_or(|assertion| left_out.binary_search(&assertion).is_err()))
        .collect();
    let only = |wanted: &dyn Fn(usize, usize) -> bool| -> Links {
        all.iter().copied().filter(|(slot, column)| wanted(*slot, *column)).collect()
    };
    let is_text = |column: usize| candidate.site.target.parameters[column].kind.is_text();
    let first_call = test.at(candidate.site.calls[0]).statement().map_or(0, |statement| statement.start());
    let asserted: Links = only(&|slot, _| holder(slot).is_some());
    let is_asserted = |column: usize| asserted.iter().any(|(_, linked)| *linked == column);
    let mut variants = vec![
        only(&|_, column| is_asserted(column)),
        only(&|_, column| is_text(column)),
        all.clone(),
        only(&|slot, _| test.at(test.slots[slot].node).start() >= first_call),
        asserted.clone(),
        only(&|slot, column| holder(slot).is_some() && is_text(column)),
    ];
    if all.len() <= FEW_LINKS {
        variants.extend(all.iter().map(|link| vec![*link]));
    }
    let mut distinct: Vec<Links> = Vec::new();
    for variant in variants {
        if !variant.is_empty() && !distinct.contains(&variant) {
            distinct.push(variant);
        }
    }
    distinct
}
