//! Where a file's drafts go: which idiom they take, and which superclasses must be copied with them.

use super::draft::Draft;
use super::method::Idiom;
use crate::java::classes::{Class, ClassIndex};
use crate::java::code::Code;
use crate::java::syntax::{Node, SourceFile};
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use std::sync::Arc;

/// A class of the tests with its source.
pub struct SourceClass<'a> {
    pub class: Arc<Class>,
    pub file: &'a SourceFile,
    pub node: Node<'a>,
}

impl<'a> SourceClass<'a> {
    pub fn of(name: &str, code: &'a Code) -> Result<SourceClass<'a>, Refusal> {
        let found = || {
            let class = code.classes.tests.get(name)?.clone();
            let file =
                code.files.get(&class.source_path()).filter(|file| file.source.error_line.is_none())?;
            Some(SourceClass { node: file.source.class_named(class.local_name())?, class, file })
        };
        found().ok_or_else(|| Refusal::UnusableSource { class: name.replace('/', ".") })
    }

    /// The superclasses up to the last that declares a test. To extend those would run all their tests again.
    pub fn ancestors(&self, selection: &Selection, code: &'a Code) -> Result<Vec<SourceClass<'a>>, Refusal> {
        let chain: Vec<_> = code
            .classes
            .superclasses(&self.class.name)
            .into_iter()
            .skip(1)
            .take_while(|class| code.classes.tests.contains_key(&class.name))
            .collect();
        let count =
            chain.iter().rposition(|class| selection.declares_tests(&class.name)).map_or(0, |last| last + 1);
        chain[..count].iter().map(|class| SourceClass::of(&class.name, code)).collect()
    }

    pub fn constructors(&self) -> Vec<Node<'a>> {
        self.node.members().into_iter().filter(|member| member.is("constructor_declaration")).collect()
    }
}

pub fn idiom(drafts: &[Draft], top: &SourceClass, classes: &ClassIndex, is_cautious: bool) -> Idiom {
    let framework = drafts[0].test.framework;
    let hierarchy = classes.superclasses(&top.class.name);
    let overrides_run = hierarchy
        .iter()
        .take_while(|class| class.name != "junit/framework/TestCase")
        .any(|class| ["runTest", "runBare"].iter().any(|name| class.method(name, "()V").is_some()));
    let can_be_made = |constructor: &Node| {
        takes_nothing(*constructor)
            || only_passes_name(*constructor)
                && hierarchy.get(1).is_some_and(|parent| parent.method("<init>", "()V").is_some())
    };
    match framework {
        Framework::Jupiter => Idiom::MethodSource,
        Framework::TestNg => Idiom::DataProvider,
        _ if is_cautious
            || classes.class("org/junit/runners/Parameterized").is_none()
            || overrides_run
            || !top.constructors().iter().all(can_be_made) =>
        {
            Idiom::TestPerRow
        }
        _ if drafts.iter().any(|draft| draft.test.has_own_runner || draft.test.class != top.class.name) => {
            Idiom::TestPerRow
        }
        _ => Idiom::Parameterized,
    }
}

pub fn takes_nothing(constructor: Node) -> bool {
    constructor.field("parameters").is_some_and(|list| list.children().next().is_none())
}

/// JUnit 3's `CartTest(String name) { super(name); }`.
fn only_passes_name(constructor: Node) -> bool {
    constructor
        .members()
        .iter()
        .all(|statement| statement.is("explicit_constructor_invocation") && statement.arguments().len() <= 1)
}
