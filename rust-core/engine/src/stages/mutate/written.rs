//! Tells a person's code from what a compiler, a processor or a weaver has added to that person's class.

use super::change;
use crate::java::authorship::{declaration_in, is_marked_generated};
use crate::java::classes::Class;
use crate::java::syntax::{Node, Source};
use crate::model::mutant::Mutant;

/// Lombok moves a builder's default into a method, and gives that the line of an annotation.
pub fn at_its_source(mutant: &Mutant, class: &Class, source: &Source) -> Mutant {
    let value = mutant.id.method.strip_prefix("$default$").and_then(|name| {
        let fields = source.class_named(class.local_name())?.members();
        fields.into_iter().flat_map(Node::declarators).find(|it| it.name() == name)?.field("value")
    });
    Mutant { line: value.map_or(mutant.line, Node::line), ..mutant.clone() }
}

/// `siblings` are all the mutants of its class.
pub fn is_written(mutant: &Mutant, siblings: &[&Mutant], class: &Class, source: &Source) -> bool {
    let (id, line) = (&mutant.id, mutant.line);
    // A lost call is the person's only if the source spells it. `access$000` stands for a private method.
    if change::lost_call(mutant)
        .is_some_and(|name| !name.starts_with("access$") && !source.text.contains(&name))
    {
        return false;
    }
    let declared = declaration_in(source, class, &id.method, &id.descriptor);
    if let Some(method) = declared.filter(|_| !mutant.is_generated) {
        return !is_marked_generated(method);
    }
    let holds_line = |node: &Node| holds_code(*node) && node.covers_line(line);
    let Some(code) = source.root().walk().filter(holds_line).last() else {
        return line == 0 && !mutant.is_generated && (class.is_local || id.method.starts_with("lambda$"));
    };
    // A generated accessor stands on the line of its field, and so may share it with the field's value.
    let is_of_javac = !mutant.is_generated
        && (class.is_local || id.method.starts_with('<') || id.method.starts_with("lambda$"));
    let is_in_body = code.outwards().any(|it| it.role() == "body" && it.is("block") && it.line() < line);
    !is_marked_generated(code)
        && (is_of_javac || is_in_body || change::of(mutant, siblings, Some(source)).after.is_some())
}

/// The body of a method, an initializer, a field's value, or the arguments of an enum's constant.
fn holds_code(node: Node) -> bool {
    match node.kind() {
        "block" | "constructor_body" => true,
        "argument_list" => node.parent().is("enum_constant"),
        _ => node.role() == "value" && node.parent().is("variable_declarator"),
    }
}
