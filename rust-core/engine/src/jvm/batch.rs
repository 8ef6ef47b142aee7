//! Gets a final outcome for each trial of a batch, whatever the rows do to the JVM.
//!
//! An outcome counts once the original has passed after it, as a canary. When a canary fails or the
//! JVM dies, the unconfirmed trials run again in a fresh JVM with a canary after each, which finds the culprit.

use super::mutator::MadeMutant;
use super::protocol::{BatchScript, BatchSetup, Instructions, Job, Reply};
use super::warm::{MOST_SILENCE, WarmJvm};
use super::worker::{Worker, end_of};
use crate::model::error::Result;
use crate::model::ids::AssertionId;
use crate::model::outcome::{End, Mark, Outcome};
use crate::model::points::Covered;
use crate::model::probe::ProbedTest;
use crate::model::trial::{Baseline, Run, Trial, TrialSetup};
use crate::model::types::Type;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::sync::Arc;

const CANARY_INTERVAL: usize = 128;
/// Steps stop a loop in the project's code at the same place in every run. Time is for all else.
const LEAST_LIMIT_STEPS: u64 = 20_000_000;
const LEAST_BRIEF_STEPS: u64 = 50_000;
/// A row that loads classes allocates a few megabytes for that.
const LEAST_BRIEF_BYTES: u64 = 24 << 20;
const LEAST_LIMIT_MICROS: u64 = 1_000_000;
const LIMIT_FACTOR: u64 = 10;
/// Each poisoning row costs a JVM. After this many in a row, the rest of their candidate counts as flaky too.
const MOST_POISONERS: usize = 3;

pub struct Batch<'a> {
    test: &'a ProbedTest,
    baseline: &'a Baseline,
    trials: &'a [Trial],
    mutant: Option<&'a MadeMutant>,
    /// Whether the mutant may initialize classes, since none of them will outlast it.
    is_anew: bool,
    measures: bool,
    finished: Vec<Option<Run>>,
    waiting: VecDeque<Segment>,
    /// Assertions whose values differ between runs of the original.
    noisy: BTreeSet<AssertionId>,
    poisoners: HashMap<*const TrialSetup, usize>,
}

/// Trials to send in one job.
struct Segment {
    indices: Vec<usize>,
    /// Whether a canary follows each trial.
    careful: bool,
}

/// How far a segment got.
#[derive(Default)]
struct SegmentProgress {
    reported: usize,
    unconfirmed: Vec<(usize, Run)>,
    /// Whether the latest report was of an original that passed.
    confirmed: bool,
}

enum Stop {
    Done,
    OriginalFailed,
    Retired,
    Died(End),
}

