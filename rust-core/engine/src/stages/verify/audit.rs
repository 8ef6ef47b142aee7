//! Asks of each ready test that it passes by itself, harms no later test, and can fail.

use super::Fault;
use crate::java::classes::{Class, ClassIndex, ClassRole};
use crate::jvm::{AuditResult, AuditedTest, GeneratedClass};
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::TestClass;
use crate::model::test::Test;
use crate::model::types::Type;

/// These hold nothing of the project from one class to the next.
const PLAIN_PACKAGES: [&str; 6] =
    ["java/", "junit/", "org/junit/", "org/testng/", "org/mockito/", "org/assertj/"];

/// One for each of the class's tests.
pub fn tests_of(class: &ReadyClass, generated: &GeneratedClass, classes: &ClassIndex) -> Vec<AuditedTest> {
    let tests = class.group.proposals.iter().enumerate().zip(&class.file.tables);
    let audited = tests.map(|((position, proposal), table)| AuditedTest {
        generated: generated.with_name(&class.entry_of(proposal)),
        method: class.test_methods(position).remove(0),
        original: TestClass {
            name: proposal.test().entry.replace('/', "."),
            framework: proposal.test().framework,
        },
        original_method: proposal.test().method.clone(),
        table: table.clone(),
        columns: proposal.property.variant.setup.columns.iter().map(Type::unboxed_name).collect(),
        rejected: proposal.property.rejected_rows().next().map(|row| proposal.row(row).clone()),
        isolated: can_be_isolated(proposal.test(), classes),
    });
    audited.collect()
}

pub fn fault(method: usize, result: &AuditResult) -> Option<Fault> {
    let refusal = match result {
        AuditResult::Sound => return None,
        AuditResult::LeavesChanged(setting) => Refusal::LeavesChanged(setting.clone()),
        AuditResult::CannotFail => Refusal::CannotFail,
        AuditResult::FailsByItself(reason) => Refusal::FailsByItself(reason.clone()),
    };
    Some(Fault { method: Some(method), row: None, refusal })
}

/// A container such as Spring or Quarkus would start anew for each class loader, or has loaders of its own.
fn can_be_isolated(test: &Test, classes: &ClassIndex) -> bool {
    let is_plain = |name: &str| PLAIN_PACKAGES.iter().any(|package| name.starts_with(package));
    let is_harmless = |class: &Class| {
        let extensions = class
            .annotations
            .iter()
            .filter(|it| it.class.ends_with("With"))
            .filter_map(|it| it.element("value"));
        let annotations = class.annotations.iter().map(|annotation| annotation.class.as_str());
        (classes.role(&class.name) != ClassRole::Dependency || class.is_interface())
            && annotations.chain(extensions.flat_map(|list| list.split(','))).all(is_plain)
    };
    let mut all = [&test.class, test.top_level_class()].into_iter().flat_map(|name| classes.hierarchy(name));
    all.all(|class| is_plain(&class.name) || is_harmless(&class))
}
