//! Recipes: how the project's tests make a value of a type, and else how its code offers to.

use super::catalog::Catalog;
use super::cost::cost;
use super::limits::{DEEPEST_RECIPE, LONGEST_VALUE, MOST_SETTERS, RECIPES_PER_TYPE, VALUES_PER_PARAMETER};
use super::literals::VAGUE_NAMES;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::jdk::{self, Container};
use crate::model::names::{simple_name, top_level_of};
use crate::model::script::{Callee, Operation, Script};
use crate::model::shape::unlike_first;
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value};
use crate::stages::propose::guide::Guide;
use fastrand::Rng;
use heck::ToLowerCamelCase;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Any text will do for these.
const TAKE_TEXT: [&str; 3] = [OBJECT, "java.lang.Comparable", "java.io.Serializable"];
/// A class whose name ends with one of these is a collaborator, which a unit test does not build.
const COLLABORATORS: [&str; 9] =
    ["Service", "Repository", "Client", "Dao", "Gateway", "Template", "Publisher", "Sender", "Manager"];

#[derive(Default)]
pub struct Recipes {
    /// By the name of each type that the value has: a script and the position of the value, the shortest first.
    of_tests: HashMap<String, Vec<Arc<(Script, usize)>>>,
    mocked: HashSet<Arc<str>>,
    /// By the method, if that is known, and the name and type of its parameter.
    values: HashMap<(String, Parameter), Vec<Value>>,
    /// How often each of those was seen.
    counts: HashMap<Value, usize>,
}

