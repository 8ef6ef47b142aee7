//! The body of a single-assertion PUT. It passes exactly when its trial does.

use super::inputs::{body_text, with_parameters};
use super::print::calls_of;
use crate::java::code::{Code, TestCode};
use crate::java::syntax::Node;
use crate::model::candidate::Variant;
use crate::model::ids::AssertionId;
use crate::model::test::Form;

pub fn put_body(code: &Code, variant: &Variant, own: AssertionId) -> String {
    let test = code.of(variant.candidate.test);
    let mut edits = with_parameters(test, &variant.setup.bindings, &variant.setup.columns, code);
    let body = test.body();
    let needs_witness = needs_witness(test, own);
    for (id, assertion) in test.assertions.iter_enumerated() {
        let step = usize::from(id);
        let statement = test.assertion(id);
        let held = "if (outcome$[0] == null) outcome$[0] = true;";
        let (before, after) = match assertion.form {
            // No `catch` sees its failure, which would show when the test ends.
            Form::Free if id != own && assertion.is_soft => {
                let calls = calls_of(statement, &edits).unwrap_or_default();
                let text = format!("{{ try {{ {calls} }} catch (Throwable ignored${step}) {{ }} }}");
                edits.replace(assertion.span.clone(), text);
                continue;
            }
            Form::Free if id != own => {
                ("try { ".to_owned(), format!(" }} catch (Throwable ignored${step}) {{ }}"))
            }
            Form::Free if needs_witness => (
                format!("try {{ {held} "),
                format!(" }} catch (Throwable failure${step}) {{ outcome$[0] = false; }}"),
            ),
            Form::Pinned if id == own && needs_witness && statement.parent().is_statement_list() => {
                (format!("{held} "), String::new())
            }
            Form::Pinned if id == own && needs_witness => (format!("{{ {held} "), " }".to_owned()),
            _ => continue,
        };
        match statement.is_lambda_expression_body() {
            true => edits.wrap(assertion.span.clone(), format!("{{ {before}"), format!(";{after} }}")),
            false => edits.wrap(assertion.span.clone(), before, after),
        }
    }
    let text = body_text(test, variant.candidate.site, &edits);
    if !needs_witness {
        return text;
    }
    let inner = body.children().next().map_or("", Node::indent);
    let check = if test.has_class_table {
        // Another row of the class's table may reach the assertion, which is enough.
        r#"org.junit.Assume.assumeTrue(outcome$[0] != null); if (!outcome$[0]) throw new AssertionError("failed");"#
    } else {
        r#"if (!Boolean.TRUE.equals(outcome$[0])) throw new AssertionError(outcome$[0] == null ? "not reached" : "failed");"#
    };
    format!(
        "{{\n{inner}final Boolean[] outcome$ = {{null}};\n{inner}try {text} finally {{\n{inner}{check}\n{inner}}}\n{}}}",
        test.syntax().indent()
    )
}

/// Whether the test could pass without the assertion having run and held.
fn needs_witness(test: TestCode, own: AssertionId) -> bool {
    let statement = test.assertion(own);
    let may_leave =
        test.body().walk().any(|node| node.is("return_statement") && node.start() < statement.start());
    test.assertions[own].form != Form::Expectation
        && (statement.parent() != test.body() || may_leave || test.expects_exception())
}
