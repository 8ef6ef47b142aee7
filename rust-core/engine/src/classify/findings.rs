//! Decides which suspect rows are findings, and groups them by cause.

use crate::classes::ClassIndex;
use crate::report::FindingKind;
use crate::request::Module;
use crate::select::read_source;
use crate::syntax::Node;
use crate::trials::{Suspect, TriedTest};
use crate::worker::{End, Frame, Thrown};
use std::collections::{BTreeMap, BTreeSet};

const MESSAGE_CHARACTERS: usize = 300;

pub struct Cause<'a> {
    pub kind: FindingKind,
    pub failure: String,
    /// The shortest test that shows it, and the rows of one of its candidates.
    pub tried: &'a TriedTest<'a>,
    pub suspects: Vec<&'a Suspect>,
    pub also_in: BTreeSet<&'a str>,
}

pub fn causes<'a>(tried: &'a [TriedTest<'a>], classes: &ClassIndex, module: &Module) -> Vec<Cause<'a>> {
    let mut shortest_first: Vec<&TriedTest> =
        tried.iter().filter(|tried| !tried.suspects.is_empty()).collect();
    shortest_first.sort_by_key(|tried| tried.test.syntax().text().len());
    let mut causes: BTreeMap<(FindingKind, String), Cause> = BTreeMap::new();
    for tried in shortest_first {
        for suspect in &tried.suspects {
            let Some((kind, place, failure)) = diagnose(tried, suspect, classes, module) else { continue };
            let cause = causes.entry((kind, place)).or_insert_with(|| Cause {
                kind,
                failure,
                tried,
                suspects: Vec::new(),
                also_in: BTreeSet::new(),
            });
            let same_put = |first: &&Suspect| {
                (first.candidate, first.run, first.assertion)
                    == (suspect.candidate, suspect.run, suspect.assertion)
            };
            if cause.tried.test.id != tried.test.id {
                cause.also_in.insert(&tried.test.id);
            } else if cause.suspects.first().is_none_or(same_put) {
                cause.suspects.push(suspect);
            }
        }
    }
    causes.into_values().collect()
}

/// The kind, what tells this cause from others, and the failure in words.
fn diagnose(
    tried: &TriedTest,
    suspect: &Suspect,
    classes: &ClassIndex,
    module: &Module,
) -> Option<(FindingKind, String, String)> {
    let target = &tried.candidates[suspect.candidate].site.target;
    let explanation = suspect.outcome.explanation.as_deref();
    if let Some(assertion) = suspect.assertion {
        let (_, message) = explanation?.rejections.iter().find(|(rejecting, _)| *rejecting == assertion)?;
        let failure = format!("line {}: {}", tried.test.assertions[assertion].line, shortened(message));
        return Some((FindingKind::BrokenProperty, target.id.clone(), failure));
    }
    let cause = explanation.and_then(|explanation| explanation.cause.as_ref());
    let in_project = |frame: &&Frame| {
        classes.class(&frame.class.replace('.', "/")).is_some_and(|class| {
            classes.own.contains_key(&class.name) || classes.tests.contains_key(&class.name)
        })
    };
    let frame = cause.and_then(|cause| cause.frames.iter().find(in_project));
    if frame.is_some_and(|frame| classes.tests.contains_key(&frame.class.replace('.', "/"))) {
        return None;
    }
    let place = frame.map_or_else(|| target.id.clone(), |frame| format!("{}.{}", frame.class, frame.method));
    match &suspect.outcome.end {
        End::TimedOut => {
            Some((FindingKind::Hang, target.id.clone(), format!("it does not return from {place}")))
        }
        End::Crashed(how) => Some((FindingKind::Exit, target.id.clone(), format!("{how}, in {place}"))),
        _ => {
            let (cause, frame) = (cause?, frame?);
            let place = format!("{place}, line {}", frame.line);
            let what = if cause.message.is_empty() {
                cause.class.clone()
            } else {
                format!("{}: {}", cause.class, shortened(&cause.message))
            };
            let in_target = cause.frames.iter().any(|frame| frame.method == target.name)
                || cause.class.ends_with("StackOverflowError");
            (in_target && !is_deliberate(cause, frame, classes, module)).then(|| {
                (FindingKind::Crash, format!("{} {place}", cause.class), format!("{what}, in {place}"))
            })
        }
    }
}

/// Whether the code meant to throw: by a `throw`, through a precondition, or as its method's comment promises.
fn is_deliberate(cause: &Thrown, frame: &Frame, classes: &ClassIndex, module: &Module) -> bool {
    let is_precondition = |frame: &Frame| {
        frame.method.starts_with("require")
            || frame.method.ends_with("Exact")
            || [".Preconditions", ".Validate"]
                .iter()
                .any(|name| frame.class.ends_with(name) && !frame.class.starts_with("jdk."))
    };
    if cause.frames.iter().take_while(|above| *above != frame).any(is_precondition) {
        return true;
    }
    let roots = [&module.main_sources[..], &module.sibling_sources[..]].concat();
    let file = classes
        .class(&frame.class.replace('.', "/"))
        .and_then(|class| read_source(&roots, class.source_path(), module));
    let Some(file) = file else { return false };
    let line = usize::try_from(frame.line).unwrap_or(0);
    let name =
        crate::classes::simple_name(&cause.class).trim_start_matches("Array").trim_start_matches("String");
    let is_promised = |method: Node| {
        file.source.text
            [file.source.comments_above(method.start())..method.field("body").unwrap_or(method).start()]
            .contains(name)
    };
    let on_line = file.source.root().walk().filter(|node| (node.line()..=node.last_line()).contains(&line));
    on_line.into_iter().any(|node| {
        node.is("throw_statement")
            || matches!(node.kind(), "method_declaration" | "constructor_declaration") && is_promised(node)
    })
}

fn shortened(message: &str) -> String {
    let mut text: String = message.trim().chars().take(MESSAGE_CHARACTERS).collect();
    if text.len() < message.trim().len() {
        text.push('…');
    }
    text
}
