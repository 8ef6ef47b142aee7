//! What the unchanged test passes at each site.

use crate::model::reason::Reason;
use crate::model::rows::Origin;
use crate::model::test::{Binding, Site, Test};
use crate::model::trial::{Baseline, Originals, OriginalsBySite, SlotValues};
use crate::model::value::{Row, Value};
use crate::store::privacy::{Privacy, Screened};
use itertools::Itertools;
use std::collections::BTreeSet;

pub fn read(test: &Test, baseline: &Baseline, privacy: &Privacy) -> OriginalsBySite {
    let of_site = |site: &Site| {
        let rows = rows_at(site, &baseline.values[0]).ok_or(Reason::UncapturableArgument)?;
        if rows.is_empty() {
            return Err(Reason::CallNeverMade);
        }
        let is_real = |&Binding { slot, column }: &Binding| {
            let passed: BTreeSet<&Value> = rows.iter().map(|row| &row[column]).collect();
            let is_passed = |value| conformed(value, site, column).is_some_and(|it| passed.contains(&it));
            baseline.values[0].get(slot).is_some_and(|seen| !seen.is_empty() && seen.iter().all(is_passed))
        };
        let is_kept = |row: &&Row| privacy.screen(&site.target, row, Origin::Test) == Screened::Kept;
        Ok(Originals {
            count: rows.len(),
            repeat: rows_at(site, &baseline.values[1]).is_some_and(|again| again == rows),
            links: site.links.iter().copied().filter(is_real).collect(),
            rows: rows.iter().filter(is_kept).cloned().collect(),
        })
    };
    test.sites.iter().map(of_site).collect()
}

fn conformed(seen: &Option<Value>, site: &Site, column: usize) -> Option<Value> {
    seen.as_ref()?.conformed(&site.target.parameters[column].kind)
}

fn rows_at(site: &Site, values: &SlotValues) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    for call in site.bindings.chunks(site.target.parameters.len()) {
        let columns: Vec<&[Option<Value>]> =
            call.iter().map(|it| values.get(it.slot).map_or(&[][..], Vec::as_slice)).collect();
        for pass in 0..columns.iter().map(|column| column.len()).min().unwrap_or(0) {
            let row = columns.iter().zip(0..).map(|(seen, column)| conformed(&seen[pass], site, column));
            rows.push(row.collect::<Option<Row>>()?);
        }
    }
    Some(rows.into_iter().unique().collect())
}
