//! What a cached result depends on. Keys hold content and no paths, so a cache can move between machines.

use super::reach::key_of_tests;
use crate::files::files_below;
use crate::java::code::Code;
use crate::model::key::{Key, key_of};
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::model::test::{Selection, Test};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use xxhash_rust::xxh3::xxh3_128;

/// The content of a file, or of the wanted files in a folder.
pub fn key_of_files(path: &Path, wanted: impl Fn(&str) -> bool + Sync) -> Key {
    let digest = |path: &Path| std::fs::read(path).ok().map(|bytes| xxh3_128(&bytes));
    let files = files_below(path).into_par_iter().filter(|(name, _)| wanted(name));
    let files: Vec<_> = files.map(|(name, path)| (name, digest(&path))).collect();
    key_of(&(digest(path), files))
}

pub struct ModuleKeys {
    /// Everything but the module's classes: proze itself, the JVM, settings, resources and dependencies.
    pub beside_classes: Key,
    /// That and the main classes.
    pub surroundings: Key,
    /// That and every test class.
    pub build: Key,
}

impl ModuleKeys {
    pub fn of(request: &Request, settings: &Settings, module: &Module, jvm_identity: &str) -> ModuleKeys {
        let tools = [&request.tools.agent_jar, &request.tools.runner_jar];
        let listed = [&module.class_path, &module.launcher_class_path, &module.test.suite_files];
        let paths: Vec<_> = listed.into_iter().flatten().chain(tools).collect();
        let is_own_class = |path, name: &str| {
            (module.test_classes.contains(path) || module.main_classes.contains(path))
                && name.ends_with(".class")
        };
        let contents: Vec<Key> =
            paths.into_par_iter().map(|path| key_of_files(path, |name| !is_own_class(path, name))).collect();

        let test = &module.test;
        let root = request.root_dir.to_string_lossy();
        // The repository's place differs between machines, and what it holds is in `contents`.
        let matters = |(name, _): &(&String, &String)| {
            !name.starts_with("proze.") && !matches!(name.as_str(), "localRepository" | "maven.repo.local")
        };
        let pairs = test.system_properties.iter().filter(matters).chain(&test.environment);
        let is_of_agent = |argument: &str| argument.contains("proze-agent") || argument.contains("jacoco");
        let mut texts: Vec<String> = pairs.map(|(name, value)| format!("{name}={value}")).collect();
        texts.extend(test.jvm_arguments.iter().filter(|it| !is_of_agent(it)).cloned());
        texts.push(test.working_dir.to_string_lossy().into_owned());
        let texts: Vec<String> = texts.iter().map(|text| text.replace(&*root, "")).collect();
        let switches = (
            test.use_module_path,
            test.fork_per_class,
            test.sets_properties_late,
            &test.groups,
            &test.excluded_groups,
            (&module.compiler.encoding, module.siblings.len()),
            settings.network,
            &settings.packages,
        );
        let privacy = [
            &settings.privacy_patterns,
            &settings.privacy_names,
            &settings.privacy_exclude,
            &settings.privacy_off,
        ];
        let beside_classes =
            key_of(&(env!("PROZE_ENGINE_BUILD"), jvm_identity, contents, texts, switches, privacy));
        let is_class = |name: &str| name.ends_with(".class");
        let main = module.main_classes.iter().map(|root| key_of_files(root, is_class));
        let surroundings = key_of(&(beside_classes, main.collect::<Vec<_>>()));

        let tests: Vec<Key> = module.test_classes.iter().map(|root| key_of_files(root, is_class)).collect();
        let patterns = [&test.includes, &test.excludes, &test.name_includes, &test.name_excludes];
        let choice = (patterns, &test.listed_classes, &test.frameworks);
        let delivery = (test.parallel_threads, test.parallel_forks, module.runtime_only_class_path.len());
        ModuleKeys { beside_classes, surroundings, build: key_of(&(surroundings, tests, choice, delivery)) }
    }

    /// One key for each of the selection's tests: the surroundings, its source, and the test classes that it can reach.
    pub fn of_tests(&self, selection: &Selection, code: &Code) -> Vec<Key> {
        let classes: BTreeSet<&str> = selection.tests.iter().map(|test| test.class.as_str()).collect();
        let with_key = |name| (name, key_of_tests(name, selection, &code.classes));
        let reached: BTreeMap<&str, Key> = classes.into_par_iter().map(with_key).collect();
        let of_test = |test: &Test| {
            let slots: Vec<_> =
                test.sites.iter().map(|site| (&site.target.id, &site.bindings, &site.links)).collect();
            let (classes, text) = (reached[test.class.as_str()], code.of(test).syntax().text());
            key_of(&(self.surroundings, classes, &test.id, text, slots, test.assertions.len()))
        };
        selection.tests.iter().map(of_test).collect()
    }
}
