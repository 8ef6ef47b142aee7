//! Java source text: reading it as people save it, walking it and editing it.

mod edits;
mod encoding;
mod members;
mod node;
mod removal;
mod saving;
mod scope;
mod source;
mod tokens;

pub use crate::model::ids::NodeId;
pub use edits::Edits;
pub use encoding::Charset;
pub use members::declared_method;
pub use node::Node;
pub use scope::{declaration_of, is_written, store_at, traced, variable_uses};
pub use source::{Source, SourceFile};
pub use tokens::tokens;
