//! Which parts of a test its checks seem to need, going by the variables that they share. Only a trial is sure.

use crate::java::body::place_of_check;
use crate::java::code::{Code, TestCode};
use crate::java::syntax::{Node, declaration_of, store_at};
use crate::model::case::TestCase;
use crate::model::ids::Part;
use std::collections::{BTreeSet, HashSet};

pub struct Slice<'a> {
    pub test: TestCode<'a>,
    /// The checks, the call that the row goes to, and its arguments. No cut may take one.
    pub anchors: Vec<Node<'a>>,
    /// Where the code ends that can affect the checks.
    pub end: usize,
    /// The statements that give those their variables' values.
    pub feeding: BTreeSet<Part>,
    /// Those and the actions before the end that name one of the variables, and so may change its object.
    pub touching: BTreeSet<Part>,
    names: HashSet<&'a str>,
}

impl<'a> Slice<'a> {
    pub fn of(case: &TestCase<'a>, code: &'a Code) -> Slice<'a> {
        let test = code.of(case.test());
        let mut anchors: Vec<Node> = case.checks().map(|check| place_of_check(test, check)).collect();
        let end = test.end_of(&anchors);
        for input in case.arguments() {
            let site = &test.test.sites[input.site];
            // The value may reach the check through a local, and its own call come only later.
            let call = site.calls.iter().rposition(|call| test.at(*call).start() < end);
            let binding = site.bindings.iter().filter(|it| it.column == input.column).nth(call.unwrap_or(0));
            anchors.extend(binding.map(|it| test.slot(it.slot)).filter(|slot| slot.start() < end));
            anchors.extend(call.map(|call| test.at(site.calls[call])));
        }
        anchors.retain(|anchor| test.body().holds(*anchor));
        let is_statement = |part: &Part| matches!(part, Part::Action(_)) && !test.is_chained(*part);
        let mut earlier: Vec<(Part, Node)> =
            case.kept().into_iter().filter(is_statement).map(|it| (it, test.at(test.node_of(it)))).collect();
        earlier.retain(|(_, node)| node.start() < end);
        let closure = |counts: &dyn Fn(Node<'a>, &HashSet<&str>) -> bool| {
            let mut names: HashSet<&str> =
                anchors.iter().flat_map(|it| variables(it.statement().unwrap_or(*it))).collect();
            let mut parts = BTreeSet::new();
            for (part, node) in earlier.iter().rev() {
                if counts(*node, &names) {
                    names.extend(variables(*node));
                    parts.insert(*part);
                }
            }
            (parts, names)
        };
        let feeds = |node: Node<'a>, names: &HashSet<&str>| stored(node).any(|name| names.contains(name));
        let (feeding, _) = closure(&feeds);
        let (touching, names) =
            closure(&|node, names| feeds(node, names) || variables(node).any(|it| names.contains(it)));
        Slice { test, anchors, end, feeding, touching, names }
    }

    pub fn is_named(&self, variable: Node) -> bool {
        self.names.contains(variable.text())
    }

    /// Of the code that a reader must take in, with the set-up if it reads a field.
    pub fn length(&self) -> usize {
        let own = self.touching.iter().map(|part| self.test.at(self.test.node_of(*part)));
        let statements = own
            .chain(self.anchors.iter().filter_map(|it| it.statement()))
            .filter(|it| it.parent() == self.test.body());
        let statements: BTreeSet<_> = statements.map(|it| it.id).collect();
        let mut nodes = statements.iter().flat_map(|id| self.test.at(*id).walk());
        let reads_field = nodes.any(|it| is_object_name(it) && declaration_of(it).is_none());
        let set_up = self.test.syntax().parent().children().filter(|it| reads_field && it.is_set_up());
        statements.iter().map(|id| self.test.at(*id)).chain(set_up).map(|it| it.text().len()).sum()
    }
}

fn is_object_name(node: Node) -> bool {
    node.is_variable() && node.text().starts_with(char::is_lowercase)
}

fn variables(code: Node<'_>) -> impl Iterator<Item = &str> {
    code.walk().filter(|it| is_object_name(*it)).map(Node::text)
}

/// The variables that a statement declares, or that it or one inside it stores to.
fn stored(statement: Node<'_>) -> impl Iterator<Item = &str> {
    let declared = statement.declarators().filter_map(|it| it.field("name"));
    declared.chain(statement.walk().filter(|it| it.is_variable() && store_at(*it).is_some())).map(Node::text)
}
