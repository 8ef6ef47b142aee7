//! Merge: scripts that look at the same call become one test.

use super::limits::MOST_CHECKS;
use crate::model::case::{Example, TestCase};
use crate::model::question::{Question, View};
use crate::model::script::Script;

pub fn join(cases: &mut Vec<TestCase>) {
    for case in std::mem::take(cases) {
        let joined = cases.iter().enumerate().find_map(|(at, earlier)| Some((at, joined(earlier, &case)?)));
        match joined {
            Some((at, both)) => cases[at] = both,
            None => cases.push(case),
        }
    }
}

fn joined<'a>(first: &TestCase<'a>, second: &TestCase<'a>) -> Option<TestCase<'a>> {
    let ((script, views), (other, more)) = (parts(first)?, parts(second)?);
    let is_one_call = script.shape() == other.shape() && script.row() == other.row();
    if first.test().id != second.test().id
        || views.len() == MOST_CHECKS
        || !is_one_call
        || denies_a_call(first) != denies_a_call(second)
    {
        return None;
    }
    let questions = views.into_iter().chain(more).map(Question::Value).collect();
    let (own, others) = (&first.rows[0], &second.rows[0]);
    let row = Example {
        expected: [&own.expected[..], &others.expected].concat(),
        catches: [&own.catches[..], &others.catches].concat(),
        ..own.clone()
    };
    Some(TestCase { rows: vec![row], ..TestCase::of_script(&first.origin, script, questions) })
}

/// That is about the input, where the others are about the effect.
fn denies_a_call(case: &TestCase) -> bool {
    case.first_check()
        .view()
        .zip(case.rows[0].expected[0].value())
        .is_some_and(|(view, it)| view.denies_a_call(it))
}

/// Its script with the values of its one row, and the views of its checks. Nothing for a case that has been named,
/// has a table, or expects an exception.
pub fn parts(case: &TestCase) -> Option<(Script, Vec<View>)> {
    let ([row], true) = (&case.rows[..], case.names.is_empty()) else { return None };
    Some((
        case.script()?.with_row(&row.values),
        case.checks().map(|it| it.view().cloned()).collect::<Option<_>>()?,
    ))
}
