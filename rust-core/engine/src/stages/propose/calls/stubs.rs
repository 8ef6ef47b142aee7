//! Changes what a script's mocks answer.

use super::carve::{answer_name, is_general};
use super::changes::Changer;
use crate::java::throws::is_unchecked;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::question::Aftermath;
use crate::model::script::{Script, Stubbing};
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::Value;
use std::sync::Arc;

impl Changer<'_> {
    pub fn change_stub(&mut self, script: &mut Script) -> Option<()> {
        let at = self.position(script, |at| script[at].stubbed().is_some())?;
        let (callee, mock) = (script[at].stubbed()?.clone(), script[at].operands[0]);
        script.insert(at + 1, |script| self.push_stub(script, mock, &callee)).0?;
        *script = script.retained(|it| it != at).0;
        Some(())
    }

    /// With a stub for each call that got a default, and without the stubs that went unused.
    pub fn answer_mocks(&mut self, parent: &Script, left: &Aftermath) -> Option<Script> {
        let unused = Vec::from_iter(left.unused_stubs(parent));
        let (mut script, positions) = parent.retained(|at| !unused.contains(&at));
        let mut calls =
            Vec::from_iter(left.unanswered(parent).filter_map(|(mock, it)| Some((positions[*mock]?, it))));
        // A command may have to give something too.
        let commands = left.received.iter().filter(|(_, it)| !self.maker.is_plain && !it.ends_with(")V"));
        calls.extend(
            commands
                .filter_map(|(mock, it)| Some((positions[*mock]?, it)))
                .filter(|_| self.maker.random.bool()),
        );
        calls.sort_by(|a, b| b.cmp(a));
        calls.dedup();
        for (mock, signature) in calls {
            let members = self.maker.catalog.members(&script[mock].gives);
            let callee = members.iter().find(|it| it.signature() == **signature)?;
            if script.users(mock).any(|at| script[at].stubbed() == Some(callee)) {
                continue;
            }
            let place = first_use(&script, mock).filter(|_| self.maker.is_plain || self.draw(6) > 0);
            script.insert(place.unwrap_or(mock + 1), |script| self.push_stub(script, mock, callee)).0?;
        }
        Some(script.tidied(&[script.last()]).0)
    }

    /// With a mock that throws one of these exceptions, at a call that it has got.
    pub fn fail_call(
        &mut self,
        parent: &Script,
        (mock, signature): &(usize, String),
        caught: &[JavaType],
    ) -> Option<Script> {
        let (classes, members) =
            (self.maker.catalog.classes, self.maker.catalog.members(&parent[*mock].gives));
        let callee = members.iter().find(|it| it.signature() == *signature)?;
        let declared = Vec::from_iter(callee.thrown.iter().map(|it| JavaType::named(it)));
        let is_below = |one: &JavaType, all: &[JavaType]| all.iter().any(|it| classes.is_assignable(one, it));
        let unchecked = JavaType::named("java.lang.RuntimeException");
        let can_throw = |it: &&JavaType| is_below(it, &declared) || is_unchecked(&it.name, classes);
        let guessed =
            caught.iter().chain([&unchecked]).filter(|_| !callee.starts_with(&["get", "is", "has"]));
        let thrown = declared.iter().chain(guessed).filter(can_throw).find(|it| is_below(it, caught))?;
        let is_replaced =
            |at: usize| parent[at].stubbed() == Some(callee) && parent[at].receiver() == Some(*mock);
        let (mut script, positions) = parent.retained(|at| !is_replaced(at));
        let mock = positions[*mock]?;
        let stub = |script: &mut Script| {
            let exception = self.maker.make(script, thrown, ("", "message"), 0)?;
            Some(script.push_stub(callee, Stubbing::Throws, vec![mock, exception]))
        };
        script.insert(first_use(&script, mock)?, stub).0?;
        Some(script.tidied(&[script.last()]).0)
    }

    fn push_stub(&mut self, script: &mut Script, mock: usize, callee: &Arc<Callee>) -> Option<usize> {
        let (way, name) = (if self.maker.is_plain { 9 } else { self.draw(10) }, answer_name(callee));
        let echoes = callee.parameters.first().is_some_and(|it| it.1 == callee.gives)
            && callee.starts_with(&["save", "merge", "persist"]);
        let (stubbing, answer) = match self.maker.random.choice(&callee.thrown) {
            Some(class) if way < 3 => (
                Stubbing::Throws,
                Some(self.maker.make(script, &JavaType::named(class), ("", "message"), 0)?),
            ),
            _ if echoes => (Stubbing::Echoes, None),
            _ if callee.advances() => {
                let parameter = Parameter { name, kind: Type::Primitive(Primitive::Boolean) };
                let flags = [true, true, false].into_iter().skip([2, 2, 0].get(way).copied().unwrap_or(1));
                let answers =
                    flags.map(|it| script.push_literal(parameter.clone(), Value::Boolean(it), &callee.gives));
                let operands = [mock].into_iter().chain(answers).collect();
                return Some(script.push_stub(callee, Stubbing::Returns, operands));
            }
            _ if way < 2
                && !self.about_null.is_empty()
                && callee.starts_with(&["find", "load", "lookup"])
                || way < 2 && self.may_be_null(&name) =>
            {
                (Stubbing::Returns, Some(script.push_null(&name, &callee.gives)?))
            }
            // Only who has set an attribute knows its class.
            _ if is_general(&callee.gives)
                && callee.starts_with(&["getAttribute"])
                && self.casts.is_empty() =>
            {
                (Stubbing::Returns, Some(script.push_null(&name, &callee.gives)?))
            }
            _ => {
                let (cast, mut kind) = (self.maker.choose(self.casts).cloned(), callee.gives.clone());
                let takes_token = callee.parameters.iter().any(|it| it.1.is_type_token());
                match cast {
                    Some(cast) if is_general(&kind) => kind = cast,
                    Some(cast) if takes_token && kind.arguments.len() == 1 => kind.arguments = vec![cast],
                    _ => {}
                }
                (Stubbing::Returns, Some(self.maker.make(script, &kind, ("", &name), 1)?))
            }
        };
        let operands = [mock].into_iter().chain(answer).collect();
        Some(script.push_stub(callee, stubbing, operands))
    }
}

/// The first call of a method that has the mock at hand.
fn first_use(script: &Script, mock: usize) -> Option<usize> {
    let is_under_test = |at: &usize| {
        let is_method = script[*at].callee().is_some_and(|it| !it.is_constructor());
        script[*at].request().is_some()
            || is_method && script[*at].operands.iter().any(|it| script.needed_for(*it).contains(&mock))
    };
    (mock + 1..script.end()).find(is_under_test)
}
