//! Shrink: a script keeps no value from production that its catches can do without.

use super::rewrite;
use crate::model::case::{Example, TestCase};
use crate::model::error::Result;
use crate::model::rows::RowOrigin;
use crate::runs::CaseRunner;

/// The row of one that keeps any is a field row.
pub fn shrink(runner: &CaseRunner, cases: &mut [TestCase]) -> Result<()> {
    rewrite::repeatedly(runner, "Values from production cut down", cases, plainer)?;
    for case in cases.iter_mut().filter(|case| !inputs_from_field(case).is_empty()) {
        case.rows[0].origin = RowOrigin::Field;
    }
    Ok(())
}

fn inputs_from_field(case: &TestCase) -> Vec<usize> {
    let (Some(script), [row]) = (case.script(), &case.rows[..]) else { return Vec::new() };
    let literals = script.literals().zip(&row.values).enumerate();
    literals.filter(|(_, ((_, it), value))| it.is_from_field && it.value == **value).map(|it| it.0).collect()
}

/// With all of those put back to the plainest, then each half, then each one.
fn plainer<'a>(case: &TestCase<'a>) -> Vec<TestCase<'a>> {
    let inputs = inputs_from_field(case);
    let widths = [inputs.len(), inputs.len().div_ceil(2), 1].into_iter().filter(|it| *it > 0);
    let without = |some: &[usize]| {
        let mut values = case.rows[0].values.clone();
        for at in some {
            values[*at] = case.authors_value(&case.inputs[*at])?.clone();
        }
        let row = Example { values, origin: RowOrigin::Derived, ..case.rows[0].clone() };
        Some(TestCase { rows: vec![row], ..case.clone() })
    };
    widths.flat_map(|width| inputs.chunks(width)).filter_map(without).collect()
}
