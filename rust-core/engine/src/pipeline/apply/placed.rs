//! A source file that `apply` puts ready tests in, and can give any part of them.

use super::ledger;
use super::tracked::TrackedFile;
use crate::java::generated;
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::request::Module;
use crate::store::git;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Ready tests, by their methods' names.
pub type Methods = BTreeSet<String>;

/// How a new class and a class of the user's differ.
pub trait TestHolder {
    /// The file with just these tests. Nothing where there is then no file.
    fn with(&self, methods: &Methods) -> Result<Option<Vec<u8>>>;

    /// Whether a formatter has kept to what proze wrote.
    fn allows_formatting(&self, unformatted: &[u8], formatted: &[u8]) -> Result<bool>;

    /// Removes what the build has made of the file and would not renew by itself.
    fn remove_classes(&self) {}
}

/// A file as this run found it.
pub struct FoundFile {
    pub path: PathBuf,
    /// Its name in the ledger.
    pub entry: String,
    pub bytes: Option<Vec<u8>>,
    pub methods: Methods,
    /// Whether the ledger shows that an earlier `apply` left it so.
    pub is_noted: bool,
}

pub struct PlacedFile<'a> {
    pub module: &'a Module,
    holder: Box<dyn TestHolder + 'a>,
    file: TrackedFile,
    found: FoundFile,
    /// Whether the tests that it was found with are still proze's to take back.
    owns_found: bool,
    /// The tests that it is to have, and those that it has now.
    wanted: Methods,
    methods: Methods,
    /// What it has held for each choice of tests, so that none is formatted twice.
    versions: BTreeMap<Methods, Option<Vec<u8>>>,
    is_unformatted: bool,
    is_left_alone: bool,
}

impl<'a> PlacedFile<'a> {
    /// Writes the file with the `wanted` tests, which include those that it had. Gives nothing if it cannot.
    pub fn write(
        module: &'a Module,
        holder: Box<dyn TestHolder + 'a>,
        found: FoundFile,
        wanted: Methods,
        bytes: Vec<u8>,
        listener: &dyn Listener,
    ) -> Result<Option<PlacedFile<'a>>> {
        // A class of an earlier `apply` that is taken back whole is kept here.
        let shelter = module.output_dir.join("work").join("taken-back").join(&found.entry);
        let mut file = TrackedFile::new(found.path.clone(), found.bytes.clone(), shelter);
        if let Err(why) = file.save(Some(&bytes)) {
            listener.warn(format!(
                "Left alone: {} {why}. Once that is settled, apply again",
                shown(module, &found.path)
            ));
            return Ok(None);
        }
        let owns_found = found.is_noted && !has_committed_tests(&found.path, holder.with(&Methods::new())?);
        let is_unformatted = owns_found || file.bytes() != found.bytes.as_deref();
        let mut versions = BTreeMap::from([(found.methods.clone(), found.bytes.clone())]);
        versions.insert(wanted.clone(), Some(bytes));
        let methods = wanted.clone();
        let placed = PlacedFile {
            module,
            holder,
            file,
            found,
            owns_found,
            wanted,
            methods,
            versions,
            is_unformatted,
            is_left_alone: false,
        };
        placed.note().map(|()| Some(placed))
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// The simple name.
    pub fn class(&self) -> &str {
        class_of(self.path())
    }

    pub fn shown(&self) -> String {
        shown(self.module, self.path())
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        self.file.bytes()
    }

    pub fn methods(&self) -> &Methods {
        &self.methods
    }

    pub fn is_left_alone(&self) -> bool {
        self.is_left_alone
    }

    pub fn is_as_found(&self) -> bool {
        self.bytes() == self.found.bytes.as_deref()
    }

    pub fn is_unformatted(&self) -> bool {
        self.is_unformatted && !self.is_left_alone
    }

    /// The tests that the check may take back. Where this run has only renewed tests that must stay, taking one
    /// back gives all their old version.
    pub fn removable(&self) -> Methods {
        let is_renewed = self.wanted == self.found.methods && self.versions[&self.wanted] != self.found.bytes;
        if self.owns_found || is_renewed { self.wanted.clone() } else { &self.wanted - &self.found.methods }
    }

    /// Takes back the removable tests that are not among `kept`, and puts in those that are.
    pub fn keep_only(&mut self, kept: &Methods, listener: &dyn Listener) -> Result<()> {
        let methods = &(&self.wanted - &self.removable()) | kept;
        if !self.owns_found && !methods.is_superset(&self.found.methods) {
            return self.restore(listener);
        }
        if !self.versions.contains_key(&methods) {
            self.versions.insert(methods.clone(), self.holder.with(&methods)?);
            self.is_unformatted = !methods.is_empty();
        }
        self.save(self.versions[&methods].clone(), methods, listener)
    }

    /// Puts back what this run found.
    pub fn restore(&mut self, listener: &dyn Listener) -> Result<()> {
        self.save(self.found.bytes.clone(), self.found.methods.clone(), listener)
    }

    /// Takes what a formatter made of a copy of the file.
    pub fn take_formatting(&mut self, formatted: Vec<u8>, listener: &dyn Listener) -> Result<()> {
        self.is_unformatted = false;
        if !self.holder.allows_formatting(self.bytes().unwrap_or_default(), &formatted)? {
            listener.warn(format!(
                "The formatter would change your own lines in {}, so the new tests there are not formatted",
                self.shown()
            ));
            return Ok(());
        }
        self.versions.insert(self.methods.clone(), Some(formatted.clone()));
        self.save(Some(formatted), self.methods.clone(), listener)
    }

    /// A file that someone else has touched is theirs for the rest of the run.
    fn save(&mut self, bytes: Option<Vec<u8>>, methods: Methods, listener: &dyn Listener) -> Result<()> {
        if self.is_left_alone || self.bytes() == bytes.as_deref() {
            return Ok(());
        }
        if let Err(why) = self.file.save(bytes.as_deref()) {
            self.is_left_alone = true;
            let tests = Vec::from_iter(self.methods.iter().cloned()).join(", ");
            let advice = if tests.is_empty() {
                "Generate again for its tests".to_owned()
            } else {
                format!("Check its ready tests yourself: {tests}")
            };
            listener.warn(format!("Left alone: {} {why}. {advice}", self.shown()));
            return Ok(());
        }
        self.methods = methods;
        self.holder.remove_classes();
        self.note()
    }

    /// A file that proze did not write does not become its own by being left as it was.
    fn note(&self) -> Result<()> {
        let is_own = !self.methods.is_empty() && (self.found.is_noted || !self.is_as_found());
        ledger::note(self.module, &self.found.entry, self.bytes().zip(is_own.then_some(&self.methods)))
    }
}

pub fn class_of(path: &Path) -> &str {
    path.file_stem().and_then(|name| name.to_str()).unwrap_or_default()
}

pub fn shown(module: &Module, path: &Path) -> String {
    path.strip_prefix(&module.base_dir).unwrap_or(path).display().to_string()
}

/// Once committed, tests are the team's, and one that fails may have caught a fault.
fn has_committed_tests(path: &Path, without_tests: Option<Vec<u8>>) -> bool {
    let own_marks = generated::count_marks(&String::from_utf8_lossy(&without_tests.unwrap_or_default()));
    git::committed_text(path).is_some_and(|text| generated::count_marks(&text) > own_marks)
}
