//! What the budgets left untried.

use super::json::Report;
use crate::model::mutant::Hindrance;
use itertools::Itertools;

/// For all modules, with the setting to raise. Nothing if they sufficed.
pub fn sentence(reports: &[&Report]) -> Option<String> {
    let sum = |of: &dyn Fn(&Report) -> usize| reports.iter().copied().map(of).sum::<usize>();
    let over_budget = [Hindrance::OverBudget, Hindrance::NoFreshStart].map(|it| it.to_string());
    let of_work = [
        (sum(&|it| it.tests.over_budget), "slow test(s) untried"),
        (sum(&|it| it.tests.rationed), "test(s) with fewer rows"),
        (
            sum(&|it| it.untried.iter().filter(|it| over_budget.contains(&it.reason)).count()),
            "mutant(s) untried",
        ),
    ];
    let of_search =
        [(sum(&|it| it.mutants.map_or(0, |it| it.unsearched)), "survivor(s) without guided rows")];
    let sentences = [("work", &of_work[..]), ("search", &of_search)].map(|(setting, counts)| {
        let left = counts.iter().filter(|(count, _)| *count > 0);
        let left = left.map(|(count, what)| format!("{count} {what}")).join(", ");
        (!left.is_empty())
            .then(|| format!("The budget left {left}: raise the setting '{setting}' for those."))
    });
    Some(sentences.into_iter().flatten().join(" ")).filter(|it| !it.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::json::MutantCounts;

    #[test]
    fn only_a_budget_that_left_something_is_named() {
        let mut report = Report { mutants: Some(MutantCounts::default()), ..Report::default() };
        assert_eq!(sentence(&[&report]), None);
        report.tests.rationed = 3;
        report.mutants = Some(MutantCounts { unsearched: 1, ..MutantCounts::default() });
        assert_eq!(
            sentence(&[&report, &report]).unwrap(),
            "The budget left 6 test(s) with fewer rows: raise the setting 'work' for those. \
             The budget left 2 survivor(s) without guided rows: raise the setting 'search' for those."
        );
    }
}
