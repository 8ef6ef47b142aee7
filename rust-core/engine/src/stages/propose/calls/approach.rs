//! The way to a survivor, from the class files: the methods that a test may call, and the fields that decide.

use super::catalog::Catalog;
use super::limits::{DEEPEST_CALLER, MOST_ENTRIES};
use crate::java::classes::{Member, Method};
use crate::java::endpoints::{Endpoint, endpoints_of, surrounds_handlers};
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::mutant::MutantId;
use crate::model::names::top_level_of;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// By the name and descriptor of a method: each class that a call of it names, with the method that makes the call.
pub struct Callers<'a>(HashMap<(&'a str, &'a str), Vec<(&'a str, Member)>>);

pub struct Approach {
    /// The nearest first. Each with the internal name of the class to call it on.
    pub entries: Vec<(String, Arc<Callee>)>,
    /// Where the survivor is in a controller: those whose requests may lead to it.
    pub endpoints: Vec<Endpoint>,
    /// The top-level classes that the way leads through, and their supertypes.
    pub classes: HashSet<String>,
    /// The classes that the survivor's own names. It may cast an argument to one of them.
    pub named: Vec<JavaType>,
    /// The names of those that the methods on the way read.
    fields: HashSet<String>,
}

impl<'a> Callers<'a> {
    pub fn of(catalog: &'a Catalog) -> Callers<'a> {
        let methods =
            catalog.with_code.values().flat_map(|class| class.methods.iter().map(move |it| (class, it)));
        let calls = methods.flat_map(|(class, method)| {
            let caller = Member {
                owner: class.name.clone(),
                name: method.name.clone(),
                descriptor: method.descriptor.clone(),
            };
            let called = method
                .invokes
                .iter()
                .map(|it| &it.member)
                .filter(|it| !it.owner.starts_with("java/"))
                .unique();
            called.map(move |it| ((&*it.name, &*it.descriptor), (&*it.owner, caller.clone())))
        });
        Callers(calls.into_group_map())
    }

    fn of_method(&self, member: &Member, catalog: &Catalog) -> Vec<Member> {
        let is_above = |a: &str, b: &str| catalog.classes.hierarchy(b).iter().any(|it| it.name == a);
        let is_kin = |named: &str| {
            named == member.owner
                || member.name != "<init>"
                    && (is_above(named, &member.owner) || is_above(&member.owner, named))
        };
        let calls = self.0.get(&(&*member.name, &*member.descriptor)).into_iter().flatten();
        let mut callers =
            Vec::from_iter(calls.filter(|(named, _)| is_kin(named)).map(|(_, caller)| caller.clone()));
        // Whatever makes an object of a hidden class hands it to the code that calls it.
        let hidden = catalog
            .with_code
            .get(&member.owner)
            .filter(|it| callers.is_empty() && (it.is_local || it.is_private));
        let constructors = hidden
            .into_iter()
            .flat_map(|it| &it.methods)
            .filter(|it| it.name == "<init>" && member.name != "<init>");
        callers.extend(constructors.map(|it| Member {
            name: it.name.clone(),
            descriptor: it.descriptor.clone(),
            ..member.clone()
        }));
        callers
    }
}

impl Approach {
    pub fn of(id: &MutantId, package: &str, callers: &Callers, catalog: &Catalog) -> Approach {
        let own = Member {
            owner: id.class.replace('.', "/"),
            name: id.method.clone(),
            descriptor: id.descriptor.clone(),
        };
        let (entries, endpoints, classes, fields) = Default::default();
        let controller = catalog.classes.own.get(top_level_of(&own.owner)).cloned();
        let named = catalog
            .classes
            .own
            .get(&own.owner)
            .into_iter()
            .flat_map(|it| &it.references)
            .filter(|it| catalog.classes.class(it).is_some());
        let named = named
            .unique()
            .map(|it| catalog.type_named(it))
            .filter(|it| catalog.may_name(it, package))
            .collect();
        let mut approach = Approach { entries, endpoints, classes, named, fields };
        let (mut level, mut seen) = (vec![own.clone()], BTreeSet::from([own]));
        for _ in 0..DEEPEST_CALLER {
            let is_far = !approach.entries.is_empty();
            for member in &level {
                let above = catalog.classes.hierarchy(&member.owner);
                approach.classes.extend(
                    above
                        .iter()
                        .filter(|it| catalog.is_own(&it.name))
                        .map(|it| top_level_of(&it.name).to_owned()),
                );
                if !is_far {
                    approach.fields.extend(
                        field_uses(member, 2, catalog).into_iter().filter(|it| !it.1).map(|it| it.0.clone()),
                    );
                }
                let may_call = |it: &Arc<Callee>| catalog.may_use(it, package);
                let class = above.iter().find(|it| catalog.may_name(&catalog.type_named(&it.name), package));
                let entry = class.and_then(|class| {
                    let member = Member { owner: class.name.clone(), ..member.clone() };
                    Some((
                        class.name.clone(),
                        catalog.member(&catalog.type_named(&class.name), &member).filter(may_call)?,
                    ))
                });
                approach.entries.extend(entry);
            }
            level = level
                .iter()
                .flat_map(|it| callers.of_method(it, catalog))
                .filter(|it| seen.insert(it.clone()))
                .collect();
        }
        // A controller is for requests to call, unless nothing else leads to the fault.
        let is_handler = |(_, entry): &(String, Arc<Callee>)| {
            entry.owner != id.class.replace('.', "/")
                && catalog.endpoints().iter().any(|it| it.handler.owner == entry.owner)
        };
        if !approach.entries.iter().all(is_handler) {
            approach.entries.retain(|it| !is_handler(it));
        }
        if let Some(class) = controller {
            let is_on_way = |name: &str, descriptor: &str| {
                seen.contains(&Member {
                    owner: class.name.clone(),
                    name: name.to_owned(),
                    descriptor: descriptor.to_owned(),
                })
            };
            let is_on_every_way =
                class.methods.iter().any(|it| surrounds_handlers(it) && is_on_way(&it.name, &it.descriptor));
            approach.endpoints = endpoints_of(&class, catalog.classes);
            approach
                .endpoints
                .retain(|it| is_on_every_way || is_on_way(&it.handler.name, &it.handler.descriptor));
            approach.endpoints.sort_by_key(|it| Reverse(it.parts.len()));
            approach.endpoints.truncate(MOST_ENTRIES);
        }
        // A test that calls another class belongs with that one's tests.
        let is_at_home =
            |(class, _): &(String, _)| top_level_of(class).replace('/', ".") == top_level_of(&id.class);
        if approach.entries.iter().any(|it| is_at_home(it) && it.1.is_public) {
            approach.entries.retain(is_at_home);
        }
        approach.entries.truncate(MOST_ENTRIES);
        approach
    }

