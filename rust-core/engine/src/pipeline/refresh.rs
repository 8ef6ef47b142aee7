//! The goal `refresh`: renews the recorded values of the applied tests that fail, and says which failures it leaves.

use super::apply::{TrackedFile, laid_out, shown};
use super::instrumented;
use super::marked::{MarkedFile, marked_files};
use super::selected::Selected;
use crate::jvm::{Compilation, Jvm, JvmPool, SuitePlan};
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::ids::TestId;
use crate::model::key::{Key, key_of};
use crate::model::names::simple_name;
use crate::model::observation::Sighting;
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::model::suite::{Status, SuiteResult, TestClass};
use crate::runs::Recorder;
use crate::stages::refresh::{StaleValue, WatchedFile};
use crate::store::cache::Cache;
use crate::store::privacy::Privacy;
use itertools::Itertools;
use std::path::PathBuf;

struct Refresh<'a> {
    request: &'a Request,
    settings: &'a Settings,
    listener: &'a dyn Listener,
    privacy: &'a Privacy,
    cache: &'a Cache<'a>,
    selected: &'a Selected<'a>,
    jvms: JvmPool,
}

/// A file with its new values.
struct RenewedFile<'a> {
    file: &'a MarkedFile,
    renewals: Vec<StaleValue<'a>>,
    text: String,
}

pub fn refresh(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    instrumented::restore(request)?;
    let (privacy, cache) = (&Privacy::of(request, settings)?, &Cache::open(&settings.cache, listener));
    let (mut files, mut renewed, mut left) = (0, 0, 0);
    for module in request.modules.iter().filter(|it| it.skip_reason.is_none()) {
        let selected = &Selected::of(module, &request.tools, settings);
        let marked = marked_files(selected);
        files += marked.len();
        if !marked.is_empty() {
            let jvms = JvmPool::new(module, &request.tools, settings)?;
            let counts =
                Refresh { request, settings, listener, privacy, cache, selected, jvms }.run(&marked)?;
            (renewed, left) = (renewed + counts.0, left + counts.1);
        }
    }
    let verb = if settings.dry_run { "Would renew" } else { "Renewed" };
    listener.info(match (files, renewed, left) {
        (0, ..) => "Nothing to renew: no test that the build runs has a comment of proze's".to_owned(),
        (_, 0, 0) => "Nothing to renew: the applied tests pass".to_owned(),
        (_, _, 0) => {
            format!("{verb} {renewed} value(s). Next: read the diff, since each is what the code gives today")
        }
        _ => format!(
            "{verb} {renewed} value(s). {left} test(s) still fail: mend the code, or edit or delete them"
        ),
    });
    Ok(())
}

