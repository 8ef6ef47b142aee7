//! What the engine reads from the runner's jar.

use super::protocol::VERSION;
use crate::model::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use zip::{ZipArchive, ZipWriter};

/// The classes in this folder of the runner's jar go on the boot class path.
const BOOT_PACKAGE: &str = "dev/proze/hook/";

const PIT_FOLDER: &str = "META-INF/proze/pit/";

/// Unpacks the jars of PIT, which the runner carries whole.
pub fn write_pit_jars(runner_jar: &Path, folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut runner = ZipArchive::new(File::open(runner_jar)?)?;
    let names = runner.file_names().filter(|name| name.starts_with(PIT_FOLDER) && name.ends_with(".jar"));
    let names: Vec<String> = names.map(str::to_owned).collect();
    fs::create_dir_all(folder)?;
    let unpack = |name: &String| {
        let path = folder.join(&name[PIT_FOLDER.len()..]);
        io::copy(&mut runner.by_name(name)?, &mut File::create(&path)?).map(|_| path)
    };
    names.iter().map(unpack).collect()
}

/// Refuses a runner that speaks another protocol, as one that a saved request names may.
pub fn check(runner_jar: &Path) -> Result<()> {
    let manifest =
        || io::read_to_string(ZipArchive::new(File::open(runner_jar)?)?.by_name("META-INF/MANIFEST.MF")?);
    let wanted = format!("Proze-Protocol: {VERSION}");
    if manifest().is_ok_and(|manifest| manifest.lines().any(|line| line == wanted)) {
        return Ok(());
    }
    Err(Error::Input(format!(
        "{} is not the runner of this proze. Name the proze-runner.jar that came with it",
        runner_jar.display()
    )))
}

/// A jar, since a folder on the boot class path would be what `getResource("/")` finds.
pub fn write_boot_jar(runner_jar: &Path, boot_jar: &Path) -> io::Result<()> {
    let mut runner = ZipArchive::new(File::open(runner_jar)?)?;
    let mut boot = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..runner.len() {
        let entry = runner.by_index_raw(index)?;
        if entry.name().starts_with(BOOT_PACKAGE) && entry.is_file() {
            boot.raw_copy_file(entry)?;
        }
    }
    let bytes = boot.finish()?.into_inner();
    // A running JVM may be reading it.
    if fs::read(boot_jar).is_ok_and(|present| present == bytes) { Ok(()) } else { fs::write(boot_jar, bytes) }
}
