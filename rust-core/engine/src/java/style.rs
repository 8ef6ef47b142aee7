//! How the author of a file lays out code.

use super::code::{Code, TestCode};
use super::expression::Spelling;
use super::literal::Letters;
use super::syntax::{Node, Source, SourceFile, traced};
use itertools::Itertools;

pub struct Style {
    /// One level of indentation.
    pub unit: String,
    brace_on_own_line: bool,
    pub final_parameters: bool,
    pub letters: Letters,
    level: u16,
}

impl Style {
    pub fn of(test: TestCode, declared_encoding: Option<&str>) -> Style {
        let (method, body, text) = (test.syntax(), test.body(), &test.file.source.text);
        let unit =
            method.indent().strip_prefix(method.parent().parent().indent()).filter(|unit| !unit.is_empty());
        let parameters: Vec<_> = test.file.source.root().find_all("formal_parameter").collect();
        let locals: Vec<_> = body.find_all("local_variable_declaration").collect();
        let sample = if parameters.is_empty() { locals } else { parameters };
        let likes_final =
            sample.iter().filter(|node| node.modifier("final").is_some()).count() * 2 > sample.len();
        let before_brace = &text[test.file.source.line_start(body.start())..body.start()];
        Style {
            unit: unit.unwrap_or("    ").to_owned(),
            brace_on_own_line: before_brace.trim().is_empty(),
            // Before Java 8 an anonymous class sees only final variables.
            final_parameters: likes_final || test.level < 8 && body.walk().any(|node| node.is("class_body")),
            letters: letters_of(test.file, declared_encoding),
            level: test.level,
        }
    }

    /// `replaced` is the author's expression that the values stand in for. A `new` collection may be changed.
    pub fn spelling<'a>(&self, code: &'a Code, replaced: Option<Node>) -> Spelling<'a> {
        let is_new_collection = |node: Node| {
            let class = node.field("type").map_or("", Node::simple_name);
            node.is("object_creation_expression")
                && ["List", "Set", "Map", "Deque"].iter().any(|it| class.ends_with(it))
        };
        let is_made =
            |node: Node| is_new_collection(traced(node)) || node.is("identifier") && traced(node) == node;
        Spelling {
            classes: &code.classes,
            letters: self.letters,
            level: self.level,
            is_mutable: replaced.is_some_and(is_made),
        }
    }

    /// A declaration with its braces, at no indentation.
    pub fn block(&self, head: &str, inside: &str) -> String {
        let gap = if self.brace_on_own_line { "\n" } else { " " };
        format!("{head}{gap}{{\n{}\n}}", indent(inside, &self.unit))
    }

    /// What sets off the continued lines of a statement.
    pub fn continuation(&self) -> String {
        self.unit.repeat(2)
    }
}

pub fn letters_of(file: &SourceFile, declared_encoding: Option<&str>) -> Letters {
    let writes_letters =
        file.charset.is_utf8() && declared_encoding.is_some() && !file.source.text.contains("\\u");
    if writes_letters { Letters::Unicode } else { Letters::Ascii }
}

pub fn indent(text: &str, by: &str) -> String {
    let indented = |line: &str| if line.trim().is_empty() { String::new() } else { format!("{by}{line}") };
    text.split('\n').map(indented).join("\n")
}

/// Moves every line but the first from one indentation to another.
pub fn reindent(text: &str, from: &str, to: &str) -> String {
    let moved = |(number, line): (usize, &str)| match line.strip_prefix(from) {
        Some(rest) if number > 0 && !rest.is_empty() => format!("{to}{rest}"),
        _ => line.to_owned(),
    };
    text.split('\n').enumerate().map(moved).join("\n")
}

/// Checkers may refuse two in a row, which cuts and insertions leave. Those in a text block are content.
pub fn with_single_blank_lines(text: String) -> String {
    let source = Source::parse(text);
    let literals: Vec<_> = source.root().find_all("string_literal").map(Node::span).collect();
    let is_surplus =
        |at: usize| source.text[..=at].ends_with("\n\n\n") && !literals.iter().any(|it| it.contains(&at));
    let kept = source.text.char_indices().filter(|(at, letter)| *letter != '\n' || !is_surplus(*at));
    kept.map(|(_, letter)| letter).collect()
}
