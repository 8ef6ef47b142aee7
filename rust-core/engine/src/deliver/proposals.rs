//! The properties that are worth a ready test: each once, with the rows that could go in a repository.

use super::Depot;
use super::fingerprint::fingerprint;
use crate::classify::Property;
use crate::generate::{Draft, DraftMethod, Trim, ready_body};
use crate::plan::RowOrigin;
use crate::report::Skip;
use crate::trials::{Candidate, Run, TriedTest};
use crate::value::{Row, Value};
use crate::worker::Branches;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

/// Beyond this a value is no longer something that a reviewer reads.
const LONGEST_TEXT: usize = 500;

#[derive(Clone)]
pub struct Proposal<'a> {
    pub tried: &'a TriedTest<'a>,
    pub property: &'a Property,
    pub trim: Trim,
    pub body: String,
    /// Positions in the candidate's rows: first those that could be delivered, later those chosen.
    pub rows: Vec<usize>,
    /// By position, the branches that a row reaches and the original test does not.
    pub branches: BTreeMap<usize, Branches>,
}

impl<'a> Proposal<'a> {
    pub fn candidate(&self) -> &'a Candidate<'a> {
        &self.tried.candidates[self.property.candidate]
    }

    pub fn run(&self) -> &'a Run {
        &self.candidate().runs[self.property.run]
    }

    pub fn row(&self, position: usize) -> &'a Row {
        &self.candidate().rows[position].row
    }

    pub fn origin(&self, position: usize) -> RowOrigin {
        self.candidate().rows[position].origin
    }

    pub fn count_of(&self, origin: RowOrigin) -> usize {
        self.rows.iter().filter(|row| self.origin(**row) == origin).count()
    }

    pub fn has_new_row(&self) -> bool {
        self.count_of(RowOrigin::Original) < self.rows.len()
    }

    pub fn draft(&self, name: String) -> Draft<'a> {
        let methods = vec![DraftMethod { name: name.clone(), body: self.body.clone() }];
        Draft::of(self.tried.test, self.candidate(), name, methods, &self.rows)
    }

    pub fn skip(&self, reason: &str) -> Skip {
        let test = self.tried.test;
        Skip::new(
            format!("{}, line {}", test.id, test.assertions[self.property.assertions[0]].line),
            format!("no ready test: {reason}"),
        )
    }
}

pub fn distinct<'a>(depot: &Depot, tried: &'a [TriedTest<'a>], skipped: &mut Vec<Skip>) -> Vec<Proposal<'a>> {
    let places = [depot.root_dir.to_owned(), depot.module.base_dir.clone()]
        .into_iter()
        .chain(std::env::home_dir())
        .filter(|path| path.parent().is_some());
    let local_paths: Vec<String> = places.map(|path| path.to_string_lossy().into_owned()).collect();
    let propose = |(tried, property): (&'a TriedTest<'a>, &'a Property)| {
        let mut proposal = Proposal {
            tried,
            property,
            trim: Trim::Bold,
            body: String::new(),
            rows: Vec::new(),
            branches: BTreeMap::new(),
        };
        proposal.rows = property
            .rows
            .iter()
            .copied()
            .filter(|row| is_portable(proposal.row(*row), &local_paths))
            .collect();
        match ready_body(tried.test, proposal.run(), property, Trim::Bold) {
            Ok(body) => Ok((fingerprint(&body), Proposal { body, ..proposal })),
            Err(reason) => Err(proposal.skip(reason)),
        }
    };
    let all: Vec<_> = tried
        .iter()
        .flat_map(|tried| tried.properties.iter().map(move |property| (tried, property)))
        .collect();

    // Lines of a table of examples give one test many times over, each with another original.
    let mut twins: BTreeMap<_, Vec<(usize, Proposal)>> = BTreeMap::new();
    for (position, result) in all.into_par_iter().map(propose).collect::<Vec<_>>().into_iter().enumerate() {
        match result {
            Ok((fingerprint, proposal)) => {
                let (class, columns) = (&proposal.tried.test.class.name, &proposal.run().setup.columns);
                twins.entry((class, columns, fingerprint)).or_default().push((position, proposal));
            }
            Err(skip) => skipped.push(skip),
        }
    }
    let mut kept: Vec<(usize, Proposal)> =
        twins.into_values().filter_map(without_what_the_suite_checks).collect();
    kept.sort_by_key(|(position, _)| *position);
    kept.into_iter().map(|(_, proposal)| proposal).collect()
}

/// Keeps the twin with most rows, without those that the others' originals already check.
fn without_what_the_suite_checks(twins: Vec<(usize, Proposal<'_>)>) -> Option<(usize, Proposal<'_>)> {
    let checked: HashSet<&Row> =
        twins.iter().flat_map(|(_, twin)| twin.candidate().original_rows.iter()).collect();
    let (position, mut best) = twins.into_iter().min_by_key(|(_, twin)| Reverse(twin.rows.len()))?;
    let candidate = best.candidate();
    best.rows.retain(|row| {
        candidate.rows[*row].origin == RowOrigin::Original || !checked.contains(&candidate.rows[*row].row)
    });
    best.has_new_row().then_some((position, best))
}

/// A path of this machine would mean something else, or nothing, on the next.
fn is_portable(row: &Row, local_paths: &[String]) -> bool {
    row.iter().all(|value| match value {
        Value::Text(units) => {
            let text = String::from_utf16_lossy(units);
            units.len() <= LONGEST_TEXT && !local_paths.iter().any(|path| text.contains(path))
        }
        _ => true,
    })
}
