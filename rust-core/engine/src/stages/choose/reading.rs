//! What a test asks of its reviewer.

use crate::java::code::TestCode;
use crate::java::syntax::{Node, Source, declaration_of, traced};
use crate::model::ready::{Property, ReadyKind};
use std::collections::HashSet;

/// A guess, since it stands in another file.
const CALLS_OF_INHERITED_SET_UP: usize = 3;

/// The calls of a body, and of the helpers and set-up that its file would copy for it.
pub fn call_count(body: &str, test: TestCode) -> usize {
    let source = Source::parse(body.to_owned());
    let members = test.syntax().ancestors().filter(|it| it.is_type()).flat_map(Node::members);
    let methods: Vec<Node> = members.filter(|it| it.is("method_declaration")).collect();
    let inherits = test
        .syntax()
        .ancestors()
        .filter_map(|it| it.field("superclass"))
        .any(|it| !it.text().ends_with("TestCase"));

    let (mut pending, mut seen, mut count) = (vec![source.root()], HashSet::new(), 0);
    while let Some(code) = pending.pop() {
        count += code.walk().filter(|node| node.is_call() || node.is_loop()).count();
        // No trial can leave out a link of a chain, and one with fixed arguments is often beside the point.
        let is_link = |it: &Node| {
            it.is("method_invocation")
                && it.role() == "object"
                && it.field("object").is_some_and(Node::is_call)
        };
        count +=
            code.walk().filter(is_link).filter(|it| it.arguments().into_iter().all(Node::is_literal)).count();
        let is_field = |it: Node| {
            it.is_variable() && it.text().starts_with(char::is_lowercase) && declaration_of(it).is_none()
        };
        let reads_fixture = code.walk().any(is_field);
        count += if reads_fixture && inherits { CALLS_OF_INHERITED_SET_UP } else { 0 };
        let called: Vec<_> =
            code.walk().filter(|it| it.is_call() && it.field("object").is_none()).map(Node::name).collect();
        let is_needed =
            |method: &&Node| called.contains(&method.name()) || reads_fixture && method.is_set_up();
        pending.extend(methods.iter().filter(is_needed).filter(|method| seen.insert(method.id)));
    }
    count
}

/// Whether a reader sees that a check is about the row: it is not weak, and it follows the row or looks at its call.
pub fn is_pointed(property: &Property, test: TestCode) -> bool {
    let calls = &property.variant.candidate.site.calls;
    let shows_call = |node: Node| traced(node).walk().any(|part| calls.contains(&part.id));
    // Most rows name nothing that the test has set up, so this holds for them as a matter of course.
    let finds_nothing = |check: Node| {
        let denies = check
            .expression()
            .is_some_and(|it| matches!(&*it.name(), "assertNull" | "assertFalse" | "isNull" | "isFalse"));
        denies
            && property.kind == ReadyKind::FalsifiablyCoupled
            && property.rows.len() > property.rejected_rows().count()
    };
    property.assertions.iter().any(|own| {
        !test.assertions[*own].is_weak
            && !finds_nothing(test.assertion(*own))
            && (property.kind == ReadyKind::Linked
                || test.expects_exception()
                || test.assertion(*own).walk().any(shows_call))
    })
}
