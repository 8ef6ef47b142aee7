//! What is known of a survivor that is left, for whoever writes its test.

use serde::{Deserialize, Serialize};

/// Fewer inputs say too little.
const FEWEST_INPUTS_OF_AN_EQUIVALENT: usize = 5;

/// How the proposers fared with one survivor.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct SearchRecord {
    /// The inputs that ran its line, and were then tried on it.
    pub inputs: usize,
    /// Whether any of those gave another value there.
    pub has_differed: bool,
    /// Whether any met a comparison of its line with two equal sides.
    pub has_tie: bool,
    /// The best that went to the review.
    pub draft: Option<DraftTest>,
    /// Only where no script caught it.
    pub witness: Option<Witness>,
    /// Whether the setting `search` left it without guided rows.
    pub is_over_budget: bool,
}

/// A test case that catches a survivor and is no ready test. It still shows a person the calls and the inputs.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct DraftTest {
    /// Whether its check says too little.
    pub is_weak: bool,
    pub body: String,
}

/// The fewest statements that proze found to run a survivor's line.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Witness {
    /// It may be empty beside [`Symptom::Value`].
    pub statements: String,
    /// Only one that is the same on every run and machine.
    pub symptom: Option<Symptom>,
    /// Whether a comparison of the line meets two equal sides.
    pub is_tie: bool,
    /// Whether the project's code reads the clock on them, and their result is another at another time.
    pub hangs_on_clock: bool,
}

/// How some statements end otherwise on a survivor.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub enum Symptom {
    /// The expression that has another value.
    Value(String),
    /// The classes that the real code and the survivor throw. If both are one, the message differs.
    Exception(Option<String>, Option<String>),
    /// An object holds something else.
    State,
    Hang,
}

pub struct Hint {
    /// Sentences, with code in backticks.
    pub text: String,
    pub is_probably_equivalent: bool,
}

impl SearchRecord {
    pub fn include(&mut self, more: SearchRecord) {
        self.inputs += more.inputs;
        self.has_differed |= more.has_differed;
        self.has_tie |= more.has_tie;
        self.draft = self.draft.take().or(more.draft);
        self.witness = self.witness.take().or(more.witness);
        self.is_over_budget |= more.is_over_budget;
    }

    /// Whether it was given a fair chance to show, and never did.
    pub fn never_showed(&self) -> bool {
        self.inputs >= FEWEST_INPUTS_OF_AN_EQUIVALENT
            && !(self.has_differed || self.is_over_budget)
            && self.draft.is_none()
    }
}
