//! Hint: tells for each survivor that is left what its test needs, which test comes nearest, and why proze wrote none.
//!
//! Every sentence says only what the source or a run has shown.

mod equivalence;
mod lost_call;
mod nearest;
mod need;
mod searched;
mod symptom;
mod way;

use crate::java::code::Code;
use crate::java::syntax::{Node, Source};
use crate::model::hint::{Hint, SearchRecord};
use crate::model::mutant::{MutantId, Survivor};
use crate::model::names::clipped;
use crate::model::rows::Union;
use crate::model::suite::CoveringTest;
use crate::model::target::Target;
use lost_call::LostCall;
use rayon::prelude::*;
use std::collections::HashMap;

const LONGEST_QUOTE: usize = 90;
const LONGEST_DRAFT: usize = 500;

pub struct Hinter<'a> {
    pub code: &'a Code,
    /// Nothing where the suite was not measured.
    pub covering: Option<&'a [CoveringTest]>,
    pub targets: &'a [Target],
    pub union: &'a Union,
    /// A survivor that was not searched has none.
    pub records: &'a HashMap<&'a MutantId, SearchRecord>,
}

impl Hinter<'_> {
    /// The survivors of one class must stand together.
    pub fn hints(&self, survivors: &[&Survivor]) -> Vec<Hint> {
        let of_class = |all: &[&Survivor]| {
            let class = self.code.classes.own.get(&all[0].id().class.replace('.', "/"));
            let file = class.and_then(|class| self.code.roots.main_source(class));
            Vec::from_iter(all.iter().map(|it| self.hint(it, file.as_ref().map(|file| &file.source))))
        };
        survivors.par_chunk_by(|a, b| a.id().class == b.id().class).flat_map_iter(of_class).collect()
    }

    fn hint(&self, survivor: &Survivor, source: Option<&Source>) -> Hint {
        let node = source.zip(survivor.change.node).map(|(source, id)| source.node(id));
        let on_line = |it: &Node| it.is_statement() && it.covers_line(survivor.mutant.line);
        let place = node.or_else(|| source?.root().walk().filter(on_line).last());
        if let Some(text) = node.and_then(|node| equivalence::of(&survivor.change.mistake, node)) {
            return Hint { text, is_probably_equivalent: true };
        }
        let record = self.records.get(survivor.id());
        let lost = LostCall::of(survivor, self.code);
        let (why, is_probably_equivalent) = searched::of(survivor, place, record, lost.as_ref());
        let sentences = [
            Some(need::of(survivor, node, self.targets, self.union)),
            lost.map(|it| it.sentences().join(" ")).filter(|it| !it.is_empty()),
            place.and_then(way::conditions),
            place.filter(|_| !survivor.is_reached).and_then(way::conditions_of_caller),
            place.filter(|_| node.is_none()).and_then(way::copies),
            place.and_then(way::callback),
            place.and_then(way::chance),
            place.and_then(way::entries),
            place.and_then(way::uses_of_result),
            self.covering.map(|tests| nearest::of(survivor, place, tests)),
            Some(why),
        ];
        let mut sentences = Vec::from_iter(sentences.into_iter().flatten());
        sentences.rotate_right(is_probably_equivalent.into());
        Hint { text: sentences.join(" "), is_probably_equivalent }
    }
}

/// In backticks, on one line.
fn quoted(code: &str) -> String {
    format!("`{}`", clipped(on_one_line(code).trim_end_matches(';'), LONGEST_QUOTE))
}

fn on_one_line(code: &str) -> String {
    let lines = code.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("//"));
    let join = |text: String, line: &str| {
        let is_tight = text.is_empty() || text.ends_with(['.', '(']) || line.starts_with(['.', ')']);
        text + if is_tight { "" } else { " " } + line
    };
    lines.fold(String::new(), join).replace('`', "'")
}

/// As many as a hint has room for. The check is the last.
fn last_statements(body: &str) -> String {
    let mut text = on_one_line(body);
    while let Some((_, rest)) = text.split_once("; ").filter(|_| text.len() > LONGEST_DRAFT) {
        text = format!("… {rest}");
    }
    format!("`{}`", clipped(&text, LONGEST_DRAFT))
}

/// As in `1, 2 and 5`.
fn listed(items: &[String], last_word: &str) -> String {
    match items {
        [before @ .., last] if !before.is_empty() => format!("{} {last_word} {last}", before.join(", ")),
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_draft_keeps_its_check() {
        let draft =
            last_statements(&format!("{}assertTrue(cart\n    .isFull());", "cart.add(1);\n".repeat(99)));
        assert!(
            draft.starts_with("`… cart.add(1);") && draft.ends_with("assertTrue(cart.isFull());`"),
            "{draft}"
        );
    }
}
