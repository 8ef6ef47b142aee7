//! What is to be written, before it has a framework's form or a file.

use super::method::escaped;
use crate::java::body::{Columns, print};
use crate::java::code::{Code, TestCode};
use crate::java::script::{Head, stands_alone};
use crate::java::syntax::Node;
use crate::model::candidate::Candidate;
use crate::model::case::TestCase;
use crate::model::ids::RowId;
use crate::model::ids::{NodeId, TestId};
use crate::model::names::simple_name;
use crate::model::reason::Refusal;
use crate::model::test::Test;
use crate::model::types::Parameter;
use crate::model::value::{Row, Value};

/// Test methods that share one table of rows.
pub struct Draft<'a> {
    /// Its original.
    pub test: TestCode<'a>,
    /// The test whose class it joins.
    pub host: &'a Test,
    /// The test that its comment names, as in `CartTest#adds`.
    pub source: String,
    /// The statements of set-up that its body takes in.
    pub prelude: &'a [NodeId],
    pub head: Head,
    /// Whether it needs no member of its class, and no superclass.
    pub stands_alone: bool,
    /// First those of its inputs, then those of expected values. A test without any has no table.
    pub parameters: Vec<Parameter>,
    /// For each input, what the original has in its place, and the value of that if it is always one.
    pub arguments: Vec<(Option<Node<'a>>, Option<Value>)>,
    pub is_recorded: bool,
    /// What it catches, as a sentence.
    pub proof: Option<String>,
    /// Names the table, and its class where it needs one.
    pub name: String,
    pub methods: Vec<DraftMethod>,
    pub rows: Vec<Row>,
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
    pub fn of(candidate: &Candidate<'a>, rows: &[RowId], name: String, code: &'a Code) -> Draft<'a> {
        let (test, site, originals) = (code.of(candidate.test), candidate.site, &candidate.originals);
        let original = originals.rows.first().filter(|_| originals.count == 1);
        let argument = |column| (test.input(site, column), original.map(|row| row[column].clone()));
        Draft {
            test,
            host: candidate.test,
            source: short_source(&candidate.test.id),
            prelude: &site.prelude,
            head: Head::default(),
            stands_alone: false,
            parameters: site.target.parameters.clone(),
            arguments: (0..site.target.parameters.len()).map(argument).collect(),
            is_recorded: false,
            proof: None,
            name,
            methods: Vec::new(),
            rows: rows.iter().map(|row| candidate.row(*row).clone()).collect(),
            has_time_limit: false,
            is_for_merging: true,
        }
    }

    pub fn of_case(case: &TestCase<'a>, name: &str, code: &'a Code) -> Result<Draft<'a>, Refusal> {
        let (test, columns) = (code.of(case.test()), Columns::of(case, code));
        let inputs = columns.inputs.iter().map(|position| &case.inputs[*position]);
        let arguments = inputs.map(|it| (test.written_for(it), case.authors_value(it).cloned()));
        Ok(Draft {
            test,
            host: case.host(),
            source: short_source(&case.source()),
            prelude: case.site().map_or(&[], |site| &site.prelude),
            head: Head::of(case, code),
            stands_alone: stands_alone(case, &columns),
            arguments: arguments.collect(),
            is_recorded: case.is_recorded(),
            proof: case.proof().map(|proof| escaped(&format!("Catches {proof}."))),
            name: name.to_owned(),
            methods: vec![DraftMethod { name: name.to_owned(), body: print(case, &columns, code)? }],
            parameters: columns.parameters,
            rows: columns.rows,
            has_time_limit: false,
            is_for_merging: true,
        })
    }

    /// Whether its original stands in another class, or in a superclass.
    pub fn has_moved(&self) -> bool {
        self.test.is_host() || self.test.declaring != self.host.class
    }
}

pub fn short_source(test: &TestId) -> String {
    let (class, method) = test.class_and_method();
    format!("{}#{}", simple_name(class), escaped(method))
}
