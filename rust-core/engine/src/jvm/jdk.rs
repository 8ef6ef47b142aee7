//! A JDK on disk.

use crate::model::error::{Error, Result};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub struct Jdk {
    pub home: PathBuf,
    pub java: PathBuf,
}

/// Names the JDK build at this home.
pub fn jdk_identity(home: &Path) -> Result<String> {
    Ok(Jdk::at(home)?.identity())
}

impl Jdk {
    pub fn at(home: &Path) -> Result<Jdk> {
        let java = home.join("bin").join(format!("java{EXE_SUFFIX}"));
        if !java.is_file() {
            let java = java.display();
            return Err(Error::Input(format!(
                "{java} does not exist. Point JAVA_HOME or the toolchain at a JDK"
            )));
        }
        Ok(Jdk { home: home.to_owned(), java })
    }

    /// Java 9 brought both modules and argument files.
    pub fn is_modular(&self) -> bool {
        self.home.join("lib").join("modules").is_file()
    }

    /// As in 17, where its `release` file tells.
    pub fn feature_release(&self) -> Option<u16> {
        let release = fs::read_to_string(self.home.join("release")).ok()?;
        let version = release.lines().find_map(|line| line.strip_prefix("JAVA_VERSION=\""))?;
        version.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    }

    pub fn identity(&self) -> String {
        const KEYS: [&str; 5] =
            ["IMPLEMENTOR=", "JAVA_VERSION=", "JAVA_RUNTIME_VERSION=", "OS_NAME=", "OS_ARCH="];
        // The home of Java 8 may be the `jre` folder inside the JDK.
        let release =
            self.home.ancestors().take(2).find_map(|dir| fs::read_to_string(dir.join("release")).ok());
        match release {
            Some(release) => {
                let facts =
                    release.lines().filter_map(|line| KEYS.iter().find_map(|key| line.strip_prefix(key)));
                facts.map(|fact| fact.trim_matches('"')).collect::<Vec<_>>().join(" ")
            }
            None => {
                let modified = fs::metadata(&self.java).and_then(|java| java.modified()).ok();
                format!("{} {modified:?}", self.home.display())
            }
        }
    }
}

/// A system property, as this `java` command has it.
pub fn property_of(java: &Path, name: &str) -> Option<String> {
    let output =
        std::process::Command::new(java).args(["-XshowSettings:properties", "-version"]).output().ok()?;
    let start = format!("{name} = ");
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .find_map(|line| Some(line.trim().strip_prefix(&start)?.to_owned()))
}
