//! What is special about the call of a script: its values, what went before it, and what its mocks answer.

use super::circumstance::{condition_of, unusual, words_of_rows};
use super::script::{ScriptReader, accessed_property};
use super::words::{as_noun, state, trait_of, word};
use crate::model::callee::Callee;
use crate::model::case::{Answer, Example};
use crate::model::mutant::Survivor;
use crate::model::names::{capitalized, is_position, simple_name};
use crate::model::script::{Operation, Stubbing};
use crate::model::value::Value;
use crate::stages::review::limits::MOST_FAULTS_OF_AN_IDEA;
use crate::stages::review::meaning::UNKNOWN;
use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::Itertools;
use std::sync::Arc;

impl ScriptReader<'_> {
    /// Those that make any claim truer, the most telling first. One that `is_rule` by itself needs none of the code's own words.
    pub fn causes(&self, is_rule: bool) -> Vec<Option<String>> {
        let (script, own) = (self.script, &self.script[self.action]);
        let faults = self.faults();
        let is_repeated = (0..self.action).any(|at| {
            script[at].callee().map(|it| &it.name) == own.callee().map(|it| &it.name)
                && script[at].receiver() == own.receiver()
                && script.users(at).next().is_none()
        });
        // A condition deep inside is in words that the test does not share.
        let said = script
            .callees()
            .flat_map(|it| it.parameters.iter().map(|it| &*it.0).chain([&*it.name]))
            .chain(script.literals().map(|(_, it)| &*it.parameter.name))
            .join(" ")
            .to_lowercase();
        let is_shared = |words: &String| {
            let subject = words.split("Is").next().unwrap_or(words).to_snake_case();
            subject.split('_').filter(|it| it.len() > 2).map(|it| said.contains(it)).reduce(|a, b| a && b)
                == Some(true)
        };
        let of_fault = |it: &&Survivor| {
            condition_of(it, self.case)
                .filter(|words| !is_rule && it.id().declared_method() == self.subject() || is_shared(words))
        };
        let condition = faults.iter().take(MOST_FAULTS_OF_AN_IDEA).find_map(of_fault);
        let objects = own.operands.iter().filter(|at| script[**at].literal().is_none());
        vec![
            is_repeated.then(|| "OnASecondCall".to_owned()),
            (!objects.into_iter().all_unique()).then(|| "ForTheSameInstance".to_owned()),
            self.of_literals(|value, _, noun| {
                (*value == Value::text(UNKNOWN)).then(|| format!("ForUnknown{noun}"))
            }),
            self.of_literals(|value, first, noun| {
                Some(format!(
                    "For{}{noun}",
                    state(value).filter(|it| value != first && (*it != "Zero" || !is_position(noun)))?
                ))
            }),
            own.operands
                .iter()
                .filter_map(|at| script[*at].literal())
                .find(|it| it.value == Value::Null)
                .map(|it| format!("ForNull{}", as_noun(&it.parameter.name))),
            self.mode(),
            (0..script.end()).rev().filter_map(|at| self.of_stub(at)).min_by_key(|it| it.0).map(|it| it.1),
            condition.filter(|it| !it.starts_with("Is")).map(|it| format!("When{it}")),
        ]
    }

    /// A flag that the action needs beside other arguments: `WithStopAtNonOption`.
    fn mode(&self) -> Option<String> {
        let given = self.script[self.action].operands.iter().filter_map(|at| self.script[*at].literal());
        let mut set =
            given.filter(|it| (&it.value, &it.first) == (&Value::Boolean(true), &Value::Boolean(false)));
        let noun = set.next().map(|it| as_noun(&it.parameter.name)).filter(|it| it != "Input")?;
        let flags = |row: &Example| {
            Vec::from_iter(row.values.iter().filter(|it| matches!(it, Value::Boolean(_))).cloned())
        };
        self.case.rows.iter().map(flags).all_equal().then(|| format!("With{noun}"))
    }

    /// Of an exception: the input that its message quotes, or else the only one.
    fn invalid_input(&self) -> Option<String> {
        let Answer::Throws { message, .. } = &self.case.rows[0].expected[0] else { return None };
        let message = message.as_ref().and_then(Value::as_text).unwrap_or_default();
        let is_quoted = |text: String| text.len() > 2 && message.contains(&text);
        let quoted =
            self.script.literals().filter(|(_, it)| it.value.as_text().is_some_and(is_quoted)).last();
        let only = || {
            let callee = self.callee().filter(|it| it.parameters.len() == 1)?;
            Some(
                callee
                    .name
                    .strip_prefix("set")
                    .map_or_else(|| as_noun(&callee.parameters[0].0), str::to_owned),
            )
        };
        let noun = quoted.map(|(at, _)| self.noun(at)).or_else(only)?;
        self.script.statements.iter().all(|it| it.stubbed().is_none()).then(|| format!("ForInvalid{noun}"))
    }

    /// For a claim that is no rule by itself. A value that any other could replace says nothing.
    pub fn fillers(&self) -> Vec<Option<String>> {
        let (script, own) = (self.script, &self.script[self.action]);
        let prepares = |at: &usize| {
            let is_fit = |it: &Arc<Callee>| {
                it.may_change_something()
                    && !it.is_static
                    && !it.injects()
                    && !it.fills_holder
                    && !it.starts_with(&["build", "create", "parse"])
            };
            let is_a_step =
                script[*at].gives.is_void() || script.is_fluent(*at) || script.users(*at).next().is_none();
            is_a_step && script[*at].callee().is_some_and(|it| is_fit(it) && !it.owner.starts_with("java/"))
        };
        let constant_of = |at: usize| {
            let value = script[*script[at].operands.get(1..)?.iter().exactly_one().ok()?]
                .literal()
                .map(|it| &it.value);
            value.filter(|it| matches!(it, Value::Enum(_)) && self.case.rows.len() == 1).and_then(word)
        };
        // A constant mostly chooses the way through the code.
        let setting = (0..self.action).rev().filter(prepares).min_by_key(|at| constant_of(*at).is_none());
        let before = setting.and_then(|at| script[at].callee());
        let given = setting
            .and_then(|at| script[at].operands.get(1..)?.iter().exactly_one().ok())
            .and_then(|at| script[*at].literal());
        let edge = given.and_then(|it| state(&it.value)).filter(|_| self.case.rows.len() == 1);
        let edge = edge.map(str::to_owned).or_else(|| constant_of(setting?));
        let step = |it: &Arc<Callee>| match ["set", "add", "with"]
            .iter()
            .find_map(|verb| it.name.strip_prefix(verb))
        {
            _ if it.is_field() => format!("With{}", capitalized(&it.name)),
            Some(property) if let Some(edge) = &edge => format!("When{property}Is{edge}"),
            Some(property) if !property.is_empty() && given.is_some() => format!("With{property}"),
            _ => format!("After{}", capitalized(&it.name)),
        };
        let is_choice = |value: &Value| matches!(value, Value::Enum(_) | Value::Boolean(_));
        let near = own.operands.iter().flat_map(|it| script[*it].operands.iter().chain([it]));
        let is_near =
            |value: &Value| near.clone().any(|it| script[*it].literal().is_some_and(|it| it.value == *value));
        // Nothing has been done to it, and it was made from no data.
        let is_blank = |object: &usize| {
            let is_data = |at: &usize| {
                script[*at].gives.element().is_some()
                    || script[*at].literal().is_some_and(|it| matches!(it.value, Value::Items(_)))
            };
            before.is_none()
                && !script.needed_for(*object).iter().any(is_data)
                && script.statements.iter().all(|it| it.stubbed().is_none())
        };
        let blank = own.receiver().filter(is_blank);
        let is_lookup = self.callee().is_some_and(|it| it.starts_with(&["contains", "has", "find"]));
        vec![
            self.invalid_input(),
            self.relation(),
            self.of_literals(|value, first, noun| {
                Some(format!("For{}", trait_of(value, Some(first), noun).filter(|_| value != first)?))
            }),
            self.of_literals(|value, first, noun| {
                unusual(value, noun).filter(|_| value != first && value.units().is_none())
            }),
            before.map(step),
            blank.filter(|_| own.operands.len() == 1).map(|_| "ByDefault".to_owned()),
            blank.filter(|_| is_lookup).map(|at| format!("OnANew{}", simple_name(&script[at].gives.name))),
            self.of_literals(|value, _, noun| {
                unusual(value, noun).filter(|_| is_choice(value) && is_near(value))
            }),
            self.of_literals(|value, _, noun| {
                Some(format!("For{}{noun}", state(value).filter(|_| !is_position(noun))?))
            }),
            self.arguments(),
            self.column().and_then(|input| words_of_rows(self.case, input)),
            self.of_literals(|value, _, _| match value {
                Value::Bytes(bytes) if bytes.len() == 1 => Some(format!("For{}", word(value)?)),
                Value::Bytes(bytes) => Some(format!("For{}Bytes", bytes.len())),
                _ => None,
            }),
        ]
    }

    /// The position of the one input in which its rows differ.
    fn column(&self) -> Option<usize> {
        let varies = |at: &usize| !self.case.rows.iter().map(|row| &row.values[*at]).all_equal();
        (0..self.case.inputs.len()).filter(varies).exactly_one().ok()
    }

    /// The words that the action is given, where nothing else is special about them: `ForPeterAndCase`.
    fn arguments(&self) -> Option<String> {
        let given = self.script[self.action].operands.iter().filter_map(|at| self.script[*at].literal());
        let texts = given.filter(|it| it.parameter.kind.is_text() && self.case.rows.len() == 1);
        let words: Vec<String> = texts.map(|it| word(&it.value)).collect::<Option<_>>()?;
        (1..=2).contains(&words.len()).then(|| format!("For{}", words.iter().unique().join("And")))
    }

    /// How the one argument stands to the value that the receiver is made of: `ForALowerVersion`.
    fn relation(&self) -> Option<String> {
        let (script, row) = (self.script, &self.case.rows.iter().exactly_one().ok()?.values);
        let [own, other] = script[self.action].operands[..] else { return None };
        let value = |of: usize| {
            let needed = script.needed_for(of);
            let is_plain = needed.iter().all(|at| script[*at].callee().is_none_or(|it| !it.has_receiver()));
            let literals = script.literals().zip(row).filter(|((at, _), _)| is_plain && needed.contains(at));
            literals.exactly_one().ok().map(|(_, value)| value.as_text().unwrap_or_else(|| value.to_json()))
        };
        let [own, other] = [value(own)?, value(other)?];
        let numbers = |text: &str| {
            let head = text.split(['-', '+']).next().unwrap_or_default();
            Vec::from_iter(head.split('.').map_while(|it| it.parse::<u64>().ok()))
        };
        let order = match (numbers(&own), numbers(&other)) {
            _ if own == other => "TheSame",
            (own, other) if own.is_empty() || other.is_empty() || own == other => "Another",
            (own, other) if other < own => "ALower",
            _ => "AHigher",
        };
        let noun = as_noun(
            &self.callee().filter(|it| it.has_receiver() && !it.may_change_something())?.parameters[0].0,
        );
        Some(format!("For{order}{}", if noun == "Input" || noun == "Other" { "Value" } else { &noun }))
    }

    /// What holds for one literal in every row, the action's own first. `describe` also gets its first value and its name.
    fn of_literals(&self, describe: impl Fn(&Value, &Value, &str) -> Option<String>) -> Option<String> {
        // What only a stub's answer holds is no input that the name could point to.
        let (unstubbed, positions) = self.script.retained(|at| self.script[at].stubbed().is_none());
        let needed = positions[self.action].map(|at| unstubbed.needed_for(at)).unwrap_or_default();
        let given =
            Vec::from_iter(positions.iter().positions(|it| it.is_some_and(|it| needed.contains(&it))));
        let all = self
            .script
            .literals()
            .enumerate()
            .filter(|(_, (at, _))| given.contains(at))
            .sorted_by_key(|(_, (at, _))| !self.script[self.action].operands.contains(at));
        all.into_iter().find_map(|(input, (at, literal))| {
            let of_row = |row: &Example| describe(&row.values[input], &literal.first, &self.noun(at));
            self.case.rows.iter().map(of_row).all_equal_value().ok()?
        })
    }

    /// Where a mock refuses or finds nothing, which ranks first, or answers with nothing or a flag.
    fn of_stub(&self, at: usize) -> Option<(usize, String)> {
        let Operation::Stub(callee, stubbing, _) = &self.script[at].operation else { return None };
        let answer = &self.script[*self.script[at]
            .answers()
            .first()
            .filter(|_| !callee.advances() || self.script[at].answers().len() == 1)?];
        // What another service has answered comes wrapped, as in a `ResponseEntity`.
        if let ([inner], true) =
            (&answer.operands[..], callee.parameters.iter().any(|it| it.1.is_type_token()))
            && self.script[*inner].operation == Operation::Items
        {
            let (items, kind) = (&self.script[*inner].operands, self.script[*inner].gives.argument(0));
            let no = if items.is_empty() { "No" } else { "" };
            return Some((0, format!("When{no}{}IsFound", simple_name(&kind.name))));
        }
        let input = self
            .script
            .literals()
            .position(|(_, it)| answer.literal().is_some_and(|own| std::ptr::eq(own, it)));
        input.map_or(Some(()), |at| {
            self.case.rows.iter().map(|row| &row.values[at]).all_equal().then_some(())
        })?;
        let outcome = match answer.literal().map(|it| &it.value) {
            _ if *stubbing == Stubbing::Throws => "Fails".to_owned(),
            None if answer.operation == Operation::Items && answer.operands.is_empty() => {
                "IsEmpty".to_owned()
            }
            Some(Value::Boolean(flag)) => format!("Is{}", flag.to_string().to_upper_camel_case()),
            value => format!("Is{}", state(value?).filter(|it| matches!(*it, "Null" | "Empty"))?),
        };
        let kind =
            if callee.gives.arguments.is_empty() { callee.gives.clone() } else { callee.gives.argument(0) };
        let is_lookup = callee.starts_with(&["find", "load", "lookup", "getAll"])
            && !kind.name.starts_with("java.")
            && kind.name.contains('.');
        Some(match &*outcome {
            "IsNull" | "IsEmpty" if is_lookup => (0, format!("WhenNo{}IsFound", simple_name(&kind.name))),
            "Fails" => (0, format!("When{}Fails", capitalized(&callee.name))),
            _ => (1, format!("When{}{outcome}", accessed_property(&callee.name))),
        })
    }
}
