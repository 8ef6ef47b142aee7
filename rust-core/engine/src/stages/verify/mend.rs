//! A row that fails is removed. A method that fails keeps more of its original, then the class does; after that they go.
//! One that cannot fail goes at once: what a fuller one could fail by is not what it is there to check.

use super::Fault;
use crate::java::body::ready_body;
use crate::java::code::Code;
use crate::model::ready::{Home, Proposal, ReadyGroup, Trim};
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::RowOrigin;
use std::collections::BTreeSet;

/// A file that still fails after this many runs is given up.
const MOST_RUNS: usize = 6;
/// Marks the file for tests that need a fuller copy than the others of their class.
const APART: &str = "Extra";

/// Gives what is worth another try, and the skips of what is not.
pub fn mend<'a>(
    mut group: ReadyGroup<'a>,
    faults: &[Fault],
    code: &Code,
) -> (Vec<ReadyGroup<'a>>, Vec<Skip>) {
    group.failed_runs +=
        usize::from(faults.iter().any(|it| !matches!(it.refusal, Refusal::WillNotCompile(_))));
    if group.home == Home::OwnClass {
        return mend_in_own_class(group, faults, code);
    }
    let of_class = faults.iter().find(|fault| fault.method.is_none());
    match (of_class, group.trim.fuller()) {
        _ if group.failed_runs >= MOST_RUNS => return (Vec::new(), group.refused(&faults[0].refusal)),
        (Some(fault), None) => return (Vec::new(), group.refused(&fault.refusal)),
        (Some(_), Some(trim)) => return (vec![ReadyGroup { trim, ..group }], Vec::new()),
        (None, _) => {}
    }
    let (mut stuck, mut skipped) = (Vec::new(), Vec::new());
    for (position, mut proposal) in std::mem::take(&mut group.proposals).into_iter().enumerate() {
        let own: Vec<&Fault> = faults.iter().filter(|fault| fault.method == Some(position)).collect();
        let can_fail = own.iter().all(|fault| fault.refusal != Refusal::CannotFail);
        let is_mended = can_fail && (drop_rows(&mut proposal, &own) || keep_more(&mut proposal, code));
        if is_mended && proposal.has_news() {
            group.proposals.push(proposal);
        } else if !is_mended && can_fail && group.trim != Trim::Full {
            stuck.push(proposal);
        } else {
            skipped.extend(own.first().map(|fault| proposal.property.refused(fault.refusal.clone())));
        }
    }
    // The copy of the class may be to blame. A few tests that need more of it do not burden the rest.
    let mut groups = Vec::new();
    if stuck.len() > group.proposals.len() {
        group.trim = group.trim.fuller().unwrap_or(Trim::Full);
        group.proposals.append(&mut stuck);
    } else if !stuck.is_empty() {
        let infix = format!(
            "{}{APART}{}",
            group.infix,
            if group.splits == 0 { String::new() } else { (group.splits + 1).to_string() }
        );
        group.splits += 1;
        groups.push(ReadyGroup {
            proposals: stuck,
            home: group.home.clone(),
            infix,
            trim: Trim::Full,
            failed_runs: group.failed_runs,
            splits: 0,
        });
    }
    groups.extend((!group.proposals.is_empty()).then_some(group));
    (groups, skipped)
}

/// Rows that fail in their original's table get a method. A method that cannot be mended gets a new class.
fn mend_in_own_class<'a>(
    mut group: ReadyGroup<'a>,
    faults: &[Fault],
    code: &Code,
) -> (Vec<ReadyGroup<'a>>, Vec<Skip>) {
    let of_all = faults.iter().find(|fault| fault.method.is_none() || group.failed_runs >= MOST_RUNS);
    let (mut moved, mut cause, mut skipped) = (Vec::new(), None, Vec::new());
    for (position, mut proposal) in std::mem::take(&mut group.proposals).into_iter().enumerate() {
        let own: Vec<&Fault> = faults.iter().filter(|fault| fault.method == Some(position)).collect();
        let Some(refusal) = own.first().copied().or(of_all).map(|fault| fault.refusal.clone()) else {
            group.proposals.push(proposal);
            continue;
        };
        let had_joined = std::mem::take(&mut proposal.joins_table);
        // A fuller body is no cure for what the class cannot see, such as a private member of its superclass.
        let may_stay = of_all.is_none() && (had_joined || !matches!(refusal, Refusal::WillNotCompile(_)));
        let can_fail = had_joined || own.iter().all(|fault| fault.refusal != Refusal::CannotFail);
        let stays = may_stay
            && can_fail
            && (had_joined || drop_rows(&mut proposal, &own) || keep_more(&mut proposal, code));
        if !can_fail || !proposal.has_news() {
            skipped.push(proposal.property.refused(refusal));
        } else if stays {
            group.proposals.push(proposal);
        } else {
            moved.push(proposal);
            cause.get_or_insert(refusal);
        }
    }
    let refuge = cause.map(|cause| {
        group.splits += 1;
        let suffix = if group.splits == 1 { String::new() } else { format!("Part{}", group.splits) };
        ReadyGroup::new(moved, Home::Refuge(cause), format!("{}{suffix}", group.infix))
    });
    (refuge.into_iter().chain((!group.proposals.is_empty()).then_some(group)).collect(), skipped)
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

/// Says whether a fuller trim gives another body to try.
fn keep_more(proposal: &mut Proposal, code: &Code) -> bool {
    let fuller = std::iter::successors(proposal.trim.fuller(), |trim| trim.fuller());
    let mut bodies = fuller.filter_map(|trim| Some((ready_body(code, proposal.property, trim).ok()?, trim)));
    let other = bodies.find(|(body, _)| *body != proposal.body);
    // What it gets back is noise to a reader.
    other
        .map(|(body, trim)| (proposal.body, proposal.trim, proposal.is_pointed) = (body, trim, false))
        .is_some()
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
