//! A module's tests, with their sites and assertions.

use super::ids::{ActionId, AssertionId, NodeId, Part, SiteId, SlotId, SubjectId, TestId, TiVec};
use super::names::{NameForm, package_of, top_level_of};
use super::observation::Subject;
use super::probe::WatchedCall;
use super::reason::Skip;
use super::suite::{Framework, TestClass};
use super::target::Target;
use super::trial::Effects;
use super::types::Type;
use super::web::WebClient;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

#[derive(Default)]
pub struct Selection {
    /// What any test calls, whatever the `tests` and `targets` settings say, so that captures stay reusable.
    pub targets: Vec<Target>,
    /// The classes that make up the suite.
    pub suite: Vec<TestClass>,
    /// Tests in those classes, or in their suites, that must not run.
    pub excluded: Vec<TestId>,
    /// The tests that have a site and an assertion, sorted.
    pub tests: Vec<Test>,
    /// For each class of the suite, and for each package, the blank test that scripts are written as.
    pub hosts: Vec<Test>,
    /// Every test that is not disabled, whether or not the build's unit tests include it.
    pub enabled: Vec<TestId>,
    /// Tests that call a target and assert something, yet were skipped.
    pub unfit: Vec<TestId>,
    pub skipped: Vec<Skip>,
    pub watched: Vec<WatchedCall>,
    pub concurrency: Concurrency,
    /// For each top-level class of `tests`, how to name what is generated from it.
    pub name_forms: BTreeMap<String, NameForm>,
    /// The declaring class and name of every test method, run or not, and of its versions in other classes.
    pub test_methods: BTreeSet<(String, String)>,
    /// Classes beside the tests that hold no test and that no other class names.
    pub unnamed_helpers: Vec<String>,
}

/// How the build runs tests at the same time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Concurrency {
    /// Jupiter may do so where a class asks for it.
    pub jupiter_on_request: bool,
    pub jupiter_by_default: bool,
    /// JUnit 4 or TestNG does, on threads.
    pub threads: bool,
    pub forks: bool,
}

pub struct Test {
    pub id: TestId,
    /// The internal name of the concrete class that runs it.
    pub class: String,
    /// The internal name of the class that holds its code.
    pub declaring: String,
    /// The internal name of the class that its framework is given: its own, or one round it.
    pub entry: String,
    /// The Java release that it was compiled for.
    pub level: u16,
    pub method: String,
    pub descriptor: String,
    pub framework: Framework,
    /// Nothing where its name or its class makes it a test.
    pub marker: Option<Marker>,
    /// Whether a JUnit 4 runner such as Mockito's or Spring's runs it.
    pub has_own_runner: bool,
    /// JUnit 4 runs it once for each row of a table in its class.
    pub has_class_table: bool,
    /// The source of the declaring class, below its root. Nodes and spans are of this file.
    pub path: String,
    pub node: NodeId,
    pub sites: TiVec<SiteId, Site>,
    pub assertions: TiVec<AssertionId, Assertion>,
    pub actions: TiVec<ActionId, Action>,
    /// Its `catch` clauses, and the calls such as `assertThrows` that give what they caught.
    pub catchers: Vec<NodeId>,
    /// The calls that throw what its soft assertions have collected.
    pub reports: Vec<NodeId>,
    pub slots: TiVec<SlotId, Slot>,
    pub subjects: TiVec<SubjectId, Subject>,
    /// Of a host whose scripts send requests. They run as a test of its class, after its set-up.
    pub client: Option<WebClient>,
}

/// The annotation that makes a method a test.
#[derive(Clone, Debug, Default)]
pub struct Marker {
    /// Its simple name.
    pub name: String,
    /// Whether the test's parameters come from a table of its own.
    pub has_table: bool,
    /// Where it is composed of a framework's annotation: what else it is composed of, as Java.
    pub companions: Option<Vec<String>>,
}

pub struct Site {
    pub target: Arc<Target>,
    /// Counts the test's sites of this target, from 1.
    pub number: usize,
    /// Several when they pass the same constants or unchanged locals.
    pub calls: Vec<NodeId>,
    /// Of the first call.
    pub line: usize,
    /// For each call in turn, the expressions that a row stands in for.
    pub bindings: Vec<Binding>,
    /// Where some of those are in set-up: the statements of it that a generated test takes into its body.
    pub prelude: Vec<NodeId>,
    /// Where an argument appears again.
    pub links: Vec<Binding>,
}

/// A slot that takes its value from the row.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Binding {
    pub slot: SlotId,
    pub column: usize,
}

/// An expression whose value a trial can replace.
pub struct Slot {
    pub node: NodeId,
    /// The parameter's type, where the expression is the argument of a site.
    pub parameter: Option<Type>,
    /// Where it is all the arguments of a varargs parameter: their bytes. `node` is the first, or else their list.
    pub varargs: Option<Range<usize>>,
}

