//! Values as Java expressions. Captured text stays text, whatever it holds.

use super::syntax::{Node, declaration_of};
use crate::model::types::Type;
use crate::model::value::Value;
use itertools::Itertools;
use std::fmt::Write;

/// A constant holds 65,535 bytes, and a unit takes up to three.
const UNITS_PER_CONSTANT: usize = 20_000;

/// Whether letters beyond ASCII may be written as they are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Letters {
    Ascii,
    Unicode,
}

/// An expression of exactly a scalar value's type. `enum_type` is how the file names an enum value's class.
pub fn java(value: &Value, enum_type: &str, letters: Letters) -> String {
    match value {
        Value::Null => "null".to_owned(),
        Value::Boolean(value) => value.to_string(),
        Value::Byte(value) => format!("(byte) {value}"),
        Value::Short(value) => format!("(short) {value}"),
        Value::Char(unit) => quote(&[*unit], '\'', letters),
        Value::Int(i32::MAX) => "Integer.MAX_VALUE".to_owned(),
        Value::Int(i32::MIN) => "Integer.MIN_VALUE".to_owned(),
        Value::Int(value) => value.to_string(),
        Value::Long(i64::MAX) => "Long.MAX_VALUE".to_owned(),
        Value::Long(i64::MIN) => "Long.MIN_VALUE".to_owned(),
        Value::Long(value) => format!("{value}L"),
        Value::Float(bits) => decimal(format!("{:?}", f32::from_bits(*bits)), "Float", "f"),
        Value::Double(bits) => decimal(format!("{:?}", f64::from_bits(*bits)), "Double", ""),
        Value::Text(units) if units.len() > UNITS_PER_CONSTANT => {
            // javac would fold `+` back into one constant.
            let mut chunks = units.chunks(UNITS_PER_CONSTANT).map(|chunk| quote(chunk, '"', letters));
            let first = chunks.next().unwrap_or_default();
            chunks.fold(first, |joined, chunk| format!("{joined}.concat({chunk})"))
        }
        Value::Text(units) => quote(units, '"', letters),
        Value::Enum(name) => format!("{enum_type}.{name}"),
        Value::Bytes(_) | Value::Items(_) | Value::Entries(_) | Value::Components(_) => {
            unreachable!("only its type says how to write a value that holds others")
        }
    }
}

/// The value of a text, character or number literal. Any whole number is a long, any other a double.
pub fn read(literal: Node) -> Option<Value> {
    let (text, digits) = (literal.text(), literal.text().replace('_', "").to_lowercase());
    let whole =
        |digits: &str, radix| i64::from_str_radix(digits.trim_end_matches('l'), radix).ok().map(Value::Long);
    match literal.kind() {
        "string_literal" if !text.starts_with(r#"""""#) => Some(Value::Text(unquote(text)?.into())),
        "character_literal" => unquote(text)?.first().copied().map(Value::Char),
        "decimal_integer_literal" => whole(&digits, 10),
        "hex_integer_literal" => whole(&digits[2..], 16),
        "decimal_floating_point_literal" => {
            digits.trim_end_matches(['f', 'd']).parse().ok().map(Value::double)
        }
        _ => None,
    }
}

/// JSON has all of Java's usual escapes but two.
fn unquote(quoted: &str) -> Option<Vec<u16>> {
    let inside = quoted.get(1..quoted.len().checked_sub(1)?)?;
    let parts: Vec<String> =
        inside.split(r"\\").map(|it| it.replace(r"\'", "'").replace(r"\0", r"\u0000")).collect();
    match Value::from_json(&format!("\"{}\"", parts.join(r"\\")), &Type::String)? {
        Value::Text(units) => Some(units.to_vec()),
        _ => None,
    }
}

fn decimal(digits: String, class: &str, suffix: &str) -> String {
    match digits.as_str() {
        "NaN" => format!("{class}.NaN"),
        "inf" => format!("{class}.POSITIVE_INFINITY"),
        "-inf" => format!("{class}.NEGATIVE_INFINITY"),
        _ => digits + suffix,
    }
}

/// Line breaks, quotes and backslashes never become `\u` escapes, which javac reads before it reads literals.
fn quote(units: &[u16], delimiter: char, letters: Letters) -> String {
    let mut text = String::from(delimiter);
    let mut after_escape = false;
    for &unit in units {
        let before = text.len();
        let _ = match char::from_u32(unit.into()) {
            Some('\n') => text.write_str("\\n"),
            Some('\r') => text.write_str("\\r"),
            Some('\t') => text.write_str("\\t"),
            Some('\u{8}') => text.write_str("\\b"),
            Some('\u{c}') => text.write_str("\\f"),
            // JDK 16 and 17 miscount the backslashes that directly follow a Unicode escape.
            Some('\\') if after_escape => text.write_str("\\134"),
            Some(c) if c == '\\' || c == delimiter => write!(text, "\\{c}"),
            Some(c @ ' '..='~') => text.write_char(c),
            Some(c) if letters == Letters::Unicode && c.is_alphabetic() => text.write_char(c),
            _ => write!(text, "\\u{unit:04x}"),
        };
        after_escape = text[before..].starts_with("\\u");
    }
    text.push(delimiter);
    text
}

/// Itself, or the one that fills a final field of the same file.
pub fn literal_of(operand: Node<'_>) -> Option<Node<'_>> {
    let operand = operand.bare();
    if !operand.is("identifier") || declaration_of(operand).is_some() {
        return Some(operand).filter(|it| it.is_literal());
    }
    let fields = operand.source.root().find_all("field_declaration").flat_map(Node::declarators);
    let named = fields.filter(|it| it.name() == operand.text()).exactly_one().ok()?;
    named.field("value").filter(|it| it.is_literal() && named.parent().modifier("final").is_some())
}

pub fn number_of(operand: Node) -> Option<i64> {
    match literal_of(operand)? {
        negative if negative.sign() == "-" => number_of(negative.children().next()?)?.checked_neg(),
        plain => read(plain)?.whole_number(),
    }
}
