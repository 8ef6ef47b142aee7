//! JSON as people write it: a list of rows, over many lines, with comments and trailing commas.

use super::record::{NumberedRecord, RECORD_START};
use crate::model::reason::CaptureFault;
use crate::model::value::{json_items, json_members};
use json_strip_comments::{StripComments, strip_slice};
use serde_json::value::RawValue;
use serde_json::{Deserializer, Error};
use std::io;

/// What stands around the objects of a list. They are read one by one, so that a bad one costs no other.
const BETWEEN: &[u8] = b" \t\r\n[],}";
/// Holds most records. A longer one is read again through a window of twice the size.
const FIRST_WINDOW: usize = 256;

pub fn is_json(text: &str) -> bool {
    let first = io::Read::bytes(io::BufReader::new(StripComments::new(text.as_bytes())));
    matches!(first.map_while(Result::ok).find(|byte| !byte.is_ascii_whitespace()), Some(b'[' | b'{'))
}

/// `first_line` is the number of the line that `text` starts with.
pub fn entries(text: &str, first_line: u64) -> impl Iterator<Item = NumberedRecord> {
    let mut lines = LineCounter { text, offset: 0, line: first_line };
    // The rest of a bad object is bad too, and is not reported again.
    let (mut at, mut is_in_bad_object) = (0, false);
    let values = std::iter::from_fn(move || {
        let (start, value) = next_value(text, at)?;
        let found = match value {
            Ok(json) if json.starts_with('{') => records_in(&json, true).map(|found| (json.len(), found)),
            Ok(_) => Err(CaptureFault::NotARow),
            Err(error) => Err(fault_of(text, start, &error)),
        };
        Some(match found {
            Ok((length, records)) => {
                (at, is_in_bad_object) = (start + length, false);
                records.into_iter().map(|(offset, json)| (lines.at(start + offset), Ok(json))).collect()
            }
            Err(fault) => {
                let line = text[start..].split_inclusive('\n').next().unwrap_or_default();
                let mut starts = RECORD_START.find_iter(line).map(|found| found.start()).peekable();
                let is_record = starts.next_if_eq(&0).is_some() || line.trim_end() == "{";
                at = start + starts.next().unwrap_or(line.len());
                let is_new = !std::mem::replace(&mut is_in_bad_object, true) || is_record;
                Vec::from_iter(is_new.then(|| (lines.at(start), Err(fault))))
            }
        })
    });
    values.flatten()
}

/// Where the next value starts, and that value with blanks for its comments and trailing commas.
///
/// Each value is stripped by itself: after a string that is never closed, what is inside strings would be
/// taken for comments.
fn next_value(text: &str, from: usize) -> Option<(usize, Result<String, Error>)> {
    let rest = &text.as_bytes()[from..];
    let mut size = FIRST_WINDOW;
    loop {
        let mut window = rest[..size.min(rest.len())].to_vec();
        // It fails at a stray slash, which the parser then refuses if it is in this value.
        let _ = strip_slice(&mut window);
        let is_whole = window.len() == rest.len();
        let mut start = window.iter().position(|byte| !BETWEEN.contains(byte));
        if start.is_none() && is_whole {
            (start, window) = (unclosed_comment(&text[from..]), rest.to_vec());
        }
        let value =
            start.and_then(|at| Deserializer::from_slice(&window[at..]).into_iter::<&RawValue>().next());
        match start.zip(value) {
            Some((_, Err(error))) if error.is_eof() && !is_whole => {}
            Some((start, value)) => return Some((from + start, value.map(|json| json.get().to_owned()))),
            None if is_whole => return None,
            None => {}
        }
        size *= 2;
    }
}

/// It would swallow the rest without a word.
fn unclosed_comment(text: &str) -> Option<usize> {
    io::copy(&mut StripComments::new(text.as_bytes()), &mut io::sink()).err().and_then(|_| text.find("/*"))
}

fn fault_of(text: &str, start: usize, error: &Error) -> CaptureFault {
    if error.is_eof() && !text[start..].contains('\n') {
        return CaptureFault::TornLine;
    }
    let indent = start - text[..start].rfind('\n').map_or(0, |at| at + 1);
    CaptureFault::NotJson { column: indent + if error.line() == 1 { error.column() } else { 1 } }
}

/// Each with its offset. An object holds one row, a target's `rows`, or a list of either under any name.
fn records_in(json: &str, is_outermost: bool) -> Result<Vec<(usize, String)>, CaptureFault> {
    let members = json_members(json).ok_or(CaptureFault::NotARow)?;
    let member = |name: &str| members.iter().find(|it| it.0.trim_matches('"') == name).map(|it| it.1);
    Ok(match (member("target"), member("rows").and_then(json_items)) {
        (Some(target), Some(rows)) => {
            rows.iter().map(|row| (0, format!(r#"{{"target":{target},"row":{row}}}"#))).collect()
        }
        (None, _) if is_outermost && json.contains(r#""target""#) => {
            let inner =
                members.iter().flat_map(|(_, value)| json_items(value).unwrap_or_else(|| vec![value]));
            let records_of = |object: &str| {
                let offset = object.as_ptr().addr() - json.as_ptr().addr();
                records_in(object, false).into_iter().flatten().map(move |(_, record)| (offset, record))
            };
            inner.flat_map(records_of).collect()
        }
        _ => vec![(0, json.to_owned())],
    })
}

struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: u64,
}

impl LineCounter<'_> {
    /// The offsets must not fall.
    fn at(&mut self, offset: usize) -> u64 {
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.offset..offset]).count() as u64;
        self.offset = offset;
        self.line
    }
}
