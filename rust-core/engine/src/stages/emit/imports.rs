//! Gives the classes that generated code names their imports, where their simple names are free.

use super::layout::SourceClass;
use crate::java::code::Code;
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Edits, Node, Source};
use std::collections::{BTreeMap, BTreeSet, HashSet};

fn imports_of(source: &Source) -> Vec<Node<'_>> {
    source.root().children().filter(|node| node.is("import_declaration")).collect()
}

/// What the copies of the superclasses import and the class itself does not.
pub fn imports_for_copy(top: &SourceClass, ancestors: &[SourceClass]) -> Vec<String> {
    let mut present: HashSet<String> =
        imports_of(&top.file.source).iter().map(|import| import.text().to_owned()).collect();
    let mut needed = Vec::new();
    for ancestor in ancestors {
        needed.extend(imports_of(&ancestor.file.source).iter().map(|import| import.text().to_owned()));
        needed.extend(
            (ancestor.class.package() != top.class.package())
                .then(|| format!("import {}.*;", ancestor.class.package().replace('/', "."))),
        );
    }
    needed.into_iter().filter(|import| present.insert(import.clone())).collect()
}

/// Replaces each marked class by its simple name where it can, and else by its full name.
pub fn add_imports(text: String, package: &str, code: &Code) -> String {
    let classes = &code.classes;
    let marked: BTreeSet<&str> = text.split(FENCE).skip(1).step_by(2).collect();
    let unmarked = Source::parse(text.split(FENCE).step_by(2).collect::<Vec<_>>().join("_x"));
    let present: HashSet<String> = imports_of(&unmarked)
        .iter()
        .map(|import| import.text().split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let mut taken: HashSet<&str> =
        unmarked.root().walk().filter(|node| node.kind().ends_with("identifier")).map(Node::text).collect();
    let package = package.replace('/', ".");

    let mut spelling = BTreeMap::new();
    let mut added = Vec::new();
    for class in marked {
        let (home, simple) = class.rsplit_once('.').unwrap_or(("", class));
        let is_shadowed = present.iter().any(|import| import.ends_with(&format!(".{simple};")))
            || home != package && classes.class(&format!("{}/{simple}", package.replace('.', "/"))).is_some();
        let is_visible = present.contains(&format!("import {class};"))
            || !is_shadowed && (home == package || present.contains(&format!("import {home}.*;")));
        let is_free = !is_visible && taken.insert(simple);
        added.extend(is_free.then(|| format!("import {class};")));
        spelling.insert(class, if is_visible || is_free { simple } else { class });
    }
    let named = text
        .split(FENCE)
        .enumerate()
        .map(|(position, part)| if position % 2 == 1 { spelling[part] } else { part })
        .collect();
    insert_imports(named, added, code)
}

/// Whether the project's tests mostly leave a blank line between `java` and `org`, and the like.
fn groups_imports(code: &Code) -> bool {
    let mut votes = 0;
    for file in code.files.values() {
        for pair in imports_of(&file.source).windows(2) {
            let [above, below] = [pair[0], pair[1]].map(|import| import.text().split('.').next());
            if above != below && !pair.iter().any(|import| import.text().starts_with("import static")) {
                votes += if pair[1].line() > pair[0].line() + 1 { 1 } else { -1 };
            }
        }
    }
    votes >= 0
}

pub fn insert_imports(mut text: String, imports: Vec<String>, code: &Code) -> String {
    let has_groups = groups_imports(code);
    // Each import takes a parse, so the classes are set aside.
    let last = ["\nimport ", "\npackage "].iter().filter_map(|start| text.rfind(start)).max();
    let header_end = last.and_then(|last| Some(last + text[last..].find(";\n")? + 2));
    let classes = text.split_off(header_end.unwrap_or(text.len()));
    imports.into_iter().fold(text, |text, import| insert_import(text, import, has_groups)) + &classes
}

/// Next to the import that it has most in common with, in alphabetical order.
fn insert_import(text: String, import: String, has_groups: bool) -> String {
    let source = Source::parse(text);
    let is_static = |import: &str| import.starts_with("import static");
    let (alike, others): (Vec<Node>, Vec<Node>) =
        imports_of(&source).into_iter().partition(|present| is_static(present.text()) == is_static(&import));
    let shared =
        |present: &Node| present.text().split('.').zip(import.split('.')).take_while(|(a, b)| a == b).count();
    let closest = alike.iter().map(shared).max().unwrap_or(0);
    let neighbours: Vec<&Node> = alike.iter().filter(|present| shared(present) == closest).collect();
    let gap = if closest == 0 && has_groups { "\n" } else { "" };

    let mut edits = Edits::new(&source);
    let last_before = neighbours
        .iter()
        .rfind(|present| present.text().trim_end_matches(';') < import.trim_end_matches(';'));
    match (last_before, neighbours.first()) {
        (Some(before), _) => edits.insert(source.line_end(before.end()), format!("{gap}{import}\n")),
        (None, Some(after)) => edits.insert(source.line_start(after.start()), format!("{import}\n{gap}")),
        (None, None) => match others
            .last()
            .copied()
            .filter(|_| !is_static(&import))
            .or(source.root().child("package_declaration"))
        {
            Some(header) => edits.insert(source.line_end(header.end()), format!("\n{import}\n")),
            None => {
                edits.insert(source.root().children().next().map_or(0, Node::start), format!("{import}\n\n"))
            }
        },
    }
    edits.apply()
}
