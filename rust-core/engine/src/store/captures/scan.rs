//! Finds capture files and turns their lines into records, setting aside what is none.

use super::lines::{self, CaptureLines, WholeText};
use super::record::{CaptureRecord, NumberedRecord, RECORD_START, starts_like_a_record};
use super::target_names::TargetNames;
use super::{FORMAT, LINE_LIMIT, WHOLE_LIMIT, document, sheet};
use crate::model::error::{Error, Result};
use crate::model::reason::{CaptureFault, Skip};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// A file with no record in this many lines is not streamed.
const FIRST_LINES: usize = 20;
const MOST_LISTED: usize = 100;

type Take<'t> = &'t mut dyn FnMut(&CaptureRecord) -> std::result::Result<(), CaptureFault>;

/// What reading the files has met so far.
#[derive(Default)]
pub struct Scan {
    pub files: u64,
    pub lines: u64,
    pub skipped_files: u64,
    pub skipped_rows: u64,
    /// By file, where it is not Unicode.
    pub assumed_encodings: BTreeMap<String, String>,
    listed: Vec<Skip>,
    unlisted: u64,
}

impl Scan {
    /// Hands each record with a target to `take`, which may refuse it with a reason.
    pub fn of(paths: &[PathBuf], names: &TargetNames, take: Take) -> Result<Scan> {
        let mut scan = Scan::default();
        for file in scan.find_files(paths)? {
            scan.read_file(&file, names, take)?;
        }
        Ok(scan)
    }

    /// With one entry for all that did not fit.
    pub fn into_skipped(mut self) -> Vec<Skip> {
        if self.unlisted > 0 {
            let what = format!("{} more capture lines or files", self.unlisted);
            self.listed.push(Skip::new(what, CaptureFault::Unlisted(MOST_LISTED)));
        }
        self.listed
    }

    fn find_files(&mut self, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let mut files = BTreeSet::new();
        for path in paths {
            if let Err(error) = path.metadata() {
                let path = path.display();
                return Err(Error::Input(format!(
                    "cannot read captures from {path}: {error}. Check the path"
                )));
            }
            for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
                match entry {
                    Ok(entry) if entry.file_type().is_file() => files.extend([entry.into_path()]),
                    Ok(_) => {}
                    Err(error) => self.skip_file(
                        error.path().unwrap_or(path),
                        CaptureFault::UnlistableFolder(error.to_string()),
                    ),
                }
            }
        }
        Ok(files.into_iter().unique_by(|file| file.canonicalize().unwrap_or(file.clone())).collect())
    }

    fn read_file(&mut self, path: &Path, names: &TargetNames, take: Take) -> Result<()> {
        let start = start_of(path);
        if start == FileStart::Record {
            return self.read_lines(path, take);
        }
        let fault = match lines::whole_text(path) {
            Ok(WholeText { text, assumed_encoding }) => match entries_of(&text, path, start, names) {
                Some(entries) => {
                    self.files += 1;
                    let note = assumed_encoding.map(|name| (path.display().to_string(), name.to_owned()));
                    self.assumed_encodings.extend(note);
                    return self.read_entries(path, entries, take);
                }
                None if text.trim().is_empty() => CaptureFault::EmptyFile,
                None => CaptureFault::ForeignFile,
            },
            Err(_) if start == FileStart::PartOfRecord => return self.read_lines(path, take),
            Err(fault) => fault,
        };
        self.skip_file(path, fault);
        Ok(())
    }

    fn read_entries(
        &mut self,
        path: &Path,
        entries: impl Iterator<Item = NumberedRecord>,
        take: Take,
    ) -> Result<()> {
        for (number, entry) in entries {
            match entry.as_ref().map(|json| CaptureRecord::parse(json)) {
                Ok(Some(record)) => self.read_record(&record, path, number, take)?,
                Ok(None) => self.skip_row(path, number, CaptureFault::NotARow),
                Err(fault) => self.skip_row(path, number, fault.clone()),
            }
        }
        Ok(())
    }

    fn read_record(&mut self, record: &CaptureRecord, path: &Path, number: u64, take: Take) -> Result<()> {
        if let Some(format) = record.format.filter(|it| record.row.is_none() && *it > FORMAT.into()) {
            return Err(too_new(&place(path, number), format));
        } else if let Some(reason) = &record.stopped {
            self.list(|| place(path, number), CaptureFault::AgentStopped(reason.clone()));
        } else if !record.target.is_empty() {
            self.lines += 1;
            take(record).unwrap_or_else(|fault| self.skip_row(path, number, fault));
        }
        Ok(())
    }

    /// A line that is no record by itself may begin one, so it is read together with those that follow it.
    fn read_lines(&mut self, path: &Path, take: Take) -> Result<()> {
        let mut lines = match CaptureLines::open(path) {
            Ok(lines) => lines,
            Err(error) => {
                self.skip_file(path, CaptureFault::UnreadableFile(error.to_string()));
                return Ok(());
            }
        };
        self.files += 1;
        let (mut gathered, mut first) = (String::new(), 1);
        for number in 1.. {
            let (text, is_last) = match lines.next() {
                Ok(None) => break,
                Ok(Some(line)) if line.is_too_long() => return Err(too_long(&place(path, number))),
                Ok(Some(_)) if gathered.len() > WHOLE_LIMIT => {
                    (Err(CaptureFault::TooLarge(WHOLE_LIMIT >> 20)), true)
                }
                Ok(Some(line)) => (line.text(), false),
                Err(error) => (Err(CaptureFault::Damaged(error.to_string())), true),
            };
            let ends_gathering =
                |text: &&str| gathered.len() > LINE_LIMIT && starts_like_a_record(text.trim_start());
            if !gathered.is_empty() && text.as_ref().ok().is_none_or(ends_gathering) {
                self.read_entries(path, document::entries(&std::mem::take(&mut gathered), first), take)?;
            }
            match text {
                Ok(text) if !gathered.is_empty() => gathered += text,
                Ok(text) => match CaptureRecord::parse(text.trim()) {
                    Some(record) => self.read_record(&record, path, number, take)?,
                    None => (gathered, first) = (text.trim_start_matches('\n').to_owned(), number),
                },
                Err(fault) => self.skip_row(path, number, fault),
            }
            if is_last {
                break;
            }
        }
        self.read_entries(path, document::entries(&gathered, first), take)
    }

    fn skip_row(&mut self, path: &Path, number: u64, reason: CaptureFault) {
        self.skipped_rows += 1;
        self.list(|| place(path, number), reason);
    }

    fn skip_file(&mut self, path: &Path, reason: CaptureFault) {
        self.skipped_files += 1;
        self.list(|| path.display().to_string(), reason);
    }

    fn list(&mut self, what: impl FnOnce() -> String, reason: CaptureFault) {
        if self.listed.len() < MOST_LISTED {
            self.listed.push(Skip::new(what(), reason));
        } else {
            self.unlisted += 1;
        }
    }
}

