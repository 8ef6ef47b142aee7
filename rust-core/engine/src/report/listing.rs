//! Turns what the stages gave into the lists and counts of a report.

use super::json::{Finding, ReadyFile, ReadyTest, Report, TargetRows, TestCounts, UnrunAssertion, json_row};
use super::{FINDINGS, PUTS, gain};
use crate::java::assertions::is_bare_fail;
use crate::java::code::Code;
use crate::model::candidate::{Standing, TriedTest};
use crate::model::case::{OriginalTest, TestCase};
use crate::model::finding::Cause;
use crate::model::ignore_list::id_of_ready_test;
use crate::model::outcome::{End, Mark};
use crate::model::ready::{GeneratedFile, Home, PutMethod, ReadyClass, ReadyKind, Worth};
use crate::model::reason::Reason;
use crate::model::rows::{PlannedRow, RowOrigin, Union};
use crate::model::target::Target;
use crate::model::verdict::{Put, Verdict, WrittenPut};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

/// `unfit` counts the eligible tests that were skipped before they could be tried.
pub fn test_counts(tried: &[TriedTest], unfit: usize, puts: &[Put]) -> TestCounts {
    let standing = |wanted: Standing| tried.iter().filter(|tried| tried.plan.standing == wanted).count();
    let ill_formed = puts.iter().filter(|put| put.verdict == Verdict::IllFormed);
    TestCounts {
        eligible: tried.len() - standing(Standing::NotPassing) + unfit,
        parameterized: standing(Standing::Parameterized),
        lacking_rows: standing(Standing::LacksRows),
        candidates: tried.iter().map(|tried| tried.candidates.len()).sum(),
        ill_formed_candidates: ill_formed.map(Put::candidate).collect::<BTreeSet<_>>().len(),
        over_budget: (tried.iter().flat_map(|tried| &tried.plan.skipped))
            .filter(|skip| skip.reason == Reason::OverBudget)
            .count(),
        rationed: tried.iter().filter(|tried| tried.plan.is_rationed).count(),
    }
}

/// Takes tests that pass in the suite. A table's other rows may run what its first does not, and a `fail` is meant
/// not to run.
pub fn unrun_assertions(tests: &[Arc<OriginalTest>], code: &Code) -> Vec<UnrunAssertion> {
    let plain = tests.iter().filter(|it| !it.test.has_table() && it.baseline.outcome.end == End::Normal);
    let by_assertion = plain.flat_map(|it| it.test.assertions.keys().map(move |own| (it, own)));
    // A subclass may run what the test does not in another.
    let by_place =
        by_assertion.into_group_map_by(|(it, own)| (&it.test.path, it.test.assertions[*own].nodes[0]));
    let unrun = by_place.into_values().filter_map(|runs| {
        let (test, own) = (code.of(runs[0].0.test), runs[0].1);
        let statement = test.assertion(own);
        let is_unrun = runs.iter().all(|(it, own)| it.baseline.outcome.mark(*own) == Mark::NotReached);
        (is_unrun && !is_bare_fail(statement)).then(|| UnrunAssertion {
            test: test.id.to_string(),
            line: statement.line(),
            code: statement.text().lines().next().unwrap_or_default().to_owned(),
        })
    });
    unrun.sorted_by(|a, b| (&a.test, a.line, &a.code).cmp(&(&b.test, b.line, &b.code))).collect()
}

