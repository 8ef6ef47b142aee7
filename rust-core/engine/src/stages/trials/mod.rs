//! Trials: runs each candidate on its rows, and each linked variant that shows promise.

mod explain;
mod linked;
mod plain;

pub use explain::explain;

use crate::java::code::Code;
use crate::jvm::service::TestTrials;
use crate::model::candidate::{PlannedTest, TriedTest};
use crate::model::error::Result;

/// With `keep_all`, no assertion is left out of a long test's trials.
pub fn run<'a>(
    plan: PlannedTest<'a>,
    code: &Code,
    keep_all: bool,
    trials: &mut TestTrials,
) -> Result<TriedTest<'a>> {
    let test = code.of(plan.test);
    let plain = plain::run(test, &plan.candidates, keep_all, trials)?;
    Ok(TriedTest { candidates: linked::run(test, plain, trials)?, plan })
}
