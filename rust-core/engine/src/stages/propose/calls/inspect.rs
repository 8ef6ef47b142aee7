//! Where a survivor changes what a script leaves, finds the check that shows it best.

use super::catalog::Catalog;
use super::cost::cost;
use super::limits::{CASES_PER_SURVIVOR, LONGEST_VIEW, MOST_VIEWS, WEAKNESS_OF_A_CRASH};
use super::views;
use crate::java::body::body_of;
use crate::model::case::{Answer, Check, OriginalTest, Step, TestCase};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::outcome::Outcome;
use crate::model::question::{Access, Question, View};
use crate::model::script::{Script, Statement};
use crate::model::trial::On;
use crate::model::value::Value;
use crate::model::web::ResponseKind;
use crate::runs::{Attempt, CaseRunner, Tried, WEAK, is_catch, is_off_topic, is_on_topic, weakness};
use itertools::Itertools;
use rayon::prelude::*;
use std::sync::Arc;

/// A script that ends otherwise on a survivor.
pub struct Difference<'t> {
    pub survivor: &'t Survivor,
    pub host: Arc<OriginalTest<'t>>,
    pub script: Arc<Script>,
    pub real: Outcome,
    pub mutated: Outcome,
}

/// A test case with its weakness.
pub type Weighed<'t> = (usize, TestCase<'t>);

pub struct Inspected<'t> {
    /// The few with the best checks that hold elsewhere too.
    pub cases: Vec<Weighed<'t>>,
    /// How many others gave another value there.
    pub unstable: usize,
}

/// Takes the differences of each survivor.
pub fn best_checks<'t>(
    runner: &CaseRunner,
    catalog: &Catalog,
    groups: Vec<Vec<Difference<'t>>>,
) -> Result<Vec<Inspected<'t>>> {
    let mut best = inspect(runner, catalog, &Vec::from_iter(&groups), On::Again(0))?;
    // What a JVM's earlier tests have left differs on every survivor, and may have hidden a sound check.
    let again = Vec::from_iter(best.iter().positions(|it| it.cases.is_empty() && it.unstable > 0));
    let elsewhere = On::Elsewhere { situation: 0, is_anew: false };
    let groups = Vec::from_iter(again.iter().map(|at| &groups[*at]));
    for (at, second) in again.into_iter().zip(inspect(runner, catalog, &groups, elsewhere)?) {
        best[at].cases = second.cases;
    }
    Ok(best)
}

/// A check counts only if it has the same answer on the real code and on the `control`.
fn inspect<'t>(
    runner: &CaseRunner,
    catalog: &Catalog,
    groups: &[&Vec<Difference<'t>>],
    control: On,
) -> Result<Vec<Inspected<'t>>> {
    let all = Vec::from_iter(groups.iter().copied().flatten());
    let mut cases = with_all_questions(runner, catalog, &all)?;
    let attempts = all.iter().zip(&cases).flat_map(|(it, case)| {
        [On::Real, control, On::Mutant(it.survivor.id())].map(|on| Attempt::of(case, on))
    });
    let mut tried = runner.run("Scripts inspected", &Vec::from_iter(attempts))?;
    cases.iter_mut().zip(tried.chunks_mut(3)).for_each(|(case, runs)| add_excerpts(case, runs));
    discount_untouched(runner, &cases, &mut tried)?;
    let each = all.par_iter().zip(&cases).zip(tried.par_chunks(3));
    let each =
        each.map(|((it, case), runs)| catching(runner, it.survivor, case, [0, 1, 2].map(|at| &runs[at][0])));
    let mut each = each.collect::<Vec<_>>().into_iter();
    let best = |group: &&Vec<Difference>| {
        let found = each.by_ref().take(group.len()).flatten();
        Vec::from_iter(found.sorted_by_key(|(weakness, case)| rank(*weakness, case)).take(CASES_PER_SURVIVOR))
    };
    let found = Vec::from_iter(groups.iter().map(best));
    let holds =
        runner.hold_at_first("Values compared", &Vec::from_iter(found.iter().flatten().map(|it| &it.1)))?;
    let mut holds = holds.into_iter().map(|rows| rows[0]);
    let stable = |mut cases: Vec<Weighed<'t>>| {
        // An exception that the code did not mean says nothing of the next script.
        let lost = cases.extract_if(.., |_| holds.next() != Some(true));
        Inspected { unstable: lost.filter(|(_, case)| case.first_check().view().is_some()).count(), cases }
    };
    Ok(found.into_iter().map(stable).collect())
}

