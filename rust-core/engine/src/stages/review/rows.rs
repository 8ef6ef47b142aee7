//! Chooses the few rows that a test carries.

use super::limits::{FIELD_ROWS, HANDFUL, HANDFUL_FROM_FIELD, MOST_ORIGINALS};
use super::{Review, sift};
use crate::java::code::Code;
use crate::java::literal::{self, Letters};
use crate::model::case::{Example, TestCase};
use crate::model::points::Branches;
use crate::model::reason::Refusal;
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::settings::Derive;
use crate::model::shape::shape_of;
use crate::model::value::Value;
use crate::runs::oddness;
use std::cmp::Reverse;
use std::collections::HashSet;

/// What a property's rows are weighed by, beside their gain.
struct Taste<'a> {
    code: &'a Code,
    suite: Option<&'a Branches>,
    /// The texts that the tests' sources spell out, as Java. Any other may be random.
    literals: HashSet<&'a str>,
    pads_with_derived: bool,
}

/// The fewest and plainest rows that make its catches, and a few from production.
pub fn keep_catching(case: &mut TestCase, code: &Code) {
    let mut rest = std::mem::take(&mut case.rows);
    rest.sort_by_cached_key(|row| (row.origin != RowOrigin::Original, oddness(row, code)));
    add_while_useful(&mut case.rows, &mut rest, new_catches);
    // A fixed expected value holds on a further row only by chance. A script keeps of production only what catches.
    let has_room = (case.is_general || case.is_recorded()) && case.script().is_none();
    case.rows
        .extend(rest.into_iter().filter(|row| has_room && row.origin == RowOrigin::Field).take(FIELD_ROWS));
    case.drop_repeated_catches();
}

/// Each gets its original row, those that its gain needs, and some unlike ones.
pub fn pick_for_properties<'a>(
    review: &Review,
    cases: &mut Vec<TestCase<'a>>,
    refused: &mut Vec<(TestCase<'a>, Refusal)>,
) {
    let nodes = review.runner.code.files.values().flat_map(|file| file.source.root().walk());
    let literals = nodes.filter(|node| node.is("string_literal")).map(|node| node.text()).collect();
    let pads_with_derived = review.settings.derive == Derive::Always;
    let taste = Taste { code: review.runner.code, suite: review.suite, literals, pads_with_derived };
    sift(cases, refused, |case| {
        if !review.is_for_catches(case) {
            pick(case, &taste);
        }
        case.rows.sort_by(|a, b| (a.origin, &a.values).cmp(&(b.origin, &b.values)));
        (!case.has_news()).then_some(Refusal::NoGain)
    });
}

fn pick(case: &mut TestCase, taste: &Taste) {
    let (mut chosen, mut rest): (Vec<Example>, Vec<Example>) =
        std::mem::take(&mut case.rows).into_iter().partition(|row| row.origin == RowOrigin::Original);
    chosen.truncate(MOST_ORIGINALS);
    let originals = chosen.len();
    rest.sort_by_cached_key(|row| {
        let derived_length = (row.origin == RowOrigin::Derived).then(|| oddness(row, taste.code));
        (derived_length.is_some(), !is_plain(row, taste), derived_length, row.origin)
    });
    let branches_beyond = |known: &Branches, chosen: &[Example], row: &Example| {
        let reached = Branches::union_of(chosen.iter().map(|it| &it.covered.branches));
        row.covered.branches.difference(known).difference(&reached).len()
    };
    let may_pad = |row: &Example| taste.pads_with_derived || row.origin != RowOrigin::Derived;
    add_while_useful(&mut chosen, &mut rest, new_catches);
    let last_resort = rest.first().filter(|row| may_pad(row)).cloned();
    rest.retain(|row| is_plain(row, taste) || is_legible(row));
    if let Some(suite) = taste.suite {
        add_while_useful(&mut chosen, &mut rest, |chosen, row| branches_beyond(suite, chosen, row));
    }
    // A fixed expected value holds on some rows by chance, and those would only hide the rows that tell.
    let is_complete = chosen.len() > originals && !case.is_general;
    rest.retain(|row| may_pad(row) && (!is_complete || row.origin == RowOrigin::Field));
    // Another path counts most, then another shape. Production's first row is shown whatever its shape.
    add_while_useful(&mut chosen, &mut rest, |chosen, row| {
        let is_field = |row: &Example| row.origin == RowOrigin::Field;
        let is_alike = |other: &Example| {
            is_field(other) == is_field(row) && shape_of(&other.values) == shape_of(&row.values)
        };
        let most = if is_field(row) { HANDFUL_FROM_FIELD } else { HANDFUL };
        match chosen.len() < most && is_plain(row, taste) {
            true if branches_beyond(&Branches::default(), chosen, row) > 0 => 2,
            true => usize::from(!chosen.iter().any(is_alike)),
            false => 0,
        }
    });
    if chosen.len() == originals {
        chosen.extend(rest.into_iter().next().or(last_resort));
    }
    case.rows = chosen;
}

fn new_catches(chosen: &[Example], row: &Example) -> usize {
    row.catches.iter().filter(|survivor| !chosen.iter().any(|it| it.does_catch(survivor))).count()
}

/// Of equally useful rows, the earlier is taken.
fn add_while_useful<'a>(
    chosen: &mut Vec<Example<'a>>,
    rest: &mut Vec<Example<'a>>,
    usefulness: impl Fn(&[Example], &Example) -> usize,
) {
    while let Some((Reverse(1..), at)) =
        rest.iter().map(|row| Reverse(usefulness(chosen, row))).zip(0..).min()
    {
        chosen.push(rest.remove(at));
    }
}

/// Good enough for a branch: from production, or short and all ASCII.
fn is_legible(row: &Example) -> bool {
    let is_short =
        |value: &Value| value.length() <= COMFORTABLE_LENGTH && value.texts().all(|text| text.is_ascii());
    row.origin == RowOrigin::Field || row.values.iter().all(is_short)
}

/// Short, with no null, and chosen by a person or by production.
fn is_plain(row: &Example, taste: &Taste) -> bool {
    let is_meant = |value: &Value| {
        let is_spelled = |letters| taste.literals.contains(&*literal::java(value, "", letters));
        row.origin != RowOrigin::Test || is_spelled(Letters::Ascii) || is_spelled(Letters::Unicode)
    };
    let is_plain_leaf = |leaf: &Value| match leaf {
        Value::Text(_) => is_meant(leaf),
        Value::Bytes(_) => {
            leaf.legible_bytes().map_or(row.origin != RowOrigin::Test, |it| is_meant(&Value::text(it)))
        }
        other => *other != Value::Null,
    };
    let is_short = |value: &Value| value.length() <= COMFORTABLE_LENGTH;
    row.values.iter().all(|value| is_short(value) && value.leaves().into_iter().all(is_plain_leaf))
}
