//! The text of `proze inspect`: what capture files hold, as they hold it.

use super::record::CaptureRecord;
use super::scan::Scan;
use super::target_names::TargetNames;
use super::union::count;
use crate::model::error::Result;
use crate::model::names::clipped;
use crate::model::rows::{Origin, encoding_note};
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use xxhash_rust::xxh3::xxh3_64;

const LONGEST_SHOWN: usize = 160;

#[derive(Default)]
struct Summary {
    test_rows: HashSet<u64>,
    field_rows: HashSet<u64>,
    /// The rows with the smallest hashes, so that the order of files does not matter.
    samples: BTreeMap<u64, String>,
    dropped: BTreeMap<String, u64>,
    replaced: BTreeMap<String, u64>,
    capped: u64,
}

/// Lists each target with its counts and up to `samples` of its rows.
pub fn inspect(paths: &[PathBuf], samples: usize) -> Result<String> {
    let mut targets: BTreeMap<String, Summary> = BTreeMap::new();
    let scan = Scan::of(paths, &TargetNames::default(), &mut |record| {
        targets.entry(record.target.to_string()).or_default().add(record, samples);
        Ok(())
    })?;
    let rows: usize = targets.values().map(Summary::rows).sum();
    let mut lines = vec![format!(
        "{} file(s), {} line(s), {} target(s), {rows} distinct row(s)",
        scan.files,
        scan.lines,
        targets.len()
    )];
    for (id, summary) in &targets {
        lines.extend([String::new(), shown(id, usize::MAX)]);
        lines.extend(summary.lines().iter().map(|line| format!("  {line}")));
    }
    let mut remarks = Vec::from_iter(scan.assumed_encodings.iter().map(encoding_note));
    remarks.extend(scan.into_skipped().iter().map(|skip| format!("skipped {}: {}", skip.what, skip.reason)));
    lines.extend((!remarks.is_empty()).then(String::new).into_iter().chain(remarks));
    Ok(lines.join("\n") + "\n")
}

impl Summary {
    fn add(&mut self, record: &CaptureRecord, samples: usize) {
        self.capped = self.capped.saturating_add(record.capped);
        record.dropped.iter().chain(&record.left_out).for_each(|rule| count(&mut self.dropped, rule));
        record.replaced.iter().for_each(|rule| count(&mut self.replaced, rule));
        let Some(row) = record.row else { return };
        let hash = xxh3_64(row.get().as_bytes());
        let rows =
            if record.origin == Some(Origin::Test) { &mut self.test_rows } else { &mut self.field_rows };
        let is_shown =
            self.samples.len() < samples || self.samples.keys().next_back().is_some_and(|h| hash < *h);
        if rows.insert(hash) && is_shown {
            self.samples.insert(hash, shown(row.get(), LONGEST_SHOWN));
            if self.samples.len() > samples {
                self.samples.pop_last();
            }
        }
    }

    fn rows(&self) -> usize {
        self.test_rows.union(&self.field_rows).count()
    }

    fn lines(&self) -> Vec<String> {
        let (test, field) = (self.test_rows.len(), self.field_rows.len());
        let mut lines = vec![format!("{} row(s): {test} from tests, {field} from the field", self.rows())];
        for (verb, counts) in [("dropped", &self.dropped), ("replaced", &self.replaced)] {
            lines.extend(counts.iter().map(|(rule, count)| format!("{count} {verb} by the rule {rule}")));
        }
        lines.extend((self.capped > 0).then(|| format!("about {} more left out at the cap", self.capped)));
        let mut samples: Vec<_> = self.samples.values().cloned().collect();
        samples.sort();
        lines.into_iter().chain(samples).collect()
    }
}

/// Captured text comes from outside, and must not steer the terminal.
fn shown(text: &str, longest: usize) -> String {
    clipped(text, longest).replace(char::is_control, "\u{fffd}")
}
