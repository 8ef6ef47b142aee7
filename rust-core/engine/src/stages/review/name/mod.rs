//! Name: what the final body claims, and for what. The original's name may speak of values and checks that are gone.

mod causes;
mod circumstance;
mod claim;
mod effect;
mod outcome;
mod phrases;
mod script;
mod words;

use super::limits::LONGEST_NAME;
use crate::java::body::{Columns, print};
use crate::java::code::Code;
use crate::java::habits::looks_like_test;
use crate::java::placeholder::FENCE;
use crate::java::syntax::Source;
use crate::model::case::{Check, Example, TestCase};
use crate::model::names::{capitalized, simple_name, without_test_prefix};
use heck::{ToSnakeCase, ToUpperCamelCase};

const SENTENCE_WORDS: [&str; 8] = ["should", "can", "must", "when", "then", "returns", "throws", "not"];
/// These describe the one value that the original had.
const VALUE_WORDS: &str =
    "empty null blank zero negative positive one two single true false default issue bug";

/// The best first. The others tell it apart from a test that wants the same.
pub fn choices(case: &TestCase, code: &Code) -> Vec<String> {
    let mut names = case.script().map_or_else(|| of_body(case, code), |it| script::choices(case, it, code));
    let shortest = names.iter().min_by_key(|name| name.len()).cloned();
    names.retain(|name| name.len() <= LONGEST_NAME);
    names.extend(shortest.filter(|_| names.is_empty()));
    let neighbours = code.of(case.host()).syntax().parent().children().filter(|it| looks_like_test(*it));
    let neighbours: Vec<_> = neighbours.map(|it| it.name()).collect();
    let mostly =
        |has: fn(&str) -> bool| 2 * neighbours.iter().filter(|it| has(it)).count() > neighbours.len();
    let is_snake_case = mostly(|it| it.contains('_') && !it.contains(char::is_uppercase));
    let styled = names.iter().map(|name| {
        let name = format!("test{}", capitalized(name));
        let name = if mostly(|it| it.starts_with("test")) { name } else { without_test_prefix(&name) };
        if is_snake_case { name.to_snake_case() } else { name }
    });
    is_still_true(case).then(|| case.test().method.clone()).into_iter().chain(styled).collect()
}

/// From what the printed body says.
fn of_body(case: &TestCase, code: &Code) -> Vec<String> {
    let (columns, original) = (Columns::of(case, code), &case.test().method);
    let body = print(case, &columns, code).unwrap_or_default();
    let spelled = |(position, part): (usize, &str)| match part.parse::<usize>() {
        _ if position % 2 == 0 => part.to_owned(),
        Ok(column) => format!("${}", columns.parameters[column].name),
        Err(_) => simple_name(part).to_owned(),
    };
    let source = Source::parse(body.split(FENCE).enumerate().map(spelled).collect());
    let claim = claim::of(case, source.root(), code);
    let topic = without_test_prefix(original).to_snake_case();
    let words: Vec<&str> = topic.split('_').filter(|word| word.chars().all(char::is_alphabetic)).collect();
    let mut endings = circumstance::all(case, &claim, &source.text.to_lowercase(), code);
    endings.extend((!words.is_empty()).then(|| format!("In{}", words.join("_").to_upper_camel_case())));

    let mut names: Vec<String> = endings.iter().map(|ending| claim.lacks.fill(&claim.text, ending)).collect();
    let subject = claim
        .action
        .filter(|it| it.field("type").is_none())
        .or(claim.calls.first().copied())
        .map(words::name_of);
    let is_result = matches!(case.first_check(), Check::Equals(it) if it.is_bare());
    let of_flag = |row: &Example| (is_result && !row.expected[0].is_default()).then(|| "IsTrue".to_owned());
    let rule = circumstance::boundary(case, of_flag).or_else(|| circumstance::mapping(case));
    names.splice(..0, subject.zip(rule).map(|(subject, rule)| subject + &rule));
    names
}

/// Whether the original's name is a sentence about all that the test checks, and about none of its values.
fn is_still_true(case: &TestCase) -> bool {
    let topic = without_test_prefix(&case.test().method).to_snake_case();
    let (test, words) = (case.test(), Vec::from_iter(topic.split('_')));
    let is_verb = !test.method.starts_with("test") && words[0].ends_with('s') && words.len() > 1;
    let old = case.inputs.iter().filter_map(|input| case.authors_value(input)).flat_map(|it| it.leaves());
    let old: Vec<String> =
        old.map(|it| it.to_json().trim_matches('"').to_lowercase()).filter(|it| it.len() > 1).collect();
    case.assertions().count() == test.assertions.len()
        && (is_verb || words.iter().any(|word| SENTENCE_WORDS.contains(word)))
        && !words
            .iter()
            .any(|word| VALUE_WORDS.split(' ').chain(old.iter().map(String::as_str)).any(|it| it == *word))
        && !topic.contains(|c: char| c.is_ascii_digit())
        && test.method.len() <= LONGEST_NAME
}
