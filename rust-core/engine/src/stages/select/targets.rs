//! Describes a called method of the project, and says which of its parameters a row can fill.

use crate::java::classes::{Class, ClassIndex, Member, Method, parameter_types};
use crate::java::code::SourceRoots;
use crate::java::syntax::{Node, SourceFile, declared_method};
use crate::model::target::Target;
use crate::model::types::Parameter;
use itertools::Itertools;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, OnceLock};

pub struct Targets<'a> {
    index: &'a ClassIndex,
    roots: &'a SourceRoots,
    subtypes: OnceLock<HashMap<&'a str, Vec<&'a str>>>,
    sources: Mutex<HashMap<String, Option<Arc<SourceFile>>>>,
}

impl<'a> Targets<'a> {
    pub fn new(index: &'a ClassIndex, roots: &'a SourceRoots) -> Targets<'a> {
        Targets { index, roots, subtypes: OnceLock::new(), sources: Mutex::default() }
    }

    /// For any method of the project that takes arguments. It is a target if it has `parameters`.
    pub fn of(&self, member: &Member) -> Option<Arc<Target>> {
        let types = Some(parameter_types(&member.descriptor)).filter(|types| !types.is_empty())?;
        let (class, position) = self.index.resolve(member)?;
        let method = &class.methods[position];
        // javac gives a public class bridges to the public methods of its package-private superclass.
        if method.is_synthetic() {
            return self
                .of(&Member { owner: class.superclass.clone()?, ..member.clone() })
                .filter(|_| member.name != "<init>");
        }
        if !self.index.own.contains_key(&class.name) || self.index.tests.contains_key(&class.name) {
            return None;
        }
        let (names, kinds) =
            (self.parameter_names(&class, method, types.len()), self.index.capturable_types(method));
        let captured = |(name, kind): (_, Option<_>)| Some(Parameter { name, kind: kind? });
        Some(Arc::new(Target {
            id: format!("{}#{}({})", class.binary_name(), member.name, types.join(",")),
            owner: class.name.clone(),
            name: member.name.clone(),
            descriptor: member.descriptor.clone(),
            uncaptured: (0..kinds.len()).filter(|position| kinds[*position].is_none()).collect(),
            parameters: names.into_iter().zip(kinds).filter_map(captured).collect(),
            indirect: None,
            objects: Vec::new(),
            is_uncalled: false,
            implementations: self.implementations(&class, method),
        }))
    }

    fn parameter_names(&self, class: &Class, method: &Method, count: usize) -> Vec<String> {
        if method.parameter_names.len() == count {
            return method.parameter_names.clone();
        }
        let numbered = |number| if count == 1 { "value".to_owned() } else { format!("value{number}") };
        self.names_in_source(class, method).unwrap_or_else(|| (1..=count).map(numbered).collect())
    }

    /// Of a class of the project or of its tests.
    pub fn source(&self, class: &Class) -> Option<Arc<SourceFile>> {
        let read = || match self.index.tests.contains_key(&class.name) {
            true => self.roots.test_source(class.source_path()),
            false => self.roots.main_source(class),
        };
        self.sources.lock().ok()?.entry(class.source_path()).or_insert_with(|| read().map(Arc::new)).clone()
    }

    /// Abstract methods, and classes built without debug information, keep no names.
    fn names_in_source(&self, class: &Class, method: &Method) -> Option<Vec<String>> {
        let file = self.source(class)?;
        let holder = file.source.class_named(class.local_name())?;
        let declared = declared_method(holder, &method.name, &method.descriptor)?;
        Some(parameter_names(declared).iter().map(|name| name.text().to_owned()).collect())
    }

    fn implementations(&self, owner: &Class, method: &Method) -> Vec<String> {
        let mut family = BTreeSet::from([owner.name.as_str()]);
        let is_virtual = !(method.is_static() || method.is_private() || method.name == "<init>");
        let mut pending = Vec::from_iter(is_virtual.then_some(owner.name.as_str()));
        while let Some(name) = pending.pop() {
            pending.extend(
                self.subtypes().get(name).into_iter().flatten().filter(|subtype| family.insert(subtype)),
            );
        }
        // A subtype may take its body from a superclass that knows nothing of the owner.
        let body_of = |owner: &str| {
            let (name, descriptor) = (method.name.clone(), method.descriptor.clone());
            self.index.resolve(&Member { owner: owner.to_owned(), name, descriptor })
        };
        let bodies = family.into_iter().filter_map(body_of).filter(|(class, position)| {
            class.methods[*position].has_body() && self.index.own.contains_key(&class.name)
        });
        bodies.map(|(class, _)| class.name.clone()).sorted().dedup().collect()
    }

    fn subtypes(&self) -> &HashMap<&'a str, Vec<&'a str>> {
        self.subtypes.get_or_init(|| {
            let links = self.index.own.values().flat_map(|class| {
                class.superclass.iter().chain(&class.interfaces).map(|supertype| (&**supertype, &*class.name))
            });
            links.into_group_map()
        })
    }
}

pub fn parameter_names(method: Node<'_>) -> Vec<Node<'_>> {
    method.parameters().filter_map(|it| it.child("variable_declarator").unwrap_or(it).field("name")).collect()
}
