//! One module's long-lived JVMs. Each starts when it is first needed.

use super::{Compilation, CompileError, Compiler, CoverageWorker, Jvm, Worker};
use crate::files;
use crate::model::error::Result;
use crate::model::request::{Module, Tools};
use crate::model::settings::Settings;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct JvmPool {
    pub jvm: Jvm,
    /// Emptied when the pool is made.
    pub work_dir: PathBuf,
    /// How many workers of each kind there are.
    pub size: usize,
    pub allow_network: bool,
    compiler: Mutex<Compiler>,
    workers: Mutex<Vec<Worker>>,
    coverage_workers: Mutex<Vec<CoverageWorker>>,
    workers_elsewhere: Mutex<Vec<Worker>>,
}

impl JvmPool {
    pub fn new(module: &Module, tools: &Tools, settings: &Settings) -> Result<JvmPool> {
        let work_dir = module.output_dir.join("work").join("run");
        files::fresh_folder(&work_dir)?;
        let jvm = Jvm::new(module, tools, &work_dir)?;
        Ok(JvmPool {
            size: settings.workers,
            allow_network: settings.network,
            compiler: Mutex::new(jvm.compiler()),
            workers: Mutex::default(),
            coverage_workers: Mutex::default(),
            workers_elsewhere: Mutex::default(),
            jvm,
            work_dir,
        })
    }

    pub fn compile(&self, compilation: &Compilation) -> Result<Vec<CompileError>> {
        locked(&self.compiler).compile(compilation)
    }

    pub(super) fn probes_dir(&self) -> PathBuf {
        self.work_dir.join("probes")
    }

    /// `optimizes` counts only for those that do not exist yet.
    pub(super) fn workers(&self, optimizes: bool) -> MutexGuard<'_, Vec<Worker>> {
        let (jvm, mut workers) = (self.jvm.clone().with_optimizer(optimizes), locked(&self.workers));
        workers.resize_with(self.size, || jvm.worker(&self.probes_dir(), self.allow_network));
        workers
    }

    pub(super) fn coverage_workers(&self) -> MutexGuard<'_, Vec<CoverageWorker>> {
        let mut workers = locked(&self.coverage_workers);
        workers.resize_with(self.size, || self.jvm.coverage_worker(&self.probes_dir(), self.allow_network));
        workers
    }

    /// One is enough for the few rows that it gets.
    pub(super) fn workers_elsewhere(&self) -> MutexGuard<'_, Vec<Worker>> {
        let mut workers = locked(&self.workers_elsewhere);
        workers.resize_with(1, || self.jvm.worker_elsewhere(&self.probes_dir(), self.allow_network));
        workers
    }

    pub fn end_workers(&self) {
        locked(&self.workers_elsewhere).clear();
        locked(&self.workers).clear();
        self.end_coverage_workers();
    }

    pub fn end_coverage_workers(&self) {
        locked(&self.coverage_workers).clear();
    }

    pub fn end_all(&self) {
        self.end_workers();
        *locked(&self.compiler) = self.jvm.compiler();
    }
}

/// A panic under a lock ends the run by itself, and is the one to report.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
