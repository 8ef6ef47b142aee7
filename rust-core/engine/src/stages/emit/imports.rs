//! Gives the classes that generated code names their imports, where their simple names are free.

use super::layout::SourceClass;
use crate::java::code::Code;
use crate::java::habits::{Habits, import_group, imports_of};
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Edits, Node, Source};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// What the copies of the superclasses import and the class itself does not.
pub fn imports_for_copy(top: &SourceClass, ancestors: &[SourceClass], code: &Code) -> Vec<String> {
    let mut present: HashSet<String> =
        imports_of(top.file.source.root()).iter().map(|import| import.text().to_owned()).collect();
    let mut needed = Vec::new();
    for ancestor in ancestors {
        needed.extend(imports_of(ancestor.file.source.root()).iter().map(|import| import.text().to_owned()));
        let package = ancestor.class.package();
        let names: HashSet<&str> = ancestor.node.walk().map(Node::text).collect();
        let is_neighbour = |name: &&str| {
            package != top.class.package() && code.classes.class(&format!("{package}/{name}")).is_some()
        };
        let may_be_class =
            |name: &&str| name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric);
        let neighbours: BTreeSet<&str> =
            names.into_iter().filter(may_be_class).filter(is_neighbour).collect();
        needed.extend(neighbours.iter().map(|name| format!("import {}.{name};", package.replace('/', "."))));
    }
    needed.into_iter().filter(|import| present.insert(import.clone())).collect()
}

/// Replaces each marked class by its simple name where it can, and else by its full name.
pub fn add_imports(text: String, package: &str, code: &Code) -> String {
    let (spelling, imports) = plan_imports(&text, package, code);
    insert_imports(spelled(&text, &spelling), imports, code)
}

pub fn spelled(text: &str, spelling: &BTreeMap<&str, &str>) -> String {
    let parts = text.split(FENCE).enumerate();
    parts.map(|(position, part)| if position % 2 == 1 { spelling[part] } else { part }).collect()
}

/// How a file is to spell each marked class, and the imports that it lacks for that.
pub fn plan_imports<'a>(
    text: &'a str,
    package: &str,
    code: &Code,
) -> (BTreeMap<&'a str, &'a str>, Vec<String>) {
    let classes = &code.classes;
    let marked: BTreeSet<&str> = text.split(FENCE).skip(1).step_by(2).collect();
    let unmarked = Source::parse(text.split(FENCE).step_by(2).join("_x"));
    let present: HashSet<String> =
        imports_of(unmarked.root()).iter().map(|it| it.text().split_whitespace().join(" ")).collect();
    let mut taken: HashSet<&str> = unmarked
        .root()
        .walk()
        .filter(|node| node.kind().ends_with("identifier") && !is_qualifier(*node) && !is_member(*node))
        .map(Node::text)
        .collect();
    let package = package.replace('/', ".");

    let mut spelling = BTreeMap::new();
    let mut added = Vec::new();
    for class in marked {
        let (home, simple) = class.rsplit_once('.').unwrap_or(("", class));
        let modifier = if simple.starts_with(char::is_lowercase) { "static " } else { "" };
        let is_shadowed = present.iter().any(|import| import.ends_with(&format!(".{simple};")))
            || home != package && classes.class(&format!("{}/{simple}", package.replace('.', "/"))).is_some();
        let is_visible = present.contains(&format!("import {modifier}{class};"))
            || !is_shadowed && (home == package || present.contains(&format!("import {modifier}{home}.*;")));
        let is_free = !is_visible && taken.insert(simple);
        added.extend(is_free.then(|| format!("import {modifier}{class};")));
        spelling.insert(class, if is_visible || is_free { simple } else { class });
    }
    (spelling, added)
}

/// `list.get(0)` leaves the name `get` free.
fn is_member(word: Node) -> bool {
    word.role() == "name" && word.parent().is("method_invocation") && word.parent().field("object").is_some()
}

/// An import of a class's members leaves the name of the class free.
fn is_qualifier(word: Node) -> bool {
    let import = word.ancestors().find(|it| it.is("import_declaration"));
    import.is_some_and(|it| it.source.text[word.end()..].starts_with('.'))
}

pub fn insert_imports(mut text: String, imports: Vec<String>, code: &Code) -> String {
    // Each import takes a parse, so the classes are set aside.
    let last = ["\nimport ", "\npackage "].iter().filter_map(|start| text.rfind(start)).max();
    let header_end = last.and_then(|last| Some(last + text[last..].find(";\n")? + 2));
    let classes = text.split_off(header_end.unwrap_or(text.len()));
    imports.into_iter().fold(text, |text, import| insert_import(text, import, code.habits())) + &classes
}

/// In its group, next to the import that it has most in common with and in alphabetical order.
fn insert_import(text: String, import: String, habits: &Habits) -> String {
    let source = Source::parse(text);
    let (present, group) = (imports_of(source.root()), import_group(&import));
    let alike = || present.iter().filter(|other| import_group(other.text()) == group);
    let shared =
        |other: &Node| other.text().split('.').zip(import.split('.')).take_while(|(a, b)| a == b).count();
    let closest = alike().map(shared).max();
    let neighbours: Vec<&Node> = alike().filter(|other| Some(shared(other)) == closest).collect();
    let last_before =
        neighbours.iter().rfind(|other| other.text().trim_end_matches(';') < import.trim_end_matches(';'));

    let mut edits = Edits::new(&source);
    match (last_before, neighbours.first()) {
        (Some(before), _) => edits.insert(source.line_end(before.end()), format!("{import}\n")),
        (None, Some(after)) => edits.insert(source.line_start(after.start()), format!("{import}\n")),
        (None, None) => start_group(&mut edits, source.root(), &import, habits),
    }
    edits.apply()
}

fn start_group(edits: &mut Edits, root: Node, import: &str, habits: &Habits) {
    let (source, present) = (root.source, imports_of(root));
    let comes_later = |other: &Node| habits.puts_first(import_group(import), import_group(other.text()));
    let (above, below) = present.split_at(present.iter().position(comes_later).unwrap_or(present.len()));
    let (above, below) = (above.last(), below.first());
    let gap = |a: &str, b: &str| if habits.parts(import_group(a), import_group(b)) { "\n" } else { "" };
    let before = above.map_or("", |above| gap(above.text(), import));
    let after = below.map_or("", |below| gap(import, below.text()));
    let text = format!("{before}{import}\n{after}");
    match (above, below, root.child("package_declaration")) {
        (Some(above), Some(below), _) => edits.replace(
            source.line_end(above.end())..source.line_start(source.comments_above(below.start())),
            text,
        ),
        (Some(above), None, _) => edits.insert(source.line_end(above.end()), text),
        (None, Some(below), _) => edits.insert(source.line_start(below.start()), text),
        (None, None, Some(package)) => edits.insert(source.line_end(package.end()), format!("\n{text}")),
        (None, None, None) => edits.insert(root.children().next().map_or(0, Node::start), text + "\n"),
    }
}
