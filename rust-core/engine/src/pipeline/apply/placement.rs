//! One ready file in the source tree. proze replaces only what it wrote itself and nobody changed since.

use super::ledger::{self, digest};
use super::placed::Placed;
use crate::files;
use crate::java::syntax::SourceFile;
use crate::model::error::{At, Error, Result};
use crate::model::event::Listener;
use crate::model::names::{base_name, family_name, local_name, owner_of, successor_name};
use crate::model::request::Module;
use crate::report::{READY, ReadyFile};
use crate::stages::emit::without_methods;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Placement<'a> {
    module: &'a Module,
    file: &'a ReadyFile,
    path: PathBuf,
    methods: BTreeSet<String>,
    /// Below the source root.
    name: String,
    /// What an earlier `apply` had put there, with its tests.
    earlier: Option<(Vec<u8>, BTreeSet<String>)>,
}

impl<'a> Placement<'a> {
    /// Writes the file with these tests and those that it had. Gives nothing if it must be left alone.
    pub fn make(
        module: &'a Module,
        file: &'a ReadyFile,
        mut methods: BTreeSet<String>,
        is_dry: bool,
        listener: &dyn Listener,
    ) -> Result<Option<Placement<'a>>> {
        let name = file.file.strip_prefix(READY).map(|name| name.trim_start_matches('/'));
        let name = name.filter(|name| name.split('/').all(|part| part != ".."));
        let (Some(name), Some(root)) = (name, module.test_sources.first()) else {
            return Err(Error::Input(format!(
                "cannot place {} in the test sources of {}. Run generate again",
                file.file, module.name
            )));
        };
        let Some(name) = place_beside_earlier(module, root, name, file, &mut methods, listener)? else {
            return Ok(None);
        };
        let path = root.join(&name);
        let existing = path.exists().then(|| fs::read(&path).at(&path)).transpose()?;
        let had = ledger::methods_of(module, &name, existing.as_deref().unwrap_or_default())?;
        methods.extend(had.iter().flatten().cloned());
        let mut placement =
            Placement { module, file, path, methods, name, earlier: existing.clone().zip(had) };

        let (bytes, shown, count) = (placement.content()?, placement.shown(), placement.methods.len());
        match existing {
            Some(existing) if digest(&existing) == digest(&bytes) => {
                listener.info(format!("Unchanged: {shown}"));
                placement.earlier = None;
            }
            Some(_) if placement.earlier.is_none() => {
                listener.warn(format!("Left alone: {shown} is not as proze last wrote it. To take the new one, rename or delete that file"));
                return Ok(None);
            }
            _ if is_dry => listener.info(format!("Would write {shown} ({count} test(s))")),
            _ => {
                files::write(&placement.path, &bytes)?;
                listener.info(format!("Wrote {shown} ({count} test(s))"));
            }
        }
        if !is_dry {
            placement.note()?;
        }
        Ok(Some(placement))
    }

    /// Has the ledger take the file as it is now for proze's own.
    fn note(&self) -> Result<()> {
        ledger::note(self.module, &self.name, Some((&fs::read(&self.path).at(&self.path)?, &self.methods)))
    }

    /// A build may run a compiled class whose source is gone.
    fn remove_classes(&self) {
        let (nested, base) = (format!("{}$", self.class()), base_name(self.class(), 1));
        let folders = self
            .module
            .test_classes
            .iter()
            .filter_map(|root| Some(root.join(&self.name).parent()?.to_owned()));
        for entry in folders.flat_map(fs::read_dir).flatten().flatten() {
            let file = entry.file_name().to_string_lossy().into_owned();
            let class = file.strip_suffix(".class").unwrap_or_default();
            if class == self.class() || class.starts_with(&nested) || class.starts_with(&base) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn content(&self) -> Result<Vec<u8>> {
        let from = self.module.output_dir.join(&self.file.file);
        let bytes = fs::read(&from).at(&from)?;
        let names: Vec<String> = self.file.tests.iter().map(|test| test.method.clone()).collect();
        let (old, new) = (family_name(local_name(&self.file.file)), family_name(self.class()));
        if self.methods.len() == names.len() && old == new {
            return Ok(bytes);
        }
        let source = SourceFile::new(self.name.clone(), &bytes, self.module.compiler.encoding.as_deref());
        let is_unwanted = |method: &str| {
            owner_of(method, &names).is_some_and(|(owner, _)| !self.methods.contains(&names[owner]))
        };
        Ok(source.encode(&without_methods(source.source.text.replace(old, new), &is_unwanted)))
    }
}

impl Placed for Placement<'_> {
    fn module(&self) -> &Module {
        self.module
    }

    fn path(&self) -> &Path {
        &self.path
    }

    fn methods(&self) -> &BTreeSet<String> {
        &self.methods
    }

    fn accept_formatting(&self, _: &dyn Listener) -> Result<()> {
        self.note()
    }

    fn take_back_methods(&mut self, methods: &BTreeSet<String>) -> Result<()> {
        self.methods.retain(|method| !methods.contains(method));
        self.remove_classes();
        files::write(&self.path, &self.content()?)?;
        self.note()
    }

    fn take_back(&mut self) -> Result<bool> {
        self.remove_classes();
        let Some((bytes, methods)) = self.earlier.take() else {
            fs::remove_file(&self.path).at(&self.path)?;
            return ledger::note(self.module, &self.name, None).map(|()| false);
        };
        self.methods = methods;
        files::write(&self.path, &bytes)?;
        self.note().map(|()| true)
    }
}

/// A file that holds a test which is no longer chosen stays as it is, and a numbered one takes the new tests.
/// Gives the file for those of `methods` that no other has, or nothing if none is left.
fn place_beside_earlier(
    module: &Module,
    root: &Path,
    first: &str,
    file: &ReadyFile,
    methods: &mut BTreeSet<String>,
    listener: &dyn Listener,
) -> Result<Option<String>> {
    let mut place = None;
    for name in [first.to_owned()].into_iter().chain((2..).map(|number| successor_name(first, number))) {
        let Ok(bytes) = fs::read(root.join(&name)) else {
            place.get_or_insert(name);
            break;
        };
        let had = ledger::methods_of(module, &name, &bytes)?.unwrap_or_default();
        let outdated =
            had.iter().filter(|method| file.tests.iter().all(|test| test.method != **method)).count();
        if outdated == 0 && place.is_none() {
            place = Some(name);
            continue;
        }
        methods.retain(|method| !had.contains(method));
        if outdated > 0 {
            listener.info(format!(
                "Kept as it is: {}, with {outdated} test(s) from an earlier run",
                local_name(&name)
            ));
        }
    }
    Ok(place.filter(|_| !methods.is_empty()))
}
