//! Removes the fields, helpers and imports that a generated file's tests do not reach.

use super::junit4::FIXTURE;
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Edits, Node, NodeId, Source, declaration_of, is_written, variable_uses};
use crate::model::ready::Fixture;
use std::collections::{BTreeSet, HashSet};

/// Annotations that do not make a framework call or fill the member.
const PASSIVE: [&str; 8] = [
    "Override",
    "SuppressWarnings",
    "Deprecated",
    "SafeVarargs",
    "FunctionalInterface",
    "DataProvider",
    "TempDir",
    "Nullable",
];
/// Rules that do nothing unless a test uses them.
const IDLE_RULES: [&str; 4] = ["ExpectedException", "TemporaryFolder", "TestName", "ErrorCollector"];

/// `inherited` names the methods that a superclass outside the file may call.
pub fn prune(text: String, fixture: Fixture, inherited: &HashSet<String>) -> String {
    if fixture == Fixture::Whole {
        return without_unused_imports(text);
    }
    let source = Source::parse(text);
    let members = members_of(source.root());
    let declared_twice = |name: &str| {
        members.iter().filter(|member| member.is("method_declaration") && member.name() == name).count() > 1
    };
    let has_annotated_tests = members.iter().any(|member| is_test_method(*member));
    let is_root = |member: Node| match member.kind() {
        "method_declaration" => {
            let overrides = inherited.contains(&*member.name())
                || member.annotation("Override").is_some() && !declared_twice(&member.name());
            let is_plain_test = !has_annotated_tests
                && member.name().starts_with("test")
                && member.modifier("public").is_some();
            is_active(member) || member.modifier("static").is_none() && (overrides || is_plain_test)
        }
        "field_declaration" => {
            is_active(member)
                && !member.field("type").is_some_and(|kind| IDLE_RULES.contains(&kind.simple_name()))
                || declares(member).iter().any(|name| name == "serialVersionUID")
        }
        _ => !member.is_type() || is_active(member),
    };
    let fields: HashSet<String> = members
        .iter()
        .filter(|member| member.is("field_declaration") && !is_root(**member))
        .flat_map(|field| declares(*field))
        .collect();

    // A statement that only fills a field lives exactly as long as the field does.
    let mut parts: Vec<(Node, Vec<String>)> =
        members.iter().map(|member| (*member, declares(*member))).collect();
    let fillers: Vec<(Node, Vec<String>)> =
        (members.iter().filter(|member| fixture == Fixture::Least && sets_up(**member)))
            .flat_map(|member| statements_of(*member))
            .filter_map(|statement| Some((statement, filled_fields(statement)?)))
            .filter(|(_, filled)| !filled.is_empty() && filled.iter().all(|field| fields.contains(field)))
            .collect();
    let filler_ids: HashSet<NodeId> = fillers.iter().map(|(statement, _)| statement.id).collect();
    parts.extend(fillers);
    let own_types = Vec::from_iter(source.root().walk().filter(|it| it.is_type()).map(Node::name));
    let words_in = |part: Node| -> Vec<String> {
        let is_apart = |node: Node| {
            node.outwards().take_while(|outer| *outer != part).any(|outer| filler_ids.contains(&outer.id))
        };
        // `parser.parse()` calls no helper of the test that has the same name.
        let is_foreign = |node: Node| {
            let object =
                node.parent().field("object").filter(|_| fixture == Fixture::Least && node.role() == "name");
            let is_made_elsewhere = |it: Node| {
                it.field("type").is_some_and(|kind| own_types.iter().all(|own| own != kind.simple_name()))
            };
            object.is_some_and(|it| {
                it.is("identifier") && !own_types.contains(&it.identifier())
                    || it.is("method_invocation")
                    || it.is_call() && is_made_elsewhere(it)
            })
        };
        // Nor does a local of the same name use a field.
        let is_local = |node: Node| {
            let is_declared =
                node.role() == "name" && node.parent().parent().is("local_variable_declaration");
            fixture == Fixture::Least && (is_declared || node.is_variable() && declaration_of(node).is_some())
        };
        let own = part.walk().filter(|node| {
            !is_foreign(*node) && !is_local(*node) && (filler_ids.is_empty() || !is_apart(*node))
        });
        own.flat_map(word_at).collect()
    };

    let headers = containers(source.root()).flat_map(Node::children).filter(|part| part.role() != "body");
    let mut live: HashSet<String> = headers.flat_map(words).collect();
    let mut dead = parts;
    loop {
        let is_live = |(part, names): &(Node, Vec<String>)| {
            !filler_ids.contains(&part.id) && is_root(*part) || names.iter().any(|name| live.contains(name))
        };
        let (reached, rest): (Vec<_>, Vec<_>) = dead.into_iter().partition(is_live);
        dead = rest;
        if reached.is_empty() {
            break;
        }
        live.extend(reached.into_iter().flat_map(|(part, _)| words_in(part)));
    }

    let mut gone: BTreeSet<NodeId> = dead.iter().map(|(part, _)| part.id).collect();
    for statement in members.iter().filter(|it| sets_up(**it)).flat_map(|it| statements_of(*it)).rev() {
        if only_fed(statement, &gone) {
            gone.insert(statement.id);
        }
    }
    let is_emptied = |member: &&Node| {
        sets_up(**member)
            && !member.is("constructor_declaration")
            && !live.contains(&*member.name())
            && !inherited.contains(&*member.name())
            && !declared_twice(&member.name())
            && statements_of(**member).iter().all(|statement| gone.contains(&statement.id))
    };
    gone.extend(members.iter().filter(is_emptied).map(|member| member.id).collect::<Vec<_>>());
    let mut edits = Edits::new(&source);
    drop_empty_fixture(&source, &mut gone, &mut edits);
    edits.remove_all(&gone);
    without_unused_imports(edits.apply())
}

