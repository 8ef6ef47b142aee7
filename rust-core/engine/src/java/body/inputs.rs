//! Puts a row's parameters into a body, with the set-up that they reach the code through.

use crate::java::code::{Code, TestCode};
use crate::java::placeholder;
use crate::java::style::{Style, reindent};
use crate::java::syntax::{Edits, Node};
use crate::model::candidate::Variant;
use crate::model::test::Site;

/// Puts a placeholder in each slot that the row fills. Each use of an array or a collection but the last gets a
/// copy, as in the trials: a shared one would equal itself, whatever the code did to it.
pub fn with_parameters<'a>(test: TestCode<'a>, variant: &Variant, code: &Code) -> Edits<'a> {
    let (mut edits, bindings) = (Edits::new(&test.file.source), &variant.setup.bindings);
    let order = |node: Node| (test.body().holds(node), node.start());
    for binding in bindings {
        let (node, kind) = (test.slot(binding.slot), &variant.setup.columns[binding.column]);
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
    let (body, steps) = (test.body(), site.prelude.iter().map(|id| test.at(*id)));
    let text = edits.text_of(body.span());
    if steps.clone().all(|step| edits.text_of(step.span()) == step.text()) {
        return text;
    }
    let inner = body.children().next().map_or("", Node::indent);
    let lines =
        steps.map(|step| format!("\n{inner}{}", reindent(&as_local(step, edits), step.indent(), inner)));
    format!("{{{}{}", lines.collect::<String>(), &text[1..])
}

fn as_local(step: Node, edits: &Edits) -> String {
    let declared = || {
        let assignment = step.expression().filter(|it| it.is("assignment_expression"))?;
        let name = assignment.field("left")?.text().trim_start_matches("this.");
        let members = step.ancestors().find(|it| it.is_type())?.members();
        let field = members.into_iter().find(|it| it.declarators().any(|it| it.name() == name))?;
        Some(format!(
            "{} {name} = {};",
            field.field("type")?.text(),
            edits.text_of(assignment.field("right")?.span())
        ))
    };
    let start = step.field("type").filter(|_| step.is("field_declaration")).unwrap_or(step).start();
    declared().unwrap_or_else(|| edits.text_of(start..step.end()))
}
