//! How much a reader learns from a check, and how soon a reader takes in a row.

use crate::java::body::checked_values;
use crate::java::code::Code;
use crate::java::habits::words_in;
use crate::java::throws::ACCIDENTS;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::mutant::Survivor;
use crate::model::names::simple_name;
use crate::model::question::{Access, Passed, Question, View};
use crate::model::rows::{COMFORTABLE_LENGTH, RowOrigin};
use crate::model::value::{Value, row_to_json};
use crate::model::web::ResponseKind;
use heck::ToSnakeCase;
use itertools::Itertools;

/// From this weakness on, a check says only that something is there.
pub const WEAK: usize = 20;
/// A greater size of what no test has made is a fact of sample data.
const MOST_COUNTED: i64 = 2;
/// A `toString` that shows more fields is meant for a debugger.
const MOST_DUMPED: usize = 3;
/// Calls that tell little of the value that they are made on.
const SUMMARIES: [&str; 6] = ["size", "length", "isEmpty", "isPresent", "count", "getClass"];
/// Calls that stand for all of it.
const WHOLES: [&str; 7] = ["trim", "toString", "name", "getName", "value", "getValue", "get"];

/// The lower, the more a reader learns. The author's general checks come first, and then a call's own result.
pub fn weakness(case: &TestCase, code: &Code) -> usize {
    let test = code.of(case.test());
    let texts = case.inputs.iter().filter(|input| case.parameter(input).kind.is_text()).count();
    let of_check = |(check, answer): (&Check, &Answer)| {
        let values = if case.script().is_some() { Vec::new() } else { checked_values(test, check) };
        let is_summed_up =
            values.iter().any(|it| is_summary(it.field("field").map_or(&it.name(), |it| it.text())));
        let is_flag = matches!(answer, Answer::Value(Value::Boolean(_)))
            || *answer == Answer::Holds && values.len() == 1;
        // Nothing shows that the code made anything of such a row.
        let is_ignored = case.script().is_none()
            && case.has_derived_row()
            && answer.is_default()
            && !case.rows[0].values.iter().any(Value::is_default);
        let of_form = match (check, answer) {
            (_, Answer::Object) => WEAK,
            (Check::Asks(Question::Returns), _) => 6,
            (Check::Asks(Question::Throws { with_message }), _) => {
                if *with_message {
                    1
                } else {
                    3
                }
            }
            (Check::Asks(Question::Value(view)), _) => weakness_of_view(case, view, answer, code),
            // That two made-up texts compare alike hides what became of either.
            _ if is_flag
                && texts > 1
                && case.has_derived_row()
                && !case.rows[0].values.iter().all_equal() =>
            {
                WEAK
            }
            (Check::Authors(own), _) if test.assertions[*own].is_weak => WEAK,
            (Check::Authors(_), _) => 2 * usize::from(!case.is_general),
            (Check::Throws { with_message: true, .. }, _) => 1,
            (Check::Throws { .. }, _) => 3,
            (Check::Equals(it), _) if it.is_bare() && test.subjects[it.subject].expected.is_some() => 0,
            // A condition says less than the value that it is about.
            (Check::Equals(it), _) if it.is_bare() => 1 + usize::from(it.type_name == "boolean"),
            (Check::Equals(it), _) => {
                let of_accessors: usize = it.accessors.iter().map(|(_, name)| of_accessor(name)).sum();
                1 + of_accessors + 2 * usize::from(it.type_name == "boolean" && it.accessors.len() > 1)
            }
        };
        of_form + 6 * usize::from(is_summed_up || is_ignored)
    };
    case.rows.first().and_then(|row| case.checks().zip(&row.expected).map(of_check).min()).unwrap_or(WEAK)
}

