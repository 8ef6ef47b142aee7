//! One ready file in the source tree. proze replaces only what it wrote itself and nobody changed since.

use super::ledger::{self, digest};
use super::placed::{FoundFile, Methods, PlacedFile, TestHolder, class_of, shown};
use crate::java::syntax::SourceFile;
use crate::model::error::{At, Error, Result};
use crate::model::event::Listener;
use crate::model::names::{base_name, family_name, local_name, owner_of, successor_name};
use crate::model::request::Module;
use crate::report::{READY, ReadyFile};
use crate::stages::emit::without_methods;
use std::fs;
use std::path::Path;

/// Writes the file with these tests and those that it had. Gives nothing if it must be left alone.
pub fn place<'a>(
    module: &'a Module,
    file: &'a ReadyFile,
    mut methods: Methods,
    is_dry: bool,
    listener: &dyn Listener,
) -> Result<Option<PlacedFile<'a>>> {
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
    let existing = fs::read(&path).ok();
    let noted = ledger::methods_of(module, &name, existing.as_deref().unwrap_or_default())?;
    methods.extend(noted.iter().flatten().cloned());
    let placement = Placement { module, file, name: name.clone() };
    let (new, shown, count) = (placement.content(&methods)?, shown(module, &path), methods.len());
    let same = existing.clone().filter(|existing| digest(existing) == digest(&new));
    if same.is_some() {
        listener.info(format!("Unchanged: {shown}"));
    } else if path.exists() && noted.is_none() {
        listener.warn(format!(
            "Left alone: {shown} is not as proze last wrote it. To take the new one, rename or delete that file"
        ));
        return Ok(None);
    } else if is_dry {
        listener.info(format!("Would write {shown} ({count} test(s))"));
    }
    if is_dry {
        return Ok(None);
    }
    let (is_noted, is_new) = (noted.is_some(), same.is_none());
    let had = if is_new { noted.unwrap_or_default() } else { methods.clone() };
    let found = FoundFile { path, entry: name, bytes: existing, methods: had, is_noted };
    let placed =
        PlacedFile::write(module, Box::new(placement), found, methods, same.unwrap_or(new), listener)?;
    if placed.is_some() && is_new {
        listener.info(format!("Wrote {shown} ({count} test(s))"));
    }
    Ok(placed)
}

struct Placement<'a> {
    module: &'a Module,
    file: &'a ReadyFile,
    /// Below the source root.
    name: String,
}

impl Placement<'_> {
    fn class(&self) -> &str {
        class_of(Path::new(&self.name))
    }

    fn content(&self, methods: &Methods) -> Result<Vec<u8>> {
        let from = self.module.output_dir.join(&self.file.file);
        let bytes = fs::read(&from).at(&from)?;
        let names: Vec<String> = self.file.tests.iter().map(|test| test.method.clone()).collect();
        let (old, new) = (family_name(local_name(&self.file.file)), family_name(self.class()));
        if methods.len() == names.len() && old == new {
            return Ok(bytes);
        }
        let source = SourceFile::new(self.name.clone(), &bytes, self.module.compiler.encoding.as_deref());
        let is_unwanted = |method: &str| {
            owner_of(method, &names).is_some_and(|(owner, _)| !methods.contains(&names[owner]))
        };
        Ok(source.encode(&without_methods(source.source.text.replace(old, new), &is_unwanted)))
    }
}

impl TestHolder for Placement<'_> {
    fn with(&self, methods: &Methods) -> Result<Option<Vec<u8>>> {
        (!methods.is_empty()).then(|| self.content(methods)).transpose()
    }

    fn allows_formatting(&self, _: &[u8], _: &[u8]) -> Result<bool> {
        Ok(true)
    }

    /// A build may run a compiled class whose source is gone.
    fn remove_classes(&self) {
        let (nested, base) = (format!("{}$", self.class()), base_name(self.class(), 1));
        let roots = self.module.test_classes.iter();
        let folders = roots.filter_map(|root| Some(root.join(&self.name).parent()?.to_owned()));
        for entry in folders.flat_map(fs::read_dir).flatten().flatten() {
            let file = entry.file_name().to_string_lossy().into_owned();
            let class = file.strip_suffix(".class").unwrap_or_default();
            if class == self.class() || class.starts_with(&nested) || class.starts_with(&base) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// A file that holds a test which is no longer chosen stays as it is, and a numbered one takes the new tests.
/// Gives the file for those of `methods` that no other has, or nothing if none is left.
fn place_beside_earlier(
    module: &Module,
    root: &Path,
    first: &str,
    file: &ReadyFile,
    methods: &mut Methods,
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
