//! `.prozeignore`: the code, the survivors and the ready tests that a team has decided against.
//!
//! The id of a ready test ends in a tag for each of its ideas: every fault that it catches, and the property that it
//! states. Only the tags count, so the same idea is refused under any name.

use super::case::TestCase;
use super::patterns::Patterns;
use itertools::Itertools;
use regex::Regex;
use sha2::{Digest, Sha256};
use std::collections::HashSet;
use std::sync::LazyLock;

pub const FILE: &str = ".prozeignore";
const TAG_LETTERS: usize = 6;

static SURVIVOR: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^[\w.$]+#[\w$<>-]+\([^\s()]*\):[a-z-]+(:\S+)?$"));
static READY_TEST: LazyLock<Regex> =
    LazyLock::new(|| pattern(&format!(r"^[\w.$]+:[\w$]+@((?:\.?[0-9a-f]{{{TAG_LETTERS}}})+)$")));
static CODE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^!?(%regex\[.*\]|[\w.$*?/]*(#[\w$*?+<>]+(\([^\s()]*\))?)?)$"));

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

#[derive(Clone, Debug, Default)]
pub struct IgnoreList {
    pub entries: Vec<IgnoreEntry>,
    /// The lines that are spelled like `exclude`, together.
    pub code: Patterns,
    survivors: HashSet<String>,
    tags: HashSet<String>,
}

#[derive(Clone, Debug)]
pub struct IgnoreEntry {
    pub line: usize,
    pub text: String,
    pub names: Named,
}

#[derive(Clone, Debug)]
pub enum Named {
    /// Without its `!`.
    Code(Patterns),
    Survivor,
    ReadyTest(Vec<String>),
}

impl IgnoreList {
    /// An error starts with the number of its line.
    pub fn parse(text: &str) -> Result<IgnoreList, String> {
        let (mut list, mut code) = (IgnoreList::default(), Vec::new());
        for (written, line) in text.split("\r\n").flat_map(|it| it.split(['\n', '\r'])).zip(1..) {
            let text = without_comment(written);
            if text.is_empty() {
                continue;
            }
            let names = if SURVIVOR.is_match(text) {
                list.survivors.insert(text.to_owned());
                Named::Survivor
            } else if let Some(tags) = tags_in(text) {
                list.tags.extend(tags.clone());
                Named::ReadyTest(tags)
            } else if CODE.is_match(text) {
                code.push(text);
                let patterns = Patterns::parse(text.trim_start_matches('!'));
                Named::Code(patterns.map_err(|bad| format!("line {line}: {bad}"))?)
            } else {
                return Err(format!(
                    "line {line}: '{text}' names no class, method, survivor or ready test. Write one a line, \
                     as in shop.Cart#hashCode, or copy an id from the report. A comment starts with ' # '"
                ));
            };
            list.entries.push(IgnoreEntry { line, text: text.to_owned(), names });
        }
        list.code = Patterns::parse(&code.join(",")).map_err(|bad| bad.to_string())?;
        Ok(list)
    }

    /// By its own id, or by that of a ready test which caught it.
    pub fn has_survivor(&self, id: &str) -> bool {
        self.survivors.contains(id) || self.tags.contains(&tag_of_survivor(id))
    }

    pub fn has_property_of(&self, case: &TestCase) -> bool {
        !self.tags.is_empty() && property_of(case).is_some_and(|tag| self.tags.contains(&tag))
    }

    /// One that shares only some ideas with a refused test is still wanted for the others.
    pub fn has_ready_test(&self, id: &str) -> bool {
        tags_in(id).is_some_and(|tags| tags.iter().all(|tag| self.tags.contains(tag)))
    }
}

/// `#hashCode` is a pattern, and `# Wiring` a comment.
fn without_comment(line: &str) -> &str {
    static COMMENT: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|\s)#+(\s|$)"));
    line[..COMMENT.find(line).map_or(line.len(), |it| it.start())].trim()
}

fn tags_in(id: &str) -> Option<Vec<String>> {
    Some(READY_TEST.captures(id)?[1].split('.').map(str::to_owned).collect())
}

/// As in `shop.Postage:centsChangesAbove2350Grams@3f09c2`.
pub fn id_of_ready_test(case: &TestCase, method: &str) -> String {
    let of_catches = case.caught().into_iter().map(|it| tag_of_survivor(&it.change.id));
    let tags = of_catches.chain(property_of(case)).sorted().join(".");
    format!("{}:{method}@{tags}", case.target().owner.replace('/', "."))
}

pub fn tag_of_survivor(id: &str) -> String {
    hex::encode(Sha256::digest(id))[..TAG_LETTERS].to_owned()
}

/// Takes the ids of a test and a target, and the number of the site.
pub fn tag_of_property((test, target, site): (&str, &str, usize)) -> String {
    tag_of_survivor(&format!("{test} {target} {site}"))
}

/// A test with recorded results is there for its catches, where it has any.
fn property_of(case: &TestCase) -> Option<String> {
    let site = case.site().map_or(1, |site| site.number);
    (!case.is_recorded() || case.caught().is_empty())
        .then(|| tag_of_property((&case.source().to_string(), &case.target().id, site)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FAULT: &str = "shop.Cart#add(String,int):boundary:quantity>99";

    #[test]
    fn reads_code_survivors_and_ready_tests_among_comments() {
        let other = "shop.Cart#tag():negation:text.contains(\"#\")";
        let text = format!(
            "# Wiring\r\n\r\n  shop.config.*\r\n!shop.config.Limits\r#hashCode # by the IDE\n{FAULT}\t# why\n\
             shop.Cart:tagIsEmpty@{}.0a0a0a\n#\n",
            tag_of_survivor(other)
        );
        let list = IgnoreList::parse(&text).unwrap();
        assert_eq!(list.entries.iter().map(|it| it.line).collect_vec(), [3, 4, 5, 6, 7]);
        assert!(list.code.names("shop/config/Beans", "cart") && list.code.names("shop/Cart", "hashCode"));
        assert!(!list.code.names("shop/config/Limits", "most") && !list.code.names("shop/Cart", "add"));
        assert!(list.has_survivor(FAULT) && list.has_survivor(other));
        assert!(!list.has_survivor(&FAULT.replace("99", "9")));
        assert!(list.has_ready_test("shop.Till:underAnotherName@0a0a0a"));
        assert!(!list.has_ready_test("shop.Cart:tagIsEmpty@0a0a0a.0b0b0b"));
    }

    #[test]
    fn a_line_that_cannot_be_read_is_named_by_its_number() {
        for bad in ["shop.Cart add", "shop.Cart:adds@12", "%regex[*(]", "shop.Cart#add:", "<<<<<<< HEAD"] {
            let error = IgnoreList::parse(&format!("# a\n{FAULT}\n{bad}")).unwrap_err();
            assert!(error.starts_with("line 3: ") && error.contains(bad), "{error}");
        }
    }

    /// Teams commit these.
    #[test]
    fn a_tag_never_changes() {
        assert_eq!(tag_of_survivor(FAULT), "0fd0b7");
    }
}
