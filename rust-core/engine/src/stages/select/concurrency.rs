//! Reads from a build's settings whether it runs tests at the same time.

use crate::model::request::Module;
use crate::model::test::Concurrency;
use regex::Regex;
use std::fs;

pub fn of(module: &Module) -> Concurrency {
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).ok();
    let file = module.class_path.iter().find_map(|folder| text(folder.join("junit-platform.properties")));
    // The first line that names a parameter wins.
    let properties = module.test.system_properties.iter().map(|(name, value)| format!("{name}={value}"));
    let arguments =
        module.test.jvm_arguments.iter().filter_map(|it| it.strip_prefix("-D").map(str::to_owned));
    let lines: Vec<String> = properties.chain(arguments).chain(file).collect();
    let is_set = |name: &str, wanted: &str| {
        let line = Regex::new(&format!(r"(?m)^\s*junit.jupiter.execution.parallel.{name}[\s=:]+(\w+)"));
        let line = line.expect("a valid pattern");
        lines
            .iter()
            .find_map(|it| line.captures(it))
            .is_some_and(|found| found[1].eq_ignore_ascii_case(wanted))
    };
    let in_suite = Regex::new(r#"\sparallel\s*=\s*["'](methods|classes|instances|tests|true)"#)
        .expect("a valid pattern");
    let mut suites = module.test.suite_files.iter().cloned().filter_map(text);
    let jupiter_on_request = is_set("enabled", "true");
    Concurrency {
        jupiter_on_request,
        jupiter_by_default: jupiter_on_request
            && (is_set("mode.default", "concurrent") || is_set("mode.classes.default", "concurrent")),
        threads: module.test.parallel_threads || suites.any(|suite| in_suite.is_match(&suite)),
        forks: module.test.parallel_forks,
    }
}
