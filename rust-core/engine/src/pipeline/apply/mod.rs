//! The goal `apply`: chooses ready tests, puts them in the source tree, and leaves the build as good as it was.

mod addition;
mod blame;
mod build_tool;
mod check;
mod culprits;
mod formatters;
mod ledger;
mod mirror;
mod placed;
mod placement;
mod tracked;

pub use formatters::laid_out;
pub use placed::shown;
pub use tracked::TrackedFile;

use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::ignore_list::IgnoreList;
use crate::model::patterns::Patterns;
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::report::{self, ListedMutant, ReadyFile, ReadyTest, Report};
use itertools::Itertools;
use placed::{Methods, PlacedFile, class_of};
use std::path::Path;

const BEST_SHOWN: usize = 20;

pub fn apply(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    if settings.check && request.build_tool.is_none() {
        return Err(Error::Input(
            "the setting 'check' needs a Maven or Gradle build. Apply without it, and run your own"
                .to_owned(),
        ));
    }
    let has_report =
        |module: &&Module| module.skip_reason.is_none() && module.output_dir.join(report::FILE).exists();
    let modules = request.modules.iter().filter(has_report);
    let reports: Vec<(&Module, Report)> =
        modules.map(|it| report::read(&it.output_dir).map(|report| (it, report))).try_collect()?;
    if reports.is_empty() {
        return Err(Error::Input(format!(
            "there is nothing to apply: {} has no {}. Run generate first",
            request.output_dir.display(),
            report::FILE
        )));
    }
    let accepts = |patterns: &Patterns, id: &str| {
        id.split_once('#').is_some_and(|(class, method)| {
            patterns.accepts(&class.replace('.', "/"), method.split('(').next().unwrap_or(method))
        })
    };
    let mut chosen: Vec<(usize, &ReadyFile, &ReadyTest)> = Vec::new();
    for (position, (_, report)) in reports.iter().enumerate() {
        chosen.extend(report.ready_tests().map(|(file, test)| (position, file, test)));
    }
    chosen.retain(|(_, _, test)| {
        accepts(&settings.tests, &test.test)
            && accepts(&settings.targets, &test.target)
            && !is_ignored(test, &settings.ignored)
    });
    chosen.sort_by_key(|(position, _, test)| (test.precedence(), *position));
    chosen.truncate(settings.top);
    if chosen.is_empty() {
        listener.info(
            "No ready test to apply. Check the report, and the settings 'tests' and 'targets'".to_owned(),
        );
    }
    for (_, _, test) in chosen.iter().take(BEST_SHOWN) {
        listener.info(format!("{}. {}: {}", test.rank, test.method, test.reason));
    }

    let mut placed: Vec<PlacedFile> = Vec::new();
    for (position, (module, report)) in reports.iter().enumerate() {
        let mut new_classes = Vec::new();
        for file in &report.ready {
            let here =
                chosen.iter().filter(|(owner, holder, _)| *owner == position && holder.file == file.file);
            let methods: Methods = here.map(|(_, _, test)| test.method.clone()).collect();
            if methods.is_empty() {
                continue;
            } else if file.inside {
                placed.extend(addition::add(module, file, methods, settings.dry_run, listener)?);
            } else {
                let class = placement::place(module, file, methods, settings.dry_run, listener)?;
                let planned = settings.dry_run.then(|| class_of(Path::new(&file.file)));
                new_classes.extend(
                    class.as_ref().map(PlacedFile::class).or(planned).map(|name| (file, name.to_owned())),
                );
                placed.extend(class);
            }
        }
        advice(module, report, &new_classes).into_iter().for_each(|line| listener.warn(line));
    }
    if placed.is_empty() {
        return Ok(());
    }
    formatters::format(request, &mut placed, listener)?;
    match &request.build_tool {
        Some(tool) if settings.check => check::check(request, tool, &mut placed, listener)?,
        Some(_) => listener.info(format!(
            "Next: apply again with {} to run the build's own check, and take back what fails it",
            request.front_end.spell("check", "true")
        )),
        None => {}
    }
    Ok(())
}

/// By a line that was added since `generate`.
fn is_ignored(test: &ReadyTest, ignored: &IgnoreList) -> bool {
    let is_named = |it: &ListedMutant| {
        ignored.has_survivor(&it.id) || ignored.code.names(&it.class.replace('.', "/"), &it.method)
    };
    ignored.has_ready_test(&test.id) || !test.catches.is_empty() && test.catches.iter().all(is_named)
}

/// `placed` holds each new class, with the name that it got.
fn advice(module: &Module, report: &Report, placed: &[(&ReadyFile, String)]) -> Vec<String> {
    let mut lines = Vec::from_iter(report::dependency_advice(report));
    if let Some(suite) = module.test.suite_files.first() {
        lines.push(format!("The build runs only what {} lists. Add the new classes to it", suite.display()));
    }
    for (_, unrun) in placed.iter().filter(|(file, _)| file.left_out_of_build) {
        lines.push(format!(
            "The build's choice of tests leaves out {unrun}. Add it to the includes or to a suite"
        ));
    }
    lines.into_iter().filter(|_| !placed.is_empty()).collect()
}
