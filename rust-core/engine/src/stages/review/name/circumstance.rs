//! What tells a test's rows from others: a boundary, an unusual value, the condition of its fault, or what went before.

use super::claim::{Claim, Lack};
use super::words::{as_noun, name_of, name_of_sign, state, trait_of, word};
use crate::java::code::Code;
use crate::java::literal;
use crate::java::syntax::Node;
use crate::model::case::{Answer, Check, Example, Input, TestCase};
use crate::model::mutant::{Condition, Survivor};
use crate::model::names::capitalized;
use crate::model::value::Value;
use crate::stages::review::limits::{MOST_FAULTS_OF_AN_IDEA, MOST_IDEAS};
use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::Itertools;

/// The first words of a private method's name that say only that it does something.
const VERBS: &str =
    "handle process get do parse check update create build make append compute find read load";

struct Circumstances<'r> {
    case: &'r TestCase<'r>,
    claim: &'r Claim<'r>,
    /// Those on which a row departs from the author, each with its position.
    inputs: Vec<(usize, &'r Input)>,
    /// What it catches, unless that is too much to be about one thing.
    faults: Vec<&'r Survivor>,
}

/// The most telling first. Each starts with a word such as `For` or `When`, or is empty.
pub fn all(case: &TestCase, claim: &Claim, body: &str, code: &Code) -> Vec<String> {
    let is_new = |(at, input): &(usize, &Input)| {
        case.rows.iter().any(|row| case.authors_value(input) != Some(&row.values[*at]))
    };
    let mut faults = case.faults();
    faults.truncate(if faults.len() > MOST_FAULTS_OF_AN_IDEA { 0 } else { faults.len() });
    let reader = Circumstances {
        case,
        claim,
        inputs: case.inputs.iter().enumerate().filter(is_new).collect(),
        faults,
    };
    let mut endings = reader.causes(body, code);
    if claim.lacks != Lack::Nothing {
        endings.extend(reader.fillers());
    }
    endings.into_iter().flatten().chain([String::new()]).collect()
}

