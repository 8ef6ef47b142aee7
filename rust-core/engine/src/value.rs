//! One argument, held exactly as the JVM had it, and its JSON form.

use crate::target::{Primitive, Type};
use serde::{Deserialize, Serialize};
use std::fmt::Write;
use std::sync::Arc;

/// One tuple of arguments.
pub type Row = Vec<Value>;

/// The derived serde form is for the cache. Captures, workers and reports use [`Value::to_json`].
#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub enum Value {
    Null,
    Boolean(bool),
    Byte(i8),
    Short(i16),
    Char(u16),
    Int(i32),
    Long(i64),
    /// Bits, so that NaN equals itself and -0.0 differs from 0.0.
    Float(u32),
    Double(u64),
    /// UTF-16 units, since Java text may hold lone surrogates.
    Text(Arc<[u16]>),
    /// The constant's name.
    Enum(Arc<str>),
}

impl Value {
    pub fn text(text: &str) -> Value {
        Value::Text(text.encode_utf16().collect())
    }

    pub fn float(number: f32) -> Value {
        Value::Float(if number.is_nan() { f32::NAN } else { number }.to_bits())
    }

    pub fn double(number: f64) -> Value {
        Value::Double(if number.is_nan() { f64::NAN } else { number }.to_bits())
    }

    /// Numbers are JSON numbers, but `"NaN"`, `"Infinity"` and `"-Infinity"` are strings, as are
    /// characters and enum constants. A lone surrogate is a `\u` escape.
    pub fn to_json(&self) -> String {
        match self {
            Value::Null => "null".to_owned(),
            Value::Boolean(value) => value.to_string(),
            Value::Byte(value) => value.to_string(),
            Value::Short(value) => value.to_string(),
            Value::Int(value) => value.to_string(),
            Value::Long(value) => value.to_string(),
            Value::Float(bits) => decimal_json(format!("{:?}", f32::from_bits(*bits))),
            Value::Double(bits) => decimal_json(format!("{:?}", f64::from_bits(*bits))),
            Value::Char(unit) => quote([*unit]),
            Value::Text(units) => quote(units.iter().copied()),
            Value::Enum(name) => quote(name.encode_utf16()),
        }
    }

    /// Reads the text of one JSON value. Gives `None` when it is not of that type.
    pub fn from_json(json: &str, kind: &Type) -> Option<Value> {
        match kind {
            Type::Primitive(primitive) => primitive_from_json(json, *primitive),
            _ if json == "null" => Some(Value::Null),
            Type::Boxed(primitive) => primitive_from_json(json, *primitive),
            Type::String | Type::CharSequence => Some(Value::Text(unquote(json)?.into())),
            Type::Enum(_) => {
                let name = String::from_utf16(&unquote(json)?).ok()?;
                let is_identifier = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '$');
                (is_identifier && !name.is_empty()).then(|| Value::Enum(name.into()))
            }
        }
    }
}

pub fn row_to_json(row: &[Value]) -> String {
    format!("[{}]", row.iter().map(Value::to_json).collect::<Vec<_>>().join(","))
}

fn decimal_json(digits: String) -> String {
    match digits.as_str() {
        "NaN" => "\"NaN\"".to_owned(),
        "inf" => "\"Infinity\"".to_owned(),
        "-inf" => "\"-Infinity\"".to_owned(),
        _ => digits,
    }
}

fn primitive_from_json(json: &str, primitive: Primitive) -> Option<Value> {
    let decimal = match json {
        "\"NaN\"" | "\"Infinity\"" | "\"-Infinity\"" => json.trim_matches('"'),
        _ => json,
    };
    match primitive {
        Primitive::Boolean => json.parse().ok().map(Value::Boolean),
        Primitive::Byte => json.parse().ok().map(Value::Byte),
        Primitive::Short => json.parse().ok().map(Value::Short),
        Primitive::Int => json.parse().ok().map(Value::Int),
        Primitive::Long => json.parse().ok().map(Value::Long),
        Primitive::Float => decimal.parse().ok().map(Value::float),
        Primitive::Double => decimal.parse().ok().map(Value::double),
        Primitive::Char => match unquote(json)?[..] {
            [unit] => Some(Value::Char(unit)),
            _ => None,
        },
    }
}

fn quote(units: impl IntoIterator<Item = u16>) -> String {
    let mut json = String::from('"');
    for decoded in char::decode_utf16(units) {
        let _ = match decoded {
            Ok(c @ ('"' | '\\')) => write!(json, "\\{c}"),
            Ok(c) if c < ' ' => write!(json, "\\u{:04x}", c as u32),
            Ok(c) => json.write_char(c),
            Err(lone) => write!(json, "\\u{:04x}", lone.unpaired_surrogate()),
        };
    }
    json + "\""
}

/// serde_json refuses lone surrogates in a string, so the escapes are read here.
fn unquote(json: &str) -> Option<Vec<u16>> {
    let mut chars = json.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut units = Vec::with_capacity(json.len());
    while let Some(c) = chars.next() {
        if c != '\\' {
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
            continue;
        }
        units.push(match chars.next()? {
            'u' => (0..4).try_fold(0, |unit, _| Some(unit << 4 | chars.next()?.to_digit(16)? as u16))?,
            'b' => 8,
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            c @ ('"' | '\\' | '/') => c as u16,
            _ => return None,
        });
    }
    Some(units)
}
