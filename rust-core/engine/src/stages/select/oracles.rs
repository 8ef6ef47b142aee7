//! What proze knows of assertion and mocking libraries.

use crate::java::assertions::{is_assertion_library, is_mocking, operand_count};
use crate::java::classes::{Member, parameter_types};
use crate::model::probe::WatchedCall;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Oracle {
    Check,
    /// Fails whenever it is reached, so the code round it is the check.
    Fail,
    /// Announces that the test will throw.
    Expect,
    /// A method of the project's tests that asserts.
    Helper,
    /// Checks nothing itself, and throws what soft assertions have collected.
    Report,
}

/// Whether `name` is `word`, or starts with it in camel case.
fn starts_with_word(name: &str, word: &str) -> bool {
    name.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

pub fn sounds_like_check(name: &str) -> bool {
    ["assert", "check", "verify"].iter().any(|word| starts_with_word(name, word))
}

pub fn of_library(declaring: &str, member: &Member) -> Option<Oracle> {
    let name = member.name.as_str();
    let asserts = is_assertion_library(declaring) && !is_mocking(declaring);
    if matches!(name, "assertAll" | "assertAlso") && is_soft(&member.owner) {
        return Some(Oracle::Report);
    }
    if declaring == "org/junit/rules/ExpectedException" {
        return starts_with_word(name, "expect").then_some(Oracle::Expect);
    }
    if asserts && (starts_with_word(name, "fail") || matches!(name, "shouldHaveThrown" | "addError")) {
        return Some(Oracle::Fail);
    }
    let is_check = starts_with_word(name, "assert")
        || asserts && (starts_with_word(name, "then") || name == "expectThrows" || name == "that")
        || declaring == "org/junit/rules/ErrorCollector" && starts_with_word(name, "check")
        || declaring.starts_with("org/awaitility/") && starts_with_word(name, "until")
        || declaring.starts_with("nl/jqno/equalsverifier/") && name == "verify"
        || is_mocking(declaring) && (starts_with_word(name, "verify") || starts_with_word(name, "should"))
        || declaring.starts_with("org/springframework/test/")
            && (starts_with_word(name, "andExpect") || starts_with_word(name, "expect"))
        || declaring.starts_with("reactor/test/") && starts_with_word(name, "verify");
    is_check.then_some(Oracle::Check)
}

/// Whether this class collects failures, to report them when the test ends.
pub fn is_soft(class: &str) -> bool {
    class.contains("SoftAssert")
        || matches!(class, "org/junit/rules/ErrorCollector" | "com/google/common/truth/Expect")
}

/// As `throw new AssertionError()` and the `assert` keyword do.
pub fn makes_failure(member: &Member) -> bool {
    member.name == "<init>"
        && (member.owner == "java/lang/AssertionError" || member.owner.ends_with("/AssertionFailedError"))
}

/// Calls that hold for almost any value, so that another value proves nothing.
pub fn is_weak(name: &str) -> bool {
    const WEAK: [&str; 13] = [
        "assertNotNull",
        "assertNotSame",
        "assertInstanceOf",
        "assertDoesNotThrow",
        "assertNotEquals",
        "isNotNull",
        "isNotSameAs",
        "isNotEqualTo",
        "isInstanceOf",
        "isExactlyInstanceOf",
        "notNullValue",
        "instanceOf",
        "isA",
    ];
    WEAK.contains(&name)
}

/// Calls that only lead up to a check or describe it.
pub fn is_neutral(name: &str) -> bool {
    matches!(
        name,
        "assertThat"
            | "then"
            | "as"
            | "describedAs"
            | "withFailMessage"
            | "is"
            | "assertWithMessage"
            | "that"
    )
}

/// The arguments that the call checks: all but its failure message.
pub fn watched(member: &Member, declaring: &str, oracle: Oracle) -> Option<WatchedCall> {
    let types = parameter_types(&member.descriptor);
    let is_message = |position: usize| {
        let comes_last = declaring.starts_with("org/junit/jupiter/")
            || declaring.starts_with("org/testng/") && declaring != "org/testng/AssertJUnit";
        let is_text = matches!(types[position].as_str(), "java.lang.String" | "java.util.function.Supplier");
        oracle == Oracle::Check
            && types.len() > operand_count(&member.name)
            && is_text
            && position == if comes_last { types.len() - 1 } else { 0 }
    };
    let arguments: Vec<usize> = (0..types.len()).filter(|&position| !is_message(position)).collect();
    let checks_values = matches!(oracle, Oracle::Check | Oracle::Helper)
        && !arguments.is_empty()
        && member.name != "assertWithMessage"
        && !is_mocking(declaring);
    checks_values.then(|| WatchedCall {
        owner: member.owner.clone(),
        name: member.name.clone(),
        descriptor: member.descriptor.clone(),
        arguments,
        nullness_only: matches!(member.name.as_str(), "assertNull" | "assertNotNull"),
    })
}
