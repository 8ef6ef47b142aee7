//! Names for generated methods and parameters: short, and the same from run to run.

use crate::model::names::{capitalized, simple_name, without_test_prefix};
use crate::model::test::{Site, Test};
use crate::model::types::Parameter;
use std::collections::HashSet;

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

/// Hands out the method names of one file.
#[derive(Default)]
pub struct Namer {
    taken: HashSet<String>,
}

impl Namer {
    /// For a class that has these methods. No new test, provider or helper gets one of their names.
    pub fn avoiding<'a>(methods: impl Iterator<Item = &'a str>) -> Namer {
        let stems = methods.flat_map(|name| {
            let of_table = name.rsplit_once("Row").map(|(stem, _)| stem);
            [Some(name), of_table, name.strip_prefix("check")].into_iter().flatten()
        });
        Namer { taken: stems.map(folded).collect() }
    }

    /// The first of `choices` that is free, or else the last with a number.
    pub fn first_free(&mut self, choices: Vec<String>) -> String {
        let free = choices.iter().find(|name| !self.taken.contains(&folded(name)));
        self.unique(free.or(choices.last()).cloned().unwrap_or_default())
    }

    pub fn unique(&mut self, name: String) -> String {
        let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "Case" } else { "" };
        let numbered = (2..).map(|number| format!("{name}{joint}{number}"));
        let mut choices = [name.clone()].into_iter().chain(numbered);
        choices.find(|name| self.taken.insert(folded(name))).expect("numbers do not run out")
    }
}

/// Tables and nested classes are named after the method, on file systems that may ignore case.
fn folded(name: &str) -> String {
    without_test_prefix(name).to_lowercase()
}

/// The target's own names, where the test does not use them for something else.
pub fn parameter_names<'a>(
    parameters: impl Iterator<Item = &'a Parameter>,
    in_use: &HashSet<String>,
) -> Vec<String> {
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

    proptest::proptest! {
        #[test]
        fn no_two_methods_get_names_that_differ_only_in_case_or_prefix(
            wanted in proptest::collection::vec(proptest::collection::vec("(test)?[aA]_?[2-3]?", 1..3), 0..12),
        ) {
            let mut namer = Namer::default();
            let names: Vec<_> = wanted.iter().map(|choices| namer.first_free(choices.clone())).collect();
            let distinct: HashSet<_> = names.iter().map(|name| without_test_prefix(name).to_lowercase()).collect();
            assert_eq!(distinct.len(), wanted.len());
            assert!(names.iter().zip(&wanted).all(|(name, choices)| choices.iter().any(|it| name.starts_with(it))));
        }
    }
}
