//! The goals that hand the agent to another JVM: `targets` for production, `prepare-agent` for the build's tests.

use super::job::{all_targets, select_modules};
use crate::cache::{Key, key_of};
use crate::capture::{agent_argument, write_target_list};
use crate::error::{At, Result};
use crate::event::Listener;
use crate::files;
use crate::generate::is_generated_class;
use crate::privacy::Privacy;
use crate::request::{Module, Request, Response};
use crate::select::{Patterns, Selection};
use crate::settings::Settings;
use std::fs;
use std::path::{Path, PathBuf};

pub const TARGET_LIST: &str = "targets.json";
const AGENT: &str = "proze-agent.jar";
const BUILD_CAPTURES: &str = "test-captures";
/// Names the classes that the captures beside it are of.
const BUILD_STAMP: &str = "test-captures.stamp";

fn copy_agent(request: &Request, folder: &Path) -> Result<PathBuf> {
    let (from, to) = (&request.tools.agent_jar, folder.join(AGENT));
    let bytes = fs::read(from).at(from)?;
    // Windows will not replace a jar that a JVM has open.
    if fs::read(&to).ok().as_ref() != Some(&bytes) {
        files::write(&to, &bytes)?;
    }
    Ok(to)
}

pub fn targets(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<()> {
    let wanted = Patterns::parse(&settings.targets);
    let mut targets = all_targets(&select_modules(request, settings, listener));
    targets.retain(|target| wanted.accepts(&target.owner, &target.name));
    write_target_list(&request.output_dir.join(TARGET_LIST), &targets, &Privacy::of(request, settings)?)?;
    copy_agent(request, &request.output_dir)?;
    listener.info(format!(
        "Wrote {TARGET_LIST} ({} targets) and {AGENT} to {}",
        targets.len(),
        request.output_dir.display()
    ));
    listener.info(format!(
        "Next: start your application with -javaagent:{AGENT}=targets={TARGET_LIST},out=captures"
    ));
    listener.info(format!("Then run generate with {}", request.front_end.spell("captures", "FOLDER")));
    Ok(())
}

pub fn prepare_agent(request: &Request, settings: &Settings, listener: &dyn Listener) -> Result<Response> {
    let selected = select_modules(request, settings, listener);
    let (targets, privacy) = (all_targets(&selected), Privacy::of(request, settings)?);
    let mut response = Response::default();
    for selected in selected.iter().filter(|_| !targets.is_empty()) {
        let folder = &selected.module.output_dir;
        let stamp = stamp(&selected.selection);
        if fs::read_to_string(folder.join(BUILD_STAMP)).ok().as_ref() != Some(&stamp) {
            files::fresh_folder(&folder.join(BUILD_CAPTURES))?;
            files::write(&folder.join(BUILD_STAMP), stamp.as_bytes())?;
        }
        write_target_list(&folder.join(TARGET_LIST), &targets, &privacy)?;
        let argument = agent_argument(
            &copy_agent(request, folder)?,
            &folder.join(TARGET_LIST),
            &folder.join(BUILD_CAPTURES),
        );
        response.agent_argument.get_or_insert(argument);
    }
    Ok(response)
}

fn stamp(selection: &Selection) -> String {
    let classes = selection
        .classes
        .own
        .values()
        .chain(selection.classes.tests.values())
        .filter(|class| !is_generated_class(&class.name));
    key_of(&classes.map(|class| class.digest).collect::<Vec<_>>()).to_string()
}

pub fn key_of_build_captures(module: &Module) -> Key {
    Key::of_files(&module.output_dir.join(BUILD_CAPTURES), |_| true)
}

/// The folder that the build's own tests recorded into, if they ran on these very classes.
pub fn captures_of_build(module: &Module, selection: &Selection, listener: &dyn Listener) -> Option<PathBuf> {
    let folder = module.output_dir.join(BUILD_CAPTURES);
    fs::read_to_string(module.output_dir.join(BUILD_STAMP))
        .ok()
        .filter(|known| *known == stamp(selection))?;
    if files::files_below(&folder).is_empty() {
        listener.warn(format!("No test JVM of {} started the agent, so proze runs the suite itself. If the tests did run, begin Surefire's <argLine> with @{{argLine}}", module.name));
        return None;
    }
    Some(folder)
}
