//! What a module's tests do alike, and a style checker may so demand of a new one.

use super::literal;
use super::syntax::{Node, SourceFile};
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

const SHORTEST_LIMIT: usize = 80;
const LONGEST_CODE: usize = 24;
/// One line in this many may be too long, as where a checker is told to look away.
const OUTLIERS: usize = 500;

#[derive(Default)]
pub struct Habits {
    pub line_limit: usize,
    /// Whether each method that is no test has Javadoc. Nothing if there is no such method.
    pub documents_helpers: Option<bool>,
    /// Whether a method's Javadoc may leave out its parameters.
    pub omits_tags: bool,
    /// Whether a wrapped line mostly ends with its operator, not starts the next with it.
    pub trails_operators: bool,
    /// Whether tables come from methods, and none is written as CSV.
    pub avoids_csv: bool,
    /// The words in the tests' texts, in lower case. Any other is likely to be noise.
    pub words: HashSet<String>,
    /// Their short texts, each with how often it stands there: by the kinds of their characters, and by the method or
    /// class that is given just that text.
    texts: HashMap<TextKind, HashMap<String, usize>>,
    /// For two groups of imports, how many more files put the first one first.
    order: HashMap<(String, String), i32>,
    /// How many more files part them with a blank line than not.
    gaps: HashMap<(String, String), i32>,
}

#[derive(Eq, Hash, PartialEq)]
enum TextKind {
    Form(String),
    GivenTo(String),
}

impl Habits {
    pub fn of<'a>(files: impl Iterator<Item = &'a SourceFile>) -> Habits {
        let (mut habits, mut widths, mut trailing) = (Habits::default(), Vec::new(), 0);
        let sources: Vec<_> = files.map(|file| &file.source).collect();
        let lacks_tags = |text: &str| !text.contains("@param") && !text.contains("@inheritDoc");
        let omits_tags =
            |method: Node| method.parameters().next().is_some() && javadoc(method).is_some_and(lacks_tags);
        let uses = |annotation: &str| sources.iter().any(|source| source.text.contains(annotation));
        habits.avoids_csv = uses("@MethodSource") && !uses("@CsvSource");
        for source in sources {
            widths.extend(source.text.lines().filter(|line| can_be_wrapped(line)).map(width));
            trailing += source.root().walk().map(trailing_vote).sum::<i32>();
            for (node, text) in source
                .root()
                .find_all("string_literal")
                .filter_map(|it| Some((it, literal::read(it)?.as_text()?)))
            {
                habits.words.extend(words_in(&text).map(str::to_lowercase));
                let call = Some(node.parent().parent()).filter(|it| it.is_call() && it.arguments() == [node]);
                let taker = call.map(|it| {
                    it.field("type").map_or_else(|| it.name().into_owned(), |it| it.simple_name().to_owned())
                });
                let kinds =
                    taker.map(TextKind::GivenTo).into_iter().chain([TextKind::Form(pattern_of(&text))]);
                for kind in kinds.filter(|_| text.len() <= LONGEST_CODE) {
                    *habits.texts.entry(kind).or_default().entry(text.clone()).or_default() += 1;
                }
            }
            habits.count_imports(&imports_of(source.root()));
            let documents = documents_all(source.root(), is_helper);
            habits.documents_helpers = habits.documents_helpers.into_iter().chain(documents).min();
            habits.omits_tags |= source.root().find_all("method_declaration").any(omits_tags);
        }
        widths.sort_unstable();
        let longest = widths.iter().rev().nth(widths.len() / OUTLIERS).copied().unwrap_or(0);
        Habits {
            line_limit: longest.next_multiple_of(10).max(SHORTEST_LIMIT),
            trails_operators: trailing > 0,
            ..habits
        }
    }

    fn count_imports(&mut self, imports: &[Node]) {
        let runs: Vec<&[Node]> =
            imports.chunk_by(|a, b| import_group(a.text()) == import_group(b.text())).collect();
        let group = |run: &[Node]| import_group(run[0].text()).to_owned();
        for (position, run) in runs.iter().enumerate() {
            for later in &runs[position + 1..] {
                *self.order.entry((group(run), group(later))).or_default() += 1;
                *self.order.entry((group(later), group(run))).or_default() -= 1;
            }
            if let Some(next) = runs.get(position + 1) {
                let is_parted = next[0].line() > run[run.len() - 1].line() + 1;
                *self.gaps.entry((group(run), group(next))).or_default() += if is_parted { 1 } else { -1 };
            }
        }
    }

    /// The tests' texts that have letters, digits and signs where this one has, the commonest first.
    pub fn texts_like(&self, text: &str) -> Vec<&str> {
        self.commonest(&TextKind::Form(pattern_of(text)))
    }

    /// Those that the tests give to a method or a constructor with this simple name, the commonest first.
    pub fn texts_given_to(&self, name: &str) -> Vec<&str> {
        self.commonest(&TextKind::GivenTo(name.to_owned()))
    }

    fn commonest(&self, kind: &TextKind) -> Vec<&str> {
        let all = self.texts.get(kind).into_iter().flatten();
        all.sorted_by_key(|(text, count)| (Reverse(**count), *text)).map(|(text, _)| &**text).collect()
    }

    /// Takes two groups of imports.
    pub fn puts_first(&self, a: &str, b: &str) -> bool {
        match self.order.get(&(a.to_owned(), b.to_owned())) {
            Some(votes) if *votes != 0 => *votes > 0,
            _ => (a != STATIC, a) < (b != STATIC, b),
        }
    }

    /// Whether a blank line stands between two groups of imports.
    pub fn parts(&self, above: &str, below: &str) -> bool {
        let is_alike =
            |(a, b): &(String, String)| (a == STATIC || b == STATIC) == (above == STATIC || below == STATIC);
        let of_alike = || self.gaps.iter().filter(|(pair, _)| is_alike(pair)).map(|(_, votes)| votes).sum();
        self.gaps.get(&(above.to_owned(), below.to_owned())).copied().unwrap_or_else(of_alike) >= 0
    }
}

