//! Names a test after its recorded checks.

use super::claim::Claim;
use super::names::capitalized;
use crate::java::syntax::Node;
use crate::model::names::simple_name;
use crate::model::recording::{Expected, Record};
use crate::model::sight::Look;
use crate::model::value::Value;

impl Claim<'_> {
    pub(super) fn of_record(&self, record: &Record) -> String {
        let results = match record {
            Record::Throws { .. } => return format!("{}Refuses{}", self.target(), self.input()),
            Record::Results(results) => results,
        };
        let (look, expected) = &results[0];
        let (subject, owner) = (self.name_of(look), simple_name(&self.test.sights[look.sight].type_name));
        let is_table = !self.proposal.candidate().columns.is_empty();
        match (expected, &results[..]) {
            (_, [_]) if look.twin.is_some() => format!("{subject}Returns{}", self.twin_of(look)),
            (_, [_, _, ..]) if results.iter().all(|(look, it)| look.accessors.is_empty() && *it == Expected::Object) => format!("{owner}CallsCanBeChained"),
            (_, [_, (other, _)]) if self.name_of(other) != subject => {
                format!("{subject}And{}Of{owner}", capitalized(without_get(&self.name_of(other))))
            }
            (_, [_, _, ..]) => format!("stateOf{owner}"),
            (Expected::Column(..), _) => format!("{subject}DependsOn{}", self.input()),
            (Expected::Null, _) if is_table => self.state(&subject, "IsNull"),
            (Expected::Object, _) if is_table => self.state(&subject, "IsNotNull"),
            _ if is_table => format!("{subject}IsTheSameForEach{}", self.input()),
            (Expected::Null, _) => format!("{subject}IsNull{}", self.place_of(look)),
            (Expected::Object, _) => format!("{subject}IsNotNull{}", self.place_of(look)),
            (Expected::Constant(Value::Boolean(flag), _), _) => {
                format!("{subject}Is{}{}", capitalized(&flag.to_string()), self.place_of(look))
            }
            _ => format!("{subject}{}", self.place_of(look)),
        }
    }

    /// The first accessor, or else the call that is looked at.
    fn name_of(&self, look: &Look) -> String {
        let node = self.test.sight(look.sight);
        let of_project = look.accessors.first().filter(|(owner, _)| !owner.starts_with("java.") || !node.is_call());
        let called = || self.subject(node).or_else(|| Some(node.name().into_owned()).filter(|it| !it.is_empty()));
        let mut name = of_project.map(|it| it.1.clone()).or_else(called).unwrap_or_else(|| self.target());
        name.extend(look.accessors.last().filter(|last| of_project != Some(last)).map(|it| capitalized(without_get(&it.1))));
        name
    }

    fn twin_of(&self, look: &Look) -> &'static str {
        let twin = look.twin.map(|twin| self.test.sight(twin));
        if twin.map(Node::role) == Some("object") { "ItsReceiver" } else { "ItsArgument" }
    }

    fn place_of(&self, look: &Look) -> String {
        match look.accessors.first() {
            Some(_) if !self.test.sights[look.sight].type_name.starts_with("java.") => format!("Of{}", simple_name(&self.test.sights[look.sight].type_name)),
            _ => "Result".to_owned(),
        }
    }
}

fn without_get(name: &str) -> &str {
    name.strip_prefix("get").filter(|it| !it.is_empty()).unwrap_or(name)
}
