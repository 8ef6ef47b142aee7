//! Runs each mutant under the suite's tests that reach it, the likeliest and lightest first, until one fails.

use super::budget::{self, Case, is_heavy};
use super::{anew, history};
use crate::java::classes::ClassIndex;
use crate::jvm::service::{Judge, MutantService};
use crate::jvm::{Reaction, Rerun, WarmReaction};
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{Fate, Hindrance, Mutant};
use crate::model::points::Lines;
use crate::model::settings::Shard;
use crate::model::suite::{CoveringTest, Reach, SuiteRun};
use crate::store::cache::TestKeys;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};

/// A killed run loses at most this many mutants for each worker.
const MUTANTS_PER_ENTRY: usize = 40;
pub(super) const SLOW_MUTANTS_PER_ENTRY: usize = 10;
/// So many tests run by themselves before the others run by class. So does each heavy one.
const FIRST_TRIES: usize = 2;

/// The tests of a suite, by the lines that they run.
pub struct Covering<'a> {
    pub lines: Lines,
    pub(super) run: &'a SuiteRun,
    pub(super) tests: &'a [CoveringTest],
    pub(super) classes: &'a ClassIndex,
    /// For each test, a key of all the test code that it can run.
    keys: HashMap<[&'a str; 3], Key>,
    methods: HashMap<&'a str, Vec<&'a str>>,
    /// What slow tests may take in all, and again tests that start anew.
    pub(super) work: u64,
}

/// What some tests made of a mutant.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Ruling {
    pub fate: Fate,
    /// The tests that must start anew to tell, as [`name_of`] spells them.
    pub open: BTreeSet<String>,
    /// Whether one of those passed without running its changed code.
    pub is_behind_state: bool,
    /// The keys of the tests that detected it, or of all that ran when one of them did.
    pub detectors: Vec<Key>,
}

impl<'a> Covering<'a> {
    /// `run` must have been measured.
    pub fn new(run: &'a SuiteRun, classes: &'a ClassIndex, keys: &TestKeys, work: u64) -> Self {
        let tests = run.covering.as_deref().unwrap_or_default();
        let mut methods: HashMap<&str, Vec<&str>> = HashMap::new();
        tests.iter().for_each(|test| methods.entry(&test.class).or_default().push(&test.method));
        let keys = tests.par_iter().map(|test| (names_of(test), keys.of_covering(test))).collect();
        Covering { lines: run.lines(), run, tests, classes, keys, methods, work }
    }

    /// One for each mutant, but nothing for those of other shards. The mutants of a class must stand together.
    pub(super) fn judge(
        &self,
        all: &[&Mutant],
        shard: Option<Shard>,
        service: &MutantService,
    ) -> Result<Vec<Option<Ruling>>> {
        match shard {
            // Every shard must cut the same entries, whatever its cache knows.
            Some(_) => self.judge_all(all, shard, service),
            None => history::judge(self, all, service, |open| self.judge_all(open, None, service)),
        }
    }

    fn judge_all(
        &self,
        all: &[&Mutant],
        shard: Option<Shard>,
        service: &MutantService,
    ) -> Result<Vec<Option<Ruling>>> {
        let entries =
            all.chunk_by(|a, b| a.id.class == b.id.class).flat_map(|it| it.chunks(MUTANTS_PER_ENTRY));
        let is_own = |position: usize| shard.is_none_or(|it| position % it.of + 1 == it.number);
        let own: Vec<_> = entries.clone().enumerate().filter(|it| is_own(it.0)).map(|it| it.1).collect();
        let (mut rulings, slow): (Vec<Ruling>, Vec<u64>) =
            self.under_quick_tests(&own, service)?.into_iter().unzip();
        let (mutants, work) = (own.concat(), self.work / shard.map_or(1, |it| it.of as u64));
        budget::spend(&mut rulings, &slow, (work, Hindrance::OverBudget), |wave| {
            self.under_slow_tests(&Vec::from_iter(wave.iter().map(|at| mutants[*at])), service)
        })?;
        anew::judge(self, &mutants, &mut rulings, work, service)?;
        service.release_workers();
        let mut rulings = rulings.into_iter();
        let positions = entries.enumerate().flat_map(|(position, entry)| entry.iter().map(move |_| position));
        Ok(positions.map(|position| is_own(position).then(|| rulings.next()).flatten()).collect())
    }

