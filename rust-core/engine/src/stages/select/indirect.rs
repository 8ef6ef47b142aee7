//! The target of a site whose values reach the project through a wrapper or a helper.

use super::inputs::Passage;
use crate::java::literal;
use crate::java::syntax::{Node, declaration_of, traced};
use crate::model::target::{Indirect, Target};
use crate::model::types::{Parameter, Type};
use crate::model::value::Value;
use std::sync::Arc;

/// The callee itself, if a row of it is just what the inputs take.
pub fn target_of(Passage { callee, helper, inputs }: &Passage) -> Arc<Target> {
    let feeds: Option<Vec<usize>> = inputs.iter().map(|it| it.column.feeds).collect();
    let parameters: Vec<Parameter> = inputs.iter().map(|it| it.column.parameter.clone()).collect();
    let is_alike = |(own, other): (&Parameter, &Parameter)| own.kind == other.kind;
    if feeds == Some((0..callee.parameters.len()).collect())
        && parameters.iter().zip(&callee.parameters).all(is_alike)
    {
        return callee.clone();
    }
    let list: Vec<String> =
        parameters.iter().map(|it| format!("{} {}", it.kind.unboxed_name(), it.name)).collect();
    let row =
        inputs.iter().map(|it| written(it.node, &it.column.parameter.kind).filter(|_| it.varargs.is_none()));
    let written = row.collect::<Option<_>>().into_iter().collect();
    // As in `acme.Fields#read(java.io.Reader) from fieldsOf(java.lang.String line)`.
    Arc::new(Target {
        id: format!("{} from {}({})", callee.id, helper.as_deref().unwrap_or_default(), list.join(", ")),
        parameters,
        uncaptured: Vec::new(),
        indirect: Some(Indirect { source: callee.id.clone(), feeds, written }),
        ..Target::clone(callee)
    })
}

/// The value that the source spells out, there or in a local or a constant of the same file.
fn written(node: Node, kind: &Type) -> Option<Value> {
    let part = |role| written(node.field(role)?, kind);
    match (node.kind(), kind) {
        ("identifier", _) if declaration_of(node).is_some() => {
            Some(traced(node)).filter(|it| *it != node).and_then(|it| written(it, kind))
        }
        ("identifier", _) => {
            let fields = node.ancestors().filter(|it| it.is_type()).flat_map(Node::members);
            let constant = fields
                .filter(|it| it.modifier("final").is_some())
                .flat_map(Node::declarators)
                .find(|it| it.name() == node.text());
            written(constant?.field("value").filter(|it| it.end() <= node.start() || it.is_literal())?, kind)
        }
        ("cast_expression" | "array_creation_expression", _) => part("value"),
        ("binary_expression", Type::String) => {
            Some(Value::Text([part("left")?.units()?, part("right")?.units()?].concat().into()))
        }
        ("array_initializer", Type::Array(element)) => {
            Value::Items(node.children().map(|it| written(it, element)).collect::<Option<_>>()?)
                .conformed(kind)
        }
        ("true" | "false" | "unary_expression", _) => Value::from_json(node.text(), kind),
        ("field_access", Type::Enum(_)) => Some(Value::Enum(node.field("field")?.text().into())),
        _ => match (literal::read(node)?, kind.primitive()) {
            (Value::Long(number), Some(primitive)) => Value::whole(primitive, number),
            (value, _) => value.conformed(kind),
        },
    }
}
