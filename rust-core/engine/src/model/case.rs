//! A test as a value, from the proposer that gives it to the file that prints it.

use super::ids::TestId;
use super::ids::{AssertionId, Part, SiteId, SlotId, SubjectId};
use super::mutant::Survivor;
use super::names::is_home_of;
use super::observation::Observation;
use super::points::{Branches, Covered, Lines};
use super::question::{Question, View};
use super::ready::ReadyKind;
use super::reason::{Reason, Refusal, Skip};
use super::rows::RowOrigin;
use super::script::{Literal, Script, Statement};
use super::target::Target;
use super::test::{Binding, Site, Test};
use super::trial::{Baseline, OriginalsBySite, TrialSetup};
use super::types::Parameter;
use super::value::{Row, Value};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Clone)]
pub struct TestCase<'a> {
    pub origin: Arc<OriginalTest<'a>>,
    pub steps: Vec<Step>,
    pub inputs: Vec<Input>,
    /// A test without inputs has one, with no values.
    pub rows: Vec<Example<'a>>,
    /// Rows on which its check is known to fail.
    pub rejected: Vec<Row>,
    /// Whether the author's check says something of every row, as a round trip does.
    pub is_general: bool,
    /// What the original's own table gives its parameters in trials.
    pub own_row: Vec<(SubjectId, Value)>,
    pub place: Place<'a>,
    /// The best first; the others are for when that is taken. Empty until the review gives them.
    pub names: Vec<String>,
}

/// A test case as the cache holds it, without its place, its names and what its rows reach.
#[derive(Deserialize, Serialize)]
pub struct StoredCase<'a> {
    pub origin: String,
    steps: Vec<Step>,
    inputs: Vec<Input>,
    rows: Vec<Example<'a>>,
    is_general: bool,
    own_row: Vec<(SubjectId, Value)>,
}

/// A test of the project, with what it does when nothing is changed.
pub struct OriginalTest<'a> {
    pub test: &'a Test,
    pub baseline: Arc<Baseline>,
    pub arguments: OriginalsBySite,
    /// Of a host whose class has set-up.
    pub fixture: Option<HostFixture>,
}

/// What a class of tests does before each of them.
pub struct HostFixture {
    pub script: Script,
    /// Each with the position of its value.
    pub fields: Vec<(String, usize)>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Step {
    /// It runs in the probe, and prints as the author's text. An assertion is kept only for its calls.
    Original(Part),
    /// All the statements of a test whose origin is a host. They run by reflection.
    New(Arc<Script>),
    Check(Check),
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Check {
    Authors(AssertionId),
    Equals(Observation),
    /// The site's first call throws.
    Throws {
        site: SiteId,
        with_message: bool,
    },
    /// Follows a script.
    Asks(Question),
}

/// What takes its value from the row.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Input {
    Argument(SiteArgument),
    /// By its position in the script.
    Literal(usize),
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct SiteArgument {
    pub site: SiteId,
    /// Its position among the target's parameters.
    pub column: usize,
    /// Other expressions that follow it.
    pub links: Vec<SlotId>,
}

/// A row, with what is known of it.
#[derive(Clone, Deserialize, Serialize)]
pub struct Example<'a> {
    /// One for each input.
    pub values: Row,
    pub origin: RowOrigin,
    /// One for each check, as the real code answers it.
    pub expected: Vec<Answer>,
    /// Its lines, and the branches that it takes and the original does not.
    #[serde(skip)]
    pub covered: Covered,
    #[serde(skip)]
    pub catches: Vec<&'a Survivor>,
}

/// What a check finds in one run.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub enum Answer {
    Holds,
    Fails,
    Value(Value),
    /// Something that no literal spells.
    Object,
    Throws {
        class: String,
        message: Option<Value>,
    },
    /// The call that is to throw did not.
    Returns,
    /// The very call whose result is checked threw.
    Crashes,
    /// It threw one of the project's own exceptions.
    Refuses,
    /// An accessor threw, or had no object.
    Lacks,
    /// Something else threw, the run was stopped, or the value is not steady.
    Unknown,
}

