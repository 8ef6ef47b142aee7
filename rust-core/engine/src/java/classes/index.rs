//! The classes that one module's tests can see. Its own are read at once; dependencies on demand.

use super::class::{Annotation, Class, Member, Method};
use super::platform::Platform;
use super::read::read_class;
use crate::files::files_below;
use crate::java::placeholder::imported;
use crate::model::names::top_level_of;
use crate::model::request::Module;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use zip::ZipArchive;

pub(super) type Jar = ZipArchive<BufReader<File>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClassRole {
    /// The project's own code: this module's, a sibling's or an included package's.
    Own,
    Test,
    /// Support for tests, from another source set or module.
    Fixture,
    Dependency,
}

pub struct ClassIndex {
    pub own: BTreeMap<String, Arc<Class>>,
    pub tests: BTreeMap<String, Arc<Class>>,
    /// Class files that would not parse, with the reason.
    pub unreadable: Vec<(String, String)>,
    /// The folders that hold the project's classes.
    own_folders: Vec<PathBuf>,
    /// What the compiler does not see.
    runtime_only: Vec<PathBuf>,
    class_path: Vec<(PathBuf, OnceLock<Option<Mutex<Jar>>>)>,
    dependencies: Mutex<HashMap<String, Option<Dependency>>>,
    platform: Platform,
}

#[derive(Clone)]
struct Dependency {
    class: Arc<Class>,
    /// Its entry of the class path.
    position: usize,
}

impl ClassIndex {
    pub fn read(module: &Module, included_packages: &[String]) -> ClassIndex {
        let own_roots = || module.main_classes.iter().chain(&module.sibling_classes);
        let is_dependency =
            |path: &&PathBuf| !own_roots().chain(&module.test_classes).any(|root| root == *path);
        let dependencies: Vec<&PathBuf> = module.class_path.iter().filter(is_dependency).collect();

        let mut own_files: Vec<_> = own_roots().flat_map(|root| class_files(root, "")).collect();
        for package in included_packages {
            let prefix = package.trim_end_matches(['.', '*']).replace('.', "/") + "/";
            own_files.extend(dependencies.iter().flat_map(|root| class_files(root, &prefix)));
        }
        let test_files = module.test_classes.iter().flat_map(|root| class_files(root, "")).collect();
        let mut unreadable = Vec::new();
        let own = parse_all(own_files, false, &mut unreadable);
        let release = own.values().map(|it| it.level).max().unwrap_or_default();
        ClassIndex {
            own,
            platform: Platform::new(&module.test.java_home, release.max(8)),
            tests: without_accessors(parse_all(test_files, true, &mut unreadable)),
            unreadable,
            own_folders: module.tested_classes().cloned().collect(),
            runtime_only: module.runtime_only_class_path.clone(),
            class_path: dependencies.into_iter().map(|path| (path.clone(), OnceLock::new())).collect(),
            dependencies: Mutex::default(),
        }
    }

