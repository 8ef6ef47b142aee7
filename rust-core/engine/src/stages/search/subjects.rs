//! The tests that the search starts from.

use crate::java::assertions::is_failure_message;
use crate::java::code::{Code, TestCode};
use crate::java::literal;
use crate::java::syntax::Node;
use crate::jvm::service::TrialService;
use crate::model::candidate::{Standing, TriedTest};
use crate::model::ready::{Property, ReadyKind};
use crate::model::rows::RowOrigin;
use crate::model::test::{Concurrency, Test};
use crate::model::trial::{Baseline, OriginalsBySite};
use crate::model::value::Value;
use std::collections::BTreeSet;
use std::sync::Arc;

/// In steps. The search runs a test some dozen times at the least.
const MOST_WORK: u64 = 5_000_000;
/// A law holds on so many captured rows for each that it fails on.
const PASSING_PER_FAILING: usize = 4;

const LONGEST_WORD: usize = 20;

pub struct Subject<'a> {
    pub test: &'a Test,
    pub baseline: Arc<Baseline>,
    pub originals: OriginalsBySite,
    /// Its properties that claim something of every row, such as a round trip.
    pub laws: Vec<&'a Property<'a>>,
    /// The short texts that it and its set-up spell out. The objects that it builds may know them.
    pub words: Vec<Value>,
}

/// Those that are quickest to read come first.
pub fn subjects<'a>(
    tried: &'a [TriedTest],
    properties: &'a [Property<'a>],
    concurrency: Concurrency,
    code: &Code,
    service: &TrialService,
) -> Vec<Subject<'a>> {
    let subject = |tried: &'a TriedTest| {
        let (test, (baseline, originals)) = (tried.plan.test, service.unchanged(tried.plan.test)?);
        // Its copy could not do without the table, and would run once for each row.
        let keeps_table = test.has_class_table && code.classes.superclasses(&test.class).len() > 1;
        let is_fit = matches!(tried.plan.standing, Standing::Parameterized | Standing::LacksRows)
            && !tried.plan.holds_secret
            && !tried.plan.is_starved
            && !test.expects_exception()
            && !keeps_table
            && !code.of(test).depends_on_machine()
            && baseline.effort.work() <= MOST_WORK
            && concurrency.contested_file(test, &baseline.effects).is_none();
        let laws = properties.iter().filter(|it| it.test().id == test.id && is_law(it));
        is_fit.then(|| Subject {
            test,
            baseline,
            originals,
            laws: laws.collect(),
            words: words_of(code.of(test)),
        })
    };
    let mut subjects: Vec<Subject> = tried.iter().filter_map(subject).collect();
    subjects.sort_by_key(|Subject { test, .. }| {
        (test.has_class_table, test.declaring != test.class, code.of(test).body().text().len())
    });
    subjects
}

fn words_of(test: TestCode) -> Vec<Value> {
    let set_up = test.syntax().parent().children().filter(|it| it.is_set_up());
    let literals = set_up
        .chain([test.body()])
        .flat_map(Node::walk)
        .filter(|it| !is_failure_message(*it))
        .filter_map(literal::read);
    let is_word = |text: String| {
        (1..=LONGEST_WORD).contains(&text.len())
            && text.chars().all(|it| it.is_alphanumeric() || "-_.:=".contains(it))
    };
    BTreeSet::from_iter(literals.filter(|it| it.as_text().is_some_and(is_word))).into_iter().collect()
}

fn is_law(property: &Property) -> bool {
    let is_captured = |row: &_| property.variant.candidate.origin(*row) != RowOrigin::Derived;
    let passing = property.rows.iter().copied().filter(is_captured).count();
    property.kind != ReadyKind::FalsifiablyCoupled
        && passing >= PASSING_PER_FAILING * property.rejected_rows().filter(is_captured).count()
}