impl Circumstances<'_> {
    /// Those that make any claim truer.
    fn causes(&self, body: &str, code: &Code) -> Vec<Option<String>> {
        let Circumstances { case, claim, faults, .. } = self;
        let is_called =
            |fault: &Survivor| claim.action.is_some_and(|call| name_of(call) == fault.id().method);
        let is_accessor =
            |fault: &Survivor| claim.calls.iter().any(|call| name_of(*call) == fault.id().method);
        // A helper's condition is in its own words, which the test may not share.
        let varied = self.inputs.iter().map(|(_, input)| case.parameter(input).name.to_lowercase()).join(" ");
        let is_telling = |word: &str| {
            word.len() > 4
                && !matches!(word, "length" | "value")
                && (body.contains(word) || varied.contains(word))
        };
        let condition = faults.iter().find_map(|fault| {
            let is_shared =
                |words: &str| !is_accessor(fault) && words.to_snake_case().split('_').any(is_telling);
            condition_of(fault, case).filter(|words| is_called(fault) || is_shared(words))
        });
        let helper = faults.iter().find_map(|fault| helper_of(fault, claim, code));
        let flag = self.of_argument("true").map(|noun| format!("With{noun}")).unwrap_or_default();
        let is_on_length = faults.iter().any(|it| it.id().moves_boundary() && it.change.is_about_length());
        let length = |value: &Value| value.units().map(|it| it.len()).filter(|it| is_on_length && *it > 1);
        vec![
            self.of_values(|value, _, noun| Some(format!("For{}{noun}", state(value)?))),
            self.of_argument("null").map(|noun| format!("ForNull{noun}")).filter(|_| self.inputs.is_empty()),
            // Where the row is the author's, nothing in the body shows what the code went through.
            condition
                .filter(|_| claim.lacks != Lack::Nothing || !self.inputs.is_empty())
                .map(|it| format!("When{it}")),
            helper.map(|helper| helper + &flag),
            self.of_values(|value, _, noun| Some(format!("For{noun}OfLength{}", length(value)?))),
        ]
    }

    /// For a claim that is no rule by itself.
    fn fillers(&self) -> Vec<Option<String>> {
        let Circumstances { case, claim, inputs, faults } = self;
        let is_in_code = |text: String| {
            let mut lines = faults.iter().filter_map(|it| it.change.before.as_ref());
            lines.any(|line| line.replace('\'', "\"").contains(&format!("\"{text}\"")))
        };
        let is_named =
            |value: &Value| value.whole_number().is_none() && value.as_text().is_none_or(is_in_code);
        let nouns =
            inputs.iter().map(|(_, input)| as_noun(&case.parameter(input).name)).unique().collect_vec();
        let noun = if (1..=2).contains(&nouns.len()) { nouns.join("And") } else { "Input".to_owned() };
        let are_equal = case.inputs.len() > 1 && case.rows.iter().all(|row| row.values.iter().all_equal());
        let is_query =
            claim.action.is_some_and(|it| it.arguments().is_empty() && claim.calls.first() == Some(&it));
        vec![
            setting_of(&case.test().method).filter(|_| inputs.is_empty() && is_query),
            are_equal.then(|| "ForEqualInputs".to_owned()),
            self.of_values(|value, _, noun| unusual(value, noun).filter(|_| is_named(value))),
            self.of_values(|value, authors, noun| Some(format!("For{}", trait_of(value, authors, noun)?))),
            claim.text.ends_with("Refuses").then(|| format!("ForInvalid{noun}")),
            self.of_values(|value, _, noun| unusual(value, noun).filter(|_| value.units().is_none())),
            // A property is about any row.
            inputs
                .iter()
                .exactly_one()
                .ok()
                .and_then(|(at, _)| words_of_rows(case, *at))
                .filter(|_| case.is_recorded()),
            (case.rows.len() > 1).then(|| format!("ForEach{noun}")),
            is_query.then(|| self.step_before()),
        ]
    }

    /// What holds for one input in every row. `describe` also gets the author's value, and the input's name.
    fn of_values(&self, describe: impl Fn(&Value, Option<&Value>, &str) -> Option<String>) -> Option<String> {
        self.inputs.iter().find_map(|(at, input)| {
            let (authors, noun) = (self.case.authors_value(input), as_noun(&self.case.parameter(input).name));
            self.case
                .rows
                .iter()
                .map(|row| describe(&row.values[*at], authors, &noun))
                .all_equal_value()
                .ok()?
        })
    }

    /// The name of the parameter that the test's own call gives this literal.
    fn of_argument(&self, literal: &str) -> Option<String> {
        let (target, call) = (&self.case.site()?.target, self.claim.action?);
        let given = call.arguments().iter().rev().position(|it| it.bare().text() == literal)?;
        let parameter = target.parameters.iter().rev().nth(given).filter(|_| call.name() == target.name)?;
        Some(as_noun(&parameter.name))
    }

    fn step_before(&self) -> String {
        let said = self.claim.text.to_lowercase();
        let acts = |call: &Node| {
            !call.arguments().is_empty() && !["of", "valueOf"].contains(&&*call.name())
                || call.field("type").is_some()
        };
        let before = self
            .claim
            .calls
            .iter()
            .find(|call| acts(call) && !said.contains(&name_of(**call).to_lowercase()));
        before.map_or("ByDefault".to_owned(), |call| {
            if let ([given], Some(property)) = (&call.arguments()[..], call.name().strip_prefix("set"))
                && let Some(edge) = literal::read(*given).as_ref().and_then(state)
            {
                return format!("When{property}Is{edge}");
            }
            format!(
                "{}{}",
                if call.field("type").is_some() { "For" } else { "After" },
                capitalized(&name_of(*call))
            )
        })
    }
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

/// Where two rows stand on the sides of a moved boundary: `ChangesAbove2350Grams`. If one of them expects `true` or
/// nothing, `claim_of` tells what that says, and the name says where: `SetsEofOnlyForNegativeLength`.
pub fn boundary<'t>(
    case: &TestCase<'t>,
    claim_of: impl Fn(&Example<'t>) -> Option<String>,
) -> Option<String> {
    let [a, b] = &case.rows[..] else { return None };
    let at = (0..a.values.len()).filter(|at| a.values[*at] != b.values[*at]).exactly_one().ok()?;
    let [low, high] = if a.values[at] < b.values[at] { [a, b] } else { [b, a] };
    let (limit, noun) = (low.values[at].whole_number()?, as_noun(&case.parameter(&case.inputs[at]).name));
    let is_on_it = |row: &Example| row.catches.iter().any(|it| it.id().moves_boundary());
    let are_sides = high.values[at].whole_number()?.checked_sub(limit) == Some(1) && a.expected != b.expected;
    (are_sides && (is_on_it(a) || is_on_it(b))).then_some(())?;
    let value =
        |row: &Example| unusual(&row.values[at], &noun).map(|it| it.trim_start_matches("For").to_owned());
    let is_true = |row: &Example| row.expected[0] == Answer::Value(Value::Boolean(true));
    let is_empty = |row: &Example| row.expected[0].value().and_then(state) == Some("Empty");
    let told = match (is_true(low), is_true(high), limit) {
        (true, _, -1) => Some((low, format!("OnlyForNegative{noun}"))),
        (true, ..) => value(low).map(|it| (low, format!("UpTo{it}"))),
        (_, true, -1) => Some((high, format!("Unless{noun}IsNegative"))),
        (_, true, 0) => Some((high, format!("OnlyForPositive{noun}"))),
        (_, true, _) => value(high).map(|it| (high, format!("From{it}"))),
        (.., 0) if is_empty(low) => Some((low, format!("OnlyForZero{noun}"))),
        _ => None,
    };
    told.and_then(|(row, range)| Some(claim_of(row)? + &range)).or_else(|| match is_on_it(low) {
        true => Some(format!("ChangesAbove{}", value(low)?)),
        false => Some(format!("ChangesBelow{}", value(high)?)),
    })
}

