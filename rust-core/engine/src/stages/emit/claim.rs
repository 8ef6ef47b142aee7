//! Names a ready test after what it checks. Its original's name may speak of one value, or of checks that are gone.

use super::names::{capitalized, without_test_prefix};
use crate::java::assertions::{is_failure_message, operands};
use crate::java::code::TestCode;
use crate::java::syntax::{Node, traced};
use crate::model::names::simple_name;
use crate::model::ready::Proposal;
use crate::model::test::Form;
use crate::model::value::Value;
use heck::{ToSnakeCase, ToUpperCamelCase};

const LONGEST_KEPT_NAME: usize = 70;
/// Two longer names make no readable one.
pub(super) const LONGEST_PARTS: usize = 50;
const SENTENCE_WORDS: [&str; 8] = ["should", "can", "must", "when", "then", "returns", "throws", "not"];
/// These describe the one value that the original had.
const VALUE_WORDS: [&str; 14] = [
    "empty", "null", "blank", "zero", "negative", "positive", "one", "two", "single", "true", "false",
    "default", "issue", "bug",
];
pub(super) const VAGUE_CALLS: [&str; 16] = [
    "format",
    "getTime",
    "get",
    "toString",
    "equals",
    "getClass",
    "iterator",
    "next",
    "build",
    "of",
    "valueOf",
    "asList",
    "trim",
    "getBytes",
    "intValue",
    "booleanValue",
];

/// The best first. The others tell it apart from a test that wants the same.
pub fn names_for(proposal: &Proposal, test: TestCode) -> Vec<String> {
    let claim = Claim { proposal, test };
    let (said, target) = (claim.sentence(), capitalized(&claim.target()));
    let mut names = vec![said.clone()];
    names.extend((!capitalized(&said).contains(&target)).then(|| format!("{said}After{target}")));
    let topic = without_test_prefix(&test.method).to_snake_case();
    let topic: Vec<&str> = topic.split('_').filter(|word| word.chars().all(char::is_alphabetic)).collect();
    names.extend((!topic.is_empty()).then(|| format!("{said}In{}", topic.join("_").to_upper_camel_case())));
    let styled = names.iter().map(|name| in_style_of(&test.method, name));
    claim.is_name_still_true().then(|| test.method.clone()).into_iter().chain(styled).collect()
}

fn in_style_of(original: &str, name: &str) -> String {
    let name = match original.starts_with("test") {
        true => format!("test{}", capitalized(name)),
        false => without_test_prefix(&format!("test{}", capitalized(name))),
    };
    if original.contains('_') && !original.contains(char::is_uppercase) { name.to_snake_case() } else { name }
}

pub(super) struct Claim<'a> {
    pub(super) proposal: &'a Proposal<'a>,
    pub(super) test: TestCode<'a>,
}

impl<'a> Claim<'a> {
    /// A sentence about the whole test, and about none of its values.
    fn is_name_still_true(&self) -> bool {
        let name = without_test_prefix(&self.test.method).to_snake_case();
        let words: Vec<&str> = name.split('_').collect();
        let is_verb = !self.test.method.starts_with("test") && words[0].ends_with('s') && words.len() > 1;
        let is_value = |word: &&str| {
            let mut old = self.proposal.candidate().originals.rows.iter().flatten().flat_map(Value::leaves);
            VALUE_WORDS.contains(word)
                || old.any(|value| match value {
                    Value::Text(units) => {
                        word.len() > 1 && String::from_utf16_lossy(units).eq_ignore_ascii_case(word)
                    }
                    Value::Enum(name) => name.eq_ignore_ascii_case(word),
                    _ => false,
                })
        };
        self.test.assertions.len() == self.proposal.property.assertions.len()
            && (is_verb || words.iter().any(|word| SENTENCE_WORDS.contains(word)))
            && !words.iter().any(is_value)
            && !name.contains(|c: char| c.is_ascii_digit())
            && self.test.method.len() <= LONGEST_KEPT_NAME
    }

