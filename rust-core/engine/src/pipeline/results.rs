//! A module's output folder: takes what the stages give, writes their files and gathers the report.

use super::module_run::{Context, ModuleRun};
use super::proving::IfProven;
use super::selected::Selected;
use crate::files;
use crate::model::candidate::TriedTest;
use crate::model::case::TestCase;
use crate::model::error::Result;
use crate::model::finding::Cause;
use crate::model::key::key_of;
use crate::model::mutant::{Mutation, Survivor};
use crate::model::ready::{GeneratedFile, PutClass, Verification, Worth};
use crate::model::reason::Skip;
use crate::model::rows::Union;
use crate::model::suite::SuiteRun;
use crate::model::trial::TrialCounts;
use crate::model::verdict::Put;
use crate::report::{self, Details, FINDINGS, ListedSkip, Missed, PUTS, READY, Report, TestLine};
use crate::stages::hint::Hinter;
use rayon::prelude::*;
use std::collections::HashSet;

pub struct Results<'a> {
    pub report: Report,
    details: Details,
    skipped: Vec<Skip>,
    context: &'a Context<'a>,
    run: &'a ModuleRun<'a>,
}

impl<'a> Results<'a> {
    pub fn new(context: &'a Context, run: &'a ModuleRun) -> Results<'a> {
        let Selected { module, selection, .. } = run.selected;
        let (module, since) = (module.name.clone(), context.settings.since.clone());
        let report = Report { format: report::FORMAT, module, since, ..Report::default() };
        Results { report, details: Details::default(), skipped: selection.skipped.clone(), context, run }
    }

    /// Also removes the files of the last run, which these trials outdate.
    pub fn add_trials(
        &mut self,
        tried: &[TriedTest],
        puts: Vec<Put>,
        counts: TrialCounts,
        suite: Option<&SuiteRun>,
        union: &Union,
    ) -> Result<()> {
        let (Selected { module, code, selection, .. }, report) = (self.run.selected, &mut self.report);
        let unfit = selection.unfit.iter().filter(|id| suite.is_none_or(|it| it.objection(id).is_none()));
        let candidates = tried.iter().flat_map(|tried| &tried.candidates);
        report.tests = report::test_counts(tried, unfit.count(), &puts);
        report.targets = report::target_rows(&selection.targets, union);
        report.left_out = candidates.map(|tried| tried.plain.setup.left_out.len()).sum();
        (report.puts, report.trials, report.captures) = (puts, counts, union.counts.clone());
        self.skipped
            .extend(tried.iter().flat_map(|tried| &tried.plan.skipped).chain(&union.skipped).cloned());
        let with_candidates = tried.par_iter().filter(|tried| !tried.candidates.is_empty());
        self.details.tests = with_candidates.map(|tried| TestLine::of(tried, code)).collect();
        if !tried.is_empty() {
            self.context.listener.info(format!(
                "Try {}: {} candidates, {} trials run, {} from the cache, {} blocked",
                module.name, report.tests.candidates, counts.run, counts.cached, counts.blocked
            ));
        }
        files::remove(&module.output_dir.join(report::INSIDE))?;
        files::remove(&self.context.request.output_dir.join(report::PATCH))?;
        [READY, PUTS, FINDINGS].iter().try_for_each(|it| files::remove_folder(&module.output_dir.join(it)))
    }

    pub fn add_skips(&mut self, skipped: Vec<Skip>) {
        self.skipped.extend(skipped);
    }

    pub fn add_ready(&mut self, verified: &Verification, worth: &[Worth]) -> Result<()> {
        let Selected { module, code, .. } = self.run.selected;
        let name = |file: &GeneratedFile| match file.insertions.as_ref().and(code.roots.test_file(&file.path))
        {
            Some(source) => files::relative(&source, &self.context.request.root_dir),
            None => format!("{READY}/{}", file.path),
        };
        let all = || verified.passed.iter().map(|class| &class.file);
        all().filter(|file| file.insertions.is_none()).try_for_each(|file| self.write(READY, file))?;
        let changed = all().filter_map(|file| Some((name(file), file.insertions.clone()?)));
        report::write_insertions(&module.output_dir, changed.collect())?;
        for (class, text) in verified.rejected.iter().filter(|_| self.context.settings.debug) {
            let name = format!("{class}-{:x}.java", key_of(text).short() as u16);
            files::write(&self.run.jvms.work_dir.join("rejected").join(name), text.as_bytes())?;
        }
        self.report.ready = report::ready_files(&verified.passed, worth, &name);
        self.details.ready_sources = report::ready_sources(&verified.passed, &name);
        self.skipped.extend(verified.skipped.iter().cloned());
        Ok(())
    }

    pub fn add_mutation(&mut self, mutation: &IfProven<Mutation>, delivered: &[&TestCase], hinter: &Hinter) {
        match mutation {
            Ok(mutation) => {
                let caught =
                    HashSet::<_>::from_iter(delivered.iter().flat_map(|it| it.caught()).map(Survivor::id));
                let left = Vec::from_iter(mutation.survivors.iter().filter(|it| !caught.contains(it.id())));
                let missed = hinter.hints(&left).into_iter().zip(left).map(|(hint, survivor)| {
                    let is_unsearched = hinter.records.get(survivor.id()).is_some_and(|it| it.is_over_budget);
                    Missed { survivor, hint, is_unsearched }
                });
                report::note_mutation(&mut self.report, mutation, missed.collect());
            }
            Err(None) => {}
            Err(Some(reason)) => {
                let name = &self.run.selected.module.name;
                self.context
                    .listener
                    .warn(format!("The tests of {name} are ranked by branches, since {reason}"));
                self.report.unproven = Some(reason.to_string());
            }
        }
    }

    pub fn add_findings(&mut self, causes: &[Cause], reproducers: &[Option<GeneratedFile>]) -> Result<()> {
        self.report.findings = report::findings(causes, reproducers);
        reproducers.iter().flatten().try_for_each(|file| self.write(FINDINGS, file))
    }

    /// These files can be large, so each is written as it comes.
    pub fn add_puts<'t>(&mut self, classes: impl ParallelIterator<Item = PutClass<'t>>) -> Result<()> {
        let written = classes.map(|it| self.write(PUTS, &it.file).map(|()| (it.file.path, it.methods)));
        let written = written.collect::<Result<Vec<_>>>()?;
        report::note_written_puts(&mut self.report.puts, &written);
        Ok(())
    }

    pub fn save(mut self) -> Result<Report> {
        report::warnings(&self.skipped).into_iter().for_each(|line| self.context.listener.warn(line));
        self.report.skipped = self.skipped.iter().map(ListedSkip::from).collect();
        self.report.skipped.sort();
        self.report.skipped.dedup();
        self.report.seconds.round();
        report::write(&self.run.selected.module.output_dir, &self.report, &self.details)?;
        Ok(self.report)
    }

    fn write(&self, folder: &str, file: &GeneratedFile) -> Result<()> {
        files::write(&self.run.selected.module.output_dir.join(folder).join(&file.path), &file.bytes)
    }
}
