//! Java text as a list of words, literals and signs, for comparing it whatever its layout.

use regex::Regex;
use std::sync::LazyLock;

static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)//[^\n]*|/\*.*?\*/|""".*?"""|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[\w$]+|\S"#)
        .expect("a valid pattern")
});

/// Without comments.
pub fn tokens(text: &str) -> Vec<&str> {
    let all = TOKEN.find_iter(text).map(|token| token.as_str());
    all.filter(|token| !token.starts_with("//") && !token.starts_with("/*")).collect()
}
