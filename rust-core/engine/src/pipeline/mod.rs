//! Runs a request's goal: the only place that knows the order of the stages.

mod agent_goals;
mod apply;
pub(crate) mod capturing;
pub(crate) mod delivery;
mod earlier;
pub mod entry;
mod finished;
pub(crate) mod flow;
mod gate;
mod generate;
mod ignoring;
mod instrumented;
mod marked;
pub(crate) mod module_run;
mod next_door;
mod patch;
pub(crate) mod proposing;
pub(crate) mod proving;
mod refresh;
mod results;
pub(crate) mod selected;
pub(crate) mod services;
mod shards;
mod since;
pub(crate) mod trying;
mod whole_build;

use crate::model::error::{At, Result};
use crate::model::event::Listener;
use crate::model::request::{Goal, Request, Response};
use crate::model::settings::Settings;
use std::fs::{self, File, TryLockError};
use std::path::Path;

fn run(request: &Request, listener: &dyn Listener) -> Result<Response> {
    let mut settings = Settings::of(request)?;
    if settings.skip {
        listener.info("Skipped, because skip is set".to_owned());
        return Ok(Response::default());
    }
    if matches!(request.goal, Goal::Generate | Goal::Merge | Goal::Apply) {
        settings.ignored = ignoring::read(request)?;
    }
    let _lock = lock(&request.output_dir, listener)?;
    match request.goal {
        Goal::Generate | Goal::Merge => {
            generate::generate(&next_door::with_siblings(request), &settings, listener)?
        }
        Goal::Targets => agent_goals::targets(request, &settings, listener)?,
        Goal::PrepareAgent => return agent_goals::prepare_agent(request, &settings, listener),
        Goal::Refresh => refresh::refresh(request, &settings, listener)?,
        Goal::Apply => apply::apply(request, &settings, listener)?,
    }
    Ok(Response::default())
}

/// The system lets go of the lock when the process ends, however it ends.
fn lock(folder: &Path, listener: &dyn Listener) -> Result<File> {
    fs::create_dir_all(folder).at(folder)?;
    let path = folder.join(".lock");
    let file = File::options().create(true).append(true).read(true).open(&path).at(&path)?;
    // Some network file systems have no locks; the run goes on there without one.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        listener.info(format!("Waiting for another run of proze in {}", folder.display()));
        file.lock().at(&path)?;
    }
    Ok(file)
}
