//! Text to insert into a person's file. Each piece is laid out by itself, so that no other line changes.

use super::super::imports::{insert_imports, plan_imports, spelled};
use super::super::javadoc::document;
use super::super::layout::SourceClass;
use crate::java::code::{Code, TestCode};
use crate::java::habits::imports_of;
use crate::java::style::{Style, indent, with_single_blank_lines};
use crate::java::syntax::{Edits, Node, Source};
use crate::java::wrap::wrap;
use crate::model::insertion::Insertions;
use crate::model::reason::Refusal;

pub struct Piece {
    /// In the file as it is.
    pub at: usize,
    /// With its line breaks and indentation.
    pub text: String,
    /// The name of its test or helper.
    pub owner: String,
    pub kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PieceKind {
    Members,
    /// Lines of a table, or a comment.
    Lines,
    Verbatim,
}

impl Piece {
    /// `members` have no indentation.
    pub fn after(member: Node, members: &str, owner: &str) -> Piece {
        Piece::past(member.source, member.end(), indent(members, member.indent()), owner)
    }

    /// Before the nested types that end the class, since a checker may want those last.
    pub fn last_in(class: Node, members: &str, owner: &str, style: &Style) -> Piece {
        if let Some(last) = class.members().into_iter().rfind(|member| !member.is_type()) {
            return Piece::after(last, members, owner);
        }
        let (source, brace) = (class.source, class.field("body").unwrap_or(class).start());
        let members = indent(members, &format!("{}{}", class.indent(), style.unit));
        let mut piece = Piece::past(source, brace + 1, members, owner);
        let next_line = &source.text[piece.at..source.line_end(piece.at)];
        if piece.at > brace + 1 && !matches!(next_line.trim(), "" | "}") {
            piece.text = format!("{}\n", &piece.text[1..]);
        } else if piece.at == brace + 1 {
            piece.text += &format!("\n{}", class.indent());
        }
        piece
    }

    fn past(source: &Source, end: usize, members: String, owner: &str) -> Piece {
        let (at, text) = match ends_line(source, end) {
            true => (source.line_end(end), format!("\n{members}\n")),
            false => (end, format!("\n\n{members}")),
        };
        Piece { at, text, owner: owner.to_owned(), kind: PieceKind::Members }
    }
}

/// Whether only a comment follows on the line.
pub fn ends_line(source: &Source, offset: usize) -> bool {
    let rest = source.text[offset..source.line_end(offset)].trim();
    rest.is_empty() || rest.starts_with("//")
}

/// `imports` are needed beside those of the marked classes. `test` shows how the file's tests are documented.
pub fn insert(
    mut pieces: Vec<Piece>,
    imports: Vec<String>,
    top: &SourceClass,
    test: TestCode,
    style: &Style,
    code: &Code,
) -> Result<Insertions, Refusal> {
    let source = &top.file.source;
    pieces.sort_by_key(|piece| piece.at);
    let mut edits = Edits::new(source);
    pieces.iter().for_each(|piece| edits.insert(piece.at, &piece.text));
    let marked = insert_imports(edits.apply(), imports.clone(), code);
    let (spelling, more) = plan_imports(&marked, top.class.package(), code);

    let root = source.root();
    let last = imports_of(root).pop().or(root.child("package_declaration"));
    let mut copied = last.map_or(0, |last| source.line_end(last.end()));
    let header = &source.text[..copied];
    let mut after = insert_imports(header.to_owned(), [imports, more].concat(), code);
    if last.is_none() && !after.is_empty() && !after.ends_with("\n\n") {
        after.push('\n');
    }
    let mut new_lines = after.lines();
    let keeps_header = header.lines().all(|line| line.trim().is_empty() || new_lines.any(|new| new == line));
    if !keeps_header || root.children().any(|it| it.is_type() && it.start() < copied) {
        return Err(Refusal::FileCannotChange);
    }

    let mut insertions =
        Insertions { path: top.file.path.clone(), before: source.text.clone(), ..Insertions::default() };
    for piece in pieces {
        after += &source.text[std::mem::replace(&mut copied, piece.at)..piece.at];
        let start = after.len();
        after += &laid_out(spelled(&piece.text, &spelling), piece.kind, top, test, style, code);
        insertions.tests.entry(piece.owner).or_default().push(start..after.len());
    }
    Ok(Insertions { after: after + &source.text[copied..], ..insertions })
}

fn laid_out(
    text: String,
    kind: PieceKind,
    top: &SourceClass,
    test: TestCode,
    style: &Style,
    code: &Code,
) -> String {
    let (head, tail) = match kind {
        PieceKind::Members => ("/** Its own. */\nclass A {\n", "\n}"),
        PieceKind::Lines => ("class A {\nObject[] a = {\n", "\n};\n}"),
        PieceKind::Verbatim => return text,
    };
    let core = text.trim_start_matches([',', '\n']).trim_end();
    let start = text.len() - text.trim_start_matches([',', '\n']).len();
    let mut class = format!("{head}{core}{tail}");
    if kind == PieceKind::Members {
        class = document(with_single_blank_lines(class), top.node, test.syntax(), code.habits());
    }
    let class = wrap(class, code.habits(), &style.continuation());
    [&text[..start], &class[head.len()..class.len() - tail.len()], &text[start + core.len()..]].concat()
}
