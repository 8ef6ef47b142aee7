//! How many rows a site gets under `rows=auto`: by its test's work, and by its share of the module's budget.

use crate::model::effort::{Effort, Weight};
use crate::model::ids::TestId;
use crate::model::suite::CoveringTest;
use crate::model::target::Target;
use crate::model::test::Test;
use std::collections::{HashMap, HashSet};

/// In steps. Past this a test is slow: it gets fewer rows, and none where it loops over many already.
pub const SWEEP_WORK: u64 = 5_000_000;
/// A test that is more work than a sweep gets as many rows as fit in this.
const MOST_WORK_OF_A_SITE: u64 = 25 * SWEEP_WORK;
const FEWEST_ROWS: usize = 4;
/// Beside the test's own work, its row and its outcome travel.
const WORK_OF_A_TRIAL: u64 = 1_000;
const WORK_OF_AN_ASSERTION: u64 = 50;
/// Its baseline, and the canaries of one batch.
const UNCHANGED_RUNS: u64 = 4;
/// Heavy tests get at most this part of the budget for their fewest rows.
const SHARE_OF_THE_HEAVY: u64 = 3;

/// What a module's budget affords.
pub struct Ration<'a> {
    pub work_of_a_site: u64,
    pub unafforded: HashSet<&'a TestId>,
}

/// What a test would take, by its run in the suite.
struct Estimate<'a> {
    id: &'a TestId,
    effort: Effort,
    /// For each site, the rows that it would get without a budget.
    rows: Vec<usize>,
}

impl<'a> Ration<'a> {
    /// The slowest tests go without, and then all sites are held to the same work. A test that the suite has not
    /// measured counts for nothing. `captured` counts a target's rows.
    pub fn of(
        tests: impl Iterator<Item = &'a Test>,
        covering: &[CoveringTest],
        captured: impl Fn(&Target) -> usize,
        budget: u64,
    ) -> Ration<'a> {
        let efforts: HashMap<TestId, Effort> =
            covering.iter().map(|it| (TestId::new(&it.class, &it.method), it.reach.effort)).collect();
        let estimate = |test: &'a Test| {
            let mut effort = *efforts.get(&test.id)?;
            effort.steps += WORK_OF_AN_ASSERTION * test.assertions.len() as u64;
            let rows =
                test.sites.iter().map(|site| usual_rows(effort, &site.target).min(captured(&site.target)));
            Some(Estimate { id: &test.id, effort, rows: rows.collect() })
        };
        let mut all: Vec<Estimate> = tests.filter_map(estimate).collect();
        all.sort_by_cached_key(|it| (it.cost(0), it.id));
        let mut room = budget / SHARE_OF_THE_HEAVY;
        let is_too_much = |it: &mut Estimate| {
            it.effort.weight() == Weight::Heavy
                && room.checked_sub(it.cost(0)).map(|left| room = left).is_none()
        };
        let unafforded = all.extract_if(.., is_too_much).map(|it| it.id).collect();
        // Only powers of two, so that a test which takes a little more in the next run changes nothing.
        let mut shares = (0..u64::BITS).rev().map(|bits| 1 << bits);
        let fits = |share: &u64| all.iter().map(|it| it.cost(*share)).sum::<u64>() <= budget;
        Ration { work_of_a_site: shares.find(fits).unwrap_or(0), unafforded }
    }
}

impl Estimate<'_> {
    fn cost(&self, work_of_a_site: u64) -> u64 {
        let rows = self.rows.iter().map(|usual| rows_within(work_of_a_site, self.effort, *usual) as u64);
        (UNCHANGED_RUNS + rows.sum::<u64>()) * work_of_a_trial(self.effort)
    }
}

fn work_of_a_trial(effort: Effort) -> u64 {
    effort.lasting_work() + WORK_OF_A_TRIAL
}

/// Of the `usual` rows, those that this much work pays for.
pub fn rows_within(work: u64, effort: Effort, usual: usize) -> usize {
    usual.min(FEWEST_ROWS.max((work / work_of_a_trial(effort)).try_into().unwrap_or(usize::MAX)))
}

pub fn usual_rows(effort: Effort, target: &Target) -> usize {
    // Nearly every test has a site of the main call, and a row seldom suits the objects that another test built.
    let is_wide = !target.is_of_paper();
    match effort.weight() {
        Weight::Light if is_wide => 100,
        Weight::Middling if is_wide => 25,
        Weight::Heavy if is_wide => 10,
        Weight::Light => 1_000,
        Weight::Middling => 100,
        Weight::Heavy => ((MOST_WORK_OF_A_SITE / effort.work()) as usize).clamp(FEWEST_ROWS, 25),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use crate::model::suite::{Framework, Reach, TestClass};

    #[test]
    fn the_slowest_tests_go_without_and_the_others_share_what_is_left() {
        let steps = [("light", 1_000), ("middling", 500_000), ("slow", 4_000_000), ("slower", 40_000_000)];
        let tests = steps.map(|(name, _)| made::test(name, &["f"]));
        let covering = tests.iter().zip(steps).map(|(test, (_, steps))| {
            let (class, method) = test.id.class_and_method();
            CoveringTest {
                entry: TestClass { name: class.to_owned(), framework: Framework::JUnit4 },
                class: class.to_owned(),
                method: method.to_owned(),
                reach: Reach { effort: Effort { steps, ..Effort::default() }, ..Reach::default() },
            }
        });
        let covering = Vec::from_iter(covering);
        let rows = |budget| {
            let ration = Ration::of(tests.into_iter(), &covering, |_| 5_000, budget);
            [0, 1, 2, 3].map(|at| {
                let (effort, target) = (covering[at].reach.effort, &tests[at].sites.raw[0].target);
                let rows = rows_within(ration.work_of_a_site, effort, usual_rows(effort, target));
                if ration.unafforded.contains(&tests[at].id) { 0 } else { rows }
            })
        };
        assert_eq!(rows(u64::MAX), [1_000, 100, 25, 4]);
        assert_eq!(rows(300_000_000), [1_000, 100, 25, 0]);
        assert_eq!(rows(100_000_000), [1_000, 66, 8, 0]);
        assert_eq!(rows(1_000), [4, 4, 0, 0]);
    }
}
