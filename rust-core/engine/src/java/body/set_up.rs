//! A test that leaves its class takes along the set-up of the fields that it names.

use super::inputs::{as_local, with_first_lines};
use crate::java::code::{Code, TestCode};
use crate::java::syntax::{Edits, Node, Source, declaration_of};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The body with a local for each such field. Nothing if it needs a helper, or a field that takes more than one step.
pub fn with_own_set_up(test: TestCode, body: &str, code: &Code) -> Option<String> {
    let holders =
        [&*test.class, test.top_level_class()].into_iter().flat_map(|it| code.classes.hierarchy(it));
    let paths = BTreeSet::from_iter(holders.map(|it| it.source_path()));
    let nodes = paths.iter().filter_map(|it| code.files.get(it)).flat_map(|file| file.source.root().walk());
    let members: Vec<Node> = nodes.filter(|it| it.is_type()).flat_map(Node::members).collect();
    let names: Vec<_> = members.iter().flat_map(|it| it.declarators().chain([*it])).map(Node::name).collect();
    let is_member = |node: &Node| {
        let is_bare = node.is_variable() && declaration_of(*node).is_none()
            || node.is("type_identifier")
            || node.role() == "name"
                && node.parent().is("method_invocation")
                && node.parent().field("object").is_none();
        node.is("this") || node.is("super") || is_bare && names.contains(&node.identifier())
    };
    let set_up = members.iter().filter(|it| it.is_set_up()).flat_map(|it| it.members());
    let steps: Vec<Node> = set_up
        .chain(members.iter().copied().filter(|it| it.declarators().any(|it| it.field("value").is_some())))
        .collect();

    let source = Source::parse(body.to_owned());
    let mut open: Vec<&str> = source.root().walk().filter(is_member).map(Node::text).collect();
    let mut taken: Vec<Node> = Vec::new();
    while let Some(name) = open.pop() {
        let naming =
            steps.iter().filter(|step| step.walk().any(|it| it.text() == name) && !taken.contains(step));
        let naming: Vec<Node> = naming.copied().collect();
        match naming[..] {
            [] if taken.iter().any(|step| field_of(*step) == Some(name)) => {}
            [step] if field_of(step) == Some(name) && std::ptr::eq(step.source, test.syntax().source) => {
                open.extend(step.walk().filter(is_member).map(Node::text));
                taken.push(step);
            }
            _ => return None,
        }
    }
    taken.sort_by_key(|step| (!step.is("field_declaration"), step.id));
    let edits = Edits::new(&test.file.source);
    Some(with_first_lines(test, body, taken.into_iter().map(|step| (step, as_local(step, &edits)))))
}

/// The field that a step gives its value, unless that is a constant.
fn field_of(step: Node<'_>) -> Option<&str> {
    let assigned = step.expression().and_then(|it| it.field("left"));
    let only = step.declarators().exactly_one().ok().filter(|_| step.annotations().next().is_none());
    let field = assigned.or_else(|| only?.field("name"))?;
    Some(field.text()).filter(|name| name.starts_with(char::is_lowercase))
}
