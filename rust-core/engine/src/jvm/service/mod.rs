//! Trials for every stage that needs them: from the cache where they are known, else from a warm worker.

mod log;
mod mutants;
mod originals;
mod probes;
mod progress;
mod runs;
mod schedule;

pub use mutants::{Judge, MutantService};
pub use runs::WantedTrials;
pub use schedule::in_parallel;

use super::pool::locked;
use super::{JvmPool, Worker};
use crate::java::code::Code;
use crate::model::case::{OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::ids::TestId;
use crate::model::key::Key;
use crate::model::key::key_of;
use crate::model::outcome::{End, Outcome};
use crate::model::probe::{Probe, ProbedTest, WatchedCall};
use crate::model::reason::Reason;
use crate::model::test::Test;
use crate::model::trial::{Baseline, OriginalsBySite, TrialCounts, TrialGroup};
use crate::store::cache::{Cache, TestKeys};
use crate::store::privacy::Privacy;
use log::TrialLog;
use probes::ProbeClasses;
use progress::Progress;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

/// Serves one module.
pub struct TrialService<'a> {
    pub jvms: &'a JvmPool,
    pub cache: &'a Cache<'a>,
    listener: &'a dyn Listener,
    code: &'a Code,
    probes: ProbeClasses<'a>,
    watched: &'a [WatchedCall],
    keys: HashMap<&'a TestId, Key>,
    /// Of all but the tests.
    surroundings: Key,
    test_keys: &'a TestKeys<'a>,
    /// Of the tests that have a baseline, while no worker has them.
    logs: Mutex<HashMap<TestId, TrialLog>>,
}

/// One test's trials, while a worker is given to it.
pub struct TestTrials<'a> {
    test: &'a Test,
    log: &'a mut TrialLog,
    worker: &'a mut Worker,
    service: &'a TrialService<'a>,
    progress: &'a Progress<'a>,
}

impl<'a> TrialService<'a> {
    /// `probes` are of the tests to serve, each with its cache key.
    pub fn new(
        probes: Vec<(Probe<'a>, Key)>,
        (surroundings, test_keys): (Key, &'a TestKeys<'a>),
        watched: &'a [WatchedCall],
        code: &'a Code,
        jvms: &'a JvmPool,
        cache: &'a Cache<'a>,
        listener: &'a dyn Listener,
    ) -> TrialService<'a> {
        TrialService {
            keys: probes.iter().map(|(probe, key)| (&probe.test.id, *key)).collect(),
            probes: ProbeClasses::new(
                probes.into_iter().map(|(probe, _)| probe).collect(),
                (surroundings, test_keys),
                code,
                jvms,
                cache,
            ),
            logs: Mutex::default(),
            surroundings,
            test_keys,
            code,
            jvms,
            cache,
            listener,
            watched,
        }
    }

    /// A host's leaves out what its scripts call, so no trial of a script may be cached by it.
    fn key_of(&self, test: &Test) -> Key {
        match test.is_host() {
            true => key_of(&(self.surroundings, &test.id, self.test_keys.of_method(&test.class, ""))),
            false => self.keys[&test.id],
        }
    }

    /// Of all the code that it runs, and that it stands in.
    pub fn key_of_case(&self, case: &TestCase) -> Key {
        let script = case.script().map(|it| self.test_keys.of_script(it));
        key_of(&(self.key_of(case.test()), self.key_of(case.host()), script))
    }

    /// Only these tests will be tried, so no other needs its probe compiled.
    pub fn narrow(&self, tests: &[&Test]) {
        self.probes.narrow(tests);
    }

    /// Ahead of the first trial, which would do it otherwise. A failure shows there.
    pub fn compile_probes(&self) {
        let _ = self.probes.compiled();
    }

    /// Starts the workers without waiting for them.
    pub fn warm_up(&self) {
        self.workers().iter_mut().take(self.keys.len()).for_each(Worker::warm_up);
    }

