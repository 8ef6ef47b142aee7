//! A warm JVM that runs probes, and is replaced whenever it dies or cannot be trusted.

use super::Jvm;
use super::batch::Batch;
use super::launch::{Launch, Swapped};
use super::pool::locked;
use super::process::Process;
use super::protocol::{Job, Reply};
use super::warm::{MOST_SILENCE, Renewal, WarmJvm};
use crate::model::effort::Effort;
use crate::model::error::Result;
use crate::model::outcome::{Crash, End, Outcome};
use crate::model::probe::{ProbedTest, WatchedCall};
use crate::model::trial::{Baseline, Effects, Run, Trial};
use std::path::{Path, PathBuf};

pub struct Worker {
    jvm: Jvm,
    probes_dir: PathBuf,
    watched: Vec<WatchedCall>,
    /// Whether its JVMs measure branches and lines, which makes trials slower.
    coverage: bool,
    /// Of a worker that runs elsewhere.
    situation: usize,
    /// Whether its next JVM may be a spare.
    takes_spare: bool,
    idle: Option<WarmJvm>,
}

impl Jvm {
    /// Its JVM starts on first use, and swaps the classes in `probes_dir` in for their namesakes.
    /// Probes may be added at any time, but one must not change once it has run.
    pub fn worker(&self, probes_dir: &Path) -> Worker {
        Worker {
            jvm: self.clone(),
            probes_dir: probes_dir.to_owned(),
            watched: Vec::new(),
            coverage: false,
            situation: 0,
            takes_spare: false,
            idle: None,
        }
    }
}

impl Worker {
    /// Its first JVM is a spare, if there is one then. That cannot measure.
    pub(super) fn taking_spare(self) -> Worker {
        Worker { takes_spare: true, ..self }
    }

    /// Leaves its JVM to another role. Says whether it had one.
    pub(super) fn release(self) -> bool {
        self.idle.map(|warm| self.jvm.keep_as_spare(warm)).is_some()
    }

    /// Adds to the watched calls. A probe that the running JVM has already loaded stays as it is.
    pub fn watch(&mut self, calls: &[WatchedCall]) {
        let known = self.watched.len();
        for call in calls {
            if !self.watched.contains(call) {
                self.watched.push(call.clone());
            }
        }
        if let Some(warm) = &mut self.idle {
            warm.watch(&self.watched[known..]);
        }
    }

    /// Starts the JVM without waiting; the probes need not exist yet. A failure shows on first use.
    pub fn warm_up(&mut self) {
        if self.idle.is_none() {
            self.idle = self.warm_jvm(false).ok();
            self.idle.iter_mut().for_each(|warm| warm.process.send(&Job::WarmUp));
        }
    }

    /// A test that does not pass gets another chance in a fresh JVM, and with a larger heap if it needs one.
    pub fn baseline(&mut self, test: &ProbedTest) -> Result<Baseline> {
        let mut large_heap = false;
        loop {
            let mut warm = self.warm_jvm(large_heap)?;
            if !warm.swap(None)? {
                continue;
            }
            let (mut baseline, survived) = self.run_twice(&mut warm.process, test)?;
            baseline.large_heap = large_heap;
            warm.has_effects |= !baseline.effects.is_empty();
            let retries = match &baseline.outcome.end {
                End::Crashed(Crash::OutOfMemory) if !large_heap && self.jvm.limits_heap() => {
                    large_heap = true;
                    true
                }
                End::Normal | End::Skipped | End::TimedOut => false,
                End::Blocked(_) => warm.ran_rows,
                _ => !warm.fresh,
            };
            if !retries {
                if survived {
                    self.keep(warm);
                }
                return Ok(baseline);
            }
        }
    }

    /// Gives one final outcome for each trial, in their order.
    pub fn run(&mut self, test: &ProbedTest, baseline: &Baseline, trials: &[Trial]) -> Result<Vec<Outcome>> {
        Ok(Batch::new(test, baseline, trials).run(self)?.into_iter().map(|(outcome, _)| outcome).collect())
    }

    /// As [`Worker::run`], with what each trial reached in its set-up, body and teardown; nothing for a flaky one.
    pub fn cover(&mut self, test: &ProbedTest, baseline: &Baseline, trials: &[Trial]) -> Result<Vec<Run>> {
        if !std::mem::replace(&mut self.coverage, true)
            && let Some(warm) = &mut self.idle
            && !warm.obeys(&Job::Measure)?
        {
            self.idle = None;
        }
        Batch::new(test, baseline, trials).measuring().run(self)
    }

