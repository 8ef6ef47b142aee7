//! Tries one module's tests, delivers what they gave, and gathers it all in the module's report.

use super::job::{Job, why_idle};
use super::suite::SuiteRun;
use crate::cache::Cache;
use crate::capture::Union;
use crate::deliver::{self, Depot};
use crate::error::Result;
use crate::event::Listener;
use crate::plan::RowPools;
use crate::privacy::Privacy;
use crate::progress::Progress;
use crate::report::{self, Details, Put, Report, Skip, TargetRows, TestCounts, TestDetails, Verdict};
use crate::request::Request;
use crate::settings::Settings;
use crate::trials::{Bench, Standing, TriedTest, try_tests};
use crate::{classify, files};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

pub struct Shared<'a> {
    pub request: &'a Request,
    pub settings: &'a Settings,
    pub privacy: &'a Privacy,
    pub union: &'a Union,
    pub pools: &'a RowPools,
    pub cache: &'a Cache<'a>,
    pub listener: &'a dyn Listener,
    /// A shard or a plan stops after the trials.
    pub delivers: bool,
}

pub fn run_module(shared: &Shared, job: &Job, suite: Option<&SuiteRun>) -> Result<(Report, Details)> {
    let started = Instant::now();
    let tried = try_module(shared, job, suite)?;
    let mut report = describe(shared, job, suite, &tried);
    report.seconds.trials = started.elapsed().as_secs_f64();
    if !tried.is_empty() {
        let (name, trials) = (&job.module.name, report.trials);
        shared.listener.info(format!(
            "Try {name}: {} candidates, {} trials run, {} from the cache, {} blocked",
            report.tests.candidates, trials.run, trials.cached, trials.blocked
        ));
    }

    let started = Instant::now();
    let mut details = Details {
        tests: tried.par_iter().filter(|tried| !tried.candidates.is_empty()).map(TestDetails::of).collect(),
        ..Details::default()
    };
    [deliver::READY, deliver::PUTS, deliver::FINDINGS]
        .iter()
        .try_for_each(|folder| files::remove_folder(&job.module.output_dir.join(folder)))?;
    if shared.delivers && !tried.is_empty() {
        deliver_module(shared, job, suite, &tried, &mut report, &mut details)?;
    }
    report.seconds.deliver = started.elapsed().as_secs_f64();
    report.skipped.sort();
    report.skipped.dedup();
    warn_of_broken_input(&report.skipped, shared.listener);
    Ok((report, details))
}

fn try_module<'a>(shared: &Shared, job: &Job<'a>, suite: Option<&SuiteRun>) -> Result<Vec<TriedTest<'a>>> {
    let objection = suite.map(SuiteRun::objections);
    let (mut passing, mut tried) = (Vec::new(), Vec::new());
    for &(test, key) in &job.tests {
        match objection.as_ref().and_then(|objection| objection(&test.id)) {
            Some(reason) => tried.push(TriedTest::skipped(test, Standing::NotPassing, reason)),
            None => passing.push((test, key)),
        }
    }
    let Shared { settings, privacy, pools, cache, .. } = *shared;
    let bench = Bench {
        settings,
        privacy,
        pools,
        cache,
        probes: &|| job.built_probes(),
        suite_ran: suite.is_some(),
        plan_only: settings.plan_only,
    };
    let progress = Progress::new(
        "Sites tried",
        passing.iter().map(|(test, _)| test.sites.len()).sum(),
        shared.request.terminal,
        shared.listener,
    );
    let mut workers = job.workers(settings, suite.map_or(0.0, |suite| suite.seconds));
    tried.extend(try_tests(&bench, passing, &mut workers, &progress)?);
    Ok(tried)
}

