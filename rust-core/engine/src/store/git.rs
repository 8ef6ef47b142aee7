//! Asks git what changed since a revision, and what is committed.

use crate::files;
use crate::java::code_lines::CodeLines;
use crate::model::changes::ChangedLines;
use crate::model::error::{Error, Result};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const FETCH_ALL: &str = "Run git fetch --unshallow, or have CI fetch the whole history: \
    fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab";
/// The working tree against the commit where its history left the revision's.
pub struct GitDiff {
    top: PathBuf,
    /// That commit.
    base: String,
    /// The files that may differ, by the path from `top`. Each comes with the object that it was, unless it is new.
    files: BTreeMap<String, Option<String>>,
    /// The paths that are gone, each with its object. A new file may be one of them.
    removed: BTreeMap<String, String>,
}

impl GitDiff {
    pub fn since(revision: &str, folder: &Path) -> Result<GitDiff> {
        let refuse = |why: String| Error::Input(format!("the setting 'since' {why}"));
        let top = git(folder, &["rev-parse", "--show-toplevel"])?.map_err(|why| {
            let folder = folder.display();
            refuse(match why.contains("safe.directory") {
                true => format!("needs git, which refuses the checkout at {folder}: {why}"),
                false => format!(
                    "needs a git checkout, and git finds none at {folder} ({why}). Run in one, or without it"
                ),
            })
        })?;
        let top = PathBuf::from(top.trim_end_matches(['\r', '\n']));
        let is_shallow =
            || Ok(git(&top, &["rev-parse", "--is-shallow-repository"])?.is_ok_and(|it| it.trim() == "true"));
        let commit = format!("{revision}^{{commit}}");
        if revision.starts_with('-') || git(&top, &["rev-parse", "--verify", "--quiet", &commit])?.is_err() {
            return Err(refuse(match is_shallow()? {
                true => format!("names '{revision}', which this shallow clone does not have. {FETCH_ALL}"),
                false => format!(
                    "names '{revision}', which git does not know. Give a branch, a tag or a commit, such as origin/main, and fetch it first"
                ),
            }));
        }
        let Ok(base) = git(&top, &["merge-base", &commit, "HEAD"])? else {
            return Err(refuse(match is_shallow()? {
                true => format!(
                    "names '{revision}', and this shallow clone lacks the commit that it shares with HEAD. {FETCH_ALL}"
                ),
                false => format!(
                    "names '{revision}', which shares no history with HEAD. Give the branch that this one started from"
                ),
            }));
        };
        let (base, files, removed) = (base.trim(), BTreeMap::new(), BTreeMap::new());
        let mut diff = GitDiff { top, base: base.to_owned(), files, removed };
        // Where a file's time is not the index's, as in a copied checkout, git lists it without reading it.
        let listing =
            diff.ask(&["diff-index", "--raw", "--no-abbrev", "--no-renames", "-z", base, "--"], "")?;
        for (about, path) in String::from_utf8_lossy(&listing).split_terminator('\0').tuples() {
            let (path, object) = (path.to_owned(), about.split(' ').nth(2).unwrap_or_default().to_owned());
            match about.ends_with('D') {
                true => diff.removed.extend([(path, object)]),
                false => diff.files.extend([(path, (!about.ends_with('A')).then_some(object))]),
            }
        }
        let untracked = diff.ask(&["ls-files", "--others", "--exclude-standard", "-z"], "")?;
        let untracked = String::from_utf8_lossy(&untracked).into_owned();
        diff.files.extend(untracked.split_terminator('\0').map(|path| (path.to_owned(), None)));
        Ok(diff)
    }

    pub fn base(&self) -> &str {
        &self.base
    }

