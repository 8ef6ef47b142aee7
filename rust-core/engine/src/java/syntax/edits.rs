//! Changes to source text that leave everything else as its author wrote it.

use super::node::Node;
use super::source::Source;
use std::ops::Range;

#[derive(Clone)]
pub struct Edits<'a> {
    pub(super) source: &'a Source,
    changes: Vec<Splice>,
}

#[derive(Clone)]
struct Splice {
    range: Range<usize>,
    text: String,
    /// Orders changes that start together: closings from the inside, then openings from the outside.
    rank: (u8, isize, isize),
}

const CLOSING: u8 = 0;
const OPENING: u8 = 1;
const REPLACING: u8 = 2;

impl<'a> Edits<'a> {
    pub fn new(source: &'a Source) -> Edits<'a> {
        Edits { source, changes: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// Changes inside `range` are lost.
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        let rank = (REPLACING, -(range.len() as isize), 0);
        self.changes.push(Splice { range, text: text.into(), rank });
    }

    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.changes.push(Splice { range: at..at, text: text.into(), rank: (OPENING, isize::MIN, 0) });
    }

    /// Of two round one range, the earlier is the outer.
    pub fn wrap(&mut self, range: Range<usize>, before: impl Into<String>, after: impl Into<String>) {
        let Range { start, end } = range;
        let (length, order) = (range.len() as isize, self.changes.len() as isize);
        self.changes.push(Splice { range: start..start, text: before.into(), rank: (OPENING, -length, 0) });
        self.changes.push(Splice { range: end..end, text: after.into(), rank: (CLOSING, length, -order) });
    }

    /// Removes a modifier with the space after it.
    pub fn remove_word(&mut self, word: Node) {
        let rest = &self.source.text[word.end()..];
        self.replace(word.start()..word.end() + rest.len() - rest.trim_start().len(), "");
    }

    /// The text of `range` with the changes inside it.
    pub fn text_of(&self, range: Range<usize>) -> String {
        let inside = |change: &&Splice| range.start <= change.range.start && change.range.end <= range.end;
        let mut changes: Vec<&Splice> = self.changes.iter().filter(inside).collect();
        changes.sort_by_key(|change| (change.range.start, change.rank));
        let (mut text, mut at) = (String::with_capacity(range.len()), range.start);
        for change in changes {
            if change.range.start >= at {
                text += &self.source.text[at..change.range.start];
                text += &change.text;
                at = change.range.end;
            }
        }
        text + &self.source.text[at..range.end]
    }

    pub fn apply(&self) -> String {
        self.text_of(0..self.source.text.len())
    }
}
