//! Narrows each property to the links and columns that matter, and tries it on derived rows.

use crate::java::body::expects_its_argument;
use crate::java::code::Code;
use crate::jvm::service::{TestTrials, TrialService};
use crate::model::candidate::{Candidate, Variant};
use crate::model::effort::Weight;
use crate::model::error::Result;
use crate::model::ids::{RowId, TiVec};
use crate::model::outcome::{Mark, Outcome};
use crate::model::ready::Property;
use crate::model::reason::{Refusal, Skip};
use crate::model::rows::{PlannedRow, RowOrigin};
use crate::model::test::Binding;
use crate::model::trial::{Originals, TrialGroup};
use crate::model::value::{Row, Value};
use std::collections::HashSet;
use std::sync::Arc;

const LINK_WITNESSES: usize = 12;
const MOST_LINKS_TRIED_ALONE: usize = 40;
const VALUES_PER_COLUMN: usize = 6;

/// Gives up to so many derived rows for a candidate.
pub type Deriver<'a> = &'a (dyn Fn(&Candidate, usize) -> Vec<Arc<PlannedRow>> + Sync);

/// One variant for each property, or nothing where no column matters. A test's properties must stand together.
pub fn refine<'a>(
    properties: &'a [Property<'a>],
    derive: Deriver,
    service: &TrialService,
) -> Result<Vec<Option<Variant<'a>>>> {
    let refine = |property: &'a Property<'a>, trials: &mut TestTrials| {
        let derived = derive(&property.variant.candidate, most_derived(&property.variant.candidate));
        let links = needed_links(property, trials)?;
        let columns = telling_columns(property, &links, &derived, trials)?;
        (!columns.is_empty()).then(|| narrowed(property, links, columns, derived, trials)).transpose()
    };
    service.by_test(
        "Tests narrowed",
        properties.iter().collect(),
        |property| &property.variant.candidate,
        |properties, trials| properties.into_iter().map(|property| refine(property, trials)).collect(),
    )
}

/// The properties as they hold in their refined variants, and the skips of those that do not.
pub fn refined<'a>(
    properties: &[Property],
    variants: &'a [Option<Variant<'a>>],
    code: &Code,
) -> (Vec<Property<'a>>, Vec<Skip>) {
    let (mut kept, mut skipped) = (Vec::new(), Vec::new());
    for (old, variant) in properties.iter().zip(variants) {
        let Some(variant) = variant else {
            skipped.push(old.refused(Refusal::RowsChangeNothing));
            continue;
        };
        let rows = variant.outcomes.keys().filter(|row| old.holds_in(&variant.outcomes[*row])).collect();
        let (assertions, left_out) = (old.assertions.clone(), old.left_out.clone());
        let property = Property { variant, kind: old.kind, assertions, rows, left_out, recording: None };
        match is_coincidence(&property, code) {
            true => skipped.push(old.refused(Refusal::Coincidence)),
            false => kept.push(property),
        }
    }
    (kept, skipped)
}

/// A link claims something of every row. Code treats null as "nothing" on purpose, so that refutes none.
fn is_coincidence(property: &Property, code: &Code) -> bool {
    let (variant, test) = (property.variant, code.of(property.test()));
    let refuting = property.rejected_rows().filter(|row| !variant.candidate.row(*row).contains(&Value::Null));
    let is_direct = property.assertions.iter().any(|own| expects_its_argument(test, variant, *own));
    variant.is_linked() && refuting.count() > if is_direct { 0 } else { property.rows.len() }
}

fn most_derived(candidate: &Candidate) -> usize {
    match candidate.baseline.effort.weight() {
        Weight::Light => 60,
        Weight::Middling => 25,
        Weight::Heavy => 6,
    }
}

/// A `false` or a `0` often appears again by chance. Such a link can go, and every row still pass.
fn needed_links(property: &Property, trials: &mut TestTrials) -> Result<Vec<Binding>> {
    let (candidate, all) = (&property.variant.candidate, &property.variant.links);
    if !(2..=MOST_LINKS_TRIED_ALONE).contains(&all.len()) {
        return Ok(all.clone());
    }
    let mut hold_with = |choices: &[Vec<Binding>]| -> Result<Vec<bool>> {
        let groups = choices.iter().map(|links| {
            let rows = property.rows.iter().copied().take(LINK_WITNESSES);
            candidate.trials(candidate.setup(links, property.left_out.clone()), rows)
        });
        let results = trials.run(&groups.collect::<Vec<_>>())?;
        Ok(results.iter().map(|outcomes| outcomes.iter().all(|it| property.holds_in(it))).collect())
    };
    let without = |link: &Binding| all.iter().copied().filter(|other| other != link).collect();
    let can_go = hold_with(&all.iter().map(without).collect::<Vec<_>>())?;
    let needed: Vec<Binding> = all.iter().zip(can_go).filter(|(_, can_go)| !can_go).map(|it| *it.0).collect();
    let is_enough = !needed.is_empty() && hold_with(std::slice::from_ref(&needed))? == [true];
    Ok(if is_enough { needed } else { all.clone() })
}

