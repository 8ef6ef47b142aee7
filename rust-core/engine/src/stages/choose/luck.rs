//! Runs the chosen rows again and again, and drops those that passed by chance.

use super::Dropped;
use crate::java::literal::{self, Letters};
use crate::jvm::service::{TestTrials, TrialService};
use crate::model::error::Result;
use crate::model::ids::RowId;
use crate::model::ready::Proposal;
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::trial::TrialSetup;
use crate::model::value::Value;
use std::collections::BTreeSet;
use std::sync::Arc;

/// How often rows may run, and how much work they get for it in one proposal.
struct Budget {
    attempts: u64,
    work: u64,
}

const FOR_ALL: Budget = Budget { attempts: 10, work: 1_000_000 };
const FOR_CLASHES: Budget = Budget { attempts: 30, work: 40_000_000 };

/// A test's proposals must stand together.
pub fn drop_lucky<'a>(proposals: &mut Vec<Proposal<'a>>, service: &TrialService) -> Result<Vec<Dropped<'a>>> {
    let failing = service.by_test(
        "Tests run again",
        proposals.iter().collect(),
        |proposal| proposal.candidate(),
        |proposals, trials| proposals.into_iter().map(|proposal| failing_rows(proposal, trials)).collect(),
    )?;
    let mut failing = failing.into_iter();
    let lucky = proposals.extract_if(.., |proposal| {
        let failing = failing.next().unwrap_or_default();
        proposal.rows.retain(|row| !failing.contains(row));
        !proposal.has_new_row() || failing.iter().any(|row| proposal.origin(*row) == RowOrigin::Original)
    });
    Ok(lucky.map(|proposal| (proposal.property, Refusal::PassesByChance)).collect())
}

fn failing_rows(proposal: &Proposal, trials: &mut TestTrials) -> Result<BTreeSet<RowId>> {
    let (candidate, property) = (proposal.candidate(), proposal.property);
    let clashing: Vec<RowId> = proposal.rows.iter().copied().filter(|row| clashes(proposal, *row)).collect();
    let mut attempts: Vec<&[RowId]> = Vec::new();
    for (rows, budget) in [(&proposal.rows, FOR_ALL), (&clashing, FOR_CLASHES)] {
        let affordable = budget.work / (candidate.baseline.effort.work() * rows.len() as u64).max(1);
        attempts.extend((0..affordable.min(budget.attempts)).map(|_| &rows[..]).filter(|it| !it.is_empty()));
    }
    let groups = attempts.iter().zip(1..).map(|(rows, attempt)| {
        let setup = TrialSetup { attempt, ..TrialSetup::clone(&property.variant.setup) };
        candidate.trials(Arc::new(setup), rows.iter().copied())
    });
    let outcomes = trials.run(&groups.collect::<Vec<_>>())?;
    let runs = attempts.iter().zip(outcomes).flat_map(|(rows, outcomes)| rows.iter().zip(outcomes));
    let failed = runs.filter(|(_, outcome)| !property.holds_in(outcome));
    Ok(failed.map(|(row, _)| *row).collect())
}

/// A value that the test also gives to something else makes a tie, which a clock or a hash may break.
fn clashes(proposal: &Proposal, row: RowId) -> bool {
    proposal.origin(row) != RowOrigin::Original
        && proposal.row(row).iter().flat_map(Value::leaves).filter(|it| !matches!(it, Value::Bytes(_))).any(
            |value| {
                let written = literal::java(value, "", Letters::Ascii);
                match value {
                    Value::Text(_) => proposal.body.contains(&written),
                    Value::Null | Value::Boolean(_) => false,
                    _ => proposal.body.split([' ', '(', ')', ',', ';']).any(|word| word == written),
                }
            },
        )
}
