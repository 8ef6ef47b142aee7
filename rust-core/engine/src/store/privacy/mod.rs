//! Keeps secrets and personal data out of everything that proze writes.
//!
//! The rules live here. The agent gets them through the target list and applies them the same way.

mod named_secrets;
mod names;
mod objects;
mod personal_data;
mod project_files;
mod reading;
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
use reading::Reading;
use rules::{EXCLUDED, SECRET_NAME, Treatment};
use std::collections::BTreeSet;

/// A shorter setting, such as `true`, would match too much harmless text.
pub(crate) const SHORTEST_SECRET: usize = 6;
/// A shorter number after a secret's name is rather a length or a count.
const SHORTEST_NUMBER: usize = 3;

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
    /// Those that mark a field of an object as personal data.
    personal_words: Vec<String>,
    exclusions: Exclusions,
    /// The values of environment variables and system properties that are named like secrets.
    environment: BTreeSet<String>,
    files: ProjectFiles,
}

impl Privacy {
    pub fn of(request: &Request, settings: &Settings) -> Result<Privacy> {
        let names = SecretNames::with(&settings.privacy_names);
        let rules = rules::active(settings, names.certain_words())?;
        let names_are_on = !rules::is_off(settings, SECRET_NAME);
        Ok(Privacy {
            environment: environment_secrets(request, &rules),
            rules,
            names: names_are_on.then_some(names),
            personal_words: objects::personal_words(settings),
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
            None => self
                .with_stand_ins(row, origin, false)
                .map_or(Screened::Kept, |(row, _)| Screened::Replaced(row)),
        }
    }

    /// Whether a row that proze has made may stand in a test. It may hold stand-ins.
    pub fn admits(&self, target: &Target, row: &Row) -> bool {
        !self.excludes(target)
            && self.secret_in(&self.secret_parameters(target), row, Origin::Test).is_none()
            && self.with_stand_ins(row, Origin::Test, true).is_none()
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
                let text =
                    if is_number { leaf.value.to_json() } else { leaf.value.as_text().unwrap_or_default() };
                found = found.or_else(|| match &*text {
                    "" => None,
                    _ if is_marked && self.is_private(&text, origin) => Some(SECRET_NAME),
                    _ => self.secret_at(&text, is_number, &previous, origin),
                });
                previous = if is_number { String::new() } else { text };
                None
            });
        }
        found
    }

    fn secret_at(&self, text: &str, is_number: bool, previous: &str, origin: Origin) -> Option<&'static str> {
        let is_private = |text: &str| self.is_private(text, origin);
        let readings = if is_number { Vec::new() } else { Reading::both(text) };
        let finds_secret = |rule: &&Rule| match rule.action {
            Treatment::Drop => readings.iter().any(|reading| {
                let mut found = rule.regex().find_iter(&reading.text).filter(|found| !found.is_empty());
                found.any(|found| is_private(&text[reading.in_original(found.range())]))
            }),
            Treatment::DropNext => {
                let follows_label =
                    || Reading::both(previous).iter().any(|it| rule.regex().is_match(&it.text));
                !previous.is_empty()
                    && (!is_number || text.len() >= SHORTEST_NUMBER)
                    && follows_label()
                    && is_private(text)
            }
            Treatment::DropSetting => {
                let holds = |secret: &str| readings.iter().any(|reading| reading.text.contains(secret));
                self.environment.iter().any(|secret| holds(secret) && is_private(secret))
            }
            Treatment::Replace(_) => false,
        };
        self.rules.iter().find(finds_secret).map(|rule| rule.name)
    }

    /// The row with stand-ins and the rules that made them, if it holds personal data. A stand-in looks like
    /// personal data itself, so the caller says whether the row may have some already.
    pub(crate) fn with_stand_ins(
        &self,
        row: &Row,
        origin: Origin,
        has_stand_ins: bool,
    ) -> Option<(Row, BTreeSet<&'static str>)> {
        let mut used = BTreeSet::new();
        let stays = |kind, piece: &str, spelled: &str| {
            has_stand_ins && stand_in::is_stand_in(kind, piece) || !self.is_private(spelled, origin)
        };
        let mut replace = |Leaf { value, .. }: Leaf| {
            stand_in::replace(&value.units()?, &self.rules, stays, &mut used)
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
        &self.files.roots
    }

    /// What a test takes from the project's own files is in the repository already.
    fn is_private(&self, text: &str, origin: Origin) -> bool {
        origin == Origin::Field || !self.files.hold(text)
    }
}

fn environment_secrets(request: &Request, rules: &[Rule]) -> BTreeSet<String> {
    let Some(rule) = rules.iter().find(|rule| rule.action == Treatment::DropSetting) else {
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
