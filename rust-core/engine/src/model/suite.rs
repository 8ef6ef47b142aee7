//! A module's own tests, and how they fared in a run of the whole suite.

use super::effort::Effort;
use super::ids::TestId;
use super::names::top_level_of;
use super::points::{Branches, Lines};
use super::reason::Reason;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Framework {
    JUnit3,
    JUnit4,
    /// JUnit 5 and 6, and for a suite run any other engine of the JUnit Platform.
    Jupiter,
    TestNg,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(deny_unknown_fields)]
pub struct TestClass {
    /// The binary name.
    pub name: String,
    pub framework: Framework,
}

/// How one test method fared in the suite. Invocations of one method are summed up, the worst status kept.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct SuiteResult {
    pub class: String,
    /// Empty when the class failed or was skipped as a whole.
    pub method: String,
    pub status: Status,
    /// The class of what was thrown, or why it was skipped. Never a message, which may hold a secret.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    /// Disabled, or an assumption failed.
    Skipped,
    Failed,
}

/// What a test did in the suite, over all its executions.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Reach {
    pub lines: Lines,
    /// Only to tell when it hangs, and to tune JVMs.
    pub micros: u64,
    pub effort: Effort,
}

/// What a class of the suite did beside its tests.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct ClassReach {
    /// Before its first test, with the lines that ran after its last. Each of its tests has these lines too.
    pub set_up: Reach,
    /// The lines that ran inside static initializers, and so for all later tests as well.
    pub initial: Lines,
    /// Line 0 of each main class whose static state it left changed.
    pub changed: Lines,
    /// Whether it left something changed that any class may read: a static field that is not private, or a setting of the JVM.
    pub changed_shared: bool,
}

/// A test that passes in the suite.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct CoveringTest {
    /// The class to give its framework.
    pub entry: TestClass,
    pub class: String,
    pub method: String,
    pub reach: Reach,
}

/// What some classes of the suite did.
#[derive(Default, Deserialize, Serialize)]
pub struct SuitePart {
    /// One for each class and method, sorted by them.
    pub results: Vec<SuiteResult>,
    pub branches: Branches,
    /// Sorted by class and method.
    pub covering: Vec<CoveringTest>,
    /// The main classes of which a method ran, by internal name, each with its line 0.
    pub entered: BTreeMap<String, Lines>,
    /// By the name of the class that was given to its framework.
    pub classes: BTreeMap<String, ClassReach>,
    /// Then not all that ran is known.
    pub ended_a_jvm: bool,
}

pub struct SuiteRun {
    /// One for each class and method, sorted by them.
    pub results: Vec<SuiteResult>,
    pub branches: Option<Branches>,
    /// Nothing unless coverage was measured.
    pub covering: Option<Vec<CoveringTest>>,
    /// As in [`SuitePart`].
    pub entered: BTreeMap<String, Lines>,
    pub classes: BTreeMap<String, ClassReach>,
    /// The files that it wrote, below the module's folder or absolute, with `/`. A trailing one marks a folder that
    /// holds nothing else.
    pub leftovers: Vec<String>,
    /// Whether the build ran the tests, and the results only list those that it would.
    pub is_listing: bool,
}

/// What a module's tests passed to the targets.
pub struct Capture {
    pub folder: PathBuf,
    pub suite: SuiteRun,
}

impl SuitePart {
    /// A test that ran several times, as rows of a table or members of suites do, counts once: with its worst
    /// status, and with all that it reached unless it failed.
    pub fn joined(parts: impl IntoIterator<Item = SuitePart>) -> SuitePart {
        let (mut whole, mut branches) = (SuitePart::default(), Vec::new());
        let (mut results, mut covering) = (BTreeMap::new(), BTreeMap::<_, CoveringTest>::new());
        for part in parts {
            for result in part.results {
                let key = (result.class.clone(), result.method.clone());
                if results.get(&key).is_none_or(|earlier: &SuiteResult| earlier.status < result.status) {
                    results.insert(key, result);
                }
            }
            for test in part.covering {
                // A nested class runs once for each subclass of the class round it.
                let key = ((test.class.clone(), test.method.clone()), test.entry.name.clone());
                covering.entry(key).and_modify(|known| known.reach.include(&test.reach)).or_insert(test);
            }
            branches.push(part.branches);
            whole.entered.extend(part.entered);
            whole.classes.extend(part.classes);
            whole.ended_a_jvm |= part.ended_a_jvm;
        }
        covering.retain(|(key, _), _| results.get(key).is_some_and(|it| it.status != Status::Failed));
        let (results, covering) = (results.into_values().collect(), covering.into_values().collect());
        SuitePart { results, covering, branches: Branches::union_of(&branches), ..whole }
    }
}

impl CoveringTest {
    /// Of running it once more, in steps.
    pub fn cost(&self) -> u64 {
        const WORK_OF_A_LAUNCH: u64 = 20_000;
        self.reach.effort.lasting_work() + WORK_OF_A_LAUNCH
    }
}

impl Reach {
    pub fn include(&mut self, more: &Reach) {
        let (lines, effort) = (self.lines.union(&more.lines), self.effort.plus(more.effort));
        *self = Reach { lines, effort, micros: self.micros + more.micros };
    }
}

impl ClassReach {
    pub fn include(&mut self, more: &ClassReach) {
        self.set_up.include(&more.set_up);
        (self.initial, self.changed) = (self.initial.union(&more.initial), self.changed.union(&more.changed));
        self.changed_shared |= more.changed_shared;
    }
}

impl SuiteRun {
    /// Without leftovers.
    pub fn of(whole: SuitePart, has_coverage: bool) -> SuiteRun {
        SuiteRun {
            results: whole.results,
            branches: has_coverage.then_some(whole.branches),
            covering: has_coverage.then_some(whole.covering),
            entered: whole.entered,
            classes: whole.classes,
            leftovers: Vec::new(),
            is_listing: false,
        }
    }

    /// Those that its passing tests run, as far as they were measured.
    pub fn lines(&self) -> Lines {
        Lines::union_of(self.covering.iter().flatten().map(|test| &test.reach.lines))
    }

    /// Those that ran inside static initializers.
    pub fn initial_lines(&self) -> Lines {
        Lines::union_of(self.classes.values().map(|class| &class.initial))
    }

    /// What its tests took, as far as they were measured.
    pub fn time(&self) -> Duration {
        Duration::from_micros(self.covering.iter().flatten().map(|test| test.reach.micros).sum())
    }

    /// Why the test did not pass, unless it did.
    pub fn objection(&self, test: &TestId) -> Option<Reason> {
        let (class, method) = test.class_and_method();
        let result_of = |wanted: (&str, &str)| {
            let found = self.results.binary_search_by_key(&wanted, |it| (&it.class, &it.method));
            found.ok().map(|position| &self.results[position])
        };
        match [(class, method), (class, ""), (top_level_of(class), "")].into_iter().find_map(result_of) {
            Some(SuiteResult { status: Status::Passed, .. }) => None,
            Some(SuiteResult { status: Status::Failed, reason, .. }) => {
                Some(Reason::AlreadyFails { thrown: Some(reason.clone()) })
            }
            Some(_) => Some(Reason::DisabledOrAssumed),
            None => Some(Reason::NotRunByBuild),
        }
    }
}
