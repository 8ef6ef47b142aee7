//! A file in the user's source tree, which is changed only while it holds what proze last saw in it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

/// Why a file is left alone.
#[derive(Debug, thiserror::Error)]
pub enum Untouchable {
    #[error("has changed while proze ran")]
    Changed,
    #[error("was moved or deleted while proze ran")]
    Gone,
    #[error("is read-only")]
    ReadOnly,
    #[error("cannot be written ({0})")]
    Unwritable(io::Error),
}

impl From<io::Error> for Untouchable {
    fn from(error: io::Error) -> Untouchable {
        match error.kind() {
            ErrorKind::NotFound => Untouchable::Gone,
            ErrorKind::AlreadyExists => Untouchable::Changed,
            _ => Untouchable::Unwritable(error),
        }
    }
}

pub struct TrackedFile {
    path: PathBuf,
    /// Nothing while there is no such file.
    bytes: Option<Vec<u8>>,
    /// Where a file that proze did not create waits while it is removed, so that the very same one can return.
    shelter: Option<PathBuf>,
}

impl TrackedFile {
    pub fn new(path: PathBuf, bytes: Option<Vec<u8>>, shelter: PathBuf) -> TrackedFile {
        TrackedFile { path, shelter: bytes.is_some().then_some(shelter), bytes }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        self.bytes.as_deref()
    }

    /// Without bytes, the file is removed.
    pub fn save(&mut self, new: Option<&[u8]>) -> Result<(), Untouchable> {
        match (self.bytes(), new, &self.shelter) {
            (old, new, _) if old == new => {}
            (Some(old), Some(new), _) => overwrite(self.opened(old)?, old, new)?,
            (Some(old), None, shelter) => {
                drop(self.opened(old)?);
                shelter
                    .as_ref()
                    .map_or_else(|| fs::remove_file(&self.path), |to| move_file(&self.path, to))?;
            }
            (None, _, _) if self.path.symlink_metadata().is_ok() => return Err(Untouchable::Changed),
            (None, new, Some(shelter)) => {
                move_file(shelter, &self.path)?;
                self.bytes = Some(fs::read(&self.path)?);
                return self.save(new);
            }
            (None, new, None) => create(&self.path, new.unwrap_or_default())?,
        }
        self.bytes = new.map(<[u8]>::to_vec);
        Ok(())
    }

    fn opened(&self, expected: &[u8]) -> Result<File, Untouchable> {
        // The system would let root write to it.
        if fs::metadata(&self.path)?.permissions().readonly() {
            return Err(Untouchable::ReadOnly);
        }
        let (mut file, mut bytes) = (File::options().read(true).write(true).open(&self.path)?, Vec::new());
        file.read_to_end(&mut bytes)?;
        if bytes == expected { Ok(file) } else { Err(Untouchable::Changed) }
    }
}

/// In place, since a new file would have another owner and none of the old one's links.
fn overwrite(mut file: File, old: &[u8], new: &[u8]) -> io::Result<()> {
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    };
    // Even a full disk has room for the old bytes.
    put(new).inspect_err(|_| drop(put(old)))
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(bytes).inspect_err(|_| drop(fs::remove_file(path)))
}

fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::rename(from, to)
}

#[cfg(test)]
mod tests {
    use super::*;
    use tempfile::TempDir;

    fn tracked(bytes: Option<&str>) -> (TempDir, TrackedFile) {
        let folder = tempfile::tempdir().unwrap();
        let (path, shelter) = (folder.path().join("A.java"), folder.path().join("shelter/A.java"));
        bytes.into_iter().for_each(|bytes| fs::write(&path, bytes).unwrap());
        (folder, TrackedFile::new(path, bytes.map(Into::into), shelter))
    }

    #[test]
    fn a_file_that_someone_else_has_edited_made_or_moved_is_neither_written_nor_removed() {
        for (before, new) in [(Some("old"), Some(&b"new"[..])), (Some("old"), None), (None, Some(b"new"))] {
            let (_folder, mut file) = tracked(before);
            fs::write(file.path(), "edit").unwrap();
            assert!(matches!(file.save(new), Err(Untouchable::Changed)));
            assert_eq!(fs::read(file.path()).unwrap(), b"edit");
        }
        let (folder, mut file) = tracked(Some("old"));
        fs::rename(file.path(), folder.path().join("B.java")).unwrap();
        assert!(matches!(file.save(Some(b"new")), Err(Untouchable::Gone)) && !file.path().exists());
    }

    #[test]
    fn a_read_only_file_stays_as_it_is() {
        let (_folder, mut file) = tracked(Some("old"));
        let mut permissions = fs::metadata(file.path()).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(file.path(), permissions).unwrap();
        assert!(
            [Some(&b"new"[..]), None].iter().all(|new| matches!(file.save(*new), Err(Untouchable::ReadOnly)))
        );
        assert_eq!(fs::read(file.path()).unwrap(), b"old");
    }

    /// The owner, the mode and all links belong to the inode.
    #[cfg(unix)]
    #[test]
    fn a_file_keeps_its_inode_even_if_it_is_removed_for_a_while() {
        use std::os::unix::fs::MetadataExt;
        let (folder, mut file) = tracked(Some("old"));
        let link = folder.path().join("link");
        fs::hard_link(file.path(), &link).unwrap();
        for new in [Some(&b"much longer"[..]), None, Some(b"a")] {
            file.save(new).unwrap();
            assert_eq!(fs::read(file.path()).ok().as_deref(), new);
        }
        assert_eq!(fs::metadata(file.path()).unwrap().ino(), fs::metadata(&link).unwrap().ino());
        assert_eq!(fs::read(&link).unwrap(), b"a");
    }
}
