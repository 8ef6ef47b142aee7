//! Hashes of content. They order rows and stand in `applied.json`, so the function must not change.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::hash::Hash;
use xxhash_rust::xxh3::Xxh3;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Key(u128);

pub fn key_of(content: &impl Hash) -> Key {
    let mut hasher = Xxh3::new();
    content.hash(&mut hasher);
    Key(hasher.digest128())
}

impl Key {
    /// Enough to tell apart the trials of one test.
    pub fn short(self) -> u64 {
        self.0 as u64
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:032x}", self.0)
    }
}
