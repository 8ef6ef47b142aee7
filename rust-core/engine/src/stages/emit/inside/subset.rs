//! A file with only some of the tests that were added to it.

use super::super::guests::bare_names;
use crate::java::habits::imports_of;
use crate::java::syntax::{Edits, Source, tokens};
use crate::model::insertion::Insertions;
use std::collections::BTreeSet;
use std::ops::Range;

/// The helpers and imports that only the others need go with them.
pub fn with_only(insertions: &Insertions, methods: &BTreeSet<String>) -> String {
    let Insertions { before, after, tests, helpers, .. } = insertions;
    let spans =
        |wanted: bool| tests.iter().filter(move |it| methods.contains(it.0) == wanted).flat_map(|it| it.1);
    if spans(true).next().is_none() {
        return before.clone();
    } else if spans(false).next().is_none() {
        return after.clone();
    }
    let text_of = |span: &Range<usize>| format!(" {}", &after[span.clone()]);
    let mut kept: String = spans(true).map(text_of).collect();
    let (called, idle): (Vec<_>, Vec<_>) = helpers.iter().partition(|(name, _)| kept.contains(*name));
    kept.extend(called.into_iter().map(|(_, span)| text_of(span)));

    let (old, source, used) =
        (Source::parse(before.clone()), Source::parse(after.clone()), bare_names(&kept));
    let mut edits = Edits::new(&source);
    spans(false)
        .chain(idle.into_iter().map(|(_, span)| span))
        .for_each(|span| edits.replace(span.clone(), ""));
    let own: Vec<&str> = imports_of(old.root()).iter().map(|it| it.text()).collect();
    let mut unused = imports_of(source.root());
    unused.retain(|it| {
        !own.contains(&it.text())
            && tokens(it.text()).iter().rev().nth(1).is_some_and(|name| !used.contains(name))
    });
    let mut removed_to = 0;
    for run in unused.chunk_by(|a, b| a.line() + 1 == b.line()) {
        let (start, end) = (source.line_start(run[0].start()), source.line_end(run[run.len() - 1].end()));
        // A group of its own takes a blank line along.
        let is_group =
            (start == removed_to || after[..start].ends_with("\n\n")) && after[end..].starts_with('\n');
        removed_to = end + usize::from(is_group);
        edits.replace(start..removed_to, "");
    }
    edits.apply()
}
