//! `applied.json`: what earlier runs copied. Without it, as after a clean, every existing file counts as edited.

use crate::files;
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::request::Module;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;

const FORMAT: u32 = 1;
const FILE: &str = "applied.json";

#[derive(Default, Deserialize, Serialize)]
struct Ledger {
    format: u32,
    files: BTreeMap<String, Applied>,
}

#[derive(Deserialize, Serialize)]
struct Applied {
    digest: String,
    methods: BTreeSet<String>,
}

/// The tests in a file, if it is as proze last wrote it.
pub fn methods_of(module: &Module, name: &str, bytes: &[u8]) -> Result<Option<BTreeSet<String>>> {
    Ok(read(module)?.files.remove(name).filter(|it| it.digest == digest(bytes)).map(|it| it.methods))
}

/// Without content, the file is gone.
pub fn note(module: &Module, name: &str, content: Option<(&[u8], &BTreeSet<String>)>) -> Result<()> {
    let mut ledger = Ledger { format: FORMAT, ..read(module)? };
    ledger.files.remove(name);
    let applied = content.map(|(bytes, methods)| Applied { digest: digest(bytes), methods: methods.clone() });
    ledger.files.extend(applied.map(|applied| (name.to_owned(), applied)));
    files::write(
        &module.output_dir.join(FILE),
        &serde_json::to_vec_pretty(&ledger).expect("a ledger is plain data"),
    )
}

/// Line breaks are left out, since version control may change them.
pub fn digest(bytes: &[u8]) -> String {
    key_of(&bytes.iter().filter(|byte| **byte != b'\r').collect::<Vec<_>>()).to_string()
}

fn read(module: &Module) -> Result<Ledger> {
    let path = module.output_dir.join(FILE);
    fs::read(&path)
        .map_or_else(|_| Ok(Ledger::default()), |bytes| files::read_versioned(&path, &bytes, FORMAT))
}
