//! Finds the tests that fail a build, in few runs of it.

use crate::model::error::Result;
use std::collections::{BTreeMap, BTreeSet};

/// A build may take long. After this many tries, the tests that are still in doubt count as failing.
const MOST_TRIES: usize = 20;

/// A file's position, and a method in it.
pub type AppliedTest = (usize, String);

#[derive(Clone, Default)]
pub struct BuildFailure {
    pub cause: String,
    /// The tests that its log blames, each with the words.
    pub blamed: BTreeMap<AppliedTest, String>,
    /// The files that its log blames, each with the words.
    pub files: BTreeMap<usize, String>,
}

pub enum Culprits {
    /// With the cause for each. The last try was of all the others, and passed.
    Found(BTreeMap<AppliedTest, String>),
    /// The build fails whatever is taken back, for this cause.
    Elsewhere(String),
}

/// Believes the log where it blames a test, and else halves the tests in doubt.
/// `failure_with` builds with just the given tests, and must not build twice for the same.
pub fn find(
    tests: BTreeSet<AppliedTest>,
    mut failure_with: impl FnMut(&BTreeSet<AppliedTest>) -> Result<Option<BuildFailure>>,
) -> Result<Culprits> {
    let (mut passed, mut culprits, mut in_doubt) = (BTreeSet::new(), BTreeMap::new(), vec![tests]);
    let mut tried = BTreeSet::new();
    while let Some(group) = in_doubt.pop() {
        let all = &passed | &group;
        if !tried.contains(&all) && tried.len() >= MOST_TRIES {
            let cause =
                format!("{MOST_TRIES} runs of the build did not clear it. Apply it by itself, with 'tests'");
            culprits.extend(group.into_iter().map(|test| (test, cause.clone())));
            continue;
        }
        tried.insert(all.clone());
        let Some(mut failure) = failure_with(&all)? else {
            passed = all;
            continue;
        };
        failure.blamed.retain(|test, _| group.contains(test));
        if !failure.blamed.is_empty() {
            in_doubt.push(group.into_iter().filter(|test| !failure.blamed.contains_key(test)).collect());
            culprits.extend(failure.blamed);
        } else if let Some(failure) = failure_with(&passed)? {
            return Ok(Culprits::Elsewhere(failure.cause));
        } else if group.len() > 1 {
            in_doubt.extend(halves(group, &failure));
        } else {
            let cause = |test: &AppliedTest| failure.files.get(&test.0).unwrap_or(&failure.cause).clone();
            culprits.extend(group.iter().map(|test| (test.clone(), cause(test))));
        }
    }
    Ok(failure_with(&passed)?.map_or(Culprits::Found(culprits), |failure| Culprits::Elsewhere(failure.cause)))
}

/// The last is tried first. The tests of files that the log leaves alone are likely to pass together.
fn halves(group: BTreeSet<AppliedTest>, failure: &BuildFailure) -> [BTreeSet<AppliedTest>; 2] {
    let (mut named, mut others): (BTreeSet<_>, BTreeSet<_>) =
        group.iter().cloned().partition(|test| failure.files.contains_key(&test.0));
    if named.is_empty() || others.is_empty() {
        others = group.iter().take(group.len() / 2).cloned().collect();
        named = &group - &others;
    }
    [named, others]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Twenty tests in four files. Gives the numbers of the culprits, if the build can pass, and of the builds.
    fn search(fails: impl Fn(&[usize]) -> Option<BuildFailure>) -> (Option<Vec<usize>>, usize) {
        let numbers =
            |tests: &BTreeSet<AppliedTest>| Vec::from_iter(tests.iter().map(|it| it.1.parse().unwrap()));
        let mut builds = BTreeSet::new();
        let found = find((0..20).map(test).collect(), |tests| {
            builds.insert(tests.clone());
            Ok(fails(&numbers(tests)))
        });
        let Culprits::Found(culprits) = found.unwrap() else { return (None, builds.len()) };
        (Some(numbers(&culprits.into_keys().collect())), builds.len())
    }

    fn test(number: usize) -> AppliedTest {
        (number / 5, format!("{number:02}"))
    }

    #[test]
    fn a_bad_test_costs_only_itself_whether_or_not_the_log_names_it() {
        assert_eq!(search(|_| None), (Some(vec![]), 1));
        let named = BuildFailure { blamed: [(test(7), String::new())].into(), ..BuildFailure::default() };
        assert_eq!(search(|tests| tests.contains(&7).then(|| named.clone())), (Some(vec![7]), 2));
        for bad in 0..20 {
            let (culprits, builds) = search(|tests| tests.contains(&bad).then(BuildFailure::default));
            assert!(culprits == Some(vec![bad]) && builds <= 12, "{bad}: {culprits:?} in {builds}");
        }
        let clash = |tests: &[usize]| (tests.contains(&3) && tests.contains(&16)).then(BuildFailure::default);
        assert_eq!(search(clash).0, Some(vec![16]));
    }

    #[test]
    fn a_build_that_fails_without_the_tests_is_found_out_in_two_runs() {
        assert_eq!(search(|_| Some(BuildFailure::default())), (None, 2));
    }

    #[test]
    fn the_search_ends_even_if_every_test_fails_unnamed() {
        let (culprits, builds) = search(|tests| (!tests.is_empty()).then(BuildFailure::default));
        assert_eq!((culprits.unwrap().len(), builds), (20, MOST_TRIES + 1));
    }
}