/// Those that can change by themselves, and that the assertions then notice or follow.
fn telling_columns(
    property: &Property,
    links: &[Binding],
    derived: &[Arc<PlannedRow>],
    trials: &mut TestTrials,
) -> Result<Vec<usize>> {
    let candidate = &property.variant.candidate;
    let original = match &candidate.originals {
        Originals { count: 1, repeat: true, rows, .. } if candidate.columns.len() > 1 && rows.len() == 1 => {
            &rows[0]
        }
        _ => return Ok(candidate.columns.clone()),
    };
    let changed_in =
        |column: usize| -> Vec<Row> {
            let mut seen = HashSet::from([&original[column]]);
            let sources: [Vec<&Row>; 3] = [
                property.rows.iter().map(|row| candidate.row(*row)).collect(),
                property.rejected_rows().map(|row| candidate.row(row)).collect(),
                derived.iter().map(|planned| &planned.row).collect(),
            ];
            let mut rows = Vec::new();
            for source in sources {
                let new = source
                    .into_iter()
                    .map(|row| &row[column])
                    .filter(|value| seen.insert(*value))
                    .take(VALUES_PER_COLUMN);
                rows.extend(new.map(|it| {
                    [&original[..column], std::slice::from_ref(it), &original[column + 1..]].concat()
                }));
            }
            rows
        };
    let rows: Vec<Vec<Row>> = candidate.columns.iter().copied().map(changed_in).collect();
    let setup = candidate.setup(links, property.left_out.clone()).brief();
    let groups = rows.iter().map(|rows| TrialGroup { setup: setup.clone(), rows: rows.iter().collect() });
    let results = trials.run(&groups.collect::<Vec<_>>())?;
    let tells = |column: &usize| {
        let notices = |outcome: &Arc<Outcome>| {
            property.assertions.iter().any(|own| match outcome.mark(*own) {
                Mark::Varied => !candidate.test.assertions[*own].is_weak,
                mark => mark == Mark::Rejected && links.is_empty(),
            })
        };
        results[*column].iter().any(|outcome| property.holds_in(outcome))
            && (links.iter().any(|link| link.column == *column) || results[*column].iter().any(notices))
    };
    Ok(candidate.columns.iter().copied().filter(tells).collect())
}

fn narrowed<'a>(
    property: &Property<'a>,
    mut links: Vec<Binding>,
    columns: Vec<usize>,
    derived: Vec<Arc<PlannedRow>>,
    trials: &mut TestTrials,
) -> Result<Variant<'a>> {
    let (old, wide) = (property.variant, &property.variant.candidate);
    links.retain(|link| columns.contains(&link.column));
    let narrow = |row: &Row| -> Row { columns.iter().map(|column| row[*column].clone()).collect() };
    let mut seen = HashSet::new();
    let rows: TiVec<RowId, Arc<PlannedRow>> = (wide.rows.iter().chain(&derived))
        .map(|it| match columns == wide.columns {
            true => it.clone(),
            false => {
                Arc::new(PlannedRow { row: narrow(&it.row), origin: it.origin, place: it.place.clone() })
            }
        })
        .filter(|it| {
            it.origin == RowOrigin::Original || !wide.originals.rows.iter().any(|own| narrow(own) == it.row)
        })
        .filter(|it| seen.insert(it.row.clone()))
        .collect();
    let originals =
        Originals { rows: wide.originals.rows.iter().map(narrow).collect(), ..wide.originals.clone() };
    let (test, site, baseline, untried) = (wide.test, wide.site, wide.baseline.clone(), wide.untried);
    let candidate = Arc::new(Candidate { test, site, columns, baseline, originals, rows, untried });
    let setup = candidate.setup(&links, old.setup.left_out.clone());
    // Derived rows come last.
    let (derived, captured): (Vec<RowId>, Vec<RowId>) =
        candidate.rows.keys().partition(|row| candidate.origin(*row) == RowOrigin::Derived);
    let groups = [candidate.trials(setup.clone(), captured), candidate.trials(setup.brief(), derived)];
    let outcomes = trials.run(&groups)?.concat().into();
    Ok(Variant { id: old.id, candidate, setup, links, assertions: property.assertions.clone(), outcomes })
}
