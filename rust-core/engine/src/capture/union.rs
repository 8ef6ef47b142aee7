//! Merges capture files into one set of screened rows a target.

use super::files::{Record, Scan};
use super::sample::{CapturedRow, RowKey, Sample};
use crate::error::Result;
use crate::privacy::{Origin, Privacy};
use crate::target::Target;
use crate::value::{Row, Value};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use xxhash_rust::xxh3::xxh3_128_with_seed;

const MOST_ROWS_A_TARGET: usize = 100_000;
const MOST_REMEMBERED_LINES: usize = 400_000;

/// What the capture files of the whole build held.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize, schemars::JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Counts {
    pub files: u64,
    /// Lines that hold a row, or the agent's note of a row that it withheld.
    pub lines: u64,
    /// Distinct rows kept. One row can count as both a test row and a field row.
    pub rows: u64,
    pub test_rows: u64,
    pub field_rows: u64,
    pub skipped_files: u64,
    pub skipped_rows: u64,
    /// Lines whose target is not among those asked for, as in a capture of an older build.
    pub other_targets: u64,
    /// Lines by privacy rule, whether the agent or the engine applied it.
    pub dropped: BTreeMap<String, u64>,
    pub replaced: BTreeMap<String, u64>,
    /// Rows left out for their size or number. The agent's share is an estimate.
    pub dropped_at_caps: u64,
}

#[derive(Debug, Default)]
pub struct Union {
    rows: HashMap<String, Vec<CapturedRow>>,
    /// What was skipped, with file and line, and why.
    pub skipped: Vec<(String, String)>,
    pub counts: Counts,
}

impl Union {
    pub fn read(paths: &[PathBuf], targets: &[Target], privacy: &Privacy) -> Result<Union> {
        let mut merge = Merge::new(targets, privacy);
        let scan = Scan::of(paths, |record| merge.add(record))?;
        let Merge { slots, mut counts, other_target, .. } = merge;
        (counts.files, counts.lines) = (scan.files, scan.lines);
        (counts.skipped_files, counts.skipped_rows) = (scan.skipped_files, scan.skipped_rows);
        let mut skipped = scan.into_skipped();
        skipped.extend(other_target.map(|example| {
            let reason = format!("no selected test calls their target, such as {example}");
            (format!("{} captured rows", counts.other_targets), reason)
        }));
        let mut rows = HashMap::new();
        for slot in slots {
            counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(slot.sample.lines_left_out);
            let kept = slot.sample.into_sorted();
            counts.rows += kept.len() as u64;
            counts.test_rows += kept.iter().filter(|row| row.in_test).count() as u64;
            counts.field_rows += kept.iter().filter(|row| row.in_field).count() as u64;
            rows.insert(slot.target.id.clone(), kept);
        }
        Ok(Union { rows, skipped, counts })
    }

    /// Sorted by value.
    pub fn rows(&self, target_id: &str) -> &[CapturedRow] {
        self.rows.get(target_id).map_or(&[], Vec::as_slice)
    }
}

struct Slot<'a> {
    target: &'a Target,
    is_excluded: bool,
    secret_parameters: Vec<usize>,
    sample: Sample,
}

