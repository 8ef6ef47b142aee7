//! Removes statements, members and imports as a person would: with their lines and their comments.

use super::edits::Edits;
use super::node::Node;
use super::source::Source;
use crate::model::ids::NodeId;
use std::collections::BTreeSet;

impl Edits<'_> {
    pub fn remove_all(&mut self, gone: &BTreeSet<NodeId>) {
        let parents: BTreeSet<NodeId> = gone.iter().map(|id| self.source.node(*id).parent().id).collect();
        for parent in parents.into_iter().map(|id| self.source.node(id)) {
            let children: Vec<Node> = parent.children().collect();
            let is_list =
                parent.is_statement_list() || parent.kind().ends_with("_body") || parent.is("program");
            let mut position = 0;
            for run in children.chunk_by(|a, b| is_list && gone.contains(&a.id) == gone.contains(&b.id)) {
                let (before, after) =
                    (children[..position].last().copied(), children.get(position + run.len()).copied());
                position += run.len();
                match gone.contains(&run[0].id) {
                    true if is_list => self.remove_run(run, before, after),
                    true => self.replace(run[0].span(), "{}"),
                    false => {}
                }
            }
        }
    }

    /// Everything between the neighbours goes, but for one blank line and a comment that also heads what follows.
    fn remove_run(&mut self, run: &[Node], before: Option<Node>, after: Option<Node>) {
        let source = self.source;
        let (first, last, parent) = (run[0], run[run.len() - 1], run[0].parent());
        let start = match before {
            Some(before) => past_line(source, before.end()),
            None if parent.is("program") => source.line_start(first.start()),
            None => past_line(source, parent.start()),
        };
        let end = match after {
            Some(after) => source.line_start(source.comments_above(after.start())),
            None if source.text[..parent.end()].ends_with('}')
                && !parent.is("program")
                && !parent.is("switch_block_statement_group") =>
            {
                source.line_start(parent.end() - 1)
            }
            None => source.line_end(last.end()),
        };
        if start > first.start() || end < last.end() {
            return self.replace(first.start()..last.end(), "");
        }
        let gaps = [start..first.start(), last.end()..end]
            .into_iter()
            .chain(run.windows(2).map(|pair| pair[0].end()..pair[1].start()));
        let has_blank_line = |gap: std::ops::Range<usize>| {
            source.text[gap.start.saturating_sub(1)..gap.end]
                .split_inclusive('\n')
                .skip(1)
                .any(|line| line.ends_with('\n') && line.trim().is_empty())
        };
        let keeps_blank_line =
            after.is_some() && gaps.take(if before.is_some() { usize::MAX } else { 1 }).any(has_blank_line);
        let heading = after.and_then(|after| shared_heading(run, after)).unwrap_or_default();
        self.replace(start..end, format!("{}{heading}", if keeps_blank_line { "\n" } else { "" }));
    }
}

/// The end of the line, or of a comment that begins on it.
fn past_line(source: &Source, offset: usize) -> usize {
    let end = source.line_end(offset);
    let open = source.comments.iter().find(|comment| comment.start < end && end < comment.end);
    open.map_or(end, |comment| source.line_end(comment.end))
}

/// The comment above the paragraph that `after` ends up leading.
fn shared_heading<'a>(run: &[Node<'a>], after: Node<'a>) -> Option<&'a str> {
    let source = after.source;
    let mut next = after;
    for &node in run.iter().rev() {
        if node.last_line() + 1 < next.line()
            || node.line() != node.last_line() && !node.is("expression_statement")
        {
            return None;
        }
        let heading = &source.text
            [source.line_start(source.comments_above(node.start()))..source.line_start(node.start())];
        if !heading.is_empty() {
            return Some(heading).filter(|_| node.is_statement() && !heading.contains(';'));
        }
        next = node;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_x(text: &str) -> String {
        let source = Source::parse(text.to_owned());
        let mut edits = Edits::new(&source);
        let gone = source.root().walk().filter(|node| node.is_statement() && node.text().starts_with('x'));
        edits.remove_all(&gone.map(|node| node.id).collect());
        edits.apply()
    }

    #[test]
    fn a_comment_goes_with_the_last_of_its_paragraph() {
        assert_eq!(
            without_x(
                "{\n  a();\n\n  // one\n  x(); // why\n\n  // two\n  x();\n  b();\n\n  // three\n  x();\n}"
            ),
            "{\n  a();\n\n  // two\n  b();\n}"
        );
    }

    #[test]
    fn statements_that_share_a_line_or_have_no_block_leave_valid_code() {
        assert_eq!(without_x("{ a(); x(); b(); }"), "{ a();  b(); }");
        assert_eq!(without_x("{\n  if (c) x(); else b();\n}"), "{\n  if (c) {} else b();\n}");
    }
}
