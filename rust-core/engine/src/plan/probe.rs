//! Writes a probe: a test's source in which sites take their arguments from the worker, and each
//! assertion records its own outcome. Nothing moves to another line.

use crate::classes::ClassIndex;
use crate::select::{Form, Test};
use crate::syntax::Edits;
use crate::target::Type;
use crate::worker::ProbedTest;

const PROBE: &str = "dev.proze.probe.Probe";

/// Subclasses that inherit a test share its probe, and so its id.
fn id_of(test: &Test) -> u32 {
    crate::cache::key_of(&(&test.declaring.name, &test.method)).short() as u32 >> 1
}

pub fn probed_test(test: &Test) -> ProbedTest {
    ProbedTest {
        id: id_of(test),
        class: test.test_class(),
        method: test.method.clone(),
        descriptor: test.descriptor.clone(),
        assertions: test.assertions.len(),
        slots: test.slots.len(),
    }
}

pub fn add_probe(edits: &mut Edits, test: &Test, classes: &ClassIndex) {
    let id = id_of(test);
    for (number, slot) in test.slots.iter().enumerate() {
        // The cast gives the argument the parameter's own type, so that javac picks the same overload.
        let cast = match &slot.parameter {
            None | Some(Type::CharSequence) => String::new(),
            Some(kind) => format!("({})", classes.source_name(kind.name())),
        };
        edits.wrap(test.at(slot.node).span(), format!("{PROBE}.at({id},{number},{cast}("), "))");
    }
    for (step, assertion) in test.assertions.iter().enumerate() {
        let call = |method: &str| format!("{PROBE}.{method}({id},{step})");
        match assertion.form {
            Form::Free => {
                let catch =
                    format!("}}catch(Throwable proze${step}){{{PROBE}.fail({id},{step},proze${step});}}}}");
                edits.wrap(test.span_of(step), format!("{{if({})try{{", call("on")), catch);
            }
            Form::Pinned
                if matches!(test.at(assertion.nodes[0]).kind(), "return_statement" | "yield_statement") =>
            {
                edits.wrap(test.span_of(step), format!("{{{};", call("on")), "}");
            }
            Form::Pinned if test.at(assertion.nodes[0]).parent().is_statement_list() => {
                edits.wrap(test.span_of(step), call("open") + ";", call("close") + ";");
            }
            Form::Pinned => {
                edits.wrap(test.span_of(step), format!("{{{};", call("open")), call("close") + ";}")
            }
            // `if (true)` keeps what follows reachable for javac, whatever the body ends with.
            Form::Expectation => {
                edits.wrap(test.body().span(), format!("{{{};if(true)", call("on")), call("unmet") + ";}")
            }
        }
    }
    for (offset, statement) in test.statements.iter().enumerate() {
        edits.wrap(
            test.at(*statement).span(),
            format!("if({PROBE}.run({id},{}))", test.assertions.len() + offset),
            "",
        );
    }
}
