//! The copy of a file that tells what its checks find, and what becomes of each value that differs.

use super::RecordedTest;
use super::checks::{CheckSpelling, PLACE, SIGHTINGS, SightingCode};
use super::ownership::{Owned, RecordedValue};
use super::spelling;
use crate::java::expression::Spelling;
use crate::java::placeholder::with_simple_names;
use crate::java::syntax::{Edits, Node, Source, tokens};
use crate::model::key::{Key, key_of};
use crate::model::observation::{Observed, Sighting};
use crate::model::value::Value;
use itertools::Itertools;
use std::ops::Range;

/// The recorded tests of one file. Each check, and each start of a row, has a number for its place.
pub struct WatchedFile<'a> {
    pub tests: Vec<RecordedTest<'a>>,
    source: &'a Source,
    first_place: usize,
}

/// A recorded value that is not what the code gives now.
pub struct StaleValue<'a> {
    pub test: Node<'a>,
    /// The member that holds the value.
    pub holder: Node<'a>,
    pub line: usize,
    pub old: String,
    pub new: Result<NewValue, Hold>,
}

pub struct NewValue {
    pub shown: String,
    pub edits: Vec<(Range<usize>, String)>,
    /// By which a later run knows it for renewed.
    pub key: Key,
}

/// Why a value is left as it is.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Hold {
    #[error("a person wrote it, or may have")]
    ByPerson,
    #[error("it is an input of the test too")]
    Input,
    #[error("the new value is not the same for each row, in each run and on every machine")]
    Unsteady,
    #[error("the new value may be a secret, is too long, or belongs to this machine")]
    Unfit,
    #[error("the check has no words for what it finds now")]
    Unspelled,
}

impl<'a> WatchedFile<'a> {
    /// Its places start at `first_place`, and number no more than its source has nodes.
    pub fn new(source: &'a Source, first_place: usize) -> WatchedFile<'a> {
        WatchedFile { tests: RecordedTest::all_in(source), source, first_place }
    }

    fn place(&self, node: Node) -> usize {
        self.first_place + node.id as usize
    }

    pub fn copy(&self) -> String {
        let mut edits = Edits::new(self.source);
        for test in &self.tests {
            for method in test.test_methods() {
                let start = method.field("body").map_or(method.end(), |body| body.start() + 1);
                edits.insert(start, format!("{SIGHTINGS}.row({});", self.place(method)));
            }
            for checks in test.checks.chunk_by(|a, b| a.statement == b.statement) {
                let (mut calls, mut first) = (String::new(), "");
                for check in checks {
                    let place = self.place(check.spelled.node());
                    match (&check.sighting, check.spelled) {
                        (SightingCode::Call { opening, call }, _) => {
                            (first, calls) = (opening, calls + &call.replace(PLACE, &place.to_string()));
                        }
                        (SightingCode::Round(call), CheckSpelling::Exception(class, declared)) => {
                            edits.wrap(
                                call.span(),
                                format!("{SIGHTINGS}.thrown({place}, {}, ", class.text()),
                                ")",
                            );
                            edits.replace(class.span(), "Throwable.class");
                            declared.into_iter().for_each(|kind| edits.replace(kind.span(), "Throwable"));
                        }
                        (SightingCode::Round(_), _) => {}
                    }
                }
                if !calls.is_empty() {
                    edits.replace(checks[0].statement.span(), format!("{{{first}{calls}}}"));
                }
            }
        }
        edits.apply()
    }

    /// `runs` are what the copy told on this machine, and in a JVM that has little in common with it. `may_record`
    /// takes a name that a value goes by.
    pub fn renewals(
        &self,
        runs: [&[Sighting]; 2],
        is_owned: (&Owned, &dyn Fn(Key) -> bool),
        spelling: Spelling,
        may_record: &dyn Fn(&str, &Value) -> bool,
    ) -> Vec<StaleValue<'a>> {
        let of_value = |value: &RecordedValue<'_, 'a>| {
            let [here, elsewhere] = runs.map(|run| self.sightings_of(value, run));
            let changed = *here.iter().find(|it| !is_met(it))?;
            let is_fit = || match &changed.found {
                Observed::Value(found) => {
                    let names = tokens(&value.check.found).into_iter().map(|it| it.trim_matches('"'));
                    names.filter(|it| it.starts_with(char::is_alphabetic)).all(|name| may_record(name, found))
                }
                _ => true,
            };
            let uses = value
                .test
                .method
                .walk()
                .filter(|it| it.is_variable() && it.text() == value.check.spelled.text());
            let new = match () {
                () if !is_owned.0.has(value, is_owned.1) => Err(Hold::ByPerson),
                () if value.row.is_some() && uses.count() > 1 => Err(Hold::Input),
                () if elsewhere.is_empty()
                    || here.iter().chain(&elsewhere).any(|it| it.found != changed.found) =>
                {
                    Err(Hold::Unsteady)
                }
                () if !is_fit() => Err(Hold::Unfit),
                () => spelling::of(value, changed, spelling).ok_or(Hold::Unspelled),
            };
            let (start, holder) = match value.row {
                Some((row, column)) => (row.cells[column].start, row.holder),
                None => (
                    value.check.spelled.node().field("name").unwrap_or(value.check.spelled.node()).start(),
                    value.test.method,
                ),
            };
            let new = new.map(|it| {
                let key = key_of(&(value.key(), tokens(&with_simple_names(&it.text)).concat()));
                let is_word =
                    !matches!(value.check.spelled, CheckSpelling::Operand(_) | CheckSpelling::Exception(..));
                let shown = if is_word && it.edits[0].1.ends_with(')') { &it.edits[0].1 } else { &it.text };
                NewValue { shown: with_simple_names(shown), edits: it.edits, key }
            });
            let old = value.text().lines().map(str::trim).join(" ");
            Some(StaleValue { test: value.test.method, holder, line: self.source.line_of(start), old, new })
        };
        self.tests.iter().flat_map(|test| Vec::from_iter(test.values().iter().filter_map(of_value))).collect()
    }

    /// A table's rows run in their order, and again for each class that inherits the test.
    fn sightings_of<'s>(&self, value: &RecordedValue, run: &'s [Sighting]) -> Vec<&'s Sighting> {
        let (rows, own) = (&value.test.rows, self.place(value.check.spelled.node()));
        let (mut row, mut started) = (None, 0..);
        let is_its = |sighting: &&Sighting| {
            if sighting.place == self.place(value.test.method) {
                row = started.next().and_then(|count: usize| rows.get(count % rows.len().max(1)));
            }
            row = rows.iter().find(|it| it.caller.is_some_and(|it| self.place(it) == sighting.place)).or(row);
            sighting.place == own
                && value.row.is_none_or(|(its, _)| row.is_some_and(|row| std::ptr::eq(row, its)))
        };
        run.iter().filter(is_its).collect()
    }
}

/// Whatever the width of a number, and the order of a set.
fn is_met(Sighting { expected, found, type_name, .. }: &Sighting) -> bool {
    match (expected, found) {
        (Observed::Value(Value::Items(expected)), Observed::Value(Value::Items(found)))
            if type_name.ends_with("Set") =>
        {
            expected.iter().sorted().eq(found.iter().sorted())
        }
        (Observed::Value(expected), Observed::Value(found)) => expected.to_json() == found.to_json(),
        (Observed::Value(_), _) => false,
        (_, found) => *found != Observed::Value(Value::Null),
    }
}
