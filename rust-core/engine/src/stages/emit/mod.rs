//! Emit: writes parameterized tests the way the original's author writes. It touches no disk.

mod bases;
mod class;
mod concurrency;
mod copier;
mod draft;
mod excerpts;
mod fixture;
mod guests;
mod imports;
mod inline_table;
mod inside;
mod javadoc;
mod junit4;
mod layout;
mod leniency;
mod map_helper;
mod method;
mod names;
mod namesakes;
mod own_table;
mod prune;
mod puts;
mod ready;
mod reproducers;
mod table;

pub use imports::add_imports;
pub use inside::{sift, with_only};
pub use prune::without_methods;
pub use puts::puts;
pub use ready::{by_file, ready_classes};
pub use reproducers::reproducers;
