//! Describes a called method of the project, and says which of its parameters a row can fill.

use crate::java::classes::{Class, ClassIndex, Member, Method, parameter_types};
use crate::java::code::SourceRoots;
use crate::java::syntax::{Node, SourceFile, declared_method};
use crate::model::target::Target;
use crate::model::types::Parameter;
use once_cell::sync::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};

pub struct Targets<'a> {
    index: &'a ClassIndex,
    roots: &'a SourceRoots,
    subtypes: OnceCell<HashMap<&'a str, Vec<&'a str>>>,
    sources: Mutex<HashMap<String, Option<Arc<SourceFile>>>>,
}

impl<'a> Targets<'a> {
    pub fn new(index: &'a ClassIndex, roots: &'a SourceRoots) -> Targets<'a> {
        Targets { index, roots, subtypes: OnceCell::new(), sources: Mutex::default() }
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
            (self.parameter_names(&class, method, &types), self.index.capturable_types(method));
        Some(Arc::new(Target {
            id: format!("{}#{}({})", class.binary_name(), member.name, types.join(",")),
            owner: class.name.clone(),
            name: member.name.clone(),
            descriptor: member.descriptor.clone(),
            uncaptured: (0..kinds.len()).filter(|position| kinds[*position].is_none()).collect(),
            parameters: names
                .into_iter()
                .zip(kinds)
                .filter_map(|(name, kind)| Some(Parameter { name, kind: kind? }))
                .collect(),
            indirect: None,
            implementations: self.implementations(&class, method),
        }))
    }

    fn parameter_names(&self, class: &Class, method: &Method, types: &[String]) -> Vec<String> {
        if method.parameter_names.len() == types.len() {
            return method.parameter_names.clone();
        }
        let numbered = || {
            (1..=types.len())
                .map(|number| if types.len() == 1 { "value".to_owned() } else { format!("value{number}") })
                .collect()
        };
        self.names_in_source(class, method, types).unwrap_or_else(numbered)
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
    fn names_in_source(&self, class: &Class, method: &Method, types: &[String]) -> Option<Vec<String>> {
        let file = self.source(class)?;
        let declared = declared_method(file.source.class_named(class.local_name())?, &method.name, types)?;
        Some(parameter_names(declared).iter().map(|name| name.text().to_owned()).collect())
    }

    fn implementations(&self, owner: &Class, method: &Method) -> Vec<String> {
        let mut family = BTreeSet::from([owner.name.as_str()]);
        let mut pending = if method.is_static() || method.is_private() || method.name == "<init>" {
            Vec::new()
        } else {
            vec![owner.name.as_str()]
        };
        while let Some(name) = pending.pop() {
            pending.extend(
                self.subtypes().get(name).into_iter().flatten().filter(|subtype| family.insert(subtype)),
            );
        }
        // A subtype may take its body from a superclass that knows nothing of the owner.
        let body_of = |name: &str| {
            self.index.resolve(&Member {
                owner: name.to_owned(),
                name: method.name.clone(),
                descriptor: method.descriptor.clone(),
            })
        };
        let bodies = family.into_iter().filter_map(body_of).filter(|(class, position)| {
            class.methods[*position].has_body() && self.index.own.contains_key(&class.name)
        });
        bodies.map(|(class, _)| class.name.clone()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn subtypes(&self) -> &HashMap<&'a str, Vec<&'a str>> {
        self.subtypes.get_or_init(|| {
            let mut subtypes: HashMap<_, Vec<_>> = HashMap::new();
            for class in self.index.own.values() {
                for supertype in class.superclass.iter().chain(&class.interfaces) {
                    subtypes.entry(supertype.as_str()).or_default().push(class.name.as_str());
                }
            }
            subtypes
        })
    }
}

pub fn parameter_names(method: Node<'_>) -> Vec<Node<'_>> {
    let parameters = method.field("parameters").into_iter().flat_map(Node::children);
    parameters.filter_map(|it| it.child("variable_declarator").unwrap_or(it).field("name")).collect()
}
