//! Writes recorded checks into a body, in the place of the statements that they are made at.

use super::ready::side_effects;
use crate::java::assertions::is_failure_message;
use crate::java::code::{Code, TestCode};
use crate::java::dialect::Dialect;
use crate::java::style::Style;
use crate::java::syntax::{Edits, Node, declaration_of, is_written, variable_uses};
use crate::java::{literal, placeholder};
use crate::model::ids::{SightId, SlotId};
use crate::model::names::simple_name;
use crate::model::recording::{Expected, Record, Recording};
use crate::model::sight::{Look, SightSource};
use crate::model::test::Site;
use crate::model::types::Type;
use crate::model::value::Value;
use heck::ToLowerCamelCase;
use std::collections::{BTreeSet, HashMap, HashSet};

/// Those that a type may be named after.
const KEYWORDS: &str =
    "boolean byte short char int long float double case class default enum import package switch";

/// The statements that the checks are made at, in source order.
pub(super) fn anchors<'a>(test: TestCode<'a>, site: &Site, record: &Record) -> Vec<Node<'a>> {
    let places: Vec<Node> = match record {
        Record::Results(results) => results.iter().map(|(look, _)| test.sight(look.sight)).collect(),
        Record::Throws { .. } => vec![test.at(site.calls[0])],
    };
    let statements: BTreeSet<_> = places.into_iter().filter_map(Node::statement).map(|it| it.id).collect();
    statements.into_iter().map(|id| test.at(id)).collect()
}

pub(super) fn write<'a>(
    code: &'a Code,
    test: TestCode<'a>,
    site: &Site,
    recording: &Recording,
    edits: &mut Edits<'a>,
) {
    let mut writer = CheckWriter {
        code,
        test,
        dialect: Dialect::of(test, code),
        style: Style::of(test, code.roots.encoding.as_deref()),
        edits,
        names: HashMap::new(),
        taken: test.syntax().walk().filter(|it| it.is("identifier")).map(|it| it.text().to_owned()).collect(),
    };
    writer.fill_in_own_row(recording);
    for (slot, value, kind) in &recording.constants {
        writer.fill(*slot, value, kind);
    }
    let anchors = anchors(test, site, &recording.record);
    for statement in &anchors {
        let lines = match &recording.record {
            Record::Throws { class, message } => {
                writer.refusal(test.at(site.calls[0]), class, message.as_ref())
            }
            Record::Results(results) => writer.checks_at(*statement, results, anchors[anchors.len() - 1]),
        };
        writer.edits.replace(statement.span(), lines.join(&format!("\n{}", statement.indent())));
    }
}

struct CheckWriter<'e, 'a> {
    code: &'a Code,
    test: TestCode<'a>,
    dialect: Dialect<'a>,
    style: Style,
    edits: &'e mut Edits<'a>,
    /// The variables that hold what some sights gave.
    names: HashMap<SightId, String>,
    taken: HashSet<String>,
}

impl CheckWriter<'_, '_> {
    /// A parameter of the test's own table that the new one lacks keeps the value that it had in the trials.
    fn fill_in_own_row(&mut self, recording: &Recording) {
        let results = if let Record::Results(results) = &recording.record { &results[..] } else { &[] };
        let bare = results.iter().filter(|(look, _)| look.is_bare());
        let replaced: Vec<_> = bare.filter_map(|(look, _)| self.test.sights[look.sight].expected).collect();
        for (sight, value) in &recording.own_row {
            let Some(name) = declaration_of(self.test.sight(*sight)) else { continue };
            let literal =
                literal::java(value, name.parent().field("type").map_or("", Node::text), self.style.letters);
            for found in variable_uses(name, self.test.body()) {
                let is_taken =
                    replaced.contains(&found.id) || self.edits.text_of(found.span()) != found.text();
                if !is_taken {
                    self.edits.replace(found.span(), &literal);
                }
            }
        }
    }

    fn fill(&mut self, slot: SlotId, value: &Value, kind: &Type) {
        let node = self.test.slot(slot);
        let spelling = self.style.spelling(self.code, Some(node));
        let is_spread =
            self.test.slots[slot].varargs.as_ref().is_some_and(|it| node.is_literal() || *it != node.span());
        let text = match (value, kind) {
            // Without its type, a null may fit several overloads.
            (Value::Null, _) => format!("({}) null", spelling.type_of(kind)),
            // So may a lone argument, or none.
            (Value::Items(items), Type::Array(element)) if is_spread && items.len() > 1 => {
                spelling.list(items, element)
            }
            (Value::Items(items), Type::Array(element)) if node.is("array_initializer") => {
                format!("{{{}}}", spelling.list(items, element))
            }
            _ => spelling.java(value, kind),
        };
        self.test.fill(slot, &text, self.edits);
    }

