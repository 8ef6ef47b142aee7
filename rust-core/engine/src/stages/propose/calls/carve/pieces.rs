//! What a test's expressions give. A literal or a list becomes a statement only once a parameter tells its type.

use super::super::maker::parts_of;
use super::Carver;
use super::requests::Unsent;
use crate::java::literal;
use crate::java::syntax::Node;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::names::simple_name;
use crate::model::script::Operation;
use crate::model::types::{Parameter, Primitive, Type};
use crate::model::value::Value;

const CHARSETS: &str = "StandardCharsets.";

#[derive(Clone)]
pub enum Carving {
    Value(Value),
    Items(Vec<Carving>),
    /// By the position of its statement.
    Made(usize),
    /// One that is not yet sent.
    Request(Box<Unsent>),
    Unknown,
}

impl<'a> Carver<'a> {
    pub(super) fn evaluate(&mut self, expression: Node<'a>) -> Carving {
        let node = expression.bare();
        let known = match node.kind() {
            "true" | "false" => Some(Carving::Value(Value::Boolean(node.text() == "true"))),
            "null_literal" => Some(Carving::Value(Value::Null)),
            "class_literal" => self.class_of(node).map(|it| Carving::Value(Value::text(&it.name))),
            "unary_expression" | "binary_expression" => self.compute(node).map(Carving::Value),
            // The call is worth having, though its field is not known.
            "field_access" if let Some(call) = node.field("object").filter(|it| it.is_call()) => {
                self.evaluate(call);
                None
            }
            "identifier" | "field_access" => {
                self.variable(node).map(|it| it.clone()).or_else(|| self.constant(node))
            }
            "array_creation_expression" => node.field("value").map(|it| self.evaluate(it)),
            "array_initializer" => {
                Some(Carving::Items(node.children().map(|it| self.evaluate(it)).collect()))
            }
            "assignment_expression" if node.sign() == "=" => self.assign(node),
            _ if node.is_call() => self.follow_call(node),
            _ => literal::read(node).map(Carving::Value),
        };
        known.unwrap_or(Carving::Unknown)
    }

    pub(super) fn variable(&mut self, node: Node) -> Option<&mut Carving> {
        let local = self.frames.last_mut()?.locals.get_mut(node.text());
        local.or_else(|| self.fields.get_mut(node.text().trim_start_matches("this.")))
    }

    fn assign(&mut self, assignment: Node<'a>) -> Option<Carving> {
        let value = self.evaluate(assignment.field("right")?);
        let left = assignment.field("left")?;
        match self.variable(left) {
            Some(variable) => *variable = value.clone(),
            None => self.set_field(left, &value)?,
        }
        Some(value)
    }

    fn set_field(&mut self, field: Node<'a>, value: &Carving) -> Option<()> {
        let (Carving::Made(object), name) =
            (self.evaluate(field.field("object")?), field.field("field")?.text())
        else {
            return None;
        };
        let members = self.maker.catalog.members(&self.script[object].gives);
        let callee =
            members.iter().find(|it| it.is_field() && it.name == name && !it.parameters.is_empty())?;
        let value = self.settle(value, &callee.parameters[0].1, (name, name))?;
        self.script.push_call(callee, vec![object, value]);
        Some(())
    }

    fn compute(&mut self, node: Node<'a>) -> Option<Value> {
        let operands = node
            .children()
            .map(|it| if let Carving::Value(value) = self.evaluate(it) { Some(value) } else { None });
        let operands = operands.collect::<Vec<_>>().into_iter().collect::<Option<Vec<Value>>>()?;
        let text = |value: &Value| value.as_text().unwrap_or_else(|| value.to_json());
        Some(match (node.sign(), &operands[..]) {
            ("-", [Value::Long(only)]) => Value::Long(only.checked_neg()?),
            ("-", [Value::Double(bits)]) => Value::double(-f64::from_bits(*bits)),
            ("+", [Value::Long(a), Value::Long(b)]) => Value::Long(a.checked_add(*b)?),
            ("-", [Value::Long(a), Value::Long(b)]) => Value::Long(a.checked_sub(*b)?),
            ("*", [Value::Long(a), Value::Long(b)]) => Value::Long(a.checked_mul(*b)?),
            ("+", [a @ Value::Text(_), b] | [a, b @ Value::Text(_)]) => Value::text(&(text(a) + &text(b))),
            _ => return None,
        })
    }

    /// A static field of a class that the test's class names.
    fn constant(&mut self, node: Node) -> Option<Carving> {
        if let Some(charset) = node.text().strip_prefix(CHARSETS) {
            return Some(Carving::Value(Value::text(&charset.replace('_', "-"))));
        }
        let (name, catalog) = (node.field("field").unwrap_or(node).text(), self.maker.catalog);
        let owner = node.field("object").map(Node::simple_name);
        let class = self.frame().holder.class.clone();
        let named = class.references.iter().filter(|it| owner.is_none_or(|owner| owner == simple_name(it)));
        let classes = named.filter_map(|it| catalog.classes.class(it));
        let class = classes.into_iter().find(|it| {
            it.fields.iter().any(|field| field.name == name && field.is_static() && !field.is_private())
        })?;
        let members = catalog.members(&JavaType::named(&class.name));
        let field = members.iter().find(|it| it.is_field() && it.name == name && it.parameters.is_empty())?;
        Some(match class.constants.iter().find(|it| it.0 == name) {
            Some((_, value)) => Carving::Value(value.clone()),
            None if class.is_enum() && field.gives.is(&class.binary_name()) => {
                Carving::Value(Value::Enum(name.into()))
            }
            None => Carving::Made(self.script.push_call(field, Vec::new())),
        })
    }

