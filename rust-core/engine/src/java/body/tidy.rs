//! Clears away the locals that a printed body no longer needs. It drops no call of a method, so it needs no trial.

use super::groups::lone_check;
use crate::java::assertions::is_plain_data;
use crate::java::placeholder::FENCE;
use crate::java::style::reindent;
use crate::java::syntax::{Edits, Node, Source, is_written, store_at, variable_uses};
use itertools::Itertools;
use std::collections::BTreeSet;

/// Nothing if the body reads a local whose value was cut. `has_input_in_loop` says that a row may have taken the
/// place of a loop's variable.
pub fn tidy(mut body: String, has_input_in_loop: bool) -> Option<String> {
    loop {
        let source = Source::parse(body);
        let (mut edits, mut gone) = (Edits::new(&source), BTreeSet::new());
        let statements =
            || source.root().walk().filter(|node| node.is_statement() && source.error_line.is_none());
        let locals = statements().filter_map(Local::of).collect::<Vec<_>>();
        locals.iter().for_each(|local| gone.extend(local.tidy(&mut edits).iter().map(|it| it.id)));
        edits.remove_all(&gone);
        if edits.is_empty() {
            let unwrapped = |it: Node| lone_check(it).or_else(|| loop_body(it).filter(|_| has_input_in_loop));
            let first = statements().find_map(|it| Some((it, unwrapped(it)?)));
            first.into_iter().for_each(|(statement, text)| edits.replace(statement.span(), text));
        }
        if edits.is_empty() {
            return locals.iter().all(Local::has_value).then(|| source.text.clone());
        }
        body = edits.apply();
    }
}

struct Local<'a> {
    declaration: Node<'a>,
    declarator: Node<'a>,
    uses: Vec<Node<'a>>,
}

impl<'a> Local<'a> {
    fn of(declaration: Node<'a>) -> Option<Local<'a>> {
        let declarator = declaration.declarators().exactly_one().ok()?;
        let uses = variable_uses(declarator.field("name")?, declaration.parent()).collect();
        Some(Local { declaration, declarator, uses })
    }

    fn has_value(&self) -> bool {
        self.declarator.field("value").is_some() || self.uses.first().is_none_or(|first| is_written(*first))
    }

    /// Gives the statements that go.
    fn tidy(&self, edits: &mut Edits) -> Vec<Node<'a>> {
        let (declaration, value) = (self.declaration, self.declarator.field("value"));
        let stores: Vec<(Node, Node)> = self.uses.iter().filter_map(|found| store_at(*found)).collect();
        let is_parameter = |it: &Node| it.is("identifier") && it.text().starts_with(FENCE);
        if stores.len() == self.uses.len() {
            // Nothing reads it, so only the calls that filled it stay.
            let all = stores.into_iter().chain(value.map(|value| (declaration, value)));
            let (idle, calls): (Vec<_>, Vec<_>) =
                all.partition(|(_, value)| is_plain_data(*value) || is_new(*value));
            if calls.iter().any(|(_, value)| !value.is_call()) {
                return Vec::new();
            }
            calls.iter().for_each(|(statement, call)| edits.replace(statement.start()..call.start(), ""));
            idle.into_iter().map(|it| it.0).chain(value.is_none().then_some(declaration)).collect()
        } else if let Some(parameter) =
            value.filter(is_parameter).filter(|_| !self.uses.iter().copied().any(is_written))
        {
            self.uses.iter().for_each(|found| edits.replace(found.span(), parameter.text()));
            vec![declaration]
        } else if let Some((first, _)) = stores.first().filter(|(first, _)| {
            value.is_none_or(is_plain_data)
                && first.parent() == declaration.parent()
                && self.uses.iter().filter(|it| it.start() < first.end()).count() == 1
                && self.declarator.field("dimensions").is_none()
        }) {
            let head = &declaration.source.text[declaration.start()..self.declarator.start()];
            edits.insert(first.start(), head);
            vec![declaration]
        } else {
            Vec::new()
        }
    }
}

/// A trial may have needed the object for an assertion that a new check has replaced.
fn is_new(value: Node) -> bool {
    value.is("object_creation_expression") && value.arguments().into_iter().all(is_plain_data)
}

/// A loop over examples that no longer reads its variable would only repeat itself.
fn loop_body(node: Node) -> Option<String> {
    let counter = || node.field("init")?.declarators().next()?.field("name");
    let (variable, body) =
        (node.field("name").or_else(counter).filter(|_| node.is_loop())?, node.field("body")?);
    let jumps = body.walk().any(|inner| matches!(inner.kind(), "break_statement" | "continue_statement"));
    let statements: Vec<Node> = if body.is("block") { body.children().collect() } else { vec![body] };
    let (first, last) = (statements.first()?, statements.last()?);
    let is_idle =
        !jumps && node.parent().is_statement_list() && variable_uses(variable, body).next().is_none();
    is_idle.then(|| reindent(&node.source.text[first.start()..last.end()], first.indent(), node.indent()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tidied(statements: &str) -> Option<String> {
        let body = format!("{{\n{}\n}}", statements.replace('$', "𝒫0𝒫").replace("; ", ";\n"));
        Some(tidy(body, true)?.trim_matches(['{', '}', '\n']).replace("𝒫0𝒫", "$").replace(";\n", "; "))
    }

    #[test]
    fn data_that_nothing_reads_goes_and_every_call_stays() {
        let cases = [
            (r#"String a = "x"; String b = a + "y"; check(f($));"#, "check(f($));"),
            ("T t = new T($); int n = t.getSize(); check(t);", "T t = new T($); t.getSize(); check(t);"),
            ("T t; g(); t = f($); check(t);", "g(); T t = f($); check(t);"),
            ("T t = null; t = f($); check(t);", "T t = f($); check(t);"),
            ("int n = 1; n = n + 1; check(n);", "int n = 1; n = n + 1; check(n);"),
            ("T t; check($);", "check($);"),
            ("String s = $; check(s, f(s));", "check($, f($));"),
            (r#"String[] all = {"a"}; for (String s : all) check($);"#, "check($);"),
        ];
        for (before, after) in cases {
            assert_eq!(tidied(before).as_deref(), Some(after));
        }
    }

    #[test]
    fn a_local_that_has_lost_its_value_cannot_be_read() {
        assert_eq!(tidied("T t; check(t);"), None);
    }
}
