//! Finds the statements of a test that assert.

use super::calls::Calls;
use super::oracles::{self, Oracle};
use crate::java::assertions::{helpers_of, is_bare_fail, is_group, lambdas_of};
use crate::java::pairing::{Call, calls_of};
use crate::java::syntax::{Node, NodeId, declaration_of, is_written};
use crate::model::ids::{AssertionId, TiVec};
use crate::model::test::{Assertion, Form};

/// The test's assertions in source order.
pub fn find<'a>(method: Node<'a>, paired: &[Call<'a>], calls: &Calls) -> TiVec<AssertionId, Assertion> {
    let oracles = oracles_of(paired, calls);
    let of_kind = |kinds: &'static [Oracle]| {
        oracles.iter().filter(move |(_, oracle)| kinds.contains(oracle)).map(|(node, _)| *node)
    };

    let helpers = of_kind(&[Oracle::Helper])
        .filter(|call| is_whole_statement(*call) || oracles::sounds_like_check(&call.name()));
    let checking: Vec<Node> = of_kind(&[Oracle::Check]).chain(helpers).collect();
    // Each lambda of a group gets a verdict of its own, if each has a check that can take one.
    let has_check = |lambda: &Node| checking.iter().any(|check| lambda.holds(*check));
    let (groups, checking): (Vec<Node>, Vec<Node>) = checking.iter().partition(|call| {
        let is_plain = |argument: &Node| !matches!(argument.kind(), "method_reference" | "identifier");
        is_group(**call) && call.arguments().iter().all(is_plain) && lambdas_of(**call).iter().all(has_check)
    });
    let holder = |call: Node<'a>| {
        let is_member = |node: &Node| {
            node.is_lambda_expression_body() && groups.contains(&node.parent().parent().parent())
        };
        call.outwards().find(|node| node.is_statement() || is_member(node))
    };
    let mut checks: Vec<Node> = checking.into_iter().filter_map(holder).filter(|it| !it.is_try()).collect();
    checks.extend(method.find_all("assert_statement"));
    let all = outermost(checks);
    let (stand_ins, checks): (Vec<Node>, Vec<Node>) =
        all.iter().partition(|it| stands_in_for_fail(**it, &all));

    let throws = calls_of(paired, oracles::makes_failure).filter(|call| call.parent().is("throw_statement"));
    let fails: Vec<Node> = of_kind(&[Oracle::Fail]).chain(throws).filter_map(Node::statement).collect();
    let checks: Vec<Node> = checks.into_iter().filter(|check| !is_meant_to_throw(*check, &fails)).collect();
    let mut guards: Vec<Vec<Node>> = fails
        .into_iter()
        .filter(|fail| !checks.iter().any(|check| check.holds(*fail)))
        .filter_map(|fail| guard_of(fail, &checks))
        .chain(stand_ins.iter().map(|check| vec![check.parent().parent()]))
        .collect();
    guards.sort_by_key(|nodes| (nodes[0].id, usize::MAX - nodes.len()));
    guards.dedup_by_key(|nodes| nodes[0].id);

    let soft: Vec<Node> = calls_of(paired, |member| oracles::is_soft(&member.owner)).collect();
    let all = checks.iter().map(|check| vec![*check]).chain(guards);
    let mut assertions: Vec<Assertion> = all.map(|nodes| describe(&nodes, method, &soft)).collect();
    let annotation = method
        .annotation("Test")
        .filter(|test| test.attribute("expected").or(test.attribute("expectedExceptions")).is_some());
    let announced: Vec<Node> =
        annotation.into_iter().chain(of_kind(&[Oracle::Expect]).filter_map(Node::statement)).collect();
    if let Some(first) = announced.first() {
        // The last statement never ends, whatever it asserts, and a `fail` says the same as the expectation.
        let statements = method.members();
        let is_moot = |statement: Node| {
            statements.contains(&statement)
                && (is_bare_fail(statement) || statements.last() == Some(&statement))
        };
        assertions.retain(|assertion| !is_moot(method.source.node(assertion.nodes[0])));
        let nodes = announced.iter().map(|node| node.id).collect();
        assertions.push(Assertion {
            nodes,
            span: first.start()..announced[announced.len() - 1].end(),
            form: Form::Expectation,
            line: first.line(),
            is_weak: false,
            is_soft: false,
            may_drive_loop: false,
        });
    }
    assertions.sort_by_key(|assertion| assertion.nodes[0]);
    assertions.into()
}

fn oracles_of<'a>(paired: &[Call<'a>], calls: &Calls) -> Vec<(Node<'a>, Oracle)> {
    let oracle_of = |call: &Call| {
        let possible = call.possible.iter().map(|member| calls.meaning(member).oracle);
        possible.reduce(|a, b| a.filter(|_| a == b)).flatten()
    };
    paired.iter().filter_map(|call| Some((call.node, oracle_of(call)?))).collect()
}