    fn checks_at(&mut self, statement: Node, results: &[(Look, Expected)], last: Node) -> Vec<String> {
        let test = self.test;
        let here: Vec<_> = results
            .iter()
            .filter(|(look, _)| test.sight(look.sight).statement() == Some(statement))
            .collect();
        let mut sights: Vec<SightId> =
            here.iter().flat_map(|(look, _)| look.twin.into_iter().chain([look.sight])).collect();
        sights.sort_by_key(|it| (test.sight(*it).end(), test.sight(*it).span().len()));
        sights.dedup();
        let is_check = test.assertion_at(statement).is_some();
        let (mut before, mut after) = (Vec::new(), Vec::new());
        // Whether the statement is still to be written, and whether the checks need it.
        let (mut remains, mut is_needed) = (true, false);
        for (position, &id) in sights.iter().enumerate() {
            let (node, sight) = (test.sight(id), &test.sights[id]);
            let own: Vec<_> = here.iter().filter(|(look, _)| look.sight == id).collect();
            let is_whole = statement.expression() == Some(node);
            let ends_it = position + 1 == sights.len() && (is_whole || is_check);
            let mut lines = &mut before;
            let subject = match (&own[..], sight.expected) {
                _ if sight.source == SightSource::Held
                    || node.is("identifier") && sight.expected.is_none() =>
                {
                    self.text(node)
                }
                ([(look, value @ (Expected::Column(..) | Expected::Constant(..)))], Some(expected))
                    if look.is_bare() =>
                {
                    self.expect_instead(test.at(expected), value);
                    is_needed = true;
                    continue;
                }
                ([(look, _)], _) if ends_it || look.twin.is_some() && !is_check => {
                    let subject = self.text(node);
                    remains = !ends_it;
                    is_needed = remains;
                    if let Some(name) = look.twin.and_then(|twin| self.names.get(&twin)).cloned() {
                        self.edits.replace(node.span(), &name);
                        before.push(self.check(&subject, look, &own[0].1));
                        self.names.insert(id, name);
                        continue;
                    }
                    subject
                }
                _ => match holder_of(node, &sight.type_name) {
                    Some(name) => {
                        (lines, is_needed) = (&mut after, true);
                        name.text().to_owned()
                    }
                    None => {
                        (remains, is_needed) = (!ends_it, !is_check);
                        self.hoist(node, &sight.type_name, lines)
                    }
                },
            };
            self.names.insert(id, subject.clone());
            lines.extend(own.iter().map(|(look, expected)| self.check(&subject, look, expected)));
        }
        let rest = match (remains, is_needed) {
            (true, true) if !is_check && after.is_empty() => {
                self.finished(test.sight(sights[sights.len() - 1]), statement, last)
            }
            (true, true) => Some(self.edits.text_of(statement.span())),
            (true, false) if statement != last && is_check => side_effects(statement, self.edits),
            (true, false) if statement != last => Some(self.edits.text_of(statement.span())),
            _ => None,
        };
        before.into_iter().chain(rest).chain(after).collect()
    }

    /// What is left of a statement after the checks up to `node`. A chain of static calls runs to its end even if
    /// nothing needs its result, since it may reset static state there.
    fn finished(&self, node: Node, statement: Node, last: Node) -> Option<String> {
        let links = std::iter::successors(Some(node), |it| (it.role() == "object").then(|| it.parent()));
        let chain = links.last().filter(|it| *it != node && it.is_call());
        let is_used = |name: Node| variable_uses(name, statement.parent()).any(|it| it.start() < last.end());
        let is_idle =
            statement.declarators().filter_map(|it| it.field("name")).map(is_used).max() == Some(false);
        match chain {
            _ if statement != last && !is_idle => Some(self.edits.text_of(statement.span())),
            Some(chain) if chain.text().starts_with(char::is_uppercase) => Some(self.text(chain) + ";"),
            _ => None,
        }
    }

