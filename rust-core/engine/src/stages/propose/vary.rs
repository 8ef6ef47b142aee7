//! Changes a row toward a survivor.

use super::guide::{self, Guide, LONGEST_TEXT};
use crate::java::assertions::is_failure_message;
use crate::java::code::TestCode;
use crate::java::habits::compacted;
use crate::java::literal;
use crate::java::syntax::Node;
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::{Row, Value};
use fastrand::Rng;
use std::collections::BTreeSet;

/// A larger number may be a size, and cost a trial all its memory. Only what the code compares with goes beyond.
const SMALL: i64 = 12;
const LONGEST_WORD: usize = 20;
const FILLERS: &str = "aeiobdlnrst019 -";

pub struct Varier<'a> {
    pub random: Rng,
    /// What the row that it changes compared.
    pub guide: &'a Guide,
    pub parameters: &'a [Parameter],
    pub words: &'a [Value],
    /// To take pieces from.
    pub captured: &'a [&'a Row],
}

impl Varier<'_> {
    /// With one change, and now and then a few.
    pub fn vary(&mut self, row: &Row) -> Row {
        let mut row = row.clone();
        for _ in 0..[1, 1, 1, 2, 2, 3, 4][self.random.usize(..7)] {
            if let Some((column, new)) = self.random.bool().then(|| self.turn_comparison(&row)).flatten() {
                row[column] = new;
                continue;
            }
            // Text has far more values to try than anything else.
            let columns = [(); 2].map(|()| self.random.usize(..row.len()));
            let column =
                columns.into_iter().find(|it| self.parameters[*it].kind.is_rich()).unwrap_or(columns[0]);
            let kind = &self.parameters[column].kind;
            let other = self.random.choice(self.captured).unwrap_or(&&row)[column].clone();
            let new = self.value(kind, &row[column], &other, &row);
            if let Some(new) = new.and_then(|it| it.conformed(kind)) {
                row[column] = new;
            }
        }
        row
    }

    /// Where one operand came from a value of the row, the other takes its place. Else a number follows their distance.
    fn turn_comparison(&mut self, row: &Row) -> Option<(usize, Value)> {
        let (from, to) = self.guide.pick(&mut self.random)?;
        let step = [0, 0, 0, 1, -1][self.random.usize(..5)];
        let of_column = |(column, value)| {
            guide::substitutes(value, from, to, step).into_iter().map(move |it| (column, it))
        };
        let mut all = Vec::from_iter(row.iter().enumerate().flat_map(of_column));
        if all.is_empty() || self.random.usize(..4) == 0 {
            let sign = [1, 1, -1][self.random.usize(..3)];
            let shifted = |(column, value)| Some((column, guide::shifted(value, from, to, sign, step)?));
            let scaled = |(column, value)| Some((column, guide::scaled(value, from, to, step)?));
            all = row.iter().enumerate().flat_map(|it| [shifted(it), scaled(it)]).flatten().collect();
        }
        let (column, new) = self.random.choice(all)?;
        Some((column, new.conformed(&self.parameters[column].kind)?))
    }

    /// `other` is of the same type, to take pieces from.
    pub(super) fn value(&mut self, kind: &Type, old: &Value, other: &Value, row: &Row) -> Option<Value> {
        match (kind, old) {
            (Type::Enum(_), _) | (_, Value::Null) => Some(other.clone()),
            (_, Value::Boolean(flag)) => Some(Value::Boolean(!flag)),
            (Type::Notation(notation), _) if notation.is_number() => Some(Value::text(
                &self.number(old.as_text()?.split('.').next()?.parse().unwrap_or(0), row)?.to_string(),
            )),
            (Type::Notation(notation), _) if notation.is_counted() => {
                let mut text = letters(old);
                let start = self.span(text.len()).start;
                self.renumber(&mut text, start);
                Some(Value::text(&String::from_iter(text)))
            }
            (Type::Notation(_), _) => Some(other.clone()),
            (_, Value::Bytes(bytes)) if old.legible_bytes().is_none() || self.random.usize(..6) == 0 => {
                self.bytes(bytes, row)
            }
            (_, Value::Text(_) | Value::Bytes(_)) => {
                let text = self.text(letters(old), &letters(other));
                (text.len() <= LONGEST_TEXT)
                    .then(|| old.with_units(String::from_iter(text).encode_utf16().collect()))
            }
            (Type::Primitive(kind) | Type::Boxed(kind), old) => match (kind, self.constant()) {
                (Primitive::Double, Some(value @ Value::Double(_))) => Some(value),
                (Primitive::Float, Some(Value::Double(bits))) => {
                    Some(Value::float(f64::from_bits(bits) as f32))
                }
                _ => Value::whole(*kind, self.number(number(old).unwrap_or(0), row)?),
            },
            _ => self.whole(kind, old, other, row),
        }
    }

    /// An operand of one of the comparisons.
    fn constant(&mut self) -> Option<Value> {
        self.guide.pick(&mut self.random).map(|(_, operand)| operand.clone())
    }

    /// An operand, another value of the row, or the old value; then perhaps a step aside.
    pub(super) fn number(&mut self, old: i64, row: &Row) -> Option<i64> {
        let base = match self.random.usize(..8) {
            0..4 => self.constant().as_ref().and_then(number).unwrap_or(old),
            4 => number(self.random.choice(row)?)?,
            5 => self.random.i64(-1..=SMALL),
            6 => old.checked_add(self.random.i64(-SMALL..=SMALL))?,
            _ => [old, old.checked_neg()?, old / 2][self.random.usize(..3)],
        };
        base.checked_add([0, 0, 1, -1][self.random.usize(..4)])
    }

    fn piece(&mut self, other: &[char]) -> Vec<char> {
        match (self.random.usize(..8), self.constant()) {
            (0..6, Some(constant @ (Value::Text(_) | Value::Char(_)))) => letters(&constant),
            // A character is compared as its code.
            (1..5, Some(Value::Int(code @ 9..127))) => vec![char::from(code as u8)],
            (0, Some(constant)) => constant.to_json().chars().collect(),
            (1 | 6, _) if !self.words.is_empty() && self.random.bool() => {
                letters(&self.words[self.random.usize(..self.words.len())])
            }
            (1 | 2 | 6, _) => other[self.span(other.len())].to_vec(),
            _ => self.random.choice(FILLERS.chars().collect::<Vec<_>>()).into_iter().collect(),
        }
    }

    fn span(&mut self, length: usize) -> std::ops::Range<usize> {
        let start = self.random.usize(..=length);
        start..length.min(start + 1 + self.random.usize(..3))
    }

    fn text(&mut self, mut text: Vec<char>, other: &[char]) -> Vec<char> {
        let (span, piece) = (self.span(text.len()), self.piece(other));
        // A date, a version or an address keeps its form only if just a number changes.
        let ways = if text.iter().any(char::is_ascii_digit) { 20 } else { 14 };
        match self.random.usize(..ways) {
            0 | 1 => drop(text.splice(span.start..span.start, piece)),
            2 | 3 => drop(text.splice(span, piece)),
            4 => drop(text.splice(..span.start, piece)),
            5 => drop(text.splice(span.start.., piece)),
            6 => drop(text.splice(..0, piece)),
            7 => text.extend(piece),
            8 => drop(text.drain(span)),
            9 | 10 => text = (0..self.random.usize(1..=4)).flat_map(|_| self.piece(other)).collect(),
            11 => {
                let length =
                    self.number(text.len() as i64, &vec![Value::Long(span.start as i64)]).unwrap_or(0);
                let length =
                    usize::try_from(length).ok().filter(|it| *it <= LONGEST_TEXT).unwrap_or(span.start);
                text = text.into_iter().cycle().take(length).collect();
            }
            12 => text.truncate(span.start),
            // Code that reads one often takes it without its separators, and without its last numbers.
            18 => text = compacted(&text),
            19 => text.truncate(text.len().saturating_sub(self.random.usize(1..=2))),
            _ => self.renumber(&mut text, span.start),
        }
        text
    }

    /// Puts another number of the same width in the place of the next one, now and then the greatest.
    fn renumber(&mut self, text: &mut Vec<char>, from: usize) {
        let start = (from..text.len()).find(|at| text[*at].is_ascii_digit()).unwrap_or(text.len());
        let width = text[start..].iter().take_while(|it| it.is_ascii_digit()).count();
        let number = self.number(0, &vec![Value::Long(0)]).unwrap_or(0).unsigned_abs();
        let digits =
            if self.random.usize(..4) == 0 { "9".repeat(width.max(1)) } else { format!("{number:0width$}") };
        text.splice(start..start + width, digits.chars());
    }
}

