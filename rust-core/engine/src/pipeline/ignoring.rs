//! Reads `.prozeignore`, and tells which of its lines match nothing.

use super::selected::Selected;
use crate::java::classes::Class;
use crate::java::syntax::Charset;
use crate::model::error::{At, Error, Result};
use crate::model::ignore_list::{FILE, IgnoreEntry, IgnoreList, Named, tag_of_property, tag_of_survivor};
use crate::model::names::top_level_of;
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::report::Report;
use std::collections::HashSet;

/// Maven may have been started in a module, below the root of its build.
pub fn read(request: &Request) -> Result<IgnoreList> {
    let above = request.root_dir.ancestors().skip(1).take_while(|folder| folder.join("pom.xml").is_file());
    let mut files = [&*request.root_dir].into_iter().chain(above).map(|folder| folder.join(FILE));
    let Some(path) = files.find(|file| file.exists()) else { return Ok(IgnoreList::default()) };
    let (text, _) = Charset::decode(&std::fs::read(&path).at(&path)?, None);
    IgnoreList::parse(&text).map_err(|why| Error::Input(format!("{}, {why}", path.display())))
}

/// A run that judges only some of the mutants knows no more of an id than whether its class is there.
pub fn notes(settings: &Settings, selected: &[Selected], reports: &[(&Module, Report)]) -> Vec<String> {
    if settings.ignored.entries.is_empty() {
        return Vec::new();
    }
    let reports = || reports.iter().map(|(_, report)| report);
    let classes = || selected.iter().flat_map(|it| it.code.classes.own.values());
    let is_whole = settings.since.is_none()
        && [&settings.tests, &settings.targets].iter().all(|it| it.text.is_empty())
        && reports().all(|it| it.mutants.is_some());
    let survivors = reports().flat_map(|it| &it.ignored).map(|id| tag_of_survivor(id));
    let properties = reports().flat_map(|it| &it.puts).map(|put| tag_of_property(put.candidate()));
    let tags: HashSet<String> = survivors.chain(properties).collect();
    let matches = |IgnoreEntry { text, names, .. }: &&IgnoreEntry| {
        let class = text.split(['#', ':']).next().unwrap_or_default();
        let is_there = || classes().any(|it| it.binary_name() == class);
        let is_in_doubt = || {
            let mut untried = reports().flat_map(|it| &it.untried);
            !is_whole && is_there() || untried.any(|it| top_level_of(&it.class) == top_level_of(class))
        };
        match names {
            Named::Code(patterns) => {
                let is_named =
                    |class: &Class| class.methods.iter().any(|it| patterns.names(&class.name, &it.name));
                classes().any(|class| is_named(class))
            }
            Named::Survivor => tags.contains(&tag_of_survivor(text)) || is_in_doubt(),
            Named::ReadyTest(own) => own.iter().any(|tag| tags.contains(tag)) || is_in_doubt(),
        }
    };
    let stale = settings.ignored.entries.iter().filter(|entry| !matches(entry));
    stale
        .map(|it| format!("{FILE}, line {}: {} matches nothing in the modules of this run", it.line, it.text))
        .collect()
}
