//! The code that tests refer to which did not pass in proze's run of the suite: those of another phase, profile or
//! source set, and those that need what this machine lacks.

use crate::files::files_below;
use crate::java::classes::{Class, ClassIndex};
use crate::model::ids::TestId;
use crate::model::mutant::MutantId;
use crate::model::names::{local_name, top_level_of};
use crate::model::points::Lines;
use crate::model::request::Module;
use crate::model::suite::SuiteRun;
use crate::model::test::Selection;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct UnrunTests {
    /// The top-level classes of the project that they name, by internal name.
    classes: HashSet<String>,
    /// The names of the methods that they call.
    methods: HashSet<String>,
    /// The top-level classes of which the suite ran a line.
    entered: HashSet<String>,
}

impl UnrunTests {
    /// `suite` must have been measured.
    pub fn of(module: &Module, selection: &Selection, suite: &SuiteRun, classes: &ClassIndex) -> UnrunTests {
        let lines = suite.lines();
        let is_run = |start: &Lines| lines.shares_class_with(start);
        let entered = suite.entered.iter().filter(|it| is_run(it.1)).map(|it| top_level_of(it.0).to_owned());
        let mut unrun = UnrunTests { entered: entered.collect(), ..UnrunTests::default() };
        let mut by_class: HashMap<&str, Vec<&TestId>> = HashMap::new();
        selection.enabled.iter().for_each(|id| by_class.entry(id.class_and_method().0).or_default().push(id));
        for (class, tests) in by_class {
            let left = Vec::from_iter(tests.iter().filter(|id| suite.objection(id).is_some()));
            let is_left = |name: &str| {
                left.len() == tests.len() || left.iter().any(|id| id.class_and_method().1 == name)
            };
            unrun.follow(&classes.hierarchy(&class.replace('.', "/")), &is_left, classes);
        }
        unrun.read_other_source_sets(module, classes);
        unrun.spread(classes);
        unrun
    }

    /// Takes a mutant in a method that no test of the suite runs.
    pub(super) fn refer_to(&self, id: &MutantId, classes: &ClassIndex) -> bool {
        let name = id.class.replace('.', "/");
        let Some(class) = classes.own.get(&name).filter(|_| self.classes.contains(top_level_of(&name)))
        else {
            return false;
        };
        let is_private = class.method(&id.method, &id.descriptor).is_some_and(|it| it.is_private());
        !self.entered.contains(top_level_of(&name))
            || is_private
            || self.methods.contains(id.declared_method())
    }

    /// Through the calls of the wanted methods, and of the tests' helpers that those call.
    fn follow(
        &mut self,
        holders: &[std::sync::Arc<Class>],
        is_wanted: &dyn Fn(&str) -> bool,
        classes: &ClassIndex,
    ) {
        let own = holders.iter().filter_map(|class| classes.tests.get(&class.name));
        let methods = own.flat_map(|class| &class.methods).filter(|method| is_wanted(&method.name));
        let (mut pending, mut seen) = (Vec::from_iter(methods.flat_map(|it| &it.invokes)), HashSet::new());
        while let Some(member) = pending.pop().map(|invoke| &invoke.member) {
            if let Some(helper) = classes.tests.get(&member.owner).filter(|_| seen.insert(member)) {
                pending.extend(
                    helper.method(&member.name, &member.descriptor).into_iter().flat_map(|it| &it.invokes),
                );
            } else if classes.own.contains_key(&member.owner) {
                let supertypes = classes.hierarchy(&member.owner);
                self.classes.extend(supertypes.iter().map(|class| top_level_of(&class.name).to_owned()));
                self.methods.insert(member.name.clone());
            }
        }
    }

    /// Such as `src/integrationTest/java`, which need not be compiled.
    fn read_other_source_sets(&mut self, module: &Module, classes: &ClassIndex) {
        let known = || module.main_sources.iter().chain(&module.test_sources);
        let sets = std::fs::read_dir(module.base_dir.join("src")).into_iter().flatten().flatten();
        let is_of_tests = |name: &str| name == "it" || name.to_lowercase().contains("test");
        let sets = sets.filter(|set| is_of_tests(&set.file_name().to_string_lossy()));
        let roots =
            sets.flat_map(|set| ["java", "kotlin", "groovy"].map(|language| set.path().join(language)));
        let files = roots.filter(|root| !known().any(|it| it == root)).flat_map(|root| files_below(&root));
        let texts = files.filter_map(|(_, file)| std::fs::read(file).ok());
        for text in texts.filter(|text| memchr::memmem::find(text, b"Test").is_some()) {
            let text = String::from_utf8_lossy(&text);
            let words: HashSet<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
            self.classes.extend(classes.own.keys().filter(|it| words.contains(local_name(it))).cloned());
            self.methods.extend(words.into_iter().map(str::to_owned));
        }
    }

    /// From a class that no test of the suite runs to the others of that kind that it names, or that implement it.
    fn spread(&mut self, classes: &ClassIndex) {
        loop {
            let is_theirs = |name: &String| self.classes.contains(top_level_of(name));
            let is_unrun = |name: &&String| !self.entered.contains(top_level_of(name));
            let theirs = classes.own.values().filter(|it| is_theirs(&it.name) && is_unrun(&&it.name));
            let named = theirs.flat_map(|class| &class.references).filter(|it| classes.own.contains_key(*it));
            let is_own = |name: &&String| classes.own.contains_key(*name);
            let subtypes =
                classes.own.values().filter(|it| it.interfaces.iter().filter(is_own).any(is_theirs));
            let more = named.chain(subtypes.map(|it| &it.name)).filter(|it| is_unrun(it) && !is_theirs(it));
            let more = Vec::from_iter(more.map(|name| top_level_of(name).to_owned()));
            if more.is_empty() {
                return;
            }
            self.classes.extend(more);
        }
    }
}
