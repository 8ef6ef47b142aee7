//! What a script's call does to others: the calls that its mocks get, and the response to its request.

use super::claim::Lack;
use super::outcome::{as_rule, as_state};
use super::phrases::Deed;
use super::script::{ScriptReader, accessed_property};
use super::words::{as_noun, state, word};
use crate::model::callee::Callee;
use crate::model::case::Answer;
use crate::model::names::{capitalized, simple_name};
use crate::model::question::{Access, Passed, View};
use crate::model::value::Value;
use crate::model::web::ResponseKind;
use heck::ToUpperCamelCase;
use itertools::Itertools;

impl ScriptReader<'_> {
    /// `SendsRedirect` for `sendRedirect`, `StoresCargo` for `store(cargo)`, and `ClosesConnection`.
    pub fn effect(&self, view: &View, callee: &Callee, answer: &Answer) -> (String, Lack) {
        let (script, mock) = (self.script, simple_name(&self.script[view.start].gives.name));
        let is_absent = answer.value().is_some_and(|it| view.denies_a_call(it));
        let mut passed = answer.value().into_iter().flat_map(|it| view.passed(it));
        let target = passed.find_map(|it| match it {
            Passed::Local(at) if script[at].is_mock() => script.role(at),
            _ => None,
        });
        let taken = callee
            .parameters
            .iter()
            .map(|(_, it)| &*it.name)
            .find(|it| it.contains('.') && !it.starts_with("java."));
        let deed = Deed::of(&callee.name).map(|mut deed| {
            if deed.object.is_empty() || deed.object == "All" {
                deed.object += &match (target, taken) {
                    (Some(role), _) => format!("To{}", capitalized(role)),
                    (_, Some(class)) => simple_name(class).to_owned(),
                    _ if callee.parameters.is_empty() => mock.to_owned(),
                    _ => format!("Through{mock}"),
                };
            }
            deed
        });
        let property = self.property(view);
        let detail = match answer.value().filter(|_| view.captures()) {
            Some(Value::Null) if !property.is_empty() => format!("Without{property}"),
            Some(constant @ Value::Enum(_)) => format!("As{}", word(constant).unwrap_or_default()),
            Some(value) if let Some((_, noun)) = self.source_of(value) => {
                format!("WithGiven{}", if property.is_empty() { &noun } else { &property })
            }
            Some(_) if !property.is_empty() => format!("With{property}"),
            _ => String::new(),
        };
        let text = match deed {
            Some(deed) if is_absent => deed.denied(),
            None if is_absent => format!("DoesNotCall{}", capitalized(&callee.name)),
            _ if callee.name == self.subject()
                && let Some(Access::Argument(_, at)) = view.path.first() =>
            {
                let noun = Some(as_noun(&callee.parameters[*at].0)).filter(|it| it != "Input");
                format!("Passes{}To{mock}", noun.unwrap_or(property))
            }
            _ if callee.name == self.subject() => format!("DelegatesTo{mock}"),
            _ if view.captures() && !callee.may_change_something() => {
                let is_default =
                    script.request().is_some() && script.row().iter().all(|it| it.primitive().is_none());
                let is_number = answer.value().is_some_and(|it| it.whole_number().is_some());
                format!("Passes{}{property}To{mock}", if is_default && is_number { "Default" } else { "" })
            }
            Some(deed) => deed.done() + &detail,
            None => format!("Calls{}{detail}", capitalized(&callee.name)),
        };
        if is_absent { as_state(text) } else { as_rule(text) }
    }

    /// What stands out in the value that the one row sends under this name.
    fn state_of_part(&self, name: &str) -> Option<&'static str> {
        let sent = self.script.literals().find(|(_, it)| it.parameter.name == name);
        sent.filter(|_| self.case.rows.len() == 1).and_then(|(_, it)| state(&it.value))
    }

    /// Nothing for a part that is named as any result is.
    pub fn response(&self, view: &View, answer: &Answer) -> Option<(String, Lack)> {
        let part = view.response()?;
        let value = answer.value().filter(|_| self.case.rows.iter().map(|it| &it.expected).all_equal());
        let text = value.and_then(Value::as_text).unwrap_or_default();
        let page = text.rsplit('/').find(|it| !it.is_empty() && it.chars().all(char::is_alphabetic));
        let (page, property) = (page.unwrap_or_default().to_upper_camel_case(), self.property(view));
        Some(match part.kind {
            ResponseKind::Status => match value.and_then(Value::whole_number) {
                Some(..400) => ("Accepts".to_owned(), Lack::Object),
                Some(status) => as_state(format!("RespondsWith{status}")),
                None => as_state("ChangesItsStatus".to_owned()),
            },
            ResponseKind::View => as_state(format!("Shows{page}")),
            ResponseKind::Redirect if page.is_empty() => as_state("Redirects".to_owned()),
            ResponseKind::Redirect => as_rule(format!("RedirectsTo{page}")),
            ResponseKind::FieldError if let Some(flaw) = self.state_of_part(part.property()?) => {
                as_rule(format!("Rejects{flaw}{}", part.property()?.to_upper_camel_case()))
            }
            ResponseKind::FieldError if text.is_empty() => as_state(format!("Rejects{property}")),
            ResponseKind::FieldError => as_rule(format!(
                "Rejects{}As{}",
                part.property()?.to_upper_camel_case(),
                text.split('.').next()?.to_upper_camel_case()
            )),
            ResponseKind::Flash => as_state(format!("Flashes{property}")),
            ResponseKind::Header => as_rule(format!("Sets{property}")),
            ResponseKind::Model if value == Some(&Value::Null) => {
                let sent = self.callee()?.parameters.iter().map(|it| capitalized(&it.0));
                let unbound = sent
                    .into_iter()
                    .find(|it| view.names().last().map(accessed_property).as_ref() == Some(it));
                as_rule(format!("Ignores{}Parameter", unbound?))
            }
            ResponseKind::Model | ResponseKind::Json | ResponseKind::Text => return None,
        })
    }
}
