//! Generated text holds placeholders for parameters and imported names. They get their real names
//! last, when it is known what else the file holds.

use crate::model::names::simple_name;

/// Starts and ends one. No literal holds this letter, since characters beyond 16 bits are always escaped.
pub const FENCE: char = '𝒫';

pub fn parameter(column: usize) -> String {
    format!("{FENCE}{column}{FENCE}")
}

/// Stands for a class or a static method, to be imported where its simple name is free.
pub fn imported(class: &str) -> String {
    format!("{FENCE}{class}{FENCE}")
}

pub fn with_simple_names(text: &str) -> String {
    simple_parts(text).collect()
}

fn simple_parts(text: &str) -> impl Iterator<Item = &str> {
    text.split(FENCE).enumerate().map(|(at, part)| if at % 2 == 0 { part } else { simple_name(part) })
}

/// Of a text, once its classes have their simple names.
pub fn length_of(text: &str) -> usize {
    simple_parts(text).map(str::len).sum()
}
