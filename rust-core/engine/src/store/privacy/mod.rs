//! Keeps secrets and personal data out of everything that proze writes.
//!
//! The rules live here. The agent gets them through the target list and applies them the same way.

mod names;
mod project_files;
mod rules;
mod stand_in;
#[cfg(test)]
mod tests;

pub(crate) use names::MOST_WORDS;
pub(crate) use project_files::Roots;
pub(crate) use rules::Rule;

use crate::model::error::Result;
use crate::model::request::Request;
use crate::model::rows::Origin;
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::value::{Leaf, Row, Value};
use names::{Exclusions, SecretNames};
use project_files::ProjectFiles;
use rules::{Action, EXCLUDED, SECRET_NAME};
use std::collections::BTreeSet;

/// A shorter setting, such as `true`, would match too much harmless text.
pub(crate) const SHORTEST_SECRET: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum Screened {
    Kept,
    /// The row with stand-ins for its personal data.
    Replaced(Row),
    /// Holds the name of the rule.
    Dropped(&'static str),
}

pub struct Privacy {
    rules: Vec<Rule>,
    names: Option<SecretNames>,
    exclusions: Exclusions,
    /// The values of environment variables and system properties that are named like secrets.
    environment: BTreeSet<String>,
    files: ProjectFiles,
}

impl Privacy {
    pub fn of(request: &Request, settings: &Settings) -> Result<Privacy> {
        let rules = rules::active(settings)?;
        let names_are_on = !rules::is_off(settings, SECRET_NAME);
        Ok(Privacy {
            environment: environment_secrets(request, &rules),
            rules,
            names: names_are_on.then(|| SecretNames::with(&settings.privacy_names)),
            exclusions: Exclusions::of(&settings.privacy_exclude)?,
            files: ProjectFiles::new(Roots::of(&request.modules)),
        })
    }

    pub fn screen(&self, target: &Target, row: &Row, origin: Origin) -> Screened {
        if self.excludes(target) {
            return Screened::Dropped(EXCLUDED);
        }
        match self.secret_in(&self.secret_parameters(target), row, origin) {
            Some(rule) => Screened::Dropped(rule),
            None => {
                self.with_stand_ins(row, origin).map_or(Screened::Kept, |(row, _)| Screened::Replaced(row))
            }
        }
    }

    /// Whether the user asked that nothing be captured for this target.
    pub fn excludes(&self, target: &Target) -> bool {
        self.exclusions.cover(target)
    }

    /// The positions of the parameters that a name marks as secret.
    pub(crate) fn secret_parameters(&self, target: &Target) -> Vec<usize> {
        self.names.as_ref().map(|names| names.marked(target)).unwrap_or_default()
    }

    /// The words that mark a map's key or a record's component as a secret's.
    pub(crate) fn secret_words(&self) -> &[String] {
        self.names.as_ref().map_or(&[], SecretNames::label_words)
    }

    /// The first rule that finds a secret in the row, at any depth.
    pub(crate) fn secret_in(&self, marked: &[usize], row: &Row, origin: Origin) -> Option<&'static str> {
        let (mut found, mut previous) = (None, String::new());
        for (position, value) in row.iter().enumerate() {
            value.walk(&mut |leaf| {
                let is_marked =
                    marked.contains(&position) || self.names.as_ref().is_some_and(|it| it.marks(leaf));
                let is_number = matches!(leaf.value, Value::Short(_) | Value::Int(_) | Value::Long(_));
                let text = leaf
                    .value
                    .as_text()
                    .or_else(|| (is_marked && is_number).then(|| leaf.value.to_json()))
                    .unwrap_or_default();
                found = found.or_else(|| self.secret_at(&text, is_marked, &previous, origin));
                previous = text;
                None
            });
        }
        found
    }

    fn secret_at(&self, text: &str, is_marked: bool, previous: &str, origin: Origin) -> Option<&'static str> {
        let is_private = |text: &str| self.is_private(text, origin);
        let finds_secret = |rule: &&Rule| match rule.action {
            Action::Drop => rule.regex().find_iter(text).any(|found| is_private(found.as_str())),
            Action::DropNext => rule.regex().is_match(previous) && is_private(text),
            Action::DropSetting => self.environment.iter().any(|s| text.contains(s) && is_private(s)),
            Action::Replace(_) => false,
        };
        match text {
            "" => None,
            _ if is_marked && is_private(text) => Some(SECRET_NAME),
            _ => self.rules.iter().find(finds_secret).map(|rule| rule.name),
        }
    }

    /// The row with stand-ins and the rules that made them, if it holds personal data.
    pub(crate) fn with_stand_ins(&self, row: &Row, origin: Origin) -> Option<(Row, BTreeSet<&'static str>)> {
        let mut used = BTreeSet::new();
        let is_private = |text: &str| self.is_private(text, origin);
        let mut replace = |Leaf { value, .. }: Leaf| {
            stand_in::replace(&value.units()?, &self.rules, is_private, &mut used)
                .map(|units| value.with_units(units))
        };
        let replaced =
            row.iter().map(|value| value.walk(&mut replace).unwrap_or_else(|| value.clone())).collect();
        (!used.is_empty()).then_some((replaced, used))
    }

    pub(crate) fn rules(&self) -> &[Rule] {
        &self.rules
    }

    pub(crate) fn roots(&self) -> &Roots {
        self.files.roots()
    }

    /// What a test takes from the project's own files is in the repository already.
    fn is_private(&self, text: &str, origin: Origin) -> bool {
        origin == Origin::Field || !self.files.hold(text)
    }
}

fn environment_secrets(request: &Request, rules: &[Rule]) -> BTreeSet<String> {
    let Some(rule) = rules.iter().find(|rule| rule.action == Action::DropSetting) else {
        return BTreeSet::new();
    };
    let inherited =
        std::env::vars_os().filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
    let configured = request.modules.iter().flat_map(|module| {
        let test = &module.test;
        let defined = test.jvm_arguments.iter().filter_map(|a| a.strip_prefix("-D")?.split_once('='));
        let listed = test.environment.iter().chain(&test.system_properties);
        listed.map(|(name, value)| (name.as_str(), value.as_str())).chain(defined)
    });
    inherited
        .chain(configured.map(|(name, value)| (name.to_owned(), value.to_owned())))
        .filter(|(name, value)| value.len() >= SHORTEST_SECRET && rule.regex().is_match(name))
        .map(|(_, value)| value)
        .collect()
}
