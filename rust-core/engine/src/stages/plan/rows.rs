//! Which rows a candidate is tried on, and in what order. The same union always gives the same plan.

use super::derive::derive;
use crate::model::key::key_of;
use crate::model::rows::{FieldCall, FieldCalls, PlannedRow, RowOrigin, Union};
use crate::model::settings::{Derive, RowSource, Settings};
use crate::model::shape::{shape_of, unlike_first};
use crate::model::target::Target;
use crate::model::value::{Row, Value};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

const BULKY: usize = 200;

/// For each target, its rows in the order that they are tried.
pub struct RowPools {
    by_target: HashMap<String, TargetPool>,
    pub field_calls: FieldCalls,
}

struct TargetPool {
    captured: Vec<Arc<PlannedRow>>,
    derived: Vec<Arc<PlannedRow>>,
    /// Whether candidates get those too, and not just properties.
    plans_derived: bool,
}

impl RowPools {
    pub fn new(targets: &[Target], union: &Union, settings: &Settings) -> RowPools {
        let pool = |target: &Target| (target.id.clone(), TargetPool::new(target, union, settings));
        let calls = |target: &Target| (target.clone(), field_calls(target, union));
        let in_field =
            targets.par_iter().filter(|it| it.indirect.is_none() && settings.from != RowSource::Test);
        RowPools {
            by_target: targets.par_iter().filter(|it| !it.is_uncalled).map(pool).collect(),
            field_calls: FieldCalls(in_field.map(calls).filter(|it| !it.1.is_empty()).collect()),
        }
    }

    pub fn captured_count(&self, target: &Target) -> usize {
        self.by_target.get(&target.id).map_or(0, |pool| pool.captured.len())
    }

    /// Up to `most` captured rows beside the originals and as many derived ones, and how many captured rows that leaves untried.
    pub fn beside(&self, target: &Target, originals: &[Row], most: usize) -> (Vec<Arc<PlannedRow>>, usize) {
        let Some(pool) = self.by_target.get(&target.id) else { return (Vec::new(), 0) };
        let own: HashSet<&Row> = originals.iter().collect();
        let is_new = |planned: &&Arc<PlannedRow>| !own.contains(&planned.row);
        let mut captured = pool.captured.iter().filter(is_new);
        let mut rows: Vec<_> = captured.by_ref().take(most).cloned().collect();
        if pool.plans_derived {
            rows.extend(self.derived(target, originals, most));
        }
        (rows, captured.count())
    }

    /// Up to `most` rows that nobody has passed.
    pub fn derived(&self, target: &Target, originals: &[Row], most: usize) -> Vec<Arc<PlannedRow>> {
        let derived = self.by_target.get(&target.id).into_iter().flat_map(|pool| &pool.derived);
        derived.filter(|planned| !originals.contains(&planned.row)).take(most).cloned().collect()
    }
}

impl TargetPool {
    fn new(target: &Target, union: &Union, settings: &Settings) -> TargetPool {
        let (mut field, mut test) = (Vec::new(), Vec::new());
        for captured in union.rows(&target.id) {
            let planned = |origin| PlannedRow {
                row: captured.row.clone(),
                origin,
                place: captured.places.first().map(|place| place.as_str().into()),
            };
            if captured.in_field && settings.from != RowSource::Test {
                field.push(planned(RowOrigin::Field));
            } else if captured.in_test && settings.from != RowSource::Field {
                test.push(planned(RowOrigin::Test));
            }
        }
        let captured: Vec<_> = in_order(field).into_iter().chain(in_order(test)).map(Arc::new).collect();
        let seeds: Vec<&Row> = captured.iter().map(|planned| &planned.row).collect();
        let derived = if settings.derive != Derive::Never { derive(target, &seeds) } else { Vec::new() };
        let planned = |row| Arc::new(PlannedRow { row, origin: RowOrigin::Derived, place: None });
        let derived = derived.into_iter().map(planned).collect();
        TargetPool { derived, captured, plans_derived: settings.derive == Derive::Always }
    }
}

/// The most unlike first. Those with objects take the place of the same calls without.
fn field_calls(target: &Target, union: &Union) -> Vec<FieldCall> {
    let whole = union.with_objects.get(&target.id).filter(|it| !it.is_empty());
    let rows = whole.map_or(union.rows(&target.id), Vec::as_slice).iter().filter(|it| it.in_field);
    let planned = rows.map(|it| PlannedRow { row: it.row.clone(), origin: RowOrigin::Field, place: None });
    let call = |planned: PlannedRow| {
        let (mut call, (scalars, objects)) =
            (vec![None; target.arity()], planned.row.split_at(target.parameters.len()));
        let objects = target.objects.iter().map(|it| it.0).zip(objects).filter(|it| *it.1 != Value::Null);
        target
            .positions()
            .zip(scalars)
            .chain(objects)
            .for_each(|(at, value)| call[at] = Some(value.to_json()));
        call
    };
    in_order(planned.collect()).into_iter().map(call).collect()
}

