//! A request and the checks of its response, in the words of MockMvc, `MockMvcTester` or `WebTestClient`.

use super::check::form_of_answer;
use super::print::ScriptWriter;
use crate::java::body::ExpectedForm;
use crate::java::placeholder::{self, imported};
use crate::model::callee::Callee;
use crate::model::case::{Answer, Check};
use crate::model::question::{Access, View};
use crate::model::types::Type;
use crate::model::value::Value;
use crate::model::web::{ClientKind, HttpRequest, PartPlace, ResponseKind, ResponsePart, STATUSES};
use heck::ToLowerCamelCase;
use itertools::Itertools;

const BUILDERS: &str = "org.springframework.test.web.servlet.request.MockMvcRequestBuilders";
const MATCHERS: &str = "org.springframework.test.web.servlet.result.MockMvcResultMatchers";
/// A longer request has a line for each part.
const LONGEST_ON_ONE_LINE: usize = 70;

/// One check of a response, as Java.
struct Expected<'v> {
    part: &'v ResponsePart,
    /// The names of the properties that lead on from the part.
    properties: Vec<String>,
    value: String,
}

impl ScriptWriter<'_> {
    /// What builds it.
    pub(super) fn request(&self, request: &HttpRequest, callee: &Callee, operands: &[usize]) -> String {
        let (client, method) = (&request.client, request.method.to_lowercase());
        let parts = || {
            request
                .parts
                .iter()
                .zip(&callee.parameters)
                .zip(operands)
                .map(|((it, (name, _)), at)| (&it.place, name, *at))
        };
        let uri = self.quoted(&request.uri(callee.parameters.iter().map(|it| &*it.0)));
        let variables = parts().filter(|it| request.is_in_uri(it.0)).map(|it| self.texts[it.2].clone());
        let uri = [uri].into_iter().chain(variables).join(", ");
        let start = match client.kind {
            ClientKind::MockMvc => format!("{}({uri})", imported(&format!("{BUILDERS}.{method}"))),
            _ => format!("{}.{method}().uri({uri})", client.field),
        };
        let content = if client.kind == ClientKind::WebTestClient { "bodyValue" } else { "content" };
        let json = |body: String| {
            let kind = imported("org.springframework.http.MediaType");
            vec![format!("contentType({kind}.APPLICATION_JSON)"), format!("{content}({body})")]
        };
        let mut links = vec![start];
        for (place, name, at) in parts().filter(|it| !request.is_in_uri(it.0)) {
            let value = &self.texts[at];
            links.extend(match (place, &client.mapper) {
                (PartPlace::Variable | PartPlace::Json(_), _) => continue,
                (PartPlace::Parameter, _) => {
                    vec![format!("param({}, {})", self.quoted(name), self.as_text(at))]
                }
                (PartPlace::Header, _) => {
                    vec![format!("header({}, {})", self.quoted(name), self.as_text(at))]
                }
                (PartPlace::Processor, _) => vec![format!("with({value})")],
                (PartPlace::Object, Some(mapper)) if client.kind != ClientKind::WebTestClient => {
                    json(format!("{mapper}.writeValueAsString({value})"))
                }
                (PartPlace::Object, _) => json(value.clone()),
                (PartPlace::Text, _) => vec![format!("{content}({value})")],
            });
        }
        let values = Vec::from_iter(parts().filter(|it| matches!(it.0, PartPlace::Json(_))).map(|it| it.2));
        if !values.is_empty() {
            links.extend(json(self.json(&request.json_frame(), &values)));
        }
        let inner = if client.kind == ClientKind::WebTestClient { "" } else { &self.style.unit };
        match placeholder::length_of(&links.join(".")) {
            ..=LONGEST_ON_ONE_LINE => links.join("."),
            _ => links.join(&format!("\n{}{inner}.", self.style.continuation())),
        }
    }

    fn quoted(&self, text: &str) -> String {
        self.spelling().java(&Value::text(text), &Type::String)
    }

    fn as_text(&self, at: usize) -> String {
        match self.constant(at) {
            Some(value) => self.quoted(&value.as_text().unwrap_or_else(|| value.to_json().replace('"', ""))),
            None if self.script[at].gives.is(&Type::String.name()) => self.texts[at].clone(),
            None => format!("String.valueOf({})", self.texts[at]),
        }
    }

    /// One literal, or a sum of them and of the values that vary.
    fn json(&self, frame: &[String], values: &[usize]) -> String {
        let (mut terms, mut text) = (Vec::new(), frame[0].clone());
        for (at, after) in values.iter().zip(&frame[1..]) {
            let is_bare =
                Type::named(&self.script[*at].gives.name).is_some_and(|it| it.primitive().is_some());
            let quote = if is_bare { "" } else { "\"" };
            text = match self.constant(*at) {
                Some(value) => text + &value.to_json(),
                None => {
                    terms.extend([self.quoted(&(text + quote)), self.texts[*at].clone()]);
                    quote.to_owned()
                }
            } + after;
        }
        terms.into_iter().chain([self.quoted(&text)]).join(" + ")
    }

    /// Sends the script's request, and checks its response. Nothing where the client has no words for a check.
    pub(super) fn write_exchange(&mut self, request: &HttpRequest) -> Option<()> {
        let checks = self.case.checks().zip(&self.case.rows[0].expected).enumerate();
        let of_response =
            checks.filter(|(_, (check, _))| check.view().is_some_and(|it| it.response().is_some()));
        let all = of_response.map(|(at, (check, answer))| self.expected_of(check, answer, at == 0));
        let mut all = all.collect::<Option<Vec<Expected>>>()?;
        all.sort_by_key(|it| it.part.kind);
        let (client, built) = (&request.client, self.texts[self.script.last()].clone());
        let chained = |start: String, links: Vec<String>| {
            [start].into_iter().chain(links).join(&format!("\n{}.", self.style.continuation())) + ";"
        };
        let lines = match client.kind {
            ClientKind::MockMvc => {
                let links = all.iter().map(|it| Some(format!("andExpect({})", self.matcher(it)?)));
                vec![chained(format!("{}.perform({built})", client.field), links.collect::<Option<_>>()?)]
            }
            ClientKind::WebTestClient => {
                let (mut links, mut is_in_body) = (vec!["exchange()".to_owned()], false);
                for it in &all {
                    links.push(self.expectation(it, is_in_body)?);
                    is_in_body |= it.part.kind == ResponseKind::Json;
                }
                vec![chained(built, links)]
            }
            ClientKind::MockMvcTester => {
                let that = imported("org.assertj.core.api.Assertions.assertThat");
                let links = all.iter().map(|it| self.assertion(it)).collect::<Option<Vec<_>>>()?;
                // A link that goes into a part of the response ends its chain.
                let mut chains =
                    Vec::from_iter(links.split_inclusive(|it| !it.starts_with("has")).map(<[_]>::to_vec));
                match chains.len() {
                    0 => vec![format!("{built}.exchange();")],
                    1 => vec![chained(format!("{that}({built})"), chains.remove(0))],
                    _ => {
                        let lines = Vec::from_iter(
                            chains.into_iter().map(|links| chained(format!("{that}(response)"), links)),
                        );
                        let kind = imported("org.springframework.test.web.servlet.assertj.MvcTestResult");
                        self.declare(&kind, "response", &format!("{built}.exchange()"));
                        lines
                    }
                }
            }
        };
        self.lines.extend(lines);
        self.lines.extend((all.len() < self.case.checks().count()).then(String::new));
        Some(())
    }

    /// Only the first check can have a column.
    fn expected_of<'v>(&self, check: &'v Check, answer: &Answer, is_first: bool) -> Option<Expected<'v>> {
        let view: &View = check.view()?;
        let value =
            match (form_of_answer(check.question()?, answer)?, self.columns.expected.filter(|_| is_first)) {
                (ExpectedForm::Typed(_), Some(column)) => placeholder::parameter(column),
                (ExpectedForm::Typed(kind), None) => self.spelling().java(answer.value()?, &kind),
                (ExpectedForm::Null, _) => "null".to_owned(),
                _ => return None,
            };
        let property = |access: &Access| match access {
            Access::Member(it) => {
                Some(it.name.trim_start_matches("get").trim_start_matches("is").to_lower_camel_case())
            }
            _ => None,
        };
        let properties = view.path[1..].iter().map(property).collect::<Option<_>>()?;
        Some(Expected { part: view.response()?, properties, value })
    }

    /// MockMvc's.
    fn matcher(&self, Expected { part, properties, value }: &Expected) -> Option<String> {
        let word = |name: &str| imported(&format!("{MATCHERS}.{name}"));
        let hamcrest = |name: &str, operands: &str| {
            format!("{}({operands})", imported(&format!("org.hamcrest.Matchers.{name}")))
        };
        let (innermost, outer) = match properties.split_last() {
            Some((last, outer)) if last == "size" => (hamcrest("hasSize", value), outer),
            Some(_) if value == "null" => (hamcrest("nullValue", ""), &properties[..]),
            Some(_) => (hamcrest("is", value), &properties[..]),
            None => (value.clone(), &properties[..]),
        };
        let around = |inner: String, name: &String| {
            hamcrest("hasProperty", &format!("{}, {inner}", self.quoted(name)))
        };
        let (name, value) = (self.quoted(&part.name), outer.iter().rev().fold(innermost, around));
        Some(match part.kind {
            ResponseKind::Status => format!("{}().{}", word("status"), status(&value, "is")),
            ResponseKind::View => format!("{}().name({value})", word("view")),
            ResponseKind::Redirect => format!("{}({value})", word("redirectedUrl")),
            ResponseKind::Header => format!("{}().string({name}, {value})", word("header")),
            ResponseKind::Model => format!("{}().attribute({name}, {value})", word("model")),
            ResponseKind::Flash => format!("{}().attribute({name}, {value})", word("flash")),
            ResponseKind::Json => format!("{}({name}).value({value})", word("jsonPath")),
            ResponseKind::Text => format!("{}().string({value})", word("content")),
            ResponseKind::FieldError => {
                let (object, field) = part.name.split_once('.')?;
                format!(
                    "{}().attributeHasFieldErrorCode({}, {}, {value})",
                    word("model"),
                    self.quoted(object),
                    self.quoted(field)
                )
            }
        })
    }

    /// `MockMvcTester`'s.
    fn assertion(&self, Expected { part, properties, value }: &Expected) -> Option<String> {
        let (name, path) = (self.quoted(&part.name), self.quoted(&properties.join(".")));
        let entry = match &properties[..] {
            [] => format!("containsEntry({name}, {value})"),
            [.., last] if last == "size" => return None,
            _ => format!("extractingByKey({name}).hasFieldOrPropertyWithValue({path}, {value})"),
        };
        Some(match part.kind {
            ResponseKind::Status if value == "200" => "hasStatusOk()".to_owned(),
            ResponseKind::Status => format!("hasStatus({value})"),
            ResponseKind::View => format!("hasViewName({value})"),
            ResponseKind::Redirect => format!("hasRedirectedUrl({value})"),
            ResponseKind::Header => format!("hasHeader({name}, {value})"),
            ResponseKind::Model => format!("model().{entry}"),
            ResponseKind::Flash => format!("flash().{entry}"),
            ResponseKind::Json => format!("bodyJson().extractingPath({name}).isEqualTo({value})"),
            ResponseKind::Text => format!("hasBodyTextEqualTo({value})"),
            ResponseKind::FieldError => {
                let (object, field) = part.name.split_once('.')?;
                format!(
                    "model().extractingBindingResult({}).hasFieldErrorCode({}, {value})",
                    self.quoted(object),
                    self.quoted(field)
                )
            }
        })
    }

    /// `WebTestClient`'s.
    fn expectation(&self, Expected { part, value, .. }: &Expected, is_in_body: bool) -> Option<String> {
        let (name, body) = (self.quoted(&part.name), if is_in_body { "" } else { "expectBody()." });
        match part.kind {
            ResponseKind::Status => Some(format!("expectStatus().{}", status(value, "isEqualTo"))),
            ResponseKind::Header => Some(format!("expectHeader().valueEquals({name}, {value})")),
            ResponseKind::Json => Some(format!("{body}jsonPath({name}).isEqualTo({value})")),
            ResponseKind::Text => Some(format!("expectBody(String.class).isEqualTo({value})")),
            _ => None,
        }
    }
}

/// `other` takes any code.
fn status(code: &str, other: &str) -> String {
    STATUSES
        .iter()
        .find(|it| it.0 == code)
        .map_or_else(|| format!("{other}({code})"), |it| format!("{}()", it.1))
}
