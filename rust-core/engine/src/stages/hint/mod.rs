//! Hint: tells for each survivor that is left what its test needs, which test comes nearest, and why proze wrote none.
//!
//! Every sentence says only what the source or a run has shown.

mod equivalence;
mod lost_call;
mod nearest;
mod need;
mod symptom;
mod way;

use crate::java::code::Code;
use crate::java::syntax::{Node, Source};
use crate::model::hint::{DraftTest, Hint, SearchRecord};
use crate::model::mutant::{Mistake, MutantId, Survivor};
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
        let lost = LostCall::of(survivor, &self.code.classes);
        let (why, is_probably_equivalent) = why(survivor, place, record, lost.as_ref());
        let sentences = [
            Some(need::of(survivor, node, self.targets, self.union)),
            lost.map(|it| it.sentences().join(" ")).filter(|it| !it.is_empty()),
            place.and_then(way::conditions),
            place.and_then(way::callback),
            place.and_then(way::chance),
            place.and_then(way::entries),
            self.covering.map(|tests| nearest::of(survivor, place, tests)),
            Some(why),
        ];
        let mut sentences = Vec::from_iter(sentences.into_iter().flatten());
        sentences.rotate_right(is_probably_equivalent.into());
        Hint { text: sentences.join(" "), is_probably_equivalent }
    }
}

/// Why no ready test catches it, and whether that suggests that none can.
fn why(
    survivor: &Survivor,
    place: Option<Node>,
    record: Option<&SearchRecord>,
    lost: Option<&LostCall>,
) -> (String, bool) {
    let (node, root) = (place.filter(|_| survivor.change.node.is_some()), place.map(|it| it.source.root()));
    let Some(record) = record else {
        let why = if survivor.change.is_trivial { "It is trivial, so" } else { "With these settings," };
        return (format!("{why} proze did not search for a test."), false);
    };
    // A tie counts only if it can be of no other comparison.
    let is_comparison = |it: &Node| matches!(it.sign(), "<" | "<=" | ">" | ">=" | "==" | "!=");
    let is_alone = |node: Node| {
        node.source.root().walk().filter(|it| it.covers_line(node.line()) && is_comparison(it)).count() == 1
    };
    let had_its_chance = match survivor.change.mistake {
        Mistake::Boundary => record.has_tie && node.is_some_and(is_alone),
        // These change a value or the way through the code on nearly every input.
        Mistake::Negation | Mistake::Increment | Mistake::Operation(..) => false,
        // What a library writes, closes or sends leaves no value behind, nor does a check that every input has passed.
        Mistake::LostCall(_) => lost.is_some_and(|it| !it.may_refuse() && !it.resets),
        // A line counts as run even where its call throws, and nothing is returned.
        Mistake::Result(_) => node.is_some_and(|it| !it.walk().any(Node::is_call)),
        _ => true,
    };
    // No trial reads what is printed.
    let prints = place.is_some_and(way::may_print);
    if record.never_showed() && had_its_chance && !prints {
        let (scope, limit) = match root.is_some_and(is_controller) {
            true => {
                (" for requests", " A direct call, with arguments that no request gives, may still show it.")
            }
            false => ("", ""),
        };
        let seen = "it changed no value that proze could see, on any input that it tried";
        return (format!("Probably equivalent{scope}: {seen}.{limit}"), true);
    }
    let shown = record.witness.as_ref().and_then(|it| symptom::of(it.symptom.as_ref()?, &it.statements));
    let draft = record.draft.as_ref().filter(|it| !it.is_weak || shown.is_none()).map(told_apart);
    // Two runs may have differed by chance alone.
    if let Some(told) = draft.or(shown).filter(|_| root.is_none_or(|it| way::draw_in(it).is_none())) {
        return (told, false);
    }
    let why: String = match record {
        SearchRecord { is_unstable: true, .. } => {
            "The values that differed also change with another clock, locale or run, so proze pinned none."
                .into()
        }
        SearchRecord { is_over_budget: true, .. } => {
            "The setting `search` left no room to look for a test.".into()
        }
        SearchRecord { has_differed: true, .. } => {
            "Some runs with it ended otherwise, which may have been chance, and proze found no check of that.".into()
        }
        SearchRecord { inputs: 0, .. } => "proze could make no test of its own run the line.".into(),
        SearchRecord { has_tie: false, .. } if survivor.change.mistake == Mistake::Boundary => "On no input that runs the line did proze see equal sides. If earlier code rules those out, the fault is equivalent.".into(),
        _ if prints => "proze saw no change in any result or object, and cannot see what is printed. A test can, through `System.setOut` or `System.setErr`.".into(),
        _ => "proze tried inputs that run the line, and saw no change in any result or object.".into(),
    };
    let calls = record.witness.as_ref().map(|it| format!(" These calls run the line: {}", last_statements(&it.statements)));
    (why + &calls.unwrap_or_default(), false)
}

fn told_apart(draft: &DraftTest) -> String {
    let flaw = match draft.is_weak {
        true => "its check is too weak for a ready test",
        false => "did not pass proze's review or its checks",
    };
    format!("This draft told it from the real code, but {flaw}: {}", last_statements(&draft.body))
}

fn is_controller(root: Node) -> bool {
    root.walk()
        .any(|it| it.kind().ends_with("annotation") && matches!(&*it.name(), "Controller" | "RestController"))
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
    fn knows_a_controller_by_its_annotation() {
        let is_one = |text: &str| is_controller(Source::parse(text.to_owned()).root());
        assert!(is_one("@Controller class A {}") && is_one("@RestController(\"a\") class A {}"));
        assert!(!is_one("@Service class Controller {}"));
    }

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
