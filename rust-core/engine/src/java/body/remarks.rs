//! Takes out the comments and failure messages that spoke of the original's values and steps.

use crate::java::assertions::{is_failure_message, operand_count};
use crate::java::literal;
use crate::java::placeholder::{self, FENCE};
use crate::java::syntax::{Edits, Node, Source};
use crate::model::suite::Framework;
use crate::model::value::{Row, Value};
use std::ops::Range;

/// A linter reads these, and would fail the build without them.
const DIRECTIVES: [&str; 6] = ["NOPMD", "NOSONAR", "NOLINT", "noinspection", "SUPPRESS", "$NON-NLS"];
const SWITCHES: [&str; 3] = ["formatter:", "checkstyle", "spotless:"];

/// A value that a row has replaced, as prose would quote it. It has its column if it was all of that.
type OldValue = (Option<usize>, String);

/// `written` is the original's body, and `originals` are the rows whose values the placeholders have replaced.
pub(super) fn without_stale_remarks(
    body: String,
    written: &str,
    originals: &[Row],
    framework: Framework,
) -> String {
    let source = Source::parse(body);
    if source.error_line.is_some() {
        return source.text;
    }
    let mut edits = Edits::new(&source);
    let cells = originals.iter().flat_map(|row| row.iter().enumerate());
    let old: Vec<OldValue> = cells
        .flat_map(|(column, value)| {
            value.leaves().into_iter().map(move |leaf| {
                ((leaf == value && !matches!(leaf, Value::Bytes(_))).then_some(column), as_quoted(leaf))
            })
        })
        .collect();
    for comment in source.comments.iter().filter(|comment| is_stale(&source, comment, written, &old)) {
        remove_comment(&mut edits, &source, comment);
    }
    for message in source.root().walk().filter(|node| is_message(*node, framework)) {
        renew(&mut edits, message, &old);
    }
    edits.apply()
}

fn as_quoted(value: &Value) -> String {
    let value = &value.units().map_or_else(|| value.clone(), |units| Value::Text(units.into()));
    let written = literal::java(value, "", literal::Letters::Ascii);
    match value {
        Value::Text(_) | Value::Char(_) => written[1..written.len() - 1].to_owned(),
        Value::Enum(name) => name.to_string(),
        _ => value.to_json(),
    }
}

/// Where `text` has the value as a word of its own.
fn quotation(text: &str, value: &str) -> Option<Range<usize>> {
    let mut found = text.match_indices(value).map(|(at, _)| at..at + value.len());
    found.find(|at| {
        !value.trim().is_empty()
            && !text[..at.start].ends_with(|c: char| c.is_alphanumeric() || c == '\\')
            && !text[at.end..].starts_with(char::is_alphanumeric)
    })
}

/// Whether a word of `text` starts the value, as `ash` does `ASHKENAZI`.
fn alludes(text: &str, value: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() >= 3);
    words.any(|word| value.to_lowercase().starts_with(&word.to_lowercase()))
}

