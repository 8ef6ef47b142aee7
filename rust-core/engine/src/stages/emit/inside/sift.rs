//! Keeps from the project's tests what they have already, from their author or from an earlier patch.

use super::super::draft::Draft;
use super::super::method::{Idiom, escaped};
use super::idiom;
use super::own_rows::{OwnTable, provider_of};
use crate::java::code::Code;
use crate::java::generated::{has_added_rows, origin_of};
use crate::java::placeholder::FENCE;
use crate::java::style::Style;
use crate::java::syntax::{Node, tokens};
use crate::model::ids::RowId;
use crate::model::names::simple_name;
use crate::model::points::Branches;
use crate::model::ready::Proposal;
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::RowOrigin;
use crate::model::settings::Placing;
use std::collections::HashSet;

/// The tests that proze has generated and the project has taken, each with its package.
#[derive(Default)]
struct Taken<'a> {
    origins: HashSet<(&'a str, String)>,
    /// By the file that holds them.
    bodies: HashSet<(&'a str, Vec<String>)>,
}

/// Removes rows and proposals, and marks those that can join their original's table. Gives the skips.
pub fn sift(
    proposals: &mut Vec<Proposal>,
    place: Placing,
    suite: Option<&Branches>,
    code: &Code,
) -> Vec<Skip> {
    let (taken, mut skipped) = (Taken::of(code), Vec::new());
    proposals.retain_mut(|proposal| {
        let mut refusal = Refusal::SuiteChecksRows;
        if taken.has(proposal, code) {
            refusal = Refusal::AddedBefore;
            let gaining: Vec<RowId> =
                proposal.rows.iter().copied().filter(|row| gains(proposal, *row, suite)).collect();
            proposal.rows = gaining;
        } else if place == Placing::Beside {
            return true;
        }
        if place == Placing::Inside && proposal.has_news() {
            fit_to_class(proposal, code);
        }
        skipped.extend((!proposal.has_news()).then(|| proposal.property.refused(refusal)));
        proposal.has_news()
    });
    skipped
}

fn gains(proposal: &Proposal, row: RowId, suite: Option<&Branches>) -> bool {
    proposal.catches.iter().any(|catch| catch.rows.contains(&row))
        || proposal
            .branches
            .get(&row)
            .zip(suite)
            .is_some_and(|(own, suite)| !own.difference(suite).is_empty())
}

/// The author's row is in the table already, or just above. It is not worth a test of its own there.
fn fit_to_class(proposal: &mut Proposal, code: &Code) {
    let draft = Draft::of_proposal(proposal, String::new(), code);
    let table = OwnTable::for_rows_of(&draft, &Style::of(draft.test, code.roots.encoding.as_deref()), code);
    let is_spare = |row: RowId| {
        let is_caught_otherwise = |rows: &[RowId]| {
            rows.iter().any(|it| proposal.rows.contains(it) && proposal.origin(*it) != RowOrigin::Original)
        };
        proposal.origin(row) == RowOrigin::Original
            && proposal.has_new_row()
            && proposal.catches.iter().all(|it| !it.rows.contains(&row) || is_caught_otherwise(&it.rows))
    };
    let goes = |position: usize, row: RowId| match &table {
        Some(table) => table.is_known[position] || proposal.origin(row) == RowOrigin::Original,
        None => idiom(&draft.test, code) == Idiom::TestPerRow && is_spare(row),
    };
    let rows = proposal.rows.iter().enumerate().filter(|(position, row)| !goes(*position, **row));
    (proposal.rows, proposal.joins_table) = (rows.map(|(_, row)| *row).collect(), table.is_some());
}

impl<'a> Taken<'a> {
    fn of(code: &'a Code) -> Taken<'a> {
        let mut taken = Taken::default();
        for (path, file) in code.files.iter().filter(|(_, file)| file.source.text.contains("proze")) {
            for method in file.source.root().walk().filter(|node| node.is("method_declaration")) {
                let Some((origin, body)) = origin_of(method).zip(method.field("body")) else { continue };
                let parameters = method.field("parameters").into_iter().flat_map(Node::children);
                let names: Vec<_> = parameters.map(Node::name).collect();
                taken.origins.insert((package_of(path), origin));
                taken.bodies.insert((path, outline(body.text(), |word| names.iter().any(|it| it == word))));
            }
        }
        taken
    }

    /// Whether its original has given a test or rows before, or another original the same test.
    fn has(&self, proposal: &Proposal, code: &Code) -> bool {
        let test = code.of(proposal.test());
        let path = code.classes.tests[&test.class].source_path();
        let origin = format!("{}#{}", simple_name(&test.class), escaped(&test.method));
        let body = || {
            let parts = proposal.body.split(FENCE).enumerate().map(|(position, part)| match position % 2 {
                1 if part.parse::<usize>().is_ok() => "$",
                1 => simple_name(part),
                _ => part,
            });
            outline(&parts.collect::<String>(), |_| false)
        };
        self.origins.contains(&(package_of(&path), origin))
            || !self.bodies.is_empty() && self.bodies.contains(&(&*path, body()))
            || test.has_table() && [test.syntax()].into_iter().chain(provider_of(test)).any(has_added_rows)
    }
}

fn package_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(package, _)| package)
}

/// A body's tokens, with one sign for all its parameters.
fn outline(body: &str, is_parameter: impl Fn(&str) -> bool) -> Vec<String> {
    let all = tokens(body);
    let word =
        |at: usize| if is_parameter(all[at]) && all[at.saturating_sub(1)] != "." { "$" } else { all[at] };
    (0..all.len()).map(|at| word(at).to_owned()).collect()
}
