//! Java source text: reading it as people save it, walking it, editing it and writing literals.

mod edits;
mod encoding;
pub mod literal;
mod node;
mod removal;
mod scope;
mod source;

pub use edits::Edits;
pub use node::{Node, NodeId};
pub use scope::{declaration_of, is_written, traced, variable_uses};
pub use source::{Source, SourceFile};
