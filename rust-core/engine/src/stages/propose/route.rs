//! What the source says of the way to a survivor: the lines that run before it.

use crate::java::literal;
use crate::java::syntax::{Node, Source};
use crate::model::mutant::Survivor;
use crate::model::points::Lines;
use crate::model::value::Value;

use std::collections::BTreeSet;

/// How far callers are followed, within the survivor's file.
const DEEPEST: usize = 4;
/// Where the source is not Java, so many lines before the survivor count as its method's.
const LINES_WITHOUT_SOURCE: usize = 20;

#[derive(Clone, Default)]
pub struct Route {
    /// Its own line, then those before it in its method, then those before each call of that.
    way: Vec<Lines>,
    /// All of those, to tell quickly that a trial met none.
    whole: Lines,
    numbers: Vec<usize>,
    /// Those that its own statement and the conditions round it spell out.
    texts: Vec<Value>,
    /// The names of its method and of those that call it.
    pub methods: BTreeSet<String>,
}

impl Route {
    pub fn of(survivor: &Survivor, source: Option<&Source>) -> Route {
        let (place, line) = (&survivor.mutant.place, survivor.mutant.line);
        let mut route =
            Route { numbers: vec![line], methods: [survivor.id().method.clone()].into(), ..Route::default() };
        match source {
            Some(source) => route.follow(source, line),
            None => route.numbers.extend((1..line).rev().take(LINES_WITHOUT_SOURCE)),
        }
        let way = Vec::from_iter(route.numbers.iter().map(|it| place.other_line(line, *it)));
        Route { whole: Lines::union_of(&way), way, ..route }
    }

    fn follow(&mut self, source: &Source, line: usize) {
        // A lambda in a field's value need have no statement.
        let is_point = |it: &Node| it.is_statement() || holds_value(it);
        let on_line = source.root().walk().filter(|it| is_point(it) && it.covers_line(line));
        let mut points: Vec<Node> =
            on_line.min_by_key(|it| (it.line() != line, line - it.line(), it.id)).into_iter().collect();
        let own =
            points.iter().flat_map(|it| it.outwards()).filter(|it| it.is_statement() && !it.is("block"));
        let deciding =
            own.filter_map(|it| it.field("condition").or(Some(it).filter(|it| points.contains(it))));
        self.texts =
            deciding.flat_map(|it| it.find_all("string_literal")).filter_map(literal::read).collect();
        for depth in 0..DEEPEST {
            let mut callers = Vec::new();
            for point in points {
                let Some(method) = point.outwards().find(holds_code) else { continue };
                self.numbers.extend((method.line()..=point.line()).rev());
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

    /// Whether the survivor's own code hands on this operand, wherever it is then compared.
    pub fn spells(&self, operand: &Value) -> bool {
        self.texts.contains(operand)
    }

    /// Whether this line of the survivor's file is on the way.
    pub fn passes(&self, line: usize) -> bool {
        self.numbers.contains(&line)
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
