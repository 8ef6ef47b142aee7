//! What the source says of the way to some code: the conditions on it, and the methods that lead there.

use super::{listed, quoted};
use crate::java::syntax::{Node, is_written};
use itertools::Itertools;
use std::iter::successors;

/// The nearest are kept.
const MOST_CONDITIONS: usize = 6;
const MOST_ENTRIES: usize = 3;
const MOST_USES: usize = 2;

/// Those of its own method, in the order that they are met.
pub fn conditions(code: Node) -> Option<String> {
    Some(format!("It runs only when {}.", conditions_of(code)?))
}

/// For code in a private method that is called in one place: the conditions there.
pub fn conditions_of_caller(code: Node) -> Option<String> {
    let own = code.ancestors().find(is_method).filter(|it| it.modifier("private").is_some())?;
    let is_named = |it: &Node| it.is("identifier") && it.text() == own.name() && it.parent() != own;
    let call = code.source.root().walk().filter(is_named).exactly_one().ok()?.parent();
    let caller = call.ancestors().find(is_method).filter(|it| calls(*it, own))?;
    Some(format!("{} calls its method only when {}.", quoted(&caller.name()), conditions_of(call)?))
}

pub fn conditions_of(code: Node) -> Option<String> {
    let steps = code.outwards().take_while(|it| !is_method(it) && !it.is_type());
    let mut all =
        Vec::from_iter(steps.flat_map(|it| to_enter(it).into_iter().chain(guards_before(it, code))).unique());
    // An earlier test of the same words would read as the faulty one.
    all.retain(|it| !it.starts_with(&quoted(code.text())));
    all.truncate(MOST_CONDITIONS);
    all.reverse();
    (!all.is_empty()).then(|| listed(&all, "and"))
}

/// What must hold for its parent to run this part.
fn to_enter(part: Node) -> Option<String> {
    let whole = part.parent();
    match (whole.kind(), part.role()) {
        (_, "consequence") | ("while_statement" | "for_statement", "body") => {
            Some(is(whole.field("condition").filter(|it| !it.bare().is_literal())?, true))
        }
        (_, "alternative") => Some(is(whole.field("condition")?, false)),
        ("binary_expression", "right") if matches!(whole.sign(), "&&" | "||") => {
            Some(is(whole.field("left")?, whole.sign() == "&&"))
        }
        ("enhanced_for_statement", "body") => {
            Some(format!("{} has an element", quoted(whole.field("value")?.text())))
        }
        ("argument_list", _) if part.is("lambda_expression") => {
            let state = match &*whole.parent().name() {
                "orElseThrow" | "orElseGet" => "is empty",
                "ifPresent" | "forEach" | "map" | "flatMap" | "filter" | "anyMatch" | "allMatch" => {
                    "has an element"
                }
                _ => return None,
            };
            Some(format!("{} {state}", quoted(whole.parent().field("object")?.text())))
        }
        ("catch_clause", "body") => {
            Some(format!("the `try` throws {}", quoted(whole.find_all("catch_type").next()?.text())))
        }
        ("switch_block", _) => {
            let subject = quoted(whole.parent().field("condition")?.bare().text());
            let ends_with_jump = |it: &Node| it.is("switch_rule") || it.children().last().is_some_and(jumps);
            let before = whole.children().take_while(|it| *it != part).collect_vec();
            let falling = before.into_iter().rev().take_while(|it| !ends_with_jump(it));
            let labels = falling.chain([part]).flat_map(Node::children).filter(|it| it.is("switch_label"));
            Some(format!(
                "{subject} selects {}",
                listed(&labels.map(|it| quoted(it.text())).collect_vec(), "or")
            ))
        }
        _ => None,
    }
}

/// The earlier statements of its block that would leave it, the nearest first. One that tested an older value
/// than `code` sees would mislead.
fn guards_before(statement: Node, code: Node) -> Vec<String> {
    let block = Some(statement.parent()).filter(|it| it.is_statement_list());
    let before = block.into_iter().flat_map(Node::children).take_while(|it| *it != statement);
    let is_guard = |it: &Node| it.is("if_statement") && it.field("consequence").is_some_and(jumps);
    let chains =
        before.flat_map(|first| successors(Some(first), |it| it.field("alternative")).take_while(is_guard));
    let is_current = |condition: &Node| {
        let between =
            statement.parent().walk().filter(|it| (condition.end()..code.start()).contains(&it.start()));
        let mut written = between.filter(|it| it.is_variable() && is_written(*it));
        !written.any(|variable| condition.walk().any(|it| it.text() == variable.text()))
    };
    let conditions = chains.filter_map(|it| it.field("condition")).filter(is_current).collect_vec();
    conditions.into_iter().rev().map(|it| is(it, false)).collect()
}

/// Whether the code after it never runs next.
fn jumps(statement: Node) -> bool {
    match statement.kind() {
        "block" => statement.children().last().is_some_and(jumps),
        kind => ["return", "throw", "break", "continue", "yield"].iter().any(|it| kind.starts_with(it)),
    }
}

