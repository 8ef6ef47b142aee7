//! Groups a test's calls of targets into sites.

use super::indirect::target_of;
use super::inputs::{Argument, MethodScope};
use super::links::identity;
use crate::java::assertions::is_mocking;
use crate::java::pairing::{Call, calls_of};
use crate::java::syntax::Node;
use crate::model::reason::Reason;
use crate::model::test::Site;
use crate::model::types::Type;
use std::collections::HashMap;

/// A site that has no slots yet, with the inputs of each of its calls.
pub type FoundSite<'a> = (Site, Vec<Vec<Argument<'a>>>);

/// The sites in source order, those in set-up last, and the line and reason of each call that is none.
pub fn find<'a>(scope: &MethodScope<'_, '_, 'a>) -> (Vec<FoundSite<'a>>, Vec<(usize, Reason)>) {
    let MethodScope { body, paired, calls, set_up, .. } = *scope;
    let (mut sites, mut skipped) = (Vec::<FoundSite>::new(), Vec::new());
    let mut by_arguments = HashMap::new();
    let mocking: Vec<Node> = calls_of(paired, |member| is_mocking(&member.owner)).collect();
    let mut in_source_order: Vec<&Call> = paired.iter().collect();
    in_source_order
        .sort_by_key(|call| (!body.holds(call.node), call.node.field("arguments").map(Node::start)));
    for call in in_source_order {
        let passage = call.member().and_then(|member| scope.passage(call.node, member));
        let is_target = body.holds(call.node) && call.possible.iter().any(|it| calls.meaning(it).is_target());
        let Some(passage) = passage else {
            skipped.extend(is_target.then(|| (call.node.line(), Reason::AmbiguousCall)));
            continue;
        };
        if is_on_mock(call.node, &mocking) {
            skipped.extend(is_target.then(|| (call.node.line(), Reason::CallOnMock)));
        } else if passage.inputs.iter().all(|input| body.holds(input.node) || can_vary_in_set_up(input)) {
            let (target, fresh) = (target_of(&passage), sites.len());
            let key: Option<Vec<_>> = passage.inputs.iter().map(|input| identity(input, body)).collect();
            let site = key
                .filter(|_| body.holds(call.node))
                .map_or(fresh, |key| *by_arguments.entry((target.id.clone(), key)).or_insert(fresh));
            if site == fresh {
                let number = 1 + sites.iter().filter(|(site, _)| site.target.id == target.id).count();
                let prelude = set_up.prelude(&passage.inputs.iter().map(|it| it.node).collect::<Vec<_>>());
                let (calls, bindings, links) = Default::default();
                let site = Site { target, number, line: call.node.line(), calls, bindings, prelude, links };
                sites.push((site, Vec::new()));
            }
            sites[site].0.calls.push(call.node.id);
            sites[site].1.push(passage.inputs);
        }
    }
    (sites, skipped)
}

/// The probes of several tests wrap the same expression there, one round the other.
fn can_vary_in_set_up(Argument { node, column, .. }: &Argument) -> bool {
    let kind = &column.parameter.kind;
    (kind.is_scalar() || matches!(kind, Type::Array(it) if it.is_scalar()))
        && !matches!(node.kind(), "array_initializer" | "argument_list")
}

/// `when(mock.f(1))`, `verify(mock).f(1)` or `mock.f(anyInt())`.
fn is_on_mock(call: Node, mocking: &[Node]) -> bool {
    let user = call.parent().parent();
    let is_stubbed = call.parent().is("argument_list")
        && mocking.contains(&user)
        && matches!(&*user.name(), "when" | "given" | "expect" | "stub");
    let is_verified = call.field("object").is_some_and(|receiver| {
        mocking.contains(&receiver) && !matches!(&*receiver.name(), "spy" | "getValue")
    });
    is_stubbed || is_verified || call.arguments().iter().any(|argument| mocking.contains(argument))
}
