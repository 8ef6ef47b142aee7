//! Finds in the source what a mutant changes in the bytes.
//!
//! The mutants of one kind in a statement pair with its nodes of that kind, in the order of evaluation. Where their
//! numbers differ, the changed line is not guessed.

use super::{condition, id, trivial};
use crate::java::literal::number_of;
use crate::java::syntax::{Node, Source, declaration_of};
use crate::model::mutant::{Change, Mistake, Mutant};
use crate::model::names::simple_name;
use itertools::Itertools;
use std::ops::Range;

const BOUNDARIES: [(&str, &str); 4] = [("<", "<="), ("<=", "<"), (">", ">="), (">=", ">")];
const NEGATIONS: [(&str, &str); 6] =
    [("==", "!="), ("!=", "=="), ("<", ">="), ("<=", ">"), (">", "<="), (">=", "<")];
/// As PIT's descriptions name them.
const OPERATIONS: [(&str, &str); 11] = [
    ("addition", "+"),
    ("subtraction", "-"),
    ("multiplication", "*"),
    ("division", "/"),
    ("modulus", "%"),
    ("unsigned shift right", ">>>"),
    ("shift right", ">>"),
    ("shift left", "<<"),
    ("xor", "^"),
    ("and", "&"),
    ("or", "|"),
];

/// `siblings` are all the mutants of its class.
pub fn of(mutant: &Mutant, siblings: &[&Mutant], source: Option<&Source>) -> Change {
    let mistake = Mistake::of(mutant);
    let line_of = |line: usize| source?.text.lines().nth(line.checked_sub(1)?);
    let mut change = Change {
        id: id::by_line(mutant, &mistake, siblings, source),
        mistake: mistake.clone(),
        words: mistake.words(mutant),
        line: mutant.line,
        before: line_of(mutant.line).map(|line| line.trim().to_owned()),

        is_trivial: matches!(&*mutant.id.method, "toString" | "hashCode"),
        shapes_exception: matches!(mistake, Mistake::LostCall(_)) || mutant.id.class.ends_with("Exception"),
        ..Change::default()
    };
    let Some(source) = source else { return change };
    change.shapes_exception |= serves_a_throw(mutant, source);
    change.is_in_catch_all = is_in_catch_all(mutant, source);
    let mut edits = edits_near(&mistake, mutant.line, source);
    edits.retain(|(node, _)| is_in_lambda(*node) == mutant.id.method.starts_with("lambda$"));
    let lines =
        edits.iter().map(|(node, _)| lines_of(*node)).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
    let is_kin = |other: &&&Mutant| {
        (&other.id.method, &other.id.descriptor) == (&mutant.id.method, &mutant.id.descriptor)
            && lines.as_ref().is_some_and(|lines| lines.contains(&other.line))
            && Mistake::of(other) == mistake
    };
    let mut kin: Vec<_> = siblings.iter().filter(is_kin).map(|other| &other.id.indexes).collect();
    kin.sort();
    // A step of a local is mostly no sum.
    if edits.len() > kin.len() {
        let is_sum = matches!(mistake, Mistake::Operation(..));
        edits.retain(|(node, _)| !(is_in_other_method(*node, mutant) || is_sum && steps_a_local(*node)));
    }
    let position = kin.iter().position(|it| **it == mutant.id.indexes).filter(|_| kin.len() == edits.len());
    let Some((node, (span, text))) = position.map(|position| &edits[position]) else { return change };
    let (start, end) = (source.line_start(span.start), source.line_end(span.end));
    let one_line = |text: &str| text.lines().map(str::trim).join(" ");
    change.id = id::by_node(mutant, &mistake, *node, |it| mistake.edit(it).is_some());
    (change.node, change.line) = (Some(node.id), source.line_of(span.start));
    change.before = Some(one_line(&source.text[start..end]));
    change.after =
        Some(one_line(&format!("{}{text}{}", &source.text[start..span.start], &source.text[span.end..end])));
    if matches!(mistake, Mistake::Boundary | Mistake::Negation) && node.operator().as_ref() == Some(span) {
        change.words = format!("{} turned into {text}", &source.text[span.clone()]);
    }
    change.condition = match mistake {
        Mistake::Boundary => condition::on_boundary(*node),
        Mistake::Negation => condition::decided_at(*node),
        _ => condition::leading_to(*node),
    };
    change.bound = node.children().find_map(number_of).filter(|_| mistake == Mistake::Boundary);
    if matches!(mistake, Mistake::Operation(..) | Mistake::Increment) {
        change.computation = condition::computation(*node);
    }
    change.is_trivial |= match mistake {
        Mistake::Result(_) => trivial::is_plain_result(*node),
        Mistake::LostCall(_) => trivial::is_passed_on(*node),
        _ => false,
    };
    change
}

