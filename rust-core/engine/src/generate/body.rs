//! The body of a ready test: the original without what the property does not need.

use super::parameter_mark;
use super::tidy::{is_query, tidy};
use crate::classify::Property;
use crate::select::{Form, Test};
use crate::syntax::{Edits, Node, NodeId, Source, variable_uses};
use crate::trials::Run;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trim {
    /// Drops all that seems unused.
    Bold,
    /// Keeps every call.
    Whole,
    /// Also takes the plainest idiom. For a test that did not survive the bold way.
    Cautious,
}

pub fn with_parameters<'a>(test: &'a Test, run: &Run) -> Edits<'a> {
    let mut edits = Edits::new(&test.file.source);
    for (slot, column) in &run.setup.bindings {
        edits.replace(test.at(test.slots[*slot].node).span(), parameter_mark(*column));
    }
    edits
}

/// Whether `body` still reads a parameter that the test's own table fills.
pub fn needs_own_rows(test: &Test, body: &str) -> bool {
    let names: Vec<_> = test.row_parameters().into_iter().map(Node::name).collect();
    !names.is_empty()
        && (Source::parse(body.to_owned()).root().walk())
            .any(|node| node.is_variable() && names.contains(&node.identifier()))
}

/// The error says why the property cannot stand as a test.
pub fn ready_body(test: &Test, run: &Run, property: &Property, trim: Trim) -> Result<String, &'static str> {
    const NEEDS_OTHER: &str = "it needs the side effects of another assertion, which fails on its rows";
    let mut edits = with_parameters(test, run);
    let mut gone: BTreeSet<NodeId> = BTreeSet::new();
    let end = property.end_in(test);
    if trim == Trim::Bold {
        gone.extend(
            property
                .left_out
                .iter()
                .filter_map(|step| test.statements.get(step.checked_sub(test.assertions.len())?)),
        );
        gone.extend(tail(test, end));
    }
    for (other, assertion) in
        test.assertions.iter().enumerate().filter(|(_, assertion)| assertion.form == Form::Free)
    {
        let is_left_out = property.left_out.binary_search(&other).is_ok();
        // What a `catch` checks is part of the expectation that encloses it.
        let is_part = property.assertions.iter().any(|own| test.assertion_holds(*own, assertion.nodes[0]));
        let holds = || {
            property.rows.iter().all(|row| {
                run.outcomes[*row].passes(other)
                    || run.outcomes[*row].mark(other) == crate::worker::mark::NOT_REACHED
            })
        };
        let statement = test.at(assertion.nodes[0]);
        if property.assertions.contains(&other)
            || statement.ancestors().chain([statement]).any(|node| gone.contains(&node.id))
        {
            continue;
        } else if is_left_out && !(is_part && holds()) {
            gone.extend(&assertion.nodes);
        } else if !holds() {
            let calls = side_effects(statement, &edits).ok_or(NEEDS_OTHER)?;
            edits.replace(statement.span(), calls);
        }
    }
    remove_statements(&mut edits, test.body(), gone);
    let body = tidy(edits.text_of(test.body().span()), trim);
    if needs_own_rows(test, &body) {
        return Err("it still needs the parameters that its own table fills");
    }
    let uses_row = (0..run.setup.columns.len()).all(|column| body.contains(&parameter_mark(column)));
    uses_row.then(|| with_explained_catches(body)).ok_or("its assertion holds without the call")
}

/// Linters refuse an empty `catch` with no comment.
fn with_explained_catches(body: String) -> String {
    let source = Source::parse(body);
    let mut edits = Edits::new(&source);
    for clause in source.root().walk().filter(|node| node.is("catch_clause")) {
        let attempt = clause.parent();
        let first = attempt.field("body").and_then(|body| body.children().next());
        let is_bare = |block: &Node| block.text().split_whitespace().eq(["{", "}"]);
        if let (Some(block), Some(first)) = (clause.field("body").filter(is_bare), first) {
            edits.replace(block.span(), format!("{{\n{}// expected\n{}}}", first.indent(), attempt.indent()));
        }
    }
    edits.apply()
}

