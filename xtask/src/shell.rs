//! Commands and folders of the checkout.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use walkdir::WalkDir;

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the checkout")
}

pub fn target_dir() -> PathBuf {
    checkout().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // Cargo describes the running crate in these; build scripts that watch them would run again.
    let inherited = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    for name in inherited.filter(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
    {
        command.env_remove(name);
    }
    command.current_dir(checkout());
    command
}

/// For a build tool's own JVM, which ends before the optimizing compiler pays off. javac wrote all that it loads.
pub const QUICK_JVM: &str = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions \
    -XX:-BytecodeVerificationRemote";

pub fn maven() -> Command {
    maven_at(Path::new("mvn"))
}

pub fn maven_at(executable: &Path) -> Command {
    let mut command = Command::new(executable.with_extension(if cfg!(windows) { "cmd" } else { "" }));
    if env::var_os("MAVEN_OPTS").is_none() {
        command.env("MAVEN_OPTS", QUICK_JVM);
    }
    command.args(["--batch-mode", "--no-transfer-progress"]).current_dir(checkout());
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {program}. Is it on the PATH?"))?;
    let arguments: Vec<_> = command.get_args().map(|argument| argument.to_string_lossy()).collect();
    ensure!(status.success(), "`{program} {}` failed", arguments.join(" "));
    Ok(())
}

pub fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::copy(from, to)
        .map(drop)
        .with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}

/// Every file below `folder` but for what builds leave there, in a fixed order.
pub fn sources(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_output = |entry: &walkdir::DirEntry| {
        let named = ["target", "build", ".gradle"].iter().any(|name| entry.file_name() == *name);
        let beside = |file: &&str| entry.path().with_file_name(file).is_file();
        named && ["pom.xml", "build.gradle", "settings.gradle"].iter().any(beside)
    };
    let entries =
        WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_output(entry));
    let entries = entries.collect::<Result<Vec<_>, _>>()?;
    Ok(entries.into_iter().filter(|entry| entry.path().is_file()).map(|entry| entry.into_path()).collect())
}

pub fn copy_sources(from: &Path, to: &Path) -> Result<()> {
    sources(from)?.iter().try_for_each(|file| copy(file, &to.join(file.strip_prefix(from)?)))
}

pub fn empty_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    Ok(fs::create_dir_all(folder)?)
}

pub fn file_url(path: &Path) -> String {
    let path = path.to_string_lossy().replace('\\', "/").replace('%', "%25").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}
