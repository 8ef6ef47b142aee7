//! Breaks the lines of a Java file that are too long, where a person would.

use super::habits::{Habits, can_be_wrapped, width};
use super::syntax::{Edits, Node, Source};
use std::ops::Range;

/// Each pass breaks each long line once.
const MOST_PASSES: usize = 80;

/// A line with no place to break stays as it is.
pub fn wrap(text: String, habits: &Habits, continuation: &str) -> String {
    wrap_new_lines(text, "", habits, continuation)
}

/// So does one that the `old` text has too.
pub fn wrap_new_lines(mut text: String, old: &str, habits: &Habits, continuation: &str) -> String {
    let limit = habits.line_limit;
    let is_long =
        |line: &str| width(line) > limit && can_be_wrapped(line) && old.lines().all(|it| it != line);
    for _ in 0..MOST_PASSES {
        if !text.lines().any(is_long) {
            break;
        }
        let source = Source::parse(text);
        let (mut edits, mut start) = (Edits::new(&source), 0);
        for line in source.text.split('\n') {
            if is_long(line) {
                let room =
                    line.char_indices().map(|(at, _)| at).take_while(|at| width(&line[..*at]) <= limit);
                let line = LongLine {
                    source: &source,
                    start,
                    last_fitting: start + room.last().unwrap_or(0),
                    continuation,
                    trails_operators: habits.trails_operators,
                };
                let found = line.in_comment().or_else(|| line.between_nodes()).or_else(|| line.in_text());
                found.into_iter().for_each(|(range, text)| edits.replace(range, text));
            }
            start += line.len() + 1;
        }
        if edits.is_empty() {
            return source.text;
        }
        text = edits.apply();
    }
    text
}

struct LongLine<'a> {
    source: &'a Source,
    start: usize,
    /// What stands before this offset fits.
    last_fitting: usize,
    continuation: &'a str,
    trails_operators: bool,
}

type Break = (Range<usize>, String);

impl LongLine<'_> {
    fn fitting(&self) -> &str {
        &self.source.text[self.start..self.last_fitting]
    }

    fn indent(&self) -> &str {
        &self.fitting()[..self.fitting().len() - self.fitting().trim_start().len()]
    }

    fn in_comment(&self) -> Option<Break> {
        let comment = self.source.comments.iter().find(|comment| comment.contains(&self.last_fitting))?;
        let words = comment.start.max(self.start + self.indent().len()) + "/** ".len();
        let space = self.fitting().rfind(' ').map(|at| self.start + at).filter(|at| *at > words)?;
        let lead = match &self.source.text[comment.start..comment.start + 2] {
            "//" => "// ",
            _ if comment.start < self.start => "* ",
            _ => " * ",
        };
        Some((space..space + 1, format!("\n{}{lead}", self.indent())))
    }

    /// The last of the outermost places that leave less on both lines. Checkers may refuse a line that starts
    /// with a parenthesis, so that is the last choice.
    fn between_nodes(&self) -> Option<Break> {
        let is_on_line = |node: &Node| (self.start..self.last_fitting + 2).contains(&node.start());
        let breaks = self.source.root().walk().filter(is_on_line).filter_map(|node| {
            let at = self.break_before(node)?;
            let end = self.source.text[..at].trim_end().len();
            let indent = format!("{}{}", outermost_of_chain(node.parent()).indent(), self.continuation);
            let gains = end > self.start
                && end <= self.last_fitting
                && width(&self.source.text[self.start..at]) > width(&indent) + 2;
            let rank = (self.source.text[at..].starts_with('('), node.ancestors().count());
            gains.then(|| (rank, (end..at, format!("\n{indent}"))))
        });
        breaks.min_by_key(|(rank, (range, _))| (*rank, usize::MAX - range.start)).map(|(_, found)| found)
    }

    /// Makes a sum of a string literal.
    fn in_text(&self) -> Option<Break> {
        let is_too_long =
            |node: &Node| node.start() < self.last_fitting && node.end() + 4 > self.last_fitting;
        let literal = self.source.root().find_all("string_literal").find(is_too_long)?;
        let is_operand = matches!(literal.role(), "object" | "value" | "operand")
            && !literal.parent().is("variable_declarator");
        // An annotation's text may name a member, which must stay easy to find.
        let is_name = literal.ancestors().any(|outer| outer.is("annotation"));
        if is_operand || is_name || literal.text().starts_with(r#"""""#) {
            return None;
        }
        let (above, below) = if self.trails_operators { (" +", "") } else { ("", "+ ") };
        let end = self.last_fitting.min(literal.end() - 1);
        let text = &self.source.text[literal.start()..end];
        let is_outside_escape = |at: &usize| {
            text[..*at].chars().rev().take(5).all(|letter| letter != '\\')
                || text[*at..].starts_with('\\') && !text[..*at].ends_with('\\')
        };
        let fits = |at: &usize| literal.start() + at + above.len() < self.last_fitting;
        let places = || text.char_indices().map(|(at, _)| at).skip(2).filter(fits).filter(is_outside_escape);
        let after_space = places().filter(|at| text[..*at].ends_with(' ') && *at * 2 > text.len()).last();
        let at = literal.start() + after_space.or_else(|| places().last())?;
        let indent = outermost_of_chain(literal).indent();
        Some((at..at, format!("\"{above}\n{indent}{}{below}\"", self.continuation)))
    }

    /// Where a new line may start for this node: at the node, or at the operator before it.
    fn break_before(&self, node: Node) -> Option<usize> {
        let parent = node.parent();
        let after = |role| {
            let end = parent.field(role)?.end();
            Some(node.source.text.len() - node.source.text[end..].trim_start().len())
        };
        match (parent.kind(), node.role()) {
            ("argument_list" | "formal_parameters" | "annotation_argument_list", _) => Some(node.start()),
            ("array_initializer" | "element_value_array_initializer", _) if node.id > parent.id + 1 => {
                Some(node.start())
            }
            ("variable_declarator", "value") | ("assignment_expression", "right") => Some(node.start()),
            ("method_declaration", "name") if node.end() + "() {".len() > self.last_fitting => {
                Some(node.start())
            }
            ("lambda_expression", "body") if !node.is("block") => Some(node.start()),
            ("binary_expression", "right") if self.trails_operators => Some(node.start()),
            ("binary_expression", "right") => after("left"),
            ("method_invocation", "name") if parent.field("object").is_some_and(Node::is_call) => {
                after("object")
            }
            _ => matches!(node.kind(), "throws" | "superclass" | "super_interfaces").then(|| node.start()),
        }
    }
}