/// Also removes a loop, branch or `try` that is left with nothing to do.
pub(super) fn remove_statements(edits: &mut Edits, body: Node, mut gone: BTreeSet<NodeId>) {
    let nodes: Vec<Node> = body.walk().skip(1).collect();
    for &node in nodes.iter().rev() {
        let is_empty = |part: Node| {
            gone.contains(&part.id)
                || part.is("block")
                    && part.children().next().is_some()
                    && part.children().all(|inner| gone.contains(&inner.id))
        };
        let is_idle = match node.kind() {
            "if_statement" => node.children().filter(|part| part.role() != "condition").all(is_empty),
            "block" => node.parent().is_statement_list() && is_empty(node),
            _ if node.is_loop() || node.is_try() => {
                node.field("body").is_some_and(is_empty) && node.child("finally_clause").is_none()
            }
            _ => false,
        };
        if is_idle {
            gone.insert(node.id);
        }
    }
    edits.remove_all(&gone);
}

/// The statements between `end` and the test's last assertion, but for those that clean up.
fn tail(test: &Test, end: usize) -> BTreeSet<NodeId> {
    let last = (0..test.assertions.len()).map(|assertion| test.span_of(assertion).end).max().unwrap_or(0);
    let follows = |node: &Node| {
        node.parent().is_statement_list()
            && node.parent().start() < end
            && (end..last).contains(&node.start())
    };
    let statements: Vec<Node> = test.body().walk().filter(follows).collect();
    let mut gone = BTreeSet::new();
    for statement in statements.into_iter().rev() {
        let is_live = |node: Node| !node.ancestors().any(|outer| gone.contains(&outer.id));
        let is_needed = statement
            .declarators()
            .filter_map(|declarator| declarator.field("name"))
            .any(|name| variable_uses(name, statement.parent()).any(is_live));
        if !is_needed
            && !cleans_up(statement)
            && !matches!(
                statement.kind(),
                "break_statement" | "continue_statement" | "return_statement" | "switch_label"
            )
        {
            gone.insert(statement.id);
        }
    }
    gone
}

pub(super) fn cleans_up(statement: Node) -> bool {
    const WORDS: [&str; 11] = [
        "close",
        "shutdown",
        "stop",
        "dispose",
        "destroy",
        "restore",
        "release",
        "unregister",
        "cleanUp",
        "cleanup",
        "deleteOnExit",
    ];
    statement.expression().is_some_and(|call| {
        let name = call.name();
        let is_static =
            call.field("object").is_some_and(|object| object.text().starts_with(char::is_uppercase));
        WORDS.iter().any(|word| name.starts_with(word))
            || name == "delete" && call.arguments().is_empty()
            || is_static && ["set", "clear", "reset", "delete"].iter().any(|word| name.starts_with(word))
    })
}

/// The calls in an assertion's arguments, as statements.
fn side_effects(statement: Node, edits: &Edits) -> Option<String> {
    let chain = std::iter::successors(statement.expression(), |call| call.field("object"))
        .filter(|call| call.is_call());
    let mut effects: Vec<Node> = Vec::new();
    let mut inner: Vec<Node> = chain.flat_map(Node::arguments).flat_map(Node::walk).collect();
    inner.sort_by_key(|node| node.id);
    for node in inner {
        if node.is("lambda_expression") && effects.last().is_none_or(|outer| !outer.holds(node)) {
            return None;
        }
        let acts = node.is_call() && !is_query(node)
            || matches!(node.kind(), "assignment_expression" | "update_expression");
        if acts && effects.last().is_none_or(|outer| !outer.holds(node)) {
            effects.push(node);
        }
    }
    let statements: Vec<String> = effects.iter().map(|effect| edits.text_of(effect.span()) + ";").collect();
    let text = statements.join(&format!("\n{}", statement.indent()));
    (!statements.is_empty()).then(|| {
        if statements.len() > 1 && !statement.parent().is_statement_list() {
            format!("{{ {text} }}")
        } else {
            text
        }
    })
}
