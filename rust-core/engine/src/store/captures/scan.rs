//! Finds capture files and turns their lines into records, setting aside what is none.

use super::document::{self, Written};
use super::lines::{CaptureLines, Line};
use super::target_names::TargetNames;
use super::{FORMAT, LINE_LIMIT, sheet};
use crate::model::error::{Error, Result};
use crate::model::reason::{CaptureFault, Skip};
use crate::model::rows::Origin;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// A file that starts with this many lines that are no records is someone else's.
const FOREIGN_AFTER: usize = 20;
const MOST_LISTED: usize = 100;

/// Any line of a capture file: a header, a row, or a note of what the agent left out.
#[derive(Deserialize)]
pub struct CaptureRecord<'a> {
    #[serde(borrow, default)]
    pub target: Cow<'a, str>,
    #[serde(borrow)]
    pub row: Option<&'a RawValue>,
    pub origin: Option<Origin>,
    #[serde(borrow, default)]
    pub at: Cow<'a, str>,
    /// The rules by which the agent put in stand-ins.
    #[serde(default)]
    pub replaced: Vec<String>,
    /// The rule by which the agent withheld the row.
    pub dropped: Option<String>,
    /// About how many rows the agent passed over for this one.
    #[serde(default)]
    pub capped: u64,
    /// Why the agent stopped early.
    stopped: Option<String>,
    proze: Option<String>,
    format: Option<u64>,
}

type Parsed<'a> = std::result::Result<CaptureRecord<'a>, CaptureFault>;
type Take<'t> = &'t mut dyn FnMut(&CaptureRecord) -> std::result::Result<(), CaptureFault>;

/// What reading the files has met so far.
#[derive(Default)]
pub struct Scan {
    pub files: u64,
    pub lines: u64,
    pub skipped_files: u64,
    pub skipped_rows: u64,
    listed: Vec<Skip>,
    unlisted: u64,
}

impl Scan {
    /// Hands each record with a target to `take`, which may refuse it with a reason.
    pub fn of(
        paths: &[PathBuf],
        names: &TargetNames,
        mut take: impl FnMut(&CaptureRecord) -> std::result::Result<(), CaptureFault>,
    ) -> Result<Scan> {
        let mut scan = Scan::default();
        for file in scan.find_files(paths)? {
            match written_entries(&file, names) {
                Some(entries) => scan.read_entries(&file, entries, &mut take)?,
                None => scan.read_lines(&file, &mut take)?,
            }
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
        let mut seen = BTreeSet::new();
        Ok(files
            .into_iter()
            .filter(|file| seen.insert(file.canonicalize().unwrap_or(file.clone())))
            .collect())
    }

    fn read_entries(&mut self, path: &Path, entries: Vec<Written>, take: Take) -> Result<()> {
        let mut faults = Vec::new();
        for (number, entry) in entries {
            let record = entry
                .as_ref()
                .map_err(Clone::clone)
                .and_then(|json| parse(&Line { bytes: json.as_bytes(), has_line_break: true }));
            faults
                .extend(self.read_record(record, || place(path, number), take)?.map(|fault| (number, fault)));
        }
        self.files += 1;
        self.skip_rows(&mut faults, path);
        Ok(())
    }

    /// Gives its fault, if it has one.
    fn read_record(
        &mut self,
        record: Parsed,
        place: impl Fn() -> String,
        take: Take,
    ) -> Result<Option<CaptureFault>> {
        let record = match record {
            Ok(record) => record,
            Err(fault) => return Ok(Some(fault)),
        };
        if let Some(format) = record.format.filter(|it| record.row.is_none() && *it > FORMAT.into()) {
            return Err(too_new(&place(), format));
        } else if let Some(reason) = &record.stopped {
            self.list(place, CaptureFault::AgentStopped(reason.clone()));
        } else if !record.target.is_empty() {
            self.lines += 1;
            return Ok(take(&record).err());
        }
        Ok(None)
    }

    fn read_lines(&mut self, path: &Path, take: Take) -> Result<()> {
        let mut lines = match CaptureLines::open(path) {
            Ok(lines) => lines,
            Err(error) => {
                self.skip_file(path, CaptureFault::UnreadableFile(error.to_string()));
                return Ok(());
            }
        };

        let mut is_capture = false;
        // Bad lines wait here until the file turns out to be a capture.
        let mut faults: Vec<(u64, CaptureFault)> = Vec::new();
        for number in 1.. {
            let line = match lines.next() {
                Ok(Some(line)) => line,
                Ok(None) => break,
                Err(error) => {
                    faults.push((number, CaptureFault::Damaged(error.to_string())));
                    break;
                }
            };
            let bytes = line.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line.bytes).trim_ascii();
            is_capture = is_capture || starts_like_a_record(bytes);
            if line.bytes.len() > LINE_LIMIT {
                if is_capture {
                    return Err(too_long(&place(path, number)));
                }
                faults.push((number, CaptureFault::NotARow));
                break;
            }
            if bytes.is_empty() {
                continue;
            }
            let line = Line { bytes, ..line };
            let (mut record, relaxed) = (parse(&line), OnceCell::new());
            if let (Err(CaptureFault::NotJson { .. } | CaptureFault::TornLine), Ok(text)) =
                (&record, std::str::from_utf8(bytes))
            {
                match relaxed.get_or_init(|| document::relaxed(text)).trim() {
                    "" => continue,
                    text => record = parse(&Line { bytes: text.as_bytes(), ..line }).or(record),
                }
            }
            is_capture |= record.is_ok();
            faults
                .extend(self.read_record(record, || place(path, number), take)?.map(|fault| (number, fault)));
            if is_capture {
                self.skip_rows(&mut faults, path);
            } else if faults.len() >= FOREIGN_AFTER {
                break;
            }
        }
        if is_capture {
            self.files += 1;
            self.skip_rows(&mut faults, path);
        } else if faults.is_empty() {
            self.skip_file(path, CaptureFault::EmptyFile);
        } else {
            self.skip_file(path, CaptureFault::ForeignFile);
        }
        Ok(())
    }

