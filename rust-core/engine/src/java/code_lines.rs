//! Compares two versions of a source by what the compiler sees: no comments, and blanks only inside literals.

use crate::model::changes::ChangedLines;
use regex::bytes::{Captures, Regex};
use std::collections::HashSet;
use std::sync::LazyLock;

/// A text block, another literal, or what does not count.
static PARTS: LazyLock<Regex> = LazyLock::new(|| {
    let literals = r#"("""(?s:\\.|.)*?""")|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')"#;
    Regex::new(&format!(r"(?-u){literals}|//[^\n]*|/\*(?s:.)*?\*/|[ \t\r\f]+")).expect("a valid pattern")
});

/// Each line keeps its number.
pub struct CodeLines(Vec<u8>);

impl CodeLines {
    pub fn of(source: &[u8]) -> CodeLines {
        let kept = |part: &Captures| match (part.get(1), part.get(2)) {
            (Some(block), _) => without_margin(block.as_bytes()),
            (_, Some(literal)) => literal.as_bytes().to_vec(),
            _ => part[0].iter().copied().filter(|byte| *byte == b'\n').collect(),
        };
        CodeLines([PARTS.replace_all(source, kept).trim_ascii_end(), b"\n"].concat())
    }

    /// The lines that are new or changed. With no earlier version, all are.
    pub fn changed_from(&self, before: Option<&CodeLines>) -> ChangedLines {
        let Some(before) = before else { return Vec::from_iter(std::iter::once(1..usize::from(u16::MAX))) };
        let patch = diffy::DiffOptions::new().set_context_len(0).create_patch_bytes(&before.0, &self.0);
        let adds_code =
            |line: &diffy::Line<[u8]>| matches!(line, diffy::Line::Insert(text) if *text != b"\n");
        let hunks = patch.hunks().iter().filter(|hunk| hunk.lines().iter().any(adds_code));
        hunks.map(|hunk| hunk.new_range().range()).collect()
    }

    /// The one that it is most like, if more than half of its own lines are there.
    pub fn moved_from<'a>(&self, others: &'a [CodeLines]) -> Option<&'a CodeLines> {
        let own = self.telling_lines();
        let shared = others.iter().map(|other| (other.telling_lines().intersection(&own).count(), other));
        shared
            .max_by_key(|(count, _)| *count)
            .filter(|(count, _)| count * 2 > own.len())
            .map(|(_, other)| other)
    }

    fn telling_lines(&self) -> HashSet<&[u8]> {
        self.0
            .split(|byte| *byte == b'\n')
            .filter(|line| line.len() > 1 && !line.starts_with(b"import"))
            .collect()
    }
}

/// javac strips the indent that all its lines share, and the blanks at their ends.
fn without_margin(block: &[u8]) -> Vec<u8> {
    let lines = Vec::from_iter(block.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii_end));
    let indent = |line: &&[u8]| line.len() - line.trim_ascii_start().len();
    let margin = lines.iter().skip(1).filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    Vec::from_iter(lines.iter().map(|line| &line[margin.min(indent(line))..])).join(&b'\n')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blanks_count_only_inside_literals() {
        let before = "int a = 1; // one\nString b = \"x y\";\nString c = \"\"\"\n  x\n   y\n  \"\"\";\nchar d = '\"';\n";
        let changed = |from: &str, to: &str| {
            let (old, new) =
                (CodeLines::of(before.as_bytes()), CodeLines::of(before.replace(from, to).as_bytes()));
            format!("{:?}", new.changed_from(Some(&old)))
        };
        assert_eq!([changed("x y", "x  y"), changed("   y", "    y")], ["[2..3]", "[5..6]"]);
        for (from, to) in [("\n", "\r\n    "), (" = ", "="), ("// one", "/* it's\n\" */")] {
            assert_eq!(changed(from, to), "[]", "{to}");
        }
    }
}
