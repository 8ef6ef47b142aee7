//! What a cached result depends on. Keys hold content and no paths, so a cache can move between machines.

use super::TestKeys;
use crate::files::files_below;
use crate::java::code::Code;
use crate::model::key::{Key, key_of};
use crate::model::request::{Module, Request};
use crate::model::settings::Settings;
use crate::model::test::Test;
use rayon::prelude::*;
use std::path::Path;
use xxhash_rust::xxh3::xxh3_128;

/// Files in which a build describes itself, with the start of each line that is new in every build or commit.
const STAMPS: [(&str, &[&str]); 4] = [
    ("META-INF/MANIFEST.MF", &["Bnd-LastModified:", "Build-Time:", "Build-Date:", "Implementation-Build"]),
    ("META-INF/build-info.properties", &["#", "build.time="]),
    ("git.properties", &["#", "git."]),
    ("META-INF/sbom/application.cdx.json", &["\"timestamp\"", "\"serialNumber\""]),
];

/// The content of a file, or of the wanted files in a folder.
pub fn key_of_files(path: &Path, wanted: impl Fn(&str) -> bool + Sync) -> Key {
    let digest =
        |name: &str, path: &Path| std::fs::read(path).ok().map(|bytes| xxh3_128(&unstamped(name, bytes)));
    let files = files_below(path).into_par_iter().filter(|(name, _)| wanted(name));
    let files: Vec<_> = files.map(|(name, path)| (digest(&name, &path), name)).collect();
    key_of(&(digest("", path), files))
}

fn unstamped(name: &str, bytes: Vec<u8>) -> Vec<u8> {
    let Some((_, starts)) = STAMPS.iter().find(|(file, _)| *file == name) else { return bytes };
    let is_stamp =
        |line: &[u8]| starts.iter().any(|start| line.trim_ascii_start().starts_with(start.as_bytes()));
    bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !is_stamp(line)).flatten().copied().collect()
}

pub struct ModuleKeys {
    /// Everything but the module's classes: proze itself, the JVM, settings, resources and dependencies.
    pub beside_classes: Key,
    /// That and the main classes.
    pub surroundings: Key,
    /// Which tests the build runs, and how.
    pub choice_of_tests: Key,
    /// Those two, and every test class.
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
        let choice_of_tests = key_of(&(choice, delivery));
        let build = key_of(&(surroundings, tests, choice_of_tests));
        ModuleKeys { beside_classes, surroundings, choice_of_tests, build }
    }

    /// Of the surroundings, its source, and the test code that it can run.
    pub fn of_test(&self, test: &Test, keys: &TestKeys, code: &Code) -> Key {
        let slots =
            Vec::from_iter(test.sites.iter().map(|site| (&site.target.id, &site.bindings, &site.links)));
        let (runs, text) = (keys.of_method(&test.class, &test.method), code.of(test).syntax().text());
        key_of(&(self.surroundings, runs, &test.id, text, slots, test.assertions.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_of_a_build_is_no_change_and_all_else_is() {
        let key = |name: &str, text: &str| {
            let folder = tempfile::tempdir().unwrap();
            std::fs::create_dir(folder.path().join("META-INF")).unwrap();
            std::fs::write(folder.path().join(name), text).unwrap();
            key_of_files(folder.path(), |_| true)
        };
        let manifest = |time, version| {
            key("META-INF/MANIFEST.MF", &format!("Bnd-LastModified: {time}\r\nBundle-Version: {version}\r\n"))
        };
        assert_eq!(manifest(1, 1), manifest(2, 1));
        assert_ne!(manifest(1, 1), manifest(1, 2));
        assert_ne!(key("app.properties", "git.url=a"), key("app.properties", "git.url=b"));
    }
}
