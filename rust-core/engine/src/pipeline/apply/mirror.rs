//! A stand-in for the build, in which a formatter sees copies of some sources and none of the others.
//!
//! On the real files its changes could not be told from the user's, and a killed run could not undo them.

use crate::files;
use crate::model::error::{At, Result};
use crate::model::request::Module;
use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};
use tempfile::TempDir;

const BUILD_FILES: [&str; 3] = ["pom.xml", "settings.gradle", "settings.gradle.kts"];

/// It holds links to all else that the build may read, so it lies where no `clean` could follow them.
pub struct Mirror {
    folder: TempDir,
}

impl Mirror {
    pub fn of(root_dir: &Path, module: &Module, copies: &[(&Path, &[u8])]) -> Result<Mirror> {
        let mirror = Mirror { folder: files::temporary_folder("proze-format-")? };
        let build_folder = module.output_dir.parent().filter(|it| !module.base_dir.starts_with(it));
        let own = [build_folder.unwrap_or(&module.output_dir).to_owned(), root_dir.join(".gradle")];
        let hidden = module.main_sources.iter().chain(&module.test_sources).chain(&own);
        let hidden: BTreeSet<PathBuf> = hidden.map(|folder| mirror.path_of(folder)).collect();
        for folder in hidden.iter().chain(&[mirror.path_of(root_dir), mirror.path_of(&module.base_dir)]) {
            fs::create_dir_all(folder).at(folder)?;
        }
        // These come before any link, so that none is written through one.
        for (path, bytes) in copies {
            files::write(&mirror.path_of(path), bytes)?;
        }
        let top = top_of(root_dir, &module.base_dir);
        fill(top, &mirror.path_of(top), &hidden).at(top)?;
        Ok(mirror)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path_of(&self, real: &Path) -> PathBuf {
        let mut below = PathBuf::new();
        for part in real.components() {
            match part {
                Component::Normal(name) => below.push(name),
                Component::ParentDir => drop(below.pop()),
                _ => {}
            }
        }
        self.folder().join(below)
    }
}

/// A parent POM or a file of rules may lie above the folder where the build was started, and above its repository.
fn top_of<'a>(root_dir: &'a Path, base_dir: &Path) -> &'a Path {
    let folders = || root_dir.ancestors().skip_while(|folder| !base_dir.starts_with(folder));
    let repository = folders().next().and_then(files::repository_of);
    let is_build = |folder: &&Path| BUILD_FILES.iter().any(|file| folder.join(file).exists());
    let tops = folders().take(1).chain(folders().skip(1).take_while(is_build)).chain(repository);
    tops.min_by_key(|folder| folder.components().count()).unwrap_or(root_dir)
}

/// Links what the mirror lacks, and goes into the folders that it has.
fn fill(real: &Path, mirrored: &Path, hidden: &BTreeSet<PathBuf>) -> io::Result<()> {
    if hidden.contains(mirrored) || !real.is_dir() {
        return Ok(());
    }
    fs::read_dir(real)?.try_for_each(|entry| {
        let (from, to) = entry.map(|it| (it.path(), mirrored.join(it.file_name())))?;
        if to.exists() { fill(&from, &to, hidden) } else { link(&from, &to) }
    })
}

#[cfg(unix)]
fn link(from: &Path, to: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(from, to)
}

/// Symbolic links take a privilege there.
#[cfg(windows)]
fn link(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() { junction::create(from, to) } else { fs::copy(from, to).map(drop) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_shows_the_build_and_the_copies_and_no_other_source_and_ends_without_a_trace() {
        let top = tempfile::tempdir().unwrap();
        let seen =
            ["pom.xml", "rules/style.xml", "shop/pom.xml", "shop/src/header.txt", "shop/src/test/a/A.java"];
        let unseen = ["shop/src/main/A.java", "shop/src/test/a/B.java", "shop/target/classes/A.class"];
        seen.iter().chain(&unseen).for_each(|name| files::write(&top.path().join(name), b"real").unwrap());
        let shop = top.path().join("shop");
        fs::create_dir(shop.join(".git")).unwrap();
        let module = Module {
            base_dir: shop.clone(),
            output_dir: shop.join("target/proze"),
            main_sources: vec![shop.join("src/main")],
            test_sources: vec![shop.join("src/main/../test")],
            ..Module::default()
        };
        let copied = shop.join("src/test/a/A.java");
        let mirror = Mirror::of(&shop, &module, &[(&copied, b"copy")]).unwrap();
        let listed = files::files_below(&mirror.path_of(top.path()));
        assert_eq!(Vec::from_iter(listed.iter().map(|it| &it.0)), seen);
        assert_eq!(fs::read(mirror.path_of(&copied)).unwrap(), b"copy");
        #[cfg(unix)]
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&mirror.folder().metadata().unwrap()) & 0o077, 0);
        drop(mirror);
        let left = files::files_below(top.path());
        assert!(left.len() == 8 && left.iter().all(|(_, path)| fs::read(path).unwrap() == b"real"));
    }
}
