//! Capture: gets a module's test rows from the build's own test phase, from the cache, or by running its suite.

use super::agent_goals::captures_of_build;
use super::job::Job;
use crate::cache::{Cache, Key, key_of, suite_class_keys};
use crate::capture::{agent_argument, with_earlier_rows};
use crate::classes::top_level_of;
use crate::error::{At, Result};
use crate::event::Listener;
use crate::files;
use crate::request::Request;
use crate::settings::Settings;
use crate::worker::{Branches, Status, SuiteResult};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::time::Instant;

pub struct Capture {
    pub folder: PathBuf,
    /// Nothing when the build ran the tests.
    pub suite: Option<SuiteRun>,
}

#[derive(Deserialize, Serialize)]
pub struct SuiteRun {
    results: Vec<SuiteResult>,
    pub branches: Option<Branches>,
    pub seconds: f64,
}

impl SuiteRun {
    /// A function that says why a test, given by id, did not pass.
    pub fn objections(&self) -> impl Fn(&str) -> Option<String> + '_ {
        let mut worst: HashMap<(&str, &str), &SuiteResult> = HashMap::new();
        for result in &self.results {
            worst
                .entry((&result.class, &result.method))
                .and_modify(|known| *known = if result.status > known.status { result } else { known })
                .or_insert(result);
        }
        move |id| {
            let (class, method) = id.split_once('#')?;
            let outer = top_level_of(class);
            match [(class, method), (class, ""), (outer, "")].iter().find_map(|key| worst.get(key)) {
                Some(SuiteResult { status: Status::Passed, .. }) => None,
                Some(SuiteResult { status: Status::Failed, reason, .. }) => {
                    Some(format!("it already fails ({reason})"))
                }
                Some(_) => Some("it is disabled, or its assumption does not hold".to_owned()),
                None => Some("the build's test settings do not run it".to_owned()),
            }
        }
    }
}

pub fn capture(
    job: &Job,
    request: &Request,
    settings: &Settings,
    target_list: &Path,
    cache: &Cache,
    listener: &dyn Listener,
) -> Result<Capture> {
    let name = &job.module.name;
    if let Some(folder) = captures_of_build(job.module, job.selection, listener) {
        listener.info(format!("Capture {name}: using what the build's own test run recorded"));
        return Ok(Capture { folder, suite: None });
    }
    let folder = job.module.output_dir.join("captures");
    files::fresh_folder(&folder)?;
    let classes: Vec<_> = job.selection.suite.iter().map(|class| &class.name).collect();
    let key =
        key_of(&("suite", job.keys.build, Key::of_files(target_list, |_| true), classes, settings.coverage));
    if let Some(suite) = restore(key, &folder, cache)? {
        listener.info(format!("Capture {name}: nothing changed, so the last capture stands"));
        return Ok(Capture { folder, suite: Some(suite) });
    }

    listener
        .info(format!("Capture {name}: running {} test classes under the agent", job.selection.suite.len()));
    let agent = agent_argument(&request.tools.agent_jar, target_list, &folder);
    // Probes do not depend on rows, so they compile while the suite runs.
    let (results, branches, seconds) = std::thread::scope(|scope| -> Result<_> {
        let compiling = scope.spawn(|| drop(job.built_probes()));
        let (started, classes) = (Instant::now(), &job.selection.suite);
        let (results, branches) = match settings.coverage {
            true => job
                .jvm
                .run_suite_with_coverage(classes, &agent)
                .map(|(results, taken)| (results, Some(taken)))?,
            false => (job.jvm.run_suite(classes, &agent)?, None),
        };
        let seconds = started.elapsed().as_secs_f64();
        if !compiling.is_finished() && request.modules.len() == 1 {
            job.warm_up_workers(settings, seconds);
        }
        Ok((results, branches, seconds))
    })?;
    let mut rows = String::new();
    for (_, path) in files::files_below(&folder) {
        rows += &String::from_utf8_lossy(&std::fs::read(&path).at(&path)?);
        rows += if rows.ends_with('\n') { "" } else { "\n" };
    }
    let rows = steadied(rows, key, job, cache)?;
    files::fresh_folder(&folder)?;
    write_rows(&folder, rows.as_bytes())?;
    cache.put_bytes(rows_key(key), rows.as_bytes())?;
    let suite = SuiteRun { results, branches, seconds };
    cache.put(key, &suite)?;
    Ok(Capture { folder, suite: Some(suite) })
}

/// Draws on the last capture of the same code under test, and notes this one for the next.
fn steadied(rows: String, capture: Key, job: &Job, cache: &Cache) -> Result<String> {
    let key = key_of(&("last capture", job.keys.surroundings));
    let classes = suite_class_keys(job.selection);
    let steadied = cache.get::<(Key, BTreeMap<String, Key>)>(key).and_then(|(last, last_classes)| {
        let before = String::from_utf8(cache.get_bytes(rows_key(last))?).ok()?;
        let is_unchanged =
            |class: &str| classes.get(class).is_some_and(|now| last_classes.get(class) == Some(now));
        Some(with_earlier_rows(&rows, &before, is_unchanged))
    });
    cache.put(key, &(capture, classes))?;
    Ok(steadied.unwrap_or(rows))
}

fn rows_key(capture: Key) -> Key {
    key_of(&(capture, "rows"))
}

fn write_rows(folder: &Path, rows: &[u8]) -> Result<()> {
    if rows.is_empty() { Ok(()) } else { files::write(&folder.join("suite.jsonl"), rows) }
}

fn restore(key: Key, folder: &Path, cache: &Cache) -> Result<Option<SuiteRun>> {
    let Some((suite, rows)) = cache.get::<SuiteRun>(key).zip(cache.get_bytes(rows_key(key))) else {
        return Ok(None);
    };
    write_rows(folder, &rows)?;
    Ok(Some(suite))
}
