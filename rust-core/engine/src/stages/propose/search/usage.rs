//! How a target's text is usually built, so that a made-up row can look like one that a person wrote.

use crate::model::value::Row;
use std::collections::HashSet;

/// Fewer rows tell too little to refuse one by.
const TELLING_ROWS: usize = 10;
const MOST_STRANGENESS: usize = 2;

/// A run of characters of one kind.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum LetterRun {
    Edge,
    Lower,
    Upper,
    /// With their count.
    Digits(usize),
    Other(char),
}

/// The pairs of neighbouring runs in each column of the captured rows.
#[derive(Default)]
pub struct Usage {
    pairs: HashSet<(usize, LetterRun, LetterRun)>,
    rows: usize,
}

impl Usage {
    pub fn of<'r>(rows: impl ExactSizeIterator<Item = &'r Row>) -> Usage {
        Usage { rows: rows.len(), pairs: rows.flat_map(pairs).collect() }
    }

    /// How many of its pairs no captured row has.
    pub fn strangeness(&self, row: &Row) -> usize {
        pairs(row).into_iter().filter(|pair| !self.pairs.contains(pair)).count()
    }

    /// Nobody wants the result of mere noise pinned.
    pub fn admits(&self, row: &Row) -> bool {
        self.rows < TELLING_ROWS || self.strangeness(row) <= MOST_STRANGENESS
    }
}

fn pairs(row: &Row) -> Vec<(usize, LetterRun, LetterRun)> {
    let mut pairs = Vec::new();
    let texts = row.iter().enumerate().flat_map(|(column, value)| value.texts().map(move |it| (column, it)));
    for (column, text) in texts {
        let mut runs = vec![LetterRun::Edge];
        for letter in text.chars() {
            let last = runs.len() - 1;
            match (letter, runs[last]) {
                ('0'..='9', LetterRun::Digits(count)) => runs[last] = LetterRun::Digits(count + 1),
                ('0'..='9', _) => runs.push(LetterRun::Digits(1)),
                ('a'..='z', LetterRun::Lower) | ('A'..='Z', LetterRun::Upper) => {}
                ('a'..='z', _) => runs.push(LetterRun::Lower),
                ('A'..='Z', _) => runs.push(LetterRun::Upper),
                _ => runs.push(LetterRun::Other(letter)),
            }
        }
        runs.push(LetterRun::Edge);
        pairs.extend(runs.windows(2).map(|pair| (column, pair[0], pair[1])));
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::text_row;

    #[test]
    fn a_row_is_strange_for_what_no_captured_one_has_and_refused_only_on_enough_of_those() {
        let dates: Vec<Row> = (10..20).map(|day| text_row(&format!("2015-02-{day}T09:30"))).collect();
        let usage = Usage::of(dates.iter());
        let rows = ["1999-13-00", "2015-02", "2015", "2015-2-02", "20a1[-5"].map(text_row);
        assert_eq!(rows.each_ref().map(|row| usage.strangeness(row)), [0, 0, 1, 2, 7]);
        assert_eq!(rows.each_ref().map(|row| usage.admits(row)), [true, true, true, true, false]);
        assert!(Usage::of(dates[1..].iter()).admits(&rows[4]));
    }
}
