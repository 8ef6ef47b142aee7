//! A ready test writes the files that its original does. Where the two may run at once, the build would turn flaky.

use super::Dropped;
use crate::model::ready::Proposal;
use crate::model::reason::Refusal;

use crate::model::test::Concurrency;

pub fn drop_colliding<'a>(proposals: &mut Vec<Proposal<'a>>, concurrency: Concurrency) -> Vec<Dropped<'a>> {
    let mut dropped = Vec::new();
    proposals.retain(|proposal| {
        let shared = concurrency.contested_file(proposal.test(), &proposal.candidate().baseline.effects);
        dropped.extend(shared.map(|name| (proposal.property, Refusal::WouldCollide(name.to_owned()))));
        shared.is_none()
    });
    dropped
}
