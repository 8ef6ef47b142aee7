//! What the unchanged test passes at each site.

use crate::privacy::{Origin, Privacy, Screened};
use crate::select::{Site, Test};
use crate::value::{Row, Value};
use crate::worker::Baseline;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashSet};

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Originals {
    pub count: usize,
    /// Without those that must stay off the disk.
    pub rows: Vec<Row>,
    /// False for a random id or a temporary path.
    pub repeat: bool,
    /// The site's links that held its arguments' values and type.
    pub links: Vec<(usize, usize)>,
}

/// For each site its originals, or why it has none.
pub fn read(test: &Test, baseline: &Baseline, privacy: &Privacy) -> Vec<Result<Originals, String>> {
    let of_site = |site: &Site| {
        let rows = rows_at(site, &baseline.values[0])
            .ok_or("its argument there is no String, and so cannot be captured")?;
        if rows.is_empty() {
            return Err("the unchanged test never makes this call".to_owned());
        }
        let is_real = |&(slot, column): &(usize, usize)| {
            let passed: BTreeSet<&Value> = rows.iter().map(|row| &row[column]).collect();
            baseline.values[0].get(slot).is_some_and(|seen| {
                !seen.is_empty()
                    && seen.iter().all(|value| value.as_ref().is_some_and(|value| passed.contains(value)))
            })
        };
        Ok(Originals {
            count: rows.len(),
            repeat: rows_at(site, &baseline.values[1]).is_some_and(|again| again == rows),
            links: site.links.iter().copied().filter(is_real).collect(),
            rows: rows
                .iter()
                .filter(|row| matches!(privacy.screen(&site.target, row, Origin::Test), Screened::Kept))
                .cloned()
                .collect(),
        })
    };
    test.sites.iter().map(of_site).collect()
}

fn rows_at(site: &Site, values: &[Vec<Option<Value>>]) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    let mut seen = HashSet::new();
    for call in site.bindings.chunks(site.target.parameters.len()) {
        let columns: Vec<&[Option<Value>]> =
            call.iter().map(|(slot, _)| values.get(*slot).map_or(&[][..], Vec::as_slice)).collect();
        for pass in 0..columns.iter().map(|column| column.len()).min().unwrap_or(0) {
            let row: Row = columns.iter().map(|column| column[pass].clone()).collect::<Option<_>>()?;
            if seen.insert(row.clone()) {
                rows.push(row);
            }
        }
    }
    Some(rows)
}
