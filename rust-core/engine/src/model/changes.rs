//! The lines of a module's main code that changed since a revision.

use std::collections::BTreeMap;
use std::ops::Range;

/// From 1, as the file is now.
pub type ChangedLines = Vec<Range<usize>>;

/// By the binary name of each class whose source changed.
#[derive(Debug, Default, Hash)]
pub struct Changes(pub BTreeMap<String, ChangedLines>);

impl Changes {
    pub fn touch(&self, class: &str, line: usize) -> bool {
        self.0.get(class).is_some_and(|lines| lines.iter().any(|range| range.contains(&line)))
    }
}
