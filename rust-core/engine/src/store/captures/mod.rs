//! Tells the agent what to record, and reads what it recorded.

mod by_class;
mod cells;
mod document;
mod inspect;
mod lines;
mod rows;
mod sample;
mod scan;
mod sheet;
mod target_list;
mod target_names;
mod union;

pub use by_class::{header, split_by_class};
pub use inspect::inspect;
pub use target_list::{agent_argument, write_target_list};
pub use union::read_union;

/// The version of target lists and capture files.
pub const FORMAT: u32 = 2;

/// The longest line of a capture file, in bytes of UTF-8.
pub const LINE_LIMIT: usize = 1 << 20;