    /// Takes each test's baseline and has `work` try it. Gives the reason where a test has no probe.
    pub fn each_test<R: Send>(
        &self,
        mut tests: Vec<&'a Test>,
        privacy: &Privacy,
        work: impl Fn(&'a Test, &mut TestTrials) -> Result<R> + Sync,
    ) -> Result<Vec<(&'a Test, std::result::Result<R, Reason>)>> {
        let progress =
            Progress::new("Sites tried", tests.iter().map(|it| it.sites.len()).sum(), self.listener);
        let skipped = Mutex::new(Vec::new());
        // The largest go first, here and once their speed is known, so that no worker is left alone with one at the end.
        tests.sort_by_key(|test| std::cmp::Reverse(test.sites.len()));
        let measure = |worker: &mut Worker, test: &'a Test| match self.log_of(test, worker, privacy)? {
            Ok(log) => {
                let baseline = log.baseline.clone();
                locked(&self.logs).insert(test.id.clone(), log);
                Ok(Some(schedule::Task { size: test.sites.len(), baseline, item: test }))
            }
            Err(reason) => {
                progress.advance(test.sites.len());
                locked(&skipped).push((test, Err(reason)));
                Ok(None)
            }
        };
        let mut results = schedule::measure_and_run(&mut self.workers(), tests, measure, |worker, test| {
            let mut log = locked(&self.logs).remove(&test.id).expect("a measured test has a log");
            let mut trials = TestTrials { test, log: &mut log, worker, service: self, progress: &progress };
            let result = work(test, &mut trials)?;
            log.close(self.cache)?;
            locked(&self.logs).insert(test.id.clone(), log);
            progress.advance(test.sites.len());
            Ok((test, Ok(result)))
        })?;
        results.append(&mut locked(&skipped));
        Ok(results)
    }

    /// Of a host with a client. Nothing unless a blank test passes in its class, and its requests can reach no
    /// database but one in memory.
    pub fn baseline_of_host(&self, host: &Test) -> Result<Option<Baseline>> {
        let key = key_of(&("blank", self.key_of(host)));
        if let Some(known) = self.cache.get(key) {
            return Ok(known);
        }
        self.probes.compiled()?;
        let baseline = self.workers()[0].baseline(&ProbedTest::of(host))?;
        // Another test may have opened the connections that its container keeps.
        let has_connected = locked(&self.logs).values().any(|it| !it.baseline.effects.endpoints.is_empty());
        let is_contained = host.client.as_ref().is_some_and(|it| !it.has_application)
            || baseline.effects.is_empty() && !has_connected;
        let is_fit = baseline.outcome.end == End::Normal && is_contained;
        let baseline = is_fit.then(|| baseline.with_room_for_requests());
        self.cache.put(key, &baseline).map(|()| baseline)
    }

    /// Of a test that has been tried.
    pub fn unchanged<'t>(&self, test: &'t Test) -> Option<Arc<OriginalTest<'t>>> {
        let (baseline, arguments) =
            locked(&self.logs).get(&test.id).map(|log| (log.baseline.clone(), log.originals.clone()))?;
        Some(Arc::new(OriginalTest { test, baseline, arguments, fixture: None }))
    }

    /// Each trial counts once, however often it was asked for. Those of [`TrialService::run`] do not count.
    pub fn counts(&self) -> TrialCounts {
        locked(&self.logs).values().fold(TrialCounts::default(), |sum, log| TrialCounts {
            run: sum.run + log.counts.run,
            cached: sum.cached + log.counts.cached,
            blocked: sum.blocked + log.counts.blocked,
        })
    }

    fn workers(&self) -> MutexGuard<'a, Vec<Worker>> {
        self.watching(self.jvms.workers())
    }

    fn watching(&self, mut workers: MutexGuard<'a, Vec<Worker>>) -> MutexGuard<'a, Vec<Worker>> {
        workers.iter_mut().for_each(|worker| worker.watch(self.watched));
        workers
    }

    fn log_of(
        &self,
        test: &Test,
        worker: &mut Worker,
        privacy: &Privacy,
    ) -> Result<std::result::Result<TrialLog, Reason>> {
        if let Some(known) = TrialLog::recall(self.key_of(test), self.cache) {
            return Ok(Ok(known));
        }
        if let Some(reason) = self.probes.failure(test)? {
            return Ok(Err(reason.clone()));
        }
        let baseline = worker.baseline(&ProbedTest::of(test))?;
        let originals = originals::read(test, &baseline, privacy);
        TrialLog::begin(self.key_of(test), baseline, originals, self.cache).map(Ok)
    }
}

impl TestTrials<'_> {
    pub fn baseline(&self) -> &Arc<Baseline> {
        &self.log.baseline
    }

    pub fn originals(&self) -> &OriginalsBySite {
        &self.log.originals
    }

    /// The outcomes of each group. One call for many groups saves launches of the test framework.
    pub fn run(&mut self, groups: &[TrialGroup]) -> Result<Vec<Vec<Arc<Outcome>>>> {
        let (probed, baseline) = (ProbedTest::of(self.test), self.baseline().clone());
        self.log.answer(groups, self.service.cache, |trials| {
            // One slow test must not leave the log silent.
            self.progress.advance(0);
            self.service.probes.compiled()?;
            self.worker.run(&probed, &baseline, trials)
        })
    }
}
