//! The classes that a test class's run depends on.

use crate::java::classes::{Class, ClassIndex};
use crate::model::key::{Key, key_of};
use crate::model::test::Selection;
use std::collections::BTreeSet;

/// Of the test classes that this one can reach.
pub fn key_of_tests(class: &str, selection: &Selection, classes: &ClassIndex) -> Key {
    key_of(&reached_tests(class, selection, classes).map(|class| class.digest).collect::<Vec<_>>())
}

/// A class that no test class names may still be loaded by reflection or as a service, so those count for all.
pub fn reached_tests<'a>(
    class: &'a str,
    selection: &'a Selection,
    classes: &'a ClassIndex,
) -> impl Iterator<Item = &'a Class> {
    let tests = &classes.tests;
    let mut pending: Vec<&str> =
        selection.unnamed_helpers.iter().map(String::as_str).chain([class]).collect();
    let mut seen: BTreeSet<&str> = pending.iter().copied().collect();
    while let Some(name) = pending.pop() {
        let named = tests.get(name).into_iter().flat_map(|class| &class.references).map(String::as_str);
        pending.extend(named.filter(|name| tests.contains_key(*name) && seen.insert(name)));
    }
    seen.into_iter().filter_map(|name| tests.get(name)).map(|class| &**class)
}

/// The project's classes whose change may change a run of these test classes, which `entered` those.
///
/// A class acts without being entered through its static fields, as a supertype, or when it is read by reflection.
pub fn own_dependencies<'a>(
    test_classes: &'a [String],
    entered: impl Iterator<Item = &'a String>,
    selection: &'a Selection,
    classes: &'a ClassIndex,
) -> BTreeSet<String> {
    let own = |name: &String| classes.own.get(name).map(|class| &**class);
    let entered: Vec<&Class> = entered.filter_map(own).collect();
    let tests = test_classes.iter().flat_map(|class| reached_tests(class, selection, classes));
    let named_by_tests = tests.flat_map(|class| &class.references).filter_map(own);
    let acts_unentered = |class: &&Class| class.is_interface() || class.method("<clinit>", "()V").is_some();
    let named = entered.iter().flat_map(|class| &class.references).filter_map(own).filter(acts_unentered);
    let all: BTreeSet<&str> =
        named.chain(named_by_tests).chain(entered.clone()).map(|it| &*it.name).collect();
    let with_supertypes = all.into_iter().flat_map(|name| classes.hierarchy(name));
    with_supertypes.map(|class| class.name.clone()).filter(|name| classes.own.contains_key(name)).collect()
}

/// A framework may find an annotated class by a scan, and so any test may depend on one that is new.
pub fn key_of_scanned(classes: &ClassIndex) -> Key {
    let is_scanned = |annotation: &str| !annotation.starts_with("java/lang/");
    let marks = classes.own.values().flat_map(|class| {
        let annotations = class.annotations.iter().filter(|it| is_scanned(&it.class));
        annotations.map(|annotation| (&class.name, &annotation.class, &annotation.elements))
    });
    key_of(&marks.collect::<Vec<_>>())
}
