//! What a run compared on its way, and the values that would make such a comparison turn.

use super::route::Route;
use crate::model::mutant::Survivor;
use crate::model::names::top_level_of;
use crate::model::outcome::Comparison;
use crate::model::value::Value;
use crate::runs::is_short;
use fastrand::Rng;

/// A statement may have several lines.
const NEAR_LINES: usize = 1;
/// Room to pass the usual widths of a line.
pub const LONGEST_TEXT: usize = 82;
/// As many as a test could show.
pub const MOST_ELEMENTS: usize = 56;

/// Those of the survivor's own line, or with its texts; of the way to it, and the last; of the rest of its file; and all others.
#[derive(Default)]
pub struct Guide(pub [Vec<(Value, Value)>; 4]);

impl Guide {
    pub fn of(survivor: &Survivor, route: &Route, comparisons: &[Comparison]) -> Guide {
        let (mut guide, class) = (Guide::default(), top_level_of(&survivor.id().class));
        for (position, it) in comparisons.iter().enumerate() {
            let is_in_file = top_level_of(&it.class) == class;
            let tier = match () {
                () if is_in_file && it.line.abs_diff(survivor.mutant.line) <= NEAR_LINES => 0,
                () if route.spells(&it.right) || route.spells(&it.left) => 0,
                () if is_in_file && route.passes(it.line) || position + 1 == comparisons.len() => 1,
                () => 3 - usize::from(is_in_file),
            };
            guide.0[tier].push((it.left.clone(), it.right.clone()));
        }
        guide
    }

    /// The nearer to the survivor, the likelier. Code mostly has its constant second, and so has the result.
    pub fn pick(&self, random: &mut Rng) -> Option<(&Value, &Value)> {
        let tier = [0, 0, 0, 0, 1, 1, 1, 2, 2, 3][random.usize(..10)];
        let (left, right) =
            random.choice(self.0.iter().cycle().skip(tier).take(4).find(|it| !it.is_empty())?)?;
        Some(if random.usize(..3) == 0 { (right, left) } else { (left, right) })
    }
}

/// Only a tie shows a moved boundary. The lower, the nearer a comparison of the survivor's line came to one.
pub fn gap(survivor: &Survivor, comparisons: &[Comparison]) -> u32 {
    let on_line =
        comparisons.iter().filter(|it| it.line == survivor.mutant.line && it.class == survivor.id().class);
    let sides = on_line.filter_map(|it| it.left.whole_number().zip(it.right.whole_number()));
    let own =
        sides.filter(|(left, right)| survivor.change.bound.is_none_or(|it| it == *left || it == *right));
    let digits = own.map(|(left, right)| left.abs_diff(right)).min().map(|it| u64::BITS - it.leading_zeros());
    digits.unwrap_or(u64::BITS + 1)
}

/// Where the operand `from` came from this value: the value with `to` in its place, and `step` aside.
pub fn substitutes(value: &Value, from: &Value, to: &Value, step: i64) -> Vec<Value> {
    let numbers = from.whole_number().zip(to.whole_number().map(|it| it.saturating_add(step)));
    let of_leaf = |leaf: &Value| match (leaf.as_text().filter(|_| leaf.primitive().is_none()), numbers) {
        (Some(_), _) if !is_short(leaf) => Vec::new(),
        (Some(text), _) => Vec::from_iter(
            texts(&text, from, to, numbers).iter().map(|it| leaf.with_units(it.encode_utf16().collect())),
        ),
        (None, Some((from, to))) if leaf.whole_number() == Some(from) => {
            Vec::from_iter(leaf.primitive().and_then(|kind| Value::whole(kind, to)))
        }
        (None, _) => match (decimal(leaf), decimal(from), decimal(to)) {
            (Some(own), Some(from), Some(to)) if own == from => vec![with_decimal(leaf, to + step as f64)],
            _ => Vec::new(),
        },
    };
    let resized =
        numbers.filter(|(from, _)| size(value) == Some(*from)).and_then(|(_, to)| with_size(value, to));
    value.with_each_leaf(&of_leaf).into_iter().chain(resized).collect()
}

/// Where an operand was computed from this value: the value moved, or made longer, by what lies between the two.
pub fn shifted(value: &Value, from: &Value, to: &Value, sign: i64, step: i64) -> Option<Value> {
    if let Some(own) = decimal(value) {
        let [from, to] = [from, to].map(|it| decimal(it).or(it.whole_number().map(|it| it as f64)));
        return Some(with_decimal(value, own + (to? - from?) * sign as f64));
    }
    let distance =
        to.whole_number()?.checked_sub(from.whole_number()?)?.checked_mul(sign)?.checked_add(step)?;
    match value.whole_number() {
        Some(own) => Value::whole(value.primitive()?, own.checked_add(distance)?),
        None => with_size(value, size(value)?.checked_add(distance)?),
    }
}

