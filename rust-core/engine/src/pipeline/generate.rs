//! The whole job: select, capture, plan, try, classify, deliver, report.

use super::agent_goals::TARGET_LIST;
use super::job::{Job, all_targets, select_modules};
use super::module_report::{Shared, run_module};
use super::{shards, suite};
use crate::cache::Cache;
use crate::capture::{Union, write_target_list};
use crate::error::{Error, Result};
use crate::event::Listener;
use crate::plan::RowPools;
use crate::privacy::Privacy;
use crate::report::{self, Report};
use crate::request::{Goal, Module, Request};
use crate::settings::Settings;
use std::time::Instant;

pub fn generate(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    if let Some(missing) = settings.captures.iter().find(|path| !path.exists()) {
        return Err(Error::Input(format!(
            "the setting 'captures' names {}, which does not exist. Give the agent's output folder or a file of rows",
            missing.display()
        )));
    }
    let started = Instant::now();
    let privacy = Privacy::of(request, settings)?;
    let selected = select_modules(request, settings, listener);
    let targets = all_targets(&selected);
    let target_list = request.output_dir.join("work").join(TARGET_LIST);
    write_target_list(&target_list, &targets, &privacy)?;

    let mut jobs: Vec<Job> =
        selected.iter().map(|selected| Job::new(selected, request, settings)).collect::<Result<_>>()?;
    let has_work = jobs.iter().any(|job| !job.tests.is_empty());
    let build = shards::build_key(&jobs, settings);
    let borrowed =
        if request.goal == Goal::Merge { shards::gather(&settings.shards, build)? } else { Vec::new() };
    let shard = settings.shard.filter(|_| request.goal == Goal::Generate);
    shard.into_iter().for_each(|shard| shards::keep_share(&mut jobs, shard));
    let cache = Cache::open(&settings.cache, &borrowed, listener);

    let mut captures = Vec::new();
    for job in &jobs {
        let started = Instant::now();
        let gives_rows = has_work && !job.selection.suite.is_empty();
        let capture = gives_rows
            .then(|| suite::capture(job, request, settings, &target_list, &cache, listener))
            .transpose()?;
        captures.push((capture, started.elapsed().as_secs_f64()));
        if jobs.len() > 1 {
            job.rest_compiler();
        }
    }
    let reading = Instant::now();
    let folders: Vec<_> = captures
        .iter()
        .flat_map(|(capture, _)| capture)
        .map(|capture| capture.folder.clone())
        .chain(settings.captures.iter().cloned())
        .collect();
    let union = Union::read(&folders, &targets, &privacy)?;
    let pools = RowPools::new(&targets, &union, settings);
    if has_work {
        let counts = &union.counts;
        listener.info(format!(
            "Rows: {} distinct, {} from tests and {} from the field",
            counts.rows, counts.test_rows, counts.field_rows
        ));
    }
    if let Some((what, reason)) = union.skipped.first() {
        listener.warn(format!(
            "Skipped {} file(s) and {} row(s) of the captures. The first: {what}: {reason}",
            union.counts.skipped_files, union.counts.skipped_rows
        ));
    }
    let union_seconds = reading.elapsed().as_secs_f64();

    let delivers = shard.is_none() && !settings.plan_only;
    let shared = Shared {
        request,
        settings,
        privacy: &privacy,
        union: &union,
        pools: &pools,
        cache: &cache,
        listener,
        delivers,
    };
    let mut reports: Vec<(&Module, Report)> = Vec::new();
    for ((job, selected), (capture, seconds)) in jobs.iter().zip(&selected).zip(&captures) {
        let (mut report, details) =
            run_module(&shared, job, capture.as_ref().and_then(|capture| capture.suite.as_ref()))?;
        job.rest_compiler();
        report.seconds.select = selected.seconds;
        report.seconds.capture = seconds + union_seconds;
        report.seconds.total = started.elapsed().as_secs_f64();
        report.seconds.round();
        report::write(&job.module.output_dir, &report, &details)?;
        reports.extend((!job.selection.tests.is_empty()).then_some((job.module, report)));
    }

    if let Some(shard) = shard {
        shards::hand_over(&request.output_dir, shard, build, &cache)?;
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
    } else if has_work {
        report::summary(request, &reports).into_iter().for_each(|line| listener.info(line));
    }
    cache.trim(settings.cache_bytes);
    match reports.iter().map(|(_, report)| report.findings.len()).sum() {
        count @ 1.. if settings.fail_on_findings => Err(Error::Findings(count)),
        _ => Ok(()),
    }
}
