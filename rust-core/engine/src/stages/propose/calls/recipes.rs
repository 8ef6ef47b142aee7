//! Recipes: how the project's tests make a value of a type, and else how its code offers to.

use super::catalog::Catalog;
use super::cost::cost;
use super::limits::{DEEPEST_RECIPE, LONGEST_VALUE, MOST_SETTERS, RECIPES_PER_TYPE, VALUES_PER_PARAMETER};
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::jdk::{self, Container};
use crate::model::names::top_level_of;
use crate::model::script::{Callee, Literal, Operation, Script};
use crate::model::shape::unlike_first;
use crate::model::target::Target;
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::{Row, Value};
use crate::stages::propose::guide::Guide;
use fastrand::Rng;
use heck::ToLowerCamelCase;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Any text will do for these.
const TAKE_TEXT: [&str; 3] = [OBJECT, "java.lang.Comparable", "java.io.Serializable"];
/// A class whose name ends with one of these is a collaborator, which a unit test does not build.
const COLLABORATORS: [&str; 9] =
    ["Service", "Repository", "Client", "Dao", "Gateway", "Template", "Publisher", "Sender", "Manager"];
/// Two parameters of such a name have nothing in common.
const VAGUE_NAMES: [&str; 4] = ["value", "text", "str", "arg"];
const POSITIONS: [&str; 6] = ["index", "offset", "pos", "start", "from", "begin"];

