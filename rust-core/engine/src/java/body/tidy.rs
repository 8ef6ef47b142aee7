//! Clears away what a body no longer uses once its parameters are in and other assertions are out.

use super::groups::{lone_check, thin_out};
use crate::java::assertions::reports_soft_failures;
use crate::java::placeholder::FENCE;
use crate::java::style::reindent;
use crate::java::syntax::{Edits, Node, NodeId, Source, declaration_of, is_written, variable_uses};
use crate::model::ready::Trim;
use std::collections::BTreeSet;

pub fn tidy(mut body: String, trim: Trim) -> String {
    loop {
        let source = Source::parse(body);
        let Some(block) = source.root().child("block").filter(|_| source.error_line.is_none()) else {
            return source.text;
        };
        let first_parameter = source.text.find(FENCE).unwrap_or(0);
        let mut pass = Pass { edits: Edits::new(&source), gone: BTreeSet::new(), trim, first_parameter };
        for declaration in
            block.walk().filter(|node| node.is("local_variable_declaration") && node.is_statement())
        {
            pass.tidy_local(declaration);
        }
        if pass.is_idle() {
            pass.gone.extend(block.walk().filter(|node| repeats_the_check_before(*node)).map(|node| node.id));
        }
        if pass.is_idle() {
            block.walk().filter(|node| node.is_loop()).any(|node| pass.unwrap_loop(node));
        }
        for statement in block.walk().filter(|_| trim == Trim::Bold && pass.is_idle()).collect::<Vec<_>>() {
            lone_check(statement).into_iter().for_each(|check| pass.edits.replace(statement.span(), check));
        }
        if pass.is_idle() {
            return source.text;
        }
        remove_statements(&mut pass.edits, block, pass.gone);
        body = pass.edits.apply();
    }
}

/// A call that by its name only reads.
pub fn is_query(call: Node) -> bool {
    const WORDS: [&str; 22] = [
        "get",
        "is",
        "has",
        "to",
        "as",
        "of",
        "size",
        "length",
        "valueOf",
        "contains",
        "equal",
        "hashCode",
        "compareTo",
        "index",
        "keySet",
        "values",
        "entrySet",
        "iterator",
        "empty",
        "singleton",
        "name",
        "format",
    ];
    let name = call.name();
    WORDS.iter().any(|word| {
        name.strip_prefix(word).is_some_and(|rest| rest == "s" || !rest.starts_with(char::is_lowercase))
    }) && !name.starts_with("getAnd")
}

pub(super) fn cleans_up(statement: Node) -> bool {
    const WORDS: [&str; 11] = [
        "close",
        "shutdown",
        "stop",
        "dispose",
        "destroy",
        "restore",
        "release",
        "unregister",
        "cleanUp",
        "cleanup",
        "deleteOnExit",
    ];
    statement.expression().is_some_and(|call| {
        let name = call.name();
        let is_static =
            call.field("object").is_some_and(|object| object.text().starts_with(char::is_uppercase));
        WORDS.iter().any(|word| name.starts_with(word))
            || name == "delete" && call.arguments().is_empty()
            || is_static && ["set", "clear", "reset", "delete"].iter().any(|word| name.starts_with(word))
    })
}

/// Also removes a loop, branch, `try` or group of assertions that is left with nothing to do.
pub(super) fn remove_statements(edits: &mut Edits, body: Node, mut gone: BTreeSet<NodeId>) {
    let nodes: Vec<Node> = body.walk().skip(1).collect();
    for &node in nodes.iter().rev() {
        thin_out(node, edits, &mut gone);
        let is_empty = |part: Node| {
            gone.contains(&part.id)
                || part.is("block")
                    && part.children().next().is_some()
                    && part.children().all(|inner| gone.contains(&inner.id))
        };
        let is_idle = match node.kind() {
            "if_statement" => node.children().filter(|part| part.role() != "condition").all(is_empty),
            "block" => node.parent().is_statement_list() && is_empty(node),
            _ if node.is_loop() || node.is_try() => {
                node.field("body").is_some_and(is_empty) && node.child("finally_clause").is_none()
            }
            _ => false,
        };
        if is_idle {
            gone.insert(node.id);
        }
    }
    edits.remove_all(&gone);
}

