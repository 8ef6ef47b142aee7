//! Writes an object from production back, through its class's constructors, factories, builders and setters.

use super::jdk;
use super::maker::{Maker, parts_of};
use crate::java::classes::DeclaredField;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::jdk::DATE;
use crate::model::names::capitalized;
use crate::model::question::{Access, View};
use crate::model::script::{Operation, Script};
use crate::model::value::{Value, json_items, json_members};
use std::sync::Arc;

/// The member that names an object's class, where that need not be the declared one.
const CLASS: &str = "\"class\"";
/// A field with one of these is filled by a database, and often by nothing else.
const MANAGED: [&str; 4] = ["/Id", "/Version", "/GeneratedValue", "/CreatedDate"];

/// A field of an object that has been written back, with the value that it must have.
pub type Likeness = (View, Value);
/// A field, with its captured value as JSON.
type FieldJson<'j> = (DeclaredField, &'j str);

/// One way to make an object.
struct Plan {
    /// A constructor, a factory, or the method that gives a builder.
    start: Arc<Callee>,
    /// For each of its parameters, the position of the field that fills it.
    arguments: Vec<Option<usize>>,
    /// The builder's methods or the object's setters, each with the position of its field.
    steps: Vec<(Arc<Callee>, usize)>,
    build: Option<Arc<Callee>>,
}

