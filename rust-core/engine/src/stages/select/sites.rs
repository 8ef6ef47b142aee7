//! Groups a test's calls of targets into sites.

use super::calls::Calls;
use super::links::identity;
use super::pairing::Call;
use crate::java::assertions::is_mocking;
use crate::java::syntax::Node;
use crate::model::ids::{SiteId, TiVec};
use crate::model::reason::Reason;
use crate::model::test::Site;
use std::collections::HashMap;

/// The sites in source order, and the line and reason of each call that is none.
pub fn find(body: Node, paired: &[Call], calls: &Calls) -> (TiVec<SiteId, Site>, Vec<(usize, Reason)>) {
    let mut sites: TiVec<SiteId, Site> = TiVec::new();
    let mut skipped = Vec::new();
    let mut by_arguments = HashMap::new();
    let mocking: Vec<Node> = paired
        .iter()
        .filter(|call| call.member().is_some_and(|member| is_mocking(&member.owner)))
        .map(|call| call.node)
        .collect();
    let mut in_source_order: Vec<&Call> = paired.iter().collect();
    in_source_order.sort_by_key(|call| call.node.field("arguments").map(Node::start));
    for call in in_source_order {
        let Some(target) = call.possible.iter().find_map(|member| calls.meaning(member).target) else {
            continue;
        };
        let arguments = call.node.arguments();
        if call.member().is_none() || arguments.len() != target.parameters.len() {
            skipped.push((call.node.line(), Reason::AmbiguousCall));
        } else if is_on_mock(call.node, &mocking) {
            skipped.push((call.node.line(), Reason::CallOnMock));
        } else {
            let fresh = sites.next_key();
            let key: Option<Vec<_>> = arguments.iter().map(|argument| identity(*argument, body)).collect();
            let site =
                key.map_or(fresh, |key| *by_arguments.entry((target.id.clone(), key)).or_insert(fresh));
            if site == fresh {
                let number = 1 + sites.iter().filter(|site| site.target.id == target.id).count();
                sites.push(Site {
                    target,
                    number,
                    line: call.node.line(),
                    calls: Vec::new(),
                    bindings: Vec::new(),
                    links: Vec::new(),
                });
            }
            sites[site].calls.push(call.node.id);
        }
    }
    (sites, skipped)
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