struct Pass<'a> {
    edits: Edits<'a>,
    gone: BTreeSet<NodeId>,
    trim: Trim,
    first_parameter: usize,
}

impl Pass<'_> {
    fn is_idle(&self) -> bool {
        self.edits.is_empty() && self.gone.is_empty()
    }

    fn tidy_local(&mut self, declaration: Node) {
        let [declarator] = declaration.declarators().collect::<Vec<_>>()[..] else { return };
        let Some(name) = declarator.field("name") else { return };
        let uses: Vec<Node> = variable_uses(name, declaration.parent()).collect();
        let value = declarator.field("value");
        let stores: Vec<(Node, Option<Node>)> = [(declaration, value)]
            .into_iter()
            .chain(uses.iter().filter_map(|found| store_at(*found)))
            .collect();

        if stores.len() == uses.len() + 1 {
            let is_statement = |value: Node| value.is_call() || !value.walk().any(Node::is_call);
            if stores
                .iter()
                .all(|(_, value)| value.is_none_or(|value| is_statement(value) || self.is_needless(value)))
            {
                stores.into_iter().for_each(|(statement, value)| self.drop_store(statement, value));
            }
        } else if let Some(value) = value.filter(|value| {
            value.is("identifier") && value.text().starts_with(FENCE) && !uses.iter().copied().any(is_written)
        }) {
            self.gone.insert(declaration.id);
            uses.iter().for_each(|found| self.edits.replace(found.span(), value.text()));
        } else if let Some((first, _)) = stores.get(1).filter(|(first, _)| {
            value.is_none()
                && first.parent() == declaration.parent()
                && uses[0].start() == first.start()
                && declarator.text() == name.text()
        }) {
            self.gone.insert(declaration.id);
            self.edits
                .insert(first.start(), &declaration.source.text[declaration.start()..declarator.start()]);
        } else if self.trim == Trim::Bold {
            if value.is_some_and(is_plain_new) && uses.iter().all(|found| only_changes_it(*found)) {
                self.gone.extend(
                    uses.iter()
                        .filter_map(|found| found.statement())
                        .chain([declaration])
                        .map(|statement| statement.id),
                );
            } else if let Some((last, _)) = stores[1..].last().filter(|(last, value)| {
                value.is_some_and(Node::is_literal)
                    && last.parent() == declaration.parent()
                    && uses.iter().all(|it| it.start() <= last.start())
            }) {
                self.gone.insert(last.id);
            } else {
                self.drop_overwritten(&stores, &uses, declarator);
            }
        }
    }

    /// Drops the first value that is replaced before anything reads it, with the calls that only fill it.
    fn drop_overwritten(&mut self, stores: &[(Node, Option<Node>)], uses: &[Node], declarator: Node) {
        let declaration = stores[0].0;
        for pair in stores.windows(2) {
            let [(statement, Some(value)), (next, Some(next_value))] = *pair else { continue };
            let is_between = |found: &Node| {
                (value.start()..next.start()).contains(&found.start()) || next_value.holds(*found)
            };
            let between: Vec<Node> = uses.iter().copied().filter(is_between).collect();
            let is_read = between.iter().any(|found| !is_plain_new(value) || !only_changes_it(*found));
            // `cmd = parse(a); cmd = parse(b);` are two examples, but `c = in.read(); c = in.read();` moves on.
            let is_other_example = value.is_call()
                && value.name() == next_value.name()
                && value.arguments().into_iter().any(|argument| is_replaced_before(argument, next));
            if !is_read
                && statement.parent() == next.parent()
                && (self.is_needless(value) || is_other_example)
            {
                self.gone.extend(between.iter().filter_map(|found| found.statement()).map(|it| it.id));
                self.gone.insert(statement.id);
                if statement == declaration {
                    self.edits.insert(
                        next.start(),
                        &declaration.source.text[declaration.start()..declarator.start()],
                    );
                }
                return;
            }
        }
    }

    fn drop_store(&mut self, statement: Node, value: Option<Node>) {
        match value.filter(|value| !self.is_needless(*value)) {
            Some(call) => self.edits.replace(statement.start()..call.start(), ""),
            None => drop(self.gone.insert(statement.id)),
        }
    }

    fn is_needless(&self, value: Node) -> bool {
        let only_makes = |call: Node| {
            self.trim == Trim::Bold
                && ["create", "new", "make", "build"].iter().any(|word| call.name().starts_with(word))
        };
        let only_reads = (value.walk().filter(|node| node.is("method_invocation")))
            .all(|call| is_query(call) || only_makes(call))
            && !value.walk().any(is_written);
        let has_call = value.walk().any(Node::is_call);
        let is_used_elsewhere = |parameter: Node| {
            value.source.text.matches(parameter.text()).count()
                > value.text().matches(parameter.text()).count()
        };
        let hides_no_parameter = value
            .walk()
            .filter(|node| node.is("identifier") && node.text().starts_with(FENCE))
            .all(is_used_elsewhere);
        let is_static = |call: Node| {
            call.field("object")
                .is_some_and(|object| object.is_call() || object.text().starts_with(char::is_uppercase))
        };
        let uses_no_local = value.walk().all(|node| !node.is_variable() || declaration_of(node).is_none());
        let stands_apart =
            uses_no_local && value.walk().filter(|node| node.is("method_invocation")).all(is_static);
        // An object that is made for this call alone.
        let is_lone_use = |name: Node| {
            let is_new = name.parent().field("value").is_some_and(is_plain_new);
            is_new && variable_uses(name, value.source.root()).count() == 1
        };
        let stands_apart =
            stands_apart || value.field("object").and_then(declaration_of).is_some_and(is_lone_use);
        !has_call && only_reads
            || self.trim == Trim::Bold
                && !value.ancestors().any(Node::is_open_loop)
                && hides_no_parameter
                && (only_reads || stands_apart || value.end() <= self.first_parameter)
    }

    /// A loop over examples, whose variable a parameter has replaced, would only repeat itself.
    fn unwrap_loop(&mut self, node: Node) -> bool {
        let counter = node
            .field("init")
            .and_then(|init| init.declarators().next())
            .and_then(|declarator| declarator.field("name"));
        let (Some(variable), Some(body)) = (node.field("name").or(counter), node.field("body")) else {
            return false;
        };
        let jumps = body.walk().any(|inner| matches!(inner.kind(), "break_statement" | "continue_statement"));
        if self.trim != Trim::Bold
            || jumps
            || !node.parent().is_statement_list()
            || !body.text().contains(FENCE)
            || variable_uses(variable, body).next().is_some()
        {
            return false;
        }
        let statements: Vec<Node> = if body.is("block") { body.children().collect() } else { vec![body] };
        let (Some(first), Some(last)) = (statements.first(), statements.last()) else { return false };
        let text = &node.source.text[node.source.comments_above(first.start())..last.end()];
        self.edits.replace(node.span(), reindent(text, first.indent(), node.indent()));
        true
    }
}

