//! Review: asks of every test case whether a maintainer would merge it. It chooses first, and polishes only what it chose.

mod aim;
mod arguments;
mod checks;
mod choose;
mod comparisons;
mod confirm;
mod drafts;
mod fingerprint;
mod from_field;
mod gain;
mod inputs;
mod limits;
mod meaning;
mod merge;
mod name;
mod place;
mod plainer;
mod rewrite;
mod rows;
mod slice;
mod statements;
mod steps;
mod values;

pub use aim::{derived_rows_for, measure};
pub use choose::ranks;
pub use gain::Gain;
pub use steps::without_other_assertions;

use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::points::Branches;
use crate::model::reason::{Refusal, Skip};
use crate::model::settings::{Derive, Keep, Settings};
use crate::model::target::Target;
use crate::model::test::Selection;
use crate::model::value::Row;
use crate::runs::{CaseRunner, WEAK, weakness};
use std::collections::{HashMap, HashSet};

pub struct Review<'a> {
    pub runner: &'a CaseRunner<'a>,
    pub settings: &'a Settings,
    pub selection: &'a Selection,
    /// Nothing where they are not known.
    pub survivors: Option<&'a [Survivor]>,
    /// The branches that the suite reaches, where they count.
    pub suite: Option<&'a Branches>,
    /// The target and the row of each finding.
    pub suspect_rows: HashSet<(&'a str, &'a Row)>,
}

/// The test cases that wait for their turn, and what became of the others.
#[derive(Default)]
pub struct Pool<'a> {
    waiting: Vec<TestCase<'a>>,
    refused: Vec<(TestCase<'a>, Refusal)>,
    rounds: usize,
}

