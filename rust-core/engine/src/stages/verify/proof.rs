//! Confirms each catch with the very file that is delivered.

use super::checks::compile;
use super::runs::runnable;
use crate::jvm::service::MutantService;
use crate::jvm::{Reaction, Rerun};
use crate::model::effort::Effort;
use crate::model::error::{Error, Result};
use crate::model::key::{Key, key_of};
use crate::model::mutant::MutantId;
use crate::model::ready::ReadyClass;
use crate::model::test::Test;

/// A row may be more work than its original.
const STEPS_PER_ROW: u64 = 2_000_000;

/// Takes from each test the catches that its file does not make. Says whether all of them stood.
pub fn confirm(
    classes: &mut [ReadyClass],
    key_of_test: impl Fn(&Test) -> Key,
    service: &MutantService,
) -> Result<bool> {
    let has_catch = |class: &ReadyClass| class.group.proposals.iter().any(|it| !it.caught().is_empty());
    let mut classes: Vec<&mut ReadyClass> = classes.iter_mut().filter(|class| has_catch(class)).collect();
    let shared: Vec<&ReadyClass> = classes.iter().map(|class| &**class).collect();
    let items = shared.iter().map(|&class| {
        let caught = class.group.proposals.iter().map(|it| it.caught().iter().map(|it| it.id()).collect());
        let caught: Vec<Vec<&MutantId>> = caught.collect();
        let key = key_of(&("proof", key_of_test(class.group.proposals[0].test()), &class.file.text, &caught));
        (key, caught.concat().len(), (class, caught))
    });
    let compiled = || match compile(&shared, service.jvms)? {
        (dir, errors) if errors.is_empty() => Ok(Some(dir)),
        (_, errors) => {
            Err(Error::Internal(format!("a verified test will not compile: {}", errors[0].message)))
        }
    };
    let confirmed =
        service.each("Catches confirmed", items.collect(), compiled, |(class, caught), judge| {
            let mut confirmed: Vec<Vec<MutantId>> = vec![Vec::new(); caught.len()];
            for (position, proposal) in class.group.proposals.iter().enumerate() {
                let baseline = &proposal.candidate().baseline;
                let generated = runnable(class).with_name(&class.entry_of(proposal));
                service.permit(&generated.class, &generated.permitted);
                let methods = class.test_methods(position);
                let of_a_row = Effort { steps: baseline.effort.steps + STEPS_PER_ROW, ..baseline.effort };
                let rerun = Rerun {
                    entry: &generated.class,
                    holder: None,
                    methods: methods.iter().map(String::as_str).collect(),
                    kin: &[],
                    effort: proposal.rows.iter().fold(Effort::default(), |sum, _| sum.plus(of_a_row)),
                    micros: baseline.micros * proposal.rows.len() as u64,
                };
                for mutant in &caught[position] {
                    if matches!(judge.react(mutant, &rerun, true)?, Reaction::Fail(_)) {
                        confirmed[position].push((*mutant).clone());
                    }
                }
            }
            Ok(confirmed)
        })?;
    let mut all_stand = true;
    for (proposal, confirmed) in
        classes.iter_mut().flat_map(|it| &mut it.group.proposals).zip(confirmed.concat())
    {
        all_stand &= proposal.caught().len() == confirmed.len();
        proposal.catches.retain(|catch| confirmed.contains(catch.survivor.id()));
    }
    Ok(all_stand)
}
