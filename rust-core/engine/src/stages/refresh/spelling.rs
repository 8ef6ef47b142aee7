//! Writes what a check has found in the place of what it expected, in the words that the check has.

use super::checks::{CheckSpelling, takes_found_first};
use super::ownership::RecordedValue;
use crate::java::body::unpacked_type;
use crate::java::expression::{ORDERED_MAP, Spelling};
use crate::java::habits::imports_of;
use crate::java::literal;
use crate::java::placeholder::imported;
use crate::java::syntax::Node;
use crate::java::tables::csv_cell;
use crate::model::jdk::Notation;
use crate::model::observation::{Observed, Sighting};
use crate::model::types::Type;
use crate::model::value::Value;
use crate::model::web::STATUSES;
use std::ops::Range;

/// What the JDK has for code that refuses on purpose.
const REFUSALS: [&str; 3] =
    ["IllegalArgumentException", "IllegalStateException", "UnsupportedOperationException"];

pub struct Respelling {
    pub edits: Vec<(Range<usize>, String)>,
    /// What [`RecordedValue::text`] will give.
    pub text: String,
}

/// Nothing if the check has no words for it.
pub fn of(value: &RecordedValue, sighting: &Sighting, spelling: Spelling) -> Option<Respelling> {
    let found = if let Observed::Value(found) = &sighting.found { Some(found) } else { None };
    let java = || java_of(found?, &sighting.type_name, spelling);
    let in_place =
        |span: Range<usize>, text: String| Some(Respelling { edits: vec![(span, text.clone())], text });
    let word = match found {
        Some(Value::Boolean(true)) => Some("True"),
        Some(Value::Boolean(false)) => Some("False"),
        Some(Value::Null) => Some("Null"),
        Some(_) => None,
        None => (sighting.expected == Observed::Value(Value::Null)).then_some("NotNull"),
    };
    let call = value.check.spelled.node();
    let as_call = |name: &str, arguments: &[&str]| {
        let span = call.field("name")?.start()..call.end();
        let edits = vec![(span, format!("{}({})", spelled_like(call, name), arguments.join(", ")))];
        Some(Respelling { edits, text: name.to_owned() })
    };
    let renamed = |name: &str| {
        Some(Respelling {
            edits: vec![(call.field("name")?.span(), spelled_like(call, name))],
            text: name.to_owned(),
        })
    };
    match (value.row, value.check.spelled) {
        // The parameter has the type of the old value.
        (Some(_), _) if !has_type_of(found?, &sighting.expected) => None,
        (Some((row, column)), _) => match row.delimiter {
            Some(delimiter) => {
                let cell = csv_cell(found?).filter(|it| delimiter == ',' || !it.contains(delimiter))?;
                let quoted = literal::java(&Value::text(&cell), "", spelling.letters);
                in_place(row.cells[column].clone(), quoted.trim_matches('"').to_owned())
            }
            None => in_place(row.cells[column].clone(), java()?),
        },
        (None, CheckSpelling::Operand(old)) => {
            let is_boxed = old.name() == "valueOf"
                && found?.primitive().is_some()
                && has_type_of(found?, &sighting.expected);
            let inner = old.arguments().pop().filter(|_| is_boxed);
            let text = old.text().replace(inner.unwrap_or(old).text(), &java()?);
            in_place(old.span(), text)
        }
        (None, CheckSpelling::Assertion(_)) => word.map_or_else(
            || {
                let mut operands = [java()?, value.check.found.clone()];
                operands.rotate_left(takes_found_first(call).into());
                let is_plain =
                    matches!(found?, Value::Text(_) | Value::Enum(_)) && !sighting.type_name.ends_with("[]");
                if is_plain {
                    as_call("assertEquals", &[&operands[0], &operands[1]])
                } else {
                    renamed("assertNotNull")
                }
            },
            |word| renamed(&format!("assert{word}")),
        ),
        (None, CheckSpelling::Link(_)) => match (word, found) {
            (Some(word), _) => renamed(&format!("is{word}")),
            (_, Some(Value::Int(size))) if call.name() == "isEmpty" => {
                as_call("hasSize", &[&size.to_string()])
            }
            _ => as_call("isEqualTo", &[&java()?]),
        },
        (None, CheckSpelling::Equality(_)) if call.name().contains("Not") => {
            renamed(&call.name().replace("Not", ""))
        }
        (None, CheckSpelling::Equality(_)) => renamed(&call.name().replace("Equal", "NotEqual"))
            .filter(|_| call.arguments().len() <= 2 && call.name() != "assertThat"),
        (None, CheckSpelling::Status(_, other)) => {
            let code = found?.to_json();
            let word = STATUSES.iter().find(|it| it.0 == code && other != "hasStatus");
            word.map_or_else(|| as_call(other, &[&code]), |(_, word)| renamed(word))
        }
        (None, CheckSpelling::Exception(literal, declared)) => {
            let class = found?.as_text()?;
            let is_meant = spelling.classes.own.contains_key(&class.replace('.', "/"))
                || class.strip_prefix("java.lang.").is_some_and(|it| REFUSALS.contains(&it));
            let (old, new) = (literal.children().next()?, spelling.class(&class));
            let places = [old].into_iter().chain(declared.filter(|it| it.text() == old.text()));
            is_meant.then(|| Respelling {
                edits: places.map(|it| (it.span(), new.clone())).collect(),
                text: format!("{new}.class"),
            })
        }
    }
}

fn has_type_of(found: &Value, expected: &Observed) -> bool {
    matches!(expected, Observed::Value(old) if old.primitive().is_some() == found.primitive().is_some())
}

fn java_of(value: &Value, class: &str, spelling: Spelling) -> Option<String> {
    let kind = match value {
        Value::Null => Type::String,
        Value::Enum(_) => Type::Enum(class.to_owned()),
        _ => Type::named(class)
            .or(Notation::named(class).map(Type::Notation))
            .or_else(|| unpacked_type(class, value))?,
    };
    Some(spelling.java(&value.conformed(&kind)?, &kind)).filter(|it| !it.contains(ORDERED_MAP))
}

/// Another method of the class that this call's is imported from, if it is.
fn spelled_like(call: Node, name: &str) -> String {
    let imports = imports_of(call.source.root()).into_iter().filter(|_| call.field("object").is_none());
    let class = imports
        .filter_map(|it| it.text().strip_suffix(&format!(".{};", call.name()))?.split_whitespace().last())
        .next();
    class.map_or(name.to_owned(), |class| imported(&format!("{class}.{name}")))
}
