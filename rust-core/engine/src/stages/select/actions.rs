//! Finds the code beside a test's assertions that a trial can switch off, and the places where it catches exceptions.

use crate::java::assertions::{is_assertion_library, is_bare_fail, is_plain_data};
use crate::java::classes::{ClassIndex, ClassRole, Member, return_type};
use crate::java::code::TestCode;
use crate::java::pairing::{Call, calls_of, member_at};
use crate::java::syntax::{Node, NodeId, declaration_of, store_at, variable_uses};
use crate::model::ids::{ActionId, TiVec};
use crate::model::test::{Action, ActionForm};
use crate::model::types::Type;

pub fn find(test: TestCode, paired: &[Call], index: &ClassIndex) -> TiVec<ActionId, Action> {
    let action = |node: Node| {
        let form = match node.is_statement() {
            true => statement_form(test, node, paired),
            false => chained_form(test, node, member_at(paired, node)?, index),
        };
        Some(Action { node: node.id, form: form? })
    };
    let nodes = test.body().walk().filter(|node| node.is_statement() || node.is("method_invocation"));
    nodes.filter_map(action).collect()
}

pub fn catchers(body: Node, paired: &[Call]) -> Vec<NodeId> {
    let gives_exception = |it: &Member| {
        is_assertion_library(&it.owner) && it.name.contains("Throws") && it.descriptor.ends_with("Throwable;")
    };
    let is_named = |clause: &Node| clause.child("catch_formal_parameter").is_some_and(|it| it.name() != "_");
    let clauses = body.find_all("catch_clause").filter(is_named);
    clauses.chain(calls_of(paired, gives_exception)).map(|node| node.id).collect()
}

fn statement_form(test: TestCode, statement: Node, paired: &[Call]) -> Option<ActionForm> {
    let is_apart = |outer: Node| {
        matches!(outer.kind(), "lambda_expression" | "class_body" | "finally_clause")
            || test.assertions.iter().any(|assertion| assertion.nodes.contains(&outer.id))
    };
    let jumps = ["return", "break", "continue", "yield", "throw"].map(|word| format!("{word}_statement"));
    if !statement.parent().is_statement_list()
        || statement.outwards().take_while(|it| it.id != test.node).any(is_apart)
        || jumps.iter().any(|kind| statement.is(kind))
        || is_bare_fail(statement)
        || test.reports.iter().any(|report| statement.holds(test.at(*report)))
    {
        return None;
    }
    let is_first_store = |variable: &Node| gives_first_value(*variable, statement);
    let (local, value) = match statement.declarators().collect::<Vec<_>>()[..] {
        [only] => (only.field("name")?, only.field("value").filter(|value| !is_plain_data(*value))?),
        [_, _, ..] => return None,
        [] => match statement.walk().find(is_first_store) {
            Some(variable) => {
                (declaration_of(variable)?, store_at(variable).filter(|it| it.0 == statement)?.1)
            }
            // A pattern's variable may be in scope after the statement.
            None => return (!statement.walk().any(declares_pattern)).then_some(ActionForm::Statement),
        },
    };
    let declared = local.parent().parent().field("type")?.text();
    let is_object = member_at(paired, value).is_some_and(|it| {
        !matches!(return_type(&it.descriptor).and_then(|it| Type::named(&it)), Some(Type::Primitive(_)))
    });
    let zero = match declared {
        _ if value.is("array_initializer") || declared == "var" && !is_object => return None,
        _ if local.parent().field("dimensions").is_some() => "null",
        "boolean" => "false",
        "byte" | "short" | "char" | "int" | "long" | "float" | "double" => "0",
        _ => "null",
    };
    Some(ActionForm::FirstValue { value: value.id, zero })
}

fn declares_pattern(node: Node) -> bool {
    node.is("instanceof_expression") && (node.field("name").is_some() || node.field("pattern").is_some())
}

/// Whether javac would take the local, which is declared before `statement`, to have no value without this write.
fn gives_first_value(variable: Node, statement: Node) -> bool {
    let is_stored = variable.is_variable() && variable.role() == "left";
    let Some(local) = declaration_of(variable).filter(|local| is_stored && !statement.holds(*local)) else {
        return false;
    };
    let comes_before =
        |(store, _): (Node, Node)| store.end() <= statement.start() && store.parent().holds(statement);
    local.parent().is("variable_declarator")
        && local.parent().field("value").is_none()
        && !variable_uses(local, local.parent().parent().parent()).filter_map(store_at).any(comes_before)
}

fn chained_form(test: TestCode, node: Node, member: &Member, index: &ClassIndex) -> Option<ActionForm> {
    let (receiver, (declaring, position)) = (node.field("object")?, index.resolve(member)?);
    let (method, class) = (&declaring.methods[position], index.class(&member.owner)?);
    let is_value = receiver.is_call() || receiver.is("identifier") && !method.is_static();
    let is_generic = method.signature.as_ref().is_some_and(|it| !it.ends_with(&format!(")L{};", class.name)));
    let can_be_named = class.is_public() || class.package() == index.class(&test.declaring)?.package();
    let fits = is_value
        && !is_generic
        && can_be_named
        && index.role(&class.name) != ClassRole::Dependency
        && return_type(&member.descriptor) == Some(class.binary_name())
        && !node.is_lambda_expression_body()
        && !matches!(node.parent().kind(), "expression_statement" | "for_statement");
    fits.then(|| ActionForm::ChainedCall { class: class.binary_name() })
}
