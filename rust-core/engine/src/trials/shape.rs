//! Finds the steps that a ready test can do without, by running it without them.

use super::candidates::setup;
use super::model::Candidate;
use super::session::{Group, Session};
use crate::classify::Property;
use crate::error::Result;
use crate::select::{Form, Test};
use crate::syntax::Node;
use crate::worker::{End, mark};
use std::collections::HashSet;

const PASSING_WITNESSES: usize = 4;
const REJECTED_WITNESSES: usize = 2;
/// With more steps in doubt than this, they are not tried one by one.
const MOST_STEPS_TRIED_ALONE: usize = 60;

/// Fills in each property's `left_out`.
pub fn shape(
    test: &Test,
    candidates: &[Candidate],
    properties: &mut [Property],
    session: &mut Session,
) -> Result<()> {
    let steps: Vec<Steps> = properties
        .iter()
        .map(|property| Steps::of(test, &candidates[property.candidate], property))
        .collect();
    let mut agree = |tries: Vec<(usize, Vec<usize>)>,
                     properties: &[Property]|
     -> Result<Vec<(usize, Vec<usize>, bool)>> {
        let witnesses: Vec<Vec<usize>> = tries
            .iter()
            .map(|(position, _)| {
                witnesses(&candidates[properties[*position].candidate], &properties[*position])
            })
            .collect();
        let group = |((position, optional), rows): (&(usize, Vec<usize>), &Vec<usize>)| -> Group {
            let (property, candidate) =
                (&properties[*position], &candidates[properties[*position].candidate]);
            let left_out = steps[*position].with(optional);
            (
                setup(candidate.site, &candidate.runs[property.run].links, left_out),
                rows.iter().map(|row| &candidate.rows[*row].row).collect(),
            )
        };
        let results = session.run(&tries.iter().zip(&witnesses).map(group).collect::<Vec<_>>())?;
        let judged =
            tries.into_iter().zip(witnesses).zip(results).map(|(((position, optional), rows), outcomes)| {
                let property = &properties[position];
                let before = &candidates[property.candidate].runs[property.run].outcomes;
                let same = rows.iter().zip(outcomes).all(|(row, now)| {
                    let then = &before[*row];
                    (then.end != End::Normal || now.end == End::Normal)
                        && property
                            .assertions
                            .iter()
                            .all(|assertion| then.mark(*assertion) == now.mark(*assertion))
                });
                (position, optional, same)
            });
        Ok(judged.collect())
    };

    let mut dropped: Vec<Option<Vec<usize>>> =
        steps.iter().map(|steps| steps.optional.is_empty().then(Vec::new)).collect();
    let undecided = |dropped: &[Option<Vec<usize>>]| -> Vec<usize> {
        (0..dropped.len()).filter(|position| dropped[*position].is_none()).collect()
    };
    let all_at_once = undecided(&dropped)
        .into_iter()
        .map(|position| (position, steps[position].optional.clone()))
        .collect();
    for (position, optional, same) in agree(all_at_once, properties)? {
        dropped[position] = same.then_some(optional);
    }

    let is_small = |position: &usize| steps[*position].optional.len() <= MOST_STEPS_TRIED_ALONE;
    let alone = undecided(&dropped)
        .into_iter()
        .filter(is_small)
        .flat_map(|position| steps[position].optional.iter().map(move |step| (position, vec![*step])))
        .collect();
    let mut harmless: Vec<Vec<usize>> = (0..steps.len())
        .map(|position| if is_small(&position) { Vec::new() } else { steps[position].optional.clone() })
        .collect();
    for (position, step, same) in agree(alone, properties)? {
        harmless[position].extend(step.into_iter().filter(|_| same));
    }
    for only_assertions in [false, true] {
        let wanted = |position: usize| {
            harmless[position]
                .iter()
                .copied()
                .filter(|step| !only_assertions || *step < test.assertions.len())
                .collect()
        };
        for (position, optional, same) in agree(
            undecided(&dropped).into_iter().map(|position| (position, wanted(position))).collect(),
            properties,
        )? {
            dropped[position] = same.then_some(optional);
        }
    }
    for ((property, steps), dropped) in properties.iter_mut().zip(&steps).zip(dropped) {
        property.left_out = steps.with(&dropped.unwrap_or_default());
    }
    Ok(())
}

