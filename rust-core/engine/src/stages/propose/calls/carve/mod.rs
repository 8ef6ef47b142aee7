//! Carves scripts from the project's tests: what each builds and calls, read from its source, without its checks.
//!
//! It runs nothing. A loop counts once, and what it cannot follow is made from a recipe. Only a trial tells whether
//! the result works.

mod calls;
mod pieces;
mod requests;

use super::catalog::Catalog;
use super::cost::is_short_enough;
use super::limits::{MOST_CARVED_STATEMENTS, SCRIPTS_PER_TEST};
use super::maker::Maker;
use super::recipes::Recipes;
use crate::java::classes::{Class, Member};
use crate::java::code::Code;
use crate::java::pairing;
use crate::java::syntax::Node;
use crate::model::callee::Callee;
use crate::model::case::HostFixture;
use crate::model::ids::{NodeId, TestId};
use crate::model::java_type::JavaType;
use crate::model::names::{package_of, top_level_of};
use crate::model::script::{Literal, Operation, Script};
use crate::model::shape::unlike_first;
use crate::model::test::Test;
use crate::model::value::Value;
pub use calls::answer_name;
use fastrand::Rng;
use itertools::Itertools;
use pieces::Carving;
pub use pieces::is_general;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// For each file of tests, the method that each of its calls names.
pub struct Pairs(HashMap<String, HashMap<NodeId, Member>>);

/// What a host's set-up leaves to a script that sends a request.
#[derive(Default)]
pub struct Surroundings {
    /// The mocks in its fields.
    pub beans: Script,
    /// Those that its objects were made of.
    pub literals: Vec<Literal>,
}

/// Follows the code of one test.
struct Carver<'a> {
    code: &'a Code,
    pairs: &'a Pairs,
    maker: Maker<'a>,
    /// Where it follows a test as one of this host, whose set-up will have run.
    sender: Option<&'a Test>,
    /// The test's class, those round it and their supertypes, in the order that they are set up.
    holders: Vec<Holder<'a>>,
    script: Script,
    fields: BTreeMap<String, Carving>,
    /// One for each method that is being followed.
    frames: Vec<CallFrame<'a>>,
}

#[derive(Clone)]
struct Holder<'a> {
    class: Arc<Class>,
    path: &'a str,
    node: Node<'a>,
}

#[derive(Clone)]
struct CallFrame<'a> {
    holder: Holder<'a>,
    locals: HashMap<String, Carving>,
    result: Option<Carving>,
}

impl Pairs {
    pub fn of(code: &Code) -> Pairs {
        let by_file = code.classes.tests.values().into_group_map_by(|class| class.source_path());
        let of_file = |(path, classes): (String, Vec<&Arc<Class>>)| {
            let invokes = classes.iter().flat_map(|it| &it.methods).flat_map(|it| &it.invokes);
            let invokes = Vec::from_iter(invokes.filter(|it| !it.is_lambda));
            let calls = pairing::pair(code.files.get(&path)?.source.root(), &invokes);
            Some((path, calls.iter().filter_map(|it| Some((it.node.id, it.member()?.clone()))).collect()))
        };
        Pairs(by_file.into_par_iter().filter_map(of_file).collect())
    }
}

/// For each class of these sorted tests. Each script ends with a call of the project's code.
pub fn scripts(
    tests: &[TestId],
    hosts: &[Test],
    code: &Code,
    pairs: &Pairs,
    catalog: &Catalog,
    recipes: &Recipes,
) -> Vec<Vec<Script>> {
    let of_class = |tests: &[TestId]| {
        let class = tests[0].class_and_method().0.replace('.', "/");
        let sender = hosts.iter().find(|it| it.client.is_some() && it.class == top_level_of(&class));
        let mut all = Vec::new();
        for sender in [None].into_iter().chain(sender.map(Some)) {
            let mut carver = Carver::set_up(&class, sender, code, pairs, catalog, recipes);
            let (script, fields) = (carver.script.clone(), carver.fields.clone());
            for test in tests {
                (carver.script, carver.fields) = (script.clone(), fields.clone());
                carver.follow_method(test.class_and_method().1, Vec::new(), true);
                all.extend(slices(&carver.script, script.end(), sender.is_some(), catalog));
            }
        }
        all.into_iter().unique().collect()
    };
    tests.par_chunk_by(|a, b| a.class_and_method().0 == b.class_and_method().0).map(of_class).collect()
}

