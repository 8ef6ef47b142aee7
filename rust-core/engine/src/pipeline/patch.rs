//! `ready.patch`: the ready tests of all modules as one unified diff from the root of the build.

use super::module_run::Context;
use crate::files;
use crate::java::syntax::SourceFile;
use crate::model::error::{At, Result};
use crate::model::event::Listener;
use crate::model::insertion::Insertions;
use crate::model::request::Module;
use crate::model::settings::Placing;
use crate::report::{self, READY, ReadyFile, Report};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// No file is left where there is nothing to add, since git refuses an empty patch.
pub fn write(context: &Context, reports: &[(&Module, Report)], listener: &dyn Listener) -> Result<()> {
    let (request, mut patch, mut patched) = (context.request, Vec::new(), BTreeSet::new());
    for (module, report) in reports.iter().filter(|_| context.settings.place == Placing::Inside) {
        for file in &report.ready {
            if let Some(why) = &file.why_not_inside {
                listener.info(format!("{} is a new class, since {why}", file.file));
            }
            match section(&request.root_dir, module, file, &mut patched)? {
                Ok(section) => patch.extend(section),
                Err(why) => listener.warn(format!(
                    "{} leaves out {}: {why}. Take it with apply",
                    report::PATCH,
                    file.file
                )),
            }
        }
    }
    let path = request.output_dir.join(report::PATCH);
    if patch.is_empty() { files::remove(&path) } else { files::write(&path, &patch) }
}

/// Git refuses a whole patch for one section that it cannot apply, so such a one gives the reason instead.
fn section(
    root: &Path,
    module: &Module,
    file: &ReadyFile,
    patched: &mut BTreeSet<PathBuf>,
) -> Result<std::result::Result<Vec<u8>, &'static str>> {
    let path = match module.test_sources.first().filter(|_| !file.inside) {
        Some(sources) => sources.join(file.file[READY.len()..].trim_start_matches('/')),
        None => root.join(&file.file),
    };
    let (real, root) = (without_links(&path), without_links(root));
    let name = files::relative(&real, &root);
    let section = if !patched.insert(real) {
        return Ok(Err("another module's tests go to the same file"));
    } else if file.inside {
        let insertions = report::read_insertions(&module.output_dir, &file.file)?;
        let source =
            SourceFile::new(String::new(), &fs::read(&path).at(&path)?, module.compiler.encoding.as_deref());
        // A file that was edited during the run gives a patch that does not apply, and none that undoes the edit.
        let versions = source.with_text(&insertions.before).zip(source.with_text(&insertions.after));
        versions.and_then(|(before, after)| diff(&name, Some(&before), &after, &new_lines(&insertions)))
    } else if path.symlink_metadata().is_ok() {
        return Ok(Err("the test sources have a file of that name"));
    } else {
        let from = module.output_dir.join(&file.file);
        diff(&name, None, &fs::read(&from).at(&from)?, &[])
    };
    Ok(section.ok_or("a patch cannot name its place or hold its encoding"))
}

/// Git patches no file through a link. The end of the path need not exist.
fn without_links(path: &Path) -> PathBuf {
    let resolved = |known: &Path| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?));
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.to_owned())
}

/// For each line of the changed text, whether it is wholly new.
fn new_lines(insertions: &Insertions) -> Vec<bool> {
    let mut end = 0;
    let is_new = |line: &str| {
        end += line.len();
        insertions.spans().any(|span| span.start + line.len() <= end && end <= span.end)
    };
    insertions.after.split_inclusive('\n').map(is_new).collect()
}

/// It has no `diff --git` line. With one, git takes the path from the top of the repository, and in a
/// folder below that it skips the file without a word.
fn diff(path: &str, before: Option<&[u8]>, after: &[u8], is_new: &[bool]) -> Option<Vec<u8>> {
    if path.starts_with("../") || path.contains(['\t', '\n', '"']) || after.contains(&0) {
        return None;
    }
    let name = |side: &str| format!("{side}/{path}{}", if path.contains(' ') { "\t" } else { "" });
    let header = format!("--- {}\n+++ {}\n", before.map_or("/dev/null".to_owned(), |_| name("a")), name("b"));
    // A zero marks each new line for a while, so that the `@Test` of a new method is not taken for that of the next.
    let lines = after.split_inclusive(|byte| *byte == b'\n').enumerate();
    let marked =
        lines.flat_map(|(at, line)| [if is_new.get(at) == Some(&true) { &b"\0"[..] } else { b"" }, line]);
    let marked = marked.collect::<Vec<_>>().concat();
    let patch = diffy::create_patch_bytes(before.unwrap_or_default(), &marked);
    let mut printed = Vec::new();
    diffy::PatchFormatter::new().suppress_blank_empty(false).write_patch_into(&patch, &mut printed).ok()?;
    printed.retain(|byte| *byte != 0);
    let hunks = printed.splitn(3, |byte| *byte == b'\n').last()?;
    Some([header.as_bytes(), hunks].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diff_keeps_the_files_bytes_and_its_missing_line_end() {
        assert_eq!(
            diff("my app/A.java", Some(b"\xe9\r\n}"), b"\xe9\r\nb\r\n}", &[]).unwrap(),
            b"--- a/my app/A.java\t\n+++ b/my app/A.java\t\n@@ -1,2 +1,3 @@\n \xe9\r\n+b\r\n }\n\\ No newline at end of file\n"
        );
        assert_eq!(
            diff("A.java", None, b"a\n", &[]).unwrap(),
            b"--- /dev/null\n+++ b/A.java\n@@ -0,0 +1 @@\n+a\n"
        );
    }

    #[test]
    fn a_new_method_borrows_no_line_of_its_neighbour() {
        let (before, after) =
            ("a\n\n@Test\nb\n".to_owned(), "a\n\n// why\n@Test\nnew\n\n@Test\nb\n".to_owned());
        let tests = [("new".to_owned(), Vec::from_iter(Some(2..20)))].into();
        let insertions = Insertions { before, after, tests, ..Insertions::default() };
        let (before, after) = (insertions.before.as_bytes(), insertions.after.as_bytes());
        let patch = diff("A.java", Some(before), after, &new_lines(&insertions)).unwrap();
        assert!(patch.ends_with(b" a\n+\n+// why\n+@Test\n+new\n \n @Test\n b\n"));
    }

    #[test]
    fn what_git_would_refuse_gives_no_diff() {
        assert_eq!(diff("../other/A.java", None, b"a\n", &[]), None);
        assert_eq!(diff("A.java", None, b"a\0\n\0", &[]), None);
    }
}