enum Outcome {
    Kept(RowKey, BTreeSet<&'static str>),
    Dropped(&'static str),
}

struct Merge<'a> {
    privacy: &'a Privacy,
    slots: Vec<Slot<'a>>,
    slot_of: HashMap<&'a str, usize>,
    /// By the hash of a row's text, so that a repeated line is neither decoded nor screened again.
    outcomes: HashMap<u128, Outcome>,
    counts: Counts,
    other_target: Option<String>,
}

impl<'a> Merge<'a> {
    fn new(targets: &'a [Target], privacy: &'a Privacy) -> Merge<'a> {
        let distinct: BTreeMap<_, _> = targets.iter().map(|target| (target.id.as_str(), target)).collect();
        let slot = |target: &&'a Target| Slot {
            target,
            is_excluded: privacy.excludes(target),
            secret_parameters: privacy.secret_parameters(target),
            sample: Sample::new(MOST_ROWS_A_TARGET),
        };
        Merge {
            privacy,
            slots: distinct.values().map(slot).collect(),
            slot_of: distinct.keys().copied().zip(0..).collect(),
            outcomes: HashMap::new(),
            counts: Counts::default(),
            other_target: None,
        }
    }

    fn add(&mut self, record: &Record) -> std::result::Result<(), String> {
        let Some(index) = self.find_slot(&record.target) else { return Ok(()) };
        let (slot, counts) = (&mut self.slots[index], &mut self.counts);
        counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(record.capped);
        let Some(json) = record.row.filter(|_| !slot.is_excluded) else {
            match record.dropped.as_deref().unwrap_or("excluded") {
                "length" => counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(1),
                rule => count(&mut counts.dropped, rule),
            }
            return Ok(());
        };
        let origin = record.origin.unwrap_or(Origin::Field);
        // A stand-in has the shape of personal data, and must not be replaced a second time.
        let has_stand_ins = !record.replaced.is_empty();
        let seed = (index as u64) << 2 | (origin as u64) << 1 | u64::from(has_stand_ins);
        let hash = xxh3_128_with_seed(json.get().as_bytes(), seed);
        if self.outcomes.len() >= MOST_REMEMBERED_LINES {
            self.outcomes.clear();
        }
        let outcome = match self.outcomes.entry(hash) {
            std::collections::hash_map::Entry::Occupied(known) => known.into_mut(),
            std::collections::hash_map::Entry::Vacant(new) => {
                new.insert(slot.admit(decode(json, slot.target)?, origin, has_stand_ins, self.privacy))
            }
        };
        match outcome {
            Outcome::Dropped(rule) => count(&mut counts.dropped, rule),
            Outcome::Kept(key, rules) => {
                let rules = rules.iter().copied().chain(record.replaced.iter().map(String::as_str));
                rules.for_each(|rule| count(&mut counts.replaced, rule));
                slot.sample.sight(*key, origin, &record.at);
            }
        }
        Ok(())
    }

    fn find_slot(&mut self, id: &str) -> Option<usize> {
        let without_spaces = || self.slot_of.get(id.replace(char::is_whitespace, "").as_str());
        let index = self.slot_of.get(id).or_else(without_spaces).copied();
        if index.is_none() {
            self.counts.other_targets += 1;
            if self.other_target.as_deref().is_none_or(|example| id < example) {
                self.other_target = Some(id.to_owned());
            }
        }
        index
    }
}

impl Slot<'_> {
    fn admit(&mut self, row: Row, origin: Origin, has_stand_ins: bool, privacy: &Privacy) -> Outcome {
        if let Some(rule) = privacy.secret_in(&self.secret_parameters, &row, origin) {
            return Outcome::Dropped(rule);
        }
        let replaced = if has_stand_ins { None } else { privacy.with_stand_ins(&row, origin) };
        let (row, rules) = replaced.unwrap_or((row, BTreeSet::new()));
        Outcome::Kept(self.sample.insert(row), rules)
    }
}

fn decode(json: &RawValue, target: &Target) -> std::result::Result<Row, String> {
    let values: Vec<&RawValue> =
        serde_json::from_str(json.get()).map_err(|_| "\"row\" must be a list of values in [ ]".to_owned())?;
    if values.len() != target.parameters.len() {
        let (id, expected) = (&target.id, target.parameters.len());
        return Err(format!("{id} takes {expected} value(s), and the row has {}", values.len()));
    }
    let decoded = values.iter().zip(&target.parameters).zip(1..).map(|((value, parameter), position)| {
        Value::from_json(value.get(), &parameter.kind).ok_or_else(|| {
            format!("value {position} is not of type {}, in {}", parameter.kind.name(), target.id)
        })
    });
    decoded.collect()
}

pub(super) fn count(counts: &mut BTreeMap<String, u64>, rule: &str) {
    match counts.get_mut(rule) {
        Some(count) => *count += 1,
        None => counts.extend([(rule.to_owned(), 1)]),
    }
}
