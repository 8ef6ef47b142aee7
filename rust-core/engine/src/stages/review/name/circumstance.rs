//! What tells a test's rows from others: a boundary, an unusual value, the condition of its fault, or what went before.

use super::claim::Claim;
use super::words::{as_noun, edge, name_of, state, word};
use crate::java::code::Code;
use crate::java::syntax::Node;
use crate::model::case::{Input, TestCase};
use crate::model::mutant::{Condition, Survivor};
use crate::model::names::capitalized;
use crate::model::value::Value;
use crate::stages::review::limits::MOST_FAULTS_OF_AN_IDEA;
use heck::{ToSnakeCase, ToUpperCamelCase};

/// The first words of a private method's name that say only that it does something.
const VERBS: &str =
    "handle process get do parse check update create build make append compute find read load";

/// The most telling first. Each starts with a word such as `For` or `When`, or is empty.
pub fn all(case: &TestCase, claim: &Claim, body: &str, code: &Code) -> Vec<String> {
    let is_new = |(at, input): &(usize, &Input)| {
        case.rows.iter().any(|row| case.authors_value(input) != Some(&row.values[*at]))
    };
    let inputs: Vec<(usize, &Input)> = case.inputs.iter().enumerate().filter(is_new).collect();
    let of_values = |describe: fn(&Value, &str) -> Option<String>| {
        inputs.iter().find_map(|(at, input)| {
            let mut words =
                case.rows.iter().map(|row| describe(&row.values[*at], &as_noun(&case.parameter(input).name)));
            words.next()?.filter(|first| words.all(|it| it.as_ref() == Some(first)))
        })
    };
    let mut faults = case.caught();
    faults.retain(|it| !it.change.is_trivial);
    let few = || faults.iter().copied().filter(|_| faults.len() <= MOST_FAULTS_OF_AN_IDEA);
    let is_called = |fault: &Survivor| claim.action.is_some_and(|call| name_of(call) == fault.id().method);
    let is_accessor = |fault: &Survivor| claim.calls.iter().any(|call| name_of(*call) == fault.id().method);
    // A helper's condition is in its own words, which the test may not share.
    let is_shared = |words: &String| {
        words
            .to_snake_case()
            .split('_')
            .any(|it| it.len() > 4 && !matches!(it, "length" | "value") && body.contains(it))
    };
    let condition = few().find_map(|it| {
        condition_of(it, case).filter(|words| is_called(it) || !is_accessor(it) && is_shared(words))
    });
    let is_named = |call: &&Node| claim.text.to_lowercase().contains(&name_of(**call).to_lowercase());
    let acts = |call: &&Node| !call.arguments().is_empty() || call.field("type").is_some();
    let before = match claim.calls.iter().filter(|call| !is_named(call)).find(acts) {
        Some(call) => format!(
            "{}{}",
            if call.field("type").is_some() { "For" } else { "After" },
            capitalized(&name_of(*call))
        ),
        None => "ByDefault".to_owned(),
    };
    let each: Vec<String> = inputs.iter().map(|(_, input)| as_noun(&case.parameter(input).name)).collect();
    let noun = if (1..=2).contains(&each.len()) && each.first() != each.get(1) {
        each.join("And")
    } else {
        "Input".to_owned()
    };
    let is_query =
        claim.action.is_some_and(|it| it.arguments().is_empty() && claim.calls.first() == Some(&it));
    let is_open = !["After", "Given", "Keeps", "Reverses", "Matches", "When", "Explains", "Calls"]
        .iter()
        .any(|it| claim.text.contains(it))
        && (claim.wants_object || !claim.text.contains("Refuses"));
    let is_whole = ["Given", "Explains"].iter().any(|it| claim.text.contains(it));
    let flag = case.inputs.iter().zip(&case.rows[0].values).find_map(|(input, value)| {
        let name = &case.parameter(input).name;
        let is_tested =
            faults.iter().any(|it| it.change.before.as_ref().is_some_and(|line| line.contains(name)));
        unusual(value, &as_noun(name)).filter(|_| is_tested && matches!(value, Value::Boolean(_)))
    });
    let endings = [
        of_values(|value, noun| Some(format!("For{}{noun}", state(value)?))),
        condition.filter(|_| !is_whole).map(|it| format!("When{it}")),
        few().find_map(|it| helper_of(it, claim, code)).map(|it| it + flag.as_deref().unwrap_or_default()),
        setting_of(&case.test().method).filter(|_| inputs.is_empty() && is_query),
        of_values(|value, _| Some(format!("For{}", edge(value)?))).filter(|_| is_open),
        of_values(unusual).filter(|_| is_open),
        claim.text.ends_with("Refuses").then(|| format!("ForInvalid{noun}")),
        (case.rows.len() > 1 && is_open).then(|| format!("ForEach{noun}")),
        (is_query && is_open).then_some(before),
        Some(String::new()),
    ];
    endings.into_iter().flatten().collect()
}

