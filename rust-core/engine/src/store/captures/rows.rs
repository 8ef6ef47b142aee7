//! The rows of one target: read from JSON, or taken over from the method that a wrapper or a helper leads to.

use crate::model::reason::CaptureFault;
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value, json_items, json_members};
use serde_json::value::RawValue;

/// From a list with a value for each parameter, or for each captured one, or from an object that names them.
pub fn decode(json: &RawValue, target: &Target) -> Result<Row, CaptureFault> {
    let expected = target.parameters.len();
    let values = match json_items(json.get()) {
        Some(all) if all.len() == target.arity() => target.positions().map(|at| all[at]).collect(),
        Some(all) if all.len() == expected => all,
        Some(all) => {
            return Err(CaptureFault::WrongLength { target: target.id.clone(), expected, found: all.len() });
        }
        None => by_name(json, target)?,
    };
    let decoded = values.into_iter().zip(&target.parameters).zip(1..).map(|((value, parameter), number)| {
        Value::from_json(value, &parameter.kind).ok_or_else(|| CaptureFault::WrongType {
            target: target.id.clone(),
            number,
            expected: match &parameter.kind {
                Type::Notation(notation) => format!("{} (such as {})", notation.class, notation.example),
                other => other.spelled(&str::to_owned),
            },
        })
    });
    decoded.collect()
}

fn by_name<'j>(json: &'j RawValue, target: &Target) -> Result<Vec<&'j str>, CaptureFault> {
    let members = json_members(json.get()).ok_or(CaptureFault::RowIsNoList)?;
    let value = |it: &Parameter| {
        members.iter().find(|(name, _)| name.trim_matches('"') == it.name).map(|(_, json)| *json)
    };
    target.parameters.iter().map(value).collect::<Option<_>>().ok_or_else(|| wrong_names(target))
}

pub fn wrong_names(target: &Target) -> CaptureFault {
    let expected = target.parameters.iter().map(|it| it.name.clone()).collect();
    CaptureFault::WrongNames { target: target.id.clone(), expected }
}

/// What a test must put in, so that the method gets this row. Bytes have to be text where the test gives text.
pub fn projected(row: &Row, feeds: &[usize], target: &Target) -> Option<Row> {
    let value = |(column, parameter): (&usize, &Parameter)| match &row[*column] {
        bytes @ Value::Bytes(_) if parameter.kind.is_text() => bytes.legible_bytes().map(Value::text),
        // A wrapper takes no null.
        Value::Null if parameter.kind.is_text() => None,
        other => other.conformed(&parameter.kind),
    };
    feeds.iter().zip(&target.parameters).map(value).collect()
}

/// One for each of the target's objects. Null where the row does not hold it, or nests it too deeply.
pub fn objects_in(json: &RawValue, target: &Target) -> Row {
    let (items, members) =
        (json_items(json.get()).filter(|it| it.len() == target.arity()), json_members(json.get()));
    let value = |(position, name): &(usize, String)| {
        let named = || members.as_ref()?.iter().find(|it| it.0.trim_matches('"') == name).map(|it| it.1);
        // serde_json bounds the depth of what it parses, but not of raw text.
        let is_shallow =
            |json: &&str| serde_json::from_str::<serde_json::Value>(&json.replace("\\u", "")).is_ok();
        items
            .as_ref()
            .map(|it| it[*position])
            .or_else(named)
            .filter(is_shallow)
            .and_then(Value::from_any_json)
    };
    target.objects.iter().map(|it| value(it).unwrap_or(Value::Null)).collect()
}
