//! What a controller of Spring answers to, by its annotations.

use super::classes::{Annotation, Class, ClassIndex, Method, parameter_types};
use super::validation::Constraints;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::names::simple_name;
use crate::model::types::Type;
use crate::model::web::{PartPlace, RequestPart};
use heck::ToLowerCamelCase;
use itertools::Itertools;
use regex::Regex;
use std::sync::LazyLock;

const PACKAGE: &str = "org/springframework/web/bind/annotation/";
/// Spring calls a method with one of these round each handler of its class.
const ROUND_HANDLERS: [&str; 3] = ["ModelAttribute", "InitBinder", "ExceptionHandler"];
static VARIABLE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\{(\w+)(?::(?:[^{}]|\{[^{}]*\})*)?\}").expect("a valid pattern"));

pub struct Endpoint {
    pub handler: Callee,
    /// Of the handler, as a target's.
    pub id: String,
    pub method: String,
    /// With each variable in braces.
    pub path: String,
    /// The variables come first, in the order of the path. A body is one object.
    pub parts: Vec<OfferedPart>,
}

/// What a request may hold.
#[derive(Clone)]
pub struct OfferedPart {
    pub part: RequestPart,
    pub name: String,
    pub kind: JavaType,
    pub is_required: bool,
}

/// One for each path of each of its handlers. None unless it is a controller.
pub fn endpoints_of(class: &Class, classes: &ClassIndex) -> Vec<Endpoint> {
    let is_controller = |it: &Annotation| classes.means(it, "org/springframework/stereotype/Controller");
    if !class.annotations.iter().any(is_controller) {
        return Vec::new();
    }
    let above = classes.hierarchy(&class.name);
    let prefix = above.iter().find_map(|it| named(&it.annotations, "RequestMapping")).map(paths_of);
    let prefix = prefix.into_iter().flatten().next().unwrap_or_default();
    let methods =
        Vec::from_iter(above.iter().flat_map(|it| it.methods.iter().map(move |method| (it, method))));
    let mapped = methods.iter().filter_map(|(owner, method)| Some((owner, *method, mapping_of(method)?)));
    let mut all = Vec::new();
    for (owner, method, mapping) in mapped.unique_by(|it| (&it.1.name, &it.1.descriptor)) {
        let handler = Callee { owner: class.name.clone(), ..classes.callee_of(owner, method) };
        let verb =
            simple_name(&mapping.class).trim_end_matches("Mapping").replace("Request", "").to_uppercase();
        let listed = mapping.element("method").and_then(|it| it.split(',').next()).unwrap_or("GET");
        for own in paths_of(mapping) {
            let path =
                format!("/{}", prefix.split('/').chain(own.split('/')).filter(|it| !it.is_empty()).join("/"));
            let variable = |name: &str| {
                let all = methods.iter().sorted_by_key(|it| !std::ptr::eq(it.1, method));
                let mut all =
                    all.flat_map(|(owner, it)| parts_of(&classes.callee_of(owner, it), it, classes));
                let bound = all.find(|it| it.part.place == PartPlace::Variable && it.name == name);
                bound.unwrap_or_else(|| offered(PartPlace::Variable, name, &Type::String.name(), true))
            };
            let variables = path.split('{').skip(1).filter_map(|it| Some(variable(it.split_once('}')?.0)));
            let others = parts_of(&handler, method, classes)
                .into_iter()
                .filter(|it| it.part.place != PartPlace::Variable);
            all.push(Endpoint {
                handler: handler.clone(),
                id: format!(
                    "{}#{}({})",
                    class.binary_name(),
                    method.name,
                    parameter_types(&method.descriptor).join(",")
                ),
                method: if verb.is_empty() { listed.to_owned() } else { verb.clone() },
                parts: variables
                    .chain(others.unique_by(|it| (it.part.place.clone(), it.name.clone())))
                    .collect(),
                path,
            });
        }
    }
    all.retain(|it| {
        !it.path.contains(['*', '$']) && ["GET", "POST", "PUT", "PATCH", "DELETE"].contains(&&*it.method)
    });
    all
}

/// Whether Spring calls it for any request to its controller.
pub fn surrounds_handlers(method: &Method) -> bool {
    mapping_of(method).is_none() && ROUND_HANDLERS.iter().any(|it| named(&method.annotations, it).is_some())
}

