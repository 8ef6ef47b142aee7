//! Tools that the machine must provide. A test that lacks one fails, and says how to get it.

use std::path::PathBuf;
use std::{env, fs};
use xtask::shell::checkout;

/// The launcher of a Gradle with this major version.
pub fn gradle(major: u32) -> PathBuf {
    let variable = format!("GRADLE_{major}_HOME");
    let home = env::var_os(&variable).map_or_else(|| from_ci(&format!("gradle-{major}")), PathBuf::from);
    let launcher = home.join(if cfg!(windows) { "bin/gradle.bat" } else { "bin/gradle" });
    // The launcher may be a link into the distribution.
    let jars = launcher.canonicalize().and_then(|real| fs::read_dir(real.with_file_name("../lib")));
    let wanted = format!("gradle-launcher-{major}.");
    let mut names = jars.into_iter().flatten().flatten().map(|jar| jar.file_name());
    if !names.any(|name| name.to_string_lossy().starts_with(&wanted)) {
        missing(&format!("Gradle {major}, and {} holds none", home.display()), &variable);
    }
    launcher
}

pub fn jdk_25() -> PathBuf {
    // GitHub's runners set this one.
    const VARIABLE: &str = "JAVA_HOME_25_X64";
    let packaged = fs::read_dir("/usr/lib/jvm").into_iter().flatten().flatten().map(|entry| entry.path());
    let mut homes = env::var_os(VARIABLE)
        .map(PathBuf::from)
        .into_iter()
        .chain(packaged)
        .chain([from_ci("jdk-25/lib/jvm")]);
    let is_jdk_25 = |home: &PathBuf| {
        let release = fs::read_to_string(home.join("release")).unwrap_or_default();
        let javac = home.join("bin/javac").with_extension(env::consts::EXE_EXTENSION);
        release.contains("JAVA_VERSION=\"25") && javac.exists()
    };
    homes.find(is_jdk_25).unwrap_or_else(|| missing("a JDK 25", VARIABLE))
}

fn from_ci(folder: &str) -> PathBuf {
    checkout().join("target/tools").join(folder)
}

fn missing(tool: &str, variable: &str) -> ! {
    panic!("this test needs {tool}. Run .ci/install-tools, or name your own in {variable}")
}
