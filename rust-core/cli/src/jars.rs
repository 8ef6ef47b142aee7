//! The jars that the command carries.

use proze_engine::model::error::{At, Error, Result};
use std::fs;
use std::path::{Path, PathBuf};

struct Jar {
    /// Its name, or in a debug build its place in the checkout.
    path: &'static str,
    embedded: &'static [u8],
}

static JARS: &[Jar] = &include!(concat!(env!("OUT_DIR"), "/jars.rs"));

/// The jar of this name, unpacked into `folder` if need be.
pub fn find(name: &str, folder: &Path) -> Result<PathBuf> {
    let jar = JARS.iter().find(|jar| jar.path.ends_with(name));
    let jar = jar.ok_or_else(|| Error::Internal(format!("the command carries no {name}")))?;
    let path = folder.join(jar.path);
    if !jar.embedded.is_empty() {
        fs::write(&path, jar.embedded).at(&path)?;
    } else if !path.is_file() {
        return Err(Error::Input(format!("a debug build needs {}. Run `mvn package` first", jar.path)));
    }
    Ok(path)
}
