//! Runs the ready tests in one JVM with the suite's classes that change or use the same static state.

use super::checks::compile;
use super::runs::{entries, failures, is_among, is_of, renewal_for, runnable, test_in};
use super::{Fault, key_of_class, settle};
use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::jvm::{GeneratedClass, JvmPool};
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::names::simple_name;
use crate::model::points::Lines;
use crate::model::ready::{ReadyClass, ReadyGroup, Verification};
use crate::model::reason::Refusal;
use crate::model::suite::{ClassReach, CoveringTest, SuiteRun};
use itertools::Itertools;

/// What the suite's classes may take in all, in steps, and what one test or one class's set-up may.
const MOST_WORK: u64 = 64_000_000;
const MOST_WORK_OF_A_PART: u64 = 4_000_000;
const LIMIT_MICROS: u64 = 60_000_000;

/// A class of the suite.
struct Sharer<'a> {
    class: GeneratedClass,
    reach: &'a ClassReach,
}

/// Takes from `verification` each class that the suite spoils or that spoils the suite, and gives what is to be written
/// again.
pub fn try_among_sharers<'a>(
    verification: &mut Verification<'a>,
    suite: &SuiteRun,
    code: &Code,
    service: &TrialService,
) -> Result<Vec<ReadyGroup<'a>>> {
    let is_exposed = |class: &ReadyClass| suite.classes.values().any(|reach| touches(class, reach));
    let exposed: Vec<ReadyClass> = verification.passed.extract_if(.., |class| is_exposed(class)).collect();
    let sharers = sharers(&exposed, suite);
    let digest =
        |it: &Sharer| code.classes.tests.get(&it.class.class.name.replace('.', "/")).map(|it| it.digest);
    let of_sharers = Vec::from_iter(sharers.iter().map(|it| (&it.class.methods, digest(it))));
    let key =
        key_of(&("sharers", of_sharers, exposed.iter().map(|it| key_of_class(it, service)).collect_vec()));
    let faults = match service.cache.get(key) {
        _ if sharers.is_empty() => vec![Vec::new(); exposed.len()],
        Some(known) => known,
        None => {
            let faults = faults_of(&exposed, &sharers, code, service.jvms)?;
            service.cache.put(key, &faults).map(|()| faults)?
        }
    };
    Ok(exposed
        .into_iter()
        .zip(faults)
        .flat_map(|(class, it)| settle(class, &it, code, verification))
        .collect())
}

fn touches(class: &ReadyClass, writer: &ClassReach) -> bool {
    writer.changed_shared
        || class.group.cases.iter().any(|case| case.lines().shares_class_with(&writer.changed))
}

/// First those that change what the ready tests use, then those that use it too. The lightest go first.
fn sharers<'a>(ready: &[ReadyClass], suite: &'a SuiteRun) -> Vec<Sharer<'a>> {
    let lines = ready.iter().flat_map(|class| &class.group.cases).map(TestCase::lines).collect_vec();
    let (used, changed) =
        (Lines::union_of(&lines), Lines::union_of(suite.classes.values().map(|it| &it.changed)));
    let state = changed.in_classes_of(&used);
    let light = suite.covering.iter().flatten().filter(|test| test.cost() <= MOST_WORK_OF_A_PART);
    let mut all = Vec::new();
    for (entry, mut tests) in light.into_group_map_by(|test| &test.entry) {
        let Some(reach) = suite.classes.get(&entry.name) else { continue };
        let (is_writer, set_up) =
            (ready.iter().any(|class| touches(class, reach)), reach.set_up.effort.work());
        tests.retain(|test| is_writer || test.reach.lines.shares_class_with(&state));
        if !tests.is_empty() && set_up <= MOST_WORK_OF_A_PART {
            let class = GeneratedClass {
                class: entry.clone(),
                providers: Vec::new(),
                methods: tests.iter().map(|test| test.method.clone()).collect(),
                permitted: Default::default(),
                limit_micros: LIMIT_MICROS,
            };
            all.push((
                (!is_writer, set_up + tests.into_iter().map(CoveringTest::cost).sum::<u64>(), entry),
                Sharer { class, reach },
            ));
        }
    }
    all.sort_by_key(|(rank, _)| *rank);
    let mut room = MOST_WORK;
    all.retain(|((_, work, _), _)| room.checked_sub(*work).map(|left| room = left).is_some());
    all.into_iter().map(|(_, sharer)| sharer).sorted_by(|a, b| a.class.class.cmp(&b.class.class)).collect()
}

fn faults_of(
    ready: &[ReadyClass],
    sharers: &[Sharer],
    code: &Code,
    jvms: &JvmPool,
) -> Result<Vec<Vec<Fault>>> {
    let (dir, _) = compile(&Vec::from_iter(ready), jvms)?;
    let (mut faults, renewal) = (vec![Vec::new(); ready.len()], renewal_for(ready, code));
    let run = |classes: &[GeneratedClass]| failures(classes, &dir, renewal, jvms);
    let own = |class: &ReadyClass| entries(class, &runnable(class));
    // One class may undo what another has left, so the ready tests follow each.
    let followers =
        |it: &Sharer| ready.iter().filter(|class| touches(class, it.reach)).flat_map(own).collect_vec();
    let writers = sharers.iter().filter(|it| !followers(it).is_empty()).collect_vec();
    let after = writers.iter().flat_map(|it| [vec![it.class.clone()], followers(it)].concat());
    for failure in run(&after.collect_vec())? {
        for (class, faults) in ready.iter().zip(&mut faults).filter(|(class, _)| is_of(&failure, class)) {
            let names = writers
                .iter()
                .filter(|it| touches(class, it.reach))
                .map(|it| simple_name(&it.class.class.name));
            let refusal = Refusal::FailsAfter(names.take(3).join(" or "));
            faults.extend(test_in(class, &failure).map(|it| Fault { method: Some(it), row: None, refusal }));
        }
    }
    let suite = Vec::from_iter(sharers.iter().map(|it| it.class.clone()));
    let mut victims = run(&[ready.iter().flat_map(own).collect(), suite.clone()].concat())?;
    victims.retain(|it| !ready.iter().any(|class| is_of(it, class) && test_in(class, it).is_some()));
    let anyway = if victims.is_empty() { Vec::new() } else { run(&suite)? };
    victims.retain(|victim| !is_among(victim, &anyway));
    for (class, faults) in ready.iter().zip(&mut faults).filter(|_| !victims.is_empty()) {
        for (position, case) in class.group.cases.iter().enumerate() {
            let alone = GeneratedClass { methods: class.test_methods(position), ..runnable(class) };
            let failed = run(&[vec![alone.with_name(&class.entry_of(case))], suite.clone()].concat())?;
            if let Some(victim) = victims.iter().find(|victim| is_among(victim, &failed)) {
                let refusal =
                    Refusal::BreaksOther(format!("{}#{}", simple_name(&victim.class), victim.method));
                faults.push(Fault { method: Some(position), row: None, refusal });
            }
        }
    }
    Ok(faults)
}
