//! The imports that a test needs when it moves into another class's file.

use super::draft::Draft;
use crate::java::code::Code;
use crate::java::habits::imports_of;
use crate::java::placeholder::FENCE;
use crate::java::syntax::{Node, Source, tokens};
use std::collections::BTreeSet;

/// `added` holds their text, and `file` the imports that are there. A name that is `in_use` keeps its meaning.
pub fn imports_of_guests<'a>(
    guests: impl Iterator<Item = &'a Draft<'a>>,
    added: &str,
    file: &Source,
    in_use: &BTreeSet<&str>,
    code: &Code,
) -> Vec<String> {
    let unmarked = added.split(FENCE).step_by(2).collect::<Vec<_>>().join(" ");
    let own: Vec<Vec<&str>> = imports_of(file.root()).iter().map(|it| tokens(it.text())).collect();
    let is_imported = |name: &&str| own.iter().any(|import| import.ends_with(&[name, ";"]));
    let new_names: Vec<&str> =
        bare_names(&unmarked).difference(in_use).copied().filter(|it| !is_imported(it)).collect();

    let mut needed = BTreeSet::new();
    for Draft { test, host, .. } in guests {
        let theirs = imports_of(test.file.source.root());
        let theirs: Vec<&Node> = theirs.iter().filter(|it| !own.contains(&tokens(it.text()))).collect();
        let package = code.classes.tests[&test.declaring].package();
        for name in &new_names {
            let is_neighbour =
                package != host.package() && code.classes.class(&format!("{package}/{name}")).is_some();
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
