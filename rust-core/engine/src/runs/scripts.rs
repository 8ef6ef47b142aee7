//! Reads from the outcome of a script what each of its checks found.

use super::Tried;
use crate::java::classes::ClassIndex;
use crate::model::case::{Answer, Check, TestCase};
use crate::model::observation::Observed;
use crate::model::question::Question;
use crate::model::script::Script;
use crate::model::trial::Run;
use std::sync::Arc;

pub fn read(case: &TestCase, script: &Script, run: Arc<Run>, classes: &ClassIndex) -> Tried {
    let outcome = &run.0;
    let observed = outcome.observed.as_ref().filter(|_| outcome.ran_its_course());
    let mut values = observed.iter().flat_map(|it| &it.values);
    let throws_last = outcome.thrown_in == Some(script.last());
    let answer = |question: &Question| {
        let Some(observed) = observed else { return Answer::Unknown };
        match (question, &observed.exception) {
            (Question::Value(view), Some(class)) => {
                // What a new object gives back says nothing of the rest of its constructor.
                let is_checked = |at: usize| {
                    let statement = &script[at];
                    let is_about_it = view.start == at || statement.gives.is_void() && throws_last;
                    is_about_it && statement.callee().is_some_and(|it| !it.is_constructor())
                };
                match outcome.thrown_in.is_some_and(is_checked) {
                    true if classes.own.contains_key(&class.replace('.', "/")) => Answer::Refuses,
                    true => Answer::Crashes,
                    false => Answer::Unknown,
                }
            }
            (Question::Value(_), None) => match values.next().unwrap_or(&Observed::Unsteady) {
                Observed::Value(value) => Answer::Value(value.clone()),
                Observed::Object => Answer::Object,
                Observed::Threw => Answer::Lacks,
                Observed::Missed | Observed::Unsteady => Answer::Unknown,
            },
            (_, None) => Answer::Returns,
            (_, Some(_)) if !throws_last => Answer::Unknown,
            (_, Some(class)) => {
                let message = match (question, &observed.message) {
                    (Question::Throws { with_message: true }, Observed::Value(text)) => Some(text.clone()),
                    _ => None,
                };
                Answer::Throws { class: class.clone(), message }
            }
        }
    };
    let answers = case.checks().filter_map(Check::question).map(answer).collect();
    let is_clean = (outcome.thrown_in.is_none() || throws_last)
        && outcome.aftermath.as_ref().is_some_and(|it| it.is_clean(script));
    Tried { answers, is_clean, run }
}
