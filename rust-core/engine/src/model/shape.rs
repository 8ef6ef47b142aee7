//! The shape of a row: the signs, sizes and kinds of character of its values.

use super::key::key_of;
use super::value::Value;
use itertools::Itertools;
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

/// Equal for rows that code is likely to treat alike.
pub fn shape_of(row: &[Value]) -> Vec<u64> {
    let magnitude = |number: i64| {
        u64::from(number.unsigned_abs().checked_ilog2().map_or(0, |bits| 1 + bits.div_ceil(3))) << 1
            | u64::from(number < 0)
    };
    let decimal = |number: f64| {
        if number.is_finite() {
            magnitude(number as i64) << 1 | u64::from(number.fract() != 0.0)
        } else {
            number.to_bits()
        }
    };
    let shape = |value: &Value| match value {
        Value::Null => u64::MAX,
        Value::Boolean(flag) => u64::from(*flag),
        Value::Byte(number) => magnitude((*number).into()),
        Value::Short(number) => magnitude((*number).into()),
        Value::Int(number) => magnitude((*number).into()),
        Value::Long(number) => magnitude(*number),
        Value::Float(bits) => decimal(f32::from_bits(*bits).into()),
        Value::Double(bits) => decimal(f64::from_bits(*bits)),
        Value::Char(unit) => character_class(*unit),
        Value::Text(units) => units
            .iter()
            .fold(magnitude(units.len() as i64) << 16, |classes, unit| classes | character_class(*unit)),
        Value::Enum(name) => key_of(name).short(),
        Value::Bytes(bytes) => bytes.iter().fold(magnitude(bytes.len() as i64) << 16, |classes, byte| {
            classes | character_class((*byte).into())
        }),
        Value::Items(_) | Value::Entries(_) | Value::Components(_) => {
            let leaves: Vec<Value> = value.leaves().into_iter().cloned().collect();
            key_of(&(magnitude(leaves.len() as i64), BTreeSet::from_iter(shape_of(&leaves)))).short()
        }
    };
    row.iter().map(shape).collect()
}

/// One item of each kind, then a second of each, and so on. Each round keeps the order that they came in.
pub fn unlike_first<T, K: Eq + Hash>(items: impl IntoIterator<Item = T>, kind: impl Fn(&T) -> K) -> Vec<T> {
    let mut seen = HashMap::new();
    let round = |item: T| (*seen.entry(kind(&item)).and_modify(|count| *count += 1).or_insert(0), item);
    items.into_iter().map(round).sorted_by_key(|(round, _)| *round).map(|(_, item)| item).collect()
}

fn character_class(unit: u16) -> u64 {
    1 << match char::from_u32(unit.into()) {
        Some('a'..='z') => 0,
        Some('A'..='Z') => 1,
        Some('0'..='9') => 2,
        Some(' ') => 3,
        Some('\0'..' ') => 4,
        Some('-' | '+' | '.' | ',' | '_') => 5,
        Some('!'..='~') => 6,
        Some(..='\u{ff}') => 7,
        Some(_) => 8,
        None => 9,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Values of one group have one shape, which no other group has.
    fn assert_groups<T: Copy + std::fmt::Debug>(groups: &[&[T]], value: impl Fn(T) -> Value) {
        let all =
            || groups.iter().enumerate().flat_map(|(group, items)| items.iter().map(move |it| (group, *it)));
        for ((group, a), (other, b)) in all().flat_map(|a| all().map(move |b| (a, b))) {
            assert_eq!(shape_of(&[value(a)]) == shape_of(&[value(b)]), group == other, "{a:?} and {b:?}");
        }
    }

    #[test]
    fn numbers_differ_by_sign_size_and_fraction() {
        let whole: [&[i32]; 8] =
            [&[0], &[1], &[-1], &[2, 15], &[-2, -15], &[16, 127], &[128, 1023], &[i32::MAX]];
        assert_groups(&whole, Value::Int);
        let decimals: [&[f64]; 8] =
            [&[0.0], &[0.25, 0.5], &[1.0], &[-1.0], &[2.5, 9.75], &[3.0, 9.0], &[f64::NAN], &[f64::INFINITY]];
        assert_groups(&decimals, Value::double);
        assert_groups(&decimals, |number| Value::float(number as f32));
        assert_groups(&[&[0], &[2, 3], &[-3]], Value::Byte);
        assert_groups(&[&[0], &[2, 3], &[-3]], Value::Short);
        assert_groups(&[&[0], &[2, 3], &[i64::MIN]], Value::Long);
    }

    #[test]
    fn text_differs_by_length_and_by_the_kinds_of_character_in_it() {
        let characters: [&[char]; 9] = [
            &['a', 'z'],
            &['A', 'Z'],
            &['0', '9'],
            &[' '],
            &['\0', '\n'],
            &['-', '.', '_'],
            &['!', '~'],
            &['é', 'ÿ'],
            &['日', 'Ā'],
        ];
        assert_groups(&characters, |letter| Value::Char(letter as u16));
        assert_groups(&[&[0xd800, 0xdc00], &[0x65e5]], Value::Char);
        let texts: [&[&str]; 6] =
            [&[""], &["a"], &["ab", "cde"], &["a1", "22b"], &["12"], &["abcdefghijklmnopq"]];
        assert_groups(&texts, Value::text);
    }

    #[test]
    fn each_flag_and_constant_and_null_is_a_shape() {
        assert_groups(&[&[Some(true)], &[Some(false)], &[None]], |flag| {
            flag.map_or(Value::Null, Value::Boolean)
        });
        assert_groups(&[&["A"], &["B"]], |name| Value::Enum(name.into()));
    }
}
