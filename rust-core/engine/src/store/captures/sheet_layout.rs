//! Finds out how a table is laid out: its delimiter, its header, and what names the target of its rows.

use super::sheet_lines::{self, NO_DELIMITER, SheetLine};
use super::target_names::TargetNames;
use crate::model::reason::CaptureFault;
use crate::model::target::Target;
use std::path::Path;

/// Titles and notes may stand above the header.
const FIRST_LINES: usize = 20;
/// A later one wins where two fit alike.
const DELIMITERS: [u8; 5] = [b'|', b',', b';', b'\t', NO_DELIMITER];
const TARGET_HEADINGS: [&str; 2] = ["target", "method"];

pub struct SheetLayout {
    pub delimiter: u8,
    pub header: Option<SheetLine>,
    /// The number of the first line that may hold a row.
    pub first_row: u64,
    pub naming: TargetNaming,
}

pub enum TargetNaming {
    /// Each line names its target there, or leaves that to the line above, as merged cells do.
    Column(usize),
    /// The file's name or the header gives one target for all lines.
    Whole(String),
    Missing(CaptureFault),
}

/// What speaks for a layout, from the weakest. The numbers count lines, or the header's cells.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
enum Support {
    Nothing,
    HeadingAlone(usize),
    FileName { fitting_lines: usize, splits_every_line: bool },
    NamesInFirstColumn(usize),
    Header(usize),
}

/// Text may hold any delimiter, so the one counts under which the table fits its target best.
/// Nothing if the text is no table of rows.
pub fn layout_of(text: &str, path: &Path, names: &TargetNames) -> Option<SheetLayout> {
    let stated = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let is_table =
        path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv") || it.eq_ignore_ascii_case("tsv"));
    let file_name = path.file_stem().filter(|_| is_table).map(|stem| stem.to_string_lossy());
    let under = |delimiter: &u8| {
        let all = sheet_lines::lines(text, *delimiter).skip(usize::from(stated.is_some()));
        let lines: Vec<_> =
            all.filter(|it| it.filled() > 0 && !it.has_open_quote).take(FIRST_LINES).collect();
        let start = 1 + u64::from(stated.is_some());
        FirstLines { lines: &lines, delimiter: *delimiter, start, file_name: file_name.as_deref(), names }
            .layout()
    };
    let delimiters = if stated.is_some() { stated.as_slice() } else { &DELIMITERS };
    delimiters.iter().filter_map(under).max_by(|a, b| a.0.cmp(&b.0)).map(|(_, layout)| layout)
}

/// Where each of the target's parameters stands, if the header names them all.
pub fn columns_in(header: &SheetLine, target: &Target, target_column: Option<usize>) -> Option<Vec<usize>> {
    let position = |name: &str| {
        (0..header.cells.len())
            .rfind(|at| Some(*at) != target_column && folded(&header.cells[*at]) == folded(name))
    };
    target.parameters.iter().map(|it| position(&it.name)).collect()
}

/// Whether the header names a parameter elsewhere than their order would put it, counted from the column `first`.
pub fn contradicts_order(header: &SheetLine, target: &Target, first: usize) -> bool {
    header.cells.iter().skip(first).enumerate().any(|(at, cell)| {
        target.parameters.iter().position(|it| folded(&it.name) == folded(cell)).is_some_and(|own| own != at)
    })
}

/// `First name` is `firstName`.
fn folded(heading: &str) -> String {
    heading.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

struct FirstLines<'a> {
    lines: &'a [SheetLine],
    delimiter: u8,
    /// The number of the line after any `sep=`.
    start: u64,
    /// Without its ending, which must be that of a table.
    file_name: Option<&'a str>,
    names: &'a TargetNames<'a>,
}

