//! Names a script: the call that leads to its fault, what its check says of that, and what is special about the call.

use super::circumstance::boundary;
use super::claim::Lack;
use super::words::as_noun;
use crate::java::code::Code;
use crate::model::callee::Callee;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::mutant::Survivor;
use crate::model::names::{capitalized, is_named_after, simple_name};
use crate::model::question::{Question, View};
use crate::model::script::{Script, Statement};
use crate::model::value::Value;
use crate::model::web::{ResponseKind, ResponsePart};
use heck::ToLowerCamelCase;
use itertools::Itertools;

pub struct ScriptReader<'r> {
    pub case: &'r TestCase<'r>,
    pub script: &'r Script,
    pub code: &'r Code,
    /// The position of the call that the test is about.
    pub action: usize,
}

/// The best first.
pub fn choices<'t>(case: &TestCase<'t>, script: &Script, code: &Code) -> Vec<String> {
    let script = &script.with_row(&case.rows[0].values);
    let reader = ScriptReader { case, script, code, action: action(case, script) };
    let subject = reader.title();
    if script[reader.action].callee().is_some_and(|it| it.compares()) {
        return vec![format!("{subject}{}", reader.comparison())];
    }
    if case.checks().count() > 2 && reader.faults().iter().filter(|it| it.change.loses_a_setter()).count() > 2
    {
        let endings = [String::new()].into_iter().chain(reader.causes(true).into_iter().flatten());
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
            let verb = if first.starts_with("CarriesOver") { "CarriesOver" } else { verb };
            let rest = second.strip_prefix(denial.unwrap_or(verb)).unwrap_or(second);
            (format!("{first}{}{rest}", if denial.is_some() { "Or" } else { "And" }), *lacks)
        }
        _ => claims[0].clone(),
    };
    let with = |circumstance: String| match circumstance.strip_prefix("For") {
        Some(input) if lacks == Lack::Substance => format!("{subject}Of{input}"),
        None if lacks == Lack::Substance && !circumstance.is_empty() => format!("{subject}{circumstance}"),
        _ => lacks.fill(&format!("{subject}{claim}"), &circumstance),
    };
    let is_telling = lacks == Lack::Nothing;
    // A message, or the code of a field's error, has said why.
    let is_refusal = |view: &View| view.response().is_some_and(|it| it.kind == ResponseKind::FieldError);
    let causes = if is_telling && case.first_check().view().is_none_or(is_refusal) {
        Vec::new()
    } else {
        reader.causes(is_telling)
    };
    let endings =
        causes
            .into_iter()
            .chain([is_telling.then(String::new)])
            .chain(reader.fillers())
            .flatten()
            .chain([String::new()])
            // Overloads may want one name.
            .chain(reader.callee().and_then(|it| it.parameters.last()).map(|(_, kind)| {
                format!("With{}", capitalized(&simple_name(&kind.name).replace("[]", "s")))
            }));
    let of_row = |row: &Example<'t>| {
        let (case, script) =
            (&TestCase { rows: vec![row.clone()], ..case.clone() }, &script.with_row(&row.values));
        Some(
            ScriptReader { case, script, ..reader }
                .outcome(case.first_check().question()?, &row.expected[0])
                .0,
        )
    };
    boundary(case, of_row)
        .map(|rule| format!("{subject}{rule}"))
        .into_iter()
        .chain(reader.round_trip())
        .chain(endings.map(with))
        .collect()
}

/// The call of the faulty method, or else the last that does more than read.
fn action(case: &TestCase, script: &Script) -> usize {
    let calls = Vec::from_iter(
        (0..script.end()).rev().filter_map(|at| Some((at, script[at].callee().filter(|it| !it.is_field())?))),
    );
    let faults = case.faults();
    // What a constructor has done may show only in a call with arguments.
    let is_used = script[script.last()].receiver().is_some() && script[script.last()].operands.len() > 1;
    let is_faulty = |callee: &Callee| {
        faults.iter().any(|it| {
            it.id().declared_method() == callee.name
                && (!callee.is_constructor() || callee.gives.is(&it.id().class) && !is_used)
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

    /// With what tells the method from others of its name: the enum's constant, or that it takes any object.
    fn title(&self) -> String {
        let (subject, receiver) = (self.subject(), self.script[self.action].receiver());
        let input = self.script.literals().position(|(at, _)| Some(at) == receiver);
        let constant =
            input.and_then(|at| self.case.rows.iter().map(|row| &row.values[at]).all_equal_value().ok());
        match constant {
            Some(Value::Enum(name)) => name.to_lower_camel_case() + &capitalized(&subject),
            _ if self.is_general_overload() => subject + "Object",
            _ => subject,
        }
    }

    /// `getCityReturnsWhatWasSet`, where the one call of a setter is all that its getter is checked for.
    fn round_trip(&self) -> Option<String> {
        let (script, view) = (self.script, self.case.checks().exactly_one().ok()?.view()?);
        let setter = self.callee().filter(|it| it.is_setter() && it.starts_with(&["set"]))?;
        let getter = script[view.start].callee().filter(|_| view.start > self.action).map(|it| &*it.name);
        let getter = getter.into_iter().chain(view.names()).exactly_one().ok()?;
        let given = script[*script[self.action].operands.last()?].literal().map(|it| &it.value);
        let is_echo = view.asks_for_known()
            || given.is_some_and(|it| Some(it) == self.case.rows[0].expected[0].value() && !it.is_default());
        let is_only = script.callees().filter(|it| it.name == setter.name).count() == 1;
        (is_echo && is_only && accessed_property(getter) == setter.name[3..])
            .then(|| format!("{getter}ReturnsWhatWasSet"))
    }

    /// Whether the action takes any object, and a namesake of it one of some type.
    pub fn is_general_overload(&self) -> bool {
        let Some(own) = self.callee() else { return false };
        let is_other =
            |it: &Callee| it.name == own.name && it.parameters.len() == 1 && it.descriptor != own.descriptor;
        let receiver = self.script[self.action].receiver();
        let class = receiver.map_or_else(|| JavaType::named(&own.owner), |it| self.script[it].gives.clone());
        matches!(&own.parameters[..], [(_, only)] if only.is(OBJECT))
            && !own.compares()
            && self.code.classes.members_of(&class).iter().any(is_other)
    }

    pub fn faults(&self) -> Vec<&Survivor> {
        self.case.faults()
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
        let calls_once = self.case.checks().count() == 1;
        let lacks = |object: usize, name: &str| {
            let mut given = script[object].operands.iter().filter_map(|at| script[*at].literal());
            given.any(|it| it.value == Value::Null && it.parameter.name == name)
        };
        let of_call = |(operands, answer): (&Vec<usize>, &Answer)| match (&operands[..], answer.is_default())
        {
            ([_, other], true) if let Some(it) = script[*other].literal() => {
                (2, if it.value == Value::Null { "Null" } else { "AnotherType" }.to_owned())
            }
            ([own, other], true)
                if calls_once
                    && let Some(name) = script.difference(*own, *other).filter(|it| lacks(*own, it)) =>
            {
                (2, format!("Null{}", as_noun(name)))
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
            (_, Some(property), _) if property.ends_with("es") => format!("IsFalseForOther{property}"),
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
}

/// `Total` for `getTotal`, and `Required` for `isRequired`.
pub fn accessed_property(accessor: &str) -> String {
    let rests = ["get", "is", "has"].iter().filter_map(|it| accessor.strip_prefix(it));
    capitalized(rests.into_iter().find(|it| it.starts_with(char::is_uppercase)).unwrap_or(accessor))
}
