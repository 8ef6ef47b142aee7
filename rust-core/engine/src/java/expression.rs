//! Values of any type as Java expressions, as a person would write them at the project's language level.

use super::classes::{Class, ClassIndex};
use super::literal::{self, Letters};
use super::placeholder::imported;
use crate::model::java_type::JavaType;
use crate::model::jdk::{self, Container, Notation};
use crate::model::types::{Primitive, Type};
use crate::model::value::Value;
use heck::ToSnakeCase;
use itertools::Itertools;
use std::sync::Arc;

/// A helper that a generated class gets where it needs one.
pub const ORDERED_MAP: &str = "orderedMap";
const MOST_ENTRIES_OF_MAP_OF: usize = 10;
const STANDARD_CHARSETS: [&str; 6] = ["US-ASCII", "ISO-8859-1", "UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE"];
const LOCALES: [(&str, &str); 8] = [
    ("und", "ROOT"),
    ("en", "ENGLISH"),
    ("en-US", "US"),
    ("en-GB", "UK"),
    ("de", "GERMAN"),
    ("de-DE", "GERMANY"),
    ("fr", "FRENCH"),
    ("fr-FR", "FRANCE"),
];

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub classes: &'a ClassIndex,
    pub letters: Letters,
    /// The Java release that the test is compiled for.
    pub level: u16,
    /// Whether the code may change a collection that it is given.
    pub is_mutable: bool,
}

