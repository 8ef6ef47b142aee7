//! What the source says of the way to a survivor: the lines before it, and the constants that they compare with.

use crate::java::literal;
use crate::java::syntax::{Node, Source};
use crate::model::mutant::Survivor;
use crate::model::points::Lines;
use crate::model::value::Value;
use std::collections::BTreeSet;

/// How far callers are followed, within the survivor's file.
const DEEPEST: usize = 4;
const MOST_CONSTANTS: usize = 200;
/// The JDK's sources are not read.
const LIMITS: [(&str, i64); 2] = [("Integer.MAX_VALUE", i32::MAX as i64), ("Long.MAX_VALUE", i64::MAX)];

#[derive(Default)]
pub struct Route {
    /// Its own line, then those before it in its method, then those before each call of that.
    way: Vec<Lines>,
    /// All of those, to tell quickly that a trial met none.
    whole: Lines,
    /// The names of its method and of those that call it.
    pub methods: BTreeSet<String>,
    /// Of its own statement, of the conditions round it and round its calls, of its method, and of the callers.
    pub constants: [Vec<Value>; 4],
}

impl Route {
    pub fn of(survivor: &Survivor, source: Option<&Source>) -> Route {
        let (place, line) = (&survivor.mutant.place, survivor.mutant.line);
        let mut route = Route {
            way: vec![place.clone()],
            methods: [survivor.id().method.clone()].into(),
            ..Route::default()
        };
        source.into_iter().for_each(|source| route.follow(source, place, line));
        Route { whole: Lines::union_of(&route.way), ..route }
    }

    fn follow(&mut self, source: &Source, place: &Lines, line: usize) {
        // A lambda in a field's value need have no statement.
        let is_point = |it: &Node| it.is_statement() || holds_value(it);
        let on_line = source.root().walk().filter(|it| is_point(it) && it.covers_line(line));
        let mut points: Vec<Node> =
            on_line.min_by_key(|it| (it.line() != line, line - it.line(), it.id)).into_iter().collect();
        for depth in 0..DEEPEST {
            let mut callers = Vec::new();
            for point in points {
                let Some(method) = point.outwards().find(holds_code) else { continue };
                self.way.extend((method.line()..=point.line()).rev().map(|it| place.other_line(line, it)));
                self.add(depth.min(1), head(point));
                point
                    .ancestors()
                    .take_while(|it| method.holds(*it) && *it != method)
                    .for_each(|outer| self.add(1, guard(outer)));
                self.add(2 + depth.min(1), vec![method]);
                if self.methods.insert(name_of(method)) || depth == 0 {
                    callers.extend(calls_of(method));
                }
            }
            points = callers;
        }
    }

    /// How far a trial stayed from the survivor. Zero where it ran its line.
    pub fn distance(&self, reached: &Lines) -> Option<usize> {
        self.whole.meets(reached).then(|| self.way.iter().position(|line| line.meets(reached))).flatten()
    }

    fn add(&mut self, tier: usize, code: Vec<Node>) {
        // A pattern or a message is no piece of the input.
        let is_message = |node: &Node| {
            node.ancestors().any(|it| it.is("throw_statement"))
                || node.is("string_literal") && node.text().contains(['[', '^']) && node.text().len() > 4
        };
        let parts = code.into_iter().flat_map(Node::walk).filter(|it| it.is_literal() || is_constant(*it));
        for value in parts.filter(|it| !is_message(it)).flat_map(values_of) {
            if self.constants[tier].len() < MOST_CONSTANTS && !self.constants[tier].contains(&value) {
                self.constants[tier].push(value);
            }
        }
    }
}

fn holds_value(node: &Node) -> bool {
    matches!(node.kind(), "field_declaration" | "constant_declaration" | "enum_constant")
}

/// A method, or another member that takes a method's place for the code in it.
fn holds_code(node: &Node) -> bool {
    holds_value(node)
        || matches!(node.kind(), "method_declaration" | "constructor_declaration" | "static_initializer")
}

fn name_of(method: Node) -> String {
    if method.is("constructor_declaration") { "<init>".to_owned() } else { method.name().into_owned() }
}

fn calls_of(method: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let calls = method.source.root().walk().filter(move |it| match it.kind() {
        "method_invocation" => it.name() == method.name(),
        "explicit_constructor_invocation" => method.is("constructor_declaration"),
        _ => false,
    });
    calls.filter(move |it| !method.holds(*it)).map(|call| call.statement().unwrap_or(call))
}

/// A statement without the statements inside it.
fn head(statement: Node<'_>) -> Vec<Node<'_>> {
    statement.children().filter(|it| !matches!(it.role(), "body" | "consequence" | "alternative")).collect()
}

/// What decides whether the code inside it runs.
fn guard(outer: Node<'_>) -> Vec<Node<'_>> {
    outer.children().filter(|it| it.role() == "condition" || it.is("switch_label")).collect()
}

fn is_constant(node: Node) -> bool {
    node.is("identifier") && node.text().len() > 1 && !node.text().contains(char::is_lowercase)
}

/// A literal's value, or those that the file gives to a constant of this name.
fn values_of(node: Node) -> Vec<Value> {
    if node.is_literal() {
        return literal::read(node).into_iter().collect();
    } else if let Some((_, limit)) = LIMITS.iter().find(|(name, _)| *name == node.parent().text()) {
        return vec![Value::Long(*limit)];
    }
    let types = node.ancestors().filter(|it| it.is_type());
    let declared =
        types.flat_map(Node::members).flat_map(Node::declarators).find(|it| it.name() == node.text());
    declared.into_iter().flat_map(Node::walk).filter_map(literal::read).take(MOST_CONSTANTS / 4).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use crate::model::mutant::Mutant;
    use itertools::Itertools;

    #[test]
    fn constants_and_lines_come_in_the_order_of_their_nearness() {
        let source = "class A { static final int MOST = 0x10;
            int price(String s) { if (s.startsWith(\"x\\t\")) {
                return cents(s.length()); } return 7; }
            int cents(int n) { int base = 490;
                if (n < 0) { throw new Error(\"no\"); }
                return n > MOST ? 'a' : base; } }";
        let mutant =
            Mutant { line: 6, place: made::branches(1 << 6), ..made::survivor("cents").mutant.clone() };
        let survivor =
            Survivor { mutant, change: Default::default(), is_reached: true, is_behind_state: false };
        let route = Route::of(&survivor, Some(&Source::parse(source.to_owned())));
        let tiers = route.constants.each_ref().map(|tier| tier.iter().map(Value::to_json).join(" "));
        assert_eq!(tiers, [r#"16 "a""#, r#""x\u0009""#, r#"490 0 16 "a""#, r#""x\u0009" 7"#]);
        assert_eq!(Vec::from_iter(&route.methods), ["cents", "price"]);
        let distances = [6, 5, 2, 1].map(|line| route.distance(&made::branches(1 << line)));
        assert_eq!(distances, [Some(0), Some(2), Some(5), None]);
    }
}
