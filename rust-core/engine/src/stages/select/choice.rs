//! Which classes and methods the build's patterns choose, and which names they would choose for a new class.

use crate::jvm::Matcher;
use crate::model::error::Result;
use crate::model::ids::TestId;
use crate::model::name_filter::NameFilter;
use crate::model::names::{NameForm, local_name};
use crate::model::request::TestSettings;
use crate::model::suite::Framework;
use crate::model::test::Test;
use std::collections::{BTreeMap, BTreeSet, HashSet};

pub struct BuildChoice<'a> {
    settings: &'a TestSettings,
    matcher: Matcher,
    filter: NameFilter,
}

impl<'a> BuildChoice<'a> {
    pub fn new(settings: &'a TestSettings, matcher: Matcher) -> BuildChoice<'a> {
        let filter = NameFilter::new(&settings.name_includes, &settings.name_excludes);
        BuildChoice { settings, matcher, filter }
    }

    pub fn runs(&self, framework: Framework) -> bool {
        self.settings.frameworks.is_empty() || self.settings.frameworks.contains(&framework)
    }

    /// Takes binary names.
    pub fn of_classes(&mut self, classes: Vec<String>) -> Result<Vec<bool>> {
        match &self.settings.listed_classes {
            // TestNG reads those itself, and the patterns do not count.
            _ if !self.settings.suite_files.is_empty() => Ok(vec![true; classes.len()]),
            Some(listed) => {
                let listed: HashSet<&String> = listed.iter().collect();
                Ok(classes.iter().map(|class| listed.contains(class)).collect())
            }
            None => self.by_patterns(classes),
        }
    }

    /// Surefire hands its providers only the patterns of a list that names methods.
    pub fn of_methods(&mut self, tests: &[TestId]) -> Result<Vec<bool>> {
        let names_method = |pattern: &&String| pattern.contains('#');
        let includes = Some(&self.settings.includes[..]).filter(|all| all.iter().any(|it| names_method(&it)));
        let excludes: Vec<String> = self.settings.excludes.iter().filter(names_method).cloned().collect();
        let asked =
            tests.iter().map(TestId::class_and_method).map(|(class, method)| (class.into(), method.into()));
        let matched = self.matcher.matches(includes.unwrap_or_default(), &excludes, asked.collect())?;
        Ok(tests.iter().zip(matched).map(|(test, matches)| matches && self.filter.accepts(test)).collect())
    }

    /// For each top-level class, the first form that the build would run, or else the first.
    pub fn name_forms<'t>(
        &mut self,
        tests: impl Iterator<Item = &'t Test>,
    ) -> Result<BTreeMap<String, NameForm>> {
        let patterns = [&self.settings.includes[..], &self.settings.name_includes].concat();
        let mut entries: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for test in tests {
            entries.entry(test.top_level_class()).or_default().insert(test.nested_entry());
        }
        let names_of = |class: &str, form: &NameForm| -> Vec<String> {
            let package = class[..class.len() - local_name(class).len()].replace('/', ".");
            entries[class].iter().map(|nested| format!("{package}{}{nested}", form.name(""))).collect()
        };
        let forms = |class: &&'t str| (*class, NameForm::candidates(local_name(class), &patterns));
        let candidates: Vec<(&str, Vec<NameForm>)> = entries.keys().map(forms).collect();
        let other = |class: &str, form: &NameForm| form.for_class(local_name(class), "Unknown");
        let both = |class: &str, form: &NameForm| {
            [names_of(class, form), names_of(class, &other(class, form))].concat()
        };
        let all =
            candidates.iter().flat_map(|(class, forms)| forms.iter().flat_map(|form| both(class, form)));
        let names: Vec<String> = all.collect();
        let matched = names.iter().zip(self.by_patterns(names.clone())?).filter(|(_, matches)| *matches);
        let is_accepted = |name: &&String| self.filter.accepts(&TestId::new(name, ""));
        let run: HashSet<&String> = matched.map(|(name, _)| name).filter(is_accepted).collect();
        let chosen = candidates.iter().map(|(class, forms)| {
            let is_run = |form: &NameForm| names_of(class, form).iter().all(|name| run.contains(name));
            let found = forms.iter().find(|form| is_run(form));
            let fits_any_class = found.is_some_and(|it| other(class, it) != *it && is_run(&other(class, it)));
            let is_included = found.is_some() || !self.settings.suite_files.is_empty();
            let form = NameForm { is_included, fits_any_class, ..found.unwrap_or(&forms[0]).clone() };
            ((*class).to_owned(), form)
        });
        Ok(chosen.collect())
    }

    fn by_patterns(&mut self, classes: Vec<String>) -> Result<Vec<bool>> {
        let asked = classes.into_iter().map(|class| (class, String::new())).collect();
        self.matcher.matches(&self.settings.includes, &self.settings.excludes, asked)
    }
}
