//! The goals `generate` and `merge`, over all modules of a build.

use super::agent_goals::TARGET_LIST;
use super::module_run::{Context, ModuleRun};
use super::next_door::{self, MutatedModule};
use super::selected::{Selected, all_targets, field_targets, select_modules};
use super::services::Services;
use super::{capturing, finished, flow, gate, instrumented, proving, shards, since};
use crate::jvm::{JvmPool, jdk_identity};
use crate::model::error::{Error, Result};
use crate::model::event::{Event, Listener};
use crate::model::request::{Goal, Module, Request};
use crate::model::rows::{Union, encoding_note};
use crate::model::settings::Settings;
use crate::report::{self, Report};
use crate::stages::mutate::GivenFates;
use crate::stages::plan::RowPools;
use crate::store::cache::{Cache, ModuleKeys};
use crate::store::captures::{read_union, write_target_list};
use crate::store::git::GitDiff;
use crate::store::privacy::Privacy;
use std::sync::Mutex;
use std::time::Instant;

pub fn generate(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    if let Some(missing) = settings.captures.iter().find(|path| !path.exists()) {
        return Err(Error::Input(format!(
            "the setting 'captures' names {}, which does not exist. Give the agent's output folder or a file of rows",
            missing.display()
        )));
    }
    let started = Instant::now();
    instrumented::restore(request)?;
    let privacy = Privacy::of(request, settings)?;
    let diff = settings.since.as_ref().map(|it| GitDiff::since(it, &request.root_dir)).transpose()?;
    let keys_of = |module: &Module| {
        Ok(ModuleKeys::of(request, settings, module, &jdk_identity(&module.test.java_home)?))
    };
    let keys: Vec<ModuleKeys> =
        request.modules.iter().filter(|it| it.skip_reason.is_none()).map(keys_of).collect::<Result<_>>()?;
    let settings_key = shards::settings_key(settings);
    let key = finished::run_key(request, settings, (&keys, settings_key), diff.as_ref());
    let is_whole = request.goal == Goal::Generate && settings.shard.is_none() && !settings.plan_only;
    let cache = Cache::open(&settings.cache, listener);
    if is_whole
        && !settings.debug
        && let Some(reports) = finished::recall(key, request, &cache, started, listener)?
    {
        report::summary(request, &reports).into_iter().for_each(|line| listener.info(line));
        cache.trim(settings.cache_bytes);
        return gate::check(settings, &reports, listener);
    }
    let remarks = Mutex::new(Vec::new());
    let remarking = |event: Event| {
        remarks.lock().expect("no listener panics").push(event.clone());
        listener.event(event);
    };
    let selected = select_modules(request, settings, &remarking);
    let is_known =
        |class: &str| selected.iter().any(|it| it.code.classes.own.contains_key(&class.replace('.', "/")));
    let given_fates = GivenFates::read(&settings.mutations, is_known)?;
    let jvms: Vec<JvmPool> =
        selected.iter().map(|it| JvmPool::new(it.module, &request.tools, settings)).collect::<Result<_>>()?;
    let mut modules = Vec::new();
    for (selected, jvms, keys) in itertools::izip!(&selected, &jvms, keys) {
        let changes = diff.as_ref().map(|diff| since::changes_in(selected, diff)).transpose()?;
        modules.push(ModuleRun::new(selected, jvms, keys, changes));
    }
    let build = shards::build_key(&modules, settings_key);
    let borrowed =
        if request.goal == Goal::Merge { shards::gather(&settings.shards, build)? } else { Vec::new() };
    let cache = cache.borrowing(&borrowed);
    let unrun_sources = next_door::unrun_sources(request, &selected);
    let context = Context {
        request,
        settings,
        listener,
        privacy,
        cache,
        given_fates,
        unrun_sources,
        settings_key,
        build,
    };
    let (cache, shard) = (&context.cache, context.shard());
    shard.into_iter().for_each(|shard| shards::keep_share(&mut modules, shard));

    let reports = run_stages(&context, &modules, &selected, started)?;
    let reports: Vec<(&Module, Report)> = (selected.iter().zip(reports))
        .filter(|(selected, _)| selected.idle.is_none())
        .map(|(selected, report)| (selected.module, report))
        .collect();

    super::whole_build::write(&context, &selected, &reports, &remarking)?;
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
        finished::remember(key, request, &reports, remarks.into_inner().expect("no listener panics"), cache)?;
        report::summary(request, &reports).into_iter().for_each(|line| listener.info(line));
    }
    cache.trim(settings.cache_bytes);
    gate::check(settings, &reports, listener)
}

