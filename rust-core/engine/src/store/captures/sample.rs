//! The distinct rows of one target, bounded in a way that does not depend on the order they came in.

use crate::model::rows::{CapturedRow, Origin};
use crate::model::value::{Row, row_to_json};
use std::collections::BTreeMap;
use xxhash_rust::xxh3::xxh3_128;

/// Of the tests or calling frames that one row came from.
const MOST_PLACES: usize = 3;

pub type RowKey = u128;

/// Past its size, a sample keeps the rows with the smallest keys, which is a fair choice among them.
pub struct Sample {
    size: usize,
    rows: BTreeMap<RowKey, (CapturedRow, u64)>,
    /// How many lines held a row that is not kept.
    pub lines_left_out: u64,
}

impl Sample {
    pub fn new(size: usize) -> Sample {
        Sample { size, rows: BTreeMap::new(), lines_left_out: 0 }
    }

    pub fn insert(&mut self, row: Row) -> RowKey {
        let key = xxh3_128(row_to_json(&row).as_bytes());
        let new = || (CapturedRow { row, in_test: false, in_field: false, places: Vec::new() }, 0);
        self.rows.entry(key).or_insert_with(new);
        if self.rows.len() > self.size {
            self.lines_left_out += self.rows.pop_last().map_or(0, |(_, (_, lines))| lines);
        }
        key
    }

    /// Notes one line that holds an inserted row.
    pub fn sight(&mut self, key: RowKey, origin: Origin, place: &str) {
        let Some((captured, lines)) = self.rows.get_mut(&key) else {
            self.lines_left_out += 1;
            return;
        };
        *lines += 1;
        captured.in_test |= origin == Origin::Test;
        captured.in_field |= origin == Origin::Field;
        if let Err(index @ ..MOST_PLACES) =
            captured.places.binary_search_by(|known| known.as_str().cmp(place))
            && !place.is_empty()
        {
            captured.places.truncate(MOST_PLACES - 1);
            captured.places.insert(index, place.to_owned());
        }
    }

    pub fn row(&self, key: RowKey) -> Option<&Row> {
        self.rows.get(&key).map(|(captured, _)| &captured.row)
    }

    pub fn rows(&self) -> impl Iterator<Item = &CapturedRow> {
        self.rows.values().map(|(captured, _)| captured)
    }

    pub fn into_sorted(self) -> Vec<CapturedRow> {
        let mut rows: Vec<_> = self.rows.into_values().map(|(captured, _)| captured).collect();
        rows.sort_unstable_by(|a, b| a.row.cmp(&b.row));
        rows
    }
}
