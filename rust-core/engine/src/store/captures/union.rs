//! Merges capture files into one set of screened rows a target.

use super::record::CaptureRecord;
use super::rows::{decode, objects_in, projected};
use super::sample::{RowKey, Sample};
use super::scan::Scan;
use super::target_names::TargetNames;
use crate::model::error::Result;
use crate::model::reason::{CaptureFault, Skip};
use crate::model::rows::{CaptureCounts, CapturedRow, Origin, Union};
use crate::model::target::{Indirect, Target};
use crate::model::value::{Row, Value};
use crate::store::privacy::Privacy;
use std::collections::hash_map::Entry;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use xxhash_rust::xxh3::xxh3_128_with_seed;

/// Memory follows the distinct rows. Past these a target keeps a sample, chosen by hash.
const MOST_ROWS_A_TARGET: usize = 100_000;
const MOST_ROWS_WITH_OBJECTS: usize = 2_000;
const MOST_REMEMBERED_LINES: usize = 400_000;

pub fn read_union(paths: &[PathBuf], targets: &[Target], privacy: &Privacy) -> Result<Union> {
    let names = TargetNames::new(targets);
    let mut merge = Merge::new(&names, privacy);
    let scan = Scan::of(paths, &names, &mut |record| merge.add(record))?;
    let Merge { intakes, mut counts, other_target, .. } = merge;
    (counts.files, counts.lines) = (scan.files, scan.lines);
    (counts.skipped_files, counts.skipped_rows) = (scan.skipped_files, scan.skipped_rows);
    counts.assumed_encodings.clone_from(&scan.assumed_encodings);
    let mut skipped = scan.into_skipped();
    skipped.extend(other_target.map(|example| {
        Skip::new(format!("{} captured rows", counts.other_targets), CaptureFault::OtherTarget { example })
    }));
    let (mut by_target, mut with_objects) = (HashMap::new(), HashMap::new());
    // Ids are sorted, so a method comes before the targets that lead to it.
    for mut intake in intakes {
        // Before a target borrows rows, which are counted where they come from.
        let whole = std::mem::replace(&mut intake.with_objects, Sample::new(0)).into_sorted();
        let is_counted = |row: &&CapturedRow| whole.is_empty() || row.in_test;
        for row in intake.sample.rows().filter(is_counted).chain(&whole) {
            counts.rows += 1;
            counts.test_rows += u64::from(row.in_test);
            counts.field_rows += u64::from(row.in_field);
        }
        with_objects.insert(intake.target.id.clone(), whole);
        intake.take_indirect_rows(&by_target, privacy);
        counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(intake.sample.lines_left_out);
        by_target.insert(intake.target.id.clone(), intake.sample.into_sorted());
    }
    Ok(Union { by_target, with_objects, skipped, counts })
}

/// Takes in the rows of one target.
struct Intake<'a> {
    target: &'a Target,
    is_excluded: bool,
    secret_parameters: Vec<usize>,
    sample: Sample,
    /// Field rows, with their objects at their ends.
    with_objects: Sample,
}

enum Admission {
    Kept(RowKey, BTreeSet<&'static str>),
    Dropped(&'static str),
}

struct Merge<'a> {
    privacy: &'a Privacy,
    intakes: Vec<Intake<'a>>,
    names: &'a TargetNames<'a>,
    /// What each name has meant so far.
    meanings: HashMap<String, std::result::Result<Option<usize>, CaptureFault>>,
    /// By the hash of a row's text, so that a repeated line is neither decoded nor screened again.
    admissions: HashMap<u128, Admission>,
    counts: CaptureCounts,
    other_target: Option<String>,
}

impl<'a> Merge<'a> {
    fn new(names: &'a TargetNames<'a>, privacy: &'a Privacy) -> Merge<'a> {
        let intake = |target: &&'a Target| Intake {
            target,
            is_excluded: privacy.excludes(target),
            secret_parameters: privacy.secret_parameters(target),
            sample: Sample::new(MOST_ROWS_A_TARGET),
            with_objects: Sample::new(MOST_ROWS_WITH_OBJECTS),
        };
        Merge {
            privacy,
            intakes: names.targets.iter().map(intake).collect(),
            names,
            meanings: HashMap::new(),
            admissions: HashMap::new(),
            counts: CaptureCounts::default(),
            other_target: None,
        }
    }

