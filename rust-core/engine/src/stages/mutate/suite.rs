//! Runs each mutant under the suite's tests that reach it, the likeliest and lightest first, until one fails.

use super::budget::{self, Case, is_heavy};
use crate::jvm::service::{Judge, MutantService};
use crate::jvm::{Reaction, Rerun};
use crate::model::effort::Effort;
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{Fate, Hindrance, Mutant};
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::settings::Shard;
use crate::model::suite::CoveringTest;
use std::collections::{BTreeMap, HashMap};

/// A killed run loses at most this many mutants for each worker.
const MUTANTS_PER_ENTRY: usize = 40;
const SLOW_MUTANTS_PER_ENTRY: usize = 10;
/// So many tests run by themselves before the others run by class. So does each heavy one.
const FIRST_TRIES: usize = 2;

/// The tests of a suite, by the lines that they run.
pub struct Covering<'a> {
    tests: &'a [CoveringTest],
    lines: Lines,
    /// For each top-level class of tests, a key of all that they can reach.
    keys: BTreeMap<String, Key>,
    methods: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Covering<'a> {
    pub fn new(tests: &'a [CoveringTest], keys: BTreeMap<String, Key>) -> Covering<'a> {
        let mut methods: HashMap<&str, Vec<&str>> = HashMap::new();
        tests.iter().for_each(|test| methods.entry(&test.class).or_default().push(&test.method));
        Covering { tests, lines: Lines::union_of(tests.iter().map(|test| &test.reach.lines)), keys, methods }
    }

    pub fn reaches(&self, mutant: &Mutant) -> bool {
        mutant.place.meets(&self.lines)
    }

    /// Fills in the fates. The mutants are sorted by class. Slow tests may take `slow_work` in all.
    pub(super) fn judge(
        &self,
        mut open: Vec<(&Mutant, &mut Option<Fate>)>,
        shard: Option<Shard>,
        slow_work: u64,
        service: &MutantService,
    ) -> Result<()> {
        let entries = open.chunk_by_mut(|a, b| a.0.id.class == b.0.id.class);
        let entries = entries.flat_map(|of_class| of_class.chunks_mut(MUTANTS_PER_ENTRY)).enumerate();
        let own = entries.filter(|(position, _)| shard.is_none_or(|it| position % it.of + 1 == it.number));
        let own: Vec<_> = own.map(|(_, entry)| entry).collect();
        let mutants: Vec<Vec<&Mutant>> = own.iter().map(|it| it.iter().map(|it| it.0).collect()).collect();
        let (mut fates, slow): (Vec<Fate>, Vec<u64>) =
            self.under_quick_tests(&mutants, service)?.into_iter().unzip();
        let mutants = mutants.concat();
        let slow_work = slow_work / shard.map_or(1, |it| it.of as u64);
        budget::spend(&mut fates, &slow, slow_work, |wave| {
            self.under_slow_tests(&Vec::from_iter(wave.iter().map(|at| mutants[*at])), service)
        })?;
        service.end_workers();
        own.into_iter().flatten().zip(fates).for_each(|((_, place), fate)| **place = Some(fate));
        Ok(())
    }

    /// Each fate comes with the work of the mutant's other tests.
    fn under_quick_tests(
        &self,
        entries: &[Vec<&Mutant>],
        service: &MutantService,
    ) -> Result<Vec<(Fate, u64)>> {
        let items = entries.iter().map(|mutants| {
            let places = Lines::union_of(mutants.iter().map(|mutant| &mutant.place));
            let tests: Vec<_> = self.tests.iter().filter(|test| places.meets(&test.reach.lines)).collect();
            (self.key_of("quick", mutants, &tests), mutants.len(), (mutants, tests))
        });
        let judge_all = |(mutants, tests): (&Vec<&Mutant>, Vec<&'a CoveringTest>), judge: &mut Judge| {
            let cases = mutants.iter().map(|mutant| Case::of(mutant, tests.iter().copied()));
            let (slow_work, quick): (Vec<u64>, _) = cases.map(|case| (case.slow_work(), case.quick)).unzip();
            Ok(Vec::from_iter(self.fates_of(mutants, quick, judge)?.into_iter().zip(slow_work)))
        };
        Ok(service.each("Mutants tried", items.collect(), || Ok(None), judge_all)?.concat())
    }

    /// The mutants are sorted by class.
    fn under_slow_tests(&self, mutants: &[&Mutant], service: &MutantService) -> Result<Vec<Fate>> {
        let entries = mutants.chunk_by(|a, b| a.id.class == b.id.class);
        let items = entries.flat_map(|of_class| of_class.chunks(SLOW_MUTANTS_PER_ENTRY)).map(|mutants| {
            let tests: Vec<_> = mutants.iter().map(|mutant| Case::of(mutant, self.tests).slow).collect();
            (self.key_of("slow", mutants, &tests.concat()), mutants.len(), (mutants, tests))
        });
        let judge_all =
            |(mutants, tests): (&[&Mutant], _), judge: &mut Judge| self.fates_of(mutants, tests, judge);
        Ok(service.each("Mutants tried under slow tests", items.collect(), || Ok(None), judge_all)?.concat())
    }

    /// Of mutants of one class, each under its own tests.
    fn fates_of(
        &self,
        mutants: &[&Mutant],
        tests: Vec<Vec<&'a CoveringTest>>,
        judge: &mut Judge,
    ) -> Result<Vec<Fate>> {
        let (mut killers, ids) = (Vec::new(), Vec::from_iter(mutants.iter().map(|it| &it.id)));
        judge.service.expect(&ids);
        let fates =
            mutants.iter().zip(tests).map(|(mutant, tests)| self.fate_of(mutant, tests, &mut killers, judge));
        fates.collect::<Result<Vec<_>>>().inspect(|_| judge.service.forget(&ids))
    }

    fn key_of(&self, pass: &str, mutants: &[&Mutant], tests: &[&CoveringTest]) -> Key {
        let of_test = |test: &&CoveringTest| {
            key_of(&(self.keys.get(top_level_of(&test.entry.name)), &test.class, &test.method))
        };
        let ids: Vec<_> = mutants.iter().map(|mutant| &mutant.id).collect();
        key_of(&("fates", pass, ids, tests.iter().map(of_test).collect::<Vec<_>>()))
    }

    /// `killers` are the tests that detected the mutants before it, the latest first.
    fn fate_of(
        &self,
        mutant: &Mutant,
        tests: Vec<&'a CoveringTest>,
        killers: &mut Vec<&'a CoveringTest>,
        judge: &mut Judge,
    ) -> Result<Fate> {
        let mut hindrance = None;
        for (position, launch) in launches(tests, killers).iter().enumerate() {
            let rerun = Rerun {
                entry: &launch[0].entry,
                holder: Some(&launch[0].class),
                methods: launch.iter().map(|test| &*test.method).collect(),
                kin: &self.methods[&*launch[0].class],
                effort: launch.iter().fold(Effort::default(), |sum, test| sum.plus(test.reach.effort)),
                micros: launch.iter().map(|test| test.reach.micros).sum(),
            };
            match judge.react(&mutant.id, &rerun, position == 0)? {
                Reaction::Pass => {}
                Reaction::Unsure => hindrance = Some(Hindrance::UnusableTest),
                Reaction::Fail(method) => {
                    killers.splice(..0, launch.iter().copied().find(|test| test.method == method));
                    return Ok(Fate::Detected);
                }
                Reaction::Stop => return Ok(Fate::Detected),
                Reaction::Blocked => return Ok(Fate::Untried(Hindrance::Blocked)),
                Reaction::Unloadable => return Ok(Fate::Untried(Hindrance::Unloadable)),
            }
        }
        Ok(hindrance.map_or(Fate::Survived, Fate::Untried))
    }
}

/// The tests for each launch.
fn launches<'a>(mut tests: Vec<&'a CoveringTest>, killers: &[&CoveringTest]) -> Vec<Vec<&'a CoveringTest>> {
    tests.sort_by_cached_key(|test| {
        (is_heavy(test), killers.iter().position(|killer| std::ptr::eq(*killer, *test)).unwrap_or(usize::MAX))
    });
    let mut launches = Vec::<Vec<&CoveringTest>>::new();
    for test in tests {
        match launches.iter_mut().skip(FIRST_TRIES).find(|it| it[0].class == test.class && !is_heavy(test)) {
            Some(launch) => launch.push(test),
            None => launches.push(vec![test]),
        }
    }
    launches
}