/// Only a paragraph of set-up that is whole, and that the row does not touch, is still as its comment says.
fn is_stale(source: &Source, comment: &Range<usize>, written: &str, old: &[OldValue]) -> bool {
    let text = &source.text[comment.clone()];
    let holder = source.root().walk().filter(|node| node.span().contains(&comment.start)).last();
    if holder.is_some_and(|node| node.is("block") && node.children().next().is_none())
        || DIRECTIVES.iter().any(|word| text.contains(word))
    {
        return false;
    }
    let has = |text: &str, word: &str| text.to_lowercase().contains(word);
    if let Some(switch) = SWITCHES.iter().find(|word| has(text, word)) {
        return source.comments.iter().filter(|it| has(&source.text[(*it).clone()], switch)).count() % 2 == 1;
    }
    let paragraph_end =
        source.text[comment.end..].find("\n\n").map_or(source.text.len(), |at| comment.end + at);
    let paragraph = &source.text[source.text[..comment.start].rfind("\n\n").unwrap_or(0)..paragraph_end];
    source.text[..paragraph_end].contains(FENCE)
        || !written.contains(&format!("{paragraph}\n\n"))
        || old.iter().any(|(_, value)| quotation(paragraph, value).is_some())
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

/// A message that quotes a value gets the parameter in its place. Where it is too short to be sure, or the
/// message names some other number, the message goes: the report names the row anyway.
fn renew(edits: &mut Edits, message: Node, old: &[OldValue]) {
    let literals =
        message.walk().filter(|node| node.is("string_literal") && !node.text().starts_with(r#"""""#));
    for literal in literals {
        let text = literal.text();
        let inside = &text[1..text.len() - 1];
        let quoted = old.iter().find_map(|(column, value)| Some((*column, quotation(inside, value)?)));
        let is_doubtful = match &quoted {
            Some((column, at)) => at.len() < 3 || column.is_none(),
            None => {
                inside.contains(|c: char| c.is_ascii_digit()) || old.iter().any(|(_, it)| alludes(inside, it))
            }
        };
        let arguments = message.parent().parent().arguments();
        if is_doubtful && message.parent().parent().name().starts_with("assert") {
            let last = arguments.len() - 1;
            let span = match message == arguments[0] {
                true => message.start()..arguments[1].start(),
                false => arguments[last - 1].end()..message.end(),
            };
            return edits.replace(span, "");
        }
        let is_word = |at: &Range<usize>| at.len() < 3 && inside[at.clone()].chars().all(char::is_alphabetic);
        if let Some((Some(column), at)) = quoted.filter(|(_, at)| !is_word(at) && literal.role() != "object")
        {
            let rest = Some(&inside[at.end..]).filter(|rest| !rest.is_empty());
            let rest = rest.map_or(String::new(), |rest| format!(" + \"{rest}\""));
            let parameter = placeholder::parameter(column);
            let spliced = match &inside[..at.start] {
                "" if !rest.is_empty() => format!("{parameter}{rest}"),
                "" => format!("String.valueOf({parameter})"),
                start => format!("\"{start}\" + {parameter}{rest}"),
            };
            edits.replace(literal.span(), spliced);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn renewed(statements: &str, old: Value, framework: Framework) -> String {
        let body = format!("{{\n{}\n}}", statements.replace('$', "𝒫0𝒫"));
        let body = without_stale_remarks(
            body.clone(),
            &body.replace("lost();", "lost();\nmore();"),
            &[vec![old]],
            framework,
        );
        body[2..body.len() - 2].replace("𝒫0𝒫", "$")
    }

    #[test]
    fn a_comment_stays_only_on_what_the_row_does_not_touch() {
        for (before, after) in [
            (
                "// a clean start\nreset();\n\n// do not wrap\nf($); // 40 fits",
                "// a clean start\nreset();\n\nf($);",
            ),
            ("// needs 40\nreset();\n\nf(/* width */ $);", "reset();\n\nf($);"),
            ("// both\nlost();\n\nf($);", "lost();\n\nf($);"),
            ("//@formatter:off\nf($); // NOPMD", "f($); // NOPMD"),
            ("//@formatter:off\nf($);\n//@formatter:on", "//@formatter:off\nf($);\n//@formatter:on"),
            ("try { f($); } catch (E e) { /* expected */ }", "try { f($); } catch (E e) { /* expected */ }"),
        ] {
            assert_eq!(renewed(before, Value::Int(40), Framework::Jupiter), after);
        }
    }

    #[test]
    fn a_message_follows_the_row_or_goes() {
        for (old, before, after) in [
            ("tea", r#"assertTrue(f($), "no 'tea' here");"#, r#"assertTrue(f($), "no '" + $ + "' here");"#),
            ("tea", r#"fail("took tea"); f($);"#, r#"fail("took " + $); f($);"#),
            ("tea", r#"assertTrue(f($), "steam");"#, r#"assertTrue(f($), "steam");"#),
            ("tea", r#"assertEquals("x", f($), "position 4");"#, r#"assertEquals("x", f($));"#),
            ("Oolong", r#"assertTrue(f($), "set to ool");"#, "assertTrue(f($));"),
            ("a", r#"assertTrue("option -a", f($));"#, "assertTrue(f($));"),
            ("a", r#"f($); fail("not a number");"#, r#"f($); fail("not a number");"#),
        ] {
            assert_eq!(renewed(before, Value::text(old), Framework::Jupiter), after);
        }
        let both_ends = r#"assertEquals("case 1", f($), "x");"#;
        assert_eq!(renewed(both_ends, Value::Int(7), Framework::JUnit4), r#"assertEquals(f($), "x");"#);
    }
}
