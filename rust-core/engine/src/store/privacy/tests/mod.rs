//! The promises of the Privacy section of `docs/production.md`.

mod cases;
mod names;
mod project;
mod properties;
mod respelling;
mod settings;
mod values;

use super::{Origin, Privacy, Screened};
use crate::model::error::Result;
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value};
use std::sync::LazyLock;

/// Shared, since a debug build is slow to compile the patterns. It ignores the environment, whose
/// secrets could be words of the cases.
static BUILT_IN: LazyLock<Privacy> = LazyLock::new(|| privacy_with(&[("privacyOff", "environment")]));

/// From a signature such as `acme.Cart#add(String item, int count)`. An unknown type is an enum.
fn target(signature: &str) -> Target {
    let (class, rest) = signature.split_once('#').unwrap();
    let (name, list) = rest.trim_end_matches(')').split_once('(').unwrap();
    let parameter = |text: &str| {
        let (kind, name) = text.split_once(' ').unwrap();
        let known = Type::named(kind).or_else(|| Type::named(&format!("java.lang.{kind}")));
        Parameter { name: name.into(), kind: known.unwrap_or_else(|| Type::Enum(kind.into())) }
    };
    Target {
        id: signature.into(),
        owner: class.replace('.', "/"),
        name: name.into(),
        parameters: list.split_terminator(", ").map(parameter).collect(),
        ..Target::default()
    }
}

fn privacy_of(settings: &[(&str, &str)], modules: Vec<Module>) -> Result<Privacy> {
    let settings = settings.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let request = Request { settings, modules, ..Request::default() };
    Privacy::of(&request, &Settings::of(&request)?)
}

fn privacy_with(settings: &[(&str, &str)]) -> Privacy {
    privacy_of(settings, Vec::new()).unwrap()
}

/// With only these built-in rules on, so that no other pattern is compiled.
fn privacy_by(rules: &[&str], module: Module) -> Privacy {
    let all = BUILT_IN.rules().iter().map(|rule| rule.name).chain(["environment", "secret-name"]);
    let off: Vec<_> = all.filter(|name| !rules.contains(name)).collect();
    privacy_of(&[("privacyOff", &off.join(","))], vec![module]).unwrap()
}

fn texts(texts: &[&str]) -> Row {
    texts.iter().copied().map(Value::text).collect()
}

/// Screens a row of a target whose names mark nothing.
fn screen_row(privacy: &Privacy, row: &Row, origin: Origin) -> Screened {
    let parameters = vec!["String text"; row.len()].join(", ");
    privacy.screen(&target(&format!("acme.Cart#note({parameters})")), row, origin)
}

fn screen_text(privacy: &Privacy, text: &str) -> Screened {
    screen_row(privacy, &texts(&[text]), Origin::Field)
}
