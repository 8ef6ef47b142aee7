//! The names of a script's variables.

use super::print::ScriptWriter;
use crate::model::java_type::JavaType;
use crate::model::names::{capitalized, simple_name};
use heck::{ToLowerCamelCase, ToSnakeCase};

const LONGEST_STEM: usize = 20;
const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double \
    else enum final float for goto if import int interface long native new package private public return short \
    static super switch this throw throws try void while";

impl ScriptWriter<'_> {
    /// An object is named after its class, unless the script has several of that. Anything else is named after the
    /// parameter that takes it.
    pub(super) fn stem(&self, at: usize) -> String {
        let (script, kind) = (&self.script.with_row(&self.case.rows[0].values), &self.script[at].gives);
        let role = script
            .role(at)
            .filter(|it| !matches!(*it, "value" | "obj" | "object" | "other" | "that"))
            .map(str::to_owned);
        let compared = script.users(at).find(|it| script[*it].callee().is_some_and(|it| it.compares()));
        let first = compared.map(|it| script[it].operands[0]).filter(|it| *it != at);
        let has_peers = (0..script.end())
            .any(|it| it != at && script[it].gives == *kind && script.role(it) != script.role(at));
        let element = kind.element().or(kind.arguments.first().cloned()).filter(|it| !is_plain(it));
        match first {
            Some(first) if script.are_alike(first, at) => "copy".to_owned(),
            Some(first) if let Some(property) = script.difference(first, at) => {
                format!("withOther{}", capitalized(property))
            }
            _ if is_plain(kind) => {
                role.or(element.map(|it| after_class(&it) + "s")).unwrap_or_else(|| "result".to_owned())
            }
            _ => role
                .filter(|_| has_peers || simple_name(&kind.name).len() > LONGEST_STEM)
                .unwrap_or_else(|| after_class(kind)),
        }
    }

    pub fn new_name(&mut self, stem: &str) -> String {
        let is_keyword = stem.is_empty() || KEYWORDS.split_whitespace().any(|it| it == stem);
        let other = format!("other{}", capitalized(stem));
        let choices = [stem.to_owned(), other].into_iter().skip(usize::from(is_keyword));
        let mut choices = choices.chain((3..).map(|number| format!("{stem}{number}")));
        choices.find(|name| self.names.insert(name.clone())).expect("numbers do not run out")
    }
}

fn is_plain(kind: &JavaType) -> bool {
    let is_of_jdk = kind.name.starts_with("java.util.") || kind.name.starts_with("java.lang.");
    let is_buffer = kind.name.ends_with("Builder") || kind.name.ends_with("Buffer");
    !kind.name.contains('.') || kind.name.ends_with(']') || is_of_jdk && !is_buffer
}

/// The last word of a long name says what it is.
fn after_class(kind: &JavaType) -> String {
    let name = simple_name(&kind.name).trim_end_matches("Impl").to_snake_case();
    let last = name.rsplit('_').next().filter(|_| name.len() > LONGEST_STEM);
    last.unwrap_or(&name).to_lower_camel_case()
}
