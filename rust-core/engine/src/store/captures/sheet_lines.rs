//! The lines of a table, each cut into its cells.

use csv::{Position, ReaderBuilder, StringRecord};
use std::io::{Cursor, SeekFrom};

/// No text holds this byte, so each line is one cell.
pub const NO_DELIMITER: u8 = 0;

#[derive(Clone)]
pub struct SheetLine {
    pub number: u64,
    pub cells: Vec<String>,
    /// Its cells then mean nothing.
    pub has_open_quote: bool,
}

impl SheetLine {
    /// How many cells it has without the blank ones at its end, with which spreadsheets fill lines up.
    pub fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1)
    }
}

/// After a line with an open quote it goes on with the next, which the quote would swallow.
pub fn lines(text: &str, delimiter: u8) -> impl Iterator<Item = SheetLine> {
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(Cursor::new(text));
    let (mut record, mut read_to, mut number) = (StringRecord::new(), 0, 1);
    std::iter::from_fn(move || {
        reader.read_record(&mut record).ok().filter(|has_more| *has_more)?;
        let with_empty_lines = text.get(read_to..reader.position().byte() as usize)?;
        let raw = with_empty_lines.trim_start_matches('\n');
        let empty_lines = with_empty_lines.len() - raw.len();
        let has_open_quote = !has_closed_quotes(raw, &record, delimiter);
        let taken = if has_open_quote { raw.split_inclusive('\n').next()? } else { raw };
        let cells = record.iter().map(str::to_owned).collect();
        let line = SheetLine { number: number + empty_lines as u64, cells, has_open_quote };
        number = line.number + taken.matches('\n').count() as u64;
        read_to += empty_lines + taken.len();
        if has_open_quote {
            let position = Position::new().set_byte(read_to as u64).clone();
            reader.seek_raw(SeekFrom::Start(read_to as u64), position).ok()?;
        }
        Some(line)
    })
}

/// The parser accepts any quoting, so each cell is compared with what it was read from.
fn has_closed_quotes(raw: &str, record: &StringRecord, delimiter: u8) -> bool {
    let rest = record.iter().try_fold(raw, |rest, cell| {
        let rest = if rest.starts_with('"') {
            // The parser adds the blanks after a closing quote to the cell.
            let quoted = format!("\"{}", cell.trim_end_matches(' ').replace('"', "\"\""));
            rest.strip_prefix(&quoted)?.trim_start_matches(' ').strip_prefix('"')?.trim_start_matches(' ')
        } else {
            rest.strip_prefix(cell)?
        };
        Some(rest.strip_prefix(char::from(delimiter)).unwrap_or(rest))
    });
    rest.is_some()
}
