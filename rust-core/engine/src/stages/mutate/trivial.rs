//! The statements that no reviewer wants a test for.

use crate::java::classes::ClassIndex;
use crate::java::syntax::{Node, Source, declaration_of, declared_method, is_written, variable_uses};
use crate::model::mutant::MutantId;
use crate::model::names::{simple_name, top_level_of};

/// Whether it lies in a class that configures Spring, or in a `main` method that only starts the application.
pub fn is_wiring(id: &MutantId, classes: &ClassIndex, source: Option<&Source>) -> bool {
    let name = id.class.replace('.', "/");
    let is_local = classes.own.get(&name).is_some_and(|class| class.is_local);
    let main = source.filter(|_| id.method == "main").and_then(|it| it.class_named(simple_name(&id.class)));
    let holder = classes.class(if is_local { top_level_of(&name) } else { &name });
    holder.is_some_and(|class| classes.is_configuration(&class))
        || main.and_then(|class| declared_method(class, "main", &id.descriptor)).is_some_and(only_starts)
}

/// It makes calls, one of which starts something, and decides or computes nothing.
fn only_starts(main: Node) -> bool {
    let is_logic = |it: Node| {
        it.is_loop()
            || ["if_", "switch_", "ternary_", "binary_"].iter().any(|kind| it.kind().starts_with(kind))
    };
    let starts =
        |it: Node| it.is_call() && ["run", "start", "launch"].iter().any(|verb| it.name().starts_with(verb));
    main.walk().any(starts) && !main.walk().any(is_logic)
}

/// Takes a `return`. It gives the receiver, a shared instance, an argument or always one text, or its method only hands something on.
pub fn is_plain_result(statement: Node) -> bool {
    let (Some(value), Some(method)) = (statement.children().next(), method_of(statement)) else {
        return false;
    };
    let value = value.bare();
    let is_argument = declaration_of(value).filter(|_| value.is_variable()).is_some_and(|name| {
        name.parent().is("formal_parameter") && !variable_uses(name, method).any(is_written)
    });
    let mut results = method.find_all("return_statement");
    let is_only_result = results.all(|it| it.text() == statement.text());
    let is_own_type =
        method.field("type").is_some_and(|it| it.simple_name() == method.parent().parent().name());
    let is_shared = is_own_type && value.is("identifier") && declaration_of(value).is_none();
    value.is("this")
        || is_only_result && (is_argument || is_shared || value.is("string_literal"))
        || is_alone(statement) && (is_at_hand(value) || only_constructs(value))
        || is_passed_on(statement)
}

/// As a factory does that gives its own parameters and fields to a constructor.
fn only_constructs(value: Node) -> bool {
    value.is("object_creation_expression")
        && value.child("class_body").is_none()
        && value.arguments().iter().all(|it| it.is_variable() || it.is("this"))
}

/// Whether the statement is all that its method does, and is one call with what the method has at hand.
pub fn is_passed_on(statement: Node) -> bool {
    let call = statement.children().next().map(Node::bare).filter(|it| it.is("method_invocation"));
    is_alone(statement)
        && call.is_some_and(|it| {
            !may_compute(it)
                && !configures(it)
                && it.field("object").into_iter().chain(it.arguments()).all(is_at_hand)
        })
}

/// As `binder.setDisallowedFields("id")` does: it tells a parameter something of its own.
fn configures(call: Node) -> bool {
    let object = call.field("object").filter(|it| it.is_variable()).and_then(declaration_of);
    call.parent().is("expression_statement")
        && object.is_some_and(|it| it.parent().is("formal_parameter"))
        && call.arguments().iter().any(|it| it.is_literal())
}

/// As `text.trim()` does. A getter or a namesake of the caller does not.
fn may_compute(call: Node) -> bool {
    let is_plain = ["get", "is", "has", "size", "name"].iter().any(|it| call.name().starts_with(it));
    call.arguments().is_empty() && !is_plain && method_of(call).is_none_or(|it| it.name() != call.name())
}

/// A variable, a field, a literal or what an accessor gives.
fn is_at_hand(value: Node) -> bool {
    let value = value.bare();
    let is_getter = value.is("method_invocation")
        && value.arguments().is_empty()
        && (value.role() == "object" || !may_compute(value));
    match value.kind() {
        "identifier" | "field_access" | "this" | "super" | "class_literal" => true,
        _ => value.is_literal() || is_getter && value.field("object").is_none_or(is_at_hand),
    }
}

/// A `return this` after it does not count, nor does a `try` round it.
fn is_alone(statement: Node) -> bool {
    let holder = statement.parent().parent();
    let mut others = statement.parent().children().filter(|it| *it != statement);
    others.all(|it| it.text() == "return this;")
        && (method_of(statement) == Some(holder) || holder.is("try_statement") && is_alone(holder))
}

fn method_of(statement: Node<'_>) -> Option<Node<'_>> {
    let mut holders =
        statement.ancestors().filter(|it| it.is("lambda_expression") || it.kind().ends_with("_declaration"));
    holders.next().filter(|it| it.is("method_declaration"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::syntax::Source;

    /// Of the body's last statement.
    fn is_trivial(body: &str) -> bool {
        let source = Source::parse(format!("class Cart {{ Cart f(Item item) {{ {body} }} }}"));
        let last = source.class_named("Cart").unwrap().members()[0].members().pop().unwrap();
        if last.is("return_statement") { is_plain_result(last) } else { is_passed_on(last) }
    }

    #[test]
    fn what_only_hands_something_on_is_trivial() {
        for body in [
            "add(item); return this;",
            "count++; return INSTANCE;",
            "fill(item); return item;",
            "return items;",
            "return (Cart) f(item, 1);",
            "return lines.get(item.getId());",
            "items.add(item);",
            "return new Cart(owner, item);",
        ] {
            assert!(is_trivial(body), "{body}");
        }
    }

    #[test]
    fn what_decides_or_computes_is_not() {
        for body in [
            "if (full) return FULL; return EMPTY;",
            "item = item.trim(); return item;",
            "if (item == null) return NONE; return item;",
            "return f(item.price() * 2);",
            "check(item); items.add(item);",
            "return new Cart(item.getName());",
            "return name.trim();",
            "item.setKind(\"tea\");",
            "return !items.isEmpty();",
        ] {
            assert!(!is_trivial(body), "{body}");
        }
    }
}
