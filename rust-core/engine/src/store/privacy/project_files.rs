//! Tells whether a text stands in the project's own files.

use crate::model::request::Module;
use memchr::{memchr, memmem};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use walkdir::WalkDir;

/// Where the project's files are, and how much of them is read. The agent gets the same.
pub struct Roots {
    /// Folders of which only class files count. They hold literals with escapes resolved and parts
    /// joined. The resources beside them do not count: a build may have filtered a secret into them.
    pub classes: BTreeSet<PathBuf>,
    /// Folders of sources and resources.
    pub sources: BTreeSet<PathBuf>,
}

impl Roots {
    pub const LARGEST_FILE: u64 = 2 << 20;
    pub const MOST_BYTES: usize = 64 << 20;

    pub fn of(modules: &[Module]) -> Roots {
        let mut roots = Roots { classes: BTreeSet::new(), sources: BTreeSet::new() };
        for module in modules {
            roots.classes.extend(module.main_classes.iter().chain(&module.test_classes).cloned());
            roots.sources.insert(module.base_dir.join("src"));
            for folder in module.main_sources.iter().chain(&module.test_sources) {
                roots.sources.extend([folder.clone(), folder.with_file_name("resources")]);
            }
        }
        let all = roots.sources.clone();
        roots.sources.retain(|folder| !folder.ancestors().skip(1).any(|parent| all.contains(parent)));
        roots.sources.retain(|folder| folder.is_absolute() && folder.is_dir());
        roots
    }
}

pub struct ProjectFiles {
    pub roots: Roots,
    /// Read when the first test row meets a rule, which in most projects is never.
    content: OnceLock<Vec<u8>>,
    answers: Mutex<HashMap<String, bool>>,
}

impl ProjectFiles {
    pub fn new(roots: Roots) -> ProjectFiles {
        ProjectFiles { roots, content: OnceLock::new(), answers: Mutex::default() }
    }

    pub fn hold(&self, text: &str) -> bool {
        let answers = || self.answers.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(&answer) = answers().get(text) {
            return answer;
        }
        let answer = memmem::find(self.content.get_or_init(|| self.read()), text.as_bytes()).is_some();
        answers().insert(text.to_owned(), answer);
        answer
    }

    fn read(&self) -> Vec<u8> {
        let is_class = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "class");
        let classes = self.roots.classes.iter().flat_map(|root| files_in(root)).filter(is_class);
        let mut content = Vec::new();
        for file in classes.chain(self.roots.sources.iter().flat_map(|root| files_in(root))) {
            let bytes = std::fs::read(&file).unwrap_or_default();
            if content.len() + bytes.len() > Roots::MOST_BYTES {
                break;
            }
            if is_class(&file) || memchr(0, &bytes).is_none() {
                content.extend(bytes);
                content.push(0);
            }
        }
        content
    }
}

/// Hidden files are left out: an `.env` file is where secrets live.
fn files_in(root: &Path) -> impl Iterator<Item = PathBuf> {
    WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
        .flatten()
        .filter(|entry| {
            entry.metadata().is_ok_and(|file| file.is_file() && file.len() <= Roots::LARGEST_FILE)
        })
        .map(walkdir::DirEntry::into_path)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Looks at what was read, since searching 64 MB is slow in a debug build.
    #[test]
    fn reading_stops_before_the_file_that_would_pass_64_megabytes() {
        let folder = tempfile::tempdir().unwrap();
        // A separator follows each file, and the 32nd file ends right at the limit.
        let sizes = std::iter::repeat_n(2 << 20, 31).chain([(2 << 20) - 31, 1]);
        for (number, size) in sizes.enumerate() {
            let file = std::fs::File::create(folder.path().join(format!("{number:02}.class"))).unwrap();
            file.set_len(size).unwrap();
        }
        let files = ProjectFiles::new(Roots { classes: [folder.path().into()].into(), sources: [].into() });
        assert_eq!(files.read().len(), (64 << 20) + 1);
    }
}
