//! Knows the formatters that fail a build on a new file in another layout than their own.

use crate::model::request::{Module, Request};
use std::fs;

/// What a build file says to use one, its Maven goal and its Gradle task.
const FORMATTERS: [(&str, &str, &str); 5] = [
    ("spotless", "spotless:apply", "spotlessApply"),
    ("javaformat", "spring-javaformat:apply", "format"),
    ("fmt-maven-plugin", "fmt:format", ""),
    ("formatter-maven-plugin", "formatter:format", ""),
    ("prettier-maven-plugin", "prettier:write", ""),
];

/// The command that formats the module's sources. proze does not run it, since it rewrites other files too.
pub fn command(request: &Request, module: &Module) -> Option<String> {
    let folders = module.base_dir.ancestors().take_while(|folder| folder.starts_with(&request.root_dir));
    let mut files = folders
        .flat_map(|folder| ["pom.xml", "build.gradle", "build.gradle.kts"].map(|name| folder.join(name)));
    files.find_map(|file| {
        let text = String::from_utf8_lossy(&fs::read(&file).ok()?).into_owned();
        let (_, goal, task) = FORMATTERS.iter().find(|(name, ..)| text.contains(name))?;
        Some(if file.ends_with("pom.xml") { format!("mvn {goal}") } else { format!("gradle {task}") })
    })
}
