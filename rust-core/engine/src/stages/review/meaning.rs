//! Polish: a script says what it means. A key that nothing has is called so, times are in order, and a text is checked as it is.

use super::rewrite;
use crate::model::callee::Callee;
use crate::model::case::{Answer, Check, Step, TestCase};
use crate::model::error::Result;
use crate::model::java_type::JavaType;
use crate::model::question::{Access, Question};
use crate::model::script::Script;
use crate::model::types::Type;
use crate::model::value::Value;
use crate::runs::CaseRunner;
use heck::ToSnakeCase;
use itertools::Itertools;

/// The text of a key that nothing has.
pub const UNKNOWN: &str = "unknown";
const LOOKUPS: [&str; 8] = ["get", "find", "lookup", "contains", "has", "is", "load", "remove"];
/// The last word of a parameter that takes a key.
const KEYS: [&str; 12] = [
    "name",
    "key",
    "id",
    "code",
    "namespace",
    "uri",
    "prefix",
    "opt",
    "option",
    "type",
    "algorithm",
    "property",
];
/// The month of the times that the search makes up, and the one before.
const MONTHS: [&str; 2] = ["2024-03-", "2024-02-"];

/// Passes over the cases that have been named.
pub fn clarify(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    for other in [with_unknown_key, with_times_in_order, with_whole_text] {
        let open = cases.iter().enumerate().filter(|(_, case)| case.names.is_empty());
        let others = open.filter_map(|(at, case)| Some((at, other(case)?))).collect();
        let is_alike = |old: &TestCase, new: &TestCase| {
            old.rows[0].expected[0].is_default() == new.rows[0].expected[0].is_default()
        };
        rewrite::once_if(runner, "Scripts clarified", cases, others, is_alike)?;
    }
    Ok(())
}

/// Where its last call finds nothing under a text that stands nowhere else in it.
fn with_unknown_key<'a>(case: &TestCase<'a>) -> Option<TestCase<'a>> {
    let (script, [row]) = (case.script()?, &case.rows[..]) else { return None };
    let (last, view) = (&script[script.last()], case.first_check().view()?);
    let callee = last.callee().filter(|it| it.starts_with(&LOOKUPS) && it.request.is_none())?;
    let is_absent = matches!(&row.expected[..], [Answer::Value(it)] if it.is_default())
        && (view.start, view.path.len()) == (script.last(), 0)
        && script.statements.iter().all(|it| !it.is_mock());
    let is_key = |(_, (name, kind)): &(&usize, &(String, JavaType))| {
        kind.is("java.lang.String")
            && name.to_snake_case().rsplit('_').next().is_some_and(|it| KEYS.contains(&it))
    };
    let (key, _) = arguments(&last.operands, callee).iter().zip(&callee.parameters).find(is_key)?;
    let input = script.literals().position(|(at, _)| at == *key)?;
    let is_alone = script.users(*key).count() == 1
        && row.values.iter().filter(|it| **it == row.values[input]).count() == 1;
    let mut other = case.clone();
    other.rows[0].values[input] = Value::text(UNKNOWN);
    let is_a_word = row.values[input].as_text().is_some_and(|it| it.contains(char::is_alphabetic));
    (is_absent && is_alone && is_a_word).then_some(other)
}

fn arguments<'o>(operands: &'o [usize], callee: &Callee) -> &'o [usize] {
    &operands[usize::from(callee.has_receiver())..]
}

/// Of two times that a call takes, the first is mostly the start. Each call of that method gets it a month earlier,
/// so that objects which were equal stay so.
fn with_times_in_order<'a>(case: &TestCase<'a>) -> Option<TestCase<'a>> {
    let (script, [row]) = (case.script()?, &case.rows[..]) else { return None };
    let mut script: Script = script.with_row(&row.values);
    let time = |at: &usize| {
        let literal = script[*at].literal().filter(|it| matches!(it.parameter.kind, Type::Notation(_)))?;
        literal.value.as_text().filter(|it| it.starts_with(MONTHS[0])).map(|it| (*at, it))
    };
    let pairs = script.statements.iter().filter_map(|it| {
        Some((it.callee()?, it.operands.iter().filter_map(time).collect_tuple::<(_, _)>()?))
    });
    let by_callee = pairs.into_group_map().into_values();
    let disordered = by_callee.filter(|all| all.iter().any(|(start, end)| start.1 >= end.1));
    let starts = Vec::from_iter(disordered.flatten().map(|(start, _)| start));
    for (at, text) in &starts {
        script.set(*at, Value::text(&text.replacen(MONTHS[0], MONTHS[1], 1)));
    }
    let mut other = case.clone();
    other.rows[0].values = script.row();
    (!starts.is_empty()).then_some(other)
}

/// A text that was cut down may have lost the line ends that its check steps round.
fn with_whole_text<'a>(case: &TestCase<'a>) -> Option<TestCase<'a>> {
    let mut other = case.clone();
    let [_, Step::Check(Check::Asks(Question::Value(view)))] = &mut other.steps[..] else { return None };
    view.path.pop_if(|last| {
        matches!(last, Access::Lines) || matches!(last, Access::Member(it) if it.name == "trim")
    })?;
    (view.gives, view.kind) = (JavaType::named("java.lang.String"), Some(Type::String));
    Some(other)
}
