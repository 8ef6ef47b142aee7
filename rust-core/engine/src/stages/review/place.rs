//! Place: a test stands with the tests of the class that it is about, wherever its steps came from.

use crate::java::body::{body_of, with_own_set_up};
use crate::java::code::Code;
use crate::java::syntax::tokens;
use crate::model::case::{Place, TestCase};
use crate::model::names::{is_named_after, simple_name, tested_name, top_level_of};
use crate::model::test::{Selection, Test};
use std::cmp::Reverse;

/// Only a test that can take along what it uses of its original's class can move.
pub fn of<'a>(case: &TestCase<'a>, selection: &'a Selection, code: &Code) -> Place<'a> {
    if case.script().is_some() {
        return Place::With(case.test());
    }
    let (test, classes) = (case.test(), tested_classes(case, code).unwrap_or_default());
    // A nested class of tests may be named after a nested class of the code.
    let is_home = |holder: &str, class: &str| {
        let nested = format!("{class}${}", tested_name(simple_name(holder)));
        let mut faulty = case.caught().into_iter().map(|it| it.id().class.replace('.', "/"));
        is_named_after(holder, class)
            && (!code.classes.own.contains_key(&nested) || faulty.any(|it| it == nested))
    };
    let Some(class) = classes.first().filter(|_| !classes.iter().any(|it| is_home(&test.class, it))) else {
        return Place::Origin;
    };
    let is_host = |other: &&Test| {
        is_home(&other.class, class)
            && other.client.is_none()
            && other.framework == test.framework
            && !other.has_class_table
    };
    let hosts: Vec<&Test> = selection.tests.iter().chain(&selection.hosts).filter(is_host).collect();
    let size = |host: &Test| hosts.iter().filter(|it| it.class == host.class).count();
    let is_neighbour = class.rsplit_once('/').map_or("", |(package, _)| package) == test.package();
    let rank = |it: &Test| {
        (it.class != it.top_level_class(), Reverse(size(it)), it.is_host(), it.declaring != it.class)
    };
    match hosts.iter().min_by_key(|it| rank(it)) {
        Some(host) => Place::With(host),
        None if is_neighbour
            && !selection.hosts.iter().any(|it| is_named_after(&it.class, class))
            && selection.name_forms.get(&test.class).is_some_and(|it| it.fits_any_class) =>
        {
            Place::NamedAfter(test, simple_name(class).to_owned())
        }
        None => Place::Origin,
    }
}

/// The top-level classes whose faults it catches, and that its body names or calls. Nothing if it cannot move.
fn tested_classes(case: &TestCase, code: &Code) -> Option<Vec<String>> {
    let (test, body) = (code.of(case.test()), body_of(case, code).ok()?);
    let can_move = !test.has_class_table && test.descriptor.starts_with("()") != test.has_table();
    let body = with_own_set_up(test, &body, code).filter(|_| can_move)?;
    let is_used = |class: &String| {
        tokens(&body).contains(&simple_name(class)) || case.target().implementations.contains(class)
    };
    let faulty = case.caught().into_iter().map(|it| top_level_of(&it.id().class).replace('.', "/"));
    Some(faulty.filter(is_used).collect())
}
