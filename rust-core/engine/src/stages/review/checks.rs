//! Merge: scripts that look at the same call become one test, and a request gets the check of its status.

use super::limits::MOST_CHECKS;
use crate::model::case::{Check, Example, Step, TestCase};
use crate::model::error::Result;
use crate::model::java_type::JavaType;
use crate::model::question::{Access, Question, View};
use crate::model::script::Script;
use crate::model::trial::On;
use crate::model::web::{ResponseKind, ResponsePart};
use crate::runs::{Attempt, CaseRunner};
use itertools::Itertools;

pub fn join(cases: &mut Vec<TestCase>) {
    for case in std::mem::take(cases) {
        let joined = cases.iter().enumerate().find_map(|(at, earlier)| Some((at, joined(earlier, &case)?)));
        match joined {
            Some((at, both)) => cases[at] = both,
            None => cases.push(case),
        }
    }
}

/// Where all its rows have one. Without it, a reader could not tell whether the request has succeeded.
pub fn add_status(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    let (status, mut longer) = (ResponsePart::status(), Vec::new());
    for (at, case) in cases.iter().enumerate() {
        let has_it = case.checks().filter_map(Check::view).any(|it| it.response() == Some(&status));
        let Some(script) = case.script().filter(|it| it.request().is_some() && !has_it) else { continue };
        let (path, gives) = (vec![Access::Response(status.clone())], JavaType::named("java.lang.Integer"));
        let view = View { start: script.last(), call: String::new(), path, gives, kind: None };
        let mut case = case.clone();
        case.steps.push(Step::Check(Check::Asks(Question::Value(view))));
        longer.push((at, case));
    }
    let tried =
        runner.run("Statuses read", &Vec::from_iter(longer.iter().map(|it| Attempt::of(&it.1, On::Real))))?;
    for ((at, mut case), tried) in longer.into_iter().zip(tried) {
        if let Ok(Some(answer)) =
            tried.iter().map(|it| it.answers.last().filter(|it| it.value().is_some())).all_equal_value()
        {
            case.rows.iter_mut().for_each(|row| row.expected.push(answer.clone()));
            cases[at] = case;
        }
    }
    Ok(())
}

fn joined<'a>(first: &TestCase<'a>, second: &TestCase<'a>) -> Option<TestCase<'a>> {
    let ((script, views), (other, more)) = (parts(first)?, parts(second)?);
    let is_one_call = script.shape() == other.shape() && script.row() == other.row();
    // Two attributes of a model are two subjects.
    let attributes =
        views.iter().chain(&more).filter_map(View::response).filter(|it| it.kind == ResponseKind::Model);
    if first.test().id != second.test().id
        || !attributes.into_iter().all_equal()
        || views.len() >= MOST_CHECKS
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
