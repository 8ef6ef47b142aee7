//! Which mutants count: those in code that a person wrote, and that neither `exclude` nor the build's PIT leaves out.

use super::written::is_written;
use crate::java::authorship::Author;
use crate::java::classes::Class;
use crate::java::code::Code;
use crate::model::mutant::Mutant;
use crate::model::patterns::Patterns;
use crate::model::request::PitSettings;
use fancy_regex::Regex;
use rayon::prelude::*;

pub struct MutantScope<'a> {
    code: &'a Code,
    exclude: &'a Patterns,
    /// Nothing stands for all.
    target_classes: Option<Vec<Regex>>,
    excluded_classes: Vec<Regex>,
    excluded_methods: Vec<Regex>,
}

impl<'a> MutantScope<'a> {
    pub fn new(code: &'a Code, exclude: &'a Patterns, pit: &PitSettings) -> MutantScope<'a> {
        // PIT itself refuses to run with a pattern that cannot be read.
        let globs = |all: &[String]| all.iter().filter_map(|glob| Regex::new(&regex_of(glob)).ok()).collect();
        MutantScope {
            code,
            exclude,
            target_classes: (!pit.target_classes.is_empty()).then(|| globs(&pit.target_classes)),
            excluded_classes: globs(&pit.excluded_classes),
            excluded_methods: globs(&pit.excluded_methods),
        }
    }

    /// The binary names of those that may have a mutant that counts.
    pub fn classes<'c>(&self, all: impl Iterator<Item = &'c Class>) -> Vec<String> {
        let is_wanted = |class: &&Class| {
            let name = class.binary_name();
            self.target_classes.as_ref().is_none_or(|globs| matches(globs, &name))
                && !matches(&self.excluded_classes, &name)
                && !self.code.roots.is_generated(class)
        };
        all.filter(is_wanted).map(Class::binary_name).collect()
    }

    /// The mutants are sorted by class.
    pub(super) fn counted<'m>(&self, mutants: &'m [Mutant]) -> Vec<&'m Mutant> {
        let of_class = |all: &'m [Mutant]| {
            let (name, siblings) =
                (all[0].id.class.replace('.', "/"), all.iter().filter(|it| !it.is_filtered));
            let (siblings, class) = (Vec::from_iter(siblings), self.code.classes.own.get(&name));
            let author = class.map_or(Author::Unknown, |class| self.code.roots.author_of(class));
            let counts = |mutant: &&Mutant| {
                let is_of_person = match (&author, class) {
                    (Author::Person(file), Some(class)) => is_written(mutant, &siblings, class, &file.source),
                    (Author::Unknown, _) => !mutant.is_generated,
                    _ => false,
                };
                let method = mutant.id.declared_method();
                is_of_person && !self.exclude.names(&name, method) && !matches(&self.excluded_methods, method)
            };
            siblings.iter().copied().filter(counts).collect::<Vec<_>>()
        };
        mutants.par_chunk_by(|a, b| a.id.class == b.id.class).flat_map_iter(of_class).collect()
    }
}

fn matches(globs: &[Regex], name: &str) -> bool {
    globs.iter().any(|glob| glob.is_match(name).unwrap_or(false))
}

/// In PIT's globs, `*` crosses packages, `**.` stands for any packages or none, and `~` starts a regular expression.
fn regex_of(glob: &str) -> String {
    let of_glob = || {
        fancy_regex::escape(glob).replace(r"\*\*\.", r"(?:.*\.)*").replace(r"\*", ".*").replace(r"\?", ".")
    };
    format!("^(?:{})$", glob.strip_prefix('~').map_or_else(of_glob, str::to_owned))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn globs_are_read_as_pit_reads_them() {
        let matches = |glob| matches(&[Regex::new(&regex_of(glob)).unwrap()], "acme.shop.Cart$Line");
        assert!(["acme.*", "*Cart$Line", "acme.**.shop.C?rt*", "~.*(Cart|Till).*"].into_iter().all(matches));
        assert!(!["acme.shop.Cart", "Cart*", "acme.shop"].into_iter().any(matches));
    }
}
