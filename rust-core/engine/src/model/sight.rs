//! Values that pass through a test, and what a trial can find out about them.

use super::ids::{NodeId, SightId};
use super::jdk;
use super::value::Value;
use serde::{Deserialize, Serialize};

/// An expression whose value a trial can look at.
#[derive(Clone, Debug)]
pub struct Sight {
    pub node: NodeId,
    pub source: SightSource,
    /// A primitive's keyword or a binary class name; empty where the class file does not tell.
    pub type_name: String,
    /// Where an assertion compares it with a fixed value: that value's expression.
    pub expected: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SightSource {
    /// What a call gives, or an assertion checks.
    Result,
    /// An object that the test holds, as it is about to be used. Naming it again does nothing.
    Held,
    /// A parameter that the test's own table fills.
    OwnTable,
}

/// One thing to find out at a sight.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Look {
    pub sight: SightId,
    /// The declaring class and the name of each method to call in turn.
    pub accessors: Vec<(String, String)>,
    /// Asks instead whether the object is the one at this earlier sight.
    pub twin: Option<SightId>,
    /// Whether a short array or list is to be seen as a value.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unpacks: bool,
    /// Of what it gives, as in [`Sight`].
    #[serde(skip)]
    pub type_name: String,
}

/// What one look gave.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Seen {
    Value(Value),
    /// Neither null nor a value that a literal can spell.
    Object,
    Threw,
    /// The test did not get there, or had thrown by then.
    Missed,
    /// Looking changed the object, or looking again gave something else.
    Unsteady,
}

/// What one trial saw. It may hold a secret, so it is never stored.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Sighting {
    /// One for each look of its setup.
    pub seen: Vec<Seen>,
    /// Of what the trial threw.
    pub message: Seen,
}

impl Look {
    /// At the value itself.
    pub fn at(id: SightId, sight: &Sight) -> Look {
        Look { sight: id, accessors: Vec::new(), twin: None, unpacks: false, type_name: String::new() }
            .giving(&sight.type_name)
    }

    pub fn giving(self, type_name: &str) -> Look {
        // Not every library compares arrays of decimals or of boxes.
        let element = type_name.strip_suffix("[]").unwrap_or_default();
        let is_comparable =
            matches!(element, "byte" | "char" | "short" | "int" | "long" | "java.lang.String");
        Look { unpacks: is_comparable || type_name == jdk::LIST, type_name: type_name.to_owned(), ..self }
    }

    pub fn is_bare(&self) -> bool {
        self.accessors.is_empty() && self.twin.is_none()
    }
}