/// The statement `variable = value;` and its value.
fn store_at(variable: Node<'_>) -> Option<(Node<'_>, Option<Node<'_>>)> {
    let assignment = variable.parent();
    let value = assignment
        .field("right")
        .filter(|_| is_written(variable) && assignment.parent().is("expression_statement"))?;
    (variable.source.text[variable.end()..value.start()].trim() == "=")
        .then(|| (assignment.parent(), Some(value)))
}

/// Whether this variable gets another value between here and `next`.
fn is_replaced_before(variable: Node, next: Node) -> bool {
    let is_store = |node: Node| node.text() == variable.text() && store_at(node).is_some();
    variable.is_variable()
        && (next.parent().walk())
            .any(|node| (variable.end()..next.start()).contains(&node.start()) && is_store(node))
}

fn repeats_the_check_before(statement: Node) -> bool {
    let is_check = |call: Node| call.name().starts_with("assert");
    statement.is("expression_statement")
        && statement.expression().is_some_and(|call| call.is_call() && is_check(call))
        && statement.walk().filter(|node| node.is_call()).all(|call| is_check(call) || is_query(call))
        && (statement.parent().children().take_while(|sibling| *sibling != statement).last())
            .is_some_and(|before| before.text() == statement.text())
}

fn is_plain_new(value: Node) -> bool {
    value.is("object_creation_expression") && value.arguments().into_iter().all(Node::is_literal)
}

