//! Aim: what each row of a test case reaches, and which survivors its own check catches.

use super::limits::{
    DERIVED_ROWS, FEW_ALIKE, LONGEST_TEXT, ROWS_OF_A_HEAVY_TEST, ROWS_OF_A_LIGHT_TEST, ROWS_PER_SURVIVOR,
};
use super::{Review, sift};
use crate::model::case::{Answer, Example, TestCase};
use crate::model::effort::{Effort, Weight};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::points::{Covered, Lines};
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::model::value::{Row, Value};
use crate::runs::{Attempt, CaseRunner, is_valid};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap, HashSet};

/// How many a property is tried on.
pub fn derived_rows_for(effort: Effort) -> usize {
    match effort.weight() {
        Weight::Light => DERIVED_ROWS,
        Weight::Middling => DERIVED_ROWS / 3,
        Weight::Heavy => DERIVED_ROWS / 10,
    }
}

/// Takes out the tests and rows that could not go in a repository.
pub fn admit<'a>(review: &Review, cases: &mut Vec<TestCase<'a>>, refused: &mut Vec<(TestCase<'a>, Refusal)>) {
    let is_readable =
        |value: &Value| value.length() <= LONGEST_TEXT && review.runner.recorder.is_portable(value);
    sift(cases, refused, |case| {
        let (test, target, had_news) = (case.test(), case.target(), case.has_news());
        let is_fit = |row: &Example| {
            row.values.iter().all(is_readable)
                && !(case.is_recorded() && review.suspect_rows.contains(&(&*target.id, &row.values)))
                && (row.origin == RowOrigin::Original || is_valid(case, row, review.runner.code))
        };
        let mut fits = Vec::from_iter(case.rows.iter().map(is_fit)).into_iter();
        case.rows.retain(|_| fits.next() == Some(true));
        // A ready test writes the files that its original does. Where the two may run at once, the build would turn flaky.
        match review.selection.concurrency.contested_file(test, &case.origin.baseline.effects) {
            Some(name) => Some(Refusal::WouldCollide(name.to_owned())),
            None if review.runner.code.of(test).depends_on_machine() => Some(Refusal::DependsOnMachine),
            None if case.has_news() => None,
            None => Some(if had_news { Refusal::NoPortableRow } else { Refusal::RowsChangeNothing }),
        }
    });
}

/// Keeps the rows that pass, with what each reaches. With `is_final`, nothing else in the test may throw on them.
pub fn measure(runner: &CaseRunner, cases: &mut [TestCase], is_final: bool) -> Result<()> {
    for case in cases.iter_mut() {
        let is_light = case.origin.baseline.effort.weight() == Weight::Light;
        let mut room = [if is_light { ROWS_OF_A_LIGHT_TEST } else { ROWS_OF_A_HEAVY_TEST }; 2];
        case.rows.retain(|row| {
            let left = &mut room[usize::from(row.origin == RowOrigin::Derived)];
            left.checked_sub(1).map(|less| *left = less).is_some()
        });
    }
    let originals = Vec::from_iter(cases.iter().map(|it| TestCase::new(&it.origin, Vec::new(), Vec::new())));
    let nothing = Row::new();
    let attempts = cases.iter().zip(&originals).flat_map(|(case, original)| {
        let unchanged = Vec::from_iter((runner.measures && !case.is_recorded()).then_some(&nothing));
        [Attempt::of(case, On::Real), Attempt { case: original, on: On::Real, rows: unchanged }]
    });
    let tried = runner.run("Tests measured", &attempts.collect::<Vec<_>>())?;
    cases.par_iter_mut().zip(tried.par_chunks(2)).for_each(|(case, tried)| {
        let known = tried[1].first().map(|it| it.run.1.branches.clone()).unwrap_or_default();
        for (row, tried) in std::mem::take(&mut case.rows).into_iter().zip(&tried[0]) {
            if tried.passes(&row) && (tried.is_clean || !is_final) {
                let Covered { branches, lines } = &tried.run.1;
                case.rows.push(Example {
                    covered: Covered { branches: branches.difference(&known), lines: lines.clone() },
                    ..row
                });
            } else if tried.answers.contains(&Answer::Fails) {
                case.rejected.push(row.values);
            }
        }
    });
    Ok(())
}

