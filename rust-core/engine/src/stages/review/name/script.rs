//! Names a script: the call that leads to its fault, what its check says of that, and what is special about the call.

use super::circumstance::{boundary, condition_of, unusual};
use super::claim::Lack;
use super::words::{as_noun, state, trait_of, word};
use crate::java::code::Code;
use crate::model::callee::Callee;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::mutant::Survivor;
use crate::model::names::{capitalized, is_named_after, is_position, simple_name};
use crate::model::question::{Question, View};
use crate::model::script::{Operation, Script, Statement, Stubbing};
use crate::model::value::Value;
use crate::model::web::{ResponseKind, ResponsePart};
use crate::stages::review::limits::MOST_FAULTS_OF_AN_IDEA;
use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::Itertools;
use std::sync::Arc;

pub struct ScriptReader<'r> {
    pub case: &'r TestCase<'r>,
    pub script: &'r Script,
    pub code: &'r Code,
    /// The position of the call that the test is about.
    pub action: usize,
}

/// The best first.
pub fn choices(case: &TestCase, script: &Script, code: &Code) -> Vec<String> {
    let script = &script.with_row(&case.rows[0].values);
    let reader = ScriptReader { case, script, code, action: action(case, script) };
    let subject = reader.subject();
    if script[reader.action].callee().is_some_and(|it| it.compares()) {
        return vec![format!("{subject}{}", reader.comparison())];
    }
    if case.checks().count() > 2 && reader.faults().iter().filter(|it| it.change.loses_a_setter()).count() > 2
    {
        let endings = [String::new()].into_iter().chain(reader.causes().into_iter().flatten());
        return endings.map(|it| format!("{subject}SetsEachProperty{it}")).collect();
    }
    let checks = case.checks().filter_map(Check::question).zip(&case.rows[0].expected);
    // A status beside another check only tells that the request got through.
    let is_telling = |(at, (it, _)): &(usize, (&Question, _))| {
        *at == 0 || !matches!(it, Question::Value(view) if view.response() == Some(&ResponsePart::status()))
    };
    let checks = checks.enumerate().filter(is_telling).map(|it| it.1);
    let claims = Vec::from_iter(checks.map(|(question, answer)| reader.outcome(question, answer)).unique());
    let (claim, lacks) = match &claims[..] {
        [(first, lacks), (second, _), ..] => {
            let verb = first.chars().skip(1).position(char::is_uppercase).map_or("", |end| &first[..=end]);
            let denial = ["DoesNotCall", "DoesNot"]
                .into_iter()
                .find(|it| first.starts_with(it) && second.starts_with(it));
            let rest = second.strip_prefix(denial.unwrap_or(verb)).unwrap_or(second);
            (format!("{first}{}{rest}", if denial.is_some() { "Or" } else { "And" }), *lacks)
        }
        _ => claims[0].clone(),
    };
    let with = |circumstance: String| lacks.fill(&format!("{subject}{claim}"), &circumstance);
    let is_telling = lacks == Lack::Nothing;
    // A message, or the code of a field's error, has said why.
    let is_refusal = |view: &View| view.response().is_some_and(|it| it.kind == ResponseKind::FieldError);
    let causes = if is_telling && case.first_check().view().is_none_or(is_refusal) {
        Vec::new()
    } else {
        reader.causes()
    };
    let endings = causes
        .into_iter()
        .chain([is_telling.then(String::new)])
        .chain(reader.fillers())
        .flatten()
        .chain([String::new()])
        // Overloads may want one name.
        .chain(
            reader
                .callee()
                .and_then(|it| it.parameters.last())
                .map(|(name, _)| format!("With{}", as_noun(name))),
        );
    boundary(case).map(|rule| format!("{subject}{rule}")).into_iter().chain(endings.map(with)).collect()
}

