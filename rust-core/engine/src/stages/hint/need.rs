//! What a test must pass and check for a fault to show, once it runs the faulty code.

use super::{listed, lost_call, quoted};
use crate::java::literal::number_of;
use crate::java::syntax::{Node, is_written};
use crate::model::mutant::{Mistake, Survivor};
use crate::model::rows::Union;
use crate::model::target::Target;
use itertools::Itertools;

const VALUES_SHOWN: usize = 5;

/// `node` is the faulty code, where that is certain.
pub fn of(survivor: &Survivor, node: Option<Node>, targets: &[Target], union: &Union) -> String {
    let (change, method) = (&survivor.change, quoted(&survivor.id().short_name()));
    let Some(node) = node else {
        // javac may charge an instruction to any line of its statement.
        let holder = if survivor.id().method.starts_with("lambda$") { "a lambda of " } else { "" };
        let place = format!("{holder}the statement at line {}", change.line);
        let need = match change.mistake {
            Mistake::Boundary => "Give that comparison equal sides, and check what it decides.",
            _ => "Check what depends on that.",
        };
        return format!("The fault is {}, in {place}. {need}", change.words);
    };
    let (code, sides) = (quoted(node.text()), node.field("left").zip(node.field("right")));
    match (&change.mistake, sides) {
        (Mistake::Boundary, Some((left, right))) => {
            let (free, fixed) = if number_of(left).is_some() { (right, left) } else { (left, right) };
            let value = match number_of(fixed) {
                _ if fixed.is_literal() => fixed.text().to_owned(),
                Some(number) => format!("{} ({number})", quoted(fixed.text())),
                None => quoted(fixed.text()),
            };
            let passed = number_of(fixed)
                .and_then(|it| passed(survivor, free, it, targets, union))
                .unwrap_or_default();
            format!("Needs {} = {value}{passed}.{}", quoted(free.text()), decision(node))
        }
        (Mistake::Negation, _) => format!("The fault inverts {code}.{}", decision(node)),
        (Mistake::Operation(from, _), Some((_, right)))
            if !right.is_literal() && ["+", "-", "*", "/"].contains(from) =>
        {
            let neutral = if matches!(*from, "+" | "-") { 0 } else { 1 };
            format!(
                "Needs {} other than {neutral}, and a check of what depends on {code}.",
                quoted(right.text())
            )
        }
        (Mistake::LostCall(name), _) => lost_call::need(name, node),
        (Mistake::Result(value), _) => {
            let result = result_at(node);
            let holder = if survivor.id().method.starts_with("lambda$") { "the lambda in " } else { "" };
            let is_thrown = node.parent().is("lambda_expression")
                && node.parent().parent().parent().name() == "orElseThrow";
            let check = match () {
                () if is_thrown => "the class of the exception",
                () if result.is_literal() || result.is("object_creation_expression") => "the result",
                () => "the result where they differ",
            };
            let (result, value) = (quoted(result.text()), quoted(value));
            format!("The fault makes {holder}{method} return {value} in place of {result}. Check {check}.")
        }
        _ => format!("Needs a check of what depends on {code}."),
    }
}

/// What hangs on a part of a condition, as a sentence after a space.
fn decision(part: Node) -> String {
    let is_logical = |it: &Node| it.is("parenthesized_expression") || matches!(it.sign(), "&&" | "||" | "!");
    let chain = Vec::from_iter([part].into_iter().chain(part.ancestors().take_while(is_logical)));
    let later = chain.windows(2).filter(|pair| pair[0].role() == "left").filter_map(|pair| {
        Some(format!("{} is {}", quoted(pair[1].field("right")?.text()), pair[1].sign() == "&&"))
    });
    let later = Some(listed(&later.collect_vec(), "and")).filter(|it| !it.is_empty());
    let (whole, user) = (chain[chain.len() - 1], chain[chain.len() - 1].parent());
    let first_of =
        |body: Node| quoted(body.children().next().filter(|_| body.is("block")).unwrap_or(body).text());
    let check = match (user.kind(), user.field("consequence"), user.field("alternative")) {
        _ if whole.role() != "condition" && user.is("return_statement") => "the result".to_owned(),
        _ if whole.role() != "condition" => "what depends on it".to_owned(),
        ("ternary_expression", Some(one), Some(other)) => {
            format!("whether {} or {} is taken", quoted(one.text()), quoted(other.text()))
        }
        (_, Some(body), _) if body.children().next().is_none() => "whether the other branches run".to_owned(),
        (_, Some(body), _) => format!("whether {} runs", first_of(body)),
        _ => "how often the loop runs".to_owned(),
    };
    later
        .map_or(format!(" Check {check}."), |later| format!(" It decides where {later}: check {check} then."))
}

pub fn result_at(node: Node<'_>) -> Node<'_> {
    node.children().next().filter(|_| node.is("return_statement")).unwrap_or(node)
}

/// As in `; tests pass 1, 2 and 5`, where the operand is a parameter that its method never changes.
fn passed(
    survivor: &Survivor,
    operand: Node,
    wanted: i64,
    targets: &[Target],
    union: &Union,
) -> Option<String> {
    let (id, parameter) = (survivor.id(), operand.bare());
    let method = operand.ancestors().find(|it| it.field("parameters").is_some())?;
    let position = method.parameters().position(|it| it.name() == parameter.text())?;
    let is_its = |it: &&Target| {
        (&it.name, &it.descriptor) == (&id.method, &id.descriptor)
            && it.indirect.is_none()
            && it.implementations == [id.class.replace('.', "/")]
            && it.arity() == method.parameters().count()
    };
    let is_changed = method.walk().any(|it| it.text() == parameter.text() && is_written(it));
    let target = targets.iter().find(is_its).filter(|_| !is_changed)?;
    let column = target.positions().position(|it| it == position)?;
    let of_tests = union.rows(&target.id).iter().filter(|row| row.in_test).map(|row| &row.row[column]);
    let numbers = of_tests.filter_map(|it| Some((it.whole_number()?, it.to_json()))).unique();
    let nearest = numbers.sorted_by_key(|(number, _)| number.abs_diff(wanted)).collect_vec();
    let shown = nearest.iter().take(VALUES_SHOWN).sorted().map(|(_, text)| text.clone());
    let shown = Vec::from_iter(shown.chain((nearest.len() > VALUES_SHOWN).then(|| "others".to_owned())));
    (!shown.is_empty()).then(|| format!("; tests pass {}", listed(&shown, "and")))
}
