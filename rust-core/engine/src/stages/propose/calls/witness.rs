//! For a survivor that no script has caught: the fewest statements that run its line, and how it shows on them.

use super::catalog::Catalog;
use super::cost::cost;
use super::hunt::{Hunt, ends_otherwise};
use super::inspect::{Difference, with_all_questions};
use super::limits::CUTS_OF_A_WITNESS;
use crate::java::script::outline_script;
use crate::java::throws::ACCIDENTS;
use crate::model::case::{Answer, Check, TestCase};
use crate::model::error::Result;
use crate::model::hint::{Symptom, Witness};
use crate::model::key::key_of;
use crate::model::outcome::{End, Outcome};
use crate::model::script::Script;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner, Tried};
use crate::stages::propose::guide;
use itertools::{Itertools, izip};
use std::sync::Arc;

/// A script that runs a survivor's line, with how it ends on the real code and on the survivor.
pub struct Lead {
    script: Arc<Script>,
    real: Outcome,
    mutated: Outcome,
    /// Whether it gives a moved boundary equal sides.
    is_tie: bool,
    hangs_on_clock: bool,
}

fn exception_of(outcome: &Outcome) -> Option<&str> {
    outcome.observed.as_ref()?.exception.as_deref()
}

fn result_of(outcome: &Outcome) -> Option<i64> {
    outcome.aftermath.as_ref().map(|it| it.result)
}

impl Lead {
    pub fn of(script: &Arc<Script>, real: &Outcome, mutated: &Outcome, is_tie: bool) -> Lead {
        Lead {
            script: script.clone(),
            real: real.clone(),
            mutated: mutated.clone(),
            is_tie,
            hangs_on_clock: false,
        }
    }

    pub fn offer(self, best: &mut Option<Lead>) {
        if best.as_ref().is_none_or(|it| self.rank() < it.rank()) {
            *best = Some(self);
        }
    }

    /// A value has no expression yet.
    fn symptom(&self) -> Option<Symptom> {
        let [real, mutated] = [&self.real, &self.mutated].map(|it| exception_of(it).map(str::to_owned));
        Some(match () {
            () if self.mutated.end == End::TimedOut => Symptom::Hang,
            () if !ends_otherwise(&self.real, &self.mutated) => return None,
            () if self.real.observed != self.mutated.observed => Symptom::Exception(real, mutated),
            () if result_of(&self.real) != result_of(&self.mutated) => Symptom::Value(String::new()),
            () => Symptom::State,
        })
    }

    /// The lower, the more it tells a person. An input on which the real code trips tells least.
    fn rank(&self) -> (bool, usize, bool, usize) {
        let (thrown, symptom) = (exception_of(&self.real), self.symptom());
        let kind = match symptom {
            Some(Symptom::Value(_) | Symptom::Exception(..)) => 0,
            Some(Symptom::State) => 1,
            Some(Symptom::Hang) => 2,
            None => 4 - usize::from(self.is_tie),
        };
        (thrown.is_some_and(|it| ACCIDENTS.contains(&it)), kind, thrown.is_some(), cost(&self.script))
    }
}

/// Puts one in the record of each hunt that has found nothing.
pub fn find(runner: &CaseRunner, catalog: &Catalog, hunts: &mut [Hunt]) -> Result<()> {
    let open = hunts.iter_mut().filter(|it| it.found.is_empty());
    let (mut leads, mut hunts): (Vec<_>, Vec<_>) = open.filter_map(|it| Some((it.lead.take()?, it))).unzip();
    // Cuts keep whatever differs by chance, and what one round has left may turn out to.
    for _ in 0..2 {
        forget_unsteady(runner, &hunts, &mut leads)?;
        shorten(runner, &hunts, &mut leads)?;
    }
    let differences = Vec::from_iter(hunts.iter().zip(&leads).map(|(hunt, it)| Difference {
        survivor: hunt.survivor,
        host: hunt.host.clone(),
        script: it.script.clone(),
        real: it.real.clone(),
        mutated: it.mutated.clone(),
    }));
    let asking = with_all_questions(runner, catalog, &Vec::from_iter(&differences))?;
    let attempts = hunts.iter().zip(&asking).flat_map(|(hunt, case)| {
        let [again, elsewhere] = controls(hunt);
        [On::Real, again, elsewhere, On::Mutant(hunt.survivor.id())].map(|on| Attempt::of(case, on))
    });
    let tried =
        runner.run("Scripts inspected", &Vec::from_iter(attempts))?.into_iter().flatten().collect_vec();
    for (hunt, lead, asking, runs) in izip!(&mut hunts, &leads, &asking, tried.chunks(4)) {
        let plain = case_of(hunt, &lead.script);
        let witness = || of_view(runner, asking, runs).or_else(|| of_ending(runner, lead, &plain));
        hunt.record.witness = runner.recorder.may_quote(&plain, &plain.rows[0]).then(witness).flatten();
    }
    Ok(())
}

/// What the clock or the machine decides differs on every survivor, and on one of these too.
fn controls(hunt: &Hunt) -> [On<'static>; 2] {
    [On::Again(key_of(hunt.survivor.id()).short()), On::Elsewhere { situation: 0, is_anew: false }]
}

