//! Merge: scripts that look at the same call, or that compare the objects of one class, become one test.

use super::limits::MOST_CHECKS;
use crate::model::case::Answer;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::question::{Question, View};
use crate::model::script::{Operation, Script};
use crate::model::trial::On;
use crate::model::value::Value;
use crate::runs::{Attempt, CaseRunner};

/// Passes over the cases that have been named, have a table, or expect an exception.
pub fn join(cases: &mut Vec<TestCase>) {
    // A comparison with null, with itself or with a text can take the object of another.
    cases.sort_by_key(|case| case.script().is_some_and(|it| suits_any_object(it)));
    for case in std::mem::take(cases) {
        let joined = cases.iter().enumerate().find_map(|(at, earlier)| Some((at, joined(earlier, &case)?)));
        match joined {
            Some((at, both)) => cases[at] = both,
            None => cases.push(case),
        }
    }
}

/// Gives each comparison of an object with nothing but null, itself or a text the check of an equal copy. Says for
/// each case whether it now says more than that.
pub fn add_copies<'a>(runner: &CaseRunner, cases: &mut [TestCase<'a>]) -> Result<Vec<bool>> {
    let is_idle = |case: &TestCase| {
        parts(case)
            .is_some_and(|(script, views)| views.iter().all(|it| is_plain_comparison(&script, it.start)))
    };
    let longer = Vec::from_iter(cases.iter().map(|case| is_idle(case).then(|| with_copy(case))?));
    let attempts = Vec::from_iter(longer.iter().flatten().map(|case| Attempt::of(case, On::Real)));
    let mut tried = runner.run("Copies compared", &attempts)?.into_iter().flatten();
    let settle = |(case, longer): (&mut TestCase<'a>, Option<TestCase<'a>>)| {
        let Some(longer) = longer else { return true };
        tried.next().is_some_and(|it| it.passes(&longer.rows[0])).then(|| *case = longer).is_some()
    };
    Ok(cases.iter_mut().zip(longer).map(settle).collect())
}

fn with_copy<'a>(case: &TestCase<'a>) -> Option<TestCase<'a>> {
    let (mut script, mut views) = parts(case)?;
    let (callee, object) = (script[views[0].start].callee()?.clone(), script[views[0].start].receiver()?);
    let copy = script.copy(object);
    views.push(View { start: script.push_call(&callee, vec![object, copy]), ..views[0].clone() });
    let mut longer =
        TestCase::of_script(&case.origin, script, views.into_iter().map(Question::Value).collect());
    longer.rows[0] = Example { values: longer.rows[0].values.clone(), ..case.rows[0].clone() };
    longer.rows[0].expected.push(Answer::Value(Value::Boolean(true)));
    Some(longer)
}

fn joined<'a>(first: &TestCase<'a>, second: &TestCase<'a>) -> Option<TestCase<'a>> {
    let ((mut script, mut views), (mut other, mut more)) = (parts(first)?, parts(second)?);
    let compares = |script: &Script| {
        script[script.last()].callee().filter(|it| it.compares()).map(|it| it.owner.clone())
    };
    let is_pure = |script: &Script| {
        (0..script.end()).all(|at| script.users(at).next().is_some() || !script[at].may_change_something())
    };
    let is_one_comparison = compares(&script).is_some()
        && compares(&script) == compares(&other)
        && is_pure(&script)
        && is_pure(&other);
    let is_one_call = script.shape() == other.shape() && script.row() == other.row();
    if first.test().id != second.test().id
        || views.len() == MOST_CHECKS
        || !(is_one_comparison || is_one_call)
    {
        return None;
    }
    if is_one_comparison && suits_any_object(&other) && more.len() == 1 {
        other = with_receiver(&other, &script, script[views[0].start].receiver()?)?;
        more[0].start = other.last();
    }
    let positions = share(&mut script, &other);
    views.extend(more.into_iter().map(|view| View { start: positions[view.start], ..view }));
    let mut both =
        TestCase::of_script(&first.origin, script, views.into_iter().map(Question::Value).collect());
    let (own, others) = (&first.rows[0], &second.rows[0]);
    both.rows[0] = Example {
        values: both.rows[0].values.clone(),
        expected: [&own.expected[..], &others.expected].concat(),
        catches: [&own.catches[..], &others.catches].concat(),
        ..own.clone()
    };
    Some(both)
}

fn suits_any_object(script: &Script) -> bool {
    is_plain_comparison(script, script.last())
}

fn is_plain_comparison(script: &Script, at: usize) -> bool {
    let last = &script[at];
    last.callee().is_some_and(|it| it.compares())
        && (last.operands[0] == last.operands[1] || script[last.operands[1]].literal().is_some())
}

/// The same comparison, made on an object of another script.
fn with_receiver(comparison: &Script, source: &Script, object: usize) -> Option<Script> {
    let (last, (mut script, receiver)) = (&comparison[comparison.last()], source.slice(object, source.end()));
    let given = &comparison[last.operands[1]];
    let argument = given
        .literal()
        .map_or(receiver, |_| script.push(given.operation.clone(), Vec::new(), given.gives.clone()));
    script.push_call(last.callee()?, vec![receiver, argument]);
    Some(script)
}

/// Its script with the values of its one row, and the views of its checks.
fn parts(case: &TestCase) -> Option<(Script, Vec<View>)> {
    let ([row], true) = (&case.rows[..], case.names.is_empty()) else { return None };
    Some((
        case.script()?.with_row(&row.values),
        case.checks().map(|it| it.view().cloned()).collect::<Option<_>>()?,
    ))
}

/// Adds the statements of `other` that the script lacks. Gives the position of each.
fn share(script: &mut Script, other: &Script) -> Vec<usize> {
    let mut positions: Vec<usize> = Vec::new();
    for statement in &other.statements {
        let operands = Vec::from_iter(statement.operands.iter().map(|at| positions[*at]));
        let is_twin = |at: &usize| match (&script[*at].operation, &statement.operation) {
            (Operation::Literal(a), Operation::Literal(b)) => {
                a.value == b.value && a.parameter.kind == b.parameter.kind
            }
            (a, b) => a == b && script[*at].operands == operands && !positions.contains(at),
        };
        let twin = (0..script.end()).find(is_twin);
        positions.push(
            twin.unwrap_or_else(|| {
                script.push(statement.operation.clone(), operands, statement.gives.clone())
            }),
        );
    }
    positions
}
