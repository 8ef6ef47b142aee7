//! A row that breaks the project's constraints stands only in a test that has it validated, and expects the refusal.

use crate::java::code::Code;
use crate::java::validation::{is_valid_argument, is_valid_script, validates};
use crate::model::case::{Answer, Check, Example, Input, TestCase};
use crate::model::value::Value;
use crate::model::web::ResponseKind;

pub fn is_valid(case: &TestCase, row: &Example, code: &Code) -> bool {
    let expects_refusal =
        || case.checks().zip(&row.expected).any(|(check, answer)| is_refusal(check, answer));
    if let Some(script) = case.script() {
        return is_valid_script(&script.with_row(&row.values), &code.classes)
            || script.callees().any(|it| validates(&it.name))
            || script.request().is_some() && expects_refusal();
    }
    let is_fit = |(input, value): (&Input, &Value)| {
        case.authors_value(input) == Some(value)
            || input.argument().is_none_or(|it| {
                is_valid_argument(&case.test().sites[it.site].target, it.column, value, &code.classes)
            })
    };
    let is_about_refusal = || {
        let body = code.of(case.test()).body();
        expects_refusal()
            || case.test().expects_exception()
            || body.walk().any(|it| it.is_call() && (validates(&it.name()) || it.name() == "isBadRequest"))
    };
    case.inputs.iter().zip(&row.values).all(is_fit) || is_about_refusal()
}

fn is_refusal(check: &Check, answer: &Answer) -> bool {
    match check.view().and_then(|it| it.response()).map(|it| it.kind) {
        Some(ResponseKind::Status) => matches!(answer.value().and_then(Value::whole_number), Some(400 | 422)),
        Some(kind) => kind == ResponseKind::FieldError,
        None => check.expected_message().is_some(),
    }
}
