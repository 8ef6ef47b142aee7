//! The code that tests refer to which did not pass in proze's run of the suite: those of another phase, profile or
//! source set, and those that need what this machine lacks.

use crate::java::classes::{Class, ClassIndex, Invoke, Member, Method};
use crate::model::ids::TestId;
use crate::model::mutant::MutantId;
use crate::model::names::simple_name;
use crate::model::suite::SuiteRun;
use crate::model::test::Selection;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

/// The methods that they call: directly, through their helpers, or through methods that the suite does not run.
#[derive(Default)]
pub struct UnrunTests(HashSet<Member>);

impl UnrunTests {
    /// `suite` must have been measured. `sources` are those of such tests that the module's own classes do not hold.
    pub fn of(
        selection: &Selection,
        suite: &SuiteRun,
        sources: &[PathBuf],
        classes: &ClassIndex,
    ) -> UnrunTests {
        let mut pending = [unrun_tests(selection, suite, classes), named_in(sources, classes)].concat();
        let supertypes =
            |class: &Class| classes.hierarchy(&class.name).into_iter().skip(1).map(|it| it.name.clone());
        let own = classes.own.values().filter(|_| !pending.is_empty());
        let subtypes = own.flat_map(|class| supertypes(class).map(move |it| (it, class))).into_group_map();
        let (lines, mut found, mut with_code) = (suite.lines(), HashSet::new(), HashMap::new());
        while let Some(member) = pending.pop() {
            let owner = &member.owner;
            let is_ours = classes.own.contains_key(owner) || classes.tests.contains_key(owner);
            if !is_ours || !found.insert(member.clone()) {
                continue;
            }
            let heirs = subtypes.get(owner).into_iter().flatten().filter(|_| member.name != "<init>");
            let kin =
                heirs.map(|it| it.name.clone()).chain(classes.resolve(&member).map(|it| it.0.name.clone()));
            pending.extend(kin.map(|owner| Member { owner, ..member.clone() }));
            let Some(class) = with_code.entry(owner.clone()).or_insert_with(|| classes.with_code(owner))
            else {
                continue;
            };
            let start = suite.entered.get(owner).filter(|start| lines.shares_class_with(start));
            let is_run = |call: &Invoke| {
                start.zip(call.line).is_some_and(|(it, line)| it.other_line(0, line).meets(&lines))
            };
            let calls = class.method(&member.name, &member.descriptor).map_or(&[][..], |it| &it.invokes);
            pending
                .extend(calls.iter().filter(|_| !calls.iter().any(is_run)).map(|call| call.member.clone()));
            // A framework may call the rest of an object that only they make.
            if start.is_none() && member.name == "<init>" && classes.own.contains_key(owner) {
                pending.extend(class.methods.iter().map(|method| member_of(class, method)));
            }
        }
        UnrunTests(found)
    }

    pub(super) fn refer_to(&self, id: &MutantId) -> bool {
        let (name, descriptor) = (id.method.clone(), id.descriptor.clone());
        self.0.contains(&Member { owner: id.class.replace('.', "/"), name, descriptor })
    }
}

/// With their set-up, where no test of their class has run.
fn unrun_tests(selection: &Selection, suite: &SuiteRun, classes: &ClassIndex) -> Vec<Member> {
    let mut all = Vec::new();
    for (class, tests) in selection.enabled.iter().into_group_map_by(|id| id.class_and_method().0) {
        let left: Vec<&TestId> = tests.iter().copied().filter(|id| suite.objection(id).is_some()).collect();
        let is_left =
            |name: &str| left.len() == tests.len() || left.iter().any(|id| id.class_and_method().1 == name);
        for holder in classes
            .hierarchy(&class.replace('.', "/"))
            .iter()
            .filter(|it| classes.tests.contains_key(&it.name))
        {
            all.extend(holder.methods.iter().filter(|it| is_left(&it.name)).map(|it| member_of(holder, it)));
        }
    }
    all
}

/// These sources need not be compiled, so their words must do.
fn named_in(sources: &[PathBuf], classes: &ClassIndex) -> Vec<Member> {
    let by_name = classes.own.values().into_group_map_by(|class| simple_name(&class.name));
    let mut all = Vec::new();
    for bytes in sources.iter().flat_map(std::fs::read) {
        let text = String::from_utf8_lossy(&bytes);
        let words: HashSet<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let namesakes = words.iter().filter_map(|word| by_name.get(word)).flatten();
        for class in namesakes.filter(|class| text.contains(&class.package().replace('/', "."))) {
            let is_made = text.contains(&format!("new {}(", simple_name(&class.name)));
            let named =
                class.methods.iter().filter(|it| words.contains(&*it.name) || is_made && it.name == "<init>");
            all.extend(named.map(|method| member_of(class, method)));
        }
    }
    all
}

fn member_of(class: &Class, method: &Method) -> Member {
    Member { owner: class.name.clone(), name: method.name.clone(), descriptor: method.descriptor.clone() }
}
