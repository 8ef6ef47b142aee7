//! A draft's rows as Java, in the provider method that its framework expects.

use super::draft::Draft;
use crate::java::code::Code;
use crate::java::placeholder::imported;
use crate::java::style::Style;
use crate::java::syntax::{Node, declaration_of};
use itertools::Itertools;

use crate::model::types::Type;
use crate::model::value::Value;

/// A method holds 64 KB of bytecode, and a cell takes up to about twelve bytes.
const CELLS_PER_METHOD: usize = 2_400;
const LONGEST_VALUE_IN_NAME: usize = 60;

pub struct Table<'a> {
    style: &'a Style,
    pub types: Vec<String>,
    /// The class of the values, if there is just one column and each cell is sure to be of that class.
    element: Option<String>,
    /// Whether the first column is an array of objects, which by itself would be taken for a whole row.
    takes_objects: bool,
    /// Each row's values as expressions.
    pub cells: Vec<Vec<String>>,
    /// Whether the values would spoil a display name or an XML report.
    pub is_unfit_for_names: bool,
}

impl<'a> Table<'a> {
    pub fn new(draft: &Draft, style: &'a Style, code: &Code) -> Table<'a> {
        // A recorded column has no argument.
        let argument = |column: usize| draft.arguments.get(column)?.0;
        let original = |column: usize| draft.arguments.get(column)?.1.as_ref().zip(argument(column));
        let kinds: Vec<Type> = draft.parameters.iter().map(|parameter| parameter.kind.clone()).collect();
        let type_of = |(column, kind): (usize, &Type)| match kind {
            // Another overload may take a String, which the author's cast or null stepped round.
            Type::CharSequence
                if argument(column)
                    .is_none_or(|it| !matches!(it.kind(), "cast_expression" | "null_literal")) =>
            {
                "String".to_owned()
            }
            _ => style.spelling(code, None).type_of(kind),
        };
        let types: Vec<String> = kinds.iter().enumerate().map(type_of).collect();
        let cell = |(column, value): (usize, &Value)| match original(column) {
            Some((original, argument))
                if original == value
                    && !matches!(value, Value::Enum(_) | Value::Null)
                    && is_spelled_out(argument, value) =>
            {
                argument.text().to_owned()
            }
            _ => style.spelling(code, argument(column)).java(value, &kinds[column]),
        };
        let is_unfit_leaf = |leaf: &Value| match leaf {
            Value::Text(units) => units.iter().any(|unit| is_unprintable(*unit)),
            Value::Char(unit) => is_unprintable(*unit),
            _ => matches!(leaf, Value::Bytes(_)),
        };
        let is_unfit = |value: &Value| {
            value.length() > LONGEST_VALUE_IN_NAME || value.leaves().into_iter().any(is_unfit_leaf)
        };
        let cells = draft.rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect();
        let is_constant = original(0).is_some_and(|(value, it)| is_spelled_out(it, value));
        let takes_objects = kinds.first().is_some_and(Type::is_array_of_objects);
        let element = match &kinds[..] {
            // A constant may be of a narrower type than the parameter.
            [Type::Primitive(primitive) | Type::Boxed(primitive)] => (!is_constant)
                .then(|| Type::Boxed(*primitive).name().trim_start_matches("java.lang.").to_owned()),
            _ if takes_objects => None,
            [_] => Some(types[0].clone()),
            _ => None,
        };
        let is_unfit_for_names = draft.rows.iter().flatten().any(is_unfit);
        Table { element, takes_objects, style, cells, is_unfit_for_names, types }
    }

    /// For `@MethodSource`.
    pub fn stream_provider(&self, name: &str) -> String {
        let (stream, arguments) =
            (imported("java.util.stream.Stream"), imported("org.junit.jupiter.params.provider.Arguments"));
        // A lone value would pick another overload of `of`.
        let element = self.element.as_ref().filter(|_| self.cells.len() > 1);
        let row = |cells: &Vec<String>| match &cells[..] {
            [value] if element.is_some() => value.clone(),
            [value] if value == "null" || self.takes_objects => {
                format!("{arguments}.of((Object) {value})")
            }
            _ => format!("{arguments}.of({})", cells.join(", ")),
        };
        let head = |name: &str| format!("static {stream}<{}> {name}()", element.unwrap_or(&arguments));
        let list = |rows: &[Vec<String>]| {
            format!("return {stream}.of(\n{});", self.lines(rows.iter().map(row), &self.style.continuation()))
        };
        self.in_parts(name, head, head, list, |calls| {
            format!("return {stream}.of({}).flatMap(part -> part);", calls.join(", "))
        })
    }

    /// For `@DataProvider`, or as a collection for JUnit 4's `@Parameters`.
    pub fn array_provider(&self, name: &str, annotation: &str, as_collection: bool) -> String {
        let [arrays, collection, list] =
            ["Arrays", "Collection", "ArrayList"].map(|name| imported(&format!("java.util.{name}")));
        let kind = if as_collection { format!("{collection}<Object[]>") } else { "Object[][]".to_owned() };
        let as_list = |array: &str| format!("{arrays}.asList({array})");
        let rows = |rows: &[Vec<String>]| {
            let lines =
                self.lines(rows.iter().map(|cells| format!("{{{}}}", cells.join(", "))), &self.style.unit);
            let array = format!("new Object[][] {{\n{lines}\n}}");
            format!("return {};", if as_collection { as_list(&array) } else { array })
        };
        let join = |calls: &[String]| {
            let parts = calls.iter().map(|call| if as_collection { call.clone() } else { as_list(call) });
            let additions: String = parts.map(|part| format!("all.addAll({part});\n")).collect();
            let all = if as_collection { "all" } else { "all.toArray(new Object[0][])" };
            format!("{collection}<Object[]> all = new {list}<Object[]>();\n{additions}return {all};")
        };
        let head = |name: &str| format!("{annotation}\npublic static {kind} {name}()");
        self.in_parts(name, head, |name| format!("private static {kind} {name}()"), rows, join)
    }

    fn lines(&self, rows: impl Iterator<Item = String>, indentation: &str) -> String {
        rows.map(|row| format!("{indentation}{row}")).join(",\n")
    }

    fn in_parts(
        &self,
        name: &str,
        head: impl Fn(&str) -> String,
        part_head: impl Fn(&str) -> String,
        list: impl Fn(&[Vec<String>]) -> String,
        join: impl Fn(&[String]) -> String,
    ) -> String {
        let count = (self.cells.len() * (self.types.len() + 1)).div_ceil(CELLS_PER_METHOD);
        if count <= 1 {
            return self.style.block(&head(name), &list(&self.cells));
        }
        // Even parts, so that none is left with a lone null, which Java would take for the whole array.
        let part = |number: usize| {
            &self.cells[self.cells.len() * (number - 1) / count..self.cells.len() * number / count]
        };
        let calls: Vec<String> = (1..=count).map(|number| format!("{name}Part{number}()")).collect();
        let parts = (1..=count)
            .map(|number| self.style.block(&part_head(&format!("{name}Part{number}")), &list(part(number))));
        [self.style.block(&head(name), &join(&calls))].into_iter().chain(parts).join("\n\n")
    }
}

fn is_unprintable(unit: u16) -> bool {
    char::from_u32(unit.into()).is_none_or(|c| c.is_control() || c >= '\u{fffe}')
}

/// Whether the author wrote a constant, or a number in a base of their choosing, that a static method can repeat.
fn is_spelled_out(argument: Node, value: &Value) -> bool {
    let is_constant = |name: Node| name.text().len() > 1 && !name.text().contains(char::is_lowercase);
    // Tables stand in static methods of the top-level class.
    let is_out_of_reach = |name: Node| {
        name.source.root().find_all("field_declaration").any(|field| {
            (field.modifier("static").is_none()
                || field.ancestors().filter(|outer| outer.is_type()).count() > 1)
                && field.declarators().any(|declarator| declarator.name() == name.text())
        })
    };
    match argument.kind() {
        "hex_integer_literal" | "binary_integer_literal" => matches!(value, Value::Int(_)),
        // A `char` constant would not widen to a number inside a table.
        _ if matches!(value, Value::Int(0..=0xffff) | Value::Long(0..=0xffff))
            && argument.text().contains("CHAR") =>
        {
            false
        }
        "identifier" => {
            is_constant(argument) && declaration_of(argument).is_none() && !is_out_of_reach(argument)
        }
        "field_access" => {
            argument.field("field").is_some_and(is_constant)
                && argument.text().starts_with(char::is_uppercase)
        }
        _ => false,
    }
}
