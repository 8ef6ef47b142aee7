//! Writes that some code must throw: by `assertThrows` wherever the project has it, whatever the original did.

use super::checks::{CheckWriter, place_of_check};
use crate::java::assertions::is_bare_fail;
use crate::java::dialect::Expectation;
use crate::java::style::{indent, reindent};
use crate::java::syntax::{Node, NodeId, declaration_of, is_written, store_at, tokens, variable_uses};
use crate::model::case::{Answer, Check};
use crate::model::names::simple_name;
use itertools::Itertools;
use std::collections::BTreeSet;

impl<'a> CheckWriter<'_, 'a> {
    /// The check that a call throws, in the place of its statement or of the code that catches it.
    pub fn refuse(&mut self, call: Node<'a>, gone: &BTreeSet<NodeId>) {
        let Answer::Throws { class, message } = &self.case.rows[0].expected[0] else { return };
        let Some(statement) = call.statement() else { return };
        let holder = self.test.catcher_of(call).unwrap_or(statement);
        let before = statement.parent().children().take_while(|it| *it != statement && holder != statement);
        let mut lines = self.lines_of(before.filter(|it| !gone.contains(&it.id)), holder);
        let (kind, name) = (self.code.classes.type_reference(class), self.new_name("thrown"));
        let message = message.as_ref().map(|_| self.expected());
        let thrown = Expectation {
            kind: &kind,
            simple_name: simple_name(class),
            name: &name,
            message: message.as_deref(),
        };
        lines.extend(self.dialect.throws(
            &self.text(call),
            &thrown,
            self.fits_lambda(&[call], gone),
            self.style,
        ));
        self.replace(holder, &lines);
    }

    /// The `fail` after a `try` that is written anew.
    pub fn needless_fails(&self, places: &[Node<'a>]) -> Option<NodeId> {
        let attempt = match self.case.first_check() {
            Check::Throws { .. } => self.test.catcher_of(places[0]),
            _ => self.expecting_clause().map(Node::parent),
        };
        Some(attempt?.next_sibling().filter(|next| is_bare_fail(*next))?.id)
    }

    /// Rewrites a `try` that the checks expect to throw.
    pub fn modernize(&mut self, gone: &BTreeSet<NodeId>) {
        let Some(clause) = self.expecting_clause() else { return };
        let (attempt, Some(parameter)) = (clause.parent(), clause.child("catch_formal_parameter")) else {
            return;
        };
        let stays = |it: &Node| !gone.contains(&it.id) && !is_bare_fail(*it) && !it.is("return_statement");
        let [tried, handling] =
            [attempt, clause].map(|it| Vec::from_iter(it.members().into_iter().filter(stays)));
        let (kind, name) = (parameter.child("catch_type").map_or("", Node::text), parameter.name());
        let handler = self.lines_of(handling.into_iter(), attempt);
        let is_named = handler.iter().any(|line| tokens(line).contains(&&*name));
        let catcher =
            self.dialect.catcher(is_named).filter(|_| !kind.contains('|') && self.fits_lambda(&tried, gone));
        let Some(catcher) = catcher else {
            let last = attempt.members().into_iter().rfind(|it| !gone.contains(&it.id));
            if let Some(last) = last.filter(|it| !is_bare_fail(*it)) {
                self.replace(last, &[self.edits.text_of(last.span()), self.dialect.fail(kind)]);
            }
            return;
        };
        let stored =
            |it: Node<'a>| Some(it.field("right").filter(|_| it.is("assignment_expression")).unwrap_or(it));
        let call = match tried[..] {
            [only] => {
                only.expression().and_then(stored).or_else(|| only.declarators().next()?.field("value"))
            }
            _ => None,
        };
        let code =
            call.filter(|it| it.is_call()).map(|it| reindent(&self.text(it), it.indent(), attempt.indent()));
        let code = code.unwrap_or_else(|| {
            let outer = attempt.indent();
            let inside = self.lines_of(tried.into_iter(), attempt).join(&format!("\n{outer}"));
            format!("{{\n{}\n{outer}}}", indent(&format!("{outer}{inside}"), &self.style.unit))
        });
        let first = self.expectation(&catcher, kind, is_named.then_some(&name), &code);
        self.replace(attempt, &[vec![first], handler].concat());
    }

    /// The `catch` that holds a check, or the one that an author's `try` and `fail` expect to reach.
    fn expecting_clause(&self) -> Option<Node<'a>> {
        let of_check = |check: &Check| {
            let place = place_of_check(self.test, check);
            let fails =
                |it: &Node| it.members().into_iter().any(|it| is_bare_fail(it) || it.is("throw_statement"));
            let expects = place.is_try() && (fails(&place) || place.next_sibling().is_some_and(is_bare_fail));
            let clauses = place.children().filter(|it| expects && it.is("catch_clause") && !fails(it));
            let around = place.statement().map(|it| it.parent().parent()).filter(|it| it.is("catch_clause"));
            clauses.exactly_one().ok().or(around)
        };
        let is_plain = |it: Node| it.is("try_statement") && it.child("finally_clause").is_none();
        self.case.checks().find_map(of_check).filter(|clause| is_plain(clause.parent()))
    }

    /// Each at the indentation of `holder`, but for its first line.
    fn lines_of(&self, statements: impl Iterator<Item = Node<'a>>, holder: Node) -> Vec<String> {
        statements.map(|it| reindent(&self.edits.text_of(it.span()), it.indent(), holder.indent())).collect()
    }

    fn expectation(&self, catcher: &str, kind: &str, name: Option<&str>, code: &str) -> String {
        let call = format!("{catcher}({kind}.class, () -> {code})");
        name.map_or(format!("{call};"), |name| self.declaration(kind, name, &call))
    }

    /// A lambda can use only those locals that are given one value.
    fn fits_lambda(&self, code: &[Node], gone: &BTreeSet<NodeId>) -> bool {
        let is_gone = |node: Node| node.ancestors().any(|outer| gone.contains(&outer.id));
        let is_changed = |variable: Node| {
            let is_outer = |local: &Node| !code.iter().any(|it| it.holds(*local));
            let is_kept = self.edits.text_of(variable.span()) == variable.text();
            declaration_of(variable).filter(|local| is_kept && is_outer(local)).is_some_and(|local| {
                let mut writes =
                    variable_uses(local, self.test.body()).filter(|it| is_written(*it) && !is_gone(*it));
                let is_lone_store = code.len() == 1 && store_at(variable).is_some();
                !is_lone_store && writes.next().is_some()
            })
        };
        !code.is_empty()
            && !code.iter().flat_map(|it| it.walk()).filter(|it| it.is_variable()).any(is_changed)
    }
}
