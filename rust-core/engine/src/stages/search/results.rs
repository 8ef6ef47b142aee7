//! What the search found, in the terms of the stages after it.

use super::scene::{Check, Scene, Shot, message, planned, seen};
use super::screen::Expectation;
use crate::java::body::ready_body;
use crate::java::code::{Code, TestCode};
use crate::model::candidate::{Candidate, Variant};
use crate::model::ids::{AssertionId, RowId, SightId, SlotId};
use crate::model::mutant::Survivor;
use crate::model::outcome::Outcome;
use crate::model::ready::{Catch, Property, Proposal, ReadyKind, Trim};
use crate::model::reason::{Refusal, Skip};
use crate::model::recording::{Expected, Record, Recording};
use crate::model::rows::PlannedRow;
use crate::model::sight::Seen;
use crate::model::test::Site;
use crate::model::trial::Originals;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value};
use std::sync::Arc;

/// A test whose catches are proven in trials.
pub(super) struct Settled<'s, 't> {
    pub scene: Scene<'s, 't>,
    pub is_recorded: bool,
    /// What the test's own table gave its parameters, as far as that may be written.
    pub own_row: Vec<(SightId, Value)>,
    /// Each with its outcome under the scene's cut.
    pub shots: Vec<(Arc<Shot>, Outcome)>,
    /// Each with the positions of the shots that catch it.
    pub catches: Vec<(&'t Survivor, Vec<usize>)>,
}

pub struct Find<'a> {
    variant: Variant<'a>,
    kind: ReadyKind,
    recording: Option<Recording>,
    catches: Vec<Catch<'a>>,
    /// One that cannot be written stays only to be reported.
    body: Result<String, Refusal>,
}

impl<'a> Find<'a> {
    pub(super) fn of(
        code: &Code,
        checks: &[(Check, Expectation)],
        settled: Settled<'_, 'a>,
    ) -> Option<Find<'a>> {
        let Settled { scene, shots, catches, is_recorded, .. } = &settled;
        catches.first()?;
        let test = code.of(scene.subject.test);
        let candidate = Arc::new(candidate(test, &settled));
        let links: Vec<_> =
            scene.links.iter().copied().filter(|it| candidate.columns.contains(&it.column)).collect();
        let assertions: Vec<AssertionId> = checks
            .iter()
            .filter_map(|it| if let Check::Assertion(it) = it.0 { Some(it) } else { None })
            .collect();
        let kind = match checks[0].0 {
            Check::Assertion(own) if scene.laws.contains(&own) && !links.is_empty() => ReadyKind::Linked,
            Check::Assertion(own) if scene.laws.contains(&own) => ReadyKind::GeneralOracle,
            Check::Assertion(_) => ReadyKind::FalsifiablyCoupled,
            Check::Look(at) if scene.site.is_some() && scene.looks[at].is_bare() => ReadyKind::RecordedColumn,
            Check::Look(_) => ReadyKind::Observation,
            Check::Throws | Check::Message => ReadyKind::RefusedRows,
        };
        let recording = is_recorded.then(|| Recorder::new(test, &candidate, &settled).record(checks));
        let outcomes =
            shots.iter().map(|(_, it)| Arc::new(Outcome { sighting: None, ..it.clone() })).collect();
        let setup = candidate.setup(&links, scene.left_out.clone());
        let catch = |(survivor, rows): &(&'a Survivor, Vec<usize>)| Catch {
            survivor,
            rows: rows.iter().copied().map(RowId::from).collect(),
        };
        let variant = Variant { id: 0.into(), candidate, setup, links, assertions, outcomes };
        let find = Find {
            variant,
            kind,
            recording,
            catches: catches.iter().map(catch).collect(),
            body: Ok(String::new()),
        };
        Some(Find { body: ready_body(code, &find.property(), Trim::Bold), ..find })
    }

    pub(super) fn settles(&self, survivor: &Survivor) -> bool {
        self.body.is_ok() && self.catches.iter().any(|it| it.survivor.id() == survivor.id())
    }

    fn property(&self) -> Property<'_> {
        let Find { variant, kind, recording, .. } = self;
        Property {
            variant,
            kind: *kind,
            assertions: variant.assertions.clone(),
            rows: variant.candidate.rows.keys().collect(),
            left_out: variant.setup.left_out.clone(),
            recording: recording.clone(),
        }
    }
}

/// Those in which some row differs from the author's.
fn varying_columns(test: TestCode, Settled { scene, shots, .. }: &Settled) -> Vec<usize> {
    let originals = scene.site.and_then(|it| scene.subject.originals[it].as_ref().ok());
    let only =
        originals.filter(|it| it.count == 1 && it.repeat && !test.has_table()).and_then(|it| it.rows.first());
    let varies = |column: &usize| {
        only.is_none_or(|own| shots.iter().any(|(it, _)| it.values()[*column] != own[*column]))
    };
    (0..shots[0].0.values().len()).filter(varies).collect()
}

/// A recorded test of one row needs no table, unless its author keeps one.
fn is_one_example(test: TestCode, settled: &Settled) -> bool {
    settled.is_recorded && settled.shots.len() == 1 && !test.has_table()
}

