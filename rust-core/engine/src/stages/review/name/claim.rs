//! Reads from a printed body what it claims: a subject and a verb.

use super::phrases::refusal;
use super::words::{name_of, outcome, parameter, path_to, property_of, source_of};
use crate::java::assertions::{is_bare_fail, is_failure_message, operands};
use crate::java::code::Code;
use crate::java::literal;
use crate::java::syntax::Node;
use crate::model::case::TestCase;
use crate::model::names::{capitalized, simple_name};
use crate::model::value::Value;
use heck::{ToSnakeCase, ToUpperCamelCase};
use std::collections::BTreeSet;

pub struct Claim<'s> {
    /// As in `centsIsZero`.
    pub text: String,
    pub lacks: Lack,
    /// The call whose result is checked, or that leads to the fault.
    pub action: Option<Node<'s>>,
    /// The calls before the check, the last first.
    pub calls: Vec<Node<'s>>,
}

/// What a claim needs to become a rule.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub enum Lack {
    /// As `encodeIsComputedFromText` does, which says less than `encodeOfEmptyText`.
    Substance,
    /// As `parseRefuses` does.
    Object,
    /// As `centsIsZero` does.
    Circumstance,
    /// As with `decodeReversesEncode`.
    Nothing,
}

struct Reader<'r, 's> {
    case: &'r TestCase<'r>,
    body: Node<'s>,
    calls: Vec<Node<'s>>,
}

impl Lack {
    /// `circumstance` starts with a word such as `For` or `When`.
    pub fn fill(self, claim: &str, circumstance: &str) -> String {
        match ["For", "On"].iter().find_map(|it| circumstance.strip_prefix(it)) {
            Some(object) if self == Lack::Object => format!("{claim}{object}"),
            None if let Some(subject) = claim.strip_suffix("Handles")
                && circumstance.starts_with("When") =>
            {
                format!("{subject}{circumstance}")
            }
            None if self == Lack::Object => format!("{claim}Input{circumstance}"),
            _ => format!("{claim}{circumstance}"),
        }
    }
}

pub fn of<'s>(case: &TestCase, body: Node<'s>, code: &Code) -> Claim<'s> {
    let is_own = |call: &Node| {
        let is_it = |class: &&std::sync::Arc<crate::java::classes::Class>| match call.field("type") {
            Some(kind) => simple_name(&class.name) == kind.simple_name(),
            None => class.methods.iter().any(|it| it.name == call.name()),
        };
        call.is_call()
            && path_to(*call).first() == Some(call)
            && code.classes.own.values().any(|it| is_it(&it))
    };
    let mut calls: Vec<Node> = body.walk().filter(is_own).collect();
    calls.sort_by_key(|call| std::cmp::Reverse(call.end()));
    let is_check = |it: &Node| {
        let first = it.expression().into_iter().flat_map(Node::call_chain).filter(|it| it.is_call()).last();
        first.is_some_and(|it| {
            ["assert", "verify", "then", "expect", "check"].iter().any(|word| it.name().starts_with(word))
        })
    };
    let statements: Vec<Node> = body.walk().filter(|it| it.is_statement() && !it.is("block")).collect();
    let checks: Vec<Node> = statements.iter().copied().filter(is_check).collect();
    let tabled = checks.iter().find(|check| check.walk().any(|it| parameter(it).is_some()));
    let (check, reader) = (
        tabled.or(checks.first()).or(statements.last()).copied().unwrap_or(body),
        Reader { case, body, calls },
    );
    match (reader.refusal().or_else(|| reader.response()), operands(check)) {
        (Some(claim), _) => claim,
        (_, Some([a, b])) => {
            let is_given = |it: Node| path_to(it).is_empty();
            if is_given(b) && !is_given(a) { reader.equality(b, a) } else { reader.equality(a, b) }
        }
        _ => reader.predicate(check.expression().unwrap_or(check)),
    }
}

