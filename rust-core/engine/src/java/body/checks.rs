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
use itertools::Itertools;
use std::collections::BTreeSet;

/// The assertion, the subject, or the call that is to throw.
pub fn place_of_check<'a>(test: TestCode<'a>, check: &Check) -> Node<'a> {
    match check {
        Check::Authors(assertion) => test.assertion(*assertion),
        Check::Equals(observation) => test.subject(observation.subject),
        Check::Throws { site, .. } => test.at(test.sites[*site].calls[0]),
        Check::Asks(_) => test.body(),
    }
}

/// The expressions whose values a check looks at.
pub fn checked_values<'a>(test: TestCode<'a>, check: &Check) -> Vec<Node<'a>> {
    let place = place_of_check(test, check);
    let chain = place.expression().into_iter().flat_map(Node::call_chain);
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

    /// The author's expected value, if a recorded one takes its place.
    pub fn replaced_value(case: &TestCase<'a>, code: &'a Code) -> Option<Node<'a>> {
        let (test, check) = (code.of(case.test()), case.first_check());
        let Check::Equals(observation) = check else { return None };
        let is_typed =
            matches!(form_of(test, check, &case.rows[0].expected[0], code), Some(ExpectedForm::Typed(_)));
        let expected = test.subjects[observation.subject].expected?;
        (observation.is_bare() && is_typed).then(|| test.at(expected))
    }

    /// The statements in `gone` are removed already. A test with a recorded check has no other.
    pub fn write(&mut self, gone: &BTreeSet<NodeId>) {
        let (case, test) = (self.case, self.test);
        match case.first_check() {
            Check::Authors(_) | Check::Asks(_) => {}
            Check::Equals(observation) => match CheckWriter::replaced_value(case, self.code) {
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
            !self.case.has_new_row() && !self.test.has_table() && self.columns.expected.is_none();
        if !is_authors {
            self.edits.replace(old.span(), self.expected());
        }
    }

    fn observe(&mut self, observation: &Observation) {
        let (node, subject) =
            (self.test.subject(observation.subject), &self.test.test.subjects[observation.subject]);
        let Some(statement) = node.statement() else { return };
        let whole = self.edits.text_of(statement.span());
        let (before, object) = match holder_of(node, &subject.type_name).filter(|_| !observation.is_bare()) {
            Some(name) => (Some(whole), name.text().to_owned()),
            None if subject.source == SubjectSource::Left => {
                let calls = self.test.assertion_at(statement).and_then(|_| calls_of(statement, self.edits));
                (calls.or(Some(whole)), self.text(node))
            }
            None => (None, self.text(node)),
        };
        let actual = observation.accessors.iter().fold(object, |text, (_, name)| format!("{text}.{name}()"));
        let check = match self.form() {
            Some(ExpectedForm::Typed(kind)) => {
                self.dialect.equals(&self.expected(), &actual, &kind, self.columns.expected.is_none())
            }
            form => self.dialect.is_null(&actual, form == Some(ExpectedForm::Null)),
        };
        self.replace(statement, &Vec::from_iter(before.into_iter().chain([check])));
    }

    fn form(&self) -> Option<ExpectedForm> {
        form_of(self.test, self.case.first_check(), &self.case.rows[0].expected[0], self.code)
    }

    /// What the recorded check compares with: a parameter or a literal.
    pub fn expected(&self) -> String {
        let spelling = self.style.spelling(self.code, None);
        match (self.columns.expected, self.case.first_check(), &self.case.rows[0].expected[0], self.form()) {
            (Some(column), ..) => placeholder::parameter(column),
            (_, Check::Equals(it), Answer::Value(value), Some(ExpectedForm::Typed(kind))) => {
                let label =
                    it.accessors.last().map_or(self.test.subject(it.subject).name(), |it| (&it.1).into());
                spelling.named(value, &kind, &label)
            }
            (_, _, Answer::Throws { message: Some(text), .. }, _) => spelling.java(text, &Type::String),
            _ => "null".to_owned(),
        }
    }

    pub fn replace(&mut self, statement: Node, lines: &[String]) {
        self.edits.replace(statement.span(), lines.join(&format!("\n{}", statement.indent())));
    }

    pub fn declaration(&self, kind: &str, name: &str, value: &str) -> String {
        format!("{}{kind} {name} = {value};", if self.style.final_parameters { "final " } else { "" })
    }

    pub fn new_name(&self, stem: &str) -> String {
        let mut choices = [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        let is_free = |name: &String| self.test.syntax().walk().all(|it| it.text() != name);
        choices.find(is_free).expect("numbers do not run out")
    }

    /// On one line, where it was a chain on several.
    pub fn text(&self, node: Node) -> String {
        let text = self.edits.text_of(node.span());
        let is_link =
            |(line, next): (&str, &str)| line.trim_end().ends_with('.') || next.trim_start().starts_with('.');
        let is_chain = text.lines().tuple_windows().all(is_link) && !text.contains("//");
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
