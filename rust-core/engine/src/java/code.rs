//! One module's Java: its classes, and the sources that the model's nodes and spans point into.

use super::classes::{Class, ClassIndex};
use super::syntax::{Node, SourceFile};
use crate::model::ids::{AssertionId, NodeId, SlotId};
use crate::model::request::Module;
use crate::model::test::Test;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::path::PathBuf;

pub struct Code {
    pub classes: ClassIndex,
    /// The sources of the selected tests' classes and superclasses, by path.
    pub files: BTreeMap<String, SourceFile>,
    pub roots: SourceRoots,
}

pub struct SourceRoots {
    /// The module's own, then its siblings'.
    main: Vec<PathBuf>,
    tests: Vec<PathBuf>,
    /// As the build declares it.
    pub encoding: Option<String>,
}

impl Code {
    /// Reads the classes. Sources are read once it is known which are needed.
    pub fn read(module: &Module, included_packages: &[String]) -> Code {
        let roots = SourceRoots {
            main: [&module.main_sources[..], &module.sibling_sources[..]].concat(),
            tests: module.test_sources.clone(),
            encoding: module.compiler.encoding.clone(),
        };
        Code { classes: ClassIndex::read(module, included_packages), files: BTreeMap::new(), roots }
    }

    pub fn of<'a>(&'a self, test: &'a Test) -> TestCode<'a> {
        TestCode { test, file: &self.files[&test.path] }
    }
}

impl SourceRoots {
    pub fn main_source(&self, class: &Class) -> Option<SourceFile> {
        self.read(&self.main, class.source_path())
    }

    /// Those of them that exist.
    pub fn test_sources(&self, paths: BTreeSet<String>) -> BTreeMap<String, SourceFile> {
        paths.into_par_iter().filter_map(|path| Some((path.clone(), self.read(&self.tests, path)?))).collect()
    }

    fn read(&self, roots: &[PathBuf], path: String) -> Option<SourceFile> {
        let mut roots = roots.iter().filter(|_| path.ends_with(".java"));
        let bytes = roots.find_map(|root| std::fs::read(root.join(&path)).ok())?;
        Some(SourceFile::new(path, &bytes, self.encoding.as_deref()))
    }
}

/// A test, seen with its source.
#[derive(Clone, Copy)]
pub struct TestCode<'a> {
    pub test: &'a Test,
    pub file: &'a SourceFile,
}

impl Deref for TestCode<'_> {
    type Target = Test;

    fn deref(&self) -> &Test {
        self.test
    }
}

impl<'a> TestCode<'a> {
    pub fn at(self, id: NodeId) -> Node<'a> {
        self.file.source.node(id)
    }

    pub fn syntax(self) -> Node<'a> {
        self.at(self.node)
    }

    pub fn body(self) -> Node<'a> {
        self.syntax().field("body").expect("select keeps only tests with a body")
    }

    /// The first statement of an assertion.
    pub fn assertion(self, assertion: AssertionId) -> Node<'a> {
        self.at(self.assertions[assertion].nodes[0])
    }

    pub fn slot(self, slot: SlotId) -> Node<'a> {
        self.at(self.slots[slot].node)
    }

    /// The annotation that makes it a test, unless its name or its class does.
    pub fn marker(self) -> Option<Node<'a>> {
        ["Test", "ParameterizedTest", "RepeatedTest"].iter().find_map(|name| self.syntax().annotation(name))
    }

    /// The parameters that its own table of rows fills, unlike those that the framework injects.
    pub fn row_parameters(self) -> Vec<Node<'a>> {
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

    pub fn assertion_holds(self, assertion: AssertionId, node: Node) -> bool {
        self.assertions[assertion].nodes.iter().any(|own| self.at(*own).holds(node))
    }

    /// Where the code ends that can affect these assertions.
    pub fn end_of(self, assertions: &[AssertionId]) -> usize {
        if self.expects_exception() {
            return self.body().end();
        }
        let repeats = |node: &Node| {
            node.is_loop() || matches!(node.kind(), "lambda_expression" | "object_creation_expression")
        };
        let end_of = |&assertion: &AssertionId| {
            let around = self.assertion(assertion).ancestors().take_while(|node| node.id != self.node);
            match around.filter(repeats).last() {
                Some(outer) if outer.is_loop() => outer.end(),
                Some(_) => self.body().end(),
                None => self.assertions[assertion].span.end,
            }
        };
        assertions.iter().map(end_of).max().unwrap_or(0)
    }
}