/// Where a survivor crashes a last call that gives nothing, any check would fail. Only one of what that call has
/// changed says what the call is for. `tried` has three runs for each case, of which the last is the survivor's.
fn discount_untouched(runner: &CaseRunner, cases: &[TestCase], tried: &mut [Vec<Tried>]) -> Result<()> {
    let crashed = cases.iter().zip(tried.chunks_mut(3)).filter_map(|(case, runs)| {
        let script = case.script().filter(|it| it[it.last()].gives.is_void())?;
        let views = Vec::from_iter(case.checks().positions(|it| it.view().is_some()));
        let before = script.retained(|at| at < script.last()).0;
        let questions = case.checks().filter_map(Check::view).cloned().map(Question::Value);
        let is_crash = views.iter().any(|at| runs[2][0].answers[*at].is_crash());
        is_crash.then(|| (TestCase::of_script(&case.origin, before, questions.collect()), views, runs))
    });
    let crashed = Vec::from_iter(crashed);
    let attempts = Vec::from_iter(crashed.iter().map(|it| Attempt::of(&it.0, On::Real)));
    let before = runner.run("Scripts inspected", &attempts)?;
    for ((_, views, runs), before) in crashed.into_iter().zip(before) {
        for (at, old) in views.into_iter().zip(&before[0].answers) {
            if runs[0][0].answers[at] == *old {
                runs[2][0].answers[at] = old.clone();
            }
        }
    }
    Ok(())
}

/// The lower, the better.
pub fn rank(weakness: usize, case: &TestCase) -> usize {
    4 * weakness + case.script().map_or(0, |it| cost(it))
}

/// Whether a view may go on from it: an object, or a text with line ends, which differ between machines.
fn has_parts(view: &View, answer: &Answer) -> bool {
    *answer == Answer::Object
        || views::holds_anything(&view.gives) && matches!(answer, Answer::Value(Value::Items(_)))
        || view.kind.is_none() && matches!(answer, Answer::Value(Value::Enum(_)))
        || matches!(answer, Answer::Value(text @ Value::Text(_)) if text.texts().any(|it| it.contains('\n')))
}

/// Each view runs before it gets longer.
pub fn with_all_questions<'t>(
    runner: &CaseRunner,
    catalog: &Catalog,
    all: &[&Difference<'t>],
) -> Result<Vec<TestCase<'t>>> {
    let case =
        |it: &Difference<'t>, questions| TestCase::of_script(&it.host, Script::clone(&it.script), questions);
    let asking = |views: &[View]| Vec::from_iter(views.iter().cloned().map(Question::Value));
    let first = |it: &&Difference| {
        let left = it.real.aftermath.as_deref().filter(|_| it.real.thrown_in.is_none());
        left.map_or(Vec::new(), |left| {
            views::first(&it.script, left, it.mutated.aftermath.as_deref(), catalog)
        })
    };
    let mut latest: Vec<Vec<View>> = all.iter().map(first).collect();
    let mut known = latest.clone();
    for _ in 0..LONGEST_VIEW {
        let cases = Vec::from_iter(all.iter().zip(&latest).map(|(it, views)| case(it, asking(views))));
        let attempts = cases
            .iter()
            .map(|case| Attempt::at(case, On::Real, &[0][..usize::from(case.checks().next().is_some())]));
        let tried = runner.run("Scripts inspected", &Vec::from_iter(attempts))?;
        for (((it, latest), known), tried) in all.iter().zip(&mut latest).zip(&mut known).zip(tried) {
            let answers = tried.iter().flat_map(|it| &it.answers);
            let objects = latest.iter().zip(answers).filter(|(view, answer)| has_parts(view, answer));
            let longer = objects.flat_map(|(view, _)| views::further(view, it.host.test.package(), catalog));
            *latest = longer.take(MOST_VIEWS.saturating_sub(known.len())).collect();
            known.extend(latest.iter().cloned());
        }
    }
    let whole = |(it, views): (&&Difference<'t>, Vec<View>)| {
        case(it, [asking(&views), views::about_exceptions(&it.script, it.real.thrown_in.is_some())].concat())
    };
    Ok(all.iter().zip(known).map(whole).collect())
}

