//! The whole job: select, capture, plan, try, classify, deliver, report.

use super::agent_goals::TARGET_LIST;
use super::job::{Job, all_targets, select_modules};
use super::module_report::{Shared, run_module};
use super::{finished, shards, suite};
use crate::cache::Cache;
use crate::capture::{Union, write_target_list};
use crate::error::{Error, Result};
use crate::event::Listener;
use crate::plan::RowPools;
use crate::privacy::Privacy;
use crate::report::{self, Report};
use crate::request::{Goal, Module, Request};
use crate::settings::Settings;
use crate::target::Target;
use std::path::PathBuf;
use std::time::Instant;

struct Run<'a> {
    request: &'a Request,
    settings: &'a Settings,
    listener: &'a dyn Listener,
    privacy: &'a Privacy,
    targets: &'a [Target],
    cache: &'a Cache<'a>,
    /// A shard or a plan stops after the trials.
    delivers: bool,
    started: Instant,
}

pub fn generate(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    if let Some(missing) = settings.captures.iter().find(|path| !path.exists()) {
        return Err(Error::Input(format!(
            "the setting 'captures' names {}, which does not exist. Give the agent's output folder or a file of rows",
            missing.display()
        )));
    }
    let started = Instant::now();
    let privacy = &Privacy::of(request, settings)?;
    let selected = select_modules(request, settings, listener);
    let targets = &all_targets(&selected);
    let mut jobs: Vec<Job> =
        selected.iter().map(|selected| Job::new(selected, request, settings)).collect::<Result<_>>()?;
    let build = shards::build_key(&jobs, settings);
    let borrowed =
        if request.goal == Goal::Merge { shards::gather(&settings.shards, build)? } else { Vec::new() };
    let shard = settings.shard.filter(|_| request.goal == Goal::Generate);
    shard.into_iter().for_each(|shard| shards::keep_share(&mut jobs, shard));
    let cache = &Cache::open(&settings.cache, &borrowed, listener);
    let delivers = shard.is_none() && !settings.plan_only;
    let run = Run { request, settings, listener, privacy, targets, cache, delivers, started };

    let key = finished::run_key(build, &jobs, settings);
    let may_repeat = delivers && request.goal == Goal::Generate && !settings.debug;
    let reports =
        match may_repeat.then(|| finished::recall(key, &jobs, cache, started)).transpose()?.flatten() {
            Some(reports) => {
                listener.info("Capture and try: nothing changed, so the last results stand".to_owned());
                reports
            }
            None => run.stages(&jobs)?,
        };
    let reports: Vec<(&Module, Report)> = (jobs.iter().zip(reports))
        .filter(|(job, _)| !job.selection.tests.is_empty())
        .map(|(job, report)| (job.module, report))
        .collect();

    if let Some(shard) = shard {
        shards::hand_over(&request.output_dir, shard, build, cache)?;
        listener.info(format!(
            "Shard {}/{} is done. Next: give {} and the other shards' folders to merge",
            shard.number,
            shard.of,
            request.output_dir.display()
        ));
    } else if settings.plan_only {
        listener.info(format!(
            "The capture and the plan are in {}. Next: give each shard a copy as its cache",
            settings.cache.display()
        ));
    } else if !reports.is_empty() {
        report::write_summary(request, &reports)?;
        finished::remember(key, &jobs, cache)?;
        report::summary(request, &reports).into_iter().for_each(|line| listener.info(line));
        reports
            .iter()
            .filter_map(|(_, it)| report::dependency_advice(it))
            .for_each(|line| listener.warn(line));
    }
    cache.trim(settings.cache_bytes);
    match reports.iter().map(|(_, report)| report.findings.len()).sum() {
        count @ 1.. if settings.fail_on_findings => Err(Error::Findings(count)),
        _ => Ok(()),
    }
}

impl Run<'_> {
    /// Every module's suite runs before any trial, since a row serves its target in all of them.
    fn stages(&self, jobs: &[Job]) -> Result<Vec<Report>> {
        let Run { request, settings, listener, privacy, targets, cache, delivers, .. } = *self;
        let target_list = request.output_dir.join("work").join(TARGET_LIST);
        write_target_list(&target_list, targets, privacy)?;
        let has_work = jobs.iter().any(|job| !job.selection.tests.is_empty());
        let mut captures = Vec::new();
        for job in jobs {
            let started = Instant::now();
            let gives_rows = has_work && !job.selection.suite.is_empty();
            let capture = || suite::capture(job, request, settings, &target_list, cache, listener);
            captures.push((gives_rows.then(capture).transpose()?, started.elapsed().as_secs_f64()));
            if jobs.len() > 1 {
                job.rest();
            }
        }
        let reading = Instant::now();
        let folders = captures.iter().flat_map(|(capture, _)| capture).map(|capture| capture.folder.clone());
        let union = &self.read_union(folders.chain(settings.captures.iter().cloned()).collect(), has_work)?;
        let pools = &RowPools::new(targets, union, settings);
        let union_seconds = reading.elapsed().as_secs_f64();

        let shared = Shared { request, settings, privacy, union, pools, cache, listener, delivers };
        let mut reports = Vec::new();
        for (job, (capture, seconds)) in jobs.iter().zip(&captures) {
            let suite = capture.as_ref().and_then(|capture| capture.suite.as_ref());
            let (mut report, details) = run_module(&shared, job, suite)?;
            job.rest();
            report.seconds.select = job.select_seconds;
            report.seconds.capture = seconds + union_seconds;
            report.seconds.total = self.started.elapsed().as_secs_f64();
            report.seconds.round();
            report::write(&job.module.output_dir, &report, &details)?;
            reports.push(report);
        }
        Ok(reports)
    }

    fn read_union(&self, folders: Vec<PathBuf>, has_work: bool) -> Result<Union> {
        let union = Union::read(&folders, self.targets, self.privacy)?;
        let counts = &union.counts;
        if has_work {
            self.listener.info(format!(
                "Rows: {} distinct, {} from tests and {} from the field",
                counts.rows, counts.test_rows, counts.field_rows
            ));
        }
        if let Some((what, reason)) = union.skipped.first() {
            self.listener.warn(format!(
                "Skipped {} file(s) and {} row(s) of the captures. The first: {what}: {reason}",
                counts.skipped_files,
                counts.skipped_rows + counts.other_targets
            ));
        }
        Ok(union)
    }
}
