//! Chooses the tests to try where only some lines matter.

use crate::model::ids::TestId;
use crate::model::names::{simple_name, top_level_of};
use crate::model::points::Lines;
use crate::model::shape::unlike_first;
use crate::model::suite::CoveringTest;
use crate::model::test::Test;
use std::collections::{BTreeMap, HashMap};

/// For each aim. The search would take no more for one survivor.
const MOST_TESTS: usize = 33;

/// Code that a ready test is wanted for.
pub struct Aim<'a> {
    /// A binary name.
    pub class: &'a str,
    pub lines: Lines,
    /// Of the method round them.
    pub surrounding: Lines,
}

/// For each aim the tests that run it, else those that run its method, else those that run its class.
pub fn tests_near<'a>(aims: &[Aim], tests: &'a [Test], covering: &[CoveringTest]) -> Vec<&'a Test> {
    let by_id: HashMap<&TestId, &Test> = tests.iter().map(|test| (&test.id, test)).collect();
    let tried = |it: &CoveringTest| by_id.get(&TestId::new(&it.class, &it.method)).copied();
    let covering: Vec<(&Test, &CoveringTest)> =
        covering.iter().filter_map(|it| Some((tried(it)?, it))).collect();
    let chosen = aims.iter().flat_map(|aim| likeliest(aim, &covering));
    BTreeMap::from_iter(chosen.map(|test| (&test.id, test))).into_values().collect()
}

/// One test for each way through the aim's class, then a second for each, and so on.
fn likeliest<'a>(aim: &Aim, covering: &[(&'a Test, &CoveringTest)]) -> Vec<&'a Test> {
    let subject = simple_name(top_level_of(aim.class));
    let in_class = covering.iter().map(|(test, run)| (*test, run, run.reach.lines.in_classes_of(&aim.lines)));
    let mut near: Vec<_> = in_class.filter(|(.., lines)| !lines.is_empty()).collect();
    let distance = |lines: &Lines| (!aim.lines.meets(lines), !aim.surrounding.meets(lines));
    let least = near.iter().map(|(.., lines)| distance(lines)).min();
    near.retain(|(.., lines)| Some(distance(lines)) == least);
    near.sort_by_key(|(test, run, _)| {
        (!simple_name(&run.class).contains(subject), test.declaring != test.class, run.reach.effort.work())
    });
    let by_way = unlike_first(near, |(.., lines)| lines.clone());
    by_way.into_iter().take(MOST_TESTS).map(|(test, ..)| test).collect()
}
