//! Results kept by content, so that a second run does only new work and a killed run resumes.
//!
//! An entry is one file, written whole or not at all, that starts with a checksum of the rest.

mod keys;
mod reach;
mod test_keys;

pub use keys::{ModuleKeys, key_of_files};
pub use reach::{key_of_scanned, key_of_tests, own_dependencies, reached_tests};
pub use test_keys::TestKeys;

use crate::files;
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::key::Key;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;
use xxhash_rust::xxh3::xxh3_64;

/// The folder's name carries the format, so that another release never reads these entries.
const FOLDER: &str = "proze-cache-2";
const EARLIER_FOLDERS: [&str; 1] = ["proze-cache-1"];
const CHECKSUM_BYTES: usize = 8;

pub struct Cache<'a> {
    dir: PathBuf,
    /// Read when an entry is not in `dir`.
    borrowed: Vec<PathBuf>,
    used: Mutex<BTreeSet<PathBuf>>,
    has_warned: AtomicBool,
    listener: &'a dyn Listener,
}

impl<'a> Cache<'a> {
    pub fn open(root: &Path, listener: &'a dyn Listener) -> Cache<'a> {
        let (borrowed, used, has_warned) = Default::default();
        Cache { dir: root.join(FOLDER), borrowed, used, has_warned, listener }
    }

    /// Also reads the caches at these roots.
    pub fn borrowing(self, roots: &[PathBuf]) -> Cache<'a> {
        Cache { borrowed: roots.iter().map(|root| root.join(FOLDER)).collect(), ..self }
    }

    pub fn get<T: DeserializeOwned>(&self, key: Key) -> Option<T> {
        serde_json::from_slice(&self.get_bytes(key)?).ok()
    }

    pub fn put<T: Serialize>(&self, key: Key, value: &T) -> Result<()> {
        self.put_bytes(key, &serde_json::to_vec(value).expect("cached values are plain data"))
    }

    pub fn get_bytes(&self, key: Key) -> Option<Vec<u8>> {
        self.borrowed.iter().chain([&self.dir]).find_map(|dir| self.read(dir.join(key.to_string())))
    }

    fn read(&self, path: PathBuf) -> Option<Vec<u8>> {
        let mut bytes = fs::read(&path).ok()?;
        let parts = bytes.split_first_chunk::<CHECKSUM_BYTES>();
        if parts.is_none_or(|(sum, rest)| *sum != xxh3_64(rest).to_le_bytes()) {
            if !self.has_warned.swap(true, Ordering::Relaxed) {
                self.listener.warn(format!(
                    "The cache in {} is damaged; what it lost is run again",
                    self.dir.display()
                ));
            }
            let _ = path.starts_with(&self.dir).then(|| fs::remove_file(&path));
            return None;
        }
        // The time of last use decides what `trim` drops.
        let _ =
            File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        self.used.lock().ok()?.insert(path);
        Some(bytes.split_off(CHECKSUM_BYTES))
    }

    pub fn put_bytes(&self, key: Key, bytes: &[u8]) -> Result<()> {
        let path = self.dir.join(key.to_string());
        files::write(&path, &[&xxh3_64(bytes).to_le_bytes(), bytes].concat())?;
        self.used.lock().expect("no writer panics").insert(path);
        Ok(())
    }

    /// Copies what this run read or wrote into a cache at `root`.
    pub fn export(&self, root: &Path) -> Result<()> {
        let used = self.used.lock().expect("no writer panics");
        let mut entries = used.iter().filter_map(|path| Some((path.file_name()?, fs::read(path).ok()?)));
        entries.try_for_each(|(name, bytes)| files::write(&root.join(FOLDER).join(name), &bytes))
    }

    /// Drops the entries unused for longest, until the rest fit. Those of earlier formats count too.
    pub fn trim(&self, most_bytes: u64) {
        let described = |(_, path): (String, PathBuf)| {
            fs::metadata(&path).ok().map(|about| (about.modified().ok(), about.len(), path))
        };
        let folders = EARLIER_FOLDERS.into_iter().chain([FOLDER]).map(|name| self.dir.with_file_name(name));
        let mut entries: Vec<_> =
            folders.flat_map(|it| files::files_below(&it)).filter_map(described).collect();
        entries.sort();
        let mut kept = 0;
        for (_, size, path) in entries.into_iter().rev() {
            kept += size;
            if kept > most_bytes {
                let _ = fs::remove_file(path);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::event::Event;
    use crate::model::key::key_of;
    use std::time::Duration;

    #[test]
    fn damage_is_a_miss_and_one_warning() {
        let (root, warnings) = (tempfile::tempdir().unwrap(), Mutex::new(0));
        let count = |_: Event| *warnings.lock().unwrap() += 1;
        let cache = Cache::open(root.path(), &count);
        for number in [1, 2, 3] {
            cache.put(key_of(&number), &vec![number; 9]).unwrap();
        }
        let path = |number: i32| cache.dir.join(key_of(&number).to_string());
        fs::write(path(1), "").unwrap();
        let flipped: Vec<u8> =
            fs::read(path(2)).unwrap().iter().map(|&byte| if byte == b'2' { b'7' } else { byte }).collect();
        fs::write(path(2), flipped).unwrap();

        assert_eq!(
            [1, 2, 3].map(|number| cache.get::<Vec<i32>>(key_of(&number))),
            [None, None, Some(vec![3; 9])]
        );
        assert_eq!(*warnings.lock().unwrap(), 1);
    }

    #[test]
    fn trimming_keeps_what_was_used_last() {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache::open(root.path(), &|_: Event| {});
        for number in [1, 2, 3] {
            cache.put_bytes(key_of(&number), &[0; 100]).unwrap();
            let file =
                File::options().append(true).open(cache.dir.join(key_of(&number).to_string())).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(number as u64)).unwrap();
        }
        let outdated = root.path().join("proze-cache-1/entry");
        files::write(&outdated, &[0; 100]).unwrap();
        File::options().append(true).open(&outdated).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        cache.get_bytes(key_of(&1));
        cache.trim(250);
        assert!(!outdated.exists());
        assert_eq!([1, 2, 3].map(|number| cache.get_bytes(key_of(&number)).is_some()), [true, false, true]);
    }
}