    /// The project's classes that lie in these folders.
    pub fn in_folders<'a>(
        &self,
        folders: impl IntoIterator<Item = &'a PathBuf>,
    ) -> impl Iterator<Item = &Class> {
        let files: Vec<_> = folders.into_iter().flat_map(|root| files_below(root)).collect();
        let files = files.into_iter();
        files.filter_map(|(name, _)| self.own.get(name.strip_suffix(".class")?)).map(|class| &**class)
    }

    pub fn role(&self, name: &str) -> ClassRole {
        if self.tests.contains_key(name) {
            ClassRole::Test
        } else if self.own.contains_key(name) {
            ClassRole::Own
        } else if self.home_of(name).is_some_and(holds_fixtures) {
            ClassRole::Fixture
        } else {
            ClassRole::Dependency
        }
    }

    /// The JDK's classes are not on the class path, and give `None`.
    pub fn class(&self, name: &str) -> Option<Arc<Class>> {
        if let Some(class) = self.tests.get(name).or_else(|| self.own.get(name)) {
            return Some(class.clone());
        }
        self.dependency(name).map(|found| found.class)
    }

    /// The same, or one of the JDK's that a test may mock or throw.
    pub fn api(&self, name: &str) -> Option<Arc<Class>> {
        self.class(name).or_else(|| self.platform.class(name))
    }

    /// A class of the project or of its tests, with the invokes of its methods.
    pub fn with_code(&self, name: &str) -> Option<Arc<Class>> {
        let bytes =
            || self.own_folders.iter().find_map(|folder| fs::read(folder.join(format!("{name}.class"))).ok());
        self.tests.get(name).cloned().or_else(|| read_class(&bytes()?, true).ok().map(Arc::new))
    }

    /// Whether a dependency gives this class to the tests' compiler.
    pub fn compiles_with(&self, name: &str) -> bool {
        self.home_of(name).is_some() && !self.is_runtime_only(name)
    }

    pub fn is_runtime_only(&self, name: &str) -> bool {
        self.home_of(name).is_some_and(|home| self.runtime_only.iter().any(|path| path == home))
    }

    fn home_of(&self, name: &str) -> Option<&Path> {
        self.dependency(name).map(|found| self.class_path[found.position].0.as_path())
    }

    fn dependency(&self, name: &str) -> Option<Dependency> {
        if name.starts_with("java/") || name.starts_with('[') {
            return None;
        }
        let read = || {
            let (position, bytes) = self.dependency_bytes(name)?;
            Some(Dependency { class: Arc::new(read_class(&bytes, true).ok()?), position })
        };
        let mut known = self.dependencies.lock().expect("no reader panics");
        known.entry(name.to_owned()).or_insert_with(read).clone()
    }

    /// How source code spells a binary name.
    pub fn source_name(&self, binary_name: &str) -> String {
        let nested = binary_name.contains('$').then(|| self.class(&binary_name.replace('.', "/"))).flatten();
        nested.map_or_else(|| binary_name.replace('$', "."), |class| class.source_name.clone())
    }

    /// `Cart.Size` with `Cart` imported, as people write it.
    pub fn type_reference(&self, binary_name: &str) -> String {
        let (name, top_level) = (self.source_name(binary_name), top_level_of(binary_name));
        match (name.strip_prefix("java.lang."), name.strip_prefix(top_level)) {
            (Some(simple), _) if !simple.contains('.') => simple.to_owned(),
            (_, Some(nested)) if nested.is_empty() || nested.starts_with('.') => imported(top_level) + nested,
            _ => imported(&name),
        }
    }

    fn dependency_bytes(&self, name: &str) -> Option<(usize, Vec<u8>)> {
        let file = format!("{name}.class");
        self.class_path.iter().enumerate().find_map(|(position, (path, jar))| {
            let bytes = match jar.get_or_init(|| open_jar(path).map(Mutex::new)) {
                Some(jar) => entry_bytes(&mut *jar.lock().ok()?, &file),
                None => fs::read(path.join(&file)).ok(),
            };
            Some((position, bytes?))
        })
    }

    /// Whether the annotation is `wanted` or is composed of it.
    pub fn means(&self, annotation: &Annotation, wanted: &str) -> bool {
        let (mut pending, mut seen) = (vec![annotation.class.clone()], HashSet::new());
        while let Some(name) = pending.pop() {
            if name == wanted {
                return true;
            }
            if let Some(class) = self.class(&name).filter(|_| seen.insert(name)) {
                pending.extend(class.annotations.iter().map(|it| it.class.clone()));
            }
        }
        false
    }

    /// Whether it configures Spring.
    pub fn is_configuration(&self, class: &Class) -> bool {
        class
            .annotations
            .iter()
            .any(|it| self.means(it, "org/springframework/context/annotation/Configuration"))
    }

    /// The class and then its superclasses, as far as they can be read.
    pub fn superclasses(&self, name: &str) -> Vec<Arc<Class>> {
        const DEEPEST: usize = 64;
        std::iter::successors(self.class(name), |class| self.class(class.superclass.as_ref()?))
            .take(DEEPEST)
            .collect()
    }

    /// The class, its superclasses and then all their interfaces: the order in which the JVM finds a method.
    pub fn hierarchy(&self, name: &str) -> Vec<Arc<Class>> {
        let mut found = self.superclasses(name);
        let mut seen = HashSet::new();
        let mut next = 0;
        while let Some(class) = found.get(next).cloned() {
            let unseen = class.interfaces.iter().filter(|name| seen.insert((*name).clone()));
            found.extend(unseen.filter_map(|name| self.class(name)));
            next += 1;
        }
        found
    }

    /// The class that declares what an invoke instruction names, and the method's position in it.
    pub fn resolve(&self, member: &Member) -> Option<(Arc<Class>, usize)> {
        let is_it = |method: &Method| method.name == member.name && method.descriptor == member.descriptor;
        let find = |class: Arc<Class>| {
            class.methods.iter().position(is_it).map(|position| (class.clone(), position))
        };
        find(self.class(&member.owner)?).or_else(|| self.hierarchy(&member.owner).into_iter().find_map(find))
    }
}

