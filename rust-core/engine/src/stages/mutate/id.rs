//! Gives a survivor its id: its method, its kind of fault and the faulty code. Nothing outside that method has a part
//! in it. Teams commit these ids in `.prozeignore`, so their form must not change.

use crate::java::classes::parameter_types;
use crate::java::syntax::{Node, Source};
use crate::model::mutant::{Mistake, Mutant};
use crate::model::names::{simple_name, top_level_of};
use itertools::Itertools;

const LONGEST_CODE: usize = 48;

/// `can_have_it` tells the nodes at which the same mistake can be made.
pub fn by_node(mutant: &Mutant, mistake: &Mistake, node: Node, can_have_it: impl Fn(Node) -> bool) -> String {
    let code_of = |it: Node| {
        let value =
            it.children().next().filter(|_| it.is("return_statement") || it.is("expression_statement"));
        squeezed(value.unwrap_or(it).text())
    };
    let (member, code) = (member_round(node), code_of(node));
    let before = member.unwrap_or(node).walk().take_while(|it| *it != node);
    let twins = before.filter(|it| can_have_it(*it) && code_of(*it) == code).count();
    spelled(&method_of(mutant, member), mistake, &code, &[twins])
}

/// For a mutant whose node is not certain. `siblings` must hold all that share its line.
pub fn by_line(mutant: &Mutant, mistake: &Mistake, siblings: &[&Mutant], source: Option<&Source>) -> String {
    let on_line = source.and_then(|it| it.root().walk().filter(|it| it.covers_line(mutant.line)).last());
    let member = on_line.and_then(member_round);
    let lines = source.zip(member).into_iter().flat_map(|(source, member)| {
        source.text.lines().take(mutant.line).skip(member.line() - 1).map(squeezed)
    });
    let mut lines = lines.collect_vec();
    let code = lines.pop().unwrap_or_default();
    let is_before = |other: &&&Mutant| {
        let is_near = match member {
            Some(_) => other.line == mutant.line,
            None => other.id.declared_method() == mutant.id.declared_method(),
        };
        is_near && (other.line, &other.id) < (mutant.line, &mutant.id) && Mistake::of(other) == *mistake
    };
    let numbers = [lines.iter().filter(|it| **it == code).count(), siblings.iter().filter(is_before).count()];
    spelled(&method_of(mutant, member), mistake, &code, &numbers)
}

/// `twins` count those before it that would be spelled alike.
fn spelled(method: &str, mistake: &Mistake, code: &str, twins: &[usize]) -> String {
    let kind = match mistake {
        Mistake::Boundary => "boundary",
        Mistake::Negation => "negation",
        Mistake::Operation(..) => "operator",
        Mistake::Increment => "increment",
        Mistake::LostMinus => "minus",
        Mistake::LostCall(_) => "lost-call",
        Mistake::Result(value) if value == "true" => "returns-true",
        Mistake::Result(value) if value == "false" => "returns-false",
        Mistake::Result(_) => "result",
        Mistake::Other => "other",
    };
    let code = match mistake {
        Mistake::LostCall(name) if !code.contains(name) => format!("{name}:{code}"),
        _ => code.to_owned(),
    };
    let number = twins.iter().any(|it| *it > 0).then(|| twins.iter().map(|it| it + 1).join("."));
    [method, kind, &code].into_iter().chain(number.as_deref()).filter(|it| !it.is_empty()).join(":")
}

/// Of a class with a name. Lambdas and anonymous classes are numbered by the code above them.
fn member_round(node: Node<'_>) -> Option<Node<'_>> {
    let is_named = |class: Node| class.is_type() && !class.ancestors().any(|it| it.is("block"));
    node.outwards().find(|it| {
        let body = if it.parent().is("enum_body_declarations") { it.parent().parent() } else { it.parent() };
        body.role() == "body" && is_named(body.parent()) && !it.is_type()
    })
}

/// As in `shop.Cart#add(String,int)`.
fn method_of(mutant: &Mutant, member: Option<Node>) -> String {
    let is_named = |part: &&str| !part.starts_with(|it: char| it.is_ascii_digit());
    let class = mutant.id.class.split('$').take_while(is_named).join("$");
    let (name, types) = match member {
        Some(member) => {
            let field = member.declarators().next().map(|it| it.name());
            let name = field.unwrap_or(member.name()).into_owned();
            let type_of = |it: Node| {
                let kind = it.field("type").or(it.children().find(|it| it.kind().contains("type")));
                let is_array = it.is("spread_parameter") || kind.is_some_and(|it| it.is("array_type"));
                let name =
                    kind.map_or("", |it| it.simple_name().split(['[', ' ']).next().unwrap_or_default());
                format!("{name}{}", if is_array { "[]" } else { "" })
            };
            (name, member.parameters().map(type_of).join(","))
        }
        None if mutant.id.method.starts_with("lambda$") => {
            (mutant.id.declared_method().to_owned(), String::new())
        }
        None => {
            let types = parameter_types(&mutant.id.descriptor);
            (mutant.id.declared_method().replace(' ', "-"), types.iter().map(|it| simple_name(it)).join(","))
        }
    };
    let is_constructor = name.is_empty() || name == "<init>";
    let class = if class.is_empty() { top_level_of(&mutant.id.class) } else { &class };
    format!("{class}#{}({types})", if is_constructor { simple_name(class) } else { &name })
}

fn squeezed(code: &str) -> String {
    let tokens = crate::java::syntax::tokens(code).concat();
    tokens.chars().filter(|it| !it.is_whitespace() && !it.is_control()).take(LONGEST_CODE).collect()
}
