//! One module on its way through the stages.

use crate::cache::{Key, ModuleKeys};
use crate::error::{Error, Result};
use crate::event::Listener;
use crate::files;
use crate::plan::{BuiltProbes, build_probes};
use crate::request::{Module, Request};
use crate::select::{Selection, Test, select};
use crate::settings::Settings;
use crate::target::Target;
use crate::worker::{Compiler, Jvm, Worker};
use once_cell::sync::OnceCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Instant;

const LONG_SUITE_SECONDS: f64 = 20.0;
const MANY_SITES: usize = 3_000;

pub struct Selected<'a> {
    pub module: &'a Module,
    pub selection: Selection,
    pub seconds: f64,
}

/// Selects in each module that has tests, and says in one line why another is skipped.
pub fn select_modules<'a>(
    request: &'a Request,
    settings: &Settings,
    listener: &dyn Listener,
) -> Vec<Selected<'a>> {
    let mut selected = Vec::new();
    for module in &request.modules {
        if let Some(reason) = &module.skip_reason {
            listener.info(format!("Skipped {}: {reason}", module.name));
            continue;
        }
        let started = Instant::now();
        let selection = select(module, settings);
        let sites: usize = selection.tests.iter().map(|test| test.sites.len()).sum();
        listener.info(match why_idle(&selection, settings) {
            Some(reason) => format!("Skipped {}: {reason}", module.name),
            None => format!(
                "Select {}: {} targets, called at {sites} sites in {} tests",
                module.name,
                selection.targets.len(),
                selection.tests.len()
            ),
        });
        selected.push(Selected { module, selection, seconds: started.elapsed().as_secs_f64() });
    }
    selected
}

pub fn why_idle(selection: &Selection, settings: &Settings) -> Option<&'static str> {
    match selection {
        Selection { tests, .. } if !tests.is_empty() => None,
        Selection { suite, .. } if suite.is_empty() => Some("it has no tests that its build runs"),
        Selection { targets, .. } if targets.is_empty() => Some(
            "no test calls a method of the project whose parameters are all primitives, boxes, strings or enums",
        ),
        Selection { skipped, .. }
            if skipped.is_empty() && !(settings.tests.is_empty() && settings.targets.is_empty()) =>
        {
            Some("no test matches the settings 'tests' and 'targets'")
        }
        _ => Some("none of its tests can be parameterized; the report gives each reason"),
    }
}

/// A target that several modules call may have implementations in each.
pub fn all_targets(selected: &[Selected]) -> Vec<Target> {
    let mut by_id: BTreeMap<&str, Target> = BTreeMap::new();
    for target in selected.iter().flat_map(|selected| &selected.selection.targets) {
        let known = &mut by_id.entry(&target.id).or_insert_with(|| target.clone()).implementations;
        known.extend(target.implementations.iter().cloned());
        known.sort();
        known.dedup();
    }
    by_id.into_values().collect()
}

pub struct Job<'a> {
    pub module: &'a Module,
    pub selection: &'a Selection,
    pub select_seconds: f64,
    pub work_dir: PathBuf,
    pub jvm: Jvm,
    pub keys: ModuleKeys,
    /// The tests that this run tries, each with its cache key.
    pub tests: Vec<(&'a Test, Key)>,
    pub compiler: Mutex<Compiler>,
    /// Those that were started ahead of the trials.
    warm_workers: Mutex<Vec<Worker>>,
    pub probes_dir: PathBuf,
    built: OnceCell<std::result::Result<BuiltProbes, String>>,
}

impl<'a> Job<'a> {
    pub fn new(selected: &'a Selected, request: &Request, settings: &Settings) -> Result<Job<'a>> {
        let Selected { module, selection, .. } = selected;
        let work_dir = module.output_dir.join("work").join("run");
        files::fresh_folder(&work_dir)?;
        let jvm = Jvm::new(module, &request.tools, &work_dir)?;
        let keys = ModuleKeys::of(request, settings, module, &jvm.identity());
        Ok(Job {
            tests: selection.tests.iter().zip(keys.of_tests(selection)).collect(),
            compiler: Mutex::new(jvm.compiler()),
            probes_dir: work_dir.join("probes"),
            built: OnceCell::new(),
            warm_workers: Mutex::default(),
            select_seconds: selected.seconds,
            module,
            selection,
            work_dir,
            jvm,
            keys,
        })
    }

    /// Compiles them on the first call, so that a run served from the cache starts no compiler.
    pub fn built_probes(&self) -> Result<&BuiltProbes> {
        let build = || {
            files::fresh_folder(&self.probes_dir)?;
            let tests: Vec<&Test> = self.tests.iter().map(|(test, _)| *test).collect();
            build_probes(
                self.selection,
                &tests,
                &mut self.compiler.lock().expect("no compilation panics"),
                &self.probes_dir,
            )
        };
        self.built
            .get_or_init(|| build().map_err(|error| error.to_string()))
            .as_ref()
            .map_err(|reason| Error::Worker(reason.clone()))
    }

    /// The optimizing compiler pays for itself only in a long run.
    pub fn workers(&self, settings: &Settings, suite_seconds: f64) -> Vec<Worker> {
        let mut workers = std::mem::take(&mut *self.warm_workers.lock().expect("no worker panics"));
        let sites: usize = self.tests.iter().map(|(test, _)| test.sites.len()).sum();
        let jvm = self.jvm.clone().with_optimizer(suite_seconds > LONG_SUITE_SECONDS || sites > MANY_SITES);
        workers.resize_with(settings.workers, || jvm.worker(&self.probes_dir, settings.network));
        workers.iter_mut().for_each(|worker| worker.watch(&self.selection.watched));
        workers
    }

    /// Uses the cores that would idle while the probes compile.
    pub fn warm_up_workers(&self, settings: &Settings, suite_seconds: f64) {
        let mut workers = self.workers(settings, suite_seconds);
        workers.iter_mut().take(self.tests.len()).for_each(Worker::warm_up);
        *self.warm_workers.lock().expect("no worker panics") = workers;
    }

    /// Ends its JVMs. Others start when they are needed.
    pub fn rest(&self) {
        self.warm_workers.lock().expect("no worker panics").clear();
        *self.compiler.lock().expect("no compilation panics") = self.jvm.compiler();
    }
}
