//! Gives the command its jars. An optimized build compiles and embeds them, so that `cargo install`
//! is all it takes. A debug build skips Maven, and reads them from the checkout when it runs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const MODULES: [(&str, &str); 5] = [
    ("jvm/agent", "proze-agent.jar"),
    ("jvm/runner", "proze-runner.jar"),
    ("jvm/bridge", "proze-bridge.jar"),
    ("maven-plugin", "proze-maven-plugin.jar"),
    ("gradle-plugin", "proze-gradle-plugin.jar"),
];

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).expect("Cargo sets it");
    let manifest_dir = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    let checkout = manifest_dir.ancestors().nth(2).expect("the crate lies in the checkout");
    let out = PathBuf::from(variable("OUT_DIR"));
    let embed = variable("PROFILE") == "release";
    println!("cargo::rerun-if-changed=build.rs");
    let root = if embed { package(checkout, &out.join("jvm"))? } else { checkout.to_owned() };
    let entries = MODULES.map(|(module, jar)| {
        let path = root.join(module).join("target").join(jar);
        let bytes = if embed { format!("include_bytes!({path:?})") } else { "&[]".to_owned() };
        let path = if embed { Path::new(jar) } else { &path };
        format!("Jar {{ path: {path:?}, embedded: {bytes} }}")
    });
    fs::write(out.join("jars.rs"), format!("[{}]", entries.join(", ")))
}

/// Builds in a copy, since a build script must leave its sources alone.
fn package(checkout: &Path, copy: &Path) -> io::Result<PathBuf> {
    if copy.exists() {
        fs::remove_dir_all(copy)?;
    }
    let parts =
        MODULES.iter().flat_map(|(module, _)| ["pom.xml", "src/main"].map(|part| format!("{module}/{part}")));
    for part in parts.chain(["pom.xml", "gradle-plugin/marker/pom.xml"].map(String::from)) {
        println!("cargo::rerun-if-changed={}", checkout.join(&part).display());
        copy_tree(&checkout.join(&part), &copy.join(&part))?;
    }
    let output = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" })
        .args(["-B", "-q", "package", "-Dmaven.test.skip", concat!("-Drevision=", env!("CARGO_PKG_VERSION"))])
        .current_dir(copy)
        .output()
        .map_err(|error| {
            io::Error::other(format!("building proze needs a JDK and mvn on the PATH: {error}"))
        })?;
    if !output.status.success() {
        eprintln!("{}{}", String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        return Err(io::Error::other("Maven could not build the jars; its output is above"));
    }
    Ok(copy.to_owned())
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy_tree(&from.join(&name), &to.join(&name))
        });
    }
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::copy(from, to).map(drop)
}
