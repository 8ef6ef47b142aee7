//! Makes a request to a controller, and changes which parts it has.

use super::changes::Changer;
use super::maker::{Maker, parts_of};
use crate::java::endpoints::{Endpoint, OfferedPart};
use crate::java::validation::Constraints;
use crate::model::callee::Callee;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::script::{Literal, Script};
use crate::model::test::Test;
use crate::model::value::Value;
use crate::model::web::{ClientKind, HttpRequest, PartPlace, RequestPart, WebClient};
use itertools::Itertools;
use std::sync::Arc;

/// Of objects and arrays in a body.
const DEEPEST_JSON: usize = 4;

/// A part of a request, with the position of its value.
pub type FilledPart = (OfferedPart, usize);

/// Nothing where the host must not send it.
pub fn push_request(
    script: &mut Script,
    host: &Test,
    endpoint: &Endpoint,
    mut parts: Vec<FilledPart>,
) -> Option<usize> {
    let client = host.client.clone().filter(|it| it.may_write || endpoint.method == "GET")?;
    // The values of a body keep their order.
    parts.sort_by_key(|(it, _)| it.part.place.clone().min(PartPlace::Json(Vec::new())));
    let (parts, operands): (Vec<OfferedPart>, Vec<usize>) = parts.into_iter().unzip();
    let request = HttpRequest {
        client,
        handler: endpoint.id.clone(),
        method: endpoint.method.clone(),
        path: endpoint.path.clone(),
        parts: parts.iter().map(|it| it.part.clone()).collect(),
    };
    let is_declared = request.client.kind == ClientKind::MockMvc
        || parts.iter().any(|it| it.part.place == PartPlace::Object);
    let callee = Callee {
        thrown: Vec::from_iter(is_declared.then(|| "java.lang.Exception".to_owned())),
        parameters: parts.into_iter().map(|it| (it.name, it.kind)).collect(),
        gives: JavaType::named(OBJECT),
        is_variadic: false,
        is_deprecated: false,
        host: Some(host.class.clone()),
        request: Some(Arc::new(request)),
        ..endpoint.handler.clone()
    };
    Some(script.push_call(&Arc::new(callee), operands))
}

/// Those of the request that a script ends with.
fn parts_in(script: &Script) -> Option<Vec<FilledPart>> {
    let (last, request) = (script.statements.last()?, script.request()?);
    let parts = request.parts.iter().zip(&last.callee()?.parameters).map(|(part, (name, kind))| {
        OfferedPart { part: part.clone(), name: name.clone(), kind: kind.clone(), is_required: false }
    });
    Some(parts.zip(last.operands.iter().copied()).collect())
}

/// With one of its request's values, and then with two, taken from the literals of the set-up that are named alike.
pub fn with_known_values(script: &Script, known: &[Literal]) -> Vec<Script> {
    let operands =
        script.statements.last().filter(|it| it.request().is_some()).map_or(&[][..], |it| &it.operands);
    let own = operands.iter().filter_map(|at| Some((*at, script[*at].literal()?)));
    let changes = own.cartesian_product(known).filter_map(|((at, own), other)| {
        let is_alike = own.parameter.name.to_lowercase().ends_with(&other.parameter.name.to_lowercase());
        Some((at, other.value.conformed(&own.parameter.kind).filter(|it| is_alike && *it != own.value)?))
    });
    let changes = Vec::from_iter(changes.unique());
    let pairs = changes.iter().combinations(2).filter(|both| both[0].0 != both[1].0);
    let changed = |some: Vec<&(usize, Value)>| {
        let mut other = script.clone();
        for (at, value) in some {
            other.set(*at, value.clone());
            other.settle(*at);
        }
        other
    };
    changes.iter().map(|it| vec![it]).chain(pairs).map(changed).collect()
}

/// Whether it can send an object as it is.
pub fn writes_objects(client: &WebClient) -> bool {
    client.mapper.is_some() || client.kind == ClientKind::WebTestClient
}

