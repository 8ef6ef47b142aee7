//! Finds the steps that a ready test can do without, by running it without them.

use crate::java::code::{Code, TestCode};
use crate::java::syntax::Node;
use crate::jvm::service::{TestTrials, TrialService};
use crate::model::error::Result;
use crate::model::ids::{AssertionId, RowId, Step};
use crate::model::outcome::{End, Outcome};
use crate::model::ready::Property;
use std::collections::BTreeSet;

const PASSING_WITNESSES: usize = 6;
const REJECTED_WITNESSES: usize = 2;
/// With more steps in doubt than this, they are not tried one by one.
const MOST_STEPS_TRIED_ALONE: usize = 60;

/// Gives the properties back, with all the steps left out that they can do without.
pub fn cut_steps<'a>(
    properties: Vec<Property<'a>>,
    code: &Code,
    service: &TrialService,
) -> Result<Vec<Property<'a>>> {
    let cut = |properties: Vec<Property<'a>>, trials: &mut TestTrials| {
        let test = code.of(properties[0].test());
        let mut cuts: Vec<Cut> = properties.into_iter().map(|property| Cut::of(test, property)).collect();
        // All at once, else those that can go alone, else as many of those as can go together.
        try_together(&mut cuts, trials)?;
        keep_harmless(&mut cuts, trials)?;
        try_together(&mut cuts, trials)?;
        one_after_another(&mut cuts, trials)?;
        Ok(cuts.into_iter().map(|cut| cut.property).collect())
    };
    service.by_test("Tests cut down", properties, |property| &property.variant.candidate, cut)
}

/// A property whose `left_out` is still growing.
struct Cut<'a> {
    property: Property<'a>,
    /// The other assertions, and the statements that lead up to them. Empty once it is settled.
    in_doubt: Vec<Step>,
    witnesses: Vec<RowId>,
}

fn try_together(cuts: &mut [Cut], trials: &mut TestTrials) -> Result<()> {
    let open: Vec<&mut Cut> = cuts.iter_mut().filter(|cut| !cut.in_doubt.is_empty()).collect();
    let holds = hold_without(open.iter().map(|cut| (&**cut, &cut.in_doubt[..])).collect(), trials)?;
    for (cut, _) in open.into_iter().zip(holds).filter(|(_, holds)| *holds) {
        cut.property.left_out.extend(cut.in_doubt.drain(..));
    }
    Ok(())
}

fn one_after_another(cuts: &mut [Cut], trials: &mut TestTrials) -> Result<()> {
    for cut in cuts {
        let (assertions, statements): (Vec<Step>, Vec<Step>) =
            cut.in_doubt.drain(..).partition(|step| matches!(step, Step::Assertion(_)));
        let few = statements.chunks(1).rev().take(MOST_STEPS_TRIED_ALONE);
        for steps in [&assertions[..]].into_iter().filter(|it| !it.is_empty()).chain(few) {
            if hold_without(vec![(cut, steps)], trials)? == [true] {
                cut.property.left_out.extend(steps);
            }
        }
    }
    Ok(())
}

fn keep_harmless(cuts: &mut [Cut], trials: &mut TestTrials) -> Result<()> {
    let small: Vec<&mut Cut> =
        cuts.iter_mut().filter(|cut| cut.in_doubt.len() <= MOST_STEPS_TRIED_ALONE).collect();
    let alone = small.iter().flat_map(|cut| cut.in_doubt.chunks(1).map(|step| (&**cut, step)));
    let mut holds = hold_without(alone.collect(), trials)?.into_iter();
    small.into_iter().for_each(|cut| cut.in_doubt.retain(|_| holds.next() == Some(true)));
    Ok(())
}

/// Whether each property fares on its witnesses as it did, when these steps are left out too.
fn hold_without(tries: Vec<(&Cut, &[Step])>, trials: &mut TestTrials) -> Result<Vec<bool>> {
    let groups = tries.iter().map(|(cut, steps)| {
        let variant = cut.property.variant;
        let left_out = cut.property.left_out.iter().chain(*steps).copied().collect();
        let setup = variant.candidate.setup(&variant.links, left_out);
        variant.candidate.trials(setup, cut.witnesses.iter().copied())
    });
    let results = trials.run(&groups.collect::<Vec<_>>())?;
    let judged = tries.iter().zip(results).map(|((cut, _), outcomes)| {
        cut.witnesses.iter().zip(outcomes).all(|(row, now)| cut.fares_as_before(*row, &now))
    });
    Ok(judged.collect())
}

impl<'a> Cut<'a> {
    /// Leaves out at once what comes after the property's last assertion.
    fn of(test: TestCode, mut property: Property<'a>) -> Cut<'a> {
        let end = test.end_of(&property.assertions);
        let encloses_own = |other: AssertionId| {
            property.assertions.iter().any(|own| test.assertion_holds(other, test.assertion(*own)))
        };
        let (later, earlier): (Vec<_>, Vec<_>) = (test.assertions.iter_enumerated())
            .filter(|(other, about)| about.can_be_left_out() && !encloses_own(*other))
            .partition(|(_, about)| about.span.start >= end);
        property.left_out.extend(later.into_iter().map(|(other, _)| Step::Assertion(other)));
        let earlier = earlier.into_iter().map(|(other, _)| Step::Assertion(other));
        let in_doubt =
            earlier.chain(lead_ups(test, &property)).filter(|step| !property.left_out.contains(step));
        Cut { in_doubt: in_doubt.collect(), witnesses: witnesses(&property), property }
    }

    fn fares_as_before(&self, row: RowId, now: &Outcome) -> bool {
        let then = &self.property.variant.outcomes[row];
        (then.end != End::Normal || now.end == End::Normal)
            && self.property.assertions.iter().all(|own| then.mark(*own) == now.mark(*own))
    }
}

/// The statements before the property's end, but for those that may be the point of the test.
fn lead_ups(test: TestCode, property: &Property) -> BTreeSet<Step> {
    let uses: Vec<Node> = property.variant.setup.bindings.iter().map(|it| test.slot(it.slot)).collect();
    let first_use = uses.iter().map(|node| node.start()).min().unwrap_or(0);
    let (end, name) = (test.end_of(&property.assertions), test.method.to_lowercase());
    // Such as a `reset()` after the call, which must change nothing.
    let is_the_point = |statement: Node| {
        statement.start() > first_use
            && statement.expression().is_some_and(|call| {
                call.arguments().is_empty()
                    || call.name().len() > 3 && name.contains(&call.name().to_lowercase())
            })
    };
    let can_go = |statement: Node| {
        statement.end() <= end
            && !uses.iter().any(|found| statement.holds(*found))
            && !is_the_point(statement)
    };
    let statements = test.statements.iter_enumerated().filter(|(_, node)| can_go(test.at(**node)));
    statements.map(|(statement, _)| Step::Statement(statement)).collect()
}

/// Rows that show both sides of the property. A shorter test must still reject what the whole one did.
fn witnesses(property: &Property) -> Vec<RowId> {
    let passing = property.rows.iter().copied().take(PASSING_WITNESSES);
    passing.chain(property.rejected_rows().take(REJECTED_WITNESSES)).collect()
}