impl FirstLines<'_> {
    fn layout(&self) -> Option<(Support, SheetLayout)> {
        let by_name = self.file_name.map(|name| self.names.find(name));
        let named = by_name.clone().and_then(|found| found.ok()?).map(|at| self.names.targets[at]);
        let named_header = named.and_then(|target| Some((target, self.header_of(target)?)));
        // A parameter may be called `method` or `target` too.
        let is_parameter = |line: &SheetLine, column: &usize| {
            named_header.as_ref().is_some_and(|(_, (header, columns))| {
                header.number < line.number || header.number == line.number && columns.contains(column)
            })
        };
        let headed: Vec<_> =
            self.target_columns().filter(|(line, column)| !is_parameter(line, column)).collect();
        let has_targets = |(header, column): &&(&SheetLine, usize)| {
            let below = self.lines.iter().filter(|it| it.number > header.number);
            below
                .filter_map(|it| it.cells.get(*column))
                .any(|cell| cell.contains('#') || self.is_target(cell))
        };
        if let Some((header, column)) = headed.iter().find(has_targets) {
            return Some(self.with_header(header, TargetNaming::Column(*column)));
        } else if let Some((target, (header, _))) = named_header {
            return Some(self.with_header(header, TargetNaming::Whole(target.id.clone())));
        }
        let by_heading = headed.first().map(|(header, column)| {
            let (_, layout) = self.with_header(header, TargetNaming::Column(*column));
            (Support::HeadingAlone(header.cells.len()), layout)
        });
        let whole = self.file_name.filter(|_| !self.lines.is_empty()).zip(by_name);
        let whole = || whole.map(|(name, found)| self.of_one_target(name, found));
        self.by_first_column().or_else(|| whole().into_iter().chain(by_heading).max_by(|a, b| a.0.cmp(&b.0)))
    }

    /// Each header that has a heading for targets, with that column.
    fn target_columns(&self) -> impl Iterator<Item = (&SheetLine, usize)> {
        self.lines.iter().filter(|line| line.filled() > 1).flat_map(|line| {
            let column = |heading: &&str| line.cells.iter().position(|cell| folded(cell) == *heading);
            TARGET_HEADINGS.iter().filter_map(column).map(move |column| (line, column))
        })
    }

    fn header_of(&self, target: &Target) -> Option<(&SheetLine, Vec<usize>)> {
        self.lines.iter().find_map(|line| Some((line, columns_in(line, target, None)?)))
    }

    /// `inspect` knows no targets, and goes by the look of a name.
    fn is_target(&self, name: &str) -> bool {
        if self.names.targets.is_empty() { name.contains('#') } else { self.names.find(name) != Ok(None) }
    }

    fn by_first_column(&self) -> Option<(Support, SheetLayout)> {
        let rows =
            || self.lines.iter().filter(|it| it.cells.len() > 1 && it.cells[0].contains(['#', '.', '(']));
        let named = rows().filter(|line| self.is_target(&line.cells[0])).count();
        let first_row = rows().next().filter(|_| named > 0)?.number;
        Some((Support::NamesInFirstColumn(named), self.without_header(first_row, TargetNaming::Column(0))))
    }

    /// Where no header names the parameters of the target that the file's name gives, if it gives one.
    fn of_one_target(
        &self,
        name: &str,
        found: Result<Option<usize>, CaptureFault>,
    ) -> (Support, SheetLayout) {
        let whole_header = |target: &Target| {
            let (header, columns) = self.header_of(target)?;
            (header.cells.iter().filter(|it| !it.trim().is_empty()).count() == columns.len())
                .then_some(header)
        };
        let fault = match found {
            Ok(Some(at)) => {
                let target = self.names.targets[at];
                if contradicts_order(&self.lines[0], target, 0) {
                    return self.with_header(&self.lines[0], TargetNaming::Whole(target.id.clone()));
                }
                return self.by_file_name(&target.id, target.parameters.len()..=target.arity());
            }
            Ok(None) if self.is_target(name) => return self.of_unknown_target(name),
            Ok(None) => self.names.only("the header", |target| whole_header(target).is_some()),
            Err(fault) => Err(fault),
        };
        let header = |at: usize| Some((self.names.targets[at], whole_header(self.names.targets[at])?));
        match fault.and_then(|found| found.and_then(header).ok_or(CaptureFault::TableWithoutTarget)) {
            Ok((target, header)) => self.with_header(header, TargetNaming::Whole(target.id.clone())),
            Err(fault) => {
                (Support::Nothing, self.without_header(self.lines[0].number, TargetNaming::Missing(fault)))
            }
        }
    }

    /// Its header can only be told by cells that could be the names of parameters.
    fn of_unknown_target(&self, name: &str) -> (Support, SheetLayout) {
        let is_name =
            |cell: &String| cell.starts_with(char::is_lowercase) && cell.chars().all(char::is_alphanumeric);
        match &self.lines[0] {
            header if header.cells.iter().all(is_name) => {
                self.with_header(header, TargetNaming::Whole(name.to_owned()))
            }
            _ => self.by_file_name(name, 1..=usize::MAX),
        }
    }

    fn by_file_name(&self, name: &str, widths: std::ops::RangeInclusive<usize>) -> (Support, SheetLayout) {
        let fits = |line: &&SheetLine| line.cells.len() >= *widths.start() && line.filled() <= *widths.end();
        let support = Support::FileName {
            fitting_lines: self.lines.iter().filter(fits).count(),
            splits_every_line: self.lines.iter().all(|line| line.cells.len() > 1),
        };
        (support, self.without_header(self.start, TargetNaming::Whole(name.to_owned())))
    }

    fn with_header(&self, header: &SheetLine, naming: TargetNaming) -> (Support, SheetLayout) {
        let layout =
            SheetLayout { header: Some(header.clone()), ..self.without_header(header.number + 1, naming) };
        (Support::Header(header.cells.len()), layout)
    }

    fn without_header(&self, first_row: u64, naming: TargetNaming) -> SheetLayout {
        SheetLayout { delimiter: self.delimiter, header: None, first_row, naming }
    }
}
