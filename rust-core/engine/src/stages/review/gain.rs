//! What tests add: the survivors that they catch, and the branches that the suite misses.

use crate::model::case::{Example, TestCase};
use crate::model::mutant::MutantId;
use crate::model::points::Branches;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Gain<'a> {
    /// Those of the faults that it is about. A reader looks for a fault's test with the tests of its class, so one
    /// that is caught in passing is still a gain there.
    own_faults: BTreeSet<&'a MutantId>,
    faults: BTreeSet<&'a MutantId>,
    trivial_faults: BTreeSet<&'a MutantId>,
    branches: Branches,
}

impl<'a> Gain<'a> {
    /// Without the suite's branches, none counts as new.
    pub fn of(case: &TestCase<'a>, suite: Option<&Branches>) -> Gain<'a> {
        let caught = case.caught();
        let ids = |is_trivial| {
            caught.iter().filter(|it| it.change.is_trivial == is_trivial).map(|it| it.id()).collect()
        };
        let branches = suite.map(|suite| case.reached().difference(suite)).unwrap_or_default();
        let own = caught.iter().filter(|it| !it.change.is_trivial && case.is_about(it));
        Gain {
            own_faults: own.map(|it| it.id()).collect(),
            faults: ids(false),
            trivial_faults: ids(true),
            branches,
        }
    }

    /// What is worth a test where the survivors are known.
    pub fn of_faults(self) -> Gain<'a> {
        Gain { own_faults: self.own_faults, faults: self.faults, ..Gain::default() }
    }

    /// The more, the better, and the first counts most.
    pub fn size(&self) -> [usize; 4] {
        [self.own_faults.len(), self.faults.len(), self.trivial_faults.len(), self.branches.len()]
    }

    pub fn is_empty(&self) -> bool {
        self.size() == [0; 4]
    }

    pub fn remove(&mut self, known: &Gain) {
        self.own_faults.retain(|id| !known.own_faults.contains(id));
        self.faults.retain(|id| !known.faults.contains(id));
        self.trivial_faults.retain(|id| !known.trivial_faults.contains(id));
        self.branches = self.branches.difference(&known.branches);
    }

    /// Takes from a row the catches that are not part of this.
    pub fn confine(&self, row: &mut Example) {
        row.catches.retain(|it| {
            [&self.own_faults, &self.faults, &self.trivial_faults].iter().any(|all| all.contains(it.id()))
        });
    }
}
