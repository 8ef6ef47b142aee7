//! What a check could ask of a script: of each value that it leaves, and of each call that its mocks got.

use super::catalog::Catalog;
use crate::model::callee::Callee;
use crate::model::case::Answer;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::jdk;
use crate::model::question::{Access, Aftermath, Question, View};
use crate::model::script::Script;
use crate::model::types::{Primitive, Type};
use crate::model::value::Value;
use crate::model::web::ResponsePart;
use crate::runs::is_short;
use crate::stages::propose::accessors::may_be_pinned;
use std::sync::Arc;

/// Of a list or an array.
const ELEMENTS: usize = 3;
const LONGEST_EXCERPT: usize = 70;

/// The nearest to the last statement first.
pub fn first(
    script: &Script,
    left: &Aftermath,
    on_survivor: Option<&Aftermath>,
    catalog: &Catalog,
) -> Vec<View> {
    let mut views = Vec::new();
    let involved = script.scene();
    for start in involved.into_iter().rev() {
        let statement = &script[start];
        let is_given = statement
            .literal()
            .is_some_and(|it| !matches!(it.parameter.kind, Type::Array(_) | Type::Collection(..)));
        // An earlier result would leave the rest of the script without a purpose.
        let is_left_alone = || {
            statement.callee().is_some()
                && statement.gives.element().is_some()
                && script.users(start).next().is_none()
        };
        let is_past = start < script.last()
            && (catalog.classes.literal_type(&statement.gives).is_some_and(|it| it.is_scalar())
                || is_left_alone());
        let is_constant =
            statement.callee().is_some_and(|it| it.is_field() || !may_be_pinned(&it.name, false));
        if let Some(handler) = statement.callee().filter(|it| it.request.is_some()) {
            let parts = left.response.iter().flat_map(|it| &it.parts);
            views.extend(parts.map(|(kind, name, class)| {
                let path = vec![Access::Response(ResponsePart { kind: *kind, name: name.clone() })];
                View { call: handler.name.clone(), ..view(start, path, &JavaType::named(class), catalog) }
            }));
        } else if statement.is_mock() {
            let received = left.received.iter().chain(on_survivor.iter().flat_map(|it| &it.received));
            let members = catalog.members(&statement.gives);
            let called = members
                .iter()
                .filter(|it| received.clone().any(|call| call.0 == start && call.1 == it.signature()));
            views.extend(called.flat_map(|callee| of_calls(start, callee, catalog)));
        } else if !is_given && !is_past && !is_constant && !statement.gives.is_void() {
            let call = statement.callee().map_or(String::new(), |it| it.name.clone());
            views.push(View { call, ..view(start, Vec::new(), &statement.gives, catalog) });
        }
    }
    views
}

fn of_calls(mock: usize, callee: &Arc<Callee>, catalog: &Catalog) -> Vec<View> {
    let captured = callee
        .parameters
        .iter()
        .enumerate()
        .filter(|(_, (_, kind))| Type::named(&kind.name).is_none() && !callee.is_variadic);
    let captured =
        captured.map(|(at, (_, kind))| view(mock, vec![Access::Argument(callee.clone(), at)], kind, catalog));
    // That a stub was asked says nothing of what the code did, unless the code has made what it asks with.
    let is_command =
        callee.may_change_something() && !callee.starts_with(&["exists", "count", "load", "read"]);
    let is_made = |it: &View| {
        is_command || !it.gives.name.starts_with("java.") && !catalog.is_own(&it.gives.internal_name())
    };
    is_command.then(|| View::of_calls(mock, callee)).into_iter().chain(captured.filter(is_made)).collect()
}

