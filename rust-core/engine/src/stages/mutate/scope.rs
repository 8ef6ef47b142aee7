//! Which mutants count: those in code that a person wrote, and that neither `exclude` nor the build's PIT leaves out.

use super::written::{at_its_source, is_written};
use crate::java::authorship::Author;
use crate::java::classes::Class;
use crate::java::code::Code;
use crate::model::mutant::Mutant;
use crate::model::request::PitSettings;
use crate::model::settings::Settings;
use fancy_regex::Regex;
use rayon::prelude::*;

pub struct MutantScope<'a> {
    code: &'a Code,
    settings: &'a Settings,
    /// Nothing stands for all.
    target_classes: Option<Vec<Regex>>,
    excluded_classes: Vec<Regex>,
    excluded_methods: Vec<Regex>,
}

impl<'a> MutantScope<'a> {
    pub fn new(code: &'a Code, settings: &'a Settings, pit: &PitSettings) -> MutantScope<'a> {
        // PIT itself refuses to run with a pattern that cannot be read.
        let globs = |all: &[String]| all.iter().filter_map(|glob| Regex::new(&regex_of(glob)).ok()).collect();
        MutantScope {
            code,
            settings,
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

    pub(super) fn ignores(&self, mutant: &Mutant) -> bool {
        self.settings.ignored.code.names(&mutant.id.class.replace('.', "/"), mutant.id.declared_method())
    }

    /// The mutants are sorted by class.
    pub(super) fn counted(&self, mutants: &[Mutant]) -> Vec<Mutant> {
        let of_class = |all: &[Mutant]| {
            let name = all[0].id.class.replace('.', "/");
            let (all, class) = (all.iter().filter(|it| !it.is_filtered), self.code.classes.own.get(&name));
            let mut counted: Vec<Mutant> = match class.map(|class| (class, self.code.roots.author_of(class)))
            {
                Some((class, Author::Person(file))) => {
                    let all = Vec::from_iter(all.map(|mutant| at_its_source(mutant, class, &file.source)));
                    let siblings = Vec::from_iter(&all);
                    all.iter().filter(|it| is_written(it, &siblings, class, &file.source)).cloned().collect()
                }
                Some((_, Author::Tool)) => Vec::new(),
                // What AspectJ adds to an aspect claims the first line.
                _ => all.filter(|mutant| !mutant.is_generated && mutant.line != 1).cloned().collect(),
            };
            counted.retain(|mutant| {
                let method = mutant.id.declared_method();
                !self.settings.exclude.names(&name, method) && !matches(&self.excluded_methods, method)
            });
            counted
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
