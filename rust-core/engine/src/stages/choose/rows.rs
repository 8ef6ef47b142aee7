//! Chooses the few rows that a ready test carries: its original, those that its gain needs, and some unlike ones.

use crate::java::literal::{self, Letters};
use crate::model::ids::RowId;
use crate::model::points::Branches;
use crate::model::ready::{Proposal, ReadyKind};
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::shape::shape_of;
use crate::model::value::{Value, row_to_json};
use std::cmp::Reverse;
use std::collections::HashSet;

const MOST_ORIGINALS: usize = 2;
/// Rows without a gain are added while a test has fewer than this; rows from production, than the next.
const HANDFUL: usize = 4;
const HANDFUL_FROM_FIELD: usize = 6;

/// What rows are weighed by, beside their gain.
pub struct Taste<'a> {
    pub suite: Option<&'a Branches>,
    /// The texts that the tests' sources spell out, as Java. Any other may be random.
    pub literals: &'a HashSet<&'a str>,
    pub pads_with_derived: bool,
}

pub fn choose(proposal: &Proposal, taste: &Taste) -> Vec<RowId> {
    let (mut chosen, mut rest): (Vec<RowId>, Vec<RowId>) =
        proposal.rows.iter().partition(|row| proposal.origin(**row) == RowOrigin::Original);
    chosen.truncate(MOST_ORIGINALS);
    let originals = chosen.len();
    let is_plain = |row: RowId| is_plain(proposal, row, taste);
    rest.sort_by_cached_key(|row| {
        let derived_length =
            (proposal.origin(*row) == RowOrigin::Derived).then(|| row_to_json(proposal.row(*row)).len());
        (derived_length.is_some(), !is_plain(*row), derived_length, proposal.origin(*row), *row)
    });
    let catches = |chosen: &[RowId], row: RowId| {
        let open = proposal.catches.iter().filter(|catch| !catch.rows.iter().any(|it| chosen.contains(it)));
        open.filter(|catch| catch.rows.contains(&row)).count()
    };
    let branches_beyond = |known: &Branches, chosen: &[RowId], row: RowId| {
        let reached = Branches::union_of(chosen.iter().filter_map(|it| proposal.branches.get(it)));
        proposal.branches.get(&row).map_or(0, |it| it.difference(known).difference(&reached).len())
    };
    add_while_useful(&mut chosen, &rest, catches);
    let last_resort = rest
        .first()
        .copied()
        .filter(|row| taste.pads_with_derived || proposal.origin(*row) != RowOrigin::Derived);
    rest.retain(|row| is_plain(*row) || is_legible(proposal, *row));
    if let Some(suite) = taste.suite {
        add_while_useful(&mut chosen, &rest, |chosen, row| branches_beyond(suite, chosen, row));
    }
    // A fixed expected value holds on some rows by chance, and those would only hide the rows that tell.
    let is_complete = chosen.len() > originals && proposal.property.kind == ReadyKind::FalsifiablyCoupled;
    rest.retain(|row| !is_complete || proposal.origin(*row) == RowOrigin::Field);
    rest.retain(|row| taste.pads_with_derived || proposal.origin(*row) != RowOrigin::Derived);
    // Another path counts most, then another shape. Production's first row is shown whatever its shape.
    add_while_useful(&mut chosen, &rest, |chosen, row| {
        let is_field = |row: RowId| proposal.origin(row) == RowOrigin::Field;
        let is_alike = |other: &RowId| {
            is_field(*other) == is_field(row) && shape_of(proposal.row(*other)) == shape_of(proposal.row(row))
        };
        let has_room = chosen.len() < if is_field(row) { HANDFUL_FROM_FIELD } else { HANDFUL };
        match has_room && is_plain(row) && !chosen.contains(&row) {
            true if branches_beyond(&Branches::default(), chosen, row) > 0 => 2,
            true => usize::from(!chosen.iter().any(is_alike)),
            false => 0,
        }
    });
    if chosen.len() == originals {
        chosen.extend(rest.first().or(last_resort.as_ref()));
    }
    chosen.sort_by_key(|row| (proposal.origin(*row), proposal.row(*row)));
    chosen
}