fn candidate<'a>(test: TestCode, settled: &Settled<'_, 'a>) -> Candidate<'a> {
    let (Settled { scene, shots, .. }, subject) = (settled, settled.scene.subject);
    let unchanged = Originals { count: 1, rows: vec![Row::new()], repeat: true, links: Vec::new() };
    let originals = scene.site.and_then(|it| subject.originals[it].clone().ok()).unwrap_or(unchanged);
    let columns = if is_one_example(test, settled) { Vec::new() } else { varying_columns(test, settled) };
    let narrow = |row: &Row| -> Row { columns.iter().map(|column| row[*column].clone()).collect() };
    let row = |shot: &Shot| -> Arc<PlannedRow> { planned(narrow(shot.values()), shot.row.origin) };
    // A test that runs as it is goes by the last site before what it observes.
    let first_look = scene.looks.first().map_or(0, |look| test.sight(look.sight).end());
    let before = subject
        .test
        .sites
        .iter()
        .rfind(|site: &&Site| site.prelude.is_empty() && test.at(site.calls[0]).start() < first_look);
    Candidate {
        test: subject.test,
        site: scene.site().or(before).unwrap_or(&subject.test.sites.raw[0]),
        baseline: subject.baseline.clone(),
        originals: Originals { rows: originals.rows.iter().map(narrow).collect(), ..originals.clone() },
        rows: shots.iter().map(|(shot, _)| row(shot)).collect(),
        untried: 0,
        columns,
    }
}

struct Recorder<'r> {
    test: TestCode<'r>,
    settled: &'r Settled<'r, 'r>,
    columns: Vec<Parameter>,
    table: Vec<Row>,
}

impl<'r> Recorder<'r> {
    fn new(test: TestCode<'r>, candidate: &Candidate, settled: &'r Settled<'r, 'r>) -> Recorder<'r> {
        Recorder {
            test,
            settled,
            columns: Vec::new(),
            table: candidate.rows.iter().map(|it| it.row.clone()).collect(),
        }
    }

    fn record(mut self, checks: &[(Check, Expectation)]) -> Recording {
        let looks = &self.settled.scene.looks;
        let mut results = Vec::new();
        let mut thrown = None;
        for (check, expectation) in checks {
            match (*check, expectation) {
                (Check::Look(at), Expectation::Typed(kind)) => {
                    let own = self.test.sights[looks[at].sight]
                        .expected
                        .map(|it| self.test.at(it).text())
                        .filter(|_| looks[at].is_bare());
                    let name =
                        own.filter(|name| self.test.row_parameters().iter().any(|it| it.name() == *name));
                    results.push((
                        looks[at].clone(),
                        self.expected(name.unwrap_or("expected"), kind, |it| seen(it, at)),
                    ));
                }
                (Check::Look(at), Expectation::Null) => results.push((looks[at].clone(), Expected::Null)),
                (Check::Look(at), _) => results.push((looks[at].clone(), Expected::Object)),
                (_, Expectation::Thrown(class)) => {
                    let message =
                        (*check == Check::Message).then(|| self.expected("message", &Type::String, message));
                    thrown = Some(Record::Throws { class: class.clone(), message });
                }
                _ => {}
            }
        }
        Recording {
            record: thrown.unwrap_or(Record::Results(results)),
            own_row: self.settled.own_row.clone(),
            constants: self.constants(),
            columns: self.columns,
            table: self.table.into(),
        }
    }

    fn constants(&self) -> Vec<(SlotId, Value, Type)> {
        let (setup, row) = (self.settled.scene.setup(), self.settled.shots[0].0.values());
        let columns = Some(varying_columns(self.test, self.settled))
            .filter(|_| is_one_example(self.test, self.settled));
        let bindings =
            setup.bindings.iter().filter(|it| columns.iter().flatten().any(|column| *column == it.column));
        bindings.map(|it| (it.slot, row[it.column].clone(), setup.columns[it.column].clone())).collect()
    }

    /// One value for all rows stays in the code, unless the author keeps such values in a table.
    fn expected(&mut self, name: &str, kind: &Type, read: impl Fn(&Outcome) -> &Seen) -> Expected {
        let values: Vec<Value> = self.settled.shots.iter().filter_map(|(_, it)| value(read(it))).collect();
        let is_tabled = !self.table[0].is_empty() && self.test.has_table();
        if !is_tabled && values.iter().all(|it| *it == values[0]) {
            return Expected::Constant(values[0].clone(), kind.clone());
        }
        self.columns.push(Parameter { name: name.to_owned(), kind: kind.clone() });
        self.table.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
        Expected::Column(self.table[0].len() - 1, kind.clone())
    }
}

fn value(seen: &Seen) -> Option<Value> {
    if let Seen::Value(value) = seen { Some(value.clone()) } else { None }
}

pub fn properties<'a>(finds: &'a [Find<'a>]) -> Vec<Property<'a>> {
    finds.iter().map(Find::property).collect()
}

/// `properties` are those of the finds.
pub fn proposals<'a>(finds: &[Find<'a>], properties: &'a [Property<'a>]) -> (Vec<Proposal<'a>>, Vec<Skip>) {
    let (mut proposals, mut skipped) = (Vec::new(), Vec::new());
    for (find, property) in finds.iter().zip(properties) {
        match find.body.clone() {
            Ok(body) => proposals.push(Proposal {
                catches: find.catches.clone(),
                ..Proposal::new(property, body, property.rows.clone())
            }),
            Err(why) => skipped.push(property.refused(why)),
        }
    }
    (proposals, skipped)
}