/// Nothing where its set-up leaves no object in a field.
pub fn fixture(class: &str, code: &Code, pairs: &Pairs, catalog: &Catalog) -> Option<HostFixture> {
    let recipes = Recipes::default();
    let carver = Carver::set_up(class, None, code, pairs, catalog, &recipes);
    let is_visible = |name: &str| {
        let declares = |it: &Node| it.declarators().any(|it| it.name() == name);
        let mut holders = carver.holders.iter();
        holders.any(|it| {
            it.node.members().iter().any(|member| {
                declares(member) && (it.class.name == class || member.modifier("private").is_none())
            })
        })
    };
    let held = carver.fields.iter().filter(|(name, _)| is_visible(name)).filter_map(|(name, it)| match it {
        Carving::Made(at) if carver.script[*at].literal().is_none() => Some((name.clone(), *at)),
        _ => None,
    });
    let fields = Vec::from_iter(held);
    (!fields.is_empty()).then_some(HostFixture { script: carver.script, fields })
}

/// Empty unless the host has a client.
pub fn surroundings(host: &Test, code: &Code, pairs: &Pairs, catalog: &Catalog) -> Surroundings {
    let recipes = Recipes::default();
    let script = |sender| Carver::set_up(&host.class, sender, code, pairs, catalog, &recipes).script;
    let Some((own, left)) = host.client.as_ref().map(|_| (script(None), script(Some(host)))) else {
        return Surroundings::default();
    };
    let literals = own.literals().map(|(_, it)| it.clone()).filter(|it| it.value != Value::Null);
    Surroundings { beans: left.retained(|at| left[at].is_mock()).0, literals: literals.unique().collect() }
}

/// One for each call of the project's code from `start` on, or for each request, with what leads up to it. Unlike ones
/// come first.
fn slices(whole: &Script, start: usize, by_request: bool, catalog: &Catalog) -> Vec<Script> {
    let is_wanted =
        |it: &Arc<Callee>| !it.is_field() && catalog.is_own(&it.owner) && it.request.is_some() == by_request;
    let ends = (start..whole.end()).rev().filter(|at| whole[*at].callee().is_some_and(is_wanted));
    let scene = |end: usize| {
        let head = whole.retained(|at| at <= end).0;
        let kept = head.scene();
        head.retained(|at| kept.contains(&at)).0
    };
    let all = unlike_first(ends, |at| whole[*at].callee()).into_iter().take(SCRIPTS_PER_TEST).map(scene);
    all.filter(is_short_enough).collect()
}

