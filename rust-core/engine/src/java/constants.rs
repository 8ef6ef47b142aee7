//! A changed constant changes the code that uses it, though no line of that code is new.

use super::classes::Class;
use super::code::SourceRoots;
use super::syntax::{Node, SourceFile};
use crate::model::changes::ChangedLines;
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};

/// A field that has a value in its declaration.
#[derive(Clone, Eq, Hash, PartialEq)]
struct Constant {
    name: String,
    path: String,
    /// The simple name of its class, unless it is private.
    class: Option<String>,
}

/// Adds to the `changed` lines of each source those that use a constant on them, also through other constants.
pub fn add_uses(changed: &mut BTreeMap<String, ChangedLines>, classes: &[&Class], roots: &SourceRoots) {
    let sources =
        classes.iter().map(|class| (class.source_path(), *class)).unique_by(|it| it.0.clone()).collect_vec();
    let (mut seen, mut pending) = (HashSet::new(), HashSet::from_iter(changed.keys().cloned()));
    while !pending.is_empty() {
        let files =
            sources.iter().filter(|it| pending.contains(&it.0)).filter_map(|it| roots.main_source(it.1));
        let constants = files.flat_map(|file| declared_on(&file, &changed[&file.path]));
        let constants = constants.filter(|it| seen.insert(it.clone())).collect_vec();
        pending = HashSet::<String>::new();
        for (path, class) in sources.iter().filter(|_| !constants.is_empty()) {
            let text = roots.main_file(path).and_then(|file| std::fs::read(file).ok()).unwrap_or_default();
            let has = |word: &String| memchr::memmem::find(&text, word.as_bytes()).is_some();
            let is_visible =
                |it: &&Constant| has(&it.name) && (it.path == *path || it.class.as_ref().is_some_and(has));
            let names = constants.iter().filter(is_visible).map(|it| &*it.name).collect_vec();
            let Some(file) = (!names.is_empty()).then(|| roots.main_source(class)).flatten() else {
                continue;
            };
            for user in file
                .source
                .root()
                .find_all("identifier")
                .filter(|it| names.contains(&it.text()) && is_use(*it))
            {
                // javac charges an expression of several lines to any of them.
                let whole = user.outwards().find(|it| it.parent().is_statement()).unwrap_or(user);
                changed.entry(path.clone()).or_default().push(whole.line()..whole.last_line() + 1);
                pending.insert(path.clone());
            }
        }
    }
}

fn declared_on(file: &SourceFile, lines: &ChangedLines) -> Vec<Constant> {
    let is_field = |it: &Node| matches!(it.kind(), "field_declaration" | "constant_declaration");
    let is_changed =
        |it: &Node| lines.iter().any(|lines| lines.start <= it.last_line() && it.line() < lines.end);
    let declarators = file.source.root().walk().filter(is_field).flat_map(Node::declarators);
    let constant = |declarator: Node| {
        let class = declarator.ancestors().find(|it| it.is_type()).map(|it| it.name().into_owned());
        let class = class.filter(|_| declarator.parent().modifier("private").is_none());
        Constant { name: declarator.name().into_owned(), path: file.path.clone(), class }
    };
    declarators.filter(|it| it.field("value").is_some() && is_changed(it)).map(constant).collect()
}

/// Neither a declaration, a call nor an import.
fn is_use(name: Node) -> bool {
    name.role() != "name" && !name.parent().is("scoped_identifier")
}
