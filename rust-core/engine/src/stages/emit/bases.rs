//! Moves what is left of a copied superclass into the class that extends it.

use crate::java::style::reindent;
use crate::java::syntax::{Edits, Node, Source};
use itertools::Itertools;
use std::collections::BTreeSet;

pub fn flatten(text: String) -> String {
    let source = Source::parse(text);
    let flatter = source.root().children().find_map(|base| with_members_of(base, &source));
    flatter.map_or(source.text, |text| flatten(without_hooks(text.trim_end().to_owned() + "\n")))
}

/// A base class reaches its subclass's object through a factory and a getter. One class by itself needs neither.
fn without_hooks(text: String) -> String {
    let source = Source::parse(text);
    let (nodes, mut edits) = (Vec::from_iter(source.root().walk()), Edits::new(&source));
    let declared = |name: &str| nodes.iter().filter(|it| !it.is_call() && it.name() == name).count();
    let is_alone = |class: &Node| class.field("superclass").or(class.field("interfaces")).is_none();
    for method in source.root().children().filter(is_alone).flat_map(Node::members) {
        let [only] = method.members()[..] else { continue };
        let Some(value) = only.children().next().filter(|_| only.is("return_statement")) else { continue };
        let uses = nodes.iter().filter(|it| it.is("identifier") && it.text() == method.name());
        let calls = Vec::from_iter(uses.map(|it| it.parent()).filter(|it| *it != method));
        let is_own = |call: &Node| {
            call.is_call()
                && call.arguments().is_empty()
                && call.field("object").is_none_or(|it| it.is("this"))
        };
        let result = value.text().trim_start_matches("this.");
        let is_factory =
            value.is("object_creation_expression") && value.arguments().is_empty() && calls.len() == 1;
        let takes_nothing = method.parameters().next().is_none();
        if takes_nothing && calls.iter().all(is_own) && (is_factory || declared(result) == 1) {
            calls.iter().for_each(|call| edits.replace(call.span(), result));
        }
    }
    edits.apply()
}

/// Nothing unless one class extends it, and all that it hands down means the same there.
fn with_members_of(base: Node, source: &Source) -> Option<String> {
    let is_plain = base.modifier("abstract").is_some()
        && base.annotations().next().is_none()
        && base.field("interfaces").is_none();
    let uses =
        source.root().walk().filter(|it| it.kind().ends_with("identifier") && it.text() == base.name());
    let only = uses.filter(|it| is_plain && it.parent() != base).exactly_one().ok()?;
    let clause = only.ancestors().take(2).find(|it| it.is("superclass"))?;
    let (class, mut edits, mut gone) = (clause.parent(), Edits::new(source), BTreeSet::from([base.id]));
    let parameters = base.field("type_parameters").into_iter().flat_map(Node::children);
    let variables = parameters.filter_map(|it| it.children().next());
    let arguments = clause.find_all("type_arguments").take(1).flat_map(Node::children);
    let mut typed = Edits::new(source);
    for (variable, kind) in variables.zip(arguments) {
        let types = base.members().into_iter().flat_map(|it| it.find_all("type_identifier"));
        types.filter(|it| it.text() == variable.text()).for_each(|it| typed.replace(it.span(), kind.text()));
    }

    let mut calls: Vec<Node> = class.find_all("super").map(Node::parent).collect();
    let (mut fields, mut others) = (Vec::new(), Vec::new());
    for member in base.members() {
        let names = |it: Node| {
            it.declarators().chain([it]).map(|it| it.name().into_owned()).find(|it| !it.is_empty())
        };
        let arity = |it: Node| it.field("parameters").map(|list| list.children().count());
        let is_namesake =
            |it: &Node| names(*it).is_some() && (names(*it), arity(*it)) == (names(member), arity(member));
        let Some(own) = class.members().into_iter().find(is_namesake) else {
            if member.modifier("abstract").is_some() {
                return None;
            }
            let indent = class.members().first().unwrap_or(&member).indent();
            let text = reindent(&typed.text_of(member.span()), member.indent(), indent);
            if member.is("field_declaration") { &mut fields } else { &mut others }.push(text);
            continue;
        };
        // An override takes the body that it called.
        let is_call = |it: &mut Node| {
            own.holds(*it)
                && it.name() == member.name()
                && arity(member) == Some(0)
                && it.parent().is("expression_statement")
        };
        let statements = member.members();
        for call in calls.extract_if(.., is_call).map(Node::parent) {
            match statements.first().zip(statements.last()) {
                Some((first, last)) => edits.replace(
                    call.span(),
                    reindent(&typed.text_of(first.start()..last.end()), first.indent(), call.indent()),
                ),
                None => drop(gone.insert(call.id)),
            }
        }
        let hands_down_annotation = member.annotations().any(|it| own.annotation(it.simple_name()).is_none());
        let returns = !statements.is_empty() && member.walk().any(|it| it.is("return_statement"));
        let calls_super = own.walk().any(|it| it.is("super"));
        if !member.is("method_declaration") || hands_down_annotation || returns && calls_super {
            return None;
        }
        if let (Some(mark), None) = (own.annotation("Override"), member.annotation("Override")) {
            edits.remove_word(mark);
        }
    }
    if !calls.is_empty() && base.field("superclass").is_none() {
        return None;
    }
    let gap = format!("\n\n{}", class.members().first().map_or("", |it| it.indent()));
    let first_method = class.members().into_iter().find(|it| !it.is("field_declaration"));
    for (texts, next) in [(fields, class.members().first().copied()), (others, first_method)] {
        let at = next.map_or(class.end() - 1, |it| source.comments_above(it.start()));
        texts.iter().for_each(|text| edits.insert(at, format!("{text}{gap}")));
    }
    let inherited = base.field("superclass").map_or(String::new(), |it| format!(" {}", it.text()));
    edits.replace(source.text[..clause.start()].trim_end().len()..clause.end(), inherited);
    edits.remove_all(&gone);
    Some(edits.apply())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flat(own: &str, base: &str) -> String {
        let text = format!("class A extends B<String> {{ {own} }} abstract class B<T> {{ {base} }}");
        flatten(text).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn members_move_and_an_override_takes_the_body_that_it_called() {
        assert_eq!(
            flat("@Override @Before void up() { super.up(); g(); }", "T name; @Before void up() { f(); }"),
            "class A { String name; @Before void up() { f(); g(); } }"
        );
        assert_eq!(
            flat("@Override int n() { return 1; }", "abstract int n();"),
            "class A { int n() { return 1; } }"
        );
    }

    #[test]
    fn the_factory_and_the_getter_of_a_base_are_no_longer_called() {
        let base = "T it = this.make(); abstract T make(); T get() { return this.it; }";
        let flat = flat("String make() { return new String(); } void t() { get().trim(); }", base);
        assert!(flat.contains("String it = new String();") && flat.contains("{ it.trim(); }"), "{flat}");
    }

    #[test]
    fn a_base_stays_where_its_members_would_mean_something_else() {
        for (own, base) in [
            ("int n;", "int n;"),
            ("void up() { f(); }", "@Before void up() { }"),
            ("int f(int n) { return super.f(n); }", "int f(int n) { return n; }"),
        ] {
            assert!(flat(own, base).contains("extends B"), "{own}");
        }
    }
}
