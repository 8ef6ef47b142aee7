//! Ready tests in a source file of the user's. proze changes it only while it is as `generate` read it, or as
//! proze left it.

use super::ledger;
use super::placed::Placed;
use crate::files;
use crate::java::syntax::SourceFile;
use crate::model::error::{At, Error, Result};
use crate::model::event::Listener;
use crate::model::insertion::Insertions;
use crate::model::key::key_of;
use crate::model::request::Module;
use crate::report::{self, ReadyFile};
use crate::stages::emit::with_only;
use diffy::Line;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Addition<'a> {
    module: &'a Module,
    path: PathBuf,
    insertions: Insertions,
    methods: BTreeSet<String>,
    /// The file as this run found it.
    found: SourceFile,
    /// The tests that it had then, if this run added to them.
    earlier: Option<BTreeSet<String>>,
}

impl<'a> Addition<'a> {
    /// Writes the file with these tests and those that it had. Gives nothing if it must be left alone.
    pub fn make(
        module: &'a Module,
        file: &ReadyFile,
        methods: BTreeSet<String>,
        is_dry: bool,
        listener: &dyn Listener,
    ) -> Result<Option<Addition<'a>>> {
        let insertions = report::read_insertions(&module.output_dir, &file.file)?;
        let name =
            Some(&insertions.path).filter(|name| name.split('/').all(|part| !matches!(part, "" | "..")));
        let mut paths = module.test_sources.iter().filter_map(|root| Some(root.join(name?)));
        let Some((bytes, path)) = paths.find_map(|path| Some((fs::read(&path).ok()?, path))) else {
            listener
                .warn(format!("Left alone: {} is gone, or cannot be read. Run generate again", file.file));
            return Ok(None);
        };
        let found = SourceFile::new(insertions.path.clone(), &bytes, module.compiler.encoding.as_deref());
        let mut addition = Addition { module, path, insertions, methods, found, earlier: None };
        let shown = addition.shown();
        let Some(had) = addition.tests_found()? else {
            listener.warn(format!(
                "Left alone: {shown} has changed since its tests were generated. Run generate again"
            ));
            return Ok(None);
        };
        let count = addition.methods.difference(&had).count();
        addition.methods.extend(had.iter().cloned());
        if count == 0 {
            listener.info(format!("Unchanged: {shown} has its tests already"));
        } else if is_dry {
            listener.info(format!("Would add {count} test(s) to {shown}"));
        } else {
            addition.earlier = Some(had);
            addition.save(&addition.content()?)?;
            listener.info(format!("Added {count} test(s) to {shown}"));
        }
        Ok(Some(addition))
    }

    /// The ready tests in the file as it was found, unless it has other changes. `git apply` leaves no ledger.
    fn tests_found(&self) -> Result<Option<BTreeSet<String>>> {
        let (text, Insertions { before, after, tests, .. }) = (&self.found.source.text, &self.insertions);
        let is_new = |piece: &str| text.matches(piece).count() > before.matches(piece).count();
        let present = tests.iter().filter(|(_, spans)| spans.iter().all(|span| is_new(&after[span.clone()])));
        let present: BTreeSet<String> = present.map(|(name, _)| name.clone()).collect();
        if with_only(&self.insertions, &present) == *text {
            return Ok(Some(present));
        }
        ledger::methods_of(self.module, &self.entry(), &self.found.bytes)
    }

    /// Its name in the ledger. What an earlier `generate` gave for the same file has another.
    fn entry(&self) -> String {
        format!("{}#{:x}", self.insertions.path, key_of(&self.insertions).short())
    }

    fn content(&self) -> Result<Vec<u8>> {
        self.saved_with(&self.methods)
    }

    fn saved_with(&self, methods: &BTreeSet<String>) -> Result<Vec<u8>> {
        self.found.with_text(&with_only(&self.insertions, methods)).ok_or_else(|| {
            Error::Input(format!(
                "the encoding of {} cannot hold its new tests. Run generate again",
                self.shown()
            ))
        })
    }

    /// A link stays a link, and the file keeps its permissions.
    fn save(&self, bytes: &[u8]) -> Result<()> {
        let path = fs::canonicalize(&self.path).at(&self.path)?;
        let permissions = fs::metadata(&path).at(&path)?.permissions();
        files::write(&path, bytes)?;
        fs::set_permissions(&path, permissions).at(&path)?;
        ledger::note(
            self.module,
            &self.entry(),
            Some((bytes, &self.methods)).filter(|_| !self.methods.is_empty()),
        )
    }
}

impl Placed for Addition<'_> {
    fn module(&self) -> &Module {
        self.module
    }

    fn path(&self) -> &Path {
        &self.path
    }

    fn methods(&self) -> &BTreeSet<String> {
        &self.methods
    }

    /// A formatter takes whole files, so its work stands only if it has kept to the new lines.
    fn accept_formatting(&self, listener: &dyn Listener) -> Result<()> {
        let (formatted, unformatted) = (fs::read(&self.path).at(&self.path)?, self.content()?);
        if keeps_lines(&self.saved_with(&BTreeSet::new())?, &unformatted, &formatted) {
            return self.save(&formatted);
        }
        listener.warn(format!(
            "The formatter would change your own lines in {}, so the new tests there are not formatted",
            self.shown()
        ));
        self.save(&unformatted)
    }

    fn take_back_methods(&mut self, methods: &BTreeSet<String>) -> Result<()> {
        self.methods.retain(|method| !methods.contains(method));
        self.save(&self.content()?)
    }

    fn take_back(&mut self) -> Result<bool> {
        let earlier = self.earlier.take();
        let bytes =
            if earlier.is_some() { self.found.bytes.clone() } else { self.saved_with(&BTreeSet::new())? };
        self.methods = earlier.unwrap_or_default();
        self.save(&bytes).map(|()| !self.methods.is_empty())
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
