//! Ready tests in a source file of the user's. proze changes it only while it is as `generate` read it, or as
//! proze left it.

use super::ledger;
use super::placed::{FoundFile, Methods, PlacedFile, TestHolder, shown};
use crate::java::syntax::SourceFile;
use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::insertion::Insertions;
use crate::model::key::key_of;
use crate::model::request::Module;
use crate::report::{self, ReadyFile};
use crate::stages::emit::with_only;
use diffy::Line;
use std::fs;

/// Writes the file with these tests and those that it had. Gives nothing if it must be left alone.
pub fn add<'a>(
    module: &'a Module,
    file: &ReadyFile,
    methods: Methods,
    is_dry: bool,
    listener: &dyn Listener,
) -> Result<Option<PlacedFile<'a>>> {
    let insertions = report::read_insertions(&module.output_dir, &file.file)?;
    let name = Some(&insertions.path).filter(|name| name.split('/').all(|part| !matches!(part, "" | "..")));
    let mut paths = module.test_sources.iter().filter_map(|root| Some(root.join(name?)));
    let Some((bytes, path)) = paths.find_map(|path| Some((fs::read(&path).ok()?, path))) else {
        listener.warn(format!("Left alone: {} is gone, or cannot be read. Run generate again", file.file));
        return Ok(None);
    };
    // What an earlier `generate` gave for the same file has another name in the ledger.
    let entry = format!("{}#{:x}", insertions.path, key_of(&insertions).short());
    let source = SourceFile::new(insertions.path.clone(), &bytes, module.compiler.encoding.as_deref());
    let (addition, shown) = (Addition { insertions, source }, shown(module, &path));
    let noted = ledger::methods_of(module, &entry, &bytes)?;
    let Some(had) = addition.tests_found().or(noted.clone()) else {
        listener.warn(format!(
            "Left alone: {shown} has changed since its tests were generated. Run generate again"
        ));
        return Ok(None);
    };
    let (count, wanted) = (methods.difference(&had).count(), &methods | &had);
    let new = if count == 0 { bytes.clone() } else { addition.saved_with(&wanted)? };
    if count == 0 {
        listener.info(format!("Unchanged: {shown} has its tests already"));
    } else if is_dry {
        listener.info(format!("Would add {count} test(s) to {shown}"));
    }
    if is_dry {
        return Ok(None);
    }
    let found = FoundFile { path, entry, bytes: Some(bytes), methods: had, is_noted: noted.is_some() };
    let placed = PlacedFile::write(module, Box::new(addition), found, wanted, new, listener)?;
    if placed.is_some() && count > 0 {
        listener.info(format!("Added {count} test(s) to {shown}"));
    }
    Ok(placed)
}

struct Addition {
    insertions: Insertions,
    /// The file as this run found it.
    source: SourceFile,
}

impl Addition {
    /// The ready tests in the file, unless it has other changes. `git apply` leaves no ledger.
    fn tests_found(&self) -> Option<Methods> {
        let (text, Insertions { before, after, tests, .. }) = (&self.source.source.text, &self.insertions);
        let is_new = |piece: &str| text.matches(piece).count() > before.matches(piece).count();
        let present = tests.iter().filter(|(_, spans)| spans.iter().all(|span| is_new(&after[span.clone()])));
        Some(present.map(|(name, _)| name.clone()).collect())
            .filter(|it| with_only(&self.insertions, it) == *text)
    }

    fn saved_with(&self, methods: &Methods) -> Result<Vec<u8>> {
        self.source.with_text(&with_only(&self.insertions, methods)).ok_or_else(|| {
            let path = &self.insertions.path;
            Error::Input(format!("the encoding of {path} cannot hold its new tests. Run generate again"))
        })
    }
}

impl TestHolder for Addition {
    fn with(&self, methods: &Methods) -> Result<Option<Vec<u8>>> {
        self.saved_with(methods).map(Some)
    }

    /// A formatter takes whole files, so its work stands only if it has kept to the new lines.
    fn allows_formatting(&self, unformatted: &[u8], formatted: &[u8]) -> Result<bool> {
        Ok(keeps_lines(&self.saved_with(&Methods::new())?, unformatted, formatted))
    }
}

/// Whether `formatted` has, in their order, the lines of `original` that `unformatted` has.
fn keeps_lines(original: &[u8], unformatted: &[u8], formatted: &[u8]) -> bool {
    let lines = |bytes| <[u8]>::split_inclusive(bytes, |byte| *byte == b'\n');
    let (mut unchanged, mut rest) = (lines(original).collect::<Vec<_>>(), lines(formatted));
    let patch =
        diffy::DiffOptions::new().set_context_len(original.len()).create_patch_bytes(original, unformatted);
    if let Some(whole) = patch.hunks().first() {
        let context = whole
            .lines()
            .iter()
            .filter_map(|line| if let Line::Context(it) = line { Some(*it) } else { None });
        unchanged = context.collect();
    }
    unchanged.iter().all(|line| rest.any(|other| other == *line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formatter_may_change_only_the_lines_that_proze_has() {
        let allows =
            |formatted: &str| keeps_lines(b"a\nrow\nz\n", b"a\nrow,\n  new\nz\n", formatted.as_bytes());
        assert!(allows("a\nrow, new\nz\n"));
        assert!(
            !allows("\ta\nrow,\n  new\nz\n")
                && !allows("z\nrow,\n  new\na\n")
                && !allows("a\r\nrow, new\r\nz\r\n")
        );
    }
}
