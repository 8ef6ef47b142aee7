//! The types whose values a row can hold.

use super::jdk;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How many arrays, collections and records may hold one another.
pub const MOST_LEVELS: usize = 6;

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Parameter {
    pub name: String,
    pub kind: Type,
}

/// Classes go by their binary names, as in `acme.Cart$Size`.
#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub enum Type {
    Primitive(Primitive),
    Boxed(Primitive),
    String,
    CharSequence,
    Enum(String),
    /// One of the JDK's value types, which a text stands for.
    Notation(jdk::KnownNotation),
    Array(Arc<Type>),
    Collection(jdk::KnownContainer, Arc<Type>),
    /// With the types of its keys and values.
    Map(jdk::KnownContainer, Arc<[Type; 2]>),
    Optional(Arc<Type>),
    Record(String, Arc<[Parameter]>),
    /// What a record that holds its own kind has past [`MOST_LEVELS`]. Only null fits.
    TooDeep(String),
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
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
    /// The primitive, box or text with this keyword or binary name.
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

    pub fn array_of(element: Type) -> Type {
        Type::Array(element.into())
    }

    /// The keyword or binary name without type arguments, as in a target's id.
    pub fn name(&self) -> String {
        match self {
            Type::Primitive(primitive) => PRIMITIVES[*primitive as usize].1,
            Type::Boxed(primitive) => PRIMITIVES[*primitive as usize].2,
            Type::String => "java.lang.String",
            Type::CharSequence => "java.lang.CharSequence",
            Type::Enum(name) | Type::Record(name, _) | Type::TooDeep(name) => name,
            Type::Notation(notation) => notation.class,
            Type::Array(element) => return element.name() + "[]",
            Type::Collection(container, _) | Type::Map(container, _) => container.declared,
            Type::Optional(_) => jdk::OPTIONAL,
        }
        .to_owned()
    }

    /// With its type arguments, and each class as `spell` gives it.
    pub fn spelled(&self, spell: &dyn Fn(&str) -> String) -> String {
        let arguments = match self {
            Type::Array(element) => return element.spelled(spell) + "[]",
            Type::Collection(_, element) | Type::Optional(element) => element.spelled(spell),
            Type::Map(_, both) => format!("{}, {}", both[0].spelled(spell), both[1].spelled(spell)),
            Type::Notation(notation) if notation.class == jdk::CLASS => "?".to_owned(),
            _ => return spell(&self.name()),
        };
        format!("{}<{arguments}>", spell(&self.name()))
    }

    /// With type arguments and binary names. A box by itself goes by its primitive's keyword.
    pub fn unboxed_name(&self) -> String {
        match self {
            Type::Boxed(primitive) => Type::Primitive(*primitive).name(),
            other => other.spelled(&str::to_owned),
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Type::String | Type::CharSequence)
    }

    /// A primitive, a box, text or an enum: the paper's types.
    pub fn is_scalar(&self) -> bool {
        self.is_text() || matches!(self, Type::Primitive(_) | Type::Boxed(_) | Type::Enum(_))
    }

    /// A number, a character or a flag.
    pub fn primitive(&self) -> Option<Primitive> {
        if let Type::Primitive(primitive) | Type::Boxed(primitive) = self { Some(*primitive) } else { None }
    }

    pub fn is_array_of(&self, primitive: Primitive) -> bool {
        matches!(self, Type::Array(element) if **element == Type::Primitive(primitive))
    }

    pub fn is_array_of_objects(&self) -> bool {
        matches!(self, Type::Array(element) if !matches!(**element, Type::Primitive(_)))
    }

    /// Whether it has far more values than a number or a constant, so that two are seldom equal by chance.
    pub fn is_rich(&self) -> bool {
        self.is_text() || !self.is_scalar()
    }
}