/// Where a test stands among the project's.
#[derive(Clone)]
pub enum Place<'a> {
    /// With its original.
    Origin,
    /// Its rows join its original's own table.
    Table,
    /// In the class of this other test. A script stands so with its own host, and then uses its fixture.
    With(&'a Test),
    /// In a new class beside this test's, named after a class that has no tests. That is a simple name.
    NamedAfter(&'a Test, String),
}

impl<'a> TestCase<'a> {
    /// The whole original with these checks. It has no rows yet.
    pub fn new(origin: &Arc<OriginalTest<'a>>, inputs: Vec<Input>, checks: Vec<Check>) -> TestCase<'a> {
        let is_check =
            |part: &Part| matches!(part, Part::Assertion(it) if checks.contains(&Check::Authors(*it)));
        let parts: Vec<Part> = origin.test.parts().into_iter().filter(|it| !is_check(it)).collect();
        let steps =
            parts.into_iter().map(Step::Original).chain(checks.into_iter().map(Step::Check)).collect();
        let (rows, rejected, is_general, own_row, names) = Default::default();
        let (origin, place) = (origin.clone(), Place::Origin);
        TestCase { origin, steps, inputs, rows, rejected, is_general, own_row, place, names }
    }

    /// Each literal is an input. Its one row has their values, and no answers yet.
    pub fn of_script(host: &Arc<OriginalTest<'a>>, script: Script, questions: Vec<Question>) -> TestCase<'a> {
        let inputs = script.literals().map(|(at, _)| Input::Literal(at)).collect();
        let rows = vec![Example::new(script.row(), RowOrigin::Derived, Vec::new())];
        let checks = questions.into_iter().map(|question| Step::Check(Check::Asks(question)));
        let steps = [Step::New(Arc::new(script))].into_iter().chain(checks).collect();
        TestCase { steps, rows, ..TestCase::new(host, inputs, Vec::new()) }
    }

    pub fn script(&self) -> Option<&Arc<Script>> {
        if let Some(Step::New(script)) = self.steps.first() { Some(script) } else { None }
    }

    /// Its script, with the question of its first check.
    pub fn scripted(&self) -> Option<(&Script, &Question)> {
        self.script().map(Arc::as_ref).zip(self.checks().next()?.question())
    }

    pub fn test(&self) -> &'a Test {
        self.origin.test
    }

    /// The test whose class it joins.
    pub fn host(&self) -> &'a Test {
        if let Place::With(host) | Place::NamedAfter(host, _) = self.place { host } else { self.test() }
    }

    pub fn joins_table(&self) -> bool {
        matches!(self.place, Place::Table)
    }

    pub fn checks(&self) -> impl Iterator<Item = &Check> + Clone {
        self.steps.iter().filter_map(|step| if let Step::Check(check) = step { Some(check) } else { None })
    }

    pub fn questions(&self) -> Vec<Question> {
        self.checks().filter_map(Check::question).cloned().collect()
    }

    pub fn first_check(&self) -> &Check {
        self.checks().next().expect("no test case is made without a check")
    }

    /// The author's assertions that it checks by.
    pub fn assertions(&self) -> impl Iterator<Item = AssertionId> + Clone {
        self.checks().filter_map(|check| if let Check::Authors(own) = check { Some(*own) } else { None })
    }

    /// Whether an expected value comes from running today's code.
    pub fn is_recorded(&self) -> bool {
        self.checks().any(|check| !matches!(check, Check::Authors(_)))
    }

    /// The original's parts that run.
    pub fn kept(&self) -> BTreeSet<Part> {
        let part = |step: &Step| match step {
            Step::Original(part) => Some(*part),
            Step::Check(Check::Authors(own)) => Some(Part::Assertion(*own)),
            Step::New(_) | Step::Check(_) => None,
        };
        self.steps.iter().filter_map(part).collect()
    }

    pub fn left_out(&self) -> BTreeSet<Part> {
        &BTreeSet::from_iter(self.test().parts()) - &self.kept()
    }

    pub fn without(&self, parts: &[Part]) -> TestCase<'a> {
        let parts: BTreeSet<&Part> = parts.iter().collect();
        let mut shorter = self.clone();
        shorter.steps.retain(|step| !matches!(step, Step::Original(part) if parts.contains(part)));
        shorter
    }

    /// With the checks at these positions alone. The author's others become plain steps.
    pub fn with_checks(&self, positions: &[usize], rows: &[Example<'a>]) -> TestCase<'a> {
        let mut position = 0..;
        let steps = self.steps.iter().filter_map(|step| match step {
            Step::Check(check) if !positions.contains(&position.next()?) => match check {
                Check::Authors(other) => Some(Step::Original(Part::Assertion(*other))),
                _ => None,
            },
            step => Some(step.clone()),
        });
        let narrowed = |row: &Example<'a>| Example {
            values: row.values.clone(),
            origin: row.origin,
            expected: positions.iter().map(|at| row.expected[*at].clone()).collect(),
            covered: row.covered.clone(),
            catches: row.catches.clone(),
        };
        TestCase {
            steps: steps.collect(),
            rows: rows.iter().map(narrowed).collect(),
            is_general: self.is_general,
            own_row: self.own_row.clone(),
            ..TestCase::new(&self.origin, self.inputs.clone(), Vec::new())
        }
    }

    pub fn parameter(&self, input: &Input) -> &Parameter {
        match input {
            Input::Argument(it) => &self.test().sites[it.site].target.parameters[it.column],
            Input::Literal(at) => &self.literal(*at).parameter,
        }
    }

    fn literal(&self, position: usize) -> &Literal {
        self.script()
            .and_then(|script| script[position].literal())
            .expect("an input is a literal of its script")
    }

    /// Its inputs, unless it has a script.
    pub fn arguments(&self) -> impl Iterator<Item = &SiteArgument> {
        self.inputs.iter().filter_map(Input::argument)
    }

    /// Each slot that a row fills, with the position of its input.
    pub fn bindings(&self) -> Vec<Binding> {
        let of_input = |(input, column): (&SiteArgument, usize)| {
            let own = self.test().sites[input.site].bindings.iter().filter(|it| it.column == input.column);
            let slots = own.map(|it| it.slot).chain(input.links.iter().copied());
            slots.map(|slot| Binding { slot, column }).collect::<Vec<_>>()
        };
        self.arguments().zip(0..).flat_map(of_input).collect()
    }

    /// What the original passes there, if that is always one value.
    pub fn authors_value(&self, input: &Input) -> Option<&Value> {
        let input = match input {
            Input::Argument(argument) => argument,
            Input::Literal(at) => return Some(&self.literal(*at).first),
        };
        let passed = self.origin.arguments[input.site].as_ref().ok()?;
        Some(&passed.rows.first().filter(|_| passed.count == 1 && passed.repeat)?[input.column])
    }

    /// How many of a row's values are not the author's.
    pub fn changed_inputs(&self, row: &Row) -> usize {
        self.inputs.iter().zip(row).filter(|(input, value)| self.authors_value(input) != Some(value)).count()
    }

    pub fn setup(&self) -> TrialSetup {
        let observations = self.checks().filter_map(|check| match check {
            Check::Equals(observation) => {
                Some(Observation { type_name: String::new(), ..observation.clone() })
            }
            _ => None,
        });
        let views = self.checks().filter_map(Check::view);
        TrialSetup {
            columns: self.inputs.iter().map(|input| self.parameter(input).kind.clone()).collect(),
            bindings: self.bindings(),
            left_out: self.left_out(),
            observations: (self.is_recorded() && self.script().is_none()).then(|| observations.collect()),
            script: self.script().map(|script| (script.clone(), views.cloned().collect())),
            ..TrialSetup::default()
        }
    }

    /// The call that it is about: the one with its inputs, or else the last before its check. A script has none.
    pub fn site(&self) -> Option<&'a Site> {
        let test = self.test();
        let checked = match (self.arguments().next(), self.first_check()) {
            (_, Check::Asks(_)) => return None,
            (Some(SiteArgument { site, .. }), _) | (_, Check::Throws { site, .. }) => {
                return Some(&test.sites[*site]);
            }
            (_, Check::Equals(observation)) => test.subjects[observation.subject].node,
            (_, Check::Authors(own)) => test.assertions[*own].nodes[0],
        };
        let last = test.sites.iter().rfind(|it| it.prelude.is_empty() && it.calls[0] <= checked);
        last.or(test.sites.first())
    }

    /// That of its site, or the last call of its script.
    pub fn target(&self) -> Arc<Target> {
        let of_script = self.script().map(|script| Arc::new(script.target()));
        of_script.or_else(|| Some(self.site()?.target.clone())).unwrap_or_default()
    }

    /// Its original, or else the method that it calls.
    pub fn source(&self) -> TestId {
        let of_call = |Target { owner, name, .. }| {
            TestId::new(&owner.replace('/', "."), &name.replace("<init>", "new"))
        };
        self.script().map_or_else(|| self.test().id.clone(), |script| of_call(script.target()))
    }

    pub fn kind(&self) -> ReadyKind {
        let is_linked = self.arguments().any(|input| !input.links.is_empty());
        match self.first_check() {
            Check::Authors(_) if !self.is_general => ReadyKind::FalsifiablyCoupled,
            Check::Authors(_) if is_linked => ReadyKind::Linked,
            Check::Authors(_) => ReadyKind::GeneralOracle,
            Check::Equals(it) if it.is_bare() && self.has_new_row() => ReadyKind::RecordedColumn,
            Check::Equals(_) => ReadyKind::Observation,
            Check::Throws { .. } => ReadyKind::RefusedRows,
            Check::Asks(_) => ReadyKind::NewCall,
        }
    }

    pub fn count_of(&self, origin: RowOrigin) -> usize {
        self.rows.iter().filter(|row| row.origin == origin).count()
    }

    pub fn has_new_row(&self) -> bool {
        self.count_of(RowOrigin::Original) < self.rows.len()
    }

    pub fn has_derived_row(&self) -> bool {
        self.rows.iter().any(|row| row.origin == RowOrigin::Derived)
    }

    /// Whether it checks anything that its original does not.
    pub fn has_news(&self) -> bool {
        self.has_new_row() || self.is_recorded() && !self.rows.is_empty()
    }

    /// Whether the fault is in the class that its own class of tests is for, and that its script uses. Any other it
    /// catches in passing.
    pub fn is_about(&self, survivor: &Survivor) -> bool {
        let is_home = |class: &str| is_home_of(&self.test().class, class);
        let uses_it =
            |it: &Statement| is_home(&it.gives.name) || it.callee().is_some_and(|it| is_home(&it.owner));
        is_home(&survivor.id().class) && self.script().is_none_or(|it| it.statements.iter().any(uses_it))
    }

    /// Those of its catches that are worth a test: the ones that it is about, or else all.
    pub fn faults(&self) -> Vec<&'a Survivor> {
        let mut faults = self.caught();
        let has_own = faults.first().is_some_and(|it| self.is_about(it));
        faults.retain(|it| !it.change.is_trivial && self.is_about(it) == has_own);
        faults
    }

    /// The survivors that its rows catch: first those that it is about, and the trivial ones last.
    pub fn caught(&self) -> Vec<&'a Survivor> {
        let mut caught: Vec<&Survivor> =
            self.rows.iter().flat_map(|row| row.catches.iter().copied()).collect();
        caught.sort_by_cached_key(|it| {
            (it.change.is_trivial, !self.is_about(it), &it.id().class, it.mutant.line, it.id())
        });
        caught.dedup_by_key(|it| it.id());
        caught
    }

    /// What it catches, in a few words. They name no line, which would go stale.
    pub fn proof(&self) -> Option<String> {
        let caught = self.caught();
        let first = caught.first()?;
        let more = match caught.len() - 1 {
            0 => String::new(),
            1 => ", and one more fault".to_owned(),
            others => format!(", and {others} more faults"),
        };
        Some(format!("{} in {}{more}", first.change.words, first.id().short_name()))
    }

    /// The branches that its rows reach and its original does not.
    pub fn reached(&self) -> Branches {
        Branches::union_of(self.rows.iter().map(|row| &row.covered.branches))
    }

    /// The lines that its rows run.
    pub fn lines(&self) -> Lines {
        Lines::union_of(self.rows.iter().map(|row| &row.covered.lines))
    }

    /// One whose values it has already only adds its catches.
    pub fn add_rows(&mut self, rows: Vec<Example<'a>>) {
        for mut row in rows {
            match self.rows.iter_mut().find(|own| own.values == row.values) {
                Some(own) => own.catches.append(&mut row.catches),
                None => self.rows.push(row),
            }
        }
    }

    /// Leaves each catch to the first row that makes it.
    pub fn drop_repeated_catches(&mut self) {
        let mut seen = BTreeSet::new();
        self.rows.iter_mut().for_each(|row| row.catches.retain(|it| seen.insert(it.id())));
    }

    pub fn refused(&self, refusal: Refusal) -> Skip {
        let own = self.assertions().next().map(|it| self.test().assertions[it].line);
        match own.or_else(|| Some(self.site()?.line)) {
            Some(line) => Skip::at_line(&self.test().id, line, Reason::NoReadyTest(refusal)),
            None => Skip::new(self.source(), Reason::NoReadyTest(refusal)),
        }
    }
}

