//! Confirms each catch with the very file that is delivered.

use super::checks::compile;
use super::key_of_class;
use super::runs::runnable;
use crate::java::code::Code;
use crate::jvm::service::{MutantService, TrialService};
use crate::jvm::{Reaction, Renewal, Rerun, WarmReaction};
use crate::model::effort::Effort;
use crate::model::error::{Error, Result};
use crate::model::key::key_of;
use crate::model::mutant::MutantId;
use crate::model::ready::ReadyClass;

/// A row may be more work than its original.
const STEPS_PER_ROW: u64 = 2_000_000;

/// Takes from each test the catches that its file does not make. One that has lost all has no row left.
/// Gives the survivors of those catches.
pub fn confirm(
    classes: &mut [ReadyClass],
    code: &Code,
    trials: &TrialService,
    service: &MutantService,
) -> Result<Vec<MutantId>> {
    let has_catch = |class: &ReadyClass| class.group.cases.iter().any(|it| !it.caught().is_empty());
    let mut classes: Vec<&mut ReadyClass> = classes.iter_mut().filter(|class| has_catch(class)).collect();
    let shared: Vec<&ReadyClass> = classes.iter().map(|class| &**class).collect();
    let items = shared.iter().map(|&class| {
        let caught = class.group.cases.iter().map(|it| it.caught().iter().map(|it| it.id()).collect());
        let caught: Vec<Vec<&MutantId>> = caught.collect();
        let key = key_of(&("proof", key_of_class(class, trials), &caught));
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
            for (position, case) in class.group.cases.iter().enumerate() {
                let baseline = &case.origin.baseline;
                let generated = runnable(class).with_name(&class.entry_of(case));
                service.permit(&generated.class, &generated.permitted);
                let methods = class.test_methods(position);
                let of_a_row = Effort { steps: baseline.effort.steps + STEPS_PER_ROW, ..baseline.effort };
                let rerun = Rerun {
                    entry: &generated.class,
                    holder: None,
                    methods: methods.iter().map(String::as_str).collect(),
                    kin: &[],
                    effort: case.rows.iter().fold(Effort::default(), |sum, _| sum.plus(of_a_row)),
                    micros: baseline.micros * case.rows.len() as u64,
                };
                for mutant in &caught[position] {
                    let WarmReaction { mut reaction, stale, unrepeatable } = judge.react(mutant, &rerun)?;
                    if reaction == Reaction::Pass && !(stale.is_empty() && unrepeatable.is_empty()) {
                        let renewal = Renewal::for_tests([&*case.host().class], &code.classes);
                        reaction = judge.react_anew(mutant, std::slice::from_ref(&rerun), &[], renewal)?;
                    }
                    if matches!(reaction, Reaction::Fail(_)) {
                        confirmed[position].push((*mutant).clone());
                    }
                }
            }
            Ok(confirmed)
        })?;
    let mut disproved = Vec::new();
    for (case, confirmed) in classes.iter_mut().flat_map(|it| &mut it.group.cases).zip(confirmed.concat()) {
        if case.caught().len() > confirmed.len() {
            disproved
                .extend(case.caught().iter().map(|it| it.id()).filter(|it| !confirmed.contains(it)).cloned());
            case.rows.retain(|_| !confirmed.is_empty());
            case.rows.iter_mut().for_each(|row| row.catches.retain(|it| confirmed.contains(it.id())));
        }
    }
    Ok(disproved)
}
