//! Which classes and methods the build's patterns choose, and which names they would choose for a new class.

use crate::jvm::Matcher;
use crate::model::ids::TestId;
use crate::model::name_filter::NameFilter;
use crate::model::names::{NameForm, local_name};
use crate::model::reason::Reason;
use crate::model::request::TestSettings;
use crate::model::suite::Framework;
use crate::model::test::Test;
use std::collections::{BTreeMap, HashSet};

pub struct BuildChoice<'a> {
    settings: &'a TestSettings,
    matcher: Matcher,
    filter: NameFilter,
}

impl<'a> BuildChoice<'a> {
    pub fn new(settings: &'a TestSettings, matcher: Matcher) -> BuildChoice<'a> {
        BuildChoice {
            settings,
            matcher,
            filter: NameFilter::new(&settings.name_includes, &settings.name_excludes),
        }
    }

    pub fn runs(&self, framework: Framework) -> bool {
        self.settings.frameworks.is_empty() || self.settings.frameworks.contains(&framework)
    }

    /// Takes binary names.
    pub fn of_classes(&mut self, classes: Vec<String>) -> Result<Vec<bool>, Reason> {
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
    pub fn of_methods(&mut self, tests: &[TestId]) -> Result<Vec<bool>, Reason> {
        let names_method = |pattern: &&String| pattern.contains('#');
        let includes = Some(&self.settings.includes[..]).filter(|all| all.iter().any(|it| names_method(&it)));
        let excludes: Vec<String> = self.settings.excludes.iter().filter(names_method).cloned().collect();
        let asked =
            tests.iter().map(TestId::class_and_method).map(|(class, method)| (class.into(), method.into()));
        let matched = self.ask(includes.unwrap_or_default(), &excludes, asked.collect())?;
        Ok(tests.iter().zip(matched).map(|(test, matches)| matches && self.filter.accepts(test)).collect())
    }

    /// For each top-level class, the first form that the build would run, or else the first.
    pub fn name_forms(&mut self, tests: &[Test]) -> Result<BTreeMap<String, NameForm>, Reason> {
        let entries: BTreeMap<&str, &str> =
            tests.iter().map(|it| (it.top_level_class(), it.nested_entry())).collect();
        let classes: Vec<&str> = entries.keys().copied().collect();
        let patterns = [&self.settings.includes[..], &self.settings.name_includes].concat();
        let forms = |class: &&str| NameForm::candidates(local_name(class), &patterns);
        let candidates: Vec<Vec<NameForm>> = classes.iter().map(forms).collect();
        let mut names = Vec::new();
        for (class, forms) in classes.iter().zip(&candidates) {
            let package = class[..class.len() - local_name(class).len()].replace('/', ".");
            names.extend(forms.iter().map(|form| format!("{package}{}{}", form.name(""), entries[class])));
        }
        let matched = self.by_patterns(names.clone())?;
        let mut runs =
            names.iter().zip(matched).map(|(name, it)| it && self.filter.accepts(&TestId::new(name, "")));
        let chosen = classes.into_iter().zip(candidates).map(|(class, mut forms)| {
            let position = runs.by_ref().take(forms.len()).collect::<Vec<_>>().iter().position(|runs| *runs);
            let is_included = position.is_some() || !self.settings.suite_files.is_empty();
            (class.to_owned(), NameForm { is_included, ..forms.swap_remove(position.unwrap_or(0)) })
        });
        Ok(chosen.collect())
    }

    fn by_patterns(&mut self, classes: Vec<String>) -> Result<Vec<bool>, Reason> {
        let asked = classes.into_iter().map(|class| (class, String::new())).collect();
        self.ask(&self.settings.includes, &self.settings.excludes, asked)
    }

    fn ask(
        &mut self,
        includes: &[String],
        excludes: &[String],
        tests: Vec<(String, String)>,
    ) -> Result<Vec<bool>, Reason> {
        self.matcher
            .matches(includes, excludes, tests)
            .map_err(|error| Reason::UnreadablePattern(error.to_string()))
    }
}
