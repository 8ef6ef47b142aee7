//! Decides which suspect rows are findings, and groups them by cause.

use crate::java::classes::ClassRole;
use crate::java::code::Code;
use crate::java::throws::is_deliberate;
use crate::model::finding::{Cause, ExplainedSuspect, FindingKind, Suspect};
use crate::model::names::clipped;

use crate::model::outcome::{End, Frame, Thrown};
use crate::model::target::Target;
use crate::model::value::Value;
use std::collections::{BTreeMap, BTreeSet};

const MESSAGE_CHARACTERS: usize = 300;

pub fn causes<'a>(mut explained: Vec<ExplainedSuspect<'a>>, code: &Code) -> Vec<Cause<'a>> {
    explained.sort_by_key(|it| code.of(it.suspect.variant.candidate.test).syntax().text().len());
    let mut causes: BTreeMap<(FindingKind, String), Cause> = BTreeMap::new();
    for explained in &explained {
        let Some((kind, place, failure)) = diagnose(explained, code) else { continue };
        let Suspect { variant, row, assertion } = explained.suspect;
        let new = || Cause { kind, failure, variant, assertion, rows: Vec::new(), also_in: BTreeSet::new() };
        let cause = causes.entry((kind, place)).or_insert_with(new);
        if cause.variant.candidate.test.id != variant.candidate.test.id {
            cause.also_in.insert(&variant.candidate.test.id);
        } else if cause.variant.is(variant) && cause.assertion == assertion {
            cause.rows.push(row);
        }
    }
    causes.into_values().collect()
}

/// The kind, what tells this cause from others, and the failure in words.
fn diagnose(explained: &ExplainedSuspect, code: &Code) -> Option<(FindingKind, String, String)> {
    let ExplainedSuspect { suspect, outcome } = explained;
    let (candidate, classes) = (&suspect.variant.candidate, &code.classes);
    let target = &candidate.site.target;
    let explanation = outcome.explanation.as_deref();
    if let Some(assertion) = suspect.assertion {
        let (_, message) = explanation?.rejections.iter().find(|(rejecting, _)| *rejecting == assertion)?;
        let failure = format!("line {}: {}", candidate.test.assertions[assertion].line, shortened(message));
        return Some((FindingKind::BrokenProperty, target.id.clone(), failure));
    }
    let cause = explanation.and_then(|explanation| explanation.cause.as_ref());
    let role = |frame: &Frame| classes.role(&frame.class.replace('.', "/"));
    let frame = cause.and_then(|cause| cause.frames.iter().find(|it| role(it) != ClassRole::Dependency));
    if frame.is_some_and(|frame| role(frame) == ClassRole::Test) {
        return None;
    }
    let place = frame.map_or_else(|| target.id.clone(), |frame| format!("{}.{}", frame.class, frame.method));
    match &outcome.end {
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
            let is_too_short =
                takes_objects(target, code) && is_index_beyond(cause, candidate.row(suspect.row));
            (in_target && !is_too_short && !is_deliberate(cause, frame, code)).then(|| {
                (FindingKind::Crash, format!("{} {place}", cause.class), format!("{what}, in {place}"))
            })
        }
    }
}

/// Whether the call works on an object beside its row, which was another in production.
pub(super) fn takes_objects(target: &Target, code: &Code) -> bool {
    let class = code.classes.class(&target.owner);
    let is_static =
        class.is_some_and(|it| it.method(&target.name, &target.descriptor).is_some_and(|it| it.is_static()));
    !is_static && target.name != "<init>" || !target.is_wholly_captured()
}

/// Whether the row's own number is the index, into something of the object's that was longer in production.
fn is_index_beyond(cause: &Thrown, row: &[Value]) -> bool {
    let is_into_row =
        cause.class.contains("StringIndex") && row.iter().any(|it| matches!(it, Value::Text(_)));
    let numbers =
        row.iter().filter(|it| matches!(it, Value::Short(0..) | Value::Int(0..) | Value::Long(0..)));
    let mut numbers = numbers.map(Value::to_json);
    cause.class.ends_with("IndexOutOfBoundsException")
        && !is_into_row
        && numbers.any(|number| cause.message.split(|c: char| !c.is_ascii_digit()).any(|word| word == number))
}

fn shortened(message: &str) -> String {
    clipped(message.trim(), MESSAGE_CHARACTERS)
}
