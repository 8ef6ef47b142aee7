//! What the check of a script says that its call does.

use super::phrases::{Deed, adds_to, documented_result, refusal};
use super::script::{ScriptReader, accessed_property};
use super::words::{state, word};
use crate::java::authorship::declaration_in;
use crate::java::habits::javadoc;
use crate::model::case::Answer;
use crate::model::names::{capitalized, simple_name};
use crate::model::question::{Access, Passed, Question, View};
use crate::model::script::{Callee, Operation};
use crate::model::value::Value;
use crate::runs::is_off_topic;
use heck::ToUpperCamelCase;
use itertools::Itertools;

/// These only hand a value on, or change its form.
const FORMS: [&str; 9] =
    ["trim", "size", "length", "get", "toString", "build", "create", "getValue", "value"];

impl ScriptReader<'_> {
    pub fn outcome(&self, question: &Question, answer: &Answer) -> String {
        match (question, answer) {
            (Question::Value(view), _) => match view.verified() {
                Some(callee) => self.effect(view, callee, answer),
                None => self.result(view, answer),
            },
            (_, Answer::Throws { class, message }) => {
                let inputs = Vec::from_iter(self.case.rows[0].values.iter().flat_map(Value::texts));
                let is_passed_on = self.script.statements.iter().any(|it| it.stub_throws());
                let rule = message
                    .as_ref()
                    .filter(|_| !is_passed_on)
                    .and_then(|it| refusal(&it.as_text()?, &inputs));
                rule.unwrap_or_else(|| match is_passed_on || !class.starts_with("java.lang.") {
                    true => format!("Throws{}", simple_name(class)),
                    false => "Refuses".to_owned(),
                })
            }
            _ => "Accepts".to_owned(),
        }
    }

    /// `SendsRedirect` for `sendRedirect`, `StoresCargo` for `store(cargo)`, and `ClosesConnection`.
    fn effect(&self, view: &View, callee: &Callee, answer: &Answer) -> String {
        let (script, mock) = (self.script, simple_name(&self.script[view.start].gives.name));
        let is_absent = !view.captures() && answer.value().and_then(state) == Some("Empty");
        let mut passed = answer.value().into_iter().flat_map(|it| view.passed(it));
        let target = passed.find_map(|it| match it {
            Passed::Local(at) if script[at].operation == Operation::Mock => script.role(at),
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
            Some(constant @ Value::Enum(_)) => format!("As{}", word(constant).unwrap_or_default()),
            Some(value) if self.source_of(value).is_some() => format!("WithGiven{property}"),
            Some(_) if !property.is_empty() => format!("With{property}"),
            _ => String::new(),
        };
        match deed {
            Some(deed) if is_absent => deed.denied(),
            None if is_absent => format!("DoesNotCall{}", capitalized(&callee.name)),
            _ if callee.name == self.subject() && view.captures() => format!("Passes{property}To{mock}"),
            _ if callee.name == self.subject() => format!("DelegatesTo{mock}"),
            Some(deed) => deed.done() + &detail,
            None => format!("Calls{}{detail}", capitalized(&callee.name)),
        }
    }

    fn property(&self, view: &View) -> String {
        let reader =
            self.script[view.start].callee().filter(|it| view.start > self.action && !it.is_constructor());
        let names = Vec::from_iter(
            reader.map(|it| &*it.name).into_iter().chain(view.names()).filter(|it| !FORMS.contains(it)),
        );
        // A short name, such as `Name`, needs its owner's.
        let count = if names.last().is_some_and(|it| accessed_property(it).len() < 6) { 2 } else { 1 };
        names[names.len().saturating_sub(count)..].iter().map(|it| accessed_property(it)).collect()
    }

    fn result(&self, view: &View, answer: &Answer) -> String {
        let value = answer.value().filter(|_| self.case.rows.iter().map(|it| &it.expected).all_equal());
        let (property, is_result) = (self.property(view), view.start == self.action);
        let flag = value.and_then(|it| if let Value::Boolean(flag) = it { Some(*flag) } else { None });
        let is_counted = view.names().any(|it| it == "size") || view.path.last() == Some(&Access::Length);
        let is_empty = value.is_some_and(|it| state(it) == Some("Empty") || it.is_default() && is_counted);
        let is_null = value == Some(&Value::Null);
        let source = answer.value().and_then(|it| self.source_of(it));
        let starts = |verbs: &[&str]| self.callee().is_some_and(|it| it.starts_with(verbs));
        let makes = starts(&["set", "add", "with", "put", "create", "build", "<init>"]) || !is_result;
        let said = value
            .filter(|it| source.is_none() && it.whole_number().is_none())
            .and_then(word)
            .filter(|it| it.starts_with(char::is_alphabetic));
        if property.is_empty()
            && view.start < self.action
            && self.script[view.start].gives.name.starts_with("java.")
        {
            return self.output(answer);
        }
        match (&*property, flag) {
            ("", Some(flag)) => format!("Is{}", capitalized(&flag.to_string())),
            ("", _) if is_null => "ReturnsNull".to_owned(),
            ("", _) if is_empty => "IsEmpty".to_owned(),
            ("", _)
                if starts(&["compare"])
                    && let Some(sign) = value.and_then(Value::whole_number) =>
            {
                ["IsNegative", "IsZero", "IsPositive"][(sign.signum() + 1) as usize].to_owned()
            }
            ("", _) if value.and_then(state) == Some("Zero") => "IsZero".to_owned(),
            ("", _) => match (source, said) {
                (Some((true, noun)), _) => format!("Returns{noun}"),
                (Some((false, noun)), _) => format!("Includes{noun}"),
                (_, Some(said)) => format!("Returns{said}"),
                _ => self.deed_of_fault().or_else(|| self.documented()).unwrap_or_else(|| self.computed()),
            },
            (_, Some(false)) if starts(&["add", "remove", "clear", "reset", "set"]) && !is_result => {
                format!("Clears{property}")
            }
            (_, Some(false)) => format!("Leaves{property}False"),
            _ if is_null => format!("Leaves{property}Null"),
            _ if is_empty => format!("Leaves{property}Empty"),
            _ if let Some(deed) = self.lost_deed() => deed,
            _ if self.faults().iter().all(|it| is_off_topic(self.case.first_check(), it))
                && let Some(deed) = self.deed_of_fault() =>
            {
                deed
            }
            (_, Some(true)) => format!("Sets{property}"),
            _ if let Some(said) = said => match property.strip_suffix("Name") {
                Some(owner) if is_result => {
                    format!("Returns{said}{}", if owner.is_empty() { "" } else { "As" }) + owner
                }
                _ => format!("Sets{property}To{said}"),
            },
            _ if starts(&["parse", "read", "load"])
                && is_result
                && !self.script.statements.iter().any(|it| it.stubbed().is_some()) =>
            {
                format!("Reads{property}")
            }
            _ if let Some((false, noun)) = source => format!("Includes{noun}In{property}"),
            _ if source.is_some() && makes => format!("Sets{property}"),
            _ if source.is_some() => format!("CarriesOver{property}"),
            _ if !is_result => format!("Updates{property}"),
            _ if property.ends_with("Message") => format!("Builds{property}"),
            _ => format!("Computes{property}"),
        }
    }

    /// For a text that it has written.
    fn output(&self, answer: &Answer) -> String {
        let own =
            || answer.value().and_then(|it| self.source_of(it)).map(|(_, noun)| format!("Writes{noun}"));
        let deed =
            self.deed_of_fault().map(|it| it.replace("Appends", "Writes").replace("Renders", "Writes"));
        deed.or_else(own).unwrap_or_else(|| "WritesItsOutput".to_owned())
    }

    /// A method that the test does not call is named after what it does for the one that it calls.
    fn deed_of_fault(&self) -> Option<String> {
        let helpers = self.faults().into_iter().filter_map(|it| Deed::of(it.id().declared_method()));
        let mut new = helpers.filter(|it| {
            adds_to(&self.subject(), &it.done()[..it.done().len() - usize::from(it.object.is_empty())])
        });
        self.lost_deed().or_else(|| {
            new.find(|it| it.object.is_empty() || adds_to(&self.subject(), &it.object)).map(|it| it.done())
        })
    }

    /// Where the fault is the loss of a call that says what it is for.
    fn lost_deed(&self) -> Option<String> {
        let lost = self.faults().into_iter().filter_map(|it| it.change.words.strip_prefix("a lost call of "));
        let mut deeds = lost.filter(|it| !it.starts_with("set")).filter_map(Deed::of);
        deeds.find(|it| adds_to(&self.subject(), &it.object)).map(|it| it.done())
    }

    fn documented(&self) -> Option<String> {
        let callee = self.callee()?;
        let class = self.code.classes.own.get(&callee.owner)?;
        let file = self.code.roots.main_source(class)?;
        let result = documented_result(javadoc(declaration_in(
            &file.source,
            class,
            &callee.name,
            &callee.descriptor,
        )?)?)?;
        Some(format!("Returns{result}"))
    }

    /// From the parameters that take a value of the test.
    fn computed(&self) -> String {
        let own = &self.script[self.action];
        let given = own
            .operands
            .iter()
            .flat_map(|it| self.script.needed_for(*it))
            .filter(|at| self.script[*at].literal().is_some());
        let direct = own.operands.iter().copied().filter(|at| self.script[*at].literal().is_some());
        let given = if direct.clone().next().is_some() { direct.collect_vec() } else { given.collect_vec() };
        let nouns =
            Vec::from_iter(given.into_iter().map(|at| self.noun(at)).unique().filter(|it| it != "Input"));
        match nouns.len() {
            1 | 2 => format!("IsComputedFrom{}", nouns.join("And")),
            _ if let Some(mock) = self
                .script
                .statements
                .iter()
                .rfind(|it| it.stubbed().is_some())
                .and_then(|it| it.receiver()) =>
            {
                format!("IsComputedFrom{}", simple_name(&self.script[mock].gives.name))
            }
            _ => format!("Returns{}", simple_name(&own.gives.name).to_upper_camel_case()),
        }
    }

    /// Where the result is one of the test's texts, or holds one: whether it is all of it, and the name of the text.
    fn source_of(&self, result: &Value) -> Option<(bool, String)> {
        let text = result.texts().join("\n");
        let given = self.script.literals().zip(&self.case.rows[0].values);
        let held = given.filter_map(|((at, _), value)| {
            let own = value.as_text().filter(|it| {
                value.primitive().is_none() && (it.len() > 1 && text.contains(it) || *it == text)
            })?;
            Some((own == text, own.len(), at))
        });
        let (is_whole, _, at) = held.max()?;
        let is_answer = |stub: &&crate::model::script::Statement| {
            stub.answers().iter().any(|it| self.script.needed_for(*it).contains(&at))
        };
        let mock =
            self.script.statements.iter().find(is_answer).and_then(|it| it.receiver()).filter(|_| is_whole);
        let origin = mock.map(|it| format!("From{}", simple_name(&self.script[it].gives.name)));
        let direct = self
            .script
            .statements
            .iter()
            .find(|it| is_whole && it.answers().contains(&at))
            .and_then(|it| it.stubbed());
        let noun = direct
            .filter(|it| !it.starts_with(&["get"]))
            .map_or_else(|| self.noun(at), |_| "Result".to_owned());
        Some((is_whole, noun + &origin.unwrap_or_default()))
    }
}
