//! Which of a script's statements its host's fixture has made already.

use crate::model::case::HostFixture;
use crate::model::script::{Operation, Script, Statement};
use std::collections::BTreeMap;

/// Statements that it saves.
const WORTH_A_SET_UP: usize = 3;

/// By the position of each such statement, the field that holds its value, if one does. Only a field counts whose
/// whole set-up the script repeats. `varies` tells the literals that a table fills.
pub fn given<'f>(
    script: &Script,
    fixture: &'f HostFixture,
    varies: impl Fn(usize) -> bool,
) -> BTreeMap<usize, Option<&'f str>> {
    // From positions in the fixture to those in the script.
    let mut matched: BTreeMap<usize, usize> = BTreeMap::new();
    let mut by_size = Vec::from_iter(fixture.fields.iter().map(|(_, at)| fixture.script.needed_for(*at)));
    by_size.sort_by_key(|needed| std::cmp::Reverse(needed.len()));
    for needed in by_size {
        let mut more = matched.clone();
        let is_whole = needed.iter().all(|own| {
            let is_it = |at: &usize| {
                let is_free = script[*at].literal().is_some() || !more.values().any(|taken| taken == at);
                is_free && !varies(*at) && is_same(&fixture.script[*own], &script[*at], &more)
            };
            let twin = more.get(own).copied().or_else(|| (0..script.end()).find(is_it));
            twin.map(|at| more.insert(*own, at)).is_some()
        });
        if is_whole && is_reachable(script, fixture, &more) {
            matched = more;
        }
    }
    let made = matched.iter().filter(|(_, at)| !is_spelled_anew(&script[**at]));
    let given = BTreeMap::from_iter(made.map(|(own, at)| (*at, field_at(fixture, *own))));
    // A small part of a set-up is not worth the rest of it.
    let whole = fixture.script.statements.iter().filter(|it| !is_spelled_anew(it)).count();
    if given.len() >= WORTH_A_SET_UP || 2 * given.len() >= whole { given } else { BTreeMap::new() }
}

fn field_at(fixture: &HostFixture, position: usize) -> Option<&str> {
    fixture.fields.iter().find(|(_, at)| *at == position).map(|(name, _)| &**name)
}

fn is_spelled_anew(statement: &Statement) -> bool {
    statement.literal().is_some() || statement.callee().is_some_and(|it| it.is_field() && it.is_static)
}

fn is_same(own: &Statement, other: &Statement, matched: &BTreeMap<usize, usize>) -> bool {
    let does_same = match (&own.operation, &other.operation) {
        (Operation::Literal(a), Operation::Literal(b)) => a.value == b.value,
        (a, b) => a == b && own.gives.name == other.gives.name,
    };
    does_same && own.operands.iter().map(|it| matched.get(it)).eq(other.operands.iter().map(Some))
}

/// Whether the rest of the script needs only such values of the fixture as stand in fields.
fn is_reachable(script: &Script, fixture: &HostFixture, matched: &BTreeMap<usize, usize>) -> bool {
    let is_given = |at: usize| matched.values().any(|it| *it == at);
    let is_at_hand = |(own, at): (&usize, &usize)| {
        field_at(fixture, *own).is_some() || is_spelled_anew(&script[*at]) || script.users(*at).all(is_given)
    };
    !is_given(script.last()) && matched.iter().all(is_at_hand)
}
