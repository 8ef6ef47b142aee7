//! What the check of a script can ask, and what a trial tells of a script beside that.

use super::callee::Callee;
use super::java_type::JavaType;
use super::script::{Script, Statement};
use super::types::Type;
use super::value::Value;
use super::web::{ResponseKind, ResponsePart};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A mock's method whose name starts with one of these is called for its effect, whatever it gives.
const COMMANDS: [&str; 14] = [
    "save", "delete", "remove", "send", "publish", "add", "put", "update", "insert", "store", "set", "write",
    "execute", "submit",
];
/// A status from here on is an accident, unless a stub has asked for it.
const SERVER_ERROR: u16 = 500;

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Question {
    Value(View),
    /// What its last statement throws.
    Throws {
        with_message: bool,
    },
    /// That its last statement does not throw.
    Returns,
}

/// A way from one of a script's values to another, taken once all its statements have run.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct View {
    pub start: usize,
    /// The name of the method that gives that value, if one does.
    pub call: String,
    pub path: Vec<Access>,
    pub gives: JavaType,
    /// Where a literal can spell every value of that type.
    pub kind: Option<Type>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Access {
    /// An accessor or a public field.
    Member(Arc<Callee>),
    /// Of a list.
    Element(usize),
    ArrayElement(usize),
    Length,
    /// Of a text, whatever ends them.
    Lines,
    /// Whether a text holds this one.
    Contains(String),
    /// Which of the script's values an object of this class equals, or each element of a list; or else the name of
    /// the constant that it is. The answer has the form of one call.
    Known(Arc<str>),
    /// The arguments of each call that a mock got. [`Passed`] tells each.
    Calls(Arc<Callee>),
    /// Of the one such call.
    Argument(Arc<Callee>, usize),
    /// Of what a request gave.
    Response(ResponsePart),
}

/// What a script left.
#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Aftermath {
    /// Of its values, and of the calls that its mocks got.
    pub digest: i64,
    /// The digest of its last value.
    pub result: i64,
    pub changes_statics: bool,
    /// The position of a mock, and the signature of a method that was called on it.
    pub received: Vec<(usize, String)>,
    /// Those of them that the host's set-up has answered.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub answered: Vec<(usize, String)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub response: Option<HttpResponse>,
}

#[derive(Clone, Debug, Deserialize, Hash, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct HttpResponse {
    pub status: u16,
    /// The kind and the name of each, and the binary name of its value's class.
    pub parts: Vec<(ResponseKind, String, String)>,
}

/// An argument that a mock got.
pub enum Passed<'a> {
    Literal(&'a Value),
    /// The object that this statement gave, or an equal one.
    Local(usize),
    Other,
}

impl<'a> Passed<'a> {
    /// Takes one call, as the answer of [`Access::Calls`] lists them.
    pub fn in_call(call: &'a Value) -> impl Iterator<Item = Passed<'a>> {
        let arguments = if let Value::Items(arguments) = call { &arguments[..] } else { &[] };
        arguments.iter().map(|argument| match argument {
            Value::Items(position) => position
                .first()
                .and_then(Value::whole_number)
                .map_or(Passed::Other, |at| Passed::Local(at as usize)),
            Value::Null => Passed::Other,
            literal => Passed::Literal(literal),
        })
    }
}

impl View {
    pub fn of_calls(mock: usize, callee: &Arc<Callee>) -> View {
        let path = vec![Access::Calls(callee.clone())];
        View { start: mock, call: String::new(), path, gives: JavaType::void(), kind: None }
    }

    pub fn response(&self) -> Option<&ResponsePart> {
        if let Access::Response(part) = self.path.first()? { Some(part) } else { None }
    }

    /// The mock's method whose calls it looks at.
    pub fn verified(&self) -> Option<&Arc<Callee>> {
        if let Access::Calls(callee) | Access::Argument(callee, _) = self.path.first()? {
            Some(callee)
        } else {
            None
        }
    }

    /// The text that it looks for in another.
    pub fn excerpt(&self) -> Option<&str> {
        if let Access::Contains(text) = self.path.last()? { Some(text) } else { None }
    }

    pub fn asks_for_known(&self) -> bool {
        matches!(self.path.last(), Some(Access::Known(_)))
    }

    /// The arguments of all calls, where it asks for those of a mock and this is the answer. Or what is known.
    pub fn passed<'a>(&self, answer: &'a Value) -> impl Iterator<Item = Passed<'a>> {
        let calls = match (self.path.last(), answer) {
            (Some(Access::Calls(_) | Access::Known(_)), Value::Items(calls)) => &calls[..],
            _ => &[],
        };
        calls.iter().flat_map(Passed::in_call)
    }

    /// Whether this answer says that a mock got no call.
    pub fn denies_a_call(&self, answer: &Value) -> bool {
        matches!((self.path.first(), answer), (Some(Access::Calls(_)), Value::Items(calls)) if calls.is_empty())
    }

    /// Whether it looks at an argument that a mock got.
    pub fn captures(&self) -> bool {
        matches!(self.path.first(), Some(Access::Argument(..)))
    }

    /// The names of the accessors whose lists it takes an element of.
    pub fn lists(&self) -> impl Iterator<Item = &str> {
        self.path.windows(2).filter_map(|pair| match pair {
            [Access::Member(list), Access::Element(_)] => Some(&*list.name),
            _ => None,
        })
    }

    /// Of its accessors and fields.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.path.iter().filter_map(|access| match access {
            Access::Member(callee) => Some(&*callee.name),
            Access::Length => Some("length"),
            Access::Response(part) => part.property(),
            _ => None,
        })
    }
}

impl Aftermath {
    /// The calls whose answer was a mock's default. No reader could tell that the result hangs on it.
    pub fn unanswered<'a>(&'a self, script: &'a Script) -> impl Iterator<Item = &'a (usize, String)> {
        self.received.iter().filter(|it| !self.answered.contains(it)).filter(|(mock, signature)| {
            let is_stub = |at: usize| script[at].stubbed().is_some_and(|it| it.signature() == *signature);
            let is_command = signature.ends_with(")V") || COMMANDS.iter().any(|it| signature.starts_with(it));
            !is_command && !script.users(*mock).any(|at| script[at].operands[0] == *mock && is_stub(at))
        })
    }

    /// The positions of those that strict stubbing would refuse.
    pub fn unused_stubs<'a>(&'a self, script: &'a Script) -> impl Iterator<Item = usize> {
        (0..script.end()).filter(|at| {
            let stub = script[*at].stubbed().map(|it| (script[*at].operands[0], it.signature()));
            stub.is_some_and(|it| !self.received.contains(&it))
        })
    }

    /// Whether a test may consist of the script.
    pub fn is_clean(&self, script: &Script) -> bool {
        let fails = self.response.as_ref().is_some_and(|it| it.status >= SERVER_ERROR);
        !self.changes_statics
            && (!fails || script.statements.iter().any(Statement::stub_throws))
            && self.unanswered(script).next().is_none()
            && self.unused_stubs(script).next().is_none()
    }
}
