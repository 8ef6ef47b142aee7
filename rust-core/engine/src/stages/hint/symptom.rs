//! Tells how a fault has shown on some statements.

use super::{last_statements, quoted};
use crate::model::hint::Symptom;
use crate::model::names::simple_name;

pub fn of(symptom: &Symptom, statements: &str) -> Option<String> {
    let (calls, class) = (last_statements(statements), |name: &String| quoted(simple_name(name)));
    Some(match symptom {
        Symptom::Value(read) if statements.is_empty() => {
            format!("The fault changes the value of {}.", last_statements(read))
        }
        Symptom::Value(read) => {
            format!("The fault changes the value of {} after {calls}", last_statements(read))
        }
        Symptom::Exception(None, Some(found)) => {
            format!("Only with the fault do these calls throw {}: {calls}", class(found))
        }
        Symptom::Exception(Some(real), None) => {
            format!("Only without the fault do these calls throw {}: {calls}", class(real))
        }
        Symptom::Exception(Some(real), Some(found)) if real != found => {
            format!("With the fault, these calls throw {} in place of {}: {calls}", class(found), class(real))
        }
        Symptom::Exception(real, _) => {
            format!(
                "The fault changes the message of the {} that these calls throw: {calls}",
                class(real.as_ref()?)
            )
        }
        Symptom::State => format!(
            "The fault changes the content or the class of an object of these calls, which may take a further call to show: {calls}"
        ),
        Symptom::Hang => format!("With the fault, these calls ran on until proze stopped them: {calls}"),
    })
}
