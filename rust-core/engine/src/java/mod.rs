//! Reading and editing Java: syntax, class files, literals and style.

pub mod assertions;
pub mod authorship;
pub mod body;
pub mod classes;
pub mod code;
pub mod code_lines;
pub mod constants;
pub mod dialect;
pub mod endpoints;
pub mod expression;
pub mod generated;
pub mod habits;
pub mod literal;
pub mod pairing;
pub mod placeholder;
pub mod script;
pub mod style;
pub mod syntax;
pub mod tables;
pub mod throws;
pub mod validation;
pub mod wrap;
