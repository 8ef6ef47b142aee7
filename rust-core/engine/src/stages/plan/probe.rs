//! Writes a test's probe. Nothing moves to another line, so that a failure's lines are the original's.

use crate::java::code::Code;
use crate::model::ids::Step;
use crate::model::probe::{Probe, ProbedTest, Wrap};
use crate::model::target::Type;
use crate::model::test::{Form, Test};

const PROBE: &str = "dev.proze.probe.Probe";

pub fn probe<'a>(test: &'a Test, code: &Code) -> Probe<'a> {
    let (id, source) = (ProbedTest::of(test).id, code.of(test));
    let mut wraps = Vec::new();
    let mut wrap = |span, before: String, after: &str| wraps.push(Wrap { span, before, after: after.into() });
    for (number, slot) in test.slots.iter().enumerate() {
        // The cast gives the argument the parameter's own type, so that javac picks the same overload.
        let cast = match &slot.parameter {
            None | Some(Type::CharSequence) => String::new(),
            Some(kind) => format!("({})", code.classes.source_name(kind.name())),
        };
        wrap(source.at(slot.node).span(), format!("{PROBE}.at({id},{number},{cast}("), "))");
    }
    for (key, assertion) in test.assertions.iter_enumerated() {
        let step = Step::Assertion(key).in_probe(test.assertions.len());
        let call = |method: &str| format!("{PROBE}.{method}({id},{step})");
        let (span, statement) = (assertion.span.clone(), source.assertion(key));
        match assertion.form {
            Form::Free => {
                let catch =
                    format!("}}catch(Throwable proze${step}){{{PROBE}.fail({id},{step},proze${step});}}}}");
                let end = if statement.is_lambda_expression_body() { ";" } else { "" };
                wrap(span, format!("{{if({})try{{", call("on")), &format!("{end}{catch}"));
            }
            Form::Pinned if matches!(statement.kind(), "return_statement" | "yield_statement") => {
                wrap(span, format!("{{{};", call("on")), "}");
            }
            Form::Pinned if statement.parent().is_statement_list() => {
                wrap(span, call("open") + ";", &(call("close") + ";"));
            }
            Form::Pinned => wrap(span, format!("{{{};", call("open")), &(call("close") + ";}")),
            // `if (true)` keeps what follows reachable for javac, whatever the body ends with.
            Form::Expectation => {
                wrap(source.body().span(), format!("{{{};if(true)", call("on")), &(call("unmet") + ";}"));
            }
        }
    }
    for (key, statement) in test.statements.iter_enumerated() {
        let step = Step::Statement(key).in_probe(test.assertions.len());
        wrap(source.at(*statement).span(), format!("if({PROBE}.run({id},{step}))"), "");
    }
    let sights = test.sights.keys().map(|sight| Wrap {
        span: source.sight(sight).span(),
        before: format!("{PROBE}.see({id},{},(", usize::from(sight)),
        after: "))".into(),
    });
    Probe { test, wraps, sights: sights.collect() }
}
