//! Shrink: every part of the original goes, unless a trial shows that the test needs it.

use super::limits::{MOST_TRIED_ALONE, PASSING_WITNESSES, REJECTED_WITNESSES};
use super::slice::Slice;
use crate::java::body::body_of;
use crate::java::code::Code;
use crate::java::syntax::Node;
use crate::model::case::{Answer, TestCase};
use crate::model::error::Result;
use crate::model::ids::Part;
use crate::model::reason::Refusal;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner};
use rayon::prelude::*;
use std::collections::VecDeque;

/// A call that starts with one of these frees something, which no trial would miss.
const CLEAN_UP: [&str; 11] = [
    "close",
    "shutdown",
    "stop",
    "dispose",
    "destroy",
    "restore",
    "release",
    "unregister",
    "cleanUp",
    "cleanup",
    "delete",
];
const STATIC_CLEAN_UP: [&str; 3] = ["set", "clear", "reset"];

/// A test case on a few of its rows, and the cuts that are still to be tried on it.
struct Shrinking<'a> {
    case: TestCase<'a>,
    cuts: VecDeque<Vec<Part>>,
    tried_alone: usize,
}

pub fn shrink(runner: &CaseRunner, cases: Vec<&mut TestCase>) -> Result<()> {
    shrink_by(runner, cases, |_| true)
}

/// For a finding, whose statements may be what makes it.
pub fn without_other_assertions(runner: &CaseRunner, cases: Vec<&mut TestCase>) -> Result<()> {
    shrink_by(runner, cases, |part| matches!(part, Part::Assertion(_)))
}

/// All tests take their next cut together, so that workers get few and large batches.
fn shrink_by(runner: &CaseRunner, cases: Vec<&mut TestCase>, may_go: fn(&Part) -> bool) -> Result<()> {
    let code = runner.code;
    let mut all: Vec<Shrinking> = cases.par_iter().map(|case| Shrinking::of(case, may_go, code)).collect();
    loop {
        let next: Vec<(usize, TestCase)> =
            all.par_iter_mut().enumerate().filter_map(|(at, it)| Some((at, it.next(code)?))).collect();
        if next.is_empty() {
            break;
        }
        let attempts = next.iter().map(|(_, case)| {
            let rows = case.rows.iter().map(|row| &row.values).chain(&case.rejected);
            Attempt { case, on: On::Real, rows: rows.collect() }
        });
        let tried = runner.run("Tests cut down", &attempts.collect::<Vec<_>>())?;
        // A shorter test must still reject what the whole one did.
        let holding = next.iter().zip(tried).filter(|((_, case), tried)| {
            let (passing, rejected) = tried.split_at(case.rows.len());
            passing.iter().zip(&case.rows).all(|(tried, row)| tried.passes(row))
                && rejected.iter().all(|tried| tried.answers.contains(&Answer::Fails))
        });
        let (positions, holding): (Vec<usize>, Vec<&TestCase>) =
            holding.map(|((at, case), _)| (*at, case)).unzip();
        let stands = runner.keep_catches("Catches kept", &holding)?;
        for ((at, case), stands) in positions.into_iter().zip(&holding).zip(stands) {
            if stands.into_iter().all(|it| it) {
                all[at].case.steps.clone_from(&case.steps);
            }
        }
    }
    cases.into_iter().zip(all).for_each(|(case, shrunk)| case.steps = shrunk.case.steps);
    Ok(())
}

