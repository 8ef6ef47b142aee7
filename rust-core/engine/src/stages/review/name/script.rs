//! Names a script: the call that leads to its fault, what its check says of that, and what is special about the call.

use super::circumstance::{boundary, condition_of, unusual};
use super::words::{as_noun, state, trait_of, word};
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::mutant::Survivor;
use crate::model::names::{capitalized, is_named_after, simple_name};
use crate::model::question::{Access, Question, View};
use crate::model::script::{Callee, Operation, Script, Stubbing};
use crate::model::value::Value;
use crate::stages::review::limits::MOST_FAULTS_OF_AN_IDEA;
use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::Itertools;

const VERBS: &str = "add assign book cancel change create delete insert inspect publish register remove save send set store update write";

struct ScriptReader<'r> {
    case: &'r TestCase<'r>,
    script: &'r Script,
    /// The position of the call that the test is about.
    action: usize,
}

/// The best first.
pub fn choices(case: &TestCase, script: &Script) -> Vec<String> {
    let reader = ScriptReader { case, script, action: action(case, script) };
    let subject = reader.subject();
    if script[reader.action].callee().is_some_and(|it| it.compares()) {
        return vec![format!("{subject}{}", reader.comparison())];
    }
    let checks = case.checks().filter_map(Check::question).zip(&case.rows[0].expected);
    let claims = Vec::from_iter(checks.map(|(question, answer)| reader.claim(question, answer)).unique());
    let claim = match &claims[..] {
        [first, second, ..] => {
            let verb = first.chars().skip(1).position(char::is_uppercase).map_or("", |end| &first[..=end]);
            format!("{first}And{}", second.strip_prefix(verb).unwrap_or(second))
        }
        _ => claims.concat(),
    };
    let takes_object = matches!(&*claim, "Refuses" | "Accepts" | "Handles");
    let with = |circumstance: String| match ["For", "On"]
        .iter()
        .find_map(|it| circumstance.strip_prefix(it))
        .filter(|_| takes_object)
    {
        Some(object) => format!("{subject}{claim}{object}"),
        None if takes_object && !circumstance.starts_with("With") => {
            format!("{subject}{claim}Input{circumstance}")
        }
        None => format!("{subject}{claim}{circumstance}"),
    };
    let is_telling = !takes_object && !claim.starts_with("Is") && !claim.starts_with("Returns");
    let (causes, fillers) = (reader.causes(), reader.fillers());
    let endings = causes
        .into_iter()
        .chain([is_telling.then(String::new)])
        .chain(fillers)
        .flatten()
        .chain([String::new()]);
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
    let rules: [&dyn Fn(&Callee) -> bool; 4] =
        [&is_faulty, &acts, &|it| is_at_home(it) && !it.is_constructor(), &|_| true];
    let is_thrower = !case.checks().any(|it| it.view().is_some());
    let found = rules.iter().filter(|_| !is_thrower).find_map(|rule| calls.iter().find(|(_, it)| rule(it)));
    found.map_or(script.last(), |(at, _)| *at)
}

