//! How much a reader learns from a check, and how soon a reader takes in a row.

use crate::java::body::checked_values;
use crate::java::code::Code;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::mutant::Survivor;
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::value::{Value, row_to_json};

/// From this weakness on, a check says only that something is there.
pub const WEAK: usize = 20;
/// Calls that tell little of the value that they are made on.
const SUMMARIES: [&str; 6] = ["size", "length", "isEmpty", "isPresent", "count", "getClass"];

/// The lower, the more a reader learns. The author's general checks come first, and then a call's own result.
pub fn weakness(case: &TestCase, code: &Code) -> usize {
    let (test, is_summary) = (code.of(case.test()), |name: &str| SUMMARIES.contains(&name));
    let of_accessor = |name: &str| if is_summary(name) { 5 } else { 1 + usize::from(name == "toString") };
    let of_check = |(check, answer): (&Check, &Answer)| {
        let values = checked_values(test, check);
        let is_summed_up =
            values.iter().any(|it| is_summary(it.field("field").map_or(&it.name(), |it| it.text())));
        let of_form = match (check, answer) {
            (_, Answer::Object) => WEAK,
            (Check::Authors(own), _) if test.assertions[*own].is_weak => WEAK,
            (Check::Authors(_), _) => 2 * usize::from(!case.is_general),
            (Check::Throws { with_message: true, .. }, _) => 1,
            (Check::Throws { .. }, _) => 3,
            (Check::Equals(it), _) if it.is_bare() && test.subjects[it.subject].expected.is_some() => 0,
            // A condition says less than the value that it is about.
            (Check::Equals(it), _) if it.is_bare() => 1 + usize::from(it.type_name == "boolean"),
            (Check::Equals(it), _) => {
                1 + it.accessors.iter().map(|(_, name)| of_accessor(name)).sum::<usize>()
            }
        };
        of_form + 4 * usize::from(is_summed_up)
    };
    case.rows.first().and_then(|row| case.checks().zip(&row.expected).map(of_check).min()).unwrap_or(WEAK)
}

/// A test that merely trips over a missing object says nothing of it, unless it reads the property that the fault is about.
pub fn is_catch(check: &Check, expected: &Answer, found: &Answer, survivor: &Survivor) -> bool {
    let trips = match found {
        Answer::Lacks => is_off_topic(check, survivor),
        Answer::Crashes => survivor.id().mutator.contains("NullReturn"),
        _ => false,
    };
    expected.refutes(found) && !trips
}

/// Whether it checks another property of an object than the one that the fault is about, going by their names.
pub fn is_off_topic(check: &Check, survivor: &Survivor) -> bool {
    let Check::Equals(observation) = check else { return false };
    let topic = format!("{} {}", survivor.id().method, survivor.change.words).to_lowercase();
    let is_named =
        |(_, name): &(String, String)| topic.contains(&name.trim_start_matches("get").to_lowercase());
    !observation.accessors.is_empty() && !observation.accessors.iter().any(is_named)
}

/// The lower, the plainer. Captured rows come before derived ones.
pub fn oddness(row: &Example) -> (bool, usize, bool, usize) {
    let odd = |value: &Value| match value {
        Value::Text(units) => units.iter().filter(|unit| !(0x20..0x7f).contains(*unit)).count().min(2),
        Value::Char(unit) => usize::from(!(0x20..0x7f).contains(unit)),
        Value::Bytes(bytes) => bytes.iter().filter(|byte| !(0x20..0x7f).contains(*byte)).count().min(2),
        other => usize::from(*other == Value::Null),
    };
    let (length, leaves) = (row_to_json(&row.values).len(), row.values.iter().flat_map(Value::leaves));
    (length > COMFORTABLE_LENGTH, leaves.map(odd).sum(), row.origin == RowOrigin::Derived, length)
}
