//! A command that has ended.

use std::process::Command;

pub struct Run {
    pub code: Option<i32>,
    /// Standard output, then standard error.
    pub output: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let ended = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let output = String::from_utf8_lossy(&[ended.stdout, ended.stderr].concat()).into_owned();
        // Shown when the test fails.
        println!("$ {command:?}\n{output}");
        Run { code: ended.status.code(), output }
    }

    #[track_caller]
    pub fn succeeds(self) -> Run {
        self.exits_with(0)
    }

    #[track_caller]
    pub fn exits_with(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "the exit code");
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(self.output.contains(text), "the output lacks '{text}'");
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Run {
        assert!(!self.output.contains(text), "the output has '{text}'");
        self
    }
}
