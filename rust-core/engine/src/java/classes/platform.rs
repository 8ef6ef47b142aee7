//! The JDK's interfaces that a test may mock, such as JDBC's, and their exceptions, as the module's release has them.

use super::class::Class;
use super::index::{Jar, entry_bytes, open_jar};
use super::read::read_class;
use crate::model::names::package_of;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

/// Their types are values, containers, functions and streams, which a test makes and does not mock.
const PACKAGES_OF_VALUES: [&str; 7] =
    ["java/lang", "java/io", "java/nio", "java/time", "java/math", "java/util/function", "java/util/stream"];

/// With the entry of each class.
type Archive = (Mutex<Jar>, HashMap<String, String>);

pub struct Platform {
    home: PathBuf,
    release: u16,
    archive: OnceLock<Option<Archive>>,
    known: Mutex<HashMap<String, Option<Arc<Class>>>>,
}

impl Platform {
    pub fn new(home: &Path, release: u16) -> Platform {
        Platform { home: home.to_owned(), release, archive: OnceLock::new(), known: Mutex::default() }
    }

    /// Takes an internal name.
    pub fn class(&self, name: &str) -> Option<Arc<Class>> {
        let is_value =
            package_of(name) == "java/util" || PACKAGES_OF_VALUES.iter().any(|it| name.starts_with(it));
        if is_value || !name.contains('/') {
            return None;
        }
        let read = || {
            let (jar, entries) = self.archive.get_or_init(|| self.open()).as_ref()?;
            let class = read_class(&entry_bytes(&mut *jar.lock().ok()?, entries.get(name)?)?, false).ok()?;
            let is_exception = class.superclass.as_ref().is_some_and(|it| it.ends_with("Exception"));
            (class.is_interface() || is_exception).then(|| Arc::new(class))
        };
        self.known.lock().expect("no reader panics").entry(name.to_owned()).or_insert_with(read).clone()
    }

    /// Java 8 has its classes in `rt.jar`. Later ones keep those of each release in `ct.sym`, for javac's `--release`.
    fn open(&self) -> Option<Archive> {
        let files = ["jre/lib/rt.jar", "lib/rt.jar", "lib/ct.sym"];
        let jar = files.iter().find_map(|file| open_jar(&self.home.join(file)))?;
        let mut entries = Vec::from_iter(jar.file_names().filter_map(|entry| {
            let (release, name) = release_and_class(entry, self.release)?;
            Some((release, name.to_owned(), entry.to_owned()))
        }));
        entries.sort_unstable_by_key(|(release, ..)| *release);
        Some((Mutex::new(jar), entries.into_iter().map(|(_, name, entry)| (name, entry)).collect()))
    }
}

/// An entry of `ct.sym` is as in `9AB/java.sql/java/sql/Array.sig`: the releases that share it, a module and a class.
/// Gives the latest of those up to `wanted`.
fn release_and_class(entry: &str, wanted: u16) -> Option<(u32, &str)> {
    let Some((releases, rest)) = entry.strip_suffix(".sig").and_then(|it| it.split_once('/')) else {
        return Some((0, entry.strip_suffix(".class")?));
    };
    let all = releases.chars().filter_map(|it| it.to_digit(36));
    let name = rest.split_once('/').filter(|(module, _)| module.contains('.')).map_or(rest, |it| it.1);
    Some((all.filter(|it| *it <= wanted.into()).max()?, name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interface_has_the_methods_of_the_modules_release() {
        let has = |release, method: &str| {
            let class =
                Platform::new(&xtask::java::java_home(), release).class("java/sql/Connection").unwrap();
            class.methods.iter().any(|it| it.name == method)
        };
        assert_eq!([has(8, "commit"), has(8, "beginRequest"), has(11, "beginRequest")], [true, false, true]);
        let platform = Platform::new(&xtask::java::java_home(), 11);
        let is_read = |name| platform.class(name).is_some();
        assert_eq!(
            ["java/sql/SQLException", "java/net/Socket", "java/util/List"].map(is_read),
            [true, false, false]
        );
    }
}
