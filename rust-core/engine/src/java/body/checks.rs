//! Writes a test case's checks, in the place of the statements that they are made at.

use super::columns::{Columns, ExpectedForm, form_of};
use super::print::calls_of;
use crate::java::assertions::{is_failure_message, operands};
use crate::java::code::{Code, TestCode};
use crate::java::dialect::Dialect;
use crate::java::placeholder;
use crate::java::style::Style;
use crate::java::syntax::{Edits, Node, NodeId, declaration_of};
use crate::model::case::{Answer, Check, TestCase};
use crate::model::names::simple_name;
use crate::model::observation::{Observation, SubjectSource};
use crate::model::types::Type;
use heck::ToLowerCamelCase;
use std::collections::BTreeSet;

/// Those that a type may be named after.
const KEYWORDS: &str =
    "boolean byte short char int long float double case class default enum import package switch";

/// The assertion, the subject, or the call that is to throw.
pub fn place_of_check<'a>(test: TestCode<'a>, check: &Check) -> Node<'a> {
    match check {
        Check::Authors(assertion) => test.assertion(*assertion),
        Check::Equals(observation) => test.subject(observation.subject),
        Check::Throws { site, .. } => test.at(test.sites[*site].calls[0]),
    }
}

/// The expressions whose values a check looks at.
pub fn checked_values<'a>(test: TestCode<'a>, check: &Check) -> Vec<Node<'a>> {
    let place = place_of_check(test, check);
    let chain = std::iter::successors(place.expression(), |call| call.field("object"));
    let arguments = chain.flat_map(Node::arguments).filter(|it| !is_failure_message(*it));
    match check {
        Check::Authors(_) => operands(place).map_or_else(|| arguments.collect(), Vec::from),
        _ => vec![place],
    }
}

pub(super) struct CheckWriter<'e, 'a> {
    pub case: &'e TestCase<'a>,
    pub test: TestCode<'a>,
    pub dialect: Dialect<'a>,
    pub style: &'e Style,
    pub code: &'a Code,
    pub edits: &'e mut Edits<'a>,
    columns: &'e Columns,
}

impl<'e, 'a> CheckWriter<'e, 'a> {
    pub fn new(
        case: &'e TestCase<'a>,
        columns: &'e Columns,
        style: &'e Style,
        code: &'a Code,
        edits: &'e mut Edits<'a>,
    ) -> Self {
        let test = code.of(case.test());
        CheckWriter { case, test, dialect: Dialect::of(test, code), style, code, edits, columns }
    }

