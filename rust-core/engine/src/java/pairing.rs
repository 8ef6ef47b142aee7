//! Pairs the calls in a test's source with the invoke instructions that javac made of them.
//!
//! Calls of one name whose lines overlap form a cluster. Its instructions are those of that name on
//! those lines. They pair in evaluation order when the counts agree, and otherwise only where every
//! instruction that could be meant names the same method.

use crate::java::classes::{Invoke, Member, parameter_types};
use crate::java::syntax::Node;
use crate::model::names::simple_name;
use itertools::Itertools;
use std::collections::HashMap;
use std::ops::RangeInclusive;

#[derive(Clone)]
pub struct Call<'a> {
    pub node: Node<'a>,
    /// One method when the pairing is certain.
    pub possible: Vec<&'a Member>,
}

impl<'a> Call<'a> {
    pub fn member(&self) -> Option<&'a Member> {
        match self.possible[..] {
            [member] => Some(member),
            _ => None,
        }
    }
}

/// The calls that are sure to be of a `wanted` method.
pub fn calls_of<'a>(paired: &[Call<'a>], wanted: fn(&Member) -> bool) -> impl Iterator<Item = Node<'a>> {
    paired.iter().filter(move |call| call.member().is_some_and(wanted)).map(|call| call.node)
}

/// The method that this node calls, if that is certain.
pub fn member_at<'a>(paired: &[Call<'a>], node: Node) -> Option<&'a Member> {
    paired.iter().find(|call| call.node.id == node.id)?.member()
}

/// The calls of `body` in source order.
pub fn pair<'a>(body: Node<'a>, invokes: &[&'a Invoke]) -> Vec<Call<'a>> {
    let has_lines = invokes.iter().all(|invoke| invoke.line.is_some());
    let mut groups: HashMap<String, (Vec<Node>, Vec<&Invoke>)> = HashMap::new();
    for node in body.walk().filter(|node| node.is_call()) {
        let made = node.field("type").map(|made| format!("new {}", made.simple_name()));
        groups.entry(made.unwrap_or_else(|| node.name().into_owned())).or_default().0.push(node);
    }
    for invoke in invokes {
        let Member { owner, name, .. } = &invoke.member;
        let name = if name == "<init>" { format!("new {}", simple_name(owner)) } else { name.clone() };
        groups.entry(name).or_default().1.push(invoke);
    }

    let mut calls = Vec::new();
    for (nodes, invokes) in groups.into_values() {
        for (lines, mut cluster) in clusters(nodes, has_lines) {
            cluster.sort_by_key(|node| evaluation_order(*node));
            let on_lines = invokes
                .iter()
                .filter(|invoke| !has_lines || invoke.line.is_some_and(|line| lines.contains(&line)));
            calls.extend(pair_cluster(&cluster, &on_lines.map(|invoke| &invoke.member).collect::<Vec<_>>()));
        }
    }
    calls.sort_by_key(|call| call.node.id);
    calls
}

/// A compiler may put a call on any line from the start of its statement, or of the field that it fills.
fn clusters(nodes: Vec<Node<'_>>, has_lines: bool) -> Vec<(RangeInclusive<usize>, Vec<Node<'_>>)> {
    let first_line = |node: Node| {
        let is_field =
            |it: &Node| matches!(it.kind(), "field_declaration" | "constant_declaration" | "enum_constant");
        let holder = node.outwards().find(|it| it.is_statement() || is_field(it));
        holder.filter(|it| !it.is("do_statement")).unwrap_or(node).line()
    };
    let mut spans: Vec<_> =
        nodes.into_iter().map(|node| (if has_lines { first_line(node) } else { 0 }, node)).collect();
    spans.sort_by_key(|(first, _)| *first);
    let mut clusters: Vec<(RangeInclusive<usize>, Vec<Node>)> = Vec::new();
    for (first, node) in spans {
        match clusters.last_mut() {
            Some((lines, cluster)) if first <= *lines.end() => {
                *lines = *lines.start()..=node.last_line().max(*lines.end());
                cluster.push(node);
            }
            _ => clusters.push((first..=node.last_line(), vec![node])),
        }
    }
    clusters
}

/// A call happens once its arguments are done; the update of a `for` comes after the body.
fn evaluation_order(call: Node) -> (usize, usize) {
    let done = call.field("arguments").unwrap_or(call).end();
    let update = call.outwards().take_while(|node| !node.is_statement()).find(|node| node.role() == "update");
    (update.map_or(done, |update| update.parent().end()), done)
}

fn pair_cluster<'a>(nodes: &[Node<'a>], members: &[&'a Member]) -> Vec<Call<'a>> {
    let written: Vec<&Member> = members.iter().copied().filter(|member| !may_be_synthetic(member)).collect();
    if let Some(ordered) = in_order(nodes, members).or_else(|| in_order(nodes, &written)) {
        return ordered;
    }
    let unordered = |&node: &Node<'a>| {
        let possible = members.iter().copied().filter(|member| fits(node, member));
        Call { node, possible: possible.sorted().dedup().collect() }
    };
    nodes.iter().map(unordered).collect()
}

/// javac copies a `finally` block for each way out, so the instructions may repeat.
fn in_order<'a>(nodes: &[Node<'a>], members: &[&'a Member]) -> Option<Vec<Call<'a>>> {
    let first = members.get(..nodes.len())?;
    let agrees = members.chunks(nodes.len()).all(|copy| copy == first)
        && nodes.iter().zip(first).all(|(node, member)| fits(*node, member));
    agrees.then(|| {
        nodes.iter().zip(first).map(|(&node, &member)| Call { node, possible: vec![member] }).collect()
    })
}

fn fits(call: Node, member: &Member) -> bool {
    let (given, types) = (call.arguments().len(), parameter_types(&member.descriptor));
    let is_variadic = types.last().is_some_and(|last| last.ends_with(']')) && given + 1 >= types.len();
    let takes_outer_instance = member.name == "<init>" && member.owner.contains('$') && given < types.len();
    given == types.len() || is_variadic || takes_outer_instance
}

/// What javac calls for boxing, concatenation, loops, switches and null checks.
fn may_be_synthetic(member: &Member) -> bool {
    let name = member.name.as_str();
    member.owner.starts_with("java/")
        && (name.ends_with("Value")
            || matches!(
                name,
                "valueOf"
                    | "append"
                    | "toString"
                    | "iterator"
                    | "hasNext"
                    | "next"
                    | "hashCode"
                    | "equals"
                    | "getClass"
                    | "requireNonNull"
            ))
}
