//! What the check of a script says that its call does.

use super::claim::Lack;
use super::phrases::{Deed, adds_to, documented_result, refusal};
use super::script::{ScriptReader, accessed_property};
use super::words::{state, word};
use crate::java::authorship::declaration_in;
use crate::java::habits::{javadoc, words_in};
use crate::model::callee::Callee;
use crate::model::case::Answer;
use crate::model::jdk;
use crate::model::mutant::{Condition, Survivor};
use crate::model::names::{capitalized, is_position, simple_name};
use crate::model::question::{Access, Passed, Question, View};
use crate::model::script::Statement;
use crate::model::value::Value;
use crate::runs::is_off_topic;
use crate::stages::review::limits::MOST_FAULTS_OF_AN_IDEA;
use heck::{ToShoutySnakeCase, ToUpperCamelCase};
use itertools::Itertools;
use std::sync::Arc;

/// These only hand a value on, or change its form.
const FORMS: [&str; 11] = [
    "trim", "size", "length", "get", "toString", "asString", "idString", "build", "create", "getValue",
    "value",
];
/// A method that starts with one of these takes something away.
const REMOVALS: [&str; 4] = ["remove", "clear", "reset", "delete"];
/// So many words of a text that a check looks for stand in its name.
const WORDS_OF_AN_EXCERPT: usize = 3;

pub fn as_rule(claim: String) -> (String, Lack) {
    (claim, Lack::Nothing)
}

pub fn as_state(claim: String) -> (String, Lack) {
    (claim, Lack::Circumstance)
}

