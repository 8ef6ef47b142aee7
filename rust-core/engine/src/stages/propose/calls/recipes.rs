//! Recipes: how the project's tests make a value of a type, and which values they pass.

use super::catalog::Catalog;
use super::cost::cost;
use super::limits::{LONGEST_VALUE, RECIPES_PER_TYPE, VALUES_PER_PARAMETER};
use super::literals::VAGUE_NAMES;
use crate::model::callee::Callee;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::names::{simple_name, top_level_of};
use crate::model::script::Script;
use crate::model::shape::unlike_first;
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value};
use heck::ToLowerCamelCase;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Recipes {
    /// By the name of each type that the value has: a script and the position of the value, the shortest first.
    pub of_tests: HashMap<String, Vec<Arc<(Script, usize)>>>,
    pub mocked: HashSet<Arc<str>>,
    /// By the method, if that is known, and the name and type of its parameter.
    values: HashMap<(String, Parameter), Vec<Value>>,
    /// How often each of those was seen.
    counts: HashMap<Value, usize>,
    /// By the name of its declared type, objects that production passed, as JSON.
    pub of_field: HashMap<Arc<str>, Vec<String>>,
}

impl Recipes {
    /// The rows that a method really got.
    pub fn learn_rows<'r>(&mut self, target: &Target, rows: impl Iterator<Item = &'r Row>) {
        // A time or an id that a test passed is mostly of that moment.
        let is_lasting = |(it, _): &(&Parameter, _)| !matches!(it.kind, Type::Notation(it) if it.factory == "parse" || it.factory == "fromString");
        for (parameter, value) in rows.flat_map(|row| target.parameters.iter().zip(row)).filter(is_lasting) {
            self.learn_value(&target.name, parameter, value);
        }
    }

    fn learn_value(&mut self, method: &str, parameter: &Parameter, value: &Value) {
        if *value == Value::Null || value.length() > LONGEST_VALUE {
            return;
        }
        *self.counts.entry(value.clone()).or_default() += 1;
        for method in [method, ""] {
            let known = self.values.entry((method.to_owned(), parameter.clone())).or_default();
            if known.len() < 4 * VALUES_PER_PARAMETER && !known.contains(value) {
                known.push(value.clone());
            }
        }
    }

    /// Each object that these scripts give to a call or call a method on, as it is by then.
    pub fn learn_scripts(&mut self, scripts: &[Script], catalog: &Catalog) {
        let mut made: HashMap<JavaType, Vec<(Script, usize)>> = HashMap::new();
        for script in scripts {
            for (at, literal) in script.literals() {
                let method = script.users(at).find_map(|user| script[user].callee());
                self.learn_value(method.map_or("", |it| &it.name), &literal.parameter, &literal.value);
                // The text of a `TrackingId` will do for a `String trackingId`.
                if let Some(wrapper) = method.filter(|it| it.is_constructor() && it.parameters.len() == 1) {
                    let name = simple_name(&wrapper.owner).to_lower_camel_case();
                    self.learn_value("", &Parameter { name, ..literal.parameter.clone() }, &literal.value);
                }
            }
            self.mocked
                .extend(script.statements.iter().filter(|it| it.is_mock()).map(|it| it.gives.name.clone()));
            let is_object = |at: &usize| {
                script[*at].callee().is_some() && catalog.classes.literal_type(&script[*at].gives).is_none()
            };
            for at in (0..script.end()).filter(is_object).filter(|at| !script[*at].gives.is_void()) {
                let end = script.users(at).last().unwrap_or(script.end());
                let slice = Some(script.slice(at, end)).filter(|it| it.0.host().is_none());
                made.entry(script[at].gives.clone()).or_default().extend(slice);
            }
        }
        for (kind, mut all) in made.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)) {
            // What another class of the project gave would make it a test of that one too.
            let is_direct = |(script, at): &(Script, usize)| {
                script[*at].callee().is_some_and(|it| is_own_way(it, catalog))
            };
            if all.iter().any(is_direct) {
                all.retain(is_direct);
            }
            all.sort_by_key(|(script, _)| cost(script));
            let unlike = unlike_first(all.into_iter().unique(), |(script, _)| script.shape());
            let all = Vec::from_iter(unlike.into_iter().take(RECIPES_PER_TYPE).map(Arc::new));
            for name in catalog.classes.names_above(&kind).into_iter().filter(|it| it != OBJECT) {
                self.of_tests.entry(name).or_default().extend(all.iter().cloned());
            }
        }
        self.of_tests.values_mut().for_each(|all| all.sort_by_key(|it| cost(&it.0)));
        // A text that many tests use is an ordinary one, and a rare one an oddity of some test.
        for ((_, parameter), known) in &mut self.values {
            known.sort_by_key(|it| Reverse(if parameter.kind.is_text() { self.counts[it] } else { 0 }));
            known.truncate(VALUES_PER_PARAMETER);
        }
    }

    /// Those that the method got, or else those of any parameter with that name and type.
    pub fn values(&self, method: &str, parameter: &Parameter) -> &[Value] {
        let of = |method: &str| self.values.get(&(method.to_owned(), parameter.clone()));
        let is_telling = !VAGUE_NAMES.contains(&&*parameter.name);
        of(method).or_else(|| of("").filter(|_| is_telling)).map_or(&[], Vec::as_slice)
    }
}

/// Whether it is a way that the class of its result has for making one, or a constant, or the tests' own.
pub fn is_own_way(callee: &Callee, catalog: &Catalog) -> bool {
    let is_kin = top_level_of(&callee.owner) == top_level_of(&callee.gives.internal_name())
        || callee.starts_with(&["build"]);
    (is_kin || callee.is_field() || !catalog.is_own(&callee.owner)) && !catalog.is_for_persistence(callee)
}
