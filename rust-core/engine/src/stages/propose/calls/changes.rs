//! Changes a script toward a survivor: its values, its objects, its calls and the answers of its mocks.

use super::approach::Approach;
use super::field::FieldArguments;
use super::maker::{Maker, parts_of};
use crate::java::classes::ClassRole;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::jdk::{self, Container};
use crate::model::script::{Literal, Operation, Script, Statement};
use crate::model::test::Test;
use crate::model::types::Type;
use crate::model::value::{Row, Value};
use crate::stages::propose::accessors::may_be_pinned;
use crate::stages::propose::vary::Varier;
use itertools::Itertools;
use std::collections::HashMap;
use std::sync::Arc;

pub struct Changer<'a> {
    pub maker: Maker<'a>,
    pub approach: &'a Approach,
    pub host: &'a Test,
    /// The lines of the survivor's method that speak of null, in lower case. For what they do not name, null is no
    /// valid input.
    pub about_null: &'a str,
    /// The classes that it casts to, and the types that its class has a library read.
    pub casts: &'a [JavaType],
    /// For each type, the methods that may change its objects. Those that the survivor hangs on stand there often.
    pub mutators: HashMap<JavaType, Arc<[Arc<Callee>]>>,
}

impl Changer<'_> {
    /// With one change, and now and then a few. With `differs`, the survivor changes what the script leaves.
    pub fn child(&mut self, parent: &Script, differs: bool) -> Option<Script> {
        let mut script = parent.clone();
        for _ in 0..[1, 1, 1, 2, 2, 3][self.draw(6)] {
            let kind = if differs && self.maker.random.bool() { 0 } else { 1 + self.draw(19) };
            match kind {
                0..4 if self.host.client.is_some() => self.change_parts(&mut script),
                0 => self.go_on(&mut script),
                1 => self.call_again(&mut script),
                2 => self.call_entry(&mut script),
                3 => self.drop_statement(&mut script),
                4..8 => self.prepare(&mut script),
                8..11 => self.replace_operand(&mut script),
                11 => self
                    .resize_items(&mut script)
                    .or_else(|| self.change_stub(&mut script))
                    .or_else(|| self.vary(&mut script)),
                _ => self.vary(&mut script).or_else(|| self.prepare(&mut script)),
            }?;
        }
        Some(script.tidied(&[script.last()]).0)
    }

    /// A script for one of the entries alone, or for one of the endpoints where its host has a client. It goes on from
    /// `script`.
    pub fn start(&mut self, mut script: Script, entry: usize) -> Option<Script> {
        match self.host.client {
            Some(_) => self.send(&mut script, entry),
            None => self.push_entry(&mut script, entry, None),
        }?;
        Some(script.tidied(&[script.last()]).0)
    }

    /// The same with what production passed.
    pub fn start_with(&mut self, arguments: &FieldArguments, entry: usize) -> Option<Script> {
        let (mut script, (class, callee)) = (Script::default(), &self.approach.entries[entry]);
        let kind = self.maker.catalog.type_named(class);
        let mut operands = Vec::new();
        if callee.has_receiver() {
            operands.push(
                self.maker.make(&mut script, &kind, ("", "value"), 0).filter(|at| !script[*at].is_mock())?,
            );
        }
        let start = script.append(&arguments.script);
        for ((name, kind), value) in callee.parameters.iter().zip(&arguments.values) {
            operands.push(
                value
                    .map(|at| at + start)
                    .or_else(|| self.maker.make(&mut script, kind, (&callee.name, name), 1))?,
            );
        }
        script.push_call(callee, operands);
        Some(script)
    }

    pub fn may_be_null(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.about_null
            .split(|it: char| !it.is_alphanumeric())
            .any(|word| word == name || name.len() > 3 && word.ends_with(&name))
    }

    pub fn draw(&mut self, count: usize) -> usize {
        self.maker.random.usize(..count)
    }

    pub fn position(&mut self, script: &Script, is_fit: impl Fn(usize) -> bool) -> Option<usize> {
        self.maker.random.choice(Vec::from_iter((0..script.end()).filter(|at| is_fit(*at))))
    }

    /// One that has methods of its own to call.
    fn object(&mut self, script: &Script) -> Option<usize> {
        let catalog = self.maker.catalog;
        self.position(script, |at| {
            script[at].callee().is_some() && !catalog.members(&script[at].gives).is_empty()
        })
    }

    pub fn call_entry(&mut self, script: &mut Script) -> Option<()> {
        let draws = [(); 2].map(|()| self.draw(self.approach.entries.len().max(1)));
        let (entry, catalog) = (draws[0].min(draws[1]), self.maker.catalog);
        let kind = JavaType::named(&self.approach.entries.get(entry)?.0);
        let held = self.position(script, |at| {
            script[at].callee().is_some() && catalog.is_assignable(&script[at].gives, &kind)
        });
        self.push_entry(script, entry, held)
    }

    fn push_entry(&mut self, script: &mut Script, entry: usize, held: Option<usize>) -> Option<()> {
        let (class, callee) = &self.approach.entries[entry];
        let mut given = Vec::new();
        if callee.has_receiver() {
            let made = held
                .or_else(|| self.maker.make(script, &self.maker.catalog.type_named(class), ("", "value"), 0));
            given.push(made.filter(|at| !script[*at].is_mock())?);
            let takes_own_kind = callee.compares()
                || matches!(&callee.parameters[..], [(_, only)] if only.internal_name() == *class);
            if takes_own_kind && self.draw(4) > 0 {
                given.push(script.copy(given[0]));
            }
        }
        self.maker.call(script, callee, &given, 1).map(drop)
    }

    /// Another call on one of its objects, which may show what the survivor has done.
    fn go_on(&mut self, script: &mut Script) -> Option<()> {
        // A library's object knows nothing of the project that its accessors do not tell.
        let classes = self.maker.catalog.classes;
        let at = self
            .object(script)
            .filter(|at| classes.role(&script[*at].gives.internal_name()) != ClassRole::Dependency)?;
        let members = self.maker.catalog.members(&script[at].gives);
        let is_fit = |it: &&Arc<Callee>| {
            let is_a_view =
                it.owner.starts_with("java/") && it.parameters.is_empty() && may_be_pinned(&it.name, true);
            it.has_receiver() && !it.gives.is_void() && it.name != "hashCode" && !is_a_view
        };
        let callee = self.maker.random.choice(Vec::from_iter(members.iter().filter(is_fit)))?;
        self.maker
            .catalog
            .may_use(callee, self.maker.package)
            .then(|| self.maker.call(script, callee, &[at], 1))?
            .map(drop)
    }

    /// One of its calls once more, at the end or right after the first, with the same arguments or with others.
    fn call_again(&mut self, script: &mut Script) -> Option<()> {
        let is_repeatable = |at: usize| script[at].callee().is_some_and(|it| it.may_change_something());
        let at = if self.maker.random.bool() { script.last() } else { self.position(script, is_repeatable)? };
        let (callee, mut given) = (script[at].callee()?.clone(), script[at].operands.clone());
        given.truncate(usize::from(callee.has_receiver()).max(self.draw(2 * given.len() + 1)));
        script.insert(at + 1, |script| self.maker.call(script, &callee, &given, 1)).0.map(drop)
    }

    /// With the same arguments, and with only the first of them. None where it has that call twice already.
    pub fn with_last_call_again(&mut self, script: &Script) -> Vec<Script> {
        let last = &script[script.last()];
        let is_single = script.callees().filter(|it| Some(*it) == last.callee()).count() == 1;
        let Some(callee) = last.callee().filter(|it| is_single && it.may_change_something()) else {
            return Vec::new();
        };
        let first = last.operands.len().min(1 + usize::from(callee.has_receiver()));
        let again = |count: usize| {
            let mut longer = script.clone();
            self.maker.call(&mut longer, callee, &last.operands[..count], 1).map(|_| longer)
        };
        [last.operands.len(), first].into_iter().dedup().filter_map(again).collect()
    }

    /// Without what follows its last call of the nearest entry. A check right there says most plainly what that does.
    pub fn up_to_entry(&self, script: &Script) -> Option<Script> {
        let entry = &self.approach.entries.first()?.1;
        let is_it = |at: &usize| script[*at].callee().is_some_and(|it| it.signature() == entry.signature());
        let end = (0..script.end()).rfind(is_it).filter(|it| *it < script.last())?;
        Some(script.retained(|at| at <= end).0.tidied(&[end]).0)
    }

    fn drop_statement(&mut self, script: &mut Script) -> Option<()> {
        let is_loose = |at: usize| script.users(at).next().is_none() || script.is_fluent(at);
        let at = self.position(script, is_loose).filter(|_| script.callees().count() > 1)?;
        *script = script.without(at);
        script.statements.last()?.callee().map(drop)
    }

    /// A setter or the like on one of its objects, before that is used.
    fn prepare(&mut self, script: &mut Script) -> Option<()> {
        let at = self.object(script).filter(|at| *at < script.last())?;
        let mutators = self.mutators_of(&script[at].gives);
        let callee = self.maker.random.choice(mutators.iter())?;
        let uses =
            Vec::from_iter(script.users(at).take(1).chain(script.users(at).last()).chain([script.last()]));
        let place = uses[self.draw(uses.len())];
        let (added, next) = script.insert(place, |script| self.maker.call(script, callee, &[at], 1));
        // An object that cannot change gives a new one.
        if script.is_fluent(added?)
            && (script.users(at).filter(|it| *it >= next).count() == 1 || self.maker.random.bool())
        {
            script.rewire(next, at, added?);
        }
        Some(())
    }

    /// With a setter for each property of these objects that the way to the survivor reads. Code that copies one
    /// object into another fails on each that is null, and no single change would show progress.
    pub fn give_what_is_read(&mut self, parent: &Script, mut objects: Vec<usize>) -> Option<Script> {
        let (mut script, catalog) = (parent.clone(), self.maker.catalog);
        objects.retain(|at| {
            parent[*at].callee().is_some() && catalog.is_own(&parent[*at].gives.internal_name())
        });
        // The latest first, so that the others keep their positions.
        for object in objects.into_iter().sorted().rev().dedup() {
            let is_on_it = |at: &usize| parent[*at].receiver() == Some(object) && *at < parent.last();
            let called =
                Vec::from_iter(parent.users(object).filter(is_on_it).filter_map(|at| parent[at].callee()));
            let is_missing = |it: &&Arc<Callee>| {
                it.is_setter() && !called.contains(it) && self.approach.hangs_on(it, catalog)
            };
            let members = catalog.members(&parent[object].gives);
            let missing = Vec::from_iter(members.iter().filter(is_missing));
            script.insert(object + 1, |script| {
                missing.iter().filter_map(|it| self.maker.call(script, it, &[object], 1)).last()
            });
        }
        (script.end() > parent.end()).then(|| script.tidied(&[script.last()]).0)
    }

    fn mutators_of(&mut self, kind: &JavaType) -> Arc<[Arc<Callee>]> {
        let (Maker { catalog, package, .. }, approach) = (&self.maker, self.approach);
        let all = || {
            let members = catalog.members(kind);
            let fit = members.iter().filter(|it| {
                it.has_receiver()
                    && it.may_change_something()
                    && (!it.injects() || it.sets_key())
                    && catalog.may_use(it, package)
            });
            let weight = |it: &Callee| if approach.hangs_on(it, catalog) { 12 } else { 2 } - usize::from(it.is_deprecated);
            fit.flat_map(|it| std::iter::repeat_n(it.clone(), weight(it))).collect()
        };
        self.mutators.entry(kind.clone()).or_insert_with(all).clone()
    }

    fn replace_operand(&mut self, script: &mut Script) -> Option<()> {
        let at = match self.draw(3) {
            0 => script.last(),
            _ => {
                self.position(script, |at| script[at].callee().is_some() && !script[at].operands.is_empty())?
            }
        };
        let (callee, operands) = (script[at].callee()?.clone(), script[at].operands.clone());
        let position = self.maker.random.choice(0..operands.len())?;
        let declared =
            position.checked_sub(usize::from(callee.has_receiver())).map(|it| callee.parameters[it].clone());
        let is_argument = declared.is_some();
        let (name, kind) =
            declared.unwrap_or_else(|| ("value".to_owned(), script[operands[0]].gives.clone()));
        let (way, catalog) = (self.draw(8), self.maker.catalog);
        // A guard may refuse one object in two places.
        let among_operands = self.maker.random.bool();
        let twin = self.position(script, |it| {
            it < at
                && (!among_operands || operands.contains(&it) && it != operands[position])
                && script[it].callee().is_some()
                && catalog.is_assignable(&script[it].gives, &kind)
        });
        let (made, at) = script.insert(at, |script| match (way, twin) {
            (0 | 1, _) if is_argument && self.may_be_null(&name) => script.push_null(&name, &kind),
            (2, Some(twin)) => Some(script.copy(twin)),
            (3, Some(twin)) => Some(twin),
            _ => self.maker.make(script, &kind, (&callee.name, &name), usize::from(is_argument)),
        });
        script.statements[at].operands[position] =
            made.filter(|it| !script[*it].is_mock() || is_argument && !operands.contains(it))?;
        Some(())
    }

    fn resize_items(&mut self, script: &mut Script) -> Option<()> {
        let at = self.position(script, |at| script[at].operation == Operation::Items)?;
        let (parts, count) = (parts_of(&script[at].gives)?, script[at].operands.len());
        if count > 0 && (script[at].gives.is(jdk::OPTIONAL) || self.maker.random.bool()) {
            let first = self.draw(count / parts.len()) * parts.len();
            script.statements[at].operands.drain(first..first + parts.len());
            return Some(());
        }
        let make = |script: &mut Script| {
            parts.iter().map(|it| self.maker.make(script, it, ("", "value"), 1)).collect()
        };
        let (made, at): (Option<Vec<usize>>, _) = script.insert(at, make);
        script.statements[at].operands.extend(made?);
        Some(())
    }

    fn vary(&mut self, script: &mut Script) -> Option<()> {
        let guide = self.maker.guide?;
        let mut literals = Vec::from_iter(script.literals().map(|(at, it)| (at, it.clone())));
        let is_of_last_call = |(at, _): &(usize, Literal)| script[script.last()].operands.contains(at);
        if literals.iter().any(is_of_last_call) && self.draw(3) == 0 {
            literals.retain(is_of_last_call);
        }
        let method =
            |at: usize| script.users(at).find_map(|it| script[it].callee()).map_or("", |it| &*it.name);
        let mut other = |(at, it): &(usize, Literal)| {
            self.maker.value(method(*at), &it.parameter).unwrap_or_else(|| it.value.clone())
        };
        let (row, other): (Row, Row) = literals.iter().map(|it| (it.1.value.clone(), other(it))).unzip();
        let parameters = Vec::from_iter(literals.iter().map(|(_, it)| it.parameter.clone()));
        let words = Vec::from_iter(script.row().iter().flat_map(Value::texts).map(|it| Value::text(&it)));
        let mut varier = Varier {
            random: self.maker.random.fork(),
            guide,
            parameters: &parameters,
            words: &words,
            captured: &[&other],
        };
        // Another value of the project's reads better than a changed one.
        let column = self.maker.random.choice(0..row.len())?;
        if self.draw(5) == 0 {
            script.set(literals[column].0, other[column].clone());
            script.settle(literals[column].0);
        } else {
            literals.iter().zip(varier.vary(&row)).for_each(|((at, _), value)| script.set(*at, value));
        }
        Some(())
    }
}