/// The name of the method whose call it loses, if that is its fault.
pub fn lost_call(mutant: &Mutant) -> Option<String> {
    if let Mistake::LostCall(name) = Mistake::of(mutant) { Some(name) } else { None }
}

/// Whether it lies in a `throw` or the `if` round one, or in a method that one calls.
fn serves_a_throw(mutant: &Mutant, source: &Source) -> bool {
    source.root().find_all("throw_statement").any(|throw| {
        let guard = throw.ancestors().take(2).find(|it| it.is("if_statement"));
        (guard.unwrap_or(throw).line()..=throw.last_line()).contains(&mutant.line)
            || throw.walk().any(|call| call.is_call() && call.name() == mutant.id.method)
    })
}

fn is_in_catch_all(mutant: &Mutant, source: &Source) -> bool {
    let is_general =
        |kind: Node| matches!(kind.simple_name(), "Exception" | "RuntimeException" | "Throwable");
    let around = source
        .root()
        .find_all("catch_clause")
        .filter(|it| (it.line() + 1..=it.last_line()).contains(&mutant.line));
    around.filter_map(|it| it.find_all("catch_type").next()).flat_map(Node::children).any(is_general)
}

impl Mistake {
    pub(super) fn of(mutant: &Mutant) -> Mistake {
        let description = &mutant.description;
        let operation = |text: &str| {
            let text = text.to_lowercase();
            OPERATIONS.into_iter().find(|(name, _)| text.ends_with(name)).map(|(_, operator)| operator)
        };
        let (before, after) = description.split_once(" with ").unwrap_or_default();
        match simple_name(&mutant.id.mutator) {
            "ConditionalsBoundaryMutator" => Mistake::Boundary,
            "NegateConditionalsMutator" => Mistake::Negation,
            "IncrementsMutator" => Mistake::Increment,
            "InvertNegsMutator" => Mistake::LostMinus,
            "MathMutator" => operation(before)
                .zip(operation(after))
                .map_or(Mistake::Other, |(a, b)| Mistake::Operation(a, b)),
            "VoidMethodCallMutator" => {
                Mistake::LostCall(description.rsplit("::").next().unwrap_or_default().into())
            }
            name if name.contains("Return") => {
                match after.rsplit_once(" for ").map_or(after, |(value, _)| value) {
                    "" => Mistake::Other,
                    value if value.contains(".empty") => {
                        Mistake::Result(format!("{}()", value.trim_end_matches("()")))
                    }
                    value => Mistake::Result(value.to_owned()),
                }
            }
            _ => Mistake::Other,
        }
    }

    fn words(&self, mutant: &Mutant) -> String {
        match self {
            Mistake::Boundary => "a boundary moved by one".to_owned(),
            Mistake::Negation => "a negated condition".to_owned(),
            Mistake::Operation(from, to) => format!("{from} turned into {to}"),
            Mistake::Increment => "a reversed increment".to_owned(),
            Mistake::LostMinus => "a lost minus sign".to_owned(),
            Mistake::LostCall(name) => format!("a lost call of {name}"),
            Mistake::Result(value) => format!("a result replaced by {value}"),
            Mistake::Other => mutant.description.clone(),
        }
    }

    /// The span to replace and its new text, if this mistake can be made at the node.
    fn edit(&self, node: Node) -> Option<(Range<usize>, String)> {
        let sign = node.operator().map(|span| (&node.source.text[span.clone()], span));
        let swapped = |pairs: &[(&str, &str)]| {
            let (old, span) = sign.clone()?;
            pairs.iter().find(|(from, _)| *from == old).map(|(_, to)| (span, to.to_string()))
        };
        match self {
            Mistake::Boundary => swapped(&BOUNDARIES),
            Mistake::Negation => swapped(&NEGATIONS).or_else(|| negated(node)),
            Mistake::Operation(from, to) if !node.children().any(|part| part.is("string_literal")) => {
                let [assign, assigned, step, stepped] =
                    [format!("{from}="), format!("{to}="), from.repeat(2), to.repeat(2)];
                swapped(&[(from, to), (&assign, &assigned)])
                    .filter(|_| !node.is("unary_expression"))
                    .or_else(|| swapped(&[(&step, &stepped)]).filter(|_| node.is("update_expression")))
            }
            Mistake::Increment => swapped(&[("++", "--"), ("--", "++"), ("+=", "-="), ("-=", "+=")]),
            Mistake::LostMinus => {
                swapped(&[("-", "")]).filter(|_| node.is("unary_expression") && !node.is_literal())
            }
            Mistake::LostCall(name) if node.role() == "body" && node.parent().is("lambda_expression") => {
                (node.is_call() && node.name() == *name).then(|| (node.span(), "{}".to_owned()))
            }
            Mistake::LostCall(name) => {
                let is_it = node.is("expression_statement") && node.expression()?.name() == *name;
                is_it.then(|| (node.span(), String::new()))
            }
            Mistake::Result(value) if node.role() == "body" && node.parent().is("lambda_expression") => {
                (!node.is("block") && node.text() != value).then(|| (node.span(), value.clone()))
            }
            Mistake::Result(value) => {
                let old =
                    node.children().next().filter(|it| node.is("return_statement") && it.text() != value)?;
                Some((old.span(), value.clone()))
            }
            _ => None,
        }
    }
}

