//! Rows that are one step nearer to what a person would write.

use super::limits::{AUTHORS_TEXTS, AUTHORS_WORDS, SMALLER_ROWS};
use crate::java::code::Code;
use crate::java::habits::words_in;
use crate::model::case::{Example, Input, Step, TestCase};
use crate::model::names::{is_position, simple_name};
use crate::model::rows::RowOrigin;
use crate::model::script::{Literal, Script};
use crate::model::types::Primitive;
use crate::model::value::{Row, Value, with_value};
use crate::runs::{Oddness, alphabet, oddness};
use itertools::Itertools;
use std::sync::Arc;

/// A script's values come from many tests, and what one of those meant may be noise here. Such a value then counts as
/// made up, and so stays only where a catch needs it: a position, a flag among other arguments, or illegible data.
pub fn forget_odd_values(case: &mut TestCase, code: &Code) {
    let Some(mut script) = case.script().map(|it| Script::clone(it)) else { return };
    for (at, Literal { parameter, first, .. }) in script.clone().literals().filter(|it| !it.1.is_from_field) {
        let row = Example::new(vec![first.clone()], RowOrigin::Derived, Vec::new());
        let takers = script.users(at).filter_map(|it| script[it].callee()).map(|it| &it.name);
        let names = takers.chain([&parameter.name]).join(" ").to_lowercase();
        let is_named = first.as_text().is_some_and(|it| names.contains(&it.to_lowercase()));
        let is_noisy = oddness(&row, code).noise > 0 && !is_named;
        let is_mode =
            script.users(at).any(|it| script[it].callee().is_some_and(|it| it.parameters.len() > 1));
        let is_free = |text: &Value| script.literals().all(|(_, it)| it.first != *text);
        let plain = match first {
            Value::Boolean(true) if is_mode => Some(Value::Boolean(false)),
            Value::Int(_) if is_position(&parameter.name) => Some(Value::Int(0)),
            Value::Bytes(_) if is_noisy => Some(Value::Bytes(b"abc"[..].into())),
            Value::Text(_) if is_noisy && parameter.kind.is_text() => {
                ["a", "b", "c"].map(Value::text).into_iter().find(is_free)
            }
            _ => None,
        };
        plain.into_iter().for_each(|plain| script.set_first(at, plain));
    }
    case.steps[0] = Step::New(Arc::new(script));
}

/// The plainest first: with a value put back, an element less, less text, or the author's word for a made-up one.
/// A word that a person chose stays whole.
pub fn rows(case: &TestCase, row: &Example, code: &Code) -> Vec<Row> {
    let authors = case.inputs.iter().filter_map(|input| case.authors_value(input));
    let letters = authors.flat_map(|value| value.to_json().into_bytes()).counts();
    let usual = Vec::from_iter(
        case.inputs.iter().zip(&row.values).map(|(input, value)| usual_texts(case, input, value, code)),
    );
    let rank = |values: &Row| {
        let Oddness { is_long, noise, length, .. } =
            oddness(&Example::new(values.clone(), row.origin, Vec::new()), code);
        // What the author wrote is free, unless there is too much of it.
        let own = values.iter().flat_map(|value| value.to_json().into_bytes()).counts();
        let foreign: usize =
            own.iter().map(|(it, count)| count.saturating_sub(letters.get(it).copied().unwrap_or(0))).sum();
        let elements = values.iter().flat_map(Value::leaves).count();
        let texts = values.iter().filter(|_| case.script().is_some()).flat_map(Value::texts);
        let repeats = texts.map(|it| it.to_lowercase()).duplicates().count();
        let changed =
            (0..values.len()).filter(|at| case.authors_value(&case.inputs[*at]) != Some(&values[*at]));
        let rarity: usize =
            changed.map(|at| usual[at].iter().take_while(|it| **it != values[at]).count()).sum();
        (case.changed_inputs(values), is_long.then_some(length), noise, repeats, elements, rarity, foreign)
    };
    let (own @ (_, excess, noise, ..), mut rows) = (rank(&row.values), Vec::new());
    for (at, (value, input)) in row.values.iter().zip(&case.inputs).enumerate() {
        let authors = case.authors_value(input);
        let texts = Vec::from_iter(authors.into_iter().flat_map(Value::texts));
        let mut words = Vec::from_iter(texts.iter().flat_map(|text| words_in(text)).take(AUTHORS_WORDS));
        words.push("a");
        // Nor should a script keep more of production than it must.
        let may_go =
            row.origin == RowOrigin::Derived || row.origin == RowOrigin::Field && case.script().is_some();
        let is_made_up = authors != Some(value) && (may_go || noise > 0 || value.length() == 1);
        let edited =
            (is_made_up || excess.is_some()).then(|| value.with_each_leaf(&|leaf| other_texts(leaf, &words)));
        let alike = usual[at].iter().filter(|_| is_made_up).cloned();
        let small = value
            .whole_number()
            .and(value.primitive())
            .filter(|it| is_made_up && case.script().is_some() && *it != Primitive::Char);
        let small = small
            .into_iter()
            .flat_map(|kind| [1, 2, 3, 4, 5, 10].into_iter().filter_map(move |it| Value::whole(kind, it)));
        let others = authors
            .cloned()
            .into_iter()
            .chain(alike)
            .chain(small)
            .chain(value.with_one_less())
            .chain(edited.unwrap_or_default());
        let others = others.filter_map(|other| other.conformed(&case.parameter(input).kind));
        // Two arguments may have to stay equal.
        let everywhere = |new: &Value| {
            row.values.iter().map(|old| if old == value { new } else { old }).cloned().collect()
        };
        let changed = others.flat_map(|other| [everywhere(&other), with_value(&row.values, at, other)]);
        let fits = |values: &Row| {
            let mut filled = values.iter().zip(&case.inputs);
            filled.all(|(it, input)| it.conformed(&case.parameter(input).kind).is_some())
        };
        rows.extend(changed.filter(fits).map(|values| (rank(&values), values)));
    }
    rows.retain(|(rank, _)| *rank < own);
    rows.sort();
    rows.dedup();
    // The boldest cuts mostly lose the catch, so the most timid get their turn too.
    let last = rows.len().saturating_sub(SMALLER_ROWS / 2);
    rows.drain(last.min(SMALLER_ROWS / 2)..last);
    rows.into_iter().map(|(_, row)| row).collect()
}

