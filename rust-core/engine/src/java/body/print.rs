//! Prints a test case: its original's body, with its values in and without the parts that it leaves out.

use super::checks::{CheckWriter, place_of_check};
use super::columns::Columns;
use super::groups::thin_out;
use super::inputs::{body_text, needs_own_rows, with_parameters};
use super::remarks::{remove_messages, without_comments};
use super::set_up::with_own_set_up;
use super::tidy::tidy;
use crate::java::assertions::is_plain_data;
use crate::java::classes::{Method, parameter_types};
use crate::java::code::{Code, TestCode};
use crate::java::literal;
use crate::java::placeholder::with_simple_names;
use crate::java::script::print_script;
use crate::java::style::Style;
use crate::java::syntax::{Edits, Node, NodeId, declaration_of, is_written, variable_uses};
use crate::model::case::{Example, Place, TestCase};
use crate::model::ids::{Part, SlotId};
use crate::model::reason::Refusal;
use crate::model::test::{Binding, Form};
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::Value;
use std::collections::BTreeSet;

/// As it would be delivered.
pub fn body_of(case: &TestCase, code: &Code) -> Result<String, Refusal> {
    print(case, &Columns::of(case, code), code)
}

/// Its statements with one row, for a reader.
pub fn draft_of<'t>(case: &TestCase<'t>, row: &Example<'t>, code: &Code) -> Option<String> {
    let case = TestCase { rows: vec![row.clone()], place: Place::Origin, ..case.clone() };
    Some(with_simple_names(body_of(&case, code).ok()?.trim().strip_prefix('{')?.strip_suffix('}')?.trim()))
}

/// A block, with a placeholder for each of the columns.
pub fn print(case: &TestCase, columns: &Columns, code: &Code) -> Result<String, Refusal> {
    let Some(site) = case.site() else {
        return print_script(case, columns, code).ok_or(Refusal::NeedsOtherStep);
    };
    let (test, kept) = (code.of(case.test()), case.kept());
    let style = Style::of(test, code.roots.encoding.as_deref());
    let mut edits = with_values(case, columns, &style, code);
    remove_messages(test, &mut edits);
    let places: Vec<Node> = case.checks().map(|check| place_of_check(test, check)).collect();
    let mut gone = cut(test, &kept, &places, &mut edits);
    for (id, assertion) in test.assertions.iter_enumerated().filter(|(_, it)| it.form == Form::Free) {
        let is_near_check =
            places.iter().any(|place| test.assertion_holds(id, *place) || place.holds(test.assertion(id)));
        let only_runs =
            kept.contains(&Part::Assertion(id)) && !is_near_check && !gone.contains(&assertion.nodes[0]);
        if only_runs && let Some(calls) = calls_of(test.assertion(id), &edits) {
            edits.replace(assertion.span.clone(), calls);
        }
    }
    let mut writer = CheckWriter::new(case, columns, &style, code, &mut edits);
    gone.extend(writer.needless_fails(&places));
    remove_statements(writer.edits, test, &kept, &mut gone);
    writer.write(&gone);

    let in_loop = |binding: &Binding| test.slot(binding.slot).ancestors().any(Node::is_loop);
    let body = body_text(test, site, &edits);
    let body = tidy(body, case.bindings().iter().any(in_loop)).ok_or(Refusal::NeedsOtherStep)?;
    let is_guest = matches!(case.place, Place::With(_) | Place::NamedAfter(..));
    let body = is_guest.then(|| with_own_set_up(test, &body, code)).flatten().unwrap_or(body);
    if needs_own_rows(test, &body) { Err(Refusal::NeedsOwnTable) } else { Ok(without_comments(body)) }
}

