//! An original runs once, and may be the only user of some state. Its rows must not run at the same time.

use super::draft::Draft;
use super::layout::SourceClass;
use super::prune::words;
use crate::java::code::Code;
use crate::java::placeholder::imported;
use crate::java::style::{Style, indent};
use crate::java::syntax::{Node, Source};
use crate::model::suite::Framework;
use crate::model::test::Concurrency;

const EXECUTION: &str = "org.junit.jupiter.api.parallel.Execution";
const ISOLATED: &str = "org.junit.jupiter.api.parallel.Isolated";

/// The annotation that has Jupiter run the class's tests in turn, if it would not otherwise.
pub fn jupiter_annotation(
    drafts: &[Draft],
    top: &SourceClass,
    concurrency: Concurrency,
    code: &Code,
) -> Option<String> {
    let hierarchy = code.classes.hierarchy(&top.class.name);
    let names = |class: &str| hierarchy.iter().any(|it| it.references.contains(&class.replace('.', "/")));
    let is_concurrent = concurrency.jupiter_by_default || concurrency.jupiter_on_request && names(EXECUTION);
    if drafts[0].test.framework != Framework::Jupiter
        || !is_concurrent
        || top.node.annotation("Isolated").is_some()
    {
        return None;
    }
    // That also keeps it apart from its original, and came with 5.7.
    if code.classes.compiles_with(&ISOLATED.replace('.', "/")) {
        return Some(format!("@{}", imported(ISOLATED)));
    }
    let mode = imported("org.junit.jupiter.api.parallel.ExecutionMode");
    top.node
        .annotation("Execution")
        .is_none()
        .then(|| format!("@{}({mode}.SAME_THREAD)", imported(EXECUTION)))
}

/// JUnit 4 and TestNG have no such annotation, so a body that uses a static object takes a lock.
pub fn lock_shared_state(draft: &mut Draft, top: &SourceClass, style: &Style) {
    let roots = [top.node, draft.test.file.source.root()];
    let fields = roots
        .into_iter()
        .flat_map(Node::walk)
        .filter(|node| node.is("field_declaration") && is_shared(*node));
    let shared: Vec<_> = fields.flat_map(Node::declarators).map(Node::name).collect();
    let outer = draft.test.syntax().indent();
    for method in draft.methods.iter_mut().filter(|_| draft.test.framework != Framework::Jupiter) {
        if words(Source::parse(method.body.clone()).root())
            .iter()
            .any(|word| shared.iter().any(|it| it == word))
        {
            let locked = indent(&method.body, &style.unit);
            let lock = format!("synchronized ({}.class)", top.node.name());
            method.body = format!("{{\n{outer}{}{lock} {}\n{outer}}}", style.unit, locked.trim_start());
        }
    }
}

fn is_shared(field: Node) -> bool {
    let is_value = field.field("type").is_some_and(|kind| {
        kind.text() == "String" || !kind.text().contains(|c: char| c.is_uppercase() || c == '[')
    });
    field.modifier("static").is_some() && !(is_value && field.modifier("final").is_some())
}
