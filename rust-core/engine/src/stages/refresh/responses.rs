//! The checks of a response, in the words of MockMvc, `MockMvcTester` or `WebTestClient`.

use super::checks::{CheckSpelling, PLACE, RecordedCheck, SIGHTINGS, SightingCode};
use crate::java::syntax::Node;
use crate::java::tables::unquoted;
use crate::model::web::STATUSES;
use itertools::Itertools;

pub fn checks<'a>(statement: Node<'a>) -> Vec<RecordedCheck<'a>> {
    let chain = Vec::from_iter(statement.expression().into_iter().flat_map(Node::call_chain));
    let Some((end, sent)) = chain.iter().enumerate().find_map(|(at, call)| Some((at, sent_by(*call)?)))
    else {
        return Vec::new();
    };
    let links = chain[..end].iter().rev().filter_map(|link| match link.name() == "andExpect" {
        true => link.arguments().pop(),
        false => Some(*link),
    });
    let check = |(path, spelled, expected): (Vec<String>, CheckSpelling<'a>, String)| {
        let found = path.iter().map(|it| format!("\"{it}\"")).join(", ");
        let opening = format!("Object response$ = {SIGHTINGS}.response({sent});");
        let call = format!("{SIGHTINGS}.part({PLACE}, {expected}, response$, {found});");
        RecordedCheck { statement, spelled, found, sighting: SightingCode::Call { opening, call } }
    };
    links.filter_map(part_of).map(check).collect()
}

/// The code that gives the response, if this call sends a request or starts the assertions on one.
fn sent_by(call: Node) -> Option<String> {
    match (&*call.name(), &call.arguments()[..]) {
        ("perform", [_]) | ("exchange", []) => Some(call.text().to_owned()),
        ("assertThat", [request]) if request.is_call() && request.name() != "exchange" => {
            Some(format!("{}.exchange()", request.text()))
        }
        ("assertThat", [response]) => Some(response.text().to_owned()),
        _ => None,
    }
}

/// The runner's key of the part that a link checks, with the properties that lead on from it; and the expected value,
/// as it is spelled and as code.
fn part_of(link: Node<'_>) -> Option<(Vec<String>, CheckSpelling<'_>, String)> {
    let (name, arguments) = (link.name(), link.arguments());
    let before = link.field("object").filter(|it| it.is_call());
    let (topic, subject) =
        (before.map(Node::name).unwrap_or_default(), before.and_then(|it| it.arguments().pop()));
    let (subject, text) =
        (subject.map_or("", unquoted), |at: usize| arguments.get(at).copied().map_or("", unquoted));
    let status = || vec!["status ".to_owned()];
    let key = match (&*topic, &*name) {
        (_, "hasStatusOk") => {
            return Some((status(), CheckSpelling::Status(link, "hasStatus"), "200".to_owned()));
        }
        ("status" | "expectStatus", word) if arguments.is_empty() => {
            let (code, _) = STATUSES.iter().find(|it| it.1 == word)?;
            let other = if topic == "status" { "is" } else { "isEqualTo" };
            return Some((status(), CheckSpelling::Status(link, other), (*code).to_owned()));
        }
        ("status" | "expectStatus", _) | (_, "hasStatus") => "status ".to_owned(),
        ("view", "name") | (_, "hasViewName") => "view ".to_owned(),
        (_, "redirectedUrl" | "hasRedirectedUrl") => "redirect ".to_owned(),
        ("header", "string") | ("expectHeader", "valueEquals") | (_, "hasHeader") => {
            format!("header {}", text(0))
        }
        ("model" | "flash", "attribute" | "containsEntry") => format!("{topic} {}", text(0)),
        ("extractingByKey", "hasFieldOrPropertyWithValue") => {
            format!("{} {subject}", before?.field("object")?.name())
        }
        ("jsonPath" | "extractingPath", "value" | "isEqualTo") => format!("json {subject}"),
        ("content", "string") | ("expectBody", "isEqualTo") | (_, "hasBodyTextEqualTo") => "text ".to_owned(),
        (_, "attributeHasFieldErrorCode") => format!("fieldError {}.{}", text(0), text(1)),
        (_, "hasFieldErrorCode") => format!("fieldError {subject}.{}", text(0)),
        _ => return None,
    };
    let (mut path, mut expected) = (vec![key], *arguments.last()?);
    path.extend(text(0).split('.').filter(|_| topic == "extractingByKey").map(str::to_owned));
    // Hamcrest's matchers hold the properties, and the value innermost.
    while expected.is("method_invocation") && expected.field("object").is_none() {
        let inner = expected.arguments();
        match &*expected.name() {
            "hasProperty" => path.push(unquoted(*inner.first()?).to_owned()),
            "hasSize" => path.push("size".to_owned()),
            "is" => {}
            _ => return None,
        }
        expected = *inner.last()?;
    }
    Some((path, CheckSpelling::Operand(expected), expected.text().to_owned()))
}
