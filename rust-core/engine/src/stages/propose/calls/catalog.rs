//! What a script may call, and which calls give a value of a type.

use super::jdk;
use crate::java::classes::{Class, ClassIndex, ClassRole, Member};
use crate::java::endpoints::{Endpoint, endpoints_of};
use crate::java::script::INJECTOR;
use crate::model::callee::Callee;
use crate::model::java_type::JavaType;
use crate::model::names::{package_of, top_level_of};
use crate::model::script::Script;
use crate::model::test::Selection;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, OnceLock, RwLock};

/// On static state or a shared object, a method that starts with one of these would reach other tests.
const LASTING: [&str; 16] = [
    "set",
    "register",
    "unregister",
    "add",
    "put",
    "remove",
    "clear",
    "reset",
    "init",
    "install",
    "enable",
    "disable",
    "load",
    "shutdown",
    "configure",
    "main",
];
const SHARED: [&str; 3] = ["getInstance", "getDefault", "instance"];
const FAKE_REQUEST: &str = "org/springframework/mock/web/MockHttpServletRequest";

pub struct Catalog<'a> {
    pub classes: &'a ClassIndex,
    /// The project's own, with what their methods call, read and write.
    pub with_code: BTreeMap<String, Arc<Class>>,
    pub has_mockito: bool,
    can_inject: bool,
    selection: &'a Selection,
    /// By the name of each type that their results have.
    producers: HashMap<String, Vec<Arc<Callee>>>,
    endpoints: OnceLock<Vec<Endpoint>>,
    members: RwLock<HashMap<JavaType, Arc<[Arc<Callee>]>>>,
    assignable: RwLock<HashMap<(JavaType, JavaType), bool>>,
}

