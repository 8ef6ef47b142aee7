//! The goals that hand the agent to another JVM: `targets` for production, `prepare-agent` for the build's tests.

use super::selected::{all_targets, field_targets, select_modules};
use crate::files;
use crate::model::error::{At, Result};
use crate::model::event::Listener;
use crate::model::request::{Request, Response};
use crate::model::settings::Settings;
use crate::stages::capture;
use crate::stages::select::plain_classes;
use crate::store::captures::{agent_argument, write_field_list, write_target_list};
use crate::store::privacy::Privacy;
use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

pub const TARGET_LIST: &str = "targets.json";
const AGENT: &str = "proze-agent.jar";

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
    let selected = select_modules(request, settings, listener);
    let mut targets = field_targets(&selected);
    targets
        .retain(|target| target.indirect.is_none() && settings.targets.accepts(&target.owner, &target.name));
    let mut classes = BTreeMap::new();
    for (class, stands_in) in selected.iter().flat_map(|it| plain_classes(&targets, &it.code.classes)) {
        *classes.entry(class).or_default() |= stands_in;
    }
    let privacy = Privacy::of(request, settings)?;
    let above = |class: &String| {
        Vec::from_iter(selected.iter().flat_map(|it| it.code.classes.superclasses(&class.replace('.', "/"))))
    };
    let of_objects = HashSet::<String>::from_iter(classes.keys().flat_map(above).map(|it| it.name.clone()));
    targets.retain(|it| {
        let fills = of_objects.contains(&it.owner) && (it.name == "<init>" || it.name.starts_with("set"));
        !privacy.takes_personal_data(it, fills)
    });
    write_field_list(&request.output_dir.join(TARGET_LIST), &targets, &classes, &privacy)?;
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
        let captures = capture::prepare_for_build(selected.module, &selected.code.classes)?;
        write_target_list(&folder.join(TARGET_LIST), &targets, &privacy)?;
        let argument = agent_argument(&copy_agent(request, folder)?, &folder.join(TARGET_LIST), &captures);
        response.agent_argument.get_or_insert(argument);
    }
    Ok(response)
}