impl<'a> Shrinking<'a> {
    fn of(whole: &TestCase<'a>, may_go: fn(&Part) -> bool, code: &Code) -> Shrinking<'a> {
        let mut case = whole.clone();
        // One row for each catch, and the first few.
        case.drop_repeated_catches();
        let mut others = 0..PASSING_WITNESSES;
        case.rows.retain(|row| !row.catches.is_empty() || others.next().is_some());
        case.rejected.truncate(REJECTED_WITNESSES);

        let slice = Slice::of(whole, code);
        let (test, is_property) = (slice.test, whole.caught().is_empty());
        let mut loose: Vec<Part> =
            whole.kept().into_iter().filter(|it| may_go(it) && can_go(*it, &slice, is_property)).collect();
        loose.sort_by_key(|part| test.node_of(*part));
        let those = |wanted: &dyn Fn(&Part) -> bool| Vec::from_iter(loose.iter().copied().filter(wanted));
        // The boldest first, since it mostly holds.
        let groups = [
            those(&|part| !slice.feeding.contains(part)),
            those(&|part| !slice.touching.contains(part) && !test.is_chained(*part)),
            those(&|part| test.at(test.node_of(*part)).start() >= slice.end),
            those(&|part| matches!(part, Part::Assertion(_))),
        ];
        let cuts = groups.into_iter().chain(loose.iter().rev().map(|part| vec![*part])).collect();
        Shrinking { case, cuts, tried_alone: 0 }
    }

    /// With the next cut that takes something, and leaves a test that can be written.
    fn next(&mut self, code: &Code) -> Option<TestCase<'a>> {
        let (test, kept) = (code.of(self.case.test()), self.case.kept());
        while let Some(cut) = self.cuts.pop_front().filter(|_| self.tried_alone < MOST_TRIED_ALONE) {
            let nodes: Vec<Node> =
                cut.iter().filter(|it| kept.contains(it)).map(|it| test.at(test.node_of(*it))).collect();
            let goes = |part: &Part| nodes.iter().any(|node| takes(*node, test.at(test.node_of(*part))));
            let shorter =
                nodes.first().map(|_| self.case.without(&Vec::from_iter(kept.iter().copied().filter(goes))));
            if let Some(shorter) = shorter.filter(|it| body_of(it, code) != Err(Refusal::NeedsOtherStep)) {
                self.tried_alone += usize::from(cut.len() == 1);
                return Some(shorter);
            }
        }
        None
    }
}

/// Whether `inner` goes with `part`. A call in a chain leaves its receiver.
fn takes(part: Node, inner: Node) -> bool {
    part.holds(inner) && part.field("object").is_none_or(|receiver| !receiver.holds(inner))
}

fn can_go(part: Part, slice: &Slice, is_property: bool) -> bool {
    let (test, node) = (slice.test, slice.test.at(slice.test.node_of(part)));
    let is_free = match part {
        Part::Assertion(it) => test.assertions[it].can_be_left_out(),
        Part::Action(_) => {
            !(node.start() >= slice.end && cleans_up(node, slice) || is_property && is_the_point(node, slice))
        }
    };
    is_free && !slice.anchors.iter().any(|anchor| takes(node, *anchor))
}

fn cleans_up(statement: Node, slice: &Slice) -> bool {
    let Some(call) = statement.expression() else { return false };
    let Some(object) = call.field("object") else { return false };
    let starts_with = |words: &[&str]| words.iter().any(|word| call.name().starts_with(word));
    match object.text().starts_with(char::is_uppercase) {
        true => starts_with(&CLEAN_UP) || starts_with(&STATIC_CLEAN_UP),
        false => starts_with(&CLEAN_UP) && object.walk().any(|it| slice.is_named(it)),
    }
}

/// With no catch to keep, a trial cannot tell a step that must change nothing, such as a `reset()` after the call.
fn is_the_point(node: Node, slice: &Slice) -> bool {
    let first_use = slice.anchors.iter().map(|it| it.start()).min().unwrap_or(0);
    let call = node.expression().unwrap_or(node);
    let is_in_name =
        call.name().len() > 3 && slice.test.method.to_lowercase().contains(&call.name().to_lowercase());
    let is_checked =
        node.is_call() && node.statement().is_some_and(|it| slice.test.assertion_at(it).is_some());
    is_checked
        || (first_use..slice.end).contains(&node.start())
            && call.is_call()
            && (call.arguments().is_empty() || is_in_name)
}
