//! Takes out comments and failure messages. They spoke of the original's values and steps.

use crate::java::assertions::{is_failure_message, operand_count};
use crate::java::code::TestCode;
use crate::java::syntax::{Edits, Node, Source};
use crate::model::suite::Framework;
use std::ops::Range;

/// A linter reads these, and would fail the build without them.
const DIRECTIVES: [&str; 7] =
    ["NOPMD", "NOSONAR", "NOLINT", "noinspection", "SUPPRESS", "$NON-NLS", "CHECKSTYLE"];

pub(super) fn remove_messages(test: TestCode, edits: &mut Edits) {
    for message in test.body().walk().filter(|node| is_message(*node, test.framework)) {
        let (call, arguments) = (message.parent().parent(), message.parent().parent().arguments());
        let span = match (call.field("object"), &arguments[..]) {
            _ if call.name() == "fail" => continue,
            (Some(object), _) if !call.name().starts_with("assert") => object.end()..call.end(),
            (_, [first, next, ..]) if *first == message => first.start()..next.start(),
            (_, [.., before, last]) => before.end()..last.end(),
            _ => continue,
        };
        edits.replace(span, "");
    }
}

/// With text at both ends of an `assertEquals`, the framework tells which one is the message.
fn is_message(argument: Node, framework: Framework) -> bool {
    if is_failure_message(argument) {
        return true;
    }
    let call = argument.parent().parent();
    if !argument.parent().is("argument_list")
        || call.name() != "assertEquals"
        || !argument.text().starts_with('"')
    {
        return false;
    }
    let arguments = call.arguments();
    let is_first = matches!(framework, Framework::JUnit3 | Framework::JUnit4);
    arguments.len() == operand_count("assertEquals") + 1
        && argument == arguments[if is_first { 0 } else { 2 }]
}

/// Linters refuse an empty `catch` with no comment, so such a block keeps its own or gets one.
pub(super) fn without_comments(body: String) -> String {
    let source = Source::parse(body);
    let mut edits = Edits::new(&source);
    let is_empty = |node: &Node| node.is("block") && node.children().next().is_none();
    let empty: Vec<Node> = source.root().walk().filter(is_empty).collect();
    let switches =
        source.comments.iter().filter(|it| source.text[(*it).clone()].contains("CHECKSTYLE")).count();
    for comment in &source.comments {
        let text = &source.text[comment.clone()];
        let is_half_a_pair = text.contains("CHECKSTYLE") && switches % 2 == 1;
        let is_read = DIRECTIVES.iter().any(|word| text.contains(word)) && !is_half_a_pair;
        if !is_read && !empty.iter().any(|block| block.span().contains(&comment.start)) {
            remove_comment(&mut edits, &source, comment);
        }
    }
    for block in empty.iter().filter(|it| it.parent().is("catch_clause") && !it.text().contains('/')) {
        let attempt = block.parent().parent();
        let inner = attempt.members().first().map_or("", |first| first.indent());
        edits.replace(block.span(), format!("{{\n{inner}// expected\n{}}}", attempt.indent()));
    }
    let text = edits.apply();
    text.strip_prefix("{\n\n").map_or(text.clone(), |rest| format!("{{\n{}", rest.trim_start_matches('\n')))
}

fn remove_comment(edits: &mut Edits, source: &Source, comment: &Range<usize>) {
    let (start, end) = (source.line_start(comment.start), source.line_end(comment.end));
    let (before, after) = (&source.text[start..comment.start], &source.text[comment.end..end]);
    let range = match (before.trim().is_empty(), after.trim().is_empty()) {
        (true, true) => start..end,
        (_, true) => start + before.trim_end().len()..comment.end,
        _ => comment.start..end - after.trim_start().len(),
    };
    // A comment may be all that parts two words.
    let joins = before.ends_with(char::is_alphanumeric) && !after.trim().is_empty();
    edits.replace(range, if joins { " " } else { "" });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_linter_reads_stays() {
        for (before, after) in [
            ("// needs 40\nreset();\n\nf(/* width */ a); // 40 fits", "reset();\n\nf(a);"),
            ("//CHECKSTYLE:OFF\nf(a); // NOPMD", "f(a); // NOPMD"),
            ("//CHECKSTYLE:OFF\nf(a);\n//CHECKSTYLE:ON", "//CHECKSTYLE:OFF\nf(a);\n//CHECKSTYLE:ON"),
            ("try { f(a); } catch (E e) { /* fine */ }", "try { f(a); } catch (E e) { /* fine */ }"),
            ("try {\n  f(a);\n} catch (E e) {}", "try {\n  f(a);\n} catch (E e) {\n  // expected\n}"),
        ] {
            assert_eq!(without_comments(format!("{{\n{before}\n}}")), format!("{{\n{after}\n}}"));
        }
    }
}
