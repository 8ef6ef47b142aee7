//! Gradle's `filter`. Its matcher is no public API, so this follows its rules.

use super::ids::TestId;
use super::names::top_level_of;
use regex::Regex;

pub struct NameFilter {
    included: Vec<NamePattern>,
    excluded: Vec<NamePattern>,
}

struct NamePattern {
    regex: Regex,
    /// A pattern that starts with a capital leaves out the package.
    is_simple: bool,
}

impl NameFilter {
    pub fn new(includes: &[String], excludes: &[String]) -> NameFilter {
        let pattern = |text: &String| NamePattern {
            regex: Regex::new(&format!("^{}$", regex::escape(text).replace(r"\*", ".*")))
                .expect("it is escaped"),
            is_simple: text.starts_with(char::is_uppercase),
        };
        NameFilter {
            included: includes.iter().map(pattern).collect(),
            excluded: excludes.iter().map(pattern).collect(),
        }
    }

    pub fn accepts(&self, test: &TestId) -> bool {
        let (class, method) = test.class_and_method();
        let matches = |pattern: &NamePattern| {
            let class = class.rsplit('.').next().filter(|_| pattern.is_simple).unwrap_or(class);
            [&format!("{class}.{method}"), class, top_level_of(class)]
                .iter()
                .any(|it| pattern.regex.is_match(it))
        };
        (self.included.is_empty() || self.included.iter().any(matches)) && !self.excluded.iter().any(matches)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_spans_packages_classes_and_methods() {
        let test = TestId::new("acme.shop.CartTest$Empty", "addsSlowly");
        let is_included = |pattern: &str| NameFilter::new(&[pattern.to_owned()], &[]).accepts(&test);
        for yes in ["*Slow*", "CartTest", "acme.*", "*.CartTest", "CartTest$Empty.adds*", "*.addsSlowly"] {
            assert!(is_included(yes), "{yes}");
            assert!(!NameFilter::new(&[], &[yes.to_owned()]).accepts(&test), "{yes}");
        }
        for no in ["Cart", "shop.CartTest", "addsSlowly", "CartTest.addsSlowly", "acme"] {
            assert!(!is_included(no), "{no}");
        }
    }
}
