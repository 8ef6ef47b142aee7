//! The edits after which a run is timed.

use super::subject::{Subject, items};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

pub struct Edit {
    pub place: String,
    path: PathBuf,
    before: Vec<u8>,
}

impl Edit {
    /// `change` gets a letter for each byte, whatever the encoding.
    fn make(
        subject: &Subject,
        set: &str,
        class: &str,
        place: String,
        change: impl Fn(&str) -> Option<String>,
    ) -> Result<Edit> {
        let top_level = class.split('$').next().unwrap_or(class);
        let path = subject.path(&format!("src/{set}/java/{}.java", top_level.replace('.', "/")));
        let before = fs::read(&path)?;
        let after = change(&String::from_iter(before.iter().copied().map(char::from)));
        let after = after.with_context(|| format!("cannot edit {}", path.display()))?;
        fs::write(&path, Vec::from_iter(after.chars().filter_map(|letter| u8::try_from(letter).ok())))?;
        Ok(Edit { place, path, before })
    }

    pub fn undo(self) -> Result<()> {
        Ok(fs::write(self.path, self.before)?)
    }
}

/// To the test class with the median number of PUTs.
pub fn add_method_to_a_test(subject: &Subject, report: &Value) -> Result<Edit> {
    let classes = items(&report["puts"]).filter_map(|put| put["test"].as_str()?.split(['#', '$']).next());
    let class = middling(classes).context("the subject gave no PUT")?;
    Edit::make(subject, "test", class, simple(class).to_owned(), |text| {
        Some(format!("{}private void addedByTheBenchmark() {{}}\n}}\n", &text[..text.rfind('}')?]))
    })
}

/// Has each line of one method differ from the last commit, and changes its bytecode. That is the method with the
/// median number of catches among those with any, so the run goes through every stage.
pub fn change_a_method(subject: &Subject, report: &Value) -> Result<Edit> {
    let faults =
        || catches(report).filter(|it| it["method"].as_str().is_some_and(|name| !name.contains(['<', '$'])));
    let methods = faults().filter_map(|it| Some((it["class"].as_str()?, it["method"].as_str()?)));
    let (class, method) = middling(methods).context("the subject gave no catch")?;
    let line =
        faults().find(|it| it["class"] == class && it["method"] == method).and_then(|it| it["line"].as_u64());
    let with_method = |text: &str, change: fn(&mut [String])| {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let declares =
            |line: &String| line.contains(&format!(" {method}(")) && !line.trim_end().ends_with(';');
        let head = lines[..line? as usize].iter().rposition(declares)?;
        let opening = head + lines[head..].iter().position(|line| line.contains('{'))?;
        let closing = format!("{}}}", &lines[head][..lines[head].len() - lines[head].trim_start().len()]);
        let end = opening + lines[opening..].iter().position(|line| line.trim_end() == closing)?;
        change(&mut lines[opening..end]);
        Some(lines.join("\n") + "\n")
    };
    let edit = |change| {
        Edit::make(subject, "main", class, format!("{}.{method}", simple(class)), |text| {
            with_method(text, change)
        })
    };
    // A comment would be no change, and the committed version need not compile.
    let earlier = edit(|lines| lines.iter_mut().for_each(|line| line.insert(0, ';')))?;
    subject.commit()?;
    earlier.undo()?;
    edit(|lines| lines[0] = lines[0].replacen('{', "{ int addedByTheBenchmark = 0;", 1))
}

pub fn catches(report: &Value) -> impl Iterator<Item = &Value> {
    items(&report["ready"]).flat_map(|file| items(&file["tests"])).flat_map(|test| items(&test["catches"]))
}

/// The one that occurs the median number of times.
fn middling<T: Ord + Copy>(all: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::<T, usize>::new();
    all.for_each(|item| *counts.entry(item).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().map(|(item, count)| (count, item)).collect();
    counts.sort_unstable();
    counts.get(counts.len() / 2).map(|(_, item)| *item)
}

fn simple(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}
