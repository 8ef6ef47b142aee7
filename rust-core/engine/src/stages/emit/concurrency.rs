//! An original runs once, and may be the only user of some state. Its rows must not run at the same time.

use super::draft::Draft;
use super::layout::SourceClass;
use super::prune::words;
use crate::java::code::{Code, TestCode};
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
    let has_mode = top.node.annotation("Execution").is_some();
    (!has_mode).then(|| format!("@{}({mode}.SAME_THREAD)", imported(EXECUTION)))
}

/// JUnit 4 and TestNG have no such annotation, so a body that uses a static object takes a lock.
pub fn lock_shared_state(draft: &mut Draft, top: &SourceClass, style: &Style) {
    let (test, outer) = (draft.test, draft.test.syntax().indent());
    for method in draft.methods.iter_mut().filter(|method| needs_lock(&method.body, test, top)) {
        let locked = indent(&method.body, &style.unit);
        let lock = format!("synchronized ({}.class)", top.node.name());
        method.body = format!("{{\n{outer}{}{lock} {}\n{outer}}}", style.unit, locked.trim_start());
    }
}

pub fn needs_lock(body: &str, test: TestCode, top: &SourceClass) -> bool {
    let fields =
        [top.node, test.file.source.root()].into_iter().flat_map(|it| it.find_all("field_declaration"));
    let shared: Vec<_> =
        fields.filter(|it| is_shared(*it)).flat_map(Node::declarators).map(Node::name).collect();
    let uses_shared = |body: Source| words(body.root()).iter().any(|word| shared.iter().any(|it| it == word));
    test.framework != Framework::Jupiter && uses_shared(Source::parse(body.to_owned()))
}

fn is_shared(field: Node) -> bool {
    let is_value = field.field("type").is_some_and(|kind| {
        kind.text() == "String" || !kind.text().contains(|c: char| c.is_uppercase() || c == '[')
    });
    field.modifier("static").is_some() && !(is_value && field.modifier("final").is_some())
}
