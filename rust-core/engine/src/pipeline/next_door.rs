//! Has the tests of each module count for the code of its siblings.
//!
//! Each mutant ends in one module's report: its own, unless only the tests of another run its method.

use super::proving::{self, IfProven};
use super::selected::Selected;
use super::services::Services;
use crate::files::files_below;
use crate::java::classes::Class;
use crate::model::error::Result;
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::request::{Module, Request, Sibling};
use crate::model::suite::SuiteRun;
use crate::stages::mutate::{Fates, MutantScope};
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

/// Why the plugins leave out a module with the setting `skip`.
const SKIPPED: &str = "proze.skip is set";

/// A module that has been captured, and whose own mutants have met its own tests.
pub struct MutatedModule<'a> {
    /// Among the request's modules.
    pub position: usize,
    pub services: Services<'a>,
    pub suite: Option<SuiteRun>,
    pub fates: IfProven<Fates>,
}

/// A module stands on another's class path as its folder of classes, or as a jar in its build folder.
pub fn with_siblings(request: &Request) -> Request {
    let (all, mut request) = (&request.modules, request.clone());
    for (own, module) in request.modules.iter_mut().enumerate() {
        for (position, other) in all.iter().enumerate().filter(|(position, _)| *position != own) {
            let is_its = |path: &PathBuf| {
                other.main_classes.contains(path)
                    || other.build_dir().is_some_and(|dir| path.starts_with(dir))
            };
            if module.sibling_classes.iter().any(is_its) && other.skip_reason.as_deref() != Some(SKIPPED) {
                let (main_classes, build_dir) =
                    (other.main_classes.clone(), other.build_dir().map(PathBuf::from));
                module.siblings.push(Sibling { position, main_classes, build_dir });
                let sources = other.main_sources.iter().filter(|it| !module.sibling_sources.contains(it));
                module.sibling_sources.extend(sources.cloned().collect::<Vec<_>>());
            }
        }
    }
    request
}

/// The tests of modules that the build skips, and those that the patterns of the others leave out.
pub fn unrun_sources(request: &Request, selected: &[Selected]) -> Vec<PathBuf> {
    let skipped = request.modules.iter().filter(|module| module.skip_reason.is_some());
    let of_skipped = skipped.flat_map(|module| &module.test_sources).flat_map(|root| files_below(root));
    let left_out = selected.iter().flat_map(|Selected { code, selection, .. }| {
        let suite: HashSet<&str> = selection.suite.iter().map(|class| top_level_of(&class.name)).collect();
        let classes = selection.enabled.iter().map(|test| top_level_of(test.class_and_method().0)).unique();
        let classes = classes.filter(move |class| !suite.contains(class));
        classes.filter_map(|class| {
            code.roots.test_file(&code.classes.tests.get(&class.replace('.', "/"))?.source_path())
        })
    });
    let of_other_sets = request.modules.iter().flat_map(other_source_sets);
    of_skipped.map(|(_, file)| file).chain(left_out).chain(of_other_sets).collect()
}

/// The files of such as `src/integrationTest/java`.
pub fn other_source_sets(module: &Module) -> Vec<PathBuf> {
    let sets = std::fs::read_dir(module.base_dir.join("src")).into_iter().flatten().flatten();
    let is_of_tests =
        |name: &str| name == "it" || name.to_lowercase().contains("test") && name != "testFixtures";
    let sets = sets.filter(|set| is_of_tests(&set.file_name().to_string_lossy()));
    let roots = sets.flat_map(|set| ["java", "kotlin", "groovy"].map(|language| set.path().join(language)));
    let files = roots.filter(|root| !module.test_sources.contains(root)).flat_map(|root| files_below(&root));
    files.map(|(_, file)| file).collect()
}