    fn sentence(&self) -> String {
        if let Some(recording) = &self.proposal.property.recording {
            return self.of_recording(recording);
        }
        let own = &self.proposal.property.assertions;
        let checks = || own.iter().map(|it| self.test.assertion(*it));
        let first = checks()
            .find(|it| it.walk().any(|it| self.is_parameter(it)))
            .unwrap_or(self.test.assertion(own[0]));
        let (target, input) = (self.target(), self.input());
        let is_round_trip = |own: &_| {
            operands(self.test.assertion(*own))
                .is_some_and(|both| both.iter().any(|it| self.is_parameter(*it)))
        };
        if self.test.assertions[own[0]].form == Form::Expectation {
            let last = self.test.body().children().last().and_then(Node::expression);
            match last.and_then(|it| self.subject(it)).filter(|it| *it != target) {
                Some(subject) => format!("{subject}ThrowsForEach{input}"),
                None => format!("{target}Refuses{input}"),
            }
        } else if let Some(thrower) = expected_to_throw(first) {
            match self.subject(thrower).filter(|_| !self.reaches_site(thrower)) {
                Some(subject) => format!("{subject}ThrowsAfter{}", capitalized(&target)),
                None => format!("{target}Refuses{input}"),
            }
        } else if own.len() > 1 && own.iter().all(is_round_trip) {
            format!("{target}Keeps{input}")
        } else if let Some([a, b]) = operands(first) {
            self.equality(a, b)
        } else {
            first.expression().map_or_else(|| format!("{target}Accepts{input}"), |call| self.predicate(call))
        }
    }

    fn equality(&self, a: Node<'a>, b: Node<'a>) -> String {
        let is_given =
            |node: Node| self.is_parameter(node) || self.subject(node).is_none() && !self.reaches_site(node);
        let (expected, actual) =
            if is_given(b) && !is_given(a) || self.is_parameter(b) { (b, a) } else { (a, b) };
        let (target, input) = (self.target(), self.input_of(self.column_of(expected)));
        let subject = self.subject(actual).unwrap_or_else(|| target.clone());
        let undoes_site = chain(actual).flat_map(Node::arguments).any(|argument| self.reaches_site(argument));
        match self.subject(expected) {
            _ if self.is_parameter(expected) && subject == target => format!("{target}Keeps{input}"),
            _ if self.is_parameter(expected) && undoes_site => {
                format!("{subject}Reverses{}", capitalized(&target))
            }
            _ if self.is_parameter(expected) => format!("{subject}ReturnsGiven{input}"),
            Some(other) if other == subject => format!("{subject}IsConsistentForEach{input}"),
            Some(other) => format!("{subject}Matches{}", capitalized(&other)),
            None if traced(expected).walk().any(|it| self.is_parameter(it)) => {
                format!("{subject}Follows{input}")
            }
            None => match constant_in_words(traced(expected)) {
                Some(words) => self.state(&subject, &words),
                None => format!("{subject}IsTheSameForEach{input}"),
            },
        }
    }

    fn predicate(&self, call: Node<'a>) -> String {
        let (target, name) = (self.target(), call.name());
        let start = chain(call).last().unwrap_or(call);
        let mut arguments = start.arguments();
        arguments.retain(|argument| !is_failure_message(*argument));
        let subject = arguments.iter().find_map(|it| self.subject(*it)).unwrap_or_else(|| target.clone());
        let holder = arguments
            .first()
            .filter(|it| it.name().starts_with("contains"))
            .and_then(|it| self.subject(it.field("object")?));
        match &*start.name() {
            "assertTrue" | "assertFalse" if holder.is_some() => {
                let verb = if name == "assertTrue" { "Contains" } else { "Lacks" };
                let item = arguments[0].arguments().first().and_then(|it| self.column_of(*it));
                format!(
                    "{}{verb}{}",
                    holder.unwrap_or_default(),
                    item.map_or("Item".to_owned(), |it| self.input_of(Some(it)))
                )
            }
            "verify" | "then" if start != call => format!("{target}Calls{}", capitalized(&name)),
            "assertThat" if start != call => self.state(&subject, &capitalized(&name)),
            "assertThat" => {
                let matchers =
                    arguments.last().into_iter().flat_map(|it| it.walk()).filter(|it| it.is_call());
                self.state(&subject, &matchers.take(2).map(|it| capitalized(&it.name())).collect::<String>())
            }
            "assertTrue" | "assertFalse" | "assertNull" | "assertNotNull" => {
                self.state(&subject, &name.replace("assert", "Is"))
            }
            "assertNotEquals" | "assertNotSame" => self.state(&subject, "Differs"),
            "assertDoesNotThrow" => format!("{target}Accepts{}", self.input()),
            _ if arguments.iter().any(|it| self.is_parameter(*it)) => {
                format!("{target}Keeps{}", self.input())
            }
            _ => format!("{target}Passes{}", capitalized(&name)),
        }
    }

    /// As in `hasItemIsTrueAfterAdd`.
    pub(super) fn state(&self, subject: &str, state: &str) -> String {
        match self.target() {
            target if subject.len() + target.len() > LONGEST_PARTS => format!("{subject}{state}"),
            target if target == subject => format!("{subject}{state}ForEach{}", self.input()),
            target => format!("{subject}{state}After{}", capitalized(&target)),
        }
    }

