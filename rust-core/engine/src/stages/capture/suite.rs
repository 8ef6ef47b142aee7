//! Runs a module's suite under the agent, unless the cache has that very run.

use super::leftovers;
use crate::files;
use crate::java::classes::ClassIndex;
use crate::jvm::{Jvm, SuiteOutcome, SuitePlan};
use crate::model::error::{At, Result};
use crate::model::key::{Key, key_of};
use crate::model::request::Module;
use crate::model::suite::{Capture, SuiteRun};
use crate::model::test::Selection;
use crate::store::cache::{Cache, ModuleKeys, key_of_files, suite_class_keys};
use crate::store::captures::{agent_argument, with_earlier_rows};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

pub struct SuiteCapture<'a> {
    module: &'a Module,
    selection: &'a Selection,
    target_list: &'a Path,
    coverage: bool,
    cache: &'a Cache<'a>,
    folder: PathBuf,
    key: Key,
    /// Where the cache notes the last capture of the same code under test.
    last_key: Key,
}

impl<'a> SuiteCapture<'a> {
    pub fn new(
        module: &'a Module,
        selection: &'a Selection,
        keys: &ModuleKeys,
        target_list: &'a Path,
        coverage: bool,
        cache: &'a Cache<'a>,
    ) -> SuiteCapture<'a> {
        let classes: Vec<_> = selection.suite.iter().map(|class| &class.name).collect();
        let key = key_of(&(
            "suite",
            keys.build,
            key_of_files(target_list, |_| true),
            classes,
            &selection.excluded,
            coverage,
        ));
        let last_key = key_of(&("last capture", keys.surroundings));
        let folder = module.output_dir.join("captures");
        SuiteCapture { module, selection, target_list, coverage, cache, folder, key, last_key }
    }

    pub fn recall(&self) -> Result<Option<Capture>> {
        let known = self.cache.get(self.key).zip(self.cache.get_bytes(rows_key(self.key)));
        known.map(|(suite, rows)| self.save(suite, &rows)).transpose()
    }

    pub fn run(&self, jvm: &Jvm, agent_jar: &Path, classes: &ClassIndex) -> Result<Capture> {
        files::fresh_folder(&self.folder)?;
        // The file system's own clock, which may lag or be another machine's.
        let first_write = self.folder.metadata().and_then(|it| it.modified()).at(&self.folder)?;
        let (agent, started) = (agent_argument(agent_jar, self.target_list, &self.folder), Instant::now());
        let SuiteOutcome { results, branches, covering } = jvm.run_suite(SuitePlan {
            classes: &self.selection.suite,
            excluded: &self.selection.excluded,
            agent_argument: &agent,
            coverage: self.coverage,
            list_only: false,
        })?;
        let suite = SuiteRun {
            results,
            branches: self.coverage.then_some(branches),
            covering: self.coverage.then_some(covering),
            seconds: started.elapsed().as_secs_f64(),
            leftovers: leftovers::since(first_write, self.module),
            is_listing: false,
        };
        let mut rows = String::new();
        for (_, path) in files::files_below(&self.folder) {
            rows += &String::from_utf8_lossy(&std::fs::read(&path).at(&path)?);
            rows += if rows.ends_with('\n') { "" } else { "\n" };
        }
        let rows = self.steadied(rows, classes)?;
        self.cache.put_bytes(rows_key(self.key), rows.as_bytes())?;
        self.cache.put(self.key, &suite)?;
        self.save(suite, rows.as_bytes())
    }

    /// Draws on the last capture, and notes this one for the next.
    fn steadied(&self, rows: String, classes: &ClassIndex) -> Result<String> {
        let classes = suite_class_keys(self.selection, classes);
        let last = self.cache.get::<(Key, BTreeMap<String, Key>)>(self.last_key);
        let steadied = last.and_then(|(last, last_classes)| {
            let before = String::from_utf8(self.cache.get_bytes(rows_key(last))?).ok()?;
            let is_unchanged =
                |class: &str| classes.get(class).is_some_and(|now| last_classes.get(class) == Some(now));
            Some(with_earlier_rows(&rows, &before, is_unchanged))
        });
        self.cache.put(self.last_key, &(self.key, classes))?;
        Ok(steadied.unwrap_or(rows))
    }

    fn save(&self, suite: SuiteRun, rows: &[u8]) -> Result<Capture> {
        files::fresh_folder(&self.folder)?;
        if !rows.is_empty() {
            files::write(&self.folder.join("suite.jsonl"), rows)?;
        }
        Ok(Capture { folder: self.folder.clone(), suite })
    }
}

fn rows_key(capture: Key) -> Key {
    key_of(&(capture, "rows"))
}