    /// The author's message spoke of the author's value.
    fn expect_instead(&mut self, old: Node, expected: &Expected) {
        self.edits.replace(old.span(), self.value(expected));
        let arguments = old.parent().parent().arguments();
        match arguments[..] {
            [first, next, ..] if first != old && is_failure_message(first) => {
                self.edits.replace(first.start()..next.start(), "")
            }
            [.., before, last] if last != old && is_failure_message(last) => {
                self.edits.replace(before.end()..last.end(), "")
            }
            _ => {}
        }
    }

    fn hoist(&mut self, node: Node, type_name: &str, lines: &mut Vec<String>) -> String {
        let name = self.new_name(if type_name.starts_with("java.") || type_name.ends_with(']') {
            "result"
        } else {
            simple_name(type_name)
        });
        let kind = self.style.spelling(self.code, None).class(type_name);
        lines.push(self.declaration(&kind, &name, &self.text(node)));
        self.edits.replace(node.span(), &name);
        name
    }

    fn declaration(&self, kind: &str, name: &str, value: &str) -> String {
        format!("{}{kind} {name} = {value};", if self.style.final_parameters { "final " } else { "" })
    }

    fn new_name(&mut self, wanted: &str) -> String {
        let stem = wanted.to_lower_camel_case();
        let stem = if KEYWORDS.split(' ').any(|it| it == stem) { "result".to_owned() } else { stem };
        let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        choices.find(|name| self.taken.insert(name.clone())).expect("numbers do not run out")
    }

    /// On one line, where it was a chain on several.
    fn text(&self, node: Node) -> String {
        let text = self.edits.text_of(node.span());
        let is_chain = text
            .lines()
            .zip(text.lines().skip(1))
            .all(|(line, next)| line.trim_end().ends_with('.') || next.trim_start().starts_with('.'))
            && !text.contains("//");
        if is_chain { text.lines().map(str::trim).collect() } else { text }
    }

    fn value(&self, expected: &Expected) -> String {
        match expected {
            Expected::Column(column, _) => placeholder::parameter(*column),
            Expected::Constant(value, kind) => self.style.spelling(self.code, None).java(value, kind),
            Expected::Null | Expected::Object => "null".to_owned(),
        }
    }

    fn check(&self, subject: &str, look: &Look, expected: &Expected) -> String {
        let actual =
            look.accessors.iter().fold(subject.to_owned(), |text, (_, name)| format!("{text}.{name}()"));
        match (look.twin.and_then(|twin| self.names.get(&twin)), expected) {
            (Some(twin), _) => self.dialect.same(twin, &actual),
            (_, Expected::Column(_, kind)) => {
                self.dialect.equals(&self.value(expected), &actual, kind, false)
            }
            (_, Expected::Constant(_, kind)) => {
                self.dialect.equals(&self.value(expected), &actual, kind, true)
            }
            _ => self.dialect.is_null(&actual, *expected == Expected::Null),
        }
    }

    fn refusal(&mut self, call: Node, class: &str, message: Option<&Expected>) -> Vec<String> {
        let (kind, text, name) =
            (self.code.classes.type_reference(class), self.text(call), self.new_name("thrown"));
        let check = message.map(|it| {
            self.dialect.equals(&self.value(it), &format!("{name}.getMessage()"), &Type::String, false)
        });
        let is_reassigned = |variable: Node| {
            let is_kept = self.edits.text_of(variable.span()) == variable.text();
            is_kept
                && declaration_of(variable)
                    .is_some_and(|it| variable_uses(it, self.test.body()).any(is_written))
        };
        let fits_lambda = !call.walk().filter(|it| it.is_variable()).any(is_reassigned);
        let unit = &self.style.unit;
        match (self.dialect.catcher(check.is_some()).filter(|_| fits_lambda), check) {
            (Some(catcher), None) => vec![format!("{catcher}({kind}.class, () -> {text});")],
            (Some(catcher), Some(check)) => {
                vec![self.declaration(&kind, &name, &format!("{catcher}({kind}.class, () -> {text})")), check]
            }
            (None, check) => vec![
                "try {".to_owned(),
                format!("{unit}{text};"),
                format!(
                    "{unit}{}",
                    self.dialect.call("fail", &[&format!("\"expected {}\"", simple_name(class))])
                ),
                format!(
                    "}} catch ({}{kind} {name}) {{",
                    if self.style.final_parameters { "final " } else { "" }
                ),
                format!("{unit}{}", check.as_deref().unwrap_or("// expected")),
                "}".to_owned(),
            ],
        }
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
