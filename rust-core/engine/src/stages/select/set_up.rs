//! The parts of a class's set-up that a test could take into its own body, so that a row can reach them.

use crate::java::habits::looks_like_test;
use crate::java::syntax::{Node, NodeId, declaration_of};
use std::collections::BTreeSet;

/// More would bury the test.
const MOST_STEPS: usize = 4;
/// One part is varied under so many tests, the shortest first. The others would repeat what those show.
const MOST_TESTS: usize = 6;

/// Each part is the statements and field declarations that build some fields together, in the order that they run.
#[derive(Default)]
pub struct SetUp<'a> {
    pub parts: Vec<Vec<Node<'a>>>,
}

impl<'a> SetUp<'a> {
    /// Those that `test` uses, and that nothing but tests depends on.
    pub fn of(test: Node<'a>) -> SetUp<'a> {
        let members: Vec<Node> = test.parent().children().collect();
        let is_instance = |member: &&Node| member.modifier("static").is_none();
        let fields: Vec<Node> =
            members.iter().filter(is_instance).filter(|it| it.is("field_declaration")).copied().collect();
        let methods: Vec<Node> =
            members.iter().filter(is_instance).filter(|it| runs_before_each(**it)).copied().collect();
        let initialized = fields.iter().copied().filter(|it| definition(*it).is_some());
        let steps: Vec<Node> = initialized.chain(methods.iter().flat_map(|it| it.members())).collect();
        let (tests, others): (Vec<Node>, Vec<Node>) =
            members.iter().partition(|it| looks_like_test(**it) || **it == test);
        let is_movable = |part: &Vec<Node>| {
            let names: Vec<&str> = part.iter().filter_map(|step| Some(definition(*step)?.0)).collect();
            let uses = |code: &Node| names.iter().any(|name| mentions(*code, name));
            let is_declared = |name: &&str| {
                let mut holders = fields.iter().chain(part);
                holders.any(|it| it.declarators().any(|it| it.name() == *name))
            };
            let needs_it = |it: &Node| {
                uses(it) && !it.is("field_declaration") && !methods.contains(it) && !runs_after(*it)
            };
            let is_hidden = |it: Node| {
                names.contains(&it.text())
                    && (!it.is_variable() || declaration_of(it).is_some())
                    && !it.parent().is_call()
            };
            let shorter =
                tests.iter().filter(|it| uses(it) && (it.text().len(), it.id) < (test.text().len(), test.id));
            part.len() <= MOST_STEPS
                && part.iter().all(|step| {
                    definition(*step).is_some() || receiver(*step).is_some_and(|it| names.contains(&it))
                })
                && names.iter().all(is_declared)
                && BTreeSet::from_iter(&names).len() == names.len()
                && uses(&test)
                && !test.walk().any(is_hidden)
                && !others.iter().any(needs_it)
                && shorter.count() < MOST_TESTS
        };
        SetUp { parts: parts(&steps).into_iter().filter(is_movable).collect() }
    }

    /// What set-up gives the field of this name.
    pub fn value_of(&self, name: Node) -> Option<Node<'a>> {
        let mut definitions = self.parts.iter().flatten().filter_map(|step| definition(*step));
        definitions.find(|(field, _)| *field == name.text()).map(|(_, value)| value)
    }

    /// The steps of each part that holds one of these.
    pub fn prelude(&self, nodes: &[Node]) -> Vec<NodeId> {
        let holds_one =
            |part: &&Vec<Node>| part.iter().any(|step| nodes.iter().any(|node| step.holds(*node)));
        self.parts.iter().filter(holds_one).flatten().map(|step| step.id).collect()
    }
}

/// Steps that share a variable belong together.
fn parts<'a>(steps: &[Node<'a>]) -> Vec<Vec<Node<'a>>> {
    let mut part_of: Vec<usize> = (0..steps.len()).collect();
    for (position, name) in steps.iter().enumerate().filter_map(|(at, step)| Some((at, definition(*step)?.0)))
    {
        let joined: Vec<usize> =
            (0..steps.len()).filter(|at| mentions(steps[*at], name)).map(|at| part_of[at]).collect();
        let own = part_of[position];
        part_of.iter_mut().filter(|part| joined.contains(part)).for_each(|part| *part = own);
    }
    let members =
        |part: &usize| steps.iter().zip(&part_of).filter(|it| it.1 == part).map(|it| *it.0).collect();
    BTreeSet::from_iter(&part_of).into_iter().map(members).collect()
}

/// The one variable that a step fills, and its value.
fn definition(step: Node<'_>) -> Option<(&str, Node<'_>)> {
    if let [declarator] = step.declarators().collect::<Vec<_>>()[..] {
        return Some((declarator.field("name")?.text(), declarator.field("value")?));
    }
    let assignment = step.expression()?;
    let (left, right) = (assignment.field("left")?, assignment.field("right")?);
    let name = left.text().trim_start_matches("this.");
    let is_plain = step.source.text[left.end()..right.start()].trim() == "=" && !name.contains(['.', '[']);
    is_plain.then_some((name, right))
}

/// The `cart` of `cart.add(1).add(2);`.
fn receiver(step: Node<'_>) -> Option<&str> {
    step.expression().filter(|it| it.is_call())?.call_chain().last().map(Node::text)
}

fn mentions(code: Node, name: &str) -> bool {
    code.walk().any(|it| it.text() == name && (it.is_variable() || it.role() == "field"))
}

fn runs_before_each(member: Node) -> bool {
    member.is_set_up()
        && member
            .annotations()
            .all(|it| matches!(it.simple_name(), "Before" | "BeforeEach" | "BeforeMethod" | "Override"))
        && super::targets::parameter_names(member).is_empty()
}

fn runs_after(member: Node) -> bool {
    member.name() == "tearDown" || member.annotations().any(|it| it.simple_name().starts_with("After"))
}
