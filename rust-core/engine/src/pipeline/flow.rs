//! One module's way through the stages, in their order.

use super::module_run::{Context, ModuleRun};
use super::proving;
use super::results::Results;
use super::searching::Groundwork;
use super::selected::Selected;
use crate::jvm::service::{MutantService, TrialService};
use crate::model::candidate::{PlannedTest, Standing, TriedTest};
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::ready::{Property, Proposal};
use crate::model::reason::Reason;
use crate::model::rows::Union;
use crate::model::settings::{Keep, RowBudget};
use crate::model::suite::{Capture, SuiteRun};
use crate::model::target::Target;
use crate::model::test::Test;
use crate::stages::capture::{self, SuiteCapture};
use crate::stages::plan::{self, Ration, RowPools};
use crate::stages::{choose, classify, emit, search, trials};
use std::collections::BTreeSet;
use std::path::Path;
use std::time::{Duration, Instant};

/// The optimizing compiler pays for itself only where the suite's tests take longer, or have more sites, than this.
const MUCH_TIME: Duration = Duration::from_secs(12);
const MANY_SITES: usize = 3_000;

pub struct Flow<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) run: &'a ModuleRun<'a>,
    pub service: TrialService<'a>,
    pub(super) mutants: MutantService<'a>,
}

impl<'a> Flow<'a> {
    pub fn new(context: &'a Context, run: &'a ModuleRun) -> Flow<'a> {
        let Selected { code, selection, .. } = run.selected;
        // Only the search has a use for sights.
        let probe = |test| plan::probe(test, code, context.settings.prove);
        let probes = run.tests.iter().map(|(test, key)| (probe(test), *key)).collect();
        let service =
            TrialService::new(probes, &selection.watched, code, run.jvms, &context.cache, context.listener);
        Flow { context, run, service, mutants: proving::mutant_service(context, run) }
    }

    /// All that follows capture. `union` and `pools` hold the rows of every module.
    pub fn after_capture(
        &self,
        suite: Option<&SuiteRun>,
        union: &Union,
        pools: &RowPools,
    ) -> Result<Results<'a>> {
        let (started, Selected { code, selection, .. }) = (Instant::now(), self.run.selected);
        let mut results = Results::new(self.context, self.run);
        self.choose_compiler(suite);
        let is_early = self.context.settings.plan_only && self.run.changes.is_none();
        let proving = if is_early { Err(None) } else { self.find_survivors(suite)? };
        results.report.seconds.mutate = started.elapsed().as_secs_f64();
        let started = Instant::now();
        let tried = self.plan_and_try(self.tests_to_try(suite, &proving), suite, pools)?;
        let puts = classify::puts(&tried);
        let causes = self.findings(&tried)?;
        let properties = self.properties(&tried)?;
        results.add_trials(&tried, puts, self.service.counts(), suite, union, started.elapsed())?;
        let started = Instant::now();
        let variants = self.refine(&properties, pools)?;
        if !self.context.delivers() || self.run.selected.idle.is_some() {
            return Ok(results);
        }
        self.say("Deliver", "choosing tests, and checking in fresh JVMs that each passes and can fail");
        let (refined, refuted) = choose::refined(&properties, &variants, code);
        let (mut proposals, mut dropped) = self.propose(&refined)?;
        let mutation = self.conclude(proving, &proposals)?;
        self.confine_gain(&mut proposals, suite, mutation.is_ok());
        let suite_branches =
            suite.and_then(|it| it.branches.as_ref()).filter(|_| self.context.settings.coverage);
        dropped.extend(self.choose(&mut proposals, mutation.as_ref().ok(), suite_branches)?);
        self.service.forget_trials();
        let searching = Instant::now();
        let known =
            Groundwork { tried: &tried, properties: &refined, proposals: &proposals, causes: &causes, pools };
        let search::Searched { finds, left } = self.search(mutation.as_ref().ok(), &known)?;
        let found = search::properties(&finds);
        let (more, unwritten) = search::proposals(&finds, &found);
        let searched = searching.elapsed();
        results.report.seconds.search = searched.as_secs_f64();
        self.run.jvms.end_workers();
        results.add_skips(
            [refuted, unwritten, choose::skips(dropped, &proposals), self.mutants.skipped_classes()].concat(),
        );
        results.add_skips(classify::without_property(&tried, &properties));
        proposals.extend(more);
        let verified =
            self.deliver(proposals, suite_branches, mutation.is_ok(), suite, &self.leftovers(suite, &tried))?;
        let delivered: Vec<&Proposal> = verified.passed.iter().flat_map(|it| &it.group.proposals).collect();
        results.add_ready(&verified, &choose::worth(&delivered, suite_branches))?;
        results.add_mutation(&mutation, &delivered, &left);
        results.add_findings(&causes, &emit::reproducers(&causes, &properties, selection, code))?;
        if self.context.settings.keep == Keep::All {
            results.add_puts(emit::puts(&tried, selection, code))?;
        }
        results.report.seconds.deliver = (started.elapsed() - searched).as_secs_f64();
        Ok(results)
    }

    /// `targets` are those of the whole build, which the list holds.
    pub fn capture(&self, targets: &[Target], target_list: &Path) -> Result<Capture> {
        let Context { request, settings, listener, cache, .. } = self.context;
        let Selected { module, code, selection, .. } = self.run.selected;
        let (jvm, is_narrow) = (&self.run.jvms.jvm, self.run.changes.is_some());
        // What the build recorded does not tell which tests reach the change.
        if !is_narrow
            && let Some(recorded) =
                capture::recorded_by_build(module, selection, &code.classes, jvm, *listener)?
        {
            self.say("Capture", "using what the build's own test run recorded");
            return Ok(recorded);
        }
        let coverage = settings.coverage || settings.prove || is_narrow;
        let suite =
            SuiteCapture::new(module, selection, &code.classes, targets, &self.run.keys, coverage, cache);
        let (outdated, all) = (suite.outdated().len(), selection.suite.len());
        if outdated == 0 {
            self.say("Capture", "nothing changed, so the last capture stands");
            return suite.run(jvm, &request.tools.agent_jar, target_list);
        }
        self.say("Capture", &format!("running {outdated} of {all} test classes under the agent"));
        // Probes and mutants do not depend on rows, so they are made while the suite runs.
        std::thread::scope(|scope| {
            // Under `since`, only the survivors will tell which tests need a probe.
            scope.spawn(|| {
                if is_narrow { self.run.jvms.warm_up_compiler() } else { self.service.compile_probes() }
            });
            scope.spawn(|| self.list_mutants());
            let capture = suite.run(jvm, &request.tools.agent_jar, target_list)?;
            self.choose_compiler(Some(&capture.suite));
            // The workers start on the cores that would idle until the probes are done.
            if !is_narrow && request.modules.len() == 1 {
                self.service.warm_up();
            }
            Ok(capture)
        })
    }

    fn choose_compiler(&self, suite: Option<&SuiteRun>) {
        let sites: usize = self.run.tests.iter().map(|(test, _)| test.sites.len()).sum();
        if self.run.changes.is_none() && (sites > MANY_SITES || suite.is_some_and(|it| it.time() > MUCH_TIME))
        {
            self.run.jvms.optimize();
        }
    }

    /// A test is planned and tried as soon as its baseline is known, while others still wait for theirs.
    pub fn plan_and_try(
        &self,
        tests: Vec<&'a Test>,
        suite: Option<&SuiteRun>,
        pools: &RowPools,
    ) -> Result<Vec<TriedTest<'a>>> {
        let (Context { settings, privacy, .. }, code) = (self.context, &self.run.selected.code);
        let ration = self.ration(&tests, suite, pools);
        let (mut passing, mut tried) = (Vec::new(), Vec::new());
        for test in tests {
            match suite.and_then(|suite| suite.objection(&test.id)) {
                Some(reason) => tried.push(TriedTest::skipped(test, Standing::NotPassing, reason)),
                None if ration.unafforded.contains(&test.id) => {
                    tried.push(TriedTest::skipped(test, Standing::Unfit, Reason::OverBudget));
                }
                None => passing.push(test),
            }
        }
        let results = self.service.each_test(passing, privacy, |test, trials| {
            let plan = match plan::obstacle(trials.baseline(), suite.is_some_and(|suite| !suite.is_listing)) {
                Some((standing, reason)) => PlannedTest::skipped(test, standing, reason),
                None if settings.plan_only => PlannedTest::without_candidates(test, Standing::Unfit),
                None => plan::candidates(
                    test,
                    trials.baseline(),
                    trials.originals(),
                    pools,
                    settings.rows,
                    ration.work_of_a_site,
                ),
            };
            trials::run(plan, code, settings.keep == Keep::All, trials)
        })?;
        for (test, result) in results {
            tried.push(result.unwrap_or_else(|reason| TriedTest::skipped(test, Standing::Unfit, reason)));
        }
        tried.sort_by_key(|tried| &tried.plan.test.id);
        Ok(tried)
    }

    /// Every shard shares out the budget among the same tests.
    fn ration(&self, tests: &[&'a Test], suite: Option<&SuiteRun>, pools: &RowPools) -> Ration<'a> {
        let (settings, all) = (self.context.settings, &self.run.selected.selection.tests);
        let sharing = if self.run.changes.is_some() { tests.to_vec() } else { Vec::from_iter(all) };
        let covering = suite.and_then(|suite| suite.covering.as_deref()).unwrap_or_default();
        let budget = if settings.rows == RowBudget::Auto { settings.work } else { u64::MAX };
        Ration::of(sharing.into_iter(), covering, |target| pools.captured_count(target), budget)
    }

    pub fn findings<'t>(&self, tried: &'t [TriedTest]) -> Result<Vec<Cause<'t>>> {
        let code = &self.run.selected.code;
        let explained = trials::explain(classify::suspects(tried, code), &self.service)?;
        Ok(classify::causes(explained, code))
    }

    /// Cutting takes trials, so it is done while the workers are warm, and by shards too.
    pub fn properties<'t>(&self, tried: &'t [TriedTest]) -> Result<Vec<Property<'t>>> {
        let code = &self.run.selected.code;
        choose::cut_steps(classify::properties(tried, code), code, &self.service)
    }

    /// The files and folders that tests were seen to make.
    pub fn leftovers(&self, suite: Option<&SuiteRun>, tried: &[TriedTest]) -> Vec<String> {
        let of_suite = suite.iter().flat_map(|suite| &suite.leftovers);
        let of_tests = tried
            .iter()
            .flat_map(|it| it.plan.candidates.first())
            .flat_map(|it| &it.baseline.effects.written);
        let paths = of_suite.chain(of_tests).map(|path| self.run.selected.module.base_dir.join(path));
        paths.map(|path| path.to_string_lossy().into_owned()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn end_jvms(&self) {
        self.mutants.end_mutator();
        self.run.jvms.end_all();
    }

    pub(super) fn say(&self, stage: &str, text: &str) {
        self.context.listener.info(format!("{stage} {}: {text}", self.run.selected.module.name));
    }
}
