//! Has the build's formatter lay out the new tests, and nothing else. It would fail the build on them otherwise.

use super::build_tool;
use super::mirror::Mirror;
use super::placed::{PlacedFile, class_of};
use crate::files;
use crate::model::error::{At, Error, Result};
use crate::model::event::Listener;
use crate::model::request::{Module, Request};
use itertools::Itertools;
use std::fs;
use std::path::{Path, PathBuf};

struct Formatter {
    /// What a build file says to use it.
    mention: &'static str,
    is_gradle: bool,
    goal: &'static str,
    only: Only,
}

/// How a formatter is kept to some files.
enum Only {
    /// A property, and the pattern for one file. It takes a list.
    Listed(&'static str, &'static str),
    /// A property that takes a list of regular expressions over whole paths.
    Paths(&'static str),
    /// A property that takes one regular expression over file names.
    Matching(&'static str),
    /// A property that takes one path.
    Each(&'static str),
    InitScript,
}

const fn formatter(mention: &'static str, is_gradle: bool, goal: &'static str, only: Only) -> Formatter {
    Formatter { mention, is_gradle, goal, only }
}

const FORMATTERS: [Formatter; 8] = [
    formatter("spotless", false, "spotless:apply", Only::Paths("spotlessFiles")),
    formatter(
        "spring-javaformat",
        false,
        "spring-javaformat:apply",
        Only::Listed("spring-javaformat.includes", "**/{}"),
    ),
    formatter("fmt-maven-plugin", false, "fmt:format", Only::Matching("filesNamePattern")),
    formatter(
        "formatter-maven-plugin",
        false,
        "formatter:format",
        Only::Listed("formatter.includes", "**/{}"),
    ),
    formatter(
        "prettier-maven-plugin",
        false,
        "prettier:write",
        Only::Listed("prettier.inputGlobs", "src/**/{}"),
    ),
    formatter("spotless", true, "spotlessApply", Only::Each("spotlessIdeHook")),
    formatter("javaformat", true, "format", Only::InitScript),
    formatter("sherter.google-java-format", true, "googleJavaFormat", Only::InitScript),
];

/// Takes the files that have changed since it last ran.
pub fn format(request: &Request, placed: &mut [PlacedFile], listener: &dyn Listener) -> Result<()> {
    let mut unformatted: Vec<&mut PlacedFile> = placed.iter_mut().filter(|it| it.is_unformatted()).collect();
    for files in unformatted.chunk_by_mut(|a, b| std::ptr::eq(a.module, b.module)) {
        let module = files[0].module;
        let copies = Vec::from_iter(files.iter().map(|it| (it.path(), it.bytes().unwrap_or_default())));
        let results = laid_out(request, module, &copies, listener);
        files.iter_mut().zip(results).try_for_each(|(file, bytes)| file.take_formatting(bytes, listener))?;
    }
    Ok(())
}

/// As they are, where the module has no formatter or that fails.
pub fn laid_out(
    request: &Request,
    module: &Module,
    files: &[(&Path, &[u8])],
    listener: &dyn Listener,
) -> Vec<Vec<u8>> {
    let run = |formatter: &Formatter| {
        let tool = if formatter.is_gradle { "gradle" } else { "mvn" };
        let warn = |why: &Error| {
            listener.warn(format!("The new tests are not formatted: {why}. Next: {tool} {}", formatter.goal))
        };
        formatted(request, module, formatter, files, listener).inspect_err(warn).ok()
    };
    formatter_of(request, module)
        .and_then(run)
        .unwrap_or_else(|| files.iter().map(|it| it.1.to_vec()).collect())
}

/// What the formatter makes of these files. It works on copies.
fn formatted(
    request: &Request,
    module: &Module,
    formatter: &Formatter,
    files: &[(&Path, &[u8])],
    listener: &dyn Listener,
) -> Result<Vec<Vec<u8>>> {
    let Some(tool) = &request.build_tool else {
        return Err(Error::Input(
            "this build has a formatter, and the request has no buildTool to run it".to_owned(),
        ));
    };
    listener.info(format!("Formatting the new files with {}", formatter.goal));
    let mirror = Mirror::of(&request.root_dir, module, files)?;
    let copies = Vec::from_iter(files.iter().map(|(path, _)| mirror.path_of(path)));
    let project =
        [if tool.is_gradle { "-p" } else { "-f" }, &mirror.path_of(&module.base_dir).to_string_lossy()]
            .map(str::to_owned);
    for only in restrictions(request, formatter, &mirror, &copies)? {
        let arguments = [&project[..], &only, &[formatter.goal.to_owned()]].concat();
        let run = build_tool::run(request, tool, &mirror.path_of(&request.root_dir), &arguments, "format")?;
        if !run.has_passed {
            return Err(Error::Input(format!("the formatter failed; see {}", run.log.display())));
        }
    }
    copies.iter().map(|copy| fs::read(copy).at(copy)).collect()
}

fn formatter_of(request: &Request, module: &Module) -> Option<&'static Formatter> {
    let folders = module.base_dir.ancestors().take_while(|folder| folder.starts_with(&request.root_dir));
    let mut files = folders
        .flat_map(|folder| ["pom.xml", "build.gradle", "build.gradle.kts"].map(|name| folder.join(name)));
    files.find_map(|file| {
        let is_gradle = Some(!file.ends_with("pom.xml"));
        let is_gradle =
            is_gradle.filter(|it| request.build_tool.as_ref().is_none_or(|tool| tool.is_gradle == *it))?;
        let text = String::from_utf8_lossy(&fs::read(&file).ok()?).into_owned();
        FORMATTERS.iter().find(|it| it.is_gradle == is_gradle && text.contains(it.mention))
    })
}

/// The arguments of each run that it takes.
fn restrictions(
    request: &Request,
    formatter: &Formatter,
    mirror: &Mirror,
    copies: &[PathBuf],
) -> Result<Vec<Vec<String>>> {
    let names = |pattern: &str, separator| {
        let name = |copy: &PathBuf| pattern.replace("{}", &format!("{}.java", class_of(copy)));
        copies.iter().map(name).join(separator)
    };
    let for_maven =
        |property: &str, value: String| vec![vec!["-N".to_owned(), format!("-D{property}={value}")]];
    let fresh = || "--no-configuration-cache".to_owned();
    Ok(match formatter.only {
        Only::Listed(property, pattern) => for_maven(property, names(pattern, ",")),
        Only::Paths(property) => {
            // From the mirror's name on, since the path to it may be resolved. A dot needs no escape anywhere.
            let temp = mirror.folder().parent().unwrap_or(mirror.folder());
            let is_sign = |it: char| !it.is_ascii_alphanumeric();
            let pattern = |copy: &PathBuf| format!(".*{}", files::relative(copy, temp).replace(is_sign, "."));
            for_maven(property, copies.iter().map(pattern).join(","))
        }
        Only::Matching(property) => for_maven(property, names("{}", "|")),
        Only::Each(property) => {
            copies.iter().map(|copy| vec![fresh(), format!("-P{property}={}", copy.display())]).collect()
        }
        Only::InitScript => {
            let script = request.output_dir.join("work").join("only-proze.gradle");
            files::write(&script, include_bytes!("only-proze.gradle"))?;
            vec![vec![
                fresh(),
                format!("--init-script={}", script.display()),
                format!("-PprozeFormats={}", mirror.folder().display()),
            ]]
        }
    })
}
