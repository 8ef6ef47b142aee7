//! Which of a method's parameters a row can fill, going by its generic signature.

use super::class::{Method, parameter_types};
use super::index::ClassIndex;
use crate::model::jdk::{self, Container, Notation};
use crate::model::types::{MOST_LEVELS, Parameter, Type};

impl ClassIndex {
    /// One for each parameter of the descriptor.
    pub fn capturable_types(&self, method: &Method) -> Vec<Option<Type>> {
        let of = |signature: &str| {
            let list = signature.split(['(', ')']).nth(1).unwrap_or_default();
            split(list).into_iter().map(|it| self.capturable(it, 0)).collect::<Vec<_>>()
        };
        // A signature leaves out what javac puts first, such as an enclosing instance. Erasure tells of a scalar.
        let (mut erased, generic) =
            (of(&method.descriptor), method.signature.as_deref().map(of).unwrap_or_default());
        for (erased, generic) in erased.iter_mut().rev().zip(generic.into_iter().rev()) {
            *erased = erased.take().filter(Type::is_scalar).or(generic);
        }
        erased
    }

    /// `level` counts what holds it.
    fn capturable(&self, signature: &str, level: usize) -> Option<Type> {
        let inner = |signature: &str| self.capturable(signature.trim_start_matches('+'), level + 1);
        let (erased, arguments) =
            signature.split_once('<').map_or((signature, ""), |(class, rest)| (class, rest));
        let name = parameter_types(&format!("{};", erased.trim_end_matches(';'))).pop()?;
        let arguments = split(arguments.strip_suffix(">;").unwrap_or(arguments));
        let class = || self.class(&name.replace('.', "/"));
        if let Some(scalar) = Type::named(&name) {
            return Some(scalar);
        } else if let Some(notation) = Notation::named(&name) {
            // A bounded or inferred class would not take any other.
            return matches!(arguments[..], [] | ["*"]).then_some(Type::Notation(notation));
        } else if !name.ends_with(']')
            && (jdk::ENUMS.contains(&&*name) || class().is_some_and(|it| it.is_enum()))
        {
            return Some(Type::Enum(name));
        } else if level == MOST_LEVELS {
            return Some(Type::TooDeep(name));
        } else if let Some(element) = signature.strip_prefix('[') {
            return inner(element).map(Type::array_of);
        }
        Some(match (Container::named(&name), &arguments[..]) {
            (Some(container), [element]) => Type::Collection(container, inner(element)?.into()),
            (Some(container), [key, value]) => Type::Map(container, [inner(key)?, inner(value)?].into()),
            (None, [element]) if name == jdk::OPTIONAL => Type::Optional(inner(element)?.into()),
            (None, []) => {
                let part = |(name, kind): &(String, String)| {
                    Some(Parameter { name: name.clone(), kind: inner(kind)? })
                };
                let parts = class()?.components.as_ref()?.iter().map(part).collect::<Option<_>>()?;
                Type::Record(name, parts)
            }
            _ => return None,
        })
    }
}

/// The types that follow one another in a list of parameters or of type arguments.
fn split(list: &str) -> Vec<&str> {
    let (mut types, mut start, mut depth, mut is_in_name) = (Vec::new(), 0, 0, false);
    for (at, letter) in list.char_indices() {
        let ends = match letter {
            '<' | '>' => {
                depth += if letter == '<' { 1 } else { -1 };
                false
            }
            _ if is_in_name => letter == ';' && depth == 0,
            'L' | 'T' | '[' | '+' | '-' => {
                is_in_name = letter.is_alphabetic();
                false
            }
            _ => true,
        };
        if ends {
            types.push(&list[start..=at]);
            (start, is_in_name) = (at + 1, false);
        }
    }
    types
}