    /// The files below a source root that have new or changed lines, by their paths from there.
    pub fn below(&self, root: &Path) -> Result<BTreeMap<String, ChangedLines>> {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let (root, top) = (real(root), real(&self.top));
        let files = Vec::from_iter(self.files.iter().filter(|(path, _)| top.join(path).starts_with(&root)));
        let ending = |path: &str| Path::new(path).extension().map(ToOwned::to_owned);
        let of_new =
            files.iter().filter(|(_, object)| object.is_none()).map(|(path, _)| ending(path)).collect_vec();
        let removed = self.removed.iter().filter(|(path, _)| of_new.contains(&ending(path)));
        let removed = self.code_of(removed.map(|(_, object)| object))?;
        let mut before = self.code_of(files.iter().filter_map(|(_, object)| object.as_ref()))?.into_iter();
        let mut changed = BTreeMap::new();
        for (path, object) in files {
            let (file, own) = (top.join(path), object.as_ref().and_then(|_| before.next()));
            let now = CodeLines::of(&std::fs::read(&file).unwrap_or_default());
            let lines = now.changed_from(own.as_ref().or_else(|| now.moved_from(&removed)));
            changed.extend((!lines.is_empty()).then(|| (files::relative(&file, &root), lines)));
        }
        Ok(changed)
    }

    /// One for each object, from one process.
    fn code_of<'a>(&self, objects: impl Iterator<Item = &'a String>) -> Result<Vec<CodeLines>> {
        let names = String::from_iter(objects.map(|object| format!("{object}\n")));
        let answer = if names.is_empty() { Vec::new() } else { self.ask(&["cat-file", "--batch"], &names)? };
        let (mut rest, mut all) = (&answer[..], Vec::new());
        while let Some(end) = memchr::memchr(b'\n', rest) {
            // Its last word is the size, or says that the object is missing.
            let size =
                String::from_utf8_lossy(&rest[..end]).rsplit(' ').next().and_then(|it| it.parse().ok());
            all.push(CodeLines::of(&rest[end + 1..][..size.unwrap_or(0)]));
            rest = &rest[end + 1 + size.map_or(0, |size| size + 1)..];
        }
        Ok(all)
    }

    fn ask(&self, arguments: &[&str], input: &str) -> Result<Vec<u8>> {
        run_git(&self.top, arguments, input)?.map_err(|why| {
            Error::Input(format!(
                "git {} failed ({why}). Mend the checkout, or run without 'since'",
                arguments[0]
            ))
        })
    }
}

/// The file as the last commit has it. Nothing if that lacks it, or there is no checkout or no git.
pub fn committed_text(file: &Path) -> Option<String> {
    let file = file.canonicalize().ok()?;
    git(file.parent()?, &["cat-file", "blob", &format!("HEAD:./{}", file.file_name()?.to_str()?)]).ok()?.ok()
}

/// The file as each commit left it that changed a line with this word, and as the last commit has it: the oldest
/// first, and under its earlier names too. None where there is no checkout or no git.
pub fn versions_with(file: &Path, word: &str) -> Vec<Vec<u8>> {
    let ask = || {
        let (folder, name) = (file.parent()?, file.file_name()?.to_str()?);
        let log = ["log", "--follow", "--raw", "--no-abbrev", "--format=", &format!("-G{word}"), "--", name];
        let log = git(folder, &log).ok()?.ok()?;
        let objects = log.lines().rev().filter_map(|line| line.strip_prefix(':')?.split(' ').nth(3));
        let objects = objects.map(str::to_owned).chain([format!("HEAD:./{name}")]);
        Some(objects.filter_map(|it| run_git(folder, &["cat-file", "blob", &it], "").ok()?.ok()).collect())
    };
    ask().unwrap_or_default()
}

/// What git prints, or its complaint.
fn git(folder: &Path, arguments: &[&str]) -> Result<std::result::Result<String, String>> {
    Ok(run_git(folder, arguments, "")?.map(|output| String::from_utf8_lossy(&output).into_owned()))
}