/// An input that is the author's in every row stays as the author wrote it.
fn with_values<'a>(case: &TestCase<'a>, columns: &Columns, style: &Style, code: &'a Code) -> Edits<'a> {
    let (test, bindings) = (code.of(case.test()), case.bindings());
    let column_of = |binding: &Binding| columns.inputs.iter().position(|input| *input == binding.column);
    let tabled: Vec<Binding> =
        bindings.iter().filter_map(|it| Some(Binding { column: column_of(it)?, ..*it })).collect();
    let kinds: Vec<Type> = columns.parameters.iter().map(|it| it.kind.clone()).collect();
    let mut edits = with_parameters(test, &tabled, &kinds, code);
    for binding in bindings.iter().filter(|it| column_of(it).is_none()) {
        let (input, value) = (&case.inputs[binding.column], &case.rows[0].values[binding.column]);
        if test.has_table() || case.authors_value(input) != Some(value) {
            let text = constant(test, binding.slot, value, case.parameter(input), style, code);
            test.fill(binding.slot, &text, &mut edits);
        }
    }
    // A parameter of the test's own table that is no input keeps the value that it had in the trials.
    let replaced = CheckWriter::replaced_value(case, code);
    for (subject, value) in &case.own_row {
        let Some(name) = declaration_of(test.subject(*subject)) else { continue };
        let literal = literal::java(value, name.parent().field("type").map_or("", Node::text), style.letters);
        for found in variable_uses(name, test.body()).filter(|it| replaced != Some(*it)) {
            if edits.text_of(found.span()) == found.text() {
                edits.replace(found.span(), &literal);
            }
        }
    }
    edits
}

fn constant(
    test: TestCode,
    slot: SlotId,
    value: &Value,
    parameter: &Parameter,
    style: &Style,
    code: &Code,
) -> String {
    let (node, kind) = (test.slot(slot), &parameter.kind);
    let spelling = style.spelling(code, Some(node));
    let is_spread =
        test.slots[slot].varargs.as_ref().is_some_and(|it| node.is_literal() || *it != node.span());
    match (value, kind) {
        // Without its type, a null may fit several overloads.
        (Value::Null, _)
            if node.parent().is("argument_list") && may_be_overloaded(node.parent().parent(), code) =>
        {
            format!("({}) null", spelling.type_of(kind))
        }
        // So may an empty list of arguments, or a lone null.
        (Value::Items(items), Type::Array(element))
            if is_spread && !matches!(items[..], [] | [Value::Null]) =>
        {
            spelling.list(items, element)
        }
        (Value::Items(items), Type::Array(element)) if node.is("array_initializer") => {
            format!("{{{}}}", spelling.list(items, element))
        }
        // The author's own literal shows that an int picks the right overload.
        (Value::Long(number), _) if node.text().parse::<i32>().is_ok() => {
            spelling.java(&Value::whole(Primitive::Int, *number).unwrap_or(value.clone()), kind)
        }
        _ => spelling.named(value, kind, &parameter.name),
    }
}

/// Going by its name alone.
fn may_be_overloaded(call: Node, code: &Code) -> bool {
    let methods = code.classes.own.values().chain(code.classes.tests.values()).flat_map(|it| &it.methods);
    let fits = |method: &Method| {
        method.is_variadic() || parameter_types(&method.descriptor).len() == call.arguments().len()
    };
    let namesakes = Vec::from_iter(methods.filter(|method| method.name == call.name() && fits(method)));
    namesakes.is_empty()
        || namesakes.iter().any(|it| it.is_variadic() || it.descriptor != namesakes[0].descriptor)
}