fn outermost_of_chain(node: Node<'_>) -> Node<'_> {
    node.ancestors().take_while(|outer| outer.is("binary_expression")).last().unwrap_or(node)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::literal::{self, Letters};
    use crate::model::value::Value;

    fn habits(line_limit: usize, trails_operators: bool) -> Habits {
        let mut habits = Habits::default();
        (habits.line_limit, habits.trails_operators) = (line_limit, trails_operators);
        habits
    }

    #[test]
    fn a_line_starts_with_no_parenthesis_and_has_its_operator_where_the_neighbours_do() {
        let wrapped =
            |code: &str, trails| wrap(format!("class A {{ {{\n{code}\n}} }}"), &habits(30, trails), "  ");
        assert!(wrapped("is(Some.class, () -> make(aLongName));", false).contains("() ->\n  make("));
        assert!(
            wrapped("check(firstOfThem + secondOfThemAllInTheList);", false).contains("Them\n    + second")
        );
        assert!(
            wrapped("check(firstOfThem + secondOfThemAllInTheList);", true).contains("Them +\n    second")
        );
    }

    #[test]
    fn breaks_comments_signatures_and_calls_at_their_outermost_places() {
        let text = "class A {\n  // one two three four five six seven\n  void adds(String name, int count) {\n    check(make(name, count), other(name));\n  }\n}";
        assert_eq!(
            wrap(text.to_owned(), &habits(32, false), "    "),
            "class A {\n  // one two three four five\n  // six seven\n  void adds(String name,\n      int count) {\n    check(make(name, count),\n        other(name));\n  }\n}"
        );
    }

    proptest::proptest! {
        #[test]
        fn a_long_text_is_split_between_its_escapes(text in "[a \\\\\"\né]{0,200}", trails: bool) {
            let literal = literal::java(&Value::text(&text), "", Letters::Ascii);
            let wrapped = wrap(format!("class A {{\n  Object o = of({literal}, 1);\n}}"), &habits(40, trails), "  ");
            assert!(wrapped.lines().all(|line| line.len() <= 40), "{wrapped}");
            let source = Source::parse(wrapped);
            let pieces: Vec<&str> = source.root().find_all("string_literal").map(|it| it.text()).collect();
            let is_whole = regex::Regex::new(r#"^"([a ]|\\(u00e9|134|[n"\\]))*"$"#).unwrap();
            assert!(pieces.iter().all(|piece| is_whole.is_match(piece)), "{pieces:?}");
            let joined: String = pieces.iter().map(|piece| &piece[1..piece.len() - 1]).collect();
            assert_eq!(format!("\"{joined}\""), literal);
        }
    }
}
