//! What the calls of a compiled test mean: which are targets and which assert.

use super::oracles::{self, Oracle};
use super::recognize::FoundTest;
use super::targets::Targets;
use crate::java::assertions::is_assertion_library;
use crate::java::classes::{Class, ClassIndex, ClassRole, Invoke, Member, Method};
use crate::java::code::SourceRoots;
use crate::model::probe::WatchedCall;
use crate::model::target::Target;
use itertools::Itertools;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::{Arc, RwLock};

#[derive(Clone, Default)]
pub struct Meaning {
    /// Where it is a method of the project that takes arguments. None of them need be capturable.
    pub callee: Option<Arc<Target>>,
    pub oracle: Option<Oracle>,
}

impl Meaning {
    pub fn is_target(&self) -> bool {
        self.callee.as_ref().is_some_and(|callee| !callee.parameters.is_empty())
    }
}

pub struct Calls<'a> {
    pub index: &'a ClassIndex,
    pub targets: Targets<'a>,
    known: RwLock<HashMap<Member, Meaning>>,
}

impl<'a> Calls<'a> {
    pub fn new(index: &'a ClassIndex, roots: &'a SourceRoots) -> Calls<'a> {
        Calls { index, targets: Targets::new(index, roots), known: RwLock::default() }
    }

    pub fn meaning(&self, member: &Member) -> Meaning {
        if let Some(known) = self.known.read().expect("no writer panics").get(member) {
            return known.clone();
        }
        let meaning =
            Meaning { callee: self.targets.of(member), oracle: self.oracle(member, &mut HashSet::new()) };
        self.known.write().expect("no writer panics").entry(member.clone()).or_insert(meaning).clone()
    }

    /// Helpers may call each other in a circle, so `visited` holds those on the way here.
    fn oracle(&self, member: &Member, visited: &mut HashSet<Member>) -> Option<Oracle> {
        let resolved = self.index.resolve(member);
        let declaring = resolved.as_ref().map_or(&member.owner, |(class, _)| &class.name);
        let role = self.index.role(declaring);
        let is_for_tests = matches!(role, ClassRole::Test | ClassRole::Fixture);
        if role == ClassRole::Dependency {
            let known = oracles::of_library(declaring, member);
            if known.is_some() || is_assertion_library(declaring) {
                return known;
            }
        }
        let (class, position) =
            resolved.as_ref().filter(|(class, _)| is_for_tests || class.uses_assertions)?;
        let method = Some(&class.methods[*position])
            .filter(|_| member.name != "<init>" && visited.insert(member.clone()))?;
        if !method.has_body() {
            return (is_for_tests && oracles::sounds_like_check(&member.name)).then_some(Oracle::Helper);
        }
        let of_invoke = |invoke: &Invoke| {
            // Other code throws these for what cannot happen.
            let fails = is_for_tests && oracles::makes_failure(&invoke.member);
            fails.then_some(Oracle::Fail).or_else(|| self.oracle(&invoke.member, visited))
        };
        let inner: Vec<Oracle> = self.inlined(class, method).into_iter().filter_map(of_invoke).collect();
        match inner[..] {
            [] if role == ClassRole::Fixture => oracles::of_library(declaring, member),
            [] => None,
            // What such a helper throws must reach the rule that it told.
            _ if inner.contains(&Oracle::Expect) => Some(Oracle::Expect),
            [Oracle::Report] => Some(Oracle::Report),
            _ => Some(Oracle::Helper),
        }
    }

    /// The test's invokes in source order: those of lambdas and anonymous classes stand where these are made.
    pub fn invokes_of<'t>(&'t self, test: &'t FoundTest) -> Vec<&'t Invoke> {
        self.inlined(&test.declaring, test.method())
    }

    pub fn invokes_of_set_up<'t>(&'t self, test: &'t FoundTest) -> Vec<&'t Invoke> {
        let set_up = test.declaring.methods.iter().filter(|it| runs_before_each(it));
        set_up.flat_map(|method| self.inlined(&test.declaring, method)).collect()
    }

    pub fn inlined<'t>(&'t self, class: &'t Class, method: &'t Method) -> Vec<&'t Invoke> {
        let mut invokes = Vec::new();
        self.inline(class, method, &mut HashSet::new(), &mut invokes);
        invokes
    }

    fn inline<'t>(
        &'t self,
        class: &'t Class,
        method: &'t Method,
        seen: &mut HashSet<&'t Member>,
        invokes: &mut Vec<&'t Invoke>,
    ) {
        for invoke in &method.invokes {
            let member = &invoke.member;
            if invoke.is_lambda {
                let body = class.method(&member.name, &member.descriptor).filter(|it| it.is_synthetic());
                if let Some(body) = body.filter(|_| member.owner == class.name && seen.insert(member)) {
                    self.inline(class, body, seen, invokes);
                }
            } else if let Some(made) = self.index.tests.get(&member.owner)
                && made.is_local
                && member.name == "<init>"
                && seen.insert(member)
            {
                let methods = made.methods.iter().filter(|method| !method.is_synthetic());
                methods.for_each(|method| self.inline(made, method, seen, invokes));
            } else {
                invokes.push(invoke);
            }
        }
    }

    /// What the test calls itself, through helpers of the tests, and in its class's set-up.
    pub fn callees_near(&self, test: &FoundTest) -> BTreeSet<Arc<Target>> {
        let mut pending = [self.invokes_of(test), self.invokes_of_set_up(test)].concat();
        let (mut seen, mut callees) = (HashSet::new(), BTreeSet::new());
        while let Some(Invoke { member, .. }) = pending.pop() {
            if seen.insert(member) {
                callees.extend(self.meaning(member).callee);
                let helper = self.helper(member).filter(|_| !member.descriptor.starts_with("()"));
                pending.extend(helper.into_iter().flat_map(|(class, method)| self.inlined(class, method)));
            }
        }
        callees
    }

    /// The method, if the module's tests declare it.
    pub fn helper(&self, member: &Member) -> Option<(&'a Class, &'a Method)> {
        self.index.tests.get(&member.owner)?;
        let (class, position) = self.index.resolve(member)?;
        self.index.tests.get(&class.name).map(|class| (&**class, &class.methods[position]))
    }

    pub fn reaches_target(&self, test: &FoundTest) -> bool {
        self.invokes_of(test).iter().any(|invoke| self.meaning(&invoke.member).is_target())
    }

    pub fn reaches_assertion(&self, test: &FoundTest) -> bool {
        let mut elements = test.method().annotations.iter().flat_map(|annotation| &annotation.elements);
        elements.any(|(key, _)| key.starts_with("expected"))
            || self.invokes_of(test).iter().any(|invoke| self.meaning(&invoke.member).oracle.is_some())
    }

    /// The asserting calls met so far.
    pub fn watched(&self) -> Vec<WatchedCall> {
        let known = self.known.read().expect("no writer panics");
        let declaring = |member: &Member| {
            self.index.resolve(member).map_or_else(|| member.owner.clone(), |(class, _)| class.name.clone())
        };
        let watched = |(member, meaning): (&Member, &Meaning)| {
            oracles::watched(member, &declaring(member), meaning.oracle?)
        };
        known.iter().filter_map(watched).sorted().dedup().collect()
    }
}

/// Constructors count, since they hold the fields' initializers.
fn runs_before_each(method: &Method) -> bool {
    let is_marked =
        |class: &str| ["/Before", "/BeforeEach", "/BeforeMethod"].iter().any(|it| class.ends_with(it));
    !method.is_static()
        && (matches!(&*method.name, "<init>" | "setUp")
            || method.annotations.iter().any(|it| is_marked(&it.class)))
}
