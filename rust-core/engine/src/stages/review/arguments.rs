//! Polish: a stub and a `verify` name the arguments that the mock gets, and what a stub finds has its key.

use super::limits::MOST_STUBS_OF_A_METHOD;
use super::rewrite::{self, carried};
use crate::java::classes::ClassIndex;
use crate::model::callee::Callee;
use crate::model::case::{Check, Step, TestCase};
use crate::model::error::Result;
use crate::model::java_type::JavaType;
use crate::model::observation::Observed;
use crate::model::question::{Access, Passed, Question, View};
use crate::model::script::{Literal, Operation, Script};
use crate::model::trial::On;
use crate::model::types::Parameter;
use crate::model::value::Value;
use crate::runs::{Attempt, CaseRunner};
use itertools::Itertools;
use std::sync::Arc;

/// How a script could spell an argument.
#[derive(Clone, Eq, Hash, PartialEq)]
enum KnownArgument {
    Constant(Value),
    Local(usize),
    /// By this constructor, from the literal at that position.
    Wrapped(Arc<Callee>, usize),
}

/// What may cost a script its catches.
#[derive(Clone, Copy)]
struct Liberties {
    /// A call whose arguments can all be spelled is verified with them.
    drops_captors: bool,
    /// The stubs stand right before the last call.
    groups_stubs: bool,
}

/// A method of the mock at a position, which is stubbed or verified.
type Watched = (usize, Arc<Callee>);
/// For each call, each argument that can be spelled.
type MockCalls = Vec<Vec<Option<KnownArgument>>>;
type Received = Vec<(Watched, MockCalls)>;

/// Passes over the cases that have been named.
pub fn spell(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    let mut others = Vec::new();
    for (at, calls) in calls_of(runner, cases)? {
        for (drops_captors, groups_stubs) in [true, false].into_iter().cartesian_product([true, false]) {
            let other =
                spelled(&cases[at], &calls, Liberties { drops_captors, groups_stubs }, &runner.code.classes);
            others.extend(other.map(|case| (at, case)));
        }
    }
    rewrite::once(runner, "Arguments spelled", cases, others)?;
    rewrite::repeatedly(runner, "Arguments spelled", cases, with_one_key)
}

fn watched(case: &TestCase) -> Vec<Watched> {
    let Some(script) = case.script().filter(|_| case.names.is_empty()) else { return Vec::new() };
    let stubbed = script.statements.iter().filter_map(|it| Some((it.receiver()?, it.stubbed()?.clone())));
    let verified =
        case.checks().filter_map(Check::view).filter_map(|view| Some((view.start, view.verified()?.clone())));
    stubbed.chain(verified).filter(|(_, it)| !it.is_variadic).unique().collect()
}

/// Runs each case as it is, and with each object that the code may have wrapped one of its literals in.
fn calls_of(runner: &CaseRunner, cases: &[TestCase]) -> Result<Vec<(usize, Received)>> {
    let mut asking = Vec::new();
    for (at, case) in cases.iter().enumerate() {
        let watched = watched(case);
        let Some(script) = case.script().filter(|_| !watched.is_empty()) else { continue };
        let script = script.with_row(&case.rows[0].values);
        let questions =
            Vec::from_iter(watched.iter().map(|(mock, it)| Question::Value(View::of_calls(*mock, it))));

        let offers = wrappers(&script, &watched, &runner.code.classes).into_iter().map(Some);
        for offer in [None].into_iter().chain(offers) {
            let mut longer = script.clone();
            if let Some((constructor, literal)) = &offer {
                longer.insert(script.last(), |script| script.push_call(constructor, vec![*literal]));
            }
            asking.push((at, offer, TestCase::of_script(&case.origin, longer, questions.clone())));
        }
    }
    let tried = runner
        .run("Arguments spelled", &Vec::from_iter(asking.iter().map(|it| Attempt::of(&it.2, On::Real))))?;
    let mut found: Vec<(usize, Received)> = Vec::new();
    for ((at, offer, case), tried) in asking.iter().zip(tried.iter().flatten()) {
        let argument = |passed| match (passed, offer) {
            (Passed::Local(it), Some((constructor, literal)))
                if Some(it + 1) == case.script().map(|it| it.last()) =>
            {
                Some(KnownArgument::Wrapped(constructor.clone(), *literal))
            }
            (Passed::Local(it), _) => Some(KnownArgument::Local(it)),
            (Passed::Literal(value), _) => Some(KnownArgument::Constant(Value::clone(value))),
            (Passed::Other, _) => None,
        };
        let of_method = |seen| match seen {
            &Observed::Value(Value::Items(ref calls)) => {
                Vec::from_iter(calls.iter().map(|it| Passed::in_call(it).map(argument).collect()))
            }
            _ => MockCalls::new(),
        };
        // A script that throws has no answers.
        let all = tried.run.0.observed.iter().flat_map(|it| &it.values).map(of_method);
        match found.last_mut().filter(|_| offer.is_some()) {
            None => found.push((*at, watched(&cases[*at]).into_iter().zip(all).collect())),
            Some((_, known)) => {
                let calls = known.iter_mut().zip(all).flat_map(|((_, known), new)| known.iter_mut().zip(new));
                calls
                    .flat_map(|(known, new)| known.iter_mut().zip(new))
                    .for_each(|(known, new)| *known = known.take().or(new));
            }
        }
    }
    Ok(found)
}