impl<'a> Batch<'a> {
    pub fn new(test: &'a ProbedTest, baseline: &'a Baseline, trials: &'a [Trial]) -> Batch<'a> {
        let whole = Segment { indices: (0..trials.len()).collect(), careful: false };
        let (finished, waiting) = (vec![None; trials.len()], VecDeque::from([whole]));
        Batch {
            test,
            baseline,
            trials,
            mutant: None,
            is_anew: false,
            measures: false,
            finished,
            waiting,
            noisy: BTreeSet::new(),
            poisoners: HashMap::new(),
        }
    }

    /// All trials are flaky if the original fails on the mutant.
    pub fn on(self, mutant: &'a MadeMutant, is_anew: bool) -> Batch<'a> {
        Batch { mutant: Some(mutant), is_anew, ..self }
    }

    pub fn measuring(self) -> Batch<'a> {
        Batch { measures: true, ..self }
    }

    pub fn run(mut self, worker: &mut Worker) -> Result<Vec<Run>> {
        while let Some(mut segment) = self.waiting.pop_front() {
            segment.indices.retain(|&index| self.finished[index].is_none() && !self.is_given_up(index));
            if !segment.indices.is_empty() {
                self.run_segment(worker, segment)?;
            }
        }
        let flaky = self.ended(End::Flaky);
        let mut finished: Vec<_> =
            self.finished.into_iter().map(|it| it.unwrap_or_else(|| flaky.clone())).collect();
        for (outcome, _) in &mut finished {
            for &assertion in &self.noisy {
                if let Some(mark @ Mark::Varied) = outcome.marks.get_mut(assertion) {
                    *mark = Mark::Same;
                }
            }
        }
        Ok(finished)
    }

    fn run_segment(&mut self, worker: &mut Worker, segment: Segment) -> Result<()> {
        let mut warm = worker.warm_jvm(self.baseline.large_heap)?;
        if !self.prepare(&mut warm)? {
            if warm.fresh {
                self.waiting.clear();
            } else {
                self.waiting.push_front(segment);
            }
            return Ok(());
        }
        warm.ran_rows = true;
        warm.has_effects |= !self.baseline.effects.is_empty();
        warm.process.send(&self.job(&segment));
        let mut progress = SegmentProgress::default();
        let mut covered = Covered::default();
        let stop = loop {
            match warm.process.receive(MOST_SILENCE)? {
                Some(Reply::Branches(taken)) => covered.branches = taken,
                Some(Reply::Lines(lines)) => covered.lines = lines,
                Some(Reply::Trial(outcome)) if progress.reported < segment.indices.len() => {
                    let index = segment.indices[progress.reported];
                    self.take_trial(&mut progress, index, (outcome, std::mem::take(&mut covered)));
                }
                Some(Reply::Original { outcome, noisy }) if self.repeats_baseline(&outcome) => {
                    self.noisy.extend(noisy);
                    self.confirm(&mut progress);
                }
                Some(Reply::Original { .. }) => break Stop::OriginalFailed,
                Some(Reply::Done) => break Stop::Done,
                Some(Reply::Retired) => break Stop::Retired,
                Some(other) => return Err(other.unexpected()),
                None => break Stop::Died(end_of(&mut warm.process)),
            }
        };
        match stop {
            Stop::Done => worker.keep(warm),
            stop => self.recover(segment, progress, stop, warm.fresh),
        }
        Ok(())
    }

    /// Says whether the JVM can go on. No class is left for a mutant to initialize, which would outlast it.
    fn prepare(&self, warm: &mut WarmJvm) -> Result<bool> {
        let is_new = warm.primed.insert(self.test.name());
        if is_new && self.mutant.is_some() && !self.is_anew {
            if !warm.swap(None)? {
                return Ok(false);
            }
            warm.process.send(&self.job(&Segment { indices: Vec::new(), careful: false }));
            loop {
                match warm.process.receive(MOST_SILENCE)? {
                    Some(Reply::Done) => break,
                    Some(Reply::Retired) | None => return Ok(false),
                    Some(_) => {}
                }
            }
        }
        warm.swap(self.mutant)
    }

    fn take_trial(&mut self, progress: &mut SegmentProgress, index: usize, finished: Run) {
        progress.reported += 1;
        progress.confirmed = false;
        // These are too costly to repeat, and may well break the canary.
        if matches!(finished.0.end, End::TimedOut | End::Crashed(_)) {
            self.finished[index] = Some(finished);
        } else {
            progress.unconfirmed.push((index, finished));
        }
    }

    fn confirm(&mut self, progress: &mut SegmentProgress) {
        progress.confirmed = true;
        for (index, finished) in progress.unconfirmed.drain(..) {
            self.poisoners.remove(&Arc::as_ptr(&self.trials[index].setup));
            self.finished[index] = Some(finished);
        }
    }

    /// Settles what can be settled after a JVM is lost, and queues the rest of its segment.
    fn recover(&mut self, segment: Segment, mut progress: SegmentProgress, stop: Stop, was_fresh: bool) {
        let Segment { indices, careful } = segment;
        let mut suspects = progress.reported;
        let mut suspects_need_care = true;
        match stop {
            _ if progress.reported == 0 && !progress.confirmed => {
                // With no row to blame, a fresh JVM decides: if the original fails there, nothing can be judged.
                if was_fresh {
                    self.waiting.clear();
                    return;
                }
            }
            Stop::Retired if !progress.confirmed => {
                let last = indices[progress.reported - 1];
                if let Some((_, finished)) = progress.unconfirmed.pop_if(|(index, _)| *index == last) {
                    self.finished[last] = Some(finished);
                }
                suspects_need_care = careful;
            }
            Stop::Died(_) | Stop::Retired if careful && progress.confirmed => {
                let end = if let Stop::Died(end) = stop { end } else { End::TimedOut };
                if let Some(&index) = indices.get(progress.reported) {
                    self.finished[index] = Some(self.ended(end));
                }
            }
            _ if careful => {
                for (index, _) in progress.unconfirmed {
                    *self.poisoners.entry(Arc::as_ptr(&self.trials[index].setup)).or_default() += 1;
                    self.finished[index] = Some(self.ended(End::Flaky));
                }
            }
            Stop::OriginalFailed => {}
            // Outcomes are sent in bursts, so the culprit may be among those never heard of.
            _ => suspects = indices.len().min(suspects + CANARY_INTERVAL),
        }
        self.waiting.push_front(Segment { indices: indices[suspects..].to_vec(), careful });
        self.waiting
            .push_front(Segment { indices: indices[..suspects].to_vec(), careful: suspects_need_care });
    }

    fn ended(&self, end: End) -> Run {
        (Outcome::bare(end, self.test.assertions), Covered::default())
    }

    fn is_given_up(&self, index: usize) -> bool {
        let poisoners = self.poisoners.get(&Arc::as_ptr(&self.trials[index].setup));
        poisoners.is_some_and(|&count| count >= MOST_POISONERS)
    }

    fn repeats_baseline(&self, outcome: &Outcome) -> bool {
        let expected = &self.baseline.outcome;
        let mut marks = expected.marks.iter().zip(outcome.marks.iter());
        // An assertion in a branch that depends on chance or the clock need not be reached each time.
        outcome.end == expected.end
            && marks.all(|(then, now)| !then.held() || now.held() || now == Mark::NotReached)
    }

    fn job(&self, segment: &Segment) -> Job {
        let (mut setups, mut instructions) = (Vec::new(), Instructions::default());
        let mut positions = HashMap::new();
        let trials = segment.indices.iter().map(|&index| {
            let Trial { row, setup } = &self.trials[index];
            let position = positions.entry(Arc::as_ptr(setup)).or_insert_with(|| {
                setups.push(self.batch_setup(setup, &mut instructions));
                setups.len() - 1
            });
            (*position, row.clone())
        });
        let trials = trials.collect();
        let effort = self.baseline.effort;
        Job::Batch {
            test: self.test.clone(),
            instructions: instructions.in_order(),
            setups,
            trials,
            canary_interval: if segment.careful { 1 } else { CANARY_INTERVAL },
            limit_micros: LEAST_LIMIT_MICROS + self.baseline.micros * LIMIT_FACTOR,
            limit_steps: LEAST_LIMIT_STEPS + effort.steps * LIMIT_FACTOR,
            brief_steps: LEAST_BRIEF_STEPS + effort.steps * LIMIT_FACTOR,
            brief_bytes: LEAST_BRIEF_BYTES + effort.telling_bytes() * 2 * LIMIT_FACTOR,
            measures: self.measures,
            permitted: self.baseline.effects.clone(),
        }
    }

    fn batch_setup(&self, setup: &TrialSetup, instructions: &mut Instructions) -> BatchSetup {
        BatchSetup {
            columns: setup.columns.iter().map(Type::unboxed_name).collect(),
            bindings: setup.bindings.iter().map(|binding| (binding.slot, binding.column)).collect(),
            left_out: setup.left_out.iter().map(|part| part.in_probe(self.test.assertions)).collect(),
            explain: setup.explain,
            is_brief: setup.is_brief,
            observations: setup.observations.clone(),
            notes_operands: setup.notes_operands,
            script: setup.script.as_ref().map(|(script, views)| BatchScript::of(script, views, instructions)),
        }
    }
}
