//! Merge: one idea is one test. Cases with the same steps share a table, and one that adds nothing goes.

use super::choose::best_first;
use super::fingerprint::fingerprint;
use super::limits::{MOST_IDEAS, MOST_VARIATIONS};
use super::{Review, name, sift};
use crate::java::body::{Columns, form_of, print, with_parameters};
use crate::java::code::Code;
use crate::java::syntax::{Edits, Source};
use crate::model::case::{Example, TestCase};
use crate::model::key::key_of;
use crate::model::points::Branches;
use crate::model::question::View;
use crate::model::reason::Refusal;
use crate::model::rows::RowOrigin;
use crate::model::value::Row;
use crate::model::web::ResponsePart;
use itertools::Itertools;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// Proposers may give one test many times, each with the rows for another survivor.
pub fn with_same_steps<'a>(cases: Vec<TestCase<'a>>, code: &Code) -> Vec<TestCase<'a>> {
    let (mut merged, mut positions) = (Vec::<TestCase>::new(), HashMap::new());
    for case in cases {
        let answers = case.rows.iter().take(1).flat_map(|row| case.checks().zip(&row.expected));
        let forms: Vec<_> =
            answers.map(|(check, it)| form_of(code.of(case.test()), check, it, code)).collect();
        let steps =
            case.script().map_or_else(|| key_of(&case.steps), |it| key_of(&(it.shape(), case.first_check())));
        let key = key_of(&(&case.test().id, steps, &case.inputs, forms));
        match *positions.entry(key).or_insert(merged.len()) {
            at if at < merged.len() => take_rows(&mut merged[at], case),
            _ => merged.push(case),
        }
    }
    merged
}

fn take_rows<'a>(case: &mut TestCase<'a>, mut other: TestCase<'a>) {
    let is_foreign = other.test().id != case.test().id || other.inputs != case.inputs;
    for row in other.rows.iter_mut().filter(|row| is_foreign && row.origin == RowOrigin::Original) {
        row.origin = RowOrigin::Test;
    }
    case.add_rows(other.rows);
    case.names.clear();
}

/// A table of catches loses the rows that others make needless. If it is then short, rows that would each get
/// another name are about different things.
pub fn by_idea<'a>(mut case: TestCase<'a>, code: &Code) -> Vec<TestCase<'a>> {
    if case.rows.iter().any(|row| row.catches.is_empty() || row.origin == RowOrigin::Field) {
        return vec![case];
    }
    for at in (0..case.rows.len()).rev() {
        let row = case.rows.remove(at);
        if !row.catches.iter().all(|it| case.rows.iter().any(|other| other.does_catch(it))) {
            case.rows.insert(at, row);
        }
    }
    // The two statuses on the sides of a boundary are one rule.
    let is_boundary = case.rows.len() == 2
        && case.first_check().view().and_then(View::response) == Some(&ResponsePart::status())
        && case.caught().iter().any(|it| it.id().moves_boundary());
    if is_boundary || !(2..=MOST_IDEAS).contains(&case.rows.len()) {
        return vec![case];
    }
    let with = |rows| TestCase { rows, ..case.clone() };
    let name_of = |row: &Example<'a>| name::choices(&with(vec![row.clone()]), code).remove(0);
    let ideas = case.rows.iter().cloned().into_group_map_by(name_of).into_iter();
    ideas.sorted_by(|a, b| a.0.cmp(&b.0)).map(|(_, rows)| with(rows)).collect()
}

/// Joins the tests of one class that print alike. Lines of a table of examples give one test many times over, each
/// with a row that the suite checks already.
pub fn twins<'a>(review: &Review, cases: &mut Vec<TestCase<'a>>, refused: &mut Vec<(TestCase<'a>, Refusal)>) {
    let code = review.runner.code;
    cases.sort_by_key(|case| (case.names.is_empty(), Reverse(case.rows.len())));
    let shape = |case: &TestCase| {
        let columns = Columns::all(case, code);
        let kinds = Vec::from_iter(columns.parameters.iter().map(|it| &it.kind));
        // One may say what the test expects, or what it runs with.
        let annotations =
            code.of(case.test()).syntax().annotations().filter(|it| !it.simple_name().ends_with("Source"));
        let annotations =
            Vec::from_iter(annotations.filter(|it| it.field("arguments").is_some()).map(|it| it.text()));
        let body = fingerprint(&print(case, &columns, code)?);
        Ok(key_of(&(annotations, &case.test().class, case.is_recorded(), kinds, body)))
    };
    let shapes: Vec<Result<_, Refusal>> = cases.par_iter().map(shape).collect();
    let (mut positions, mut checked) = (HashMap::new(), HashMap::<usize, HashSet<Row>>::new());
    for (case, shape) in std::mem::take(cases).into_iter().zip(shapes) {
        match shape.map(|shape| *positions.entry(shape).or_insert(cases.len())) {
            Ok(at) if at < cases.len() => {
                let originals =
                    case.rows.iter().filter(|row| row.origin == RowOrigin::Original && !case.is_recorded());
                checked.entry(at).or_default().extend(originals.map(|row| row.values.clone()));
                refused.push((case.clone(), Refusal::Repeats));
                take_rows(&mut cases[at], case);
            }
            Ok(_) => cases.push(case),
            Err(why) => refused.push((case, why)),
        }
    }
    let mut position = 0..;
    sift(cases, refused, |case| {
        let checked = checked.get(&position.next()?)?;
        case.rows.retain(|row| {
            row.origin == RowOrigin::Original || !row.catches.is_empty() || !checked.contains(&row.values)
        });
        (!case.has_news()).then_some(Refusal::SuiteChecksRows)
    });
}

