//! Selection in every module, which all goals but `apply` start with.

use crate::java::code::Code;
use crate::jvm::Matcher;
use crate::model::event::Listener;
use crate::model::reason::{Reason, Skip};
use crate::model::request::{Module, Request, Tools};
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::test::Selection;
use crate::stages::select::{select, targets_in_field, why_idle};

use std::time::Instant;

pub struct Selected<'a> {
    pub module: &'a Module,
    pub code: Code,
    pub selection: Selection,
    /// Why it has no test to try, if it has none.
    pub idle: Option<Reason>,
    pub seconds: f64,
}

impl<'a> Selected<'a> {
    pub fn of(module: &'a Module, tools: &Tools, settings: &Settings) -> Selected<'a> {
        let started = Instant::now();
        // Its JVM starts while the classes are read.
        let matcher = Matcher::start(module, tools);
        let mut code = Code::read(module, &settings.packages);
        let (idle, mut selection) = match select(module, settings, matcher, &mut code) {
            Ok(selection) => (why_idle(&selection, settings), selection),
            Err(error) => (Some(Reason::UnreadablePattern(error.to_string())), Selection::default()),
        };
        selection.skipped.extend(idle.clone().map(|reason| Skip::new(&module.name, reason)));
        Selected { module, code, selection, idle, seconds: started.elapsed().as_secs_f64() }
    }
}

/// Selects in each module that has tests, and says in one line why another is skipped.
pub fn select_modules<'a>(
    request: &'a Request,
    settings: &Settings,
    listener: &dyn Listener,
) -> Vec<Selected<'a>> {
    let mut all = Vec::new();
    for module in &request.modules {
        if let Some(reason) = &module.skip_reason {
            listener.info(format!("Skipped {}: {reason}", module.name));
            continue;
        }
        let selected = Selected::of(module, &request.tools, settings);
        let Selection { targets, tests, .. } = &selected.selection;
        let sites: usize = tests.iter().map(|test| test.sites.len()).sum();
        match &selected.idle {
            Some(reason @ Reason::UnreadablePattern(_)) => {
                listener.warn(format!("Skipped {}: {reason}", module.name))
            }
            Some(reason) => listener.info(format!("Skipped {}: {reason}", module.name)),
            None => listener.info(format!(
                "Select {}: {} targets, called at {sites} sites in {} tests",
                module.name,
                targets.len(),
                tests.len()
            )),
        }
        all.push(selected);
    }
    all
}

/// A target that several modules call may have implementations in each.
pub fn all_targets(selected: &[Selected]) -> Vec<Target> {
    Target::merged(selected.iter().flat_map(|selected| &selected.selection.targets))
}

/// Those, each with its objects, and the methods that only production may call. Sorted.
pub fn field_targets(selected: &[Selected]) -> Vec<Target> {
    let called = all_targets(selected);
    let of_modules =
        Vec::from_iter(selected.iter().flat_map(|it| targets_in_field(it.module, &it.code, &called)));
    Target::merged(of_modules.iter().chain(&called))
}
