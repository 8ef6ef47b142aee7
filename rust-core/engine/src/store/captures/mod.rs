//! Tells the agent what to record, and reads what it recorded.

mod by_class;
mod cells;
mod document;
mod inspect;
mod lines;
mod record;
mod rows;
mod sample;
mod scan;
mod sheet;
mod sheet_layout;
mod sheet_lines;
mod target_list;
mod target_names;
mod union;

pub use by_class::{header, split_by_class};
pub use inspect::inspect;
pub use target_list::{agent_argument, write_field_list, write_target_list};
pub use union::read_union;

/// The version of capture files.
pub const FORMAT: u32 = 3;

/// The longest line of a capture file, in bytes of UTF-8.
pub const LINE_LIMIT: usize = 1 << 20;

/// The most that is read in one piece: a table, or JSON that does not start each record on a line of its own.
const WHOLE_LIMIT: usize = 64 << 20;
