//! `inside.json`: a module's part of `ready.patch`, test by test, so that `apply` can take some of them.

use super::INSIDE;
use crate::files;
use crate::model::error::{Error, Result};
use crate::model::insertion::Insertions;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const FORMAT: u32 = 1;

#[derive(Deserialize, Serialize)]
struct StoredInsertions {
    format: u32,
    /// By the names that the report gives them.
    files: BTreeMap<String, Insertions>,
}

pub fn write_insertions(output_dir: &Path, files: BTreeMap<String, Insertions>) -> Result<()> {
    if files.is_empty() {
        return Ok(());
    }
    let json = serde_json::to_vec(&StoredInsertions { format: FORMAT, files }).expect("it is plain data");
    files::write(&output_dir.join(INSIDE), &json)
}

pub fn read_insertions(output_dir: &Path, file: &str) -> Result<Insertions> {
    let path = output_dir.join(INSIDE);
    let stored =
        std::fs::read(&path).ok().map(|bytes| files::read_versioned(&path, &bytes, FORMAT)).transpose()?;
    let is_whole = |it: &Insertions| it.spans().all(|span| it.after.get(span.clone()).is_some());
    stored.and_then(|mut it: StoredInsertions| it.files.remove(file)).filter(is_whole).ok_or_else(|| {
        Error::Input(format!("{} lacks the tests for {file}. Run generate again", path.display()))
    })
}
