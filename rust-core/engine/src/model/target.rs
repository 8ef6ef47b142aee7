//! A method or constructor whose arguments proze varies.

use super::types::{Parameter, Type};
use super::value::Row;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Target {
    /// `acme.Cart#add(java.lang.String,int)`, with binary class names.
    pub id: String,
    /// The class or interface that declares it, as in `acme/Cart`.
    pub owner: String,
    /// `<init>` for a constructor.
    pub name: String,
    pub descriptor: String,
    /// Those that a row fills.
    pub parameters: Vec<Parameter>,
    /// Where the others stand among all that it declares. They stay as the test wrote them.
    pub uncaptured: Vec<usize>,
    /// Those of the others that the agent reads by their fields in production, each with its position.
    pub objects: Vec<(usize, String)>,
    /// Whether no test calls it, so that only production gives it rows.
    pub is_uncalled: bool,
    /// The project's classes that hold a body for it: the owner and those that override it.
    pub implementations: Vec<String>,
    pub indirect: Option<Indirect>,
}

/// A target whose row holds what tests put into a wrapper or a helper, and not what the method itself gets.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Indirect {
    /// The id of the method itself.
    pub source: String,
    /// For each column, the source's column that gets the same value, if each has one.
    pub feeds: Option<Vec<usize>>,
    /// What the tests' sources spell out, since no agent sees it.
    pub written: Vec<Row>,
}

impl Target {
    /// How many values a captured row has, with those that only hold a place.
    pub fn arity(&self) -> usize {
        self.parameters.len() + self.uncaptured.len()
    }

    /// Where each of `parameters` stands in such a row.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.arity()).filter(|position| !self.uncaptured.contains(position))
    }

    /// With its objects for parameters, as texts.
    pub fn of_objects(&self) -> Target {
        let parameter = |(_, name): &(usize, String)| Parameter { name: name.clone(), kind: Type::String };
        Target { parameters: self.objects.iter().map(parameter).collect(), ..self.clone() }
    }

    /// Whether a row is all that the call gets.
    pub fn is_wholly_captured(&self) -> bool {
        self.uncaptured.is_empty() && self.indirect.is_none()
    }

    /// Whether it takes scalars alone, straight from the test, as the paper's targets do.
    pub fn is_of_paper(&self) -> bool {
        self.is_wholly_captured() && self.parameters.iter().all(|it| it.kind.is_scalar())
    }

    /// One for each id, with all that modules and sites know of it. Sorted.
    pub fn merged<'a>(all: impl IntoIterator<Item = &'a Target>) -> Vec<Target> {
        let mut by_id: BTreeMap<&str, Target> = BTreeMap::new();
        for target in all {
            let known = by_id.entry(&target.id).or_insert_with(|| target.clone());
            extend_sorted(&mut known.implementations, &target.implementations);
            if let Some((own, other)) = known.indirect.as_mut().zip(target.indirect.as_ref()) {
                extend_sorted(&mut own.written, &other.written);
            }
        }
        by_id.into_values().collect()
    }
}

fn extend_sorted<T: Clone + Ord>(sorted: &mut Vec<T>, more: &[T]) {
    for item in more {
        if let Err(position) = sorted.binary_search(item) {
            sorted.insert(position, item.clone());
        }
    }
}