/// The view with one more step, for each that a test in that package could take.
pub fn further(shorter: &View, package: &str, catalog: &Catalog) -> Vec<View> {
    if shorter.asks_for_known() {
        return Vec::new();
    }
    let kind = &shorter.gives;
    let is_accessor = |it: &&Arc<Callee>| {
        let is_plain = it.has_receiver()
            && it.parameters.is_empty()
            && !it.gives.is_void()
            && (it.gives.name != kind.name || it.name == "trim");
        // What a builder holds shows in its product.
        let reads = may_be_pinned(&it.name, true) || it.name == "build";
        is_plain && !it.is_deprecated && reads && catalog.may_use(it, package)
    };
    let members = catalog.members(kind);
    let mut steps = Vec::from_iter(
        members.iter().filter(is_accessor).map(|it| (Access::Member(it.clone()), it.gives.clone())),
    );
    let held = if kind.is(jdk::LIST) { kind.argument(0) } else { kind.clone() };
    // A `verify` names such an argument without a captor.
    let is_argument = matches!(shorter.path[..], [Access::Argument(..)]);
    if shorter.kind.is_none() && !is_argument && catalog.is_own(&held.internal_name()) {
        steps.insert(0, (Access::Known(kind.name.clone()), kind.clone()));
    }
    if let Some(element) = kind.element() {
        steps.push((Access::Length, JavaType::named("int")));
        // One byte of many tells a reader nothing.
        let count = if element.is("byte") || element.is("char") { 0 } else { ELEMENTS };
        steps.extend((0..count).map(|at| (Access::ArrayElement(at), element.clone())));
    } else if kind.is("java.lang.String") && shorter.names().all(|it| it != "trim") {
        steps.push((Access::Lines, JavaType::named("java.lang.String[]")));
    } else if kind.is(jdk::LIST) || kind.is(jdk::ARRAY_LIST) {
        steps.extend((0..ELEMENTS).map(|at| (Access::Element(at), kind.argument(0))));
    }
    // A matcher finds only properties, and the size of a collection.
    steps.retain(|(step, _)| {
        shorter.response().is_none()
            || matches!(step, Access::Member(it) if !it.is_field() && it.starts_with(&["get", "is", "size"]))
    });
    let longer = |(access, gives)| View {
        call: shorter.call.clone(),
        ..view(shorter.start, [&shorter.path[..], &[access]].concat(), &gives, catalog)
    };
    steps.into_iter().map(longer).collect()
}

fn view(start: usize, path: Vec<Access>, gives: &JavaType, catalog: &Catalog) -> View {
    // Not every library compares arrays of decimals or of boxes, and any collection may be of another class.
    let is_comparable = |kind: &Type| match kind {
        Type::Array(element) => {
            element.is_text()
                || matches!(**element, Type::Primitive(it) if !matches!(it, Primitive::Float | Primitive::Double | Primitive::Boolean))
        }
        Type::Collection(container, _) | Type::Map(container, _) => {
            [jdk::LIST, "java.util.Set", "java.util.Map"].contains(&container.declared)
        }
        _ => *kind != Type::CharSequence,
    };
    // Generic code is mostly given texts. A list of anything else is then checked by its parts.
    let of_texts = JavaType { arguments: vec![JavaType::named("java.lang.String")], ..gives.bound() };
    let spelled = if holds_anything(gives) { &of_texts } else { gives };
    View {
        start,
        call: String::new(),
        path,
        gives: gives.clone(),
        kind: catalog.classes.literal_type(spelled).filter(is_comparable),
    }
}

pub fn holds_anything(kind: &JavaType) -> bool {
    kind.is(jdk::LIST) && kind.argument(0).is(OBJECT)
}

/// Where a text is too long for a test: that it holds a line or a word which the survivor's lacks.
pub fn excerpt(view: &View, real: &Answer, mutated: &Answer) -> Option<View> {
    let text_of = |it: &Answer| it.value().filter(|it| matches!(it, Value::Text(_)))?.as_text();
    let is_dump = matches!(view.path.last(), Some(Access::Member(it)) if it.name == "toString" && !it.owner.starts_with("java/"));
    let is_fit = view.gives.is("java.lang.String") && view.response().is_none() && !is_dump;
    let (text, other) =
        text_of(real).zip(text_of(mutated)).filter(|_| is_fit && !real.value().is_some_and(is_short))?;
    let is_telling = |it: &&str| {
        it.is_ascii()
            && it.len() <= LONGEST_EXCERPT
            && it.contains(char::is_alphabetic)
            && !other.contains(it)
    };
    let part = text.lines().map(str::trim).chain(text.split_whitespace()).find(is_telling)?;
    let (path, kind) = (
        [&view.path[..], &[Access::Contains(part.to_owned())]].concat(),
        Type::Primitive(Primitive::Boolean),
    );
    Some(View { path, gives: JavaType::named("boolean"), kind: Some(kind), ..view.clone() })
}

/// Of its last statement, where that throws on the real code or on the survivor.
pub fn about_exceptions(script: &Script, throws: bool) -> Vec<Question> {
    let last = &script[script.last()];
    let has_no_result = last.gives.is_void() || last.callee().is_some_and(|it| it.is_constructor());
    match throws {
        _ if script.request().is_some() => Vec::new(),
        true => [true, false].map(|with_message| Question::Throws { with_message }).into(),
        false => Vec::from_iter(has_no_result.then_some(Question::Returns)),
    }
}