/// Each public constructor of a watched parameter's class that takes just one of the literals, with that.
fn wrappers(script: &Script, watched: &[Watched], classes: &ClassIndex) -> Vec<(Arc<Callee>, usize)> {
    let kinds = watched.iter().flat_map(|(_, it)| &it.parameters).map(|(_, kind)| kind);
    let own = kinds.filter(|it| {
        classes.own.get(&it.internal_name()).is_some_and(|it| it.is_concrete() && it.is_public())
    });
    let members = own.unique().flat_map(|kind| classes.members_of(kind));
    let constructors =
        members.filter(|it| it.is_constructor() && it.is_public && it.parameters.len() == 1).map(Arc::new);
    let with_literals = |constructor: Arc<Callee>| {
        let fitting = script
            .literals()
            .filter(|(at, it)| script[*at].gives == constructor.parameters[0].1 && it.value != Value::Null);
        Vec::from_iter(fitting.map(|(at, _)| (constructor.clone(), at)))
    };
    constructors.flat_map(with_literals).collect()
}

fn spelled<'a>(
    case: &TestCase<'a>,
    all: &[(Watched, MockCalls)],
    Liberties { drops_captors, groups_stubs }: Liberties,
    classes: &ClassIndex,
) -> Option<TestCase<'a>> {
    let (old, mut case) = (case.script()?.with_row(&case.rows[0].values), case.clone());
    let (mut script, mut order) = (old.clone(), Vec::new());
    let calls_of = |mock: usize, callee: &Arc<Callee>| {
        all.iter().find(|(it, _)| it.0 == mock && it.1 == *callee).map_or(&[][..], |(_, calls)| calls)
    };
    // A literal follows its users, if it still has any.
    for at in (0..old.last()).filter(|at| old[*at].literal().is_none()) {
        let calls = old[at].receiver().zip(old[at].stubbed()).map(|(mock, callee)| calls_of(mock, callee));
        order.extend(calls.and_then(|calls| pin(&mut script, at, calls, classes)).unwrap_or(vec![at]));
    }
    for step in &mut case.steps {
        let Step::Check(Check::Asks(Question::Value(view))) = step else { continue };
        let Some(callee) = view.verified().cloned() else { continue };
        let mut arguments = calls_of(view.start, &callee).iter().flatten();
        if drops_captors && view.captures() && arguments.clone().all(Option::is_some) {
            *view = View::of_calls(view.start, &callee);
        }
        if let Some(Access::Calls(_)) = view.path.first() {
            let objects = arguments.by_ref().flatten().filter(|it| matches!(it, KnownArgument::Wrapped(..)));
            order.extend(objects.filter_map(|it| value_of(&mut script, it, None, classes)));
        }
    }
    if groups_stubs {
        order.extend(order.iter().flat_map(|at| script[*at].pinned()).flatten().collect_vec());
        order.sort_by_key(|at| script[*at].stubbed().is_some());
    }
    carried(&case, script.ordered(order.into_iter().chain([old.last()])))
}

