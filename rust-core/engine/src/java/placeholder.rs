//! Generated text holds placeholders for parameters and imported names. They get their real names
//! last, when it is known what else the file holds.

/// Starts and ends one. No literal holds this letter, since characters beyond 16 bits are always escaped.
pub const FENCE: char = '𝒫';

pub fn parameter(column: usize) -> String {
    format!("{FENCE}{column}{FENCE}")
}

/// Stands for a class or a static method, to be imported where its simple name is free.
pub fn imported(class: &str) -> String {
    format!("{FENCE}{class}{FENCE}")
}
