//! What tests add: the survivors that they catch, and the branches that the suite misses.

use crate::model::mutant::MutantId;
use crate::model::points::Branches;
use crate::model::ready::Proposal;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Gain<'a> {
    faults: BTreeSet<&'a MutantId>,
    trivial_faults: BTreeSet<&'a MutantId>,
    branches: Branches,
}

impl<'a> Gain<'a> {
    /// Without the suite's branches, none counts as new.
    pub fn of(proposal: &Proposal<'a>, suite: Option<&Branches>) -> Gain<'a> {
        let caught = proposal.caught();
        let ids = |is_trivial| {
            caught.iter().filter(|it| it.change.is_trivial == is_trivial).map(|it| it.id()).collect()
        };
        let branches = suite.map(|suite| proposal.reached().difference(suite)).unwrap_or_default();
        Gain { faults: ids(false), trivial_faults: ids(true), branches }
    }

    /// The more, the better, and the first counts most.
    pub fn size(&self) -> [usize; 3] {
        [self.faults.len(), self.trivial_faults.len(), self.branches.len()]
    }

    pub fn is_empty(&self) -> bool {
        self.size() == [0; 3]
    }

    pub fn remove(&mut self, known: &Gain) {
        self.faults.retain(|id| !known.faults.contains(id));
        self.trivial_faults.retain(|id| !known.trivial_faults.contains(id));
        self.branches = self.branches.difference(&known.branches);
    }
}
