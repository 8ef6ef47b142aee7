//! What is to be written, before it has a framework's form or a file.

use super::method::escaped;
use crate::java::code::{Code, TestCode};
use crate::model::candidate::Candidate;
use crate::model::ids::RowId;
use crate::model::ready::Proposal;
use crate::model::recording::Recording;
use crate::model::test::Site;
use crate::model::types::Parameter;
use crate::model::value::Row;

/// Test methods that share one table of rows.
pub struct Draft<'a> {
    pub test: TestCode<'a>,
    pub site: &'a Site,
    /// The positions of the target's parameters that the rows fill.
    pub columns: &'a [usize],
    /// For those, and then for its recorded columns. A test without any has no table.
    pub parameters: Vec<Parameter>,
    pub is_recorded: bool,
    /// What it catches, as a sentence.
    pub proof: Option<String>,
    /// Names the table, and its class where it needs one.
    pub name: String,
    pub methods: Vec<DraftMethod>,
    pub rows: Vec<&'a Row>,
    /// The row that the author wrote, if there is just one.
    pub original: Option<&'a Row>,
    /// For a test that shows a hang.
    pub has_time_limit: bool,
    /// Whether it is to join the project's tests, and so must fit their build and their style.
    pub is_for_merging: bool,
}

pub struct DraftMethod {
    pub name: String,
    /// A block, with a placeholder for each parameter.
    pub body: String,
}

impl<'a> Draft<'a> {
    /// With no method yet.
    pub fn of(candidate: &'a Candidate, rows: &[RowId], name: String, code: &'a Code) -> Draft<'a> {
        Draft {
            test: code.of(candidate.test),
            site: candidate.site,
            columns: &candidate.columns,
            parameters: candidate.parameters().cloned().collect(),
            is_recorded: false,
            proof: None,
            name,
            methods: Vec::new(),
            rows: rows.iter().map(|row| candidate.row(*row)).collect(),
            original: candidate.originals.rows.first().filter(|_| candidate.originals.count == 1),
            has_time_limit: false,
            is_for_merging: true,
        }
    }

    pub fn of_proposal(proposal: &'a Proposal, name: String, code: &'a Code) -> Draft<'a> {
        let draft = Draft {
            proof: proposal.proof().map(|proof| escaped(&format!("Catches {proof}."))),
            ..Draft::of(proposal.candidate(), &proposal.rows, name, code).with_body(proposal.body.clone())
        };
        let recordings = proposal.property.recording.iter();
        recordings.fold(draft, |draft, recording| draft.with_recording(recording, &proposal.rows))
    }

    /// With its recorded columns. What the test's own table names keeps its name.
    pub fn with_recording(mut self, recording: &'a Recording, rows: &[RowId]) -> Draft<'a> {
        let own = self.test.row_parameters();
        for (parameter, column) in self.parameters.iter_mut().zip(self.columns) {
            let name = self.test.input(self.site, *column).map_or("", |it| it.text());
            if own.iter().any(|it| it.name() == name) {
                parameter.name = name.to_owned();
            }
        }
        self.parameters.extend(recording.columns.iter().cloned());
        Draft { rows: rows.iter().map(|row| &recording.table[*row]).collect(), is_recorded: true, ..self }
    }

    /// With one method, named as the draft is.
    pub fn with_body(self, body: String) -> Draft<'a> {
        Draft { methods: vec![DraftMethod { name: self.name.clone(), body }], ..self }
    }
}
