//! Words for the values and the calls of a printed body. Its parameters start with `$`.

use crate::java::literal;
use crate::java::syntax::{Node, traced};
use crate::model::names::capitalized;
use crate::model::value::Value;
use crate::stages::review::limits::LONGEST_WORD;
use heck::ToUpperCamelCase;
use regex::Regex;
use std::sync::LazyLock;

/// These only hand a value on, or change its form.
const VAGUE_CALLS: &str = "format getTime get toString equals getClass getSimpleName iterator next build asList trim getBytes intValue booleanValue toPlainString orElse clone singleton singletonList singletonMap";
const SIGNS: &str = "?QuestionMark|-Dash|+Plus|=EqualsSign|.Dot|,Comma|:Colon|/Slash|*Star|%Percent|_Underscore|\"Quote| Space|\0NulCharacter|{OpeningBrace|}ClosingBrace|&Ampersand|@AtSign|#Hash";

/// As JSON.
static FAR_DATE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"^"[2-9][1-9]\d\d-\d\d-\d\d"#).expect("a valid pattern"));

pub fn name_of_sign(sign: char) -> Option<&'static str> {
    SIGNS.split('|').find_map(|it| it.strip_prefix(sign))
}

/// The expression that a value comes from: without casts, and through locals.
pub fn source_of(value: Node<'_>) -> Node<'_> {
    let inner = traced(value.bare());
    if inner == value { value } else { source_of(inner) }
}

/// The calls and fields that lead to a value and say what it is, the last first.
pub fn path_to(value: Node<'_>) -> Vec<Node<'_>> {
    let value = source_of(value);
    let is_static = value
        .field("object")
        .is_some_and(|it| it.is("identifier") && it.text().starts_with(char::is_uppercase));
    let is_vague = !(is_static && value.name() == "equals")
        && (VAGUE_CALLS.split(' ').any(|it| it == name_of(value))
            || ["List.of", "Set.of", "Map.of"].iter().any(|it| value.text().starts_with(it)));
    let is_telling = (value.is_call() || value.is("field_access"))
        && !is_vague
        && name_of(value).contains(char::is_lowercase);
    let parts: Vec<Node> = match value.kind() {
        "method_invocation" | "field_access" if is_telling => value.field("object").into_iter().collect(),
        "method_invocation" => value.arguments().into_iter().chain(value.field("object")).collect(),
        "object_creation_expression" if matches!(&*name_of(value), "newString") => {
            return value.arguments().into_iter().flat_map(path_to).collect();
        }
        "binary_expression" | "unary_expression" | "array_access" | "block" | "expression_statement" => {
            value.children().collect()
        }
        _ => Vec::new(),
    };
    let rest = parts.into_iter().map(path_to).find(|path| !path.is_empty());
    is_telling.then_some(value).into_iter().chain(rest.into_iter().flatten()).collect()
}

/// Of a call or a field. A constructor's is as in `newCart`.
pub fn name_of(call: Node) -> String {
    match call.field("type").filter(|_| call.is_call()) {
        Some(class) => format!("new{}", class.simple_name()),
        None => call.field("field").or(call.field("name")).map_or("", Node::text).to_owned(),
    }
}

/// `Total` for `getTotal`.
pub fn property_of(accessor: Node) -> String {
    let name = name_of(accessor);
    capitalized(name.strip_prefix("get").filter(|it| !it.is_empty()).unwrap_or(&name))
}

pub fn parameter(value: Node) -> Option<String> {
    let value = source_of(value);
    let copied = value.field("object").filter(|_| value.name() == "clone").unwrap_or(value);
    copied.text().strip_prefix('$').filter(|_| copied.is("identifier")).map(as_noun)
}

/// `Input` for a parameter's name that says nothing.
pub fn as_noun(name: &str) -> String {
    let is_telling = name.len() > 1
        && name.is_ascii()
        && !name.ends_with(|c: char| c.is_ascii_digit())
        && !matches!(name, "str" | "txt" | "obj" | "in")
        && !name[1..].starts_with(char::is_uppercase);
    if is_telling { name.to_upper_camel_case() } else { "Input".to_owned() }
}

/// What a check expects, with its verb: `IsZero`, `ReturnsUnknownLocation`.
pub fn outcome(expected: Node) -> Option<String> {
    let expected = source_of(expected);
    let name = expected.field("field").unwrap_or(expected);
    if name.is("identifier") && !name.text().contains(char::is_lowercase) {
        return Some(format!("Is{}", name.text().to_upper_camel_case()));
    }
    let is_empty = expected.name().starts_with("empty")
        || ["{}", "[0]", ".of()"].iter().any(|it| expected.text().ends_with(it));
    match expected.text() {
        "true" | "false" | "null" => Some(format!("Is{}", capitalized(expected.text()))),
        _ if is_empty => Some("IsEmpty".to_owned()),
        _ => {
            let value = literal::read(expected)?;
            // A code would only repeat the body.
            let is_code =
                |text: String| text.contains(char::is_alphanumeric) && !text.contains(char::is_lowercase);
            let said = word(&value).filter(|_| !value.as_text().is_some_and(is_code));
            state(&value).map(|it| format!("Is{it}")).or(said.map(|it| format!("Returns{it}")))
        }
    }
}

/// An adjective for a value at the edge of its type.
pub fn state(value: &Value) -> Option<&'static str> {
    Some(match &*value.to_json() {
        "null" => "Null",
        "\"\"" | "[]" | "{}" => "Empty",
        _ if value.length() == 0 && value.units().is_some() => "Empty",
        "0" | "0.0" => "Zero",
        number if number.starts_with('-') => "Negative",
        date if FAR_DATE.is_match(date) => "Future",
        _ if !matches!(value, Value::Char(_)) && value.as_text().is_some_and(|it| it.trim().is_empty()) => {
            "Blank"
        }
        _ => return None,
    })
}

/// The value itself, if a name can hold it.
pub fn word(value: &Value) -> Option<String> {
    let text = value.as_text().unwrap_or_else(|| value.to_json().trim_matches('"').to_owned());
    match (value, Vec::from_iter(text.chars()).as_slice()) {
        (Value::Enum(name), _) => Some(name.to_upper_camel_case()),
        (_, [letter]) if letter.is_ascii_alphabetic() => Some(format!("Letter{}", capitalized(&text))),
        (_, [sign]) if !sign.is_ascii_digit() => name_of_sign(*sign).map(str::to_owned),
        (_, all) => {
            let is_word = all.first().is_some_and(char::is_ascii_alphanumeric)
                && all.len() <= LONGEST_WORD
                && all.iter().all(|it| it.is_ascii_alphanumeric() || " -_".contains(*it));
            is_word.then(|| text.to_lowercase().to_upper_camel_case())
        }
    }
}

/// What stands out in a text, beside the author's: `TrailingSpace`.
pub fn trait_of(value: &Value, authors: Option<&Value>, noun: &str) -> Option<String> {
    let (text, old) = (value.as_text()?, authors.and_then(Value::as_text).unwrap_or_default());
    let (first, last) = (text.chars().next()?, text.chars().last()?);
    let new_sign = text.chars().filter(|sign| !old.contains(*sign)).find_map(name_of_sign);
    Some(match (name_of_sign(first), name_of_sign(last), text.chars().count()) {
        (Some(sign), _, 1) => sign.to_owned(),
        (.., 1) if first.is_alphabetic() => "SingleLetter".to_owned(),
        _ if first.is_alphabetic() && text.chars().all(|it| it == first) => "RepeatedLetter".to_owned(),
        (_, Some(sign), _) if !old.ends_with(last) => format!("Trailing{sign}"),
        (Some(sign), ..) if !old.starts_with(first) => format!("Leading{sign}"),
        _ if !text.is_ascii() && old.is_ascii() => format!("NonAscii{noun}"),
        _ => format!("{noun}With{}", new_sign?),
    })
}