/// As `20240131` is to `2024-01-31`: without each single character that parts two digits. A sign may mean something.
pub fn compacted(text: &[char]) -> Vec<char> {
    let is_digit = |at: Option<usize>| at.and_then(|it| text.get(it)).is_some_and(char::is_ascii_digit);
    let parts = |at: &usize| {
        !text[*at].is_ascii_digit()
            && text[*at] != '+'
            && is_digit(at.checked_sub(1))
            && is_digit(Some(at + 1))
    };
    (0..text.len()).filter(|at| !parts(at)).map(|at| text[at]).collect()
}

/// With `a` for each letter, and `0` for each digit.
pub fn pattern_of(text: &str) -> String {
    text.chars()
        .map(|it| {
            if it.is_alphabetic() {
                'a'
            } else if it.is_numeric() {
                '0'
            } else {
                it
            }
        })
        .collect()
}

/// Its runs of letters.
pub fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty())
}

/// 1 for an operator that ends a line, and -1 for one that starts it.
fn trailing_vote(node: Node) -> i32 {
    let sides = node.field("left").zip(node.field("right")).filter(|_| node.is("binary_expression"));
    let between = sides.map_or("", |(left, right)| &node.source.text[left.end()..right.start()]);
    between.split_once('\n').map_or(0, |(above, _)| if above.trim().is_empty() { -1 } else { 1 })
}

const STATIC: &str = "static";

pub fn imports_of(root: Node<'_>) -> Vec<Node<'_>> {
    root.children().filter(|node| node.is("import_declaration")).collect()
}

/// `static`, or the first part of the package.
pub fn import_group(import: &str) -> &str {
    import.split([' ', '.']).filter(|word| !word.is_empty()).nth(1).unwrap_or_default()
}

/// Checkers let imports and addresses run on.
pub fn can_be_wrapped(line: &str) -> bool {
    let is_comment = line.trim_start().starts_with(['*', '/']);
    !(line.starts_with("import ") || line.starts_with("package ") || is_comment && line.contains("://"))
}

pub fn width(line: &str) -> usize {
    line.chars().map(|letter| if letter == '\t' { 4 } else { letter.len_utf16() }).sum()
}

pub fn javadoc(declaration: Node<'_>) -> Option<&str> {
    let source = declaration.source;
    let above = source.text[source.comments_above(declaration.start())..declaration.start()].trim();
    above.find("/**").map(|start| &above[start..])
}

/// Whether each member of this kind has Javadoc. Nothing if there is none.
pub fn documents_all(root: Node, is_of_kind: fn(Node) -> bool) -> Option<bool> {
    let members = root.walk().filter(|node| node.is_type()).flat_map(Node::members);
    members.filter(|member| is_of_kind(*member)).map(|member| javadoc(member).is_some()).min()
}

/// Going by its source alone.
pub fn looks_like_test(member: Node) -> bool {
    member.is("method_declaration")
        && (member.annotations().any(|annotation| annotation.simple_name().ends_with("Test"))
            || member.name().starts_with("test") && member.modifier("public").is_some())
}

/// Checkers mostly spare private methods, and those with an annotation.
pub fn is_helper(member: Node) -> bool {
    member.is("method_declaration")
        && !looks_like_test(member)
        && member.modifier("private").is_none()
        && member.annotations().next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_are_those_of_the_texts() {
        let file = SourceFile::new("A.java".into(), br#"class A { String s = "Green\ttea 2"; }"#, None);
        assert_eq!(Habits::of([&file].into_iter()).words, HashSet::from(["green", "tea"].map(String::from)));
    }
}
