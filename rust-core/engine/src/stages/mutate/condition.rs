//! Puts a fault's code into words, where its names mean something outside its method.

use crate::java::literal;
use crate::java::syntax::{Node, declaration_of};
use crate::model::mutant::Condition;
use crate::model::value::Value;
use heck::ToUpperCamelCase;

/// Only a row on which both sides are equal catches a moved boundary.
pub fn on_boundary(comparison: Node) -> Option<Condition> {
    let [left, right] = ["left", "right"].map(|side| noun(comparison.field(side)?));
    let right = if left == right { "TheSame".to_owned() } else { right? };
    Some(Condition::Always(tidy(format!("{}Is{right}", left?))))
}

pub fn decided_at(part: Node) -> Option<Condition> {
    let statement = part.ancestors().find(|it| it.is_statement())?;
    if statement.is("return_statement") {
        return Some(Condition::ByResult(
            Value::Boolean(true),
            both_ways(statement.children().next()?, part)?,
        ));
    }
    let branch = Some(statement).filter(|it| it.is("if_statement"))?;
    let (whole, body) = (branch.field("condition")?, branch.field("consequence")?);
    let first = body.children().next().filter(|_| body.is("block")).unwrap_or(body);
    let [holds, fails] = both_ways(whole, part)?;
    let both = [holds, fails.filter(|_| !first.is("throw_statement"))];
    match first.line() > whole.last_line() {
        true => Some(Condition::ByLine(first.line(), both)),
        false => {
            let result = literal::read(first.children().next().filter(|_| first.is("return_statement"))?)?;

            // A later `return` may give the same flag.
            (result.primitive().is_none()).then_some(Condition::ByResult(result, both))
        }
    }
}

/// Where the whole holds, and where it fails. Each part of `a && b` holds with it, and each of `a || b` fails.
fn both_ways(whole: Node, part: Node) -> Option<[Option<String>; 2]> {
    let told = |(holds, sign): (bool, &str)| {
        let mut inner = whole.bare();
        while inner.sign() == sign {
            inner = inner.children().find(|it| it.holds(part))?.bare();
        }
        clause(inner, holds)
    };
    Some([(true, "&&"), (false, "||")].map(told)).filter(|it| it.iter().any(Option::is_some))
}

/// Takes an operation, an assignment or a step.
pub fn computation(code: Node) -> Option<String> {
    let (own, other) =
        (noun(code.children().next()?), code.field("right").map_or(Some("1".to_owned()), noun)?);
    Some(match (code.sign().chars().next()?, &*other) {
        ('+', "1") => format!("Increments{}", own?),
        ('-', "1") => format!("Decrements{}", own?),
        ('+', _) => format!("Adds{other}To{}", own?),
        ('-', _) => format!("Subtracts{other}From{}", own?),
        ('*', _) => format!("Multiplies{}By{other}", own?),
        ('/', _) => format!("Divides{}By{other}", own?),
        _ => return None,
    })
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
            _ if let [other] = node.arguments()[..] => relation(node, other, holds),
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

/// For a call with one argument, such as `tags.contains(tag)`.
fn relation(call: Node, other: Node, holds: bool) -> Option<String> {
    let (name, own, not) = (call.name(), noun(call.field("object")?)?, if holds { "" } else { "Not" });
    match &*name {
        "equals" if noun(other)? == own => Some(own + if holds { "IsTheSame" } else { "Differs" }),
        "equals" => Some(format!("{own}Is{not}{}", noun(other)?)),
        "containsKey" => Some(format!("{}Is{}", noun(other)?, if holds { "Known" } else { "Unknown" })),
        "contains" => Some(format!("{own}{}{}", if holds { "Has" } else { "Lacks" }, noun(other)?)),
        _ => {
            let state = name.strip_prefix("is")?;
            Some(format!(
                "{own}Is{not}{}",
                state
                    .strip_suffix("By")
                    .map_or_else(|| Some(state.to_owned() + &noun(other)?), |it| Some(it.to_owned()))?
            ))
        }
    }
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

/// A call of several words names a quantity where it is compared by size, as a record's accessor may be.
fn is_compared(call: Node) -> bool {
    matches!(call.parent().sign(), "<" | "<=" | ">" | ">=")
}

/// A short local says nothing to a reader of the test.
fn noun(value: Node) -> Option<String> {
    let value = value.bare();
    let name = value.field("field").or(value.field("name")).map_or("", Node::text);
    let text =
        match value.kind() {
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
            "method_invocation" if value.arguments().is_empty() => name.strip_prefix("get").or(Some(name)
                .filter(|it| it.len() > 5 && (!it.contains(char::is_uppercase) || is_compared(value))))?,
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
        assert_eq!(words("order.netPrice() < 5").unwrap(), "NetPriceIsBelow5 NetPriceReaches5");
        assert_eq!(words("parts.length == 2").unwrap(), "PartsLengthIs2 PartsLengthIsNot2");
        assert_eq!(words("tags.contains(tag)").unwrap(), "TagsHasTag TagsLacksTag");
        assert_eq!(words("byName.containsKey(tag)").unwrap(), "TagIsKnown TagIsUnknown");
        assert_eq!(words("a.getKind().equals(b.getKind())").unwrap(), "KindIsTheSame KindDiffers");
        assert_eq!(words("rule.isSatisfiedBy(pos)").unwrap(), "RuleIsSatisfied RuleIsNotSatisfied");
        assert_eq!([words("pos > 1"), words("on && off")], [None, None]);
    }

    #[test]
    fn a_part_of_a_condition_is_told_only_where_the_whole_decides_it() {
        let source = Source::parse("class A { boolean f(int grams) { return open && grams > 5; } }".into());
        let [whole, part] = *Vec::from_iter(source.root().find_all("binary_expression")) else { panic!() };
        assert_eq!(both_ways(whole, part), Some([Some("GramsExceeds5".to_owned()), None]));
    }

    #[test]
    fn a_sum_is_told_by_its_operands() {
        let words = |text: &str| {
            let source = Source::parse(format!("class A {{ void f() {{ {text}; }} }}"));
            computation(source.root().find_all("expression_statement").next()?.expression()?)
                .unwrap_or_default()
                .into()
        };
        let all: [Option<String>; 4] = ["total += fee", "count++", "i++", "grams -= 1"].map(words);
        assert_eq!(all.map(Option::unwrap), ["AddsFeeToTotal", "IncrementsCount", "", "DecrementsGrams"]);
    }
}