/// The name of each verdict, with how many plain and linked PUTs have it.
pub fn verdict_counts(reports: &[&Report]) -> [(&'static str, [usize; 2]); 4] {
    Verdict::NAMED.map(|(verdict, name)| {
        let puts = || reports.iter().flat_map(|report| &report.puts).filter(|put| put.verdict == verdict);
        (name, [false, true].map(|linked| puts().filter(|put| put.linked == linked).count()))
    })
}

pub fn target_rows(targets: &[Target], union: &Union) -> Vec<TargetRows> {
    let count = |target: &Target| {
        let rows = union.rows(&target.id);
        TargetRows {
            target: target.id.clone(),
            rows: rows.len(),
            test_rows: rows.iter().filter(|row| row.in_test).count(),
            field_rows: rows.iter().filter(|row| row.in_field).count(),
        }
    };
    targets.iter().map(count).collect()
}

/// What the report calls a file of ready tests.
type FileName<'a> = &'a dyn Fn(&GeneratedFile) -> String;

/// `worth` has an entry for each test of each class, in their order.
pub fn ready_files(classes: &[ReadyClass], worth: &[Worth], file_name: FileName) -> Vec<ReadyFile> {
    let mut worth = worth.iter();
    let files = classes.iter().map(|class| {
        let tests = class.group.cases.iter().zip(&class.names).zip(&mut worth);
        let tests: Vec<_> = tests.map(|((case, name), worth)| ready_test(case, name, worth)).collect();
        ReadyFile {
            file: file_name(&class.file),
            inside: class.file.insertions.is_some(),
            why_not_inside: match &class.group.home {
                Home::Refuge(why) => Some(why.to_string()),
                Home::NewClass | Home::OwnClass => None,
            },
            left_out_of_build: !class.file.is_included,
            methods: tests.len(),
            rows: tests.iter().map(|test| test.rows).sum(),
            tests,
        }
    });
    files.collect()
}

/// The text of each ready test, by `file#method`.
pub fn ready_sources(classes: &[ReadyClass], file_name: FileName) -> BTreeMap<String, String> {
    let sources = classes.iter().flat_map(|class| {
        let tests = class.names.iter().zip(&class.excerpts);
        tests.map(|(name, excerpt)| (format!("{}#{name}", file_name(&class.file)), excerpt.text.clone()))
    });
    sources.collect()
}

fn ready_test(case: &TestCase, method: &str, worth: &Worth) -> ReadyTest {
    ReadyTest {
        id: id_of_ready_test(case, method),
        method: method.to_owned(),
        rank: worth.rank,
        reason: why_worthwhile(case, worth),
        catches: case.caught().into_iter().map(gain::listed).collect(),
        recorded: case.is_recorded(),
        kind: case.kind(),
        test: case.source().to_string(),
        target: case.target().id.clone(),
        site: case.site().map_or(1, |site| site.number),
        assertions: case.assertions().map(|assertion| assertion.number()).collect(),
        rows: case.rows.len(),
        field_rows: case.count_of(RowOrigin::Field),
        derived_rows: case.count_of(RowOrigin::Derived),
        new_branches: worth.new_branches,
        branches_beyond_original: worth.beyond_original,
    }
}

fn why_worthwhile(case: &TestCase, worth: &Worth) -> String {
    let counted =
        |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
    if let Some(proof) = case.proof() {
        return format!("catches {proof}");
    }
    let further = case.rows.len() - case.count_of(RowOrigin::Original);
    let rows = match case.count_of(RowOrigin::Field) {
        0 => counted(further, "further value", "further values"),
        field => counted(field, "production value", "production values"),
    };
    let claim = match case.kind() {
        ReadyKind::Linked => format!("the result follows the argument on {rows}"),
        ReadyKind::GeneralOracle => format!("a general check, on {rows}"),
        ReadyKind::FalsifiablyCoupled => format!("holds for {rows} and rejects others"),
        ReadyKind::RecordedColumn | ReadyKind::RefusedRows | ReadyKind::Observation | ReadyKind::NewCall => {
            "recorded results".to_owned()
        }
    };
    let branches = |count| counted(count, "branch", "branches");
    match (worth.new_branches, worth.beyond_original) {
        (0, 0) => claim,
        (0, beyond) => format!("{claim}; reaches {} that its original misses", branches(beyond)),
        (new, _) => format!("reaches {} that no test reaches; {claim}", branches(new)),
    }
}

pub fn findings(causes: &[Cause], reproducers: &[Option<GeneratedFile>]) -> Vec<Finding> {
    let finding = |(cause, reproducer): (&Cause, &Option<GeneratedFile>)| {
        let candidate = &cause.variant.candidate;
        Finding {
            kind: cause.kind,
            test: candidate.test.id.to_string(),
            target: candidate.site.target.id.clone(),
            rows: cause.rows.iter().map(|row| json_row(candidate.row(*row))).collect(),
            origins: cause.rows.iter().map(|row| origin(&candidate.rows[*row])).collect(),
            failure: cause.failure.clone(),
            also_in: cause.also_in.iter().map(ToString::to_string).collect(),
            reproducer: reproducer.as_ref().map(|file| format!("{FINDINGS}/{}", file.path)),
        }
    };
    let mut findings: Vec<Finding> = causes.iter().zip(reproducers).map(finding).collect();
    findings.sort_by(|a, b| (&a.test, &a.target, &a.failure).cmp(&(&b.test, &b.target, &b.failure)));
    findings
}

fn origin(planned: &PlannedRow) -> String {
    let kind = match planned.origin {
        RowOrigin::Field => "field",
        RowOrigin::Derived => "derived",
        RowOrigin::Original | RowOrigin::Test => "test",
    };
    let place = planned.place.as_ref().filter(|place| !place.is_empty());
    place.map_or_else(|| kind.to_owned(), |place| format!("{kind}: {place}"))
}

/// `written` holds the path and the methods of each file of PUTs.
pub fn note_written_puts(puts: &mut [Put], written: &[(String, Vec<PutMethod>)]) {
    let mut by_put = HashMap::new();
    for (path, methods) in written {
        for PutMethod { candidate, assertion, name, passes } in methods {
            let site = candidate.site;
            let outcomes = passes.iter().map(|passes| if *passes { 'p' } else { 'f' }).collect();
            by_put.insert(
                (candidate.test.id.to_string(), site.target.id.clone(), site.number, assertion.number()),
                WrittenPut { file: format!("{PUTS}/{path}"), method: name.clone(), outcomes },
            );
        }
    }
    for put in puts.iter_mut().filter(|put| !put.linked) {
        put.written = by_put.remove(&(put.test.clone(), put.target.clone(), put.site, put.assertion));
    }
}
