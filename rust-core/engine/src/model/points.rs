//! Sets of branches, or of lines, in the module's main classes.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The lowest bits of a key, which hold the block number.
const BLOCK_BITS: u32 = 14;

pub type Branches = Points;
pub type Lines = Points;

/// What one trial reached.
#[derive(Clone, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Covered {
    pub branches: Branches,
    pub lines: Lines,
}

/// A point's id depends only on its class's name and bytes, so sets from any JVM or run compare.
///
/// Each entry holds 64 points: a key made of the class name's hash and a block number, and one bit
/// for each point. Entries are sorted by key, and none is empty.
#[derive(Clone, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(from = "Vec<(u64, u64)>")]
pub struct Points(Arc<[(u64, u64)]>);

impl Points {
    pub fn len(&self) -> usize {
        self.0.iter().map(|(_, bits)| bits.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn union(&self, other: &Points) -> Points {
        [&self.0[..], &other.0[..]].concat().into()
    }

    pub fn meets(&self, other: &Points) -> bool {
        self.0.iter().any(|&(key, bits)| bits & other.block(key) != 0)
    }

    pub fn union_of<'a>(all: impl IntoIterator<Item = &'a Points>) -> Points {
        all.into_iter().flat_map(|points| points.0.iter().copied()).collect::<Vec<_>>().into()
    }

    /// The points that `other` lacks.
    pub fn difference(&self, other: &Points) -> Points {
        let blocks = self.0.iter().map(|&(key, bits)| (key, bits & !other.block(key)));
        Points(blocks.filter(|&(_, bits)| bits != 0).collect())
    }

    /// The points in the classes that `other` has points in.
    pub fn in_classes_of(&self, other: &Points) -> Points {
        Points(self.0.iter().copied().filter(|(key, _)| other.has_class(*key)).collect())
    }

    /// Whether both have a point in one class.
    pub fn shares_class_with(&self, other: &Points) -> bool {
        other.0.iter().any(|(key, _)| self.has_class(*key))
    }

    /// Given the one line `from` of a class, its line `to`.
    pub fn other_line(&self, from: usize, to: usize) -> Lines {
        let moved = |(key, _): &(u64, u64)| (key - from as u64 / 64 + to as u64 / 64, 1 << (to % 64));
        Points(self.0.iter().map(moved).collect())
    }

    fn has_class(&self, key: u64) -> bool {
        self.0.binary_search_by_key(&(key >> BLOCK_BITS), |(own, _)| own >> BLOCK_BITS).is_ok()
    }

    fn block(&self, key: u64) -> u64 {
        self.0.binary_search_by_key(&key, |&(key, _)| key).map_or(0, |index| self.0[index].1)
    }
}

impl From<Vec<(u64, u64)>> for Points {
    fn from(blocks: Vec<(u64, u64)>) -> Points {
        let mut merged = BTreeMap::<u64, u64>::new();
        for (key, bits) in blocks.into_iter().filter(|&(_, bits)| bits != 0) {
            *merged.entry(key).or_default() |= bits;
        }
        Points(merged.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn branches() -> impl Strategy<Value = Points> {
        prop::collection::vec((0..4u64, 0..8u64), 0..6).prop_map(Points::from)
    }

    proptest! {
        #[test]
        fn branches_behave_as_sets(a in branches(), b in branches()) {
            prop_assert_eq!(a.union(&b).len(), a.len() + b.difference(&a).len());
            prop_assert_eq!(a.union(&b), b.union(&a.difference(&b)));
            prop_assert!(a.difference(&a.union(&b)).is_empty());
            prop_assert_eq!(&serde_json::from_str::<Points>(&serde_json::to_string(&a).unwrap()).unwrap(), &a);
        }
    }
}
