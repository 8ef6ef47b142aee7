//! One argument, held exactly as the JVM had it.

mod json;
mod tagged;
mod walk;

pub use json::{json_items, json_members, row_to_json};
pub use walk::Leaf;

use super::types::{Primitive, Type};
use std::collections::BTreeMap;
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
    /// UTF-16 units, since Java text may hold lone surrogates. Also a `char[]`, and a value type's notation.
    Text(Arc<[u16]>),
    /// The constant's name.
    Enum(Arc<str>),
    Bytes(Arc<[u8]>),
    /// Of another array, a collection or an optional.
    Items(Arc<[Value]>),
    /// Of a map, sorted by key.
    Entries(Arc<[(Value, Value)]>),
    /// Of a record, each with its name.
    Components(Arc<[(Arc<str>, Value)]>),
}

/// The row with another value in one column.
pub fn with_value(row: &[Value], column: usize, value: Value) -> Row {
    [&row[..column], &[value], &row[column + 1..]].concat()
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

    /// Whether it is what a field starts as, or empty.
    pub fn is_default(&self) -> bool {
        matches!(&*self.to_json(), "null" | "false" | "0" | "\"\"" | "[]" | "{}")
    }

    /// Of an integer or a character.
    pub fn whole_number(&self) -> Option<i64> {
        match *self {
            Value::Byte(number) => Some(number.into()),
            Value::Short(number) => Some(number.into()),
            Value::Char(unit) => Some(unit.into()),
            Value::Int(number) => Some(number.into()),
            Value::Long(number) => Some(number),
            _ => None,
        }
    }

    /// Of two entries with one key, the later stands.
    pub fn entries(entries: impl IntoIterator<Item = (Value, Value)>) -> Value {
        Value::Entries(BTreeMap::from_iter(entries).into_iter().collect())
    }

    /// The type of a number, a character or a flag.
    pub fn primitive(&self) -> Option<Primitive> {
        Some(match self {
            Value::Boolean(_) => Primitive::Boolean,
            Value::Byte(_) => Primitive::Byte,
            Value::Short(_) => Primitive::Short,
            Value::Char(_) => Primitive::Char,
            Value::Int(_) => Primitive::Int,
            Value::Long(_) => Primitive::Long,
            Value::Float(_) => Primitive::Float,
            Value::Double(_) => Primitive::Double,
            _ => return None,
        })
    }

    /// The text that bytes spell in UTF-8, if a person could read it.
    pub fn legible_bytes(&self) -> Option<&str> {
        let Value::Bytes(bytes) = self else { return None };
        let is_legible = |text: &&str| text.chars().all(|c| !c.is_control() || "\t\r\n".contains(c));
        std::str::from_utf8(bytes).ok().filter(is_legible)
    }

    /// The value as one of that type, with each set sorted. Nothing if it is none.
    pub fn conformed(&self, kind: &Type) -> Option<Value> {
        let all = |items: &[Value], kind: &Type| {
            items.iter().map(|it| it.conformed(kind)).collect::<Option<Vec<_>>>()
        };
        let fits = match (self, kind) {
            (Value::Null, _) => !matches!(kind, Type::Primitive(_)),
            (_, Type::Primitive(primitive) | Type::Boxed(primitive)) => self.primitive() == Some(*primitive),
            (Value::Text(units), Type::Notation(notation)) => {
                notation.admits(&String::from_utf16(units).ok()?)
            }
            (Value::Text(_), _) => kind.is_text() || kind.is_array_of(Primitive::Char),
            (Value::Enum(_), Type::Enum(_)) => true,
            (Value::Bytes(_), _) => kind.is_array_of(Primitive::Byte),
            (Value::Items(items), Type::Optional(_)) if items.len() > 1 || items.contains(&Value::Null) => {
                false
            }
            (
                Value::Items(items),
                Type::Array(element) | Type::Collection(_, element) | Type::Optional(element),
            ) => {
                return Some(Value::filled(all(items, element)?, kind));
            }
            (Value::Entries(entries), Type::Map(_, both)) => {
                let entry =
                    |(key, value): &(Value, Value)| key.conformed(&both[0]).zip(value.conformed(&both[1]));
                return entries.iter().map(entry).collect::<Option<Vec<_>>>().map(Value::entries);
            }
            (Value::Components(parts), Type::Record(_, declared)) if parts.len() == declared.len() => {
                let parts = parts
                    .iter()
                    .zip(&**declared)
                    .map(|((name, value), it)| Some((name.clone(), value.conformed(&it.kind)?)));
                return parts.collect::<Option<_>>().map(Value::Components);
            }
            _ => false,
        };
        fits.then(|| self.clone())
    }

    /// An array, a collection or an optional of that type, from elements of its element type.
    fn filled(mut items: Vec<Value>, kind: &Type) -> Value {
        if kind.is_array_of(Primitive::Byte) {
            let byte = |item| if let Value::Byte(byte) = item { byte as u8 } else { 0 };
            return Value::Bytes(items.into_iter().map(byte).collect());
        } else if kind.is_array_of(Primitive::Char) {
            return Value::Text(
                items.into_iter().map(|it| if let Value::Char(unit) = it { unit } else { 0 }).collect(),
            );
        } else if matches!(kind, Type::Collection(container, _) if container.is_set()) {
            items.sort();
            items.dedup();
        }
        Value::Items(items.into())
    }
}