/// A list, a set or a map that is written out cannot be changed. One of a named class can.
pub fn with_mutable_items(script: &Script) -> Script {
    let mut script = script.clone();
    for Statement { operation, gives, .. } in &mut script.statements {
        let made = Container::named(&gives.name).and_then(|it| Container::named(it.made));
        let Some(made) = made.filter(|_| matches!(operation, Operation::Literal(_) | Operation::Items))
        else {
            continue;
        };
        gives.name = made.declared.into();
        if let Operation::Literal(literal) = operation
            && let Type::Collection(container, _) | Type::Map(container, _) =
                &mut Arc::make_mut(literal).parameter.kind
        {
            *container = made;
        }
    }
    script
}

/// Each with one element less in an argument of its last call. A test that gives more than it takes may hide a fault.
pub fn with_less_given(script: &Script) -> impl Iterator<Item = Script> {
    let given = script.literals().filter(|(at, _)| script[script.last()].operands.contains(at));
    given.flat_map(|(at, it)| it.value.with_one_less().into_iter().map(move |less| (at, less))).map(
        |(at, less)| {
            let mut short = script.clone();
            short.set(at, less);
            short
        },
    )
}

/// The positions of all that makes the arguments of its last call.
pub fn arguments_of(script: &Script) -> Vec<usize> {
    let last = &script[script.last()];
    last.operands
        .iter()
        .skip(usize::from(last.receiver().is_some()))
        .flat_map(|at| script.needed_for(*at))
        .collect()
}
