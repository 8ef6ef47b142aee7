//! Finds the classes that the build hands to its test frameworks, and the tests that may run through them.

use super::choice::BuildChoice;
use super::recognize::{FoundTest, declared_tests, framework_of_container, has_suite_method, tests_within};
use crate::java::classes::{Class, ClassIndex, Method};
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::names::{is_generated_class, top_level_of};
use crate::model::reason::Reason;
use crate::model::settings::Settings;
use crate::model::suite::{Framework, TestClass};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

pub struct Found {
    pub classes: Vec<TestClass>,
    pub tests: Vec<FoundTest>,
    /// Those among them that must not run.
    pub excluded: Vec<TestId>,
    /// All that are not disabled, whatever the build chooses.
    pub enabled: Vec<TestId>,
}

/// A class that the `tests` setting excludes does not even run; the others all give rows.
pub fn discover(index: &ClassIndex, choice: &mut BuildChoice, settings: &Settings) -> Result<Found> {
    let wanted = &settings.tests;
    let can_run = |class: &&Arc<Class>| class.is_concrete() && !class.is_local && !class.is_inner;
    let all: Vec<&Arc<Class>> = index.tests.values().filter(can_run).collect();
    let chosen = choice.of_classes(all.iter().map(|class| class.binary_name()).collect())?;
    let families: Vec<Vec<FoundTest>> = all.par_iter().map(|class| tests_within(class, index)).collect();

    let enabled = families.iter().flatten().filter(|test| test.obstacle != Some(Reason::Disabled));
    let enabled = enabled.map(FoundTest::id).collect();
    let (mut classes, mut tests, mut others, mut has_suite) = (Vec::new(), Vec::new(), Vec::new(), false);
    for ((class, is_chosen), family) in all.into_iter().zip(chosen).zip(families) {
        let mut frameworks: BTreeSet<Framework> = family.iter().map(|test| test.framework).collect();
        if frameworks.is_empty() {
            frameworks.extend(framework_of_container(class, index));
        }
        frameworks.retain(|it| is_chosen && choice.runs(*it) && !wanted.excludes_class(&class.name));
        has_suite |= !frameworks.is_empty() && (family.is_empty() || has_suite_method(class));
        for test in family {
            if frameworks.contains(&test.framework) { &mut tests } else { &mut others }.push(test);
        }
        classes.extend(
            frameworks.into_iter().map(|framework| TestClass { name: class.binary_name(), framework }),
        );
    }
    // Only its framework knows what a suite holds, so any test may be in one until the suite has run.
    tests.extend(others.into_iter().filter(|_| has_suite));
    tests.sort_by_cached_key(FoundTest::id);
    tests.dedup_by_key(|test| test.id());

    let ids: Vec<TestId> = tests.iter().map(FoundTest::id).collect();
    let mut excluded = Vec::new();
    for (test, is_chosen) in tests.iter_mut().zip(choice.of_methods(&ids)?) {
        if !is_chosen || wanted.excludes_class(top_level_of(&test.class.name)) {
            test.obstacle = Some(Reason::NotRunByBuild);
            excluded.push(test.id());
        }
    }
    Ok(Found { classes, tests, excluded, enabled })
}

/// The class and name of each test, and of each method that overrides one or that one implements.
pub fn test_methods(index: &ClassIndex) -> BTreeSet<(String, String)> {
    let declared: HashMap<&String, Vec<&Method>> =
        index.tests.par_iter().map(|(name, class)| (name, declared_tests(class, index))).collect();
    let mut methods = BTreeSet::new();
    for name in index.tests.keys() {
        let hierarchy = index.hierarchy(name);
        for test in hierarchy.iter().filter_map(|class| declared.get(&class.name)).flatten() {
            let is_version = |class: &&Arc<Class>| {
                let version = class.method(&test.name, &test.descriptor);
                version.is_some_and(|it| class.name == *name || !it.has_body())
            };
            methods.extend(
                hierarchy.iter().filter(is_version).map(|class| (class.name.clone(), test.name.clone())),
            );
        }
    }
    methods.retain(|(class, _)| index.tests.contains_key(class));
    methods
}

pub fn unnamed_helpers<'a>(index: &'a ClassIndex) -> Vec<String> {
    let named_by = |class: &'a Arc<Class>| {
        let named = class.references.iter().filter(|name| index.tests.contains_key(*name));
        named.map(|name| top_level_of(name)).filter(|name| *name != top_level_of(&class.name))
    };
    let named: HashSet<&str> = index.tests.values().flat_map(named_by).collect();
    let is_unnamed = |name: &str| !name.contains('$') && !named.contains(name) && !is_generated_class(name);
    let is_helper =
        |class| tests_within(class, index).is_empty() && framework_of_container(class, index).is_none();
    let helpers = index.tests.values().filter(|class| is_unnamed(&class.name) && is_helper(*class));
    helpers.map(|class| class.name.clone()).collect()
}
