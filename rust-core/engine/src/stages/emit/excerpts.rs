//! The way back from the members of a generated file to the ready tests that they make up.

use super::method::{helper_name, provider_name};
use crate::java::style::reindent;
use crate::java::syntax::{Node, Source};
use crate::model::names::owner_of;
use crate::model::ready::Excerpt;

/// One for each of `names`.
pub fn excerpts(text: &str, names: &[String]) -> Vec<Excerpt> {
    let source = Source::parse(text.to_owned());
    let companions: Vec<[String; 2]> =
        names.iter().map(|name| [provider_name(name), helper_name(name)]).collect();
    let mut excerpts = vec![Excerpt::default(); names.len()];
    for method in source.root().find_all("method_declaration") {
        let (name, class) = (method.name(), method.parent().parent());
        let owner = owner_of(&name, names)
            .map(|(owner, _)| owner)
            .or_else(|| companions.iter().position(|own| own.iter().any(|own| *own == name)));
        let Some(excerpt) = owner.map(|owner| &mut excerpts[owner]) else { continue };
        let is_own_class =
            class.annotation("RunWith").is_some_and(|runner| runner.text().contains("Parameterized"));
        add_member(excerpt, if is_own_class { class } else { method });
    }
    excerpts
}

pub fn add_member(excerpt: &mut Excerpt, member: Node) {
    excerpt.text += if excerpt.lines.is_empty() { "" } else { "\n\n" };
    excerpt.text += &reindent(member.text(), member.indent(), "");
    excerpt.lines.push(member.line()..=member.last_line());
}
