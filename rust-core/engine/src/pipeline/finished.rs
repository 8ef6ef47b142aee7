//! Recognizes a run that would only repeat the last one, whose results are still in place.

use super::job::Job;
use crate::cache::{Cache, Key, key_of};
use crate::deliver::{FINDINGS, PUTS, READY};
use crate::error::Result;
use crate::report::{self, Report, Seconds};
use crate::settings::Settings;
use std::time::Instant;

/// Ready tests copy comments and layout, which class files do not hold.
pub fn run_key(build: Key, jobs: &[Job], settings: &Settings) -> Key {
    let sources: Vec<_> = jobs
        .iter()
        .flat_map(|job| job.selection.files.values())
        .map(|file| file.encode(&file.source.text))
        .collect();
    let recorded: Vec<_> =
        jobs.iter().map(|job| super::agent_goals::key_of_build_captures(job.module)).collect();
    key_of(&("finished", build, sources, recorded, settings.coverage))
}

fn results(jobs: &[Job]) -> Key {
    let of_job = |job: &Job| {
        [READY, PUTS, FINDINGS, report::FILE, report::PAGE]
            .map(|name| Key::of_files(&job.module.output_dir.join(name), |_| true))
    };
    key_of(&jobs.iter().map(of_job).collect::<Vec<_>>())
}

pub fn remember(run: Key, jobs: &[Job], cache: &Cache) -> Result<()> {
    cache.put(run, &results(jobs))
}

/// Each module's report, with this run's counts and times, if nothing has changed.
pub fn recall(run: Key, jobs: &[Job], cache: &Cache, started: Instant) -> Result<Option<Vec<Report>>> {
    if cache.get::<Key>(run).is_none_or(|known| known != results(jobs)) {
        return Ok(None);
    }
    let renew = |job: &Job| {
        let mut report = report::read(&job.module.output_dir)?;
        report.trials.cached += std::mem::take(&mut report.trials.run);
        report.seconds = Seconds {
            select: job.select_seconds,
            total: started.elapsed().as_secs_f64(),
            ..Seconds::default()
        };
        report.seconds.round();
        report::write_json(&job.module.output_dir, &report).map(|()| report)
    };
    jobs.iter().map(renew).collect::<Result<_>>().map(Some)
}
