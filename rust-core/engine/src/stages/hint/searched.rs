//! Tells how the search fared with a survivor, and so why no ready test catches it.

use super::lost_call::LostCall;
use super::need::result_at;
use super::{last_statements, symptom, way};
use crate::java::literal::number_of;
use crate::java::syntax::Node;
use crate::model::hint::{DraftTest, SearchRecord, Witness};
use crate::model::mutant::{Mistake, Survivor};

/// Also says whether that suggests that no test can. `place` is the faulty code, or else its statement.
pub fn of(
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
    let shown = record.witness.as_ref().and_then(|it| symptom::of(it.symptom.as_ref()?, &it.statements));
    let draft = record.draft.as_ref().filter(|it| !it.is_weak || shown.is_none()).map(told_apart);
    // Two runs may have differed by chance alone.
    if let Some(told) = draft.or(shown).filter(|_| root.is_none_or(|it| way::draw_in(it).is_none())) {
        return (told, false);
    }
    let is_boundary = survivor.change.mistake == Mistake::Boundary;
    let knows_ties = is_boundary && node.is_some_and(|it| is_told_from_others(it, survivor.change.bound));
    let calls = record.witness.as_ref().filter(|it| !it.statements.is_empty()).map_or(String::new(), |it| {
        let deed = match it.is_tie && knows_ties {
            true => "give it equal sides".to_owned(),
            false => format!("run code on line {}", survivor.mutant.line),
        };
        format!(" These calls {deed}: {}", last_statements(&it.statements))
    });
    let had_its_chance = match survivor.change.mistake {
        Mistake::Boundary => record.has_tie && knows_ties,
        // These change a value or the way through the code on nearly every input.
        Mistake::Negation | Mistake::Increment | Mistake::Operation(..) => false,
        // What a library writes, closes or sends leaves no value behind, nor does a check that every input has passed.
        Mistake::LostCall(_) => lost.is_some_and(|it| !it.may_refuse && !it.resets),
        // A line counts as run even where its call throws. A literal does change, and a caller may hide any change.
        Mistake::Result(_) => node.is_some_and(|it| {
            let is_hidden =
                it.ancestors().find(way::is_method).is_none_or(|it| it.modifier("private").is_some());
            !is_hidden && !result_at(it).is_literal() && !it.walk().any(Node::is_call)
        }),
        _ => true,
    };
    // No trial reads what is printed.
    let prints = place.is_some_and(way::may_print);
    if record.never_showed() && had_its_chance && !prints {
        let seen = "it changed no value that proze could see, on any input that it tried";
        let text = match root.is_some_and(is_controller) {
            true => format!("Probably equivalent for requests: {seen}. No direct call was tried."),
            false => format!("Probably equivalent: {seen}."),
        };
        return (text + &calls, true);
    }
    let why = match record {
        SearchRecord { witness: Some(Witness { hangs_on_clock: true, .. }), .. } => {
            "The result changes with the clock, so proze pinned none of it. Check only a part that does not."
        }
        SearchRecord { is_over_budget: true, .. } => "The setting `search` left no room to look for a test.",
        SearchRecord { inputs: 0, .. } => {
            "The search for this fault found no calls that reach it and could stand in a test."
        }
        _ if knows_ties && !record.has_tie && !record.has_differed && record.witness.is_some() => {
            "None of proze's new calls gave it equal sides. If earlier code rules those out, the fault is equivalent."
        }
        _ if prints => {
            "proze cannot see what is printed. A test can, through `System.setOut` or `System.setErr`."
        }
        _ => {
            "proze found no check that shows it. Unless it is equivalent, it needs another input or another kind of check."
        }
    };
    (why.to_owned() + &calls, false)
}

/// A trial tells no more of a comparison than its line and its operands.
fn is_told_from_others(node: Node, bound: Option<i64>) -> bool {
    let is_alike = |it: &Node| {
        matches!(it.sign(), "<" | "<=" | ">" | ">=" | "==" | "!=")
            && it.covers_line(node.line())
            && bound.is_none_or(|_| it.children().any(|side| number_of(side) == bound))
    };
    node.source.root().walk().filter(is_alike).count() == 1
}

fn told_apart(draft: &DraftTest) -> String {
    let flaw = match draft.is_weak {
        true => "its check is too weak for a ready test",
        false => "did not pass proze's review, or did not compile as printed",
    };
    format!("This draft told it from the real code, but {flaw}: {}", last_statements(&draft.body))
}

fn is_controller(root: Node) -> bool {
    root.walk()
        .any(|it| it.kind().ends_with("annotation") && matches!(&*it.name(), "Controller" | "RestController"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::java::syntax::Source;

    #[test]
    fn knows_a_controller_by_its_annotation() {
        let is_one = |text: &str| is_controller(Source::parse(text.to_owned()).root());
        assert!(is_one("@Controller class A {}") && is_one("@RestController(\"a\") class A {}"));
        assert!(!is_one("@Service class Controller {}"));
    }
}