impl Spelling<'_> {
    pub fn type_of(&self, kind: &Type) -> String {
        kind.spelled(&|class| self.class(class))
    }

    /// Takes a keyword or a binary name, also of an array.
    pub fn class(&self, name: &str) -> String {
        let element = name.trim_end_matches("[]");
        let is_keyword = element == "void" || matches!(Type::named(element), Some(Type::Primitive(_)));
        if is_keyword {
            name.to_owned()
        } else {
            self.classes.type_reference(element) + &name[element.len()..]
        }
    }

    /// By the project's one constant of that value, if its name shares a word with `label`.
    pub fn named(&self, value: &Value, kind: &Type, label: &str) -> String {
        let label = label.to_snake_case();
        let shares = |name: &str| {
            name.to_snake_case().split('_').any(|it| it.len() > 3 && label.contains(it.trim_end_matches('s')))
        };
        let is_fit = |class: &&Arc<Class>| {
            class.is_public() && class.annotations.iter().all(|it| it.class != "java/lang/Deprecated")
        };
        let classes = self.classes.own.values().filter(is_fit);
        let all = classes.flat_map(|class| class.constants.iter().map(move |it| (class, it)));
        let is_plain = matches!(kind, Type::String | Type::Primitive(Primitive::Int))
            && !matches!(&*value.to_json(), "0" | "1" | "\"\"");
        let fitting = all.filter(|(class, (name, it))| {
            is_plain
                && it == value
                && (shares(name) || class.local_name().ends_with('s') && shares(class.local_name()))
        });
        match fitting.exactly_one() {
            Ok((class, (name, _))) => format!("{}.{name}", self.class(&class.binary_name())),
            Err(_) => self.java(value, kind),
        }
    }

    /// `value` must be of that type.
    pub fn java(&self, value: &Value, kind: &Type) -> String {
        match (value, kind) {
            (Value::Bytes(bytes), _) => self.bytes(value, bytes),
            (Value::Text(units), Type::Notation(notation)) => {
                self.notation(&String::from_utf16_lossy(units), notation)
            }
            (Value::Text(_), Type::Array(_)) => format!("{}.toCharArray()", self.literal(value)),
            (Value::Items(items), Type::Array(element)) => {
                format!("new {} {{{}}}", self.class(&kind.name()), self.list(items, element))
            }
            (Value::Items(items), Type::Optional(element)) => {
                let factory = if items.is_empty() { "empty" } else { "of" };
                self.call(jdk::OPTIONAL, factory, &self.list(items, element), kind)
            }
            (Value::Items(items), Type::Collection(container, element)) => {
                self.collection(items, container, element, kind)
            }
            (Value::Entries(entries), Type::Map(container, both)) => self.map(entries, container, both, kind),
            (Value::Components(parts), Type::Record(class, declared)) => {
                let mut parts =
                    parts.iter().zip(&**declared).map(|((_, it), part)| self.java(it, &part.kind));
                format!("new {}({})", self.class(class), parts.join(", "))
            }
            _ => literal::java(value, &self.class(&kind.name()), self.letters),
        }
    }

    /// An array, a collection, an optional, or a map of keys and values in turn, from expressions.
    pub fn holding(&self, kind: &JavaType, items: &[&str]) -> String {
        let list = items.join(", ");
        let call = |class: &str, method: &str| {
            format!("{}.{method}({list})", imported(&format!("java.util.{class}")))
        };
        let Some(container) = Container::named(&kind.name) else {
            return match kind.element() {
                Some(_) => format!("new {} {{{list}}}", self.class(&kind.name)),
                None => call("Optional", if items.is_empty() { "empty" } else { "of" }),
            };
        };
        let size = if container.is_map() { items.len() / 2 } else { items.len() };
        let is_direct =
            container.takes_factories() && (size <= 1 || !container.is_map() && !container.is_set());
        let noun = if container.is_map() {
            "Map"
        } else if container.is_set() && is_direct {
            "Set"
        } else {
            "List"
        };
        let made = match size {
            2.. if container.is_map() => format!("{ORDERED_MAP}({list})"),
            0 if !is_direct => String::new(),
            _ if self.level >= 9 && !items.contains(&"null") => call(noun, "of"),
            0 => call("Collections", &format!("empty{noun}")),
            1 => call("Collections", &format!("singleton{}", noun.replace("Set", ""))),
            _ => call("Arrays", "asList"),
        };
        if is_direct { made } else { format!("new {}<>({made})", imported(container.made)) }
    }

    /// With commas between them.
    pub fn list(&self, items: &[Value], element: &Type) -> String {
        items.iter().map(|item| self.java(item, element)).join(", ")
    }

    /// An expression that gives a value equal to that of `source`, and shares no array or collection with it.
    pub fn copy(&self, source: &str, kind: &Type) -> String {
        match kind {
            Type::Array(element) if matches!(**element, Type::Array(_)) && self.level >= 8 => {
                let (outer, inner) = (self.class(&kind.name()), self.class(&element.name()));
                let arrays = imported("java.util.Arrays");
                format!("{arrays}.stream({source}).map({inner}::clone).toArray({outer}::new)")
            }
            Type::Array(_) => format!("{source}.clone()"),
            Type::Collection(container, _) | Type::Map(container, _)
                if !container.declared.ends_with("Iterable") =>
            {
                self.construct(container.made, source, kind)
            }
            _ => source.to_owned(),
        }
    }

    fn literal(&self, value: &Value) -> String {
        literal::java(value, "", self.letters)
    }

    fn bytes(&self, value: &Value, bytes: &[u8]) -> String {
        let byte = |byte: &u8| format!("{}0x{byte:02x}", if *byte > 0x7f { "(byte) " } else { "" });
        match value.legible_bytes() {
            Some("") => "new byte[0]".to_owned(),
            Some(text) => format!("{}.getBytes({})", self.literal(&Value::text(text)), self.charset("UTF-8")),
            None if self.level >= 17 => {
                format!("{}.of().parseHex(\"{}\")", imported("java.util.HexFormat"), hex::encode(bytes))
            }
            None => format!("new byte[] {{{}}}", bytes.iter().map(byte).join(", ")),
        }
    }

    fn charset(&self, name: &str) -> String {
        match STANDARD_CHARSETS.contains(&name) && self.level >= 7 {
            true => format!("{}.{}", imported("java.nio.charset.StandardCharsets"), name.replace('-', "_")),
            false => format!("{}.forName(\"{name}\")", imported("java.nio.charset.Charset")),
        }
    }

    fn notation(&self, text: &str, notation: &Notation) -> String {
        let (class, quoted) = (self.class(notation.class), self.literal(&Value::text(text)));
        match (notation.factory, LOCALES.iter().find(|it| it.0 == text)) {
            ("class", _) => format!("{}.class", self.class(text)),
            ("new", _) => format!("new {class}({quoted})"),
            ("forName", _) => self.charset(text),
            ("forLanguageTag", Some((_, constant))) => format!("{class}.{constant}"),
            (factory, _) => format!("{class}.{factory}({quoted})"),
        }
    }

    /// `Set.of` has another order in each JVM, so it serves for one element at most.
    fn collection(&self, items: &[Value], container: &Container, element: &Type, kind: &Type) -> String {
        let is_direct =
            container.takes_factories() && !self.is_mutable && (!container.is_set() || items.len() <= 1);
        let noun = if is_direct && container.is_set() { "Set" } else { "List" };
        // By itself, an array would be taken for all the elements.
        let is_lone_array = items.len() == 1 && element.is_array_of_objects();
        let (class, method) = match items {
            [] if !is_direct => return self.construct(container.made, "", kind),
            _ if self.level >= 9 && !items.contains(&Value::Null) && !is_lone_array => {
                (noun, "of".to_owned())
            }
            [] => ("Collections", format!("empty{noun}")),
            [_] => ("Collections", format!("singleton{}", noun.replace("Set", ""))),
            _ => ("Arrays", "asList".to_owned()),
        };
        let made = self.call(&format!("java.util.{class}"), &method, &self.list(items, element), kind);
        if is_direct { made } else { self.construct(container.made, &made, kind) }
    }

    /// So has `Map.of`.
    fn map(
        &self,
        entries: &[(Value, Value)],
        container: &Container,
        [key, value]: &[Type; 2],
        kind: &Type,
    ) -> String {
        let pairs = entries.iter().flat_map(|it| [self.java(&it.0, key), self.java(&it.1, value)]).join(", ");
        let has_null = entries.iter().any(|it| it.0 == Value::Null || it.1 == Value::Null);
        let takes_map_of = self.level >= 9 && !has_null && entries.len() <= MOST_ENTRIES_OF_MAP_OF;
        let sorts_alike = *key == Type::String
            || matches!(key.primitive(), Some(Primitive::Int | Primitive::Long | Primitive::Char));
        let is_direct = container.takes_factories() && !self.is_mutable && entries.len() <= 1;
        let call = |class: &str, method: &str| self.call(class, method, &pairs, kind);
        let made = match entries.len() {
            0 if !is_direct => String::new(),
            0 | 1 if takes_map_of => call("java.util.Map", "of"),
            0 => call("java.util.Collections", "emptyMap"),
            1 => call("java.util.Collections", "singletonMap"),
            _ if takes_map_of && sorts_alike && !container.declared.ends_with("HashMap") => {
                return self.construct(jdk::TREE_MAP, &call("java.util.Map", "of"), kind);
            }
            _ if container.made == jdk::LINKED_MAP => return format!("{ORDERED_MAP}({pairs})"),
            _ => format!("{ORDERED_MAP}({pairs})"),
        };
        if is_direct { made } else { self.construct(container.made, &made, kind) }
    }

    fn call(&self, class: &str, method: &str, arguments: &str, kind: &Type) -> String {
        let witness = if arguments.is_empty() { self.type_arguments(kind) } else { None };
        format!("{}.{}{method}({arguments})", imported(class), witness.unwrap_or_default())
    }

    fn construct(&self, class: &str, argument: &str, kind: &Type) -> String {
        format!("new {}{}({argument})", imported(class), self.type_arguments(kind).as_deref().unwrap_or("<>"))
    }

    /// Before Java 8, javac does not infer them for an argument.
    fn type_arguments(&self, kind: &Type) -> Option<String> {
        let spelled = self.type_of(kind);
        spelled.find('<').filter(|_| self.level < 8).map(|start| spelled[start..].to_owned())
    }
}
