//! Shrink: every statement of a script goes, unless a trial shows that its catches need it.

use super::{from_field, rewrite};
use crate::java::classes::ClassIndex;
use crate::model::callee::Callee;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::java_type::JavaType;
use crate::model::question::Question;
use crate::model::script::Literal;
use crate::model::script::{Operation, Script};
use crate::model::types::Type;
use crate::model::value::Value;
use crate::runs::CaseRunner;
use itertools::Itertools;

/// Passes over the cases that have no script.
pub fn shrink(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    rewrite::repeatedly(runner, "Scripts cut down", cases, |case| shorter(case, &runner.code.classes))?;
    from_field::shrink(runner, cases)
}

/// Each without one statement and what only that needed, the shortest first.
fn shorter<'a>(case: &TestCase<'a>, classes: &ClassIndex) -> Vec<TestCase<'a>> {
    let Some((script, question)) = case.scripted() else { return Vec::new() };
    let is_needed = |at: usize| {
        script[at].literal().is_some()
            || at == subject(script, question)
            || matches!(script[at].operation, Operation::Bean(_))
    };
    let cuts = (0..script.end()).rev().filter(|at| !is_needed(*at));
    let all = cuts.flat_map(|at| bypasses(script, at).into_iter().map(move |it| (it, at)));
    let mut all = Vec::from_iter(all.filter_map(|(bypassed, at)| without(case, &bypassed, &|it| it != at)));
    all.extend(with_fewer_arguments(script, classes).iter().filter_map(|it| without(case, it, &|_| true)));
    all.extend(script.without_each_part().iter().filter_map(|it| without(case, it, &|_| true)));
    // A stub may have served only the call that goes.
    let stubs = Vec::from_iter(script.statements.iter().positions(|it| it.stubbed().is_some()));
    let calls = (0..script.last())
        .filter(|at| script[*at].callee().is_some() && script.users(*at).next().is_none() && !is_needed(*at));
    all.extend(
        calls
            .cartesian_product(stubs)
            .filter_map(|(call, stub)| without(case, script, &|it| it != call && it != stub)),
    );
    all.extend(
        with_one_name(script)
            .iter()
            .chain(&without_repeats(script))
            .filter_map(|it| without(case, it, &|_| true)),
    );
    let needed = script.needed_for(subject(script, question));
    all.extend(without(case, script, &|at| needed.contains(&at)).filter(|_| needed.len() < script.end()));
    if let [row] = &case.rows[..] {
        let of_script = |it: Script| TestCase {
            rows: vec![Example { values: it.row(), ..row.clone() }],
            ..TestCase::of_script(&case.origin, it, case.questions())
        };
        let script = &script.with_row(&row.values);
        all.extend(with_fewer_elements(script).into_iter().map(of_script));
        all.extend(with_setters_in_constructors(script).into_iter().filter_map(|(folded, setter)| {
            let case = of_script(folded.clone());
            without(&case, &folded, &|it| it != setter)
        }));
    }
    all.sort_by_key(|it| it.script().map(|it| it.end()));
    all
}

/// Each with the receiver of one fluent call in the place of its result, where both would need a variable.
fn with_one_name(script: &Script) -> Vec<Script> {
    let is_alias = |at: &usize| {
        script.is_fluent(*at)
            && script.users(*at).next().is_some()
            && script.users(script[*at].operands[0]).any(|it| it > *at)
    };
    let joined = |at: usize| {
        let mut joined = script.clone();
        joined.rewire(at + 1, at, script[at].operands[0]);
        joined
    };
    (0..script.end()).filter(is_alias).map(joined).collect()
}

/// Each with the value of one setter in the parameter of that name in its object's constructor, and that setter.
fn with_setters_in_constructors(script: &Script) -> Vec<(Script, usize)> {
    let folded = |at: usize| {
        let property = script[at].callee().filter(|it| it.is_setter())?.name.strip_prefix("set")?;
        let [object, new] = script[at].operands[..] else { return None };
        let constructor = script[object].callee().filter(|it| it.is_constructor())?;
        let position = constructor.parameters.iter().position(|it| it.0.eq_ignore_ascii_case(property))?;
        let old = Some(script[object].operands[position]).filter(|it| script.users(*it).count() == 1)?;
        let value = script[new]
            .literal()
            .filter(|_| script[old].literal().is_some() && script[old].gives == script[new].gives)?;
        let mut folded = script.clone();
        folded.set(old, value.value.clone());
        folded.set_first(old, value.first.clone());
        Some((folded, at))
    };
    (0..script.end()).filter_map(folded).collect()
}

