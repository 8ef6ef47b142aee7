//! Merge: all that is checked of one `equals` becomes one test, of an object, its copy, and others that differ in one property.

use super::checks::parts;
use super::limits::MOST_COMPARISONS;
use super::rewrite::carried;
use crate::java::code::Code;
use crate::model::callee::Callee;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::names::simple_name;
use crate::model::question::{Question, View};
use crate::model::script::{Literal, Script};
use crate::model::trial::On;
use crate::model::value::Value;
use crate::runs::{Attempt, CaseRunner, is_catch};
use itertools::Itertools;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The script of a test case, which ends with a comparison, and the view of that.
struct ComparingScript {
    script: Script,
    view: View,
}

/// Adds one more test for each such method. A table keeps only the rows that catch more than that.
pub fn unite(runner: &CaseRunner, cases: &mut Vec<TestCase>) -> Result<()> {
    let united = united(runner, cases)?;
    let caught = Vec::from_iter(united.iter().flat_map(TestCase::caught).map(Survivor::id));
    let adds = |row: &Example| row.catches.iter().any(|it| !caught.contains(&it.id()));
    for case in
        cases.iter_mut().filter(|it| !ComparingScript::all_of(it).is_empty() && it.rows.iter().any(adds))
    {
        case.rows.retain(adds);
    }
    cases.splice(..0, united);
    Ok(())
}

fn united<'a>(runner: &CaseRunner, cases: &[TestCase<'a>]) -> Result<Vec<TestCase<'a>>> {
    let all =
        cases.iter().flat_map(|case| ComparingScript::all_of(case).into_iter().map(move |it| (case, it)));
    let groups = all.into_group_map_by(|(case, it)| {
        (&case.test().id, it.script[it.view.start].callee().map(|it| (it.owner.clone(), it.signature())))
    });
    let mut united = Vec::new();
    for (_, mut group) in groups.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)) {
        group.sort_by_key(|(_, it)| {
            (
                !it.makes_its_object(),
                it.script[it.operands()[0]].operands.is_empty(),
                it.script.row().iter().any(Value::is_default),
                it.other().is_none(),
                it.script.end(),
            )
        });
        let caught = Vec::from_iter(group.iter().flat_map(|(case, _)| case.caught()).unique_by(|it| it.id()));
        let (origin, all) = (&group[0].0.origin, Vec::from_iter(group.iter().map(|(_, it)| it)));
        // An object that is made of one value from each of two may be invalid.
        for mixes in [true, false].into_iter().filter(|_| all[0].makes_its_object()) {
            let (script, views) = with_every_check(&all, mixes, runner.code);
            let case = TestCase::of_script(origin, script, views.into_iter().map(Question::Value).collect());
            if let Some(case) = with_needed_checks(runner, case, &caught)? {
                united.push(case);
                break;
            }
        }
    }
    Ok(united)
}

/// Whether it compares an object with nothing but null, itself or a text.
pub fn says_nothing(case: &TestCase) -> bool {
    let is_idle = |it: &ComparingScript| {
        let takes_text =
            it.script[it.view.start].callee().is_some_and(|it| it.parameters[0].1.is("java.lang.String"));
        it.other().is_none() && !takes_text
    };
    ComparingScript::all_of(case).iter().map(is_idle).reduce(|a, b| a && b) == Some(true)
}

impl ComparingScript {
    /// One for each row, unless it has been named or checks anything else.
    fn all_of(case: &TestCase) -> Vec<ComparingScript> {
        let view = case.checks().exactly_one().ok().and_then(Check::view);
        let Some((script, view)) = case.script().zip(view).filter(|_| case.names.is_empty()) else {
            return Vec::new();
        };
        let compares =
            view.start == script.last() && script[view.start].callee().is_some_and(|it| it.compares());
        let rows = case.rows.iter().filter(|_| compares);
        rows.map(|row| ComparingScript { script: script.with_row(&row.values), view: view.clone() }).collect()
    }

    /// Whether the same statements once more would give another object.
    fn makes_its_object(&self) -> bool {
        let made = self.script[self.operands()[0]].callee();
        made.is_some_and(|it| !it.is_field() && (!it.has_receiver() || it.starts_with(&["build"])))
    }

    fn operands(&self) -> &[usize] {
        &self.script[self.view.start].operands
    }

    /// What the object is compared with, if that is another object.
    fn other(&self) -> Option<usize> {
        let (script, operands) = (&self.script, self.operands());
        let is_same_constant = !self.makes_its_object() && script.are_alike(operands[0], operands[1]);
        Some(operands[1])
            .filter(|it| *it != operands[0] && script[*it].literal().is_none() && !is_same_constant)
    }

    fn add_to(&self, script: &mut Script, value: usize) -> usize {
        let (slice, position) = self.script.slice(value, self.view.start);
        script.append(&slice) + position
    }
}

