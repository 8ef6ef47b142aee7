//! Derived rows: near ones, made from the captured rows by changing one column at a time.

use crate::model::key::key_of;
use crate::model::target::Target;
use crate::model::types::{Primitive, Type};
use crate::model::value::{Row, Value, with_value};
use std::collections::HashSet;

/// How many captured rows the others are made from.
const SEEDS: usize = 6;
/// For one target. They are seeded, and change no verdict, since nobody has passed them.
const MOST_ROWS: usize = 150;
const LONG_TEXT: usize = 70;
const LONG_WHOLE: usize = 200;
const MOST_CHANGES_INSIDE: usize = 12;

/// `captured` comes with the most unlike rows first. The same rows always give the same result.
pub fn derive(target: &Target, captured: &[&Row]) -> Vec<Row> {
    let mut rounds: Vec<Vec<Row>> = Vec::new();
    for (position, seed) in captured.iter().take(SEEDS).enumerate() {
        for (column, parameter) in target.parameters.iter().enumerate() {
            let mut values = near(&seed[column]);
            if position < 2 {
                values.extend(boundaries(&parameter.kind));
                let random = key_of(&(&target.id, position, column)).short();
                values.extend(super::lookalikes::of(&parameter.name, &seed[column], random));
            }
            values.extend(
                captured.iter().cycle().skip(position + 1).take(SEEDS).map(|other| other[column].clone()),
            );
            rounds.push(with_each(seed, column, &parameter.kind, values));
        }
    }
    in_turn(&rounds, captured, MOST_ROWS)
}

fn with_each(seed: &Row, column: usize, kind: &Type, values: Vec<Value>) -> Vec<Row> {
    // A changed name of a class, a charset or a zone would name nothing.
    let is_name = matches!(kind, Type::Notation(it) if !it.is_counted());
    let fitting = values.iter().filter_map(|value| value.conformed(kind).filter(|_| !is_name));
    fitting.map(|value| with_value(seed, column, value)).collect()
}

/// The first new row of each round, then the second, and so on.
fn in_turn(rounds: &[Vec<Row>], known: &[&Row], most: usize) -> Vec<Row> {
    let mut seen: HashSet<&Row> = known.iter().copied().collect();
    let longest = rounds.iter().map(Vec::len).max().unwrap_or(0);
    let rows = (0..longest).flat_map(|turn| rounds.iter().filter_map(move |round| round.get(turn)));
    rows.filter(|row| seen.insert(row)).take(most).cloned().collect()
}

fn boundaries(kind: &Type) -> Vec<Value> {
    let numbers = |primitive, numbers: &[i64]| {
        numbers.iter().filter_map(|number| Value::whole(primitive, *number)).collect::<Vec<_>>()
    };
    match kind {
        Type::String | Type::CharSequence => ["", " ", "a", "0", "é", "日本語", "😀"].map(Value::text).into(),
        Type::Notation(notation) if notation.is_number() => ["0", "1", "-1", "0.5"].map(Value::text).into(),
        Type::Enum(_) | Type::Notation(_) | Type::Record(..) | Type::TooDeep(_) => Vec::new(),
        Type::Array(_) | Type::Collection(..) | Type::Optional(_) => vec![Value::Items([].into())],
        Type::Map(..) => vec![Value::entries([])],
        Type::Primitive(primitive) | Type::Boxed(primitive) => match primitive {
            Primitive::Boolean => vec![Value::Boolean(true), Value::Boolean(false)],
            Primitive::Char => "\0 09AZaz\u{7f}é".encode_utf16().map(Value::Char).collect(),
            Primitive::Byte => numbers(*primitive, &[0, 1, -1, i8::MAX.into(), i8::MIN.into()]),
            Primitive::Short => numbers(*primitive, &[0, 1, -1, i16::MAX.into(), i16::MIN.into()]),
            Primitive::Int => numbers(*primitive, &[0, 1, -1, i32::MAX.into(), i32::MIN.into()]),
            Primitive::Long => numbers(*primitive, &[0, 1, -1, i64::MAX, i64::MIN]),
            Primitive::Float => [0.0, -0.0, 0.5, -1.0, f32::MAX, f32::NAN].map(Value::float).into(),
            Primitive::Double => [0.0, -0.0, 0.5, -1.0, f64::MAX, f64::NAN].map(Value::double).into(),
        },
    }
}

/// Fewer elements, another order, or one leaf changed.
fn near_whole(value: &Value) -> Vec<Value> {
    let mut near: Vec<Value> = value.with_one_less().into_iter().take(MOST_CHANGES_INSIDE).collect();
    if let Value::Items(items) = value {
        near.push(Value::Items(items.iter().rev().cloned().collect()));
        near.push(Value::Items(items.iter().chain(items.last()).cloned().collect()));
    }
    let changed = value.with_each_leaf(&|leaf| self::near(leaf).into_iter().take(3).collect());
    near.extend(changed.into_iter().take(MOST_CHANGES_INSIDE));
    near
}