/// `runs` are the real code's and, last, the survivor's. Their texts tell the new checks' answers.
fn add_excerpts(case: &mut TestCase, runs: &mut [Vec<Tried>]) {
    let answers = runs[0][0].answers.iter().zip(&runs[2][0].answers);
    let excerpts = case.checks().zip(answers).enumerate();
    let excerpts = excerpts.filter_map(|(at, (check, (real, mutated)))| {
        Some((at, views::excerpt(check.view()?, real, mutated)?))
    });
    for (at, view) in Vec::from_iter(excerpts) {
        for Tried { answers, .. } in runs.iter_mut().flatten() {
            let text = answers[at].value().and_then(Value::as_text);
            let holds = text.zip(view.excerpt()).map(|(text, part)| Value::Boolean(text.contains(part)));
            answers.push(holds.map_or(Answer::Unknown, Answer::Value));
        }
        case.steps.push(Step::Check(Check::Asks(Question::Value(view))));
    }
}

/// The best check that a test may hold, from two runs on the real code and one on the survivor.
fn catching<'t>(
    runner: &CaseRunner,
    survivor: &Survivor,
    all: &TestCase<'t>,
    [real, again, mutated]: [&Tried; 3],
) -> Vec<Weighed<'t>> {
    let mut row = all.rows[0].clone();
    row.expected.clone_from(&real.answers);
    let catches = |(at, check): &(usize, &Check)| {
        real.answers[*at] == again.answers[*at]
            && is_catch(check, &real.answers[*at], &mutated.answers[*at], survivor)
    };
    let asks_for =
        |check: &Check, kind| check.view().and_then(View::response).is_some_and(|it| it.kind == kind);
    // A form that is shown again with an error has status 200, as if it were taken.
    let shows_error =
        all.checks().enumerate().filter(catches).any(|it| asks_for(it.1, ResponseKind::FieldError));
    let weighed = |(at, check): (usize, &Check)| {
        let case = all.with_checks(&[at], std::slice::from_ref(&row));
        // A check says most where it shows what became of an input, even if the survivor leaves nothing to look at.
        let is_given =
            |it: &Value| row.values.iter().any(|given| given == it || given.leaves().contains(&it));
        let is_traced = check.view().is_some_and(View::asks_for_known)
            || real.answers[at].value().is_some_and(|it| {
                !it.is_default() && (is_given(it) || it.leaves().into_iter().all(is_given))
            });
        // What a lost call would have added is missing for that very reason.
        let is_lost = survivor.mutant.lost_callee().is_some() && !is_off_topic(check, survivor);
        let is_of_element = check.view().is_some_and(|it| {
            it.call == survivor.id().declared_method() && matches!(it.path.first(), Some(Access::Element(0)))
        });
        // Where null is returned, any part of the result would do, and the one that the method is named after says most.
        let is_named =
            survivor.id().mutator.contains("NullReturn") && is_on_topic(check, survivor) == Some(true);
        let is_refusal = asks_for(check, ResponseKind::FieldError);
        let crashes = mutated.answers[at].is_crash()
            || mutated.answers[at] == Answer::Lacks
                && !(is_traced || is_lost || is_named || is_of_element || is_refusal);
        // A lost call that changes only the words of some later exception.
        let is_remote =
            survivor.change.loses_a_setter() && matches!(mutated.answers[at], Answer::Throws { .. });
        let weakness = weakness(&case, runner.code)
            + usize::from(is_remote) * WEAKNESS_OF_A_CRASH
            + 3 * usize::from(shows_error && asks_for(check, ResponseKind::Status))
            + usize::from(crashes) * WEAKNESS_OF_A_CRASH
            // That a part is unset says nothing of the whole that the survivor lacks.
            + 2 * usize::from((crashes || mutated.answers[at] == Answer::Lacks) && real.answers[at].is_default());
        (weakness + usize::from(is_off_topic(check, survivor)), case)
    };
    let mut ranked = Vec::from_iter(all.checks().enumerate().filter(catches).map(weighed));
    ranked.sort_by_key(|(weakness, _)| *weakness);
    // Whatever else ends in a handler of all exceptions is an accident of the script.
    let is_meant = !survivor.change.is_in_catch_all
        || all.script().is_some_and(|it| it.statements.iter().any(Statement::stub_throws));
    let may_stand = |(_, case): &Weighed| {
        is_meant && runner.recorder.admits(case, &case.rows[0]) && body_of(case, runner.code).is_ok()
    };
    ranked.retain(|it| it.0 < WEAK || survivor.change.is_trivial);
    // Only a trial elsewhere tells whose words a message is.
    ranked.into_iter().filter(may_stand).take(1 + usize::from(real.run.0.thrown.is_some())).collect()
}