    /// The author's expected values that recorded ones take the place of.
    pub fn replaced_values(case: &TestCase<'a>, code: &'a Code) -> impl Iterator<Item = Node<'a>> {
        let test = code.of(case.test());
        let replaced = case.checks().enumerate().filter_map(move |(position, check)| match check {
            Check::Equals(it) if it.is_bare() && case.checks().count() == 1 => {
                let form = form_of(test, check, &case.rows[0].expected[position], code);
                test.subjects[it.subject].expected.filter(|_| matches!(form, Some(ExpectedForm::Typed(_))))
            }
            _ => None,
        });
        replaced.map(move |node| test.at(node))
    }

    /// The statements in `gone` are removed already. Recorded checks must all be of one subject.
    pub fn write(&mut self, gone: &BTreeSet<NodeId>) {
        let (case, test) = (self.case, self.test);
        match case.first_check() {
            Check::Authors(_) => {}
            Check::Equals(observation) => match CheckWriter::replaced_values(case, self.code).next() {
                Some(old) => self.expect_instead(old),
                None => self.observe(observation),
            },
            Check::Throws { .. } => return self.refuse(place_of_check(test, case.first_check()), gone),
        }
        self.modernize(gone);
    }

    /// An author's constant stays where it has the value, since it says more.
    fn expect_instead(&mut self, old: Node) {
        let is_authors =
            !self.case.has_new_row() && !self.test.has_table() && self.columns.expected[0].is_none();
        if !is_authors {
            self.edits.replace(old.span(), self.expected(0));
        }
    }

    fn observe(&mut self, first: &Observation) {
        let (node, subject) = (self.test.subject(first.subject), &self.test.test.subjects[first.subject]);
        let Some(statement) = node.statement() else { return };
        let is_named = subject.source == SubjectSource::Held || node.is("identifier");
        let holder = holder_of(node, &subject.type_name).filter(|_| !first.accessors.is_empty());
        let (mut lines, name) = match holder {
            Some(name) => (vec![self.edits.text_of(statement.span())], name.text().to_owned()),
            None if subject.source == SubjectSource::Left => {
                let calls = self.test.assertion_at(statement).and_then(|_| calls_of(statement, self.edits));
                (vec![calls.unwrap_or_else(|| self.edits.text_of(statement.span()))], self.text(node))
            }
            None if is_named || self.case.checks().count() == 1 => (Vec::new(), self.text(node)),
            None => {
                let type_name = &subject.type_name;
                let is_of_jdk = type_name.starts_with("java.") || type_name.ends_with(']');
                let name = self.new_name(if is_of_jdk { "result" } else { simple_name(type_name) });
                let kind = self.style.spelling(self.code, None).class(type_name);
                (vec![self.declaration(&kind, &name, &self.text(node))], name)
            }
        };
        lines.extend(
            self.case.checks().enumerate().map(|(position, check)| self.check(position, check, &name)),
        );
        self.replace(statement, &lines);
    }

    fn check(&self, position: usize, check: &Check, subject: &str) -> String {
        let Check::Equals(observation) = check else { unreachable!("recorded checks are of one kind") };
        let actual = observation
            .accessors
            .iter()
            .fold(subject.to_owned(), |text, (_, name)| format!("{text}.{name}()"));
        match form_of(self.test, check, &self.case.rows[0].expected[position], self.code) {
            Some(ExpectedForm::Typed(kind)) => {
                let is_literal = self.columns.expected[position].is_none();
                self.dialect.equals(&self.expected(position), &actual, &kind, is_literal)
            }
            form => self.dialect.is_null(&actual, form == Some(ExpectedForm::Null)),
        }
    }

    /// What the check at this position compares with: a parameter or a literal.
    pub fn expected(&self, position: usize) -> String {
        let (check, answer) = (self.case.checks().nth(position), &self.case.rows[0].expected[position]);
        let spelling = self.style.spelling(self.code, None);
        let label = match check {
            Some(Check::Equals(it)) => {
                it.accessors.last().map_or(self.test.subject(it.subject).name(), |it| (&it.1).into())
            }
            _ => "".into(),
        };
        match (
            self.columns.expected[position],
            answer,
            check.and_then(|it| form_of(self.test, it, answer, self.code)),
        ) {
            (Some(column), ..) => placeholder::parameter(column),
            (_, Answer::Value(value), Some(ExpectedForm::Typed(kind))) => {
                spelling.named(value, &kind, &label)
            }
            (_, Answer::Throws { message: Some(text), .. }, _) => spelling.java(text, &Type::String),
            _ => "null".to_owned(),
        }
    }

    pub fn replace(&mut self, statement: Node, lines: &[String]) {
        self.edits.replace(statement.span(), lines.join(&format!("\n{}", statement.indent())));
    }

    pub fn declaration(&self, kind: &str, name: &str, value: &str) -> String {
        format!("{}{kind} {name} = {value};", if self.style.final_parameters { "final " } else { "" })
    }

    pub fn new_name(&self, wanted: &str) -> String {
        let stem = wanted.to_lower_camel_case();
        let stem = if KEYWORDS.split(' ').any(|it| it == stem) { "result".to_owned() } else { stem };
        let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        choices
            .find(|name| self.test.syntax().walk().all(|it| it.text() != name))
            .expect("numbers do not run out")
    }

    /// On one line, where it was a chain on several.
    pub fn text(&self, node: Node) -> String {
        let text = self.edits.text_of(node.span());
        let is_chain = text
            .lines()
            .zip(text.lines().skip(1))
            .all(|(line, next)| line.trim_end().ends_with('.') || next.trim_start().starts_with('.'))
            && !text.contains("//");
        if is_chain { text.lines().map(str::trim).collect() } else { text }
    }
}

/// The local that takes the value at once, if it has the value's own type.
fn holder_of<'a>(value: Node<'a>, type_name: &str) -> Option<Node<'a>> {
    let name = match value.role() {
        "value" => value.parent().field("name")?,
        "right" if value.parent().parent().is("expression_statement") => {
            declaration_of(value.parent().field("left")?)?
        }
        _ => return None,
    };
    let declared = name.parent().parent().field("type")?.simple_name();
    (declared == "var" || declared == simple_name(type_name)).then_some(name)
}