    /// Whether the method may change a field that the way reads. A builder's field has the name of its product's.
    pub fn hangs_on(&self, callee: &Callee, catalog: &Catalog) -> bool {
        let member = Member {
            owner: callee.owner.clone(),
            name: callee.name.clone(),
            descriptor: callee.descriptor.clone(),
        };
        let is_adder = callee.starts_with(&["add", "put", "remove", "clear"]);
        let mut uses = field_uses(&member, 1, catalog).into_iter();
        callee.is_field() && self.fields.contains(&callee.name)
            || uses.any(|(name, is_write)| {
                (*is_write || is_adder) && self.fields.contains(name.trim_end_matches("$value"))
            })
    }
}

/// With those of the methods that it calls, so many levels deep.
fn field_uses<'a>(member: &Member, depth: usize, catalog: &'a Catalog) -> Vec<&'a (String, bool)> {
    let body = || -> Option<&'a Method> {
        let (class, position) =
            catalog.with_code.contains_key(&member.owner).then(|| catalog.classes.resolve(member))??;
        catalog.with_code.get(&class.name)?.methods.get(position)
    };
    let Some(method) = body() else { return Vec::new() };
    let called = method.invokes.iter().filter(|_| depth > 0).map(|it| &it.member).unique();
    method.field_uses.iter().chain(called.flat_map(|it| field_uses(it, depth - 1, catalog))).collect()
}