/// A ready file with only some of its tests. Whatever could be an override is kept.
pub fn without_methods(text: String, is_unwanted: &dyn Fn(&str) -> bool) -> String {
    let source = Source::parse(text);
    let is_test = |member: &Node| member.is("method_declaration") && is_unwanted(&member.name());
    let mut gone: BTreeSet<NodeId> =
        members_of(source.root()).into_iter().filter(is_test).map(|member| member.id).collect();
    let nested = containers(source.root()).filter(|class| class.parent().id != 0 && class.name() != FIXTURE);
    let is_left_idle = |class: &Node| tests_in(*class).all(|method| gone.contains(&method.id));
    let idle: Vec<Node> = nested.filter(is_left_idle).collect();
    gone.extend(idle.iter().map(|class| class.id));
    let mut edits = Edits::new(&source);
    edits.remove_all(&gone);
    let classes = source.root().find_all("class_literal");
    for listed in classes.filter(|node| node.parent().is("element_value_array_initializer")) {
        if idle.iter().any(|class| listed.text().ends_with(&format!(".{}.class", class.name()))) {
            edits.replace(source.line_start(listed.start())..source.line_end(listed.end()), "");
        }
    }
    let has_supertype = |class: Node| class.field("superclass").or(class.field("interfaces")).is_some();
    let overridable = |it: &Node| it.modifier("private").is_none() && it.ancestors().any(has_supertype);
    let members = members_of(source.root()).into_iter();
    let inherited = members.filter(overridable).map(|member| member.name().into_owned()).collect();
    prune(edits.apply(), Fixture::Lenient, &inherited)
}

fn is_test_method(method: Node) -> bool {
    method.annotations().any(|annotation| annotation.simple_name().trim_end_matches(FENCE).ends_with("Test"))
}

fn tests_in(class: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    class.find_all("method_declaration").filter(|method| is_test_method(*method))
}

/// A class that holds tests or their fixture, unlike a helper class, which is kept or dropped whole.
fn is_container(node: Node) -> bool {
    node.is_type() && (node.parent().id == 0 || node.name() == FIXTURE || tests_in(node).next().is_some())
}

fn containers(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    root.walk().filter(|node| is_container(*node))
}

