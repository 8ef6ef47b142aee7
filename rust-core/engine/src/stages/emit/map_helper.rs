//! The helper that writes a map of several entries in a fixed order, where the JDK has no way to.

use super::class::append;
use crate::java::expression::ORDERED_MAP;
use crate::java::placeholder::imported;
use crate::java::style::Style;
use crate::java::syntax::{Edits, Source};
use crate::model::jdk::LINKED_MAP;

/// `text` is a generated file, and `original` the one that it was made from.
pub fn with_map_helper(text: String, original: &str, style: &Style) -> String {
    let Some(helper) = map_helper(&text, original, style) else { return text };
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    if let Some(class) = source.root().children().find(|it| it.is_type()) {
        append(&mut edits, class, &[helper], &style.unit);
    }
    edits.apply()
}

/// At no indentation, if `text` calls it and `original` has none.
pub fn map_helper(text: &str, original: &str, style: &Style) -> Option<String> {
    if !text.contains(&format!("{ORDERED_MAP}(")) || original.contains(ORDERED_MAP) {
        return None;
    }
    let (map, modifier) = (imported(LINKED_MAP), if style.final_parameters { "final " } else { "" });
    let filling = style.block(
        "for (int i = 0; i < keysAndValues.length; i += 2)",
        "map.put((K) keysAndValues[i], (V) keysAndValues[i + 1]);",
    );
    Some(style.block(
        &format!("@SuppressWarnings(\"unchecked\")\nprivate static <K, V> {map}<K, V> {ORDERED_MAP}({modifier}Object... keysAndValues)"),
        &format!("{modifier}{map}<K, V> map = new {map}<K, V>();\n{filling}\nreturn map;"),
    ))
}
