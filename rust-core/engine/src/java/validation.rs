//! What the project declares valid, by Bean Validation's constraints.

use super::classes::{Annotation, ClassIndex, Method};
use crate::model::callee::Callee;
use crate::model::names::simple_name;
use crate::model::script::Script;
use crate::model::target::Target;
use crate::model::types::Type;
use crate::model::value::Value;
use fancy_regex::Regex;
use heck::ToLowerCamelCase;
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

static PATTERNS: LazyLock<Mutex<HashMap<String, Option<Regex>>>> = LazyLock::new(Mutex::default);

/// Those of one parameter or field.
#[derive(Default)]
pub struct Constraints<'a>(Vec<&'a Annotation>);

impl<'a> Constraints<'a> {
    pub fn of_field(class: &str, name: &str, classes: &'a ClassIndex) -> Constraints<'a> {
        let above =
            std::iter::successors(classes.own.get(class), |it| classes.own.get(it.superclass.as_ref()?));
        let fields = above.flat_map(|it| &it.fields).filter(|it| it.name == name);
        Constraints::among(fields.flat_map(|it| &it.annotations))
    }

    /// With those of the field that a constructor, a factory, a setter or a builder's method puts it in.
    pub fn of_argument(callee: &Callee, position: usize, classes: &'a ClassIndex) -> Constraints<'a> {
        let name = &callee.parameters[position].0;
        match callee.request.as_ref().and_then(|it| it.parts[position].bean.as_ref()) {
            Some(bean) => Constraints::of_field(bean, name, classes),
            None => {
                Constraints::of_parameter([&callee.owner, &callee.name, &callee.descriptor], name, classes)
            }
        }
    }

    fn of_parameter([owner, method, descriptor]: [&str; 3], name: &str, classes: &'a ClassIndex) -> Self {
        let Some(class) = classes.own.get(owner) else { return Constraints::default() };
        let declared = class.method(method, descriptor);
        let own = declared.and_then(|it| {
            it.parameter_annotations.get(it.parameter_names.iter().position(|it| it == name)?)
        });
        let makes = |it: &&Method| it.is_static() && descriptor.ends_with(&format!(")L{owner};"));
        let property =
            ["set", "with"].iter().find_map(|it| method.strip_prefix(it)).map(str::to_lower_camel_case);
        let product = owner.rsplit_once('$').filter(|it| it.1.contains("Builder")).map(|it| it.0);
        let mut all = match (product, property) {
            (Some(product), property) => {
                Constraints::of_field(product, property.as_deref().unwrap_or(method), classes)
            }
            (_, Some(property)) => Constraints::of_field(owner, &property, classes),
            _ if method == "<init>" || declared.filter(makes).is_some() => {
                Constraints::of_field(owner, name, classes)
            }
            _ => Constraints::default(),
        };
        all.0.extend(Constraints::among(own.into_iter().flatten()).0);
        all
    }

    /// One of another group than the default holds only now and then.
    fn among(annotations: impl Iterator<Item = &'a Annotation>) -> Constraints<'a> {
        let is_constraint = |it: &&Annotation| {
            ["validation/constraints/", "validator/constraints/"].iter().any(|part| it.class.contains(part))
        };
        Constraints(annotations.filter(is_constraint).filter(|it| it.element("groups").is_none()).collect())
    }

    pub fn admit(&self, value: &Value) -> bool {
        self.0.iter().all(|it| holds(it, value).unwrap_or(true))
    }

    pub fn require_a_value(&self) -> bool {
        !self.admit(&Value::Null)
    }

    /// Values like this one, of which some may be valid.
    pub fn near(&self, value: &Value) -> Vec<Value> {
        let bounds = self.0.iter().flat_map(|it| ["value", "min", "max"].map(|name| it.element(name)));
        let numbers = bounds.flatten().filter_map(|it| it.parse::<f64>().ok()).map(|it| it.ceil() as i64);
        let numbers = numbers.flat_map(|it| [it, it.saturating_add(1)]).chain([1, 0, -1]);
        match (value.primitive(), value.as_text().filter(|it| !it.is_empty())) {
            _ if let Value::Boolean(flag) = value => vec![Value::Boolean(!flag)],
            (Some(kind), _) => numbers.filter_map(|it| Value::whole(kind, it)).collect(),
            (_, Some(text)) if text.parse::<f64>().is_ok() => {
                numbers.map(|it| Value::text(&it.to_string())).collect()
            }
            (_, text) => {
                let letters = text.unwrap_or("a".to_owned());
                let sized = |length: i64| {
                    String::from_iter(letters.chars().cycle().take(length.clamp(1, 60) as usize))
                };
                numbers.map(sized).chain(["user@example.com".to_owned()]).map(|it| Value::text(&it)).collect()
            }
        }
    }
}

/// Nothing where it is not known.
fn holds(constraint: &Annotation, value: &Value) -> Option<bool> {
    let name = simple_name(&constraint.class);
    if *value == Value::Null {
        return Some(!["NotNull", "NotEmpty", "NotBlank"].contains(&name));
    }
    let number = || value.as_text().unwrap_or_else(|| value.to_json()).parse::<f64>().ok();
    let bound = |name| constraint.element(name).and_then(|it| it.parse::<f64>().ok());
    let within =
        |it: f64| bound("min").is_none_or(|min| it >= min) && bound("max").is_none_or(|max| it <= max);
    let size = || match value {
        Value::Items(items) => Some(items.len()),
        Value::Entries(entries) => Some(entries.len()),
        _ => value.units().map(|it| it.len()),
    };
    let is_inclusive = constraint.element("inclusive") != Some("false");
    Some(match name {
        "NotEmpty" => size()? > 0,
        "NotBlank" => !value.as_text()?.trim().is_empty(),
        "Size" | "Length" => within(size()? as f64),
        "Range" => within(number()?),
        "Min" | "DecimalMin" => number()? > bound("value")? || is_inclusive && number() == bound("value"),
        "Max" | "DecimalMax" => number()? < bound("value")? || is_inclusive && number() == bound("value"),
        "Positive" => number()? > 0.0,
        "PositiveOrZero" => number()? >= 0.0,
        "Negative" => number()? < 0.0,
        "NegativeOrZero" => number()? <= 0.0,
        "AssertTrue" | "AssertFalse" => *value == Value::Boolean(name == "AssertTrue"),
        "Email" => matches(r"|[^@\s]+@[^@\s]+", &value.as_text()?)?,
        "Pattern" if constraint.element("flags").is_none() => {
            matches(constraint.element("regexp")?, &value.as_text()?)?
        }
        _ => return None,
    })
}

fn matches(pattern: &str, text: &str) -> Option<bool> {
    let mut known = PATTERNS.lock().ok()?;
    let regex =
        known.entry(pattern.to_owned()).or_insert_with(|| Regex::new(&format!(r"\A(?:{pattern})\z")).ok());
    regex.as_ref()?.is_match(text).ok()
}

/// Whether no call of the script gets a literal that breaks a constraint.
pub fn is_valid_script(script: &Script, classes: &ClassIndex) -> bool {
    script.statements.iter().all(|statement| {
        let Some(callee) = statement.callee() else { return true };
        let mut arguments = statement.operands[usize::from(callee.has_receiver())..].iter().enumerate();
        arguments.all(|(position, at)| {
            script[*at]
                .literal()
                .is_none_or(|it| Constraints::of_argument(callee, position, classes).admit(&it.value))
        })
    })
}

/// For one of the target's parameters, by its position among those that a row fills.
pub fn is_valid_argument(target: &Target, column: usize, value: &Value, classes: &ClassIndex) -> bool {
    let parameter = &target.parameters[column];
    Constraints::of_parameter([&target.owner, &target.name, &target.descriptor], &parameter.name, classes)
        .admit(value)
        && has_valid_parts(value, &parameter.kind, classes)
}

fn has_valid_parts(value: &Value, kind: &Type, classes: &ClassIndex) -> bool {
    match (value, kind) {
        (Value::Components(parts), Type::Record(class, declared)) => {
            parts.iter().zip(&**declared).all(|((name, it), part)| {
                Constraints::of_field(&class.replace('.', "/"), name, classes).admit(it)
                    && has_valid_parts(it, &part.kind, classes)
            })
        }
        (
            Value::Items(items),
            Type::Array(element) | Type::Collection(_, element) | Type::Optional(element),
        ) => items.iter().all(|it| has_valid_parts(it, element, classes)),
        _ => true,
    }
}

/// Whether a call of this name has an object checked.
pub fn validates(method: &str) -> bool {
    method.starts_with("validate") || method == "isValid"
}
