//! The paper's four verdicts, and the evidence behind each.

use crate::plan::RowOrigin;
use crate::report::{Evidence, Put, Verdict};
use crate::trials::{Candidate, Run, TriedTest};
use crate::worker::{Outcome, mark};

/// How one assertion fared on the rows beyond the originals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub rows: usize,
    pub passed: usize,
    pub rejected: usize,
    /// Passing rows on which it checked other values.
    pub varied: usize,
}

impl Tally {
    pub fn of<'a>(outcomes: impl Iterator<Item = &'a Outcome>, assertion: usize) -> Tally {
        outcomes.filter(|outcome| outcome.counts()).fold(Tally::default(), |tally, outcome| Tally {
            rows: tally.rows + 1,
            passed: tally.passed + usize::from(outcome.passes(assertion)),
            rejected: tally.rejected + usize::from(outcome.mark(assertion) == mark::REJECTED),
            varied: tally.varied
                + usize::from(outcome.passes(assertion) && outcome.mark(assertion) == mark::VARIED),
        })
    }

    pub fn of_run(
        candidate: &Candidate,
        run: &Run,
        assertion: usize,
        wanted: impl Fn(RowOrigin) -> bool,
    ) -> Tally {
        let outcomes = candidate
            .rows
            .iter()
            .zip(&run.outcomes)
            .filter(|(row, _)| row.origin != RowOrigin::Original && wanted(row.origin));
        Tally::of(outcomes.map(|(_, outcome)| &**outcome), assertion)
    }

    /// With no row beyond the originals there is no PUT.
    pub fn verdict(&self, originals_pass: bool) -> Option<Verdict> {
        Some(match self.passed {
            _ if self.rows == 0 => return None,
            _ if !originals_pass => Verdict::IllFormed,
            0 => Verdict::StronglyCoupled,
            passed if passed < self.rows => Verdict::FalsifiablyCoupled,
            _ => Verdict::Decoupled,
        })
    }

    pub fn evidence(&self) -> Evidence {
        match self {
            Tally { rejected: 1.., .. } => Evidence::Rejected,
            Tally { varied: 1.., .. } => Evidence::Varied,
            _ if self.passed < self.rows => Evidence::ThrewElsewhere,
            _ => Evidence::Constant,
        }
    }
}

pub fn puts(tried: &TriedTest, candidate: &Candidate, run: &Run) -> Vec<Put> {
    let put = |&assertion: &usize| {
        let originals_pass = tried.baseline.as_ref()?.outcome.passes(assertion);
        let captured = Tally::of_run(candidate, run, assertion, |origin| origin != RowOrigin::Derived);
        let derived = Tally::of_run(candidate, run, assertion, |origin| origin == RowOrigin::Derived);
        Some(Put {
            verdict: captured.verdict(originals_pass)?,
            evidence: captured.evidence(),
            test: tried.test.id.clone(),
            target: candidate.site.target.id.clone(),
            site: candidate.site.number,
            assertion: assertion + 1,
            line: tried.test.assertions[assertion].line,
            linked: run.is_linked(),
            rows: candidate.originals + captured.rows,
            passed: if originals_pass { candidate.originals } else { 0 } + captured.passed,
            untried: candidate.untried,
            derived_rows: derived.rows,
            derived_passed: derived.passed,
            written: None,
        })
    };
    run.assertions.iter().filter_map(put).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::worker::{Crash, End};
    use proptest::prelude::*;

    fn outcomes() -> impl Strategy<Value = Vec<Outcome>> {
        let ends = vec![
            End::Normal,
            End::Normal,
            End::Normal,
            End::Failed,
            End::Skipped,
            End::TimedOut,
            End::Crashed(Crash::Died),
            End::Blocked(String::new()),
            End::Flaky,
        ];
        let outcome = (prop::sample::select(ends), "[==vx!-]").prop_map(|(end, marks)| Outcome {
            end,
            marks,
            thrown: None,
            explanation: None,
        });
        prop::collection::vec(outcome, 0..5)
    }

    proptest! {
        #[test]
        fn verdicts_follow_the_sets_of_rows(outcomes in outcomes(), originals_pass: bool) {
            let tried: Vec<_> = outcomes.iter().filter(|outcome| !matches!(outcome.end, End::Blocked(_) | End::Flaky)).collect();
            let passes = |outcome: &&Outcome| outcome.end == End::Normal && (outcome.marks == "=" || outcome.marks == "v");
            let verdict = Tally::of(outcomes.iter(), 0).verdict(originals_pass);

            prop_assert_eq!(verdict.is_none(), tried.is_empty());
            if let Some(verdict) = verdict {
                prop_assert_eq!(verdict == Verdict::IllFormed, !originals_pass);
                prop_assert_eq!(verdict == Verdict::StronglyCoupled, originals_pass && !tried.iter().any(passes));
                prop_assert_eq!(verdict == Verdict::Decoupled, originals_pass && tried.iter().all(passes));
            }
        }

        #[test]
        fn the_order_of_rows_changes_nothing(outcomes in outcomes()) {
            let (forward, backward) = (Tally::of(outcomes.iter(), 0), Tally::of(outcomes.iter().rev(), 0));
            prop_assert_eq!((forward.verdict(true), forward.evidence()), (backward.verdict(true), backward.evidence()));
        }
    }
}