impl Maker<'_> {
    /// Each literal has production's value, and goes back to the plainest. `purpose` is as for [`Maker::make`].
    pub fn rebuilt(
        &mut self,
        script: &mut Script,
        json: &str,
        kind: &JavaType,
        purpose: (&str, &str),
        likeness: &mut Vec<Likeness>,
    ) -> Option<usize> {
        if json == "null" {
            return script.push_null(purpose.1, kind);
        } else if let Some(literal) = self.catalog.classes.literal_type(kind) {
            let (value, at) = (Value::from_json(json, &literal)?, self.make(script, kind, purpose, 0)?);
            script.set_from_field(at, value);
            return Some(at);
        } else if let Some(date) = jdk::members().find(|it| kind.is(DATE) && it.gives == *kind) {
            let millis = self.rebuilt(script, json, &date.parameters[0].1, purpose, likeness)?;
            return Some(script.push_call(&Arc::new(date), vec![millis]));
        }
        let Some(parts) = parts_of(kind) else { return self.rebuilt_object(script, json, kind, likeness) };
        let items = match (json_members(json), parts.len()) {
            (Some(entries), _) => entries.into_iter().flat_map(<[&str; 2]>::from).collect(),
            (None, 1) => json_items(json)?,
            (None, _) => json_items(json)?.into_iter().map(json_items).collect::<Option<Vec<_>>>()?.concat(),
        };
        let items = items.into_iter().zip(parts.iter().cycle());
        let operands = items.map(|(json, part)| self.rebuilt(script, json, part, purpose, likeness));
        let operands = operands.collect::<Option<_>>()?;
        Some(script.push(Operation::Items, operands, kind.clone()))
    }

    fn rebuilt_object(
        &mut self,
        script: &mut Script,
        json: &str,
        declared: &JavaType,
        likeness: &mut Vec<Likeness>,
    ) -> Option<usize> {
        let (members, classes) = (json_members(json)?, self.catalog.classes);
        let member = |name: &str| members.iter().find(|it| it.0 == name).map(|it| it.1);
        let own = member(CLASS)
            .map(|it| JavaType::named(it.trim_matches('"')))
            .filter(|it| it.name != declared.name);
        let kind = own.as_ref().unwrap_or(declared);
        let with_value =
            |it: DeclaredField| member(&format!("\"{}\"", it.callee.name)).map(|json| (it, json));
        let fields = Vec::from_iter(
            classes.fields_of(kind).into_iter().filter(|it| it.is_state).filter_map(with_value),
        );
        let plan = self.plan(kind, &fields).filter(|_| self.catalog.is_assignable(kind, declared))?;

        let mut arguments = Vec::new();
        for ((name, kind), field) in plan.start.parameters.iter().zip(&plan.arguments) {
            let purpose = (&*plan.start.name, &**name);
            arguments.push(match field {
                Some(at) => self.rebuilt(script, fields[*at].1, kind, purpose, likeness),
                None => self.make(script, kind, purpose, 1),
            }?);
        }
        let mut object = script.push_call(&plan.start, arguments);
        for (setter, at) in &plan.steps {
            let ((field, json), kind) = (&fields[*at], &setter.parameters[0].1);
            let values = if adds(setter) { json_items(json)? } else { vec![*json] };
            for json in values {
                let value = self.rebuilt(script, json, kind, (&setter.name, &field.callee.name), likeness)?;
                let call = script.push_call(setter, vec![object, value]);
                object = if plan.build.is_some() || script.is_fluent(call) { call } else { object };
            }
        }
        let object = plan.build.as_ref().map_or(object, |build| script.push_call(build, vec![object]));

        let is_managed = |it: &DeclaredField| {
            it.annotations.iter().any(|it| MANAGED.iter().any(|end| it.class.ends_with(end)))
        };
        for (at, (field, json)) in fields.iter().enumerate() {
            let Some(kind) =
                classes.literal_type(&field.callee.gives).filter(|_| plan.sets(at) || !is_managed(field))
            else {
                continue;
            };
            let (value, path) =
                (Value::from_json(json, &kind)?, vec![Access::Member(Arc::new(field.callee.clone()))]);
            let gives = field.callee.gives.clone();
            likeness
                .push((View { start: object, call: String::new(), path, gives, kind: Some(kind) }, value));
        }
        Some(object)
    }

    /// The one that leaves the fewest fields out, and then makes up the fewest arguments.
    fn plan(&self, kind: &JavaType, fields: &[FieldJson]) -> Option<Plan> {
        let (catalog, members) = (self.catalog, self.catalog.members(kind));
        let is_wanted = |at: &usize| !matches!(fields[*at].1, "null" | "false" | "0" | "[]" | "{}");
        let plan = |start: &Arc<Callee>| {
            let offered = catalog.members(&start.gives);
            let usable = || {
                offered
                    .iter()
                    .filter(|it| it.has_receiver() && !it.injects() && catalog.may_use(it, self.package))
            };
            let build = match start.gives.name == kind.name {
                true => None,
                false => Some(usable().find(|it| it.name == "build" && it.parameters.is_empty())?.clone()),
            };
            let arguments = fields_for(start, fields);
            let step = |at: usize| {
                let (field, name) = (&fields[at].0.callee, capitalized(&fields[at].0.callee.name));
                let names = [
                    format!("set{name}"),
                    field.name.clone(),
                    format!("with{name}"),
                    format!("add{}", name.trim_end_matches('s')),
                ];
                let takes_it = |it: &Callee| matches!(&it.parameters[..], [(_, only)] if adds(it) || only.name == field.gives.name || only.name.ends_with("Collection"));
                Some((
                    names
                        .iter()
                        .find_map(|name| usable().find(|it| it.name == *name && takes_it(it)))?
                        .clone(),
                    at,
                ))
            };
            let rest =
                (0..fields.len()).filter(|at| !arguments.contains(&Some(*at)) && fields[*at].1 != "null");
            Some(Plan { start: start.clone(), steps: rest.filter_map(step).collect(), arguments, build })
        };
        let starts = members
            .iter()
            .filter(|it| !it.has_receiver() && !it.is_field() && catalog.may_use(it, self.package));
        starts.filter_map(plan).min_by_key(|plan| {
            let left_out = (0..fields.len()).filter(|at| is_wanted(at) && !plan.sets(*at)).count();
            let made_up = plan.arguments.iter().filter(|it| it.is_none()).count();
            // The review can take a step away, but no argument.
            (
                left_out,
                made_up,
                plan.start.is_deprecated,
                !plan.start.is_public,
                plan.arguments.len(),
                plan.build.is_none(),
            )
        })
    }
}

impl Plan {
    fn sets(&self, field: usize) -> bool {
        self.arguments.contains(&Some(field)) || self.steps.iter().any(|it| it.1 == field)
    }
}

fn adds(setter: &Callee) -> bool {
    setter.starts_with(&["add"])
}

/// For each parameter, the position of the field of its name, or else of the first of its type that is left.
fn fields_for(callee: &Callee, fields: &[FieldJson]) -> Vec<Option<usize>> {
    let named = |(name, _): &(String, JavaType)| fields.iter().position(|it| it.0.callee.name == *name);
    let mut taken = Vec::from_iter(callee.parameters.iter().map(named));
    for (position, (_, kind)) in callee.parameters.iter().enumerate() {
        let is_free = |at: &usize| fields[*at].0.callee.gives == *kind && !taken.contains(&Some(*at));
        taken[position] = taken[position].or((0..fields.len()).find(is_free));
    }
    taken
}
