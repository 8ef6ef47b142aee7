//! Puts `report.html` together from the files in `page/` and a run's data.

use super::{Details, Report, page_data};
use base64::prelude::{BASE64_STANDARD, Engine};
use regex::{Captures, Regex};
use sha2::{Digest, Sha256};
use std::path::Path;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLES: [&str; 4] = [
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/lists.css"),
    include_str!("page/code.css"),
];
/// Joined into one module, so each comes after those it imports, and no two declare the same name.
const SCRIPTS: [&str; 15] = [
    include_str!("page/dom.js"),
    include_str!("page/words.js"),
    include_str!("page/data.js"),
    include_str!("page/list.js"),
    include_str!("page/source.js"),
    include_str!("page/grid.js"),
    include_str!("page/overview.js"),
    include_str!("page/faults.js"),
    include_str!("page/ready.js"),
    include_str!("page/findings.js"),
    include_str!("page/verdicts.js"),
    include_str!("page/tests.js"),
    include_str!("page/test-view.js"),
    include_str!("page/rows.js"),
    include_str!("page/main.js"),
];

pub fn page(output_dir: &Path, report: &Report, details: &Details) -> serde_json::Result<String> {
    let imports = Regex::new(r"(?m)^import [^;]*;\n").expect("the pattern is valid");
    let script = imports.replace_all(&joined(&SCRIPTS), "").into_owned();
    let style = joined(&STYLES);
    let policy = format!("script-src {}; style-src {}", hash_source(&script), hash_source(&style));
    let overview = inert(&page_data::overview(output_dir, report, details)?);
    let tests = inert(&page_data::test_lines(details));

    // One pass over the template, so that a slot's name in captured text stays text.
    let slots = Regex::new(r"\{\{(\w+)\}\}").expect("the pattern is valid");
    let filling = |slot: &Captures| match &slot[1] {
        "policy" => &policy,
        "style" => &style,
        "overview" => &overview,
        "tests" => &tests,
        "script" => &script,
        other => unreachable!("page.html has the unknown slot {other}"),
    };
    Ok(slots.replace_all(TEMPLATE, filling).into_owned())
}

/// A browser hashes text with LF, whatever line ends the checkout has.
fn joined(files: &[&str]) -> String {
    files.concat().replace("\r\n", "\n")
}

fn hash_source(text: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)))
}

/// Without a `<`, JSON can neither end its `<script>` element nor open a comment in it.
fn inert(json: &str) -> String {
    json.replace('<', "\\u003c")
}
