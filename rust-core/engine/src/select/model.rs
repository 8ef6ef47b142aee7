//! What select finds, as plain data for the later stages.

use crate::classes::{Class, ClassIndex, top_level_of};
use crate::report::Skip;
use crate::syntax::{Node, NodeId, SourceFile};
use crate::target::{Target, Type};
use crate::worker::{Framework, TestClass, WatchedCall};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

pub struct Selection {
    /// What any test calls, whatever the `tests` and `targets` settings say, so that captures stay reusable.
    pub targets: Vec<Target>,
    /// The classes that make up the suite.
    pub suite: Vec<TestClass>,
    /// The tests that have a site and an assertion, sorted.
    pub tests: Vec<Test>,
    /// The ids of tests that call a target and assert something, yet were skipped.
    pub unfit: Vec<String>,
    pub skipped: Vec<Skip>,
    pub watched: Vec<WatchedCall>,
    /// The declaring class and name of every test method.
    pub test_methods: BTreeSet<(String, String)>,
    /// Classes beside the tests that hold no test and that no other class names.
    pub unnamed_helpers: Vec<String>,
    /// The sources of the tests' classes and superclasses, by path.
    pub files: BTreeMap<String, Arc<SourceFile>>,
    pub classes: ClassIndex,
}

pub struct Test {
    /// `acme.CartTest#addsItem`
    pub id: String,
    /// The concrete class that runs it.
    pub class: Arc<Class>,
    pub declaring: Arc<Class>,
    pub method: String,
    pub descriptor: String,
    pub framework: Framework,
    /// Whether a JUnit 4 runner such as Mockito's or Spring's runs it.
    pub has_own_runner: bool,
    /// JUnit 4 runs it once for each row of a table in its class.
    pub has_class_table: bool,
    /// The source of the declaring class.
    pub file: Arc<SourceFile>,
    pub node: NodeId,
    pub sites: Vec<Site>,
    /// Steps from 0.
    pub assertions: Vec<Assertion>,
    /// Statements of the body itself that a trial can leave out: the steps after the assertions.
    pub statements: Vec<NodeId>,
    /// The expressions whose value a trial can replace.
    pub slots: Vec<Slot>,
}

pub struct Site {
    pub target: Arc<Target>,
    /// Counts the test's sites of this target, from 1.
    pub number: usize,
    /// Several when they pass the same constants or unchanged locals.
    pub calls: Vec<NodeId>,
    /// Pairs of a slot and a column: the arguments of the calls.
    pub bindings: Vec<(usize, usize)>,
    /// Pairs of a slot and a column: where an argument appears again.
    pub links: Vec<(usize, usize)>,
}

pub struct Slot {
    pub node: NodeId,
    /// The parameter's type, where the expression is the argument of a site.
    pub parameter: Option<Type>,
}

#[derive(Debug)]
pub struct Assertion {
    /// Its statements: one, or a `try` and the `fail` after it. The annotation of an `expected =`.
    pub nodes: Vec<NodeId>,
    pub form: Form,
    pub line: usize,
    /// Whether other values tell nothing, as for `isNotNull`.
    pub is_weak: bool,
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

impl Selection {
    pub fn declares_tests(&self, class: &str) -> bool {
        self.test_methods
            .range((class.to_owned(), String::new())..)
            .next()
            .is_some_and(|(found, _)| found == class)
    }
}

impl Test {
    /// The internal name of the outermost class round it.
    pub fn top_level_class(&self) -> &str {
        top_level_of(&self.class.name)
    }

    pub fn at(&self, id: NodeId) -> Node<'_> {
        self.file.source.node(id)
    }

    pub fn syntax(&self) -> Node<'_> {
        self.at(self.node)
    }

    pub fn body(&self) -> Node<'_> {
        self.syntax().field("body").expect("select keeps only tests with a body")
    }

    /// The annotation that makes it a test, unless its name or its class does.
    pub fn marker(&self) -> Option<Node<'_>> {
        ["Test", "ParameterizedTest", "RepeatedTest"].iter().find_map(|name| self.syntax().annotation(name))
    }

    /// The parameters that its own table of rows fills, unlike those that the framework injects.
    pub fn row_parameters(&self) -> Vec<Node<'_>> {
        const INJECTED: [&str; 5] = ["TestInfo", "TestReporter", "ITestContext", "XmlTest", "Method"];
        let has_table = self.marker().is_some_and(|marker| {
            marker.simple_name() != "Test" || marker.attribute("dataProvider").is_some()
        });
        let is_injected = |parameter: &Node| {
            ["TempDir", "Mock", "Captor", "Autowired"].iter().any(|name| parameter.annotation(name).is_some())
                || parameter.field("type").is_some_and(|kind| INJECTED.contains(&kind.simple_name()))
        };
        let parameters = self.syntax().field("parameters").into_iter().flat_map(Node::children);
        parameters.filter(|parameter| has_table && !is_injected(parameter)).collect()
    }

    pub fn span_of(&self, assertion: usize) -> Range<usize> {
        let nodes = &self.assertions[assertion].nodes;
        self.at(nodes[0]).start()..self.at(nodes[nodes.len() - 1]).end()
    }

    pub fn assertion_holds(&self, assertion: usize, node: NodeId) -> bool {
        self.assertions[assertion].nodes.iter().any(|own| self.at(*own).holds(self.at(node)))
    }

    pub fn test_class(&self) -> TestClass {
        TestClass { name: self.class.binary_name(), framework: self.framework }
    }
}

impl Site {
    pub fn columns(&self) -> Vec<Type> {
        self.target.parameters.iter().map(|parameter| parameter.kind.clone()).collect()
    }
}