impl<'a> Catalog<'a> {
    pub fn new(classes: &'a ClassIndex, selection: &'a Selection) -> Catalog<'a> {
        let with_code =
            classes.own.par_iter().filter_map(|(name, _)| Some((name.clone(), classes.with_code(name)?)));
        let has_mockito = classes.compiles_with("org/mockito/Mockito");
        let (producers, members, assignable) = Default::default();
        let mut catalog = Catalog {
            classes,
            with_code: with_code.collect(),
            can_inject: classes.compiles_with(&INJECTOR.replace('.', "/")),
            has_mockito,
            selection,
            producers,
            endpoints: OnceLock::new(),
            members,
            assignable,
        };
        let all = Vec::from_iter(
            classes
                .own
                .values()
                .chain(classes.tests.values())
                .filter(|it| !catalog.holds_tests(&it.name) && !classes.is_configuration(it)),
        );
        let declared = all.par_iter().flat_map_iter(|class| {
            let is_fit = |it: &&Arc<Callee>| {
                let is_of_tests = classes.tests.contains_key(&class.name)
                    && it.has_receiver()
                    && !it.name.starts_with("build");
                it.owner == class.name
                    && it.gives.name.contains('.')
                    && !it.gives.name.starts_with("java.")
                    && !is_of_tests
            };
            Vec::from_iter(catalog.members(&classes.type_of(class)).iter().filter(is_fit).cloned())
        });
        let of_jdk = jdk::members().filter(|it| !it.has_receiver()).map(Arc::new);
        for callee in declared.collect::<Vec<_>>().into_iter().chain(of_jdk) {
            for name in classes.names_above(&callee.gives) {
                catalog.producers.entry(name).or_default().push(callee.clone());
            }
        }
        catalog
    }

    /// Of all the project's controllers.
    pub fn endpoints(&self) -> &[Endpoint] {
        self.endpoints
            .get_or_init(|| self.classes.own.values().flat_map(|it| endpoints_of(it, self.classes)).collect())
    }

    pub fn producers(&self, kind: &JavaType) -> &[Arc<Callee>] {
        self.producers.get(&*kind.name).map_or(&[], Vec::as_slice)
    }

    /// The constants, factories and constructors that a dependency's class has for itself.
    pub fn producers_in_library(&self, kind: &JavaType) -> Vec<Arc<Callee>> {
        let is_library = self.classes.role(&kind.internal_name()) == ClassRole::Dependency;
        let members = self.members(kind);
        members
            .iter()
            .filter(|it| is_library && !it.has_receiver() && it.is_public && it.gives.name == kind.name)
            .cloned()
            .collect()
    }

    /// The constructor of Spring's stand-in for a request, which answers a framework's many questions by itself.
    pub fn fake_for(&self, kind: &JavaType) -> Option<Arc<Callee>> {
        let is_known = kind.name.ends_with(".HttpServletRequest") && self.classes.compiles_with(FAKE_REQUEST);
        let members = is_known.then(|| self.members(&JavaType::named(FAKE_REQUEST)))?;
        members.iter().find(|it| it.is_constructor() && it.parameters.is_empty()).cloned()
    }

    pub fn members(&self, kind: &JavaType) -> Arc<[Arc<Callee>]> {
        if let Some(known) = self.members.read().expect("no writer panics").get(kind) {
            return known.clone();
        }
        let (mut all, above) = (self.classes.members_of(kind), self.classes.names_above(kind));
        let is_exception = above.iter().any(|it| it.starts_with("java.") && it.ends_with("Exception"));
        let is_inherited = |it: &Callee| {
            let is_above = above.contains(&it.owner.replace('/', "."))
                || is_exception && it.owner.ends_with("Throwable");
            is_above && it.has_receiver() && all.iter().all(|own| own.name != it.name)
        };
        let of_jdk = Vec::from_iter(jdk::members().filter(is_inherited).map(|it| jdk::of_type(it, kind)));
        all.extend(of_jdk);
        let all: Arc<[Arc<Callee>]> = all.into_iter().map(Arc::new).collect();
        self.members.write().expect("no writer panics").entry(kind.clone()).or_insert(all).clone()
    }

    /// What an invoke instruction names, as a member of this type.
    pub fn member(&self, kind: &JavaType, member: &Member) -> Option<Arc<Callee>> {
        let is_it = |it: &&Arc<Callee>| it.name == member.name && it.descriptor == member.descriptor;
        let declared = || self.members(&self.type_named(&member.owner)).iter().find(is_it).cloned();
        self.members(kind).iter().find(is_it).cloned().or_else(declared)
    }

    /// Takes an internal name.
    pub fn type_named(&self, class: &str) -> JavaType {
        self.classes.api(class).map_or_else(|| JavaType::named(class), |it| self.classes.type_of(&it))
    }

    pub fn is_assignable(&self, from: &JavaType, to: &JavaType) -> bool {
        let pair = (from.clone(), to.clone());
        let known = self.assignable.read().expect("no writer panics").get(&pair).copied();
        known.unwrap_or_else(|| {
            let answer = self.classes.is_assignable(from, to);
            self.assignable.write().expect("no writer panics").insert(pair, answer);
            answer
        })
    }

    /// Whether a test in that package can, and may.
    pub fn may_use(&self, callee: &Callee, package: &str) -> bool {
        let can_be_made =
            || self.classes.api(&callee.owner).is_none_or(|it| it.is_concrete() && !it.is_inner);
        let is_helper = callee.fills_holder && self.classes.tests.contains_key(&callee.owner);
        let is_lasting =
            callee.is_static && callee.gives.is_void() && callee.starts_with(&LASTING) && !is_helper;
        // A check that holds for most draws would pass every trial, and fail in the build now and then.
        let is_draw = self.is_own(&callee.owner) && callee.name.to_lowercase().contains("random");
        (callee.is_public
            || if callee.injects() { self.can_inject } else { package_of(&callee.owner) == package })
            && (callee.has_receiver() || self.may_name_class(&callee.owner, package))
            && (!callee.is_constructor() || can_be_made())
            && self.may_name(&callee.gives, package)
            && !is_lasting
            && !is_draw
            && callee.host.is_none()
            && !matches!(&*callee.name, "finalize" | "clone" if !callee.is_public)
    }

    pub fn may_name(&self, kind: &JavaType, package: &str) -> bool {
        self.may_name_class(kind.internal_name().trim_end_matches("[]"), package)
            && kind.arguments.iter().all(|it| self.may_name(it, package))
    }

    fn may_name_class(&self, name: &str, package: &str) -> bool {
        let is_visible = |name: &str| {
            let class = name.contains('/').then(|| self.classes.class(name)).flatten();
            class.is_none_or(|it| {
                !it.is_private && !it.is_local && (it.is_public() || it.package() == package)
            })
        };
        is_visible(name)
            && is_visible(top_level_of(name))
            && !self.holds_tests(name)
            && !self.classes.is_runtime_only(name)
    }

    /// A generated class may be a copy of it, under another name.
    fn holds_tests(&self, class: &str) -> bool {
        let top = top_level_of(class);
        self.selection.declares_tests(top) || self.selection.nests_tests(top)
    }

    /// Whether a test in that package could hold the script, if its class is the one that the script may need.
    pub fn admits(&self, script: &Script, package: &str) -> bool {
        let is_fit = |at: usize| {
            self.may_name(&script[at].gives, package)
                && script[at].callee().is_none_or(|it| it.host.is_some() || self.may_use(it, package))
        };
        (0..script.end()).all(is_fit) && spares_shared_objects(script)
    }

    /// Whether it makes an entity that no setter could then fill.
    pub fn is_for_persistence(&self, callee: &Callee) -> bool {
        let is_entity = |class: &Class| class.annotations.iter().any(|it| it.class.contains("/persistence/"));
        let class = self
            .classes
            .own
            .get(&callee.owner)
            .filter(|_| callee.is_constructor() && callee.parameters.is_empty());
        class.is_some_and(|it| {
            is_entity(it) && !it.methods.iter().any(|it| it.is_public() && it.name.starts_with("set"))
        })
    }

    pub fn is_own(&self, class: &str) -> bool {
        self.classes.role(class) == ClassRole::Own
    }
}

/// No trial could put back what a script does to a constant or a singleton.
pub fn spares_shared_objects(script: &Script) -> bool {
    let is_shared = |at: usize| {
        script[at].callee().is_some_and(|it| it.is_static && (it.is_field() || SHARED.contains(&&*it.name)))
    };
    script.statements.iter().all(|statement| {
        let changes = statement.callee().is_some_and(|it| it.gives.is_void() || it.starts_with(&LASTING));
        !(changes && statement.receiver().is_some_and(is_shared))
    })
}