    /// Of a class literal.
    pub(super) fn class_of(&mut self, literal: Node) -> Option<JavaType> {
        self.type_written(literal.children().next().filter(|_| literal.is("class_literal"))?)
    }

    pub(super) fn type_written(&mut self, node: Node) -> Option<JavaType> {
        let class = self.frame().holder.class.clone();
        let name =
            class.references.iter().find(|it| simple_name(it) == node.simple_name() && it.contains('/'))?;
        let written = node.child("type_arguments").into_iter().flat_map(Node::children);
        let argument = |it| {
            self.type_written(it).or_else(|| {
                Type::named(&format!("java.lang.{}", it.text())).map(|it| JavaType::named(&it.name()))
            })
        };
        Some(JavaType {
            arguments: written.map(argument).collect::<Option<_>>().unwrap_or_default(),
            ..JavaType::named(name)
        })
    }

    /// The statement that gives the value as that type. `purpose` is as for a maker.
    pub(super) fn settle(
        &mut self,
        value: &Carving,
        kind: &JavaType,
        purpose: (&str, &str),
    ) -> Option<usize> {
        let catalog = self.maker.catalog;
        let of_kind = |it: &Type| Some((it.clone(), as_value(value, it)?));
        let literal = catalog
            .classes
            .literal_type(kind)
            .as_ref()
            .and_then(of_kind)
            .or_else(|| own_type(value).as_ref().and_then(of_kind).filter(|_| is_general(kind)));
        let settled = match (value, literal) {
            (Carving::Value(Value::Null), _) => self.script.push_null(purpose.1, kind),
            (_, Some((own, value))) => {
                // Equal texts stay equal when one is changed.
                let mut literals = self.script.literals();
                let twin = literals
                    .find(|(_, it)| own.is_text() && it.parameter.kind.is_text() && it.value == value)
                    .map(|it| it.0);
                drop(literals);
                twin.or_else(|| {
                    Some(self.script.push_literal(
                        Parameter { name: purpose.1.to_owned(), kind: own },
                        value,
                        kind,
                    ))
                })
            }
            (Carving::Made(at), _) => {
                let own = &self.script[*at].gives;
                let is_boxed = |a: &JavaType| Type::named(&a.name).and_then(|it| it.primitive());
                Some(*at).filter(|_| {
                    catalog.is_assignable(own, &JavaType::named(&kind.name))
                        || is_boxed(own).is_some() && is_boxed(own) == is_boxed(kind)
                })
            }
            (Carving::Items(items), _) => parts_of(kind).and_then(|parts| {
                let operands =
                    items.iter().zip(parts.iter().cycle()).map(|(it, part)| self.settle(it, part, purpose));
                let operands =
                    operands.collect::<Option<Vec<usize>>>().filter(|it| it.len() % parts.len() == 0)?;
                Some(self.script.push(Operation::Items, operands, kind.clone()))
            }),
            _ => None,
        };
        settled.or_else(|| self.maker.make(&mut self.script, kind, purpose, 1))
    }
}

/// Whether objects of many classes are given as it.
pub fn is_general(kind: &JavaType) -> bool {
    [OBJECT, "java.lang.Number", "java.lang.Comparable", "java.io.Serializable"].contains(&&*kind.name)
}

/// The type that a literal has by itself.
fn own_type(value: &Carving) -> Option<Type> {
    match value {
        Carving::Value(Value::Text(_)) => Some(Type::String),
        Carving::Value(Value::Long(number)) if i32::try_from(*number).is_ok() => {
            Some(Type::Boxed(Primitive::Int))
        }
        Carving::Value(other) => other.primitive().map(Type::Boxed),
        _ => None,
    }
}

fn as_value(carving: &Carving, kind: &Type) -> Option<Value> {
    let value = match (carving, kind) {
        (Carving::Value(text @ Value::Text(_)), _) if kind.is_array_of(Primitive::Byte) => {
            Value::Bytes(text.as_text()?.as_bytes().into())
        }
        (Carving::Value(Value::Double(bits)), _) if kind.primitive() == Some(Primitive::Float) => {
            Value::float(f64::from_bits(*bits) as f32)
        }
        (Carving::Value(Value::Long(number)), _) if kind.primitive() == Some(Primitive::Byte) => {
            Value::Byte(*number as i8)
        }
        (Carving::Value(number), Type::Notation(_)) if number.primitive().is_some() => {
            Value::text(&number.to_json())
        }
        (Carving::Value(value), _) => {
            let widened = value
                .whole_number()
                .zip(kind.primitive())
                .and_then(|(number, kind)| Value::whole(kind, number));
            widened.unwrap_or_else(|| value.clone())
        }
        (
            Carving::Items(items),
            Type::Array(element) | Type::Collection(_, element) | Type::Optional(element),
        ) => Value::Items(items.iter().map(|it| as_value(it, element)).collect::<Option<_>>()?),
        (Carving::Items(items), Type::Map(_, both)) => {
            let entry = |pair: &[Carving]| as_value(&pair[0], &both[0]).zip(as_value(&pair[1], &both[1]));
            Value::entries(items.chunks_exact(2).map(entry).collect::<Option<Vec<_>>>()?)
        }
        _ => return None,
    };
    value.conformed(kind)
}
