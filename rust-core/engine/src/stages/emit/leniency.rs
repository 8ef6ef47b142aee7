//! Mockito can fail a class for a stub that no test uses. The tests that used it may not be in the copy.

use super::layout::SourceClass;
use crate::java::placeholder::imported;
use crate::java::syntax::{Edits, Node};

/// Gives the annotation to add to the class, where it takes one.
pub fn allow_unused_stubs(edits: &mut Edits, class: &SourceClass) -> Option<String> {
    const RUNNER: &str = "MockitoJUnitRunner";
    let uses = |name: &str| {
        class.class.references.iter().any(|it| it.starts_with(&format!("org/mockito/junit/{name}")))
    };
    let silent = format!("{}.Silent.class", imported(&format!("org.mockito.junit.{RUNNER}")));
    let runners = class.node.annotation("RunWith").into_iter().flat_map(Node::arguments);
    runners.filter(|_| uses(RUNNER)).for_each(|runner| edits.replace(runner.span(), &silent));
    let rules =
        class.node.find_all("field_access").filter(|it| it.text().ends_with("Strictness.STRICT_STUBS"));
    rules.filter_map(|it| it.field("field")).for_each(|name| edits.replace(name.span(), "LENIENT"));
    (uses("jupiter/MockitoExtension") && class.node.annotation("MockitoSettings").is_none()).then(|| {
        let settings = imported("org.mockito.junit.jupiter.MockitoSettings");
        format!("@{settings}(strictness = {}.LENIENT)", imported("org.mockito.quality.Strictness"))
    })
}
