//! A draft's rows in a Jupiter annotation, where one carries every value exactly.

use super::draft::Draft;
use super::table::Table;
use crate::java::code::Code;
use crate::java::habits::width;
use crate::java::literal;
use crate::java::placeholder::{FENCE, imported};
use crate::java::style::Style;
use crate::java::syntax::Node;
use crate::java::tables::csv_cell;
use crate::model::types::Type;
use crate::model::value::Value;

const PACKAGE: &str = "org.junit.jupiter.params.provider";
/// Room for the indentation of a nested class, and for a few columns.
const MARGIN: usize = 16;

pub fn annotation(draft: &Draft, style: &Style, code: &Code) -> Option<String> {
    if draft.parameters.iter().any(|it| !it.kind.is_scalar()) {
        return None;
    }
    let (room, table) = (code.habits().line_limit - MARGIN, Table::new(draft, style, code));
    let mut cells = table.cells.iter().flatten().zip(draft.rows.iter().flatten());
    // The author's own constant says more than its value.
    let named = cells.find(|(cell, value)| {
        !matches!(value, Value::Enum(_)) && **cell != literal::java(value, "", style.letters)
    });
    if named.is_some_and(|(cell, _)| table.types.len() > 1 || !is_compile_time_constant(cell, draft)) {
        return None;
    }
    // New rows for a table of the author's take that table's form.
    let follows = |source: &str| draft.is_recorded && draft.test.syntax().annotation(source).is_some();
    let (class, attribute, cells) = match &draft.parameters[..] {
        _ if follows("MethodSource") => return None,
        [only] if !matches!(only.kind, Type::Enum(_)) && !follows("CsvSource") => {
            let attribute = attribute(&only.kind, code)?;
            let cells = table.cells.iter().map(|row| constant(&row[0]));
            ("ValueSource", format!("{attribute} = "), cells.collect::<Option<Vec<_>>>()?)
        }
        _ if code.habits().avoids_csv && !follows("CsvSource") => return None,
        _ => ("CsvSource", String::new(), csv_lines(draft, style)?),
    };
    let head = format!("@{}({attribute}{{", imported(&format!("{PACKAGE}.{class}")));
    let line = format!("{head}{}}})", cells.join(", "));
    if class == "ValueSource" && width(&line.replace(FENCE, "")) <= room + PACKAGE.len() {
        return Some(line);
    }
    let lines: Vec<String> = cells.iter().map(|cell| format!("{}{cell}", style.unit)).collect();
    lines.iter().all(|line| width(line) <= room).then(|| format!("{head}\n{}\n}})", lines.join(",\n")))
}

/// Older releases of Jupiter lack some.
fn attribute(kind: &Type, code: &Code) -> Option<String> {
    let name = if kind.is_text() { "strings".to_owned() } else { kind.unboxed_name() + "s" };
    let class = code.classes.class(&format!("{PACKAGE}.ValueSource").replace('.', "/"))?;
    class.methods.iter().any(|method| method.name == name).then_some(name)
}

pub fn constant(cell: &str) -> Option<String> {
    let bare = ["(byte) ", "(short) "].iter().find_map(|cast| cell.strip_prefix(cast)).unwrap_or(cell);
    (cell != "null").then(|| bare.to_owned())
}

/// A number in another base, or a final field of the file that a literal fills.
fn is_compile_time_constant(cell: &str, draft: &Draft) -> bool {
    let fields = draft.test.file.source.root().find_all("field_declaration");
    let mut constants = fields.filter(|field| field.modifier("final").is_some()).flat_map(Node::declarators);
    cell.starts_with('0')
        || constants.any(|it| it.name() == cell && it.field("value").is_some_and(Node::is_literal))
}

fn csv_lines(draft: &Draft, style: &Style) -> Option<Vec<String>> {
    let line = |row: &Vec<Value>| {
        let cells: Vec<String> = row.iter().map(csv_cell).collect::<Option<_>>()?;
        Some(literal::java(&Value::text(&cells.join(", ")), "", style.letters))
    };
    draft.rows.iter().map(line).collect()
}