/// In the order of evaluation.
fn edits_near<'a>(
    mistake: &Mistake,
    line: usize,
    source: &'a Source,
) -> Vec<(Node<'a>, (Range<usize>, String))> {
    let is_close = |node: &Node| holder_of(*node).is_some_and(|it| it.covers_line(line));
    let near = source.root().walk().filter(is_close).filter(|node| lines_of(*node).contains(&line));
    let mut edits: Vec<_> = near.filter_map(|node| Some((node, mistake.edit(node)?))).collect();
    edits.sort_by_key(|(node, _)| (node.end(), std::cmp::Reverse(node.id)));
    edits
}

fn is_in_lambda(node: Node) -> bool {
    node.ancestors()
        .find(|it| matches!(it.kind(), "lambda_expression" | "class_body"))
        .is_some_and(|it| !it.is("class_body"))
}

/// A lambda or an anonymous class has methods of its own.
fn is_in_other_method(node: Node, mutant: &Mutant) -> bool {
    let holder = node.ancestors().find(|it| it.is("lambda_expression") || it.is("method_declaration"));
    holder.is_some_and(|it| match it.kind() {
        "lambda_expression" => !it.covers_line(mutant.line),
        _ => it.name() != mutant.id.declared_method(),
    })
}

fn steps_a_local(node: Node) -> bool {
    node.is("update_expression") && node.children().next().and_then(declaration_of).is_some()
}