/// Adds to a script the statements that give a value.
pub struct Maker<'a> {
    pub catalog: &'a Catalog<'a>,
    pub recipes: &'a Recipes,
    /// Of the test.
    pub package: &'a str,
    pub random: Rng,
    /// Whether it leaves nothing to chance, and takes the first way that works.
    pub is_plain: bool,
    /// What the script that it adds to has compared.
    pub guide: Option<&'a Guide>,
    /// Now and then it makes one of these for a supertype.
    pub subtypes: &'a [JavaType],
    /// For the name of a parameter or a property, that of the class which the code wraps its value in.
    pub wrappers: &'a [(String, String)],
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
        *self.counts.entry(value.clone()).or_default() += 1;
        for method in
            [method, ""].into_iter().filter(|_| *value != Value::Null && value.length() <= LONGEST_VALUE)
        {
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
            self.mocked.extend(
                script
                    .statements
                    .iter()
                    .filter(|it| it.operation == Operation::Mock)
                    .map(|it| it.gives.name.clone()),
            );
            let is_object = |at: &usize| {
                script[*at].callee().is_some() && catalog.classes.literal_type(&script[*at].gives).is_none()
            };
            for at in (0..script.end()).filter(is_object).filter(|at| !script[*at].gives.is_void()) {
                let end = script.users(at).last().unwrap_or(script.end());
                made.entry(script[at].gives.clone()).or_default().push(script.slice(at, end));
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

impl Maker<'_> {
    /// Never, where it is plain.
    pub fn chance(&mut self, percent: usize) -> bool {
        !self.is_plain && self.random.usize(..100) < percent
    }

    /// The earlier, the likelier.
    pub fn choose<'c, T>(&mut self, all: &'c [T]) -> Option<&'c T> {
        let draws = [(); 2].map(|()| self.random.usize(..all.len().max(1)));
        all.get(if self.is_plain { 0 } else { draws[0].min(draws[1]) })
    }

    /// A call with a receiver and arguments of the maker's choice, but for the first operands that are `given`.
    pub fn call(
        &mut self,
        script: &mut Script,
        callee: &Arc<Callee>,
        given: &[usize],
        depth: usize,
    ) -> Option<usize> {
        let (mut operands, start) = (given.to_vec(), script.end());
        let receiver = callee.has_receiver().then(|| (String::new(), self.catalog.type_named(&callee.owner)));
        for (name, kind) in receiver.iter().chain(&callee.parameters).skip(given.len()) {
            let is_receiver = operands.is_empty() && callee.has_receiver();
            let made = self.make(script, kind, (&callee.name, name), depth);
            // One object in two places would let the code mix them up.
            let is_twice = |at: &usize| {
                operands.contains(at) && (script[*at].operation == Operation::Mock || !self.chance(15))
            };
            let made = match made.filter(is_twice) {
                Some(at) => self.another(script, at, kind, (&callee.name, name), depth),
                None => made,
            };
            match made.filter(|at| !is_receiver || script[*at].operation != Operation::Mock) {
                Some(at) => operands.push(at),
                None => {
                    script.statements.truncate(start);
                    return None;
                }
            }
        }
        let made = script.push_call(callee, operands);
        if callee.is_constructor() {
            self.inject(script, made, depth);
        }
        if callee.parameters.is_empty()
            && (callee.is_constructor() || callee.name == "builder")
            && depth > 1
            && self.chance(35)
        {
            return Some(self.fill(script, made, depth));
        }
        Some(made)
    }

    /// Calls each setter of an empty object or builder, since code often needs most of them. Gives what is then the object.
    pub fn fill(&mut self, script: &mut Script, mut object: usize, depth: usize) -> usize {
        let kind = script[object].gives.clone();
        let is_setter = |it: &&Arc<Callee>| {
            let is_link = it.gives == kind && kind.name.ends_with("Builder");
            it.has_receiver()
                && it.is_public
                && it.parameters.len() == 1
                && (it.starts_with(&["set"]) || it.is_field() || is_link)
        };
        for setter in self.catalog.members(&kind).iter().filter(is_setter).take(MOST_SETTERS) {
            let call = self.call(script, setter, &[object], depth);
            object = call.filter(|at| script.is_fluent(*at)).unwrap_or(object);
        }
        object
    }

    /// Fills the fields of a new object that a container would.
    pub fn inject(&mut self, script: &mut Script, object: usize, depth: usize) {
        let members = self.catalog.members(&script[object].gives);
        for field in members.iter().filter(|it| it.injects() && self.catalog.may_use(it, self.package)) {
            self.call(script, field, &[object], depth);
        }
    }

    /// `purpose` is the name of the method that takes the value, and that of its parameter.
    pub fn make(
        &mut self,
        script: &mut Script,
        kind: &JavaType,
        purpose: (&str, &str),
        depth: usize,
    ) -> Option<usize> {
        let is_text = TAKE_TEXT.contains(&&*kind.name);
        if let Some(literal) =
            if is_text { Some(Type::String) } else { self.catalog.classes.literal_type(kind) }
        {
            return self.literal(
                script,
                purpose.0,
                Parameter { name: purpose.1.to_owned(), kind: literal },
                kind,
            );
        }
        let fits = |at: &usize| {
            script[*at].literal().is_none() && self.catalog.is_assignable(&script[*at].gives, kind)
        };
        let held = Vec::from_iter((0..script.end()).rev().filter(fits));
        // Of several mocks of the type, one that nothing has taken yet.
        let mock = held
            .iter()
            .rev()
            .copied()
            .filter(|at| script[*at].operation == Operation::Mock)
            .min_by_key(|at| script.users(*at).any(|it| script[it].stubbed().is_none()));
        mock.or_else(|| self.chance(35).then(|| self.choose(&held).copied())?).or_else(|| {
            (depth < DEEPEST_RECIPE).then(|| {
                self.items(script, kind, purpose, depth).or_else(|| self.object(script, kind, depth + 1))
            })?
        })
    }

    /// A second value of the type, where a call has the one at `taken` already.
    fn another(
        &mut self,
        script: &mut Script,
        taken: usize,
        kind: &JavaType,
        purpose: (&str, &str),
        depth: usize,
    ) -> Option<usize> {
        let mut apart = Script::default();
        let made = if script[taken].operation == Operation::Mock {
            self.mock(&mut apart, kind)
        } else {
            self.make(&mut apart, kind, purpose, depth)
        };
        made.map(|at| script.append(&apart) + at)
    }

    fn items(
        &mut self,
        script: &mut Script,
        kind: &JavaType,
        purpose: (&str, &str),
        depth: usize,
    ) -> Option<usize> {
        let parts = parts_of(kind)?;
        let count = if self.is_plain { 1 } else { [1, 1, 1, 0, 2][self.random.usize(..5)] };
        let mut operands = Vec::new();
        for _ in 0..count.min(if kind.is(jdk::OPTIONAL) { 1 } else { count }) {
            let made: Option<Vec<usize>> =
                parts.iter().map(|it| self.make(script, it, purpose, depth)).collect();
            operands.extend(made.into_iter().flatten());
        }
        Some(script.push(Operation::Items, operands, kind.clone()))
    }

    fn object(&mut self, script: &mut Script, kind: &JavaType, depth: usize) -> Option<usize> {
        let narrower =
            self.subtypes.iter().filter(|it| it.name != kind.name && self.catalog.is_assignable(it, kind));
        if depth > 1
            && self.chance(40)
            && let Some(narrower) = self.random.choice(Vec::from_iter(narrower))
        {
            return self.object(script, narrower, depth);
        }
        let is_open = self.catalog.classes.api(&kind.internal_name()).is_some_and(|it| it.is_interface());
        let is_collaborator = depth > 1
            && (COLLABORATORS.iter().any(|it| kind.name.ends_with(it))
                || is_open
                    && !self.recipes.of_tests.contains_key(&*kind.name)
                    && !self.has_plain_class(kind));
        let is_mocked = self.recipes.mocked.contains(&kind.name) || is_collaborator;
        // The real one would make it a test of two classes.
        let mocks_first = is_collaborator || is_mocked && depth > 1 && !self.chance(20);
        let fake = self
            .catalog
            .fake_for(kind)
            .filter(|_| !self.chance(50))
            .map(|it| script.push_call(&it, Vec::new()));
        let mock = fake.or_else(|| mocks_first.then(|| self.mock(script, kind))?);
        mock.or_else(|| (!self.chance(25)).then(|| self.as_tests_do(script, kind))?)
            .or_else(|| self.as_offered(script, kind, depth))
            .or_else(|| self.as_tests_do(script, kind))
            .or_else(|| (!is_mocked).then(|| self.lambda(script, kind, depth))?)
            .or_else(|| (is_mocked || !self.is_own_and_concrete(kind)).then(|| self.mock(script, kind))?)
    }

    /// For one of the JDK's functions, or where there is no Mockito, for any interface with one method.
    fn lambda(&mut self, script: &mut Script, kind: &JavaType, depth: usize) -> Option<usize> {
        let of_own = || {
            let class =
                self.catalog.classes.class(&kind.internal_name()).filter(|it| {
                    it.is_interface() && it.interfaces.is_empty() && !self.catalog.has_mockito
                })?;
            let only = class.methods.iter().filter(|it| !it.has_body()).exactly_one().ok()?;
            let members = self.catalog.members(kind);
            members.iter().find(|it| it.name == only.name).map(|it| (it.parameters.len(), it.gives.clone()))
        };
        let (count, result) = super::jdk::function(kind)
            .or_else(of_own)
            .filter(|_| self.catalog.may_name(kind, self.package))?;
        let answer =
            if result.is_void() { None } else { Some(self.make(script, &result, ("", "value"), depth)?) };
        Some(script.push(Operation::Lambda(count), Vec::from_iter(answer), kind.clone()))
    }

    /// Whether an object of the project that needs no other will do for it now and then, as for a strategy or a node.
    fn has_plain_class(&mut self, kind: &JavaType) -> bool {
        let is_plain = |it: &Arc<Callee>| {
            it.parameters.iter().all(|(_, it)| self.catalog.classes.literal_type(it).is_some())
        };
        self.catalog.producers(kind).iter().any(is_plain) && self.chance(40)
    }

    fn is_own_and_concrete(&self, kind: &JavaType) -> bool {
        self.catalog.classes.own.get(&kind.internal_name()).is_some_and(|it| it.is_concrete())
    }

    fn mock(&mut self, script: &mut Script, kind: &JavaType) -> Option<usize> {
        let class = self.catalog.classes.api(&kind.internal_name());
        let is_open = class.is_some_and(|it| !it.is_enum() && it.components.is_none())
            || self.recipes.mocked.contains(&kind.name);
        (self.catalog.has_mockito && is_open && self.catalog.may_name(kind, self.package))
            .then(|| script.push(Operation::Mock, Vec::new(), kind.clone()))
    }

    fn as_tests_do(&mut self, script: &mut Script, kind: &JavaType) -> Option<usize> {
        let all = self.recipes.of_tests.get(&*kind.name)?;
        let (recipe, value) = &**self.choose(all)?;
        let fits = self.catalog.is_assignable(&recipe[*value].gives, kind)
            && self.catalog.admits(recipe, self.package);
        fits.then(|| script.append(recipe) + value)
    }

    /// By a constant, a factory or a constructor, and failing those by a builder or another object.
    fn as_offered(&mut self, script: &mut Script, kind: &JavaType, depth: usize) -> Option<usize> {
        let is_fit = |it: &&Arc<Callee>| {
            let needs_itself =
                it.has_receiver() && self.catalog.is_assignable(&JavaType::named(&it.owner), kind);
            !needs_itself && self.catalog.may_use(it, self.package)
        };
        let of_library = self.catalog.producers_in_library(kind);
        let mut all = Vec::from_iter(self.catalog.producers(kind).iter().chain(&of_library).filter(is_fit));
        // Beside a public way, a hidden constructor is there for a framework.
        let has_public_way = all.iter().any(|it| it.is_public && !it.has_receiver());
        all.retain(|it| it.is_public || !has_public_way);
        // Nor is a factory that another class has for its own ends a way that a reader would expect.
        let is_own_way = |it: &&Arc<Callee>| is_own_way(it, self.catalog);
        if all.iter().any(|it| is_own_way(it) && !it.has_receiver() && !it.is_field()) {
            all.retain(is_own_way);
        }
        all.sort_by_key(|it| {
            let is_indirect = it.has_receiver() && !it.name.starts_with("build");
            let is_foreign = it.gives.name != kind.name
                || !self.catalog.is_own(&it.owner) && !it.owner.starts_with("java/");
            (
                is_indirect,
                it.is_deprecated,
                !it.is_public,
                is_foreign,
                !it.is_constructor(),
                // An exception reads better with a message.
                it.gives.name.ends_with("Exception") && !it.descriptor.starts_with("(Ljava/lang/String;)"),
                it.parameters.len(),
            )
        });
        (0..all.len().min(3)).find_map(|turn| {
            let chosen = if self.is_plain { all[turn] } else { *self.choose(&all)? };
            let is_generic =
                chosen.is_constructor() && chosen.gives.name == kind.name && chosen.gives != *kind;
            let exact = is_generic.then(|| {
                self.catalog.members(kind).iter().find(|it| it.signature() == chosen.signature()).cloned()
            });
            self.call(script, &exact.flatten().unwrap_or_else(|| chosen.clone()), &[], depth)
        })
    }
}

/// Whether it is a way that the class of its result has for making one, or a constant, or the tests' own.
fn is_own_way(callee: &Callee, catalog: &Catalog) -> bool {
    let is_kin = top_level_of(&callee.owner) == top_level_of(&callee.gives.internal_name())
        || callee.starts_with(&["build"]);
    (is_kin || callee.is_field() || !catalog.is_own(&callee.owner)) && !catalog.is_for_persistence(callee)
}

/// Of an array, a collection or an optional its element, and of a map its key and its value.
pub fn parts_of(kind: &JavaType) -> Option<Vec<JavaType>> {
    match Container::named(&kind.name) {
        Some(container) => Some((0..=usize::from(container.is_map())).map(|at| kind.argument(at)).collect()),
        None if kind.is(jdk::OPTIONAL) => Some(vec![kind.argument(0)]),
        None => Some(vec![kind.element()?]),
    }
}