    pub(super) fn target(&self) -> String {
        let target = &self.proposal.candidate().site.target;
        if target.name == "<init>" {
            format!("new{}", simple_name(&target.owner))
        } else {
            target.name.clone()
        }
    }

    pub(super) fn input(&self) -> String {
        self.input_of(None)
    }

    /// One column, or all.
    fn input_of(&self, column: Option<usize>) -> String {
        let parameters = self.proposal.candidate().parameters().enumerate();
        let names: Vec<&str> =
            parameters.filter(|(at, _)| column.is_none_or(|it| it == *at)).map(|it| &*it.1.name).collect();
        let is_telling = |name: &&str| name.len() > 1 && !name.ends_with(|c: char| c.is_ascii_digit());
        match names.len() <= 2 && names.iter().all(is_telling) {
            true => names.iter().map(|name| name.to_upper_camel_case()).collect::<Vec<_>>().join("And"),
            false => "Input".to_owned(),
        }
    }

    /// The last call or field on the way to a value that says what it is.
    pub(super) fn subject(&self, value: Node<'a>) -> Option<String> {
        let value = inner(value);
        if self.is_site(value) {
            return Some(self.target());
        }
        match value.kind() {
            "method_invocation" if !VAGUE_CALLS.contains(&&*value.name()) => Some(value.name().into_owned()),
            "field_access" => value
                .field("field")
                .map(|it| it.text().to_owned())
                .filter(|it| it.contains(char::is_lowercase)),
            "method_invocation" | "object_creation_expression" => {
                value.field("object").into_iter().chain(value.arguments()).find_map(|part| self.subject(part))
            }
            "binary_expression" | "unary_expression" | "array_access" | "block" | "expression_statement" => {
                value.children().find_map(|part| self.subject(part))
            }
            _ => None,
        }
    }

    fn is_site(&self, node: Node) -> bool {
        self.proposal.candidate().site.calls.contains(&node.id)
    }

    fn reaches_site(&self, node: Node) -> bool {
        inner(node).walk().any(|part| self.is_site(part))
    }

    fn is_parameter(&self, node: Node) -> bool {
        self.column_of(node).is_some()
    }

    fn column_of(&self, node: Node) -> Option<usize> {
        let mut bindings = self.proposal.property.variant.setup.bindings.iter();
        bindings.find(|it| [node, traced(node)].contains(&self.test.slot(it.slot))).map(|it| it.column)
    }
}

/// Without casts and parentheses, and through locals.
fn inner(value: Node<'_>) -> Node<'_> {
    let is_store = |it: &Node| {
        it.is("assignment_expression")
            && it.end() < value.start()
            && it.field("left").is_some_and(|it| it.text() == value.text())
    };
    let method = value.ancestors().find(|it| it.is("method_declaration")).filter(|_| value.is("identifier"));
    let stored = method.and_then(|it| it.walk().filter(is_store).last()?.field("right"));
    match stored.unwrap_or_else(|| traced(value)) {
        node if matches!(node.kind(), "cast_expression" | "parenthesized_expression") => {
            node.children().last().map_or(node, inner)
        }
        node => node,
    }
}

fn chain(call: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(inner(call)), |call| call.field("object"))
        .take_while(|it| it.is("method_invocation"))
}

/// The code that must throw, if that is what the statement checks.
fn expected_to_throw(statement: Node<'_>) -> Option<Node<'_>> {
    let expects =
        |call: &Node| call.is_call() && call.name().contains("Throw") && !call.name().contains("NotThrow");
    match statement.is_try() {
        true => statement.field("body"),
        false => statement
            .walk()
            .find(expects)?
            .arguments()
            .into_iter()
            .find_map(|it| it.field("body"))
            .or(Some(statement)),
    }
}

/// As in `IsZero` or `Returns42`.
fn constant_in_words(value: Node) -> Option<String> {
    let (name, bare) = (value.field("field").unwrap_or(value), value.text().trim_matches('"'));
    let is_word = value.is_literal() && bare.len() <= 12 && bare.chars().all(|c| c.is_ascii_alphanumeric());
    Some(match value.text() {
        "0" | "0L" | "0.0" => "IsZero".to_owned(),
        "\"\"" => "IsEmpty".to_owned(),
        "true" | "false" | "null" => format!("Is{}", capitalized(bare)),
        _ if is_word => format!("Returns{}", capitalized(bare)),
        _ if name.is("identifier") && !name.text().contains(char::is_lowercase) => {
            format!("Is{}", name.text().to_upper_camel_case())
        }
        _ => return None,
    })
}