/// Takes one row of each shape, then a second of each, and so on.
fn in_order(mut rows: Vec<PlannedRow>) -> Vec<PlannedRow> {
    rows.sort_by_cached_key(|planned| key_of(&planned.row));
    let mut rows = unlike_first(rows, |planned| shape_of(&planned.row));
    // A test that fills arrays at random has thousands of long ones, which no ready test could hold.
    let is_bulky = |value: &Value| !matches!(value, Value::Text(_)) && value.length() > BULKY;
    rows.sort_by_cached_key(|planned| planned.row.iter().any(is_bulky));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::{self, text_of, text_row};

    use crate::model::types::Type;
    use proptest::prelude::*;

    /// `captured` holds each text with whether tests and the field passed it.
    fn beside(
        captured: &[(&str, bool, bool)],
        settings: &[(&str, &str)],
        most: usize,
    ) -> (Vec<(RowOrigin, String)>, usize) {
        let target = made::target("f", &[("text", Type::String)]);
        let texts = captured.iter().map(|&(text, in_test, in_field)| (text.to_owned(), in_test, in_field));
        let union = made::union(&target, texts);
        let pools = RowPools::new(std::slice::from_ref(&target), &union, &made::settings(settings));
        let (rows, untried) = pools.beside(&target, &[text_row("own")], most);
        (rows.iter().map(|planned| (planned.origin, text_of(&planned.row))).collect(), untried)
    }

    #[test]
    fn field_rows_come_first_and_from_chooses_among_the_origins() {
        let captured = [("test", true, false), ("own", true, true), ("both", true, true), ("1", false, true)];
        let origins = |from| {
            let mut rows = beside(&captured, &[("from", from)], 9).0;
            assert!(rows.is_sorted_by_key(|row| row.0));
            rows.sort();
            rows.iter().map(|(origin, text)| format!("{origin:?} {text}")).collect::<Vec<_>>()
        };
        assert_eq!(origins("all"), ["Field 1", "Field both", "Test test"]);
        assert_eq!(origins("field"), ["Field 1", "Field both"]);
        assert_eq!(origins("test"), ["Test both", "Test test"]);
    }

    #[test]
    fn a_small_budget_takes_rare_shapes_before_more_of_the_same() {
        let captured = ["aa", "bb", "cc", "dd", "ee", "", "12", "é"].map(|text| (text, true, false));
        let (rows, untried) = beside(&captured, &[], 4);
        assert_eq!((rows.len(), untried), (4, 4));
        for rare in ["", "12", "é"] {
            assert!(rows.iter().any(|row| row.1 == rare), "{rare}");
        }
        let common =
            |rows: &[(RowOrigin, String)]| rows.iter().filter(|row| row.1.contains(['a', 'b', 'c'])).count();
        let two_shapes = ["aa", "bb", "cc", "11", "22", "33"].map(|text| (text, true, false));
        assert_eq!(common(&beside(&two_shapes, &[], 4).0), 2);
    }

    #[test]
    fn derived_rows_have_a_budget_of_their_own() {
        let (rows, _) = beside(&[("OWN", true, false), ("x", true, false)], &[("derive", "true")], 2);
        let derived: Vec<&str> =
            rows.iter().filter(|row| row.0 == RowOrigin::Derived).map(|row| &*row.1).collect();
        assert_eq!((rows.len(), derived), (4, vec!["X", "OW"]));
    }

    proptest! {
        #[test]
        fn the_plan_holds_each_row_once_whatever_the_order_of_capture(
            texts in prop::collection::btree_set("[a-c1 ]{0,3}", 0..12),
            most in 1..15usize,
        ) {
            let mut captured: Vec<_> = texts.iter().map(|text| (text.as_str(), true, text.len() == 1)).collect();
            let (rows, untried) = beside(&captured, &[], most);
            prop_assert_eq!((rows.len(), untried), (texts.len().min(most), texts.len().saturating_sub(most)));
            prop_assert_eq!(rows.iter().map(|row| &row.1).collect::<HashSet<_>>().len(), rows.len());
            captured.reverse();
            prop_assert_eq!(beside(&captured, &[], most).0, rows);
        }
    }
}
