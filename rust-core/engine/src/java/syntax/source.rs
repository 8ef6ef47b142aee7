//! Parsed Java text. The tree is copied into a flat list, which makes parents and descendants cheap.

use super::encoding::Charset;
use super::node::Node;
use crate::model::ids::NodeId;
use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;
use tree_sitter::{Language, Parser};

static JAVA: LazyLock<Language> = LazyLock::new(|| tree_sitter_java_orchard::LANGUAGE.into());
static KINDS: LazyLock<Vec<&'static str>> = LazyLock::new(|| {
    (0..JAVA.node_kind_count()).map(|id| JAVA.node_kind_for_id(id as u16).unwrap_or("")).collect()
});
static FIELDS: LazyLock<Vec<&'static str>> = LazyLock::new(|| {
    (0..=JAVA.field_count()).map(|id| JAVA.field_name_for_id(id as u16).unwrap_or("")).collect()
});

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser.set_language(&JAVA).expect("the grammar matches the parser it was built with");
        parser
    });
}

/// A named node. The list is in source order, so a node's descendants follow it directly.
#[derive(Debug)]
pub(super) struct Entry {
    kind: u16,
    field: u16,
    pub start: u32,
    pub end: u32,
    pub parent: NodeId,
    /// The first node after this one's descendants.
    pub after: NodeId,
}

impl Entry {
    pub fn kind(&self) -> &'static str {
        KINDS.get(usize::from(self.kind)).unwrap_or(&"ERROR")
    }

    pub fn field(&self) -> &'static str {
        FIELDS[usize::from(self.field)]
    }
}

#[derive(Debug)]
pub struct Source {
    /// With `\n` for every line break.
    pub text: String,
    pub comments: Vec<Range<usize>>,
    /// The line of the first thing that is not Java.
    pub error_line: Option<usize>,
    pub(super) entries: Vec<Entry>,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn parse(text: String) -> Source {
        let tree = PARSER.with_borrow_mut(|parser| parser.parse(&*mask_unicode_escapes(&text), None));
        let tree = tree.expect("parsing stops only when cancelled");
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut source =
            Source { text, comments: Vec::new(), error_line: None, entries: Vec::new(), line_starts };
        source.copy(&tree);
        source
    }

    fn copy(&mut self, tree: &tree_sitter::Tree) {
        let has_error = tree.root_node().has_error();
        let mut cursor = tree.walk();
        let mut open: Vec<NodeId> = Vec::new();
        loop {
            let node = cursor.node();
            if has_error && (node.is_error() || node.is_missing()) {
                self.error_line.get_or_insert(node.start_position().row + 1);
            }
            if node.is_extra() {
                self.comments.push(node.byte_range());
            } else if node.is_named() {
                let id = self.entries.len() as NodeId;
                self.entries.push(Entry {
                    kind: node.kind_id(),
                    field: cursor.field_id().map_or(0, u16::from),
                    start: node.start_byte() as u32,
                    end: node.end_byte() as u32,
                    parent: open.last().copied().unwrap_or(0),
                    after: id + 1,
                });
                if self.entries[id as usize].kind() != "string_literal" && cursor.goto_first_child() {
                    open.push(id);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(finished) = open.pop() else { return };
                self.entries[finished as usize].after = self.entries.len() as NodeId;
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { source: self, id }
    }

    /// From 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub fn line_start(&self, offset: usize) -> usize {
        self.line_starts[self.line_of(offset) - 1]
    }

    /// Just past the line break.
    pub fn line_end(&self, offset: usize) -> usize {
        self.line_starts.get(self.line_of(offset)).copied().unwrap_or(self.text.len())
    }

    /// Where the comments begin that stand on their own lines directly above `start`.
    pub fn comments_above(&self, mut start: usize) -> usize {
        let before = self.comments.partition_point(|comment| comment.end <= start);
        for comment in self.comments[..before].iter().rev() {
            let gap = &self.text[comment.end..start];
            let starts_line = self.text[self.line_start(comment.start)..comment.start].trim().is_empty();
            if !gap.trim().is_empty() || gap.matches('\n').count() > 1 || !starts_line {
                break;
            }
            start = comment.start;
        }
        start
    }

    /// The declaration of a class by its binary name without the package, as in `CartTest$WhenEmpty`.
    pub fn class_named(&self, name: &str) -> Option<Node<'_>> {
        fn search<'a>(mut members: impl Iterator<Item = Node<'a>>, name: &str) -> Option<Node<'a>> {
            members.find_map(|member| {
                match name.strip_prefix(&*member.name()).filter(|_| member.is_type())? {
                    "" => Some(member),
                    inner => search(member.members().into_iter(), inner.strip_prefix('$')?),
                }
            })
        }
        search(self.root().children(), name)
    }
}

/// The grammar takes `\u00e9` only in literals. An underscore for the backslash keeps every offset.
fn mask_unicode_escapes(text: &str) -> Cow<'_, [u8]> {
    let mut bytes = Cow::Borrowed(text.as_bytes());
    for (at, _) in text.match_indices("\\u") {
        if text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0 {
            bytes.to_mut()[at] = b'_';
        }
    }
    bytes
}

/// A source file of the project, with what it takes to write another like it.
#[derive(Debug)]
pub struct SourceFile {
    /// Below its source root, with `/`.
    pub path: String,
    pub source: Source,
    pub charset: Charset,
    /// As they were read.
    pub bytes: Vec<u8>,
    crlf: bool,
}

impl SourceFile {
    pub fn new(path: String, bytes: &[u8], encoding: Option<&str>) -> SourceFile {
        let (text, charset) = Charset::decode(bytes, encoding);
        let crlf = text.contains("\r\n");
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
        SourceFile { path, source: Source::parse(text), charset, bytes: bytes.to_vec(), crlf }
    }

    /// The bytes of `text` saved the way this file was.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.crlf { self.charset.encode(&text.replace('\n', "\r\n")) } else { self.charset.encode(text) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_current_java_and_unicode_escapes() {
        let text = r#"import module java.base;
            class A { A(Object o) { int x = 1; super(); }
              void caf\u00e9(Object o) { switch (o) { case B.R(int i) -> {} case C _, D _ -> {} default -> {} }
                char c = '\u0041'; String s = "\\u"; } }"#;
        let source = Source::parse(text.to_owned());
        assert_eq!(source.error_line, None);
        assert_eq!(source.class_named("A").unwrap().members()[1].name(), "café");
    }

    #[test]
    fn names_the_line_that_is_not_java() {
        assert_eq!(Source::parse("class A {\n void f() {\n int = ;\n }\n}".to_owned()).error_line, Some(3));
    }

    #[test]
    fn writes_line_breaks_as_the_file_had_them() {
        let file = SourceFile::new("A.java".to_owned(), b"class A {\r\n}\r\n", None);
        assert_eq!(file.source.text, "class A {\n}\n");
        assert_eq!(file.encode("a\nb"), b"a\r\nb");
    }
}
