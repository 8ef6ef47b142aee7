//! The rows of a test, wherever they stand, and which of them a comment says that proze added.

use crate::java::generated::{ADDED_ROWS, RECORDED, words};
use crate::java::syntax::Node;
use crate::java::tables::{RowForm, cells_of, csv_spans, in_annotation, in_provider, provider_of};
use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;

static ADDED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(&format!(r"(Next|Last) (?:(\d+) )?rows? {ADDED_ROWS}({RECORDED})?")).expect("a valid pattern")
});

pub struct WrittenRow<'a> {
    /// Bytes of the file.
    pub cells: Vec<Range<usize>>,
    /// Of a line of CSV.
    pub delimiter: Option<char>,
    /// The member that holds it.
    pub holder: Node<'a>,
    /// Where each row is a test: that test.
    pub caller: Option<Node<'a>>,
    /// What the comment says that marks it as added with recorded results.
    pub mark: Option<String>,
}

/// The names of the columns, and the rows. Nothing unless it has a table that is written out.
pub fn of(method: Node<'_>) -> Option<(Vec<&str>, Vec<WrittenRow<'_>>)> {
    let siblings = || method.parent().children();
    let of_class = siblings()
        .find(|it| it.annotation("Parameters").is_some())
        .filter(|_| method.parameters().count() == 0);
    let receiver =
        of_class.and_then(|_| siblings().find(|it| it.is("constructor_declaration"))).unwrap_or(method);
    let columns = Vec::from_iter(receiver.parameters().filter_map(|it| Some(it.field("name")?.text())));
    if method.modifier("private").is_some() {
        return Some((columns, siblings().filter_map(|it| call_in(it, method)).collect()));
    }
    let provider = of_class.or_else(|| provider_of(method)).or_else(|| outer_provider_of(method));
    let (holder, list, form) = match provider {
        // A framework may fill the last parameters.
        Some(provider) => (1..=columns.len()).rev().find_map(|count| in_provider(provider, count))?,
        None => method.annotations().find_map(in_annotation)?,
    };
    let spans: Vec<Range<usize>> = match list.is("string_literal") {
        true => lines_of(list),
        false => list.children().map(Node::span).collect(),
    };
    let delimiter = if let RowForm::Csv(delimiter) = form { Some(delimiter) } else { None };
    let row = |(at, span): (usize, &Range<usize>)| {
        let cells = match (delimiter, list.children().nth(at)) {
            (Some(delimiter), element) => {
                let quote = usize::from(element.is_some());
                let (start, line) =
                    (span.start + quote, &list.source.text[span.start + quote..span.end - quote]);
                csv_spans(line, delimiter).into_iter().map(|it| start + it.start..start + it.end).collect()
            }
            (None, row) => row
                .and_then(cells_of)
                .map_or(vec![span.clone()], |it| it.children().map(Node::span).collect()),
        };
        WrittenRow { cells, delimiter, holder: provider.unwrap_or(method), caller: None, mark: None }
    };
    let mut rows = Vec::from_iter(spans.iter().enumerate().map(row));
    mark(&mut rows, &spans, holder);
    Some((columns, rows))
}

/// An inner class names a provider of the class round it.
fn outer_provider_of(method: Node<'_>) -> Option<Node<'_>> {
    let (_, name) = method.annotation("MethodSource")?.text().split_once('#')?;
    let members = method.ancestors().filter(|it| it.is_type()).flat_map(Node::members);
    members.into_iter().find(|it| name.split('"').next() == Some(&it.name()))
}

/// The row of a test that only calls the helper.
fn call_in<'a>(test: Node<'a>, helper: Node) -> Option<WrittenRow<'a>> {
    let [only] = test.members()[..] else { return None };
    let call = only.expression().filter(|it| it.field("object").is_none() && it.name() == helper.name())?;
    let cells = call.arguments().into_iter().map(Node::span).collect();
    Some(WrittenRow { cells, delimiter: None, holder: test, caller: Some(test), mark: None })
}

/// Those of a text block that hold a row.
fn lines_of(block: Node) -> Vec<Range<usize>> {
    let source = block.source;
    let next = |line: &Range<usize>| Some(line.end + 1..source.line_end(line.end + 1) - 1);
    let lines = std::iter::successors(Some(block.start()..source.line_end(block.start()) - 1), next).skip(1);
    let is_row =
        |line: &Range<usize>| source.text[line.clone()].trim().chars().next().is_some_and(|it| it != '#');
    lines.take_while(|line| line.end < block.end()).filter(is_row).collect()
}

/// A comment in the list speaks of the rows after it. Those above its holder speak of the last rows, the lowest first.
fn mark(rows: &mut [WrittenRow], spans: &[Range<usize>], holder: Node) {
    let marks_in = |span: Range<usize>| {
        let said = words(holder, span);
        let starts = Vec::from_iter(ADDED.find_iter(&said).map(|it| it.start()).chain([said.len()]));
        let read = |pair: &[usize]| {
            let found = ADDED.captures(&said[pair[0]..])?;
            let count = found.get(2).map_or(Some(1), |it| it.as_str().parse().ok())?;
            Some((count, found.get(3).map(|_| said[pair[0]..pair[1]].trim().to_owned())))
        };
        Vec::from_iter(starts.windows(2).filter_map(read))
    };
    let mut is_claimed = vec![false; rows.len()];
    for (first, span) in spans.iter().enumerate() {
        let start = first.checked_sub(1).map_or(holder.start(), |before| spans[before].end);
        for (count, mark) in marks_in(start..span.start) {
            for at in (first..rows.len()).take(count) {
                (rows[at].mark, is_claimed[at]) = (mark.clone(), true);
            }
        }
    }
    let mut free = (0..rows.len()).rev().filter(|at| !is_claimed[*at]);
    for (count, mark) in
        marks_in(holder.source.comments_above(holder.start())..holder.start()).into_iter().rev()
    {
        free.by_ref().take(count).for_each(|at| rows[at].mark = mark.clone());
    }
}
