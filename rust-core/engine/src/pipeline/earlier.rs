//! What the last run chose and searched, as far as that stands while the main code is the same and tests are only added.
//!
//! So a test that is written by hand, applied or refused costs no new search, and moves no other ready test.

use super::services::Services;
use crate::model::case::{Place, StoredCase, TestCase};
use crate::model::error::Result;
use crate::model::hint::SearchRecord;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{MutantId, Survivor};
use crate::model::points::Covered;
use crate::model::request::Goal;
use crate::model::settings::Keep;
use crate::runs::CaseRunner;
use crate::stages::propose;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};

#[derive(Deserialize, Serialize)]
struct StoredChoice<'t> {
    /// The keys of the tests that there were when all was last searched.
    base: BTreeSet<Key>,
    cases: Vec<ChosenCase<'t>>,
    /// Each with whether the suite ran its line.
    records: Vec<(MutantId, bool, SearchRecord)>,
}

#[derive(Deserialize, Serialize)]
struct ChosenCase<'t> {
    key: Key,
    case: StoredCase<'t>,
    /// For each row, what it reaches and catches.
    rows: Vec<(Covered, Vec<MutantId>)>,
    place: StoredPlace,
    names: Vec<String>,
}

/// A [`Place`], with tests by their ids.
#[derive(Deserialize, Serialize)]
enum StoredPlace {
    Origin,
    Table,
    With(String),
    NamedAfter(String, String),
}

#[derive(Default)]
pub struct Earlier<'t> {
    /// Through the review already, and each still needed for its catches.
    pub cases: Vec<TestCase<'t>>,
    /// Of the survivors that need no search.
    pub records: HashMap<&'t MutantId, SearchRecord>,
    base: BTreeSet<Key>,
}

/// Nothing where a choice hangs on more than catches, or must be that of other shards too.
fn key_of_choice(Services { context, run, .. }: &Services) -> Option<Key> {
    let (settings, module) = (context.settings, run.selected.module);
    let choices = (settings.coverage, settings.place, settings.search, settings.calls, &run.changes);
    let build = (run.keys.surroundings, run.keys.choice_of_tests, &module.pit, &module.compiler.arguments);
    (settings.keep == Keep::Best && context.request.goal == Goal::Generate && context.delivers())
        .then(|| key_of(&("choice", build, context.settings_key, choices)))
}

pub fn recall<'t>(
    services: &Services<'t>,
    runner: &CaseRunner,
    survivors: &'t [Survivor],
) -> Result<Earlier<'t>> {
    let (selection, tests) =
        (&services.run.selected.selection, BTreeSet::from_iter(services.run.test_keys.of_every_test()));
    let stored = key_of_choice(services).and_then(|key| services.context.cache.get::<StoredChoice>(key));
    let Some(StoredChoice { base, cases, records }) = stored.filter(|it| it.base.is_subset(&tests)) else {
        return Ok(Earlier { base: tests, ..Earlier::default() });
    };
    let by_id: HashMap<&MutantId, &Survivor> = survivors.iter().map(|it| (it.id(), it)).collect();
    let named: HashMap<String, _> =
        selection.tests.iter().chain(&selection.hosts).map(|it| (it.id.to_string(), it)).collect();
    let is_wanted = |it: &&ChosenCase| it.rows.iter().flat_map(|row| &row.1).any(|id| by_id.contains_key(id));
    let needs_hosts =
        cases.iter().filter(is_wanted).any(|it| named.get(&it.case.origin).is_some_and(|it| it.is_host()));
    let hosts = if needs_hosts { propose::hosts_for(survivors, selection, runner)? } else { Vec::new() };
    let restore = |ChosenCase { key, case, rows, place, names }: ChosenCase<'t>| {
        let test = *named.get(&case.origin)?;
        let origin = hosts
            .iter()
            .find(|it| it.test.id == test.id)
            .cloned()
            .or_else(|| services.trials.unchanged(test))?;
        let place = match place {
            StoredPlace::Origin => Place::Origin,
            StoredPlace::Table => Place::Table,
            StoredPlace::With(host) => Place::With(named.get(&host)?),
            StoredPlace::NamedAfter(host, class) => Place::NamedAfter(named.get(&host)?, class),
        };
        let mut case = TestCase { place, names, ..case.restored(&origin) };
        let has_one_check = case.checks().count() == 1;
        for (row, (covered, catches)) in case.rows.iter_mut().zip(rows) {
            (row.covered, row.catches) =
                (covered, catches.iter().filter_map(|id| by_id.get(id).copied()).collect());
            // The row or a check may have been there for that catch alone.
            if row.catches.len() < catches.len() && (row.catches.is_empty() || !has_one_check) {
                return None;
            }
        }
        let stands = services.trials.key_of_case(&case) == key
            && !services.context.settings.ignored.has_property_of(&case);
        stands.then_some(case)
    };
    let mut earlier = Earlier { base, ..Earlier::default() };
    for (id, was_reached, record) in records {
        let Some(survivor) = by_id.get(&id) else { continue };
        let has_new_start = survivor.is_reached && !was_reached && record.inputs == 0;
        earlier.records.extend((!has_new_start && !record.is_over_budget).then_some((survivor.id(), record)));
    }
    for chosen in cases {
        let caught = Vec::from_iter(chosen.rows.iter().flat_map(|row| row.1.clone()));
        match restore(chosen) {
            Some(case) => earlier.cases.push(case),
            None => caught.iter().for_each(|id| _ = earlier.records.remove(id)),
        }
    }
    for survivor in earlier.cases.iter().flat_map(TestCase::caught) {
        earlier.records.entry(survivor.id()).or_default();
    }
    Ok(earlier)
}

impl Earlier<'_> {
    /// For the next run. Its `records` must be those of this one by now.
    pub fn remember(
        self,
        services: &Services,
        delivered: &[&TestCase],
        survivors: &[Survivor],
    ) -> Result<()> {
        let Some(key) = key_of_choice(services) else { return Ok(()) };
        let cases = delivered.iter().filter(|case| !case.caught().is_empty()).map(|case| ChosenCase {
            key: services.trials.key_of_case(case),
            case: StoredCase::of(case),
            rows: (case.rows.iter())
                .map(|row| (row.covered.clone(), row.catches.iter().map(|it| it.id().clone()).collect()))
                .collect(),
            place: match &case.place {
                Place::Origin => StoredPlace::Origin,
                Place::Table => StoredPlace::Table,
                Place::With(host) => StoredPlace::With(host.id.to_string()),
                Place::NamedAfter(host, class) => StoredPlace::NamedAfter(host.id.to_string(), class.clone()),
            },
            names: case.names.clone(),
        });
        let record =
            |it: &Survivor| Some((it.id().clone(), it.is_reached, self.records.get(it.id())?.clone()));
        let records = survivors.iter().filter_map(record).collect();
        services.context.cache.put(key, &StoredChoice { base: self.base, cases: cases.collect(), records })
    }
}
