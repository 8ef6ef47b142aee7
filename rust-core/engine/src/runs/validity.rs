//! A row that breaks the project's constraints stands only in a test that has it validated, and expects the refusal.
//! One that garbles a date or an account's number stands in none.

use crate::java::code::Code;
use crate::java::habits::{compacted, pattern_of};
use crate::java::validation::{is_valid_argument, is_valid_script, validates};
use crate::model::case::{Answer, Check, Example, Input, TestCase};
use crate::model::rows::RowOrigin;
use crate::model::value::Value;
use crate::model::web::ResponseKind;

/// A text with so many digits has a fixed pattern, and one with half as many looks like a try at it.
const DIGITS_OF_A_PATTERN: usize = 8;

/// Whether a made-up text has left the pattern of those that tests give there. What lenient code makes of that is an
/// accident. It may end early or lack its separators, and a refusal may be about one wrong character.
pub fn is_garbled(case: &TestCase, row: &Example, code: &Code) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).count();
    let is_refused = case.first_check().expected_message().is_some() || case.test().expects_exception();
    case.inputs.iter().zip(&row.values).any(|(input, value)| {
        let is_made_up = row.origin == RowOrigin::Derived && case.authors_value(input) != Some(value);
        let text = value.as_text().filter(|it| is_made_up && 2 * digits(it) >= DIGITS_OF_A_PATTERN);
        let Some(text) = text.filter(|_| case.parameter(input).kind.is_text()) else { return false };
        let own = case.authors_value(input).and_then(Value::as_text);
        let known = Vec::from_iter(
            own.as_deref().into_iter().chain(code.habits().texts_given_to(&case.target().name)),
        );
        let (pattern, head) = (pattern_of(&text), text.split(['+', 'Z']).next().unwrap_or_default());
        let fits = |known: &&str| {
            let (own, compact) =
                (pattern_of(known), String::from_iter(compacted(&Vec::from_iter(known.chars()))));
            own.starts_with(&pattern)
                || is_refused && differ_in_one(&own, &pattern)
                // Any digits would fit a row of digits, so these must be the author's.
                || compact.starts_with(head) && pattern_of(&compact).starts_with(&pattern)
        };
        known.iter().any(|it| digits(it) >= DIGITS_OF_A_PATTERN) && !known.iter().any(fits)
    })
}

/// Whether one character is replaced, added or lost.
fn differ_in_one(a: &str, b: &str) -> bool {
    let start = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let end = a.chars().rev().zip(b.chars().rev()).take_while(|(a, b)| a == b).count();
    let [a, b] = [a, b].map(|it| it.chars().count());
    a.abs_diff(b) <= 1 && start + end + 1 >= a.max(b)
}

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
