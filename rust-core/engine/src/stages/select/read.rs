//! Reads one test from its source and its compiled class.

use super::calls::Calls;
use super::inputs::MethodScope;
use super::recognize::FoundTest;
use super::set_up::SetUp;
use super::{actions, assertions, links, sites, subjects};
use crate::java::classes::Class;
use crate::java::code::TestCode;
use crate::java::generated::is_generated_test;
use crate::java::pairing;
use crate::java::pairing::Call;
use crate::java::syntax::{Node, SourceFile, declared_method};
use crate::model::names::is_generated_class;
use crate::model::reason::{Reason, Skip};
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::test::Test;
use std::collections::BTreeMap;

/// The test, and its calls that are no site. Gives nothing when the settings `targets` and `exclude` leave it no site.
pub fn read_test(
    found: &FoundTest,
    files: &BTreeMap<String, SourceFile>,
    calls: &Calls,
    settings: &Settings,
) -> Result<Option<(Test, Vec<Skip>)>, Reason> {
    if let Some(language) = other_language(&found.declaring) {
        return Err(Reason::OtherLanguage(language.to_owned()));
    }
    let is_wanted = |target: &Target| {
        settings.targets.accepts(&target.owner, &target.name)
            && ![&settings.exclude, &settings.ignored.code]
                .iter()
                .any(|it| it.names(&target.owner, &target.name))
    };
    if !calls.callees_near(found).iter().any(|target| is_wanted(target)) {
        return Ok(None);
    }
    if is_generated_class(&found.class.name) {
        return Err(Reason::Generated);
    }
    let file = source_of(&found.declaring, files)?;
    if let Some(obstacle) = &found.obstacle {
        return Err(obstacle.clone());
    }
    let method = method_node(found, file).ok_or(Reason::StaleClass)?;
    if is_generated_test(method) {
        return Err(Reason::Generated);
    }
    let body = method.field("body").ok_or(Reason::NoBody)?;
    let paired = pairing::pair(body, &calls.invokes_of(found));
    let assertions = assertions::find(method, &paired, calls);
    let set_up = SetUp::of(method);
    let invokes = calls.invokes_of_set_up(found);
    let in_set_up = set_up.parts.iter().flatten().flat_map(|step| pairing::pair(*step, &invokes));
    let with_set_up: Vec<Call> = paired.iter().cloned().chain(in_set_up).collect();
    let (mut sites, notes) =
        sites::find(&MethodScope { calls, body, paired: &with_set_up, set_up: &set_up, depth: 0 });
    sites.retain(|(site, _)| is_wanted(&site.target));
    if sites.is_empty() {
        return Err(notes.into_iter().next().map_or(Reason::NoSite, |(_, reason)| reason));
    }
    if assertions.is_empty() {
        return Err(Reason::NoAssertion);
    }
    let (sites, slots) = links::add(body, sites);
    let reports = assertions::reports(&paired, calls);
    let mut test = Test {
        id: found.id(),
        class: found.class.name.clone(),
        declaring: found.declaring.name.clone(),
        entry: found.entry.clone(),
        level: found.declaring.level,
        method: found.method().name.clone(),
        descriptor: found.method().descriptor.clone(),
        framework: found.framework,
        marker: found.marker.clone(),
        has_own_runner: found.has_own_runner,
        has_class_table: found.has_class_table,
        path: file.path.clone(),
        node: method.id,
        actions: Default::default(),
        catchers: actions::catchers(body, &paired),
        reports,
        assertions,
        sites,
        slots,
        subjects: Default::default(),
        client: None,
    };
    test.actions = actions::find(TestCode { test: &test, file }, &paired, calls.index);
    test.subjects = subjects::find(TestCode { test: &test, file }, &paired, calls.index);
    let notes = notes.into_iter().map(|(line, reason)| Skip::at_line(&test.id, line, reason)).collect();
    Ok(Some((test, notes)))
}

pub fn other_language(class: &Class) -> Option<&'static str> {
    let file = class.source_file.as_deref()?;
    let languages = [(".kt", "Kotlin"), (".groovy", "Groovy"), (".scala", "Scala")];
    languages.into_iter().find(|(ending, _)| file.ends_with(ending)).map(|(_, language)| language)
}

fn source_of<'a>(class: &Class, files: &'a BTreeMap<String, SourceFile>) -> Result<&'a SourceFile, Reason> {
    let path = class.source_path();
    let Some(file) = files.get(&path) else { return Err(Reason::NoSource { path }) };
    file.source.error_line.map_or(Ok(file), |line| Err(Reason::Unparsable { path, line }))
}

fn method_node<'a>(found: &FoundTest, file: &'a SourceFile) -> Option<Node<'a>> {
    let class = file.source.class_named(found.declaring.local_name())?;
    declared_method(class, &found.method().name, &found.method().descriptor)
}