/// `variable.set("literal");`, which matters to nothing unless the variable is read.
fn only_changes_it(variable: Node) -> bool {
    let call = variable.parent();
    variable.role() == "object"
        && call.parent().is("expression_statement")
        && !cleans_up(call.parent())
        && call
            .arguments()
            .into_iter()
            .all(|it| it.is_literal() || it.is("identifier") && it.text().starts_with(FENCE))
        && (["set", "add", "put", "append"].iter().any(|word| call.name().starts_with(word))
            || reports_soft_failures(call))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tidied(statements: &str, trim: Trim) -> String {
        let body = format!("{{\n{}\n}}", statements.replace('$', "𝒫0𝒫").replace("; ", ";\n"));
        tidy(body, trim).trim_matches(['{', '}', '\n']).replace("𝒫0𝒫", "$").replace(";\n", "; ")
    }

    #[test]
    fn what_only_fed_dropped_code_goes() {
        let cases = [
            (r#"String a = "x"; String b = a + "y"; check(f($));"#, "check(f($));"),
            ("T t = new T($); int n = t.getSize(); check(t);", "T t = new T($); check(t);"),
            ("T t = new T($); int n = t.next(); check(t);", "T t = new T($); t.next(); check(t);"),
            (r#"String s = U.f("a"); s = U.f("b"); s = U.f($); check(s);"#, "String s = U.f($); check(s);"),
            ("T t; g(); t = f($); check(t);", "g(); T t = f($); check(t);"),
            ("T t = new T(); int n = t.add($); check(f($));", "check(f($));"),
            ("int n = 1; f(n); n = 2; check($);", "int n = 1; f(n); check($);"),
            ("String s = $; check(s, f(s));", "check($, f($));"),
            ("T a = new T($); T b = new T(); b.setX(1); check(a);", "T a = new T($); check(a);"),
            ("T a = f.createA($); T b = f.createB($); check(b);", "T b = f.createB($); check(b);"),
            ("T t = f($); assertTrue(t.isOn()); assertTrue(t.isOn());", "T t = f($); assertTrue(t.isOn());"),
            (
                "T t = f($); assertTrue(t.next()); assertTrue(t.next());",
                "T t = f($); assertTrue(t.next()); assertTrue(t.next());",
            ),
            (
                "T t = f($); int c = t.read(); c = t.read(); check(c);",
                "T t = f($); int c = t.read(); c = t.read(); check(c);",
            ),
            (
                "P p = new P(); p.put($, 1); R r = run(p); p = new P(); p.put($, 2); r = run(p); check(r);",
                "P p = new P(); p.put($, 2); R r = run(p); check(r);",
            ),
            (r#"String[] all = {"a"}; for (String s : all) check($);"#, "check($);"),
            (
                "while (i.hasNext()) { T t = i.next(); check($); } end();",
                "while (i.hasNext()) { i.next(); check($); } end();",
            ),
        ];
        for (before, after) in cases {
            assert_eq!(tidied(before, Trim::Bold), after);
        }
    }

    #[test]
    fn a_cautious_trim_keeps_every_call() {
        assert_eq!(tidied("int n = start(); int m = 2; check($);", Trim::Cautious), "start(); check($);");
    }
}