fn is(condition: Node, holds: bool) -> String {
    match condition.bare() {
        not if not.sign() == "!"
            && let Some(operand) = not.field("operand") =>
        {
            is(operand, !holds)
        }
        plain => format!("{} is {holds}", quoted(plain.text())),
    }
}

/// For a fault that is in some of those copies alone, and so has no certain place.
pub fn copies(code: Node) -> Option<String> {
    code.ancestors().any(|it| it.is("finally_clause")).then(|| {
        "javac copies a `finally` for each way out of its `try`, and the fault may be in just one copy: try each way.".to_owned()
    })
}

/// For code in a lambda whose condition is not known.
pub fn callback(code: Node) -> Option<String> {
    let lambda = code.ancestors().take_while(|it| !is_method(it)).find(|it| it.is("lambda_expression"))?;
    let call = Some(lambda.parent().parent())
        .filter(|it| it.is("method_invocation") && to_enter(lambda).is_none())?;
    // No mock can stand in for a constant.
    call.call_chain().last().filter(|it| it.text().contains(char::is_lowercase))?;
    let callee = quoted(&call.name());
    Some(format!("Its lambda goes to {callee}: where a mock gets that call, capture the lambda and run it."))
}

/// The first call in it that gives a random number.
pub fn draw_in(code: Node<'_>) -> Option<Node<'_>> {
    let is_draw = |call: &Node| {
        let source = call.field("object").map_or("", Node::text).to_lowercase();
        call.is_call()
            && (source.contains("random") && call.name().starts_with("next")
                || call.text() == "Math.random()")
    };
    code.walk().find(is_draw)
}

pub fn chance(code: Node) -> Option<String> {
    let draw = quoted(draw_in(code.ancestors().find(is_method)?)?.text());
    Some(format!(
        "Its method draws {draw}: give it a seed, or call it many times and check which results occur."
    ))
}

/// Whether its method writes to the console, itself or through others of its class.
pub fn may_print(code: Node) -> bool {
    let prints =
        |it: &Node| it.find_all("field_access").any(|it| ["System.out", "System.err"].contains(&it.text()));
    let (mut met, mut next) = (Vec::from_iter(code.ancestors().find(is_method)), 0);
    while let Some(caller) = met.get(next).copied() {
        let is_called = |it: &Node| {
            let may_be_it = |call: Node| is_own_call(call, *it) && takes(*it, call.arguments().len());
            is_method(it) && caller.walk().any(may_be_it)
        };
        met.extend(caller.parent().children().filter(|it| is_called(it) && !met.contains(it)).collect_vec());
        next += 1;
    }
    met.iter().any(prints)
}

pub fn is_method(node: &Node) -> bool {
    matches!(node.kind(), "method_declaration" | "constructor_declaration")
}

/// For code in a private method: the nearest others of its class that lead to that.
pub fn entries(code: Node) -> Option<String> {
    let is_private = |it: &Node| it.modifier("private").is_some();
    let own = code.ancestors().find(is_method).filter(|it| is_private(it) && it.is("method_declaration"))?;
    let (mut met, mut next) = (vec![own], 0);
    while let Some(callee) = met.get(next).copied() {
        let callers =
            own.parent().children().filter(|it| is_method(it) && is_private(&callee) && calls(*it, callee));
        met.extend(callers.filter(|it| !met.contains(it)).collect_vec());
        next += 1;
    }
    let spelled = |it: &Node| {
        let of_parameter = |it: Node| {
            let dots = if it.is("spread_parameter") { "..." } else { "" };
            format!("{}{dots}", it.field("type").map_or("…", Node::simple_name))
        };
        let types = it.parameters().map(of_parameter).join(", ");
        quoted(&format!("{}({types})", it.name()))
    };
    let entries = Vec::from_iter(met.iter().filter(|it| !is_private(it)).take(MOST_ENTRIES).map(spelled));
    (!entries.is_empty()).then(|| format!("Its method is private: call {}.", listed(&entries, "or")))
}

/// For code in a private method that gives something: the lines that take that, if they are few.
pub fn uses_of_result(code: Node) -> Option<String> {
    let gives = |it: &Node| {
        it.modifier("private").is_some() && it.field("type").is_some_and(|it| it.text() != "void")
    };
    let own = code.ancestors().find(is_method).filter(gives)?;
    let is_use = |it: &Node| {
        it.is("method_invocation")
            && !own.holds(*it)
            && is_call_of(*it, own)
            && !it.parent().is("expression_statement")
    };
    let lines = own.parent().walk().filter(is_use).map(Node::line).dedup().collect_vec();
    let shown = |line: &usize| {
        Some(format!(
            "{} (line {line})",
            quoted(code.source.text.lines().nth(line - 1)?.trim_end_matches(['{', ' ']))
        ))
    };
    let shown = lines.iter().filter_map(shown).collect_vec();
    (1..=MOST_USES)
        .contains(&lines.len())
        .then(|| format!("Its method's result goes to {}.", listed(&shown, "and")))
}

fn is_own_call(call: Node, callee: Node) -> bool {
    call.is_call() && call.name() == callee.name() && call.field("object").is_none_or(|it| it.is("this"))
}

fn takes(method: Node, count: usize) -> bool {
    method.parameters().count() == count || method.parameters().any(|it| it.is("spread_parameter"))
}

fn calls(caller: Node, callee: Node) -> bool {
    caller.walk().any(|it| is_call_of(it, callee))
}

/// Only where no other method of the class could be meant.
fn is_call_of(it: Node, callee: Node) -> bool {
    let namesakes = || callee.parent().children().filter(|it| is_method(it) && it.name() == callee.name());
    match it.kind() {
        "method_invocation" if is_own_call(it, callee) => {
            namesakes().filter(|other| takes(*other, it.arguments().len())).eq([callee])
        }
        "method_reference" => it.text() == format!("this::{}", callee.name()) && namesakes().count() == 1,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::syntax::Source;

    fn way(members: &str) -> String {
        let source = Source::parse(format!("class A {{ {members} }}"));
        let code = source.root().walk().find(|it| it.is_call() && it.name() == "here").unwrap();
        [conditions(code), callback(code), chance(code), entries(code)].into_iter().flatten().join(" ")
    }

    #[test]
    fn tells_guards_branches_loops_and_short_cuts_in_their_order() {
        assert_eq!(
            way(
                "void f() { if (!open) return; if (log) g(); for (T t : all) { if (t.a()) {} else if (b || here()) {} } }"
            ),
            "It runs only when `open` is true, `all` has an element, `t.a()` is false and `b` is false."
        );
        assert_eq!(
            way(
                "void f() { switch (k) { case 1: break; case 2: g(); case 3: try {} catch (E e) { here(); } } }"
            ),
            "It runs only when `k` selects `case 2` or `case 3` and the `try` throws `E`."
        );
        assert_eq!(
            way("void f() { all.forEach(id -> find(id).orElseThrow(() -> here())); }"),
            "It runs only when `all` has an element and `find(id)` is empty."
        );
        assert_eq!(
            way(
                "int f() { if (a) return 1; else if (b) return 2; else if (c) g(); else if (d) return 3; here(); }"
            ),
            "It runs only when `a` is false and `b` is false."
        );
        assert_eq!(way("void f() { if (a) g(); here(); }"), "");
        assert_eq!(way("void f(int n) { if (n < 3) return; n = g(); here(); }"), "");
    }

    #[test]
    fn tells_when_the_only_caller_calls_a_private_method() {
        let of_caller = |members: &str| {
            let source = Source::parse(format!("class A {{ private void f() {{ here(); }} {members} }}"));
            conditions_of_caller(source.root().walk().find(|it| it.is_call()).unwrap())
        };
        assert_eq!(
            of_caller("void g() { if (a) f(); }").unwrap(),
            "`g` calls its method only when `a` is true."
        );
        assert_eq!(of_caller("void g() { if (a) f(); } void h() { f(); }"), None);
    }

    #[test]
    fn quotes_the_line_that_takes_the_result_of_a_private_method() {
        let source = Source::parse(
            "class A { private int f() { return 1; }\nvoid g() {\nif (f() > 2) {\nh(); } } }".to_owned(),
        );
        let code = source.root().find_all("return_statement").next().unwrap();
        assert_eq!(uses_of_result(code).unwrap(), "Its method's result goes to `if (f() > 2)` (line 3).");
    }

    #[test]
    fn tells_of_a_callback_and_of_chance() {
        assert!(way("void f() { queue.send(it -> here()); }").starts_with("Its lambda goes to `send`"));
        assert!(
            way("void f() { here(random.nextInt(3)); }").starts_with("Its method draws `random.nextInt(3)`")
        );
        assert_eq!(way("void f() { here(scanner.nextInt()); }"), "");
        assert_eq!(way("void f() { CACHE.compute(it -> here()); }"), "");
    }

    #[test]
    fn code_may_print_only_through_its_own_method_and_those_that_it_calls() {
        let prints = |members: &str| {
            let source =
                Source::parse(format!("class A {{ {members} void say() {{ System.out.println(); }} }}"));
            may_print(source.root().walk().find(|it| it.is_call() && it.name() == "here").unwrap())
        };
        assert!(prints("void f() { here(); g(); } void g() { say(); }"));
        assert!(!prints("void f() { here(); /* System.out.println(); */ } void g() { say(); }"));
    }

    #[test]
    fn names_the_methods_that_lead_to_a_private_one() {
        let members = "private void f() { here(); f(); } private void g(int n) { f(); } void g() {}
            public void h(java.util.List<T> all) { g(1); } void i() { g(); other.f(); } void j() { h(null); }";
        assert_eq!(way(members), "Its method is private: call `h(List)`.");
    }
}
