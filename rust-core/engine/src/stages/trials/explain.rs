//! Runs suspect rows again, keeping the messages and stack traces that other trials spare themselves.

use crate::jvm::service::{TestTrials, TrialService};
use crate::model::error::Result;
use crate::model::finding::{ExplainedSuspect, Suspect};
use crate::model::trial::TrialSetup;
use std::sync::Arc;

pub fn explain<'a>(suspects: Vec<Suspect<'a>>, service: &TrialService) -> Result<Vec<ExplainedSuspect<'a>>> {
    let explain = |suspects: Vec<Suspect<'a>>, trials: &mut TestTrials| {
        let groups = suspects.iter().map(|Suspect { variant, row, .. }| {
            let setup = TrialSetup { explain: true, ..TrialSetup::clone(&variant.setup) };
            variant.candidate.trials(Arc::new(setup), [*row])
        });
        let outcomes = trials.run(&groups.collect::<Vec<_>>())?.into_iter().flatten();
        Ok(suspects
            .iter()
            .zip(outcomes)
            .map(|(&suspect, outcome)| ExplainedSuspect { suspect, outcome })
            .collect())
    };
    service.by_test("Suspect rows run again", suspects, |suspect| &suspect.variant.candidate, explain)
}
