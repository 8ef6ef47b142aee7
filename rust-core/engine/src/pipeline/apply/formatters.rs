//! Has the build's formatter lay out the new tests, and nothing else. It would fail the build on them otherwise.

use super::build_tool;
use super::placed::PlacedFile;
use crate::files;
use crate::model::error::{At, Result};
use crate::model::event::Listener;
use crate::model::request::{Module, Request};
use std::fs;
use std::path::PathBuf;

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
    formatter("spotless", false, "spotless:apply", Only::Listed("spotlessFiles", r".*\W{}")),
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

pub fn format(request: &Request, placed: &[PlacedFile], listener: &dyn Listener) -> Result<()> {
    for files in placed.chunk_by(|a, b| std::ptr::eq(a.module(), b.module())) {
        let Some(formatter) = formatter_of(request, files[0].module()) else { continue };
        let by_hand = format!("{} {}", if formatter.is_gradle { "gradle" } else { "mvn" }, formatter.goal);
        let Some(tool) = &request.build_tool else {
            listener
                .warn(format!("This build has a formatter, which may refuse the new files. Next: {by_hand}"));
            continue;
        };
        listener.info(format!("Formatting the new files with {}", formatter.goal));
        let project =
            [if tool.is_gradle { "-p" } else { "-f" }, &files[0].module().base_dir.to_string_lossy()]
                .map(str::to_owned);
        let bystanders = namesakes(files);
        for only in restrictions(request, formatter, files)? {
            let run = build_tool::run(
                request,
                tool,
                &[&project[..], &only, &[formatter.goal.to_owned()]].concat(),
                "format",
            )?;
            if !run.has_passed {
                listener.warn(format!("The formatter failed; see {}. Next: {by_hand}", run.log.display()));
                break;
            }
        }
        for (path, bytes) in
            bystanders.iter().filter(|(path, bytes)| fs::read(path).is_ok_and(|now| now != *bytes))
        {
            fs::write(path, bytes).at(path)?;
        }
        files.iter().try_for_each(|file| file.accept_formatting(listener))?;
    }
    Ok(())
}

/// Formatters are told files by name, and so take those of other packages too. Gives each with its bytes.
fn namesakes(placed: &[PlacedFile]) -> Vec<(PathBuf, Vec<u8>)> {
    let roots = placed[0].module().test_sources.iter().chain(&placed[0].module().main_sources);
    let is_namesake = |path: &PathBuf| {
        placed.iter().any(|it| it.path().file_name() == path.file_name())
            && placed.iter().all(|it| it.path() != path)
    };
    let paths = roots.flat_map(|root| files::files_below(root)).map(|(_, path)| path).filter(is_namesake);
    paths.filter_map(|path| fs::read(&path).ok().map(|bytes| (path, bytes))).collect()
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
fn restrictions(request: &Request, formatter: &Formatter, placed: &[PlacedFile]) -> Result<Vec<Vec<String>>> {
    let names = |pattern: &str, separator| {
        placed
            .iter()
            .map(|it| pattern.replace("{}", &format!("{}.java", it.class())))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let fresh = || "--no-configuration-cache".to_owned();
    Ok(match formatter.only {
        Only::Listed(property, pattern) => {
            vec![vec!["-N".to_owned(), format!("-D{property}={}", names(pattern, ","))]]
        }
        Only::Matching(property) => vec![vec!["-N".to_owned(), format!("-D{property}={}", names("{}", "|"))]],
        Only::Each(property) => {
            placed.iter().map(|it| vec![fresh(), format!("-P{property}={}", it.path().display())]).collect()
        }
        Only::InitScript => {
            let script = request.output_dir.join("work").join("only-proze.gradle");
            files::write(&script, include_bytes!("only-proze.gradle"))?;
            vec![vec![
                fresh(),
                format!("--init-script={}", script.display()),
                format!("-PprozeFormats={}", names("{}", ",")),
            ]]
        }
    })
}
