//! One module's way through the stages, in their order.

use super::module_run::{Context, ModuleRun};
use super::results::Results;
use super::selected::Selected;
use crate::jvm::service::TrialService;
use crate::model::branches::Branches;
use crate::model::candidate::{PlannedTest, Standing, TriedTest};
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::ready::{Property, Proposal, Verification};
use crate::model::reason::Skip;
use crate::model::rows::Union;
use crate::model::suite::{Capture, SuiteRun};
use crate::stages::capture::{self, SuiteCapture};
use crate::stages::plan::{self, RowPools};
use crate::stages::{choose, classify, emit, trials, verify};
use std::collections::BTreeSet;
use std::path::Path;
use std::time::Instant;

pub struct Flow<'a> {
    context: &'a Context<'a>,
    run: &'a ModuleRun<'a>,
    pub service: TrialService<'a>,
}

impl<'a> Flow<'a> {
    pub fn new(context: &'a Context, run: &'a ModuleRun) -> Flow<'a> {
        let Selected { code, selection, .. } = run.selected;
        let probes = run.tests.iter().map(|(test, key)| (plan::probe(test, code), *key)).collect();
        let service =
            TrialService::new(probes, &selection.watched, code, run.jvms, &context.cache, context.listener);
        Flow { context, run, service }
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
        let tried = self.plan_and_try(suite, pools)?;
        let puts = classify::puts(&tried);
        let causes = self.findings(&tried)?;
        let properties = self.properties(&tried)?;
        self.run.jvms.end_workers();
        results.add_trials(&tried, puts, self.service.counts(), suite, union, started.elapsed())?;
        if !self.context.delivers() || tried.is_empty() {
            return Ok(results);
        }

        let (started, suite_branches) = (Instant::now(), suite.and_then(|suite| suite.branches.as_ref()));
        self.say(
            "Deliver",
            "choosing rows, and checking in fresh JVMs that each ready test passes and can fail",
        );
        let (proposals, skipped) = self.choose(&properties, suite_branches)?;
        self.run.jvms.end_workers();
        results.add_skips([skipped, classify::without_property(&tried, &properties)].concat());
        let verified = self.emit_and_verify(proposals, &self.leftovers(suite, &tried))?;
        let delivered: Vec<&Proposal> = verified.passed.iter().flat_map(|it| &it.group.proposals).collect();
        results.add_ready(&verified, &choose::worth(&delivered, suite_branches))?;
        results.add_findings(&causes, &emit::reproducers(&causes, &properties, selection, code))?;
        if self.context.settings.keep_all {
            results.add_puts(emit::puts(&tried, selection, code))?;
        }
        results.report.seconds.deliver = started.elapsed().as_secs_f64();
        Ok(results)
    }

    pub fn capture(&self, target_list: &Path) -> Result<Capture> {
        let Context { request, settings, listener, cache, .. } = self.context;
        let Selected { module, code, selection, .. } = self.run.selected;
        let jvm = &self.run.jvms.jvm;
        if let Some(recorded) = capture::recorded_by_build(module, selection, &code.classes, jvm, *listener)?
        {
            self.say("Capture", "using what the build's own test run recorded");
            return Ok(recorded);
        }
        let suite =
            SuiteCapture::new(module, selection, &self.run.keys, target_list, settings.coverage, cache);
        if let Some(known) = suite.recall()? {
            self.say("Capture", "nothing changed, so the last capture stands");
            return Ok(known);
        }
        self.say("Capture", &format!("running {} test classes under the agent", selection.suite.len()));
        // Probes do not depend on rows, so they compile while the suite runs.
        std::thread::scope(|scope| {
            let compiling = scope.spawn(|| self.service.compile_probes());
            let capture = suite.run(jvm, &request.tools.agent_jar, &code.classes)?;
            // The workers start on the cores that would idle until the probes are done.
            if !compiling.is_finished() && request.modules.len() == 1 {
                self.service.warm_up(Some(&capture.suite));
            }
            Ok(capture)
        })
    }

    /// A test is planned and tried as soon as its baseline is known, while others still wait for theirs.
    pub fn plan_and_try(&self, suite: Option<&SuiteRun>, pools: &RowPools) -> Result<Vec<TriedTest<'a>>> {
        let (Context { settings, privacy, .. }, code) = (self.context, &self.run.selected.code);
        let (mut passing, mut tried) = (Vec::new(), Vec::new());
        for &(test, _) in &self.run.tests {
            match suite.and_then(|suite| suite.objection(&test.id)) {
                Some(reason) => tried.push(TriedTest::skipped(test, Standing::NotPassing, reason)),
                None => passing.push(test),
            }
        }
        let results = self.service.each_test(passing, suite, privacy, |test, trials| {
            let plan = match plan::obstacle(trials.baseline(), suite.is_some_and(|suite| !suite.is_listing)) {
                Some((standing, reason)) => PlannedTest::skipped(test, standing, reason),
                None if settings.plan_only => PlannedTest::without_candidates(test, Standing::Unfit),
                None => plan::candidates(test, trials.baseline(), trials.originals(), pools, settings.rows),
            };
            trials::run(plan, code, settings.keep_all, trials)
        })?;
        for (test, result) in results {
            tried.push(result.unwrap_or_else(|reason| TriedTest::skipped(test, Standing::Unfit, reason)));
        }
        tried.sort_by_key(|tried| &tried.plan.test.id);
        Ok(tried)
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

    pub fn choose<'t>(
        &self,
        properties: &'t [Property<'t>],
        suite_branches: Option<&Branches>,
    ) -> Result<(Vec<Proposal<'t>>, Vec<Skip>)> {
        let Selected { module, code, selection, .. } = self.run.selected;
        let mut local_paths = vec![self.context.request.root_dir.clone(), module.base_dir.clone()];
        local_paths.extend(std::env::home_dir());
        let coverage = self.context.settings.coverage;
        choose::proposals(
            properties,
            code,
            &local_paths,
            selection.concurrency,
            &self.service,
            coverage,
            suite_branches,
        )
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

    /// Goes round until each file has passed or is given up.
    pub fn emit_and_verify<'t>(
        &self,
        proposals: Vec<Proposal<'t>>,
        leftovers: &[String],
    ) -> Result<Verification<'t>> {
        let Selected { code, selection, .. } = self.run.selected;
        let (mut pending, mut verification) = (emit::by_file(proposals), Verification::default());
        while !pending.is_empty() {
            let (classes, skipped) = emit::ready_classes(pending, selection, code);
            verification.skipped.extend(skipped);
            pending = verify::verify(classes, code, &self.service, leftovers, &mut verification)?;
        }
        verification.passed.sort_by(|a, b| a.file.path.cmp(&b.file.path));
        Ok(verification)
    }

    fn say(&self, stage: &str, text: &str) {
        self.context.listener.info(format!("{stage} {}: {text}", self.run.selected.module.name));
    }
}