/// The call of the faulty method, or else the last that does more than read.
fn action(case: &TestCase, script: &Script) -> usize {
    let calls = Vec::from_iter(
        (0..script.end()).rev().filter_map(|at| Some((at, script[at].callee().filter(|it| !it.is_field())?))),
    );
    let faults = Vec::from_iter(case.caught().into_iter().filter(|it| !it.change.is_trivial));
    let is_faulty = |callee: &Callee| {
        faults.iter().any(|it| {
            it.id().declared_method() == callee.name
                && (!callee.is_constructor() || callee.gives.is(&it.id().class))
        })
    };
    let is_at_home = |callee: &Callee| is_named_after(&case.test().class, &callee.owner);
    let acts = |callee: &Callee| callee.may_change_something() && !callee.owner.starts_with("java/");
    let computes = |callee: &Callee| {
        faults.iter().any(|it| it.change.computation.is_some() && it.id().declared_method() == callee.name)
    };
    let rules: [&dyn Fn(&Callee) -> bool; 5] =
        [&computes, &is_faulty, &acts, &|it| is_at_home(it) && !it.is_constructor(), &|_| true];
    let is_last = script.request().is_some() || !case.checks().any(|it| it.view().is_some());
    let found = rules.iter().filter(|_| !is_last).find_map(|rule| calls.iter().find(|(_, it)| rule(it)));
    found.map_or(script.last(), |(at, _)| *at)
}