/// Code that asserts nothing by itself, and that a trial can leave out.
#[derive(Debug)]
pub struct Action {
    pub node: NodeId,
    pub form: ActionForm,
}

#[derive(Debug, PartialEq)]
pub enum ActionForm {
    Statement,
    /// A statement that gives a local its first value. Left out, it stores this literal instead.
    FirstValue {
        value: NodeId,
        zero: &'static str,
    },
    /// A call in a chain, whose receiver and result are both of this class. Left out, it gives the receiver.
    ChainedCall {
        class: String,
    },
}

#[derive(Debug)]
pub struct Assertion {
    /// Its statements: one, or a `try` and the `fail` after it. The annotation of an `expected =`.
    /// In a group such as `assertAll`, a lambda's body.
    pub nodes: Vec<NodeId>,
    /// From the first of them to the last, in bytes.
    pub span: Range<usize>,
    pub form: Form,
    pub line: usize,
    /// Whether other values tell nothing, as for `isNotNull`.
    pub is_weak: bool,
    /// Whether its failure is collected, and thrown only later.
    pub is_soft: bool,
    /// Whether leaving it out could keep a loop from ending.
    pub may_drive_loop: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Its failure can be caught, and the test go on.
    Free,
    /// It gives a value that later code needs, so its failure ends the test.
    Pinned,
    /// The test as a whole must throw.
    Expectation,
}

impl Concurrency {
    /// The name of a file that the test writes, if the build may run it beside its copy. Within one JVM, Jupiter
    /// can be told to keep the two apart.
    pub fn contested_file<'e>(self, test: &Test, effects: &'e Effects) -> Option<&'e str> {
        let may_overlap = self.forks || self.threads && test.framework != Framework::Jupiter;
        let mut fixed = effects.written.iter().filter(|it| !it.contains('*') && !it.ends_with('/'));
        fixed.next().filter(|_| may_overlap)?.rsplit('/').next()
    }
}

impl Selection {
    pub fn declares_tests(&self, class: &str) -> bool {
        let mut from_class = self.test_methods.range((class.to_owned(), String::new())..);
        from_class.next().is_some_and(|(found, _)| found == class)
    }

    /// Whether a class inside it does. A subclass would run those too.
    pub fn nests_tests(&self, class: &str) -> bool {
        let mut inside = self.test_methods.range((format!("{class}$"), String::new())..);
        inside.next().is_some_and(|(found, _)| found.starts_with(&format!("{class}$")))
    }
}

impl Test {
    /// The internal name of the outermost class round it, or of the subclass of that in which it runs.
    pub fn top_level_class(&self) -> &str {
        top_level_of(&self.entry)
    }

    /// Whether its class is nested in a superclass of its entry.
    pub fn has_inherited_class(&self) -> bool {
        top_level_of(&self.class) != self.top_level_class()
    }

    /// As in `acme/shop`.
    pub fn package(&self) -> &str {
        package_of(&self.entry)
    }

    /// What follows the top-level name in the name of its entry.
    pub fn nested_entry(&self) -> &str {
        &self.entry[self.top_level_class().len()..]
    }

    pub fn test_class(&self) -> TestClass {
        TestClass { name: self.class.replace('/', "."), framework: self.framework }
    }

    /// Whether it is a blank that lends its class and its style to scripts. Its source is proze's own.
    pub fn is_host(&self) -> bool {
        self.method.is_empty()
    }

    /// Whether its author runs it on a table of rows.
    pub fn has_table(&self) -> bool {
        self.has_class_table || self.marker.as_ref().is_some_and(|marker| marker.has_table)
    }

    /// In source order, each before those inside it.
    pub fn parts(&self) -> Vec<Part> {
        let assertions = self.assertions.keys().map(Part::Assertion);
        let mut parts: Vec<Part> = assertions.chain(self.actions.keys().map(Part::Action)).collect();
        parts.sort_by_key(|part| self.node_of(*part));
        parts
    }

    /// The first, where it has several.
    pub fn node_of(&self, part: Part) -> NodeId {
        match part {
            Part::Assertion(assertion) => self.assertions[assertion].nodes[0],
            Part::Action(action) => self.actions[action].node,
        }
    }

    pub fn is_chained(&self, part: Part) -> bool {
        matches!(part, Part::Action(it) if matches!(self.actions[it].form, ActionForm::ChainedCall { .. }))
    }

    pub fn expects_exception(&self) -> bool {
        self.assertions.iter().any(|assertion| assertion.form == Form::Expectation)
    }
}

impl Assertion {
    /// Whether a trial may run the test without it.
    pub fn can_be_left_out(&self) -> bool {
        self.form == Form::Free && !self.may_drive_loop
    }
}