#[derive(Default)]
pub struct Recipes {
    /// By the name of each type that the value has: a script and the position of the value, the shortest first.
    of_tests: HashMap<String, Vec<Arc<(Script, usize)>>>,
    mocked: HashSet<Arc<str>>,
    /// By the method, if that is known, and the name and type of its parameter.
    values: HashMap<(String, Parameter), Vec<Value>>,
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
        for method in
            [method, ""].into_iter().filter(|_| *value != Value::Null && value.length() <= LONGEST_VALUE)
        {
            let known = self.values.entry((method.to_owned(), parameter.clone())).or_default();
            if known.len() < VALUES_PER_PARAMETER && !known.contains(value) {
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
            all.sort_by_key(|(script, _)| cost(script));
            let unlike = unlike_first(all.into_iter().unique(), |(script, _)| script.shape());
            let all = Vec::from_iter(unlike.into_iter().take(RECIPES_PER_TYPE).map(Arc::new));
            for name in catalog.classes.names_above(&kind).into_iter().filter(|it| it != OBJECT) {
                self.of_tests.entry(name).or_default().extend(all.iter().cloned());
            }
        }
        self.of_tests.values_mut().for_each(|all| all.sort_by_key(|it| cost(&it.0)));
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
    fn chance(&mut self, percent: usize) -> bool {
        !self.is_plain && self.random.usize(..100) < percent
    }

    /// The earlier, the likelier.
    fn choose<'c, T>(&mut self, all: &'c [T]) -> Option<&'c T> {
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
            let made = match made.filter(|at| operands.contains(at) && !self.chance(15)) {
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
        let as_literal = if is_text { Some(Type::String) } else { self.catalog.classes.literal_type(kind) };
        let fits = |at: &usize| match script[*at].literal() {
            Some(it) => Some(&it.parameter.kind) == as_literal.as_ref() && it.parameter.kind.is_text(),
            None => as_literal.is_none() && self.catalog.is_assignable(&script[*at].gives, kind),
        };
        let held = Vec::from_iter((0..script.end()).rev().filter(fits));
        // Of several mocks of the type, one that nothing has taken yet.
        let mock = held
            .iter()
            .rev()
            .copied()
            .filter(|at| script[*at].operation == Operation::Mock)
            .min_by_key(|at| script.users(*at).any(|it| script[it].stubbed().is_none()));
        if let Some(at) = mock.or_else(|| self.chance(35).then(|| self.choose(&held).copied())?) {
            return Some(at);
        }
        match as_literal {
            Some(literal) => {
                let parameter = Parameter { name: purpose.1.to_owned(), kind: literal };
                let value = self.value(purpose.0, &parameter)?;
                let is_taken = |value: &Value| {
                    script.literals().any(|(_, it)| it.value == *value && it.parameter.kind == parameter.kind)
                };
                let others = self
                    .recipes
                    .values(purpose.0, &parameter)
                    .iter()
                    .cloned()
                    .chain((1..9).filter_map(|by| next_to(&value, by)));
                let is_free = |it: &Value| !is_taken(it) && it.conformed(&parameter.kind).is_some();
                let value = is_taken(&value)
                    .then(|| others.into_iter().find(is_free))
                    .flatten()
                    .unwrap_or(value.clone());
                Some(push_literal(script, parameter, value, kind))
            }
            None if depth < DEEPEST_RECIPE => {
                self.items(script, kind, purpose, depth).or_else(|| self.object(script, kind, depth + 1))
            }
            None => None,
        }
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

    pub fn value(&mut self, method: &str, parameter: &Parameter) -> Option<Value> {
        if let Some(operand) = self.chance(30).then(|| self.operand(&parameter.kind)).flatten() {
            return Some(operand);
        }
        let known = self.recipes.values(method, parameter);
        let is_open = !matches!(parameter.kind, Type::Enum(_));
        let known =
            if self.chance(if is_open { 25 } else { 70 }) { None } else { self.choose(known).cloned() };
        let property = method
            .strip_prefix("set")
            .or(method.strip_prefix("add"))
            .filter(|_| VAGUE_NAMES.contains(&&*parameter.name));
        known.or_else(|| {
            self.plainest(
                &parameter.kind,
                &property.map_or(parameter.name.clone(), |it| it.to_lower_camel_case()),
            )
        })
    }

    /// The code may ask for it from a property that no literal has set so far.
    fn operand(&mut self, kind: &Type) -> Option<Value> {
        let both = self.guide?.pick(&mut self.random)?;
        let operand = if self.random.bool() { both.0 } else { both.1 };
        let number =
            operand.whole_number().zip(kind.primitive()).and_then(|(it, kind)| Value::whole(kind, it));
        number.or_else(|| operand.conformed(kind)).filter(|it| *it != Value::Null)
    }

    fn plainest(&mut self, kind: &Type, name: &str) -> Option<Value> {
        let word = if name.len() > 3 && name.is_ascii() && name != "value" { name } else { "a" };
        let count = if self.is_plain { 1 } else { [1, 1, 0, 2][self.random.usize(..4)] };
        let value = match kind {
            Type::Primitive(kind) | Type::Boxed(kind) => match kind {
                Primitive::Boolean => Value::Boolean(self.chance(50)),
                Primitive::Char => Value::Char(b'a'.into()),
                _ if POSITIONS.iter().any(|it| name.to_lowercase().contains(it)) => Value::whole(*kind, 0)?,
                _ => Value::whole(
                    *kind,
                    if self.chance(50) { [0, 2, 3, 10][self.random.usize(..4)] } else { 1 },
                )?,
            },
            Type::Notation(notation) => Value::text(notation.example),
            Type::Enum(class) => {
                let members = self.catalog.members(&JavaType::named(class));
                let constants =
                    members.iter().filter(|it| it.is_field() && it.is_static && it.gives.is(class));
                let constants = Vec::from_iter(constants.filter(|it| !it.name.contains(char::is_lowercase)));
                let chosen = if self.is_plain { constants.first() } else { self.random.choice(&constants) };
                Value::Enum(chosen?.name.as_str().into())
            }
            _ if kind.is_array_of(Primitive::Byte) => Value::Bytes(b"abc"[..].into()),
            _ if kind.is_text() || kind.is_array_of(Primitive::Char) => Value::text(word),
            Type::Optional(element) => {
                Value::Items(self.plainest(element, name).into_iter().take(count).collect())
            }
            Type::Array(element) | Type::Collection(_, element) => {
                Value::Items((0..count).filter_map(|_| self.plainest(element, "")).collect())
            }
            Type::Map(_, both) => Value::entries(
                self.plainest(&both[0], "").zip(self.plainest(&both[1], "")).filter(|_| count > 0),
            ),
            _ => return None,
        };
        value.conformed(kind)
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
        let is_open = self.catalog.classes.class(&kind.internal_name()).is_some_and(|it| it.is_interface());
        let is_collaborator = depth > 1
            && (COLLABORATORS.iter().any(|it| kind.name.ends_with(it))
                || is_open && !self.recipes.of_tests.contains_key(&*kind.name));
        let is_mocked = self.recipes.mocked.contains(&kind.name) || is_collaborator;
        let mocks_first = is_mocked && depth > 1 && !self.chance(20);
        let mock = mocks_first.then(|| self.mock(script, kind)).flatten();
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

    fn is_own_and_concrete(&self, kind: &JavaType) -> bool {
        self.catalog.classes.own.get(&kind.internal_name()).is_some_and(|it| it.is_concrete())
    }

    fn mock(&mut self, script: &mut Script, kind: &JavaType) -> Option<usize> {
        let class = self.catalog.classes.class(&kind.internal_name());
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
        let is_own_way = |it: &&Arc<Callee>| {
            let is_kin = top_level_of(&it.owner) == top_level_of(&it.gives.internal_name())
                || it.is_field()
                || !self.catalog.is_own(&it.owner);
            is_kin && !self.catalog.is_for_persistence(it)
        };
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

/// A greater number, or a later day.
fn next_to(value: &Value, by: i64) -> Option<Value> {
    match value.whole_number() {
        Some(number) => Value::whole(value.primitive()?, number.checked_add(by).filter(|_| number != 0)?),
        None => value
            .as_text()
            .filter(|it| it.contains("03-01"))
            .map(|it| Value::text(&it.replace("03-01", &format!("03-0{}", by + 1)))),
    }
}

/// Of an array, a collection or an optional its element, and of a map its key and its value.
pub fn parts_of(kind: &JavaType) -> Option<Vec<JavaType>> {
    match Container::named(&kind.name) {
        Some(container) => Some((0..=usize::from(container.is_map())).map(|at| kind.argument(at)).collect()),
        None if kind.is(jdk::OPTIONAL) => Some(vec![kind.argument(0)]),
        None => Some(vec![kind.element()?]),
    }
}

/// `wanted` is the type that it is given as.
pub fn push_literal(script: &mut Script, parameter: Parameter, value: Value, wanted: &JavaType) -> usize {
    let is_own_type = parameter.kind.name() == *wanted.name && parameter.kind != Type::CharSequence;
    let name = if parameter.kind.is_text() { Type::String.name() } else { parameter.kind.name() };
    let gives = if is_own_type { wanted.clone() } else { JavaType::named(&name) };
    script.push(
        Operation::Literal(Arc::new(Literal { parameter, first: value.clone(), value })),
        Vec::new(),
        gives,
    )
}

pub fn push_null(script: &mut Script, name: &str, kind: &JavaType) -> Option<usize> {
    let parameter = Parameter { name: name.to_owned(), kind: Type::TooDeep(kind.name.to_string()) };
    let is_primitive = matches!(Type::named(&kind.name), Some(Type::Primitive(_)));
    (!is_primitive).then(|| push_literal(script, parameter, Value::Null, kind))
}
