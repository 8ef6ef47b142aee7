//! Patterns over classes and methods, for proze's own settings, spelled like Surefire's `-Dtest`.

use super::names::{simple_name, top_level_of};
use fancy_regex::Regex;

#[derive(Clone, Debug, Default)]
pub struct Patterns {
    /// As it was typed.
    pub text: String,
    included: Vec<Pattern>,
    excluded: Vec<Pattern>,
}

#[derive(Clone, Debug)]
struct Pattern {
    class: Regex,
    /// `None` stands for every method.
    method: Option<Regex>,
}

#[derive(Debug, thiserror::Error)]
#[error("{pattern} cannot be read ({cause}). Correct it, or spell it with * and ?")]
pub struct BadPattern {
    pattern: String,
    cause: String,
}

impl Patterns {
    /// Reads a comma-separated list, in which `!` excludes.
    pub fn parse(text: &str) -> Result<Patterns, BadPattern> {
        let mut patterns = Patterns { text: text.to_owned(), ..Patterns::default() };
        for item in split(text) {
            match item.strip_prefix('!') {
                Some(excluded) => patterns.excluded.push(Pattern::parse(excluded.trim())?),
                None => patterns.included.push(Pattern::parse(item)?),
            }
        }
        Ok(patterns)
    }

    /// `class` is an internal name. A pattern for a class covers the classes nested in it.
    pub fn accepts(&self, class: &str, method: &str) -> bool {
        let outer = top_level_of(class);
        let matches = |pattern: &Pattern| {
            (pattern.matches_class(class) || pattern.matches_class(outer))
                && pattern.matches_method(class, method)
        };
        (self.included.is_empty() || self.included.iter().any(matches)) && !self.excluded.iter().any(matches)
    }

    /// As [`Patterns::accepts`], for a list that names nothing when it is empty.
    pub fn names(&self, class: &str, method: &str) -> bool {
        !self.included.is_empty() && self.accepts(class, method)
    }

    pub fn excludes_class(&self, class: &str) -> bool {
        self.excluded.iter().any(|pattern| pattern.method.is_none() && pattern.matches_class(class))
    }
}

/// Commas inside a parameter list or a regular expression separate nothing.
fn split(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_separator = move |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == ',' && depth <= 0
    };
    text.split(is_separator).map(str::trim).filter(|item| !item.is_empty())
}

impl Pattern {
    fn parse(text: &str) -> Result<Pattern, BadPattern> {
        // Alone first, so that an error's position is one in the user's text.
        let whole = |regex: &str| {
            let anchored = Regex::new(regex).and_then(|_| Regex::new(&format!("^(?:{regex})$")));
            anchored.map_err(|error| BadPattern { pattern: text.to_owned(), cause: error.to_string() })
        };
        if let Some(regex) = text.strip_prefix("%regex[").and_then(|rest| rest.strip_suffix(']')) {
            let (class, method) =
                regex.split_once('#').map_or((regex, None), |(class, method)| (class, Some(method)));
            let class = whole(if class.is_empty() { ".*" } else { class })?;
            return Ok(Pattern { class, method: method.map(whole).transpose()? });
        }
        let (class, methods) = text.split_once('#').unwrap_or((text, ""));
        let class = [".java", ".class", ".*"]
            .iter()
            .find_map(|ending| class.strip_suffix(ending).filter(|_| *ending != ".*" || class.contains('/')))
            .unwrap_or(class);
        let path = if class.is_empty() { "*".to_owned() } else { class.replace(['.', '\\'], "/") };
        let methods = methods.split('(').next().unwrap_or_default();
        let any_method = methods.split('+').map(glob).collect::<Vec<_>>().join("|");
        Ok(Pattern {
            class: whole(&format!("(?:.*/)?{}\\.class", glob(&path)))?,
            method: (!methods.is_empty()).then(|| whole(&any_method)).transpose()?,
        })
    }

    fn matches_class(&self, class: &str) -> bool {
        finds(&self.class, &format!("{class}.class"))
    }

    /// A constructor also goes by the name of its class.
    fn matches_method(&self, class: &str, method: &str) -> bool {
        self.method.as_ref().is_none_or(|regex| {
            finds(regex, method) || method == "<init>" && finds(regex, simple_name(class))
        })
    }
}

/// Only a million steps of backtracking give an error, and a name that takes those is no match.
fn finds(regex: &Regex, name: &str) -> bool {
    regex.is_match(name).unwrap_or(false)
}

fn glob(text: &str) -> String {
    fancy_regex::escape(text)
        .replace(r"\*\*/", "(?:.*/)?")
        .replace(r"\*\*", ".*")
        .replace(r"\*", "[^/]*")
        .replace(r"\?", "[^/]")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_forms_that_surefire_reads() {
        let accepts = |patterns| Patterns::parse(patterns).unwrap().accepts("acme/shop/CartTest", "addsItem");
        for yes in [
            "",
            "CartTest",
            "Cart*",
            "acme.shop.CartTest",
            "**/*Test.java",
            "CartTest#adds*",
            "#addsItem",
            "CartTest#a+addsItem",
            "!Other",
            "acme/**",
            "acme.shop.*",
            "%regex[.*Cart.*]",
            "%regex[(?!.*Slow).*Test.class#add.*]",
            "Other, C?rtTest",
        ] {
            assert!(accepts(yes), "{yes}");
        }
        for no in
            ["Cart", "artTest", "CartTest#adds", "!CartTest", "Cart*,!#adds*", "other.CartTest", "acme.*"]
        {
            assert!(!accepts(no), "{no}");
        }
    }

    #[test]
    fn a_bad_regular_expression_is_named() {
        for bad in ["%regex[*Test(]", "!%regex[.*#add(]"] {
            let message = Patterns::parse(bad).unwrap_err().to_string();
            assert!(
                message.starts_with(&format!("{} cannot be read", bad.trim_start_matches('!'))),
                "{message}"
            );
        }
    }

    #[test]
    fn takes_a_target_as_the_report_spells_it() {
        assert!(Patterns::parse("acme.Cart#add(java.lang.String,int)").unwrap().accepts("acme/Cart", "add"));
        assert!(Patterns::parse("Cart#Cart").unwrap().accepts("acme/Cart", "<init>"));
    }
}
