//! A ready test writes the files that its original does. Where the two may run at once, the build would turn flaky.

use super::Dropped;
use crate::model::ready::Proposal;
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::Concurrency;

/// Within one JVM, Jupiter can be told to keep the two apart.
pub fn drop_colliding<'a>(proposals: &mut Vec<Proposal<'a>>, concurrency: Concurrency) -> Vec<Dropped<'a>> {
    let mut dropped = Vec::new();
    proposals.retain(|proposal| {
        let may_overlap =
            concurrency.forks || concurrency.threads && proposal.test().framework != Framework::Jupiter;
        let effects = &proposal.candidate().baseline.effects;
        let mut fixed = effects.written.iter().filter(|it| !it.contains('*') && !it.ends_with('/'));
        let shared = fixed.next().filter(|_| may_overlap).and_then(|path| path.rsplit('/').next());
        dropped.extend(shared.map(|name| (proposal.property, Refusal::WouldCollide(name.to_owned()))));
        shared.is_none()
    });
    dropped
}
