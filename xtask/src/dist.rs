//! The release files.

use anyhow::Result;
use sha2::{Digest, Sha256};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use xtask::VERSION;
use xtask::build::{self, Profile};
use xtask::shell::{self, checkout, copy, run, target_dir};

pub fn make(native: Option<Profile>) -> Result<()> {
    let dist = target_dir().join("dist");
    shell::empty_folder(&dist)?;
    native.map(build::native).transpose()?;
    let repository = format!("-DaltDeploymentRepository=dist::{}", shell::file_url(&dist.join("repository")));
    let goals =
        ["--quiet", "package", "source:jar-no-fork", "deploy", "-Dmaven.test.skip", "-Dmaven.install.skip"];
    run(build::jvm(VERSION).args(goals).arg(repository))?;
    native.map(|profile| add_platform_folder(profile, &dist)).transpose()?;
    fs::write(dist.join("proze.init.gradle"), build::init_script(VERSION)?)?;
    write_checksums(&dist)?;
    println!("The release files of proze {VERSION} are in {}", dist.display());
    Ok(())
}

/// The command, and the C library with its header and jars.
fn add_platform_folder(profile: Profile, dist: &Path) -> Result<()> {
    let own = dist.join(format!("proze-{VERSION}-{}", build::platform()));
    let mut files = vec![
        (profile.command(), "bin"),
        (profile.library(), "lib"),
        (checkout().join("jvm/agent/target/proze-agent.jar"), "lib"),
        (checkout().join("jvm/runner/target/proze-runner.jar"), "lib"),
        (checkout().join("rust-core/ffi/include/proze.h"), "include"),
        (checkout().join("LICENSE"), ""),
    ];
    if cfg!(target_env = "msvc") {
        files.push((profile.library().with_extension("dll.lib"), "lib"));
    }
    for (file, folder) in files {
        copy(&file, &own.join(folder).join(file.file_name().unwrap_or_default()))?;
    }
    Ok(())
}

/// In the form that `sha256sum --check` reads.
fn write_checksums(dist: &Path) -> Result<()> {
    let mut sums = String::new();
    for file in shell::sources(dist)? {
        let name = file.strip_prefix(dist)?.to_string_lossy().replace('\\', "/");
        writeln!(sums, "{:x}  {name}", Sha256::digest(fs::read(&file)?))?;
    }
    Ok(fs::write(dist.join("SHA256SUMS"), sums)?)
}
