//! One module's Java: its classes, and the sources that the model's nodes and spans point into.

use super::authorship::BuildFolders;
use super::classes::{Class, ClassIndex, DESCRIPTOR, Descriptor};
use super::habits::Habits;
use super::syntax::{Edits, Node, SourceFile};
use crate::model::case::Input;
use crate::model::ids::{AssertionId, NodeId, Part, SlotId, SubjectId};
use crate::model::outcome::Outcome;
use crate::model::request::Module;
use crate::model::test::{Form, Site, Test};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Deref, Range};
use std::path::PathBuf;
use std::sync::OnceLock;

pub struct Code {
    pub classes: ClassIndex,
    /// The sources of the selected tests' classes and their supertypes, by path.
    pub files: BTreeMap<String, SourceFile>,
    pub roots: SourceRoots,
    /// Whether a test can be a Jupiter `@ParameterizedTest` with no change to the build.
    pub has_jupiter_params: bool,
    habits: OnceLock<Habits>,
}

pub struct SourceRoots {
    /// The module's own, then its siblings'.
    main: Vec<PathBuf>,
    tests: Vec<PathBuf>,
    /// The folders on the tests' class path.
    resources: Vec<PathBuf>,
    /// Of those that may name a nested class.
    resource_texts: OnceLock<Vec<String>>,
    /// Such as `target`.
    build_dir: Option<PathBuf>,
    pub(super) built: BuildFolders,
    /// As the build declares it.
    pub encoding: Option<String>,
}

impl Code {
    /// Reads the classes. Sources are read once it is known which are needed.
    pub fn read(module: &Module, included_packages: &[String]) -> Code {
        let built = module.siblings.iter().filter_map(|sibling| sibling.build_dir.clone());
        let roots = SourceRoots {
            main: [&module.main_sources[..], &module.sibling_sources[..]].concat(),
            tests: module.test_sources.clone(),
            resources: module.class_path.iter().filter(|path| path.is_dir()).cloned().collect(),
            resource_texts: OnceLock::new(),
            build_dir: module.output_dir.parent().map(PathBuf::from),
            built: BuildFolders::new(built.chain(module.build_dir().map(PathBuf::from)).collect()),
            encoding: module.compiler.encoding.clone(),
        };
        let classes = ClassIndex::read(module, included_packages);
        let descriptor =
            module.test_classes.iter().find_map(|folder| std::fs::read(folder.join(DESCRIPTOR)).ok());
        let gives_params = |name: &String| name == "org.junit.jupiter.params" || name == "org.junit.jupiter";
        let reads_params = descriptor
            .and_then(|bytes| Descriptor::parse(&bytes))
            .is_none_or(|tests| tests.requires.iter().any(gives_params));
        let has_jupiter_params =
            reads_params && classes.compiles_with("org/junit/jupiter/params/ParameterizedTest");
        Code { classes, files: BTreeMap::new(), roots, has_jupiter_params, habits: OnceLock::new() }
    }

    /// Whether it is the host for a class that has no tests, and so stands in a class that does not exist.
    pub fn is_made_up(&self, test: &Test) -> bool {
        test.is_host() && self.classes.tests[&test.class].source_path() == test.path
    }

    pub fn habits(&self) -> &Habits {
        self.habits.get_or_init(|| Habits::of(self.files.values()))
    }

    pub fn of<'a>(&'a self, test: &'a Test) -> TestCode<'a> {
        TestCode { test, file: &self.files[&test.path] }
    }
}

impl SourceRoots {
    pub fn main_source(&self, class: &Class) -> Option<SourceFile> {
        self.read(&self.main, class.source_path())
    }

    /// The names of the files and folders that tests find in a package, but for classes.
    pub fn resources_in(&self, package: &str) -> Vec<String> {
        let entries = self.resources.iter().flat_map(|root| std::fs::read_dir(root.join(package))).flatten();
        let names = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
        names.filter(|name| !name.ends_with(".class")).collect()
    }