fn describe(shared: &Shared, job: &Job, suite: Option<&SuiteRun>, tried: &[TriedTest]) -> Report {
    let mut report = Report {
        format: report::FORMAT,
        module: job.module.name.clone(),
        captures: shared.union.counts.clone(),
        ..Report::default()
    };
    for tried in tried {
        for candidate in &tried.candidates {
            report.puts.extend(candidate.runs.iter().flat_map(|run| classify::puts(tried, candidate, run)));
            report.left_out += candidate.runs[0].setup.left_out.len();
        }
        report.skipped.extend(tried.skipped.iter().cloned());
        report.trials.run += tried.counts.run;
        report.trials.cached += tried.counts.cached;
        report.trials.blocked += tried.counts.blocked;
    }
    report.puts.sort_by(|a, b| {
        (candidate_of(a), a.assertion, a.linked).cmp(&(candidate_of(b), b.assertion, b.linked))
    });
    report.skipped.extend(job.selection.skipped.iter().cloned());
    report.skipped.extend(shared.union.skipped.iter().map(|(what, reason)| Skip::new(what, reason)));
    report
        .skipped
        .extend(why_idle(job.selection, shared.settings).map(|reason| Skip::new(&job.module.name, reason)));

    let standing = |wanted: Standing| tried.iter().filter(|tried| tried.standing == wanted).count();
    let objection = suite.map(SuiteRun::objections);
    let unfit = job
        .selection
        .unfit
        .iter()
        .filter(|id| objection.as_ref().is_none_or(|objection| objection(id).is_none()))
        .count();
    report.tests = TestCounts {
        eligible: tried.len() - standing(Standing::NotPassing) + unfit,
        parameterized: standing(Standing::Parameterized),
        lacking_rows: standing(Standing::LacksRows),
        candidates: tried.iter().map(|tried| tried.candidates.len()).sum(),
        ill_formed_candidates: report
            .puts
            .iter()
            .filter(|put| put.verdict == Verdict::IllFormed)
            .map(candidate_of)
            .collect::<BTreeSet<_>>()
            .len(),
    };
    for target in &job.selection.targets {
        let rows = shared.union.rows(&target.id);
        let (test_rows, field_rows) =
            (rows.iter().filter(|row| row.in_test).count(), rows.iter().filter(|row| row.in_field).count());
        report.targets.push(TargetRows {
            target: target.id.clone(),
            rows: rows.len(),
            test_rows,
            field_rows,
        });
    }
    report
}

fn candidate_of(put: &Put) -> (&str, &str, usize) {
    (&put.test, &put.target, put.site)
}

fn deliver_module(
    shared: &Shared,
    job: &Job,
    suite: Option<&SuiteRun>,
    tried: &[TriedTest],
    report: &mut Report,
    details: &mut Details,
) -> Result<()> {
    let depot = Depot {
        module: job.module,
        settings: shared.settings,
        selection: job.selection,
        root_dir: &shared.request.root_dir,
        work_dir: &job.work_dir,
        cache: shared.cache,
        test_keys: &job.tests.iter().map(|(test, key)| (test.id.as_str(), *key)).collect(),
        jvm: &job.jvm,
        compiler: &job.compiler,
        probes_dir: &job.probes_dir,
        built_probes: &|| job.built_probes(),
        suite_branches: suite.and_then(|suite| suite.branches.as_ref()),
    };
    shared.listener.info(format!(
        "Deliver {}: choosing rows, and running each ready test in three fresh JVMs",
        job.module.name
    ));
    let delivery = deliver::write_ready(&depot, tried)?;
    (report.ready, details.ready_sources) = (delivery.files, delivery.sources);
    report.skipped.extend(delivery.skipped);
    report.findings =
        deliver::write_findings(&depot, &classify::causes(tried, &job.selection.classes, job.module))?;
    if shared.settings.keep_all {
        deliver::write_puts(&depot, tried, &mut report.puts)?;
    }
    if let Some(jar) = job.module.params_class_path.first().filter(|_| !report.ready.is_empty()) {
        let name = jar.file_stem().unwrap_or_default().to_string_lossy();
        let version =
            name.strip_prefix("junit-jupiter-params-").map_or(String::new(), |version| format!(":{version}"));
        report.missing_dependency = Some(format!("org.junit.jupiter:junit-jupiter-params{version}"));
    }
    Ok(())
}

/// Most skips are routine and stand only in the report. A broken source or test is worth a line.
fn warn_of_broken_input(skipped: &[Skip], listener: &dyn Listener) {
    const MOST_LINES: usize = 10;
    let mut by_reason: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for skip in skipped.iter().filter(|skip| {
        ["it already fails", "its source will not parse", "the class file cannot"]
            .iter()
            .any(|start| skip.reason.starts_with(start))
    }) {
        by_reason.entry(&skip.reason).or_default().push(&skip.what);
    }
    for (reason, what) in by_reason.into_iter().take(MOST_LINES) {
        let others = if what.len() > 1 { format!(" and {} more", what.len() - 1) } else { String::new() };
        listener.warn(format!("Skipped {}{others}: {reason}", what[0]));
    }
}
