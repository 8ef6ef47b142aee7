//! Finds the parts of a fixture that a generated file's tests have no use for.

use super::prune::{is_lifecycle, statements_of, words};
use crate::java::syntax::{Edits, Node, Source, declaration_of};
use std::collections::HashSet;

/// The annotations by which a framework fills a field, beside those that end in `Bean`.
const FILLED: [&str; 10] = [
    "Autowired",
    "Inject",
    "Resource",
    "Value",
    "PersistenceContext",
    "LocalServerPort",
    "Mock",
    "Spy",
    "Captor",
    "InjectMocks",
];
/// Parts of the names of a class's annotations that start or configure a container.
const CONTAINER_WORDS: [&str; 11] = [
    "Spring",
    "WebMvcTest",
    "DataJpaTest",
    "AutoConfigure",
    "ContextConfiguration",
    "DirtiesContext",
    "ActiveProfiles",
    "TestPropertySource",
    "Transactional",
    "Import",
    "MockitoSettings",
];

/// Takes out set-up, teardown, initializers and a container that only serve fields which nothing else names.
pub fn without_idle_fixture(text: String) -> String {
    let text = without_idle(text, is_lifecycle);
    without_container(without_idle(text, |member| member.is("static_initializer")))
}

/// The members of one kind, the others that are no types, and the names that those use.
fn split_members(
    source: &Source,
    is_of_kind: fn(&Node) -> bool,
) -> (Vec<Node<'_>>, Vec<Node<'_>>, HashSet<String>) {
    let members = source.root().walk().filter(|node| node.is_type()).flat_map(Node::members);
    let (of_kind, rest): (Vec<Node>, Vec<Node>) = members.filter(|it| !it.is_type()).partition(is_of_kind);
    let used = rest.iter().copied().flat_map(words).collect();
    (of_kind, rest, used)
}

fn is_annotated(node: Node) -> bool {
    node.annotations().next().is_some()
}

/// The members of one kind go together or not at all, since one may undo what another did.
fn without_idle(text: String, is_lifecycle: fn(&Node) -> bool) -> String {
    let source = Source::parse(text);
    let (lifecycle, rest, used) = split_members(&source, is_lifecycle);
    let is_passive = |it: &&Node| it.annotations().all(|it| FILLED.contains(&it.simple_name()));
    let annotated = rest.iter().filter(|it| is_annotated(**it));
    let has_filled = annotated.flat_map(|it| it.declarators()).any(|it| used.contains(&*it.name()));
    // What one filled field is told may reach another.
    let may_idle = |it: &&Node| !is_annotated(**it) || !has_filled && is_passive(it);
    let fields = rest.iter().filter(may_idle).flat_map(|it| it.declarators());
    let idle: HashSet<String> =
        fields.map(|it| it.name().into_owned()).filter(|it| !used.contains(it)).collect();
    let is_idle_field = |node: Node| node.is("identifier") && idle.contains(node.text());
    let reaches_out = |node: Node| match node.kind() {
        "this" => node.role() != "object",
        "super" => true,
        "method_invocation" if !node.name().starts_with("assert") => {
            node.field("object").is_none_or(|object| {
                object.text().starts_with(char::is_uppercase)
                    && ["set", "clear", "reset"].iter().any(|it| node.name().starts_with(it))
            })
        }
        _ => {
            let is_field = node.is_variable()
                && declaration_of(node).is_none()
                && node.text().starts_with(char::is_lowercase);
            is_field && !is_idle_field(node)
        }
    };
    let is_idle = |statement: Node| {
        (statement.declarators().next().is_some() || statement.walk().any(is_idle_field))
            && !statement.walk().any(reaches_out)
    };
    let is_called = |method: &Node| used.contains(&*method.name());
    if lifecycle.iter().any(is_called) || !lifecycle.iter().flat_map(|it| statements_of(*it)).all(is_idle) {
        return source.text;
    }
    let mut edits = Edits::new(&source);
    edits.remove_all(&lifecycle.iter().map(|method| method.id).collect());
    edits.apply()
}

/// A container, a runner or mocks serve through the fields that they fill. Where nothing names one, they go.
fn without_container(text: String) -> String {
    let source = Source::parse(text);
    let is_filled = |member: &Node| {
        let mut names = member.annotations().map(Node::simple_name);
        member.is("field_declaration") && names.any(|it| FILLED.contains(&it) || it.ends_with("Bean"))
    };
    let (filled, rest, used) = split_members(&source, is_filled);
    let is_named = filled.iter().flat_map(|it| it.declarators()).any(|it| used.contains(&*it.name()));
    if is_named || rest.iter().flat_map(|it| it.parameters()).any(is_annotated) {
        return source.text;
    }
    let starts_container = |annotation: &Node| {
        let (name, text) = (annotation.simple_name(), annotation.text());
        name.ends_with("With") && (text.contains("Spring") || text.contains("Mockito"))
            || CONTAINER_WORDS.iter().any(|word| name.contains(word))
    };
    let mut edits = Edits::new(&source);
    let annotations = source.root().children().flat_map(Node::annotations).filter(starts_container);
    annotations.for_each(|annotation| edits.remove_word(annotation));
    edits.remove_all(&filled.iter().map(|field| field.id).collect());
    edits.apply()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn set_up_goes_only_if_all_of_it_serves_what_no_test_names() {
        let keeps_set_up = |set_up: &str, test: &str| {
            let teardown = "@After void down() { file.delete(); }";
            let text = format!(
                "class A {{ File file; @Before void up() {{ {set_up} }} {teardown} @Test void t() {{ {test} }} }}"
            );
            without_idle_fixture(text).contains("up()")
        };
        assert!(!keeps_set_up(
            "file = Files.make(); try (Out out = Files.open(file)) { out.write(1); }",
            "f();"
        ));
        assert!(keeps_set_up("file = Files.make();", "f(file);"));
        for set_up in [
            "Server.start();",
            "Home.setFile(file);",
            "file = make();",
            "Mocks.init(this, file);",
            "other.take(file);",
        ] {
            assert!(keeps_set_up(set_up, "f();"), "{set_up}");
        }
    }

    #[test]
    fn so_does_an_initializer() {
        let text = "class A { static int[] ALL; static { Hex hex = new Hex(); try { ALL = hex.read(); } finally {} } }";
        assert_eq!(without_idle_fixture(text.to_owned()), "class A { static int[] ALL;  }");
    }

    #[test]
    fn a_container_goes_where_no_test_names_what_it_fills() {
        let class = |test: &str| {
            format!(
                "@SpringBootTest @Tag(\"a\") class A {{ @Autowired Shop shop; @MockBean Bank bank; @Test void t() {{ {test} }} }}"
            )
        };
        assert_eq!(without_idle_fixture(class("shop.open();")), class("shop.open();"));
        let plain = without_idle_fixture(class("new Price(1);"));
        assert!(plain.starts_with("@Tag") && !plain.contains("Shop") && !plain.contains("Bank"), "{plain}");
    }
}
