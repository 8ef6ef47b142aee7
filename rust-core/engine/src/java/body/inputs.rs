//! Puts a row's parameters into a body, with the set-up that they reach the code through.

use crate::java::assertions::operands;
use crate::java::code::{Code, TestCode};
use crate::java::placeholder;
use crate::java::style::{Style, reindent};
use crate::java::syntax::{Edits, Node, Source, traced};
use crate::model::ids::AssertionId;
use crate::model::test::{Binding, Site};
use crate::model::types::Type;

/// `f(x)` equals `x`, which every normalizer breaks on purpose.
pub fn expects_its_argument(
    test: TestCode,
    site: &Site,
    bindings: &[Binding],
    assertion: AssertionId,
) -> bool {
    let is_site = |node| site.calls.contains(&traced(node).id);
    let is_parameter = |node: Node| bindings.iter().any(|link| test.slot(link.slot) == node);
    operands(test.assertion(assertion))
        .is_some_and(|[a, b]| is_site(a) && is_parameter(b) || is_site(b) && is_parameter(a))
}

/// Whether `body` still reads a parameter that the test's own table fills.
pub fn needs_own_rows(test: TestCode, body: &str) -> bool {
    let names: Vec<_> = test.row_parameters().into_iter().map(Node::name).collect();
    !names.is_empty()
        && (Source::parse(body.to_owned()).root().walk())
            .any(|node| node.is_variable() && names.contains(&node.identifier()))
}

/// Puts a placeholder in each slot that the row fills. Each use of an array or a collection but the last gets a
/// copy, as in the trials: a shared one would equal itself, whatever the code did to it.
pub fn with_parameters<'a>(
    test: TestCode<'a>,
    bindings: &[Binding],
    kinds: &[Type],
    code: &Code,
) -> Edits<'a> {
    let mut edits = Edits::new(&test.file.source);
    let order = |node: Node| (test.body().holds(node), node.start());
    for binding in bindings {
        let (node, kind) = (test.slot(binding.slot), &kinds[binding.column]);
        let is_used_later =
            bindings.iter().any(|it| it.column == binding.column && order(test.slot(it.slot)) > order(node));
        let is_frozen = ["List.of(", "Set.of(", "Map.of("].iter().any(|it| node.text().starts_with(it));
        let mut parameter = placeholder::parameter(binding.column);
        if is_used_later && !kind.is_scalar() && !is_frozen {
            parameter =
                Style::of(test, code.roots.encoding.as_deref()).spelling(code, None).copy(&parameter, kind);
        }
        test.fill(binding.slot, &parameter, &mut edits);
    }
    edits
}

/// The edited body. If the edits reach into the site's set-up, it starts with that, and the fields become locals.
pub(super) fn body_text(test: TestCode, site: &Site, edits: &Edits) -> String {
    let (text, steps) = (edits.text_of(test.body().span()), site.prelude.iter().map(|id| test.at(*id)));
    let is_edited = steps.clone().any(|step| edits.text_of(step.span()) != step.text());
    with_first_lines(test, &text, steps.filter(|_| is_edited).map(|step| (step, as_local(step, edits))))
}

/// Each line comes with the code that it was made from.
pub(super) fn with_first_lines<'a>(
    test: TestCode,
    body: &str,
    lines: impl Iterator<Item = (Node<'a>, String)>,
) -> String {
    let inner = test.body().children().next().map_or("", Node::indent);
    let lines = lines.map(|(step, text)| format!("\n{inner}{}", reindent(&text, step.indent(), inner)));
    format!("{{{}{}", lines.collect::<String>(), &body[1..])
}

pub(super) fn as_local(step: Node, edits: &Edits) -> String {
    let declared = || {
        let assignment = step.expression().filter(|it| it.is("assignment_expression"))?;
        let name = assignment.field("left")?.text().trim_start_matches("this.");
        let members = step.ancestors().find(|it| it.is_type())?.members();
        let field = members.into_iter().find(|it| it.declarators().any(|it| it.name() == name))?;
        let value = edits.text_of(assignment.field("right")?.span());
        Some(format!("{} {name} = {value};", field.field("type")?.text()))
    };
    let start = step.field("type").filter(|_| step.is("field_declaration")).unwrap_or(step).start();
    declared().unwrap_or_else(|| edits.text_of(start..step.end()))
}