/// The short texts that a test and its set-up spell out. The objects that it builds may know them.
pub fn words_of(test: TestCode) -> Vec<Value> {
    let set_up = test.syntax().parent().children().filter(|it| it.is_set_up());
    let nodes = set_up.chain([test.body()]).flat_map(Node::walk);
    let literals = nodes.filter(|it| !is_failure_message(*it)).filter_map(literal::read);
    let is_word = |text: String| {
        (1..=LONGEST_WORD).contains(&text.len())
            && text.chars().all(|it| it.is_alphanumeric() || "-_.:=".contains(it))
    };
    BTreeSet::from_iter(literals.filter(|it| it.as_text().is_some_and(is_word))).into_iter().collect()
}

fn letters(value: &Value) -> Vec<char> {
    match value {
        Value::Char(unit) => char::from_u32((*unit).into()).into_iter().collect(),
        _ => value.as_text().unwrap_or_default().chars().collect(),
    }
}

/// A text or an array stands for its length.
fn number(value: &Value) -> Option<i64> {
    match value {
        Value::Text(units) => units.len().try_into().ok(),
        Value::Bytes(bytes) => bytes.len().try_into().ok(),
        Value::Items(items) => items.len().try_into().ok(),
        Value::Char(unit) => Some((*unit).into()),
        _ => value.to_json().split('.').next()?.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;

    fn varied(seed: u64) -> Vec<Row> {
        let mut guide = Guide::default();
        guide.0[0] = vec![(Value::Int(20), Value::Int(2350)), (Value::text("tea"), Value::text("SCH"))];
        let target =
            made::target("f", &[("name", Type::String), ("grams", Type::Primitive(Primitive::Short))]);
        let row = vec![Value::text("tea"), Value::Short(20)];
        let mut varier = Varier {
            random: Rng::with_seed(seed),
            guide: &guide,
            parameters: &target.parameters,
            words: &[],
            captured: &[&row],
        };
        (0..500).map(|_| varier.vary(&row)).collect()
    }

    #[test]
    fn rows_take_the_operands_of_comparisons_and_their_neighbours_and_keep_their_types() {
        let rows = varied(1);
        assert!([2349, 2350, 2351].iter().all(|grams| rows.iter().any(|row| row[1] == Value::Short(*grams))));
        assert!(
            ["SCH", "SCHtea", "teaSCH"].iter().all(|name| rows.iter().any(|row| row[0] == Value::text(name)))
        );
        assert!(rows.iter().all(|row| matches!(row[..], [Value::Text(_), Value::Short(_)])));
        assert_eq!(rows, varied(1));
        assert_ne!(rows, varied(2));
    }
}
