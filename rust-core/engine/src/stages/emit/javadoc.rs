//! Gives generated members Javadoc where all their neighbours have it.

use super::junit4::{FIXTURE, PLAIN_TESTS};
use crate::java::generated::ORIGIN;
use crate::java::habits::{Habits, documents_all, is_helper, javadoc, looks_like_test};
use crate::java::syntax::{Edits, Node, Source};
use crate::model::names::{BLANK_COMMENT, MORE, tested_name};
use itertools::Itertools;
use regex::Regex;
use std::sync::LazyLock;

static OPERATOR: LazyLock<Regex> = LazyLock::new(|| Regex::new("[<>]+=?").expect("a valid pattern"));

/// `original` is the class that the text was copied from, and `test` one of its tests.
pub fn document(text: String, original: Node, test: Node, habits: &Habits) -> String {
    let tests = documents_all(test.source.root(), looks_like_test) == Some(true);
    let helpers = documents_all(original, is_helper).or(habits.documents_helpers).unwrap_or(tests);
    let fields = documents_all(original, |member| member.is("field_declaration")) == Some(true);
    let classes = javadoc(original).is_some();
    if !(tests || helpers || fields || classes) {
        return text;
    }
    let lists_exceptions = test.source.text.contains("* @throws");
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    let types = || source.root().walk().filter(|node| node.is_type());
    for member in types().flat_map(Node::members).filter(|it| !it.is_type()).chain(types()) {
        let above = &source.text[source.comments_above(member.start())..member.start()];
        let comment = above.lines().map(|line| line.trim().trim_start_matches("// ")).join(" ");
        let escaped = comment.trim().replace('&', "&amp;");
        let escaped = OPERATOR.replace_all(&escaped, "{@literal $0}");
        let origin = Some(&*escaped).filter(|comment| comment.starts_with(ORIGIN));
        let is_copied = original.source.text.contains(member.text());
        let summary = match member.kind() {
            _ if javadoc(member).is_some() || is_copied || member.annotation("Override").is_some() => {
                continue;
            }
            _ if looks_like_test(member) && !tests => continue,
            _ if looks_like_test(member) || helpers && origin.is_some() => {
                origin.unwrap_or("Checks one row.").to_owned()
            }
            "method_declaration" if helpers && member.name().to_lowercase().contains("rows") => {
                "The rows to check.".to_owned()
            }
            "constructor_declaration" if helpers => {
                let takes_row = member.parameters().next().is_some();
                if takes_row { "Takes one row." } else { "Sets up the tests." }.to_owned()
            }
            "field_declaration"
                if fields && member.modifier("final").is_some() && !member.text().contains('=') =>
            {
                "A value of the row.".to_owned()
            }
            _ if !member.is_type() || !classes => continue,
            _ if member.name() == FIXTURE || member.modifier("abstract").is_some() => {
                "What the tests share.".to_owned()
            }
            _ if member.name().starts_with(PLAIN_TESTS) => "Tests of one example each.".to_owned(),
            _ if member.annotation("Nested").is_some() => format!("More cases for {}.", member.name()),
            _ if member.parent().id != 0 => "One test, with its rows.".to_owned(),
            // No such class of tests exists.
            _ if javadoc(original) == Some(BLANK_COMMENT) => {
                format!("Tests of {}.", tested_name(&original.name()).trim_end_matches(MORE))
            }
            _ => format!("More cases for {}.", original.name()),
        };
        let tags = if habits.omits_tags { Vec::new() } else { tags(member, lists_exceptions) };
        let indent = member.indent();
        let comment = match &tags[..] {
            [] => format!("/** {summary} */"),
            _ => {
                let tags: String = tags.iter().map(|tag| format!("{indent} * {tag}\n")).collect();
                format!("/**\n{indent} * {summary}\n{indent} *\n{tags}{indent} */")
            }
        };
        let start = member.start() - origin.map_or(0, |_| above.len());
        edits.replace(start..member.start(), format!("{comment}\n{indent}"));
    }
    edits.apply()
}

fn tags(member: Node, lists_exceptions: bool) -> Vec<String> {
    let mut tags: Vec<String> =
        member.parameters().map(|it| format!("@param {0} the {0} of this row", it.name())).collect();
    let gives_rows =
        member.is("method_declaration") && member.field("type").is_some_and(|kind| kind.text() != "void");
    tags.extend(gives_rows.then(|| "@return the rows".to_owned()));
    let thrown = member.child("throws").filter(|_| lists_exceptions).into_iter().flat_map(Node::children);
    tags.extend(thrown.map(|class| format!("@throws {} if the test fails", class.text())));
    tags
}
