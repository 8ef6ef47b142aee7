//! The libraries that assert, and the parts of an assertion, going by its source alone.

use super::syntax::{Node, declaration_of, is_written, traced};

const ASSERTION_PACKAGES: [&str; 8] = [
    "org/junit/",
    "junit/framework/",
    "org/testng/",
    "org/assertj/",
    "org/fest/",
    "com/google/common/truth/",
    "org/hamcrest/",
    "org/awaitility/",
];
const MOCKING_PACKAGES: [&str; 4] =
    ["org/mockito/", "org/easymock/", "org/powermock/", "com/github/tomakehurst/wiremock/"];

/// `class` is an internal name. Mocking libraries count too.
pub fn is_assertion_library(class: &str) -> bool {
    is_mocking(class) || ASSERTION_PACKAGES.iter().any(|package| class.starts_with(package))
}

pub fn is_bare_fail(statement: Node) -> bool {
    statement.expression().is_some_and(|call| call.name() == "fail")
}

pub fn is_mocking(class: &str) -> bool {
    MOCKING_PACKAGES.iter().any(|package| class.starts_with(package))
}

/// `assertAll(() -> …, () -> …)` or `assertSoftly(softly -> …)`, which runs each lambda and reports all failures.
pub fn is_group(call: Node) -> bool {
    matches!(&*call.name(), "assertAll" | "assertSoftly" | "thenSoftly") && !lambdas_of(call).is_empty()
}

pub fn lambdas_of(call: Node<'_>) -> Vec<Node<'_>> {
    call.arguments().into_iter().filter(|argument| argument.is("lambda_expression")).collect()
}

/// The two things that an equality check compares.
pub fn operands<'a>(assertion: Node<'a>) -> Option<[Node<'a>; 2]> {
    let call = assertion.expression()?;
    let arguments = call.arguments();
    let is_message = |node: &Node| {
        node.is("string_literal") || node.is("binary_expression") || node.is("lambda_expression")
    };
    let is_equality = matches!(&*call.name(), "assertEquals" | "assertSame" | "assertArrayEquals");
    let first_argument = |call: Node<'a>| call.arguments().first().copied();
    match (&*call.name(), &arguments[..]) {
        (_, &[message, a, b]) if is_equality && is_message(&message) && !is_message(&b) => Some([a, b]),
        (_, &[a, b, ..]) if is_equality => Some([a, b]),
        ("assertThat", &[.., actual, matcher]) => {
            let calls = matcher.walk().filter(|node| node.is_call());
            let innermost = calls.take_while(|node| matches!(&*node.name(), "is" | "equalTo")).last()?;
            Some([actual, first_argument(innermost)?])
        }
        ("isEqualTo" | "isSameAs", &[expected]) => {
            Some([first_argument(call.call_chain().filter(|node| node.is_call()).last()?)?, expected])
        }
        _ => None,
    }
}

/// What an equality check looks at, and the fixed value that it expects. The check may stand in a helper of the
/// same file that is given both.
pub fn actual_and_expected(assertion: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let [a, b] = operands(assertion).or_else(|| operands_of_helper(assertion))?;
    let is_fixed = |node: Node| {
        let is_local = |it: Node| it.is_variable() && declaration_of(it).is_some();
        let is_text =
            |it: Node| it.is_literal() || it.is("binary_expression") && !it.walk().any(Node::is_call);
        let is_parameter = declaration_of(node).is_some_and(|it| it.parent().is("formal_parameter"));
        is_text(traced(node))
            || is_written_out(traced(node))
            || is_parameter
            || !node.walk().any(|it| it.is_call() || is_local(it))
    };
    let compares_values = assertion.expression().is_some_and(|it| !it.name().contains("Same"));
    let is_call = |node: Node| traced(node).walk().any(Node::is_call) && !is_written_out(traced(node));
    [(a, b), (b, a)]
        .into_iter()
        .find(|(actual, expected)| compares_values && is_fixed(*expected) && is_call(*actual))
}

/// An array, a collection or a value that is made of literals and constants alone, as `List.of("a")` is.
pub fn is_written_out(expression: Node) -> bool {
    const MAKERS: [&str; 12] = [
        "of",
        "asList",
        "singletonList",
        "singleton",
        "singletonMap",
        "emptyList",
        "getBytes",
        "toCharArray",
        "valueOf",
        "BigDecimal",
        "BigInteger",
        "ArrayList",
    ];
    let is_plain = |part: Node| match part.kind() {
        "method_invocation" => MAKERS.contains(&&*part.name()),
        "object_creation_expression" => {
            part.field("type").is_some_and(|it| MAKERS.contains(&it.simple_name()))
        }
        "dimensions_expr" => false,
        _ => !part.is_variable() || part.text().starts_with(char::is_uppercase),
    };
    let has_content = expression.is("array_initializer")
        || expression.is("array_creation_expression")
        || expression.is_call() && (expression.is("method_invocation") || !expression.arguments().is_empty());
    has_content && expression.walk().all(is_plain)
}

/// Whether nothing is lost if the expression is never evaluated.
pub fn is_plain_data(expression: Node) -> bool {
    let is_blank_object = |call: Node| {
        call.is("object_creation_expression")
            && call.arguments().is_empty()
            && call.child("class_body").is_none()
    };
    let acts = |node: Node| node.is_call() && !is_blank_object(node) || is_written(node);
    is_written_out(expression) || expression.is("lambda_expression") || !expression.walk().any(acts)
}

/// The methods of the same file that this statement may be a call of.
pub fn helpers_of(statement: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let call = statement.expression().filter(|call| call.field("object").is_none());
    let members = statement.ancestors().filter(|it| it.is_type()).flat_map(Node::members);
    members.filter(move |it| call.is_some_and(|call| it.is("method_declaration") && it.name() == call.name()))
}

fn operands_of_helper(assertion: Node<'_>) -> Option<[Node<'_>; 2]> {
    let given = assertion.expression()?.arguments();
    helpers_of(assertion).find_map(|helper| {
        let parameters: Vec<Node> = helper.parameters().collect();
        let [check] = helper.members()[..] else { return None };
        let argument = |operand: Node| {
            let position = parameters.iter().position(|it| it.name() == operand.text())?;
            given.get(position).copied().filter(|_| given.len() == parameters.len())
        };
        let [a, b] = operands(check)?.map(argument);
        Some([a?, b?])
    })
}

/// Whether this argument of an assertion is text that only describes a failure.
pub fn is_failure_message(argument: Node) -> bool {
    let call = argument.parent().parent();
    if !argument.parent().is("argument_list") || !argument.text().starts_with('"') {
        return false;
    }
    let (name, arguments) = (call.name(), call.arguments());
    let has_spare = arguments.len() > operand_count(&name);
    let [first, last] = [arguments[0], arguments[arguments.len() - 1]];
    // With text at both ends it depends on the framework, so neither is taken for the message.
    let is_only_text_end = (argument == first) != (argument == last)
        && first.text().starts_with('"') != last.text().starts_with('"');
    let takes_message = operand_count(&name) == 1 || matches!(&*name, "assertEquals" | "assertSame");
    matches!(&*name, "fail" | "as" | "describedAs") || takes_message && has_spare && is_only_text_end
}

/// How many values a check of this name looks at.
pub fn operand_count(assertion: &str) -> usize {
    if matches!(assertion, "assertTrue" | "assertFalse" | "assertNull" | "assertNotNull") { 1 } else { 2 }
}