    /// Each ruling comes with the work of the mutant's other tests.
    fn under_quick_tests(
        &self,
        entries: &[&[&Mutant]],
        service: &MutantService,
    ) -> Result<Vec<(Ruling, u64)>> {
        let items = entries.iter().map(|&mutants| {
            let places = Lines::union_of(mutants.iter().map(|mutant| &mutant.place));
            let tests: Vec<_> = self.tests.iter().filter(|test| places.meets(&test.reach.lines)).collect();
            (self.key_of("quick", mutants, &tests), mutants.len(), (mutants, tests))
        });
        let judge_all = |(mutants, tests): (&[&Mutant], Vec<&'a CoveringTest>), judge: &mut Judge| {
            let cases = mutants.iter().map(|mutant| Case::of(mutant, tests.iter().copied()));
            let (slow_work, quick): (Vec<u64>, _) = cases.map(|case| (case.slow_work(), case.quick)).unzip();
            Ok(Vec::from_iter(self.rulings_of(mutants, quick, judge)?.into_iter().zip(slow_work)))
        };
        Ok(service.each("Mutants tried", items.collect(), || Ok(None), judge_all)?.concat())
    }

    fn under_slow_tests(&self, mutants: &[&Mutant], service: &MutantService) -> Result<Vec<Ruling>> {
        let entries = mutants.chunk_by(|a, b| a.id.class == b.id.class);
        let items = entries.flat_map(|of_class| of_class.chunks(SLOW_MUTANTS_PER_ENTRY)).map(|mutants| {
            let tests: Vec<_> = mutants.iter().map(|mutant| Case::of(mutant, self.tests).slow).collect();
            (self.key_of("slow", mutants, &tests.concat()), mutants.len(), (mutants, tests))
        });
        let judge_all =
            |(mutants, tests): (&[&Mutant], _), judge: &mut Judge| self.rulings_of(mutants, tests, judge);
        Ok(service.each("Mutants tried under slow tests", items.collect(), || Ok(None), judge_all)?.concat())
    }

    /// Of mutants of one class, each under its own tests.
    fn rulings_of(
        &self,
        mutants: &[&Mutant],
        tests: Vec<Vec<&'a CoveringTest>>,
        judge: &mut Judge,
    ) -> Result<Vec<Ruling>> {
        let (mut killers, ids) = (Vec::new(), Vec::from_iter(mutants.iter().map(|it| &it.id)));
        judge.service.expect(&ids);
        let rulings = mutants
            .iter()
            .zip(tests)
            .map(|(mutant, tests)| self.ruling_of(mutant, tests, &mut killers, judge));
        rulings.collect::<Result<Vec<_>>>().inspect(|_| judge.service.forget(&ids))
    }

    pub(super) fn key_of(&self, pass: &str, mutants: &[&Mutant], tests: &[&CoveringTest]) -> Key {
        let ids: Vec<_> = mutants.iter().map(|mutant| &mutant.id).collect();
        key_of(&("fates", pass, ids, self.keys_of(tests)))
    }

    pub(super) fn keys_of(&self, tests: &[&CoveringTest]) -> Vec<Key> {
        tests.iter().map(|test| self.keys[&names_of(test)]).collect()
    }

