//! Worth: which test cases are taken, and in what order of rank.

use super::limits::{DOUBT, LENGTH_OF_A_HEAD, LENGTH_OF_A_ROW, LONGEST_WITHOUT_CATCH, MOST_WITHOUT_CATCH};
use super::slice::Slice;
use super::{Gain, Pool, Review, rows, sift};
use crate::java::body::body_of;
use crate::java::code::Code;
use crate::java::placeholder::length_of;
use crate::java::syntax::{Node, Source};
use crate::model::callee::Callee;
use crate::model::case::{Answer, TestCase};
use crate::model::effort::Weight;
use crate::model::names::is_named_after;
use crate::model::points::Branches;
use crate::model::ready::Worth;
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::value::Value;
use crate::runs::{Oddness, WEAK, is_off_topic, oddness, weakness};
use itertools::Itertools;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// Takes from the pool those with a gain that `kept` lacks, and in the first round the properties that need none.
pub fn next<'a>(
    review: &Review,
    Pool { waiting, refused, rounds }: &mut Pool<'a>,
    kept: &[TestCase<'a>],
) -> Vec<TestCase<'a>> {
    let code = review.runner.code;
    let known: Vec<Gain> = kept.iter().map(|case| review.gain_of(case)).collect();
    // Its other variations would use up the rounds, and keep sound tests from their turn.
    let is_shaky =
        |(case, why): &&(TestCase, Refusal)| case.script().is_none() && *why == Refusal::PassesByChance;
    let shaky: HashSet<_> = refused.iter().filter(is_shaky).map(|(case, _)| &case.test().id).collect();
    let doubt =
        |case: &TestCase| if case.script().is_none() && shaky.contains(&case.test().id) { DOUBT } else { 1 };
    let offer = |case: &TestCase<'a>| {
        let mut gain = review.gain_of(case);
        known.iter().for_each(|known| gain.remove(known));
        let is_too_weak = review.keeps_best() && !gain.is_empty() && weakness(case, code) >= WEAK;
        if is_too_weak || gain.is_empty() || review.settings.ignored.has_property_of(case) {
            (Gain::default(), 1)
        } else {
            (gain, effort(case, code) * doubt(case))
        }
    };
    let mut chosen: BTreeMap<usize, Gain> =
        cover(waiting.par_iter().map(offer).collect()).into_iter().collect();
    if *rounds == 0 {
        let others = properties(review, waiting, &Vec::from_iter(chosen.keys().copied()), kept);
        chosen.extend(others.into_iter().map(|at| (at, Gain::default())));
    }
    let mut position = 0..;
    let mut taken: Vec<TestCase> =
        waiting.extract_if(.., |_| position.next().is_some_and(|at| chosen.contains_key(&at))).collect();
    // No row stays for a catch that another test makes.
    for (case, gain) in taken.iter_mut().zip(chosen.values()).filter(|(case, _)| review.is_for_catches(case))
    {
        case.rows.iter_mut().for_each(|row| gain.confine(row));
    }
    // Only now, so that no near copy takes its place.
    sift(&mut taken, refused, |case| {
        review.settings.ignored.has_property_of(case).then_some(Refusal::Ignored)
    });
    taken
}

impl Review<'_> {
    pub(super) fn gain_of<'a>(&self, case: &TestCase<'a>) -> Gain<'a> {
        let gain = Gain::of(case, self.suite);
        if self.keeps_best() && self.survivors.is_some() { gain.of_faults() } else { gain }
    }
}

/// Each offer is a gain and its effort. Gives the positions of some that have all the gain, each with its share.
fn cover(mut offers: Vec<(Gain, usize)>) -> Vec<(usize, Gain)> {
    let mut open: Vec<usize> = (0..offers.len()).filter(|at| !offers[*at].0.is_empty()).collect();
    let mut chosen = Vec::new();
    let value = |(gain, effort): &(Gain, usize)| gain.size().map(|count| (count << 40) / effort);
    while let Some(best) = open.iter().copied().min_by_key(|at| Reverse(value(&offers[*at]))) {
        let taken = std::mem::take(&mut offers[best].0);
        open.retain(|at| {
            offers[*at].0.remove(&taken);
            !offers[*at].0.is_empty()
        });
        chosen.push((best, taken));
    }
    chosen
}

/// Whether it only reads from a new object what any field starts as, or reads from constants. That shows once it is cut down.
pub fn checks_a_default(case: &TestCase, code: &Code) -> bool {
    let is_of_results = case.caught().iter().all(|it| it.id().mutator.contains("Return"));
    let is_default = is_of_results && case.rows.iter().flat_map(|row| &row.expected).all(Answer::is_default);
    if let Some(script) = case.script() {
        let only_reads =
            |it: &Arc<Callee>| it.is_constructor() || it.parameters.is_empty() && !it.gives.is_void();
        let is_of_constants =
            is_of_results && script.callees().all(|it| !it.is_constructor()) && case.inputs.is_empty();
        // Nothing went in, and a part of the result is null.
        let is_copied = is_of_results
            && case.inputs.is_empty()
            && case.first_check().view().is_some_and(|it| !it.path.is_empty())
            && case.rows[0].expected == [Answer::Value(Value::Null)];
        // Whatever the fault is, a getter of a new object has nothing to give.
        let is_unset = case.inputs.is_empty()
            && case.rows[0].expected == [Answer::Value(Value::Null)]
            && script.callees().all(only_reads);
        return is_copied || is_unset || (is_default || is_of_constants) && script.callees().all(only_reads);
    }
    let source = Source::parse(body_of(case, code).unwrap_or_default());
    let is_check = |call: &Node| {
        call.name().contains("assert") || call.field("object").is_some_and(|it| it.name().contains("assert"))
    };
    let mut calls = source.root().walk().filter(|it| it.is("method_invocation") && !is_check(it));
    is_default
        && !case.has_new_row()
        && calls.all(|call| {
            call.arguments().is_empty() && call.statement().and_then(Node::expression) != Some(call)
        })
}