impl ScriptReader<'_> {
    pub fn callee(&self) -> Option<&Callee> {
        self.script[self.action].callee().map(|it| &**it)
    }

    pub fn subject(&self) -> String {
        match self.callee() {
            Some(it) if it.is_constructor() && is_named_after(&self.case.test().class, &it.owner) => {
                "constructor".to_owned()
            }
            Some(it) if it.is_constructor() => format!("new{}", simple_name(&it.owner)),
            it => it.map_or(String::new(), |it| it.name.clone()),
        }
    }

    /// Those that are worth a test.
    pub fn faults(&self) -> Vec<&Survivor> {
        self.case.caught().into_iter().filter(|it| !it.change.is_trivial).collect()
    }

    /// Of a literal: the class that it is all of, or else its parameter.
    pub fn noun(&self, literal: usize) -> String {
        let script = self.script;
        let wrapper = script.users(literal).filter_map(|at| script[at].callee()).next();
        let wrapper = wrapper
            .filter(|it| it.is_constructor() && it.parameters.len() == 1 && !it.owner.starts_with("java/"));
        let is_subject = |class: &&str| is_named_after(&self.case.test().class, class);
        match wrapper.map(|it| &*it.owner).filter(|it| !is_subject(it)) {
            Some(class) => simple_name(class).to_owned(),
            None => as_noun(script[literal].literal().map_or("", |it| &it.parameter.name)),
        }
    }

    /// What the calls of `equals` or the like are given.
    fn comparison(&self) -> String {
        let script = self.script;
        let calls = self.case.checks().filter_map(Check::view).map(|it| &script[it.start].operands);
        let of_call = |(operands, answer): (&Vec<usize>, &Answer)| match (&operands[..], answer.is_default())
        {
            ([_, other], true) if let Some(it) = script[*other].literal() => {
                (2, if it.value == Value::Null { "Null" } else { "AnotherType" }.to_owned())
            }
            ([own, other], true) => (
                1,
                script
                    .difference(*own, *other)
                    .or_else(|| self.set_on_one(*own, *other))
                    .map(as_noun)
                    .filter(|it| it != "Input")
                    .unwrap_or("Value".to_owned()),
            ),
            _ => (0, String::new()),
        };
        let all = calls.zip(&self.case.rows[0].expected).map(of_call).unique().into_group_map();
        let list = |kind| {
            all.get(&kind)
                .map(|it: &Vec<String>| if it.len() > 2 { "Value".to_owned() } else { it.join("And") })
        };
        match (list(0), list(1), list(2)) {
            (Some(_), Some(properties), _) => {
                format!("ComparesBy{}", if properties.contains("Value") { "Value" } else { &properties })
            }
            (Some(_), _, Some(literals)) => format!("AcceptsACopyButNot{}", literals.replace("And", "Or")),
            (_, Some(property), _) => format!("IsFalseForAnother{property}"),
            (.., Some(literals)) => format!("IsFalseFor{literals}"),
            _ => "IsTrueForACopy".to_owned(),
        }
    }

    /// The property that is set on one of two objects, if nothing else is set on either.
    fn set_on_one(&self, one: usize, other: usize) -> Option<&str> {
        let script = self.script;
        let is_on_either = |it: &&Statement| it.receiver().is_some_and(|at| at == one || at == other);
        let setters = script
            .statements
            .iter()
            .filter(is_on_either)
            .filter_map(|it| it.callee().filter(|it| it.is_setter()));
        Some(&setters.exactly_one().ok()?.parameters[0].0)
    }

    /// Those that make any claim truer, the most telling first.
    fn causes(&self) -> Vec<Option<String>> {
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
            .map(|it| it.name.as_str())
            .chain(script.literals().map(|(_, it)| &*it.parameter.name))
            .join(" ")
            .to_lowercase();
        let is_shared = |words: &String| {
            let subject = words.split("Is").next().unwrap_or(words).to_snake_case();
            subject.split('_').filter(|it| it.len() > 3).map(|it| said.contains(it)).reduce(|a, b| a && b)
                == Some(true)
        };
        let of_fault = |it: &&Survivor| {
            condition_of(it, self.case)
                .filter(|words| it.id().declared_method() == self.subject() || is_shared(words))
        };
        let condition = faults.iter().take(MOST_FAULTS_OF_AN_IDEA).find_map(of_fault);
        vec![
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
            is_repeated.then(|| "OnASecondCall".to_owned()),
            (0..script.end()).rev().filter_map(|at| self.of_stub(at)).min_by_key(|it| it.0).map(|it| it.1),
            condition.filter(|it| !it.starts_with("Is")).map(|it| format!("When{it}")),
        ]
    }

    /// For a claim that is no rule by itself. A value that any other could replace says nothing.
    fn fillers(&self) -> Vec<Option<String>> {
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
        let setting = (0..self.action).rev().find(prepares);
        let before = setting.and_then(|at| script[at].callee());
        let given = setting
            .and_then(|at| script[at].operands.get(1..)?.iter().exactly_one().ok())
            .and_then(|at| script[*at].literal());
        let edge = given.and_then(|it| state(&it.value)).filter(|_| self.case.rows.len() == 1);
        let step = |it: &Arc<Callee>| match ["set", "add", "with"]
            .iter()
            .find_map(|verb| it.name.strip_prefix(verb))
        {
            _ if it.is_field() => format!("With{}", capitalized(&it.name)),
            Some(property) if let Some(edge) = edge => format!("When{property}Is{edge}"),
            Some(property) if !property.is_empty() => format!("With{property}"),
            _ => format!("After{}", capitalized(&it.name)),
        };
        let is_choice = |value: &Value| matches!(value, Value::Enum(_) | Value::Boolean(_));
        let near = own.operands.iter().flat_map(|it| script[*it].operands.iter().chain([it]));
        let is_near =
            |value: &Value| near.clone().any(|it| script[*it].literal().is_some_and(|it| it.value == *value));
        let is_new = own.operands.len() == 1
            && own.receiver().is_some()
            && before.is_none()
            && script.statements.iter().all(|it| it.stubbed().is_none());
        vec![
            self.relation(),
            self.of_literals(|value, first, noun| {
                Some(format!("For{}", trait_of(value, Some(first), noun).filter(|_| value != first)?))
            }),
            self.of_literals(|value, first, noun| {
                unusual(value, noun).filter(|_| value != first && value.units().is_none())
            }),
            before.map(step),
            is_new.then(|| "ByDefault".to_owned()),
            self.of_literals(|value, _, noun| {
                unusual(value, noun).filter(|_| is_choice(value) && is_near(value))
            }),
            self.of_literals(|value, _, noun| {
                Some(format!("For{}{noun}", state(value).filter(|_| !is_position(noun))?))
            }),
            self.arguments(),
        ]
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

/// `Total` for `getTotal`, and `Required` for `isRequired`.
pub fn accessed_property(accessor: &str) -> String {
    let rests = ["get", "is", "has"].iter().filter_map(|it| accessor.strip_prefix(it));
    capitalized(rests.into_iter().find(|it| it.starts_with(char::is_uppercase)).unwrap_or(accessor))
}
