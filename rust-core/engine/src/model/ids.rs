//! What tells one thing from others of its kind. A list of them takes no other kind of id.

use serde::{Deserialize, Serialize};
use std::fmt;

pub use typed_index_collections::TiVec;

macro_rules! positions {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
        #[serde(transparent)]
        pub struct $name(usize);

        impl From<usize> for $name {
            fn from(position: usize) -> $name {
                $name(position)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.0
            }
        }
    )*};
}

positions! {
    /// Among a test's sites, in source order.
    SiteId,
    /// Among a test's assertions, in source order.
    AssertionId,
    /// Among a test's actions, in source order.
    ActionId,
    /// Among the expressions of a test whose value a trial can replace.
    SlotId,
    /// Among the expressions of a test whose value a trial can observe.
    SubjectId,
    /// Among a candidate's rows, in the order that they are tried.
    RowId,
    /// Among a candidate's variants: first the paper's, then the linked ones.
    VariantId,
}

impl AssertionId {
    /// From 1, as people are told it.
    pub fn number(self) -> usize {
        self.0 + 1
    }
}

/// A node of a source file's syntax tree.
pub type NodeId = u32;

/// A piece of a test's body that a trial can leave out.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub enum Part {
    Assertion(AssertionId),
    Action(ActionId),
}

impl Part {
    /// What a probe calls it. Actions count on from the test's assertions.
    pub fn in_probe(self, assertions: usize) -> usize {
        match self {
            Part::Assertion(assertion) => assertion.0,
            Part::Action(action) => assertions + action.0,
        }
    }

    pub fn from_probe(number: usize, assertions: usize) -> Part {
        number.checked_sub(assertions).map_or(Part::Assertion(number.into()), |it| Part::Action(it.into()))
    }
}

/// `acme.CartTest#addsItem`
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct TestId(String);

impl TestId {
    /// `class` is a binary name.
    pub fn new(class: &str, method: &str) -> TestId {
        TestId(format!("{class}#{method}"))
    }

    pub fn class_and_method(&self) -> (&str, &str) {
        self.0.split_once('#').unwrap_or_default()
    }
}

impl fmt::Display for TestId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
