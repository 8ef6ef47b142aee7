//! Which values in a marked test are proze's.
//!
//! The first version of a file that has a test's comment shows which checks and rows came with it. Any other is a
//! person's, and so is a value that no version has: one that was changed by hand and is not yet committed.

use super::RecordedTest;
use super::checks::{CheckSpelling, RecordedCheck};
use super::rows::WrittenRow;
use crate::java::syntax::{Source, tokens};
use crate::model::key::{Key, key_of};
use crate::model::names::tested_name;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// A check, or the cell that a row has for it.
pub struct RecordedValue<'t, 'a> {
    pub test: &'t RecordedTest<'a>,
    pub check: &'t RecordedCheck<'a>,
    /// With the position of the cell.
    pub row: Option<(&'t WrittenRow<'a>, usize)>,
}

#[derive(Default)]
pub struct Owned {
    /// By their keys, each with the texts that versions before today's have for it.
    values: HashMap<Key, HashSet<String>>,
    /// For each mark, the most values that a test came with.
    counts: HashMap<String, usize>,
}

impl<'a> RecordedTest<'a> {
    pub(super) fn values<'t>(&'t self) -> Vec<RecordedValue<'t, 'a>> {
        let of_check = |check: &'t RecordedCheck<'a>| {
            let value = |row| RecordedValue { test: self, check, row };
            match self.column_of(check) {
                Some(column) => self
                    .rows
                    .iter()
                    .filter(|it| column < it.cells.len())
                    .map(|it| value(Some((it, column))))
                    .collect(),
                None => vec![value(None)],
            }
        };
        self.checks.iter().flat_map(of_check).collect()
    }

    pub(super) fn column_of(&self, check: &RecordedCheck) -> Option<usize> {
        let CheckSpelling::Operand(operand) = check.spelled else { return None };
        self.columns.iter().position(|name| *name == operand.text())
    }

    /// One that was made from another test has one recorded check. Beside a second, only a column can tell which.
    fn may_have_come_with(&self, value: &RecordedValue) -> bool {
        let class = self.mark.iter().flat_map(|it| it.trim().split('#')).next().unwrap_or_default();
        let checks = self.checks.iter().filter(|it| !matches!(it.spelled, CheckSpelling::Exception(..)));
        value.row.is_some() || tested_name(class) == class || checks.count() <= 1
    }
}

impl RecordedValue<'_, '_> {
    pub fn text(&self) -> &str {
        let source = &self.test.method.source.text;
        self.row.map_or(self.check.spelled.text(), |(row, column)| &source[row.cells[column].clone()])
    }

    fn mark(&self) -> Option<&String> {
        self.test.mark.as_ref().or(self.row.and_then(|(row, _)| row.mark.as_ref()))
    }

    /// Of its mark, and of its row's inputs or what its check looks at. The names of variables are left out.
    pub fn key(&self) -> Key {
        let source = &self.test.method.source.text;
        let Some((row, column)) = self.row else {
            let words = tokens(&self.check.found);
            let is_variable =
                |at: usize| words[at].starts_with(char::is_lowercase) && words.get(at + 1) != Some(&"(");
            return key_of(&(
                self.mark(),
                Vec::from_iter((0..words.len()).filter(|at| !is_variable(*at)).map(|at| words[at])),
            ));
        };
        let inputs = row.cells.iter().enumerate().filter(|(at, _)| *at != column);
        key_of(&(self.mark(), Vec::from_iter(inputs.map(|(_, cell)| tokens(&source[cell.clone()])))))
    }
}

impl Owned {
    /// `earlier` are the file's versions, the oldest first.
    pub fn of(earlier: &[Source], today: &Source) -> Owned {
        let (mut owned, mut known) = (Owned::default(), HashMap::new());
        for (source, is_earlier) in earlier.iter().map(|it| (it, true)).chain([(today, false)]) {
            let tests = RecordedTest::all_in(source);
            let values = Vec::from_iter(tests.iter().flat_map(RecordedTest::values));
            for (mark, values) in values.iter().filter_map(|it| Some((it.mark()?, it))).into_group_map() {
                let by_test = values.iter().into_group_map_by(|it| it.test.method.id);
                // Two tests may have the same comment, and the second come later.
                let most = known.entry(mark.clone()).or_insert(0);
                if by_test.len() > std::mem::replace(most, by_test.len().max(*most)) {
                    for values in by_test.values() {
                        let own = Vec::from_iter(values.iter().filter(|it| it.test.may_have_come_with(it)));
                        own.iter().for_each(|it| _ = owned.values.entry(it.key()).or_default());
                        let count = owned.counts.entry(mark.clone()).or_default();
                        *count = own.len().max(*count);
                    }
                }
                for value in values.iter().filter(|_| is_earlier) {
                    owned
                        .values
                        .entry(value.key())
                        .and_modify(|texts| _ = texts.insert(tokens(value.text()).concat()));
                }
            }
        }
        owned
    }

    /// `was_renewed` tells by a key whether an earlier `refresh` wrote a value.
    pub(super) fn has(&self, value: &RecordedValue, was_renewed: &dyn Fn(Key) -> bool) -> bool {
        let text = tokens(value.text()).concat();
        match self.values.get(&value.key()) {
            Some(texts) => {
                texts.is_empty() || texts.contains(&text) || was_renewed(key_of(&(value.key(), text)))
            }
            // The method that it calls may have a new name.
            None => {
                let count = value.test.mark.as_ref().and_then(|mark| self.counts.get(mark));
                value.row.is_none() && count.is_some_and(|count| value.test.values().len() <= *count)
            }
        }
    }
}