fn weakness_of_view(case: &TestCase, view: &View, answer: &Answer, code: &Code) -> usize {
    // The script may have taken the first step of the view by itself.
    let own = case
        .script()
        .and_then(|it| it[view.start].callee())
        .filter(|it| !code.classes.own.contains_key(&it.owner));
    let members =
        view.path.iter().filter_map(|it| if let Access::Member(callee) = it { Some(callee) } else { None });
    let is_foreign_text = own.into_iter().chain(members).any(|it| {
        it.name == "toString" && !it.owner.starts_with("java/") && !code.classes.own.contains_key(&it.owner)
    });
    let names = Vec::from_iter(own.map(|it| &*it.name).into_iter().chain(view.names()));
    let of_path = names.iter().copied().map(of_accessor).sum::<usize>();
    let is_result = case.script().is_some_and(|it| it.last() == view.start);
    let is_hidden = view.path.iter().any(|it| matches!(it, Access::Member(callee) if !callee.is_public));
    let unknown = Vec::from_iter(
        answer.value().into_iter().flat_map(|it| view.passed(it)).map(|it| matches!(it, Passed::Other)),
    );
    let is_vague =
        unknown.contains(&true) || answer.value().is_some_and(|it| it.texts().any(|it| it.contains("null")));
    let is_blind = is_vague && !unknown.is_empty() && !unknown.contains(&false);
    // Nothing in the test tells why there are so many.
    let counts_data = names.iter().copied().any(is_summary)
        && answer.value().and_then(Value::whole_number).is_some_and(|it| it > MOST_COUNTED)
        && case
            .script()
            .is_some_and(|it| it.needed_for(view.start).iter().all(|at| it[*at].literal().is_none()));
    let is_apart =
        case.script().is_some_and(|it| case.checks().count() == 1 && !it.scene().contains(&view.start));
    let of_response = view.response().map_or(0, |it| match it.kind {
        ResponseKind::Flash | ResponseKind::Text => 2,
        _ => 0,
    });
    let is_untouched = view.path.is_empty()
        && case.script().is_some_and(|it| {
            it.literals()
                .zip(&case.rows[0].values)
                .any(|((at, _), value)| at == view.start && answer.value() == Some(value))
        });
    // As `assertEquals(builder, builder.bold())` does, or a check of one more name for the same call.
    let is_circular = view.asks_for_known()
        && view.path.len() == 1
        && case.script().zip(answer.value()).is_some_and(|(script, value)| {
            let receivers = || std::iter::successors(Some(view.start), |at| script[*at].receiver());
            let is_kin = |at: usize| at > view.start || receivers().any(|it| it == at);
            view.passed(value).any(|it| matches!(it, Passed::Local(at) if is_kin(at)))
        });
    let dumps_fields = names.last().copied().or(Some(&*view.call)) == Some("toString")
        && answer.value().and_then(Value::as_text).is_some_and(|it| it.matches('=').count() > MOST_DUMPED);
    WEAK * usize::from(
        is_untouched || counts_data || is_apart || is_foreign_text || is_circular || dumps_fields,
    ) + 2 * usize::from(view.excerpt().is_some())
        + 4 * usize::from(is_vague)
        + 4 * usize::from(is_blind)
        + 2 * usize::from(is_hidden)
        + usize::from(!(is_result || view.captures() && view.path.len() > 1))
        + usize::from(!view.path.is_empty())
        + of_path
        + of_response
}

fn is_summary(name: &str) -> bool {
    SUMMARIES.contains(&name)
}

fn of_accessor(name: &str) -> usize {
    match name {
        "getValue" | "value" | "trim" => 0,
        "toString" => 2,
        _ if is_summary(name) => 5,
        _ => 1,
    }
}