    /// The texts of the small resources that hold these words.
    pub fn resources_with(&self, words: &str) -> impl Iterator<Item = String> {
        const MOST_BYTES: u64 = 64 << 10;
        let texts = self.resource_texts.get_or_init(|| {
            let files = self.resources.iter().flat_map(|root| crate::files::files_below(root));
            let is_small = |file: &PathBuf| file.metadata().is_ok_and(|it| it.len() <= MOST_BYTES);
            let files = files.filter(|(name, file)| !name.ends_with(".class") && is_small(file));
            files
                .filter_map(|(_, file)| std::fs::read_to_string(file).ok())
                .filter(|it| it.contains('$'))
                .collect()
        });
        texts.iter().filter(move |text| text.contains(words)).cloned()
    }

    pub fn test_source(&self, path: String) -> Option<SourceFile> {
        self.read(&self.tests, path)
    }

    /// Where a source of the project's code lies, given its path below a root.
    pub fn main_file(&self, path: &str) -> Option<PathBuf> {
        self.main.iter().map(|root| root.join(path)).find(|file| file.is_file())
    }

    pub fn test_file(&self, path: &str) -> Option<PathBuf> {
        self.tests.iter().map(|root| root.join(path)).find(|file| file.is_file())
    }

    /// Whether the build makes this test source, so that a change to it would not last.
    pub fn is_built(&self, path: &str) -> bool {
        let apart =
            self.build_dir.iter().find(|dir| self.tests.first().is_some_and(|it| !it.starts_with(dir)));
        apart.zip(self.test_file(path)).is_some_and(|(dir, file)| file.starts_with(dir))
    }

    /// Those of them that exist.
    pub fn test_sources(&self, paths: BTreeSet<String>) -> BTreeMap<String, SourceFile> {
        paths.into_par_iter().filter_map(|path| Some((path.clone(), self.test_source(path)?))).collect()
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

    /// The last assertion or action that began before a trial threw.
    pub fn thrower(self, outcome: &Outcome) -> Option<Node<'a>> {
        outcome.thrown_in.map(|it| self.at(self.node_of(Part::from_probe(it, self.assertions.len()))))
    }