struct Steps {
    /// Those that the trials already ran without, and those after the property's last assertion.
    needless: Vec<usize>,
    /// The other assertions, and the statements that lead up to them.
    optional: Vec<usize>,
}

impl Steps {
    fn of(test: &Test, candidate: &Candidate, property: &Property) -> Steps {
        let already = &candidate.runs[property.run].setup.left_out;
        let end = property.end_in(test);
        let encloses_own = |other: usize| {
            property.assertions.iter().any(|own| test.assertion_holds(other, test.assertions[*own].nodes[0]))
        };
        let others = (0..test.assertions.len()).filter(|&other| {
            test.assertions[other].form == Form::Free
                && !test.assertions[other].may_drive_loop
                && !encloses_own(other)
        });
        let (needless, mut optional): (Vec<usize>, Vec<usize>) = others
            .partition(|other| already.binary_search(other).is_ok() || test.span_of(*other).start >= end);

        let bindings = &candidate.runs[property.run].setup.bindings;
        let uses: Vec<Node> = bindings.iter().map(|(slot, _)| test.at(test.slots[*slot].node)).collect();
        let first_use = uses.iter().map(|node| node.start()).min().unwrap_or(0);
        let earlier = (0..test.assertions.len())
            .filter(|other| test.assertions[*other].form != Form::Expectation)
            .map(|other| test.span_of(other).end);
        let prelude = earlier.filter(|end| *end <= first_use).max().unwrap_or(0);
        let checked_by = |are_own: bool| -> HashSet<&str> {
            (test.assertions.iter().enumerate())
                .filter(|(assertion, _)| property.assertions.contains(assertion) == are_own)
                .flat_map(|(_, assertion)| values_in(test.at(assertion.nodes[0])))
                .collect()
        };
        let (own, foreign) = (checked_by(true), checked_by(false));
        // A statement that merely can go may be the point of the test, as a `reset()` that must change nothing is.
        let serves_another = |statement: Node| {
            !uses.iter().any(|found| statement.holds(*found))
                && values_in(statement).any(|value| foreign.contains(value))
                && !values_in(statement).any(|value| own.contains(value))
        };
        let leading = (test.statements.iter().map(|statement| test.at(*statement)).enumerate())
            .filter(|(_, statement)| statement.end() <= prelude || serves_another(*statement));
        optional.extend(leading.map(|(offset, _)| test.assertions.len() + offset));
        Steps { needless, optional }
    }

    fn with(&self, optional: &[usize]) -> Vec<usize> {
        let mut steps = [&self.needless, optional].concat();
        steps.sort_unstable();
        steps
    }
}

/// The texts and variables that it passes to calls.
fn values_in(statement: Node<'_>) -> impl Iterator<Item = &str> {
    let is_value = |node: &Node| node.is("string_literal") || node.is_variable();
    statement.walk().filter(is_value).filter(|node| node.parent().is("argument_list")).map(Node::text)
}

/// Rows that show both sides of the property. A shorter test must still reject what the whole one did.
fn witnesses(candidate: &Candidate, property: &Property) -> Vec<usize> {
    let outcomes = &candidate.runs[property.run].outcomes;
    let is_rejected = |row: &usize| {
        matches!(outcomes[*row].end, End::Normal | End::Failed)
            && property.assertions.iter().any(|assertion| outcomes[*row].mark(*assertion) == mark::REJECTED)
    };
    property
        .rows
        .iter()
        .copied()
        .take(PASSING_WITNESSES)
        .chain((0..outcomes.len()).filter(is_rejected).take(REJECTED_WITNESSES))
        .collect()
}
