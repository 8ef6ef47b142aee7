//! Follows the parameters of a test's helper to the project's code.

use super::calls::Calls;
use super::inputs::{Column, MethodScope, Passage};
use super::set_up::SetUp;
use super::targets;
use crate::java::classes::Member;
use crate::java::pairing;
use crate::java::syntax::declared_method;
use crate::java::syntax::{Node, traced};
use crate::model::target::Target;
use crate::model::types::Parameter;
use std::sync::Arc;

/// How many helpers may hand a value on.
const LONGEST_RELAY: usize = 3;

/// The last method of the project that gets any of them, and a column for each parameter that reaches one.
pub fn relay(calls: &Calls, member: &Member, depth: usize) -> Option<(Arc<Target>, Vec<Option<Column>>)> {
    let (class, method) =
        calls.helper(member).filter(|_| depth < LONGEST_RELAY && member.name != "<init>")?;
    let kinds =
        Some(calls.index.capturable_types(method)).filter(|kinds| kinds.iter().any(Option::is_some))?;
    let file = calls.targets.source(class)?;
    let declared = file.source.class_named(class.local_name())?;
    let declared = declared_method(declared, &method.name, &method.descriptor)?;
    let (body, names) = (declared.field("body")?, targets::parameter_names(declared));
    let paired = pairing::pair(body, &calls.inlined(class, method));
    let scope = MethodScope { calls, body, paired: &paired, set_up: &SetUp::default(), depth: depth + 1 };

    let reads =
        |node: Node, name: &Node| traced(node).walk().any(|it| it.is_variable() && it.text() == name.text());
    let takes = |passage: &Passage, name: &Node| passage.inputs.iter().any(|input| reads(input.node, name));
    let passages =
        paired.iter().filter_map(|it| Some((it.node.end(), scope.passage(it.node, it.member()?)?)));
    let mut passages: Vec<(usize, Passage)> = passages.collect();
    passages.retain(|(_, passage)| {
        names.iter().zip(&kinds).any(|(name, kind)| kind.is_some() && takes(passage, name))
    });
    let (_, last) = passages.iter().max_by_key(|(end, _)| *end)?;
    let columns = names.iter().zip(kinds).map(|(name, kind)| {
        let kind = kind.filter(|_| passages.iter().any(|(_, passage)| takes(passage, name)))?;
        let whole =
            last.inputs.iter().find(|it| it.node.text() == name.text() && it.column.parameter.kind == kind);
        Some(Column {
            feeds: whole.and_then(|it| it.column.feeds),
            parameter: Parameter { name: name.text().to_owned(), kind },
        })
    });
    Some((last.callee.clone(), columns.collect()))
}
