//! Changes an array, a collection or a record toward a survivor: drops, swaps, repeats, adds and changes its elements.

use super::guide::MOST_ELEMENTS;
use super::vary::Varier;
use crate::model::types::Type;
use crate::model::value::{Row, Value};

impl Varier<'_> {
    pub(super) fn whole(&mut self, kind: &Type, old: &Value, other: &Value, row: &Row) -> Option<Value> {
        match (kind, old, other) {
            (
                Type::Array(element) | Type::Collection(_, element) | Type::Optional(element),
                Value::Items(items),
                _,
            ) => {
                let others = if let Value::Items(others) = other { &others[..] } else { &[] };
                let mut change =
                    |varier: &mut Self, it: &Value, other: &Value| varier.value(element, it, other, row);
                let others =
                    if others.is_empty() && items.is_empty() { &[plainest(element)?] } else { others };
                Some(Value::Items(self.list(items, others, row, &mut change)?.into()))
            }
            (Type::Map(_, both), Value::Entries(entries), _) => {
                let others = if let Value::Entries(others) = other { &others[..] } else { &[] };
                let mut change = |varier: &mut Self, it: &(Value, Value), other: &(Value, Value)| {
                    Some(match varier.random.bool() {
                        true => (varier.value(&both[0], &it.0, &other.0, row)?, it.1.clone()),
                        false => (it.0.clone(), varier.value(&both[1], &it.1, &other.1, row)?),
                    })
                };
                Some(Value::entries(self.list(entries, others, row, &mut change)?))
            }
            (Type::Record(_, declared), Value::Components(parts), Value::Components(others)) => {
                let (at, mut parts) = (self.random.choice(0..parts.len())?, parts.to_vec());
                parts[at].1 = self.value(&declared[at].kind, &parts[at].1, &others[at].1, row)?;
                Some(Value::Components(parts.into()))
            }
            _ => None,
        }
    }

    pub(super) fn bytes(&mut self, bytes: &[u8], row: &Row) -> Option<Value> {
        let mut change =
            |varier: &mut Self, byte: &u8, _: &u8| varier.number((*byte).into(), row).map(|it| it as u8);
        Some(Value::Bytes(self.list(bytes, &[0, 1, 0x7f, 0x80, 0xff], row, &mut change)?.into()))
    }

    /// `change` gives another element from one, and from a second to take pieces from.
    fn list<T: Clone>(
        &mut self,
        old: &[T],
        others: &[T],
        row: &Row,
        change: &mut dyn FnMut(&mut Self, &T, &T) -> Option<T>,
    ) -> Option<Vec<T>> {
        let pool =
            if others.is_empty() || !old.is_empty() && self.random.usize(..3) == 0 { old } else { others };
        let (other, mut list) = (self.random.choice(pool)?, old.to_vec());
        let gap = self.random.usize(..=list.len());
        match (self.random.usize(..14), self.random.choice(0..list.len())) {
            (0 | 1, Some(at)) => drop(list.remove(at)),
            (2, Some(at)) => list.swap(at, gap.min(old.len() - 1)),
            (3..8, Some(at)) => list[at] = change(self, &old[at], other)?,
            (8, Some(_)) => {
                let length = self.number(old.len() as i64, row)?;
                let length = usize::try_from(length).ok().filter(|it| *it <= MOST_ELEMENTS)?;
                list = old.iter().cycle().take(length).cloned().collect();
            }
            (9, _) => list.insert(gap, other.clone()),
            (10 | 11, Some(at)) => list.insert(at, old[at].clone()),
            _ => list.insert(gap, change(self, other, old.first().unwrap_or(other))?),
        }
        (list.len() <= MOST_ELEMENTS).then_some(list)
    }
}

/// A first element, where no row has any.
fn plainest(kind: &Type) -> Option<Value> {
    kind.primitive().map_or_else(|| kind.is_text().then(|| Value::text("a")), |it| Value::whole(it, 1))
}
