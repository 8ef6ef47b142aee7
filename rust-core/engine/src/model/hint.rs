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
    /// Whether a check caught it, and did not hold elsewhere.
    pub is_unstable: bool,
    /// The body of the shortest test case for it that went to the review.
    pub draft: Option<String>,
    /// Whether the setting `search` left it without guided rows.
    pub is_over_budget: bool,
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
        self.is_unstable |= more.is_unstable;
        self.draft = self.draft.take().into_iter().chain(more.draft).min_by_key(String::len);
        self.is_over_budget |= more.is_over_budget;
    }

    /// Whether it was given a fair chance to show, and never did.
    pub fn never_showed(&self) -> bool {
        self.inputs >= FEWEST_INPUTS_OF_AN_EQUIVALENT
            && !(self.has_differed || self.is_unstable || self.draft.is_some() || self.is_over_budget)
    }
}