/// A test that is there for its catches goes if others make them all. A property goes if it is a variation of another.
/// Gives the scripts that went, which may yet be needed if one of those others is lost.
pub fn drop_repeats<'a>(
    review: &Review,
    cases: &mut Vec<TestCase<'a>>,
    refused: &mut Vec<(TestCase<'a>, Refusal)>,
) -> Vec<TestCase<'a>> {
    let (order, with_gain) = best_first(&Vec::from_iter(cases.iter()), |case| review.gain_of(case));
    let mut heirs = HashMap::new();
    let mut checks: HashMap<_, (HashSet<Row>, Branches)> = HashMap::new();
    let mut families: HashMap<_, (usize, Branches)> = HashMap::new();
    let mut ideas: HashMap<_, Branches> = HashMap::new();
    let mut objections = vec![None; cases.len()];
    for (rank, case) in order.iter().map(|at| &cases[*at]).enumerate() {
        let Some(site) = case.site() else {
            objections[order[rank]] = (rank >= with_gain).then_some(Refusal::Repeats);
            continue;
        };
        let (test, reached, text) = (case.test(), case.reached(), check_of(case, review.runner.code));
        let heir = *heirs.entry((&test.path, test.node, &site.calls)).or_insert(&test.class);
        let (rows, of_check) =
            checks.entry((&test.class, &site.target.id, case.kind(), fingerprint(&text))).or_default();
        let (count, of_family) = families.entry((&test.id, &site.target.id)).or_default();
        let idea = (&test.id, &site.target.id, fingerprint(&without_texts(text)));
        let adds_nothing = |known: &Branches| reached.difference(known).is_empty();
        let is_repeat = review.is_for_catches(case)
            || ideas.get(&idea).is_some_and(adds_nothing)
            || case.rows.iter().all(|row| rows.contains(&row.values)) && adds_nothing(of_check);
        objections[order[rank]] = match () {
            () if rank < with_gain => None,
            () if *heir != test.class => Some(Refusal::Inherited),
            () if is_repeat => Some(Refusal::Repeats),
            () => (*count >= MOST_VARIATIONS && adds_nothing(of_family))
                .then_some(Refusal::BetterVariations(MOST_VARIATIONS)),
        };
        if objections[order[rank]].is_none() {
            let of_idea = ideas.entry(idea).or_default();
            *of_idea = of_idea.union(&reached);
            rows.extend(case.rows.iter().map(|row| row.values.clone()));
            (*of_check, *of_family, *count) =
                (of_check.union(&reached), of_family.union(&reached), *count + 1);
        }
    }
    let spare = cases
        .iter()
        .zip(&objections)
        .filter(|(case, why)| why.is_some() && case.script().is_some() && case.names.is_empty());
    let spare = spare.map(|(case, _)| case.clone()).collect();
    let mut objections = objections.into_iter();
    sift(cases, refused, |_| objections.next().flatten());
    spare
}

fn check_of(case: &TestCase, code: &Code) -> String {
    let kinds = Vec::from_iter(case.inputs.iter().map(|input| case.parameter(input).kind.clone()));
    let edits = with_parameters(code.of(case.test()), &case.bindings(), &kinds, code);
    let spans = case.assertions().map(|own| case.test().assertions[own].span.clone());
    format!("{{{}}}", spans.map(|span| edits.text_of(span) + "\n").collect::<String>())
}

/// One original often makes one check of several names in turn.
fn without_texts(check: String) -> String {
    let source = Source::parse(check);
    let mut edits = Edits::new(&source);
    let texts =
        source.root().walk().filter(|node| matches!(node.kind(), "string_literal" | "character_literal"));
    texts.for_each(|text| edits.replace(text.span(), "\"\""));
    edits.apply()
}