/// Takes back each symptom that the real code shows too. What is left to say of a boundary is whether it was met.
fn forget_unsteady(runner: &CaseRunner, hunts: &[&mut Hunt], leads: &mut [Lead]) -> Result<()> {
    let cases = Vec::from_iter(hunts.iter().zip(&*leads).map(|(hunt, it)| case_of(hunt, &it.script)));
    let attempts = hunts.iter().zip(&cases).flat_map(|(hunt, case)| {
        controls(hunt).into_iter().chain([On::Traced]).map(|on| Attempt::of(case, on))
    });
    let tried = runner.run("Rows run again", &Vec::from_iter(attempts))?;
    for (hunt, lead, runs) in izip!(hunts, leads, tried.chunks(3)) {
        let (controls, traced) = (&runs[..2], &runs[2][0].run.0);
        lead.is_tie =
            hunt.survivor.id().moves_boundary() && guide::gap(hunt.survivor, &traced.comparisons) == 0;
        let holds_on = |control: &Outcome| match lead.symptom() {
            // Its words may be those of the machine's language.
            Some(Symptom::Exception(real, mutated)) if real != mutated => {
                exception_of(control) == real.as_deref()
            }
            Some(Symptom::Hang) => true,
            _ => !ends_otherwise(&lead.real, control),
        };
        let mut controls = controls.iter().flatten().map(|it| &it.run.0);
        if !controls.clone().all(|it| it.ran_its_course() && holds_on(it)) {
            // An object may hold a time that no caller sees.
            let is_plain = runner.code.classes.literal_type(&lead.script[lead.script.last()].gives).is_some();
            lead.hangs_on_clock = controls.any(|it| {
                is_plain
                    && it.readings.is_some_and(|it| it.has_clock)
                    && result_of(it) != result_of(&lead.real)
            });
            lead.mutated = lead.real.clone();
        }
    }
    Ok(())
}

fn case_of<'t>(hunt: &Hunt<'t>, script: &Script) -> TestCase<'t> {
    TestCase::of_script(&hunt.host, script.clone(), Vec::new())
}

/// Takes statements away while the line runs and the symptom stays.
fn shorten(runner: &CaseRunner, hunts: &[&mut Hunt], leads: &mut [Lead]) -> Result<()> {
    let mut open = Vec::from_iter(0..leads.len());
    for _ in 0..CUTS_OF_A_WITNESS {
        let cuts = open.iter().flat_map(|at| {
            let script = &leads[*at].script;
            let calls = script.statements.iter().positions(|it| it.literal().is_none() && !it.is_ambient());
            let ends_well = |it: &Script| {
                it.statements.last().is_some_and(|it| it.callee().is_some())
                    && it.request().is_some() == script.request().is_some()
            };
            let short = calls.map(|it| script.without(it)).filter(ends_well);
            short.map(|it| (*at, case_of(hunts[*at], &it.tidied(&[it.last()]).0))).collect_vec()
        });
        let cuts = cuts.collect_vec();
        let attempts = cuts.iter().flat_map(|(at, case)| {
            let real = if leads[*at].is_tie { On::Traced } else { On::Real };
            [real, On::Mutant(hunts[*at].survivor.id())].map(|on| Attempt::of(case, on))
        });
        let tried = runner.run("Scripts cut down", &Vec::from_iter(attempts))?;
        open.clear();
        for ((at, case), (real, mutated)) in cuts.iter().zip(tried.iter().flatten().tuples()) {
            let is_tie = leads[*at].is_tie && guide::gap(hunts[*at].survivor, &real.run.0.comparisons) == 0;
            let mutated = if leads[*at].symptom().is_some() { mutated } else { real };
            let short =
                Lead::of(case.script().expect("it was made of one"), &real.run.0, &mutated.run.0, is_tie);
            let runs_line = real.is_clean && hunts[*at].survivor.mutant.is_run_by(&real.run.1.lines);
            if runs_line && short.rank() < leads[*at].rank() {
                let keeps_last =
                    short.script.callees().next_back() == leads[*at].script.callees().next_back();
                leads[*at] = Lead { hangs_on_clock: leads[*at].hangs_on_clock && keeps_last, ..short };
                open.push(*at);
            }
        }
        open.dedup();
    }
    Ok(())
}

/// The first view whose value only the survivor changes. `runs` are of the real code, and last of the survivor.
fn of_view(runner: &CaseRunner, asking: &TestCase, runs: &[Tried]) -> Option<Witness> {
    let (mutated, real) = runs.split_last()?;
    let differs = |(at, check): &(usize, &Check)| {
        let is_read = |it: &Answer| matches!(it, Answer::Value(_) | Answer::Object);
        let steady = real.iter().map(|it| &it.answers[*at]).all_equal_value().ok().filter(|it| is_read(it));
        let found = &mutated.answers[*at];
        check.view().is_some() && is_read(found) && steady.is_some_and(|it| it != found)
    };
    asking.checks().enumerate().filter(differs).find_map(|(at, _)| {
        let mut row = asking.rows[0].clone();
        row.expected.clone_from(&real[0].answers);
        let (statements, viewed) = outline_script(&asking.with_checks(&[at], &[row]), runner.code)?;
        Some(Witness {
            statements,
            symptom: Some(Symptom::Value(viewed?)),
            is_tie: false,
            hangs_on_clock: false,
        })
    })
}

fn of_ending(runner: &CaseRunner, lead: &Lead, plain: &TestCase) -> Option<Witness> {
    let symptom = lead.symptom().map(|it| if let Symptom::Value(_) = it { Symptom::State } else { it });
    // A reader would take the exception for a slip.
    (symptom.is_some() || lead.real.thrown.is_none()).then_some(())?;
    Some(Witness {
        statements: outline_script(plain, runner.code)?.0,
        symptom,
        is_tie: lead.is_tie,
        hangs_on_clock: lead.hangs_on_clock,
    })
}
