//! File operations that several stages share.

use crate::model::error::{At, Error, Result};
use itertools::Itertools;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};
use tempfile::TempDir;
use walkdir::WalkDir;

/// Closed to the machine's other users, since it may get sources, or a request with the build's secrets.
pub fn temporary_folder(prefix: &str) -> Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix(prefix).tempdir().at(&env::temp_dir())
}

/// The nearest git checkout that holds `folder`. It needs no git on the machine.
pub fn repository_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|it| it.join(".git").exists())
}

/// Every file below `root`, sorted, with its path from there written with `/`.
pub fn files_below(root: &Path) -> Vec<(String, PathBuf)> {
    let entries =
        WalkDir::new(root).follow_links(true).min_depth(1).sort_by_file_name().into_iter().flatten();
    let named =
        |path: PathBuf| Some((path.strip_prefix(root).ok()?.to_string_lossy().replace('\\', "/"), path));
    entries.filter(|entry| entry.file_type().is_file()).filter_map(|entry| named(entry.into_path())).collect()
}

/// Writes the whole file or none of it, so that a killed run leaves no half.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder).at(folder)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let partial = folder.join(format!(".{name}.{}.part", std::process::id()));
    fs::write(&partial, bytes)
        .and_then(|()| fs::rename(&partial, path))
        .at(path)
        .inspect_err(|_| drop(fs::remove_file(&partial)))
}

/// `path` as seen from `base`, with `/`. Both are absolute.
pub fn relative(path: &Path, base: &Path) -> String {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).join("/")
}

/// Encodes whatever a URL, the agent's option syntax, a shell or an argument file could misread.
pub fn percent_encoded(path: &str) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, ESCAPED).to_string()
}

pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error).at(path),
        _ => Ok(()),
    }
}

pub fn remove_folder(path: &Path) -> Result<()> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error).at(path),
        _ => Ok(()),
    }
}

pub fn fresh_folder(path: &Path) -> Result<()> {
    remove_folder(path)?;
    fs::create_dir_all(path).at(path)
}

/// Parses a JSON file that has a `format` field, refusing one that a later release wrote.
pub fn read_versioned<T: DeserializeOwned>(path: &Path, bytes: &[u8], newest: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let damaged = |error| {
        Error::Input(format!("{} is damaged ({error}). Run generate again to replace it", path.display()))
    };
    let Versioned { format } = serde_json::from_slice(bytes).map_err(damaged)?;
    if format > newest {
        return Err(Error::Input(format!(
            "{} has format {format}, and this proze reads up to {newest}. Upgrade proze",
            path.display()
        )));
    }
    serde_json::from_slice(bytes).map_err(damaged)
}