/// What the original's name says of its object's state, as in `testToDto_NoItinerary`.
fn setting_of(original: &str) -> Option<String> {
    let name = original.to_snake_case();
    let at = ["_when_", "_without_", "_with_", "_no_"].iter().find_map(|word| name.find(word))?;
    Some(
        name[at..]
            .replacen("_no_", "_without_", usize::from(name[at..].starts_with("_no_")))
            .to_upper_camel_case(),
    )
}

/// Where a row that catches a moved boundary has the next value beside it: `ChangesAbove2350Grams`.
pub fn boundary(case: &TestCase) -> Option<String> {
    let [a, b] = &case.rows[..] else { return None };
    let (on, beside) = if a.catches.is_empty() { (b, a) } else { (a, b) };
    let at = (0..on.values.len()).find(|at| on.values[*at] != beside.values[*at])?;
    let side = if beside.values[at] > on.values[at] { "Above" } else { "Below" };
    let value = unusual(&on.values[at], &as_noun(&case.parameter(&case.inputs[at]).name))?;
    let is_boundary = on.catches.iter().any(|it| it.id().moves_boundary())
        && beside.catches.is_empty()
        && on.values[at].primitive().is_some();
    is_boundary.then(|| format!("Changes{side}{}", value.strip_prefix("For").unwrap_or(&value)))
}

fn unusual(value: &Value, noun: &str) -> Option<String> {
    Some(match value {
        Value::Boolean(flag) => format!("{}{noun}", if *flag { "With" } else { "Without" }),
        Value::Items(items) => return unusual(items.first().filter(|_| items.len() == 1)?, noun),
        Value::Char(_) | Value::Text(_) | Value::Bytes(_) | Value::Enum(_) => format!("For{}", word(value)?),
        _ if noun.ends_with('s') => format!("For{}{noun}", word(value)?),
        _ => format!("For{noun}{}", word(value)?),
    })
}

fn condition_of(survivor: &Survivor, case: &TestCase) -> Option<String> {
    match survivor.change.condition.clone()? {
        Condition::Always(words) => {
            Some(words).filter(|_| case.rows.iter().all(|row| row.does_catch(survivor)))
        }
        Condition::ByLine(line, [holds, fails]) => {
            let place = survivor.mutant.place.other_line(survivor.mutant.line, line);
            let mut runs = case.rows.iter().map(|row| place.meets(&row.covered.lines));
            runs.next()
                .filter(|first| runs.all(|it| it == *first))
                .map(|runs| if runs { holds } else { fails })
        }
    }
}

/// A method that the test does not call is often named after the input that it is there for.
fn helper_of(survivor: &Survivor, claim: &Claim, code: &Code) -> Option<String> {
    let (id, name) = (survivor.id(), survivor.id().method.to_snake_case());
    let method = code.classes.own.get(&id.class.replace('.', "/"))?.method(&id.method, &id.descriptor)?;
    let (verb, topic) = name.split_once('_')?;
    let is_new = topic.contains('_') && !claim.text.to_lowercase().contains(topic.split('_').next()?);
    (!method.is_public() && VERBS.split(' ').any(|it| it == verb) && is_new)
        .then(|| format!("For{}", topic.to_upper_camel_case()))
}
