//! Tells the exceptions that code means to throw from those that befall it.

use super::classes::ClassIndex;
use super::code::Code;
use super::literal;
use super::syntax::Node;
use crate::model::java_type::JavaType;
use crate::model::names::simple_name;
use crate::model::outcome::{Frame, Thrown};

/// What the JVM throws by itself, when code did not foresee a value.
pub const ACCIDENTS: [&str; 8] = [
    "java.lang.NullPointerException",
    "java.lang.IndexOutOfBoundsException",
    "java.lang.ArrayIndexOutOfBoundsException",
    "java.lang.StringIndexOutOfBoundsException",
    "java.lang.ArithmeticException",
    "java.lang.NegativeArraySizeException",
    "java.lang.ClassCastException",
    "java.lang.StackOverflowError",
];

/// Whether the code at `frame` meant to throw: by a `throw`, through a precondition, or as its method's comment
/// promises.
pub fn is_deliberate(cause: &Thrown, frame: &Frame, code: &Code) -> bool {
    is_from_precondition(cause, frame)
        || is_on_line(frame, code, |node| node.is("throw_statement") || promises(node, cause))
}

/// Whether a test may expect it. What the JVM raises by itself never counts, whatever a comment says.
pub fn is_refusal(cause: &Thrown, frame: &Frame, code: &Code) -> bool {
    let throws_it =
        |node: Node| node.is("throw_statement") && node.text().contains(simple_name(&cause.class));
    match ACCIDENTS.contains(&&*cause.class) {
        true => is_from_precondition(cause, frame) || is_on_line(frame, code, throws_it),
        false => is_deliberate(cause, frame, code),
    }
}

/// Whether the project chose the words of its message, also where a precondition throws it.
pub fn has_own_message(cause: &Thrown, frame: &Frame, code: &Code) -> bool {
    let starts_it =
        |text: String| text.split('%').next().is_some_and(|it| it.len() > 3 && cause.message.starts_with(it));
    cause.frames[0] == *frame
        || is_on_line(frame, code, |node| {
            literal::read(node).and_then(|it| it.as_text()).is_some_and(starts_it)
        })
}

/// Whether no method need declare it. Of the JDK's, only the usual ones are known to be so.
pub fn is_unchecked(class: &str, classes: &ClassIndex) -> bool {
    const USUAL: [&str; 7] = [
        "Runtime",
        "IllegalArgument",
        "IllegalState",
        "NumberFormat",
        "UnsupportedOperation",
        "NoSuchElement",
        "Security",
    ];
    let is_usual = |name: &String| {
        ACCIDENTS.contains(&&**name) || USUAL.contains(&simple_name(name).trim_end_matches("Exception"))
    };
    classes.names_above(&JavaType::named(class)).iter().filter(|it| it.starts_with("java.")).any(is_usual)
}

fn is_from_precondition(cause: &Thrown, frame: &Frame) -> bool {
    let is_precondition = |frame: &Frame| {
        frame.method.starts_with("require")
            || frame.method.ends_with("Exact")
            || [".Preconditions", ".Validate", "springframework.util.Assert"]
                .iter()
                .any(|name| frame.class.ends_with(name) && !frame.class.starts_with("jdk."))
    };
    cause.frames.iter().take_while(|above| *above != frame).any(is_precondition)
}

fn promises(method: Node, cause: &Thrown) -> bool {
    let name = simple_name(&cause.class).trim_start_matches("Array").trim_start_matches("String");
    let head =
        || method.source.comments_above(method.start())..method.field("body").unwrap_or(method).start();
    matches!(method.kind(), "method_declaration" | "constructor_declaration")
        && method.source.text[head()].contains(name)
}

fn is_on_line(frame: &Frame, code: &Code, wanted: impl Fn(Node) -> bool) -> bool {
    let class = code.classes.class(&frame.class.replace('.', "/"));
    let Some(file) = class.and_then(|class| code.roots.main_source(&class)) else { return false };
    let line = usize::try_from(frame.line).unwrap_or(0);
    file.source.root().walk().filter(|node| node.covers_line(line)).any(wanted)
}
