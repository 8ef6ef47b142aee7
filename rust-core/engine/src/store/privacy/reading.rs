//! A text as a person would read it: escapes resolved, and look-alike characters made plain.
//! The agent's `Reading` does the same.

use regex::Regex;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// Escapes nest, as in JSON inside a URL inside XML.
const MOST_LAYERS: usize = 6;

/// An escape of a URL, of JSON and its kin, or of XML; or a character outside plain ASCII.
static SPELLING: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = concat!(
        "%[CDcd]H%[89ABab]H|%[Ee]H(?:%[89ABab]H){2}|%[Ff]H(?:%[89ABab]H){3}|%HH|",
        r"[%\\]uHHHH|\\xHH|\\[tnr -/:-@\[-`{-~]|",
        "&#[0-9]{1,7};|&#[xX]H{1,6};|&(?:amp|lt|gt|quot|apos|nbsp|colon|equals|commat);|",
        r"[^\t\n\r -~]"
    );
    Regex::new(&pattern.replace('H', "[0-9A-Fa-f]")).expect("a valid pattern")
});

pub struct Reading<'a> {
    pub text: Cow<'a, str>,
    /// For each byte, where its character is spelled in the original. Empty for the original itself.
    spans: Vec<Range<usize>>,
}

impl<'a> Reading<'a> {
    /// The plain reading, and then the text as it stands if that differs: what looks like an escape may be none.
    pub fn both(text: &'a str) -> Vec<Reading<'a>> {
        let original = Reading { text: text.into(), spans: Vec::new() };
        let layers = std::iter::successors(original.resolved(), Reading::resolved);
        layers.take(MOST_LAYERS).last().into_iter().chain([original]).collect()
    }

    /// Where a stretch of this text, which must not be empty, stands in the original.
    pub fn in_original(&self, span: Range<usize>) -> Range<usize> {
        if self.spans.is_empty() { span } else { self.spans[span.start].start..self.spans[span.end - 1].end }
    }

    /// With one layer of escapes less. Nothing if there is none.
    fn resolved<'b>(&self) -> Option<Reading<'b>> {
        let change = |found: regex::Match| {
            let plain = plain(character_of(found.as_str()));
            (!found.as_str().chars().eq(plain)).then(|| (found.range(), plain))
        };
        let mut changes = SPELLING.find_iter(&self.text).filter_map(change).peekable();
        changes.peek()?;
        let (mut text, mut spans) = (String::new(), Vec::new());
        let mut at = 0;
        while let Some(next) = self.text[at..].chars().next() {
            let (span, letter) = changes
                .next_if(|(span, _)| span.start == at)
                .unwrap_or((at..at + next.len_utf8(), Some(next)));
            at = span.end;
            text.extend(letter);
            spans.resize(text.len(), self.in_original(span));
        }
        Some(Reading { text: text.into(), spans })
    }
}

fn character_of(spelling: &str) -> char {
    let code = |digits: &str, radix| {
        u32::from_str_radix(digits.trim_end_matches(';'), radix).ok().and_then(char::from_u32)
    };
    let character = match spelling.as_bytes() {
        [b'%' | b'\\', b'u', ..] | [b'\\', b'x', ..] => code(&spelling[2..], 16),
        [b'%', _, _] => code(&spelling[1..], 16),
        [b'%', ..] => percent_encoding::percent_decode_str(spelling).decode_utf8_lossy().chars().next(),
        [b'&', b'#', b'x' | b'X', ..] => code(&spelling[3..], 16),
        [b'&', b'#', ..] => code(&spelling[2..], 10),
        br"\t" => Some('\t'),
        br"\n" => Some('\n'),
        br"\r" => Some('\r'),
        b"&amp;" => Some('&'),
        b"&lt;" => Some('<'),
        b"&gt;" => Some('>'),
        b"&quot;" => Some('"'),
        b"&apos;" => Some('\''),
        b"&nbsp;" => Some(' '),
        b"&colon;" => Some(':'),
        b"&equals;" => Some('='),
        b"&commat;" => Some('@'),
        _ => spelling.chars().last(),
    };
    character.unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The ASCII character that it looks like, else itself. Nothing if it cannot be seen.
fn plain(character: char) -> Option<char> {
    Some(match u32::from(character) {
        0 | 0xad | 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x2069 | 0xfeff => return None,
        0xb | 0xc | 0x85 | 0x2028 | 0x2029 => '\n',
        0x2010..=0x2015 | 0x2212 => '-',
        0x2018..=0x201b => '\'',
        0xab | 0xbb | 0x201c..=0x201f => '"',
        0xb7 | 0x2022 => '.',
        // Arabic and Persian digits.
        code @ (0x660..=0x669 | 0x6f0..=0x6f9) => char::from(b'0' + (code % 16) as u8),
        _ => match character.nfkc().collect::<Vec<_>>()[..] {
            [one] if one.is_ascii() => one,
            _ => character,
        },
    })
}
