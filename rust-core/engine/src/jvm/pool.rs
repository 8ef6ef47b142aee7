//! One module's long-lived JVMs. Each starts when it is first needed.

use super::{Compilation, CompileError, Compiler, Jvm, Worker};
use crate::files;
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::request::{Module, Tools};
use crate::model::settings::Settings;
use std::collections::HashSet;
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
    /// The keys of the files whose classes lie in the folder of ready tests.
    ready: Mutex<HashSet<Key>>,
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
        let jvm = jvm.with_spares(2 * settings.workers);
        Ok(JvmPool {
            size: settings.workers,
            compiler: Mutex::new(jvm.compiler()),
            ready: Mutex::default(),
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

    /// Gives a folder that holds the classes of these files, and perhaps of others that were compiled with them.
    pub fn compile_ready(
        &self,
        sources: Vec<(String, String)>,
        level: u16,
    ) -> Result<(PathBuf, Vec<CompileError>)> {
        let (output_dir, mut compiled) = (self.work_dir.join("ready-classes"), locked(&self.ready));
        let keys = HashSet::from_iter(sources.iter().map(key_of));
        if keys.is_subset(&compiled) {
            return Ok((output_dir, Vec::new()));
        }
        compiled.clear();
        files::fresh_folder(&output_dir)?;
        let compilation = Compilation { sources, output_dir: output_dir.clone(), level, is_as_built: true };
        let mut errors = self.compile(&compilation)?;
        // A plugin or a processor that fails outside its build says nothing of the tests.
        if !errors.is_empty() && errors.iter().all(|error| error.file.is_empty()) {
            errors = self.compile(&Compilation { is_as_built: false, ..compilation })?;
        }
        compiled.extend(keys.into_iter().filter(|_| errors.is_empty()));
        Ok((output_dir, errors))
    }

    pub(super) fn probes_dir(&self) -> PathBuf {
        self.work_dir.join("probes")
    }

    /// Starts it without waiting.
    pub fn warm_up_compiler(&self) {
        locked(&self.compiler).warm_up();
    }

    /// Gives the optimizing compiler to the workers for the real code, unless they exist already.
    pub fn optimize(&self) {
        self.optimizes.store(true, Ordering::Relaxed);
    }

    pub(super) fn workers(&self) -> MutexGuard<'_, Vec<Worker>> {
        let jvm = self.jvm.clone().with_optimizer(self.optimizes.load(Ordering::Relaxed));
        self.filled(&self.workers, || jvm.worker(&self.probes_dir()))
    }

    /// Without the optimizing compiler, whose work each swap of a class would undo.
    pub(super) fn workers_for_mutants(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.filled(&self.workers_for_mutants, || self.jvm.worker(&self.probes_dir()).taking_spare())
    }

    fn filled<'w>(
        &self,
        workers: &'w Mutex<Vec<Worker>>,
        new: impl Fn() -> Worker,
    ) -> MutexGuard<'w, Vec<Worker>> {
        let mut workers = locked(workers);
        workers.resize_with(self.size, new);
        workers
    }

    /// The first keeps its classes. The second loads them anew for each situation.
    pub(super) fn workers_elsewhere(&self) -> MutexGuard<'_, Vec<Worker>> {
        let mut workers = locked(&self.workers_elsewhere);
        workers.resize_with(2, || self.jvm.elsewhere().worker(&self.probes_dir()));
        workers
    }

    /// Leaves JVMs to the checks of the delivered files. Those that measure stay if others can serve, since no spare
    /// could take their place for another round of the review.
    pub fn release_workers(&self) {
        let release = |workers: &Mutex<Vec<Worker>>| {
            locked(workers).drain(..).map(Worker::release).filter(|it| *it).count()
        };
        if release(&self.workers_for_mutants) == 0 {
            release(&self.workers);
        }
        self.make_way();
    }

    /// Ends the workers' JVMs that may hold a file or a port which other JVMs need next.
    pub fn make_way(&self) {
        for workers in [&self.workers, &self.workers_elsewhere] {
            locked(workers).iter_mut().for_each(Worker::make_way);
        }
    }

    pub fn end_all(&self) {
        for workers in [&self.workers, &self.workers_for_mutants, &self.workers_elsewhere] {
            locked(workers).clear();
        }
        self.jvm.spares.end();
        *locked(&self.compiler) = self.jvm.compiler();
    }
}

/// A panic under a lock ends the run by itself, and is the one to report.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
