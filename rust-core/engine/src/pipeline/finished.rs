//! Recognizes a run that would only repeat the last one, whose results are still in place.

use super::module_run::{Context, ModuleRun};
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::settings::Keep;
use crate::report::{self, FINDINGS, PUTS, READY, Report, Seconds};
use crate::stages::capture::key_of_build_captures;
use crate::store::cache::{Cache, key_of_files};
use std::time::Instant;

/// Ready tests copy comments and layout, which class files do not hold.
pub fn run_key(Context { build, settings, unrun_sources, .. }: &Context, modules: &[ModuleRun]) -> Key {
    let sources: Vec<_> =
        modules.iter().flat_map(|run| run.selected.code.files.values()).map(|file| &file.bytes).collect();
    let recorded: Vec<_> = modules.iter().map(|run| key_of_build_captures(run.selected.module)).collect();
    let unrun = Vec::from_iter(unrun_sources.iter().flat_map(std::fs::read).map(|bytes| key_of(&bytes)));
    let choices = (settings.coverage, settings.keep == Keep::Best, settings.place, settings.search);
    let choices = (choices, settings.calls, settings.ignored.texts());
    key_of(&("finished", build, sources, unrun, recorded, choices))
}

/// The patch and the alerts are written from these in every run.
fn results(modules: &[ModuleRun]) -> Key {
    let of_module = |run: &ModuleRun| {
        [READY, PUTS, FINDINGS, report::FILE, report::PAGE, report::INSIDE]
            .map(|name| key_of_files(&run.selected.module.output_dir.join(name), |_| true))
    };
    key_of(&modules.iter().map(of_module).collect::<Vec<_>>())
}

pub fn remember(key: Key, modules: &[ModuleRun], cache: &Cache) -> Result<()> {
    cache.put(key, &results(modules))
}

/// Each module's report, with this run's counts and times, if nothing has changed.
pub fn recall(
    key: Key,
    modules: &[ModuleRun],
    cache: &Cache,
    started: Instant,
) -> Result<Option<Vec<Report>>> {
    if cache.get::<Key>(key).is_none_or(|known| known != results(modules)) {
        return Ok(None);
    }
    let renew = |run: &ModuleRun| {
        let mut report = report::read(&run.selected.module.output_dir)?;
        report.trials.cached += std::mem::take(&mut report.trials.run);
        report.seconds = Seconds {
            select: run.selected.seconds,
            total: started.elapsed().as_secs_f64(),
            ..Seconds::default()
        };
        report.seconds.round();
        report::write_json(&run.selected.module.output_dir, &report).map(|()| report)
    };
    modules.iter().map(renew).collect::<Result<_>>().map(Some)
}
