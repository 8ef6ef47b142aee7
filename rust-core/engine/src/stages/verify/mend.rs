//! A row that fails is removed. A test that fails in another class goes back to its original's. Then it gets back steps
//! that may set static state, then the file copies more of its class, and after that the test goes. One that cannot fail, or does not
//! get on with the suite's static state, goes at once.

use super::Fault;
use crate::java::body::place_of_check;
use crate::java::code::Code;
use crate::model::case::{Place, Step, TestCase};
use crate::model::ids::Part;
use crate::model::ready::{Fixture, Home, ReadyGroup, Verification};
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use std::collections::BTreeSet;

/// A file that still fails after this many runs is given up.
const MOST_RUNS: usize = 6;

/// Gives what is worth another try.
pub fn mend<'a>(
    mut group: ReadyGroup<'a>,
    faults: &[Fault],
    code: &Code,
    verification: &mut Verification<'a>,
) -> Vec<ReadyGroup<'a>> {
    group.failed_runs +=
        usize::from(faults.iter().any(|it| !matches!(it.refusal, Refusal::WillNotCompile(_))));
    let of_all = faults.iter().find(|fault| fault.method.is_none() || group.failed_runs >= MOST_RUNS);
    let can_be_fuller =
        group.home == Home::OwnClass || group.fixture != Fixture::Whole && group.failed_runs < MOST_RUNS;
    let (mut stuck, mut cause) = (Vec::new(), None);
    for (position, mut case) in std::mem::take(&mut group.cases).into_iter().enumerate() {
        let own: Vec<&Fault> = faults.iter().filter(|fault| fault.method == Some(position)).collect();
        let Some(refusal) = own.first().copied().or(of_all).map(|fault| fault.refusal.clone()) else {
            group.cases.push(case);
            continue;
        };
        let is_final = |it: &&Fault| {
            matches!(it.refusal, Refusal::CannotFail | Refusal::FailsAfter(_) | Refusal::BreaksOther(_))
        };
        let may_mend = !own.iter().any(is_final);
        let place = std::mem::replace(&mut case.place, Place::Origin);
        match place {
            Place::Table if of_all.is_none() => group.cases.push(case),
            _ if may_mend && of_all.is_none() && drop_rows(&mut case, &own) => {
                group.cases.push(TestCase { place, ..case })
            }
            Place::With(_) | Place::NamedAfter(..) if may_mend => verification.displaced.push(case),
            _ if may_mend && !own.is_empty() && restore_actions(&mut case, code) => group.cases.push(case),
            _ if may_mend && can_be_fuller => {
                stuck.push(case);
                cause.get_or_insert(refusal);
            }
            _ => verification.skipped.push(case.refused(refusal)),
        }
    }
    let apart = cause.and_then(|cause| with_more_fixture(&mut group, stuck, cause));
    apart.into_iter().chain((!group.cases.is_empty()).then_some(group)).collect()
}

/// Gives a file for the `stuck` tests, unless they stay in `group`. A few that need a whole copy do not burden the rest.
fn with_more_fixture<'a>(
    group: &mut ReadyGroup<'a>,
    mut stuck: Vec<TestCase<'a>>,
    cause: Refusal,
) -> Option<ReadyGroup<'a>> {
    let is_own = group.home == Home::OwnClass;
    if !is_own && (group.fixture == Fixture::Least || stuck.len() > group.cases.len()) {
        group.fixture = group.fixture.fuller().unwrap_or(Fixture::Whole);
        group.cases.append(&mut stuck);
        return None;
    }
    group.splits += 1;
    let suffix = match (is_own, group.splits) {
        (true, 1) => String::new(),
        (true, number) => format!("Part{number}"),
        (false, 1) => "Extra".to_owned(),
        (false, number) => format!("Extra{number}"),
    };
    let apart = ReadyGroup::new(stuck, Home::Refuge(cause), format!("{}{suffix}", group.infix));
    let (home, failed_runs) = (group.home.clone(), group.failed_runs);
    Some(if is_own { apart } else { ReadyGroup { home, fixture: Fixture::Whole, failed_runs, ..apart } })
}

/// A worker keeps static state from trial to trial, so no trial shows that the call which sets it is needed.
/// Says whether the test has lost such a call. It then gets back all statements before its check.
fn restore_actions(case: &mut TestCase, code: &Code) -> bool {
    let test = code.of(case.test());
    let end = place_of_check(test, case.first_check()).start();
    let mut lost = case.left_out();
    lost.retain(|part| {
        matches!(part, Part::Action(_))
            && !test.is_chained(*part)
            && test.at(test.node_of(*part)).start() < end
    });
    let may_be_static = |part: &Part| {
        let done = test.at(test.node_of(*part)).expression().map(|it| it.field("left").unwrap_or(it));
        done.is_some_and(|it| it.field("object").is_none_or(|it| it.text().starts_with(char::is_uppercase)))
    };
    lost.iter()
        .any(may_be_static)
        .then(|| case.steps.splice(..0, lost.iter().copied().map(Step::Original)))
        .is_some()
}

/// Says whether that answers the faults: they lie in at most half the rows, in no original, and leave something new.
fn drop_rows(case: &mut TestCase, faults: &[&Fault]) -> bool {
    let Some(failing) = faults.iter().map(|fault| fault.row).collect::<Option<BTreeSet<usize>>>() else {
        return false;
    };
    let rows =
        case.rows.iter().enumerate().filter(|(at, _)| !failing.contains(at)).map(|(_, row)| row.clone());
    let fewer = TestCase { rows: rows.collect(), ..case.clone() };
    let is_answer = failing.len() * 2 <= case.rows.len()
        && fewer.count_of(RowOrigin::Original) == case.count_of(RowOrigin::Original)
        && fewer.has_news()
        && fewer.caught().is_empty() == case.caught().is_empty();
    is_answer.then(|| *case = fewer).is_some()
}
