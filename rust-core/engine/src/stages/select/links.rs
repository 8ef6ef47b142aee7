//! Numbers a test's slots, and finds where a site's arguments appear again.

use super::inputs::Argument;
use super::sites::FoundSite;
use crate::java::assertions::is_written_out;
use crate::java::syntax::{Node, NodeId, declaration_of, is_written, variable_uses};
use crate::model::ids::{SiteId, SlotId, TiVec};
use crate::model::test::{Binding, Site, Slot};
use crate::model::types::Type;
use itertools::Itertools;
use std::collections::HashMap;

/// Two expressions with the same identity give the same value.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Identity {
    Written(String),
    Local(NodeId),
}

/// Only a literal, a constant, a field or an unchanged local has one, and what is written out from those.
pub fn identity(Argument { node, varargs, column }: &Argument, body: Node) -> Option<Identity> {
    match varargs {
        Some(span) => {
            let mut given = node.parent().children().filter(|it| span.contains(&it.start()));
            given
                .all(|it| identity_of(it, body).is_some())
                .then(|| Identity::Written(node.source.text[span.clone()].to_owned()))
        }
        None if node.parent().is("variable_declarator") => Some(Identity::Local(node.id)),
        // The test may change what a variable holds between two calls.
        None if node.is("identifier")
            && !column.parameter.kind.is_scalar()
            && declaration_of(*node).is_some() =>
        {
            None
        }
        None => identity_of(*node, body),
    }
}

fn identity_of(expression: Node, body: Node) -> Option<Identity> {
    let written = || Identity::Written(expression.text().to_owned());
    match expression.kind() {
        _ if expression.is_literal() || is_written_out(expression) => Some(written()),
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
        "cast_expression" => identity_of(expression.field("value")?, body).map(|_| written()),
        _ => None,
    }
}

/// Gives the sites their bindings and links, and gives the slots that those refer to.
pub fn add(body: Node, mut found: Vec<FoundSite>) -> (TiVec<SiteId, Site>, TiVec<SlotId, Slot>) {
    let mut slots: TiVec<SlotId, Slot> = TiVec::new();
    let mut slot_of: HashMap<(NodeId, bool), SlotId> = HashMap::new();
    let mut slot = |new: Slot| {
        *slot_of.entry((new.node, new.varargs.is_some())).or_insert_with(|| slots.push_and_get_key(new))
    };
    for (site, calls) in &mut found {
        for (column, input) in calls.iter().flat_map(|inputs| inputs.iter().enumerate()) {
            let parameter = Some(site.target.parameters[column].kind.clone());
            let slot = slot(Slot { node: input.node.id, parameter, varargs: input.varargs.clone() });
            site.bindings.push(Binding { slot, column });
        }
    }

    let may_link = |node: &Node| {
        node.is_literal()
            || node.is_variable()
            || matches!(node.kind(), "field_access" | "cast_expression")
            || is_written_out(*node)
                && (!node.is("array_initializer") || node.parent().is("variable_declarator"))
    };
    let by_text = body.walk().filter(may_link).into_group_map_by(|node| node.text());
    for (site, calls) in &mut found {
        let lists: Vec<Node> =
            site.calls.iter().filter_map(|call| body.source.node(*call).field("arguments")).collect();
        let is_own = |node: Node| {
            lists.iter().copied().chain(calls.iter().flatten().map(|it| it.node)).any(|it| it.holds(node))
        };
        for (column, input @ Argument { node: argument, .. }) in calls[0].iter().enumerate() {
            // Of two columns with one value, the first takes the links.
            let is_first = calls[0][..column].iter().all(|earlier| earlier.node.text() != argument.text());
            let is_spread =
                input.varargs.as_ref().is_some_and(|it| *it != argument.span() || argument.is_literal());
            if !is_first
                || is_spread
                || argument.text().ends_with("null")
                || identity_of(*argument, body).is_none()
            {
                continue;
            }
            let kind = &site.target.parameters[column].kind;
            let same = |node: &Node| {
                !argument.is("identifier") || declaration_of(*node) == declaration_of(*argument)
            };
            // Until the call, the test may still be filling it.
            let is_whole = |node: &Node| {
                kind.is_scalar() || !argument.is("identifier") || node.start() > lists[0].start()
            };
            let others = by_text.get(argument.text()).into_iter().flatten();
            for node in others
                .filter(|node| !is_own(**node) && can_vary(**node, kind) && same(node) && is_whole(node))
            {
                let slot = slot(Slot { node: node.id, parameter: None, varargs: None });
                site.links.push(Binding { slot, column });
            }
        }
    }
    (found.into_iter().map(|(site, _)| site).collect(), slots)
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
    let mut in_statement = node.ancestors().take_while(|ancestor| !ancestor.is_statement());
    let in_constant = in_statement.any(|ancestor| matches!(ancestor.kind(), "switch_label" | "annotation"));
    !in_constant
        && match user.kind() {
            "argument_list" | "assert_statement" => true,
            "method_invocation" | "array_initializer" | "variable_declarator" | "assignment_expression" => {
                kind.is_rich()
            }
            "field_access" | "array_access" | "enhanced_for_statement" => {
                !kind.is_scalar() && !is_written(user)
            }
            _ => false,
        }
}
