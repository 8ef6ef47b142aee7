//! Merge: scripts that look at the same call, or that compare the objects of one class, become one test.

use super::limits::MOST_CHECKS;
use crate::model::case::{Example, TestCase};
use crate::model::question::{Question, View};
use crate::model::script::{Operation, Script};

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
    let last = &script[script.last()];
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
