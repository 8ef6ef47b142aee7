//! Runs suspect rows again, keeping the messages and stack traces that other trials spare themselves.

use crate::jvm::service::{MutantService, TrialService, WantedTrials};
use crate::model::error::Result;
use crate::model::finding::{ExplainedSuspect, Suspect};
use crate::model::trial::{On, Run, TrialSetup};
use std::sync::Arc;

pub fn explain<'a>(
    suspects: Vec<Suspect<'a>>,
    service: &TrialService,
    mutants: &MutantService,
) -> Result<Vec<ExplainedSuspect<'a>>> {
    let origins: Vec<_> =
        suspects.iter().filter_map(|it| service.unchanged(it.variant.candidate.test)).collect();
    let wanted = suspects.iter().zip(&origins).map(|(Suspect { variant, row, .. }, origin)| {
        let setup = Arc::new(TrialSetup { explain: true, ..TrialSetup::clone(&variant.setup) });
        WantedTrials { on: On::Real, origin, group: variant.candidate.trials(setup, [*row]) }
    });
    let runs = service.run("Suspect rows run again", &Vec::from_iter(wanted), false, mutants)?;
    let explained =
        |(suspect, runs): (_, Vec<Arc<Run>>)| ExplainedSuspect { suspect, outcome: runs[0].0.clone() };
    Ok(suspects.into_iter().zip(runs).map(explained).collect())
}
