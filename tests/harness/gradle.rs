//! A real Gradle, with a daemon that serves one test and ends with it.

use crate::{Project, Run, installed, tools};
use std::path::PathBuf;
use std::process::{self, Command};
use std::thread;
use xtask::shell::{self, checkout};

/// Makes the tests `NAME::gradle_8` and `NAME::gradle_9` of `fn NAME(gradle: &Gradle)`.
/// A daemon is slow to start, so this is only for the tests that use most of Gradle's API.
#[macro_export]
macro_rules! on_each_gradle {
    ($name:ident) => {
        mod $name {
            #[test]
            fn gradle_8() {
                super::$name(&$crate::Gradle::new(8));
            }

            #[test]
            fn gradle_9() {
                super::$name(&$crate::Gradle::new(9));
            }
        }
    };
}

pub struct Gradle {
    launcher: PathBuf,
    /// Where Gradle looks for daemons, so it neither uses nor stops anyone else's.
    registry: PathBuf,
}

impl Gradle {
    pub fn new(major: u32) -> Gradle {
        let launcher = installed::gradle(major);
        // Builds run offline. Fetching these leaves them in the local Maven repository.
        tools::libraries();
        let registry = tools::test_folder().join(format!("daemons-{major}"));
        shell::empty_folder(&registry).unwrap();
        Gradle { launcher, registry }
    }

    /// A deprecation warning fails the build.
    pub fn run(&self, project: &Project, arguments: &[&str]) -> Run {
        Run::of(self.command(project).args(arguments))
    }

    pub fn command(&self, project: &Project) -> Command {
        let mut command = Command::new(&self.launcher);
        command.args(self.build_options()).args(project.thrift("-Pproze."));
        project.here(&mut command);
        command
    }

    /// The proze command, with this Gradle as its build tool.
    pub fn under_the_command(&self, project: &Project, arguments: &[&str]) -> Run {
        let mut command = Command::new(tools::command());
        command.args(arguments).arg("--build-tool").arg(&self.launcher).arg("--").args(self.build_options());
        Run::of(project.here(&mut command))
    }

    /// The process id of the one daemon that has run every build so far.
    #[track_caller]
    pub fn daemon(&self) -> u32 {
        let files = shell::sources(&self.registry).unwrap();
        let names = files.iter().filter_map(|file| file.file_name()?.to_str());
        let ids: Vec<_> =
            names.filter_map(|name| name.strip_prefix("daemon-")?.strip_suffix(".out.log")).collect();
        assert_eq!(ids.len(), 1, "the daemons that left a log: {ids:?}");
        ids[0].parse().unwrap()
    }

    fn places(&self) -> [String; 2] {
        [
            format!("--gradle-user-home={}", tools::folder().join("gradle-user-home").display()),
            format!("-Dorg.gradle.daemon.registry.base={}", self.registry.display()),
        ]
    }

    fn build_options(&self) -> Vec<String> {
        let fixed =
            ["--daemon", "--offline", "--warning-mode=fail", "-Dorg.gradle.daemon.idletimeout=300000"];
        let varying = [
            format!("-Dorg.gradle.jvmargs=-Xmx768m {}", shell::QUICK_JVM),
            format!("--init-script={}", checkout().join("tests/harness/end-with-tests.gradle").display()),
            format!("-Dtests.pid={}", process::id()),
            format!("-Dproze.version={}", tools::plugin_version()),
        ];
        fixed.map(str::to_owned).into_iter().chain(self.places()).chain(varying).collect()
    }
}

impl Drop for Gradle {
    fn drop(&mut self) {
        let stopped = Run::of(Command::new(&self.launcher).args(self.places()).arg("--stop"));
        if !thread::panicking() {
            stopped.succeeds().says("1 Daemon stopped");
        }
    }
}