    fn skip_rows(&mut self, faults: &mut Vec<(u64, CaptureFault)>, path: &Path) {
        for (number, reason) in faults.drain(..) {
            self.skipped_rows += 1;
            self.list(|| place(path, number), reason);
        }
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

/// The rows of a JSON document or of a table. Nothing for a file with a record on each line, which is streamed.
fn written_entries(path: &Path, names: &TargetNames) -> Option<Vec<Written>> {
    let mut lines = CaptureLines::open(path).ok()?;
    for _ in 0..FOREIGN_AFTER {
        let Ok(Some(line)) = lines.next() else { break };
        let bytes = line.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line.bytes);
        if bytes.starts_with(b"[") || bytes.trim_ascii_end().ends_with(b"[") {
            break;
        } else if bytes.len() > LINE_LIMIT || parse(&Line { bytes, ..line }).is_ok() {
            return None;
        }
    }
    let text = CaptureLines::whole_text(path)?;
    let is_json = document::relaxed(&text).trim_start().starts_with(['[', '{']);
    let entries = if is_json { document::entries(&text) } else { sheet::entries(&text, path, names)? };
    let is_ours = |json: &String| {
        starts_like_a_record(json.as_bytes())
            || serde_json::from_str::<CaptureRecord>(json).is_ok_and(|it| it.is_known())
    };
    Some(entries).filter(|entries| entries.iter().any(|(_, entry)| entry.as_ref().ok().is_none_or(is_ours)))
}

fn starts_like_a_record(line: &[u8]) -> bool {
    let fields = line.strip_prefix(b"{").unwrap_or_default().trim_ascii_start();
    [r#""target""#, r#""row""#, r#""proze":"capture""#]
        .iter()
        .any(|start| fields.starts_with(start.as_bytes()))
}

fn parse<'a>(line: &Line<'a>) -> Parsed<'a> {
    let parsed = std::str::from_utf8(line.bytes).map(serde_json::from_str::<CaptureRecord>);
    let is_torn = !line.has_line_break && line.bytes.starts_with(b"{") && !line.bytes.ends_with(b"}");
    match parsed {
        Ok(Ok(record)) if line.bytes.starts_with(b"{") && record.is_known() => Ok(record),
        _ if is_torn => Err(CaptureFault::TornLine),
        Err(_) => Err(CaptureFault::NotUtf8),
        Ok(Err(error)) if !error.is_data() => Err(CaptureFault::NotJson { column: error.column() }),
        Ok(_) => Err(CaptureFault::NotARow),
    }
}

impl CaptureRecord<'_> {
    fn is_known(&self) -> bool {
        let has_content = self.row.is_some() || self.dropped.is_some();
        (has_content && !self.target.is_empty())
            || self.stopped.is_some()
            || self.proze.as_deref() == Some("capture")
    }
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