/// Takes out what is less than a statement, and gives the statements that go.
fn cut(test: TestCode, kept: &BTreeSet<Part>, places: &[Node], edits: &mut Edits) -> BTreeSet<NodeId> {
    let mut gone = BTreeSet::new();
    for part in test.parts().into_iter().filter(|part| !kept.contains(part)) {
        let node = test.at(test.node_of(part));
        match (part, node.declarators().next().and_then(|it| it.field("value"))) {
            (Part::Assertion(assertion), _) => gone.extend(&test.assertions[assertion].nodes),
            _ if test.is_chained(part) => {
                edits.replace(node.field("object").unwrap_or(node).end()..node.end(), "");
            }
            // A later statement may give the local another value.
            (_, Some(value)) => {
                let before = test.file.source.text[..value.start()]
                    .trim_end_matches(|it: char| it.is_whitespace() || it == '=');
                edits.replace(before.len()..value.end(), "");
            }
            (_, None) => drop(gone.insert(node.id)),
        }
    }
    // No trial can leave out the rest, but after the checks nothing hangs on it.
    let end = test.end_of(places);
    let actions = kept.iter().filter(|it| matches!(it, Part::Action(_))).map(|it| test.at(test.node_of(*it)));
    let is_soft = |part: &Part| matches!(part, Part::Assertion(it) if test.assertions[*it].is_soft);
    let (reports, has_soft_check) = (test.reports.iter().map(|it| test.at(*it)), kept.iter().any(is_soft));
    let needed: Vec<Node> = actions.chain(reports.clone().filter(|_| has_soft_check)).collect();
    let is_spare = |node: &Node| {
        node.parent().is_statement_list()
            && node.parent().start() < end
            && node.start() >= end
            && !needed.iter().any(|it| node.holds(*it))
            && !matches!(node.kind(), "break_statement" | "return_statement" | "switch_label")
            && node.declarators().all(|it| it.field("value").is_some_and(|value| !is_plain_data(value)))
            && !kept.iter().any(
                |it| matches!(it, Part::Assertion(it) if test.assertions[*it].nodes[1..].contains(&node.id)),
            )
    };
    gone.extend(test.body().walk().filter(is_spare).map(|node| node.id));
    gone.extend(reports.filter(|_| !has_soft_check).filter_map(Node::statement).map(|node| node.id));
    gone
}

/// Also removes a block or a group of assertions that is left with nothing to do, unless a trial needed it.
fn remove_statements(edits: &mut Edits, test: TestCode, kept: &BTreeSet<Part>, gone: &mut BTreeSet<NodeId>) {
    let needed: BTreeSet<NodeId> = kept.iter().map(|part| test.node_of(*part)).collect();
    let nodes: Vec<Node> = test.body().walk().skip(1).collect();
    let is_void = |statement: Node| statement.declarators().any(|it| !edits.text_of(it.span()).contains('='));
    let void: BTreeSet<NodeId> =
        nodes.iter().filter(|it| it.is_statement() && is_void(**it)).map(|it| it.id).collect();
    for &node in nodes.iter().rev() {
        thin_out(node, edits, gone);
        let is_empty = |part: Node| {
            let has_gone = |inner: Node| gone.contains(&inner.id) || void.contains(&inner.id);
            gone.contains(&part.id) || part.is("block") && part.children().map(has_gone).min() == Some(true)
        };
        let is_idle = match node.kind() {
            "if_statement" => node.children().filter(|part| part.role() != "condition").all(is_empty),
            "block" => node.parent().is_statement_list() && is_empty(node),
            _ if node.is_loop() || node.is_try() => {
                node.field("body").is_some_and(is_empty) && node.child("finally_clause").is_none()
            }
            _ => false,
        };
        if is_idle && !needed.contains(&node.id) {
            gone.insert(node.id);
        }
    }
    edits.remove_all(gone);
}

/// The calls in an assertion's arguments, as statements. Nothing if it has none, or a lambda.
pub(super) fn calls_of(statement: Node, edits: &Edits) -> Option<String> {
    let chain = statement.expression().into_iter().flat_map(Node::call_chain).filter(|call| call.is_call());
    let mut effects: Vec<Node> = Vec::new();
    let mut inner: Vec<Node> = chain.flat_map(Node::arguments).flat_map(Node::walk).collect();
    inner.sort_by_key(|node| node.id);
    for node in inner {
        if effects.last().is_some_and(|outer| outer.holds(node)) {
            continue;
        } else if node.is("lambda_expression") {
            return None;
        } else if node.is_call() && !is_plain_data(node) || node.children().any(is_written) {
            effects.push(node);
        }
    }
    let statements: Vec<String> = effects.iter().map(|effect| edits.text_of(effect.span()) + ";").collect();
    let text = statements.join(&format!("\n{}", statement.indent()));
    let needs_braces = statement.is_lambda_expression_body()
        || statements.len() > 1 && !statement.parent().is_statement_list();
    (!statements.is_empty()).then(|| if needs_braces { format!("{{ {text} }}") } else { text })
}
