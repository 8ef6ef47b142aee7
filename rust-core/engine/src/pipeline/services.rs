//! What the stages of one module share: its trials and its mutants.

use super::module_run::{Context, ModuleRun};
use super::selected::Selected;
use crate::java::classes::Class;
use crate::jvm::service::{MutantService, TrialService};
use crate::model::suite::SuiteRun;
use crate::runs::{CaseRunner, Recorder};
use crate::stages::mutate::MutantScope;
use crate::stages::plan;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

/// The optimizing compiler pays for itself only where the suite's tests take longer than this, or there are more
/// sites to try or survivors to search. On xmpbox it took 5 s of each worker, and made its trials a quarter faster.
const MUCH_TIME: Duration = Duration::from_secs(12);
const MANY_SITES: usize = 3_000;
const MANY_SURVIVORS: usize = 150;

pub struct Services<'a> {
    pub context: &'a Context<'a>,
    pub run: &'a ModuleRun<'a>,
    pub trials: TrialService<'a>,
    pub mutants: MutantService<'a>,
    /// Where the build ran the tests, and so the capture has not measured them.
    pub measured: OnceLock<SuiteRun>,
}

impl<'a> Services<'a> {
    pub fn new(context: &'a Context, run: &'a ModuleRun) -> Services<'a> {
        let (Selected { module, code, selection, .. }, Context { cache, listener, .. }) =
            (run.selected, context);
        let probes = run.tests.iter().map(|(test, key)| (plan::probe(test, code), *key)).collect();
        let trials = TrialService::new(
            probes,
            (run.keys.surroundings, &run.test_keys),
            &selection.watched,
            code,
            run.jvms,
            cache,
            *listener,
        );

        let is_changed =
            |it: &&Class| run.changes.as_ref().is_none_or(|all| all.0.contains_key(&it.binary_name()));
        let classes = code.classes.in_folders(&module.main_classes).filter(is_changed);
        let classes = MutantScope::new(code, context.settings, &module.pit).classes(classes);
        let of_tool = context.request.build_tool.iter().flat_map(|tool| tool.java_home.clone());
        let homes = of_tool.chain(std::env::var_os("JAVA_HOME").map(PathBuf::from)).collect();
        let mutants = MutantService::new(classes, run.keys.surroundings, homes, run.jvms, cache, *listener);
        Services { context, run, trials, mutants, measured: OnceLock::new() }
    }

    /// The capture's `suite` if that was measured, else the run that has made up for it.
    pub fn measured_so_far<'s>(&'s self, suite: Option<&'s SuiteRun>) -> Option<&'s SuiteRun> {
        suite.filter(|suite| suite.covering.is_some()).or(self.measured.get())
    }

    /// Before the first trial.
    pub fn choose_compiler(&self, suite: Option<&SuiteRun>, survivors: usize) {
        let sites: usize = self.run.tests.iter().map(|(test, _)| test.sites.len()).sum();
        let has_many_trials = sites > MANY_SITES || suite.is_some_and(|it| it.time() > MUCH_TIME);
        if self.run.changes.is_none() && has_many_trials || survivors > MANY_SURVIVORS {
            self.run.jvms.optimize();
        }
    }

    pub fn runner(&self, is_proven: bool) -> CaseRunner<'_> {
        let (Services { context, run, trials, mutants, .. }, code) = (self, &self.run.selected.code);
        let recorder = Recorder::new(code, &context.privacy, context.request, run.selected.module);
        CaseRunner {
            code,
            trials,
            mutants,
            measures: context.settings.coverage || is_proven,
            recorder,
            hidden: Default::default(),
            held: Default::default(),
        }
    }

    pub fn end_jvms(&self) {
        self.mutants.end_mutator();
        self.run.jvms.end_all();
    }

    pub fn say(&self, stage: &str, text: &str) {
        self.context.listener.info(format!("{stage} {}: {text}", self.run.selected.module.name));
    }
}