/// Adds a stub for each different call in the place of this one, and gives their positions.
fn pin(
    script: &mut Script,
    stub: usize,
    calls: &[Vec<Option<KnownArgument>>],
    classes: &ClassIndex,
) -> Option<Vec<usize>> {
    let (old, calls) = (script[stub].clone(), Vec::from_iter(calls.iter().unique()));
    let Operation::Stub(callee, stubbing, _) = &old.operation else { return None };
    // A later stub for any arguments would hide an earlier one, and two keys should not find one object.
    let gives_values = old.answers().iter().all(|it| script[*it].literal().is_some());
    let can_part = gives_values && calls.iter().copied().flatten().all(Option::is_some);
    if !(1..=if can_part { MOST_STUBS_OF_A_METHOD } else { 1 }).contains(&calls.len()) {
        return None;
    }
    let of_call = |call: &&Vec<Option<KnownArgument>>| {
        let mut operands = [&old.operands[..1], old.answers()].concat();
        let key = if let [Some(KnownArgument::Constant(key @ Value::Text(_)))] = &call[..] {
            Some(key)
        } else {
            None
        };
        // What `getParameter("id")` gives is better called `id` than `parameter`.
        if let (Some(key), [_, answer]) = (key, &mut operands[..])
            && let Some(it) =
                script[*answer].literal().filter(|it| it.value == Value::text(&it.parameter.name))
        {
            let parameter = Parameter { name: key.as_text()?, ..it.parameter.clone() };
            *answer = script.push_literal(parameter, key.clone(), &script[*answer].gives.clone());
        }
        let mut pinned = Vec::new();
        for (at, argument) in call.iter().enumerate() {
            if let Some(value) =
                argument.as_ref().and_then(|it| value_of(script, it, callee.parameters.get(at), classes))
            {
                pinned.push(at);
                operands.push(value);
            }
        }
        Some(script.push(Operation::Stub(callee.clone(), *stubbing, pinned), operands, JavaType::void()))
    };
    calls.iter().map(of_call).collect()
}

/// The position of a statement that gives it. One is added, at the end, if there is none.
fn value_of(
    script: &mut Script,
    argument: &KnownArgument,
    declared: Option<&(String, JavaType)>,
    classes: &ClassIndex,
) -> Option<usize> {
    match argument {
        KnownArgument::Local(at) => Some(*at),
        KnownArgument::Wrapped(constructor, literal) => {
            let known = script.users(*literal).find(|at| script[*at].callee() == Some(constructor));
            Some(known.unwrap_or_else(|| script.push_call(constructor, vec![*literal])))
        }
        KnownArgument::Constant(value) => {
            let (name, wanted) = declared?;
            let kind = classes.literal_type(wanted)?;
            let value = value.conformed(&kind)?;
            let is_it = |(_, it): &(usize, &Literal)| it.value == value && it.parameter.kind == kind;
            let known = script.literals().find(is_it).map(|it| it.0);
            Some(known.unwrap_or_else(|| {
                script.push_literal(Parameter { name: name.clone(), kind }, value.clone(), wanted)
            }))
        }
    }
}

/// Each with the argument of a stub in the place of a value of that kind in its answer.
fn with_one_key<'a>(case: &TestCase<'a>) -> Vec<TestCase<'a>> {
    let Some(script) = case.script().filter(|_| case.names.is_empty()) else { return Vec::new() };
    let is_id =
        |at: usize| script[at].literal().is_none_or(|it| it.parameter.name.to_lowercase().ends_with("id"));
    let mut all = Vec::new();
    for stub in &script.statements {
        let parts = stub
            .answers()
            .iter()
            .flat_map(|answer| script.needed_for(*answer))
            .filter(|it| !stub.answers().contains(it));
        let keys = Vec::from_iter(stub.pinned().into_iter().flatten());
        for (part, key) in parts.cartesian_product(keys) {
            let is_kin = script[part].gives == script[key].gives && !script[part].is_mock();
            if is_kin && is_id(part) && is_id(key) && !script.needed_for(key).contains(&part) {
                let mut joined = Script::clone(script);
                joined.rewire(0, part, key);
                let is_wanted = |at: &usize| {
                    script.users(*at).next().is_none() || script[*at].may_change_something() && *at != part
                };
                let (short, positions) = joined.ordered(
                    (0..script.end()).filter(|at| is_wanted(at) || !script.needed_for(part).contains(at)),
                );
                all.extend(
                    carried(case, (short, positions))
                        .filter(|it| it.script().is_some_and(|it| it.end() < script.end())),
                );
            }
        }
    }
    all
}
