//! Saves a changed text over a person's file, so that each line that stays keeps its very bytes.

use super::source::SourceFile;
use diffy::{DiffOptions, Line};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

impl SourceFile {
    /// A new line ends as the one before it does. Gives nothing for an encoding that lacks a letter of `text`,
    /// or whose line breaks are not those of ASCII.
    pub fn with_text(&self, text: &str) -> Option<Vec<u8>> {
        let old = &self.source.text;
        if self.charset.encode("\n") != b"\n" {
            return None;
        } else if old == text {
            return Some(self.bytes.clone());
        }
        let content = self.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.bytes);
        let mut saved = self.bytes[..self.bytes.len() - content.len()].to_vec();
        let mut kept = lines(content).peekable();
        let mut ending = kept.peek().copied().and_then(ending_of).unwrap_or(b"\n");
        let whole = DiffOptions::new().set_context_len(old.len() + text.len()).create_patch(old, text);
        for line in whole.hunks().iter().flat_map(|hunk| hunk.lines()) {
            if let Line::Insert(new) = line {
                let bare = new.trim_end_matches('\n');
                saved.extend(self.charset.encode_exactly(bare)?);
                saved.extend(ending.iter().filter(|_| bare.len() < new.len()));
            } else {
                let bytes = kept.next()?;
                ending = ending_of(bytes).unwrap_or(ending);
                saved.extend(bytes.iter().filter(|_| matches!(line, Line::Context(_))));
            }
        }
        Some(saved)
    }
}

/// Each with its line break, of any of Java's three kinds.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|this, next| *this != b'\n' && (*this != b'\r' || *next == b'\n'))
}

fn ending_of(line: &[u8]) -> Option<&'static [u8]> {
    [&b"\r\n"[..], b"\n", b"\r"].into_iter().find(|ending| line.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(bytes: &[u8], encoding: &str, text: &str) -> Option<Vec<u8>> {
        SourceFile::new("A.java".to_owned(), bytes, Some(encoding)).with_text(text)
    }

    #[test]
    fn old_lines_keep_their_bytes_and_new_ones_follow_their_neighbours() {
        let mixed = saved(b"a\xe9\r\nb\nc\rd", "ISO-8859-1", "a\u{e9}\n\u{fc}\nb,\n2\nc\n3\nd");
        assert_eq!(mixed.unwrap(), b"a\xe9\r\n\xfc\nb,\n2\nc\r3\rd");
        let marked = saved(b"\xef\xbb\xbfa\r\n// \xff\r\n", "UTF-8", "i\na\n// \u{fffd}\n");
        assert_eq!(marked.unwrap(), b"\xef\xbb\xbfi\r\na\r\n// \xff\r\n");
    }

    #[test]
    fn nothing_is_saved_that_would_read_otherwise() {
        assert_eq!(saved(b"a\n", "ISO-8859-1", "a\n\u{20ac}\n"), None);
        assert_eq!(saved(b"a\n", "windows-1252", "a\n\u{3b1}\n"), None);
        assert_eq!(saved(b"\xff\xfea\0\n\0", "UTF-16", "a\nb\n"), None);
    }
}
