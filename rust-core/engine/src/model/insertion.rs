//! Ready tests as additions to a source file of the project.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Range;

/// Both texts have `\n` for every line break.
#[derive(Clone, Debug, Default, Deserialize, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Insertions {
    /// Below a source root.
    pub path: String,
    pub before: String,
    pub after: String,
    /// For each ready test, the bytes of `after` that are its own. Imports belong to none.
    pub tests: BTreeMap<String, Vec<Range<usize>>>,
    /// The bytes of each helper that several tests may call, by its name.
    pub helpers: BTreeMap<String, Range<usize>>,
}

impl Insertions {
    /// Of all tests and helpers.
    pub fn spans(&self) -> impl Iterator<Item = &Range<usize>> {
        self.tests.values().flatten().chain(self.helpers.values())
    }
}
