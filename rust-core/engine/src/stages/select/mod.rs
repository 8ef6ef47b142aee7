//! Select: finds a module's tests, and in each its sites, assertions and links.

mod actions;
mod assertions;
mod calls;
mod choice;
mod clients;
mod concurrency;
mod discover;
mod field;
mod helpers;
mod hosts;
mod indirect;
mod inputs;
mod links;
mod oracles;
mod read;
mod recognize;
mod set_up;
mod sites;
mod subjects;
mod targets;

pub use field::{plain_classes, targets_in_field};

use crate::java::classes::Class;
use crate::java::code::Code;
use crate::jvm::Matcher;
use crate::model::error::Result;
use crate::model::names::{is_generated_class, top_level_of};
use crate::model::reason::{Reason, Skip};
use crate::model::request::Module;
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::test::Selection;
use calls::Calls;
use choice::BuildChoice;
use itertools::Itertools;
use rayon::prelude::*;
use read::{other_language, read_test};
use recognize::FoundTest;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Also has `code` read the sources that the selection points into.
/// Only the build's patterns can make it fail.
pub fn select(module: &Module, settings: &Settings, matcher: Matcher, code: &mut Code) -> Result<Selection> {
    let classes = &code.classes;
    let mut choice = BuildChoice::new(&module.test, matcher);
    let found = discover::discover(classes, &mut choice, settings)?;
    let calls = Calls::new(classes, &code.roots);

    let with_targets: Vec<&FoundTest> = found
        .tests
        .par_iter()
        .filter(|test| !calls.callees_near(test).is_empty() || other_language(&test.declaring).is_some())
        .collect();
    let is_wanted = |test: &&&FoundTest| settings.tests.accepts(&test.class.name, &test.method().name);
    let chosen: Vec<_> = with_targets.iter().filter(is_wanted).collect();
    let holders =
        chosen.iter().flat_map(|test| [&test.class.name, top_level_of(&test.class.name), &test.entry]);
    let supertypes = holders.flat_map(|name| classes.hierarchy(name));
    let needed = supertypes.filter(|it| classes.tests.contains_key(&it.name)).map(|it| it.source_path());
    // These tell which tests have had their turn.
    let suite = found.classes.iter().map(|class| &classes.tests[&class.name.replace('.', "/")]);
    let generated = suite.filter(|class| is_generated_class(&class.name)).map(|class| class.source_path());
    // Scripts are carved from any test.
    let all = found
        .tests
        .iter()
        .filter(|_| settings.makes_calls())
        .flat_map(|test| [&test.class.name, &test.entry]);
    let all = all
        .unique()
        .flat_map(|name| classes.hierarchy(name))
        .filter(|it| classes.tests.contains_key(&it.name));
    code.files =
        code.roots.test_sources(needed.chain(generated).chain(all.map(|it| it.source_path())).collect());

    let read: Vec<_> = chosen.par_iter().map(|test| read_test(test, &code.files, &calls, settings)).collect();
    let unreadable =
        |(file, cause): &(String, String)| Skip::new(file, Reason::UnreadableClass(cause.clone()));
    let mut skipped: Vec<Skip> = classes.unreadable.iter().map(unreadable).collect();
    let (mut tests, mut unfit) = (Vec::new(), Vec::new());
    for (found, result) in chosen.iter().zip(read) {
        match result {
            Ok(Some((test, notes))) => {
                skipped.extend(notes);
                tests.push(test);
            }
            Ok(None) => {}
            // It might have had a site through a wrapper, a helper or set-up, and nothing says that it has.
            Err(_) if !calls.reaches_target(found) && other_language(&found.declaring).is_none() => {}
            Err(reason) => {
                skipped.push(Skip::new(found.id(), reason.clone()));
                let is_eligible = calls.reaches_assertion(found)
                    && reason != Reason::Generated
                    && !matches!(found.obstacle, Some(Reason::Disabled | Reason::NotRunByBuild));
                unfit.extend(is_eligible.then(|| found.id()));
            }
        }
    }
    let callees: BTreeSet<Arc<Target>> =
        with_targets.iter().flat_map(|test| calls.callees_near(test)).collect();
    let of_sites =
        tests.iter().flat_map(|test| &test.sites).map(|site| &site.target).filter(|it| it.indirect.is_some());
    let targets = Target::merged(
        callees.iter().filter(|it| !it.parameters.is_empty()).chain(of_sites).map(Arc::as_ref),
    );
    let (watched, test_methods) = (calls.watched(), discover::test_methods(classes));
    let unnamed_helpers = discover::unnamed_helpers(classes);
    let has_target =
        |class: &Arc<Class>| class.methods.iter().any(|it| settings.targets.accepts(&class.name, &it.name));
    let hosts = if settings.makes_calls() && classes.own.values().any(has_target) {
        hosts::make(&found.tests, module, code)
    } else {
        Vec::new()
    };
    let blanks = hosts.iter().filter(|host| code.is_made_up(host)).flat_map(|host| {
        code.of(host).syntax().field("name").map(|name| (host.class.clone(), name.text().to_owned()))
    });
    Ok(Selection {
        targets,
        concurrency: concurrency::of(module),
        name_forms: choice.name_forms(tests.iter().chain(&hosts))?,
        test_methods: test_methods.into_iter().chain(blanks).collect(),
        excluded: found.excluded.clone(),
        enabled: found.enabled.clone(),
        watched,
        unnamed_helpers,
        hosts,
        suite: found.classes,
        tests,
        unfit,
        skipped,
    })
}

/// Why the selection holds no test, if it holds none.
pub fn why_idle(selection: &Selection, settings: &Settings) -> Option<Reason> {
    let is_narrowed = !(settings.tests.text.is_empty()
        && settings.targets.text.is_empty()
        && settings.exclude.text.is_empty()
        && settings.ignored.code.text.is_empty());
    match selection {
        Selection { tests, hosts, .. } if !(tests.is_empty() && hosts.is_empty()) => None,
        Selection { suite, .. } if suite.is_empty() => Some(Reason::NoTests),
        Selection { targets, .. } if targets.is_empty() => Some(Reason::NoTargets),
        Selection { skipped, .. } if skipped.is_empty() && is_narrowed => Some(Reason::NoMatch),
        _ => Some(Reason::NoFitTest),
    }
}
