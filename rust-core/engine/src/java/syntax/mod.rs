//! Java source text: reading it as people save it, walking it and editing it.

mod edits;
mod encoding;
mod node;
mod removal;
mod scope;
mod source;

pub use crate::model::ids::NodeId;
pub use edits::Edits;
pub use node::Node;
pub use scope::{declaration_of, is_written, traced, variable_uses};
pub use source::{Source, SourceFile};