/// The first object is compared with its copy, with each other object, with itself, and with each literal. With
/// `mixes`, another object gives way to one for each argument in which it differs.
fn with_every_check(all: &[&ComparingScript], mixes: bool, code: &Code) -> (Script, Vec<View>) {
    let mut script = Script::default();
    let own = all[0].add_to(&mut script, all[0].operands()[0]);
    let (made, is_finished) = (script[own].clone(), own == script.last());
    let copy = if is_finished {
        script.push(made.operation.clone(), made.operands.clone(), made.gives.clone())
    } else {
        script.copy(own)
    };
    let (mut objects, mut literals) = (vec![copy], vec![own]);
    for (source, value) in all.iter().flat_map(|it| it.operands().iter().rev().map(move |at| (it, *at))) {
        let other = &source.script[value];
        if other.literal().is_some() {
            literals.push(source.add_to(&mut script, value));
        } else if mixes && is_finished && other.operation == made.operation {
            for (position, operand) in other.operands.iter().enumerate() {
                let mut operands = made.operands.clone();
                operands[position] = source.add_to(&mut script, *operand);
                objects.push(script.push(made.operation.clone(), operands, made.gives.clone()));
            }
        } else {
            objects.push(source.add_to(&mut script, value));
        }
    }
    // Without an unequal object, an `equals` that is always true would pass.
    if mixes && is_finished && objects.iter().all(|it| script.are_alike(*it, own)) {
        objects.extend(with_another_value(&mut script, own, code));
    }
    let compare = all[0].script[all[0].view.start].clone();
    let mut others: Vec<usize> = Vec::new();
    for other in objects.into_iter().chain(literals) {
        if other == own || others.iter().all(|it| !script.are_alike(*it, other)) {
            others.push(other);
        }
    }
    let of_other = |other| script.push(compare.operation.clone(), vec![own, other], compare.gives.clone());
    let views =
        Vec::from_iter(others.into_iter().map(of_other).map(|start| View { start, ..all[0].view.clone() }));
    (script, views)
}

/// Makes an object once more, with another value for the first literal that it is made of.
fn with_another_value(script: &mut Script, object: usize, code: &Code) -> Option<usize> {
    let (mut slice, position) = script.slice(object, script.end());
    let (at, Literal { parameter, value, .. }) = slice.literals().next()?;
    let taker = slice[slice.users(at).next()?].callee()?;
    let name = if taker.is_constructor() { simple_name(&taker.owner) } else { &taker.name };
    let texts = code.habits().texts_given_to(name).into_iter().map(Value::text);
    let next = || Value::whole(value.primitive()?, value.whole_number()?.checked_add(1)?);
    let other = texts
        .filter(|_| parameter.kind.is_text())
        .find(|it| it != value && !it.is_default())
        .or_else(next)?;
    slice.set(at, other);
    slice.settle(at);
    Some(script.append(&slice) + position)
}

/// That of the copy, that of one other object, and those that the catches need. Nothing unless the copy is equal.
fn with_needed_checks<'a>(
    runner: &CaseRunner,
    mut case: TestCase<'a>,
    caught: &[&'a Survivor],
) -> Result<Option<TestCase<'a>>> {
    let places = [On::Real].into_iter().chain(caught.iter().map(|it| On::Mutant(it.id())));
    let tried = runner.run("Objects compared", &Vec::from_iter(places.map(|on| Attempt::of(&case, on))))?;
    let (real, checks) = (&tried[0][0], Vec::from_iter(case.checks().cloned()));
    let (script, views) = parts(&case).expect("it has views");
    if !real.is_clean || real.answers[0] != Answer::Value(Value::Boolean(true)) {
        return Ok(None);
    }
    let is_unequal_object = |at: &usize| {
        real.answers[*at] == Answer::Value(Value::Boolean(false))
            && script[script[views[*at].start].operands[1]].literal().is_none()
    };
    let mut needed = Vec::from_iter([0].into_iter().chain((0..checks.len()).find(is_unequal_object)));
    for (survivor, mutated) in caught.iter().zip(&tried[1..]) {
        let catches =
            |at: &usize| is_catch(&checks[*at], &real.answers[*at], &mutated[0].answers[*at], survivor);
        let catching = needed.iter().copied().chain(0..checks.len()).find(catches);
        if let Some(check) = catching.filter(|it| needed.contains(it) || needed.len() < MOST_COMPARISONS) {
            needed.push(check);
            needed = needed.into_iter().sorted().dedup().collect();
            case.rows[0].catches.push(survivor);
        }
    }
    case.rows[0].expected.clone_from(&real.answers);
    let mut values = BTreeSet::from_iter(needed.iter().flat_map(|at| script.needed_for(views[*at].start)));
    // What a builder or a factory made for a check that has gone.
    let only_makes = |it: &Arc<Callee>| !it.gives.is_void() && (it.is_static || it.starts_with(&["build"]));
    for at in (0..script.end()).rev().filter(|at| script[*at].callee().is_some_and(only_makes)) {
        if script.users(at).all(|it| !values.contains(&it)) {
            values.remove(&at);
        }
    }
    Ok(carried(&case.with_checks(&needed, &case.rows), script.ordered(values)))
}
