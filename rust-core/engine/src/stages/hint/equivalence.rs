//! The faults that the source alone shows to change nothing.

use super::need::{literal_of, result_at};
use super::quoted;
use super::way::is_method;
use crate::java::syntax::{Node, declaration_of, variable_uses};
use crate::model::mutant::Mistake;

/// The whole hint, for such a fault. `node` is the faulty code.
pub fn of(mistake: &Mistake, node: Node) -> Option<String> {
    let reason = match mistake {
        Mistake::Result(value) => same_result(value, node),
        Mistake::Boundary => same_choice(node),
        Mistake::Increment => last_use(node),
        _ => None,
    };
    reason.or_else(|| dead_method(node)).map(|it| format!("Probably equivalent: {it}."))
}

fn same_result(value: &str, node: Node) -> Option<String> {
    let (constant, is_same) = (quoted(result_at(node).text()), literal_of(result_at(node))?.text() == value);
    is_same
        .then(|| format!("the fault returns {} in place of {constant}, which has that value", quoted(value)))
}

/// Of a minimum or a maximum.
fn same_choice(comparison: Node) -> Option<String> {
    let choice = comparison.ancestors().find(|it| !it.is("parenthesized_expression"))?;
    let [left, right] = ["left", "right"].map(|it| comparison.field(it).map(|it| it.bare().text()));
    let [one, other] = ["consequence", "alternative"].map(|it| choice.field(it).map(|it| it.bare().text()));
    let is_same =
        choice.is("ternary_expression") && ([left, right] == [one, other] || [left, right] == [other, one]);
    let [left, right] = [quoted(left?), quoted(right?)];
    is_same.then(|| format!("the fault only takes the other of {left} and {right} where the two are equal"))
}

/// Of a local that is stepped after its value is taken.
fn last_use(step: Node) -> Option<String> {
    let variable =
        step.children().next().filter(|it| step.is("update_expression") && it.start() == step.start())?;
    let method = step.ancestors().find(is_method)?;
    let is_last = variable_uses(declaration_of(variable)?, method).all(|it| it.start() < step.end());
    let is_repeated = step.ancestors().take_while(|it| *it != method).any(Node::is_loop);
    (is_last && !is_repeated).then(|| format!("nothing reads {} after this step", quoted(variable.text())))
}

/// One that only its own file could name, and that overrides nothing. An annotation may have a framework call it.
fn dead_method(node: Node) -> Option<String> {
    const CALLED_BY_THE_JDK: [&str; 5] =
        ["readObject", "writeObject", "readResolve", "writeReplace", "readObjectNoData"];
    let method = node.ancestors().find(is_method).filter(|it| it.is("method_declaration"))?;
    let is_hidden = method.modifier("private").is_some()
        || method.modifier("public").is_none() && method.parent().parent().modifier("private").is_some();
    let is_named = |it: Node| it.is("identifier") && it.text() == method.name() && it.parent() != method;
    let is_dead = is_hidden
        && method.annotations().next().is_none()
        && !CALLED_BY_THE_JDK.contains(&&*method.name())
        && !node.source.root().walk().any(is_named);
    is_dead.then(|| format!("no code calls {}, and none outside its file can", quoted(&method.name())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::syntax::Source;

    fn is_equivalent(mistake: Mistake, kind: &'static str, members: &str) -> bool {
        let source = Source::parse(format!("class A {{ {members} }}"));
        of(&mistake, source.root().find_all(kind).next().unwrap()).is_some()
    }

    #[test]
    fn a_result_is_the_same_only_if_a_final_field_has_that_value() {
        let is_same = |members| is_equivalent(Mistake::Result("null".into()), "return_statement", members);
        assert!(is_same("static final T NONE = null; T f() { return NONE; }"));
        assert!(!is_same("static T NONE = null; T f() { return NONE; }"));
        assert!(!is_same("static final String NONE = \"\"; String f() { return NONE; }"));
        assert!(!is_same("static final T NONE = null; T f(T NONE) { return NONE; }"));
    }

    #[test]
    fn a_boundary_is_idle_only_where_it_chooses_one_of_its_own_sides() {
        let is_idle = |members| is_equivalent(Mistake::Boundary, "binary_expression", members);
        assert!(is_idle("int f(int a, int b) { return (a < b) ? b : a; }"));
        assert!(!is_idle("int f(int a, int b) { return a < b ? b : 0; }"));
    }

    #[test]
    fn a_step_is_idle_only_where_nothing_reads_the_variable_again() {
        let is_idle = |members| is_equivalent(Mistake::Increment, "update_expression", members);
        assert!(is_idle("int f(int at) { return all[at++]; }"));
        assert!(!is_idle("int f(int at) { return all[++at]; }"));
        assert!(!is_idle("int f(int at) { return all[at++] + at; }"));
        assert!(!is_idle("int at; int f() { return all[at++]; }"));
        assert!(!is_idle("void f(int at) { while (at < 3) { g(at++); } }"));
    }

    #[test]
    fn a_method_is_dead_only_if_nothing_could_call_it() {
        let is_dead = |members| is_equivalent(Mistake::Negation, "binary_expression", members);
        assert!(is_dead("private boolean f() { return a == b; }"));
        assert!(!is_dead("private boolean f() { return a == b; } Runnable g = this::f;"));
        assert!(!is_dead("@PostConstruct private void f() { g(a == b); }"));
        assert!(!is_dead("private class B implements C { public boolean f() { return a == b; } }"));
    }
}
