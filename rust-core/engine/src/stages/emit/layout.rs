//! Where a file's drafts go: which idiom they take, and which superclasses must be copied with them.

use super::draft::Draft;
use super::method::Idiom;
use super::namesakes::asks_name;
use crate::java::classes::Class;
use crate::java::code::Code;
use crate::java::syntax::{Node, SourceFile};
use crate::model::names::top_level_of;
use crate::model::ready::Fixture;
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use std::collections::HashSet;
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

    /// The supertypes to copy: those that declare or inherit a test, since to extend them would run it again.
    /// The fullest copy also takes those that ask for the class's name.
    pub fn ancestors(
        &self,
        drafts: &[Draft],
        selection: &Selection,
        code: &'a Code,
        fixture: Fixture,
    ) -> Result<Vec<SourceClass<'a>>, Refusal> {
        let must_change = |class: &Arc<Class>| {
            let file = code.files.get(&class.source_path()).filter(|_| fixture == Fixture::Whole);
            selection.declares_tests(&class.name)
                || selection.nests_tests(&class.name)
                || file.is_some_and(|file| asks_name(&file.source))
        };
        let holders = [&self.class.name].into_iter().chain(drafts.iter().map(|draft| &draft.host.class));
        let mut seen = HashSet::new();
        (holders.flat_map(|name| code.classes.hierarchy(name)))
            .filter(|class| top_level_of(&class.name) != self.class.name && seen.insert(class.name.clone()))
            .filter(|class| drafts.iter().all(|draft| draft.host.class != class.name))
            .filter(|class| code.classes.hierarchy(&class.name).iter().any(must_change))
            .map(|class| SourceClass::of(&class.name, code))
            .collect()
    }

    pub fn constructors(&self) -> Vec<Node<'a>> {
        self.node.members().into_iter().filter(|member| member.is("constructor_declaration")).collect()
    }
}

pub fn idiom(drafts: &[Draft], top: &SourceClass, code: &Code, fixture: Fixture) -> Idiom {
    let (framework, classes) = (drafts[0].test.framework, &code.classes);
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
        Framework::Jupiter if !code.has_jupiter_params && drafts[0].is_for_merging => Idiom::TestPerRow,
        // An extension may look for a composed annotation itself, or mistake a table for one test.
        Framework::Jupiter if fixture == Fixture::Whole && drafts.iter().any(has_extension) => {
            Idiom::TestPerRow
        }
        Framework::Jupiter => Idiom::MethodSource,
        Framework::TestNg => Idiom::DataProvider,
        _ if fixture.is_fallback()
            || drafts.iter().all(|draft| draft.parameters.is_empty())
            || classes.class("org/junit/runners/Parameterized").is_none()
            || overrides_run
            || !top.constructors().iter().all(can_be_made) =>
        {
            Idiom::TestPerRow
        }
        _ if drafts.iter().any(|draft| draft.test.has_own_runner || draft.host.class != top.class.name) => {
            Idiom::TestPerRow
        }
        _ => Idiom::Parameterized,
    }
}

fn has_extension(draft: &Draft) -> bool {
    const JUPITERS: [&str; 6] =
        ["Test", "ParameterizedTest", "RepeatedTest", "DisplayName", "Tag", "SuppressWarnings"];
    let mut names = draft.test.syntax().annotations().map(Node::simple_name);
    names.any(|name| !JUPITERS.contains(&name) && !name.ends_with("Source"))
}

pub fn takes_nothing(constructor: Node) -> bool {
    constructor.parameters().next().is_none()
}

/// JUnit 3's `CartTest(String name) { super(name); }`.
fn only_passes_name(constructor: Node) -> bool {
    constructor
        .members()
        .iter()
        .all(|statement| statement.is("explicit_constructor_invocation") && statement.arguments().len() <= 1)
}