    pub(super) fn renew(&mut self, renewal: Renewal) -> Result<()> {
        self.takes_spare &= renewal == Renewal::Classes;
        let renewed = self.idle.take().map(|warm| warm.renewed(renewal, &self.jvm, &self.probes_dir));
        renewed.transpose().map(|warm| self.idle = warm.flatten())
    }

    /// Says whether that is another situation than its last.
    pub(super) fn enter(&mut self, situation: usize) -> bool {
        std::mem::replace(&mut self.situation, situation) != situation
    }

    /// Ends its JVM if that may hold a file or a port which another needs next.
    pub(super) fn make_way(&mut self) {
        self.idle.take_if(|warm| warm.has_effects);
    }

    /// Whether the test has run on the real code in the idle JVM.
    pub(super) fn is_primed(&self, test: &ProbedTest) -> bool {
        self.idle.as_ref().is_some_and(|warm| warm.primed.contains(&test.name()))
    }

    /// The idle JVM if it has the right heap, or else a new one.
    pub(super) fn warm_jvm(&mut self, large_heap: bool) -> Result<WarmJvm> {
        // A spare keeps the larger heap, if it has one.
        let fits = |warm: &WarmJvm| warm.large_heap == large_heap || warm.is_recycled && warm.large_heap;
        if std::mem::take(&mut self.takes_spare) {
            self.idle = self.jvm.recycled(self.probes())?;
            self.idle.iter_mut().for_each(|warm| warm.watch(&self.watched));
        }
        let idle = self.idle.take().filter(fits);
        let mut warm = idle.map_or_else(|| self.start(large_heap), Ok)?;
        if std::mem::replace(&mut warm.situation, self.situation) != self.situation {
            warm.process.send(&Job::Enter { situation: self.situation });
        }
        Ok(warm)
    }

    fn start(&self, large_heap: bool) -> Result<WarmJvm> {
        let process = self.jvm.start(Launch {
            swapped: Some(self.probes()),
            coverage: self.coverage,
            large_heap,
            ..Launch::default()
        })?;
        let mut warm = WarmJvm::new(process, large_heap);
        warm.watch(&self.watched);
        Ok(warm)
    }

    fn probes(&self) -> Swapped<'_> {
        Swapped { dir: &self.probes_dir, are_probes: true }
    }

    pub(super) fn keep(&mut self, mut warm: WarmJvm) {
        warm.fresh = false;
        self.idle = Some(warm);
    }

    /// Also says whether the JVM lives on.
    fn run_twice(&self, process: &mut Process, test: &ProbedTest) -> Result<(Baseline, bool)> {
        process.send(&Job::Baseline { test: test.clone() });
        let mut baseline = Baseline {
            outcome: Outcome::bare(End::Normal, test.assertions),
            values: [(); 2].map(|()| vec![Vec::new(); test.slots].into()),
            micros: u64::MAX,
            effort: Effort::default(),
            effects: Effects::default(),
            large_heap: false,
        };
        let mut runs = 0;
        let (end, survived) = loop {
            match process.receive(MOST_SILENCE)? {
                Some(Reply::Run { outcome, values, micros, effort }) if runs < 2 => {
                    if runs == 0 || baseline.outcome.end == End::Normal && outcome.end != End::Normal {
                        baseline.outcome = outcome;
                    }
                    baseline.values[runs] = values;
                    baseline.micros = baseline.micros.min(micros);
                    baseline.effort = if runs == 0 { effort } else { baseline.effort.least(effort) };
                    runs += 1;
                }
                Some(Reply::Effects { all, once, teardown }) => {
                    baseline.effects = all;
                    locked(&self.jvm.layout.one_time_effects).include(&once);
                    if let Some(end) = teardown.filter(|_| baseline.outcome.end == End::Normal) {
                        baseline.outcome.end = end;
                    }
                }
                Some(Reply::Done) => break (End::Normal, true),
                Some(Reply::Retired) => break (End::TimedOut, false),
                Some(other) => return Err(other.unexpected()),
                None => break (end_of(process), false),
            }
        };
        if baseline.outcome.end == End::Normal {
            baseline.outcome.end = end;
        }
        if runs == 0 {
            baseline.micros = 0;
        }
        Ok((baseline, survived))
    }
}

/// The end of a trial that took its JVM with it.
pub(super) fn end_of(process: &mut Process) -> End {
    if process.hung() { End::TimedOut } else { End::Crashed(process.crash()) }
}
