//! Chooses the few rows that a ready test carries: by the branches they reach, and then by variety.

use crate::model::branches::Branches;
use crate::model::ids::RowId;
use crate::model::ready::{Proposal, ReadyKind};
use crate::model::rows::RowOrigin;
use crate::model::shape::shape_of;
use crate::model::value::Value;
use std::cmp::Reverse;
use std::collections::HashMap;

const MOST_ROWS: usize = 25;
/// More rows of one shape, reaching nothing new, only lengthen a review.
const MOST_OF_A_SHAPE: usize = 3;
/// Rows are added beyond that while a test has fewer than this.
const HANDFUL: usize = 8;
/// A longer row must earn its place with a branch.
const COMFORTABLE_LENGTH: usize = 80;

pub fn choose(proposal: &Proposal, suite: Option<&Branches>) -> Vec<RowId> {
    let length = |row: RowId| {
        proposal
            .row(row)
            .iter()
            .map(|value| if let Value::Text(units) = value { units.len() } else { 4 })
            .sum::<usize>()
    };
    let mut chosen: Vec<RowId> =
        proposal.rows.iter().copied().filter(|row| proposal.origin(*row) == RowOrigin::Original).collect();

    for already in suite.into_iter().chain([&Branches::default()]) {
        let mut reached = chosen
            .iter()
            .filter_map(|row| proposal.branches.get(row))
            .fold(already.clone(), |all, more| all.union(more));
        while chosen.len() < MOST_ROWS {
            let gains = proposal.branches.iter().map(|(row, branches)| {
                (branches.difference(&reached).len(), Reverse((proposal.origin(*row), length(*row), *row)))
            });
            let Some((1.., Reverse((_, _, best)))) = gains.max() else { break };
            reached = reached.union(&proposal.branches[&best]);
            chosen.push(best);
        }
    }

    let mut seen = HashMap::new();
    let mut nth_of_shape = |row: RowId| {
        *seen
            .entry((proposal.origin(row) == RowOrigin::Field, shape_of(proposal.row(row))))
            .and_modify(|count| *count += 1)
            .or_insert(0)
    };
    chosen.iter().for_each(|row| _ = nth_of_shape(*row));
    let mut rest: Vec<_> = proposal
        .rows
        .iter()
        .filter(|row| !chosen.contains(row))
        .map(|&row| (length(row) > COMFORTABLE_LENGTH, nth_of_shape(row), proposal.origin(row), row))
        .collect();
    rest.sort_unstable();
    // Where the assertion sees the same values on every row, a second row of a shape tells nothing.
    let most_of_a_shape =
        if proposal.property.kind == ReadyKind::FalsifiablyCoupled { 1 } else { MOST_OF_A_SHAPE };
    for (is_long, nth, origin, row) in rest {
        let is_wanted = if is_long {
            chosen.len() < 2
        } else {
            nth < most_of_a_shape || chosen.len() < HANDFUL || origin == RowOrigin::Field
        };
        if is_wanted && chosen.len() < MOST_ROWS {
            chosen.push(row);
        }
    }
    chosen.sort_by_key(|row| (proposal.origin(*row), proposal.row(*row)));
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, branches, text_of};
    use RowOrigin::{Derived, Field, Original, Test};
    use proptest::prelude::*;

    /// Each row has its origin, its text and its branches. The original is `own`.
    fn chosen(kind: ReadyKind, rows: &[(RowOrigin, String, u64)], suite: Option<u64>) -> Vec<String> {
        let planned: Vec<_> =
            [(Original, "own")].into_iter().chain(rows.iter().map(|row| (row.0, &*row.1))).collect();
        let mut proposal = made::proposal(made::candidate(made::test("t", &["f"]), &planned), kind);
        let measured = rows.iter().zip(1..).filter(|(row, _)| row.2 != 0);
        proposal.branches = measured.map(|(row, at)| (RowId::from(at), branches(row.2))).collect();
        choose(&proposal, suite.map(branches).as_ref())
            .into_iter()
            .map(|row| text_of(proposal.row(row)))
            .collect()
    }

    /// Rows of one shape, which reach nothing.
    fn alike(origin: RowOrigin, start: &str, count: usize) -> Vec<(RowOrigin, String, u64)> {
        (10..10 + count).map(|number| (origin, format!("{start}{number}"), 0)).collect()
    }

    #[test]
    fn rows_of_one_shape_fill_a_handful_and_no_more_unless_they_are_from_the_field() {
        let count = |origin, rows| chosen(ReadyKind::Linked, &alike(origin, "", rows), None).len();
        assert_eq!([count(Test, 3), count(Test, 40), count(Field, 20), count(Field, 40)], [4, 8, 21, 25]);
    }

    #[test]
    fn each_shape_gets_three_rows_or_one_where_the_assertion_sees_the_same() {
        let rows = ["", "A", "-", " ", "é", "!", "日", "a"].map(|start| alike(Test, start, 4)).concat();
        assert_eq!(chosen(ReadyKind::Linked, &rows[..28], None).len(), 1 + 7 * 3);
        assert_eq!(chosen(ReadyKind::FalsifiablyCoupled, &rows, None).len(), 1 + 8);
    }

    #[test]
    fn a_field_row_does_not_use_up_the_shape_of_a_test_row() {
        let rows = [alike(Field, "1", 9), alike(Test, "2", 9), alike(Derived, "3", 9)].concat();
        let chosen = chosen(ReadyKind::Linked, &rows, None);
        let count = |start| chosen.iter().filter(|text| text.starts_with(start)).count();
        assert_eq!([count('1'), count('2'), count('3')], [9, 3, 0]);
    }

    #[test]
    fn a_long_row_needs_a_branch_unless_it_is_all_there_is() {
        let long = |letter: &str, length, bits| (Test, letter.repeat(length), bits);
        let lengths =
            |rows: &[_]| chosen(ReadyKind::Linked, rows, None).iter().map(String::len).collect::<Vec<_>>();
        assert_eq!(lengths(&[long("a", 81, 0), long("b", 82, 0)]), [3, 81]);
        assert_eq!(
            lengths(&[long("a", 1, 0), long("b", 80, 0), long("c", 81, 0), long("d", 82, 1)]),
            [3, 1, 80, 82]
        );
    }

    #[test]
    fn of_rows_with_one_branch_the_captured_and_shorter_wins() {
        let long = |origin, length| (origin, "a".repeat(length), 1);
        let rows = [long(Derived, 81), long(Test, 83), long(Test, 82)];
        assert_eq!(chosen(ReadyKind::Linked, &rows, None)[1..], ["a".repeat(82)]);
    }

    #[test]
    fn branches_that_the_suite_misses_come_before_those_that_only_the_original_does() {
        let mut rows: Vec<_> = (0..30).map(|at| (Test, format!("{at}"), 3 << (2 * at))).collect();
        rows.push((Test, "new".to_owned(), 1 << 63));
        let has_new = |suite| chosen(ReadyKind::Linked, &rows, suite).contains(&"new".to_owned());
        assert_eq!([has_new(None), has_new(Some(u64::MAX >> 1))], [false, true]);
        assert_eq!(chosen(ReadyKind::Linked, &rows, None).len(), MOST_ROWS);
    }

    proptest! {
        #[test]
        fn the_chosen_rows_are_few_distinct_and_reach_every_branch(
            rows in prop::collection::btree_map("[ab1 ]{1,4}", (prop::sample::select(&[Field, Test, Derived]), 0..1024u64), 1..60),
        ) {
            let listed: Vec<_> = rows.iter().map(|(text, (origin, bits))| (*origin, text.clone(), *bits)).collect();
            let chosen = chosen(ReadyKind::Linked, &listed, None);
            prop_assert_eq!(&chosen[0], "own");
            prop_assert!((2..=MOST_ROWS).contains(&chosen.len()));
            prop_assert!(chosen[1..].windows(2).all(|it| (rows[&it[0]].0, &it[0]) < (rows[&it[1]].0, &it[1])));
            let reached = chosen[1..].iter().fold(0, |all, text| all | rows[text].1);
            prop_assert_eq!(reached, rows.values().fold(0, |all, row| all | row.1));
        }
    }
}
