//! Values that pass through a test, and what a trial can find out about them.

use super::ids::{NodeId, SubjectId};
use super::jdk;
use super::value::Value;
use serde::{Deserialize, Serialize};

/// An expression of a test that a new check could be about.
#[derive(Clone, Debug)]
pub struct Subject {
    pub node: NodeId,
    pub source: SubjectSource,
    /// A primitive's keyword or a binary class name; empty where the class file does not tell.
    pub type_name: String,
    /// Where an assertion compares it with a fixed value: that value's expression.
    pub expected: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SubjectSource {
    /// What a call gives, or an assertion checks.
    Result,
    /// An object that the test holds, as it is about to be used. Naming it again does nothing.
    Held,
    /// The same, once the last statement that calls a method on it has run.
    Left,
    /// A parameter that the test's own table fills.
    OwnTable,
}

/// One thing to find out about a subject.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Observation {
    pub subject: SubjectId,
    /// The declaring class and the name of each method to call in turn.
    pub accessors: Vec<(String, String)>,
    /// Whether a short array, collection or map counts as a value.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unpacks: bool,
    /// Of what it gives, as in [`Subject`]. A worker is not told it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub type_name: String,
}

/// What one observation gave.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Observed {
    Value(Value),
    /// Neither null nor a value that a literal can spell.
    Object,
    Threw,
    /// The test did not get there, or had thrown by then.
    Missed,
    /// The accessor changed the object, or a second call gave something else.
    Unsteady,
}

/// All that one trial observed. It may hold a secret, so it is never stored.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct ObservedValues {
    /// One for each observation of its setup.
    pub values: Vec<Observed>,
    /// The class of the first exception, whether or not the test caught it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exception: Option<String>,
    pub message: Observed,
}

/// What a check of an applied test expects, and what it finds. It may hold a secret, so it is never stored.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Sighting {
    pub place: usize,
    pub expected: Observed,
    pub found: Observed,
    /// Of what it finds. Empty for null.
    pub type_name: String,
}

impl Observation {
    /// Of the value itself.
    pub fn of(id: SubjectId, subject: &Subject) -> Observation {
        let (accessors, unpacks, type_name) = Default::default();
        Observation { subject: id, accessors, unpacks, type_name }.giving(&subject.type_name)
    }

    pub fn giving(self, type_name: &str) -> Observation {
        // Not every library compares arrays of decimals or of boxes.
        let element = type_name.strip_suffix("[]").unwrap_or_default();
        let is_comparable =
            matches!(element, "byte" | "char" | "short" | "int" | "long" | "java.lang.String");
        let unpacks = is_comparable || [jdk::LIST, "java.util.Set", "java.util.Map"].contains(&type_name);
        Observation { unpacks, type_name: type_name.to_owned(), ..self }
    }

    pub fn is_bare(&self) -> bool {
        self.accessors.is_empty()
    }
}
