//! Runs the tests that were added to a class together with its own, in the order that its framework gives them.

use super::checks::compile;
use super::runs::{entries, failures, is_among, is_of, renewal_for, runnable, test_in};
use super::{Fault, key_of_class, settle};
use crate::files;
use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::jvm::{Compilation, Execution, GeneratedClass, JvmPool, Renewal};
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::key::key_of;
use crate::model::names::{simple_name, top_level_of};
use crate::model::ready::{ReadyClass, ReadyGroup, Verification};
use crate::model::reason::Refusal;
use crate::model::suite::SuiteRun;
use crate::model::test::Selection;
use std::collections::BTreeSet;

/// Takes from `verification` each class in which one test spoils another, and gives what is to be written again.
pub fn try_among_neighbours<'a>(
    verification: &mut Verification<'a>,
    selection: &Selection,
    suite: Option<&SuiteRun>,
    code: &Code,
    service: &TrialService,
) -> Result<Vec<ReadyGroup<'a>>> {
    let with_neighbours = |class: &ReadyClass| {
        let mut generated = runnable(class);
        generated.methods.extend(neighbours(class, selection, suite, code));
        generated
    };
    let key = |class: &ReadyClass| {
        key_of(&("neighbours", key_of_class(class, service), with_neighbours(class).methods))
    };
    let added: Vec<_> = verification.passed.extract_if(.., |it| it.file.insertions.is_some()).collect();
    let known: Vec<Option<Vec<Fault>>> = added.iter().map(|class| service.cache.get(key(class))).collect();
    let unknown = added.iter().zip(&known).filter(|(_, known)| known.is_none());
    let unknown: Vec<_> = unknown.map(|(class, _)| (class, with_neighbours(class))).collect();
    let mut found = faults_of(&unknown, code, service.jvms)?.into_iter();

    let mut again = Vec::new();
    for (class, known) in added.into_iter().zip(known) {
        let faults = known.or_else(|| found.next()).unwrap_or_default();
        service.cache.put(key(&class), &faults)?;
        again.extend(settle(class, &faults, code, verification));
    }
    Ok(again)
}

/// The names of the class's own tests that the build runs, and that pass.
fn neighbours(
    class: &ReadyClass,
    selection: &Selection,
    suite: Option<&SuiteRun>,
    code: &Code,
) -> Vec<String> {
    let top = class.group.cases[0].host().top_level_class();
    let (mut fit, mut unfit) = (BTreeSet::new(), BTreeSet::new());
    for holder in code.classes.tests.values().filter(|it| top_level_of(&it.name) == top && it.is_concrete()) {
        let hierarchy = code.classes.hierarchy(&holder.name);
        let own =
            selection.test_methods.iter().filter(|(owner, _)| hierarchy.iter().any(|it| it.name == *owner));
        for (_, method) in own {
            let id = TestId::new(&holder.binary_name(), method);
            let may_run =
                !selection.excluded.contains(&id) && suite.is_none_or(|it| it.objection(&id).is_none());
            if may_run { &mut fit } else { &mut unfit }.insert(method.clone());
        }
    }
    fit.difference(&unfit).cloned().collect()
}

/// An old test may fail under the guard, or by itself. It counts only if it passes in the unchanged class.
fn faults_of(
    classes: &[(&ReadyClass, GeneratedClass)],
    code: &Code,
    jvms: &JvmPool,
) -> Result<Vec<Vec<Fault>>> {
    if classes.is_empty() {
        return Ok(Vec::new());
    }
    let (dir, _) = compile(&classes.iter().map(|(class, _)| *class).collect::<Vec<_>>(), jvms)?;
    let failed =
        failures(&entries_of(classes), &dir, renewal_for(classes.iter().map(|it| it.0), code), jvms)?;
    let suspects: Vec<_> =
        classes.iter().filter(|(class, _)| failed.iter().any(|it| is_of(it, class))).cloned().collect();
    let anyway = if suspects.is_empty() { Vec::new() } else { failures_before(&suspects, jvms)? };
    let is_new = |it: &&Execution| !is_among(it, &anyway);
    let fault = |class: &ReadyClass, failure: &Execution| {
        let method = test_in(class, failure);
        let other = format!("{}#{}", simple_name(&failure.class), failure.method);
        let refusal = match method {
            Some(_) => Refusal::FailsInFreshJvm(failure.reason.clone()),
            None => Refusal::BreaksOther(other.trim_end_matches('#').to_owned()),
        };
        Fault { method, row: None, refusal }
    };
    let of_class = |(class, _): &(&ReadyClass, GeneratedClass)| {
        failed.iter().filter(|it| is_of(it, class)).filter(is_new).map(|it| fault(class, it)).collect()
    };
    Ok(classes.iter().map(of_class).collect())
}

fn failures_before(classes: &[(&ReadyClass, GeneratedClass)], jvms: &JvmPool) -> Result<Vec<Execution>> {
    let output_dir = jvms.work_dir.join("unchanged-classes");
    files::fresh_folder(&output_dir)?;
    let insertions = classes.iter().flat_map(|(class, _)| &class.file.insertions);
    let sources = insertions.map(|it| (it.path.clone(), it.before.clone())).collect();
    let level = classes.iter().map(|(class, _)| class.group.cases[0].test().level).max().unwrap_or_default();
    jvms.compile(&Compilation { sources, output_dir: output_dir.clone(), level, is_as_built: false })?;
    failures(&entries_of(classes), &output_dir, Renewal::Jvm, jvms)
}

fn entries_of(classes: &[(&ReadyClass, GeneratedClass)]) -> Vec<GeneratedClass> {
    classes.iter().flat_map(|(class, generated)| entries(class, generated)).collect()
}
