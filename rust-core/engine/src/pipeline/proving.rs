//! The flow's part in finding the survivors.

use super::flow::Flow;
use super::module_run::{Context, ModuleRun};
use super::selected::Selected;
use crate::jvm::SuitePlan;
use crate::jvm::service::MutantService;
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::key::key_of;
use crate::model::mutant::{Mutant, Mutation, Survivor};
use crate::model::points::Lines;
use crate::model::ready::Proposal;
use crate::model::reason::Reason;
use crate::model::suite::{CoveringTest, SuiteRun};
use crate::stages::mutate::{Covering, Fates};
use crate::store::cache::suite_class_keys;
use std::borrow::Cow;
use std::collections::HashSet;
use std::path::PathBuf;

/// A value, or why no survivor is known. No reason means that none was asked for.
pub type IfProven<T> = std::result::Result<T, Option<Reason>>;

/// The fates that are known so far, and the tests to find more with.
pub struct Proving<'a> {
    /// With those that do not count.
    mutants: &'a [Mutant],
    fates: Fates<'a>,
    tests: Cow<'a, [CoveringTest]>,
}

impl<'a> Proving<'a> {
    /// Each with the lines of its method that hold a mutant.
    pub fn survivors(&self) -> impl Iterator<Item = (&'a Mutant, Lines)> {
        let method = |it: &'a Mutant| (&it.id.class, &it.id.method, &it.id.descriptor);
        self.fates.survivors().map(move |survivor| {
            let siblings = self.mutants.iter().filter(|it| method(it) == method(survivor));
            (survivor, Lines::union_of(siblings.map(|it| &it.place)))
        })
    }
}

pub fn mutant_service<'a>(context: &'a Context, run: &'a ModuleRun) -> MutantService<'a> {
    let Selected { module, code, .. } = run.selected;
    let classes = code.classes.of_module(module).map(|class| class.binary_name());
    let classes = classes.filter(|class| run.changes.as_ref().is_none_or(|it| it.0.contains_key(class)));
    let of_tool = context.request.build_tool.iter().flat_map(|tool| tool.java_home.clone());
    let homes = of_tool.chain(std::env::var_os("JAVA_HOME").map(PathBuf::from)).collect();
    MutantService::new(
        classes.collect(),
        run.keys.surroundings,
        homes,
        run.jvms,
        &context.cache,
        context.listener,
    )
}

impl Flow<'_> {
    /// Ahead of need. A failure shows there.
    pub(super) fn list_mutants(&self) {
        if self.context.settings.prove && self.run.selected.idle.is_none() {
            let _ = self.mutants.mutants();
        }
    }

    /// Judges the mutants of the classes that the selected tests run, which every shard knows alike.
    /// Under `since` it judges all, in each shard, since they decide which tests are tried.
    pub fn find_survivors<'s>(&'s self, suite: Option<&'s SuiteRun>) -> Result<IfProven<Proving<'s>>> {
        if !self.context.settings.prove || self.run.selected.idle.is_some() {
            return Ok(Err(None));
        }
        let mutants = match self.mutants.mutants()? {
            Ok(mutants) => mutants,
            Err(reason) => return Ok(Err(Some(reason.clone()))),
        };
        let mut fates = Fates::new(mutants, &self.context.given_fates, self.run.changes.as_ref())?;
        if fates.is_settled() {
            return Ok(Ok(Proving { mutants, fates, tests: Cow::Borrowed(&[]) }));
        }
        self.say("Mutate", "finding the faults that the suite misses");
        let tests = match suite.and_then(|suite| suite.covering.as_deref()) {
            Some(known) => Cow::Borrowed(known),
            None => Cow::Owned(self.measure_suite()?),
        };
        let selected: HashSet<&TestId> =
            self.run.selected.selection.tests.iter().map(|test| &test.id).collect();
        let varied = tests.iter().filter(|test| selected.contains(&TestId::new(&test.class, &test.method)));
        let reached = Lines::union_of(varied.map(|test| &test.reach.lines));
        let (reached, shard) =
            if self.run.changes.is_some() { (None, None) } else { (Some(&reached), self.context.shard()) };
        fates.judge(reached, &self.covering(&tests), shard, self.context.settings.work, &self.mutants)?;
        let (run, cached) = self.mutants.counts();
        self.say("Mutate", &format!("{run} mutants run, {cached} from the cache"));
        Ok(Ok(Proving { mutants, fates, tests }))
    }

    /// Adds the classes that only further rows reach.
    pub fn conclude(&self, proving: IfProven<Proving>, proposals: &[Proposal]) -> Result<IfProven<Mutation>> {
        let Proving { mut fates, tests, .. } = match proving {
            Ok(proving) => proving,
            Err(reason) => return Ok(Err(reason)),
        };
        if !fates.is_settled() {
            let of_each: Vec<Lines> = proposals.iter().map(|it| Lines::union_of(it.lines.values())).collect();
            let (reached, slow_work) = (Lines::union_of(&of_each), self.context.settings.work);
            fates.judge(Some(&reached), &self.covering(&tests), None, slow_work, &self.mutants)?;
        }
        let mutation = fates.into_mutation(&self.run.selected.code);
        self.mutants.expect(&Vec::from_iter(mutation.survivors.iter().map(Survivor::id)));
        Ok(Ok(mutation))
    }

    fn covering<'s>(&self, tests: &'s [CoveringTest]) -> Covering<'s> {
        let Selected { code, selection, .. } = self.run.selected;
        Covering::new(tests, suite_class_keys(selection, &code.classes))
    }

    /// Where the build ran the tests, nothing has measured them.
    fn measure_suite(&self) -> Result<Vec<CoveringTest>> {
        let (selection, key) = (&self.run.selected.selection, key_of(&("covering", self.run.keys.build)));
        if let Some(known) = self.context.cache.get(key) {
            return Ok(known);
        }
        self.say("Mutate", "running the suite once, to learn which tests reach which lines");
        let (classes, excluded) = (&selection.suite[..], &selection.excluded[..]);
        let plan = SuitePlan { classes, excluded, coverage: true, ..SuitePlan::default() };
        let covering = self.run.jvms.jvm.run_suite(plan)?.covering;
        self.context.cache.put(key, &covering).map(|()| covering)
    }
}