    fn add(&mut self, record: &CaptureRecord) -> std::result::Result<(), CaptureFault> {
        let Some(index) = self.find_intake(&record.target)? else { return Ok(()) };
        let (intake, counts) = (&mut self.intakes[index], &mut self.counts);
        counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(record.capped);
        let is_withheld = record.row.is_none() || intake.is_excluded;
        let withheld = is_withheld.then(|| record.dropped.as_deref().unwrap_or("excluded"));
        for reason in withheld.into_iter().chain(record.left_out.iter().map(String::as_str)) {
            match reason {
                "length" => counts.dropped_at_caps = counts.dropped_at_caps.saturating_add(1),
                "foreign" | "changing" | "depth" => count(&mut counts.passed_over, reason),
                rule => count(&mut counts.dropped, rule),
            }
        }
        let Some(json) = record.row.filter(|_| !is_withheld) else { return Ok(()) };
        let origin = record.origin.unwrap_or(Origin::Field);
        let has_stand_ins = !record.replaced.is_empty();
        let seed = (index as u64) << 2 | (origin as u64) << 1 | u64::from(has_stand_ins);
        let hash = xxh3_128_with_seed(json.get().as_bytes(), seed);
        if self.admissions.len() >= MOST_REMEMBERED_LINES {
            self.admissions.clear();
        }
        let admission = match self.admissions.entry(hash) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let mut admission =
                    intake.admit(decode(json, intake.target)?, origin, has_stand_ins, self.privacy);
                if let Admission::Kept(key, rules) = &mut admission
                    && origin == Origin::Field
                {
                    let screened = self.privacy.screen_objects(
                        intake.target,
                        &objects_in(json, intake.target),
                        &record.replaced,
                    );
                    screened.dropped.iter().for_each(|rule| count(&mut counts.dropped, rule));
                    rules.extend(screened.replaced);
                    intake.take_objects(*key, screened.values);
                }
                new.insert(admission)
            }
        };
        match admission {
            Admission::Dropped(rule) => count(&mut counts.dropped, rule),
            Admission::Kept(key, rules) => {
                let rules = rules.iter().copied().chain(record.replaced.iter().map(String::as_str));
                BTreeSet::from_iter(rules).into_iter().for_each(|rule| count(&mut counts.replaced, rule));
                intake.sample.sight(*key, origin, &record.at);
            }
        }
        Ok(())
    }

    fn find_intake(&mut self, id: &str) -> std::result::Result<Option<usize>, CaptureFault> {
        let index = match self.meanings.get(id) {
            Some(known) => known.clone()?,
            None => self.meanings.entry(id.to_owned()).or_insert(self.names.find(id)).clone()?,
        };
        if index.is_none() {
            self.counts.other_targets += 1;
            if self.other_target.as_deref().is_none_or(|example| id < example) {
                self.other_target = Some(id.to_owned());
            }
        }
        Ok(index)
    }
}

impl Intake<'_> {
    fn take_indirect_rows(&mut self, known: &HashMap<String, Vec<CapturedRow>>, privacy: &Privacy) {
        let Some(Indirect { source, feeds, written }) =
            self.target.indirect.as_ref().filter(|_| !self.is_excluded)
        else {
            return;
        };
        for row in written {
            if let Admission::Kept(key, _) = self.admit(row.clone(), Origin::Test, false, privacy) {
                self.sample.sight(key, Origin::Test, "");
            }
        }
        let Some((feeds, of_source)) = feeds.as_ref().zip(known.get(source)) else { return };
        for captured in of_source {
            let Some(row) = projected(&captured.row, feeds, self.target) else { continue };
            let origin = if captured.in_field { Origin::Field } else { Origin::Test };
            let Admission::Kept(key, _) = self.admit(row, origin, true, privacy) else { continue };
            for (is_seen, origin) in [(captured.in_test, Origin::Test), (captured.in_field, Origin::Field)] {
                if is_seen {
                    self.sample.sight(key, origin, captured.places.first().map_or("", String::as_str));
                }
            }
        }
    }

    /// `key` is of the row's other values.
    fn take_objects(&mut self, key: RowKey, objects: Row) {
        if let Some(row) = self.sample.row(key).filter(|_| objects.iter().any(|it| *it != Value::Null)) {
            let key = self.with_objects.insert([&row[..], &objects].concat());
            self.with_objects.sight(key, Origin::Field, "");
        }
    }

    fn admit(&mut self, row: Row, origin: Origin, has_stand_ins: bool, privacy: &Privacy) -> Admission {
        if let Some(rule) = privacy.secret_in(&self.secret_parameters, &row, origin) {
            return Admission::Dropped(rule);
        }
        let replaced = privacy.with_stand_ins(&row, origin, has_stand_ins);
        let (row, rules) = replaced.unwrap_or((row, BTreeSet::new()));
        Admission::Kept(self.sample.insert(row), rules)
    }
}

pub(super) fn count(counts: &mut BTreeMap<String, u64>, rule: &str) {
    *counts.entry(rule.to_owned()).or_default() += 1;
}