/// What a test will ask of its reviewer, as far as that shows before it is cut down.
fn effort(case: &TestCase, code: &Code) -> usize {
    let (test, mut short) = (case.test(), case.clone());
    rows::keep_catching(&mut short, code);
    let of_row = |row| {
        let Oddness { is_long, noise, is_derived, length } = oddness(row, code);
        (LENGTH_OF_A_ROW + length) * (1 + noise + usize::from(is_long) + usize::from(is_derived))
    };
    let body = match case.script() {
        Some(_) => body_of(&short, code).map_or(usize::from(u16::MAX), |it| length_of(&it)),
        None => Slice::of(case, code).length(),
    };
    let length = LENGTH_OF_A_HEAD + body + short.rows.iter().map(of_row).sum::<usize>();
    let is_away = match case.script() {
        Some(_) => !is_named_after(&test.class, &case.target().owner),
        None => !case.caught().iter().any(|it| is_named_after(&test.class, &it.id().class)),
    };
    let burdens = [
        is_away,
        case.caught().iter().all(|it| is_off_topic(case.first_check(), it)),
        // A fixed expected value leaves no room for the other side of a boundary.
        !case.is_recorded() && !case.is_general && case.caught().iter().any(|it| it.id().moves_boundary()),
        test.has_class_table,
        test.declaring != test.class,
        case.origin.baseline.effort.weight() == Weight::Heavy,
    ];
    length * (4 + weakness(case, code)) * (3 + burdens.into_iter().filter(|it| *it).count())
}

/// Positions of the properties that are taken without a gain of their own.
fn properties(review: &Review, waiting: &[TestCase], chosen: &[usize], kept: &[TestCase]) -> Vec<usize> {
    let code = review.runner.code;
    let all = (0..waiting.len()).filter(|at| !waiting[*at].is_recorded() && !chosen.contains(at));
    if !review.keeps_best() {
        return all.collect();
    }
    // Where no survivor is known, a property is all that proze can offer.
    let is_filled = |case: &TestCase| case.count_of(RowOrigin::Field) > 0 || review.survivors.is_none();
    let is_plain = |case: &TestCase| {
        weakness(case, code) < WEAK && Slice::of(case, code).length() <= LONGEST_WITHOUT_CATCH
    };
    let mut rest: Vec<usize> = all
        .filter(|at| review.settings.since.is_none() && is_filled(&waiting[*at]) && is_plain(&waiting[*at]))
        .collect();
    rest.sort_by_cached_key(|at| (Reverse(merit(&waiting[*at])), effort(&waiting[*at], code)));
    // Overloads count as one target.
    let target = |case: &TestCase| Some(case.target()).map(|it| (it.owner.clone(), it.name.clone()));
    let mut taken: Vec<usize> = Vec::new();
    for at in rest {
        let shares = |other: &TestCase| {
            target(&waiting[at]) == target(other) || waiting[at].test().id == other.test().id
        };
        let others = taken.iter().chain(chosen).map(|other| &waiting[*other]);
        if taken.len() < MOST_WITHOUT_CATCH && !others.chain(kept).any(shares) {
            taken.push(at);
        }
    }
    taken
}

/// Whether it has rows from production, and whether it says something of every row.
fn merit(case: &TestCase) -> (bool, bool) {
    (case.count_of(RowOrigin::Field) > 0, case.is_general)
}

/// Positions in `cases`. First come those that together have all the gain, and the count tells how many; then the
/// best for each target, the second best for each, and so on.
pub fn best_first<'a>(
    cases: &[&TestCase<'a>],
    gain_of: impl Fn(&TestCase<'a>) -> Gain<'a>,
) -> (Vec<usize>, usize) {
    let mut rest: Vec<usize> = (0..cases.len()).collect();
    rest.sort_by_cached_key(|at| {
        let (case, test) = (cases[*at], cases[*at].test());
        let reach = case.reached().len().checked_ilog2();
        let promise = (merit(case), test.declaring == test.class, reach);
        (Reverse(promise), case.steps.len(), Reverse(case.rows.len()), &test.id)
    });
    let covering = cover(rest.iter().map(|at| (gain_of(cases[*at]), 1)).collect());
    let mut order: Vec<usize> = covering.iter().map(|(at, _)| rest[*at]).collect();
    rest.retain(|at| !order.contains(at));
    let mut seen = HashMap::new();
    let mut turn =
        |at: usize| *seen.entry(cases[at].target().id.clone()).and_modify(|count| *count += 1).or_insert(0);
    let mut turns: Vec<(usize, usize)> = rest.into_iter().map(|at| (turn(at), at)).collect();
    turns.sort_by_key(|(turn, _)| *turn);
    order.extend(turns.into_iter().map(|(_, at)| at));
    (order, covering.len())
}

/// One for each test.
pub fn ranks(cases: &[&TestCase], suite: Option<&Branches>) -> Vec<Worth> {
    let (mut order, _) = best_first(cases, |case| Gain::of(case, suite));
    order.sort_by_cached_key(|at| cases[*at].caught().is_empty());
    let worth = |(position, rank): (usize, usize)| {
        let reached = cases[position].reached();
        let new_branches = suite.map_or(0, |it| reached.difference(it).len());
        Worth { rank, new_branches, beyond_original: reached.len() }
    };
    order.into_iter().zip(1..).sorted().map(worth).collect()
}
