//! The tables of parameterized tests, as source code holds them.

use super::syntax::{Node, tokens};
use crate::model::value::Value;
use std::ops::Range;

/// How a table writes a row: what stands before, between and after its cells.
pub enum RowForm<'a> {
    Constant,
    Csv(char),
    Java(&'a str, &'a str),
}

/// The value of an annotation's only argument, or of the one with this key.
pub fn argument<'a>(annotation: Node<'a>, key: &str) -> Option<Node<'a>> {
    let lone = annotation.arguments().into_iter().find(|it| key == "value" && !it.is("element_value_pair"));
    lone.or_else(|| annotation.attribute(key)?.field("value"))
}

pub fn unquoted(literal: Node<'_>) -> &str {
    literal.text().trim_matches('"')
}

/// The method of the test's own class that gives its rows.
pub fn provider_of(method: Node<'_>) -> Option<Node<'_>> {
    let mut methods = method.parent().children().filter(|it| it.is("method_declaration") && *it != method);
    if let Some(source) = method.annotation("MethodSource") {
        let name = argument(source, "value").map_or(method.field("name")?.text(), unquoted);
        return methods.find(|it| it.name() == name);
    }
    let marker = method.annotation("Test").filter(|it| it.attribute("dataProviderClass").is_none())?;
    let name = unquoted(argument(marker, "dataProvider")?);
    methods.find(|it| {
        it.annotation("DataProvider")
            .is_some_and(|own| argument(own, "name").map_or(it.name() == name, |it| unquoted(it) == name))
    })
}

/// Gives what holds the list of rows, that list or a text block, and the form of a row.
pub fn in_annotation(annotation: Node<'_>) -> Option<(Node<'_>, Node<'_>, RowForm<'_>)> {
    let is_list = |it: &Node| it.is("element_value_array_initializer") && it.children().next().is_some();
    if annotation.simple_name() == "ValueSource" {
        let list = annotation.arguments().first()?.field("value").filter(is_list)?;
        return Some((annotation, list, RowForm::Constant));
    }
    let delimiter = argument(annotation, "delimiter").or(argument(annotation, "delimiterString"));
    let letters: Vec<char> =
        delimiter.map_or(",", |it| it.text().trim_matches(['\'', '"'])).chars().collect();
    let ends_alone = |it: &Node| it.text().rsplit_once('\n').is_some_and(|(_, last)| last.trim() == r#"""""#);
    let list = argument(annotation, "value")
        .filter(is_list)
        .or(argument(annotation, "textBlock").filter(ends_alone))?;
    // Another attribute may change what a cell means.
    let is_plain = annotation.arguments().len() == 1 + usize::from(delimiter.is_some()) && letters.len() == 1;
    (annotation.simple_name() == "CsvSource" && is_plain)
        .then(|| (annotation, list, RowForm::Csv(letters[0])))
}

/// Takes a provider that only returns its rows, written out.
pub fn in_provider(provider: Node<'_>, columns: usize) -> Option<(Node<'_>, Node<'_>, RowForm<'_>)> {
    let [statement] = provider.members()[..] else { return None };
    let mut table = statement.children().next().filter(|_| statement.is("return_statement"))?;
    let maker: String =
        tokens(&table.source.text[table.start()..table.field("arguments").unwrap_or(table).start()]).concat();
    let lists =
        ["Stream.of", "List.of", "asList"].iter().any(|it| maker.ends_with(it)) && !maker.contains('(');
    if let [only] = table.arguments()[..]
        && lists
        && only.is("array_creation_expression")
    {
        table = only;
    }
    let list = if table.is("array_creation_expression") {
        table.field("value")?
    } else {
        table.field("arguments").filter(|_| lists)?
    };
    let last = list.children().last()?;
    let form = match cells_of(last) {
        Some(cells) if cells.children().count() == columns => {
            let (first, end) = (cells.children().next()?, cells.children().last()?.end());
            let (open, close) =
                (&last.source.text[last.start()..first.start()], &last.source.text[end..last.end()]);
            let is_tidy = [open, close].iter().all(|it| !it.contains(['\n', '/']));
            is_tidy.then_some(RowForm::Java(open, close))?
        }
        None if columns == 1 => RowForm::Java("", ""),
        _ => return None,
    };
    Some((statement, list, form))
}

/// The list of a row's values, unless the row is one bare value.
pub fn cells_of(row: Node<'_>) -> Option<Node<'_>> {
    let is_arguments = row.field("object").is_none_or(|it| it.simple_name() == "Arguments");
    match row.kind() {
        "array_initializer" => Some(row),
        "array_creation_expression" if row.field("type")?.text() == "Object" => row.field("value"),
        "method_invocation" if is_arguments && matches!(&*row.name(), "of" | "arguments") => {
            row.field("arguments")
        }
        _ => None,
    }
}

/// Where each cell stands in a line of CSV, without the blanks round it.
pub fn csv_spans(line: &str, delimiter: char) -> Vec<Range<usize>> {
    let (mut is_quoted, mut start) = (false, 0);
    let cells = line.split(|letter| {
        is_quoted ^= letter == '\'';
        letter == delimiter && !is_quoted
    });
    let span = |cell: &str| {
        let first = start + cell.len() - cell.trim_start().len();
        start += cell.len() + delimiter.len_utf8();
        first..first + cell.trim().len()
    };
    cells.map(span).collect()
}

/// Only what every release's parser reads alike, and a reader takes in at once.
pub fn csv_cell(value: &Value) -> Option<String> {
    let text = match value {
        Value::Text(units) => String::from_utf16(units).ok()?,
        Value::Char(unit) => char::from_u32((*unit).into())?.to_string(),
        Value::Enum(name) => name.to_string(),
        Value::Null | Value::Int(i32::MIN | i32::MAX) | Value::Long(i64::MIN | i64::MAX) => return None,
        _ => value.to_json(),
    };
    let is_plain = |c: char| c.is_alphanumeric() || c == ' ' || c.is_ascii_graphic() && !"'\"\\".contains(c);
    let needs_quotes = text.is_empty() || text.contains(',') || text.starts_with('#');
    (text.chars().all(is_plain) && text.trim() == text)
        .then(|| if needs_quotes { format!("'{text}'") } else { text })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_csv_cell_is_quoted_where_it_must_be_and_refused_where_parsers_differ() {
        let cells = ["green tea", "", "a,b", "#1", "null"].map(|text| csv_cell(&Value::text(text)).unwrap());
        assert_eq!(cells, ["green tea", "''", "'a,b'", "'#1'", "null"]);
        for text in [" a", "a ", "it's", "a\nb", "\"", "\\", "\u{a0}"] {
            assert_eq!(csv_cell(&Value::text(text)), None, "{text:?}");
        }
        assert_eq!(
            [Value::Null, Value::Char(32), Value::double(f64::NAN)].map(|it| csv_cell(&it)),
            [None, None, None]
        );
    }
}
