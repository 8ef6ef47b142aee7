//! Runs each mutant under the suite's tests that reach it, the likeliest and lightest first, until one fails.

use crate::jvm::service::{Judge, MutantService};
use crate::jvm::{Reaction, Rerun};
use crate::model::effort::Effort;
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::mutant::{Fate, Hindrance, Mutant};
use crate::model::names::{simple_name, top_level_of};
use crate::model::points::Lines;
use crate::model::settings::Shard;
use crate::model::suite::CoveringTest;
use std::collections::{BTreeMap, HashMap};

/// A killed run loses at most this many mutants for each worker.
const MUTANTS_PER_ENTRY: usize = 40;
/// What the tests of one mutant may take in all, in steps.
const MOST_WORK: u64 = 1_000_000_000;
const WORK_OF_A_LAUNCH: u64 = 50_000;
/// So many tests run by themselves before the others run by class. So does each that is this much work.
const FIRST_TRIES: usize = 2;
const WORK_TO_RUN_ALONE: u64 = 2_000_000;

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

    /// Fills in the fates. The mutants are sorted by class.
    pub(super) fn judge(
        &self,
        mut open: Vec<(&Mutant, &mut Option<Fate>)>,
        shard: Option<Shard>,
        service: &MutantService,
    ) -> Result<()> {
        let entries = open.chunk_by_mut(|a, b| a.0.id.class == b.0.id.class);
        let entries = entries.flat_map(|of_class| of_class.chunks_mut(MUTANTS_PER_ENTRY)).enumerate();
        let own = entries.filter(|(position, _)| shard.is_none_or(|it| position % it.of + 1 == it.number));
        let own: Vec<_> = own.map(|(_, entry)| entry).collect();
        let items = own.iter().map(|entry| {
            let mutants: Vec<&Mutant> = entry.iter().map(|(mutant, _)| *mutant).collect();
            let places = Lines::union_of(mutants.iter().map(|mutant| &mutant.place));
            let tests: Vec<_> = self.tests.iter().filter(|test| places.meets(&test.reach.lines)).collect();
            (self.key_of(&mutants, &tests), mutants.len(), (mutants, tests))
        });
        let fates = service.each(
            "Mutants tried",
            items.collect(),
            || Ok(None),
            |(mutants, tests), judge| {
                let (mut killers, ids) = (Vec::new(), Vec::from_iter(mutants.iter().map(|it| &it.id)));
                service.expect(&ids);
                let fates = mutants.iter().map(|mutant| self.fate_of(mutant, &tests, &mut killers, judge));
                fates.collect::<Result<Vec<_>>>().inspect(|_| service.forget(&ids))
            },
        )?;
        own.into_iter().flatten().zip(fates.concat()).for_each(|((_, place), fate)| **place = Some(fate));
        Ok(())
    }

    fn key_of(&self, mutants: &[&Mutant], tests: &[&CoveringTest]) -> Key {
        let of_test = |test: &&CoveringTest| {
            key_of(&(self.keys.get(top_level_of(&test.entry.name)), &test.class, &test.method))
        };
        let ids: Vec<_> = mutants.iter().map(|mutant| &mutant.id).collect();
        key_of(&("fates", ids, tests.iter().map(of_test).collect::<Vec<_>>()))
    }

    /// `killers` are the tests that detected the mutants before it, the latest first.
    fn fate_of(
        &self,
        mutant: &Mutant,
        tests: &[&'a CoveringTest],
        killers: &mut Vec<&'a CoveringTest>,
        judge: &mut Judge,
    ) -> Result<Fate> {
        let (launches, mut hindrance) = launches(mutant, tests, killers);
        for (position, launch) in launches.iter().enumerate() {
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

/// The tests for each launch, and whether the budget left some out.
fn launches<'a>(
    mutant: &Mutant,
    tests: &[&'a CoveringTest],
    killers: &[&CoveringTest],
) -> (Vec<Vec<&'a CoveringTest>>, Option<Hindrance>) {
    let subject = simple_name(top_level_of(&mutant.id.class));
    let mut tests: Vec<_> = tests.iter().copied().filter(|it| mutant.place.meets(&it.reach.lines)).collect();
    let is_heavy = |test: &CoveringTest| test.reach.effort.work() > WORK_TO_RUN_ALONE;
    tests.sort_by_cached_key(|test| {
        let last_kill = killers.iter().position(|killer| std::ptr::eq(*killer, *test)).unwrap_or(usize::MAX);
        (is_heavy(test), last_kill, !simple_name(&test.class).contains(subject), test.reach.effort.work())
    });
    let (mut launches, mut spent, mut hindrance) = (Vec::<Vec<&CoveringTest>>::new(), 0, None);
    for test in tests {
        let work = test.reach.effort.work() + WORK_OF_A_LAUNCH;
        if spent + work > MOST_WORK {
            hindrance = Some(Hindrance::OverBudget);
            continue;
        }
        spent += work;
        match launches.iter_mut().skip(FIRST_TRIES).find(|it| it[0].class == test.class && !is_heavy(test)) {
            Some(launch) => launch.push(test),
            None => launches.push(vec![test]),
        }
    }
    (launches, hindrance)
}
