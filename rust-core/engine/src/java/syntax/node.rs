//! A place in a syntax tree, and the questions that the stages ask of one.

use super::source::{Entry, Source};
use super::tokens::token_spans;
use crate::model::ids::NodeId;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub source: &'a Source,
    pub id: NodeId,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.source.entries[self.id as usize]
    }

    pub fn kind(self) -> &'static str {
        self.entry().kind()
    }

    pub fn is(self, kind: &str) -> bool {
        self.kind() == kind
    }

    /// The name of the parent's field that holds this node, or nothing.
    pub fn role(self) -> &'static str {
        self.entry().field()
    }

    pub fn start(self) -> usize {
        self.entry().start as usize
    }

    pub fn end(self) -> usize {
        self.entry().end as usize
    }

    pub fn span(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn text(self) -> &'a str {
        &self.source.text[self.span()]
    }

    pub fn line(self) -> usize {
        self.source.line_of(self.start())
    }

    pub fn last_line(self) -> usize {
        self.source.line_of(self.end())
    }

    pub fn covers_line(self, line: usize) -> bool {
        (self.line()..=self.last_line()).contains(&line)
    }

    /// The white space that begins this node's first line.
    pub fn indent(self) -> &'a str {
        let line = &self.source.text[self.source.line_start(self.start())..self.start()];
        &line[..line.len() - line.trim_start().len()]
    }

    /// The root is its own parent.
    pub fn parent(self) -> Node<'a> {
        self.source.node(self.entry().parent)
    }

    /// This node, and then its ancestors.
    pub fn outwards(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), |node| (node.id != 0).then(|| node.parent()))
    }

    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        self.outwards().skip(1)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let within = move |id| (id < self.entry().after).then(|| self.source.node(id));
        std::iter::successors(within(self.id + 1), move |child| within(child.entry().after))
    }

    /// This node and all below it, in source order.
    pub fn walk(self) -> impl Iterator<Item = Node<'a>> {
        (self.id..self.entry().after).map(move |id| self.source.node(id))
    }

    /// The nodes of one kind that [`Node::walk`] meets.
    pub fn find_all(self, kind: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.walk().filter(move |node| node.is(kind))
    }

    /// Whether `other` is this node or lies below it.
    pub fn holds(self, other: Node) -> bool {
        (self.id..self.entry().after).contains(&other.id)
    }

    pub fn field(self, role: &str) -> Option<Node<'a>> {
        self.children().find(|child| child.role() == role)
    }

    pub fn child(self, kind: &str) -> Option<Node<'a>> {
        self.children().find(|child| child.is(kind))
    }

    pub fn next_sibling(self) -> Option<Node<'a>> {
        let next = self.entry().after;
        (next < self.parent().entry().after).then(|| self.source.node(next))
    }

    /// What a declaration declares or a call calls, as the compiler spells it; else nothing.
    pub fn name(self) -> Cow<'a, str> {
        self.field("name").map_or(Cow::Borrowed(""), Node::identifier)
    }

    pub fn identifier(self) -> Cow<'a, str> {
        let text = self.text();
        if !text.contains("\\u") {
            return Cow::Borrowed(text);
        }
        let mut parts = text.split("\\u");
        let mut units: Vec<u16> = parts.next().unwrap_or_default().encode_utf16().collect();
        for part in parts {
            let (digits, rest) = part.trim_start_matches('u').split_at_checked(4).unwrap_or_default();
            units.extend(u16::from_str_radix(digits, 16).into_iter().chain(rest.encode_utf16()));
        }
        Cow::Owned(String::from_utf16_lossy(&units))
    }

    pub fn arguments(self) -> Vec<Node<'a>> {
        self.field("arguments").map_or_else(Vec::new, |list| list.children().collect())
    }

    pub fn parameters(self) -> impl Iterator<Item = Node<'a>> {
        self.field("parameters").into_iter().flat_map(Node::children)
    }

    /// This call, the one that it is made on, and so on to the start of their chain.
    pub fn call_chain(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), |call| call.field("object"))
    }

    /// Where an expression has its sign.
    pub fn operator(self) -> Option<Range<usize>> {
        let gap = match (self.kind(), self.children().next()) {
            ("binary_expression" | "assignment_expression", _) => {
                self.field("left")?.end()..self.field("right")?.start()
            }
            ("update_expression", Some(only)) if only.start() == self.start() => only.end()..self.end(),
            ("update_expression" | "unary_expression", Some(only)) => self.start()..only.start(),
            _ => return None,
        };
        let text = &self.source.text[gap.clone()];
        let sign = token_spans(text).reduce(|first, last| first.start..last.end)?;
        Some(gap.start + sign.start..gap.start + sign.end)
    }

    pub fn sign(self) -> &'a str {
        &self.source.text[self.operator().unwrap_or(0..0)]
    }

    /// Without casts and parentheses.
    pub fn bare(self) -> Node<'a> {
        let is_wrapped = matches!(self.kind(), "cast_expression" | "parenthesized_expression");
        self.children().last().filter(|_| is_wrapped).map_or(self, Node::bare)
    }

    pub fn is_call(self) -> bool {
        matches!(self.kind(), "method_invocation" | "object_creation_expression")
    }

    pub fn is_literal(self) -> bool {
        match self.kind() {
            "true" | "false" => true,
            "unary_expression" => self.text().starts_with('-') && self.children().all(Node::is_literal),
            kind => kind.ends_with("_literal") && kind != "class_literal",
        }
    }

    pub fn is_type(self) -> bool {
        matches!(
            self.kind(),
            "class_declaration"
                | "interface_declaration"
                | "enum_declaration"
                | "record_declaration"
                | "annotation_type_declaration"
        )
    }

    /// A method that its framework calls before tests.
    pub fn is_set_up(self) -> bool {
        self.is("method_declaration")
            && (self.name() == "setUp" || self.annotations().any(|it| it.simple_name().starts_with("Before")))
    }

    pub fn is_statement(self) -> bool {
        match self.kind() {
            "local_variable_declaration" => self.role() != "init",
            "switch_expression" => self.parent().is_statement_list(),
            kind => kind.ends_with("_statement"),
        }
    }

    pub fn is_statement_list(self) -> bool {
        matches!(self.kind(), "block" | "constructor_body" | "switch_block_statement_group")
    }

    pub fn is_loop(self) -> bool {
        matches!(self.kind(), "for_statement" | "enhanced_for_statement" | "while_statement" | "do_statement")
    }

    /// A loop that only its body can end.
    pub fn is_open_loop(self) -> bool {
        self.is_loop() && !self.is("enhanced_for_statement") && self.field("update").is_none()
    }

    pub fn is_try(self) -> bool {
        matches!(self.kind(), "try_statement" | "try_with_resources_statement")
    }

    /// The innermost statement that is or holds this node.
    pub fn statement(self) -> Option<Node<'a>> {
        self.outwards().find(|node| node.is_statement())
    }

    /// The `f(x)` of `() -> f(x)`.
    pub fn is_lambda_expression_body(self) -> bool {
        self.role() == "body" && self.parent().is("lambda_expression") && !self.is("block")
    }

    /// The expression of an expression statement. A lambda's body without braces stands for such a statement.
    pub fn expression(self) -> Option<Node<'a>> {
        let of_statement = self.children().next().filter(|_| self.is("expression_statement"));
        of_statement.or(self.is_lambda_expression_body().then_some(self))
    }

    /// The fields, methods, initializers and types that a type declares.
    pub fn members(self) -> Vec<Node<'a>> {
        self.field("body").map_or_else(Vec::new, |body| body.children().collect())
    }

    pub fn declarators(self) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(|child| child.role() == "declarator")
    }

    pub fn modifier(self, word: &str) -> Option<Node<'a>> {
        self.child("modifiers")?.children().find(|modifier| modifier.text() == word)
    }

    pub fn annotations(self) -> impl Iterator<Item = Node<'a>> {
        let modifiers = self.child("modifiers").into_iter().flat_map(Node::children);
        modifiers.filter(|node| node.kind().ends_with("annotation"))
    }

    pub fn annotation(self, name: &str) -> Option<Node<'a>> {
        self.annotations().find(|annotation| annotation.simple_name() == name)
    }

    /// The last part of the name of an annotation, or of a type without its type arguments.
    pub fn simple_name(self) -> &'a str {
        let text =
            if self.kind().ends_with("annotation") { self.field("name").unwrap_or(self) } else { self }
                .text();
        text.split('<').next().and_then(|name| name.rsplit('.').next()).unwrap_or(text).trim()
    }

    /// The `key = value` pair of an annotation.
    pub fn attribute(self, key: &str) -> Option<Node<'a>> {
        self.arguments().into_iter().find(|pair| pair.field("key").is_some_and(|found| found.text() == key))
    }
}
