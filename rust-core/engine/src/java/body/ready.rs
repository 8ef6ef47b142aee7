//! The body of a ready test: the original without what the property does not need.

use super::inputs::{body_text, with_parameters};
use super::recorded;
use super::remarks::without_stale_remarks;
use super::tidy::{cleans_up, is_query, remove_statements, tidy};
use crate::java::assertions::{is_bare_fail, operands};
use crate::java::code::{Code, TestCode};
use crate::java::placeholder;
use crate::java::syntax::{Edits, Node, NodeId, Source, traced, variable_uses};
use crate::model::candidate::Variant;
use crate::model::ids::{AssertionId, Step};
use crate::model::outcome::Mark;
use crate::model::ready::{Property, Trim};
use crate::model::reason::Refusal;
use crate::model::test::Form;
use std::collections::BTreeSet;

/// `f(x)` equals `x`, which every normalizer breaks on purpose.
pub fn expects_its_argument(test: TestCode, variant: &Variant, assertion: AssertionId) -> bool {
    let is_site = |node| variant.candidate.site.calls.contains(&traced(node).id);
    let is_parameter = |node: Node| variant.links.iter().any(|link| test.slot(link.slot) == node);
    operands(test.assertion(assertion))
        .is_some_and(|[a, b]| is_site(a) && is_parameter(b) || is_site(b) && is_parameter(a))
}

/// Whether `body` still reads a parameter that the test's own table fills.
pub fn needs_own_rows(test: TestCode, body: &str) -> bool {
    let names: Vec<_> = test.row_parameters().into_iter().map(Node::name).collect();
    !names.is_empty()
        && (Source::parse(body.to_owned()).root().walk())
            .any(|node| node.is_variable() && names.contains(&node.identifier()))
}

