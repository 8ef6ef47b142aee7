//! Made-up model data, for tests of code that reads no source. It is leaked, so that it can be borrowed freely.

use super::candidate::{Candidate, Variant};
use super::effort::Effort;
use super::ids::TestId;
use super::mutant::{Mutant, MutantId, Survivor};
use super::outcome::{End, Outcome};
use super::points::Branches;
use super::request::Request;
use super::rows::{CapturedRow, PlannedRow, RowOrigin, Union};
use super::settings::Settings;
use super::suite::Framework;
use super::target::Target;
use super::test::{Assertion, Form, Site, Test};
use super::trial::{Baseline, Effects, Originals};
use super::types::{Parameter, Type};
use super::value::{Row, Value};
use std::sync::Arc;

pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub fn settings(given: &[(&str, &str)]) -> Settings {
    let settings = given.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    Settings::of(&Request { settings, ..Request::default() }).unwrap()
}

pub fn text_row(text: &str) -> Row {
    vec![Value::text(text)]
}

pub fn text_of(row: &Row) -> String {
    let [Value::Text(units)] = &row[..] else { panic!("{row:?} is not one text") };
    String::from_utf16_lossy(units)
}

pub fn target(name: &str, parameters: &[(&str, Type)]) -> Target {
    let parameter = |(name, kind): &(&str, Type)| Parameter { name: name.to_string(), kind: kind.clone() };
    Target {
        id: format!("A#{name}"),
        owner: "A".into(),
        name: name.into(),
        parameters: parameters.iter().map(parameter).collect(),
        ..Target::default()
    }
}

/// Has one assertion, and a site of each of these targets, which take one text.
pub fn test(method: &str, targets: &[&str]) -> &'static Test {
    let site = |(name, line): (&&str, usize)| Site {
        target: Arc::new(target(name, &[("text", Type::String)])),
        number: 1,
        calls: Vec::new(),
        line,
        bindings: Vec::new(),
        prelude: Vec::new(),
        links: Vec::new(),
    };
    let assertion = Assertion {
        nodes: Vec::new(),
        span: 0..0,
        form: Form::Free,
        line: 9,
        is_weak: false,
        is_soft: false,
        may_drive_loop: false,
    };
    leak(Test {
        id: TestId::new("ATest", method),
        class: "ATest".into(),
        declaring: "ATest".into(),
        entry: "ATest".into(),
        level: 8,
        method: method.into(),
        descriptor: "()V".into(),
        framework: Framework::Jupiter,
        marker: None,
        has_own_runner: false,
        has_class_table: false,
        path: String::new(),
        node: 0,
        sites: targets.iter().zip(1..).map(site).collect(),
        assertions: vec![assertion].into(),
        actions: Default::default(),
        catchers: Vec::new(),
        reports: Vec::new(),
        slots: Default::default(),
        subjects: Default::default(),
        client: None,
    })
}

pub fn outcome(end: End, marks: &str) -> Outcome {
    Outcome { marks: marks.to_owned().try_into().unwrap(), ..Outcome::bare(end, 0) }
}

pub fn baseline(outcome: Outcome, steps: u64) -> Arc<Baseline> {
    let (values, effects, effort) =
        (Default::default(), Effects::default(), Effort { steps, ..Effort::default() });
    Arc::new(Baseline { outcome, values, micros: steps, effort, effects, large_heap: false })
}

/// Each text of the target comes with whether tests and the field passed it.
pub fn union(target: &Target, texts: impl Iterator<Item = (String, bool, bool)>) -> Union {
    let row = |(text, in_test, in_field): (String, _, _)| CapturedRow {
        row: text_row(&text),
        in_test,
        in_field,
        places: Vec::new(),
    };
    Union { by_target: [(target.id.clone(), texts.map(row).collect())].into(), ..Union::default() }
}

pub fn originals(texts: &[&str]) -> Originals {
    let rows = texts.iter().map(|text| text_row(text)).collect();
    Originals { count: texts.len(), rows, repeat: true, links: Vec::new() }
}

/// Of the test's first site. The unchanged test passes.
pub fn candidate(test: &'static Test, rows: &[(RowOrigin, &str)]) -> Candidate<'static> {
    let planned =
        |(origin, text): &(RowOrigin, &str)| PlannedRow { row: text_row(text), origin: *origin, place: None };
    let own: Vec<&str> = rows.iter().filter(|row| row.0 == RowOrigin::Original).map(|row| row.1).collect();
    Candidate {
        test,
        site: test.sites.first().unwrap(),
        baseline: baseline(outcome(End::Normal, "="), 100),
        originals: originals(&own),
        rows: rows.iter().map(planned).map(Arc::new).collect(),
        untried: 0,
    }
}

/// The paper's variant. `marks` has the assertion's mark for each row.
pub fn variant(candidate: Candidate<'static>, marks: &str) -> Variant<'static> {
    Variant {
        id: 0.into(),
        candidate: Arc::new(candidate),
        setup: Arc::default(),
        links: Vec::new(),
        assertions: vec![0.into()],
        outcomes: marks.chars().map(|mark| Arc::new(outcome(End::Normal, &mark.to_string()))).collect(),
    }
}

/// One branch for each bit.
pub fn branches(bits: u64) -> Branches {
    vec![(0, bits)].into()
}

pub fn survivor(method: &str) -> &'static Survivor {
    let [class, method, descriptor, mutator] = ["A", method, "()V", "M"].map(str::to_owned);
    let id = MutantId { class, method, descriptor, mutator, indexes: vec![1] };
    let mutant = Mutant {
        id,
        line: 1,
        description: String::new(),
        place: branches(2),
        is_filtered: false,
        is_generated: false,
        lambda: Default::default(),
    };
    leak(Survivor { mutant, change: Default::default(), is_reached: true, is_behind_state: false })
}