impl<'s> Reader<'_, 's> {
    fn claim(&self, action: Option<Node<'s>>, (text, lacks): (String, Lack)) -> Claim<'s> {
        Claim { text, lacks, action, calls: self.calls.clone() }
    }

    /// The call with the fault in it, or else the one that takes new values, or the one that the checked object came from.
    fn action(&self, path: &[Node<'s>]) -> Option<Node<'s>> {
        let named = |name: String| self.calls.iter().copied().filter(move |call| name_of(*call) == name);
        let faults = self.case.faults().into_iter().map(|it| it.id().short_name());
        let faulty = faults.flat_map(|it| named(it.rsplit('.').next().unwrap_or(&it).replace(' ', "")));
        let target = self.case.target();
        let target = target.name.replace("<init>", &format!("new{}", simple_name(&target.owner)));
        let acts = |call: &&Node| !call.arguments().is_empty() || call.parent().is("expression_statement");
        let does_more_than_read = |call: Node| {
            call.is("method_invocation")
                && (!call.arguments().is_empty()
                    || ["with", "next"].iter().any(|it| call.name().starts_with(it)))
        };
        let mut earlier =
            self.calls.iter().filter(|call| call.parent().is("expression_statement") || path.contains(call));
        faulty
            .min_by_key(|call| (call.arguments().is_empty(), Some(call) == path.first()))
            .or_else(|| path.iter().copied().find(|it| target.starts_with("new") && does_more_than_read(*it)))
            .or_else(|| named(target).next().filter(|_| self.case.has_new_row()))
            .or_else(|| earlier.find(acts).or(path.last()).or(self.calls.first()).copied())
    }

    fn name(&self, call: Option<Node>) -> String {
        let name = call.map_or(self.case.target().name.replace("<init>", "new"), name_of);
        // `of` says nothing without its class.
        let owner =
            call.and_then(|it| it.field("object")).filter(|it| name.len() <= 2 && it.is("identifier"));
        owner.map_or(name.clone(), |owner| format!("{}{}", owner.text(), capitalized(&name)))
    }

    /// Nothing unless the test expects an exception.
    fn refusal(&self) -> Option<Claim<'s>> {
        let expects = |it: &Node| {
            it.is_try()
                && it.child("catch_clause").is_some_and(|it| !it.members().into_iter().any(is_bare_fail))
                || it.is_call()
                    && it.name().contains("Throw")
                    && !it.name().contains("Not")
                    && !it.name().ends_with("nThrow")
        };
        let holder =
            self.body.walk().find(expects).or(self.case.test().expects_exception().then_some(self.body))?;
        let code = holder
            .field("body")
            .or_else(|| holder.arguments().into_iter().find_map(|it| it.field("body")))
            .unwrap_or(holder);
        let thrower = self.calls.iter().copied().find(|call| code.holds(*call));
        let class = holder
            .walk()
            .find(|it| matches!(it.kind(), "class_literal" | "catch_type"))
            .and_then(|it| it.children().next());
        let (name, class) = (self.name(thrower), class.map_or("", Node::simple_name));
        let cause = class.trim_end_matches("Exception").trim_end_matches("Error");
        let is_telling = cause.to_snake_case().contains('_')
            && !["Illegal", "NullPointer", "IO", "Unsupported"].iter().any(|it| cause.starts_with(it));
        let is_in_message = self.case.caught().first().is_some_and(|it| simple_name(&it.id().class) == class);
        let later =
            self.calls.first().filter(|call| call.start() > code.end() && call.name() != "getMessage");
        let message = self.body.walk().filter(|it| it.is("string_literal") && it.start() > code.end()).last();
        let inputs = Vec::from_iter(self.case.rows.iter().flat_map(|row| &row.values).flat_map(Value::texts));
        let rule = message.and_then(|it| refusal(&literal::read(it)?.as_text()?, &inputs));
        let text = match (later, rule) {
            (Some(accessor), _) => format!("{name}Reports{}", property_of(*accessor)),
            _ if is_in_message => format!("{name}Explains{cause}InItsMessage"),
            (_, Some(rule)) => format!("{name}{rule}"),
            _ if is_telling => format!("{name}Refuses{cause}"),
            _ => return Some(self.claim(thrower, (format!("{name}Refuses"), Lack::Object))),
        };
        Some(self.claim(thrower, (text, Lack::Nothing)))
    }

    /// `postOrdersRespondsWithBadRequest`. Nothing unless the test sends a request and expects a status.
    fn response(&self) -> Option<Claim<'s>> {
        let calls = || self.body.find_all("method_invocation");
        let is_of_status = |it: &Node| {
            it.field("object")
                .is_some_and(|it| it.is_call() && ["status", "expectStatus"].contains(&&*it.name()))
        };
        let status = calls().find(is_of_status).filter(|it| it.arguments().is_empty())?.name();
        let request = calls().find(|it| {
            ["get", "post", "put", "patch", "delete"].contains(&&*it.name())
                && it.arguments().first().is_some_and(|it| it.text().starts_with("\"/"))
        })?;
        let path = request.arguments()[0].text().split(['"', '?']).nth(1)?;
        let resource = path.rsplit('/').find(|it| it.starts_with(char::is_alphabetic)).unwrap_or_default();
        let text = format!(
            "{}{}RespondsWith{}",
            request.name(),
            resource.to_upper_camel_case(),
            status.strip_prefix("is")?
        );
        Some(self.claim(None, (text, Lack::Circumstance)))
    }

    fn equality(&self, expected: Node<'s>, actual: Node<'s>) -> Claim<'s> {
        let (path, text) = (path_to(actual), source_of(expected).text());
        let (action, last) = (self.action(&path), path.first().copied());
        let (subject, name) = (self.name(last.or(action)), self.name(action));
        let is_expected = |it: &Node| !expected.holds(*it) && source_of(*it).text() == text;
        let mut takers = self.calls.iter().copied().filter(|call| call.arguments().iter().any(is_expected));
        let taker = takers.find(|call| Some(*call) != last && !matches!(text, "0" | "null" | "\"\""));
        let undoes = last.is_some_and(|it| it.arguments().into_iter().any(|it| !path_to(it).is_empty()));
        let is_setter = |call: Node| ["set", "with"].iter().any(|it| call.name().starts_with(it));
        let input = parameter(expected).filter(|it| !it.ends_with("Expected"));
        let texts = |code: Node<'s>| {
            code.walk()
                .map(source_of)
                .flat_map(Node::walk)
                .filter(|it| it.is("string_literal"))
                .map(Node::text)
        };
        let given = BTreeSet::from_iter(action.into_iter().flat_map(Node::arguments).flat_map(texts));
        let keeps_texts = !given.is_empty() && BTreeSet::from_iter(texts(expected)) == given;
        let other = path_to(expected).first().map(|it| name_of(*it)).filter(|_| outcome(expected).is_none());
        let text = match (input, other, taker.zip(last)) {
            (Some(input), _, None) => format!("{subject}Keeps{input}"),
            (.., Some(_)) if undoes => format!("{subject}Reverses{}", capitalized(&self.name(taker))),
            (Some(input), ..) => format!("{subject}ReturnsGiven{input}"),
            (_, Some(other), _) if other == subject => format!("{subject}IsConsistent"),
            (_, Some(other), _) => format!("{subject}Matches{}", capitalized(&other)),
            (.., Some((_, last))) if subject == name => format!("{subject}ReturnsGiven{}", property_of(last)),
            (.., Some((taker, last))) if is_setter(taker) => {
                format!("{}Sets{}", name_of(taker), property_of(last))
            }
            _ if keeps_texts && subject != name => {
                format!("{name}KeepsItsInputIn{}", capitalized(subject.trim_start_matches("get")))
            }
            _ if keeps_texts && text != "\"\"" => {
                return self.claim(action, (format!("{name}Keeps"), Lack::Object));
            }
            _ => return self.state(&path, outcome(expected).unwrap_or_default()),
        };
        self.claim(action, (text, Lack::Nothing))
    }

    /// `outcome` has a verb, as in `IsNull`, or is empty.
    fn state(&self, path: &[Node<'s>], outcome: String) -> Claim<'s> {
        let action = self.action(path);
        let (subject, name) = (self.name(path.first().copied().or(action)), self.name(action));
        let is_accessor = |it: &&Node| Some(**it) != action && (it.arguments().is_empty() || **it == path[0]);
        let mut accessors: Vec<String> =
            path.iter().take_while(is_accessor).map(|it| property_of(*it)).collect();
        accessors.retain(|it| !matches!(&**it, "Value" | "ToString") || path.len() < 3);
        let is_size = accessors.extract_if(.., |it| matches!(&**it, "Size" | "Length")).count() > 0;
        // A short name, such as `Prefix`, needs its owner's.
        accessors.truncate(if accessors.first().is_some_and(|it| it.len() < 10) { 2 } else { 1 });
        let property: String = accessors.into_iter().rev().collect();
        let starts = |words: &str| words.split(' ').any(|it| name.starts_with(it));
        let verb = match () {
            () if starts("parse read load") => "Reads",
            () if starts("set add create new with put remove clear update") => "Sets",
            () if action.is_some_and(|it| it.parent().is("expression_statement")) => "Updates",
            () if name.contains(&property) && !starts("get") => "Updates",
            () => "Gives",
        };
        let only = action.and_then(|it| it.arguments().pop().filter(|_| it.arguments().len() == 1));
        let flag = only.map_or("", |it| match it.text() {
            "true" => "True",
            "false" => "False",
            "0" => "Zero",
            "null" => "Null",
            _ => "",
        });
        let is_query = path.first().is_some_and(|it| it.arguments().is_empty());
        // A number would only repeat the body, unless it is a size.
        let number = outcome.strip_prefix("Returns").filter(|it| it.starts_with(char::is_numeric));
        let claim = match (if number.is_some() { "" } else { &*outcome }, &*property) {
            ("IsZero", "") if is_size => (format!("{name}IsEmpty"), Lack::Circumstance),
            (_, "") if is_size => {
                (format!("{name}HasSize{}", number.unwrap_or_default()), Lack::Circumstance)
            }
            ("IsNull", "") => (format!("{subject}ReturnsNull"), Lack::Circumstance),
            ("", "") if is_query && subject != name && action.is_some_and(|it| path.contains(&it)) => (
                format!("{name}{}{}", if starts("with") { "Updates" } else { verb }, property_of(path[0])),
                Lack::Nothing,
            ),
            ("", "") if is_query && subject.starts_with("get") => {
                (format!("{subject}Returns{}", property_of(path[0])), Lack::Circumstance)
            }
            ("", "") if is_query => (format!("{subject}GivesItsValue"), Lack::Circumstance),
            ("", "") if verb == "Reads" => (format!("{subject}Accepts"), Lack::Object),
            ("", "") => (format!("{subject}Handles"), Lack::Object),
            (_, "") => (format!("{subject}{outcome}"), Lack::Circumstance),
            ("IsTrue", "Matches") => (format!("{name}ResultMatchesItsPattern"), Lack::Circumstance),
            ("IsTrue" | "IsFalse", _)
                if verb == "Gives"
                    && action.is_some_and(|it| it.parent().is("variable_declarator"))
                    && let Some(quality) = subject.strip_prefix("is") =>
            {
                (
                    format!("{name}Is{}{quality}", if outcome == "IsTrue" { "" } else { "Not" }),
                    Lack::Circumstance,
                )
            }
            ("IsTrue" | "IsFalse", _) => {
                (format!("{subject}{outcome}After{}{flag}", capitalized(&name)), Lack::Nothing)
            }
            ("IsNull" | "IsEmpty", _) if starts("set remove clear") => {
                (format!("{name}Clears{property}"), Lack::Nothing)
            }
            ("IsNull", _) if verb == "Reads" => {
                (format!("{subject}IsNullWhenInputHasNo{property}"), Lack::Nothing)
            }
            (_, "Name") if outcome.starts_with("Returns") => (format!("{name}{outcome}"), Lack::Circumstance),
            ("IsEmpty", _) if !is_size => (format!("{name}{verb}Empty{property}"), Lack::Nothing),
            ("IsNull" | "IsZero", _) => (format!("{name}{verb}No{property}"), Lack::Circumstance),
            _ if is_size => (format!("{name}Fills{property}"), Lack::Nothing),
            _ => (format!("{name}{verb}{property}"), Lack::Nothing),
        };
        self.claim(action, claim)
    }

    fn predicate(&self, call: Node<'s>) -> Claim<'s> {
        let chain = Vec::from_iter(call.call_chain().filter(|it| it.is_call()));
        let arguments = Vec::from_iter(
            chain.iter().rev().flat_map(|it| it.arguments()).filter(|it| !is_failure_message(*it)),
        );
        let path = arguments.iter().map(|it| path_to(*it)).find(|path| !path.is_empty()).unwrap_or_default();
        let (action, check) = (self.action(&path), call.name());
        let name = self.name(action);
        let matchers =
            arguments.last().into_iter().flat_map(|it| it.walk()).filter(|it| it.is_call()).take(2);
        match &*chain.last().unwrap_or(&call).name() {
            "verify" | "then" if chain.len() > 1 => {
                self.claim(action, (format!("{name}Calls{}", capitalized(&check)), Lack::Nothing))
            }
            _ if chain.len() > 1 => self.state(&path, capitalized(&check)),
            "assertThat" => self.state(&path, matchers.map(|it| capitalized(&it.name())).collect()),
            "assertDoesNotThrow" => self.claim(action, (format!("{name}Accepts"), Lack::Object)),
            _ if arguments.len() == 1 && check.starts_with("assert") => {
                self.state(&path, check.replace("assert", "Is"))
            }
            _ => self.state(&path, String::new()),
        }
    }
}