impl<'a> Review<'a> {
    /// Finds what each would gain, of the `open` survivors. They must have been measured.
    pub fn weigh(&self, mut cases: Vec<TestCase<'a>>, open: &[&'a Survivor]) -> Result<Pool<'a>> {
        // Only a trial tells how much of a script is needed, and so what it will ask of its reader.
        statements::shrink(self.runner, &mut cases)?;
        let mut pool = Pool { waiting: merge::with_same_steps(cases, self.runner.code), ..Pool::default() };
        aim::admit(self, &mut pool.waiting, &mut pool.refused);
        let wanted = open.iter().copied().filter(|it| !(self.keeps_best() && it.change.is_trivial));
        aim::find_catches(self.runner, &mut pool.waiting, wanted.collect(), self.keeps_best())?;
        let (code, mut known) = (self.runner.code, HashMap::new());
        sift(&mut pool.waiting, &mut pool.refused, |case| {
            let Target { id, owner, name, descriptor, .. } = &*case.target();
            let is_generated = || code.roots.is_generated_method(&code.classes, owner, name, descriptor);
            (case.caught().is_empty() && *known.entry(id.clone()).or_insert_with(is_generated))
                .then_some(Refusal::TestsGeneratedCode)
        });
        Ok(pool)
    }

    /// Adds to `kept` until it has all the gain that the pool offers. Says whether it took any test.
    pub fn complete(&self, kept: &mut Vec<TestCase<'a>>, pool: &mut Pool<'a>) -> Result<bool> {
        let first_round = pool.rounds;
        while pool.rounds < limits::MOST_ROUNDS {
            let chosen = choose::next(self, pool, kept);
            if chosen.is_empty() {
                break;
            }
            pool.rounds += 1;
            kept.extend(self.shrink(chosen, &mut pool.refused)?);
            merge::twins(self, kept, &mut pool.refused);
            rows::pick_for_properties(self, kept, &mut pool.refused);
            confirm::confirm(self, kept, &mut pool.refused)?;
            pool.waiting.extend(merge::drop_repeats(self, kept, &mut pool.refused));
        }
        self.polish(kept, pool)?;
        let code = self.runner.code;
        for case in kept.extract_if(.., |case| case.names.is_empty()).collect::<Vec<_>>() {
            for mut case in if self.keeps_best() { merge::by_idea(case, code) } else { vec![case] } {
                case.place = place::of(&case, self.selection, code);
                case.names = name::choices(&case, code);
                kept.push(case);
            }
        }
        Ok(pool.rounds > first_round)
    }

    /// Gives the scripts their final form.
    fn polish(
        &self,
        kept: &mut Vec<TestCase<'a>>,
        Pool { waiting, refused, .. }: &mut Pool<'a>,
    ) -> Result<()> {
        if !kept.iter().any(|case| case.script().is_some() && case.names.is_empty()) {
            return Ok(());
        }
        checks::join(kept);
        arguments::spell(self.runner, kept)?;
        checks::add_status(self.runner, kept)?;
        comparisons::unite(self.runner, kept)?;
        meaning::clarify(self.runner, kept)?;
        confirm::confirm(self, kept, refused)?;
        // Only a script with one check can be cut down again.
        waiting.extend(
            merge::drop_repeats(self, kept, refused).into_iter().filter(|it| it.checks().count() == 1),
        );
        sift(kept, refused, |case| {
            (self.keeps_best() && comparisons::says_nothing(case)).then_some(Refusal::ChecksDefault)
        });
        Ok(())
    }

    fn shrink(
        &self,
        cases: Vec<TestCase<'a>>,
        refused: &mut Vec<(TestCase<'a>, Refusal)>,
    ) -> Result<Vec<TestCase<'a>>> {
        let (mut examples, mut properties): (Vec<_>, Vec<_>) =
            cases.into_iter().partition(|it| self.is_for_catches(it));
        examples.iter_mut().for_each(|case| rows::keep_catching(case, self.runner.code));
        for case in examples.iter_mut().filter(|case| self.keeps_best() && case.checks().count() > 1) {
            let own = case.caught();
            aim::find_catches(self.runner, std::slice::from_mut(case), own, true)?;
        }
        if self.settings.derive != Derive::Never {
            values::shrink(self, &mut examples)?;
            values::add_other_sides(self, &mut examples)?;
        }
        statements::shrink(self.runner, &mut examples)?;
        let originals = examples.iter_mut().chain(&mut properties).filter(|case| case.script().is_none());
        steps::shrink(self.runner, originals.collect())?;
        let is_idle = |case: &TestCase| self.keeps_best() && choose::checks_a_default(case, self.runner.code);
        sift(&mut examples, refused, |case| is_idle(case).then_some(Refusal::ChecksDefault));
        // A cut may have parted the check from the call that fails.
        let is_weak = |case: &TestCase| case.script().is_some() && weakness(case, self.runner.code) >= WEAK;
        sift(&mut examples, refused, |case| {
            (self.keeps_best() && is_weak(case)).then_some(Refusal::ChecksNothing)
        });
        inputs::narrow(self, &mut properties, refused)?;
        examples.append(&mut properties);
        Ok(examples)
    }

    fn keeps_best(&self) -> bool {
        self.settings.keep == Keep::Best
    }

    /// Whether it is there for its catches alone. Any other states a property, on rows of all kinds.
    fn is_for_catches(&self, case: &TestCase) -> bool {
        case.is_recorded() || self.keeps_best() && case.rows.iter().any(|row| !row.catches.is_empty())
    }

    /// About how many more of the paper's tests `keep=ready` would give.
    pub fn held_back(&self, pool: &Pool<'a>) -> usize {
        let mut rest: Vec<TestCase> =
            pool.waiting.iter().filter(|it| !it.is_recorded() && it.has_new_row()).cloned().collect();
        merge::drop_repeats(self, &mut rest, &mut Vec::new());
        rest.len()
    }
}

impl Pool<'_> {
    /// A test that only repeats another is worth a line only if its site is left with none.
    pub fn skips(&self, delivered: &[&TestCase]) -> Vec<Skip> {
        let site = |case: &TestCase| case.site().map(std::ptr::from_ref);
        let mut told: HashSet<_> = delivered.iter().map(|case| site(case)).collect();
        let is_routine = |why: &Refusal| matches!(why, Refusal::Repeats | Refusal::SuiteChecksRows);
        let worth_a_line = self
            .refused
            .iter()
            .filter(|(case, why)| !is_routine(why) || case.script().is_none() && told.insert(site(case)));
        worth_a_line.map(|(case, why)| case.refused(why.clone())).collect()
    }
}

/// Moves to `refused` each test case that `objection` gives a reason for.
fn sift<'a>(
    cases: &mut Vec<TestCase<'a>>,
    refused: &mut Vec<(TestCase<'a>, Refusal)>,
    mut objection: impl FnMut(&mut TestCase<'a>) -> Option<Refusal>,
) {
    for mut case in std::mem::take(cases) {
        match objection(&mut case) {
            Some(why) => refused.push((TestCase { rows: Vec::new(), rejected: Vec::new(), ..case }, why)),
            None => cases.push(case),
        }
    }
}
