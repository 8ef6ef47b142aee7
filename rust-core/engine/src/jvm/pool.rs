//! One module's long-lived JVMs. Each starts when it is first needed.

use super::{Compilation, CompileError, Compiler, Jvm, Worker};
use crate::files;
use crate::model::error::Result;
use crate::model::request::{Module, Tools};
use crate::model::settings::Settings;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct JvmPool {
    pub jvm: Jvm,
    /// Emptied when the pool is made.
    pub work_dir: PathBuf,
    /// How many workers of each kind there are.
    pub size: usize,
    compiler: Mutex<Compiler>,
    optimizes: AtomicBool,
    workers: Mutex<Vec<Worker>>,
    /// Apart from the others, since a mutant may leave static state behind.
    workers_for_mutants: Mutex<Vec<Worker>>,
    workers_elsewhere: Mutex<Vec<Worker>>,
}

impl JvmPool {
    pub fn new(module: &Module, tools: &Tools, settings: &Settings) -> Result<JvmPool> {
        let work_dir = module.output_dir.join("work").join("run");
        files::fresh_folder(&work_dir)?;
        let jvm = Jvm::new(module, tools, &work_dir)?.with_network(settings.network);
        Ok(JvmPool {
            size: settings.workers,
            compiler: Mutex::new(jvm.compiler()),
            workers: Mutex::default(),
            workers_for_mutants: Mutex::default(),
            optimizes: AtomicBool::default(),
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

    /// Starts it without waiting.
    pub fn warm_up_compiler(&self) {
        locked(&self.compiler).warm_up();
    }

    /// Gives the optimizing compiler to the workers that do not exist yet.
    pub fn optimize(&self) {
        self.optimizes.store(true, Ordering::Relaxed);
    }

    pub(super) fn workers(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.filled(&self.workers)
    }

    pub(super) fn workers_for_mutants(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.filled(&self.workers_for_mutants)
    }

    fn filled<'w>(&self, workers: &'w Mutex<Vec<Worker>>) -> MutexGuard<'w, Vec<Worker>> {
        let mut workers = locked(workers);
        let jvm = self.jvm.clone().with_optimizer(self.optimizes.load(Ordering::Relaxed));
        workers.resize_with(self.size, || jvm.worker(&self.probes_dir()));
        workers
    }

    /// The first keeps its classes. The second loads them anew for each situation.
    pub(super) fn workers_elsewhere(&self) -> MutexGuard<'_, Vec<Worker>> {
        let mut workers = locked(&self.workers_elsewhere);
        workers.resize_with(2, || self.jvm.elsewhere().worker(&self.probes_dir()));
        workers
    }

    pub fn end_workers(&self) {
        locked(&self.workers_elsewhere).clear();
        locked(&self.workers).clear();
        locked(&self.workers_for_mutants).clear();
    }

    /// Ends the workers' JVMs that may hold a file or a port which other JVMs need next.
    pub fn make_way(&self) {
        locked(&self.workers).iter_mut().for_each(Worker::make_way);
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