impl<'a> Carver<'a> {
    fn set_up(
        class: &'a str,
        sender: Option<&'a Test>,
        code: &'a Code,
        pairs: &'a Pairs,
        catalog: &'a Catalog,
        recipes: &'a Recipes,
    ) -> Carver<'a> {
        let holder = |class: Arc<Class>| {
            let (path, file) = code.files.get_key_value(&class.source_path())?;
            Some(Holder { node: file.source.class_named(class.local_name())?, class, path })
        };
        let classes = [top_level_of(class), class]
            .into_iter()
            .dedup()
            .flat_map(|it| code.classes.superclasses(it).into_iter().rev());
        let maker = Maker {
            catalog,
            recipes,
            package: package_of(class),
            random: Rng::with_seed(0),
            is_plain: true,
            guide: None,
            subtypes: &[],
            wrappers: &[],
        };
        let (script, fields, frames) = Default::default();
        let mut carver = Carver {
            code,
            pairs,
            maker,
            sender,
            holders: classes.filter_map(holder).collect(),
            script,
            fields,
            frames,
        };
        let outer = code.classes.superclasses(top_level_of(class));
        let (outer, nested): (Vec<_>, Vec<_>) = carver
            .holders
            .iter()
            .cloned()
            .partition(|holder| outer.iter().any(|it| it.name == holder.class.name));
        carver.prepare(&outer);
        sender.into_iter().for_each(|host| carver.leave_to(host));
        carver.prepare(&nested);
        carver
    }

    fn prepare(&mut self, holders: &[Holder<'a>]) {
        for holder in holders {
            self.enter(holder, HashMap::new(), |carver| carver.fill_fields(holder.node));
        }
        for holder in holders {
            for method in holder.node.members().into_iter().filter(|it| it.is_set_up()) {
                self.enter(holder, HashMap::new(), |carver| {
                    method.field("body").into_iter().for_each(|it| carver.follow(it))
                });
            }
        }
    }

    /// The objects so far are the host's own to make, and a script takes them from its fields.
    fn leave_to(&mut self, host: &Test) {
        let made = std::mem::take(&mut self.script);
        for field in self.code.classes.fields_of(&JavaType::named(&host.class)) {
            let Some(value) = self.fields.get_mut(&field.callee.name) else { continue };
            let is_visible = !field.is_private || field.callee.owner == host.class;
            *value = match value {
                Carving::Value(_) => continue,
                Carving::Made(at) if is_visible && made[*at].is_mock() && !field.callee.is_static => {
                    Carving::Made(self.script.push(
                        Operation::Bean(field.callee.name),
                        Vec::new(),
                        field.callee.gives,
                    ))
                }
                Carving::Made(at) if is_visible && !made[*at].is_mock() => {
                    let callee = Arc::new(Callee { host: Some(host.class.clone()), ..field.callee });
                    Carving::Made(self.script.push_call(&callee, Vec::new()))
                }
                _ => Carving::Unknown,
            };
        }
    }

    fn enter(
        &mut self,
        holder: &Holder<'a>,
        locals: HashMap<String, Carving>,
        work: impl FnOnce(&mut Self),
    ) -> Carving {
        self.frames.push(CallFrame { holder: holder.clone(), locals, result: None });
        work(self);
        self.frames.pop().and_then(|frame| frame.result).unwrap_or(Carving::Unknown)
    }

    fn frame(&mut self) -> &mut CallFrame<'a> {
        self.frames.last_mut().expect("code is followed in a frame")
    }

    /// Mockito fills its mocks first, and then injects them.
    fn fill_fields(&mut self, class: Node<'a>) {
        let mut fields = Vec::from_iter(class.members().into_iter().filter(|it| it.is("field_declaration")));
        fields.sort_by_key(|it| it.annotation("InjectMocks").is_some());
        for (field, declarator) in
            fields.into_iter().flat_map(|it| it.declarators().map(move |one| (it, one)))
        {
            let is_mock =
                field.annotations().any(|it| matches!(it.simple_name(), "Mock" | "MockBean" | "MockitoBean"));
            let kind = field.field("type").and_then(|it| self.type_written(it));
            let value = match (declarator.field("value"), kind) {
                (Some(value), _) => self.evaluate(value),
                (_, Some(kind)) if is_mock => {
                    Carving::Made(self.script.push(Operation::Mock, Vec::new(), kind))
                }
                (_, Some(kind)) if field.annotation("InjectMocks").is_some() => self.injected(&kind),
                _ => Carving::Unknown,
            };
            self.fields.insert(declarator.name().into_owned(), value);
        }
    }

    /// The method of the test's classes with this name that takes so many arguments. A test's own are not known.
    fn follow_method(&mut self, name: &str, arguments: Vec<Carving>, is_test: bool) -> Option<Carving> {
        let fits = |it: &Node| {
            it.is("method_declaration")
                && it.name() == name
                && (is_test || it.parameters().count() == arguments.len())
        };
        let declared =
            |holder: &Holder<'a>| Some((holder.clone(), holder.node.members().into_iter().find(fits)?));
        let (holder, method) = self.holders.iter().rev().find_map(declared)?;
        let names =
            method.parameters().map(|it| it.child("variable_declarator").unwrap_or(it).name().into_owned());
        let locals = names.zip(arguments.into_iter().chain(std::iter::repeat(Carving::Unknown))).collect();
        Some(self.enter(&holder, locals, |carver| {
            method.field("body").into_iter().for_each(|it| carver.follow(it))
        }))
    }

    fn follow(&mut self, statement: Node<'a>) {
        if self.script.end() > MOST_CARVED_STATEMENTS || self.frame().result.is_some() {
            return;
        }
        match statement.kind() {
            "variable_declarator" | "resource" => {
                let value = statement.field("value").map_or(Carving::Unknown, |it| self.evaluate(it));
                self.frame().locals.insert(statement.name().into_owned(), value);
            }
            "enhanced_for_statement" => {
                let first = match statement.field("value").map(|it| self.evaluate(it)) {
                    Some(Carving::Items(items)) => items.into_iter().next(),
                    _ => None,
                };
                self.frame().locals.insert(statement.name().into_owned(), first.unwrap_or(Carving::Unknown));
                statement.field("body").into_iter().for_each(|body| self.follow(body));
            }
            "return_statement" => {
                let value = statement.children().next().map_or(Carving::Unknown, |it| self.evaluate(it));
                self.frame().result = Some(value);
            }
            "expression_statement" => drop(statement.expression().map(|it| self.evaluate(it))),
            "block" | "resource_specification" | "local_variable_declaration" => {
                statement.children().for_each(|it| self.follow(it))
            }
            _ if statement.is_statement() => statement.children().for_each(|it| self.follow(it)),
            _ => {}
        }
    }
}
