//! Writes a test's probe. Nothing moves to another line, so that a failure's lines are the original's.

use crate::java::code::{Code, TestCode};
use crate::model::ids::Part;
use crate::model::observation::SubjectSource;
use crate::model::probe::{Probe, ProbedTest, Wrap};
use crate::model::test::{ActionForm, Form, Slot, Test};
use crate::model::types::Type;

const PROBE: &str = "dev.proze.probe.Probe";

pub fn probe<'a>(test: &'a Test, code: &Code) -> Probe<'a> {
    let (id, source) = (ProbedTest::of(test).id, code.of(test));
    let mut wraps = Vec::new();
    let mut wrap = |span, before: String, after: &str| {
        wraps.push(Wrap { span, before, after: after.into(), is_optional: false });
    };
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
        let step = Part::Assertion(key).in_probe(test.assertions.len());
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
    let (outer, inner) = extras(source, id, code);
    Probe { test, wraps: outer.into_iter().chain(wraps).chain(inner).collect() }
}

/// What only test cases use: a switch for each action, and a view of each subject and caught exception. The first
/// go round a slot of the same span, and the second inside it.
fn extras(test: TestCode, id: u32, code: &Code) -> (Vec<Wrap>, Vec<Wrap>) {
    let wrap = |span, before: String, after: String| Wrap { span, before, after, is_optional: true };
    let (mut outer, mut inner, mut innermost) = (Vec::new(), Vec::new(), Vec::new());
    for (key, action) in test.actions.iter_enumerated() {
        let (part, node) = (Part::Action(key).in_probe(test.assertions.len()), test.at(action.node));
        let runs = format!("{PROBE}.run({id},{part})");
        match &action.form {
            ActionForm::Statement => outer.push(wrap(node.span(), format!("if({runs})"), String::new())),
            ActionForm::FirstValue { value, zero } => {
                outer.push(wrap(test.at(*value).span(), format!("{runs}?("), format!("):{zero}")));
            }
            ActionForm::ChainedCall { class } => {
                let receiver = format!("{PROBE}.<{}>receiver()", code.classes.source_name(class));
                let span = node.field("object").unwrap_or(node).span();
                let skips = format!("({PROBE}.skips({id},{part},");
                outer.push(wrap(span, skips, format!(")?{receiver}:{receiver}")));
                innermost.push(wrap(node.span(), String::new(), ")".into()));
            }
        }
    }
    for (key, subject) in test.subjects.iter_enumerated() {
        let see = format!("{PROBE}.see({id},{},(", usize::from(key));
        let node = test.at(subject.node);
        inner.push(match node.statement().filter(|_| subject.source == SubjectSource::Left) {
            // A row may fail the author's assertion, of which only the call will stay.
            Some(statement) => {
                let see = format!("{see}{}));", node.text());
                let after = format!("}}catch(AssertionError proze$){{{see}throw proze$;}}{see}}}");
                wrap(statement.span(), "{try{".into(), after)
            }
            None => wrap(node.span(), see, "))".into()),
        });
    }
    for catcher in test.catchers.iter().map(|node| test.at(*node)) {
        let caught = format!("{PROBE}.caught({id},");
        inner.push(match catcher.field("body").zip(catcher.child("catch_formal_parameter")) {
            Some((body, it)) => wrap(body.span(), format!("{{{caught}{});", it.name()), "}".into()),
            None => wrap(catcher.span(), caught, ")".into()),
        });
    }
    inner.append(&mut innermost);
    (outer, inner)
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
