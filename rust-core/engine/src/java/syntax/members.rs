//! Finds in the source what a class file declares.

use super::node::Node;
use crate::model::names::simple_name;

/// The method or constructor of `class` with this name and these parameter types.
pub fn declared_method<'a>(class: Node<'a>, name: &str, types: &[String]) -> Option<Node<'a>> {
    let members = class.members().into_iter().flat_map(|member| {
        if member.is("enum_body_declarations") { member.children().collect() } else { vec![member] }
    });
    let is_named = |member: &Node| {
        if name == "<init>" {
            member.is("constructor_declaration")
        } else {
            member.is("method_declaration") && member.name() == name
        }
    };
    let parameters = |member: Node<'a>| {
        member.field("parameters").map_or_else(Vec::new, |list| list.children().collect::<Vec<_>>())
    };
    let agreeing = |member: &Node<'a>| {
        parameters(*member)
            .iter()
            .zip(types)
            .filter(|(parameter, kind)| {
                parameter.field("type").is_some_and(|written| written.simple_name() == simple_name(kind))
            })
            .count()
    };
    members.filter(is_named).filter(|member| parameters(*member).len() == types.len()).max_by_key(agreeing)
}
