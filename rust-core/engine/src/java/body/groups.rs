//! Takes the lambdas that have lost their checks out of `assertAll` and its kin.

use crate::java::assertions::{is_group, lambdas_of};
use crate::java::style::reindent;
use crate::java::syntax::{Edits, Node, NodeId};
use std::collections::BTreeSet;

/// `check();` for `assertAll(() -> check());`.
pub(super) fn lone_check(statement: Node) -> Option<String> {
    let group = statement.expression().filter(|call| call.name() == "assertAll" && *call != statement)?;
    let [lambda] = group.arguments()[..] else { return None };
    let check = lambda.field("body").filter(|body| body.is_call())?;
    Some(reindent(check.text(), lambda.indent(), statement.indent()) + ";")
}

/// If `node` is a group, removes its lambdas that are `gone`, or adds it there if all are.
pub(super) fn thin_out(node: Node, edits: &mut Edits, gone: &mut BTreeSet<NodeId>) {
    let Some(group) = node.expression().filter(|call| is_group(*call)) else { return };
    let is_idle = |lambda: &Node| {
        lambda.field("body").is_some_and(|body| {
            gone.contains(&body.id)
                || body.is("block")
                    && body.children().next().is_some()
                    && body.children().all(|inner| gone.contains(&inner.id))
        })
    };
    let (idle, kept): (Vec<Node>, Vec<Node>) = lambdas_of(group).into_iter().partition(is_idle);
    let Some(last_kept) = kept.last() else { return gone.extend([node.id]) };
    for lambda in &idle {
        gone.retain(|id| !lambda.holds(node.source.node(*id)));
    }
    let (leading, trailing): (Vec<Node>, Vec<Node>) = idle.iter().partition(|it| it.id < last_kept.id);
    for (lambda, next) in leading.iter().filter_map(|lambda| Some((lambda, lambda.next_sibling()?))) {
        let [start, end] = [*lambda, next].map(|it| node.source.comments_above(it.start()));
        edits.replace(start..end, "");
    }
    trailing.last().into_iter().for_each(|last| edits.replace(last_kept.end()..last.end(), ""));
}
