//! What a test asks of its reviewer.

use crate::java::code::TestCode;
use crate::java::syntax::{Node, Source, traced};
use crate::model::ready::{Property, ReadyKind};
use std::collections::HashSet;

/// The statements of a body, and of the helpers that its file would copy for it.
pub fn statement_count(body: &str, test: TestCode) -> usize {
    let source = Source::parse(body.to_owned());
    let methods: Vec<Node> =
        test.file.source.root().walk().filter(|node| node.is("method_declaration")).collect();
    let (mut pending, mut seen, mut count) = (vec![source.root()], HashSet::new(), 0);
    while let Some(code) = pending.pop() {
        count += code.walk().filter(|node| node.is_statement()).count();
        for call in code.walk().filter(|node| node.is("method_invocation") && node.field("object").is_none())
        {
            pending.extend(
                methods.iter().filter(|method| method.name() == call.name() && seen.insert(method.id)),
            );
        }
    }
    count
}

/// Whether a reader sees that a check is about the row: it is not weak, and it follows the row or looks at its call.
pub fn is_pointed(property: &Property, test: TestCode) -> bool {
    let calls = &property.variant.candidate.site.calls;
    let shows_call = |node: Node| traced(node).walk().any(|part| calls.contains(&part.id));
    property.assertions.iter().any(|own| {
        !test.assertions[*own].is_weak
            && (property.kind == ReadyKind::Linked
                || test.expects_exception()
                || test.assertion(*own).walk().any(shows_call))
    })
}
