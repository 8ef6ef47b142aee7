//! The imports that a test needs when it moves from a superclass's file into that of its class.

use super::super::draft::Draft;
use super::super::layout::SourceClass;
use crate::java::code::Code;
use crate::java::habits::imports_of;
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Node, tokens};
use std::collections::BTreeSet;

/// `added` is all the new text. A name that the file uses keeps the meaning that it has there.
pub fn imports(drafts: &[Draft], added: &str, top: &SourceClass, code: &Code) -> Vec<String> {
    let unmarked = added.split(FENCE).step_by(2).collect::<Vec<_>>().join(" ");
    let in_use = bare_names(&top.file.source.text);
    let own: Vec<Vec<&str>> = imports_of(top.file.source.root()).iter().map(|it| tokens(it.text())).collect();
    let is_imported = |name: &&str| own.iter().any(|import| import.ends_with(&[name, ";"]));
    let new_names: Vec<&str> =
        bare_names(&unmarked).difference(&in_use).copied().filter(|it| !is_imported(it)).collect();

    let mut needed = BTreeSet::new();
    for test in drafts.iter().map(|draft| draft.test).filter(|test| test.file.path != top.file.path) {
        let theirs = imports_of(test.file.source.root());
        let theirs: Vec<&Node> = theirs.iter().filter(|it| !own.contains(&tokens(it.text()))).collect();
        let package = code.classes.tests[&test.declaring].package();
        for name in &new_names {
            let is_neighbour =
                package != top.class.package() && code.classes.class(&format!("{package}/{name}")).is_some();
            let neighbour = is_neighbour.then(|| format!("import {}.{name};", package.replace('/', ".")));
            let by_name = theirs.iter().find(|it| tokens(it.text()).ends_with(&[name, ";"]));
            let by_wildcard = || theirs.iter().find_map(|it| narrowed(**it, name, code));
            needed.extend(by_name.map(|it| it.text().to_owned()).or(neighbour).or_else(by_wildcard));
        }
    }
    needed.into_iter().collect()
}

/// The words that no dot comes before.
pub fn bare_names(text: &str) -> BTreeSet<&str> {
    tokens(text).windows(2).filter(|pair| pair[0] != ".").map(|pair| pair[1]).collect()
}

/// The import of just this name, if a wildcard is known to give it. The JDK's classes are not known.
fn narrowed(import: Node, name: &str, code: &Code) -> Option<String> {
    let home =
        import.children().next().filter(|_| import.child("asterisk").is_some())?.text().replace('.', "/");
    let has_method =
        code.classes.hierarchy(&home).iter().flat_map(|it| &it.methods).any(|it| it.name == name);
    (has_method || code.classes.class(&format!("{home}/{name}")).is_some())
        .then(|| import.text().replace('*', name))
}