pub fn ready_body(code: &Code, property: &Property, trim: Trim) -> Result<String, Refusal> {
    let (test, variant) = (code.of(property.test()), property.variant);
    let mut edits = with_parameters(test, variant, code);
    let mut gone: BTreeSet<NodeId> = BTreeSet::new();
    if trim == Trim::Bold {
        gone.extend(property.left_out.iter().filter_map(|step| match step {
            Step::Statement(statement) => Some(test.statements[*statement]),
            Step::Assertion(_) => None,
        }));
    }
    let mut anchors = Vec::new();
    if let Some(recording) = &property.recording {
        anchors = recorded::anchors(test, variant.candidate.site, &recording.record);
        recorded::write(code, test, variant.candidate.site, recording, &mut edits);
        let last = anchors[anchors.len() - 1];
        gone.extend(tail(test, last.end(), test.body().end()));
        anchors.extend(witness_of_catch(test, last));
        gone.retain(|id| anchors.iter().all(|anchor| anchor.id != *id));
    } else if trim == Trim::Bold {
        let last = test.assertions.iter().map(|assertion| assertion.span.end).max().unwrap_or(0);
        gone.extend(tail(test, test.end_of(&property.assertions), last));
        gone.extend(afterthoughts(test, variant));
    }
    for (other, assertion) in test.assertions.iter_enumerated().filter(|(_, it)| it.form == Form::Free) {
        let statement = test.assertion(other);
        let is_left_out = property.left_out.contains(&Step::Assertion(other));
        // What a `catch` checks is part of the expectation that encloses it.
        let is_part = property.assertions.iter().any(|own| test.assertion_holds(*own, statement));
        let holds = || {
            let mut outcomes = property.rows.iter().map(|row| &variant.outcomes[*row]);
            outcomes.all(|outcome| outcome.passes(other) || outcome.mark(other) == Mark::NotReached)
        };
        let throws = || property.rows.iter().any(|row| property.throws(other, *row));
        if property.assertions.contains(&other)
            || anchors.iter().any(|anchor| test.assertion_holds(other, *anchor))
            || statement.ancestors().chain([statement]).any(|node| gone.contains(&node.id))
        {
            continue;
        } else if trim == Trim::Full && !is_part {
            match side_effects(statement, &edits) {
                _ if holds() => {}
                Some(calls) if !throws() => edits.replace(statement.span(), calls),
                _ => gone.extend(&assertion.nodes),
            }
        } else if is_left_out && !(is_part && holds()) {
            gone.extend(&assertion.nodes);
        } else if !holds() {
            let calls = side_effects(statement, &edits).ok_or(Refusal::NeedsOtherAssertion)?;
            edits.replace(statement.span(), calls);
        }
    }
    remove_statements(&mut edits, test.body(), gone);
    let body = tidy(body_text(test, variant.candidate.site, &edits), trim);
    if needs_own_rows(test, &body) {
        return Err(Refusal::NeedsOwnTable);
    }
    let uses_row =
        (0..variant.setup.columns.len()).all(|column| body.contains(&placeholder::parameter(column)));
    if !uses_row {
        return Err(Refusal::HoldsWithoutCall);
    }
    let originals = &variant.candidate.originals.rows;
    let body = if trim == Trim::Full {
        body
    } else {
        without_stale_remarks(body, test.body().text(), originals, test.framework)
    };
    Ok(with_explained_catches(body))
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

/// A check inside a `catch` needs the assertion or the `fail` after its `try`, which says that the `catch` was reached.
fn witness_of_catch<'a>(test: TestCode<'a>, check: Node<'a>) -> Option<Node<'a>> {
    let clause = check.ancestors().find(|it| it.is("catch_clause"))?;
    clause.parent().next_sibling().filter(|it| test.assertion_at(*it).is_some() || is_bare_fail(*it))
}

/// The statements between `end` and `last`, but for those that clean up.
fn tail(test: TestCode, end: usize, last: usize) -> BTreeSet<NodeId> {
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
            && test.reports.iter().all(|report| test.at(*report).statement() != Some(statement))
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

/// What follows the test's last assertion, and only reads, does nothing, or calls the object that took the row.
fn afterthoughts(test: TestCode, variant: &Variant) -> Vec<NodeId> {
    let last = test.assertions.iter().map(|assertion| assertion.span.end).max().unwrap_or(0);
    let is_shared = |name: &str| {
        let mut fields = test.file.source.root().walk().filter(|node| node.modifier("static").is_some());
        name.starts_with(char::is_uppercase) || fields.any(|it| it.declarators().any(|it| it.name() == name))
    };
    let receiver = test.at(variant.candidate.site.calls[0]).field("object").map(Node::text);
    let is_idle = |statement: Node| {
        let object = statement.expression().and_then(|call| call.field("object"));
        object.is_some_and(|it| Some(it.text()) == receiver && !is_shared(it.text())) && !cleans_up(statement)
    };
    let only_reads = |statement: Node| {
        statement.is_try() && statement.walk().filter(|it| it.is_call()).map(is_query).min() == Some(true)
    };
    let does_nothing = |statement: Node| {
        statement.expression().filter(|call| call.field("object").is_none()).is_some_and(|call| {
            let helpers = test.syntax().parent().children().filter(|it| it.name() == call.name());
            helpers.map(|it| it.field("body").is_some() && it.members().is_empty()).min() == Some(true)
        })
    };
    let later = test.body().children().filter(|it| it.start() >= last && !test.expects_exception());
    let reports = |statement: Node| test.reports.iter().any(|report| statement.holds(test.at(*report)));
    later
        .filter(|it| (is_idle(*it) || only_reads(*it) || does_nothing(*it)) && !reports(*it))
        .map(|statement| statement.id)
        .collect()
}

/// The calls in an assertion's arguments, as statements.
pub(super) fn side_effects(statement: Node, edits: &Edits) -> Option<String> {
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
        if statement.is_lambda_expression_body()
            || statements.len() > 1 && !statement.parent().is_statement_list()
        {
            format!("{{ {text} }}")
        } else {
            text
        }
    })
}