fn members_of(root: Node<'_>) -> Vec<Node<'_>> {
    containers(root).flat_map(Node::members).filter(|member| !is_container(*member)).collect()
}

fn is_active(member: Node) -> bool {
    member.annotations().any(|it| !PASSIVE.contains(&it.simple_name().trim_end_matches(FENCE)))
}

/// Whether an annotation has it run before or after tests.
pub fn is_lifecycle(member: &Node) -> bool {
    let mut names = member.annotations().map(Node::simple_name);
    member.is("method_declaration") && names.any(|it| it.starts_with("Before") || it.starts_with("After"))
}

fn sets_up(member: Node) -> bool {
    matches!(member.kind(), "static_initializer" | "block" | "constructor_declaration")
        || is_lifecycle(&member)
        || member.is("method_declaration") && matches!(&*member.name(), "setUp" | "tearDown")
}

pub fn statements_of(member: Node<'_>) -> Vec<Node<'_>> {
    let block = member.child("block").filter(|_| !member.is("block"));
    member.field("body").or(block).unwrap_or(member).children().collect()
}

/// Whether it declares plain data that only the statements in `gone` use.
fn only_fed(statement: Node, gone: &BTreeSet<NodeId>) -> bool {
    let names = statement.declarators().filter_map(|it| it.field("name"));
    let uses: Vec<Node> = names.flat_map(|name| variable_uses(name, statement.parent())).collect();
    !uses.is_empty()
        && !statement.walk().any(|it| it.is_call() || is_written(it))
        && uses.iter().all(|found| found.ancestors().any(|outer| gone.contains(&outer.id)))
}

/// Nothing unless that is all it does. A `try` may close what it fills them from.
fn filled_fields(statement: Node) -> Option<Vec<String>> {
    match statement.is("try_with_resources_statement") {
        true => statement.members().into_iter().map(filled_field).collect(),
        false => Some(vec![filled_field(statement)?]),
    }
}

/// The field of `field = value;`, `field[0] = value;` or `field.add(value);`.
fn filled_field(statement: Node) -> Option<String> {
    let expression = statement.expression()?;
    let is_setter = ["set", "add", "put"].iter().any(|word| expression.name().starts_with(word))
        && expression.arguments().into_iter().all(Node::is_literal);
    let subject = expression.field("left").or(expression.field("object").filter(|_| is_setter))?;
    let subject = subject.field("array").unwrap_or(subject);
    let is_of_this = subject.field("object").is_some_and(|object| object.is("this"));
    let name = subject.field("field").filter(|_| is_of_this).unwrap_or(subject);
    (name.is("identifier") && (name != subject || declaration_of(name).is_none()))
        .then(|| name.text().to_owned())
}

fn declares(member: Node) -> Vec<String> {
    let provided = member.annotation("DataProvider").and_then(|provider| provider.attribute("name"));
    let names = member.declarators().chain([member]).map(|named| named.name().into_owned());
    names.filter(|name| !name.is_empty()).chain(provided.into_iter().flat_map(words)).collect()
}

/// The names that code refers to, those in the strings of annotations included.
pub fn words(node: Node) -> Vec<String> {
    node.walk().flat_map(word_at).collect()
}

fn word_at(node: Node) -> Vec<String> {
    let is_declaration = node.role() == "name"
        && !matches!(
            node.parent().kind(),
            "method_invocation" | "annotation" | "marker_annotation" | "scoped_identifier"
        );
    match node.kind() {
        "identifier" if is_declaration || node.is_variable() && declaration_of(node).is_some() => Vec::new(),
        "identifier" | "type_identifier" => vec![node.identifier().into_owned()],
        "string_literal" if node.ancestors().any(|outer| outer.is("annotation")) => {
            let words = node.text().split(|c: char| !c.is_alphanumeric() && c != '_');
            words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
        }
        _ => Vec::new(),
    }
}

/// With nothing to share, the nested classes extend what the fixture did.
fn drop_empty_fixture(source: &Source, gone: &mut BTreeSet<NodeId>, edits: &mut Edits) {
    let is_empty = |class: &Node| {
        class.members().iter().all(|member| gone.contains(&member.id)) && class.field("interfaces").is_none()
    };
    let fixture = source.root().walk().find(|node| node.is_type() && node.name() == FIXTURE);
    let Some(fixture) = fixture.filter(is_empty) else { return };
    gone.insert(fixture.id);
    let inherited = fixture.field("superclass").map_or(String::new(), |own| format!(" {}", own.text()));
    for clause in source.root().find_all("superclass").filter(|node| node.text().ends_with(FIXTURE)) {
        edits.replace(clause.start() - 1..clause.end(), &inherited);
    }
}

fn without_unused_imports(text: String) -> String {
    let source = Source::parse(text);
    let (imports, code): (Vec<Node>, Vec<Node>) =
        source.root().children().partition(|node| node.is("import_declaration"));
    let is_member = |node: &Node| {
        node.role() == "field"
            || node.role() == "name"
                && node.parent().field("object").or(node.parent().field("scope")).is_some()
            || node.parent().is("scoped_type_identifier") && node.id != node.parent().id + 1
    };
    let nodes = || code.iter().flat_map(|node| node.walk());
    let used: HashSet<String> = nodes().filter(|node| !is_member(node)).flat_map(word_at).collect();
    let own: HashSet<_> = nodes().filter(|node| node.is_type()).map(Node::name).collect();
    let is_unused = |import: &&Node| {
        let name = import.children().next().map(Node::simple_name);
        import.child("asterisk").is_none()
            && !import.text().starts_with("import module")
            && name.is_some_and(|name| !used.contains(name) || own.contains(name))
    };
    let mut edits = Edits::new(&source);
    edits.remove_all(&imports.iter().filter(is_unused).map(|import| import.id).collect());
    edits.apply()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_local_of_the_set_up_goes_with_the_field_that_it_filled() {
        let text = r#"class A {
            Line line;
            Table table;
            @Before void up() {
                String flag = "-a";
                String[] arguments = {flag};
                String name = "both";
                Port port = open();
                line = parse(arguments, name, port);
                table = new Table(name);
            }
            @Test void t() { check(table); }
        }"#;
        let pruned = prune(text.to_owned(), Fixture::Least, &HashSet::new());
        let kept = ["flag", "arguments", "line", "both", "open"].map(|word| pruned.contains(word));
        assert_eq!(kept, [false, false, false, true, true], "{pruned}");
    }

    #[test]
    fn a_try_that_fills_an_idle_field_goes_and_so_does_the_namesake_of_another_classs_method() {
        let text = "class A { Row row; @Before void up() { try (In in = open()) { row = in.next(); } }
            Row parse() { return null; } @Test void t() { Parser.parse(); } }";
        let pruned = prune(text.to_owned(), Fixture::Least, &HashSet::new());
        assert!(!pruned.contains("Row") && !pruned.contains("open"), "{pruned}");
    }
}
