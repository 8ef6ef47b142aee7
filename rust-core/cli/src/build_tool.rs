//! Asks a Maven or Gradle build to compile and describe itself, with the plugins' own code.

use crate::jars;
use proze_engine::model::error::{At, Error, Result};
use proze_engine::model::request::Request;
use proze_engine::pipeline::entry;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

const GRADLE_FILES: [&str; 4] =
    ["settings.gradle", "settings.gradle.kts", "build.gradle", "build.gradle.kts"];
const INIT_SCRIPT: &str = include_str!("describe.gradle");

pub struct Build<'a> {
    pub project: &'a Path,
    pub tool: Option<&'a Path>,
    pub arguments: &'a [OsString],
    pub compile: bool,
    pub scratch: &'a Path,
}

impl Build<'_> {
    pub fn describe(&self) -> Result<Request> {
        let has = |file: &str| self.project.join(file).is_file();
        let named = self.tool.and_then(Path::file_name).map(|name| name.to_string_lossy());
        let wants_gradle = named.is_some_and(|name| name.contains("gradle"));
        let mut command = if has("pom.xml") && !wants_gradle {
            self.maven()?
        } else if GRADLE_FILES.into_iter().any(has) {
            self.gradle()?
        } else {
            return Err(Error::Input(format!(
                "{} holds no Maven or Gradle build. Run proze in one, or describe yours with \
                 --test-sources and its fellow flags, or with --request",
                self.project.display()
            )));
        };
        let file = self.scratch.join("request.json");
        command.arg(property("proze.request.file", &file)).args(self.arguments).current_dir(self.project);
        let program = command.get_program().display().to_string();
        let status = command.stdin(Stdio::null()).stdout(io::stderr()).status().map_err(|error| {
            Error::Input(format!("cannot run {program}: {error}. Put it on the PATH, or use --build-tool"))
        })?;
        if !status.success() || !file.is_file() {
            return Err(Error::Input(format!(
                "{program} failed; its output is above. Mend the build, or pass it arguments after --"
            )));
        }
        entry::parse(&fs::read(&file).at(&file)?)
    }

    fn maven(&self) -> Result<Command> {
        let mut command = Command::new(self.executable("mvnw", "mvn", "cmd"));
        command
            .args(["-B", "-q"])
            .arg(property("maven.ext.class.path", self.plugin("proze-maven-plugin.jar")?));
        // Nothing is bound to pre-clean, so it only reads the POMs.
        command.arg(if self.compile { "process-test-classes" } else { "pre-clean" });
        Ok(command)
    }

    fn gradle(&self) -> Result<Command> {
        let script = self.scratch.join("describe.gradle");
        fs::write(&script, INIT_SCRIPT).at(&script)?;
        let mut command = Command::new(self.executable("gradlew", "gradle", "bat"));
        command.args(["-q", "--no-configuration-cache", "--no-configure-on-demand", "-I"]).arg(script);
        command.arg(property("proze.plugin.path", self.plugin("proze-gradle-plugin.jar")?));
        command.arg(if self.compile { "prozeRequest" } else { "prozeRequestOutline" });
        Ok(command)
    }

    fn plugin(&self, jar: &str) -> Result<OsString> {
        let jars = [jars::find(jar, self.scratch)?, jars::find("proze-bridge.jar", self.scratch)?];
        env::join_paths(jars).map_err(|error| Error::Input(format!("{error}. Choose another temp folder")))
    }

    fn executable(&self, wrapper: &str, installed: &str, windows_ending: &str) -> PathBuf {
        let ending = if cfg!(windows) { windows_ending } else { "" };
        // No higher than the build reaches: a wrapper further up may be anyone's.
        let in_build =
            |folder: &&Path| GRADLE_FILES.iter().chain(&["pom.xml"]).any(|f| folder.join(f).is_file());
        let folders = self.project.ancestors().take_while(in_build);
        let mut wrappers = folders.map(|folder| folder.join(wrapper).with_extension(ending));
        let chosen = self.tool.map(Path::to_owned).or_else(|| wrappers.find(|file| file.is_file()));
        chosen.unwrap_or_else(|| Path::new(installed).with_extension(ending))
    }
}

fn property(name: &str, value: impl Into<OsString>) -> OsString {
    let mut argument = OsString::from(format!("-D{name}="));
    argument.push(value.into());
    argument
}