/// `try { assertNull(parse(bad)); } catch (Refusal e) { ... }` is not meant to end, so the whole `try` is the check.
fn stands_in_for_fail(check: Node, checks: &[Node]) -> bool {
    let attempt = check.parent().parent();
    let handlers: Vec<Node> = attempt.children().filter(|part| part.is("catch_clause")).collect();
    let only_checks = |handler: &Node| {
        handler.field("body").is_some_and(|body| body.children().all(|statement| checks.contains(&statement)))
    };
    check.parent().role() == "body"
        && check.next_sibling().is_none()
        && !handlers.is_empty()
        && handlers.iter().all(only_checks)
}

/// In `try { assertEquals(1, parse(bad)); fail(); } catch (Refusal e) {}` the catch must see what the first call throws.
fn is_meant_to_throw(check: Node, fails: &[Node]) -> bool {
    check.parent().role() == "body"
        && check.parent().parent().child("catch_clause").is_some()
        && check.next_sibling().is_some_and(|next| fails.contains(&next))
}

fn is_whole_statement(call: Node) -> bool {
    matches!(call.parent().kind(), "expression_statement" | "lambda_expression")
}

fn outermost(mut statements: Vec<Node>) -> Vec<Node> {
    statements.sort_by_key(|statement| statement.id);
    statements.dedup_by(|later, earlier| earlier.holds(*later));
    statements
}

/// The code that decides whether a `fail` is reached.
fn guard_of<'a>(fail: Node<'a>, checks: &[Node]) -> Option<Vec<Node<'a>>> {
    let holder = if fail.parent().is("block") { fail.parent().parent() } else { fail.parent() };
    let has_checks =
        |node: Option<Node>| node.is_some_and(|node| checks.iter().any(|check| node.holds(*check)));
    let before = fail.parent().children().take_while(|sibling| *sibling != fail).last();
    let leaves_early = |node: &Node| node.is_try() && node.walk().any(|inner| inner.is("return_statement"));
    match holder.kind() {
        "if_statement" => Some(vec![
            holder.ancestors().take_while(|outer| outer.is("if_statement")).last().unwrap_or(holder),
        ]),
        // Round other assertions, a catch that fails only turns an exception into a failure.
        "catch_clause" => Some(vec![holder.parent()]).filter(|_| !has_checks(holder.parent().field("body"))),
        _ if holder.is_try() && holder.child("catch_clause").is_some() => Some(vec![holder]),
        _ => before.filter(leaves_early).map(|attempt| vec![attempt, fail]),
    }
}

fn describe(nodes: &[Node], method: Node, soft_calls: &[Node]) -> Assertion {
    let first = nodes[0];
    Assertion {
        nodes: nodes.iter().map(|node| node.id).collect(),
        span: first.start()..nodes[nodes.len() - 1].end(),
        form: if nodes.iter().any(|node| feeds_later_code(*node)) { Form::Pinned } else { Form::Free },
        line: first.line(),
        is_weak: is_weak_call(first) || calls_weak_helper(first),
        is_soft: soft_calls.iter().any(|call| first.holds(*call)),
        may_drive_loop: first.ancestors().take_while(|node| *node != method).any(Node::is_open_loop),
    }
}

/// Whether catching its failure would leave a variable without a value, or a lambda without a result.
fn feeds_later_code(statement: Node) -> bool {
    let gives_first_value = |variable: Node| {
        declaration_of(variable).is_some_and(|local| {
            !statement.holds(local)
                && local.parent().is("variable_declarator")
                && local.parent().field("value").is_none()
        })
    };
    matches!(statement.kind(), "local_variable_declaration" | "return_statement" | "yield_statement")
        || statement.walk().any(|node| node.is_variable() && is_written(node) && gives_first_value(node))
}

/// A method of the same file that makes only weak checks.
fn calls_weak_helper(statement: Node) -> bool {
    helpers_of(statement).flat_map(Node::members).map(is_weak_call).min() == Some(true)
}

fn is_weak_call(statement: Node) -> bool {
    let chain = statement.expression().into_iter().flat_map(Node::call_chain);
    let chain: Vec<Node> = chain.filter(|node| node.is("method_invocation")).collect();
    let matcher =
        chain.first().filter(|call| call.name() == "assertThat").and_then(|call| call.arguments().pop());
    let matchers = matcher.into_iter().flat_map(|it| it.find_all("method_invocation"));
    let names = chain.into_iter().chain(matchers).map(Node::name);
    let names: Vec<_> = names.filter(|name| !oracles::is_neutral(name)).collect();
    !names.is_empty() && names.iter().all(|name| oracles::is_weak(name))
}

/// The calls that throw what soft assertions have collected.
pub fn reports(paired: &[Call], calls: &Calls) -> Vec<NodeId> {
    let oracles = oracles_of(paired, calls).into_iter();
    oracles.filter(|(_, oracle)| *oracle == Oracle::Report).map(|(call, _)| call.id).collect()
}
