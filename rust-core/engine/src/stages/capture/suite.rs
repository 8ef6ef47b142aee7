//! Runs a module's suite under the agent, but for the classes whose last run still stands.

use super::leftovers;
use super::revised::{self, Outlines, SharedWork};
use crate::files;
use crate::java::classes::{ClassIndex, Outline};
use crate::jvm::{Jvm, SuitePlan};
use crate::model::error::{At, Result};
use crate::model::key::{Key, key_of};
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::request::Module;
use crate::model::suite::{Capture, Framework, SuitePart, SuiteRun, TestClass};
use crate::model::target::Target;
use crate::model::test::Selection;
use crate::store::cache::{Cache, ModuleKeys, key_of_scanned, key_of_tests, own_dependencies, reached_tests};
use crate::store::captures::{agent_argument, header, split_by_class};
use itertools::Itertools;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub struct SuiteCapture<'a> {
    module: &'a Module,
    selection: &'a Selection,
    classes: &'a ClassIndex,
    targets: &'a [Target],
    coverage: bool,
    cache: &'a Cache<'a>,
    /// The module's own, without those of its siblings.
    main_classes: BTreeSet<String>,
    shares: Vec<Share<'a>>,
}

/// Test classes that run together, and are kept together: one, unless their framework mixes their tests.
struct Share<'a> {
    classes: Vec<&'a TestClass>,
    key: Key,
    known: Option<KeptShare>,
    /// Its last run, where code that it depends on has changed since.
    earlier: Option<KeptShare>,
}

#[derive(Deserialize, Serialize)]
struct KeptShare {
    /// The main classes that it depends on. Nothing where that is not known, and all count.
    dependencies: Option<BTreeSet<String>>,
    /// Of those classes, and of the targets in them.
    of_dependencies: (Key, Key),
    /// The entry with the outlines of the main classes as they were, which it shares like the next.
    outlines: Key,
    part: SuitePart,
    /// Lines of a capture file.
    rows: String,
    /// The entry with the files that its run left, which it shares with the other classes of that run.
    leftovers: Key,
}