fn near(value: &Value) -> Vec<Value> {
    match value {
        Value::Text(units) => String::from_utf16(units).map_or_else(|_| Vec::new(), |text| near_text(&text)),
        Value::Bytes(_) => {
            let near = near_text(&value.as_text().unwrap_or_default());
            near.iter().filter_map(Value::units).map(|units| value.with_units(units)).collect()
        }
        Value::Items(_) | Value::Entries(_) | Value::Components(_) if value.length() <= LONG_WHOLE => {
            near_whole(value)
        }
        Value::Float(bits) => vec![Value::float(-f32::from_bits(*bits))],
        Value::Double(bits) => vec![Value::double(-f64::from_bits(*bits))],
        _ => {
            let near =
                value.whole_number().map(|it| [it.checked_add(1), it.checked_sub(1), it.checked_neg()]);
            near.into_iter()
                .flatten()
                .filter_map(|number| Value::whole(value.primitive()?, number?))
                .collect()
        }
    }
}

fn near_text(text: &str) -> Vec<Value> {
    let letters: Vec<char> = text.chars().collect();
    let Some((_, without_last)) = letters.split_last().filter(|_| letters.len() <= LONG_TEXT) else {
        return Vec::new();
    };
    let near = [
        text.to_uppercase(),
        text.to_lowercase(),
        without_last.iter().collect(),
        letters[1..].iter().collect(),
        letters[..letters.len().div_ceil(2)].iter().collect(),
        format!(" {text} "),
        format!("{text}é"),
        letters.iter().rev().collect(),
        text.repeat(2),
        letters.iter().cycle().take(LONG_TEXT).collect(),
    ];
    near.iter().map(|text| Value::text(text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use proptest::prelude::*;

    fn target() -> Target {
        made::target("f", &[("label", Type::String), ("count", Type::Primitive(Primitive::Int))])
    }

    fn row(text: &str, number: i32) -> Row {
        vec![Value::text(text), Value::Int(number)]
    }

    #[test]
    fn makes_boundaries_near_text_and_recombinations_but_no_captured_row() {
        let target = target();
        let captured = [row("tea", 5), row("milk", 70)];
        let derived = derive(&target, &captured.iter().collect::<Vec<_>>());
        for expected in
            [row("", 5), row("TEA", 5), row("tea", 6), row("tea", i32::MAX), row("tea", 70), row("日本語", 5)]
        {
            assert!(derived.contains(&expected), "{expected:?}");
        }
        assert!(captured.iter().all(|row| !derived.contains(row)));
        assert_eq!(derived, derive(&target, &captured.iter().collect::<Vec<_>>()));
    }

    #[test]
    fn numbers_get_their_neighbours_and_their_types_limits_and_no_overflow() {
        let json = |values: Vec<Value>| values.iter().map(Value::to_json).collect::<Vec<_>>().join(" ");
        let cases = [
            (Primitive::Byte, Value::Byte(127), "126 -127", "0 1 -1 127 -128"),
            (Primitive::Short, Value::Short(5), "6 4 -5", "0 1 -1 32767 -32768"),
            (Primitive::Int, Value::Int(-5), "-4 -6 5", "0 1 -1 2147483647 -2147483648"),
            (Primitive::Long, Value::Long(5), "6 4 -5", "0 1 -1 9223372036854775807 -9223372036854775808"),
            (Primitive::Float, Value::float(1.5), "-1.5", r#"0.0 -0.0 0.5 -1.0 3.4028235e38 "NaN""#),
            (
                Primitive::Double,
                Value::double(1.5),
                "-1.5",
                r#"0.0 -0.0 0.5 -1.0 1.7976931348623157e308 "NaN""#,
            ),
            (Primitive::Boolean, Value::Boolean(true), "", "true false"),
        ];
        for (primitive, value, neighbours, limits) in cases {
            let kind = Type::Boxed(primitive);
            assert_eq!((&*json(near(&value)), &*json(boundaries(&kind))), (neighbours, limits));
        }
    }

    #[test]
    fn only_the_first_two_rows_are_paired_with_boundaries() {
        let captured = [row("a1", 10), row("b2", 20), row("c3", 30)];
        let derived = derive(&target(), &captured.iter().collect::<Vec<_>>());
        assert_eq!([10, 20, 30].map(|number| derived.contains(&row("日本語", number))), [true, true, false]);
    }

    proptest! {
        #[test]
        fn each_derived_row_is_new_and_one_column_from_a_captured_one(
            captured in prop::collection::btree_set(("[a-c]{0,3}", -3..3), 1..9),
        ) {
            let captured: Vec<Row> = captured.iter().map(|(text, number)| row(text, *number)).collect();
            let derived = derive(&target(), &captured.iter().collect::<Vec<_>>());
            prop_assert!((1..=MOST_ROWS).contains(&derived.len()));
            prop_assert_eq!(derived.iter().chain(&captured).collect::<HashSet<_>>().len(), derived.len() + captured.len());
            prop_assert!(derived.iter().all(|row| captured.iter().any(|seed| row[0] == seed[0] || row[1] == seed[1])));
        }
    }
}
