//! A test source that holds applied tests: its earlier versions, and its text with new values.

use super::selected::Selected;
use crate::files;
use crate::java::code::Code;
use crate::java::expression::Spelling;
use crate::java::generated::count_marks;
use crate::java::habits::imports_of;
use crate::java::style::letters_of;
use crate::java::syntax::{Edits, Node, Source, SourceFile};
use crate::java::wrap::wrap_new_lines;
use crate::model::names::{package_of, simple_name, tested_name, top_level_of};
use crate::model::request::{Module, Request};
use crate::model::suite::{SuiteResult, TestClass};
use crate::model::target::Target;
use crate::report::{self, READY};
use crate::stages::emit::add_imports;
use crate::stages::refresh::{Owned, StaleValue};
use crate::store::git;
use itertools::Itertools;
use std::collections::BTreeSet;
use std::path::PathBuf;

pub struct MarkedFile {
    pub path: PathBuf,
    pub source: SourceFile,
    /// The Java release that it was compiled for.
    pub level: u16,
    /// Those of the suite that run its tests.
    pub classes: Vec<TestClass>,
}

pub fn marked_files(Selected { code, selection, .. }: &Selected) -> Vec<MarkedFile> {
    let with_sources = selection.suite.iter().flat_map(|class| {
        let supertypes = code.classes.hierarchy(&class.name.replace('.', "/")).into_iter();
        supertypes
            .filter(|it| code.classes.tests.contains_key(&it.name))
            .map(move |it| ((it.source_path(), it.level), class.clone()))
    });
    let marked = |((name, level), classes): ((String, u16), Vec<TestClass>)| {
        let (path, source) = (code.roots.test_file(&name)?, code.roots.test_source(name)?);
        (count_marks(&source.source.text) > 0).then_some(MarkedFile { path, source, level, classes })
    };
    with_sources.into_group_map().into_iter().sorted().filter_map(marked).collect()
}

impl MarkedFile {
    pub fn holds(&self, result: &SuiteResult) -> bool {
        self.classes.iter().any(|class| top_level_of(&class.name) == top_level_of(&result.class))
    }

    /// What the last `generate` wrote shows a test even before a person's first commit of it.
    pub fn owned(&self, request: &Request, module: &Module) -> Owned {
        let read = |bytes: Vec<u8>| {
            SourceFile::new(String::new(), &bytes, module.compiler.encoding.as_deref()).source
        };
        let beside = std::fs::read(module.output_dir.join(READY).join(&self.source.path)).ok().map(read);
        let inside =
            report::read_insertions(&module.output_dir, &files::relative(&self.path, &request.root_dir));
        let (committed, inside) =
            (git::versions_with(&self.path, "proze"), inside.ok().map(|it| Source::parse(it.after)));
        Owned::of(
            &Vec::from_iter(beside.into_iter().chain(committed.into_iter().map(read)).chain(inside)),
            &self.source.source,
        )
    }

    /// Its class is the one that the tests are named after, which is all that the privacy rules can know.
    pub fn near_target(&self) -> Target {
        let class = tested_name(self.source.path.trim_end_matches(".java"));
        let class = class.split("Proze").next().unwrap_or(class).trim_end_matches(char::is_numeric);
        Target { owner: format!("{}/{class}", package_of(&self.source.path)), ..Target::default() }
    }

    pub fn spelling<'a>(&self, code: &'a Code) -> Spelling<'a> {
        let letters = letters_of(&self.source, code.roots.encoding.as_deref());
        Spelling { classes: &code.classes, letters, level: self.level, is_mutable: false }
    }

    /// With the imports that the new values need, and without those that only the old ones did.
    pub fn with_values(&self, renewals: &[StaleValue], code: &Code) -> String {
        let old = &self.source.source;
        let mut edits = Edits::new(old);
        let changes = renewals.iter().flat_map(|it| &it.new).flat_map(|it| &it.edits);
        changes.for_each(|(span, text)| edits.replace(span.clone(), text));
        let new = Source::parse(add_imports(edits.apply(), package_of(&self.source.path), code));
        let uses = |source: &Source, name: &str| {
            let types = source.root().children().filter(|it| it.is_type());
            types.flat_map(Node::walk).any(|it| it.kind().ends_with("identifier") && it.text() == name)
        };
        let is_outdated = |import: &Node| {
            let name = simple_name(import.text().trim_end_matches(';'));
            uses(old, name)
                && !uses(&new, name)
                && !new.comments.iter().any(|it| new.text[it.clone()].contains(name))
        };
        let mut edits = Edits::new(&new);
        edits.remove_all(
            &imports_of(new.root()).into_iter().filter(is_outdated).map(|it| it.id).collect::<BTreeSet<_>>(),
        );
        let unit = renewals[0].test.indent().strip_prefix(renewals[0].test.parent().parent().indent());
        wrap_new_lines(edits.apply(), &old.text, code.habits(), &unit.unwrap_or_default().repeat(2))
    }

    /// Whether a formatter has kept to the imports, and to the members with new values.
    pub fn differ_only_in(&self, renewals: &[StaleValue], versions: [&[u8]; 2], module: &Module) -> bool {
        let rest = |bytes: &[u8]| {
            let source = SourceFile::new(String::new(), bytes, module.compiler.encoding.as_deref()).source;
            let is_renewed = |it: &Node| renewals.iter().any(|own| own.holder.name() == it.name());
            let mut edits = Edits::new(&source);
            source
                .root()
                .find_all("method_declaration")
                .filter(is_renewed)
                .for_each(|it| edits.replace(it.span(), ""));
            let first = source.root().children().find(|it| it.is_type()).map_or(0, Node::start);
            edits.text_of(first..source.text.len())
        };
        rest(versions[0]) == rest(versions[1])
    }
}
