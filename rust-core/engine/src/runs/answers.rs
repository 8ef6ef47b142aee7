//! Reads from a trial's outcome what each check of a test case found.

use super::Tried;
use crate::java::body::{checked_values, place_of_check};
use crate::java::code::{Code, TestCode};
use crate::java::syntax::{Node, NodeId, declaration_of, store_at, variable_uses};
use crate::model::case::{Answer, Check, TestCase};
use crate::model::observation::Observed;
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::trial::Run;
use std::collections::HashMap;
use std::sync::Arc;

/// Whether a statement that throws gives the value of a check, by the check's position. Many rows throw in the same.
pub type Crashes = HashMap<(NodeId, usize), bool>;

pub fn read(case: &TestCase, run: Arc<Run>, crashes: &mut Crashes, code: &Code) -> Tried {
    let (test, outcome) = (code.of(case.test()), &run.0);
    let thrower = test.thrower(outcome);
    // A shorter test may leave a stub unused, until a later cut takes that too.
    let is_only_strict =
        outcome.thrown.as_ref().is_some_and(|it| it.ends_with("UnnecessaryStubbingException"));
    let ends_well = outcome.end == End::Normal || is_only_strict;
    let mut values = outcome.observed.iter().flat_map(|it| &it.values);
    let answer = |(position, check): (usize, &Check)| {
        let is_crash = |thrower: Node| {
            *crashes
                .entry((thrower.id, position))
                .or_insert_with(|| gives_checked_value(test, thrower, check))
        };
        let interrupted = || match thrower.filter(|_| outcome.thrown.is_some()).is_some_and(is_crash) {
            true => Answer::Crashes,
            false => Answer::Unknown,
        };
        match check {
            _ if !outcome.ran_its_course() => Answer::Unknown,
            Check::Asks(_) => Answer::Unknown,
            Check::Authors(own) => match outcome.mark(*own) {
                Mark::Rejected => Answer::Fails,
                Mark::Threw => Answer::Crashes,
                mark if mark.held() && ends_well => Answer::Holds,
                mark if mark.held() => Answer::Unknown,
                _ => interrupted(),
            },
            Check::Equals(_) => match values.next().unwrap_or(&Observed::Unsteady) {
                Observed::Value(value) => Answer::Value(value.clone()),
                Observed::Object => Answer::Object,
                Observed::Threw => Answer::Lacks,
                Observed::Missed => interrupted(),
                Observed::Unsteady => Answer::Unknown,
            },
            Check::Throws { with_message, .. } => {
                thrown_by(place_of_check(test, check), thrower, *with_message, outcome)
            }
        }
    };
    let answers = case.checks().enumerate().map(answer).collect();
    // The printed test ends with its recorded check, and does without the rest of that statement.
    let is_past_check = |thrower: Node| {
        case.is_recorded() && thrower.end() > place_of_check(test, case.first_check()).start()
    };
    let is_clean = outcome.thrown.is_none() || is_only_strict || thrower.is_some_and(is_past_check);
    Tried { answers, is_clean, run }
}

fn thrown_by(call: Node, thrower: Option<Node>, with_message: bool, outcome: &Outcome) -> Answer {
    let Some(observed) = &outcome.observed else { return Answer::Unknown };
    match (&observed.exception, thrower, &observed.message) {
        (Some(_), Some(thrower), _) if thrower.start() >= call.end() => Answer::Returns,
        (Some(class), Some(thrower), message) if thrower.holds(call) => {
            let message = match message {
                Observed::Value(text) if with_message => Some(text.clone()),
                _ => None,
            };
            Answer::Throws { class: class.clone(), message }
        }
        (Some(_), ..) => Answer::Unknown,
        (None, ..) => Answer::Returns,
    }
}

/// Whether a statement makes the call whose result the check is about: it holds the check, or fills its local.
fn gives_checked_value(test: TestCode, statement: Node, check: &Check) -> bool {
    let fills = |value: Node| {
        let root = value.call_chain().last().unwrap_or(value);
        declaration_of(root).filter(|_| root.is_variable()).is_some_and(|local| {
            let stores = variable_uses(local, test.body()).filter_map(store_at).map(|(store, _)| store);
            stores.filter(|it| it.end() <= root.start()).last().or(local.statement()) == Some(statement)
        })
    };
    // What a new object gives back says nothing of the rest of its constructor.
    let makes = |it: Node| it.field("value").is_some_and(|it| it.is("object_creation_expression"));
    if statement.declarators().any(makes) {
        return false;
    }
    let place = place_of_check(test, check);
    place.statement() == Some(statement)
        || place == statement
        || checked_values(test, check).into_iter().any(fills)
}
