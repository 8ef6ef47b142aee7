//! What the agent records in production beyond the targets of tests: the methods that no test calls, and objects.

use super::targets::Targets;
use crate::java::classes::{Class, ClassIndex, Member, Method};
use crate::java::code::Code;
use crate::model::java_type::JavaType;
use crate::model::jdk::{self, Container};
use crate::model::names::is_collaborator;
use crate::model::request::Module;
use crate::model::target::Target;
use std::collections::BTreeMap;

/// `called` are the targets of the whole build's tests. Gives those of the module with their objects, and its other
/// methods that a test could call.
pub fn targets_in_field(module: &Module, code: &Code, called: &[Target]) -> Vec<Target> {
    let (classes, targets) = (&code.classes, Targets::new(&code.classes, &code.roots));
    let is_written = |it: &&Class| {
        !it.is_private && !it.is_local && !classes.is_configuration(it) && !code.roots.is_generated(it)
    };
    let mut all = Vec::new();
    for class in classes.in_folders(&module.main_classes).filter(is_written) {
        for method in class.methods.iter().filter(|it| !it.is_private() && !it.is_synthetic()) {
            let member = Member {
                owner: class.name.clone(),
                name: method.name.clone(),
                descriptor: method.descriptor.clone(),
            };
            let Some(target) = targets.of(&member) else { continue };
            let is_it = |it: &&Target| {
                it.indirect.is_none()
                    && (&it.name, &it.descriptor) == (&target.name, &target.descriptor)
                    && (it.owner == class.name || it.implementations.contains(&class.name))
            };
            let known = called.iter().find(is_it);
            let parameters = classes.callee_of(class, method).parameters;
            let objects = target.uncaptured.iter().filter(|at| is_readable(&parameters[**at].1, classes));
            let objects = Vec::from_iter(objects.map(|at| (*at, parameters[*at].0.clone())));
            let is_worth_it = method.has_body()
                && !only_stores(class, method)
                && !(objects.is_empty() && target.parameters.is_empty());
            match known {
                Some(known) if known.id == target.id => all.push(Target { objects, ..known.clone() }),
                None if is_worth_it => {
                    all.push(Target { objects, is_uncalled: true, ..Target::clone(&target) })
                }
                _ => {}
            }
        }
    }
    all
}

/// The binary names of the classes whose objects the targets may get, each with whether it may stand for another.
pub fn plain_classes(targets: &[Target], classes: &ClassIndex) -> BTreeMap<String, bool> {
    let declared = |target: &Target| {
        let class = classes.own.get(&target.owner)?;
        let parameters = classes.callee_of(class, class.method(&target.name, &target.descriptor)?).parameters;
        Some(Vec::from_iter(target.objects.iter().map(|it| parameters[it.0].1.clone())))
    };
    let (mut pending, mut found, mut seen) =
        (Vec::from_iter(targets.iter().filter_map(declared).flatten()), BTreeMap::new(), Vec::new());
    while let Some(kind) = pending.pop() {
        pending.extend(kind.element().into_iter().chain(kind.arguments.iter().cloned()));
        if seen.contains(&kind.name) {
            continue;
        }
        for class in plain_classes_of(&kind, classes) {
            *found.entry(class.binary_name()).or_default() |= !kind.is(&class.binary_name());
            let fields = classes.fields_of(&JavaType::named(&class.name)).into_iter();
            pending.extend(fields.filter(|it| it.is_state).map(|it| it.callee.gives));
        }
        seen.push(kind.name);
    }
    found
}

/// Going by its name: a setter, or a step of a builder.
fn only_stores(class: &Class, method: &Method) -> bool {
    class.name.ends_with("Builder")
        || method.name.starts_with("set") && method.descriptor.ends_with(")V")
        || class.is_enum() && method.name == "valueOf"
}

fn is_readable(kind: &JavaType, classes: &ClassIndex) -> bool {
    let is_container = Container::named(&kind.name).is_some() || kind.is(jdk::OPTIONAL);
    let mut inner = kind.element().into_iter().chain(kind.arguments.iter().filter(|_| is_container).cloned());
    inner.any(|it| is_readable(&it, classes))
        || kind.is(jdk::DATE)
        || !plain_classes_of(kind, classes).is_empty()
}

/// Of the project's classes that are of this type, those that only hold values.
fn plain_classes_of<'c>(kind: &JavaType, classes: &'c ClassIndex) -> Vec<&'c Class> {
    let name = kind.internal_name();
    let is_plain = |class: &&Class| {
        let above = classes.superclasses(&class.name);
        let root = above.last().and_then(|it| it.superclass.as_deref());
        let is_component = |it| classes.means(it, "org/springframework/stereotype/Component");
        class.is_concrete()
            && !(class.is_inner || class.is_local || class.is_private || is_collaborator(&class.name))
            && matches!(root, Some("java/lang/Object" | "java/lang/Record"))
            && !class.annotations.iter().any(is_component)
            && above.iter().flat_map(|it| &it.fields).all(|it| !it.is_injected)
    };
    let is_below = |class: &&Class| class.name == name || is_below(class, &name, classes);
    let all = classes.own.values().take_while(|_| classes.own.contains_key(&name)).map(|it| &**it);
    all.filter(is_below).filter(is_plain).collect()
}

fn is_below(class: &Class, name: &str, classes: &ClassIndex) -> bool {
    let mut above = class.superclass.iter().chain(&class.interfaces);
    above.any(|it| it == name || classes.own.get(it).is_some_and(|it| is_below(it, name, classes)))
}