impl ScriptReader<'_> {
    fn callee(&self) -> Option<&Callee> {
        self.script[self.action].callee().map(|it| &**it)
    }

    fn subject(&self) -> String {
        match self.callee() {
            Some(it) if it.is_constructor() && is_named_after(&self.case.test().class, &it.owner) => {
                "constructor".to_owned()
            }
            Some(it) if it.is_constructor() => format!("new{}", simple_name(&it.owner)),
            it => it.map_or(String::new(), |it| it.name.clone()),
        }
    }

    /// What a call of `equals` or the like is given.
    fn comparison(&self) -> String {
        let (script, operands) = (self.script, &self.script[self.action].operands);
        let is_equal = self.case.rows[0].expected[0] == Answer::Value(Value::Boolean(true));
        let differing = || {
            let [own, other] = [0, 1].map(|it| script.slice(operands[it], self.action).0);
            let mut pairs = own.literals().zip(other.literals());
            pairs.find(|(a, b)| a.1.value != b.1.value).map(|(a, _)| as_noun(&a.1.parameter.name))
        };
        match script[operands[1]].literal() {
            _ if self.case.checks().count() > 1 => "ComparesByValue".to_owned(),
            Some(it) if it.value == Value::Null => "IsFalseForNull".to_owned(),
            Some(_) => "IsFalseForAnotherType".to_owned(),
            None if operands[0] == operands[1] => "IsTrueForItself".to_owned(),
            None if is_equal => "IsTrueForAnEqualCopy".to_owned(),
            None => format!(
                "IsFalseForAnother{}",
                differing().filter(|it| it != "Input").unwrap_or("Value".to_owned())
            ),
        }
    }

    fn claim(&self, question: &Question, answer: &Answer) -> String {
        match (question, answer) {
            (Question::Value(view), _) => self.of_view(view, answer),
            (_, Answer::Throws { class, .. }) if !class.starts_with("java.") => {
                format!("Throws{}", simple_name(class).trim_end_matches("Exception"))
            }
            (Question::Throws { .. }, _) => "Refuses".to_owned(),
            (Question::Returns, _) => "Accepts".to_owned(),
        }
    }

    fn of_view(&self, view: &View, answer: &Answer) -> String {
        let value = answer.value().filter(|_| self.case.rows.iter().map(|it| &it.expected).all_equal());
        let reader =
            self.script[view.start].callee().filter(|it| view.start > self.action && !it.is_constructor());
        let names = reader.map(|it| &*it.name).into_iter().chain(view.names());
        let names = Vec::from_iter(names.filter(|it| {
            !matches!(*it, "trim" | "size" | "length" | "get" | "toString" | "build" | "create")
        }));
        // A short name, such as `Name`, needs its owner's.
        let count = if names.last().is_some_and(|it| property_of(it).len() < 6) { 2 } else { 1 };
        let property =
            String::from_iter(names[names.len().saturating_sub(count)..].iter().map(|it| property_of(it)));
        let given = value.and_then(|value| self.source_of(value));
        let is_result = view.start == self.action;
        let is_flag = |wanted| value == Some(&Value::Boolean(wanted));
        let is_empty = value.is_some_and(|it| {
            matches!(state(it), Some("Null" | "Empty"))
                || it.is_default() && view.names().any(|it| it == "size")
        });
        let starts =
            |verbs: &[&str]| self.callee().is_some_and(|it| it.is_constructor() || it.starts_with(verbs));
        match view.path.first() {
            Some(Access::Calls(callee)) if is_empty => format!("DoesNotCall{}", capitalized(&callee.name)),
            Some(Access::Calls(callee) | Access::Argument(callee, _)) if callee.name == self.subject() => {
                format!("DelegatesTo{}", simple_name(&self.script[view.start].gives.name))
            }
            Some(Access::Calls(callee)) => effect_of(callee),
            Some(Access::Argument(callee, _)) => format!("{}With{property}", effect_of(callee)),
            _ if property.is_empty()
                && !is_result
                && self.script[view.start].gives.name.starts_with("java.")
                && view.start < self.action =>
            {
                "WritesItsOutput".to_owned()
            }
            _ if property.is_empty() => match value.and_then(state) {
                _ if is_flag(true) || is_flag(false) => {
                    format!("Is{}", if is_flag(true) { "True" } else { "False" })
                }
                Some("Null") => "ReturnsNull".to_owned(),
                _ if is_empty => "IsEmpty".to_owned(),
                Some("Zero") => "IsZero".to_owned(),
                _ if let Some((verb, noun)) = &given => format!("{verb}{noun}"),
                _ => value.and_then(word).map_or("Handles".to_owned(), |it| format!("Returns{it}")),
            },
            _ if is_flag(false) && starts(&["add", "remove", "clear", "reset", "set"]) && !is_result => {
                format!("Clears{property}")
            }
            _ if is_flag(false) || is_empty && is_result => format!("Leaves{property}Unset"),
            _ if is_empty => format!("Leaves{property}Empty"),
            _ if let Some(constant @ Value::Enum(_)) = value => {
                format!("Sets{property}To{}", word(constant).unwrap_or_default())
            }
            _ if starts(&["parse", "read", "load"]) && !starts(&[]) => format!("Reads{property}"),
            _ if is_flag(true) || starts(&["set", "add", "with", "put", "create", "build"]) => {
                format!("Sets{property}")
            }
            _ if is_result => format!("Gives{property}"),
            _ => format!("Updates{property}"),
        }
    }

    /// Where the result is one of its texts, or holds one: a verb for that, and the name of the text.
    fn source_of(&self, result: &Value) -> Option<(&'static str, String)> {
        let text = result.as_text().filter(|_| result.primitive().is_none())?;
        let mut given = self.script.literals().zip(&self.case.rows[0].values);
        given.find_map(|((_, literal), value)| {
            let own = value.as_text().filter(|it| it.len() > 1 && text.contains(it))?;
            Some((if own == text { "Keeps" } else { "Includes" }, as_noun(&literal.parameter.name)))
        })
    }

    /// Those that make any claim truer, the most telling first.
    fn causes(&self) -> Vec<Option<String>> {
        let (script, own) = (self.script, &self.script[self.action]);
        let faults = Vec::from_iter(self.case.caught().into_iter().filter(|it| !it.change.is_trivial));
        let is_repeated = (0..self.action).any(|at| {
            script[at].callee() == own.callee()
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
        let is_shared =
            |words: &String| words.to_snake_case().split('_').any(|it| it.len() > 3 && said.contains(it));
        let of_fault = |it: &&Survivor| {
            condition_of(it, self.case)
                .filter(|words| it.id().declared_method() == self.subject() || is_shared(words))
        };
        let condition = faults.iter().take(MOST_FAULTS_OF_AN_IDEA).find_map(of_fault);
        vec![
            self.of_literals(|value, first, noun| {
                Some(format!("For{}{noun}", state(value).filter(|_| value != first)?))
            }),
            own.operands
                .iter()
                .filter_map(|at| script[*at].literal())
                .find(|it| it.value == Value::Null)
                .map(|it| format!("ForNull{}", as_noun(&it.parameter.name))),
            is_repeated.then(|| "OnASecondCall".to_owned()),
            (0..script.end()).rev().find_map(|at| self.of_stub(at)),
            condition.filter(|it| !it.starts_with("Is")).map(|it| format!("When{it}")),
        ]
    }

    /// For a claim that is no rule by itself.
    fn fillers(&self) -> Vec<Option<String>> {
        let prepares = |at: &usize| {
            self.script[*at]
                .callee()
                .is_some_and(|it| it.may_change_something() && !it.is_static && it.name != "build")
        };
        let before = (0..self.action).rev().find(prepares).and_then(|at| self.script[at].callee());

        vec![
            self.of_literals(|value, first, noun| {
                Some(format!("For{}", trait_of(value, Some(first), noun).filter(|_| value != first)?))
            }),
            self.of_literals(|value, first, noun| unusual(value, noun).filter(|_| value != first)),
            before.map(|it| {
                match it
                    .name
                    .strip_prefix("set")
                    .or(it.name.strip_prefix("add"))
                    .or(it.name.strip_prefix("with"))
                {
                    _ if it.is_field() => format!("With{}", capitalized(&it.name)),
                    Some(property) if !property.is_empty() => format!("With{property}"),
                    _ => format!("After{}", capitalized(&it.name)),
                }
            }),
            self.of_literals(|value, _, noun| unusual(value, noun)),
        ]
    }

    /// What holds for one literal in every row, the action's own first. `describe` also gets its first value and its name.
    fn of_literals(&self, describe: impl Fn(&Value, &Value, &str) -> Option<String>) -> Option<String> {
        let all = self
            .script
            .literals()
            .enumerate()
            .sorted_by_key(|(_, (at, _))| !self.script[self.action].operands.contains(at));
        all.into_iter().find_map(|(input, (_, literal))| {
            let of_row = |row: &Example| {
                describe(&row.values[input], &literal.first, &as_noun(&literal.parameter.name))
            };
            self.case.rows.iter().map(of_row).all_equal_value().ok()?
        })
    }

    /// Where a mock refuses, has nothing, or answers with a flag.
    fn of_stub(&self, at: usize) -> Option<String> {
        let Operation::Stub(callee, stubbing) = &self.script[at].operation else { return None };
        let answer = &self.script[*self.script[at].operands.get(1)?];
        let outcome = match answer.literal().map(|it| &it.value) {
            _ if *stubbing == Stubbing::Throws => "Throws".to_owned(),
            None if answer.operation == Operation::Items && answer.operands.is_empty() => {
                "IsEmpty".to_owned()
            }
            Some(Value::Boolean(flag)) => format!("Is{}", flag.to_string().to_upper_camel_case()),
            value => format!("Is{}", state(value?).filter(|it| matches!(*it, "Null" | "Empty"))?),
        };
        Some(format!("When{}{outcome}", property_of(&callee.name)))
    }
}

/// `SendsRedirect` for `sendRedirect`, and `StoresCargo` for `store(cargo)`.
fn effect_of(callee: &Callee) -> String {
    let name = capitalized(&callee.name);
    let Some(verb) = VERBS.split(' ').find(|verb| callee.starts_with(&[verb])) else {
        return format!("Calls{name}");
    };
    let object = callee
        .parameters
        .last()
        .map(|(_, kind)| &*kind.name)
        .filter(|it| !it.starts_with("java.") && it.contains('.'));
    let rest =
        Some(&name[verb.len()..]).filter(|it| !it.is_empty()).or(object.map(simple_name)).unwrap_or_default();
    format!("{}{}s{rest}", capitalized(verb), if verb.ends_with("sh") { "e" } else { "" })
}

/// `Total` for `getTotal`, and `Required` for `isRequired`.
fn property_of(accessor: &str) -> String {
    let rests = ["get", "is", "has"].iter().filter_map(|it| accessor.strip_prefix(it));
    capitalized(rests.into_iter().find(|it| it.starts_with(char::is_uppercase)).unwrap_or(accessor))
}
