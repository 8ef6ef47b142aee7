//! Names a test after its recorded checks.

use super::claim::{Claim, LONGEST_PARTS, VAGUE_CALLS};
use super::names::capitalized;
use crate::java::syntax::Node;
use crate::model::names::simple_name;
use crate::model::recording::{Expected, Record, Recording};
use crate::model::sight::Look;
use crate::model::value::Value;

impl Claim<'_> {
    pub(super) fn of_recording(&self, recording: &Recording) -> String {
        let example = self.example(recording);
        let results = match &recording.record {
            Record::Throws { .. } => {
                return format!("{}Refuses{}", self.target(), example.unwrap_or_else(|| self.input()));
            }
            Record::Results(results) => results,
        };
        let (look, expected) = &results[0];
        let (subject, owner) = (self.name_of(look), simple_name(&self.test.sights[look.sight].type_name));
        let place = format!("For{}", example.unwrap_or_else(|| self.place_of(look)));
        let is_table = !self.proposal.candidate().columns.is_empty();
        match (expected, &results[..]) {
            (_, [_]) if look.twin.is_some() => format!("{subject}Returns{}", self.twin_of(look)),
            (_, [_, _, ..])
                if results.iter().all(|(look, it)| look.accessors.is_empty() && *it == Expected::Object) =>
            {
                format!("{owner}CallsCanBeChained")
            }
            (_, [_, (other, _)])
                if self.name_of(other) != subject
                    && subject.len() + self.name_of(other).len() + owner.len() <= LONGEST_PARTS =>
            {
                format!("{subject}And{}Of{owner}", capitalized(without_get(&self.name_of(other))))
            }
            (_, [_, _, ..]) => format!("stateOf{owner}"),
            (Expected::Column(..), _) => format!("{subject}DependsOn{}", self.input()),
            (Expected::Null, _) if is_table => self.state(&subject, "IsNull"),
            (Expected::Object, _) if is_table => format!("{}Accepts{}", self.target(), self.input()),
            _ if is_table => format!("{subject}IsTheSameForEach{}", self.input()),
            (Expected::Null, _) => format!("{subject}IsNull{place}"),
            (Expected::Object, _) => format!("{subject}IsNotNull{place}"),
            (Expected::Constant(Value::Boolean(flag), _), _) => {
                format!("{subject}Is{}{place}", capitalized(&flag.to_string()))
            }
            _ => format!("{subject}{place}"),
        }
    }

    /// As in `NegativeGrams`, where the test has one new row and no table.
    fn example(&self, recording: &Recording) -> Option<String> {
        let site = self.proposal.candidate().site;
        let (slot, value, _) = recording.constants.first()?;
        let parameter = &site.target.parameters[site.bindings.iter().find(|it| it.slot == *slot)?.column];
        let word = match &*value.to_json() {
            "null" => "Null",
            "\"\"" | "[]" | "{}" => "Empty",
            "0" | "0.0" => "Zero",
            number if number.starts_with('-') => "Negative",
            list if list.starts_with(['[', '{']) || parameter.name.ends_with('s') => "Other",
            _ => "Another",
        };
        Some(format!(
            "{word}{}",
            if parameter.name.len() > 1 { capitalized(&parameter.name) } else { "Input".to_owned() }
        ))
    }

    /// The first accessor, or else the call that is looked at.
    fn name_of(&self, look: &Look) -> String {
        let node = self.test.sight(look.sight);
        let of_project =
            look.accessors.first().filter(|(owner, _)| !owner.starts_with("java.") || !node.is_call());
        let called =
            || self.subject(node).or_else(|| Some(node.name().into_owned()).filter(|it| !it.is_empty()));
        let mut name = of_project.map(|it| it.1.clone()).or_else(called).unwrap_or_else(|| self.target());
        let target = &self.proposal.candidate().site.target;
        if of_project.is_none() && name == target.name && VAGUE_CALLS.contains(&&*name) {
            name = format!("{}{}", simple_name(&target.owner), capitalized(&name));
        }
        name.extend(
            look.accessors
                .last()
                .filter(|last| of_project != Some(last))
                .map(|it| capitalized(without_get(&it.1))),
        );
        name
    }

    fn twin_of(&self, look: &Look) -> &'static str {
        let twin = look.twin.map(|twin| self.test.sight(twin));
        if twin.map(Node::role) == Some("object") { "ItsReceiver" } else { "ItsArgument" }
    }

    fn place_of(&self, look: &Look) -> String {
        let held = &self.test.sights[look.sight].type_name;
        match look.accessors.is_empty() || held.starts_with("java.") {
            true => "Example".to_owned(),
            false => simple_name(held).to_owned(),
        }
    }
}

fn without_get(name: &str) -> &str {
    name.strip_prefix("get").filter(|it| !it.is_empty()).unwrap_or(name)
}