impl ScriptReader<'_> {
    pub fn outcome(&self, question: &Question, answer: &Answer) -> (String, Lack) {
        match (question, answer) {
            (Question::Value(view), _) => match view.verified() {
                Some(callee) => self.effect(view, callee, answer),
                None if view.asks_for_known() && self.later_call(view).is_none() => self.known(view, answer),
                None if let Some(excerpt) = view.excerpt() => {
                    let verb = if view.start < self.action { "Writes" } else { "Includes" };
                    as_rule(
                        verb.to_owned()
                            + &words_in(excerpt).take(WORDS_OF_AN_EXCERPT).join("_").to_upper_camel_case(),
                    )
                }
                None => self.response(view, answer).unwrap_or_else(|| self.result(view, answer)),
            },
            (_, Answer::Throws { class, .. }) if self.script.hands_over(class) => {
                as_rule("RethrowsTheGivenException".to_owned())
            }
            // Only what is closed refuses to go on.
            (_, Answer::Throws { .. }) if self.loses_close() => as_rule("ClosesItsInput".to_owned()),
            (_, Answer::Throws { class, message }) => {
                let inputs = Vec::from_iter(self.case.rows[0].values.iter().flat_map(Value::texts));
                let is_passed_on = self.script.statements.iter().any(|it| it.stub_throws());
                let rule = message
                    .as_ref()
                    .filter(|_| !is_passed_on)
                    .and_then(|it| refusal(&it.as_text()?, &inputs));
                rule.map(as_rule).unwrap_or_else(|| match is_passed_on || !class.starts_with("java.lang.") {
                    true => as_state(format!("Throws{}", simple_name(class))),
                    false if class.ends_with("OutOfBoundsException") => {
                        let numbers = self
                            .callee()
                            .iter()
                            .flat_map(|it| &it.parameters)
                            .filter(|it| it.1.is("int"))
                            .collect_vec();
                        let is_range = numbers.len() > 1 && numbers.iter().any(|it| is_position(&it.0));
                        as_rule(format!("Refuses{}OutOfBounds", if is_range { "Range" } else { "Index" }))
                    }
                    false => ("Refuses".to_owned(), Lack::Object),
                })
            }
            _ => ("Accepts".to_owned(), Lack::Object),
        }
    }

    pub fn property(&self, view: &View) -> String {
        let reader =
            self.script[view.start].callee().filter(|it| view.start > self.action && !it.is_constructor());
        let lists = Vec::from_iter(view.lists());
        let names = Vec::from_iter(
            reader.map(|it| &*it.name).into_iter().chain(view.names()).filter(|it| !FORMS.contains(it)),
        );
        // A short name, such as `Name`, needs its owner's. So does a part of what a mock is given a list of.
        let is_short = |it: &&str| accessed_property(it).trim_end_matches("String").len() < 6;
        let count =
            if view.captures() && !lists.is_empty() || names.last().is_some_and(is_short) { 2 } else { 1 };
        let word = |name: &&str| match (accessed_property(name), lists.contains(name)) {
            (list, true) => {
                list.trim_start_matches("All").replace("ies", "y").trim_end_matches('s').to_owned()
            }
            (property, false) => property,
        };
        names[names.len().saturating_sub(count)..].iter().map(word).collect()
    }

    /// Where the check expects values of the script, or a constant.
    fn known(&self, view: &View, answer: &Answer) -> (String, Lack) {
        let (script, property) = (self.script, self.property(view));
        let all = Vec::from_iter(answer.value().into_iter().flat_map(|it| view.passed(it)));
        let at = match all[0] {
            Passed::Local(at)
                if property.is_empty()
                    && let Some(constant) =
                        script[at].callee().filter(|it| it.is_field() && it.is_static) =>
            {
                return as_state(format!("Returns{}", constant.name.to_upper_camel_case()));
            }
            Passed::Local(at) => at,
            Passed::Literal(name) if property.is_empty() => {
                return as_state(format!("Returns{}", word(name).unwrap_or_default()));
            }
            Passed::Literal(name) => {
                return as_state(format!("Sets{property}To{}", word(name).unwrap_or_default()));
            }
            Passed::Other => return as_state(format!("Sets{property}")),
        };
        let noun = if at == self.action { "It" } else { simple_name(&script[at].gives.name) };
        let is_added_twice =
            script.users(at).filter(|it| script[*it].callee().map(|it| &**it) == self.callee()).count()
                > all.len();
        as_rule(match (view.start == self.action, view.gives.is(jdk::LIST)) {
            (false, true) if is_added_twice => "KeepsOneEntry".to_owned(),
            (false, true) if self.callee().is_some_and(|it| it.starts_with(&REMOVALS)) => {
                format!("KeepsTheOther{noun}")
            }
            (false, true) => format!("Adds{noun}To{property}"),
            (true, _) if property.is_empty() => {
                format!("Returns{noun}{}", self.origin_of(at).unwrap_or_default())
            }
            (true, _) => format!("CarriesOver{property}"),
            (false, false) => format!("Sets{}", if property.is_empty() { noun } else { &property }),
        })
    }

    /// `FromOrders`, where a stub of that mock answers with the value.
    fn origin_of(&self, value: usize) -> Option<String> {
        let script = self.script;
        let gives_it =
            |stub: &&Statement| stub.answers().iter().any(|it| script.needed_for(*it).contains(&value));
        let mock = script.statements.iter().find(gives_it)?.receiver()?;
        Some(format!("From{}", simple_name(&script[mock].gives.name)))
    }

    fn result(&self, view: &View, answer: &Answer) -> (String, Lack) {
        let value = answer.value().filter(|_| self.case.rows.iter().map(|it| &it.expected).all_equal());
        let (property, is_result) = (self.property(view), view.start == self.action);
        let is_of_jdk = self.script[view.start].gives.name.starts_with("java.");
        let status = value
            .and_then(Value::whole_number)
            .filter(|it| property.contains("Status") && (200..600).contains(it));
        let is_given = value.and_then(|it| self.source_of(it)).is_some_and(|(is_whole, _)| is_whole);
        let is_own = |it: &Survivor| it.id().declared_method() == self.subject();
        match self.computation(is_own) {
            Some(computation) if view.start > self.action => as_rule(computation),
            _ if let Some(status) = status => (
                format!("RespondsWith{status}"),
                if status < 300 { Lack::Nothing } else { Lack::Circumstance },
            ),
            _ if property.is_empty() && view.start < self.action && is_of_jdk => self.output(answer),
            _ if !is_result
                && !is_given
                && let Some(deed) = self.lost_deed() =>
            {
                as_rule(deed)
            }
            _ if let Some(later) = self.later_call(view) => {
                as_state(format!("Lets{}Succeed", capitalized(later)))
            }
            _ if property.is_empty()
                && view.start != self.action
                && self.script[self.action].gives.is_void() =>
            {
                self.part_of_result(view, answer, value, "Value")
            }
            _ if property.is_empty() => self.whole_result(view, answer, value),
            _ => self.part_of_result(view, answer, value, &property),
        }
    }

    /// The name of a call after the action, where the check looks only in passing at what it gives.
    fn later_call(&self, view: &View) -> Option<&str> {
        let callee = self.script[view.start]
            .callee()
            .filter(|it| !it.parameters.is_empty() && it.may_change_something())?;
        let is_beside_fault = self.faults().iter().all(|it| is_off_topic(self.case.first_check(), it));
        (view.start > self.action && is_beside_fault).then_some(&callee.name)
    }

    /// `value` is the answer, if each row has the same.
    fn whole_result(&self, view: &View, answer: &Answer, value: Option<&Value>) -> (String, Lack) {
        let compares = self.callee().is_some_and(|it| it.starts_with(&["compare"]));
        match (value, answer.value().and_then(|it| self.source_of(it))) {
            (Some(Value::Boolean(flag)), _) => as_state(format!("Is{}", capitalized(&flag.to_string()))),
            (Some(Value::Null), _) => as_state("ReturnsNull".to_owned()),
            (Some(value), _) if is_empty(view, value) => as_state("IsEmpty".to_owned()),
            _ if compares && let Some(sign) = value.and_then(Value::whole_number) => {
                as_state(["IsNegative", "IsZero", "IsPositive"][(sign.signum() + 1) as usize].to_owned())
            }
            _ if value.and_then(state) == Some("Zero") => as_state("IsZero".to_owned()),
            (_, Some((true, noun))) if self.gives_input_back() => {
                match value.and_then(Value::as_text).is_some_and(|it| it.chars().count() == 1) {
                    true => ("Keeps".to_owned(), Lack::Object),
                    false => as_rule(format!("Keeps{noun}")),
                }
            }
            (_, Some((true, noun))) => as_rule(format!("Returns{noun}")),
            (_, Some((false, noun))) => as_rule(format!("Includes{noun}")),
            _ if let Some(said) = value.and_then(said) => as_state(format!("Returns{said}")),
            _ => (self.accepted_type().or_else(|| self.deed_of_fault()).or_else(|| self.documented()))
                .map_or_else(|| self.computed(), as_rule),
        }
    }

    /// Whether every row expects what the action itself is given, and no stub could be its source.
    fn gives_input_back(&self) -> bool {
        let operands = &self.script[self.action].operands;
        let inputs = Vec::from_iter(self.script.literals().positions(|(at, _)| operands.contains(&at)));
        self.case
            .rows
            .iter()
            .all(|row| inputs.iter().any(|at| row.expected[0].value() == Some(&row.values[*at])))
            && self.script.statements.iter().all(|it| it.stubbed().is_none())
    }

    fn part_of_result(
        &self,
        view: &View,
        answer: &Answer,
        value: Option<&Value>,
        property: &str,
    ) -> (String, Lack) {
        let (source, is_result) =
            (answer.value().and_then(|it| self.source_of(it)), view.start == self.action);
        let starts = |verbs: &[&str]| self.callee().is_some_and(|it| it.starts_with(verbs));
        let makes = starts(&["set", "add", "with", "put", "create", "build", "<init>"]) || !is_result;
        let is_beside_fault = self.faults().iter().all(|it| is_off_topic(self.case.first_check(), it));
        let is_stubbed = self.script.statements.iter().any(|it| it.stubbed().is_some());
        as_rule(match value {
            Some(Value::Boolean(false))
                if starts(&["add", "remove", "clear", "reset", "set"]) && !is_result =>
            {
                format!("Clears{property}")
            }
            Some(Value::Boolean(false)) => return as_state(format!("Leaves{property}False")),
            Some(value)
                if starts(&REMOVALS) && !is_result && (*value == Value::Null || is_empty(view, value)) =>
            {
                format!("Removes{property}")
            }
            Some(_) if starts(&["reset"]) && !is_result => format!("RestoresInitial{property}"),
            Some(Value::Null) => return as_state(format!("Leaves{property}Null")),
            Some(value)
                if *value == Value::text("") && self.faults().iter().any(|it| it.change.loses_a_setter()) =>
            {
                format!("SetsEmpty{property}")
            }
            Some(value) if is_empty(view, value) => return as_state(format!("Leaves{property}Empty")),
            _ if matches!(source, Some((true, _))) && starts(&["set"]) => format!("Sets{property}"),
            _ if matches!(answer, Answer::Value(Value::Items(_)))
                && is_result
                && self.gives_input_back()
                && let Some((_, noun)) = &source =>
            {
                format!("Keeps{noun}In{property}")
            }
            _ if starts(&["parse", "read", "load"]) && is_result && !is_stubbed && source.is_none() => {
                format!("Reads{property}")
            }
            _ if let Some(deed) = self.lost_deed() => deed,
            Some(Value::Boolean(true)) => format!("Sets{property}"),
            _ if let Some(said) = value.filter(|_| source.is_none()).and_then(said) => {
                match property.strip_suffix("Name") {
                    Some(owner)
                        if !owner.is_empty() && self.faults().iter().any(|it| it.change.loses_a_setter()) =>
                    {
                        format!("Sets{owner}")
                    }
                    Some(owner) if is_result => {
                        return as_state(format!(
                            "Returns{said}{}{owner}",
                            if owner.is_empty() { "" } else { "As" }
                        ));
                    }
                    _ => format!("Sets{property}To{said}"),
                }
            }
            _ if starts(&["parse", "read", "load"]) && is_result && !is_stubbed => format!("Reads{property}"),
            _ if let Some((false, noun)) = source => format!("Includes{noun}In{property}"),
            _ if source.is_some() && makes => format!("Sets{property}"),
            _ if source.is_some() => format!("CarriesOver{property}"),
            _ if !is_result && property == "Value" => return ("UpdatesValue".to_owned(), Lack::Substance),
            _ if let Some(deed) = self.deed_of_fault().filter(|_| is_beside_fault) => deed,
            _ if !is_result => format!("Updates{property}"),
            _ if view.response().is_some() => format!("Provides{property}"),
            _ if property.ends_with("Message") => format!("Builds{property}"),
            _ => format!("Computes{property}"),
        })
    }

    /// Of one of these faults, unless the test catches too many to be about one sum.
    fn computation(&self, is_fit: impl Fn(&Survivor) -> bool) -> Option<String> {
        let faults = Some(self.faults()).filter(|it| it.len() <= MOST_FAULTS_OF_AN_IDEA)?;
        faults.into_iter().filter(|it| is_fit(it)).find_map(|it| it.change.computation.clone())
    }

    /// Whether each fault is a lost `close`, in a script that has no stub to throw and no `close` of its own.
    fn loses_close(&self) -> bool {
        let is_lost = |it: &&Survivor| it.mutant.lost_callee().is_some_and(|(_, name)| name == "close");
        self.faults().iter().map(is_lost).all_equal_value().is_ok_and(|it| it)
            && self.script.callees().all(|it| it.name != "close")
            && !self.script.statements.iter().any(Statement::stub_throws)
    }

    /// For a text that it has written.
    fn output(&self, answer: &Answer) -> (String, Lack) {
        if answer.value().and_then(state) == Some("Empty") && self.case.rows.len() == 1 {
            return as_state("WritesNothing".to_owned());
        }
        let own =
            || answer.value().and_then(|it| self.source_of(it)).map(|(_, noun)| format!("Writes{noun}"));
        let deed =
            self.deed_of_fault().map(|it| it.replace("Appends", "Writes").replace("Renders", "Writes"));
        deed.or_else(own).map_or_else(|| as_state("WritesItsOutput".to_owned()), as_rule)
    }

    /// A method that the test does not call is named after what it does for the one that it calls.
    fn deed_of_fault(&self) -> Option<String> {
        let helpers = self.faults().into_iter().map(|it| it.id().declared_method());
        let mut new = helpers.filter(|it| adds_to(&self.subject(), it)).filter_map(Deed::of);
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

    /// Where the test is of the overload that takes any object: which kind it is given.
    fn accepted_type(&self) -> Option<String> {
        let given = self.script[self.action].operands.last().filter(|_| self.is_general_overload())?;
        let kind = self.script[*given].literal().filter(|it| matches!(it.value, Value::Text(_)));
        let is_own = self.faults().iter().all(|it| it.id().declared_method() == self.subject());
        kind.filter(|_| is_own).map(|_| "AcceptsAString".to_owned())
    }

    /// A comment tells the usual result, and not that of some condition or of an empty input.
    fn documented(&self) -> Option<String> {
        let callee = self.callee().filter(|_| {
            self.faults().iter().all(|it| !matches!(it.change.condition, Some(Condition::Always(_))))
                && !self.case.rows.iter().all(|row| row.values.contains(&Value::text("")))
        })?;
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

    /// From the columns of its table or its values from production, or else from the parameters that take a value of the test.
    fn computed(&self) -> (String, Lack) {
        if let Some(computation) = self.computation(|_| true) {
            return as_rule(computation);
        }
        let own = &self.script[self.action];
        let given = own
            .operands
            .iter()
            .flat_map(|it| self.script.needed_for(*it))
            .filter(|at| self.script[*at].literal().is_some());
        let direct = own.operands.iter().copied().filter(|at| self.script[*at].literal().is_some());
        let columns = self
            .script
            .literals()
            .enumerate()
            .filter(|(column, _)| !self.case.rows.iter().map(|it| &it.values[*column]).all_equal());
        let of_field = self.script.literals().filter(|(_, it)| it.is_from_field).map(|it| it.0);
        let kinds = [
            columns.map(|(_, (at, _))| at).collect_vec(),
            of_field.collect(),
            direct.collect(),
            given.collect(),
        ];
        let given = kinds.into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        let nouns =
            Vec::from_iter(given.into_iter().map(|at| self.noun(at)).unique().filter(|it| it != "Input"));
        match nouns.len() {
            1 | 2 => (format!("IsComputedFrom{}", nouns.join("And")), Lack::Substance),
            _ if let Some(mock) = self
                .script
                .statements
                .iter()
                .rfind(|it| it.stubbed().is_some())
                .and_then(|it| it.receiver()) =>
            {
                as_rule(format!("IsComputedFrom{}", simple_name(&self.script[mock].gives.name)))
            }
            _ => (format!("Returns{}", simple_name(&own.gives.name).to_upper_camel_case()), Lack::Substance),
        }
    }

    /// Where the result is one of the test's texts, or holds one: whether it is all of it, and the name of the text.
    pub fn source_of(&self, result: &Value) -> Option<(bool, String)> {
        let text = result.texts().join("\n");
        let given = self.script.literals().zip(&self.case.rows[0].values);
        let held = given.filter_map(|((at, _), value)| {
            let stands_apart = |own: &str| {
                let is_edge = |it: Option<char>| !it.is_some_and(char::is_alphabetic);
                let mut places = text.match_indices(own).map(|(at, _)| at);
                places.any(|at| {
                    is_edge(text[..at].chars().last()) && is_edge(text[at + own.len()..].chars().next())
                })
            };
            let own = Some(value.texts().join("\n")).filter(|it| !it.is_empty() || value.units().is_some());
            let own = own.filter(|it| *it == text || it.len() > 1 && stands_apart(it))?;
            Some((own == text, own.len(), at))
        });
        let is_named =
            |it: &&Arc<Callee>| it.is_field() && it.is_static && it.name == text.to_shouty_snake_case();
        let Some((is_whole, _, at)) = held.max() else {
            // Sample data are named after what they hold.
            return self
                .script
                .callees()
                .find(is_named)
                .map(|it| (true, simple_name(&it.gives.name).to_owned()));
        };
        let origin = self.origin_of(at).filter(|_| is_whole);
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

fn is_empty(view: &View, value: &Value) -> bool {
    let is_counted = view.names().any(|it| it == "size") || view.path.last() == Some(&Access::Length);
    state(value) == Some("Empty") || value.is_default() && is_counted
}

/// A number or a code would only repeat the body.
fn said(value: &Value) -> Option<String> {
    let is_code = |text: String| {
        text.len() > 1 && (text.contains(char::is_numeric) || !text.contains(char::is_lowercase))
    };
    let is_telling = value.whole_number().is_none() && !value.as_text().is_some_and(is_code);
    word(value).filter(|it| is_telling && it.starts_with(char::is_alphabetic))
}
