//! A value in the JSON of captures and reports, whose readers know its type.

use super::Value;
use crate::model::types::{Primitive, Type};
use itertools::Itertools;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt::{self, Write};

impl Value {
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
            Value::Bytes(bytes) => match self.legible_bytes() {
                Some(text) => quote(text.encode_utf16()),
                None => format!("{{\"hex\":\"{}\"}}", hex::encode(bytes)),
            },
            Value::Items(items) => row_to_json(items),
            Value::Entries(entries)
                if entries.iter().all(|it| matches!(it.0, Value::Text(_) | Value::Enum(_))) =>
            {
                object(entries.iter().map(|(key, value)| (key.to_json(), value)))
            }
            Value::Entries(entries) => {
                let pair = |(key, value): &(Value, Value)| Value::Items([key.clone(), value.clone()].into());
                row_to_json(&entries.iter().map(pair).collect::<Vec<_>>())
            }
            Value::Components(parts) => {
                object(parts.iter().map(|(name, it)| (quote(name.encode_utf16()), it)))
            }
        }
    }

    /// Whatever its type. A whole number is a `Long`, and an object has components.
    pub fn from_any_json(json: &str) -> Option<Value> {
        let member = |(name, json): (&str, &str)| {
            Some((String::from_utf16(&unquote(name)?).ok()?.into(), Value::from_any_json(json)?))
        };
        match json.as_bytes().first()? {
            b'{' => json_members(json)?.into_iter().map(member).collect::<Option<_>>().map(Value::Components),
            b'[' => json_items(json)?
                .into_iter()
                .map(Value::from_any_json)
                .collect::<Option<_>>()
                .map(Value::Items),
            b'"' | b'n' => Value::from_json(json, &Type::String),
            _ => [Primitive::Boolean, Primitive::Long, Primitive::Double]
                .into_iter()
                .find_map(|it| primitive_from_json(json, it)),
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
            Type::Notation(_) => {
                unquote(json).map_or_else(|| Value::text(json), |it| Value::Text(it.into())).conformed(kind)
            }
            _ if kind.is_array_of(Primitive::Char) && json.starts_with('"') => {
                Value::from_json(json, &Type::String)
            }
            _ if kind.is_array_of(Primitive::Byte) && !json.starts_with('[') => bytes_from_json(json),
            Type::Optional(element) if !json.starts_with('[') => {
                Some(Value::Items([Value::from_json(json, element)?].into()))
            }
            Type::Array(element) | Type::Collection(_, element) | Type::Optional(element) => {
                let items = json_items(json)?.into_iter().map(|item| Value::from_json(item, element));
                let filled = Value::filled(items.collect::<Option<_>>()?, kind);
                if matches!(kind, Type::Optional(_)) { filled.conformed(kind) } else { Some(filled) }
            }
            Type::Map(_, both) => entries_from_json(json, both),
            Type::Record(_, declared) => {
                let members = json_members(json).filter(|members| members.len() == declared.len())?;
                let parts = declared.iter().map(|part| {
                    let (_, json) =
                        members.iter().find(|(name, _)| *name == quote(part.name.encode_utf16()))?;
                    Some((part.name.as_str().into(), Value::from_json(json, &part.kind)?))
                });
                parts.collect::<Option<_>>().map(Value::Components)
            }
            Type::TooDeep(_) => None,
        }
    }
}

/// Each name is JSON already.
fn object<'a>(members: impl Iterator<Item = (String, &'a Value)>) -> String {
    format!("{{{}}}", members.map(|(name, value)| format!("{name}:{}", value.to_json())).join(","))
}

fn bytes_from_json(json: &str) -> Option<Value> {
    let text = |json| String::from_utf16(&unquote(json)?).ok();
    Some(Value::Bytes(match json_members(json).as_deref() {
        Some([("\"hex\"", digits)]) => hex::decode(text(digits)?).ok()?.into(),
        _ => text(json)?.into_bytes().into(),
    }))
}

/// From an object, whose names may spell numbers too, or from a list of pairs.
fn entries_from_json(json: &str, [key, value]: &[Type; 2]) -> Option<Value> {
    let pairs =
        || json_items(json)?.into_iter().map(|it| json_items(it)?.into_iter().collect_tuple()).collect();
    let entry = |(name, json): (&str, &str)| {
        let bare = || Value::from_json(name.trim_matches('"'), key).filter(|_| key.primitive().is_some());
        Value::from_json(name, key).or_else(bare).zip(Value::from_json(json, value))
    };
    json_members(json).or_else(pairs)?.into_iter().map(entry).collect::<Option<Vec<_>>>().map(Value::entries)
}

/// The elements of a list, each as JSON text.
pub fn json_items(json: &str) -> Option<Vec<&str>> {
    Some(serde_json::from_str::<Vec<&RawValue>>(json).ok()?.into_iter().map(RawValue::get).collect())
}

/// The names and values of an object, each as JSON text.
pub fn json_members(json: &str) -> Option<Vec<(&str, &str)>> {
    struct MemberReader;

    impl<'de> Visitor<'de> for MemberReader {
        type Value = Vec<(&'de str, &'de str)>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let mut members = Vec::new();
            while let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                members.push((name.get(), value.get()));
            }
            Ok(members)
        }
    }

    serde_json::Deserializer::from_str(json).deserialize_map(MemberReader).ok()
}

pub fn row_to_json(row: &[Value]) -> String {
    format!("[{}]", row.iter().map(Value::to_json).join(","))
}

fn decimal_json(digits: String) -> String {
    match digits.as_str() {
        "NaN" => "\"NaN\"".to_owned(),
        "inf" => "\"Infinity\"".to_owned(),
        "-inf" => "\"-Infinity\"".to_owned(),
        _ => digits,
    }
}

pub(super) fn primitive_from_json(json: &str, primitive: Primitive) -> Option<Value> {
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
pub(super) fn unquote(json: &str) -> Option<Vec<u16>> {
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