/// Nothing unless a list holds one object twice.
fn without_repeats(script: &Script) -> Option<Script> {
    let mut short = script.clone();
    let lists = short
        .statements
        .iter_mut()
        .filter(|it| it.operation == Operation::Items && it.gives.arguments.len() < 2);
    lists.for_each(|list| list.operands.dedup());
    Some(short).filter(|it| it != script)
}

/// Each with one call of an overload that leaves out some of its arguments.
fn with_fewer_arguments(script: &Script, classes: &ClassIndex) -> Vec<Script> {
    let mut all = Vec::new();
    for (at, callee) in (0..script.end()).filter_map(|at| Some((at, script[at].callee()?))) {
        let owner = script[at]
            .receiver()
            .map_or_else(|| JavaType::named(&callee.owner), |it| script[it].gives.clone());
        // An entity's constructor without arguments is there for a framework.
        let takes_objects = callee.parameters.iter().any(|(_, it)| it.name.contains('.'));
        let is_shorter = |it: &Callee| {
            let is_alike =
                (&it.name, &it.gives, it.is_static) == (&callee.name, &callee.gives, callee.is_static);
            is_alike
                && it.parameters.len() < callee.parameters.len()
                && !(it.is_constructor() && it.parameters.is_empty() && takes_objects)
                && it.is_public >= callee.is_public
                && it.is_deprecated <= callee.is_deprecated
                && !it.is_field()
        };
        let overloads = (!callee.parameters.is_empty() && callee.host.is_none())
            .then(|| classes.members_of(&owner))
            .into_iter()
            .flatten();
        for overload in overloads.filter(is_shorter) {
            let (receiver, arguments) = script[at].operands.split_at(usize::from(callee.has_receiver()));
            let mut given = callee.parameters.iter().zip(arguments);
            let kept =
                overload.parameters.iter().map(|wanted| given.find(|(it, _)| *it == wanted).map(|it| *it.1));
            if let Some(kept) = kept.collect::<Option<Vec<usize>>>() {
                let mut short = script.clone();
                short.statements[at].operands = [receiver, &kept].concat();
                short.statements[at].operation = Operation::Call(overload.into());
                all.push(short);
            }
        }
    }
    all
}

/// Each with one element less in one of its literals, which no longer goes back to what it was.
fn with_fewer_elements(script: &Script) -> Vec<Script> {
    let all = script
        .literals()
        .flat_map(|(at, it)| it.value.with_one_less().into_iter().map(move |less| (at, it, less)));
    // A reader would take an empty collection for the point of the test.
    let all =
        all.filter(|(_, it, less)| !(less.is_default() && matches!(it.parameter.kind, Type::Collection(..))));
    let shorter = |(at, literal, less): (usize, &Literal, Value)| {
        let mut short = script.clone();
        let is_first = literal.value == literal.first;
        short.set(at, less);
        is_first.then(|| short.settle(at));
        short
    };
    all.map(shorter).collect()
}

/// The statement that the check is about.
fn subject(script: &Script, question: &Question) -> usize {
    if let Question::Value(view) = question { view.start } else { script.last() }
}

/// Scripts in which the statement's users do without it: they take what it was made from, or one element less.
fn bypasses(script: &Script, at: usize) -> Vec<Script> {
    let others = script[at]
        .operands
        .iter()
        .copied()
        .filter(|it| script[*it].gives == script[at].gives && script.users(at).next().is_some());
    let rewired = others.map(|other| {
        let mut rewired = script.clone();
        rewired.rewire(at, at, other);
        rewired
    });
    let mut plain = script.clone();
    let lists = plain
        .statements
        .iter_mut()
        .filter(|it| it.operation == Operation::Items && it.gives.arguments.len() < 2);
    lists.for_each(|list| list.operands.retain(|it| *it != at));
    rewired.chain([plain]).collect()
}

fn without<'a>(case: &TestCase<'a>, script: &Script, stays: &dyn Fn(usize) -> bool) -> Option<TestCase<'a>> {
    let (cut, first) = script.retained(stays);
    // Without its request, it would be no test of that host.
    (cut.request().is_some() == script.request().is_some()).then_some(())?;
    let (short, second) = cut.tidied(&Vec::from_iter(
        cut.request().map(|_| cut.last()).into_iter().chain([first[subject(script, case.scripted()?.1)]?]),
    ));
    rewrite::carried(case, (short, first.iter().map(|at| second[(*at)?]).collect()))
}