impl Refresh<'_> {
    /// Gives how many values it renewed, and how many tests still fail.
    fn run(&self, marked: &[MarkedFile]) -> Result<(usize, usize)> {
        let module = self.selected.module;
        self.listener.info(format!("Refresh {}: running the tests of {} file(s)", module.name, marked.len()));
        let classes =
            Vec::from_iter(marked.iter().flat_map(|it| it.classes.iter().cloned()).sorted().dedup());
        let mut failures = self.failures(&self.jvms.jvm, &classes)?;
        let failing = Vec::from_iter(marked.iter().filter(|file| failures.iter().any(|it| file.holds(it))));
        let mut first_place = 0;
        let watched = Vec::from_iter(failing.iter().map(|file| {
            let source = &file.source.source;
            first_place += source.root().walk().count();
            WatchedFile::new(source, first_place - source.root().walk().count())
        }));
        let runs = self.sightings(&failing, &watched, &failures)?;
        let mut renewed = Vec::from_iter(
            failing.iter().zip(&watched).filter_map(|(it, watched)| self.renewed(it, watched, &runs)),
        );
        let sources = renewed.iter().map(|it| (it.file, it.text.clone())).collect();
        if let Some((dir, compiled)) = self.compile(sources, "renewed", true)? {
            renewed.retain(|it| compiled.contains(&it.file.source.path));
            let classes = Vec::from_iter(
                classes.into_iter().filter(|it| renewed.iter().any(|own| own.file.classes.contains(it))),
            );
            failures.retain(|failure| !renewed.iter().any(|it| it.file.holds(failure)));
            failures.extend(self.failures(&self.jvm_with(dir)?, &classes)?);
        } else {
            renewed.clear();
        }
        let count = self.save(&renewed)?;
        let left = Vec::from_iter(
            failures.iter().map(|it| (simple_name(&it.class), &it.method, &it.reason)).sorted().dedup(),
        );
        for (class, method, reason) in &left {
            self.listener.warn(format!(
                "Still fails: {} ({reason})",
                format!("{class}#{method}").trim_end_matches('#')
            ));
        }
        Ok((count, left.len()))
    }

    fn failures(&self, jvm: &Jvm, classes: &[TestClass]) -> Result<Vec<SuiteResult>> {
        let plan = SuitePlan { classes, excluded: &self.selected.selection.excluded, ..SuitePlan::default() };
        Ok(jvm.run_suite(plan)?.results.into_iter().filter(|it| it.status == Status::Failed).collect())
    }

    /// Of the recorded tests that fail: here, and elsewhere.
    fn sightings(
        &self,
        files: &[&MarkedFile],
        watched: &[WatchedFile],
        failures: &[SuiteResult],
    ) -> Result<[Vec<Sighting>; 2]> {
        let is_wanted = |failure: &&SuiteResult| {
            let own = files.iter().zip(watched).filter(|(file, _)| file.holds(failure));
            let mut methods =
                own.flat_map(|(_, watched)| &watched.tests).flat_map(|test| test.test_methods());
            methods.any(|it| it.name() == failure.method)
                && self.settings.tests.accepts(&failure.class.replace('.', "/"), &failure.method)
        };
        let wanted = Vec::from_iter(failures.iter().filter(is_wanted));
        let own = files.iter().zip(watched).filter(|(file, _)| wanted.iter().any(|it| file.holds(it)));
        let classes =
            Vec::from_iter(own.clone().flat_map(|(file, _)| file.classes.iter().cloned()).sorted().dedup());
        let Some((dir, _)) =
            self.compile(own.map(|(file, watched)| (*file, watched.copy())).collect(), "watched", false)?
        else {
            return Ok(Default::default());
        };
        let is_other =
            |test: &&TestId| !wanted.iter().any(|it| test.class_and_method() == (&it.class, &it.method));
        let excluded = Vec::from_iter(self.selected.selection.enabled.iter().filter(is_other).cloned());
        // With coverage comes the agent, which lets every class loader see the runner.
        let plan =
            || SuitePlan { classes: &classes, excluded: &excluded, coverage: true, ..SuitePlan::default() };
        let jvm = self.jvm_with(dir)?;
        Ok([jvm.sightings(plan())?, jvm.elsewhere().sightings(plan())?])
    }

    /// Nothing unless it has a new value. Says which values it leaves.
    fn renewed<'f>(
        &self,
        file: &'f MarkedFile,
        watched: &WatchedFile<'f>,
        runs: &[Vec<Sighting>; 2],
    ) -> Option<RenewedFile<'f>> {
        let Selected { module, code, .. } = self.selected;
        let recorder = Recorder::new(code, self.privacy, self.request, module);
        let was_renewed = |key: Key| self.cache.get::<bool>(key_of(&("renewed", key))).is_some();
        let all = watched.renewals(
            [&runs[0], &runs[1]],
            (&file.owned(self.request, module), &was_renewed),
            file.spelling(code),
            &|name, value| recorder.may_record_near(file.near_target(), name, value),
        );
        let (renewals, held): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.new.is_ok());
        for (it, why) in held.iter().filter_map(|it| Some((it, it.new.as_ref().err()?))) {
            self.listener.warn(format!("Left alone: {}: {}, since {why}", self.place_of(file, it), it.old));
        }
        (!renewals.is_empty()).then(|| RenewedFile {
            file,
            text: file.with_values(&renewals, code),
            renewals,
        })
    }

    /// Leaves out, with a warning, each file that will not compile. Gives the folder of the others, and their paths.
    fn compile(
        &self,
        mut files: Vec<(&MarkedFile, String)>,
        folder: &str,
        is_as_built: bool,
    ) -> Result<Option<(PathBuf, Vec<String>)>> {
        let output_dir = self.jvms.work_dir.join(folder);
        while let Some(level) = files.iter().map(|(file, _)| file.level).max() {
            let sources =
                Vec::from_iter(files.iter().map(|(file, text)| (file.source.path.clone(), text.clone())));
            let paths = sources.iter().map(|(path, _)| path.clone()).collect();
            let errors = self.jvms.compile(&Compilation {
                sources,
                output_dir: output_dir.clone(),
                level,
                is_as_built,
            })?;
            let Some(error) = errors.first() else { return Ok(Some((output_dir, paths))) };
            let (file, _) =
                files.remove(files.iter().position(|(it, _)| it.source.path == error.file).unwrap_or(0));
            let (path, why) =
                (shown(self.selected.module, &file.path), error.message.lines().next().unwrap_or_default());
            self.listener.warn(format!(
                "Left alone: {path}, since proze's version of it will not compile ({why}). Renew it by hand"
            ));
        }
        Ok(None)
    }

    /// With the classes in this folder for the build's own. Rows must run one after the other.
    fn jvm_with(&self, classes: PathBuf) -> Result<Jvm> {
        let own = self.selected.module;
        let mut module = Module {
            class_path: [classes].into_iter().chain(own.class_path.clone()).collect(),
            ..own.clone()
        };
        module
            .test
            .system_properties
            .insert("junit.jupiter.execution.parallel.enabled".to_owned(), "false".to_owned());
        Jvm::new(&module, &self.request.tools, &self.jvms.work_dir.join("copies"))
    }

    /// Shows each value, and gives how many it has written or would write.
    fn save(&self, renewed: &[RenewedFile]) -> Result<usize> {
        let (module, mut count) = (self.selected.module, 0);
        let texts =
            Vec::from_iter(renewed.iter().map(|it| {
                it.file.source.with_text(&it.text).unwrap_or_else(|| it.file.source.encode(&it.text))
            }));
        let copies =
            Vec::from_iter(renewed.iter().zip(&texts).map(|(it, bytes)| (&*it.file.path, &bytes[..])));
        let is_written = !self.settings.dry_run && !renewed.is_empty();
        let mut formatted =
            is_written.then(|| laid_out(self.request, module, &copies, self.listener)).into_iter().flatten();
        for (RenewedFile { file, renewals, .. }, plain) in renewed.iter().zip(&texts) {
            if let Some(formatted) = formatted.next() {
                let bytes = if file.differ_only_in(renewals, [plain, &formatted], module) {
                    &formatted
                } else {
                    plain
                };
                let mut tracked =
                    TrackedFile::new(file.path.clone(), Some(file.source.bytes.clone()), PathBuf::new());
                if let Err(why) = tracked.save(Some(bytes)) {
                    self.listener.warn(format!(
                        "Left alone: {} {why}. Once that is settled, refresh again",
                        shown(module, &file.path)
                    ));
                    continue;
                }
            }
            for (it, new) in renewals.iter().filter_map(|it| Some((it, it.new.as_ref().ok()?))) {
                self.listener.info(format!("{}: {} -> {}", self.place_of(file, it), it.old, new.shown));
                is_written.then(|| self.cache.put(key_of(&("renewed", new.key)), &true)).transpose()?;
                count += 1;
            }
        }
        Ok(count)
    }

    fn place_of(&self, file: &MarkedFile, renewal: &StaleValue) -> String {
        format!("{}:{} {}", shown(self.selected.module, &file.path), renewal.line, renewal.test.name())
    }
}
