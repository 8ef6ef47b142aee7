//! Makes a value of a type: as the project's tests do, as production had it, or as its code offers to.

use super::catalog::Catalog;
use super::limits::{DEEPEST_RECIPE, MOST_SETTERS};
use super::recipes::{Recipes, is_own_way};
use crate::java::validation::Constraints;
use crate::model::callee::Callee;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::jdk::{self, Container};
use crate::model::names;
use crate::model::script::{Operation, Script};
use crate::model::types::{Parameter, Type};
use crate::stages::propose::guide::Guide;
use fastrand::Rng;
use itertools::Itertools;
use std::sync::Arc;

/// Any text will do for these.
const TAKE_TEXT: [&str; 3] = [OBJECT, "java.lang.Comparable", "java.io.Serializable"];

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
            let is_twice = |at: &usize| operands.contains(at) && (script[*at].is_mock() || !self.chance(15));
            let made = match made.filter(is_twice) {
                Some(at) => self.another(script, at, kind, (&callee.name, name), depth),
                None => made,
            };
            match made.filter(|at| !is_receiver || !script[*at].is_mock()) {
                Some(at) => {
                    if let Some(position) = operands.len().checked_sub(usize::from(callee.has_receiver())) {
                        let constraints = Constraints::of_argument(callee, position, self.catalog.classes);
                        self.make_valid(script, at, &callee.name, &constraints);
                    }
                    operands.push(at);
                }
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
            it.is_setter() || is_link && it.has_receiver() && it.is_public && it.parameters.len() == 1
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
            // Code may want an entity that has been stored, or one that has not.
            if !field.sets_key() || self.chance(50) {
                self.call(script, field, &[object], depth);
            }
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
            .filter(|at| script[*at].is_mock())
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
        let made = if script[taken].is_mock() {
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
        // Where any exception will do, a particular one would mislead.
        if kind.is("java.lang.Throwable") && !self.chance(20) {
            return self.as_offered(script, &JavaType::named("java.lang.RuntimeException"), depth);
        }
        let is_open = self.catalog.classes.api(&kind.internal_name()).is_some_and(|it| it.is_interface());
        let is_collaborator = depth > 1
            && (names::is_collaborator(&kind.name)
                || self.extends_a_library(kind) && self.chance(50)
                || is_open
                    && !self.recipes.of_tests.contains_key(&*kind.name)
                    && !self.has_plain_class(kind));
        let is_mocked = self.recipes.mocked.contains(&kind.name) || is_collaborator;
        // The real one would make it a test of two classes.
        let mocks_first = is_collaborator || is_mocked && depth > 1 && !self.chance(20);
        let seen = self.recipes.of_field.get(&kind.name).filter(|_| self.chance(30));
        let seen = seen.and_then(|all| self.random.choice(all));
        if let Some(rebuilt) =
            seen.and_then(|json| self.rebuilt(script, json, kind, ("", "value"), &mut Vec::new()))
        {
            return Some(rebuilt);
        }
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

    /// As a framework's token or event does, which may be hard to build.
    fn extends_a_library(&self, kind: &JavaType) -> bool {
        let classes = self.catalog.classes;
        let parent = classes.own.get(&kind.internal_name()).and_then(|it| it.superclass.as_deref());
        parent.is_some_and(|it| classes.compiles_with(it) && !self.catalog.is_own(it))
            && !self.recipes.of_tests.contains_key(&*kind.name)
    }

    fn is_own_and_concrete(&self, kind: &JavaType) -> bool {
        self.catalog.classes.own.get(&kind.internal_name()).is_some_and(|it| it.is_concrete())
    }

    fn mock(&mut self, script: &mut Script, kind: &JavaType) -> Option<usize> {
        let class = self.catalog.classes.api(&kind.internal_name());
        let is_open = class.is_some_and(|it| !it.is_enum() && it.components.is_none())
            || self.recipes.mocked.contains(&kind.name);
        // A mock of an exception has no stack trace to tell where it came from.
        (self.catalog.has_mockito
            && is_open
            && !kind.name.ends_with("Exception")
            && self.catalog.may_name(kind, self.package))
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
        // Beside a public way, a hidden constructor is there for a framework. A constant gives no object to change.
        let has_public_way = all.iter().any(|it| it.is_public && !it.has_receiver() && !it.is_field());
        all.retain(|it| it.is_public || !has_public_way);
        // A count of milliseconds tells a reader nothing.
        if kind.is("java.util.Date") && all.iter().any(|it| it.name == "from") {
            all.retain(|it| it.name == "from");
        }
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
                !wraps(it, kind),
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
            if wraps(chosen, kind) {
                let parameters = vec![(chosen.parameters[0].0.clone(), kind.argument(0).bound())];
                let exact = Callee { parameters, gives: kind.clone(), ..Callee::clone(chosen) };
                return self.call(script, &Arc::new(exact), &[], depth - 1);
            }
            let is_generic =
                chosen.is_constructor() && chosen.gives.name == kind.name && chosen.gives != *kind;
            let exact = is_generic.then(|| {
                self.catalog.members(kind).iter().find(|it| it.signature() == chosen.signature()).cloned()
            });
            self.call(script, &exact.flatten().unwrap_or_else(|| chosen.clone()), &[], depth)
        })
    }
}

/// Whether it is a factory such as `ResponseEntity.ok(body)`, which takes just what the type is of.
fn wraps(factory: &Callee, kind: &JavaType) -> bool {
    let takes_any = matches!(&factory.parameters[..], [(_, only)] if only.is(OBJECT));
    let is_of_one = matches!(&kind.arguments[..], [only] if !only.is(OBJECT));
    factory.is_static && factory.gives.name == kind.name && takes_any && is_of_one
}

/// Of an array, a collection or an optional its element, and of a map its key and its value.
pub fn parts_of(kind: &JavaType) -> Option<Vec<JavaType>> {
    match Container::named(&kind.name) {
        Some(container) => Some((0..=usize::from(container.is_map())).map(|at| kind.argument(at)).collect()),
        None if kind.is(jdk::OPTIONAL) => Some(vec![kind.argument(0)]),
        None => Some(vec![kind.element()?]),
    }
}