fn place(path: &Path, line: u64) -> String {
    format!("{}:{line}", path.display())
}

#[derive(Clone, Copy, PartialEq)]
enum FileStart {
    /// A line is a whole record, outside any list. Such a file is streamed.
    Record,
    /// A line begins one.
    PartOfRecord,
    Other,
}

fn start_of(path: &Path) -> FileStart {
    let Ok(mut lines) = CaptureLines::open(path) else { return FileStart::Other };
    let (mut start, mut is_in_list) = (FileStart::Other, false);
    for _ in 0..FIRST_LINES {
        let Ok(Some(line)) = lines.next() else { break };
        let lossy = String::from_utf8_lossy(line.bytes);
        let text = lossy.trim();
        is_in_list |= text.starts_with('[') || text.ends_with('[');
        let is_record = line.text().is_ok() && CaptureRecord::parse(text).is_some();
        if !is_in_list && (is_record || line.is_too_long() && starts_like_a_record(text)) {
            return FileStart::Record;
        } else if line.is_too_long() {
            break;
        } else if is_record || starts_like_a_record(text) {
            start = FileStart::PartOfRecord;
        }
    }
    start
}

/// Nothing if the text is someone else's.
fn entries_of<'a>(
    text: &'a str,
    path: &Path,
    start: FileStart,
    names: &'a TargetNames,
) -> Option<Box<dyn Iterator<Item = NumberedRecord> + 'a>> {
    if start == FileStart::Other && !document::is_json(text) {
        return sheet::entries(text, path, names);
    }
    let is_record =
        |(_, entry): NumberedRecord| entry.is_ok_and(|json| CaptureRecord::parse(&json).is_some());
    let is_ours = RECORD_START.is_match(text) || document::entries(text, 1).any(is_record);
    is_ours.then(|| Box::new(document::entries(text, 1)) as _)
}

fn too_long(place: &str) -> Error {
    Error::Input(format!(
        "{place} is longer than the limit of {LINE_LIMIT} bytes a line. Put each row on a line of its own, \
         or remove this one"
    ))
}

fn too_new(place: &str, format: u64) -> Error {
    Error::Input(format!(
        "{place} has capture format {format}, and this proze reads up to {FORMAT}. Use the version of proze \
         that the agent came from"
    ))
}
