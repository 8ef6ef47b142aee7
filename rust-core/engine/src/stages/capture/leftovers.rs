//! Finds what a run of the suite left on the disk, which a clean checkout lacks.

use crate::model::request::Module;
use std::fs;
use std::path::Path;
use std::time::SystemTime;

/// Beyond this many, a suite's files are too many to pass to each JVM.
const MOST: usize = 20_000;

/// See [`SuiteRun::leftovers`](crate::model::suite::SuiteRun::leftovers).
pub fn since(started: SystemTime, module: &Module) -> Vec<String> {
    let build_dir = module.output_dir.parent().unwrap_or(&module.output_dir);
    let mut walk = FolderWalk { started, module, build_dir, found: Vec::new() };
    walk.visit(&module.base_dir);
    if !build_dir.starts_with(&module.base_dir) {
        walk.visit(build_dir);
    }
    walk.found.sort();
    walk.found
}

struct FolderWalk<'a> {
    started: SystemTime,
    module: &'a Module,
    build_dir: &'a Path,
    found: Vec<String>,
}

impl FolderWalk<'_> {
    /// Says whether the suite wrote to the folder, and it holds nothing else.
    fn visit(&mut self, folder: &Path) -> bool {
        let is_new = |path: &Path| {
            let modified = path.symlink_metadata().and_then(|it| it.modified());
            modified.is_ok_and(|time| time >= self.started)
        };
        let entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
        let mut is_all_new = !entries.is_empty() || is_new(folder);
        let (folders, files): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        let new: Vec<_> = files.iter().map(|file| file.path()).filter(|file| is_new(file)).collect();
        is_all_new &= new.len() == files.len();
        new.iter().for_each(|file| self.add(file, ""));
        for inner in folders.iter().map(|entry| entry.path()) {
            let name = inner.file_name().unwrap_or_default().to_string_lossy();
            let is_passed_over =
                name.starts_with('.') || name == "node_modules" || inner == self.module.output_dir;
            is_all_new &= !is_passed_over && self.visit(&inner);
        }
        // Version control may keep any other folder.
        if is_all_new && folder.starts_with(self.build_dir) && folder != self.build_dir {
            self.add(folder, "/");
        }
        is_all_new
    }

    fn add(&mut self, path: &Path, ending: &str) {
        if self.found.len() < MOST {
            let path = path.strip_prefix(&self.module.base_dir).unwrap_or(path);
            self.found.push(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") + ending);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files;

    #[test]
    fn a_folder_counts_only_in_the_build_folder_and_if_the_suite_wrote_all_of_it() {
        let root = tempfile::tempdir().unwrap();
        let (base_dir, output_dir) = (root.path().into(), root.path().join("target/proze"));
        let module = Module { base_dir, output_dir, ..Module::default() };
        let started = SystemTime::now() - std::time::Duration::from_secs(60);
        for new in ["out/a", "target/made/deep/b", "target/mixed/c", "target/proze/d", ".git/e"] {
            files::write(&root.path().join(new), b"").unwrap();
        }
        let old = fs::File::create(root.path().join("target/mixed/old")).unwrap();
        old.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        assert_eq!(
            since(started, &module),
            ["out/a", "target/made/", "target/made/deep/", "target/made/deep/b", "target/mixed/c"]
        );
    }
}
