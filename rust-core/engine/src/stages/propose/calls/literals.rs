//! The literals of a script: the project's own values for a parameter, and else the plainest.

use super::maker::Maker;
use crate::java::validation::Constraints;
use crate::model::java_type::JavaType;
use crate::model::names::is_position;
use crate::model::script::Script;
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::Value;
use heck::{ToLowerCamelCase, ToSnakeCase};

/// Two parameters of such a name have nothing in common.
pub const VAGUE_NAMES: [&str; 4] = ["value", "text", "str", "arg"];
/// A parameter that is named after one of these takes no text but one of that form.
const FORMATS: [(&str, &str); 11] = [
    ("encoding", "UTF-8"),
    ("charset", "UTF-8"),
    ("algorithm", "SHA-256"),
    ("url", "https://example.com"),
    ("uri", "https://example.com"),
    ("email", "user@example.com"),
    ("date", "2024-03-01"),
    ("zone", "UTC"),
    ("currency", "EUR"),
    ("locale", "en"),
    ("language", "en"),
];

impl<'a> Maker<'a> {
    /// At first it has a value of its own, which the review goes back to. Now and then it starts as another text of
    /// the script, or as an operand.
    pub fn literal(
        &mut self,
        script: &mut Script,
        method: &str,
        parameter: Parameter,
        wanted: &JavaType,
    ) -> Option<usize> {
        let value = self.value(method, &parameter)?;
        let held = script.literals().filter(|(_, it)| it.parameter.kind == parameter.kind);
        let held = Vec::from_iter(held.map(|(_, it)| it.value.clone()));
        let others = self
            .known_values(method, &parameter)
            .iter()
            .cloned()
            .chain((1..9).filter_map(|by| next_to(&value, by)));
        let is_free = |it: &Value| !held.contains(it) && it.conformed(&parameter.kind).is_some();
        let is_flag = matches!(value, Value::Boolean(_));
        let own = [value.clone()]
            .into_iter()
            .chain(others)
            .find(|it| is_flag || is_free(it))
            .unwrap_or(value.clone());
        let shared =
            (parameter.kind.is_text() && self.chance(35)).then(|| self.choose(&held).cloned()).flatten();
        let drawn = shared.or_else(|| self.chance(30).then(|| self.operand(&parameter.kind))?);
        let at = script.push_literal(parameter, own, wanted);
        drawn.into_iter().for_each(|value| script.set(at, value));
        Some(at)
    }

    /// Has a literal start from a value that keeps to the constraints, if one is at hand.
    pub fn make_valid(&self, script: &mut Script, at: usize, method: &str, constraints: &Constraints) {
        let Some(old) = script[at].literal().filter(|it| !constraints.admit(&it.first)) else { return };
        let others =
            self.known_values(method, &old.parameter).iter().cloned().chain(constraints.near(&old.first));
        if let Some(valid) =
            others.filter_map(|it| it.conformed(&old.parameter.kind)).find(|it| constraints.admit(it))
        {
            script.set(at, valid);
            script.settle(at);
        }
    }

    fn known_values(&self, method: &str, parameter: &Parameter) -> &'a [Value] {
        let wrappers = self.wrappers.iter().filter(|(name, _)| *name == parameter.name);
        let mut wrapped = wrappers
            .map(|(_, name)| self.recipes.values("", &Parameter { name: name.clone(), ..parameter.clone() }));
        wrapped.find(|it| !it.is_empty()).unwrap_or_else(|| self.recipes.values(method, parameter))
    }

    pub fn value(&mut self, method: &str, parameter: &Parameter) -> Option<Value> {
        let known = self.known_values(method, parameter);
        // A text that the project chose says more than the plainest.
        let plain = match parameter.kind {
            Type::Enum(_) => 70,
            Type::String => 0,
            _ => 25,
        };
        let known = if self.chance(plain) { None } else { self.choose(known).cloned() };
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
        let own = if name.len() > 2 && name.is_ascii() && name != "value" { name } else { "a" };
        let words = name.to_snake_case();
        let mut last = words.rsplit('_').filter(|it| !["name", "code", "id", "str", "string"].contains(it));
        // As in `dateCreated`.
        let last = last.find(|it| !it.ends_with("ed"));
        let word = last.and_then(|last| FORMATS.iter().find(|it| it.0 == last)).map_or(own, |it| it.1);
        let count = if self.is_plain { 1 } else { [1, 1, 0, 2][self.random.usize(..4)] };
        let value = match kind {
            Type::Primitive(kind) | Type::Boxed(kind) => match kind {
                Primitive::Boolean => Value::Boolean(self.chance(50)),
                Primitive::Char => Value::Char(b'a'.into()),
                _ if is_position(name) => Value::whole(*kind, 0)?,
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
}

/// A greater number, a later day, or the next letter.
fn next_to(value: &Value, by: i64) -> Option<Value> {
    match value.whole_number() {
        Some(number) => Value::whole(value.primitive()?, number.checked_add(by).filter(|_| number != 0)?),
        None if *value == Value::text("a") => Some(Value::text(&char::from(b'a' + by as u8).to_string())),
        None => value
            .as_text()
            .filter(|it| it.contains("03-01"))
            .map(|it| Value::text(&it.replace("03-01", &format!("03-0{}", by + 1)))),
    }
}
