//! A row that fails is removed. A method that fails keeps more of its original, then the class does; after that they go.

use super::Fault;
use crate::java::body::ready_body;
use crate::java::code::Code;
use crate::model::ready::{Proposal, ReadyGroup, Trim};
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::RowOrigin;
use std::collections::BTreeSet;

/// A file that still fails after this many runs is given up.
const MOST_RUNS: usize = 4;

/// Gives what is worth another try, and the skips of what is not.
pub fn mend<'a>(
    mut group: ReadyGroup<'a>,
    faults: &[Fault],
    code: &Code,
) -> (Option<ReadyGroup<'a>>, Vec<Skip>) {
    group.failed_runs +=
        usize::from(faults.iter().any(|it| !matches!(it.refusal, Refusal::WillNotCompile(_))));
    let of_class = faults.iter().find(|fault| fault.method.is_none());
    let is_last_run = group.failed_runs >= MOST_RUNS;
    if let Some(fault) =
        of_class.filter(|_| group.trim == Trim::Cautious).or(faults.first().filter(|_| is_last_run))
    {
        return (None, group.refused(&fault.refusal));
    }
    if of_class.is_some() {
        return (Some(ReadyGroup { trim: Trim::Cautious, ..group }), Vec::new());
    }
    let failing: BTreeSet<usize> = faults.iter().filter_map(|fault| fault.method).collect();
    let may_be_the_class = group.trim == Trim::Bold && failing.len() * 2 > group.proposals.len();
    let mut skipped = Vec::new();
    for (position, mut proposal) in std::mem::take(&mut group.proposals).into_iter().enumerate() {
        let own: Vec<&Fault> = faults.iter().filter(|fault| fault.method == Some(position)).collect();
        if !drop_rows(&mut proposal, &own) && !keep_more(&mut proposal, code) {
            if may_be_the_class {
                group.trim = Trim::Cautious;
            } else {
                proposal.rows.clear();
            }
        }
        if proposal.has_new_row() {
            group.proposals.push(proposal);
        } else {
            skipped.extend(own.first().map(|fault| proposal.property.refused(fault.refusal.clone())));
        }
    }
    ((!group.proposals.is_empty()).then_some(group), skipped)
}

/// Says whether that answers the faults: they lie in at most half the rows, and in no original.
fn drop_rows(proposal: &mut Proposal, faults: &[&Fault]) -> bool {
    let rows: Option<BTreeSet<_>> =
        faults.iter().map(|fault| proposal.rows.get(fault.row?).copied()).collect();
    let is_few = |rows: &BTreeSet<_>| {
        rows.len() * 2 <= proposal.rows.len()
            && rows.iter().all(|row| proposal.origin(*row) != RowOrigin::Original)
    };
    rows.filter(is_few).map(|rows| proposal.rows.retain(|row| !rows.contains(row))).is_some()
}

/// Says whether a cautious trim gives another body to try.
fn keep_more(proposal: &mut Proposal, code: &Code) -> bool {
    let body = ready_body(code.of(proposal.test()), proposal.property, Trim::Cautious).ok();
    let other = body.filter(|body| proposal.trim == Trim::Bold && *body != proposal.body);
    other.map(|body| (proposal.body, proposal.trim) = (body, Trim::Cautious)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use crate::model::ready::ReadyKind;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn only_failing_rows_go_and_never_the_original_or_most(failing in prop::collection::btree_set(0..6usize, 0..5)) {
            let rows = [[(RowOrigin::Original, "")].as_slice(), &[(RowOrigin::Test, ""); 5]].concat();
            let mut proposal = made::proposal(made::candidate(made::test("t", &["f"]), &rows), ReadyKind::Linked);
            let fault = |row: &usize| Fault { method: Some(0), row: Some(*row), refusal: Refusal::RowsDidNotRun };
            // Each fails in all three runs.
            let faults: Vec<Fault> = failing.iter().flat_map(|row| [fault(row), fault(row), fault(row)]).collect();
            let mended = drop_rows(&mut proposal, &faults.iter().collect::<Vec<_>>());
            prop_assert_eq!(mended, failing.len() <= 3 && !failing.contains(&0));
            let kept = (0..6).filter(|row| !(mended && failing.contains(row)));
            prop_assert_eq!(proposal.rows, kept.map(Into::into).collect::<Vec<_>>());
        }
    }
}
