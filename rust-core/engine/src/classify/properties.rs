//! The PUTs that say something beyond their originals, merged where they hold on the same rows.

use super::verdict::Tally;
use crate::plan::RowOrigin;
use crate::report::ReadyKind;
use crate::select::{Form, Test};
use crate::syntax::{Edits, Node, traced};
use crate::trials::{Candidate, Run, TriedTest};
use std::collections::BTreeMap;

/// Assertions of one variant of a candidate that the row reaches, and the rows on which they hold.
#[derive(Clone, Debug)]
pub struct Property {
    pub candidate: usize,
    pub run: usize,
    pub kind: ReadyKind,
    pub assertions: Vec<usize>,
    /// Positions in the candidate's rows.
    pub rows: Vec<usize>,
    /// Steps of the test that it holds without.
    pub left_out: Vec<usize>,
}

impl Property {
    /// Where the code ends that can affect it.
    pub fn end_in(&self, test: &Test) -> usize {
        let end_of = |&assertion: &usize| {
            let repeats = |node: &Node| {
                node.is_loop() || matches!(node.kind(), "lambda_expression" | "object_creation_expression")
            };
            let outer = test
                .at(test.assertions[assertion].nodes[0])
                .ancestors()
                .take_while(|node| node.id != test.node)
                .filter(repeats)
                .last();
            outer.map_or(test.span_of(assertion).end, |outer| {
                if outer.is_loop() { outer.end() } else { test.body().end() }
            })
        };
        if test.assertions.iter().any(|assertion| assertion.form == Form::Expectation) {
            return test.body().end();
        }
        self.assertions.iter().map(end_of).max().unwrap_or(0)
    }
}

pub fn properties(tried: &TriedTest) -> Vec<Property> {
    let mut properties: Vec<Property> = Vec::new();
    for (position, candidate) in tried.candidates.iter().enumerate() {
        // Linked variants go first: where one says all that the paper's does, the paper's is dropped.
        let first = properties.len();
        for (number, run) in candidate.runs.iter().enumerate().rev() {
            let mut by_rows: BTreeMap<Vec<usize>, Vec<(usize, ReadyKind)>> = BTreeMap::new();
            for &assertion in &run.assertions {
                let rows: Vec<usize> =
                    (0..run.outcomes.len()).filter(|row| run.outcomes[*row].passes(assertion)).collect();
                let covers = |other: &Property| {
                    other.assertions.contains(&assertion)
                        && rows.iter().all(|row| other.rows.binary_search(row).is_ok())
                };
                if let Some(kind) =
                    kind(tried, candidate, run, assertion).filter(|_| !properties[first..].iter().any(covers))
                {
                    by_rows.entry(rows).or_default().push((assertion, kind));
                }
            }
            properties.extend(by_rows.into_iter().map(|(rows, merged)| Property {
                candidate: position,
                run: number,
                kind: merged.iter().map(|(_, kind)| *kind).min().unwrap_or(ReadyKind::FalsifiablyCoupled),
                assertions: merged.into_iter().map(|(assertion, _)| assertion).collect(),
                rows,
                left_out: Vec::new(),
            }));
        }
    }
    properties.sort_by_key(|property| (property.candidate, property.assertions[0]));
    properties
}

fn kind(tried: &TriedTest, candidate: &Candidate, run: &Run, assertion: usize) -> Option<ReadyKind> {
    let tally = Tally::of_run(candidate, run, assertion, |origin| origin != RowOrigin::Original);
    if tally.passed == 0 || !tried.baseline.as_ref()?.outcome.passes(assertion) {
        None
    } else if run.is_linked() {
        (!is_tautology(tried.test, run, assertion)).then_some(ReadyKind::Linked)
    } else if tally.rejected > 0 {
        Some(ReadyKind::FalsifiablyCoupled)
    } else {
        (tally.varied > 0
            && !tried.test.assertions[assertion].is_weak
            && !is_tautology(tried.test, run, assertion))
        .then_some(ReadyKind::GeneralOracle)
    }
}

/// The two things that an equality check compares.
pub fn operands(test: &Test, assertion: usize) -> Option<[Node<'_>; 2]> {
    let call = test.at(test.assertions[assertion].nodes[0]).expression()?;
    let arguments = call.arguments();
    let is_message = |node: &Node| {
        node.is("string_literal") || node.is("binary_expression") || node.is("lambda_expression")
    };
    match (&*call.name(), &arguments[..]) {
        ("assertEquals" | "assertSame" | "assertArrayEquals", [a, b]) => Some([*a, *b]),
        ("assertEquals" | "assertSame" | "assertArrayEquals", [message, a, b])
            if is_message(message) && !is_message(b) =>
        {
            Some([*a, *b])
        }
        ("assertEquals" | "assertSame" | "assertArrayEquals", [a, b, ..]) => Some([*a, *b]),
        ("assertThat", [.., actual, matcher]) => Some([
            *actual,
            *matcher
                .walk()
                .filter(|node| node.is_call())
                .take_while(|node| matches!(&*node.name(), "is" | "equalTo"))
                .last()?
                .arguments()
                .first()?,
        ]),
        ("isEqualTo" | "isSameAs", [expected]) => Some([
            *std::iter::successors(Some(call), |call| call.field("object"))
                .filter(|node| node.is_call())
                .last()?
                .arguments()
                .first()?,
            *expected,
        ]),
        _ => None,
    }
}

/// Whether it compares the parameter with itself.
fn is_tautology(test: &Test, run: &Run, assertion: usize) -> bool {
    let mut edits = Edits::new(&test.file.source);
    for (slot, column) in &run.setup.bindings {
        edits.replace(test.at(test.slots[*slot].node).span(), format!("${column}"));
    }
    let text = |node: Node| {
        Some(edits.text_of(node.span()))
            .filter(|text| text.starts_with('$'))
            .unwrap_or_else(|| edits.text_of(traced(node).span()))
    };
    let is_parameter_only =
        |node: Node| !traced(node).walk().any(Node::is_call) || text(node).starts_with('$');
    operands(test, assertion).is_some_and(|[a, b]| text(a) == text(b) && is_parameter_only(a))
}
