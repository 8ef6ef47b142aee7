//! The calls that production made, as the arguments of scripts.

use super::catalog::Catalog;
use super::limits::{CALLS_FROM_FIELD, RECIPES_PER_TYPE};
use super::maker::Maker;
use super::rebuild::Likeness;
use crate::model::callee::Callee;
use crate::model::case::{Answer, OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::question::Question;
use crate::model::rows::{FieldCall, FieldCalls};
use crate::model::script::Script;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner};
use std::collections::HashMap;
use std::sync::Arc;

/// Statements that give what one call got.
pub struct FieldArguments {
    pub script: Script,
    /// For each parameter the position of its value, where that is known.
    pub values: Vec<Option<usize>>,
}

/// For each method, those of its calls whose objects are the same once they are written back.
pub fn arguments_for(
    wanted: Vec<(&Arc<OriginalTest>, Maker, &Arc<Callee>)>,
    calls: &FieldCalls,
    runner: &CaseRunner,
) -> Result<Vec<Vec<FieldArguments>>> {
    let mut all = Vec::new();
    let mut found = Vec::from_iter(wanted.iter().map(|_| Vec::new()));
    for (position, (host, mut maker, callee)) in wanted.into_iter().enumerate() {
        let rebuilt =
            calls.of(callee).iter().take(CALLS_FROM_FIELD).filter_map(|it| rebuilt(&mut maker, callee, it));
        for (arguments, likeness) in rebuilt {
            let (views, values): (Vec<_>, Vec<_>) = likeness.into_iter().unzip();
            let questions = views.into_iter().map(Question::Value).collect();
            all.push((
                position,
                TestCase::of_script(host, arguments.script.clone(), questions),
                values,
                arguments,
            ));
        }
    }
    let attempts = all
        .iter()
        .map(|(_, case, values, _)| Attempt::at(case, On::Real, &[0][..usize::from(!values.is_empty())]));
    let tried = runner.run("Objects compared", &Vec::from_iter(attempts))?;
    for ((position, _, values, arguments), tried) in all.into_iter().zip(tried) {
        let mut answers = tried.iter().flat_map(|it| &it.answers).zip(values);
        // A long value is not told, and neither is an array of constants.
        if answers.all(|(answer, value)| *answer == Answer::Object || answer.value() == Some(&value)) {
            found[position].push(arguments);
        }
    }
    Ok(found)
}

fn rebuilt(maker: &mut Maker, callee: &Callee, call: &FieldCall) -> Option<(FieldArguments, Vec<Likeness>)> {
    let (mut script, mut likeness, mut values) = (Script::default(), Vec::new(), Vec::new());
    for ((name, kind), json) in callee.parameters.iter().zip(call) {
        let value =
            |json: &String| maker.rebuilt(&mut script, json, kind, (&callee.name, name), &mut likeness);
        values.push(json.as_ref().map(value).map_or(Some(None), |it| it.map(Some))?);
    }
    (call.len() == callee.parameters.len()).then_some((FieldArguments { script, values }, likeness))
}

/// By the name of a declared type, some of the objects that production passed for it.
pub fn objects_in(calls: &FieldCalls, catalog: &Catalog) -> HashMap<Arc<str>, Vec<String>> {
    let mut objects: HashMap<_, Vec<String>> = HashMap::new();
    for (target, calls) in &calls.0 {
        let Some(class) = catalog.classes.own.get(&target.owner) else { continue };
        let Some(method) = class.method(&target.name, &target.descriptor) else { continue };
        let parameters = catalog.classes.callee_of(class, method).parameters;
        for ((_, kind), json) in
            calls.iter().take(RECIPES_PER_TYPE).flat_map(|call| parameters.iter().zip(call))
        {
            let is_object = |it: &&String| it.starts_with('{') && catalog.is_own(&kind.internal_name());
            objects.entry(kind.name.clone()).or_default().extend(json.as_ref().filter(is_object).cloned());
        }
    }
    objects
}
