//! Select: finds a module's tests, and in each its sites, assertions and links.

mod assertions;
mod calls;
mod discover;
mod links;
mod model;
mod oracles;
mod pairing;
mod patterns;
mod sites;
mod targets;

pub use model::*;
pub use oracles::is_failure_message;
pub use patterns::Patterns;

use crate::classes::{Class, ClassIndex};
use crate::report::Skip;
use crate::request::Module;
use crate::settings::Settings;
use crate::syntax::{Node, SourceFile};
use crate::target::Target;
use crate::worker::TestClass;
use calls::Calls;
use discover::FoundTest;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub fn select(module: &Module, settings: &Settings) -> Selection {
    let classes = ClassIndex::read(module, &settings.packages);
    let wanted = Patterns::parse(&settings.tests);
    let found = discover::discover(&classes, &module.test, &wanted);
    let calls = Calls::new(&classes, module);

    let with_targets: Vec<&FoundTest> = found
        .tests
        .par_iter()
        .filter(|test| calls.reaches_target(test) || other_language(&test.declaring).is_some())
        .collect();
    let chosen: Vec<_> =
        with_targets.iter().filter(|test| wanted.accepts(&test.class.name, &test.method().name)).collect();
    let needed: BTreeSet<String> = chosen
        .iter()
        .flat_map(|test| classes.superclasses(&test.class.name).into_iter().chain([test.declaring.clone()]))
        .filter(|class| classes.tests.contains_key(&class.name))
        .map(|class| class.source_path())
        .collect();
    let files: BTreeMap<_, _> = needed
        .into_par_iter()
        .filter_map(|path| Some((path.clone(), Arc::new(read_source(&module.test_sources, path, module)?))))
        .collect();

    let target_filter = Patterns::parse(&settings.targets);
    let read: Vec<_> =
        chosen.par_iter().map(|test| read_test(test, &files, &calls, &target_filter)).collect();
    let unreadable = |(file, reason): &(String, String)| {
        Skip::new(file, format!("the class file cannot be read ({reason})"))
    };
    let mut skipped: Vec<Skip> = classes.unreadable.iter().map(unreadable).collect();
    let (mut tests, mut unfit) = (Vec::new(), Vec::new());
    for (found, result) in chosen.iter().zip(read) {
        match result {
            Ok(Some((test, notes))) => {
                skipped.extend(notes);
                tests.push(test);
            }
            Ok(None) => {}
            Err(reason) => {
                skipped.push(Skip::new(found.id(), reason));
                unfit.extend(
                    (calls.reaches_assertion(found) && found.obstacle != Some(discover::DISABLED))
                        .then(|| found.id()),
                );
            }
        }
    }
    let targets: BTreeSet<Arc<Target>> =
        with_targets.iter().flat_map(|test| calls.targets_of(test)).collect();
    let suite = found
        .classes
        .iter()
        .map(|(class, framework)| TestClass { name: class.binary_name(), framework: *framework })
        .collect();
    Selection {
        targets: targets.iter().map(|target| Target::clone(target)).collect(),
        test_methods: found
            .tests
            .iter()
            .map(|test| (test.declaring.name.clone(), test.method().name.clone()))
            .collect(),
        watched: calls.watched(),
        unnamed_helpers: discover::unnamed_helpers(&classes),
        suite,
        tests,
        unfit,
        skipped,
        files,
        classes,
    }
}

pub fn read_source(roots: &[std::path::PathBuf], path: String, module: &Module) -> Option<SourceFile> {
    let bytes = roots
        .iter()
        .filter(|_| path.ends_with(".java"))
        .find_map(|root| std::fs::read(root.join(&path)).ok())?;
    Some(SourceFile::new(path, &bytes, module.compiler.encoding.as_deref()))
}

/// Gives nothing when the `targets` setting leaves the test no site.
fn read_test(
    found: &FoundTest,
    files: &BTreeMap<String, Arc<SourceFile>>,
    calls: &Calls,
    wanted: &Patterns,
) -> Result<Option<(Test, Vec<Skip>)>, String> {
    if let Some(language) = other_language(&found.declaring) {
        return Err(format!("it is written in {language}; its calls give rows to the Java tests"));
    }
    let is_wanted = |target: &Target| wanted.accepts(&target.owner, &target.name);
    if !calls.targets_of(found).iter().any(|target| is_wanted(target)) {
        return Ok(None);
    }
    let file = source_of(&found.declaring, files)?;
    if let Some(obstacle) = found.obstacle {
        return Err(obstacle.to_owned());
    }
    let method = method_node(found, file)
        .ok_or("its source does not match its compiled class; compile the tests again")?;
    let body = method.field("body").ok_or("it has no body")?;
    let paired = pairing::pair(body, &calls.invokes_of(found));
    let assertions = assertions::find(method, &paired, calls);
    let (mut sites, notes) = sites::find(body, &paired, calls);
    sites.retain(|site| is_wanted(&site.target));
    if sites.is_empty() {
        return Err(notes.into_iter().next().map_or_else(
            || "it calls its targets only outside its own body".to_owned(),
            |(_, reason)| reason,
        ));
    }
    if assertions.is_empty() {
        return Err("it has no assertion".to_owned());
    }
    let slots = links::add(body, &mut sites);
    let test = Test {
        id: found.id(),
        class: found.class.clone(),
        declaring: found.declaring.clone(),
        method: found.method().name.clone(),
        descriptor: found.method().descriptor.clone(),
        framework: found.framework,
        has_own_runner: found.has_own_runner,
        has_class_table: found.has_class_table,
        file: file.clone(),
        node: method.id,
        statements: assertions::plain_statements(body, &assertions),
        assertions,
        sites,
        slots,
    };
    let notes = notes
        .into_iter()
        .map(|(line, reason)| Skip::new(format!("{}, line {line}", test.id), reason))
        .collect();
    Ok(Some((test, notes)))
}

fn other_language(class: &Class) -> Option<&'static str> {
    let file = class.source_file.as_deref()?;
    let languages = [(".kt", "Kotlin"), (".groovy", "Groovy"), (".scala", "Scala")];
    languages.into_iter().find(|(ending, _)| file.ends_with(ending)).map(|(_, language)| language)
}

fn source_of<'a>(
    class: &Class,
    files: &'a BTreeMap<String, Arc<SourceFile>>,
) -> Result<&'a Arc<SourceFile>, String> {
    let path = class.source_path();
    let file = files
        .get(&path)
        .ok_or_else(|| format!("its source, {path}, is not in this module's test sources"))?;
    match file.source.error_line {
        Some(line) => Err(format!("its source will not parse: {path}, line {line}")),
        None => Ok(file),
    }
}

fn method_node<'a>(found: &FoundTest, file: &'a SourceFile) -> Option<Node<'a>> {
    let class = file.source.class_named(found.declaring.local_name())?;
    targets::declaration(
        class,
        &found.method().name,
        &crate::classes::parameter_types(&found.method().descriptor),
    )
}
