//! Shares the tests among the workers. Tests that touch the same file or port never run at once.

use super::model::{Standing, Suspect, TriedTest};
use super::session::{Group, Record, Session};
use super::{candidates, linked, originals, shape};
use crate::cache::{Cache, Key};
use crate::classify;
use crate::error::Result;
use crate::plan::{BuiltProbes, RowPools, budget, is_sweep, probed_test};
use crate::privacy::Privacy;
use crate::progress::Progress;
use crate::report::Skip;
use crate::select::Test;
use crate::settings::Settings;
use crate::worker::{Baseline, Effects, End, Trial, TrialSetup, Worker, mark};
use std::sync::{Arc, Mutex, mpsc};

/// What the trials of one module share.
pub struct Bench<'a> {
    pub settings: &'a Settings,
    pub privacy: &'a Privacy,
    pub pools: &'a RowPools,
    pub cache: &'a Cache<'a>,
    /// Compiles the probes when the first trial needs them.
    pub probes: &'a (dyn Fn() -> Result<&'a BuiltProbes> + Sync),
    /// Whether the suite has shown that these tests pass.
    pub suite_ran: bool,
    /// Stop once each test's speed and originals are known.
    pub plan_only: bool,
}

/// Gives each job to the next free worker, and stops at the first error.
pub fn in_parallel<W: Send, J: Send, R: Send>(
    workers: &mut [W],
    jobs: Vec<J>,
    work: impl Fn(&mut W, J) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let queue = Mutex::new(jobs.into_iter().enumerate());
    let next = || queue.lock().expect("no job runs under the lock").next();
    let drain = |worker: &mut W| -> Result<Vec<(usize, R)>> {
        let results = std::iter::from_fn(next).map(|(position, job)| Ok((position, work(worker, job)?)));
        results.collect::<Result<_>>().inspect_err(|_| while next().is_some() {})
    };
    let shares: Result<Vec<_>> = std::thread::scope(|scope| {
        let threads: Vec<_> = workers.iter_mut().map(|worker| scope.spawn(|| drain(worker))).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    let mut results: Vec<(usize, R)> = shares?.into_iter().flatten().collect();
    results.sort_by_key(|(position, _)| *position);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

pub fn try_tests<'t>(
    bench: &Bench,
    mut tests: Vec<(&'t Test, Key)>,
    workers: &mut [Worker],
    progress: &Progress,
) -> Result<Vec<TriedTest<'t>>> {
    // The largest go first, here and once their speed is known, so that no worker is left alone with one at the end.
    tests.sort_by_key(|(test, _)| std::cmp::Reverse(test.sites.len()));
    let finish = |worker: &mut Worker, test: &'t Test, key, record| {
        try_test(bench, worker, test, key, record, progress).inspect(|_| progress.advance(test.sites.len()))
    };

    // What a test touches is known only after its baseline, so one worker takes all baselines in turn.
    // The others start on the tests that touch nothing.
    let (sender, quiet_tests) = mpsc::channel();
    let (quiet_tests, sharing) = (Mutex::new((quiet_tests, Vec::new())), Mutex::new(Vec::new()));
    let mut roles: Vec<_> = workers.iter().map(|_| None).collect();
    roles[0] = Some((tests, sender));
    let quiet = in_parallel(workers, roles, |worker, baselines| {
        let mut tried = Vec::new();
        if let Some((tests, sender)) = baselines {
            for (test, key) in tests {
                match record_of(bench, worker, test, key)? {
                    Ok(record) if record.baseline.effects == Effects::default() => {
                        drop(sender.send((test, key, record)))
                    }
                    Ok(record) => {
                        sharing.lock().expect("no job runs under the lock").push((test, key, record))
                    }
                    Err(reason) => {
                        progress.advance(test.sites.len());
                        tried.push(TriedTest::skipped(test, Standing::Unfit, reason));
                    }
                }
            }
        }
        let next = || {
            let (arriving, waiting) = &mut *quiet_tests.lock().expect("no job runs under the lock");
            waiting.extend(arriving.try_iter());
            let longest = (0..waiting.len()).max_by_key(|at| {
                let (test, _, record): &(&Test, Key, Record) = &waiting[*at];
                test.sites.len() as u64 * record.baseline.micros
            });
            longest.map(|at| waiting.swap_remove(at)).or_else(|| arriving.recv().ok())
        };
        for (test, key, record) in std::iter::from_fn(next) {
            tried.push(finish(worker, test, key, record)?);
        }
        Ok(tried)
    })?;
    let families = families(sharing.into_inner().expect("no job runs under the lock"), |(_, _, record)| {
        &record.baseline.effects
    });
    let rest = in_parallel(workers, families, |worker, family| {
        family
            .into_iter()
            .map(|(test, key, record)| finish(worker, test, key, record))
            .collect::<Result<Vec<_>>>()
    })?;
    let mut tried: Vec<TriedTest> = quiet.into_iter().flatten().chain(rest.into_iter().flatten()).collect();
    tried.sort_by_key(|tried| &tried.test.id);
    Ok(tried)
}

/// Groups the items so that no two groups touch the same file, folder or port.
pub fn families<T>(items: Vec<T>, effects: impl Fn(&T) -> &Effects) -> Vec<Vec<T>> {
    let overlap = |a: &Effects, b: &Effects| {
        !a.endpoints.is_disjoint(&b.endpoints)
            || a.written
                .iter()
                .any(|one| b.written.iter().any(|other| one.starts_with(other) || other.starts_with(one)))
    };
    let mut families: Vec<Vec<T>> = Vec::new();
    for item in items {
        let (related, others): (Vec<_>, Vec<_>) = families
            .into_iter()
            .partition(|family| family.iter().any(|member| overlap(effects(member), effects(&item))));
        families = others;
        families.push(related.into_iter().flatten().chain([item]).collect());
    }
    families
}

fn record_of(
    bench: &Bench,
    worker: &mut Worker,
    test: &Test,
    key: Key,
) -> Result<std::result::Result<Record, String>> {
    if let Some(known) = bench.cache.get(key) {
        return Ok(Ok(known));
    }
    if let Some(reason) = (bench.probes)()?.failure(test) {
        return Ok(Err(reason.clone()));
    }
    let baseline = worker.baseline(&probed_test(test))?;
    let originals = originals::read(test, &baseline, bench.privacy);
    let record = Record::new(baseline, originals);
    bench.cache.put(key, &record)?;
    Ok(Ok(record))
}

impl<'t> TriedTest<'t> {
    pub fn skipped(test: &'t Test, standing: Standing, reason: String) -> TriedTest<'t> {
        TriedTest { skipped: vec![Skip::new(&test.id, reason)], ..TriedTest::empty(test, standing) }
    }

    fn empty(test: &'t Test, standing: Standing) -> TriedTest<'t> {
        TriedTest {
            test,
            baseline: None,
            standing,
            candidates: Vec::new(),
            properties: Vec::new(),
            suspects: Vec::new(),
            skipped: Vec::new(),
            counts: Default::default(),
        }
    }
}

fn obstacle(baseline: &Baseline, suite_ran: bool) -> Option<(Standing, String)> {
    let thrown = baseline.outcome.thrown.as_ref().map_or(String::new(), |class| format!(" ({class})"));
    let has_failure =
        baseline.outcome.marks.bytes().any(|found| matches!(found, mark::REJECTED | mark::THREW));
    Some(match &baseline.outcome.end {
        End::Normal if suite_ran || !has_failure => return None,
        End::Skipped => (Standing::NotPassing, "it is disabled, or its assumption does not hold".to_owned()),
        End::Blocked(what) => (
            Standing::Unfit,
            format!("the test itself reaches beyond this machine ({what}); set network=true to use it"),
        ),
        End::TimedOut => (Standing::Unfit, "it does not end when it runs alone".to_owned()),
        _ if suite_ran => {
            (Standing::Unfit, format!("it passes in the suite, but not alone and twice over{thrown}"))
        }
        _ => (Standing::NotPassing, format!("it already fails{thrown}")),
    })
}

fn try_test<'t>(
    bench: &Bench,
    worker: &mut Worker,
    test: &'t Test,
    key: Key,
    record: Record,
    progress: &Progress,
) -> Result<TriedTest<'t>> {
    if let Some((standing, reason)) = obstacle(&record.baseline, bench.suite_ran) {
        return Ok(TriedTest::skipped(test, standing, reason));
    }
    if (0..test.assertions.len())
        .all(|assertion| record.baseline.outcome.mark(assertion) == mark::NOT_REACHED)
    {
        return Ok(TriedTest::skipped(
            test,
            Standing::Unfit,
            "the unchanged test reaches none of its assertions".to_owned(),
        ));
    }
    let mut tried =
        TriedTest { baseline: Some(record.baseline.clone()), ..TriedTest::empty(test, Standing::Unfit) };
    let mut links = Vec::new();
    for (site, originals) in test.sites.iter().zip(&record.originals).filter(|_| !bench.plan_only) {
        let skip = |reason| Skip::new(format!("{}, line {}", test.id, test.at(site.calls[0]).line()), reason);
        match originals {
            Ok(originals) if is_sweep(bench.settings.rows, record.baseline.micros, originals.count) => tried
                .skipped
                .push(skip("a slow loop already runs this call on many rows; set rows to try it")),
            Ok(originals) => {
                let candidate = candidates::plan(
                    site,
                    originals,
                    bench.pools,
                    budget(bench.settings.rows, record.baseline.micros),
                );
                links.extend(candidate.is_some().then(|| originals.links.clone()));
                tried.candidates.extend(candidate);
                tried.standing =
                    if tried.candidates.is_empty() { Standing::LacksRows } else { Standing::Parameterized };
            }
            Err(reason) => tried.skipped.push(skip(reason)),
        }
    }
    if tried.standing == Standing::LacksRows {
        tried.skipped.push(Skip::new(&test.id, "no row was captured beyond its own"));
    }
    let holds_secret =
        record.originals.iter().flatten().any(|originals| originals.rows.len() < originals.count);

    let probed = probed_test(test);
    let mut runner = |baseline: &Baseline, trials: &[Trial]| {
        // One slow test must not leave the log silent.
        progress.advance(0);
        (bench.probes)().and_then(|_| worker.run(&probed, baseline, trials))
    };
    let mut session = Session::new(record, &mut runner, bench.cache, key);
    candidates::run_plain(test, &mut tried.candidates, &mut session, bench.settings.keep_all)?;
    linked::run_linked(test, &mut tried.candidates, &links, &mut session)?;
    tried.properties = classify::properties(&tried);
    shape::shape(test, &tried.candidates, &mut tried.properties, &mut session)?;
    // A failure's message could repeat the secret.
    if !holds_secret {
        tried.suspects = explain(&tried, &mut session)?;
    }
    session.save()?;
    tried.counts = session.counts;
    Ok(tried)
}

fn explain(tried: &TriedTest, session: &mut Session) -> Result<Vec<Suspect>> {
    let suspects = classify::suspects(tried);
    let group = |suspect: &Suspect| -> Group {
        let candidate = &tried.candidates[suspect.candidate];
        (
            Arc::new(TrialSetup { explain: true, ..TrialSetup::clone(&candidate.runs[suspect.run].setup) }),
            vec![&candidate.rows[suspect.row].row],
        )
    };
    let outcomes = session.run(&suspects.iter().map(group).collect::<Vec<_>>())?;
    Ok(suspects
        .into_iter()
        .zip(outcomes.into_iter().flatten())
        .map(|(suspect, outcome)| Suspect { outcome, ..suspect })
        .collect())
}
