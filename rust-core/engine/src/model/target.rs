//! A method or constructor whose arguments proze captures.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Target {
    /// `acme.Cart#add(java.lang.String,int)`, with binary class names.
    pub id: String,
    /// The class or interface that declares it, as in `acme/Cart`.
    pub owner: String,
    /// `<init>` for a constructor.
    pub name: String,
    pub descriptor: String,
    pub parameters: Vec<Parameter>,
    /// The project's classes that hold a body for it: the owner and those that override it.
    pub implementations: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Parameter {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: Type,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Type {
    Primitive(Primitive),
    Boxed(Primitive),
    String,
    CharSequence,
    /// Holds the binary name, as in `acme.Cart$Size`.
    Enum(String),
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

/// Each primitive with its keyword and its box.
const PRIMITIVES: [(Primitive, &str, &str); 8] = [
    (Primitive::Boolean, "boolean", "java.lang.Boolean"),
    (Primitive::Byte, "byte", "java.lang.Byte"),
    (Primitive::Short, "short", "java.lang.Short"),
    (Primitive::Char, "char", "java.lang.Character"),
    (Primitive::Int, "int", "java.lang.Integer"),
    (Primitive::Long, "long", "java.lang.Long"),
    (Primitive::Float, "float", "java.lang.Float"),
    (Primitive::Double, "double", "java.lang.Double"),
];

impl Type {
    /// The type with this keyword or binary name. A name alone cannot tell an enum, so that gives `None`.
    pub fn named(name: &str) -> Option<Type> {
        match name {
            "java.lang.String" => Some(Type::String),
            "java.lang.CharSequence" => Some(Type::CharSequence),
            _ => PRIMITIVES.iter().find_map(|&(primitive, keyword, boxed)| {
                (name == keyword)
                    .then_some(Type::Primitive(primitive))
                    .or((name == boxed).then_some(Type::Boxed(primitive)))
            }),
        }
    }

    /// The keyword or binary name, as in a target's id.
    pub fn name(&self) -> &str {
        match self {
            Type::Primitive(primitive) => PRIMITIVES[*primitive as usize].1,
            Type::Boxed(primitive) => PRIMITIVES[*primitive as usize].2,
            Type::String => "java.lang.String",
            Type::CharSequence => "java.lang.CharSequence",
            Type::Enum(name) => name,
        }
    }

    /// A primitive's keyword, also for its box, or a binary class name.
    pub fn unboxed_name(&self) -> String {
        match self {
            Type::Boxed(primitive) => Type::Primitive(*primitive).name().to_owned(),
            other => other.name().to_owned(),
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Type::String | Type::CharSequence)
    }
}
