//! Which rows a candidate is tried on, and in what order. The same union always gives the same plan.

use super::derive::{around, derive};
use crate::cache::key_of;
use crate::capture::Union;
use crate::settings::{RowBudget, RowSource, Settings};
use crate::target::Target;
use crate::value::{Row, Value};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RowOrigin {
    Original,
    Field,
    Test,
    Derived,
}

#[derive(Debug)]
pub struct PlannedRow {
    pub row: Row,
    pub origin: RowOrigin,
    /// The test or calling frames that it was captured in.
    pub place: Option<String>,
}

impl PlannedRow {
    fn derived(row: Row) -> Arc<PlannedRow> {
        Arc::new(PlannedRow { row, origin: RowOrigin::Derived, place: None })
    }
}

/// For each target, its rows in the order that they are tried.
pub struct RowPools(HashMap<String, Pool>);

struct Pool {
    captured: Vec<Arc<PlannedRow>>,
    derived: Vec<Arc<PlannedRow>>,
}

impl RowPools {
    pub fn new(targets: &[Target], union: &Union, settings: &Settings) -> RowPools {
        RowPools(
            targets
                .par_iter()
                .map(|target| (target.id.clone(), Pool::new(target, union, settings)))
                .collect(),
        )
    }

    /// Up to `most` captured rows beside the originals and as many derived ones, and how many captured rows that leaves untried.
    pub fn beside(&self, target: &Target, originals: &[Row], most: usize) -> (Vec<Arc<PlannedRow>>, usize) {
        let Some(pool) = self.0.get(&target.id) else { return (Vec::new(), 0) };
        let own: HashSet<&Row> = originals.iter().collect();
        let is_new = |planned: &&Arc<PlannedRow>| !own.contains(&planned.row);
        let mut captured = pool.captured.iter().filter(is_new);
        let mut rows: Vec<_> = captured.by_ref().take(most).cloned().collect();
        if !pool.derived.is_empty() {
            let near = originals.first().into_iter().flat_map(|first| around(target, first));
            let near: Vec<_> = near.map(PlannedRow::derived).collect();
            let mut known: HashSet<&Row> = pool.captured.iter().map(|planned| &planned.row).collect();
            let derived = near.iter().chain(&pool.derived).filter(is_new);
            rows.extend(derived.filter(|planned| known.insert(&planned.row)).take(most).cloned());
        }
        (rows, captured.count())
    }
}

impl Pool {
    fn new(target: &Target, union: &Union, settings: &Settings) -> Pool {
        let (mut field, mut test) = (Vec::new(), Vec::new());
        for captured in union.rows(&target.id) {
            let planned = |origin| PlannedRow {
                row: captured.row.clone(),
                origin,
                place: captured.places.first().cloned(),
            };
            if captured.in_field && settings.from != RowSource::Test {
                field.push(planned(RowOrigin::Field));
            } else if captured.in_test && settings.from != RowSource::Field {
                test.push(planned(RowOrigin::Test));
            }
        }
        let captured: Vec<_> =
            unlike_first(field).into_iter().chain(unlike_first(test)).map(Arc::new).collect();
        let seeds: Vec<&Row> = captured.iter().map(|planned| &planned.row).collect();
        let derived = if settings.derive { derive(target, &seeds) } else { Vec::new() };
        Pool { derived: derived.into_iter().map(PlannedRow::derived).collect(), captured }
    }
}

/// The most rows that a candidate of a test this slow is tried on.
pub fn budget(setting: RowBudget, test_micros: u64) -> usize {
    match (setting, test_micros) {
        (RowBudget::AtMost(rows), _) => rows,
        (RowBudget::Auto, ..=2_000) => 1_000,
        (RowBudget::Auto, ..=20_000) => 100,
        (RowBudget::Auto, _) => 25,
    }
}

/// A slow loop over many rows is parameterized already. Each trial would repeat all of it on one row.
pub fn is_sweep(setting: RowBudget, test_micros: u64, originals: usize) -> bool {
    setting == RowBudget::Auto && test_micros > 100_000 && originals >= 100
}

/// Takes one row of each shape, then a second of each, and so on.
fn unlike_first(mut rows: Vec<PlannedRow>) -> Vec<PlannedRow> {
    rows.sort_by_cached_key(|planned| key_of(&planned.row));
    let mut seen = BTreeMap::new();
    let mut ranked: Vec<(usize, PlannedRow)> = rows
        .into_iter()
        .map(|planned| {
            (*seen.entry(shape_of(&planned.row)).and_modify(|count| *count += 1).or_insert(0), planned)
        })
        .collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, planned)| planned).collect()
}

/// Equal for rows that code is likely to treat alike.
pub fn shape_of(row: &[Value]) -> Vec<u64> {
    let magnitude = |number: i64| {
        u64::from(number.unsigned_abs().checked_ilog2().map_or(0, |bits| 1 + bits.div_ceil(3))) << 1
            | u64::from(number < 0)
    };
    let decimal = |number: f64| {
        if number.is_finite() {
            magnitude(number as i64) << 1 | u64::from(number.fract() != 0.0)
        } else {
            number.to_bits()
        }
    };
    let shape = |value: &Value| match value {
        Value::Null => u64::MAX,
        Value::Boolean(flag) => u64::from(*flag),
        Value::Byte(number) => magnitude((*number).into()),
        Value::Short(number) => magnitude((*number).into()),
        Value::Int(number) => magnitude((*number).into()),
        Value::Long(number) => magnitude(*number),
        Value::Float(bits) => decimal(f32::from_bits(*bits).into()),
        Value::Double(bits) => decimal(f64::from_bits(*bits)),
        Value::Char(unit) => character_class(*unit),
        Value::Text(units) => units
            .iter()
            .fold(magnitude(units.len() as i64) << 16, |classes, unit| classes | character_class(*unit)),
        Value::Enum(name) => key_of(name).short(),
    };
    row.iter().map(shape).collect()
}

fn character_class(unit: u16) -> u64 {
    1 << match char::from_u32(unit.into()) {
        Some('a'..='z') => 0,
        Some('A'..='Z') => 1,
        Some('0'..='9') => 2,
        Some(' ') => 3,
        Some('\0'..' ') => 4,
        Some('-' | '+' | '.' | ',' | '_') => 5,
        Some('!'..='~') => 6,
        Some(..='\u{ff}') => 7,
        Some(_) => 8,
        None => 9,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ordered(texts: &[&str]) -> Vec<Row> {
        let rows = texts.iter().map(|text| PlannedRow {
            row: vec![Value::text(text)],
            origin: RowOrigin::Test,
            place: None,
        });
        unlike_first(rows.collect()).into_iter().map(|planned| planned.row).collect()
    }

    #[test]
    fn rare_shapes_come_before_more_of_the_same() {
        let first = &ordered(&["aa", "bb", "cc", "dd", "ee", "", "12", "é"])[..4];
        for rare in ["", "12", "é"] {
            assert!(first.contains(&vec![Value::text(rare)]), "{rare}");
        }
    }

    #[test]
    fn the_order_of_capture_does_not_matter() {
        assert_eq!(ordered(&["a", "b", "1", ""]), ordered(&["", "1", "b", "a"]));
    }
}