/// Tries the rows that reach each survivor's line on it. With `is_choosy`, a test that catches keeps only the
/// checks that do, and that a survivor crashes counts only if no check sees it give a wrong value.
pub fn find_catches<'a>(
    runner: &CaseRunner,
    cases: &mut [TestCase<'a>],
    survivors: Vec<&'a Survivor>,
    is_choosy: bool,
) -> Result<()> {
    let reached: Vec<Lines> = cases.par_iter().map(TestCase::lines).collect();
    let wanted: Vec<(&Survivor, usize, Vec<usize>)> = (survivors.into_par_iter())
        .flat_map_iter(|it| {
            rows_for(it, cases, &reached).into_iter().map(move |(case, rows)| (it, case, rows))
        })
        .collect();
    let attempts =
        wanted.iter().map(|(it, case, rows)| Attempt::at(&cases[*case], On::Mutant(it.id()), rows));
    let tried = runner.run("Survivors tried", &attempts.collect::<Vec<_>>())?;
    cases.iter_mut().flat_map(|case| &mut case.rows).for_each(|row| row.catches.clear());
    let mut catches = Vec::new();
    for ((survivor, case, rows), tried) in wanted.into_iter().zip(tried) {
        for (row, tried) in rows.into_iter().zip(tried) {
            if let Some(check) = tried.catching_check(&cases[case], row, survivor) {
                catches.push((survivor, case, row, check, tried.answers[check].clone()));
            }
        }
    }
    // An accessor that throws has seen no wrong value either.
    let is_wrong_value = |found: &Answer| !found.is_crash() && *found != Answer::Lacks;
    let by_value: HashSet<_> =
        catches.iter().filter(|it| is_wrong_value(&it.4)).map(|it| it.0.id()).collect();
    let mut useful = vec![BTreeSet::new(); cases.len()];
    for (survivor, case, row, check, found) in catches {
        if !(is_choosy && found.is_crash() && by_value.contains(survivor.id())) {
            cases[case].rows[row].catches.push(survivor);
            useful[case].insert(check);
        }
    }
    for (case, checks) in cases.iter_mut().zip(useful).filter(|it| is_choosy && !it.1.is_empty()) {
        *case = case.with_checks(&Vec::from_iter(checks), &case.rows);
    }
    Ok(())
}

/// Positions of test cases, each with those of its rows. Every test has its first row tried before any has a second.
fn rows_for(survivor: &Survivor, cases: &[TestCase], reached: &[Lines]) -> Vec<(usize, Vec<usize>)> {
    let (place, is_exact) = (&survivor.mutant.place, survivor.id().needs_exact_values());
    let mut all = Vec::new();
    for (position, case) in cases.iter().enumerate().filter(|(at, _)| place.meets(&reached[*at])) {
        let (mut alike, mut turn, is_short) =
            (HashMap::new(), 0, case.rows.len() <= super::limits::HANDFUL_FROM_FIELD);
        for (at, row) in case.rows.iter().enumerate().filter(|(_, row)| place.meets(&row.covered.lines)) {
            let count = *alike.entry(&row.covered.lines).and_modify(|it| *it += 1).or_insert(0);
            // The suite has run the author's check on the author's row.
            let is_new = case.is_recorded() || row.origin != RowOrigin::Original;
            let is_owed = is_short || case.is_recorded() || row.does_catch(survivor);
            if is_new && (is_owed || is_exact || count < FEW_ALIKE) {
                turn += 1;
                all.push(((!is_owed, count >= FEW_ALIKE, turn), position, at));
            }
        }
    }
    all.sort_unstable();
    all.truncate(ROWS_PER_SURVIVOR.max(all.partition_point(|((is_spare, ..), ..)| !is_spare)));
    all.sort_unstable_by_key(|(_, case, row)| (*case, *row));
    all.chunk_by(|a, b| a.1 == b.1).map(|rows| (rows[0].1, rows.iter().map(|it| it.2).collect())).collect()
}
