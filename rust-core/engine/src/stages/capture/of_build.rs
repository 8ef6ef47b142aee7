//! What the build's own tests record, after `prepare-agent`.

use crate::files;
use crate::java::classes::ClassIndex;
use crate::jvm::{Jvm, SuitePlan};
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::key::{Key, key_of};
use crate::model::names::is_generated_class;
use crate::model::request::Module;
use crate::model::suite::{Capture, SuiteRun};
use crate::model::test::Selection;
use crate::store::cache::key_of_files;
use std::fs;
use std::path::PathBuf;

const FOLDER: &str = "test-captures";
/// Names the classes that the captures beside it are of.
const STAMP: &str = "test-captures.stamp";

/// The folder for the build's tests to record into, emptied if it holds rows of other classes.
pub fn prepare_for_build(module: &Module, classes: &ClassIndex) -> Result<PathBuf> {
    let folder = module.output_dir.join(FOLDER);
    if !is_current(module, classes) {
        files::fresh_folder(&folder)?;
        files::write(&module.output_dir.join(STAMP), stamp(classes).as_bytes())?;
    }
    Ok(folder)
}

/// Gives nothing unless the build's tests ran on these very classes.
pub fn recorded_by_build(
    module: &Module,
    selection: &Selection,
    classes: &ClassIndex,
    jvm: &Jvm,
    listener: &dyn Listener,
) -> Result<Option<Capture>> {
    let folder = module.output_dir.join(FOLDER);
    if !is_current(module, classes) {
        return Ok(None);
    }
    if files::files_below(&folder).is_empty() {
        listener.warn(format!("No test JVM of {} started the agent, so proze runs the suite itself. If the tests did run, begin Surefire's <argLine> with @{{argLine}}", module.name));
        return Ok(None);
    }
    // A test that a tag or a suite leaves out must not be tried either.
    let (classes, excluded) = (&selection.suite[..], &selection.excluded[..]);
    let plan = SuitePlan { classes, excluded, list_only: true, ..SuitePlan::default() };
    let suite = SuiteRun { is_listing: true, ..SuiteRun::of(jvm.run_suite(plan)?, false) };
    Ok(Some(Capture { folder, suite }))
}

pub fn key_of_build_captures(module: &Module) -> Key {
    key_of_files(&module.output_dir.join(FOLDER), |_| true)
}

fn is_current(module: &Module, classes: &ClassIndex) -> bool {
    fs::read_to_string(module.output_dir.join(STAMP)).is_ok_and(|known| known == stamp(classes))
}

fn stamp(classes: &ClassIndex) -> String {
    let all = classes.own.values().chain(classes.tests.values());
    let written = all.filter(|class| !is_generated_class(&class.name));
    key_of(&written.map(|class| class.digest).collect::<Vec<_>>()).to_string()
}
