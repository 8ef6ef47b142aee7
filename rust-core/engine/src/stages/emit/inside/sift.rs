//! Keeps from the project's tests what they have already, from their author or from an earlier patch.

use super::super::draft::Draft;
use super::super::method::Idiom;
use super::idiom;
use super::own_rows::OwnTable;
use crate::java::body::{Columns, print};
use crate::java::code::Code;
use crate::java::generated::{has_added_rows, origin_of};
use crate::java::placeholder::FENCE;
use crate::java::style::Style;
use crate::java::syntax::{Node, tokens};
use crate::java::tables::provider_of;
use crate::model::case::{Example, Place, TestCase};
use crate::model::names::{package_of, simple_name};
use crate::model::points::Branches;
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::RowOrigin;
use crate::model::settings::Placing;
use crate::stages::emit::draft::short_source;
use std::collections::HashSet;

/// The tests that proze has generated and the project has taken, each with its package.
#[derive(Default)]
struct Taken<'a> {
    origins: HashSet<(&'a str, String)>,
    /// By the file that holds them.
    bodies: HashSet<(&'a str, Vec<String>)>,
}

/// Removes rows and tests, and marks those that can join their original's table. Gives the skips.
pub fn sift(cases: &mut Vec<TestCase>, place: Placing, suite: Option<&Branches>, code: &Code) -> Vec<Skip> {
    let (taken, mut skipped) = (Taken::of(code), Vec::new());
    let gains = |row: &Example| suite.is_some_and(|it| !row.covered.branches.difference(it).is_empty());
    cases.retain_mut(|case| {
        let mut refusal = Refusal::SuiteChecksRows;
        if case.caught().is_empty() && taken.has(case, code) {
            refusal = Refusal::AddedBefore;
            case.rows.retain(gains);
        }
        if place == Placing::Inside && case.has_news() {
            fit_to_class(case, code);
        }
        skipped.extend((!case.has_news()).then(|| case.refused(refusal)));
        case.has_news()
    });
    skipped
}

/// The author's row is in the table already, or just above. It is not worth a test of its own there.
fn fit_to_class(case: &mut TestCase, code: &Code) {
    let (test, joining) = (code.of(case.test()), TestCase { place: Place::Table, ..case.clone() });
    let draft =
        Draft::of_case(&joining, "", code).ok().filter(|_| test.has_table() && case.host().id == test.id);
    let table = draft
        .and_then(|it| OwnTable::for_rows_of(&it, &Style::of(test, code.roots.encoding.as_deref()), code));
    let has_spare = idiom(&test, code) == Idiom::TestPerRow && case.has_new_row();
    let mut is_known = table.iter().flat_map(|it| &it.is_known);
    case.rows.retain(|row| match is_known.next() {
        Some(is_known) => !is_known && row.origin != RowOrigin::Original,
        None => !(has_spare && row.origin == RowOrigin::Original && row.catches.is_empty()),
    });
    if table.is_some() {
        case.place = Place::Table;
    }
}

impl<'a> Taken<'a> {
    fn of(code: &'a Code) -> Taken<'a> {
        let mut taken = Taken::default();
        for (path, file) in code.files.iter().filter(|(_, file)| file.source.text.contains("proze")) {
            for method in file.source.root().find_all("method_declaration") {
                let Some((origin, body)) = origin_of(method).zip(method.field("body")) else { continue };
                let names: Vec<_> = method.parameters().map(Node::name).collect();
                taken.origins.insert((package_of(path), origin));
                taken.bodies.insert((path, outline(body.text(), |word| names.iter().any(|it| it == word))));
            }
        }
        taken
    }

    /// Whether its original has given a test or rows before, or another original the same test.
    fn has(&self, case: &TestCase, code: &Code) -> bool {
        let test = code.of(case.test());
        let path = code.classes.tests[&case.host().class].source_path();
        let origin = short_source(&case.source());
        let body = || {
            let body = print(case, &Columns::of(case, code), code).unwrap_or_default();
            let parts = body.split(FENCE).enumerate().map(|(position, part)| match position % 2 {
                1 if part.parse::<usize>().is_ok() => "$",
                1 => simple_name(part),
                _ => part,
            });
            outline(&parts.collect::<String>(), |_| false)
        };
        self.origins.contains(&(package_of(&path), origin))
            || !self.bodies.is_empty() && self.bodies.contains(&(&*path, body()))
            || test.has_table()
                && [test.syntax()].into_iter().chain(provider_of(test.syntax())).any(has_added_rows)
    }
}

/// A body's tokens, with one sign for all its parameters.
fn outline(body: &str, is_parameter: impl Fn(&str) -> bool) -> Vec<String> {
    let all = tokens(body);
    let word =
        |at: usize| if is_parameter(all[at]) && all[at.saturating_sub(1)] != "." { "$" } else { all[at] };
    (0..all.len()).map(|at| word(at).to_owned()).collect()
}
