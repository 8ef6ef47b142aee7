//! Runs rows on survivors, and makes a test case of each check that tells them from the real code.

use super::Search;
use super::control::discount_unsteady;
use super::limits::{
    CASES_PER_SURVIVOR, CASES_PER_TEST, FIELD_ROWS, ROWS_PER_CASE, STRONG_ENOUGH, WEAKNESS_OF_A_CRASH,
};
use super::usage::Usage;
use crate::java::body::{body_of, form_of};
use crate::model::case::{Answer, Example, TestCase};
use crate::model::error::Result;
use crate::model::hint::SearchRecord;
use crate::model::mutant::Survivor;
use crate::model::rows::RowOrigin;
use crate::model::trial::On;
use crate::runs::{Attempt, Tried, is_catch, is_off_topic, oddness, weakness};
use crate::stages::propose::stored::Proposal;
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::HashMap;

/// A test with every check that it could make, so that one trial answers for all of them.
pub struct Exploration<'t> {
    /// Its rows are the original's and the captured ones.
    pub case: TestCase<'t>,
    /// The positions of the author's checks that say something of every row.
    pub general: Vec<usize>,
    pub usage: Usage,
    /// Whether the test's own table gives it an object that no literal spells. A copy can seldom do without that.
    pub needs_own_table: bool,
}

/// Rows to try on one survivor. They have run on the real code.
pub type Rows<'r, 't> = Vec<(&'r Exploration<'t>, Vec<&'r Example<'t>>)>;

impl<'t> Exploration<'t> {
    pub fn new(needs_own_table: bool, case: TestCase<'t>) -> Exploration<'t> {
        Exploration { case, general: Vec::new(), usage: Usage::default(), needs_own_table }
    }
}

/// Whether the search for this survivor can end.
pub fn suffice(cases: &[TestCase], survivor: &Survivor, search: &Search) -> bool {
    let code = search.runner.code;
    let is_strong = |case: &&TestCase| survivor.change.is_trivial || weakness(case, code) <= STRONG_ENOUGH;
    cases.iter().filter(is_strong).any(|case| body_of(case, code).is_ok())
}

/// The best few for each survivor. Their values may stand in a test, and are the same elsewhere.
pub fn cases<'t>(search: &Search, wanted: &[(&'t Survivor, Rows<'_, 't>)]) -> Result<Vec<Proposal<'t>>> {
    let attempts = wanted.iter().flat_map(|(survivor, rows)| {
        rows.iter().map(|(test, rows)| Attempt {
            case: &test.case,
            on: On::Mutant(survivor.id()),
            rows: rows.iter().map(|row| &row.values).collect(),
        })
    });
    let mut tried = search.runner.run("Survivors searched", &attempts.collect::<Vec<_>>())?.into_iter();
    let mut tried: Vec<Vec<Vec<Tried>>> =
        wanted.iter().map(|(_, rows)| tried.by_ref().take(rows.len()).collect()).collect();
    // A row whose value is taken back may hide the fault, which is then no equivalent one.
    let records = Vec::from_iter(wanted.iter().zip(&tried).map(|((_, rows), tried)| record_of(rows, tried)));
    discount_unsteady(search, wanted, &mut tried)?;
    let found: Vec<Vec<TestCase>> =
        wanted.par_iter().zip(&tried).map(|((it, rows), tried)| best(search, it, rows, tried)).collect();

    let holds = search.runner.hold("Values compared", &Vec::from_iter(found.iter().flatten()), false)?;
    let mut holds = holds.into_iter();
    let mut keep_holding = |case: &mut TestCase| {
        let mut holds = holds.next().expect("one for each case").into_iter();
        case.rows.retain(|_| holds.next() == Some(true));
        !case.rows.is_empty()
    };
    let proposal = |(mut cases, record): (Vec<TestCase<'t>>, SearchRecord)| {
        cases.retain_mut(&mut keep_holding);
        Proposal { cases, record }
    };
    Ok(found.into_iter().zip(records).map(proposal).collect())
}

