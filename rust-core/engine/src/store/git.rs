//! Asks git what changed since a revision, and what is committed.

use crate::model::changes::ChangedLines;
use crate::model::error::{Error, Result};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

const FETCH_ALL: &str = "Run git fetch --unshallow, or have CI fetch the whole history: \
    fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab";
/// The same lines, whatever the user has configured. Other indents or line ends are no change.
const DIFF: [&str; 8] = [
    "diff",
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--find-renames",
    "--diff-algorithm=histogram",
    "--inter-hunk-context=0",
    "--ignore-space-change",
];

/// The working tree against the commit where its history left the revision's.
pub struct GitDiff {
    top: PathBuf,
    base: String,
    /// By the path from `top`.
    files: BTreeMap<String, FileChange>,
}

enum FileChange {
    New,
    /// With the path that it had.
    Edited(String),
}

impl GitDiff {
    pub fn since(revision: &str, folder: &Path) -> Result<GitDiff> {
        let refuse = |why: String| Error::Input(format!("the setting 'since' {why}"));
        let top = git(folder, &["rev-parse", "--show-toplevel"])?.map_err(|why| {
            let folder = folder.display();
            refuse(format!(
                "needs a git checkout, and git finds none at {folder} ({why}). Run in one, or without it"
            ))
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
        let mut diff = GitDiff { top, base: base.trim().to_owned(), files: BTreeMap::new() };
        diff.files = diff.list_files()?;
        Ok(diff)
    }

    fn list_files(&self) -> Result<BTreeMap<String, FileChange>> {
        let listing = self.ask(&[&DIFF[..], &["--name-status", "-z", &self.base, "--"]].concat())?;
        let (mut fields, mut files) = (listing.split_terminator('\0'), BTreeMap::new());
        while let (Some(status), Some(path)) = (fields.next(), fields.next()) {
            let now = if status.starts_with(['R', 'C']) { fields.next().unwrap_or(path) } else { path };
            let change = if status == "A" { FileChange::New } else { FileChange::Edited(path.to_owned()) };
            files.extend((status != "D").then(|| (now.to_owned(), change)));
        }
        let untracked = self.ask(&["ls-files", "--others", "--exclude-standard", "-z"])?;
        files.extend(untracked.split_terminator('\0').map(|path| (path.to_owned(), FileChange::New)));
        Ok(files)
    }

    /// The files below a source root that have new or changed lines, by their paths from there.
    pub fn below(&self, root: &Path) -> Result<BTreeMap<String, ChangedLines>> {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let (root, top, mut changed) = (real(root), real(&self.top), BTreeMap::new());
        for (path, change) in &self.files {
            let Ok(name) = top.join(path).strip_prefix(&root).map(Path::to_owned) else { continue };
            let lines = match change {
                FileChange::New => Vec::from_iter(std::iter::once(1..usize::from(u16::MAX))),
                FileChange::Edited(before) => {
                    let own = ["--text", "--unified=0", &self.base, "--", before, path];
                    self.ask(&[&DIFF[..], &own].concat())?.lines().filter_map(added_lines).collect()
                }
            };
            if !lines.is_empty() {
                changed.insert(name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"), lines);
            }
        }
        Ok(changed)
    }

    fn ask(&self, arguments: &[&str]) -> Result<String> {
        git(&self.top, arguments)?.map_err(|why| {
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

/// From the head of a hunk, as in `@@ -3,2 +4,5 @@`. Nothing for one that only removes lines.
fn added_lines(line: &str) -> Option<std::ops::Range<usize>> {
    let new = line.strip_prefix("@@ ")?.split(' ').nth(1)?.strip_prefix('+')?;
    let (first, count) = new.split_once(',').unwrap_or((new, "1"));
    let (first, count): (usize, usize) = (first.parse().ok()?, count.parse().ok()?);
    (count > 0).then_some(first..first + count)
}

/// What git prints, or the first line of its complaint.
fn git(folder: &Path, arguments: &[&str]) -> Result<std::result::Result<String, String>> {
    let mut command = Command::new("git");
    // A diff would refresh the index otherwise.
    command.args(["--literal-pathspecs", "-c", "diff.autoRefreshIndex=false"]).args(arguments);
    let output = command.current_dir(folder).env_remove("GIT_DIFF_OPTS").output().map_err(|error| {
        Error::Input(format!(
            "the setting 'since' needs git, which would not start ({error}). Put it on the PATH"
        ))
    })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(match output.status.success() {
        true => Ok(text(&output.stdout)),
        false => Err(text(&output.stderr).lines().next().unwrap_or_default().to_owned()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files;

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
        for name in ["Edited", "Moved", "OnMain", "Shortened", "Respaced"] {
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
        repository.write("app/Elsewhere.java", "one ");

        let app = repository.0.path().join("app");
        let changed = GitDiff::since("main", &app).unwrap().below(&app.join("src")).unwrap();
        assert_eq!(
            format!("{changed:?}"),
            r#"{"Edited.java": [1..3, 5..6], "Mové[d].java": [4..5], "acme/Untracked.java": [1..65535]}"#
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
