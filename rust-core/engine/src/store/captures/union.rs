//! Merges capture files into one set of screened rows a target.

use super::sample::{RowKey, Sample};
use super::scan::{CaptureRecord, Scan};
use crate::model::error::Result;
use crate::model::reason::{CaptureFault, Skip};
use crate::model::rows::{CaptureCounts, Origin, Union};
use crate::model::target::Target;
use crate::model::value::{Row, Value};
use crate::store::privacy::Privacy;
use serde_json::value::RawValue;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use xxhash_rust::xxh3::xxh3_128_with_seed;

const MOST_ROWS_A_TARGET: usize = 100_000;
const MOST_REMEMBERED_LINES: usize = 400_000;

pub fn read_union(paths: &[PathBuf], targets: &[Target], privacy: &Privacy) -> Result<Union> {
    let mut merge = Merge::new(targets, privacy);
    let scan = Scan::of(paths, |record| merge.add(record))?;
    let Merge { intakes, mut counts, other_target, .. } = merge;
    (counts.files, counts.lines) = (scan.files, scan.lines);
    (counts.skipped_files, counts.skipped_rows) = (scan.skipped_files, scan.skipped_rows);
    let mut skipped = scan.into_skipped();
    skipped.extend(other_target.map(|example| {
        Skip::new(format!("{} captured rows", counts.other_targets), CaptureFault::OtherTarget { example })
    }));
    let mut by_target = HashMap::new();
    for intake in intakes {
        counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(intake.sample.lines_left_out);
        let kept = intake.sample.into_sorted();
        counts.rows += kept.len() as u64;
        counts.test_rows += kept.iter().filter(|row| row.in_test).count() as u64;
        counts.field_rows += kept.iter().filter(|row| row.in_field).count() as u64;
        by_target.insert(intake.target.id.clone(), kept);
    }
    Ok(Union { by_target, skipped, counts })
}

/// Takes in the rows of one target.
struct Intake<'a> {
    target: &'a Target,
    is_excluded: bool,
    secret_parameters: Vec<usize>,
    sample: Sample,
}

enum Admission {
    Kept(RowKey, BTreeSet<&'static str>),
    Dropped(&'static str),
}

struct Merge<'a> {
    privacy: &'a Privacy,
    intakes: Vec<Intake<'a>>,
    intake_of: HashMap<&'a str, usize>,
    /// By the hash of a row's text, so that a repeated line is neither decoded nor screened again.
    admissions: HashMap<u128, Admission>,
    counts: CaptureCounts,
    other_target: Option<String>,
}

impl<'a> Merge<'a> {
    fn new(targets: &'a [Target], privacy: &'a Privacy) -> Merge<'a> {
        let distinct: BTreeMap<_, _> = targets.iter().map(|target| (target.id.as_str(), target)).collect();
        let intake = |target: &&'a Target| Intake {
            target,
            is_excluded: privacy.excludes(target),
            secret_parameters: privacy.secret_parameters(target),
            sample: Sample::new(MOST_ROWS_A_TARGET),
        };
        Merge {
            privacy,
            intakes: distinct.values().map(intake).collect(),
            intake_of: distinct.keys().copied().zip(0..).collect(),
            admissions: HashMap::new(),
            counts: CaptureCounts::default(),
            other_target: None,
        }
    }

    fn add(&mut self, record: &CaptureRecord) -> std::result::Result<(), CaptureFault> {
        let Some(index) = self.find_intake(&record.target) else { return Ok(()) };
        let (intake, counts) = (&mut self.intakes[index], &mut self.counts);
        counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(record.capped);
        let Some(json) = record.row.filter(|_| !intake.is_excluded) else {
            match record.dropped.as_deref().unwrap_or("excluded") {
                "length" => counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(1),
                rule => count(&mut counts.dropped, rule),
            }
            return Ok(());
        };
        let origin = record.origin.unwrap_or(Origin::Field);
        // A stand-in looks like personal data, and must not be replaced a second time.
        let has_stand_ins = !record.replaced.is_empty();
        let seed = (index as u64) << 2 | (origin as u64) << 1 | u64::from(has_stand_ins);
        let hash = xxh3_128_with_seed(json.get().as_bytes(), seed);
        if self.admissions.len() >= MOST_REMEMBERED_LINES {
            self.admissions.clear();
        }
        let admission = match self.admissions.entry(hash) {
            std::collections::hash_map::Entry::Occupied(known) => known.into_mut(),
            std::collections::hash_map::Entry::Vacant(new) => {
                new.insert(intake.admit(decode(json, intake.target)?, origin, has_stand_ins, self.privacy))
            }
        };
        match admission {
            Admission::Dropped(rule) => count(&mut counts.dropped, rule),
            Admission::Kept(key, rules) => {
                let rules = rules.iter().copied().chain(record.replaced.iter().map(String::as_str));
                rules.for_each(|rule| count(&mut counts.replaced, rule));
                intake.sample.sight(*key, origin, &record.at);
            }
        }
        Ok(())
    }

    fn find_intake(&mut self, id: &str) -> Option<usize> {
        let without_spaces = || self.intake_of.get(id.replace(char::is_whitespace, "").as_str());
        let index = self.intake_of.get(id).or_else(without_spaces).copied();
        if index.is_none() {
            self.counts.other_targets += 1;
            if self.other_target.as_deref().is_none_or(|example| id < example) {
                self.other_target = Some(id.to_owned());
            }
        }
        index
    }
}

impl Intake<'_> {
    fn admit(&mut self, row: Row, origin: Origin, has_stand_ins: bool, privacy: &Privacy) -> Admission {
        if let Some(rule) = privacy.secret_in(&self.secret_parameters, &row, origin) {
            return Admission::Dropped(rule);
        }
        let replaced = if has_stand_ins { None } else { privacy.with_stand_ins(&row, origin) };
        let (row, rules) = replaced.unwrap_or((row, BTreeSet::new()));
        Admission::Kept(self.sample.insert(row), rules)
    }
}

fn decode(json: &RawValue, target: &Target) -> std::result::Result<Row, CaptureFault> {
    let values: Vec<&RawValue> = serde_json::from_str(json.get()).map_err(|_| CaptureFault::RowIsNoList)?;
    if values.len() != target.parameters.len() {
        let (expected, found) = (target.parameters.len(), values.len());
        return Err(CaptureFault::WrongLength { target: target.id.clone(), expected, found });
    }
    let decoded = values.iter().zip(&target.parameters).zip(1..).map(|((value, parameter), number)| {
        Value::from_json(value.get(), &parameter.kind).ok_or_else(|| CaptureFault::WrongType {
            target: target.id.clone(),
            number,
            expected: parameter.kind.name().to_owned(),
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