fn run_git(folder: &Path, arguments: &[&str], input: &str) -> Result<std::result::Result<Vec<u8>, String>> {
    let run = || {
        let mut command = Command::new("git");
        command
            .args(arguments)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let mut stdin = child.stdin.take().expect("it is piped");
        std::thread::scope(|scope| {
            // If git ends early, its status tells.
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output()
        })
    };
    let output = run().map_err(|error| {
        Error::Input(format!(
            "the setting 'since' needs git, which would not start ({error}). Put it on the PATH"
        ))
    })?;
    Ok(match output.status.success() {
        true => Ok(output.stdout),
        false => Err(String::from_utf8_lossy(&output.stderr).split_whitespace().join(" ")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Repository(tempfile::TempDir);

    impl Repository {
        fn new() -> Repository {
            let repository = Repository(tempfile::tempdir().unwrap());
            repository.git("init --initial-branch=main");
            repository
        }

        fn git(&self, line: &str) {
            let words = "-c user.name=proze -c user.email=proze@example.com -c commit.gpgSign=false "
                .to_owned()
                + line;
            git(self.0.path(), &Vec::from_iter(words.split(' '))).unwrap().unwrap();
        }

        fn write(&self, path: &str, lines: &str) {
            files::write(&self.0.path().join(path), lines.replace(' ', "\n").as_bytes()).unwrap();
        }

        fn commit(&self) {
            self.git("add --all");
            self.git("commit --allow-empty --message=next");
        }
    }

    fn refusal(revision: &str, folder: &Path) -> String {
        GitDiff::since(revision, folder).err().expect("a refusal").to_string()
    }

    #[test]
    fn the_change_is_what_the_branch_did_with_all_that_is_not_committed() {
        let repository = Repository::new();
        for name in ["Edited", "Moved", "OnMain", "Shortened", "Respaced", "Unstaged"] {
            repository.write(&format!("app/src/{name}.java"), &format!("{name}1 {name}2 {name}3 {name}4 "));
        }
        repository.commit();
        repository.git("branch topic");
        repository.write("app/src/OnMain.java", "other ");
        repository.commit();
        repository.git("checkout topic");
        repository.git("mv app/src/Moved.java app/src/Mové[d].java");
        repository.write("app/src/Mové[d].java", "Moved1 Moved2 Moved3 @@ Moved4 ");
        repository.write("app/src/Shortened.java", "Shortened1 Shortened4 ");
        repository.commit();
        repository.write("app/src/Edited.java", "new new Edited1 Edited2 other Edited4 ");
        repository.write("app/src/Respaced.java", "Respaced1\r Respaced2\r Respaced3\r Respaced4\r ");
        repository.write("app/src/acme/Untracked.java", "one ");
        std::fs::remove_file(repository.0.path().join("app/src/Unstaged.java")).unwrap();
        repository.write("app/src/acme/Renamed.java", "Unstaged1 other Unstaged3 Unstaged4 ");
        repository.write("app/Elsewhere.java", "one ");

        let app = repository.0.path().join("app");
        let changed = GitDiff::since("main", &app).unwrap().below(&app.join("src")).unwrap();
        assert_eq!(
            format!("{changed:?}"),
            r#"{"Edited.java": [1..3, 5..6], "Mové[d].java": [4..5], "acme/Renamed.java": [2..3], "acme/Untracked.java": [1..65535]}"#
        );
    }

    #[test]
    fn each_refusal_names_its_cure() {
        let outside = tempfile::tempdir().unwrap();
        assert!(refusal("main", outside.path()).contains("needs a git checkout"));

        let repository = Repository::new();
        repository.commit();
        repository.git("branch topic");
        repository.commit();
        repository.git("checkout topic");
        repository.git("commit --allow-empty --message=other");
        for unknown in ["mian", "--output=x"] {
            assert!(refusal(unknown, repository.0.path()).contains("which git does not know. Give a branch"));
        }
        repository.git("clone --no-local --depth=1 --no-single-branch . shallow");
        for revision in ["HEAD~1", "origin/main"] {
            assert!(
                refusal(revision, &repository.0.path().join("shallow")).contains("git fetch --unshallow")
            );
        }
        repository.git("checkout --orphan apart");
        repository.git("commit --allow-empty --message=apart");
        assert!(refusal("main", repository.0.path()).contains("shares no history"));
    }
}