    pub fn slot(self, slot: SlotId) -> Node<'a> {
        self.at(self.slots[slot].node)
    }

    /// What the site's first call has for this column, unless that is a list of arguments.
    pub fn input(self, site: &Site, column: usize) -> Option<Node<'a>> {
        let slot = site.bindings.get(column)?.slot;
        self.slots[slot].varargs.is_none().then(|| self.slot(slot))
    }

    /// The same for an input. A script's has nothing.
    pub fn written_for(self, input: &Input) -> Option<Node<'a>> {
        input.argument().and_then(|it| self.input(&self.test.sites[it.site], it.column))
    }

    /// The bytes that a slot takes, and what must stand before a new argument there.
    pub fn place_of(self, slot: SlotId) -> (Range<usize>, &'static str) {
        let node = self.slot(slot);
        let follows_another = node.is("argument_list") && node.children().next().is_some();
        (self.slots[slot].varargs.clone().unwrap_or(node.span()), if follows_another { ", " } else { "" })
    }

    pub fn fill(self, slot: SlotId, text: &str, edits: &mut Edits) {
        let (span, comma) = self.place_of(slot);
        edits.replace(span, format!("{comma}{text}"));
    }

    /// Where the site's first call stands in the body. One in set-up comes before it all.
    pub fn span_of(self, site: &Site) -> Range<usize> {
        let (call, body) = (self.at(site.calls[0]), self.body());
        if body.holds(call) { call.span() } else { body.start()..body.start() }
    }

    pub fn subject(self, subject: SubjectId) -> Node<'a> {
        self.at(self.subjects[subject].node)
    }

    /// Whether it expects the JVM to run out of memory or stack.
    pub fn depends_on_machine(self) -> bool {
        ["OutOfMemoryError", "StackOverflowError"].iter().any(|error| self.syntax().text().contains(error))
    }

    /// The assertion that this statement starts.
    pub fn assertion_at(self, statement: Node) -> Option<AssertionId> {
        self.assertions.position(|it| it.nodes[0] == statement.id)
    }

    /// Whether an expression is sure to run with its statement, and an assertion could stand in that one's place.
    pub fn is_in_plain_view(self, node: Node) -> bool {
        let Some(statement) = node.statement() else { return false };
        let is_plain = |part: Node| match part.kind() {
            "lambda_expression" | "class_body" | "ternary_expression" | "if_statement"
            | "switch_expression" | "finally_clause" | "while_statement" | "do_statement" => false,
            "binary_expression" => !["&&", "||"].iter().any(|it| part.text().contains(it)),
            // Its body is meant to throw.
            _ if part.is_try() => {
                self.assertion_at(part).is_none() || !part.field("body").is_some_and(|it| it.holds(node))
            }
            _ => true,
        };
        matches!(statement.kind(), "expression_statement" | "local_variable_declaration")
            && statement.parent().is_statement_list()
            && self.assertion_at(statement).is_none_or(|it| self.assertions[it].form == Form::Free)
            && node.ancestors().take_while(|it| it.id != self.node).all(is_plain)
    }

    /// The annotation that makes it a test, unless its name or its class does.
    pub fn marker(self) -> Option<Node<'a>> {
        self.syntax().annotation(&self.test.marker.as_ref()?.name)
    }

    /// The parameters that its own table of rows fills, unlike those that the framework injects.
    pub fn row_parameters(self) -> Vec<Node<'a>> {
        const INJECTED: [&str; 6] =
            ["TestInfo", "TestReporter", "SoftAssertions", "ITestContext", "XmlTest", "Method"];
        let has_table = self.test.marker.as_ref().is_some_and(|marker| marker.has_table);
        let is_injected = |parameter: &Node| {
            ["TempDir", "Mock", "Captor", "Autowired"].iter().any(|name| parameter.annotation(name).is_some())
                || parameter.field("type").is_some_and(|kind| INJECTED.contains(&kind.simple_name()))
        };
        self.syntax().parameters().filter(|parameter| has_table && !is_injected(parameter)).collect()
    }

    pub fn assertion_holds(self, assertion: AssertionId, node: Node) -> bool {
        self.assertions[assertion].nodes.iter().any(|own| self.at(*own).holds(node))
    }

    /// Where the code ends that can affect the checks at these places.
    pub fn end_of(self, places: &[Node]) -> usize {
        if self.expects_exception() {
            return self.body().end();
        }
        let repeats =
            |node: &Node| node.is_loop() || matches!(node.kind(), "lambda_expression" | "class_body");
        let end_of = |place: &Node| {
            let outer = place.ancestors().take_while(|node| node.id != self.node).filter(repeats).last();
            match outer {
                Some(outer) if outer.is_loop() || self.catcher_of(*place).is_some() => {
                    outer.statement().unwrap_or(outer).end()
                }
                Some(_) => self.body().end(),
                None => place.statement().unwrap_or(*place).end(),
            }
        };
        places.iter().map(end_of).max().unwrap_or(0)
    }

    /// The statement in the body that would catch what this call throws: a `try`, or one with `assertThrows`.
    pub fn catcher_of(self, call: Node<'a>) -> Option<Node<'a>> {
        let is_catcher = |outer: &Node| match outer.kind() {
            "try_statement" => {
                outer.child("finally_clause").is_none()
                    && outer.children().any(|it| self.catchers.contains(&it.id))
            }
            _ => self.catchers.contains(&outer.id) && outer.is_call(),
        };
        let catcher = call.ancestors().take_while(|it| it.id != self.node).find(is_catcher)?;
        let code = catcher
            .field("body")
            .or_else(|| catcher.arguments().into_iter().find_map(|it| it.field("body")))?;
        let is_direct = code.holds(call) && (!code.is("block") || call.statement()?.parent() == code);
        catcher.statement().filter(|it| is_direct && it.parent() == self.body())
    }
}
