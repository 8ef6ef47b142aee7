//! A JUnit 4 class may have a table already, and would run each new row once for each of its own.

use super::draft::Draft;
use super::layout::SourceClass;
use super::prune::words;
use crate::java::syntax::{Node, NodeId, Source};
use std::collections::HashSet;

/// The members that make up the class's table, if the drafts can do without it.
pub fn needless_members(top: &SourceClass, drafts: &[Draft]) -> Option<Vec<NodeId>> {
    let runs_table =
        top.node.annotation("RunWith").is_some_and(|runner| runner.text().contains("(Parameterized.class"));
    if !runs_table || top.node.field("superclass").is_some() {
        return None;
    }
    let mut filled: HashSet<String> = HashSet::new();
    for statement in top.constructors().into_iter().flat_map(Node::members) {
        filled.extend(words(statement.expression()?.field("left")?));
    }
    let names = |field: Node| field.declarators().map(|it| it.name().into_owned()).collect::<Vec<_>>();
    let is_part = |member: &Node| {
        member.is("constructor_declaration")
            || ["Parameters", "Parameter"].iter().any(|name| member.annotation(name).is_some())
            || names(*member).iter().any(|name| filled.contains(name))
    };
    let (table, rest): (Vec<Node>, Vec<Node>) = top.node.members().into_iter().partition(is_part);
    let columns: HashSet<String> = table.iter().copied().flat_map(names).collect();
    let reads_column = |code: Node| words(code).iter().any(|word| columns.contains(word));
    let mut bodies = drafts.iter().flat_map(|draft| &draft.methods);
    let is_needed = rest.into_iter().filter(|member| member.annotation("Test").is_none()).any(reads_column)
        || bodies.any(|method| reads_column(Source::parse(method.body.clone()).root()));
    (!is_needed).then(|| table.iter().map(|member| member.id).collect())
}
