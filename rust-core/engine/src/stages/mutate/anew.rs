//! Judges with classes loaded anew, or in a new JVM, the mutants that state from earlier runs may have hidden.
//!
//! What is computed once is computed by whichever test comes first, and used by any. So the tests near the code run too.
//! A mutant that passed starts anew if a test that ran its line in the suite did not run the change, if it ran in a
//! static initializer, if the suite changes its class's static state, or if one of its tests passes only once in a JVM.

use super::budget::{self, Case};
use super::suite::{Covering, Ruling, SLOW_MUTANTS_PER_ENTRY, launches, name_of};
use crate::java::classes::Class;
use crate::jvm::Renewal;
use crate::jvm::service::{Judge, MutantService};
use crate::model::error::Result;
use crate::model::mutant::{Hindrance, Mutant};
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::suite::CoveringTest;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

const WORK_OF_NEW_CLASSES: u64 = 1_000_000;
const WORK_OF_A_JVM: u64 = 20_000_000;
/// A container starts in code that no compiler has seen yet.
const COLD_FACTOR: u64 = 20;

/// The tests that start anew for one mutant.
#[derive(Default)]
struct FreshStart<'a> {
    /// They ran its line in the suite.
    own: Vec<&'a CoveringTest>,
    near: Vec<&'a CoveringTest>,
}

impl<'a> FreshStart<'a> {
    fn tests(&self) -> Vec<&'a CoveringTest> {
        [&self.own[..], &self.near].concat()
    }
}

/// `rulings` are what the warm JVMs made of the mutants.
pub fn judge(
    suite: &Covering,
    mutants: &[&Mutant],
    rulings: &mut [Ruling],
    work: u64,
    service: &MutantService,
) -> Result<()> {
    let initial = suite.run.initial_lines();
    let changed = Lines::union_of(suite.run.classes.values().map(|class| &class.changed));
    let mut near = HashMap::new();
    let plan = |(mutant, ruling): (&&Mutant, &Ruling)| {
        let is_once = ruling.is_behind_state || mutant.is_run_by(&initial);
        let mut plan = FreshStart::default();
        if !ruling.may_change()
            || ruling.open.is_empty() && !is_once && !changed.shares_class_with(&mutant.place)
        {
            return plan;
        }
        plan.own.extend(suite.tests.iter().filter(|test| ruling.open.contains(&name_of(test))));
        if is_once || ruling.open.is_empty() {
            plan.own.extend(
                Case::of(mutant, suite.tests).quick.iter().filter(|it| !ruling.open.contains(&name_of(it))),
            );
        }
        if is_once {
            let all =
                near.entry(mutant.id.class.clone()).or_insert_with(|| tests_near(&mutant.id.class, suite));
            plan.near.extend(all.iter().filter(|test| !mutant.is_run_by(&test.reach.lines)));
        }
        plan
    };
    let plans = Vec::from_iter(mutants.iter().zip(&*rulings).map(plan));
    let costs = Vec::from_iter(plans.iter().map(|plan| cost_of(&plan.tests(), suite)));
    budget::spend(rulings, &costs, (work, Hindrance::NoFreshStart), |wave| {
        let entries = wave.chunk_by(|a, b| mutants[*a].id.class == mutants[*b].id.class);
        let items = entries.flat_map(|of_class| of_class.chunks(SLOW_MUTANTS_PER_ENTRY)).map(|entry| {
            let (own, all) =
                (entry.iter().map(|at| mutants[*at]), entry.iter().flat_map(|at| plans[*at].tests()));
            (suite.key_of("anew", &own.collect_vec(), &all.collect_vec()), entry.len(), entry)
        });
        let judge_all = |entry: &[usize], judge: &mut Judge| {
            let ids = Vec::from_iter(entry.iter().map(|at| &mutants[*at].id));
            judge.service.expect(&ids);
            let ruling = |at: &usize| {
                let [own, near] = [&plans[*at].own, &plans[*at].near].map(|tests| {
                    launches(tests.clone(), 0).iter().map(|launch| suite.rerun(launch)).collect_vec()
                });
                let renewal = renewal_for(&plans[*at].tests(), suite);
                let reaction = judge.react_anew(&mutants[*at].id, &own, &near, renewal)?;
                Ok(Ruling { detectors: suite.keys_of(&plans[*at].tests()), ..Ruling::of(&reaction) })
            };
            entry.iter().map(ruling).collect::<Result<Vec<_>>>().inspect(|_| judge.service.forget(&ids))
        };
        Ok(service.each("Mutants tried anew", items.collect(), || Ok(None), judge_all)?.concat())
    })
}

/// The quick tests that may use what this class once computed: those that run it, or a class that it names or that
/// names it, and those whose own class names one of these.
fn tests_near<'a>(class: &str, suite: &Covering<'a>) -> Vec<&'a CoveringTest> {
    let (name, classes) = (class.replace('.', "/"), suite.classes);
    let is_kin = |other: &str| top_level_of(other) == top_level_of(&name);
    let named = classes.own.get(&name).into_iter().flat_map(|class| &class.references);
    let naming =
        classes.own.values().filter(|it| it.references.iter().any(|it| is_kin(it))).map(|it| &it.name);
    let near: HashSet<&String> = named.chain(naming).filter(|it| classes.own.contains_key(*it)).collect();
    let starts = |wanted: &dyn Fn(&String) -> bool| {
        Lines::union_of(suite.run.entered.iter().filter(|(name, _)| wanted(name)).map(|(_, start)| start))
    };
    let (own, others) = (starts(&|it| is_kin(it)), starts(&|it| near.contains(it)));
    let names_one = |class: &&std::sync::Arc<Class>| class.references.iter().any(|it| near.contains(it));
    let naming: HashSet<String> =
        classes.tests.values().filter(names_one).map(|it| it.binary_name()).collect();
    let distance = |test: &CoveringTest| {
        let lines = &test.reach.lines;
        [lines.shares_class_with(&own), lines.shares_class_with(&others), naming.contains(&test.class)]
            .iter()
            .position(|is_met| *is_met)
    };
    let tests = suite.tests.iter().filter_map(|test| Some((distance(test)?, test)));
    Case::in_order(tests.sorted_by_key(|(distance, test)| (*distance, test.cost())).map(|it| it.1)).quick
}

fn renewal_for(tests: &[&CoveringTest], suite: &Covering) -> Renewal {
    let classes: Vec<String> = tests.iter().map(|test| test.class.replace('.', "/")).unique().collect();
    Renewal::for_tests(classes.iter().map(String::as_str), suite.classes)
}

fn cost_of(tests: &[&CoveringTest], suite: &Covering) -> u64 {
    if tests.is_empty() {
        return 0;
    }
    let set_up =
        tests.iter().unique_by(|it| &it.entry).map(|it| suite.set_up_of(it).effort.work()).sum::<u64>();
    let start = match renewal_for(tests, suite) {
        Renewal::Classes => WORK_OF_NEW_CLASSES + set_up,
        // A class may have found its container started by another.
        Renewal::Jvm => {
            let heaviest = suite.run.classes.values().map(|class| class.set_up.effort.work()).max();
            WORK_OF_A_JVM + COLD_FACTOR * set_up.max(heaviest.unwrap_or(0))
        }
    };
    start + tests.iter().map(|test| test.cost()).sum::<u64>()
}
