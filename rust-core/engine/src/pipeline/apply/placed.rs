//! What the formatter and the check need of a file that `apply` has written.

use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::request::Module;
use std::collections::BTreeSet;
use std::path::Path;

pub trait Placed {
    fn module(&self) -> &Module;

    fn path(&self) -> &Path;

    /// The ready tests that it holds.
    fn methods(&self) -> &BTreeSet<String>;

    /// Takes the file as a formatter has left it for proze's own.
    fn accept_formatting(&self, listener: &dyn Listener) -> Result<()>;

    /// Writes the file again without these tests, which must not be all.
    fn take_back_methods(&mut self, methods: &BTreeSet<String>) -> Result<()>;

    /// Puts back what was there before. Says whether that holds tests of an earlier `apply`.
    fn take_back(&mut self) -> Result<bool>;

    /// The simple name.
    fn class(&self) -> &str {
        self.path().file_stem().and_then(|name| name.to_str()).unwrap_or_default()
    }

    fn shown(&self) -> String {
        self.path().strip_prefix(&self.module().base_dir).unwrap_or(self.path()).display().to_string()
    }
}

pub type PlacedFile<'a> = Box<dyn Placed + 'a>;