    /// `killers` are the tests that detected the mutants before it, the latest first.
    fn ruling_of(
        &self,
        mutant: &Mutant,
        mut tests: Vec<&'a CoveringTest>,
        killers: &mut Vec<&'a CoveringTest>,
        judge: &mut Judge,
    ) -> Result<Ruling> {
        tests.sort_by_cached_key(|test| {
            (
                is_heavy(test),
                killers.iter().position(|killer| std::ptr::eq(*killer, *test)).unwrap_or(usize::MAX),
            )
        });
        let mut ruling = Ruling::of(&Reaction::Pass);
        for launch in launches(tests, FIRST_TRIES) {
            let WarmReaction { reaction, stale, unrepeatable } =
                judge.react(&mutant.id, &self.rerun(&launch))?;
            let failed = launch.iter().copied().find(|it| reaction == Reaction::Fail(it.method.clone()));
            killers.splice(..0, failed);
            let is_open =
                |it: &&&CoveringTest| stale.contains(&it.method) || unrepeatable.contains(&it.method);
            let open = launch.iter().filter(is_open).map(|test| name_of(test)).collect();
            ruling.include(Ruling { open, is_behind_state: !stale.is_empty(), ..Ruling::of(&reaction) });
            if !ruling.may_change() {
                let detectors = self.keys_of(&failed.map_or(launch, |test| vec![test]));
                return Ok(Ruling { detectors, ..Ruling::of(&reaction) });
            }
        }
        Ok(ruling)
    }

    /// The tests must share their class.
    pub(super) fn rerun(&self, launch: &[&'a CoveringTest]) -> Rerun<'_> {
        let mut all = Reach { lines: Lines::default(), ..self.set_up_of(launch[0]) };
        for Reach { micros, effort, .. } in launch.iter().map(|test| &test.reach) {
            (all.micros, all.effort) = (all.micros + micros, all.effort.plus(*effort));
        }
        Rerun {
            entry: &launch[0].entry,
            holder: Some(&launch[0].class),
            methods: launch.iter().map(|test| &*test.method).collect(),
            kin: &self.methods[&*launch[0].class],
            effort: all.effort,
            micros: all.micros,
        }
    }

    pub(super) fn set_up_of(&self, test: &CoveringTest) -> Reach {
        self.run.classes.get(&test.entry.name).map(|class| class.set_up.clone()).unwrap_or_default()
    }
}

impl Ruling {
    pub fn of(reaction: &Reaction) -> Ruling {
        let fate = match reaction {
            Reaction::Pass => Fate::Survived,
            Reaction::Fail(_) | Reaction::Stop => Fate::Detected,
            Reaction::Unsure => Fate::Untried(Hindrance::UnusableTest),
            Reaction::Blocked => Fate::Untried(Hindrance::Blocked),
            Reaction::Unloadable => Fate::Untried(Hindrance::Unloadable),
            Reaction::Unrun => Fate::Untried(Hindrance::NotRunAlone),
        };
        Ruling { fate, open: BTreeSet::new(), is_behind_state: false, detectors: Vec::new() }
    }

    /// Whether further tests are worth running.
    pub fn may_change(&self) -> bool {
        matches!(self.fate, Fate::Survived | Fate::Untried(Hindrance::UnusableTest))
    }

    /// Adds what further tests made of it.
    pub fn include(&mut self, further: Ruling) {
        if further.fate != Fate::Survived {
            (self.fate, self.detectors) = (further.fate, further.detectors);
        }
        self.open.extend(further.open);
        self.is_behind_state |= further.is_behind_state;
    }
}

fn names_of(test: &CoveringTest) -> [&str; 3] {
    [&test.entry.name, &test.class, &test.method]
}

pub(super) fn name_of(test: &CoveringTest) -> String {
    format!("{} {}#{}", test.entry.name, test.class, test.method)
}

/// The tests for each launch. The first few run `alone`.
pub(super) fn launches(tests: Vec<&CoveringTest>, alone: usize) -> Vec<Vec<&CoveringTest>> {
    let mut launches = Vec::<Vec<&CoveringTest>>::new();
    for test in tests {
        let may_join =
            |it: &CoveringTest| it.class == test.class && it.entry == test.entry && !is_heavy(test);
        match launches.iter_mut().skip(alone).find(|launch| may_join(launch[0])) {
            Some(launch) => launch.push(test),
            None => launches.push(vec![test]),
        }
    }
    launches
}
