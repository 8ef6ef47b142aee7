//! A key for each test, of all the test code that it can run. Another test in its class has no part in it, so one
//! that is added leaves the results of the others standing.

use super::reach::{key_of_tests, reached_tests};
use crate::java::classes::{Annotation, Class, ClassIndex, Method};
use crate::model::key::{Key, key_of};
use crate::model::names::top_level_of;
use crate::model::script::Script;
use crate::model::suite::CoveringTest;
use crate::model::test::Selection;
use noak::AccessFlags;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

pub struct TestKeys<'a> {
    selection: &'a Selection,
    classes: &'a ClassIndex,
    /// For each class among the tests: of what any test of it may run, in it and in the classes that it reaches.
    shared: HashMap<&'a str, Key>,
}

impl<'a> TestKeys<'a> {
    pub fn new(selection: &'a Selection, classes: &'a ClassIndex) -> TestKeys<'a> {
        let keys = TestKeys { selection, classes, shared: HashMap::new() };
        let own =
            classes.tests.par_iter().filter_map(|(name, class)| Some((name, keys.of_common_part(class)?)));
        let own: HashMap<&String, Key> = own.collect();
        let with_reached = |name: &'a String| {
            let reached = reached_tests(name, selection, classes).filter_map(|class| own.get(&class.name));
            (name.as_str(), key_of(&Vec::from_iter(reached)))
        };
        TestKeys { shared: classes.tests.par_iter().map(|(name, _)| with_reached(name)).collect(), ..keys }
    }

    /// Of the whole class, and those that it reaches.
    pub fn of_class(&self, class: &str) -> Key {
        key_of_tests(class, self.selection, self.classes)
    }

    /// `class` is an internal name. A method that it lacks adds nothing to what all its tests share.
    pub fn of_method(&self, class: &str, method: &str) -> Key {
        key_of(&(self.shared.get(class), self.of_all_called_by(self.named(class, method).collect())))
    }

    /// A runner that makes its own tests may run any code of its class for each.
    pub fn of_covering(&self, CoveringTest { entry, class, method, .. }: &CoveringTest) -> Key {
        let (entry, class) = (entry.name.replace('.', "/"), class.replace('.', "/"));
        let code = match self.named(&class, method).next() {
            Some(_) => key_of(&(self.shared.get(&*entry), self.of_method(&class, method))),
            None => self.of_class(&entry),
        };
        key_of(&(entry, class, method, code))
    }

    /// Of the test code that it calls.
    pub fn of_script(&self, script: &Script) -> Key {
        let called = script.callees().filter(|it| self.classes.tests.contains_key(&it.owner));
        key_of(&Vec::from_iter(called.map(|it| self.of_method(&it.owner, &it.name))))
    }

    pub fn of_every_test(&self) -> Vec<Key> {
        self.selection.test_methods.par_iter().map(|(class, method)| self.of_method(class, method)).collect()
    }

    /// All but the tests, and the helpers that run only when they are called or named. A local class counts only
    /// for the code that makes one, unless it holds the table of a `switch`.
    fn of_common_part(&self, class: &'a Class) -> Option<Key> {
        if class.is_local && class.method("<clinit>", "()V").is_none() {
            return None;
        }
        let is_test =
            |it: &Method| self.selection.test_methods.contains(&(class.name.clone(), it.name.clone()));
        let annotations = || class.methods.iter().flat_map(|it| &it.annotations);
        let has_order = annotations().flat_map(|it| &it.elements).any(|it| it.0.starts_with("dependsOn"));
        let invoked =
            class.methods.iter().flat_map(|it| &it.invokes).filter(|it| it.member.owner == class.name);
        let mut named: HashSet<&str> = invoked.map(|it| &*it.member.name).collect();
        named.extend(annotations().flat_map(names_in).map(|(_, name)| name));
        named.extend(class.methods.iter().filter(|it| is_test(it)).map(|it| &*it.name));
        let is_helper = |it: &Method| {
            it.flags.intersects(AccessFlags::PRIVATE | AccessFlags::STATIC)
                && it.annotations.is_empty()
                && !it.name.starts_with('<')
                && named.contains(&*it.name)
        };
        let is_apart = |it: &Method| {
            self.selection.declares_tests(&class.name) && !has_order && (is_test(it) || is_helper(it))
        };
        let common = class.methods.iter().filter(|it| !is_apart(it)).map(|method| (class, method));
        Some(key_of(&(head_of(class), self.of_all_called_by(common.collect()))))
    }

    fn of_all_called_by(&self, mut pending: Vec<(&'a Class, &'a Method)>) -> Key {
        let (mut seen, mut keys) = (HashSet::new(), Vec::new());
        while let Some((class, method)) = pending.pop() {
            if !seen.insert(std::ptr::from_ref(method)) {
                continue;
            }
            let name = if method.name.starts_with("lambda$") { "" } else { &method.name };
            let marks = Vec::from_iter(
                method.annotations.iter().chain(method.parameter_annotations.iter().flatten()),
            );
            let written = Vec::from_iter(marks.iter().map(|it| (&it.class, &it.elements, &it.source)));
            keys.push(key_of(&(
                &class.name,
                name,
                &method.descriptor,
                method.flags.bits(),
                written,
                method.digest,
            )));
            for member in method.invokes.iter().map(|it| &it.member) {
                match self.classes.tests.get(&member.owner) {
                    Some(local) if local.is_local => {
                        keys.push(head_of(local));
                        pending.extend(local.methods.iter().map(|method| (&**local, method)));
                    }
                    Some(_) => pending.extend(self.named(&member.owner, &member.name)),
                    None => {}
                }
            }
            for (owner, name) in marks.into_iter().flat_map(names_in) {
                let owner = owner.map_or(class.name.clone(), |it| it.replace('.', "/"));
                pending.extend(self.named(&owner, name).chain(self.named(top_level_of(&owner), name)));
            }
        }
        key_of(&keys)
    }

    /// The methods of this name that a class among the tests declares or inherits from another.
    fn named(&self, class: &str, name: &str) -> impl Iterator<Item = (&'a Class, &'a Method)> + use<'a> {
        let supertypes =
            self.classes.tests.get(class).into_iter().flat_map(|_| self.classes.hierarchy(class));
        let declaring = supertypes.filter_map(|it| self.classes.tests.get(&it.name));
        let methods = declaring.flat_map(|class| class.methods.iter().map(move |method| (&**class, method)));
        Vec::from_iter(methods.filter(|(_, method)| method.name == name)).into_iter()
    }
}

/// Of all but its methods.
fn head_of(Class { name, superclass, interfaces, annotations, fields, constants, level, .. }: &Class) -> Key {
    key_of(&format!("{:?}", (name, superclass, interfaces, annotations, fields, constants, level)))
}

/// The methods that it may name, as a source of rows does, each with its class if that is given.
fn names_in(annotation: &Annotation) -> impl Iterator<Item = (Option<&str>, &str)> {
    let values = annotation.elements.iter().flat_map(|(_, value)| value.split(','));
    let names = values.map(|value| value.split('(').next().unwrap_or(value).trim());
    names.map(|name| name.split_once('#').map_or((None, name), |(class, name)| (Some(class), name)))
}
