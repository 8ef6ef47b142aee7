//! The tests that the search starts from, and one more check on what each holds when it runs as it is.

use super::catching::{self, Exploration};
use super::limits::{FIRST_TESTS, MOST_OBSERVATIONS, MOST_WORK_OF_A_TEST, SHORTEST_TESTS, UNLIKE_TESTS};
use super::variety::unlike;
use super::{Search, observations};
use crate::java::code::Code;
use crate::model::candidate::{PlannedTest, Standing};
use crate::model::case::{Answer, Check, Example, OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::names::is_named_after;
use crate::model::observation::Observation;
use crate::model::points::Lines;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::model::value::Row;
use crate::runs::Attempt;
use crate::stages::propose::stored::Proposal;
use itertools::Itertools;
use std::collections::HashSet;
use std::sync::Arc;

pub fn may_start_from(plan: &PlannedTest, origin: &OriginalTest, code: &Code) -> bool {
    // Its copy could not do without the table, and would run once for each row.
    let keeps_table = plan.test.has_class_table && code.classes.superclasses(&plan.test.class).len() > 1;
    matches!(plan.standing, Standing::Parameterized | Standing::LacksRows)
        && !plan.holds_secret
        && !plan.is_starved
        && !plan.test.expects_exception()
        && !keeps_table
        && !code.of(plan.test).depends_on_machine()
        && origin.baseline.effort.work() <= MOST_WORK_OF_A_TEST
}

impl Exploration<'_> {
    /// What the test runs as it is.
    pub fn lines(&self) -> &Lines {
        &self.case.rows[0].covered.lines
    }
}

/// Each test as it is, with all the observations that change nothing. Those that are quickest to read come first.
pub fn starts<'t>(search: &Search, origins: &[Arc<OriginalTest<'t>>]) -> Result<Vec<Exploration<'t>>> {
    let code = search.runner.code;
    let most = if search.settings.record { MOST_OBSERVATIONS } else { 0 };
    let first = origins.iter().map(|origin| {
        let first = observations::first(code.of(origin.test), &code.classes).into_iter().take(most);
        observing(origin, observations::at_own_table(origin.test).chain(first))
    });
    let (mut cases, mut needs_table) = (Vec::new(), HashSet::new());
    for case in run(search, first.collect())? {
        let test = code.of(case.test());
        let answers = Vec::from_iter(Iterator::zip(of_checks(&case), &case.rows[0].expected));
        let (own, others) = answers.split_at(observations::at_own_table(test.test).count());
        let is_varied =
            |it: &Observation| test.slots.iter().any(|slot| slot.node == test.subjects[it.subject].node);
        if own.iter().any(|(it, answer)| **answer == Answer::Object && !is_varied(it)) {
            needs_table.insert(&test.test.id);
        }
        let own_row = own.iter().filter_map(|(it, answer)| match answer {
            Answer::Value(value)
                if search.runner.recorder.may_record(&case, test.subject(it.subject).text(), value) =>
            {
                Some((it.subject, value.clone()))
            }
            _ => None,
        });
        let steady = others.iter().filter(|(it, answer)| it.is_bare() || **answer != Answer::Unknown);
        let objects =
            others.iter().filter(|(it, answer)| it.accessors.len() == 1 && **answer == Answer::Object);
        let deeper = objects.flat_map(|(it, _)| observations::further(test, it, &code.classes));
        let all = steady.map(|(it, _)| (*it).clone()).chain(deeper).take(MOST_OBSERVATIONS);
        cases.push(TestCase { own_row: own_row.collect(), ..observing(&case.origin, all) });
    }
    let start = |case: TestCase<'t>| Exploration::new(needs_table.contains(&case.test().id), case);
    let mut starts: Vec<Exploration> = run(search, cases)?.into_iter().map(start).collect();
    starts.sort_by_key(|start| {
        let test = code.of(start.case.test());
        (start.needs_own_table, test.has_class_table, test.declaring != test.class, test.body().text().len())
    });
    Ok(starts)
}

pub fn of_checks<'c>(case: &'c TestCase) -> impl Iterator<Item = &'c Observation> {
    case.checks().filter_map(|check| if let Check::Equals(it) = check { Some(it) } else { None })
}

fn observing<'t>(origin: &Arc<OriginalTest<'t>>, all: impl Iterator<Item = Observation>) -> TestCase<'t> {
    let rows = vec![Example::new(Row::new(), RowOrigin::Original, Vec::new())];
    TestCase { rows, ..TestCase::new(origin, Vec::new(), all.map(Check::Equals).collect()) }
}

/// Fills in each one's row. Leaves out the tests that the observations keep from running.
fn run<'t>(search: &Search, mut cases: Vec<TestCase<'t>>) -> Result<Vec<TestCase<'t>>> {
    let attempts: Vec<Attempt> = cases.iter().map(|case| Attempt::of(case, On::Real)).collect();
    let mut tried = search.runner.run("Tests observed", &attempts)?.into_iter().flatten();
    cases.retain_mut(|case| {
        let Some(tried) = tried.next().filter(|it| it.run.0.ran_its_course()) else { return false };
        (case.rows[0].expected, case.rows[0].covered) = (tried.answers, tried.run.1.clone());
        true
    });
    Ok(cases)
}

pub fn observe<'t>(
    search: &Search,
    starts: &[Exploration<'t>],
    survivors: &[&'t Survivor],
) -> Result<Vec<Proposal<'t>>> {
    let mut found = vec![Proposal::default(); survivors.len()];
    for round in [0..FIRST_TESTS, FIRST_TESTS..SHORTEST_TESTS, SHORTEST_TESTS..SHORTEST_TESTS + UNLIKE_TESTS]
    {
        let open: Vec<usize> = (0..survivors.len())
            .filter(|at| !catching::suffice(&found[*at].cases, survivors[*at], search))
            .collect();
        let wanted = open.iter().map(|at| {
            let tests = reaching(starts, survivors[*at]).take(round.end).skip(round.start);
            (survivors[*at], tests.map(|start| (start, Vec::from_iter(&start.case.rows))).collect())
        });
        for (at, more) in open.iter().zip(catching::cases(search, &wanted.collect::<Vec<_>>())?) {
            found[*at].include(more);
        }
    }
    Ok(found)
}

/// The tests to try on a survivor, in order: those of its own class first.
fn reaching<'s, 't>(
    starts: &'s [Exploration<'t>],
    survivor: &Survivor,
) -> impl Iterator<Item = &'s Exploration<'t>> {
    let place = &survivor.mutant.place;
    let near = starts.iter().filter(|start| place.meets(start.lines()) && start.case.is_recorded());
    let mut all = near.unique_by(|start| (&start.case.test().path, start.case.test().node)).collect_vec();
    all.sort_by_key(|it| (it.needs_own_table, !is_named_after(&it.case.test().class, &survivor.id().class)));
    let others = all.split_off(all.len().min(SHORTEST_TESTS));
    let tried: Vec<&Lines> = all.iter().map(|start| start.lines()).collect();
    // Only the last round gets this far.
    let unlike =
        std::iter::once_with(move || unlike(place, tried, others.into_iter().map(|it| (it, it.lines()))));
    all.into_iter().chain(unlike.flatten())
}
