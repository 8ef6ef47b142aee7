//! Every mutant gets its quick tests. Those that outlive them share one budget for the slow ones.

use super::suite::Ruling;
use crate::model::error::Result;
use crate::model::mutant::{Fate, Hindrance, Mutant};
use crate::model::names::{simple_name, top_level_of};
use crate::model::suite::CoveringTest;

/// What the quick tests of one mutant may take in all, in steps.
const QUICK_WORK: u64 = 16_000_000;
const HEAVY_WORK: u64 = 2_000_000;
/// A mutant that is detected ends its tests early, and is charged this part of them.
const SHARE_OF_THE_DETECTED: u64 = 4;

/// The tests that run a mutant's line, the likeliest and lightest first.
pub struct Case<'a> {
    pub quick: Vec<&'a CoveringTest>,
    pub slow: Vec<&'a CoveringTest>,
}

impl<'a> Case<'a> {
    pub fn of(mutant: &Mutant, tests: impl IntoIterator<Item = &'a CoveringTest>) -> Case<'a> {
        let subject = simple_name(top_level_of(&mutant.id.class));
        let mut tests: Vec<_> = tests.into_iter().filter(|it| mutant.is_run_by(&it.reach.lines)).collect();
        tests.sort_by_cached_key(|it| (is_heavy(it), !simple_name(&it.class).contains(subject), it.cost()));
        Case::in_order(tests)
    }

    pub fn in_order(tests: impl IntoIterator<Item = &'a CoveringTest>) -> Case<'a> {
        let mut room = QUICK_WORK;
        let fits = |test: &&CoveringTest| room.checked_sub(test.cost()).map(|left| room = left).is_some();
        let (quick, slow) = tests.into_iter().partition(fits);
        Case { quick, slow }
    }

    pub fn slow_work(&self) -> u64 {
        self.slow.iter().map(|test| test.cost()).sum()
    }
}

pub fn is_heavy(test: &CoveringTest) -> bool {
    test.reach.effort.lasting_work() > HEAVY_WORK
}

/// Has further tests try the mutants whose `rulings` may still change, the cheapest first. `costs` are those of each
/// mutant's tests, and `judge` runs them for the mutants at some positions, which rise. Those that the `budget` has no
/// room for stay untried, for the reason that comes with it.
pub fn spend(
    rulings: &mut [Ruling],
    costs: &[u64],
    (mut budget, hindrance): (u64, Hindrance),
    mut judge: impl FnMut(&[usize]) -> Result<Vec<Ruling>>,
) -> Result<()> {
    let mut open: Vec<usize> =
        (0..rulings.len()).filter(|at| costs[*at] > 0 && rulings[*at].may_change()).collect();
    open.sort_by_key(|at| costs[*at]);
    loop {
        let fits = |at: &&usize| budget.checked_sub(costs[**at]).map(|left| budget = left).is_some();
        let count = open.iter().take_while(fits).count();
        if count == 0 {
            open.iter().for_each(|at| rulings[*at].fate = Fate::Untried(hindrance));
            return Ok(());
        }
        let mut wave: Vec<usize> = open.drain(..count).collect();
        wave.sort_unstable();
        for (ruling, at) in judge(&wave)?.into_iter().zip(wave) {
            if ruling.fate == Fate::Detected {
                budget += costs[at] - costs[at] / SHARE_OF_THE_DETECTED;
            }
            rulings[at].include(ruling);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Fate::{Detected, Survived, Untried};

    #[test]
    fn the_cheapest_go_first_and_a_detected_mutant_leaves_room_for_more() {
        let unusable = Untried(Hindrance::UnusableTest);
        let ruling = |fate| Ruling { fate, ..Ruling::of(&crate::jvm::Reaction::Pass) };
        let spent = |budget| {
            let mut rulings = [Survived, Detected, Survived, Survived, unusable, Survived].map(ruling);
            let under_slow_tests = [Survived, Survived, Survived, Detected, Survived, Survived];
            let judge = |wave: &[usize]| Ok(wave.iter().map(|at| ruling(under_slow_tests[*at])).collect());
            spend(&mut rulings, &[0, 1, 50, 40, 10, 500], (budget, Hindrance::OverBudget), judge).unwrap();
            rulings.map(|it| it.fate)
        };
        let left = Untried(Hindrance::OverBudget);
        assert_eq!(spent(9), [Survived, Detected, left, left, left, left]);
        assert_eq!(spent(69), [Survived, Detected, left, Detected, unusable, left]);
        assert_eq!(spent(70), [Survived, Detected, Survived, Detected, unusable, left]);
        assert_eq!(spent(u64::MAX), [Survived, Detected, Survived, Detected, unusable, Survived]);
    }
}