/// Of equally useful rows, the earlier is taken.
fn add_while_useful(chosen: &mut Vec<RowId>, rows: &[RowId], usefulness: impl Fn(&[RowId], RowId) -> usize) {
    while let Some((Reverse(1..), at)) =
        rows.iter().map(|row| Reverse(usefulness(chosen, *row))).zip(0..).min()
    {
        chosen.push(rows[at]);
    }
}

/// Good enough for a branch: from production, or short and all ASCII.
fn is_legible(proposal: &Proposal, row: RowId) -> bool {
    let is_short =
        |value: &Value| value.length() <= COMFORTABLE_LENGTH && value.texts().all(|text| text.is_ascii());
    proposal.origin(row) == RowOrigin::Field || proposal.row(row).iter().all(is_short)
}

/// Short, with no null, and chosen by a person or by production.
pub fn is_plain(proposal: &Proposal, row: RowId, taste: &Taste) -> bool {
    let is_meant = |value: &Value| {
        proposal.origin(row) != RowOrigin::Test
            || [Letters::Ascii, Letters::Unicode]
                .iter()
                .any(|it| taste.literals.contains(&*literal::java(value, "", *it)))
    };
    let is_plain_leaf = |leaf: &Value| match leaf {
        Value::Text(_) => is_meant(leaf),
        Value::Bytes(_) => leaf
            .legible_bytes()
            .map_or(proposal.origin(row) != RowOrigin::Test, |it| is_meant(&Value::text(it))),
        other => *other != Value::Null,
    };
    proposal
        .row(row)
        .iter()
        .all(|value| value.length() <= COMFORTABLE_LENGTH && value.leaves().into_iter().all(is_plain_leaf))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, branches, text_of};
    use crate::model::ready::{Catch, ReadyKind};
    use RowOrigin::{Derived, Field, Original, Test};

    fn proposal(rows: &[(RowOrigin, &str)]) -> Proposal<'static> {
        made::proposal(made::candidate(made::test("t", &["f"]), rows), ReadyKind::Linked)
    }

    fn chosen(proposal: &Proposal) -> Vec<String> {
        let literals = HashSet::from([r#""b""#, r#""c""#, r#""7""#, r#""A""#, r#"" ""#, r#""-""#]);
        let taste = Taste { suite: Some(&branches(0b1)), literals: &literals, pads_with_derived: false };
        choose(proposal, &taste).into_iter().map(|row| text_of(proposal.row(row))).collect()
    }

    #[test]
    fn a_few_unlike_rows_join_the_original() {
        let rows = ["b", "c", "7", "A", " ", "-"].map(|text| (Test, text));
        assert_eq!(chosen(&proposal(&[&[(Original, "a")], &rows[..]].concat())), ["a", " ", "7", "A"]);
        assert_eq!(chosen(&proposal(&[(Original, "a"), (Test, "b"), (Test, "c")])), ["a", "b"]);
        assert_eq!(
            chosen(&proposal(&[(Original, "a"), (Field, "x"), (Field, "y"), (Test, "b")])),
            ["a", "x"]
        );
    }

    #[test]
    fn derived_and_random_rows_need_a_gain() {
        let mut proposal =
            proposal(&[(Original, "a"), (Test, "b"), (Test, "9f3-E"), (Derived, ""), (Derived, "é")]);
        assert_eq!(chosen(&proposal), ["a", "b"]);
        proposal.branches.extend([(2.into(), branches(0b1)), (4.into(), branches(0b10))]);
        assert_eq!(chosen(&proposal), ["a", "é"]);
        proposal.catches.push(Catch { survivor: made::survivor("f"), rows: vec![3.into(), 2.into()] });
        assert_eq!(chosen(&proposal), ["a", "9f3-E", "é"]);
    }
}
