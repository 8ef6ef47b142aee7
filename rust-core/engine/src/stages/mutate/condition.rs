//! Puts into words the condition under which a fault shows, where its names mean something outside its method.

use crate::java::literal;
use crate::java::syntax::{Node, declaration_of};
use crate::model::mutant::Condition;
use crate::model::value::Value;
use heck::ToUpperCamelCase;

/// Only a row on which both sides are equal catches a moved boundary.
pub fn on_boundary(comparison: Node) -> Option<Condition> {
    let [left, right] = ["left", "right"].map(|side| noun(comparison.field(side)?));
    Some(Condition::Always(tidy(format!("{}Is{}", left?, right?))))
}

pub fn decided_at(part: Node) -> Option<Condition> {
    let statement = part.ancestors().find(|it| it.is_statement())?;
    if statement.is("return_statement") {
        let whole = statement.children().next()?;
        return Some(Condition::ByResult(
            Value::Boolean(true),
            [Some(clause(whole, true)?), clause(whole, false)],
        ));
    }
    let branch = Some(statement).filter(|it| it.is("if_statement"))?;
    let (whole, body) = (branch.field("condition")?, branch.field("consequence")?);
    let first = body.children().next().filter(|_| body.is("block")).unwrap_or(body);
    let both = [Some(clause(whole, true)?), clause(whole, false).filter(|_| !first.is("throw_statement"))];
    match first.line() > whole.last_line() {
        true => Some(Condition::ByLine(first.line(), both)),
        false => {
            let result = literal::read(first.children().next().filter(|_| first.is("return_statement"))?)?;

            // A later `return` may give the same flag.
            (result.primitive().is_none()).then_some(Condition::ByResult(result, both))
        }
    }
}

/// That of the nearest `if` round it.
pub fn leading_to(code: Node) -> Option<Condition> {
    let side = code.outwards().find(|it| matches!(it.role(), "consequence" | "alternative"))?;
    clause(side.parent().field("condition")?, side.role() == "consequence").map(Condition::Always)
}

fn clause(condition: Node, holds: bool) -> Option<String> {
    let (node, not) = (condition.bare(), if holds { "" } else { "Not" });
    let either = |yes, no| if holds { yes } else { no };
    let Some((left, right)) =
        node.field("left").zip(node.field("right")).filter(|_| node.is("binary_expression"))
    else {
        let (name, owner) = (node.name(), node.field("object").map_or(Some(String::new()), noun));
        return match name.strip_prefix("is").zip(owner.clone()).or(name.strip_prefix("has").zip(owner)) {
            _ if node.sign() == "!" => clause(node.field("operand")?, !holds),
            _ if !node.arguments().is_empty() => None,
            Some((state, owner)) if name.starts_with("is") => {
                Some(format!("{owner}{}{not}{state}", if owner.is_empty() { "" } else { "Is" }))
            }
            Some((part, owner)) if owner.is_empty() => Some(format!("It{}{part}", either("Has", "HasNo"))),
            Some((part, owner)) => Some(format!("{owner}{}{part}", either("Has", "HasNo"))),
            None => Some(format!("{}Is{}", noun(node).filter(|_| !node.is_call())?, either("Set", "Off"))),
        };
    };
    let relation = match (node.sign(), right.text()) {
        ("==", "null") => return Some(format!("{}Is{}", noun(left)?, either("Null", "Set"))),
        ("!=", "null") => return Some(format!("{}Is{}", noun(left)?, either("Set", "Null"))),
        ("<", "0") => return Some(format!("{}Is{not}Negative", noun(left)?)),
        ("==", _) => either("Is", "IsNot"),
        ("!=", _) => either("IsNot", "Is"),
        (">", _) => either("Exceeds", "IsAtMost"),
        ("<=", _) => either("IsAtMost", "Exceeds"),
        ("<", _) => either("IsBelow", "Reaches"),
        (">=", _) => either("Reaches", "IsBelow"),
        _ => return None,
    };
    let (left, right) = noun(left).zip(noun(right)).filter(|(left, right)| left != right)?;
    Some(tidy(format!("{left}{relation}{right}")))
}

fn tidy(words: String) -> String {
    let said = [
        ("LengthIsZero", "IsEmpty"),
        ("SizeIsZero", "IsEmpty"),
        ("LengthExceedsZero", "IsNotEmpty"),
        ("SizeExceedsZero", "IsNotEmpty"),
    ];
    said.iter().fold(words, |words, (old, new)| words.replace(old, new))
}

/// A short local says nothing to a reader of the test.
fn noun(value: Node) -> Option<String> {
    let value = value.bare();
    let name = value.field("field").or(value.field("name")).map_or("", Node::text);
    let text = match value.kind() {
        _ if value.text() == "0" => "Zero",
        _ if matches!(name, "length" | "size") => {
            return Some(noun(value.field("object")?)? + &name.to_upper_camel_case());
        }
        "decimal_integer_literal" => value.text().trim_end_matches(['l', 'L']),
        "identifier" => Some(value.text()).filter(|it| {
            let is_local = declaration_of(value).is_some_and(|it| it.parent().is("variable_declarator"));
            let is_topic = value.ancestors().any(|outer| {
                outer.is("method_declaration") && outer.name().ends_with(&it.to_upper_camel_case())
            });
            it.len() > if is_local && !is_topic { 3 } else { 2 }
                && !it.ends_with(|it: char| it.is_ascii_digit())
                && it.to_lowercase().contains(['a', 'e', 'i', 'o', 'u', 'y'])
                && !matches!(*it, "result" | "retval" | "temp")
        })?,
        "field_access" => name,
        "method_invocation" if value.arguments().is_empty() => name
            .strip_prefix("get")
            .or(Some(name).filter(|it| it.len() > 5 && !it.contains(char::is_uppercase)))?,
        _ => return None,
    };
    Some(text.to_upper_camel_case())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::syntax::Source;

    #[test]
    fn a_condition_is_told_both_ways_unless_its_names_say_nothing() {
        let words = |text: &str| {
            let source =
                Source::parse(format!("class A {{ void f(int grams) {{ int pos = 0; if ({text}) g(); }} }}"));
            let condition = source.root().walk().find(|it| it.role() == "condition")?;
            Some(format!("{} {}", clause(condition, true)?, clause(condition, false)?))
        };
        assert_eq!(words("grams > MAX_GRAMS").unwrap(), "GramsExceedsMaxGrams GramsIsAtMostMaxGrams");
        assert_eq!(words("!group.isRequired()").unwrap(), "GroupIsNotRequired GroupIsRequired");
        assert_eq!(words("getOwner() != null").unwrap(), "OwnerIsSet OwnerIsNull");
        assert_eq!(words("parts.length == 2").unwrap(), "PartsLengthIs2 PartsLengthIsNot2");
        assert_eq!([words("pos > 1"), words("on && off")], [None, None]);
    }
}
