//! Builds the native parts, then the JVM parts that carry them.

use crate::shell::{self, cargo, copy, run, target_dir};
use anyhow::Result;
use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX, OS};
use std::path::PathBuf;
use std::process::Command;

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn folder(self) -> PathBuf {
        target_dir().join(match self {
            Profile::Debug => "debug",
            Profile::Release => "release",
        })
    }

    pub fn command(self) -> PathBuf {
        self.folder().join(format!("proze{EXE_SUFFIX}"))
    }

    pub fn library(self) -> PathBuf {
        self.folder().join(library_name())
    }
}

pub fn library_name() -> String {
    format!("{DLL_PREFIX}proze_ffi{DLL_SUFFIX}")
}

/// As the bridge names it when it looks for its library.
pub fn platform() -> String {
    format!("{OS}-{ARCH}{}", if cfg!(target_env = "musl") { "-musl" } else { "" })
}

/// What the bridge packs: a folder for each platform.
pub fn natives_dir() -> PathBuf {
    target_dir().join("natives")
}

/// Builds the library and the command, and puts the library where the bridge packs it from.
pub fn native(profile: Profile) -> Result<()> {
    let what: &[&str] = match profile {
        // With a test among them, dependencies get the features that `cargo test` gives them, and compile once.
        Profile::Debug => &["--workspace", "--lib", "--bins", "--test=layout"],
        Profile::Release => &["--release", "--package=proze-ffi", "--package=proze"],
    };
    run(cargo().args(["build", "--locked"]).args(what))?;
    copy(&profile.library(), &natives_dir().join(platform()).join(library_name()))
}

/// Maven on the checkout, building this version of the JVM parts.
pub fn jvm(version: &str) -> Command {
    let mut maven = shell::maven();
    maven.arg(format!("-Drevision={version}")).arg(format!("-Dnatives.dir={}", natives_dir().display()));
    maven
}

/// Puts the plugins in the local Maven repository.
pub fn install_jvm(version: &str) -> Result<()> {
    run(jvm(version).args(["--quiet", "install", "-Dmaven.test.skip"]))
}

/// The Gradle init script that applies this version of the plugin.
pub fn init_script(version: &str) -> Result<String> {
    let template = std::fs::read_to_string(shell::checkout().join("gradle-plugin/proze.init.gradle"))?;
    Ok(template.replace("@VERSION@", version))
}
