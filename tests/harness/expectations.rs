//! What a project's test sources say, in comments, that proze will make of them.
//!
//! `// PUT falsifiably decoupled` ends an assertion's first line, with a verdict for each site.
//! `// SKIP words` ends the first line of a test that is skipped for a reason with those words.

use crate::{Project, Report};
use std::fs;
use xtask::shell;

impl Project {
    /// Panics with every comment that the report contradicts, and unless there is one for each PUT.
    #[track_caller]
    pub fn meets_its_comments(&self, report: &Report) {
        let (mut wrong, mut expected_puts) = (Vec::new(), 0);
        for file in shell::sources(&self.dir.join("src/test/java")).unwrap() {
            let text = String::from_utf8_lossy(&fs::read(&file).unwrap()).into_owned();
            let mut method = "";
            for (line, number) in text.lines().zip(1..) {
                // An annotation's PUT belongs to the method below it.
                let from_here =
                    text.lines().skip(number - 1).take(if line.trim().starts_with('@') { 2 } else { 1 });
                method = from_here.filter_map(declared_method).next().unwrap_or(method);
                let test = format!("#{method}");
                let place = format!("{}:{number}", file.file_name().unwrap().display());
                if let Some((_, wanted)) = line.split_once("// PUT ") {
                    let puts = report
                        .puts(&test)
                        .into_iter()
                        .filter(|put| put["linked"] == false && put["line"] == number);
                    let found: Vec<_> =
                        puts.filter_map(|put| put["verdict"].as_str()?.split('-').next()).collect();
                    expected_puts += found.len();
                    wrong.extend(
                        (found.join(" ") != wanted).then(|| format!("{place}: {found:?}, not {wanted}")),
                    );
                } else if let Some((_, wanted)) = line.split_once("// SKIP ") {
                    let class = file.file_stem().unwrap().display();
                    let found = report.skip_reason(&format!("{class}{test}"));
                    wrong.extend(
                        (!found.is_some_and(|reason| reason.contains(wanted)))
                            .then(|| format!("{place}: {found:?}")),
                    );
                }
            }
        }
        assert!(wrong.is_empty(), "{wrong:#?}\nskipped: {:#?}", report.list("skipped"));
        assert_eq!(report.list("puts").iter().filter(|put| put["linked"] == false).count(), expected_puts);
    }
}

fn declared_method(line: &str) -> Option<&str> {
    line.split_once("void ")?.1.split('(').next()
}
