//! Finds the client through which a class of tests sends requests.

use crate::java::classes::{ClassIndex, DeclaredField, can_be_isolated};
use crate::model::java_type::JavaType;
use crate::model::names::simple_name;
use crate::model::web::{ClientKind, WebClient};

const MAPPERS: [&str; 3] = ["ObjectMapper", "JsonMapper", "ObjectWriter"];
/// Under these, Spring starts only the controllers.
const SLICES: [&str; 2] = ["WebMvcTest", "WebFluxTest"];
/// A class that starts the application gets requests that write only if one of these rolls them back.
const TRANSACTIONAL: [&str; 3] = [
    "org/springframework/transaction/annotation/Transactional",
    "jakarta/transaction/Transactional",
    "javax/transaction/Transactional",
];

/// Takes an internal name.
pub fn of(class: &str, classes: &ClassIndex) -> Option<WebClient> {
    let mut fields = classes.fields_of(&JavaType::named(class));
    fields.retain(|it| {
        (it.callee.owner == class || !it.is_private) && classes.tests.contains_key(&it.callee.owner)
    });
    let (kind, field) =
        fields.iter().find_map(|it| Some((ClientKind::of(&it.callee.gives.name)?, &it.callee.name)))?;
    let is_mapper = |it: &&DeclaredField| MAPPERS.contains(&simple_name(&it.callee.gives.name));
    let above = classes.hierarchy(class);
    let annotations = || above.iter().flat_map(|it| &it.annotations);
    let is_slice = annotations().any(|it| SLICES.contains(&simple_name(&it.class)));
    let has_application = !is_slice && !can_be_isolated(class, classes);
    // A transaction is its thread's, and this client's requests may run on another.
    let rolls_back = kind != ClientKind::WebTestClient
        && annotations().any(|it| TRANSACTIONAL.iter().any(|wanted| classes.means(it, wanted)))
        && !annotations().any(|it| simple_name(&it.class) == "Commit" || it.source.ends_with("(false)"));
    Some(WebClient {
        kind,
        field: field.clone(),
        mapper: fields.iter().find(is_mapper).map(|it| it.callee.name.clone()),
        has_application,
        may_write: !has_application || rolls_back,
    })
}
