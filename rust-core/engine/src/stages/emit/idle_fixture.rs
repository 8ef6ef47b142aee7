//! Finds the parts of a fixture that a generated file's tests have no use for.

use super::prune::{statements_of, words};
use crate::java::syntax::{Edits, Node, Source, declaration_of};
use std::collections::{BTreeSet, HashSet};

/// Takes out set-up, teardown and initializers that only serve fields which nothing else names.
pub fn without_idle_set_up(text: String) -> String {
    let is_lifecycle = |method: &Node| {
        let mut names = method.annotations().map(Node::simple_name);
        method.is("method_declaration") && names.any(|it| it.starts_with("Before") || it.starts_with("After"))
    };
    without_idle(without_idle(text, is_lifecycle), |member| member.is("static_initializer"))
}

/// The members of one kind go together or not at all, since one may undo what another did.
fn without_idle(text: String, is_lifecycle: fn(&Node) -> bool) -> String {
    let source = Source::parse(text);
    let members: Vec<Node> =
        source.root().walk().filter(|node| node.is_type()).flat_map(Node::members).collect();
    let (lifecycle, rest): (Vec<Node>, Vec<Node>) =
        members.into_iter().filter(|it| !it.is_type()).partition(is_lifecycle);
    let used: HashSet<String> = rest.iter().copied().flat_map(words).collect();
    let fields = rest.iter().filter(|it| it.annotations().next().is_none()).flat_map(|it| it.declarators());
    let idle: HashSet<String> =
        fields.map(|it| it.name().into_owned()).filter(|it| !used.contains(it)).collect();
    let is_idle_field = |node: Node| node.is("identifier") && idle.contains(node.text());
    let reaches_out = |node: Node| match node.kind() {
        "this" => node.role() != "object",
        "super" => true,
        "method_invocation" => node.field("object").is_none_or(|object| {
            object.text().starts_with(char::is_uppercase)
                && ["set", "clear", "reset"].iter().any(|it| node.name().starts_with(it))
        }),
        _ => {
            let is_field = node.is_variable()
                && declaration_of(node).is_none()
                && node.text().starts_with(char::is_lowercase);
            is_field && !is_idle_field(node)
        }
    };
    let is_idle = |statement: Node| {
        let only_makes = statement
            .declarators()
            .any(|it| it.field("value").is_some_and(|it| it.is("object_creation_expression")));
        (only_makes || statement.walk().any(is_idle_field)) && !statement.walk().any(reaches_out)
    };
    let is_called = |method: &Node| used.contains(&*method.name());
    if lifecycle.iter().any(is_called) || !lifecycle.iter().flat_map(|it| statements_of(*it)).all(is_idle) {
        return source.text;
    }
    let mut edits = Edits::new(&source);
    edits.remove_all(&lifecycle.iter().map(|method| method.id).collect());
    edits.apply()
}

/// Takes out a copied superclass's set-up that is left empty, with the calls of it and the overrides that only call it.
pub fn without_empty_set_up(text: String) -> String {
    let source = Source::parse(text);
    let bases = source
        .root()
        .children()
        .filter(|it| it.modifier("abstract").is_some() && it.field("superclass").is_none());
    let is_empty =
        |method: &Node| method.is_set_up() && method.field("body").is_some() && method.members().is_empty();
    let Some(empty) = bases.flat_map(Node::members).find(is_empty) else { return source.text };
    let named = |kind| {
        source.root().walk().filter(move |it| it.is(kind) && it.name() == empty.name() && *it != empty)
    };
    let (overrides, calls): (Vec<Node>, Vec<Node>) =
        (named("method_declaration").collect(), named("method_invocation").collect());
    let runs_by_itself =
        |method: &Node| method.annotations().any(|it| it.simple_name().starts_with("Before"));
    let is_of_super = |call: &Node| call.field("object").is_some_and(|it| it.is("super"));
    if overrides.len() != 1 || !runs_by_itself(&overrides[0]) || !calls.iter().all(is_of_super) {
        return source.text;
    }
    let mut edits = Edits::new(&source);
    let mut gone: BTreeSet<_> = calls.iter().map(|call| call.parent().id).collect();
    if overrides[0].members().iter().all(|it| gone.contains(&it.id)) {
        gone = BTreeSet::from([overrides[0].id]);
    } else {
        overrides[0].annotation("Override").into_iter().for_each(|it| edits.remove_word(it));
    }
    gone.insert(empty.id);
    edits.remove_all(&gone);
    edits.apply()
}

/// Takes out the copy of a superclass that is left with nothing to hand down.
pub fn without_empty_base(text: String) -> String {
    let source = Source::parse(text);
    let is_empty = |class: &Node| {
        class.is("class_declaration")
            && class.modifier("abstract").is_some()
            && class.members().is_empty()
            && class.annotations().next().is_none()
            && class.field("superclass").or(class.field("interfaces")).is_none()
    };
    let Some(base) = source.root().children().find(is_empty) else { return source.text };
    let uses = source.root().walk().filter(|node| node.is("type_identifier") && node.text() == base.name());
    let clauses: Option<Vec<Node>> =
        uses.map(|it| it.ancestors().take(2).find(|it| it.is("superclass"))).collect();
    let Some(clauses) = clauses else { return source.text };
    let mut edits = Edits::new(&source);
    edits.remove_all(&BTreeSet::from([base.id]));
    clauses
        .iter()
        .for_each(|clause| edits.replace(source.text[..clause.start()].trim_end().len()..clause.end(), ""));
    without_empty_base(edits.apply().trim_end().to_owned() + "\n")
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
            without_idle_set_up(text).contains("up()")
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
        assert_eq!(without_idle_set_up(text.to_owned()), "class A { static int[] ALL;  }");
    }

    #[test]
    fn an_empty_set_up_goes_with_the_call_of_it() {
        let cut = |own: &str| {
            let text = format!("class A extends B {{ {own} }} abstract class B {{ @Before void up() {{}} }}");
            without_empty_set_up(text).split_whitespace().collect::<Vec<_>>().join(" ")
        };
        assert_eq!(
            cut("@Override @Before void up() { super.up(); }"),
            "class A extends B { } abstract class B { }"
        );
        assert_eq!(
            cut("@Override @Before void up() { super.up(); f(); }"),
            "class A extends B { @Before void up() { f(); } } abstract class B { }"
        );
        assert!(cut("@Override void up() { super.up(); f(); }").contains("B { @Before"));
    }

    #[test]
    fn an_empty_base_class_goes() {
        let text = "class A extends B<String> {\n}\n\n/** Shared. */\nabstract class B<T> {\n}\n";
        assert_eq!(without_empty_base(text.to_owned()), "class A {\n}\n");
    }
}
