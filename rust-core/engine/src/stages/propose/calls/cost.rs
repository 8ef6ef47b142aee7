//! What a script asks of its reader.

use super::limits::MOST_STATEMENTS;
use crate::model::script::{Operation, Script, Statement};
use crate::model::value::Value;

/// Calls count most, and more if they are hidden or deprecated. So do nulls, and values that nobody chose, most of
/// all negative ones.
pub fn cost(script: &Script) -> usize {
    let of = |statement: &Statement| match &statement.operation {
        Operation::Literal(it) if it.value == Value::Null => 12,
        Operation::Literal(it) if it.value == Value::text("") => 4,
        Operation::Literal(it) if it.value == it.first => 1 + it.value.length() / 16,
        Operation::Literal(it) if it.value.whole_number().is_some_and(i64::is_negative) => 12,
        Operation::Literal(it) => 3 + it.value.length() / 8,
        Operation::Call(it) => {
            4 + 6 * usize::from(it.is_deprecated)
                + 6 * usize::from(!it.is_public && !it.injects() && it.host.is_none())
        }
        Operation::Bean(_) => 0,
        Operation::Lambda(_) | Operation::Items | Operation::Mock | Operation::Stub(..) => 4,
    };
    script.statements.iter().map(of).sum()
}

pub fn is_short_enough(script: &Script) -> bool {
    let sets_literal = |it: &&Statement| {
        it.callee().is_some_and(|it| it.is_setter())
            && it.operands.last().is_some_and(|at| script[*at].literal().is_some())
    };
    let light = script.statements.iter().filter(sets_literal).count();
    script.end() - script.literals().count() - light / 2 <= MOST_STATEMENTS
}