/// A folder of classes is the build's own. The jars are Gradle's test fixtures and Maven's test jars.
fn holds_fixtures(path: &Path) -> bool {
    let name = path.to_string_lossy();
    name.ends_with("-test-fixtures.jar") || name.ends_with("-tests.jar") || path.is_dir()
}

pub fn open_jar(path: &Path) -> Option<Jar> {
    ZipArchive::new(BufReader::new(File::open(path).ok().filter(|_| path.is_file())?)).ok()
}

pub fn entry_bytes(jar: &mut Jar, name: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    jar.by_name(name).ok()?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn class_files(root: &Path, prefix: &str) -> Vec<(String, Vec<u8>)> {
    let wanted = |name: &str| {
        name.ends_with(".class")
            && name.starts_with(prefix)
            && !name.starts_with("META-INF/")
            && !name.ends_with("-info.class")
    };
    let Some(mut jar) = open_jar(root) else {
        let files = files_below(root).into_iter().filter(|(name, _)| wanted(name));
        return files.filter_map(|(name, path)| Some((name, fs::read(path).ok()?))).collect();
    };
    let names: Vec<String> = jar.file_names().filter(|name| wanted(name)).map(str::to_owned).collect();
    names.into_iter().filter_map(|name| entry_bytes(&mut jar, &name).map(|bytes| (name, bytes))).collect()
}

/// Before Java 11, a nested class calls a private method through a synthetic `access$000`.
fn without_accessors(mut classes: BTreeMap<String, Arc<Class>>) -> BTreeMap<String, Arc<Class>> {
    let mut accessed = HashMap::new();
    for class in classes.values() {
        for method in class.methods.iter().filter(|it| it.is_synthetic() && it.name.starts_with("access$")) {
            if let [only] = &method.invokes[..] {
                let (name, descriptor) = (method.name.clone(), method.descriptor.clone());
                accessed.insert(Member { owner: class.name.clone(), name, descriptor }, only.member.clone());
            }
        }
    }
    let methods = classes.values_mut().filter_map(Arc::get_mut).flat_map(|class| &mut class.methods);
    for invoke in methods.flat_map(|method| &mut method.invokes) {
        if let Some(member) = accessed.get(&invoke.member) {
            invoke.member = member.clone();
        }
    }
    classes
}

fn parse_all(
    files: Vec<(String, Vec<u8>)>,
    with_code: bool,
    unreadable: &mut Vec<(String, String)>,
) -> BTreeMap<String, Arc<Class>> {
    let parsed: Vec<_> =
        files.into_par_iter().map(|(file, bytes)| (read_class(&bytes, with_code), file)).collect();
    let mut classes = BTreeMap::new();
    for (result, file) in parsed {
        match result {
            // A class in the wrong folder is a test's data, not code that can be loaded.
            Ok(class) if file.strip_suffix(".class") != Some(&class.name) => {}
            Ok(class) => drop(classes.entry(class.name.clone()).or_insert_with(|| Arc::new(class))),
            Err(reason) => unreadable.push((file, reason)),
        }
    }
    classes
}