/// Its statement, or the field or constant whose value it is part of.
fn holder_of(node: Node<'_>) -> Option<Node<'_>> {
    node.outwards().find(|it| it.is_statement() || matches!(it.kind(), "field_declaration" | "enum_constant"))
}

/// Those that javac may charge the node's instructions to: from its statement's start to its expression's end.
fn lines_of(node: Node) -> Range<usize> {
    let statement = holder_of(node).unwrap_or(node);
    let expression = statement.children().find(|part| part.holds(node)).unwrap_or(node);
    statement.line()..expression.last_line() + 1
}

/// A call or a variable that is tested by itself.
fn negated(node: Node) -> Option<(Range<usize>, String)> {
    let is_logical = |node: Node| matches!(node.sign(), "&&" | "||" | "!");
    let user = node.outwards().find(|it| !it.parent().is("parenthesized_expression"))?;
    let is_tested = user.role() == "condition" || is_logical(user.parent());
    if !is_tested || is_logical(node) || node.is("parenthesized_expression") || node.is_literal() {
        return None;
    }
    Some(match node.kind() {
        _ if node.parent().sign() == "!" => (node.parent().span(), node.text().to_owned()),
        "method_invocation" | "identifier" | "field_access" => (node.start()..node.start(), "!".to_owned()),
        _ => (node.span(), format!("!({})", node.text())),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;

    /// The changes of `count` mutants of one kind, in a method of one line.
    fn changes(line: &str, mutator: &str, description: &str, count: usize) -> Vec<Change> {
        let source = Source::parse(format!("class A {{ int f() {{\n  {line}\n}} }}"));
        let mutant = |index| {
            let mut mutant =
                Mutant { line: 2, description: description.into(), ..made::survivor("f").mutant.clone() };
            (mutant.id.mutator, mutant.id.indexes) = (format!("org.pitest.{mutator}Mutator"), vec![index]);
            mutant
        };
        let mutants: Vec<Mutant> = (0..count).map(mutant).collect();
        let siblings: Vec<&Mutant> = mutants.iter().collect();
        mutants.iter().map(|mutant| of(mutant, &siblings, Some(&source))).collect()
    }

    fn after(changes: Vec<Change>) -> Vec<String> {
        changes.into_iter().map(|change| change.after.unwrap_or_else(|| "?".into())).collect()
    }

    #[test]
    fn mutants_pair_with_the_source_in_the_order_of_evaluation() {
        let boundary =
            |line, count| changes(line, "ConditionalsBoundary", "changed conditional boundary", count);
        assert_eq!(
            after(boundary("return a <= 1 && b > 2;", 2)),
            ["return a < 1 && b > 2;", "return a <= 1 && b >= 2;"]
        );
        assert_eq!(boundary("return a <= 1;", 1)[0].words, "<= turned into <");
        assert_eq!(after(boundary("return a <= 1 && b > 2;", 1)), ["?"], "no guess");
        let sum = changes(
            "for (int i = 0; i < a + b; i++) {}",
            "Math",
            "Replaced integer addition with subtraction",
            1,
        );
        assert_eq!(after(sum), ["for (int i = 0; i < a - b; i++) {}"]);
        assert_eq!(
            after(changes("return a + f(b + c);", "Math", "Replaced integer addition with subtraction", 2)),
            ["return a + f(b - c);", "return a - f(b + c);"]
        );
        assert_eq!(
            after(changes("if (!on && has(a)) {}", "NegateConditionals", "negated conditional", 2)),
            ["if (on && has(a)) {}", "if (!on && !has(a)) {}"]
        );
    }

    #[test]
    fn an_id_names_the_method_the_fault_and_its_code_and_counts_twins() {
        let ids = |line, count| {
            changes(line, "ConditionalsBoundary", "", count).into_iter().map(|it| it.id).collect::<Vec<_>>()
        };
        assert_eq!(
            ids("return a <= 1 && (b > 2 || a /* again */ <= 1);", 3),
            ["A#f():boundary:a<=1", "A#f():boundary:b>2", "A#f():boundary:a<=1:2"]
        );
        assert_eq!(ids("g(a < 1);", 2), ["A#f():boundary:g(a<1);", "A#f():boundary:g(a<1);:1.2"]);
    }

    #[test]
    fn an_id_outlives_the_numbers_of_lines_lambdas_and_anonymous_classes() {
        let id = |above: &str, class: &str, method: &str| {
            let source = Source::parse(format!(
                "class A {{{above}\n void f(java.util.List<T> all, int... n) {{ new B() {{ void g() {{\n\
                 h(() -> a > 1);\n}} }}; }} }}"
            ));
            let line = 3 + above.matches('\n').count();
            let mut mutant = Mutant { line, ..made::survivor(method).mutant.clone() };
            (mutant.id.class, mutant.id.mutator) = (class.into(), "ConditionalsBoundaryMutator".into());
            of(&mutant, &[&mutant], Some(&source)).id
        };
        assert_eq!(id("", "A$1", "lambda$g$0"), "A#f(List,int[]):boundary:a>1");
        assert_eq!(id("\n void f() { h(() -> a > 1); }", "A$2", "lambda$g$3"), id("", "A$1", "lambda$g$0"));
    }

    #[test]
    fn a_lambdas_result_is_not_that_of_its_statement() {
        let source =
            Source::parse("class A { Object f() {\n return a.orElseGet(() -> make());\n} }".to_owned());
        let after = |method: &str| {
            let description = "replaced return value with null for A::f".to_owned();
            let mut mutant = Mutant { line: 2, description, ..made::survivor(method).mutant.clone() };
            mutant.id.mutator = "NullReturnValsMutator".to_owned();
            of(&mutant, &[&mutant], Some(&source)).after.unwrap()
        };
        assert_eq!(["f", "lambda$f$0"].map(after), ["return null;", "return a.orElseGet(() -> null);"]);
    }

    #[test]
    fn only_a_condition_round_a_throw_shapes_an_exception() {
        let shapes = |line| changes(line, "ConditionalsBoundary", "", 1)[0].shapes_exception;
        assert_eq!(["if (a < 1) { throw new E(); }", "if (a < 1) g();"].map(shapes), [true, false]);
    }

    #[test]
    fn a_replaced_result_is_shown_and_may_be_trivial() {
        let nulled =
            |line| changes(line, "NullReturnVals", "replaced return value with null for A::f", 1).remove(0);
        assert_eq!(nulled("return make();").after.as_deref(), Some("return null;"));
        assert_eq!(["return this;", "return a + b;"].map(|it| nulled(it).is_trivial), [true, false]);
    }
}
