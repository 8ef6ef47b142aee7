//! Mockito's words, as the host's file has them.

use super::print::ScriptWriter;
use crate::java::habits::imports_of;
use crate::java::literal;
use crate::java::placeholder::imported;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::names::{capitalized, simple_name};
use crate::model::question::Passed;
use crate::model::script::{Statement, Stubbing};
use crate::model::types::Type;
use crate::model::value::Value;
use itertools::Itertools;

impl ScriptWriter<'_> {
    pub(super) fn mock(&self, kind: &JavaType) -> String {
        format!("{}({}.class)", self.word("Mockito", "mock"), self.spelling().class(&kind.name))
    }

    pub(super) fn stub(&self, callee: &Callee, stubbing: Stubbing, stub: &Statement) -> String {
        let (mock, answer) = (&self.texts[stub.operands[0]], self.list(stub.answers()));
        let known =
            Vec::from_iter(stub.pinned().into_iter().map(|it| it.map_or(Passed::Other, Passed::Local)));
        let call = format!("{}({})", callee.name, self.matchers(callee, &known, None));
        let (verb, answer) = match stubbing {
            Stubbing::Returns => ("Return", answer.as_str()),
            Stubbing::Throws => ("Throw", answer.as_str()),
            Stubbing::Echoes => ("Answer", "invocation -> invocation.getArgument(0)"),
        };
        match self.imports("BDDMockito.given") {
            _ if callee.gives.is_void() => {
                format!("{}({answer}).when({mock}).{call}", self.word("Mockito", &format!("do{verb}")))
            }
            true => format!("given({mock}.{call}).will{verb}({answer})"),
            false => format!("{}({mock}.{call}).then{verb}({answer})", self.word("Mockito", "when")),
        }
    }

    /// That the mock got just these calls of the method, each with its arguments.
    pub(super) fn verify_calls(&mut self, mock: usize, callee: &Callee, calls: &[Value]) {
        for call in calls.iter().unique().map(Some).chain(calls.is_empty().then_some(None)) {
            let (count, known) = (
                calls.iter().filter(|it| Some(*it) == call).count(),
                call.into_iter().flat_map(Passed::in_call),
            );
            self.lines.push(self.verify(
                mock,
                callee,
                count,
                &self.matchers(callee, &Vec::from_iter(known), None),
            ));
        }
    }

    /// Gives the expression for that argument of the mock's one call.
    pub(super) fn capture(&mut self, mock: usize, callee: &Callee, position: usize) -> String {
        let key = (mock, callee.signature(), position);
        if let Some(known) = self.captured.get(&key) {
            return known.clone();
        }
        let (class, kind) = (imported("org.mockito.ArgumentCaptor"), &callee.parameters[position].1);
        let name = self.new_name("captor");
        let value = format!("{class}.forClass({}.class)", self.spelling().class(&kind.name));
        self.declare(&format!("{class}<{}>", self.type_of(kind)), &name, &value);
        let arguments = self.matchers(callee, &[], Some((position, &name)));
        self.lines.push(self.verify(mock, callee, 1, &arguments));
        self.captured.entry(key).or_insert(format!("{name}.getValue()")).clone()
    }

    fn verify(&self, mock: usize, callee: &Callee, count: usize, arguments: &str) -> String {
        let times = match count {
            0 => format!(", {}()", self.word("Mockito", "never")),
            1 => String::new(),
            _ => format!(", {}({count})", self.word("Mockito", "times")),
        };
        format!(
            "{}({}{times}).{}({arguments});",
            self.word("Mockito", "verify"),
            self.texts[mock],
            callee.name
        )
    }

    /// Literals where all the arguments are known, and else matchers. A captor stands at its position.
    fn matchers(&self, callee: &Callee, known: &[Passed], captor: Option<(usize, &str)>) -> String {
        let spelled = |at: usize| {
            let class = self.spelling().class(&callee.parameters[at].1.name);
            match known.get(at).filter(|_| !callee.is_variadic)? {
                Passed::Literal(value) => Some(literal::java(value, &class, self.style.letters)),
                Passed::Local(at) => Some(self.texts[*at].clone()).filter(|it| !it.is_empty()),
                Passed::Other => None,
            }
        };
        let all = 0..callee.parameters.len();
        let (is_known, is_overloaded) =
            (all.clone().all(|at| spelled(at).is_some()), !self.overloads(callee).is_empty());
        let matcher =
            |name: &str, operand: &str| format!("{}({operand})", self.word("ArgumentMatchers", name));
        let argument = |at: usize| {
            let kind = &callee.parameters[at].1;
            match (captor.filter(|it| it.0 == at), spelled(at), Type::named(&kind.name)) {
                (Some((_, name)), ..) => format!("{name}.capture()"),
                (_, Some(text), _) if is_known => text,
                (_, Some(text), _) => matcher("eq", &text),
                (.., Some(Type::Primitive(_))) => matcher(&format!("any{}", capitalized(&kind.name)), ""),
                _ if is_overloaded => matcher("any", &format!("{}.class", self.spelling().class(&kind.name))),
                _ => matcher("any", ""),
            }
        };
        all.map(argument).join(", ")
    }

    /// A static method of one of Mockito's classes. Several of those offer most of them.
    fn word(&self, class: &str, name: &str) -> String {
        let is_old = self.code.classes.class(&format!("org/mockito/{class}")).is_none();
        let class = format!("org.mockito.{}", if is_old { "Matchers" } else { class });
        match () {
            () if self.imports(name) || self.imports("Mockito.*") => name.to_owned(),
            () if self.imports("Mockito") && simple_name(&class) == "Mockito" => format!("Mockito.{name}"),
            () => imported(&format!("{class}.{name}")),
        }
    }

    fn imports(&self, ending: &str) -> bool {
        let imports = imports_of(self.host.file.source.root());
        imports
            .iter()
            .any(|it| it.text().contains("org.mockito.") && it.text().ends_with(&format!(".{ending};")))
    }
}