impl Maker<'_> {
    /// With a valid value. A body that the client cannot write becomes one part for each value in it.
    pub fn fill_part(
        &mut self,
        script: &mut Script,
        offered: &OfferedPart,
        endpoint: &Endpoint,
        client: &WebClient,
    ) -> Option<Vec<FilledPart>> {
        if offered.part.place == PartPlace::Object && !writes_objects(client) {
            let mut values = Vec::new();
            self.offer_json(&offered.kind, Vec::new(), None, &mut values);
            values.retain(|it| it.is_required || !self.chance(25));
            return Some(
                values
                    .iter()
                    .filter_map(|it| self.fill_part(script, it, endpoint, client))
                    .flatten()
                    .collect(),
            );
        }
        let mut at = self.make(script, &offered.kind, (&endpoint.handler.name, &offered.name), 1)?;
        if script[at].callee().is_some_and(|it| it.is_constructor() && it.parameters.is_empty()) {
            at = self.fill(script, at, 1);
        }
        if let Some(bean) = &offered.part.bean {
            self.make_valid(
                script,
                at,
                &endpoint.handler.name,
                &Constraints::of_field(bean, &offered.name, self.catalog.classes),
            );
        }
        Some(vec![(offered.clone(), at)])
    }

    /// The values that JSON holds of an object of this type, with one element in each array.
    pub fn offer_json(
        &self,
        kind: &JavaType,
        path: Vec<String>,
        bean: Option<&str>,
        values: &mut Vec<OfferedPart>,
    ) {
        let classes = self.catalog.classes;
        let below = |step: &str| [&path[..], &[step.to_owned()]].concat();
        match parts_of(kind).as_deref() {
            _ if path.len() > DEEPEST_JSON => {}
            Some([element]) => self.offer_json(element, below("[0]"), None, values),
            Some(_) => {}
            None if classes.literal_type(kind).is_some() && !path.is_empty() => {
                let name =
                    path.iter().rfind(|it| !it.starts_with('[')).cloned().unwrap_or("value".to_owned());
                let is_required =
                    bean.is_some_and(|it| Constraints::of_field(it, &name, classes).require_a_value());
                let part = RequestPart { place: PartPlace::Json(path), bean: bean.map(str::to_owned) };
                values.push(OfferedPart { part, name, kind: kind.clone(), is_required });
            }
            None if self.catalog.is_own(&kind.internal_name()) => {
                for field in classes.fields_of(kind).iter().filter(|it| it.is_state) {
                    let mark = field.annotations.iter().find(|it| it.class.ends_with("/JsonProperty"));
                    let name = mark.and_then(|it| it.element("value")).unwrap_or(&field.callee.name);
                    self.offer_json(&field.callee.gives, below(name), Some(&field.callee.owner), values);
                }
            }
            None => {}
        }
    }
}

impl Changer<'_> {
    /// The script must end with no request yet.
    pub fn send(&mut self, script: &mut Script, entry: usize) -> Option<()> {
        let (endpoint, client) = (self.approach.endpoints.get(entry)?, self.host.client.as_ref()?);
        let mut parts = Vec::new();
        for offered in &endpoint.parts {
            if offered.is_required || offered.part.place == PartPlace::Variable || self.maker.chance(40) {
                parts.extend(self.maker.fill_part(script, offered, endpoint, client)?);
            }
        }
        push_request(script, self.host, endpoint, parts).map(drop)
    }

    /// With one part more, or one less.
    pub fn change_parts(&mut self, script: &mut Script) -> Option<()> {
        let more = if self.draw(4) > 0 { self.with_each_part(script)? } else { Vec::new() };
        let all = if more.is_empty() { script.without_each_part() } else { more };
        self.maker.random.choice(all).map(|other| *script = other)
    }

    /// Each with one more of the parts that its request lacks.
    pub fn with_each_part(&mut self, script: &Script) -> Option<Vec<Script>> {
        let (parts, old) = (parts_in(script)?, script.request()?);
        let endpoint =
            self.approach.endpoints.iter().find(|it| it.id == old.handler && it.path == old.path)?;
        let is_absent = |it: &&OfferedPart| {
            it.part.place < PartPlace::Processor && parts.iter().all(|(own, _)| own.name != it.name)
        };
        let with = |offered: &OfferedPart| {
            let mut longer = Script { statements: script.statements[..script.last()].to_vec() };
            let added = self.maker.fill_part(&mut longer, offered, endpoint, &old.client)?;
            push_request(&mut longer, self.host, endpoint, [parts.clone(), added].concat()).map(|_| longer)
        };
        Some(endpoint.parts.iter().filter(is_absent).filter_map(with).collect())
    }
}
