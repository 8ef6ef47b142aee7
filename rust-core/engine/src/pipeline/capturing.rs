//! Gets a module's capture: from the build's own test run, from the cache, or by running the suite.

use super::module_run::Context;
use super::selected::Selected;
use super::services::Services;
use crate::model::error::Result;
use crate::model::suite::Capture;
use crate::model::target::Target;
use crate::stages::capture::{self, SuiteCapture};
use std::path::Path;

/// `targets` are those of the whole build, which the list holds.
pub fn capture(services: &Services, targets: &[Target], target_list: &Path) -> Result<Capture> {
    let Context { request, settings, listener, cache, .. } = services.context;
    let Selected { module, code, selection, .. } = services.run.selected;
    let (jvm, is_narrow) = (&services.run.jvms.jvm, services.run.changes.is_some());
    // What the build recorded does not tell which tests reach the change.
    if !is_narrow
        && let Some(recorded) = capture::recorded_by_build(module, selection, &code.classes, jvm, *listener)?
    {
        services.say("Capture", "using what the build's own test run recorded");
        return Ok(recorded);
    }
    let coverage = settings.coverage || settings.prove || is_narrow;
    let suite =
        SuiteCapture::new(module, selection, &code.classes, targets, &services.run.keys, coverage, cache);
    // The survivors of a change decide which tests are worth having, and no branch does.
    let suite = if is_narrow && settings.prove { suite.by_method() } else { suite };
    let (outdated, all) = (suite.outdated().len(), selection.suite.len());
    if outdated == 0 {
        services.say("Capture", "nothing changed, so the last capture stands");
        return suite.run(jvm, &request.tools.agent_jar, target_list);
    }
    services.say("Capture", &format!("running {outdated} of {all} test classes under the agent"));
    // Probes and mutants do not depend on rows, so they are made while the suite runs.
    std::thread::scope(|scope| {
        // Under `since`, only the survivors will tell which tests need a probe.
        scope.spawn(|| {
            if is_narrow { services.run.jvms.warm_up_compiler() } else { services.trials.compile_probes() }
        });
        // A failure shows where they are needed.
        scope.spawn(|| {
            (settings.prove && services.run.selected.idle.is_none()).then(|| services.mutants.warm_up())
        });
        let capture = suite.run(jvm, &request.tools.agent_jar, target_list)?;
        // The workers start on the cores that would idle until the probes are done, where no mutants take those.
        if !is_narrow && !settings.prove && request.modules.len() == 1 {
            services.choose_compiler(Some(&capture.suite), 0);
            services.trials.warm_up();
        }
        Ok(capture)
    })
}
