//! A script gives way to another that reads better, where a trial shows that it catches the same.

use super::limits::STATEMENT_ROUNDS;
use crate::java::script::form_of_answer;
use crate::model::case::{Check, Example, TestCase};
use crate::model::error::Result;
use crate::model::question::{Question, View};

use crate::model::script::Script;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner, weakness};
use itertools::Itertools;

/// Until none of the `others` of a case will do. Passes over the cases that have no script.
pub fn repeatedly<'a>(
    runner: &CaseRunner,
    label: &str,
    cases: &mut [TestCase<'a>],
    others: impl Fn(&TestCase<'a>) -> Vec<TestCase<'a>>,
) -> Result<()> {
    let mut open = Vec::from_iter(cases.iter().positions(|case| case.script().is_some()));
    for _ in 0..STATEMENT_ROUNDS {
        if open.is_empty() {
            break;
        }
        let all =
            Vec::from_iter(open.iter().flat_map(|at| others(&cases[*at]).into_iter().map(|it| (*at, it))));
        open = once(runner, label, cases, all)?;
    }
    Ok(())
}

/// Each of `others` has the position of the case that it may replace, and the first that will do is taken. What it
/// expects is recorded anew. Gives the positions of those that were replaced.
pub fn once<'a>(
    runner: &CaseRunner,
    label: &str,
    cases: &mut [TestCase<'a>],
    others: Vec<(usize, TestCase<'a>)>,
) -> Result<Vec<usize>> {
    once_if(runner, label, cases, others, |_, _| true)
}

/// `may_replace` gets the old case, and the other with its answers.
pub fn once_if<'a>(
    runner: &CaseRunner,
    label: &str,
    cases: &mut [TestCase<'a>],
    mut others: Vec<(usize, TestCase<'a>)>,
    may_replace: impl Fn(&TestCase, &TestCase) -> bool,
) -> Result<Vec<usize>> {
    let attempts = Vec::from_iter(others.iter().map(|(_, case)| Attempt::of(case, On::Real)));
    let mut tried = runner.run(label, &attempts)?.into_iter();
    others.retain_mut(|(at, case)| {
        let (old, tried) = (&cases[*at], tried.next().unwrap_or_default());
        for (row, tried) in case.rows.iter_mut().zip(&tried) {
            (row.expected, row.covered) = (tried.answers.clone(), tried.run.1.clone());
        }
        // Where it asks something else, any answer may do.
        let keeps_form = |row: &Example| {
            let mut all = questions(case).zip(&row.expected).zip(questions(old).zip(&old.rows[0].expected));
            all.all(|(new, old)| {
                let path = |it: &Question| if let Question::Value(view) = it { view.path.len() } else { 0 };
                let [now, before] =
                    [new, old].map(|it| form_of_answer(it.0, it.1).map(|it| std::mem::discriminant(&it)));
                now == before || path(new.0) != path(old.0)
            })
        };
        tried.iter().all(|it| it.is_clean)
            && may_replace(old, case)
            && case.rows.iter().all(|row| keeps_form(row) && runner.recorder.admits(case, row))
            && case.rows.iter().map(|it| &it.expected).all_equal()
                == old.rows.iter().map(|it| &it.expected).all_equal()
            && weakness(case, runner.code) <= weakness(old, runner.code)
    });
    let stands = runner.keep_catches("Catches kept", &Vec::from_iter(others.iter().map(|(_, case)| case)))?;
    let mut stands = stands.into_iter();
    others.retain(|_| stands.next().is_some_and(|rows| !rows.contains(&false)));
    // Without an argument, a call may turn to chance or the clock, and then differs on every survivor.
    let has_new_answers = |(at, case): &(usize, TestCase)| {
        !case.rows.iter().map(|it| &it.expected).eq(cases[*at].rows.iter().map(|it| &it.expected))
    };
    let changed = Vec::from_iter(others.iter().filter(|it| has_new_answers(it)).map(|(_, case)| case));
    let mut holds = runner.hold_at_first("Values compared", &changed)?.into_iter();
    others.retain(|it| !has_new_answers(it) || holds.next().is_some_and(|rows| !rows.contains(&false)));
    let replace = |(at, case)| {
        cases[at] = case;
        at
    };
    Ok(others.into_iter().unique_by(|(at, _)| *at).map(replace).collect())
}

fn questions<'c>(case: &'c TestCase) -> impl Iterator<Item = &'c Question> {
    case.checks().filter_map(Check::question)
}

/// The case with another script, given the new position of each statement. A new literal has its own value in each row.
pub fn carried<'a>(
    case: &TestCase<'a>,
    (script, positions): (Script, Vec<Option<usize>>),
) -> Option<TestCase<'a>> {
    let moved = |question: &Question| match question {
        Question::Value(view) => {
            Some(Question::Value(View { start: positions[view.start]?, ..view.clone() }))
        }
        other => Some(other.clone()),
    };
    let old = Vec::from_iter(case.script()?.literals().map(|(at, _)| positions[at]));

    let of_row = |row: &Example<'a>| {
        let value =
            |at: usize| old.iter().position(|it| *it == Some(at)).map(|input| row.values[input].clone());
        let values = script.literals().map(|(at, it)| value(at).unwrap_or_else(|| it.value.clone()));
        Example { values: values.collect(), ..row.clone() }
    };
    let (rows, questions) =
        (Vec::from_iter(case.rows.iter().map(of_row)), questions(case).map(moved).collect::<Option<_>>()?);
    let is_whole = script.callees().next().is_some() && rows.iter().map(|row| &row.values).all_unique();
    is_whole.then(|| TestCase { rows, ..TestCase::of_script(&case.origin, script, questions) })
}
