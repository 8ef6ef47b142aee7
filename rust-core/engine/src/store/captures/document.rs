//! JSON as people write it: a list of rows, over many lines, with comments and trailing commas.

use crate::model::reason::CaptureFault;
use crate::model::value::json_members;
use serde_json::value::RawValue;
use std::ops::Range;

/// A line's number, and a record as it would stand on a line of a capture.
pub type Written = (u64, Result<String, CaptureFault>);

/// The text with blanks for its comments, and for each comma that nothing follows. Every offset stays.
pub fn relaxed(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let (mut at, mut comma) = (0, None);
    while let Some(&byte) = bytes.get(at) {
        let mut end = at + 1;
        match (byte, bytes.get(at + 1)) {
            (b'/', Some(b'/' | b'*')) => {
                let closer = if bytes[at + 1] == b'/' { "\n" } else { "*/" };
                end = text[at + 2..].find(closer).map_or(text.len(), |it| at + 2 + it + closer.len());
                bytes[at..end].iter_mut().filter(|it| **it != b'\n').for_each(|it| *it = b' ');
            }
            (b',', _) => comma = Some(at),
            (b']' | b'}', _) => comma.take().into_iter().for_each(|comma| bytes[comma] = b' '),
            (b'"', _) => (end, comma) = (end_of_string(&bytes, at), None),
            _ => comma = comma.filter(|_| byte.is_ascii_whitespace()),
        }
        at = end;
    }
    comma.into_iter().for_each(|comma| bytes[comma] = b' ');
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A string that is not closed ends with its line.
fn end_of_string(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while bytes.get(at).is_some_and(|byte| !b"\"\n".contains(byte)) {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    bytes.len().min(at + 1)
}

/// Each object is read by itself, so that a bad one costs no other.
pub fn entries(text: &str) -> Vec<Written> {
    let text = relaxed(text);
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut found = Vec::new();
    collect(&text, 0..text.len(), &mut found);
    found
        .into_iter()
        .map(|(start, record)| (1 + breaks.partition_point(|at| *at < start) as u64, Ok(record)))
        .collect()
}

/// An object may hold one row, a target's `rows`, or a list of either under any name.
fn collect(text: &str, span: Range<usize>, found: &mut Vec<(usize, String)>) {
    let is_outermost = span.start == 0;
    for object in objects(text.as_bytes(), span) {
        let json = &text[object.clone()];
        let members = json_members(json).unwrap_or_default();
        let member = |name: &str| members.iter().find(|it| it.0.trim_matches('"') == name).map(|it| it.1);
        let rows = member("rows").and_then(|rows| serde_json::from_str::<Vec<&RawValue>>(rows).ok());
        let holds_records =
            json.split_once(r#""target""#).is_some_and(|(before, _)| before[1..].contains('{'));
        match (member("target"), rows) {
            (Some(target), Some(rows)) => {
                found.extend(
                    rows.iter().map(|row| (object.start, format!(r#"{{"target":{target},"row":{row}}}"#))),
                );
            }
            (None, _) if is_outermost && holds_records => {
                collect(text, object.start + 1..object.end, found);
            }
            _ => found.push((object.start, json.to_owned())),
        }
    }
}

/// The outermost ones. One that is never closed runs to the end.
fn objects(bytes: &[u8], span: Range<usize>) -> Vec<Range<usize>> {
    let (mut objects, mut at, mut start, mut depth) = (Vec::new(), span.start, 0, 0usize);
    while at < span.end {
        match bytes[at] {
            b'"' => at = end_of_string(bytes, at) - 1,
            b'{' => (start, depth) = (if depth == 0 { at } else { start }, depth + 1),
            b'}' if depth > 0 => {
                depth -= 1;
                objects.extend((depth == 0).then_some(start..at + 1));
            }
            _ => {}
        }
        at += 1;
    }
    objects.extend((depth > 0).then_some(start..span.end));
    objects
}
