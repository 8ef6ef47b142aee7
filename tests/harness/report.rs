//! What a run left in an output folder.

use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

pub struct Report {
    pub folder: PathBuf,
    pub json: Value,
}

impl Report {
    #[track_caller]
    pub fn read(folder: PathBuf) -> Report {
        let file = folder.join("report.json");
        let bytes = fs::read(&file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        Report { json: serde_json::from_slice(&bytes).unwrap(), folder }
    }

    /// `puts`, `ready`, `findings` or `skipped`.
    pub fn list(&self, name: &str) -> &[Value] {
        self.json[name].as_array().unwrap()
    }

    /// The PUTs of the test whose name ends so, such as `CartTest#addsItem`.
    pub fn puts(&self, test: &str) -> Vec<&Value> {
        self.list("puts").iter().filter(|put| text(&put["test"]).ends_with(test)).collect()
    }

    /// In the report's order, without linked PUTs.
    pub fn verdicts(&self, test: &str) -> Vec<&str> {
        let plain = self.puts(test).into_iter().filter(|put| put["linked"] == false);
        plain.map(|put| text(&put["verdict"])).collect()
    }

    pub fn skip_reason(&self, what: &str) -> Option<&str> {
        let skip = self.list("skipped").iter().find(|skip| text(&skip["what"]).ends_with(what));
        skip.map(|skip| text(&skip["reason"]))
    }

    /// The text of each ready test, by its path in the output folder.
    pub fn ready(&self) -> BTreeMap<&str, String> {
        let read = |file| String::from_utf8_lossy(&fs::read(self.folder.join(file)).unwrap()).into_owned();
        self.list("ready").iter().map(|ready| text(&ready["file"])).map(|file| (file, read(file))).collect()
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