impl<'a> SuiteCapture<'a> {
    /// `targets` are those of the whole build.
    pub fn new(
        module: &'a Module,
        selection: &'a Selection,
        classes: &'a ClassIndex,
        targets: &'a [Target],
        keys: &ModuleKeys,
        coverage: bool,
        cache: &'a Cache<'a>,
    ) -> SuiteCapture<'a> {
        let main_classes = classes.in_folders(&module.main_classes).map(|class| class.name.clone()).collect();
        let mut capture = SuiteCapture {
            module,
            selection,
            classes,
            targets,
            coverage,
            cache,
            main_classes,
            shares: vec![],
        };
        let common = key_of(&("capture", keys.beside_classes, key_of_scanned(classes), coverage));
        capture.shares = shares(selection).into_par_iter().map(|it| capture.recall(it, common)).collect();
        let mut has_leftovers = BTreeMap::new();
        for kept in capture.shares.iter_mut().flat_map(|share| [&mut share.known, &mut share.earlier]) {
            let is_cached = |key: &Key| cache.get_bytes(*key).is_some();
            kept.take_if(|kept| !*has_leftovers.entry(kept.leftovers).or_insert_with_key(is_cached));
        }
        capture
    }

    /// Also lets a run stand that entered none of the methods which have changed. Its branches are then outdated.
    pub fn by_method(mut self) -> Self {
        let mut shares = std::mem::take(&mut self.shares);
        let all = shares.iter().flat_map(|share| share.known.iter().chain(&share.earlier));
        let shared = SharedWork::of(all.clone().map(|kept| &kept.part));
        let starts: BTreeMap<String, Lines> = all.flat_map(|kept| kept.part.entered.clone()).collect();
        let earlier = shares.iter().flat_map(|share| &share.earlier).map(|kept| kept.outlines).unique();
        let earlier: BTreeMap<Key, Outlines> =
            earlier.filter_map(|key| Some((key, self.cache.get(key)?))).collect();
        let differs = |name: &String, then: &Outline| {
            self.classes.own.get(name).is_none_or(|it| it.digest != then.digest)
        };
        let changed = earlier.values().flatten().filter(|(name, then)| differs(name, then));
        let now = revised::outlines(self.module, &changed.map(|(name, _)| name.clone()).collect());
        let carried_over = |mut kept: KeptShare| {
            let (names, then) = (kept.dependencies.as_ref()?, earlier.get(&kept.outlines)?);
            (kept.of_dependencies.1 == self.key_of_dependencies(Some(names)).1).then_some(())?;
            // A sibling's classes are part of the share's own key.
            for name in names.intersection(&self.main_classes) {
                let outline = then.get(name)?;
                if differs(name, outline) {
                    let revision = outline.revision_to(now.get(name)?)?;
                    let stands = |start| revised::carry_over(&mut kept.part, start, &revision, &shared);
                    starts.get(name).is_none_or(stands).then_some(())?;
                }
            }
            names.iter().all(|name| self.classes.own.contains_key(name)).then_some(kept)
        };
        for share in shares.iter_mut().filter(|share| share.known.is_none()) {
            share.known = share.earlier.take().and_then(carried_over);
        }
        SuiteCapture { shares, ..self }
    }

    /// The test classes that must run.
    pub fn outdated(&self) -> Vec<TestClass> {
        let shares = self.shares.iter().filter(|share| share.known.is_none());
        let outdated: BTreeSet<&TestClass> = shares.flat_map(|share| share.classes.iter().copied()).collect();
        self.selection.suite.iter().filter(|class| outdated.contains(class)).cloned().collect()
    }

    pub fn run(mut self, jvm: &Jvm, agent_jar: &Path, target_list: &Path) -> Result<Capture> {
        let (folder, outdated) = (self.module.output_dir.join("captures"), self.outdated());
        if !outdated.is_empty() {
            self.renew(&outdated, jvm, &agent_argument(agent_jar, target_list, &folder), &folder)?;
        }
        let kept: Vec<KeptShare> = self.shares.into_iter().filter_map(|share| share.known).collect();
        files::fresh_folder(&folder)?;
        let rows: String = kept.iter().map(|share| &*share.rows).collect();
        files::write(&folder.join("suite.jsonl"), (header() + &rows).as_bytes())?;
        let runs: BTreeSet<Key> = kept.iter().map(|share| share.leftovers).collect();
        let leftovers: BTreeSet<String> =
            runs.into_iter().flat_map(|run| self.cache.get::<Vec<String>>(run)).flatten().collect();
        let whole = SuitePart::joined(kept.into_iter().map(|share| share.part));
        let suite = SuiteRun { leftovers: Vec::from_iter(leftovers), ..SuiteRun::of(whole, self.coverage) };
        Ok(Capture { folder, suite })
    }

    fn recall(&self, classes: Vec<&'a TestClass>, common: Key) -> Share<'a> {
        let names = internal_names(&classes);
        let reach: Vec<Key> = names.iter().map(|it| key_of_tests(it, self.selection, self.classes)).collect();
        // A suite class runs the tests of others.
        let key = key_of(&(common, &classes, reach, self.excluded_beside(&classes)));
        let stands = |known: &KeptShare| {
            known.of_dependencies == self.key_of_dependencies(known.dependencies.as_ref())
        };
        let mut known = self.cache.get(key);
        Share { earlier: known.take_if(|kept| !stands(kept)), known, classes, key }
    }

    /// The excluded tests that may be among those of these classes: their own, and those of classes that they reach.
    fn excluded_beside(&self, classes: &[&TestClass]) -> Vec<String> {
        let names = internal_names(classes);
        let reached = names.iter().flat_map(|name| reached_tests(name, self.selection, self.classes));
        let near: BTreeSet<&str> = reached.map(|class| top_level_of(&class.name)).collect();
        let is_near = |class: &str| near.contains(top_level_of(&class.replace('.', "/")));
        let excluded = self.selection.excluded.iter().filter(|test| is_near(test.class_and_method().0));
        excluded.map(ToString::to_string).collect()
    }

    fn key_of_dependencies(&self, dependencies: Option<&BTreeSet<String>>) -> (Key, Key) {
        let dependencies = dependencies.unwrap_or(&self.main_classes);
        let digests = dependencies.iter().map(|name| self.classes.own.get(name).map(|class| class.digest));
        // It is not measured which classes of other modules run.
        let may_run = |class: &String| dependencies.contains(class) || !self.main_classes.contains(class);
        let targets = (self.targets.iter().filter(|target| target.indirect.is_none()))
            .filter(|target| target.implementations.iter().chain([&target.owner]).any(may_run));
        (key_of(&Vec::from_iter(digests)), key_of(&Vec::from_iter(targets)))
    }

    fn renew(
        &mut self,
        outdated: &[TestClass],
        jvm: &Jvm,
        agent_argument: &str,
        folder: &Path,
    ) -> Result<()> {
        files::fresh_folder(folder)?;
        // The file system's own clock, which may lag or be another machine's.
        let first_write = folder.metadata().and_then(|it| it.modified()).at(folder)?;
        let (excluded, coverage) = (&self.selection.excluded[..], self.coverage);
        let plan = SuitePlan { classes: outdated, excluded, agent_argument, coverage, list_only: false };
        let mut parts = jvm.run_suite_by_class(plan)?;
        let left = leftovers::since(first_write, self.module);
        let leftovers = key_of(&("leftovers", &left));
        self.cache.put(leftovers, &left)?;
        let digests = self.main_classes.iter().map(|name| self.classes.own[name].digest);
        let outlines = key_of(&("outlines", Vec::from_iter(digests)));
        // A run that was not measured is never carried over, and an edit to a test changes no outline.
        if coverage && self.cache.get_bytes(outlines).is_none() {
            self.cache.put(outlines, &revised::outlines(self.module, &self.main_classes))?;
        }
        let mut rows = BTreeMap::new();
        for (_, path) in files::files_below(folder) {
            let capture = std::fs::read(&path).at(&path)?;
            split_by_class(&String::from_utf8_lossy(&capture), &outdated[0].name, &mut rows);
        }
        let mut shares = std::mem::take(&mut self.shares);
        for share in shares.iter_mut().filter(|share| share.known.is_none()) {
            let part = SuitePart::joined(share.classes.iter().filter_map(|it| parts.remove(&it.name)));
            let dependencies = (coverage && !part.ended_a_jvm).then(|| {
                let names = internal_names(&share.classes);
                own_dependencies(&names, part.entered.keys(), self.selection, self.classes)
            });
            let of_dependencies = self.key_of_dependencies(dependencies.as_ref());
            let rows = share.classes.iter().filter_map(|class| rows.remove(&class.name)).collect();
            let kept = share.known.insert(KeptShare {
                dependencies,
                of_dependencies,
                outlines,
                part,
                rows,
                leftovers,
            });
            self.cache.put(share.key, kept)?;
        }
        self.shares = shares;
        Ok(())
    }
}

/// TestNG takes turns among its classes, and a parallel Jupiter runs several at once.
fn shares(selection: &Selection) -> Vec<Vec<&TestClass>> {
    let mut shares = BTreeMap::<_, Vec<_>>::new();
    for class in &selection.suite {
        let is_mixed = class.framework == Framework::TestNg
            || class.framework == Framework::Jupiter && selection.concurrency.jupiter_on_request;
        shares.entry((class.framework, (!is_mixed).then_some(&class.name))).or_default().push(class);
    }
    shares.into_values().collect()
}

fn internal_names(classes: &[&TestClass]) -> Vec<String> {
    classes.iter().map(|class| class.name.replace('.', "/")).collect()
}