/// Where an operand is a multiple or a part of this number: the number in the proportion of the two.
pub fn scaled(value: &Value, from: &Value, to: &Value, step: i64) -> Option<Value> {
    let product = value.whole_number()?.checked_mul(to.whole_number()?)?;
    Value::whole(value.primitive()?, product.checked_div(from.whole_number()?)?.checked_add(step)?)
}

fn texts(text: &str, from: &Value, to: &Value, numbers: Option<(i64, i64)>) -> Vec<String> {
    if let Some((from, to)) = numbers {
        let letter = |code: i64| char::from_u32(code.try_into().ok()?).map(String::from);
        let pairs = letter(from).zip(letter(to)).into_iter().chain([(from.to_string(), to.to_string())]);
        let places = pairs.flat_map(|(old, new)| {
            let found = Vec::from_iter(text.match_indices(&old).map(|(at, _)| at));
            found.into_iter().map(move |at| format!("{}{new}{}", &text[..at], &text[at + old.len()..]))
        });
        return places.collect();
    }
    let Some((old, new)) = from.as_text().zip(to.as_text()) else { return Vec::new() };
    let found = text.to_ascii_lowercase().find(&old.to_ascii_lowercase());
    let Some(start) = found.filter(|_| old != new && (!old.is_empty() || text.is_empty())) else {
        return Vec::new();
    };
    let (before, own, after) = (&text[..start], &text[start..start + old.len()], &text[start + old.len()..]);
    let parts = [new.clone(), format!("{own}{new}"), format!("{new}{own}"), format!("{own}{new}{own}")];
    parts.iter().map(|it| format!("{before}{it}{after}")).filter(|it| it.len() <= LONGEST_TEXT).collect()
}

fn decimal(value: &Value) -> Option<f64> {
    match value {
        Value::Float(bits) => Some(f32::from_bits(*bits).into()),
        Value::Double(bits) => Some(f64::from_bits(*bits)),
        _ => None,
    }
}

fn with_decimal(old: &Value, number: f64) -> Value {
    if matches!(old, Value::Float(_)) { Value::float(number as f32) } else { Value::double(number) }
}

fn size(value: &Value) -> Option<i64> {
    match value {
        Value::Items(items) => items.len().try_into().ok(),
        _ => value.units().filter(|_| value.primitive().is_none())?.len().try_into().ok(),
    }
}

fn with_size(value: &Value, size: i64) -> Option<Value> {
    let size = usize::try_from(size).ok()?;
    if let Value::Items(items) = value {
        return (size <= MOST_ELEMENTS)
            .then(|| Value::Items(items.iter().cycle().take(size).cloned().collect()));
    }
    let units = Some(value.units()?).filter(|it| !it.is_empty()).unwrap_or(vec![b'a'.into()]);
    (size <= LONGEST_TEXT).then(|| value.with_units(units.into_iter().cycle().take(size).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts_for(text: &str, from: Value, to: Value) -> Vec<String> {
        substitutes(&Value::text(text), &from, &to, 0).iter().filter_map(Value::as_text).collect()
    }

    #[test]
    fn the_other_operand_takes_the_place_of_the_one_that_came_from_the_input() {
        assert_eq!(
            substitutes(&Value::Short(20), &Value::Int(20), &Value::Int(2350), 1),
            [Value::Short(2351)]
        );
        assert_eq!(substitutes(&Value::Int(7), &Value::Int(20), &Value::Int(2350), 0), []);
        assert_eq!(
            texts_for("45", Value::text("45"), Value::text("min")),
            ["min", "45min", "min45", "45min45"]
        );
        assert_eq!(texts_for("a-b", Value::Int('-' as i32), Value::Int('+' as i32)), ["a+b"]);
        assert_eq!(texts_for("ab", Value::Int(2), Value::Int(5)), ["ababa"]);
    }

    #[test]
    fn a_number_that_was_computed_from_the_input_is_followed_by_its_distance() {
        assert_eq!(
            shifted(&Value::Int(100), &Value::Int(590), &Value::Int(5000), 1, 0),
            Some(Value::Int(4510))
        );
        assert_eq!(
            shifted(&Value::text("abc"), &Value::Int(9), &Value::Int(7), 1, 0),
            Some(Value::text("a"))
        );
        assert_eq!(scaled(&Value::Int(3), &Value::Int(6), &Value::Int(4700), 0), Some(Value::Int(2350)));
        assert_eq!(shifted(&Value::Int(i32::MAX), &Value::Int(0), &Value::Int(1), 1, 0), None);
    }
}
