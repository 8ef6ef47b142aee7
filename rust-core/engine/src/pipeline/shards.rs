//! Splits the work among machines with no coordinator, and checks what comes back.
//!
//! A shard hands over its cache entries. `merge` is a run that finds every trial in them.

use super::module_run::ModuleRun;
use crate::files;
use crate::model::error::{Error, Result};
use crate::model::key::{Key, key_of};
use crate::model::settings::{Keep, Settings, Shard};
use crate::store::cache::{Cache, key_of_files};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

const FORMAT: u32 = 1;
const FOLDER: &str = "shard";
const LABEL: &str = "shard.json";

#[derive(Deserialize, Serialize)]
struct Label {
    format: u32,
    number: usize,
    of: usize,
    build: String,
}

pub fn settings_key(settings: &Settings) -> Key {
    let files = settings.captures.iter().chain(&settings.mutations);
    let captures: Vec<Key> = files.map(|path| key_of_files(path, |_| true)).collect();
    let choices = format!(
        "{:?}",
        (
            settings.from,
            (settings.rows, settings.work),
            &settings.tests.text,
            (&settings.targets.text, &settings.exclude.text, &settings.ignored.code.text),
            settings.keep == Keep::All,
            settings.prove,
            settings.derive,
            settings.record,
            &settings.since,
        )
    );
    key_of(&(captures, choices))
}

/// What all shards of one run have in common.
pub fn build_key(modules: &[ModuleRun], settings_key: Key) -> Key {
    let builds: Vec<_> = modules
        .iter()
        .map(|module| {
            (
                module.keys.build,
                &module.changes,
                &module.selected.module.pit,
                &module.selected.module.compiler.arguments,
            )
        })
        .collect();
    key_of(&(builds, settings_key))
}

/// Each test in turn, the largest first, goes to the shard with the fewest sites so far.
pub fn keep_share(modules: &mut [ModuleRun], shard: Shard) {
    let mut tests: Vec<(usize, Key)> =
        modules.iter().flat_map(|module| &module.tests).map(|(test, key)| (test.sites.len(), *key)).collect();
    tests.sort_by(|a, b| b.cmp(a));
    let mut loads = vec![0; shard.of.min(tests.len().max(1))];
    let mut own = HashSet::new();
    for (sites, key) in tests {
        let lightest = (0..loads.len()).min_by_key(|position| loads[*position]).unwrap_or(0);
        loads[lightest] += sites;
        own.extend((lightest + 1 == shard.number).then_some(key));
    }
    for module in modules {
        module.foreign =
            module.tests.iter().filter(|(_, key)| !own.contains(key)).map(|(test, _)| &test.id).collect();
    }
}

pub fn hand_over(output_dir: &Path, shard: Shard, build: Key, cache: &Cache) -> Result<()> {
    let folder = output_dir.join(FOLDER);
    files::fresh_folder(&folder)?;
    cache.export(&folder)?;
    let label = Label { format: FORMAT, number: shard.number, of: shard.of, build: build.to_string() };
    files::write(&folder.join(LABEL), &serde_json::to_vec(&label).expect("a label is plain data"))
}

/// The caches of the shards in their order, once it is sure that they make up one whole run of this build.
pub fn gather(outputs: &[PathBuf], build: Key) -> Result<Vec<PathBuf>> {
    let refuse = |message: String| Err(Error::Input(message));
    let mut by_number: BTreeMap<usize, &PathBuf> = BTreeMap::new();
    let mut total = None;
    for output in outputs {
        let (path, name) = (output.join(FOLDER).join(LABEL), output.display());
        let Ok(bytes) = std::fs::read(&path) else {
            return refuse(format!(
                "{name} holds no finished shard. Give the output folder of a run with shard=k/n"
            ));
        };
        let label: Label = files::read_versioned(&path, &bytes, FORMAT)?;
        let shard = format!("shard {}/{} in {name}", label.number, label.of);
        if label.build != build.to_string() {
            return refuse(format!(
                "{shard} is from another build: its classes, dependencies, JVM, captures or settings differ. Run it again on this one"
            ));
        }
        if *total.get_or_insert(label.of) != label.of {
            return refuse(format!(
                "{shard} is from another split than the shards before it. Give the shards of one run"
            ));
        }
        if let Some(twin) = by_number.insert(label.number, output) {
            return refuse(format!(
                "{shard} is given twice; the other is in {}. Give each shard once",
                twin.display()
            ));
        }
    }
    let Some(total) = total else {
        return refuse(
            "merge needs the setting 'shards': the shards' output folders, comma-separated".to_owned(),
        );
    };
    match (1..=total).find(|number| !by_number.contains_key(number)) {
        Some(missing) => refuse(format!(
            "shard {missing}/{total} is missing. Run it, and add its output folder to 'shards'"
        )),
        None => Ok(by_number.into_values().map(|output| output.join(FOLDER)).collect()),
    }
}
