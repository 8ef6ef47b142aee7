//! Requests that a script sends through the client of a class of tests, and the parts of their responses.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum ClientKind {
    MockMvc,
    MockMvcTester,
    WebTestClient,
}

/// The codes that both MockMvc and `WebTestClient` have a word for.
pub const STATUSES: [(&str, &str); 9] = [
    ("200", "isOk"),
    ("201", "isCreated"),
    ("202", "isAccepted"),
    ("204", "isNoContent"),
    ("302", "isFound"),
    ("400", "isBadRequest"),
    ("401", "isUnauthorized"),
    ("403", "isForbidden"),
    ("404", "isNotFound"),
];

/// How a class of tests reaches controllers.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct WebClient {
    pub kind: ClientKind,
    /// The name of the field that holds it.
    pub field: String,
    /// That of a field which writes objects as JSON.
    pub mapper: Option<String>,
    /// Whether the whole application stands behind it, and not just its controllers.
    pub has_application: bool,
    /// Whether nothing that a request stores outlasts its test.
    pub may_write: bool,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct HttpRequest {
    pub client: WebClient,
    /// The id of the controller's method, as a target's.
    pub handler: String,
    /// As in `GET`.
    pub method: String,
    /// With each variable in braces.
    pub path: String,
    /// One for each parameter of its call, in the order of their places.
    pub parts: Vec<RequestPart>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct RequestPart {
    pub place: PartPlace,
    /// The internal name of the class whose field it fills, unless it fills a parameter.
    pub bean: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub enum PartPlace {
    Variable,
    Parameter,
    Header,
    /// One of MockMvc's, such as `csrf()`.
    Processor,
    /// A value in a body of JSON, under these names. `[0]` stands for an element.
    Json(Vec<String>),
    /// A body that is written as JSON.
    Object,
    Text,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ResponseKind {
    Status,
    View,
    Redirect,
    Header,
    /// Its code. Its name is that of an attribute, a dot, and that of the field.
    FieldError,
    Model,
    Flash,
    /// Its name is a JSON path.
    Json,
    Text,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
pub struct ResponsePart {
    pub kind: ResponseKind,
    pub name: String,
}

impl ClientKind {
    /// Takes the binary name of a field's class.
    pub fn of(class: &str) -> Option<ClientKind> {
        match class.strip_prefix("org.springframework.test.web.")? {
            "servlet.MockMvc" => Some(ClientKind::MockMvc),
            "servlet.assertj.MockMvcTester" => Some(ClientKind::MockMvcTester),
            "reactive.server.WebTestClient" => Some(ClientKind::WebTestClient),
            _ => None,
        }
    }
}

impl HttpRequest {
    /// Whether its value fills a variable of [`HttpRequest::uri`].
    pub fn is_in_uri(&self, place: &PartPlace) -> bool {
        *place == PartPlace::Variable
            || *place == PartPlace::Parameter && self.client.kind == ClientKind::WebTestClient
    }

    /// Takes the name of each part.
    pub fn uri<'n>(&self, names: impl Iterator<Item = &'n str>) -> String {
        let is_in_query = |it: &RequestPart| it.place != PartPlace::Variable && self.is_in_uri(&it.place);
        let query = self.parts.iter().zip(names).filter(|it| is_in_query(it.0));
        let query = query.map(|(_, name)| format!("{name}={{{name}}}")).join("&");
        if query.is_empty() { self.path.clone() } else { format!("{}?{query}", self.path) }
    }

    /// The text before each value of its JSON, and that after the last. Empty where it has none.
    pub fn json_frame(&self) -> Vec<String> {
        let is_element = |step: &String| step.starts_with('[');
        let closed = |steps: &[String]| {
            String::from_iter(steps.iter().rev().map(|it| if is_element(it) { ']' } else { '}' }))
        };
        let (mut frame, mut open): (_, &[String]) = (Vec::new(), &[]);
        for part in &self.parts {
            let PartPlace::Json(path) = &part.place else { continue };
            let shared = open.iter().zip(path).take_while(|(a, b)| a == b).count();
            let mut text = open.get(shared + 1..).map_or(String::new(), |inner| closed(inner) + ", ");
            for (depth, step) in path.iter().enumerate().skip(shared) {
                if depth > shared || open.is_empty() {
                    text.push(if is_element(step) { '[' } else { '{' });
                }
                if !is_element(step) {
                    text += &format!("\"{step}\": ");
                }
            }
            frame.push(text);
            open = path;
        }
        frame.extend((!open.is_empty()).then(|| closed(open)));
        frame
    }
}

impl ResponsePart {
    pub fn status() -> ResponsePart {
        ResponsePart { kind: ResponseKind::Status, name: String::new() }
    }

    /// The last name in its own: `price` for `$.items[0].price`, and `size` for the length of an array.
    pub fn property(&self) -> Option<&str> {
        let mut names = self.name.rsplit('.').map(|it| it.split('[').next().unwrap_or(it));
        names.find(|it| !it.is_empty() && *it != "$").map(|it| if it == "length()" { "size" } else { it })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frame_of_a_body_nests_its_values() {
        let part = |path: &str| RequestPart {
            place: PartPlace::Json(path.split(' ').map(str::to_owned).collect()),
            bean: None,
        };
        let client = WebClient {
            kind: ClientKind::MockMvc,
            field: String::new(),
            mapper: None,
            has_application: false,
            may_write: true,
        };
        let (handler, method, path) = Default::default();
        let parts =
            ["id", "lines [0] item", "lines [0] count", "lines [1] item", "tags [0]"].map(part).into();
        assert_eq!(
            HttpRequest { client, handler, method, path, parts }.json_frame().join("1"),
            r#"{"id": 1, "lines": [{"item": 1, "count": 1}, {"item": 1}], "tags": [1]}"#
        );
    }
}