/// A test that merely trips over a missing object says nothing of it, unless it reads the property that the fault is
/// about, or the result of the faulty method itself. One that expects an exception says nothing of a fault that happens to lead to another. Nor
/// does one that sees a setter wipe a text, only because its argument happened to be empty.
pub fn is_catch(check: &Check, expected: &Answer, found: &Answer, survivor: &Survivor) -> bool {
    let is_direct =
        check.view().is_some_and(|it| it.call == survivor.id().declared_method() || it.captures());
    let is_accident = match found {
        Answer::Lacks => is_off_topic(check, survivor) && !is_direct,
        Answer::Refuses if survivor.change.shapes_exception => false,
        Answer::Crashes | Answer::Refuses => {
            survivor.id().mutator.contains("NullReturn")
                || check.view().zip(expected.value()).is_some_and(|(view, it)| view.denies_a_call(it))
                || check.view().is_some() && !is_direct && is_off_topic(check, survivor)
        }
        Answer::Throws { class, .. } if *expected == Answer::Returns => {
            ACCIDENTS.contains(&&**class)
                || !survivor.change.shapes_exception
                || !survivor.id().mutator.contains("Conditional")
        }
        Answer::Throws { .. } => !survivor.change.shapes_exception,
        Answer::Value(value) => {
            *expected == Answer::Value(Value::text(""))
                && !value.is_default()
                && survivor.change.sets_a_variable()
        }
        _ => false,
    };
    expected.refutes(found) && !is_accident
}

/// Whether it checks another property of an object than the one that the fault is about, going by their names.
pub fn is_off_topic(check: &Check, survivor: &Survivor) -> bool {
    is_on_topic(check, survivor) == Some(false)
}

/// Nothing for a check of no property.
pub fn is_on_topic(check: &Check, survivor: &Survivor) -> Option<bool> {
    let topic = format!("{} {}", survivor.id().method, survivor.change.words).to_lowercase();
    let class = simple_name(&survivor.id().class).to_lowercase();
    let is_telling = |word: &&str| word.len() > 3 && *word != "value" && !class.contains(*word);
    let is_about_it = |name: &str| {
        topic.contains(&name.trim_start_matches("get").to_lowercase())
            || name
                .to_snake_case()
                .split('_')
                .filter(is_telling)
                .any(|it| topic.contains(it.trim_end_matches('s')))
    };
    let names =
        check.accessors().into_iter().filter(|name| !SUMMARIES.contains(name) && !WHOLES.contains(name));
    // What is checked of an element also says that the list has it.
    let lists = check.view().into_iter().flat_map(View::lists);
    names.rev().take(1).chain(lists).map(is_about_it).max()
}

/// How hard a row is to take in. The least comes first in order.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub struct Oddness {
    pub is_long: bool,
    /// How many of its parts a person would not have chosen.
    pub noise: usize,
    pub is_derived: bool,
    pub length: usize,
}

/// What a person writes where only the length of a text counts.
pub fn alphabet(length: usize) -> String {
    ('a'..='z').cycle().take(length).collect()
}

pub fn oddness(row: &Example, code: &Code) -> Oddness {
    let of_text = |text: String| {
        let is_unknown = |word: &&str| {
            !code.habits().words.contains(&word.to_lowercase()) && **word != alphabet(word.len())
        };
        let is_jumbled =
            |word: &&str| word.chars().skip(1).any(char::is_uppercase) && word.contains(char::is_lowercase);
        let words = words_in(&text).filter(|word| row.origin != RowOrigin::Field && is_unknown(word));
        text.chars().filter(|letter| !(' '..='~').contains(letter)).count().min(2)
            + words.map(|word| 1 + usize::from(is_jumbled(&word))).sum::<usize>()
            + 2 * usize::from(text.contains("    "))
    };
    let of_leaf = |leaf: &Value| match leaf {
        Value::Char(unit) => usize::from(!(0x20..0x7f).contains(unit)),
        _ => leaf.as_text().map_or(usize::from(*leaf == Value::Null), of_text),
    };
    // An empty text is the plainest argument, but reads as a slip among others.
    let lists = row.values.iter().filter(|value| matches!(value, Value::Items(_)));
    let gaps = lists.flat_map(Value::texts).filter(String::is_empty).count();
    let (length, leaves) = (row_to_json(&row.values).len(), row.values.iter().flat_map(Value::leaves));
    Oddness {
        is_long: length > COMFORTABLE_LENGTH,
        noise: leaves.map(of_leaf).sum::<usize>() + gaps,
        is_derived: row.origin == RowOrigin::Derived,
        length,
    }
}
