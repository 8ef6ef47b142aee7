//! The requests that a test sends through MockMvc, `MockMvcTester` or `WebTestClient`.

use super::super::requests::{FilledPart, push_request, writes_objects};
use super::Carver;
use super::pieces::Carving;
use crate::java::classes::Member;
use crate::java::endpoints::{Endpoint, OfferedPart};
use crate::java::syntax::Node;
use crate::model::java_type::JavaType;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Value, json_items, json_members};
use crate::model::web::{ClientKind, PartPlace, RequestPart};

const METHODS: [&str; 5] = ["get", "post", "put", "patch", "delete"];
const PROCESSOR: &str = "org.springframework.test.web.servlet.request.RequestPostProcessor";

/// What a test has said of a request so far.
#[derive(Clone, Default)]
pub struct Unsent {
    method: String,
    /// The template, and then its variables.
    uri: Vec<Carving>,
    parts: Vec<(PartPlace, String, Carving)>,
}

impl Carver<'_> {
    /// Nothing unless the call is a step toward a request.
    pub(super) fn follow_request(
        &mut self,
        member: &Member,
        receiver: Option<(Node, Carving)>,
        arguments: &[Carving],
    ) -> Option<Carving> {
        let is_of_client = self.sender.is_some() && member.owner.starts_with("org/springframework/test/web/");
        let name_in = |it: &Carving| if let Carving::Value(name) = it { name.as_text() } else { None };
        match (&*member.name, receiver, arguments) {
            ("writeValueAsString", _, [object]) if self.sender.is_some() => Some(object.clone()),
            ("perform" | "assertThat", _, [Carving::Request(request)]) => Some(self.send(request)),
            ("exchange", Some((_, Carving::Request(request))), _) => Some(self.send(&request)),
            (name, Some((object, Carving::Request(mut request))), _) => {
                let place = match name {
                    "param" | "queryParam" | "formField" => Some(PartPlace::Parameter),
                    "header" => Some(PartPlace::Header),
                    "with" => Some(PartPlace::Processor),
                    "content" | "bodyValue" => Some(PartPlace::Object),
                    _ => None,
                };
                if name == "uri" {
                    request.uri = arguments.to_vec();
                } else if let Some((place, value)) = place.zip(arguments.last()) {
                    request.parts.push((place, name_in(&arguments[0]).unwrap_or_default(), value.clone()));
                }
                self.variable(object).into_iter().for_each(|it| *it = Carving::Request(request.clone()));
                Some(Carving::Request(request))
            }
            (name, ..) if is_of_client && METHODS.contains(&name) => {
                let request =
                    Unsent { method: name.to_uppercase(), uri: arguments.to_vec(), parts: Vec::new() };
                Some(Carving::Request(Box::new(request)))
            }
            _ => None,
        }
    }

    fn send(&mut self, request: &Unsent) -> Carving {
        self.sent(request).map_or(Carving::Unknown, Carving::Made)
    }

    fn sent(&mut self, request: &Unsent) -> Option<usize> {
        let (Carving::Value(uri), variables) = request.uri.split_first()? else { return None };
        let (uri, mut variables, host) = (uri.as_text()?, variables.iter().cloned(), self.sender?);
        let (path, query) = uri.split_once('?').unwrap_or((&uri, ""));
        let all = self.maker.catalog.endpoints().iter().filter(|it| it.method == request.method);
        let (endpoint, segments) =
            all.filter_map(|it| Some((it, it.variables_in(path)?))).min_by_key(|it| it.1.len())?;
        let mut value_of = |text: &str| match text.starts_with('{') {
            true => variables.next().unwrap_or(Carving::Unknown),
            false => Carving::Value(Value::text(text)),
        };
        let in_path =
            endpoint.parts.iter().zip(segments).map(|(it, text)| (PartPlace::Variable, &*it.name, text));
        let in_query = query
            .split('&')
            .filter_map(|it| it.split_once('='))
            .map(|(name, text)| (PartPlace::Parameter, name, text));
        let in_uri = Vec::from_iter(
            in_path.chain(in_query).map(|(place, name, text)| (place, name.to_owned(), value_of(text))),
        );
        let mut parts = Vec::new();
        for (place, name, value) in in_uri.iter().chain(&request.parts) {
            parts.extend(self.parts_for(place, name, value, endpoint).unwrap_or_default());
        }
        push_request(&mut self.script, host, endpoint, parts)
    }

    fn parts_for(
        &mut self,
        place: &PartPlace,
        name: &str,
        value: &Carving,
        endpoint: &Endpoint,
    ) -> Option<Vec<FilledPart>> {
        let client = self.sender?.client.as_ref()?;
        let is_body = *place == PartPlace::Object;
        let is_it = |it: &&OfferedPart| {
            if is_body { it.part.place >= *place } else { it.part.place == *place && it.name == name }
        };
        let kind = if *place == PartPlace::Processor { PROCESSOR.to_owned() } else { Type::String.name() };
        let offered = endpoint.parts.iter().find(is_it).cloned().unwrap_or_else(|| OfferedPart {
            part: RequestPart { place: if is_body { PartPlace::Text } else { place.clone() }, bean: None },
            name: name.to_owned(),
            kind: JavaType::named(&kind),
            is_required: false,
        });
        match (&offered.part.place, value) {
            (PartPlace::Processor, Carving::Made(at)) if client.kind != ClientKind::WebTestClient => {
                Some(vec![(offered, *at)])
            }
            (PartPlace::Processor, _) => None,
            (PartPlace::Object, Carving::Value(json)) => {
                let (mut known, mut parts) = (Vec::new(), Vec::new());
                self.maker.offer_json(&offered.kind, Vec::new(), None, &mut known);
                self.split_json(json.as_text()?.trim(), Vec::new(), &known, &mut parts);
                Some(parts)
            }
            (PartPlace::Object, _) if !writes_objects(client) => {
                self.maker.fill_part(&mut self.script, &offered, endpoint, client)
            }
            (_, Carving::Value(text @ Value::Text(_))) => {
                let bare = text.as_text()?;
                Some(vec![self.literal_part(offered, &[&bare, &text.to_json()])?])
            }
            _ => {
                let at = self.settle(value, &offered.kind, (&endpoint.handler.name, &offered.name))?;
                Some(vec![(offered, at)])
            }
        }
    }

    /// Adds one part for each value in it. `known` are those that the body's class has.
    fn split_json(
        &mut self,
        json: &str,
        path: Vec<String>,
        known: &[OfferedPart],
        parts: &mut Vec<FilledPart>,
    ) {
        let members = json_members(json).map(|all| {
            Vec::from_iter(all.into_iter().map(|(name, it)| (name.trim_matches('"').to_owned(), it)))
        });
        let elements =
            || Some(json_items(json)?.into_iter().zip(0..).map(|(it, at)| (format!("[{at}]"), it)).collect());
        if let Some(inner) = members.or_else(elements) {
            return inner
                .into_iter()
                .for_each(|(step, json)| self.split_json(json, [&path[..], &[step]].concat(), known, parts));
        }
        let first = Vec::from_iter(
            path.iter().map(|it| if it.starts_with('[') { "[0]".to_owned() } else { it.clone() }),
        );
        let known = known.iter().find(|it| matches!(&it.part.place, PartPlace::Json(own) if *own == first));
        let Some(name) = path.iter().rfind(|it| !it.starts_with('[')).cloned() else { return };
        let offered = OfferedPart {
            kind: known.map_or_else(|| JavaType::named("java.lang.Long"), |it| it.kind.clone()),
            part: RequestPart {
                place: PartPlace::Json(path),
                bean: known.and_then(|it| it.part.bean.clone()),
            },
            name,
            is_required: false,
        };
        parts.extend(self.literal_part(offered, &[json]));
    }

    /// With the first of these spellings that is of its type. What is of none is sent as the text that it is.
    fn literal_part(&mut self, mut offered: OfferedPart, spellings: &[&str]) -> Option<FilledPart> {
        let read =
            |kind: Type| Some((spellings.iter().rev().find_map(|json| Value::from_json(json, &kind))?, kind));
        let (value, kind) =
            self.code.classes.literal_type(&offered.kind).and_then(read).or_else(|| read(Type::String))?;
        offered.kind = JavaType::named(&kind.name());
        let at =
            self.script.push_literal(Parameter { name: offered.name.clone(), kind }, value, &offered.kind);
        Some((offered, at))
    }
}
