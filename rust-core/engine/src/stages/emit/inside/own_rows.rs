//! The table that a parameterized test has already, where new rows can join it.

use super::super::draft::Draft;
use super::super::inline_table::constant;
use super::super::table::Table;
use super::pieces::{Piece, PieceKind, ends_line};
use crate::java::classes::Method;
use crate::java::code::{Code, TestCode};
use crate::java::generated::{ADDED_ROWS, RECORDED};
use crate::java::habits::width;
use crate::java::style::Style;
use crate::java::syntax::{Node, tokens};
use crate::java::tables::{
    RowForm, argument, cells_of, csv_cell, csv_spans, in_annotation, in_provider, provider_of, unquoted,
};
use crate::java::{literal, placeholder};
use crate::model::ready::TablePlace;
use crate::model::types::Type;
use crate::model::value::Value;

pub struct OwnTable<'a> {
    /// The list of rows, or a text block.
    list: Node<'a>,
    /// The annotation or statement that holds it.
    holder: Node<'a>,
    provider: Option<Node<'a>>,
    /// The draft's rows, as this table writes one.
    rows: Vec<String>,
    /// For each of them, whether the table has its inputs already.
    pub is_known: Vec<bool>,
}

impl<'a> OwnTable<'a> {
    /// Nothing unless the draft does just what its original does, and no other test reads the table.
    pub fn for_rows_of(draft: &Draft<'a>, style: &Style, code: &Code) -> Option<OwnTable<'a>> {
        let (test, columns) = (draft.test, columns_in_own_order(draft)?);
        let provider = provider_of(test.syntax()).filter(|it| serves_only(*it, test, code));
        let (holder, list, form) = match provider {
            Some(provider) => in_provider(provider, columns.len())?,
            None => test.syntax().annotations().find_map(in_annotation)?,
        };
        let java = Table::new(draft, style, code).cells;
        let cell = |row: usize, column: usize| match form {
            RowForm::Constant => constant(&java[row][column]).filter(|_| columns.len() == 1),
            RowForm::Csv(delimiter) => csv_cell(&draft.rows[row][column]).filter(|it| {
                draft.parameters[column].kind.is_scalar() && (delimiter == ',' || !it.contains(delimiter))
            }),
            // A lone null or array would be taken for the whole row.
            RowForm::Java(..) => Some(java[row][column].clone()).filter(|it| {
                columns.len() > 1
                    || it != "null" && !Type::is_array_of_objects(&draft.parameters[column].kind)
            }),
        };
        let (old, mut rows, mut is_known) = (written_rows(list, &form), Vec::new(), Vec::new());
        for row in 0..draft.rows.len() {
            let cells: Vec<String> =
                columns.iter().map(|column| cell(row, *column)).collect::<Option<_>>()?;
            let inputs = || (0..columns.len()).filter(|at| columns[*at] < draft.arguments.len());
            is_known.push(
                old.iter().any(|old| inputs().all(|at| old.get(at) == Some(&plain(&cells[at], &form)))),
            );
            rows.push(match form {
                RowForm::Constant => cells.concat(),
                RowForm::Java(open, close) => format!("{open}{}{close}", cells.join(", ")),
                RowForm::Csv(delimiter) => {
                    let is_spaced = delimiter != ',' && list.text().contains(&format!(" {delimiter} "));
                    let gap = if is_spaced { " " } else { "" };
                    literal::java(&Value::text(&cells.join(&format!("{gap}{delimiter} "))), "", style.letters)
                }
            });
        }
        Some(OwnTable { list, holder, provider, rows, is_known })
    }

    pub fn place(&self, draft: &Draft) -> TablePlace {
        let member = |name: &str| (draft.host.class.replace('/', "."), name.to_owned());
        TablePlace { provider: self.provider.map(|it| member(&it.name())), receiver: member(&draft.name) }
    }

    /// The rows go last, under a comment.
    pub fn pieces(&self, draft: &Draft, style: &Style, code: &Code) -> Vec<Piece> {
        let source = self.list.source;
        let piece = |at, text, kind| Piece { at, text, owner: draft.name.clone(), kind };
        let comment = |lead: &str, indent: &str| {
            let mark = if draft.is_recorded { RECORDED } else { "" };
            let proof = draft.proof.as_ref().map_or(String::new(), |proof| format!("\n{indent}// {proof}"));
            format!("{indent}// {lead} {ADDED_ROWS}{mark}.{proof}\n")
        };
        let noun = if self.rows.len() == 1 { "row".to_owned() } else { format!("{} rows", self.rows.len()) };
        let above = comment(&format!("Last {noun}"), self.holder.indent());
        let above = piece(source.line_start(self.holder.start()), above, PieceKind::Lines);
        let Some(last) = self.list.children().last() else {
            let end = source.line_start(self.list.end());
            let previous = &source.text[source.line_start(end - 1)..end];
            let indent = &previous[..previous.len() - previous.trim_start_matches([' ', '\t']).len()];
            let lines = self.rows.iter().map(|row| format!("{indent}{}\n", &row[1..row.len() - 1]));
            return vec![above, piece(end, lines.collect(), PieceKind::Verbatim)];
        };

        let line = &source.text[source.line_start(last.start())..source.line_end(last.end())];
        let inline: String = self.rows.iter().map(|row| format!(", {row}")).collect();
        let starts_line = source.line_start(last.start()) + last.indent().len() == last.start();
        if !starts_line && width(line.trim_end()) + width(&inline) <= code.habits().line_limit {
            return vec![above, piece(last.end(), inline, PieceKind::Verbatim)];
        }
        let deeper = if last.line() == self.holder.line() { style.continuation() } else { String::new() };
        let indent = format!("{}{deeper}", last.indent());
        let lines: Vec<String> = self.rows.iter().map(|row| format!("{indent}{row}")).collect();
        let lines = comment(&format!("Next {noun}"), &indent) + &lines.join(",\n");
        let has_comma = source.text[last.end()..].starts_with(',');
        let end = source.line_end(last.end());
        match (has_comma, ends_line(source, last.end() + usize::from(has_comma))) {
            (true, true) => vec![piece(end, lines + ",\n", PieceKind::Lines)],
            (false, true) => {
                vec![
                    piece(last.end(), ",".to_owned(), PieceKind::Verbatim),
                    piece(end, lines + "\n", PieceKind::Lines),
                ]
            }
            (_, false) => vec![piece(last.end(), format!(",\n{lines}"), PieceKind::Lines)],
        }
    }
}

/// For each parameter of the original, the draft's column that stands wherever it does.
fn columns_in_own_order(draft: &Draft) -> Option<Vec<usize>> {
    let (own, old, new) =
        (draft.test.row_parameters(), tokens(draft.test.body().text()), tokens(&draft.methods[0].body));
    let column_of = |parameter: &Node| {
        let stands_for = |column: &usize| {
            let stand_in = placeholder::parameter(*column);
            old.iter().zip(&new).any(|(old, new)| *old == parameter.name() && *new == stand_in)
        };
        (0..draft.parameters.len()).find(stands_for).filter(|_| parameter.annotations().next().is_none())
    };
    let columns: Vec<usize> = own.iter().map(column_of).collect::<Option<_>>()?;
    let named = own.iter().zip(&columns).fold(draft.methods[0].body.clone(), |body, (parameter, column)| {
        body.replace(&placeholder::parameter(*column), &parameter.name())
    });
    let is_own = !draft.has_moved() && !own.is_empty() && own.len() == draft.parameters.len();
    (is_own && tokens(&named) == old).then_some(columns)
}

fn serves_only(provider: Node, test: TestCode, code: &Code) -> bool {
    let alias = provider.annotation("DataProvider").and_then(|it| argument(it, "name")).map(unquoted);
    let (name, class) = (provider.name(), test.class.replace('/', "."));
    let is_name = |text: &str| text == name || Some(text) == alias;
    let is_reader = |holder: &str, method: &Method| {
        let values = || method.annotations.iter().flat_map(|it| &it.elements).flat_map(|it| it.1.split(','));
        let may_mean_it = holder.starts_with(test.top_level_class()) || values().any(|it| it == test.class);
        method.invokes.iter().any(|it| it.member.owner == test.class && it.member.name == name)
            || values().any(|it| may_mean_it && is_name(it) || it.starts_with(&format!("{class}#{name}")))
    };
    code.classes.tests.values().all(|holder| {
        let is_apart = |method: &str| holder.name == test.class && (method == test.method || method == name);
        holder.methods.iter().all(|method| is_apart(&method.name) || !is_reader(&holder.name, method))
    })
}

/// The cells that the author wrote, as [`plain`] gives them.
fn written_rows(list: Node, form: &RowForm) -> Vec<Vec<String>> {
    let RowForm::Csv(delimiter) = *form else {
        let cells = |row| cells_of(row).map_or(vec![row], |it| it.children().collect());
        let written = |row| cells(row).iter().map(|it| plain(it.text(), form)).collect();
        return list.children().map(written).collect();
    };
    let lines: Vec<&str> = if list.is("string_literal") {
        list.text().lines().collect()
    } else {
        list.children().map(unquoted).collect()
    };
    let cells =
        |line: &str| csv_spans(line, delimiter).into_iter().map(|cell| plain(&line[cell], form)).collect();
    lines.into_iter().map(cells).collect()
}

/// Without layout and needless quotes.
fn plain(cell: &str, form: &RowForm) -> String {
    match form {
        RowForm::Csv(_) => cell.trim().trim_matches('\'').to_owned(),
        RowForm::Constant | RowForm::Java(..) => tokens(cell).concat(),
    }
}
