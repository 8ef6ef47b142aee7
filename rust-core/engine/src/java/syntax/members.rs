//! Finds in the source what a class file declares.

use super::node::Node;
use crate::java::classes::parameter_types;
use crate::model::names::simple_name;

/// The method or constructor of `class` with this name and descriptor.
pub fn declared_method<'a>(class: Node<'a>, name: &str, descriptor: &str) -> Option<Node<'a>> {
    let members = class.members().into_iter().flat_map(|member| {
        if member.is("enum_body_declarations") { member.children().collect() } else { vec![member] }
    });
    let is_named = |member: &Node| match name {
        "<init>" => member.is("constructor_declaration"),
        _ => member.is("method_declaration") && member.name() == name,
    };
    let agrees = |(parameter, kind): &(Node, &String)| {
        parameter.field("type").is_some_and(|written| written.simple_name() == simple_name(kind))
    };
    let types = parameter_types(descriptor);
    let overloads = members.filter(is_named).filter(|member| member.parameters().count() == types.len());
    overloads.max_by_key(|member| member.parameters().zip(&types).filter(agrees).count())
}
