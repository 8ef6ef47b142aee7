//! From what a test does unchanged to its candidates, each with the rows that the test's work allows.

use super::ration::{self, SWEEP_WORK, usual_rows};
use super::rows::RowPools;
use crate::model::candidate::{Candidate, PlannedTest, Standing};
use crate::model::effort::Weight;
use crate::model::outcome::{End, Mark};
use crate::model::reason::{Reason, Skip};
use crate::model::rows::{PlannedRow, RowOrigin};
use crate::model::settings::RowBudget;
use crate::model::test::Test;
use crate::model::trial::{Baseline, Originals, OriginalsBySite};
use std::sync::Arc;

/// A loop may pass thousands of originals; a ready test lists only a few.
const ORIGINALS_REPLAYED: usize = 5;
/// A slow loop over this many rows is parameterized already. Each trial would repeat all of it on one row.
const SWEEP_ROWS: usize = 100;

/// Why a test with this baseline cannot be tried. `suite_ran` says that it is known to pass in the suite.
pub fn obstacle(baseline: &Baseline, suite_ran: bool) -> Option<(Standing, Reason)> {
    let outcome = &baseline.outcome;
    let thrown = outcome.thrown.clone();
    let has_failure = outcome.marks.iter().any(|mark| matches!(mark, Mark::Rejected | Mark::Threw));
    match &outcome.end {
        End::Normal if suite_ran || !has_failure => {
            let reaches_none = outcome.marks.iter().all(|mark| mark == Mark::NotReached);
            reaches_none.then_some((Standing::Unfit, Reason::ReachesNoAssertion))
        }
        End::Skipped => Some((Standing::NotPassing, Reason::DisabledOrAssumed)),
        End::Blocked(what) => Some((Standing::Unfit, Reason::UsesNetwork(what.clone()))),
        End::TimedOut => Some((Standing::Unfit, Reason::HangsAlone)),
        _ if suite_ran => Some((Standing::Unfit, Reason::FailsAlone { thrown })),
        _ => Some((Standing::NotPassing, Reason::AlreadyFails { thrown })),
    }
}

/// `work_of_a_site` is its share of the module's budget.
pub fn candidates<'a>(
    test: &'a Test,
    baseline: &Arc<Baseline>,
    originals: &OriginalsBySite,
    pools: &RowPools,
    setting: RowBudget,
    work_of_a_site: u64,
) -> PlannedTest<'a> {
    let (mut candidates, mut skipped, mut is_rationed) = (Vec::new(), Vec::new(), false);
    let is_slow = setting == RowBudget::Auto && baseline.effort.work() > SWEEP_WORK;
    for (site, originals) in test.sites.iter().zip(originals) {
        let mut skip = |reason| skipped.push(Skip::at_line(&test.id, site.line, reason));
        match originals {
            Err(reason) => skip(reason.clone()),
            Ok(originals) if is_slow && originals.count >= SWEEP_ROWS => skip(Reason::Sweep),
            Ok(_) if is_slow && !site.target.is_of_paper() => skip(Reason::SlowTest),
            Ok(originals) => {
                let (usual, rows) = match setting {
                    RowBudget::AtMost(rows) => (rows, rows),
                    RowBudget::Auto => {
                        let usual = usual_rows(baseline.effort, &site.target);
                        (usual, ration::rows_within(work_of_a_site, baseline.effort, usual))
                    }
                };
                let (others, untried) =
                    pools.beside(&site.target, &originals.rows, room_beside(originals, rows));
                is_rationed |= rows < usual && untried > 0;
                if !others.is_empty() {
                    let rows = replayed(originals).chain(others).collect();
                    let (baseline, originals) = (baseline.clone(), originals.clone());
                    candidates.push(Arc::new(Candidate { test, site, baseline, originals, rows, untried }));
                }
            }
        }
    }
    let standing = if !candidates.is_empty() {
        Standing::Parameterized
    } else if skipped.len() == test.sites.len() {
        Standing::Unfit
    } else {
        skipped.push(Skip::new(&test.id, Reason::NoSecondRow));
        Standing::LacksRows
    };
    let holds_secret = originals.iter().flatten().any(|originals| originals.rows.len() < originals.count);
    let is_starved =
        baseline.effort.weight() == Weight::Heavy && baseline.effort.lasting_work() > work_of_a_site;
    let is_rationed = is_rationed || is_starved;
    PlannedTest { test, standing, candidates, holds_secret, is_rationed, is_starved, skipped }
}

