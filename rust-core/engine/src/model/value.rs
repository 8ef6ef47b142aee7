//! One argument, held exactly as the JVM had it, and its JSON form.

use super::target::{Primitive, Type};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;
use std::fmt::Write;
use std::sync::Arc;

/// One tuple of arguments.
pub type Row = Vec<Value>;

/// Captures and reports, which know its type, hold [`Value::to_json`]. Its serde form, for workers and the
/// cache, is that under a tag for its kind, as in `{"int":3}`. Java's null is `"null"`.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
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

    /// The number as a value of that type, if it fits.
    pub fn whole(primitive: Primitive, number: i64) -> Option<Value> {
        match primitive {
            Primitive::Byte => number.try_into().ok().map(Value::Byte),
            Primitive::Short => number.try_into().ok().map(Value::Short),
            Primitive::Char => number.try_into().ok().map(Value::Char),
            Primitive::Int => number.try_into().ok().map(Value::Int),
            Primitive::Long => Some(Value::Long(number)),
            Primitive::Float => Some(Value::float(number as f32)),
            Primitive::Double => Some(Value::double(number as f64)),
            Primitive::Boolean => None,
        }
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

/// Raw where serde_json would refuse a lone surrogate, lose NaN or round a decimal.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum TaggedValue {
    Null,
    Boolean(bool),
    Byte(i8),
    Short(i16),
    Char(Box<RawValue>),
    Int(i32),
    Long(i64),
    Float(Box<RawValue>),
    Double(Box<RawValue>),
    Text(Box<RawValue>),
    Enum(Arc<str>),
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let raw = || RawValue::from_string(self.to_json()).map_err(<S::Error as ser::Error>::custom);
        let tagged = match self {
            Value::Null => TaggedValue::Null,
            Value::Boolean(value) => TaggedValue::Boolean(*value),
            Value::Byte(value) => TaggedValue::Byte(*value),
            Value::Short(value) => TaggedValue::Short(*value),
            Value::Char(_) => TaggedValue::Char(raw()?),
            Value::Int(value) => TaggedValue::Int(*value),
            Value::Long(value) => TaggedValue::Long(*value),
            Value::Float(_) => TaggedValue::Float(raw()?),
            Value::Double(_) => TaggedValue::Double(raw()?),
            Value::Text(_) => TaggedValue::Text(raw()?),
            Value::Enum(name) => TaggedValue::Enum(name.clone()),
        };
        tagged.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
        let value = match TaggedValue::deserialize(deserializer)? {
            TaggedValue::Null => Some(Value::Null),
            TaggedValue::Boolean(value) => Some(Value::Boolean(value)),
            TaggedValue::Byte(value) => Some(Value::Byte(value)),
            TaggedValue::Short(value) => Some(Value::Short(value)),
            TaggedValue::Char(raw) => primitive_from_json(raw.get(), Primitive::Char),
            TaggedValue::Int(value) => Some(Value::Int(value)),
            TaggedValue::Long(value) => Some(Value::Long(value)),
            TaggedValue::Float(raw) => primitive_from_json(raw.get(), Primitive::Float),
            TaggedValue::Double(raw) => primitive_from_json(raw.get(), Primitive::Double),
            TaggedValue::Text(raw) => unquote(raw.get()).map(|units| Value::Text(units.into())),
            TaggedValue::Enum(name) => Some(Value::Enum(name)),
        };
        value.ok_or_else(|| de::Error::custom("a value is not of the kind that its tag names"))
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Surrogates and what needs an escape are rare among all units, so they get shares of their own.
    fn units() -> impl Strategy<Value = u16> {
        prop_oneof![any::<u16>(), 0..0x80u16, 0xd800..0xe000u16]
    }

    fn values() -> impl Strategy<Value = Value> {
        prop_oneof![
            Just(Value::Null),
            any::<bool>().prop_map(Value::Boolean),
            any::<i8>().prop_map(Value::Byte),
            any::<i16>().prop_map(Value::Short),
            units().prop_map(Value::Char),
            any::<i32>().prop_map(Value::Int),
            any::<i64>().prop_map(Value::Long),
            prop::num::f32::ANY.prop_map(Value::float),
            prop::num::f64::ANY.prop_map(Value::double),
            prop::collection::vec(units(), 0..12).prop_map(|units| Value::Text(units.into())),
            "\\PC{1,8}".prop_map(|name| Value::Enum(name.into())),
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn any_value_survives_its_encoding(value in values()) {
            let json = serde_json::to_string(&Some(&value)).unwrap();
            prop_assert!(value == Value::Null || json.ends_with(&format!("\":{}}}", value.to_json())), "{}", json);
            prop_assert_eq!(serde_json::from_str::<Option<Value>>(&json).unwrap(), Some(value));
        }
    }

    #[test]
    fn decimals_are_read_as_java_spells_them() {
        let read = |json| serde_json::from_str::<Value>(json).unwrap();
        assert_eq!(read(r#"{"float":1.4E-45}"#), Value::Float(1));
        assert_eq!(read(r#"{"float":3.4028235E38}"#), Value::float(f32::MAX));
        assert_eq!(read(r#"{"double":4.9E-324}"#), Value::Double(1));
    }

    #[test]
    fn a_value_of_another_kind_than_its_tag_is_refused() {
        for json in [r#"{"char":"ab"}"#, r#"{"text":null}"#, r#"{"double":"1"}"#, r#"{"byte":128}"#] {
            assert!(serde_json::from_str::<Value>(json).is_err(), "{json}");
        }
    }
}
