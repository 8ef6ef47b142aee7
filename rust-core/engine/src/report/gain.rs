//! What a report says of mutants.

use super::json::{ListedMutant, MutantCounts, Report, UntriedMutant};
use crate::model::hint::Hint;
use crate::model::mutant::{Hindrance, MutantId, Mutation, Survivor};
use crate::model::names::simple_name;
use itertools::Itertools;

/// A survivor that no ready test catches.
pub struct Missed<'a> {
    pub survivor: &'a Survivor,
    pub hint: Hint,
    pub is_unsearched: bool,
}

pub fn note_mutation(report: &mut Report, mutation: &Mutation, missed: Vec<Missed>) {
    let (total, survived, untried) = (mutation.total, mutation.survivors.len(), mutation.untried.len());
    let with_hint = |Missed { survivor, hint, is_unsearched }| ListedMutant {
        unsearched: is_unsearched,
        hint: Some(hint.text),
        probably_equivalent: hint.is_probably_equivalent,
        ..listed(survivor)
    };
    report.survivors = missed.into_iter().map(with_hint).collect();
    report.survivors.sort_by_key(|it| it.trivial);
    report.ignored = mutation.ignored.iter().cloned().sorted().collect();
    let trivial = report.survivors.iter().filter(|it| it.trivial).count();
    let unsearched = report.survivors.iter().filter(|it| it.unsearched).count();
    let (caught, ignored) =
        (survived - report.survivors.len(), report.ignored.len() + mutation.in_ignored_code);
    report.mutants = Some(MutantCounts { total, survived, caught, trivial, ignored, untried, unsearched });
    let untried = mutation.untried.iter().map(|(mutant, why)| UntriedMutant {
        class: mutant.id.class.clone(),
        method: mutant.id.method.clone(),
        line: mutant.line,
        reason: why.to_string(),
        pit: in_pit(&mutant.id),
    });
    report.untried = untried.collect();
}

pub fn listed(survivor: &Survivor) -> ListedMutant {
    let (id, change) = (survivor.id(), survivor.change.clone());
    ListedMutant {
        id: change.id,
        hint: None,
        probably_equivalent: false,
        class: id.class.clone(),
        method: id.method.clone(),
        line: change.line,
        change: change.words,
        before: change.before,
        after: change.after,
        reached: survivor.is_reached,
        trivial: change.is_trivial,
        unsearched: false,
        pit: in_pit(id),
    }
}

fn in_pit(id: &MutantId) -> String {
    format!("{} {} {}", id.descriptor, simple_name(&id.mutator), id.indexes.first().unwrap_or(&0))
}

/// Of the gain, the budgets and what is held back, where there is something to say.
pub fn sentences(reports: &[&Report]) -> impl Iterator<Item = String> {
    [sentence(reports), left_to_others(reports), super::budget::sentence(reports), held_back(reports)]
        .into_iter()
        .flatten()
}

/// The gain of all modules in one sentence, if any has mutants.
pub fn sentence(reports: &[&Report]) -> Option<String> {
    let since = reports.iter().find_map(|report| report.since.as_ref());
    let code = since.map_or("the code".to_owned(), |since| format!("the lines changed since {since}"));
    let counts: Vec<MutantCounts> = reports.iter().filter_map(|report| report.mutants).collect();
    let sum = |of: fn(&MutantCounts) -> usize| counts.iter().map(of).sum::<usize>();
    let (total, untried, ignored) = (sum(|it| it.total), sum(|it| it.untried), sum(|it| it.ignored));
    let others = [(untried, "were left untried"), (ignored, "are ignored")].into_iter().filter(|it| it.0 > 0);
    let rest = others.map(|(count, fate)| format!("; {count} more {fate}")).join("");
    let tried = format!("{} small faults put into {code}", total - untried - ignored);
    counts.first().map(|_| match sum(|it| it.survived) {
        0 if total == 0 && since.is_some() => format!("No fault can be put into {code}."),
        0 => format!("The suite misses none of {tried}{rest}."),
        missed => {
            let (caught, trivial) = (sum(|it| it.caught), sum(|it| it.trivial));
            let apart = format!(" {trivial} of the {} that remain are trivial, and not worth a test.", missed - caught);
            let apart = if trivial == 0 { "" } else { &apart };
            format!("The suite misses {missed} of {tried}, and the ready tests catch {caught} of those{rest}.{apart}")
        }
    })
}

/// That the suite was not all the project's tests, where that matters.
pub fn left_to_others(reports: &[&Report]) -> Option<String> {
    let reason = Hindrance::OtherTests.to_string();
    let count = reports.iter().flat_map(|report| &report.untried).filter(|it| it.reason == reason).count();
    (count > 0).then(|| {
        format!("{count} untried fault(s) lie in code that only tests which proze did not run refer to, such as integration tests.")
    })
}

/// What `keep=ready` would add, if anything.
pub fn held_back(reports: &[&Report]) -> Option<String> {
    let count: usize = reports.iter().map(|report| report.held_back).sum();
    (count > 0).then(|| {
        format!("keep=ready would give up to {count} more parameterized test(s), which add no catch.")
    })
}
