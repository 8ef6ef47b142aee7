//! What stops a run. Each message names the cause and the cure.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// A setting, request or file that the user has to change.
    #[error("{0}")]
    Input(String),
    #[error("cannot use {}: {source}. Check that the path exists, its permissions and the free disk space", path.display())]
    Io { path: PathBuf, source: Arc<io::Error> },
    /// A worker JVM that would not start or broke the protocol.
    #[error("{0}")]
    Worker(String),
    #[error("{0} finding(s), and failOnFindings is set. Read them in report.html")]
    Findings(usize),
    #[error(
        "the tests miss {0} fault(s), and failOnSurvivors is set. Apply the ready tests, write the others from \
         the hints in summary.md, or list them in .prozeignore"
    )]
    Survivors(usize),
    #[error("internal error: {0}. This is a bug in proze; please report it")]
    Internal(String),
}

/// Adds the path that the standard library leaves out of its errors.
pub trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io { path: path.to_owned(), source: Arc::new(source) })
    }
}
