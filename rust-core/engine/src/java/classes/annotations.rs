//! Reads the annotations that a class file keeps for run time.

use super::class::Annotation;
use super::pool::{Attributes, Constants, Decoded, class_of};
use crate::java::literal::{self, Letters};
use crate::java::placeholder::imported;
use crate::model::value::Value;
use noak::reader::attributes::annotations::{self as raw, ElementValue};
use noak::reader::attributes::{RuntimeVisibleAnnotations, RuntimeVisibleParameterAnnotations};

pub fn read<'a>(pool: Constants<'_, 'a>, attributes: &Attributes<'a>) -> Decoded<Vec<Annotation>> {
    let Some(list) = pool.find::<RuntimeVisibleAnnotations>(attributes)? else { return Ok(Vec::new()) };
    list.annotations().iter().map(|it| annotation(pool, it?)).collect()
}

pub fn of_parameters<'a>(
    pool: Constants<'_, 'a>,
    attributes: &Attributes<'a>,
) -> Decoded<Vec<Vec<Annotation>>> {
    let lists = pool.find::<RuntimeVisibleParameterAnnotations>(attributes)?;
    let lists = lists.into_iter().flat_map(|it| it.parameters());
    lists.map(|list| list?.annotations().iter().map(|it| annotation(pool, it?)).collect()).collect()
}

fn annotation<'a>(pool: Constants<'_, 'a>, annotation: raw::Annotation<'a>) -> Decoded<Annotation> {
    let mut elements = Vec::new();
    for pair in annotation.pairs() {
        let pair = pair?;
        elements.push((pool.text(pair.name())?, as_text(pool, pair.value())?));
    }
    let class = class_of(&pool.text(annotation.type_())?);
    Ok(Annotation { class, elements, source: as_source(pool, &annotation)? })
}

fn as_text<'a>(pool: Constants<'_, 'a>, value: ElementValue<'a>) -> Decoded<String> {
    Ok(match value {
        ElementValue::Boolean(flag) => (pool.0.get(flag)?.value != 0).to_string(),
        ElementValue::String(text) | ElementValue::Enum { const_name: text, .. } => pool.text(text)?,
        ElementValue::Class(class) => class_of(&pool.text(class)?),
        ElementValue::Int(number) => pool.0.get(number)?.value.to_string(),
        ElementValue::Long(number) => pool.0.get(number)?.value.to_string(),
        ElementValue::Array(items) => {
            items.iter().map(|item| as_text(pool, item?)).collect::<Decoded<Vec<_>>>()?.join(",")
        }
        _ => String::new(),
    })
}

fn as_source<'a>(pool: Constants<'_, 'a>, annotation: &raw::Annotation<'a>) -> Decoded<String> {
    let mut pairs = Vec::new();
    for pair in annotation.pairs() {
        let pair = pair?;
        pairs.push(format!("{} = {}", pool.text(pair.name())?, expression(pool, pair.value())?));
    }
    let name = type_name(&pool.text(annotation.type_())?);
    Ok(match &pairs[..] {
        [] => format!("@{name}"),
        [only] => format!("@{name}({})", only.strip_prefix("value = ").unwrap_or(only)),
        _ => format!("@{name}({})", pairs.join(", ")),
    })
}

fn expression<'a>(pool: Constants<'_, 'a>, value: ElementValue<'a>) -> Decoded<String> {
    let constant = match value {
        ElementValue::Boolean(it) => Value::Boolean(pool.0.get(it)?.value != 0),
        ElementValue::Byte(it) | ElementValue::Short(it) | ElementValue::Int(it) => {
            Value::Int(pool.0.get(it)?.value)
        }
        ElementValue::Char(it) => Value::Char(pool.0.get(it)?.value as u16),
        ElementValue::Long(it) => Value::Long(pool.0.get(it)?.value),
        ElementValue::Float(it) => Value::Float(pool.0.get(it)?.value.to_bits()),
        ElementValue::Double(it) => Value::Double(pool.0.get(it)?.value.to_bits()),
        ElementValue::String(it) => Value::text(&pool.text(it)?),
        ElementValue::Class(it) => return Ok(format!("{}.class", type_name(&pool.text(it)?))),
        ElementValue::Enum { type_name: class, const_name } => {
            return Ok(format!("{}.{}", type_name(&pool.text(class)?), pool.text(const_name)?));
        }
        ElementValue::Annotation(inner) => return as_source(pool, &inner),
        ElementValue::Array(items) => {
            let items = items.iter().map(|item| expression(pool, item?)).collect::<Decoded<Vec<_>>>()?;
            return Ok(if items.len() == 1 { items.concat() } else { format!("{{{}}}", items.join(", ")) });
        }
    };
    Ok(literal::java(&constant, "", Letters::Ascii))
}

fn type_name(descriptor: &str) -> String {
    let name = super::parameter_types(descriptor).pop().unwrap_or_else(|| "void".to_owned());
    let (top_level, rest) = name.split_at(name.find(['$', '[']).unwrap_or(name.len()));
    let is_plain = top_level.rsplit_once('.').is_none_or(|(package, _)| package == "java.lang");
    let top_level = if is_plain { top_level.replace("java.lang.", "") } else { imported(top_level) };
    top_level + &rest.replace('$', ".")
}
