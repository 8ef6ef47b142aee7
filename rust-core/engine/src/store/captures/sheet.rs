//! Rows in CSV, as spreadsheets save it.

use super::record::NumberedRecord;
use super::sheet_layout::{SheetLayout, TargetNaming, columns_in, contradicts_order, layout_of};
use super::sheet_lines::{self, NO_DELIMITER, SheetLine};
use super::target_names::TargetNames;
use super::{cells, rows};
use crate::model::reason::CaptureFault;
use crate::model::target::Target;
use serde_json::json;
use std::collections::HashMap;
use std::path::Path;

/// Nothing if the text is no table of rows.
pub fn entries<'a>(
    text: &'a str,
    path: &Path,
    names: &'a TargetNames,
) -> Option<Box<dyn Iterator<Item = NumberedRecord> + 'a>> {
    let layout = layout_of(text, path, names)?;
    let (name, column) = match &layout.naming {
        TargetNaming::Column(column) => (String::new(), Some(*column)),
        TargetNaming::Whole(name) => (name.clone(), None),
        TargetNaming::Missing(fault) => {
            return Some(Box::new([(layout.first_row, Err(fault.clone()))].into_iter()));
        }
    };
    let lines = sheet_lines::lines(text, layout.delimiter);
    let mut sheet = Sheet { layout, names, column, name, meanings: HashMap::new() };
    Some(Box::new(lines.filter_map(move |line| Some((line.number, sheet.record(line).transpose()?)))))
}

struct Sheet<'a> {
    layout: SheetLayout,
    names: &'a TargetNames<'a>,
    /// The one that names targets.
    column: Option<usize>,
    /// Of the target that was named last.
    name: String,
    meanings: HashMap<String, Result<Option<usize>, CaptureFault>>,
}

impl Sheet<'_> {
    /// Nothing for a line that holds no row.
    fn record(&mut self, mut line: SheetLine) -> Result<Option<String>, CaptureFault> {
        if line.number < self.layout.first_row {
            return Ok(None);
        } else if line.has_open_quote {
            return Err(CaptureFault::OpenQuote);
        }
        let is_header = |header: &SheetLine| header.cells[..header.filled()] == line.cells[..line.filled()];
        let is_only_cell = self.layout.delimiter == NO_DELIMITER;
        if !is_only_cell && line.filled() == 0
            || self.column.and(self.layout.header.as_ref()).is_some_and(is_header)
        {
            return Ok(None);
        }
        self.take_name(&mut line.cells);
        let found = self.meanings.entry(self.name.clone()).or_insert_with(|| self.names.find(&self.name));
        let target = found.clone()?.map(|at| self.names.targets[at]);
        // Blanks are a value only where one text is all that a line holds.
        if line.filled() == 0 && target.is_some_and(|it| !it.parameters.iter().all(|it| it.kind.is_text())) {
            return Ok(None);
        }
        let row = self.row(target, &line.cells, self.columns(target, &line)?)?;
        Ok(Some(format!(r#"{{"target":{},"row":{row}}}"#, json!(self.name))))
    }

    fn take_name(&mut self, cells: &mut Vec<String>) {
        let Some(column) = self.column.filter(|column| *column < cells.len()) else { return };
        // A signature's commas, where nobody has put it in quotes.
        while cells[column].contains('(') && !cells[column].contains(')') && cells.len() > column + 1 {
            let next = cells.remove(column + 1);
            cells[column] += &format!(",{next}");
        }
        if !cells[column].trim().is_empty() {
            cells[column].trim().clone_into(&mut self.name);
        }
    }

    /// By the header's names, else in the order of the parameters.
    fn columns(&self, target: Option<&Target>, line: &SheetLine) -> Result<Vec<usize>, CaptureFault> {
        let first = self.column.map_or(0, |column| column + 1);
        if let Some((header, target)) = self.layout.header.as_ref().zip(target) {
            match columns_in(header, target, self.column) {
                Some(_) if line.filled() > header.cells.len() => return Err(CaptureFault::WiderThanHeader),
                Some(columns) => return Ok(columns),
                None if contradicts_order(header, target, first) => return Err(rows::wrong_names(target)),
                None => {}
            }
        }
        let unknown = line.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        Ok((first..target.map_or(unknown, |it| line.filled().max(first + it.parameters.len()))).collect())
    }

    /// As JSON. Without a target's types, each cell stays text.
    fn row(
        &self,
        target: Option<&Target>,
        cells: &[String],
        columns: Vec<usize>,
    ) -> Result<String, CaptureFault> {
        let values = columns.iter().enumerate().map(|(at, column)| {
            let cell = cells.get(*column).map_or("", String::as_str);
            match target.and_then(|it| it.parameters.get(at)) {
                Some(parameter) => cells::to_json(cell, &parameter.kind, self.layout.delimiter == b';')
                    .ok_or(CaptureFault::AmbiguousNumber { number: at + 1 }),
                None => Ok(json!(cell).to_string()),
            }
        });
        Ok(format!("[{}]", values.collect::<Result<Vec<_>, _>>()?.join(",")))
    }
}
