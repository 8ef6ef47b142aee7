//! One cell of a spreadsheet as the JSON of a capture, going by the type that it is to have.

use crate::model::types::{Primitive, Type};
use regex::{Captures, Regex};
use serde::de::IgnoredAny;
use serde_json::json;
use std::sync::LazyLock;

static GROUPED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^-?[1-9][0-9]{0,2}([,. '’\u{a0}\u{202f}][0-9]{3})+([.,][0-9]+)?$").expect("a valid pattern")
});

/// `01/03/2024` is not among them, since its order depends on the country.
static DATES: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    [
        r"^(?<d>[0-9]{1,2})\.(?<m>[0-9]{1,2})\.(?<y>[0-9]{4})",
        r"^(?<y>[0-9]{4})/(?<m>[0-9]{1,2})/(?<d>[0-9]{1,2})",
    ]
    .map(|pattern| Regex::new(pattern).expect("a valid pattern"))
});

/// Nothing for a number that could be read in two ways. A cell of another type is left for the reader to refuse.
pub fn to_json(cell: &str, kind: &Type, has_decimal_comma: bool) -> Option<String> {
    let bare = cell.trim();
    let json = match (kind.primitive(), kind) {
        _ if kind.is_text() => json!(cell).to_string(),
        (Some(Primitive::Char), _) if !cell.is_empty() => {
            json!(if bare.is_empty() { cell } else { bare }).to_string()
        }
        _ if bare.is_empty() || bare.eq_ignore_ascii_case("null") => "null".to_owned(),
        (Some(Primitive::Boolean), _) => match &*bare.to_lowercase() {
            "true" | "yes" | "1" | "wahr" | "vrai" => "true".to_owned(),
            "false" | "no" | "0" | "falsch" | "faux" => "false".to_owned(),
            _ => json!(bare).to_string(),
        },
        (Some(Primitive::Float | Primitive::Double), _) => number(bare, true, has_decimal_comma)?,
        (Some(_), _) => number(bare, false, has_decimal_comma)?,
        (_, Type::Notation(notation)) if notation.is_number() => {
            number(bare, notation.example.contains('.'), has_decimal_comma)?
        }
        (_, Type::Notation(notation)) if notation.factory == "parse" => json!(moment(bare)).to_string(),
        (_, Type::Enum(_) | Type::Notation(_)) => json!(bare).to_string(),
        _ if bare.starts_with(['[', '{']) => {
            let mut json = bare.to_owned();
            json_strip_comments::strip(&mut json).map_or_else(|_| json!(cell).to_string(), |()| json)
        }
        (_, Type::Optional(element)) => to_json(cell, element, has_decimal_comma)?,
        _ => json!(cell).to_string(),
    };
    Some(if serde_json::from_str::<IgnoredAny>(&json).is_ok() { json } else { json!(cell).to_string() })
}

/// A date or a time, as `java.time` parses it.
fn moment(cell: &str) -> String {
    let iso = |date: &Captures| format!("{}-{:0>2}-{:0>2}", &date["y"], &date["m"], &date["d"]);
    DATES.iter().fold(cell.replacen(' ', "T", 1), |text, date| date.replace(&text, iso).into_owned())
}

fn number(cell: &str, has_fraction: bool, has_decimal_comma: bool) -> Option<String> {
    let mut text = cell.trim_start_matches(['+', '\'']).replace('−', "-");
    if GROUPED.is_match(&text) {
        let marks: Vec<char> = text.chars().filter(|it| !it.is_ascii_digit() && *it != '-').collect();
        match marks[..] {
            ['.'] if !has_decimal_comma => {}
            // A thousand and more, or one and a bit.
            ['.' | ','] if has_fraction || text.ends_with(",000") && has_decimal_comma => return None,
            [','] if has_decimal_comma => {}
            _ => text.retain(|it| it != marks[0]),
        }
    }
    let text = text.replace(',', ".");
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let digits = digits.trim_start_matches('0');
    let zero = if digits.starts_with(|it: char| it.is_ascii_digit()) { "" } else { "0" };
    let whole = digits.split_once('.').filter(|(_, rest)| !has_fraction && rest.trim_matches('0').is_empty());
    Some(format!("{sign}{zero}{}", whole.map_or(digits, |(whole, _)| whole)))
}
