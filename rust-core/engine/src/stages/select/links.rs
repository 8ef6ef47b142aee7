//! Numbers a test's slots, and finds where a site's arguments appear again.

use crate::java::syntax::{Node, NodeId, declaration_of, is_written, variable_uses};
use crate::model::ids::{SiteId, SlotId, TiVec};
use crate::model::target::Type;
use crate::model::test::{Binding, Site, Slot};
use std::collections::HashMap;

/// Two expressions with the same identity give the same value.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Identity {
    Written(String),
    Local(NodeId),
}

/// Only a literal, a constant, a field or an unchanged local has one.
pub fn identity(expression: Node, body: Node) -> Option<Identity> {
    let written = || Identity::Written(expression.text().to_owned());
    match expression.kind() {
        _ if expression.is_literal() => Some(written()),
        "identifier" => match declaration_of(expression) {
            Some(local) => (!variable_uses(local, body).any(is_written)).then_some(Identity::Local(local.id)),
            None => {
                (!body.walk().any(|node| node.text() == expression.text() && is_written(node))).then(written)
            }
        },
        "field_access" => expression
            .field("field")
            .is_some_and(|field| !field.text().contains(char::is_lowercase))
            .then(written),
        "cast_expression" => identity(expression.field("value")?, body).map(|_| written()),
        _ => None,
    }
}

/// Fills in each site's bindings and links, and gives the slots that they refer to.
pub fn add(body: Node, sites: &mut TiVec<SiteId, Site>) -> TiVec<SlotId, Slot> {
    let mut slots: TiVec<SlotId, Slot> = TiVec::new();
    let mut slot_of: HashMap<NodeId, SlotId> = HashMap::new();
    for site in sites.iter_mut() {
        for call in &site.calls {
            for (column, argument) in body.source.node(*call).arguments().into_iter().enumerate() {
                site.bindings.push(Binding { slot: slots.next_key(), column });
                slot_of.insert(argument.id, slots.next_key());
                slots.push(Slot {
                    node: argument.id,
                    parameter: Some(site.target.parameters[column].kind.clone()),
                });
            }
        }
    }

    let mut by_text: HashMap<&str, Vec<Node>> = HashMap::new();
    for node in body.walk().filter(|node| {
        node.is_literal() || node.is_variable() || matches!(node.kind(), "field_access" | "cast_expression")
    }) {
        by_text.entry(node.text()).or_default().push(node);
    }
    for site in sites {
        let calls: Vec<Node> = site.calls.iter().map(|call| body.source.node(*call)).collect();
        let is_own = |node: Node| {
            calls.iter().any(|call| call.field("arguments").is_some_and(|list| list.holds(node)))
        };
        let arguments = calls[0].arguments();
        for (column, argument) in arguments.iter().enumerate() {
            // Of two columns with one value, the first takes the links.
            let is_first = arguments[..column].iter().all(|earlier| earlier.text() != argument.text());
            if !is_first || argument.text().ends_with("null") || identity(*argument, body).is_none() {
                continue;
            }
            let kind = &site.target.parameters[column].kind;
            let same = |node: &Node| {
                !argument.is("identifier") || declaration_of(*node) == declaration_of(*argument)
            };
            for node in by_text
                .get(argument.text())
                .into_iter()
                .flatten()
                .filter(|node| !is_own(**node) && can_vary(**node, kind) && same(node))
            {
                let slot = *slot_of
                    .entry(node.id)
                    .or_insert_with(|| slots.push_and_get_key(Slot { node: node.id, parameter: None }));
                site.links.push(Binding { slot, column });
            }
        }
    }
    slots
}

/// Where Java needs a constant, or narrows one, a parameter cannot stand in.
fn can_vary(node: Node, kind: &Type) -> bool {
    let is_operator = |node: &Node| {
        matches!(
            node.kind(),
            "binary_expression" | "parenthesized_expression" | "cast_expression" | "ternary_expression"
        )
    };
    let Some(user) = node.ancestors().find(|ancestor| !is_operator(ancestor)) else { return false };
    let in_constant = node
        .ancestors()
        .take_while(|ancestor| !ancestor.is_statement())
        .any(|ancestor| matches!(ancestor.kind(), "switch_label" | "annotation"));
    !in_constant
        && match user.kind() {
            "argument_list" | "assert_statement" => true,
            "method_invocation" | "array_initializer" | "variable_declarator" | "assignment_expression" => {
                kind.is_text()
            }
            _ => false,
        }
}
