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
    /// The test case that came furthest.
    pub draft: Option<DraftTest>,
    /// Whether the setting `search` left it without guided rows.
    pub is_over_budget: bool,
}

/// A test case that is no ready test, and still shows a person the calls and the inputs.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct DraftTest {
    pub flaw: Flaw,
    pub body: String,
}

/// The least comes first.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub enum Flaw {
    /// It went to the review.
    Refused,
    /// Its check tells the survivor from the real code, and says too little.
    Weak,
    /// Its check does so only on this machine, or at this moment.
    Unstable,
    /// It only runs the survivor's line.
    NoCheck,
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
        self.offer(more.draft);
        self.is_over_budget |= more.is_over_budget;
    }

    pub fn offer(&mut self, drafts: impl IntoIterator<Item = DraftTest>) {
        self.draft = self.draft.take().into_iter().chain(drafts).min_by_key(|it| (it.flaw, it.body.len()));
    }

    /// Whether it was given a fair chance to show, and never did.
    pub fn never_showed(&self) -> bool {
        self.inputs >= FEWEST_INPUTS_OF_AN_EQUIVALENT
            && !(self.has_differed || self.is_unstable || self.is_over_budget)
            && self.draft.as_ref().is_none_or(|it| it.flaw == Flaw::NoCheck)
    }
}
