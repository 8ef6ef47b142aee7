//! A long test that calls one target many times gives dozens of variations on itself. Only the best are kept.

use super::sift;
use super::worth::best_first;
use crate::model::branches::Branches;
use crate::model::ready::Proposal;
use crate::model::reason::{Refusal, Skip};
use std::collections::HashMap;

/// For one original and one target. More are kept only for a branch that these miss.
const MOST: usize = 5;

pub fn keep_best(proposals: &mut Vec<Proposal>, suite: Option<&Branches>) -> Vec<Skip> {
    let order = best_first(&proposals.iter().collect::<Vec<_>>(), suite);
    let mut families: HashMap<_, (usize, Branches)> = HashMap::new();
    let dropped = sift(proposals, order, |proposal| {
        let family = (&proposal.test().id, &proposal.candidate().site.target.id);
        let (count, branches) = families.entry(family).or_default();
        let more = proposal.reached().difference(branches);
        (*count, *branches) = (*count + 1, branches.union(&more));
        *count <= MOST || !more.is_empty()
    });
    dropped.iter().map(|proposal| proposal.property.refused(Refusal::BetterVariations(MOST))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, branches};
    use crate::model::ready::ReadyKind;
    use crate::model::rows::RowOrigin;

    #[test]
    fn a_sixth_variation_stays_only_for_a_branch_of_its_own() {
        let proposal = |(test, bits)| Proposal {
            branches: [(0.into(), branches(bits))].into(),
            ..made::proposal(
                made::candidate(made::test(test, &["f"]), &[(RowOrigin::Test, "a")]),
                ReadyKind::Linked,
            )
        };
        let all = [[("long", 0b011); 7].as_slice(), &[("long", 0b100), ("other", 0b011)]].concat();
        let mut proposals = all.into_iter().map(proposal).collect();
        assert_eq!(keep_best(&mut proposals, None).len(), 2);
        assert_eq!(proposals.iter().map(|it| it.reached().len()).collect::<Vec<_>>(), [2, 2, 2, 2, 2, 1, 2]);
    }
}
