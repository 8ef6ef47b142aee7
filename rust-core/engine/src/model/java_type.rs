//! Any type of Java, as a variable would be declared with it.

use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const OBJECT: &str = "java.lang.Object";

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct JavaType {
    /// A keyword or a binary name, with `[]` for each dimension.
    pub name: Arc<str>,
    pub arguments: Vec<JavaType>,
    /// Whether it is the bound of a type argument that is not known.
    pub is_wildcard: bool,
}

impl JavaType {
    /// Takes an internal name too.
    pub fn named(name: &str) -> JavaType {
        JavaType { name: name.replace('/', ".").into(), arguments: Vec::new(), is_wildcard: false }
    }

    pub fn void() -> JavaType {
        JavaType::named("void")
    }

    pub fn is(&self, name: &str) -> bool {
        *self.name == *name
    }

    /// Whether its subclasses tell a library which type to read, as Spring's and Jackson's do.
    pub fn is_type_token(&self) -> bool {
        self.name.ends_with("TypeReference")
    }

    pub fn is_void(&self) -> bool {
        self.is("void")
    }

    pub fn internal_name(&self) -> String {
        self.name.replace('.', "/")
    }

    /// Without the wildcard.
    pub fn bound(&self) -> JavaType {
        JavaType { is_wildcard: false, ..self.clone() }
    }

    pub fn argument(&self, position: usize) -> JavaType {
        self.arguments.get(position).map_or_else(|| JavaType::named(OBJECT), JavaType::bound)
    }

    /// Of an array.
    pub fn element(&self) -> Option<JavaType> {
        Some(JavaType { name: self.name.strip_suffix("[]")?.into(), ..self.bound() })
    }

    /// With each class as `spell` gives it.
    pub fn spelled(&self, spell: &dyn Fn(&str) -> String) -> String {
        let class = self.name.trim_end_matches("[]");
        let arguments = Vec::from_iter(self.arguments.iter().map(|it| it.spelled(spell))).join(", ");
        let arguments = if arguments.is_empty() { arguments } else { format!("<{arguments}>") };
        let text = format!("{}{arguments}{}", spell(class), &self.name[class.len()..]);
        match self.is_wildcard {
            true if self.is(OBJECT) => "?".to_owned(),
            true => format!("? extends {text}"),
            false => text,
        }
    }
}
