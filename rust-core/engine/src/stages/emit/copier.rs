//! Takes the tests out of the classes that a generated file copies.

use super::draft::Draft;
use super::layout::SourceClass;
use super::leniency::allow_unused_stubs;
use super::namesakes::name_default_files;
use super::prune::words;
use crate::java::code::Code;
use crate::java::style::reindent;
use crate::java::syntax::{Edits, Node, NodeId};
use crate::model::ready::Fixture;
use crate::model::test::Selection;
use std::collections::{BTreeSet, HashSet};

pub struct Copier<'a> {
    selection: &'a Selection,
    code: &'a Code,
    drafts: &'a [Draft<'a>],
    fixture: Fixture,
    /// Tests that a draft calls or depends on.
    called: HashSet<String>,
    /// TestNG's `dependsOnMethods` needs those to stay tests.
    keeps_tests: bool,
}

impl<'a> Copier<'a> {
    pub fn new(
        drafts: &'a [Draft],
        selection: &'a Selection,
        code: &'a Code,
        fixture: Fixture,
        keeps_tests: bool,
    ) -> Copier<'a> {
        Copier { selection, code, drafts, fixture, called: called_names(drafts, code), keeps_tests }
    }

    /// Makes the class's annotations fit a copy, and adds `more`.
    pub fn annotate(&self, original: &SourceClass, edits: &mut Edits, more: Option<String>) {
        name_default_files(edits, &original.class, original.node, self.code);
        let lenient = self.fixture.is_fallback().then(|| allow_unused_stubs(edits, original)).flatten();
        for annotation in lenient.into_iter().chain(more) {
            edits.insert(original.node.start(), format!("{annotation}\n{}", original.node.indent()));
        }
    }

    /// Whether a draft stands in this class, in one inside it, or in one that inherits from it.
    fn holds_draft(&self, class: &str) -> bool {
        self.drafts.iter().any(|draft| {
            format!("{}$", draft.host.class).starts_with(&format!("{class}$"))
                || self.code.classes.hierarchy(&draft.host.class).iter().any(|base| base.name == class)
        })
    }

    /// The test methods of the class, and its nested test classes that hold no draft.
    pub fn tests_in(&self, original: &SourceClass, edits: &mut Edits) -> BTreeSet<NodeId> {
        let mut gone = BTreeSet::new();
        let mut pending = vec![(original.node, original.class.name.clone())];
        while let Some((class, name)) = pending.pop() {
            for member in class.members() {
                let nested = format!("{name}${}", member.name());
                let is_test = member.is("method_declaration") && self.is_test(&name, member);
                if is_test && self.called.contains(&*member.name()) {
                    if let Some(annotation) = member.annotation("Test").filter(|_| !self.keeps_tests) {
                        edits.remove_word(annotation);
                    }
                } else if member.is_type() && self.holds_draft(&nested) {
                    pending.push((member, nested));
                } else if is_test
                    || member.is_type()
                        && (member.annotation("Nested").is_some()
                            || self.selection.declares_tests(&nested) && !self.is_named(member))
                {
                    gone.insert(member.id);
                }
            }
        }
        gone
    }

    /// The nested classes of a superclass that a draft stands in.
    pub fn inherited_classes<'c>(&self, ancestor: &SourceClass<'c>) -> Vec<Node<'c>> {
        let holds = |member: &Node| {
            let start = format!("{}${}$", ancestor.class.name, member.name());
            member.is_type() && self.drafts.iter().any(|it| format!("{}$", it.host.class).starts_with(&start))
        };
        ancestor.node.members().into_iter().filter(holds).collect()
    }

    /// A class of tests may be what another test runs.
    fn is_named(&self, class: Node) -> bool {
        let mut bodies = self.drafts.iter().flat_map(|draft| &draft.methods);
        bodies.any(|method| method.body.contains(&format!("{}.class", class.name())))
    }

    /// A helper may overload the name of a test.
    fn is_test(&self, class: &str, method: Node) -> bool {
        let could_be = method.annotations().next().is_some() || method.parameters().next().is_none();
        could_be && self.selection.test_methods.contains(&(class.to_owned(), method.name().into_owned()))
    }

    /// Its nested classes that hold a draft are left to [`Copier::inherited_classes`].
    pub fn base_class(&self, ancestor: &SourceClass) -> String {
        let mut edits = Edits::new(&ancestor.file.source);
        let mut gone = self.tests_in(ancestor, &mut edits);
        let moved = self.inherited_classes(ancestor);
        gone.retain(|id| !moved.iter().any(|class| class.holds(ancestor.file.source.node(*id))));
        gone.extend(moved.iter().map(|class| class.id));
        edits.remove_all(&gone);
        self.annotate(ancestor, &mut edits, None);
        let class = ancestor.node;
        let disabling = ["Disabled", "Ignore"].map(|name| class.annotation(name));
        let modifiers = ["public", "protected", "private", "static"].map(|word| class.modifier(word));
        disabling.into_iter().chain(modifiers).flatten().for_each(|word| edits.remove_word(word));
        let keyword = class.field("name").and_then(|name| class.source.text[..name.start()].rfind("class"));
        if let Some(at) = keyword.filter(|_| ancestor.class.is_concrete()) {
            edits.insert(at, "abstract ");
        }
        reindent(&edits.text_of(class.span()), class.indent(), "")
    }
}

fn called_names(drafts: &[Draft], code: &Code) -> HashSet<String> {
    let of_method = |method: Node| -> Vec<String> {
        let called = method.find_all("method_invocation").filter(|node| {
            node.arguments().is_empty()
                && node.field("object").is_none_or(|object| matches!(object.kind(), "this" | "super"))
        });
        let depended_on = method.annotation("Test").and_then(|test| test.attribute("dependsOnMethods"));
        called.map(|call| call.name().into_owned()).chain(depended_on.into_iter().flat_map(words)).collect()
    };
    let mut pending: Vec<String> = drafts.iter().flat_map(|draft| of_method(draft.test.syntax())).collect();
    let mut called = HashSet::new();
    let hierarchy = code.classes.hierarchy(&drafts[0].host.class);
    let files: Vec<_> = hierarchy.iter().filter_map(|class| code.files.get(&class.source_path())).collect();
    while let Some(name) = pending.pop() {
        if called.insert(name.clone()) {
            let methods = files.iter().flat_map(|file| file.source.root().find_all("method_declaration"));
            pending.extend(methods.filter(|method| method.name() == name).flat_map(of_method));
        }
    }
    called
}