/// The tests' own texts that could stand for one of a script, such as a code that the search has cut to fit.
fn usual_texts(case: &TestCase, input: &Input, value: &Value, code: &Code) -> Vec<Value> {
    let (Some(script), Input::Literal(at), Value::Text(_)) = (case.script(), input, value) else {
        return Vec::new();
    };
    let taker = script.users(*at).find_map(|it| script[it].callee()).filter(|it| it.parameters.len() == 1);
    let given = taker.map(|it| {
        code.habits().texts_given_to(if it.is_constructor() { simple_name(&it.owner) } else { &it.name })
    });
    let alike = value.as_text().map(|it| code.habits().texts_like(&it));
    [given, alike]
        .into_iter()
        .flatten()
        .flat_map(|all| all.into_iter().take(AUTHORS_TEXTS))
        .map(Value::text)
        .collect()
}

fn other_texts(leaf: &Value, words: &[&str]) -> Vec<Value> {
    let Some(text) = leaf.as_text() else { return Vec::new() };
    let letters: Vec<char> = text.chars().collect();
    let parts: Vec<&[char]> = letters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic()).collect();
    let with = |start: usize, end: usize, new: &str| {
        String::from_iter(parts[..start].concat()) + new + &String::from_iter(parts[end..].concat())
    };
    // A sentence keeps its capitals.
    let mut others =
        if text.contains(' ') { Vec::new() } else { vec![text.to_lowercase(), text.to_uppercase()] };
    others.extend(stretches(parts.len()).map(|(start, end)| with(start, end, "")));
    others.extend(
        stretches(letters.len()).map(|(start, end)| letters[..start].iter().chain(&letters[end..]).collect()),
    );
    let places = (0..parts.len()).filter(|at| parts[*at][0].is_alphabetic()).map(|at| (at, at + 1));
    for (start, end) in places.chain([(0, parts.len())]) {
        others.extend(words.iter().map(|word| with(start, end, word)));
    }
    others.push(words[0].chars().cycle().take(letters.len()).collect());
    others.push(alphabet(leaf.units().map_or(0, |it| it.len())));
    others.iter().map(|text| leaf.with_units(text.encode_utf16().collect())).collect()
}

/// Its halves, then its quarters, and so on, each by its start and its end.
fn stretches(length: usize) -> impl Iterator<Item = (usize, usize)> {
    let widths =
        std::iter::successors(Some(length.div_ceil(2).max(1)), |it| (*it > 1).then(|| it.div_ceil(2)));
    widths.flat_map(move |width| {
        (0..length).step_by(width).map(move |start| (start, length.min(start + width)))
    })
}
