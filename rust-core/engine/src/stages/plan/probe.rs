//! Writes a test's probe. Nothing moves to another line, so that a failure's lines are the original's.

use crate::java::code::{Code, TestCode};
use crate::model::ids::Step;
use crate::model::probe::{Probe, ProbedTest, Wrap};
use crate::model::test::{Form, Slot, Test};
use crate::model::types::Type;

const PROBE: &str = "dev.proze.probe.Probe";

pub fn probe<'a>(test: &'a Test, code: &Code, has_sights: bool) -> Probe<'a> {
    let (id, source) = (ProbedTest::of(test).id, code.of(test));
    let mut wraps = Vec::new();
    let mut wrap = |span, before: String, after: &str| wraps.push(Wrap { span, before, after: after.into() });
    for (key, slot) in test.slots.iter_enumerated() {
        let ((span, comma), number) = (source.place_of(key), usize::from(key));
        match (&slot.parameter, &slot.varargs) {
            (Some(Type::Array(element)), Some(_)) => {
                let method = match &**element {
                    Type::Primitive(_) => element.name() + "s",
                    _ => format!("<{}>objects", element.spelled(&|name| code.classes.source_name(name))),
                };
                let call = format!("{comma}{PROBE}.{method}({id},{number}");
                if span.is_empty() { wrap(span, call + ")", "") } else { wrap(span, call + ",", ")") }
            }
            _ => wrap(span, format!("{PROBE}.at({id},{number},{}", opening(source, slot, code)), "))"),
        }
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
    let sights = test.sights.keys().filter(|_| has_sights).map(|sight| Wrap {
        span: source.sight(sight).span(),
        before: format!("{PROBE}.see({id},{},(", usize::from(sight)),
        after: "))".into(),
    });
    Probe { test, wraps, sights: sights.collect() }
}

/// What stands before a slot's own expression, with one open parenthesis.
fn opening(test: TestCode, slot: &Slot, code: &Code) -> String {
    let node = test.at(slot.node);
    match &slot.parameter {
        _ if node.is("array_initializer") => {
            let parts = [node.parent().parent().field("type"), node.parent().field("dimensions")];
            format!("(new {}", parts.into_iter().flatten().map(|it| it.text()).collect::<String>())
        }
        // The cast gives the argument the parameter's own type, so that javac picks the same overload.
        Some(kind)
            if *kind != Type::CharSequence
                && (kind.is_scalar() || node.is("null_literal") || !test.body().holds(node)) =>
        {
            format!("({})(", kind.spelled(&|name| code.classes.source_name(name)))
        }
        _ => "(".to_owned(),
    }
}
