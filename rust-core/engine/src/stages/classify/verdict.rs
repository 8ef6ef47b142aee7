//! The paper's four verdicts, and the evidence behind each.

use crate::model::candidate::{TriedTest, Variant};
use crate::model::ids::AssertionId;
use crate::model::outcome::{Mark, Outcome};
use crate::model::rows::RowOrigin;
use crate::model::verdict::{Evidence, Put, Verdict};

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
    pub fn of<'a>(outcomes: impl Iterator<Item = &'a Outcome>, assertion: AssertionId) -> Tally {
        outcomes.filter(|outcome| outcome.counts()).fold(Tally::default(), |tally, outcome| Tally {
            rows: tally.rows + 1,
            passed: tally.passed + usize::from(outcome.passes(assertion)),
            rejected: tally.rejected + usize::from(outcome.mark(assertion) == Mark::Rejected),
            varied: tally.varied
                + usize::from(outcome.passes(assertion) && outcome.mark(assertion) == Mark::Varied),
        })
    }

    pub fn of_variant(
        variant: &Variant,
        assertion: AssertionId,
        wanted: impl Fn(RowOrigin) -> bool,
    ) -> Tally {
        let outcomes = (variant.candidate.rows.iter().zip(&variant.outcomes))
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

/// Sorted as the report lists them.
pub fn puts(tried: &[TriedTest]) -> Vec<Put> {
    let variants = tried.iter().flat_map(TriedTest::variants);
    let mut puts: Vec<Put> =
        variants.flat_map(|variant| variant.assertions.iter().filter_map(|it| put(variant, *it))).collect();
    puts.sort_by(|a, b| (a.candidate(), a.assertion, a.linked).cmp(&(b.candidate(), b.assertion, b.linked)));
    puts
}

fn put(variant: &Variant, assertion: AssertionId) -> Option<Put> {
    let candidate = &variant.candidate;
    let (originals, originals_pass) =
        (candidate.originals.count, candidate.baseline.outcome.passes(assertion));
    let captured = Tally::of_variant(variant, assertion, |origin| origin != RowOrigin::Derived);
    let derived = Tally::of_variant(variant, assertion, |origin| origin == RowOrigin::Derived);
    Some(Put {
        verdict: captured.verdict(originals_pass)?,
        evidence: captured.evidence(),
        test: candidate.test.id.to_string(),
        target: candidate.site.target.id.clone(),
        site: candidate.site.number,
        assertion: assertion.number(),
        line: candidate.test.assertions[assertion].line,
        linked: variant.is_linked(),
        rows: originals + captured.rows,
        passed: if originals_pass { originals } else { 0 } + captured.passed,
        untried: candidate.untried,
        derived_rows: derived.rows,
        derived_passed: derived.passed,
        written: None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made;
    use crate::model::outcome::{Crash, End};
    use RowOrigin::{Derived, Field, Original, Test};
    use proptest::prelude::*;

    fn outcomes() -> impl Strategy<Value = Vec<Outcome>> {
        let others = [End::Failed, End::Skipped, End::TimedOut, End::Crashed(Crash::Died), End::Flaky];
        let ends =
            [&[End::Normal, End::Normal, End::Normal, End::Blocked(String::new())], &others[..]].concat();
        let outcome =
            (prop::sample::select(ends), "[==vx!-]").prop_map(|(end, marks)| made::outcome(end, &marks));
        prop::collection::vec(outcome, 0..5)
    }

    fn put_of(rows: &[RowOrigin], marks: &str, baseline: &str) -> Option<Put> {
        let rows: Vec<_> = rows.iter().map(|origin| (*origin, "")).collect();
        let mut candidate = made::candidate(made::test("t", &["f"]), &rows);
        candidate.baseline = made::baseline(made::outcome(End::Normal, baseline), 1);
        put(&made::variant(candidate, marks), 0.into())
    }

    #[test]
    fn evidence_is_the_strongest_that_any_row_gave() {
        let evidence = |marks| put_of(&[Test, Field], marks, "=").unwrap().evidence;
        assert_eq!(
            ["vx", "v!", "=!", "=="].map(evidence),
            [Evidence::Rejected, Evidence::Varied, Evidence::ThrewElsewhere, Evidence::Constant]
        );
    }

    #[test]
    fn originals_count_as_the_baseline_says_and_derived_rows_apart() {
        let rows = [Original, Original, Test, Field, Field, Derived, Derived, Derived, Derived];
        let counts = |baseline| {
            let put = put_of(&rows, "xxvvvxxx=", baseline).unwrap();
            (put.verdict, put.rows, put.passed, put.derived_rows, put.derived_passed)
        };
        assert_eq!(counts("="), (Verdict::Decoupled, 5, 5, 4, 1));
        assert_eq!(counts("x"), (Verdict::IllFormed, 5, 3, 4, 1));
        assert!(put_of(&[Original, Derived], "==", "=").is_none());
    }

    proptest! {
        #[test]
        fn verdicts_follow_the_sets_of_rows(outcomes in outcomes(), originals_pass: bool) {
            let tried: Vec<_> = outcomes.iter().filter(|outcome| !matches!(outcome.end, End::Blocked(_) | End::Flaky)).collect();
            let passes = |outcome: &&Outcome| outcome.end == End::Normal && "=v".contains(&outcome.marks.to_string());
            let verdict = Tally::of(outcomes.iter(), 0.into()).verdict(originals_pass);

            prop_assert_eq!(verdict.is_none(), tried.is_empty());
            if let Some(verdict) = verdict {
                prop_assert_eq!(verdict == Verdict::IllFormed, !originals_pass);
                prop_assert_eq!(verdict == Verdict::StronglyCoupled, originals_pass && !tried.iter().any(passes));
                prop_assert_eq!(verdict == Verdict::Decoupled, originals_pass && tried.iter().all(passes));
            }
        }

        #[test]
        fn the_order_of_rows_changes_nothing(outcomes in outcomes()) {
            let (forward, backward) = (Tally::of(outcomes.iter(), 0.into()), Tally::of(outcomes.iter().rev(), 0.into()));
            prop_assert_eq!((forward.verdict(true), forward.evidence()), (backward.verdict(true), backward.evidence()));
        }
    }
}
