//! Tells whether two test bodies do the same.

use crate::java::assertions::is_failure_message;
use crate::java::syntax::{Node, Source, declaration_of};
use crate::model::key::{Key, key_of};

/// Leaves out comments, layout, failure messages and the names of locals.
pub fn fingerprint(body: &str) -> Key {
    let source = Source::parse(body.to_owned());
    let is_declared = |node: &Node| {
        node.role() == "name"
            && matches!(node.parent().kind(), "variable_declarator" | "catch_formal_parameter")
    };
    let declared: Vec<Node> = source.root().walk().filter(is_declared).collect();
    let is_ignored = |node: Node| node.is("modifiers") || is_failure_message(node);
    let token = |node: Node| {
        let local = if node.is_variable() { declaration_of(node) } else { Some(node) };
        match declared.iter().position(|name| Some(*name) == local) {
            Some(number) => format!("${number}"),
            None if node.children().next().is_none() => node.text().to_owned(),
            None => format!("{}{}", node.kind(), node.sign()),
        }
    };
    let counted = source.root().walk().filter(|node| !node.outwards().any(is_ignored));
    key_of(&counted.map(token).collect::<Vec<String>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_code_does_counts() {
        let same = |a, b| fingerprint(a) == fingerprint(b);
        assert!(same(
            r#"{ int a = f(p); assertTrue("one", a > 0); }"#,
            "{ // why\n final int b = f(p);\n assertTrue(b > 0, \"two\"); }"
        ));
        assert!(!same("{ assertTrue(f(p) > 0); }", "{ assertTrue(f(p) < 0); }"));
        assert!(!same(r#"{ assertEquals("a", f(p)); }"#, r#"{ assertEquals("b", f(p)); }"#));
    }
}
