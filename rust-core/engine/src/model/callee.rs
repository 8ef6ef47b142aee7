//! What a statement of a script calls, reads or sets.

use super::java_type::JavaType;
use super::web::HttpRequest;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The field of an entity that its database fills.
pub const KEY: &str = "id";

/// A method whose name starts with one of these only tells something.
const QUERIES: [&str; 12] =
    ["get", "is", "has", "to", "size", "equals", "same", "contains", "compare", "find", "can", "hash"];

/// A method, a constructor or a field, with the type arguments of the object that it is used on.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Callee {
    /// The internal name of the class that declares it.
    pub owner: String,
    pub name: String,
    /// Empty for a field. One that is set has a parameter.
    pub descriptor: String,
    /// Each with its name.
    pub parameters: Vec<(String, JavaType)>,
    pub gives: JavaType,
    /// The binary names in its `throws` clause.
    pub thrown: Vec<String>,
    pub is_static: bool,
    pub is_public: bool,
    pub is_variadic: bool,
    pub is_deprecated: bool,
    /// The internal name of the class of tests that alone can use it, and without a receiver.
    pub host: Option<String>,
    /// What is sent in the place of a call, where it is a controller's method. Its parameters are the request's parts.
    pub request: Option<Arc<HttpRequest>>,
    /// Whether it sets what code later asks its thread for, such as the current user.
    pub fills_holder: bool,
}

impl Callee {
    pub fn is_constructor(&self) -> bool {
        self.name == "<init>"
    }

    pub fn is_field(&self) -> bool {
        self.descriptor.is_empty()
    }

    /// Whether it sets a field that only a container or a database is meant to.
    pub fn injects(&self) -> bool {
        self.is_field() && !self.parameters.is_empty() && !self.is_public
    }

    pub fn sets_key(&self) -> bool {
        self.injects() && self.name == KEY
    }

    pub fn is_setter(&self) -> bool {
        self.has_receiver()
            && self.is_public
            && self.parameters.len() == 1
            && (self.starts_with(&["set"]) || self.is_field())
    }

    pub fn has_receiver(&self) -> bool {
        !self.is_static && !self.is_constructor() && self.host.is_none()
    }

    /// Whether the first word of its name is one of these.
    pub fn starts_with(&self, verbs: &[&str]) -> bool {
        let mut rests = verbs.iter().filter_map(|verb| self.name.strip_prefix(verb));
        rests.any(|rest| !rest.starts_with(char::is_lowercase))
    }

    /// Going by its name and its result.
    pub fn may_change_something(&self) -> bool {
        !self.is_constructor() && (self.gives.is_void() || !self.is_field() && !self.starts_with(&QUERIES))
    }

    /// Whether it tells if another object is like its receiver, as `equals` does.
    pub fn compares(&self) -> bool {
        self.has_receiver()
            && self.parameters.len() == 1
            && self.gives.is("boolean")
            && self.starts_with(&["equals", "same"])
    }

    /// Whether it tells if a cursor has more.
    pub fn advances(&self) -> bool {
        self.parameters.is_empty()
            && self.gives.is("boolean")
            && self.starts_with(&["next", "hasNext", "hasMore"])
    }

    /// What tells it from the other methods of its object.
    pub fn signature(&self) -> String {
        format!("{}{}", self.name, self.descriptor)
    }
}
