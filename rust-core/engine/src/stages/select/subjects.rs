//! Finds the values in a test that one more assertion could be about.

use crate::java::assertions::{actual_and_expected, is_failure_message, is_mocking};
use crate::java::classes::{ClassIndex, ClassRole, Member, parameter_types, return_type};
use crate::java::code::TestCode;
use crate::java::pairing::{Call, calls_of, member_at};
use crate::java::syntax::{Node, is_written, variable_uses};
use crate::model::ids::{NodeId, SubjectId, TiVec};
use crate::model::observation::{Subject, SubjectSource};
use crate::model::test::Form;
use crate::model::types::Type;
use std::collections::BTreeMap;

/// Each adds code to the probe, and a method holds 64 KB.
const MOST_SUBJECTS: usize = 80;

/// In source order, and then what the test leaves.
pub fn find(test: TestCode, paired: &[Call], index: &ClassIndex) -> TiVec<SubjectId, Subject> {
    let mut finder = Finder { test, index, paired, subjects: BTreeMap::new(), left: Vec::new() };
    let mocking = calls_of(paired, |member| is_mocking(&member.owner));
    let mocking: Vec<Node> = mocking.filter_map(Node::statement).collect();
    for call in paired.iter().filter(|call| !mocking.iter().any(|it| it.holds(call.node))) {
        call.member().into_iter().for_each(|member| finder.add_call(call.node, member));
    }
    for assertion in test.assertions.keys() {
        finder.add_checked(test.assertion(assertion));
    }
    let mut subjects: Vec<Subject> =
        finder.subjects.into_values().chain(finder.left).take(MOST_SUBJECTS).collect();
    for parameter in test.row_parameters() {
        let uses = parameter.field("name").into_iter().flat_map(|name| variable_uses(name, test.body()));
        let is_bound =
            |node: &Node| test.slots.iter().any(|slot| slot.node == node.id && slot.parameter.is_some());
        let first = uses.filter(|it| !is_written(*it)).min_by_key(is_bound);
        subjects.extend(first.map(|it| subject(it, SubjectSource::OwnTable, String::new())));
    }
    subjects.into()
}

fn subject(node: Node, source: SubjectSource, type_name: String) -> Subject {
    Subject { node: node.id, source, type_name, expected: None }
}

struct Finder<'a> {
    test: TestCode<'a>,
    index: &'a ClassIndex,
    paired: &'a [Call<'a>],
    subjects: BTreeMap<NodeId, Subject>,
    left: Vec<Subject>,
}

impl Finder<'_> {
    fn add(&mut self, node: Node, source: SubjectSource, type_name: String) {
        if self.test.is_in_plain_view(node) {
            self.subjects.entry(node.id).or_insert_with(|| subject(node, source, type_name));
        }
    }

    fn add_call(&mut self, call: Node, member: &Member) {
        let Some((class, position)) = self.index.resolve(member) else { return };
        let is_site = self.test.sites.iter().any(|site| site.calls.contains(&call.id));
        if self.index.role(&member.owner) != ClassRole::Own && !is_site || call.child("class_body").is_some()
        {
            return;
        }
        let (is_static, owner) = (class.methods[position].is_static(), member.owner.replace('/', "."));
        let made = (member.name == "<init>").then(|| owner.clone());
        // Such a call is made for static state, which a test that ends there would leave behind.
        let is_half_done = is_static
            && (call.parent().is("expression_statement")
                || call.role() == "object" && self.is_static(call.parent()));
        if let Some(result) = made.or(return_type(&member.descriptor)).filter(|_| !is_half_done) {
            self.add(call, SubjectSource::Result, result);
        }
        if self.index.role(&member.owner) != ClassRole::Own {
            return;
        }
        let receiver = call.field("object").filter(|_| !is_static).map(|it| (it, owner));
        if let Some((node, owner)) = receiver.clone().filter(|(it, _)| self.is_left_changed(*it)) {
            self.left.push(subject(node, SubjectSource::Left, owner));
        }
        let arguments = call.arguments().into_iter().zip(parameter_types(&member.descriptor));
        for (node, type_name) in receiver.into_iter().chain(arguments) {
            let is_getter = node.is("method_invocation")
                && node.field("object").is_none()
                && node.name().starts_with("get")
                && node.arguments().is_empty();
            let is_object = Type::named(&type_name).is_none() && !type_name.ends_with(']');
            let is_slot = self.test.slots.iter().any(|slot| slot.node == node.id);
            if (node.is("identifier") || is_getter) && is_object && !is_slot && !self.was_just_seen(node) {
                self.add(node, SubjectSource::Held, type_name);
            }
        }
    }

    /// Whether nothing looks at the receiver after a call that may change it.
    fn is_left_changed(&self, receiver: Node) -> bool {
        let is_query = ["get", "is", "has", "to"].iter().any(|it| receiver.parent().name().starts_with(it));
        let last = self.test.body().walk().filter(|it| it.text() == receiver.text()).last();
        receiver.is("identifier")
            && !is_query
            && last == Some(receiver)
            && self.test.is_in_plain_view(receiver)
            && receiver.statement().is_some_and(|it| it.is("expression_statement"))
    }

    fn is_static(&self, call: Node) -> bool {
        let method = member_at(self.paired, call).and_then(|it| self.index.resolve(it));
        method.is_some_and(|(class, at)| class.methods[at].is_static())
    }

    /// Assertions in a row all see the same object.
    fn was_just_seen(&self, held: Node) -> bool {
        let is_check = |statement: &Node| self.test.assertion_at(*statement).is_some();
        let Some(statement) = held.statement().filter(is_check) else { return false };
        let before: Vec<Node> = statement.parent().children().take_while(|it| *it != statement).collect();
        let start = before.into_iter().rev().take_while(is_check).last().unwrap_or(statement);
        self.subjects
            .range(start.id..held.id.max(start.id))
            .any(|(id, _)| self.test.at(*id).text() == held.text())
    }

    fn add_checked(&mut self, assertion: Node) {
        let is_free =
            self.test.assertion_at(assertion).is_some_and(|it| self.test.assertions[it].form == Form::Free);
        let Some(call) = assertion.expression().filter(|_| is_free) else { return };
        if let Some((actual, expected)) = actual_and_expected(assertion) {
            let member = member_at(self.paired, actual);
            let type_name = member.and_then(|it| return_type(&it.descriptor)).unwrap_or_default();
            self.add(actual, SubjectSource::Result, type_name);
            let mut arguments = self.test.slots.iter().filter(|it| it.parameter.is_some());
            let is_bound = arguments.any(|it| expected.holds(self.test.at(it.node)));
            if let Some(subject) = self.subjects.get_mut(&actual.id).filter(|_| !is_bound) {
                subject.expected = Some(expected.id);
            }
        } else if matches!(&*call.name(), "assertTrue" | "assertFalse") {
            let mut arguments = call.arguments();
            arguments.retain(|it| !is_failure_message(*it) && !it.is("lambda_expression"));
            if let [condition] = arguments[..] {
                self.add(condition, SubjectSource::Result, "boolean".to_owned());
            }
        }
    }
}
