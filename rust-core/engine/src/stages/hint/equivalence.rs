//! The faults that the source alone shows to change nothing.

use super::need::result_at;
use super::quoted;
use super::way::is_method;
use crate::java::literal::{literal_of, number_of};
use crate::java::syntax::{Node, declaration_of, store_at, variable_uses};
use crate::model::mutant::Mistake;
use itertools::Itertools;

/// The whole hint, for such a fault. `node` is the faulty code.
pub fn of(mistake: &Mistake, node: Node) -> Option<String> {
    let reason = match mistake {
        Mistake::Result(value) => same_result(value, node).or_else(|| unused_result(node)),
        Mistake::Boundary => same_choice(node).or_else(|| same_store(node)),
        Mistake::Increment => last_use(node),
        Mistake::Operation(sign, _) => neutral_operand(sign, node).or_else(|| only_capacity(node)),
        Mistake::LostCall(_) => wiped_local(node),
        _ => None,
    };
    reason.or_else(|| dead_method(node)).map(|it| format!("Probably equivalent: {it}."))
}

fn same_result(value: &str, node: Node) -> Option<String> {
    let (constant, is_same) = (quoted(result_at(node).text()), literal_of(result_at(node))?.text() == value);
    is_same
        .then(|| format!("the fault returns {} in place of {constant}, which has that value", quoted(value)))
}

