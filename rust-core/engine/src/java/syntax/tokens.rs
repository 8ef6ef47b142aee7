//! Java text as a list of words, literals and signs, for comparing it whatever its layout.

use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;

static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)//[^\n]*|/\*.*?\*/|""".*?"""|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[\w$]+|\S"#)
        .expect("a valid pattern")
});

/// Without comments.
pub fn tokens(text: &str) -> Vec<&str> {
    token_spans(text).map(|span| &text[span]).collect()
}

pub(super) fn token_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_comment = |token: &str| token.starts_with("//") || token.starts_with("/*");
    TOKEN.find_iter(text).filter(move |it| !is_comment(it.as_str())).map(|it| it.range())
}