/// Where a call is given one sign and gives one back: `TurnsSpaceIntoPlus`.
pub fn mapping(case: &TestCase) -> Option<String> {
    let ([row], Check::Equals(observation)) = (&case.rows[..], case.first_check()) else { return None };
    let ([given], [Answer::Value(result)]) = (&row.values[..], &row.expected[..]) else { return None };
    let sign = |value: &Value| name_of_sign(value.as_text()?.chars().exactly_one().ok()?);
    let (from, to) = sign(given).zip(sign(result)).filter(|_| observation.is_bare())?;
    Some(if from == to { format!("Keeps{from}") } else { format!("Turns{from}Into{to}") })
}

/// A few rows by their words for one input: `ForChaAndDg`.
pub fn words_of_rows(case: &TestCase, input: usize) -> Option<String> {
    let texts =
        case.rows.iter().map(|row| word(&row.values[input]).filter(|_| row.values[input].units().is_some()));
    let words = texts.collect::<Option<Vec<_>>>().filter(|it| (2..=MOST_IDEAS).contains(&it.len()))?;
    Some(format!("For{}", words.join("And")))
}

pub fn unusual(value: &Value, noun: &str) -> Option<String> {
    Some(match value {
        Value::Boolean(flag) => format!("{}{noun}", if *flag { "With" } else { "Without" }),
        Value::Items(items) => return unusual(items.first().filter(|_| items.len() == 1)?, noun),
        Value::Char(_) | Value::Text(_) | Value::Bytes(_) | Value::Enum(_) => format!("For{}", word(value)?),
        _ if noun.ends_with('s') && !noun.ends_with("Pos") && !noun.ends_with("ss") => {
            format!("For{}{noun}", word(value)?)
        }
        _ => format!("For{noun}{}", word(value)?),
    })
}

pub fn condition_of(survivor: &Survivor, case: &TestCase) -> Option<String> {
    match survivor.change.condition.clone()? {
        Condition::Always(words) => {
            Some(words).filter(|_| case.rows.iter().all(|row| row.does_catch(survivor)))
        }
        Condition::ByResult(result, [holds, fails]) => {
            let is_its_result = case
                .first_check()
                .view()
                .is_some_and(|it| it.call == survivor.id().method && it.path.is_empty());
            let mut gives_it =
                case.rows.iter().map(|row| row.expected.first().and_then(Answer::value) == Some(&result));
            if gives_it.all_equal_value().ok().filter(|_| is_its_result)? { holds } else { fails }
        }
        Condition::ByLine(line, [holds, fails]) => {
            let place = survivor.mutant.place.other_line(survivor.mutant.line, line);
            let mut runs = case.rows.iter().map(|row| place.meets(&row.covered.lines));
            runs.next()
                .filter(|first| runs.all(|it| it == *first))
                .and_then(|runs| if runs { holds } else { fails })
        }
    }
}

/// A method that the test does not call is often named after the input that it is there for.
fn helper_of(survivor: &Survivor, claim: &Claim, code: &Code) -> Option<String> {
    let (id, name) = (survivor.id(), survivor.id().method.to_snake_case());
    let method = code.classes.own.get(&id.class.replace('.', "/"))?.method(&id.method, &id.descriptor)?;
    let (verb, topic) = name.split_once('_')?;
    let said = claim.text.to_lowercase();
    let is_new = topic.contains('_') && topic.split('_').all(|word| word.len() > 2 && !said.contains(word));
    (!method.is_public() && VERBS.split(' ').any(|it| it == verb) && is_new)
        .then(|| format!("For{}", topic.to_upper_camel_case()))
}
