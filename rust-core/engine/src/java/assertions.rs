//! The parts of an assertion, going by its source alone.

use super::syntax::Node;

/// The two things that an equality check compares.
pub fn operands(assertion: Node<'_>) -> Option<[Node<'_>; 2]> {
    let call = assertion.expression()?;
    let arguments = call.arguments();
    let is_message = |node: &Node| {
        node.is("string_literal") || node.is("binary_expression") || node.is("lambda_expression")
    };
    match (&*call.name(), &arguments[..]) {
        ("assertEquals" | "assertSame" | "assertArrayEquals", [a, b]) => Some([*a, *b]),
        ("assertEquals" | "assertSame" | "assertArrayEquals", [message, a, b])
            if is_message(message) && !is_message(b) =>
        {
            Some([*a, *b])
        }
        ("assertEquals" | "assertSame" | "assertArrayEquals", [a, b, ..]) => Some([*a, *b]),
        ("assertThat", [.., actual, matcher]) => Some([
            *actual,
            *matcher
                .walk()
                .filter(|node| node.is_call())
                .take_while(|node| matches!(&*node.name(), "is" | "equalTo"))
                .last()?
                .arguments()
                .first()?,
        ]),
        ("isEqualTo" | "isSameAs", [expected]) => Some([
            *std::iter::successors(Some(call), |call| call.field("object"))
                .filter(|node| node.is_call())
                .last()?
                .arguments()
                .first()?,
            *expected,
        ]),
        _ => None,
    }
}

/// Whether this argument of an assertion is text that only describes a failure.
pub fn is_failure_message(argument: Node) -> bool {
    let call = argument.parent().parent();
    if !argument.parent().is("argument_list") || !argument.text().starts_with('"') {
        return false;
    }
    let (name, arguments) = (call.name(), call.arguments());
    let has_spare = name.starts_with("assert") && arguments.len() > operand_count(&name);
    let [first, last] = [arguments[0], arguments[arguments.len() - 1]];
    // With text at both ends it depends on the framework, so neither is taken for the message.
    let is_only_text_end = (argument == first) != (argument == last)
        && first.text().starts_with('"') != last.text().starts_with('"');
    matches!(&*name, "fail" | "as" | "describedAs")
        || has_spare
            && is_only_text_end
            && matches!(
                &*name,
                "assertTrue" | "assertFalse" | "assertNull" | "assertNotNull" | "assertEquals" | "assertSame"
            )
}

/// How many values a check of this name looks at.
pub fn operand_count(assertion: &str) -> usize {
    if matches!(assertion, "assertTrue" | "assertFalse" | "assertNull" | "assertNotNull") { 1 } else { 2 }
}
