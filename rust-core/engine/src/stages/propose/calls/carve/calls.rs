//! What a test's calls do: those of its helpers, of Mockito, of the JDK's collections, and of all other code.

use super::super::jdk;
use super::super::limits::DEEPEST_HELPER;
use super::Carver;
use super::pieces::Carving;
use crate::java::assertions::{is_assertion_library, is_mocking, lambdas_of};
use crate::java::classes::Member;
use crate::java::syntax::Node;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::jdk::{Container, Notation};
use crate::model::names::top_level_of;
use crate::model::script::{Operation, Stubbing};
use crate::model::types::Type;
use crate::model::value::Value;
use std::sync::Arc;

const MAKERS_OF_ITEMS: [&str; 3] = ["java.util.Arrays", "java.util.Collections", "java.util.Optional"];

impl<'a> Carver<'a> {
    pub(super) fn follow_call(&mut self, call: Node<'a>) -> Option<Carving> {
        let member = self.member_at(call);
        if let Some(member) = member.filter(|it| is_mocking(&it.owner)) {
            return self.follow_mocking(call, member);
        }
        let object = call.field("object").filter(|it| !it.is("this") && !it.is("super"));
        let receiver = object.map(|it| self.evaluate(it));
        let arguments = Vec::from_iter(call.arguments().into_iter().map(|it| self.evaluate(it)));
        let member = member.filter(|_| call.child("class_body").is_none())?;
        let declaring = self.code.classes.resolve(member).map(|it| it.0.name.clone());
        if let Some(done) = self.follow_request(member, object.zip(receiver.clone()), &arguments) {
            Some(done)
        } else if is_assertion_library(declaring.as_ref().unwrap_or(&member.owner)) {
            for body in lambdas_of(call).into_iter().filter_map(|it| it.field("body")) {
                if body.is("block") { self.follow(body) } else { drop(self.evaluate(body)) }
            }
            None
        } else if object.is_none() && self.holders.iter().any(|it| Some(&it.class.name) == declaring.as_ref())
        {
            match self.holder_filler(member) {
                Some(helper) => self.push(&helper, None, arguments),
                None => (self.frames.len() <= DEEPEST_HELPER)
                    .then(|| self.follow_method(&member.name, arguments, false))?,
            }
        } else if member.owner.starts_with("java/") {
            self.follow_jdk(member, object.zip(receiver), arguments)
        } else {
            let owner = self.maker.catalog.type_named(&member.owner);
            let kind =
                if let Some(Carving::Made(at)) = receiver { self.script[at].gives.clone() } else { owner };
            self.push(&self.maker.catalog.member(&kind, member)?, object.zip(receiver), arguments)
        }
    }

    /// A helper that sets the current user or the like is called as it is, since a script may not do that itself.
    fn holder_filler(&self, member: &Member) -> Option<Arc<Callee>> {
        let (class, position) = self.code.classes.resolve(member)?;
        let callee = self.code.classes.callee_of(&class, &class.methods[position]);
        let host = top_level_of(&self.holders.last()?.class.name).to_owned();
        let is_inherited = || !class.methods[position].is_private() && !class.name.contains('$');
        (callee.fills_holder && (class.name == host || is_inherited()))
            .then(|| Arc::new(Callee { host: Some(host), ..callee }))
    }

