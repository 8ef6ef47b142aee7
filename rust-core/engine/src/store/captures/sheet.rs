//! Rows in CSV, as spreadsheets save it.

use super::cells;
use super::document::Written;
use super::target_names::TargetNames;
use crate::model::reason::CaptureFault;
use crate::model::target::Target;
use serde_json::json;
use std::cmp::Reverse;
use std::path::Path;

/// Titles and notes may stand above the header.
const LINES_BEFORE_HEADER: usize = 20;
const TARGET_HEADINGS: [&str; 2] = ["target", "method"];

struct SheetLine {
    number: u64,
    cells: Vec<String>,
}

/// Nothing if the text is no table of rows.
pub fn entries(text: &str, path: &Path, names: &TargetNames) -> Option<Vec<Written>> {
    let (delimiter, lines) = lines(text);
    let sheet = Sheet { names, has_decimal_comma: delimiter == b';' };
    let above = || lines.iter().take(LINES_BEFORE_HEADER);
    let with_column = above().enumerate().find_map(|(at, line)| {
        Some((at, line.cells.iter().position(|cell| TARGET_HEADINGS.contains(&&*folded(cell)))?))
            .filter(|_| line.cells.len() > 1)
    });
    let may_be_row = |line: &SheetLine| line.cells.len() > 1 && line.cells[0].contains(['#', '.', '(']);
    let names_target = |line: &SheetLine| may_be_row(line) && names.find(&line.cells[0]) != Ok(None);
    let is_table =
        path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv") || it.eq_ignore_ascii_case("tsv"));
    if let Some((header, column)) = with_column {
        Some(sheet.by_column(Some(&lines[header]), &lines[header + 1..], column))
    } else if let Some(first) = above().position(may_be_row).filter(|_| above().any(names_target)) {
        Some(sheet.by_column(None, &lines[first..], 0))
    } else {
        (is_table && !lines.is_empty())
            .then(|| sheet.of_one_target(&lines, &path.file_stem().unwrap_or_default().to_string_lossy()))
    }
}

/// Those that are not empty, by the delimiter that gives the most lines of one width.
fn lines(text: &str) -> (u8, Vec<SheetLine>) {
    let stated = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let by = |delimiter: u8| {
        let mut reader = csv::ReaderBuilder::new();
        let reader =
            reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
        let lines = reader.into_records().flatten().skip(usize::from(stated.is_some())).map(|record| {
            let used = record
                .iter()
                .collect::<Vec<_>>()
                .iter()
                .rposition(|cell| !cell.trim().is_empty())
                .map_or(0, |last| last + 1);
            SheetLine {
                number: record.position().map_or(0, csv::Position::line),
                cells: record.iter().take(used).map(str::to_owned).collect(),
            }
        });
        (delimiter, lines.filter(|line| !line.cells.is_empty()).collect::<Vec<_>>())
    };
    let split = |lines: &[SheetLine]| {
        lines.iter().take(LINES_BEFORE_HEADER).filter(|line| line.cells.len() > 1).count()
    };
    let choices = stated.into_iter().chain(*b"\t;,|").take(if stated.is_some() { 1 } else { 4 }).map(by);
    choices
        .min_by_key(|(delimiter, lines)| (Reverse(split(lines)), split(lines) == 0 && *delimiter != b','))
        .unwrap_or_default()
}

/// `First name` is `firstName`.
fn folded(heading: &str) -> String {
    heading.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Where each of the target's parameters stands, if the header names them all.
fn columns_in(header: &SheetLine, target: &Target) -> Option<Vec<usize>> {
    let position = |name: &str| header.cells.iter().position(|cell| folded(cell) == folded(name));
    target.parameters.iter().map(|it| position(&it.name)).collect()
}

struct Sheet<'a> {
    names: &'a TargetNames<'a>,
    has_decimal_comma: bool,
}

impl Sheet<'_> {
    /// Each line names its target, or leaves that to the line above, as merged cells do.
    fn by_column(&self, header: Option<&SheetLine>, lines: &[SheetLine], column: usize) -> Vec<Written> {
        let mut name = String::new();
        let entry = |line: &SheetLine| {
            let mut cells = line.cells.clone();
            // A signature's commas, where nobody has put it in quotes.
            while cells.get(column).is_some_and(|it| it.contains('(') && !it.contains(')'))
                && cells.len() > column + 1
            {
                let next = cells.remove(column + 1);
                cells[column] += &format!(",{next}");
            }
            cells
                .get(column)
                .filter(|it| !it.trim().is_empty())
                .into_iter()
                .for_each(|it| it.trim().clone_into(&mut name));
            let row = self.names.find(&name).and_then(|found| {
                let target = found.map(|at| self.names.targets[at]);
                let named = header.zip(target).and_then(|(header, target)| columns_in(header, target));
                let width = cells.len().max(column + 1 + target.map_or(0, |it| it.parameters.len()));
                self.row(target, &cells, &named.unwrap_or_else(|| (column + 1..width).collect()))
            });
            (line.number, row.map(|row| record(&name, &row)))
        };
        lines.iter().filter(|line| header.is_none_or(|it| it.cells != line.cells)).map(entry).collect()
    }

    /// The file's name tells the target, or else the header does.
    fn of_one_target(&self, lines: &[SheetLine], stem: &str) -> Vec<Written> {
        let header_for = |target: &Target| {
            lines
                .iter()
                .take(LINES_BEFORE_HEADER)
                .enumerate()
                .find_map(|(at, it)| Some((at, columns_in(it, target)?)))
        };
        let is_whole_header = |target: &Target| {
            header_for(target).is_some_and(|(at, it)| {
                lines[at].cells.iter().filter(|it| !it.trim().is_empty()).count() == it.len()
            })
        };
        let found = self.names.find(stem).and_then(|found| {
            found.map_or_else(|| self.names.only("the header", is_whole_header), |it| Ok(Some(it)))
        });
        let target = match found.and_then(|found| found.ok_or(CaptureFault::TableWithoutTarget)) {
            Ok(position) => self.names.targets[position],
            Err(fault) => return vec![(lines[0].number, Err(fault))],
        };
        let header = header_for(target);
        let entry = |line: &SheetLine| {
            let all = || (0..line.cells.len().max(target.parameters.len())).collect();
            let columns = header.as_ref().map_or_else(all, |(_, columns)| columns.clone());
            (line.number, self.row(Some(target), &line.cells, &columns).map(|row| record(&target.id, &row)))
        };
        lines[header.as_ref().map_or(0, |(at, _)| at + 1)..].iter().map(entry).collect()
    }

    /// As JSON. Without a target's types, each cell stays text.
    fn row(
        &self,
        target: Option<&Target>,
        cells: &[String],
        columns: &[usize],
    ) -> Result<String, CaptureFault> {
        let values = columns.iter().enumerate().map(|(at, column)| {
            let cell = cells.get(*column).map_or("", String::as_str);
            match target.and_then(|it| it.parameters.get(at)) {
                Some(parameter) => cells::to_json(cell, &parameter.kind, self.has_decimal_comma)
                    .ok_or(CaptureFault::AmbiguousNumber { number: at + 1 }),
                None => Ok(json!(cell).to_string()),
            }
        });
        Ok(format!("[{}]", values.collect::<Result<Vec<_>, _>>()?.join(",")))
    }
}

fn record(target: &str, row: &str) -> String {
    format!(r#"{{"target":{},"row":{row}}}"#, json!(target))
}
