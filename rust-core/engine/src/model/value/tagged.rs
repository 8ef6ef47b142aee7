//! A value's serde form, for workers and the cache.

use super::Value;
use super::json::{primitive_from_json, unquote};
use crate::model::types::Primitive;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;
use std::sync::Arc;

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
    /// In Base64.
    Bytes(String),
    Items(Arc<[Value]>),
    Entries(Arc<[(Value, Value)]>),
    Components(Arc<[(Arc<str>, Value)]>),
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
            Value::Bytes(bytes) => TaggedValue::Bytes(BASE64_STANDARD.encode(bytes)),
            Value::Items(items) => TaggedValue::Items(items.clone()),
            Value::Entries(entries) => TaggedValue::Entries(entries.clone()),
            Value::Components(parts) => TaggedValue::Components(parts.clone()),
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
            TaggedValue::Bytes(digits) => {
                BASE64_STANDARD.decode(digits).ok().map(|bytes| Value::Bytes(bytes.into()))
            }
            TaggedValue::Items(items) => Some(Value::Items(items)),
            TaggedValue::Entries(entries) => Some(Value::entries(entries.iter().cloned())),
            TaggedValue::Components(parts) => Some(Value::Components(parts)),
        };
        value.ok_or_else(|| de::Error::custom("a value is not of the kind that its tag names"))
    }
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