fn replayed(originals: &Originals) -> impl Iterator<Item = Arc<PlannedRow>> {
    let rows = originals.rows.iter().filter(|_| originals.repeat).take(ORIGINALS_REPLAYED);
    rows.map(|row| Arc::new(PlannedRow { row: row.clone(), origin: RowOrigin::Original, place: None }))
}

/// The originals count toward the budget, but never take all of it.
fn room_beside(originals: &Originals, budget: usize) -> usize {
    budget.saturating_sub(originals.count.min(ORIGINALS_REPLAYED)).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self};

    /// Of a test with one site, whose target has 2,000 captured rows.
    fn plan(originals: Originals, steps: u64, setting: RowBudget) -> PlannedTest<'static> {
        static POOLS: std::sync::LazyLock<RowPools> = std::sync::LazyLock::new(|| {
            let target = &made::test("t", &["f"]).sites.raw[0].target;
            let union = made::union(target, (0..2_000).map(|number| (number.to_string(), true, false)));
            RowPools::new(std::slice::from_ref(target), &union, &made::settings(&[]))
        });
        let baseline = made::baseline(made::outcome(End::Normal, "="), steps);
        candidates(made::test("t", &["f"]), &baseline, &vec![Ok(originals)].into(), &POOLS, setting, u64::MAX)
    }

    /// How many originals and other rows it is tried on.
    fn rows(plan: PlannedTest) -> (usize, usize) {
        let rows = &plan.candidates[0].rows;
        let originals = rows.iter().take_while(|row| row.origin == RowOrigin::Original).count();
        (originals, rows.len() - originals)
    }

    #[test]
    fn a_heavier_test_gets_fewer_rows_unless_a_number_is_set() {
        let others = |steps, setting| rows(plan(made::originals(&["a"]), steps, setting)).1;
        assert_eq!(
            [100_000, 100_001, 1_000_000, 1_000_001].map(|steps| others(steps, RowBudget::Auto)),
            [999, 99, 99, 24]
        );
        assert_eq!(
            [5_000_000, 12_500_000, 900_000_000].map(|steps| others(steps, RowBudget::Auto)),
            [24, 9, 3]
        );
        assert_eq!([1, 7].map(|most| others(9_000_000, RowBudget::AtMost(most))), [1, 6]);
    }

    #[test]
    fn at_most_five_originals_are_replayed_and_only_if_they_repeat() {
        let seven = made::originals(&["a", "b", "c", "d", "e", "f", "g"]);
        assert_eq!(rows(plan(seven.clone(), 1, RowBudget::AtMost(8))), (5, 3));
        assert_eq!(rows(plan(Originals { repeat: false, ..seven }, 1, RowBudget::AtMost(8))), (0, 3));
    }

    #[test]
    fn only_a_slow_loop_over_many_rows_is_a_sweep() {
        let standing = |count, steps, setting| {
            plan(Originals { count, ..made::originals(&[]) }, steps, setting).standing
        };
        assert_eq!(standing(100, 5_000_001, RowBudget::Auto), Standing::Unfit);
        assert_eq!(standing(99, 5_000_001, RowBudget::Auto), Standing::Parameterized);
        assert_eq!(standing(100, 5_000_000, RowBudget::Auto), Standing::Parameterized);
        assert_eq!(standing(100, 5_000_001, RowBudget::AtMost(9)), Standing::Parameterized);
    }

    #[test]
    fn an_original_that_was_withheld_is_a_secret() {
        let holds_secret =
            |count| plan(Originals { count, ..made::originals(&["a"]) }, 1, RowBudget::Auto).holds_secret;
        assert_eq!([1, 2].map(holds_secret), [false, true]);
    }

    #[test]
    fn a_failure_is_the_tests_own_only_if_the_suite_has_not_seen_it_pass() {
        let of = |end, marks, suite_ran| obstacle(&made::baseline(made::outcome(end, marks), 1), suite_ran);
        assert_eq!(of(End::Normal, "=-", false), None);
        assert_eq!(of(End::Normal, "=x", true), None);
        assert_eq!(
            of(End::Normal, "=!", false),
            Some((Standing::NotPassing, Reason::AlreadyFails { thrown: None }))
        );
        assert_eq!(of(End::Failed, "==", true), Some((Standing::Unfit, Reason::FailsAlone { thrown: None })));
        assert_eq!(of(End::TimedOut, "--", false), Some((Standing::Unfit, Reason::HangsAlone)));
        assert_eq!(of(End::Normal, "--", true), Some((Standing::Unfit, Reason::ReachesNoAssertion)));
    }
}