pub fn share_mutants(mutated: &mut [MutatedModule]) -> Result<()> {
    let has_siblings = |it: &MutatedModule| it.suite.is_some() && !siblings_of(it).is_empty();
    let context = mutated.iter().find(|it| has_siblings(it)).map(|it| it.services.context);
    if context.is_none_or(|it| !it.settings.prove || !it.delivers()) {
        return Ok(());
    }
    let mut pools: BTreeMap<usize, Fates> = BTreeMap::new();
    pools.extend(
        mutated.iter_mut().filter_map(|it| Some((it.position, std::mem::take(it.fates.as_mut().ok()?)))),
    );
    let (mut lines, mut listed) = (BTreeMap::new(), HashSet::new());
    for module in mutated.iter().filter(|it| it.suite.is_some()) {
        lines.insert(module.position, proving::measured(&module.services, module.suite.as_ref())?.lines());
    }
    let (nothing, proven) = (Lines::default(), Vec::from_iter(pools.keys().copied()));
    let lines_of = |position: usize| lines.get(&position).unwrap_or(&nothing);
    for module in mutated.iter().filter(|it| has_siblings(it)) {
        let suite = proving::measured(&module.services, module.suite.as_ref())?;
        for sibling in siblings_of(module).iter().filter(|it| !proven.contains(&it.position)) {
            let mut unlisted = list(&module.services, sibling, suite, &mut listed)?;
            let unrun = unlisted.take(|method| !method.meets(lines_of(sibling.position)));
            pools.entry(sibling.position).or_default().add(unrun.unreached());
        }
        let is_sibling = |position: usize| siblings_of(module).iter().any(|it| it.position == position);
        let theirs = pools.iter_mut().filter(|(position, _)| is_sibling(**position)).map(|(_, fates)| fates);
        Fates::judge_next_door(
            theirs,
            &proving::covering(&module.services, suite),
            &module.services.mutants,
        )?;
        module.services.end_jvms();
    }
    // First by the method. What is left goes by its class, unless its own module can write new calls for it.
    let makes_calls = context.is_some_and(|it| it.settings.makes_calls());
    let staying = Vec::from_iter(proven.into_iter().filter(|_| makes_calls));
    for (runs, staying) in [Lines::meets, Lines::shares_class_with].into_iter().zip([&[], &staying[..]]) {
        for module in mutated.iter_mut() {
            let (siblings, own) = (siblings_of(module), lines_of(module.position));
            let Ok(fates) = &mut module.fates else { continue };
            let may_give = |position: &usize| {
                siblings.iter().any(|it| it.position == *position) && !staying.contains(position)
            };
            for (position, pool) in pools.iter_mut().filter(|it| may_give(it.0)) {
                fates.add(pool.take(|method| runs(own, method) && !runs(lines_of(*position), method)));
            }
        }
    }
    for module in mutated {
        if let (Ok(fates), Some(own)) = (&mut module.fates, pools.remove(&module.position)) {
            fates.add(own);
        }
    }
    Ok(())
}

fn siblings_of<'a>(module: &MutatedModule<'a>) -> &'a [Sibling] {
    &module.services.run.selected.module.siblings
}

/// The mutants of a sibling that has no test to vary, in the classes that this suite is the first to run.
fn list(
    services: &Services,
    sibling: &Sibling,
    suite: &SuiteRun,
    listed: &mut HashSet<String>,
) -> Result<Fates> {
    let (context, run, code) = (services.context, services.run, &services.run.selected.code);
    let scope = MutantScope::new(code, context.settings, &context.request.modules[sibling.position].pit);
    let is_wanted = |class: &&Class| {
        suite.entered.contains_key(&class.name)
            && run.changes.as_ref().is_none_or(|changes| changes.0.contains_key(&class.binary_name()))
            && listed.insert(class.name.clone())
    };
    let classes = scope.classes(code.classes.in_folders(&sibling.main_classes).filter(is_wanted));
    Fates::new(&services.mutants.mutants_of(&classes)?, &context.given_fates, run.changes.as_ref(), &scope)
}