    fn member_at(&mut self, call: Node) -> Option<&'a Member> {
        let pairs = self.pairs;
        pairs.0.get(self.frame().holder.path)?.get(&call.id)
    }

    fn push(
        &mut self,
        callee: &Arc<Callee>,
        receiver: Option<(Node, Carving)>,
        mut arguments: Vec<Carving>,
    ) -> Option<Carving> {
        let mut operands = Vec::new();
        if callee.has_receiver() {
            let (object, value) = receiver?;
            let at = self.settle(&value, &self.maker.catalog.type_named(&callee.owner), ("", "value"))?;
            // What a container would have put in a field stays the same object.
            self.variable(object).into_iter().for_each(|it| *it = Carving::Made(at));
            operands.push(Some(at).filter(|at| !self.script[*at].is_mock())?);
        }
        let fixed = callee.parameters.len().saturating_sub(1);
        let is_array = |it: &Carving| match it {
            Carving::Made(at) => self.script[*at].gives.element().is_some(),
            Carving::Items(_) | Carving::Unknown => true,
            Carving::Value(_) | Carving::Request(_) => false,
        };
        if callee.is_variadic && !matches!(arguments.get(fixed..)?, [only] if is_array(only)) {
            let rest = arguments.split_off(fixed);
            arguments.push(Carving::Items(rest));
        }
        if arguments.len() != callee.parameters.len() {
            return None;
        }
        for ((name, kind), argument) in callee.parameters.iter().zip(&arguments) {
            operands.push(self.settle(argument, kind, (&callee.name, name))?);
        }
        let may = callee.host.is_some() || self.maker.catalog.may_use(callee, self.maker.package);
        may.then(|| Carving::Made(self.script.push_call(callee, operands)))
    }

    fn follow_jdk(
        &mut self,
        member: &Member,
        receiver: Option<(Node, Carving)>,
        arguments: Vec<Carving>,
    ) -> Option<Carving> {
        let owner = member.owner.replace('/', ".");
        let is_static = receiver.as_ref().is_none_or(|(it, value)| {
            matches!(value, Carving::Unknown) && it.simple_name() == crate::model::names::simple_name(&owner)
        });
        let is_value = Notation::named(&owner).is_some() || Type::named(&owner).is_some();
        let has_items = Container::named(&owner).is_some() || MAKERS_OF_ITEMS.contains(&&*owner);
        match (&*member.name, &receiver, &arguments[..]) {
            ("getClass", None, []) => {
                Some(Carving::Value(Value::text(&self.holders.last()?.class.binary_name())))
            }
            ("getBytes" | "toCharArray", Some((_, text @ Carving::Value(_))), _) => Some(text.clone()),
            (.., [only @ Carving::Value(_)]) if is_value && is_static && !member.name.starts_with("ofE") => {
                Some(only.clone())
            }
            ("<init>" | "asList" | "unmodifiableList", _, [items @ Carving::Items(_)]) if has_items => {
                Some(items.clone())
            }
            ("<init>", ..) if has_items => Some(Carving::Items(Vec::new())),
            (name, ..) if has_items && is_static => ["of", "asList", "singleton", "empty"]
                .iter()
                .any(|it| name.starts_with(it))
                .then_some(Carving::Items(arguments)),
            ("add" | "put", Some((object, Carving::Items(_))), _) => {
                let Carving::Items(items) = self.variable(*object)? else { return None };
                items.extend(arguments);
                None
            }
            _ => self.push(&Arc::new(jdk::called_by_test(member, is_static)?), receiver, arguments),
        }
    }

    fn follow_mocking(&mut self, call: Node<'a>, member: &Member) -> Option<Carving> {
        let stubbing = match &*member.name {
            "mock" => {
                let kind = self.class_of(*call.arguments().first()?)?;
                return Some(Carving::Made(self.script.push(Operation::Mock, Vec::new(), kind)));
            }
            "spy" => return Some(self.evaluate(*call.arguments().first()?)),
            "thenReturn" | "willReturn" => Stubbing::Returns,
            "thenThrow" | "willThrow" => Stubbing::Throws,
            "thenAnswer" | "willAnswer" if call.text().contains("getArgument(0)") => Stubbing::Echoes,
            _ => return None,
        };
        let stubbed = *call.field("object")?.arguments().first()?;
        let Carving::Made(mock) = self.evaluate(stubbed.field("object")?) else { return None };
        let (member, kind) = (self.member_at(stubbed)?, self.script[mock].gives.clone());
        let callee = self.maker.catalog.member(&kind, member).filter(|_| self.script[mock].is_mock())?;
        let mut operands = vec![mock];
        for answer in call.arguments().into_iter().filter(|_| stubbing != Stubbing::Echoes) {
            operands.push(match (stubbing, self.evaluate(answer)) {
                (Stubbing::Returns, value) => {
                    self.settle(&value, &callee.gives, ("", &answer_name(&callee)))?
                }
                (_, Carving::Made(at)) => at,
                _ => return None,
            });
        }
        // A cursor that always has more would never end.
        if let [_, only] = operands[..]
            && callee.advances()
            && self.script[only].literal().is_some_and(|it| it.value == Value::Boolean(true))
        {
            operands.extend(self.settle(&Carving::Value(Value::Boolean(false)), &callee.gives, ("", "next")));
        }
        let is_stubbed = self.script.users(mock).any(|at| self.script[at].stubbed() == Some(&callee));
        (!is_stubbed).then(|| Carving::Made(self.script.push_stub(&callee, stubbing, operands)))
    }

    /// As Mockito makes it: by its largest constructor, with null where it has no mock.
    pub(super) fn injected(&mut self, kind: &JavaType) -> Carving {
        let (catalog, script) = (self.maker.catalog, &mut self.script);
        let members = catalog.members(kind);
        let largest = members.iter().filter(|it| it.is_constructor()).max_by_key(|it| it.parameters.len());
        let made = largest.and_then(|constructor| {
            let operand = |(name, kind): &(String, JavaType)| {
                let fits =
                    |at: &usize| script[*at].is_mock() && catalog.is_assignable(&script[*at].gives, kind);
                (0..script.end()).find(fits).or_else(|| script.push_null(name, kind))
            };
            let operands = constructor.parameters.iter().map(operand).collect::<Option<_>>()?;
            Some(script.push_call(constructor, operands))
        });
        made.into_iter().for_each(|object| self.maker.inject(&mut self.script, object, 1));
        made.map_or(Carving::Unknown, Carving::Made)
    }
}

/// What a stub's answer is called, as `count` for `getCount`.
pub fn answer_name(stubbed: &Callee) -> String {
    heck::ToLowerCamelCase::to_lower_camel_case(stubbed.name.trim_start_matches("get"))
}
