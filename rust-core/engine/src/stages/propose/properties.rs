//! The paper's properties as test cases: the author's own assertions, on the rows that they hold on.

use crate::model::case::SiteArgument;
use crate::model::case::{Answer, Check, Example, Input, OriginalTest, TestCase};
use crate::model::ready::{Property, ReadyKind};
use crate::model::rows::PlannedRow;
use std::sync::Arc;

/// `derived` are further rows, on which it has not run yet.
pub fn of_property<'a>(
    property: &Property,
    origin: &Arc<OriginalTest<'a>>,
    derived: &[Arc<PlannedRow>],
) -> TestCase<'a> {
    let (variant, candidate) = (property.variant, &property.variant.candidate);
    let site = origin.test.sites.position(|it| std::ptr::eq(it, candidate.site)).expect("a site of its test");
    let input = |column| {
        let links = variant.links.iter().filter(|link| link.column == column).map(|link| link.slot);
        Input::Argument(SiteArgument { site, column, links: links.collect() })
    };
    let inputs = (0..candidate.site.target.parameters.len()).map(input).collect();
    let checks = property.assertions.iter().copied().map(Check::Authors).collect();
    let example = |planned: &Arc<PlannedRow>| {
        Example::new(planned.row.clone(), planned.origin, vec![Answer::Holds; property.assertions.len()])
    };
    let rows = property.rows.iter().map(|row| &candidate.rows[*row]).chain(derived);
    TestCase {
        rows: rows.map(example).collect(),
        rejected: property.rejected_rows().map(|row| candidate.row(row).clone()).collect(),
        is_general: property.kind != ReadyKind::FalsifiablyCoupled,
        ..TestCase::new(origin, inputs, checks)
            .without(&Vec::from_iter(variant.setup.left_out.iter().copied()))
    }
}