/// Every module's suite runs before any trial, since a row serves its target in all of them.
fn run_stages(
    context: &Context,
    modules: &[ModuleRun],
    selected: &[Selected],
    started: Instant,
) -> Result<Vec<Report>> {
    let targets = &all_targets(selected);
    let target_list = context.request.output_dir.join("work").join(TARGET_LIST);
    write_target_list(&target_list, targets, &context.privacy)?;
    let has_work = modules.iter().any(|run| run.selected.idle.is_none() && !run.is_unchanged());
    let mut captured = Vec::new();
    for run in modules {
        let (started, services) = (Instant::now(), Services::new(context, run));
        let gives_rows = has_work && !run.selected.selection.suite.is_empty() && !run.is_unchanged();
        let capture = gives_rows.then(|| capturing::capture(&services, targets, &target_list)).transpose()?;
        if modules.len() > 1 {
            services.end_jvms();
        }
        captured.push((services, capture, started.elapsed()));
    }
    let reading = Instant::now();
    let folders = captured.iter().flat_map(|(_, capture, _)| capture).map(|capture| &capture.folder);
    let folders: Vec<_> = folders.chain(&context.settings.captures).cloned().collect();
    let in_field =
        if context.settings.captures.is_empty() { targets.clone() } else { field_targets(selected) };
    let union = read_union(&folders, &in_field, &context.privacy)?;
    describe(&union, has_work, context.listener);
    let pools = RowPools::new(&in_field, &union, context.settings);
    let reading = reading.elapsed();

    let (mut mutated, mut seconds) = (Vec::new(), Vec::new());
    for (services, capture, capture_time) in captured {
        let (clock, suite) = (Instant::now(), capture.map(|capture| capture.suite));
        let fates = proving::find_survivors(&services, suite.as_ref())?;
        if modules.len() > 1 {
            services.end_jvms();
        }
        let is_its = |module: &Module| std::ptr::eq(module, services.run.selected.module);
        let position = context.request.modules.iter().position(is_its).expect("a module of the request");
        mutated.push(MutatedModule { position, services, suite, fates });
        seconds.push([capture_time + reading, clock.elapsed()].map(|it| it.as_secs_f64()));
    }
    next_door::share_mutants(&mut mutated)?;
    let mut reports = Vec::new();
    for (MutatedModule { services, suite, fates, .. }, [capture, mutate]) in mutated.into_iter().zip(seconds)
    {
        let mut results = flow::after_mutants(&services, suite.as_ref(), fates, &union, &pools)?;
        services.end_jvms();
        let seconds = &mut results.report.seconds;
        (seconds.select, seconds.capture, seconds.mutate) = (services.run.selected.seconds, capture, mutate);
        seconds.total = started.elapsed().as_secs_f64();
        reports.push(results.save()?);
    }
    Ok(reports)
}

fn describe(union: &Union, has_work: bool, listener: &dyn Listener) {
    let counts = &union.counts;
    if has_work {
        listener.info(format!(
            "Rows: {} distinct, {} from tests and {} from the field",
            counts.rows, counts.test_rows, counts.field_rows
        ));
    }
    counts.assumed_encodings.iter().for_each(|file| listener.warn(encoding_note(file)));
    if let Some(first) = union.skipped.first() {
        listener.warn(format!(
            "Skipped {} file(s) and {} row(s) of the captures. The first: {}: {}",
            counts.skipped_files,
            counts.skipped_rows + counts.other_targets,
            first.what,
            first.reason
        ));
    }
}
