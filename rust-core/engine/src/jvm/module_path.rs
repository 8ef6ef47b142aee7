//! Lays out a modular project's tests as Surefire does.

use super::class_path::join;
use crate::java::classes::{DESCRIPTOR, Descriptor, entry_bytes, open_jar};
use crate::model::request::Module;
use itertools::Itertools;
use regex::Regex;
use std::collections::{BTreeSet, HashMap};
use std::fs::{self};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use walkdir::WalkDir;

/// The module under test and what it requires lie on the module path; the rest stays on the class path.
#[derive(Debug)]
pub struct ModulePath {
    name: String,
    modules: Vec<PathBuf>,
    patches: Vec<PathBuf>,
    test_packages: BTreeSet<String>,
    /// A generated test may be the first in one of these.
    main_packages: BTreeSet<String>,
}

impl ModulePath {
    /// Takes its entries out of `class_path`. Gives `None` for a project without a module descriptor.
    pub fn split_off(module: &Module, class_path: &mut Vec<PathBuf>) -> Option<ModulePath> {
        let own: Vec<_> = module.test_classes.iter().chain(&module.main_classes).cloned().collect();
        let (root_dir, root) = own.iter().find_map(|dir| Some((dir.clone(), describe(dir)?)))?;
        let described: Vec<_> = class_path.iter().filter_map(|path| Some((path, describe(path)?))).collect();
        let mut modules = required_by(&root, &described);
        // Gradle keeps resources in folders of their own, next to the folder that holds its classes.
        let build_dir = module.output_dir.parent().unwrap_or(&module.output_dir);
        let is_own = |path: &&PathBuf| own.contains(path) || path.starts_with(build_dir) && path.is_dir();
        let is_patch = |path: &&PathBuf| is_own(path) && **path != root_dir && !modules.contains(path);
        let patches: Vec<_> = class_path.iter().filter(is_patch).cloned().collect();
        modules.insert(0, root_dir);
        class_path.retain(|path| !modules.contains(path) && !patches.contains(path));
        let test_packages = module.test_classes.iter().flat_map(|dir| packages(dir)).collect();
        let main_packages = module.main_classes.iter().flat_map(|dir| packages(dir)).collect();
        Some(ModulePath { name: root.name, modules, patches, test_packages, main_packages })
    }

    /// `swapped` holds classes of the test packages, which so belong to the module.
    pub fn arguments(&self, swapped: Option<&Path>) -> Vec<String> {
        let name = &self.name;
        let patches: Vec<_> = self.patches.iter().cloned().chain(swapped.map(Path::to_owned)).collect();
        let mut arguments = vec![
            format!("--module-path={}", join(&self.modules)),
            "--add-modules=ALL-MODULE-PATH".to_owned(),
            format!("--add-reads={name}=ALL-UNNAMED"),
        ];
        arguments.extend((!patches.is_empty()).then(|| format!("--patch-module={name}={}", join(&patches))));
        let open = if swapped.is_some() {
            &self.test_packages | &self.main_packages
        } else {
            self.test_packages.clone()
        };
        arguments.extend(open.iter().map(|package| format!("--add-opens={name}/{package}=ALL-UNNAMED")));
        // The launcher stays on the class path even when a test descriptor requires JUnit.
        if self.modules.iter().any(|path| path.to_string_lossy().contains("junit-platform-commons")) {
            const COMMONS: &str = "org.junit.platform.commons";
            let opening = |package| format!("--add-opens={COMMONS}/{COMMONS}.{package}=ALL-UNNAMED");
            arguments.extend(["util", "logging"].map(opening));
        }
        arguments
    }
}

/// The modules that `root` requires or whose services it uses, and theirs in turn.
fn required_by(root: &Descriptor, described: &[(&PathBuf, Descriptor)]) -> Vec<PathBuf> {
    let by_name: HashMap<_, _> = described.iter().rev().map(|entry| (entry.1.name.as_str(), entry)).collect();
    let mut seen = BTreeSet::from([root.name.as_str()]);
    let mut waiting = vec![root];
    let mut paths = Vec::new();
    while let Some(module) = waiting.pop() {
        let providers =
            described.iter().filter(|(_, other)| other.provides.iter().any(|it| module.uses.contains(it)));
        for (path, next) in
            module.requires.iter().filter_map(|name| by_name.get(name.as_str()).copied()).chain(providers)
        {
            if seen.insert(&next.name) {
                paths.push((*path).clone());
                waiting.push(next);
            }
        }
    }
    paths
}

fn describe(path: &Path) -> Option<Descriptor> {
    if path.is_dir() {
        return Descriptor::parse(&fs::read(path.join(DESCRIPTOR)).ok()?);
    }
    let mut jar = open_jar(path)?;
    let is_descriptor = |name: &&str| {
        *name == DESCRIPTOR || name.starts_with("META-INF/versions/") && name.ends_with(DESCRIPTOR)
    };
    let descriptor = jar.file_names().filter(is_descriptor).max().map(str::to_owned);
    if let Some(descriptor) = descriptor {
        return Descriptor::parse(&entry_bytes(&mut jar, &descriptor)?);
    }
    let manifest = entry_bytes(&mut jar, "META-INF/MANIFEST.MF").unwrap_or_default();
    let manifest = String::from_utf8_lossy(&manifest).replace('\r', "").replace("\n ", "");
    let declared = manifest.lines().find_map(|line| line.strip_prefix("Automatic-Module-Name:"));
    let name = declared.map_or_else(|| automatic_name(path), |name| name.trim().to_owned());
    Some(Descriptor { name, ..Descriptor::default() })
}

/// The rule of `ModuleFinder.of`: the file name up to its version, with dots between the words.
fn automatic_name(jar: &Path) -> String {
    static VERSION: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"-[0-9]+(\.|$).*").expect("a valid pattern"));
    let stem = jar.file_stem().unwrap_or_default().to_string_lossy();
    let name = VERSION.replace(&stem, "");
    name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).join(".")
}

fn packages(classes_dir: &Path) -> BTreeSet<String> {
    let files = WalkDir::new(classes_dir).min_depth(2).into_iter().flatten();
    let classes = files.filter(|file| file.path().extension().is_some_and(|extension| extension == "class"));
    let dirs =
        classes.filter_map(|class| Some(class.path().parent()?.strip_prefix(classes_dir).ok()?.to_owned()));
    dirs.map(|dir| dir.to_string_lossy().replace(std::path::MAIN_SEPARATOR, ".")).collect()
}