fn record_of(rows: &Rows, tried: &[Vec<Tried>]) -> SearchRecord {
    let runs = || rows.iter().flat_map(|it| &it.1).zip(tried.iter().flatten());
    let differs = |(row, tried): (&&Example, &Tried)| {
        let mut answers = row.expected.iter().zip(&tried.answers);
        !tried.run.0.ran_its_course()
            || answers.any(|(real, found)| *real != Answer::Unknown && real != found)
    };
    SearchRecord { inputs: runs().count(), has_differed: runs().any(differs), ..SearchRecord::default() }
}

fn best<'t>(
    search: &Search,
    survivor: &Survivor,
    rows: &Rows<'_, 't>,
    tried: &[Vec<Tried>],
) -> Vec<TestCase<'t>> {
    let (code, mut all) = (search.runner.code, Vec::new());
    for ((test, rows), tried) in rows.iter().zip(tried) {
        for (check, own) in test.case.checks().enumerate() {
            let refutes = |(row, tried): &(&&Example, &Tried)| {
                is_catch(own, &row.expected[check], &tried.answers[check], survivor)
            };
            let catching = rows.iter().zip(tried).filter(refutes);
            let mut catching: Vec<_> =
                catching.map(|(row, it)| (it.answers[check] == Answer::Crashes, *row)).collect();
            catching.sort_by_cached_key(|(crashes, row)| {
                (*crashes, oddness(row, code), test.usage.strangeness(&row.values))
            });
            let Some((crashes, case)) = with_check(search, test, check, &catching) else { continue };
            let weakness = weakness(&case, code) + usize::from(crashes) * WEAKNESS_OF_A_CRASH;
            let oddness = oddness(&case.rows[0], code);
            all.push(((test.needs_own_table, weakness, is_off_topic(own, survivor), oddness), case));
        }
    }
    all.sort_by_key(|(rank, _)| *rank);
    let mut counts = HashMap::new();
    all.retain(|(_, case)| {
        *counts.entry(&case.test().id).and_modify(|it| *it += 1).or_insert(1) <= CASES_PER_TEST
    });
    all.into_iter().take(CASES_PER_SURVIVOR).map(|(_, case)| case).collect()
}

/// The test with one check, on the first rows that can share a table. Says too whether its best row only crashes.
fn with_check<'t>(
    search: &Search,
    test: &Exploration<'t>,
    check: usize,
    rows: &[(bool, &Example<'t>)],
) -> Option<(bool, TestCase<'t>)> {
    let (code, own) = (search.runner.code, rows.first().and(test.case.checks().nth(check))?);
    let form = |row: &Example| form_of(code.of(test.case.test()), own, &row.expected[check], code);
    let is_fit = |row: &Example<'t>| {
        let case = test.case.with_checks(&[check], std::slice::from_ref(row));
        search.runner.recorder.admits(&case, &case.rows[0])
    };
    let (crashes, first) = *rows.iter().find(|(_, row)| form(row).is_some() && is_fit(row))?;
    let can_join = |row: &&Example<'t>| form(row) == form(first) && is_fit(row);
    let plainest = rows.iter().map(|it| it.1).filter(can_join).take(ROWS_PER_CASE);
    // A value is likelier to be stable where its row leaves nothing to defaults.
    let fullest = rows.iter().rev().map(|it| it.1).find(can_join);
    let from_field = test.case.rows.iter().filter(|row| row.origin == RowOrigin::Field).filter(can_join);
    let all = plainest.chain(fullest).chain(from_field.take(FIELD_ROWS));
    let chosen: Vec<Example> = all.unique_by(|row| &row.values).cloned().collect();
    let case = test.case.with_checks(&[check], &chosen);
    Some((crashes, TestCase { is_general: test.general.contains(&check), ..case }))
}