/// Of a private method. The fault still works out what it would have returned.
fn unused_result(node: Node) -> Option<String> {
    let holder = node.ancestors().find(|it| is_method(it) || it.is("lambda_expression"))?;
    let method = Some(holder).filter(|it| it.modifier("private").is_some())?;
    let is_named = |it: &Node| it.is("identifier") && it.text() == method.name() && it.parent() != method;
    let mut uses = node
        .source
        .root()
        .walk()
        .filter(is_named)
        .map(|it| it.parent().parent().is("expression_statement") && it.role() == "name");
    (uses.all_equal_value().ok()?)
        .then(|| format!("every caller of {} discards its result", quoted(&method.name())))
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

/// Of a minimum or a maximum that an `if` keeps in a variable.
fn same_store(comparison: Node) -> Option<String> {
    let choice = comparison.parent().parent();
    let body = choice
        .field("consequence")
        .filter(|_| choice.is("if_statement") && choice.field("alternative").is_none())?;
    let only = if body.is("block") { body.children().exactly_one().ok()? } else { body };
    let store = only.expression().filter(|it| it.is("assignment_expression") && it.sign() == "=")?;
    let sides = |it: Node| ["left", "right"].map(|role| it.field(role).map(|it| it.bare().text().to_owned()));
    let ([left, right], stored) = (sides(comparison), sides(store));
    let is_same = (stored == [left.clone(), right.clone()] || stored == [right, left])
        && !store.walk().any(Node::is_call);
    is_same.then(|| {
        format!("the fault only decides whether {} runs where both sides are equal", quoted(store.text()))
    })
}

fn neutral_operand(sign: &str, operation: Node) -> Option<String> {
    let neutral = match sign {
        "+" | "-" | "<<" | ">>" | ">>>" => 0,
        "*" | "/" => 1,
        _ => return None,
    };
    (number_of(operation.field("right")?) == Some(neutral)).then(|| {
        format!("with {neutral} on its right, {} is the same with the fault", quoted(operation.text()))
    })
}

/// Of a container that grows by itself.
fn only_capacity(operation: Node) -> Option<String> {
    const GROWING: [&str; 7] = [
        "ArrayList",
        "ArrayDeque",
        "HashMap",
        "HashSet",
        "StringBuilder",
        "StringBuffer",
        "ByteArrayOutputStream",
    ];
    let is_sum = |it: &Node| it.is("binary_expression") || it.is("parenthesized_expression");
    let made = operation.ancestors().find(|it| !is_sum(it)).filter(|it| it.is("argument_list"))?.parent();
    let class = made.field("type")?.simple_name();
    GROWING.contains(&class).then(|| {
        format!(
            "the fault only changes the first capacity of the {}, unless some input makes that negative",
            quoted(class)
        )
    })
}

/// As code does with a key that it has used.
fn wiped_local(call: Node) -> Option<String> {
    const COPIES: [&str; 5] = ["getBytes", "toCharArray", "digest", "clone", "copyOf"];
    let call = call.expression().unwrap_or(call);
    let array =
        *call.arguments().first().filter(|it| call.text().starts_with("Arrays.fill(") && it.is_variable())?;
    let (local, method) = (declaration_of(array)?, call.ancestors().find(is_method)?);
    let stored = variable_uses(local, method).filter_map(store_at).map(|it| it.1);
    let mut values = stored.chain([local.parent().field("value")?]);
    let is_own =
        values.all(|it| it.is("array_creation_expression") || it.is_call() && COPIES.contains(&&*it.name()));
    let may_be_kept = |it: Node| {
        matches!(it.role(), "right" | "value") || it.parent().parent().is("object_creation_expression")
    };
    (is_own && !variable_uses(local, method).any(may_be_kept) && is_last_use(array, call)?).then(|| {
        format!(
            "the call only wipes the local {}, which the method does not read again",
            quoted(array.text())
        )
    })
}

/// Of a local, in that code.
fn is_last_use(variable: Node, code: Node) -> Option<bool> {
    let method = code.ancestors().find(is_method)?;
    let is_repeated = code.ancestors().take_while(|it| *it != method).any(Node::is_loop);
    Some(!is_repeated && variable_uses(declaration_of(variable)?, method).all(|it| it.start() < code.end()))
}

/// Of a local that is stepped after its value is taken.
fn last_use(step: Node) -> Option<String> {
    let variable =
        step.children().next().filter(|it| step.is("update_expression") && it.start() == step.start())?;
    is_last_use(variable, step)?.then(|| format!("nothing reads {} after this step", quoted(variable.text())))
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
    fn a_boundary_is_idle_where_it_only_stores_one_side_in_the_other() {
        let is_idle = |members| is_equivalent(Mistake::Boundary, "binary_expression", members);
        assert!(is_idle("void f(int a) { if (a < least) { least = a; } }"));
        assert!(!is_idle("void f(int a) { if (a < least) { least = a; best = this; } }"));
        assert!(!is_idle("void f(int a) { if (a < least) least -= a; }"));
    }

    #[test]
    fn an_operator_is_idle_with_a_neutral_operand_or_in_a_capacity() {
        let is_idle = |members| is_equivalent(Mistake::Operation("+", "-"), "binary_expression", members);
        assert!(is_idle("int f(int a) { return all[a + 0]; }") && !is_idle("int f(int a) { return 0 + a; }"));
        assert!(is_idle("void f(int a) { g(new ArrayList<>(a + 2)); }"));
        assert!(!is_idle("void f(int a) { g(new Page(a + 2)); }"));
    }

    #[test]
    fn a_wipe_is_idle_only_for_an_array_that_the_method_made_and_is_done_with() {
        let is_idle =
            |members| is_equivalent(Mistake::LostCall("fill".into()), "expression_statement", members);
        assert!(is_idle("void f() { byte[] key = new byte[2]; Arrays.fill(key, 0); }"));
        assert!(!is_idle("void f(byte[] key) { Arrays.fill(key, 0); }"));
        assert!(!is_idle("void f() { byte[] key = getKey(); Arrays.fill(key, 0); }"));
        assert!(!is_idle("byte[] f() { byte[] key = new byte[2]; Arrays.fill(key, 1); return key; }"));
        assert!(!is_idle(
            "T f() { byte[] key = new byte[2]; T t = new T(key); Arrays.fill(key, 1); return t; }"
        ));
    }

    #[test]
    fn a_result_is_idle_only_if_no_caller_can_use_it() {
        let is_idle = |members| is_equivalent(Mistake::Result("0".into()), "return_statement", members);
        assert!(is_idle("private int f() { return 1; } void g() { f(); this.f(); }"));
        assert!(!is_idle("private int f() { return 1; } void g() { f(); h(f()); }"));
        assert!(!is_idle("int f() { return 1; } void g() { f(); }"));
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