impl Endpoint {
    /// The segments of a path without a query that stand for its variables, if the path is one of its own.
    pub fn variables_in<'p>(&self, path: &'p str) -> Option<Vec<&'p str>> {
        let [own, other] = [&*self.path, path].map(|it| it.split('/').filter(|it| !it.is_empty()).count());
        let pairs =
            self.path.split('/').filter(|it| !it.is_empty()).zip(path.split('/').filter(|it| !it.is_empty()));
        let is_variable = |segment: &str| segment.starts_with('{') && segment.ends_with('}');
        let fits = own == other
            && pairs.clone().all(|(own, other)| is_variable(own) || own == other && !own.contains('{'));
        fits.then(|| pairs.filter(|it| is_variable(it.0)).map(|it| it.1).collect())
    }
}

fn named<'a>(annotations: &'a [Annotation], name: &str) -> Option<&'a Annotation> {
    annotations.iter().find(|it| it.class.strip_prefix(PACKAGE) == Some(name))
}

fn mapping_of(method: &Method) -> Option<&Annotation> {
    method.annotations.iter().find(|it| it.class.starts_with(PACKAGE) && it.class.ends_with("Mapping"))
}

fn paths_of(mapping: &Annotation) -> Vec<String> {
    let paths = mapping.element("value").or(mapping.element("path")).unwrap_or_default();
    VARIABLE.replace_all(paths, "{$1}").split(',').map(str::to_owned).collect()
}

fn offered(place: PartPlace, name: &str, kind: &str, is_required: bool) -> OfferedPart {
    OfferedPart {
        part: RequestPart { place, bean: None },
        name: name.to_owned(),
        kind: JavaType::named(kind),
        is_required,
    }
}

fn parts_of(callee: &Callee, method: &Method, classes: &ClassIndex) -> Vec<OfferedPart> {
    let mut all = Vec::new();
    for (position, (name, kind)) in callee.parameters.iter().enumerate() {
        let annotations = method.parameter_annotations.get(position).map_or(&[][..], Vec::as_slice);
        let places = [
            ("PathVariable", PartPlace::Variable),
            ("RequestParam", PartPlace::Parameter),
            ("RequestHeader", PartPlace::Header),
        ];
        let marked = places.into_iter().find_map(|(name, place)| Some((named(annotations, name)?, place)));
        let is_bound_otherwise =
            annotations.iter().any(|it| it.class.ends_with("Principal") || it.class.ends_with("Value"));
        match (marked, as_sent(kind, classes)) {
            (Some((mark, place)), Some(sent)) => {
                let is_optional =
                    mark.element("required") == Some("false") || mark.element("defaultValue").is_some();
                let name = mark.element("value").or(mark.element("name")).unwrap_or(name);
                all.push(offered(place, name, &sent, !is_optional && !kind.name.ends_with("Optional")));
            }
            _ if named(annotations, "RequestBody").is_some() => {
                let place = if kind.is(&Type::String.name()) { PartPlace::Text } else { PartPlace::Object };
                let is_reactive = ["Mono", "HttpEntity"].contains(&simple_name(&kind.name));
                let kind = if is_reactive { kind.argument(0) } else { kind.clone() };
                all.push(OfferedPart { kind, ..offered(place, name, "", true) });
            }
            _ if is_bound_otherwise => {}
            (None, Some(sent)) => all.push(offered(PartPlace::Parameter, name, &sent, false)),
            _ if classes.own.contains_key(&kind.internal_name()) => all.extend(form_of(kind, classes)),
            _ => {}
        }
    }
    all
}

/// The properties of an object that Spring fills from parameters.
fn form_of(kind: &JavaType, classes: &ClassIndex) -> Vec<OfferedPart> {
    let (bean, members) = (kind.internal_name(), classes.members_of(kind));
    let is_record = classes.own[&bean].components.is_some();
    let properties = members.iter().flat_map(|it| match (it.name.strip_prefix("set"), &it.parameters[..]) {
        (Some(name), [(_, kind)]) if it.is_public => vec![(name.to_lower_camel_case(), kind.clone())],
        _ if is_record && it.is_constructor() => it.parameters.clone(),
        _ => Vec::new(),
    });
    let part = |(name, kind): (String, JavaType)| {
        let is_required = Constraints::of_field(&bean, &name, classes).require_a_value();
        // A converter may read any object from a text.
        let sent = as_sent(&kind, classes).unwrap_or(Type::String.name());
        let part = RequestPart { place: PartPlace::Parameter, bean: Some(bean.clone()) };
        OfferedPart { part, ..offered(PartPlace::Parameter, &name, &sent, is_required) }
    };
    properties.map(part).collect()
}

/// The name of the type of one value that stands for it in a request.
fn as_sent(kind: &JavaType, classes: &ClassIndex) -> Option<String> {
    match classes.literal_type(kind)? {
        Type::Array(element) | Type::Collection(_, element) | Type::Optional(element) => Some(element.name()),
        Type::Map(..) => None,
        other => Some(other.name()),
    }
}
