//! The body of a test that fails while a row crashes the code, and passes once the code takes it or refuses it.

use super::inputs::{body_text, with_parameters};
use super::print::calls_of;
use crate::java::code::Code;
use crate::java::style::{Style, reindent};
use crate::java::syntax::Node;
use crate::model::candidate::Variant;
use crate::model::ids::RowId;
use crate::model::test::Form;
use std::collections::BTreeSet;

/// It keeps the original's calls up to the one that fails on `row`, and none of its claims.
pub fn crash_body(code: &Code, variant: &Variant, row: RowId) -> String {
    let (test, outcome) = (code.of(variant.candidate.test), &variant.outcomes[row]);
    let mut edits = with_parameters(test, &variant.setup.bindings, &variant.setup.columns, code);
    let thrower = test.thrower(outcome);
    // The last part that began may lie before the statement that threw.
    let end = thrower.map_or(test.body().end(), |it| it.end().max(test.span_of(variant.candidate.site).end));
    let mut gone = BTreeSet::from_iter(test.body().children().filter(|it| it.start() >= end).map(|it| it.id));
    for (id, assertion) in test.assertions.iter_enumerated().filter(|(_, it)| it.form == Form::Free) {
        let statement = test.assertion(id);
        if statement.outwards().any(|it| gone.contains(&it.id)) || !statement.is("expression_statement") {
            continue;
        }
        match calls_of(statement, &edits) {
            Some(calls) => edits.replace(assertion.span.clone(), calls),
            None if statement.parent().is_statement_list()
                && !statement.holds(thrower.unwrap_or(test.body())) =>
            {
                gone.insert(statement.id);
            }
            None => {}
        }
    }
    edits.remove_all(&gone);
    let (outer, unit) = (test.syntax().indent(), Style::of(test, code.roots.encoding.as_deref()).unit);
    let inner = test.body().children().next().map_or("", Node::indent);
    let tried = reindent(&body_text(test, variant.candidate.site, &edits), outer, inner);
    let crash = outcome.thrown.as_deref().map_or(String::new(), |class| {
        let name = code.classes.type_reference(class);
        let rethrow = match class {
            "java.lang.NullPointerException" => format!(
                "if (!crash.getStackTrace()[0].getMethodName().matches(\"require.*|check.*|notNull\")) {{\n\
                 {inner}{unit}{unit}throw crash;\n{inner}{unit}}}"
            ),
            _ => "throw crash;".to_owned(),
        };
        format!(" catch ({name} crash) {{\n{inner}{unit}{rethrow}\n{inner}}}")
    });
    format!(
        "{{\n{inner}try {}{crash} catch (Exception refusal) {{\n\
         {inner}{unit}// The code may refuse this input on purpose.\n{inner}}}\n{outer}}}",
        tried.trim_start()
    )
}