impl<'a> StoredCase<'a> {
    pub fn of(case: &TestCase<'a>) -> StoredCase<'a> {
        let TestCase { origin, steps, inputs, rows, is_general, own_row, .. } = case.clone();
        StoredCase { origin: origin.test.id.to_string(), steps, inputs, rows, is_general, own_row }
    }

    pub fn restored(self, origin: &Arc<OriginalTest<'a>>) -> TestCase<'a> {
        let StoredCase { steps, inputs, rows, is_general, own_row, .. } = self;
        TestCase { steps, rows, is_general, own_row, ..TestCase::new(origin, inputs, Vec::new()) }
    }
}

impl Check {
    pub fn question(&self) -> Option<&Question> {
        if let Check::Asks(question) = self { Some(question) } else { None }
    }

    pub fn view(&self) -> Option<&View> {
        if let Check::Asks(Question::Value(view)) = self { Some(view) } else { None }
    }

    /// The names of those that lead to the value that it looks at.
    pub fn accessors(&self) -> Vec<&str> {
        match self {
            Check::Equals(observation) => observation.accessors.iter().map(|(_, name)| &**name).collect(),
            _ => self.view().into_iter().flat_map(View::names).collect(),
        }
    }

    /// Whether it looks at the message, if it expects an exception.
    pub fn expected_message(&self) -> Option<bool> {
        match self {
            Check::Throws { with_message, .. } | Check::Asks(Question::Throws { with_message }) => {
                Some(*with_message)
            }
            _ => None,
        }
    }
}

impl Input {
    pub fn argument(&self) -> Option<&SiteArgument> {
        if let Input::Argument(argument) = self { Some(argument) } else { None }
    }
}

impl Example<'_> {
    pub fn new(values: Row, origin: RowOrigin, expected: Vec<Answer>) -> Self {
        Example { values, origin, expected, covered: Covered::default(), catches: Vec::new() }
    }

    pub fn does_catch(&self, survivor: &Survivor) -> bool {
        self.catches.iter().any(|it| it.id() == survivor.id())
    }
}

impl Answer {
    pub fn value(&self) -> Option<&Value> {
        if let Answer::Value(value) = self { Some(value) } else { None }
    }

    pub fn is_default(&self) -> bool {
        matches!(self, Answer::Value(value) if value.is_default())
    }

    /// Whether the very call whose result is checked threw.
    pub fn is_crash(&self) -> bool {
        matches!(self, Answer::Crashes | Answer::Refuses)
    }

    /// Whether a check that expects this passes on `found`. Of a large array, it says only that it is there.
    pub fn admits(&self, found: &Answer) -> bool {
        match (self, found) {
            (Answer::Object, Answer::Value(value)) => *value != Value::Null,
            _ => self == found,
        }
    }

    /// Whether a check that expects this fails on `found`, and by its own doing.
    pub fn refutes(&self, found: &Answer) -> bool {
        *found != Answer::Unknown && !self.admits(found)
    }
}
