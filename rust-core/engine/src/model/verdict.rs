//! What the trials say of each PUT. These stand in `report.json` as they are.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Deserialize, Eq, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    FalsifiablyCoupled,
    StronglyCoupled,
    Decoupled,
    IllFormed,
}

impl Verdict {
    pub const NAMED: [(Verdict, &str); 4] = [
        (Verdict::FalsifiablyCoupled, "falsifiably-coupled"),
        (Verdict::StronglyCoupled, "strongly-coupled"),
        (Verdict::Decoupled, "decoupled"),
        (Verdict::IllFormed, "ill-formed"),
    ];
}

/// How far the row reaches the assertion.
#[derive(Clone, Copy, Debug, Deserialize, Eq, JsonSchema, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// The assertion itself failed on a row.
    Rejected,
    /// It never failed, and what it checks varied with the row.
    Varied,
    /// It saw the same values throughout, and some rows threw elsewhere.
    ThrewElsewhere,
    Constant,
}

#[derive(Clone, Deserialize, JsonSchema, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Put {
    pub test: String,
    pub target: String,
    /// Among the test's sites of this target, from 1 in source order.
    pub site: usize,
    /// Among the test's assertions, from 1 in source order.
    pub assertion: usize,
    pub line: usize,
    /// Whether other uses of the argument follow the parameter.
    pub linked: bool,
    pub verdict: Verdict,
    pub evidence: Evidence,
    /// The rows tried, without blocked and flaky ones.
    pub rows: usize,
    pub passed: usize,
    /// Rows of the union that the budget left untried.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub untried: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub derived_rows: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub derived_passed: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub written: Option<WrittenPut>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// Where `keep=all` wrote a PUT.
#[derive(Clone, Deserialize, JsonSchema, Serialize)]
pub struct WrittenPut {
    pub file: String,
    pub method: String,
    /// For each of its rows in order, `p` if the trial passed and `f` if not.
    pub outcomes: String,
}

impl Put {
    /// Its test, target and site.
    pub fn candidate(&self) -> (&str, &str, usize) {
        (&self.test, &self.target, self.site)
    }
}
