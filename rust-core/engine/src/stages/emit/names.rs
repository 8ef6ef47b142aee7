//! Names for generated methods and parameters: short, and the same from run to run.

use crate::java::syntax::{Node, traced};
use crate::model::names::simple_name;
use crate::model::target::Parameter;
use crate::model::test::{Site, Test};
use std::collections::HashSet;

pub fn capitalized(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `addsItem` for `testAddsItem`, since a helper must not look like a JUnit 3 test.
pub fn without_test_prefix(name: &str) -> String {
    let rest = name.strip_prefix("test").map(|rest| rest.trim_start_matches('_'));
    match rest {
        Some(rest) if rest.starts_with(char::is_alphabetic) => {
            let capitals = rest.chars().take_while(|letter| letter.is_uppercase()).count();
            let lowered = if capitals > 1 && rest.chars().nth(capitals).is_some_and(char::is_lowercase) {
                capitals - 1
            } else {
                capitals
            };
            rest.chars()
                .take(lowered)
                .flat_map(char::to_lowercase)
                .chain(rest.chars().skip(lowered))
                .collect()
        }
        Some(_) => format!("check{}", capitalized(name)),
        None => name.to_owned(),
    }
}

/// `is_alone` says that no other target of the test gives a method.
pub fn method_name(test: &Test, site: &Site, is_alone: bool) -> String {
    let target =
        if site.target.name == "<init>" { simple_name(&site.target.owner) } else { &site.target.name };
    if is_alone || test.method.to_lowercase().contains(&target.to_lowercase()) {
        return test.method.clone();
    }
    let target =
        target.strip_prefix("with").filter(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(target);
    match test.method.contains('_') {
        true => format!("{}_{target}", test.method),
        false => format!("{}With{}", test.method, capitalized(target)),
    }
}

/// What an assertion looks at: `Offset` for `assertThat(date.getOffset()).isEmpty();`.
pub fn subject_of(assertion: Node) -> Option<String> {
    const VAGUE: [&str; 5] = ["get", "toString", "equals", "getClass", "iterator"];
    fn chain(call: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        std::iter::successors(Some(call), |call| call.field("object"))
            .take_while(|call| call.is("method_invocation"))
    }
    let reads_an_object = |call: &Node| {
        call.field("object")
            .is_some_and(|object| object.is_call() || !object.text().starts_with(char::is_uppercase))
            && !VAGUE.contains(&&*call.name())
    };
    let arguments = chain(assertion.expression()?).last()?.arguments();
    let name = arguments.into_iter().map(traced).flat_map(chain).find(reads_an_object)?.name();
    Some(
        name.strip_prefix("get")
            .filter(|rest| rest.starts_with(char::is_uppercase))
            .unwrap_or(&name)
            .to_owned(),
    )
}

/// Hands out the method names of one file.
#[derive(Default)]
pub struct Namer {
    taken: HashSet<String>,
}

impl Namer {
    /// Takes pairs of a name and what the method checks, which tells apart those that want one name.
    pub fn by_subject(&mut self, methods: &[(String, Option<String>)]) -> Vec<String> {
        let name = |(wanted, subject): &(String, Option<String>)| {
            let has_rival = methods.iter().any(|(name, other)| name == wanted && other != subject);
            self.unique(match subject.as_deref().filter(|_| has_rival).map(capitalized) {
                Some(subject) if wanted.contains('_') => format!("{wanted}_checks{subject}"),
                Some(subject) => format!("{wanted}Checks{subject}"),
                None => wanted.clone(),
            })
        };
        methods.iter().map(name).collect()
    }

    pub fn unique(&mut self, name: String) -> String {
        let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "Case" } else { "" };
        let numbered = (2..).map(|number| format!("{name}{joint}{number}"));
        // Tables and nested classes are named after the method, on file systems that may ignore case.
        [name.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| self.taken.insert(without_test_prefix(name).to_lowercase()))
            .expect("numbers do not run out")
    }
}

/// The target's own names, where the test does not use them for something else.
pub fn parameter_names<'a>(parameters: impl Iterator<Item = &'a Parameter>, in_use: &HashSet<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for parameter in parameters {
        let own = &parameter.name;
        let mut choices = [own.clone(), format!("given{}", capitalized(own))]
            .into_iter()
            .chain((2..).map(|number| format!("{own}{number}")));
        names.extend(choices.find(|name| !in_use.contains(name) && !names.contains(name)));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_assertions_subject_is_what_it_reads() {
        let subject = |statements: &str| {
            let source = crate::java::syntax::Source::parse(format!("{{ {statements} }}"));
            source.root().child("block").and_then(|block| block.children().last()).and_then(subject_of)
        };
        for (statements, expected) in [
            ("assertThat(date.getOffset().get()).isEqualTo(other.getZone());", Some("Offset")),
            ("assertEquals(Locale.getDefault(), url.getLocale().toString());", Some("Locale")),
            ("int count = cart.size(); assertEquals(1, count);", Some("size")),
            ("assertEquals(\"a\", Text.trim(\" a\"));", None),
        ] {
            assert_eq!(subject(statements).as_deref(), expected, "{statements}");
        }
    }

    #[test]
    fn methods_that_want_one_name_say_what_they_check() {
        let wanted = [
            ("parses", Some("Year")),
            ("parses", Some("size")),
            ("parses", None),
            ("adds", Some("Total")),
            ("adds", Some("Total")),
            ("is_empty", Some("Year")),
            ("is_empty", Some("Day")),
        ];
        assert_eq!(
            Namer::default().by_subject(&wanted.map(|(name, it)| (name.to_owned(), it.map(str::to_owned)))),
            [
                "parsesChecksYear",
                "parsesChecksSize",
                "parses",
                "adds",
                "adds2",
                "is_empty_checksYear",
                "is_empty_checksDay"
            ]
        );
    }

    #[test]
    fn helpers_do_not_look_like_tests() {
        assert_eq!(
            ["testAddsItem", "testURLCodec", "test12", "addsItem"].map(without_test_prefix),
            ["addsItem", "urlCodec", "checkTest12", "addsItem"]
        );
    }

    proptest::proptest! {
        #[test]
        fn no_two_methods_get_names_that_differ_only_in_case_or_prefix(
            wanted in proptest::collection::vec(("(test)?[aA]_?[2-3]?", proptest::option::of("[xy]")), 0..12),
        ) {
            let names = Namer::default().by_subject(&wanted);
            let distinct: HashSet<_> = names.iter().map(|name| without_test_prefix(name).to_lowercase()).collect();
            assert_eq!(distinct.len(), wanted.len());
            assert!(names.iter().zip(&wanted).all(|(name, (start, _))| name.starts_with(start)));
        }
    }
}
