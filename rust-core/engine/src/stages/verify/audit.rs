//! Asks of each ready test that it passes by itself, harms no later test, and can fail.

use super::Fault;
use crate::java::body::Columns;
use crate::java::classes::{Class, ClassIndex, ClassRole};
use crate::java::code::Code;
use crate::jvm::{AuditResult, AuditedTest, GeneratedClass};
use crate::model::case::TestCase;
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::TestClass;
use crate::model::test::Test;
use crate::model::value::Row;

/// These hold nothing of the project from one class to the next.
const PLAIN_PACKAGES: [&str; 6] =
    ["java/", "junit/", "org/junit/", "org/testng/", "org/mockito/", "org/assertj/"];

/// One for each of the class's tests.
pub fn tests_of(class: &ReadyClass, generated: &GeneratedClass, code: &Code) -> Vec<AuditedTest> {
    let tests = class.group.cases.iter().enumerate().zip(&class.file.tables);
    let audited = tests.map(|((position, case), table)| AuditedTest {
        generated: generated.with_name(&class.entry_of(case)),
        method: class.test_methods(position).remove(0),
        original: TestClass { name: case.test().entry.replace('/', "."), framework: case.test().framework },
        original_method: case.test().method.clone(),
        table: table.clone(),
        columns: Columns::of(case, code).parameters.iter().map(|it| it.kind.unboxed_name()).collect(),
        rejected: rejected_row(case, code),
        isolated: can_be_isolated(case.host(), &code.classes),
    });
    audited.collect()
}

/// One that the table could hold: it differs from the test's rows only in their columns.
fn rejected_row(case: &TestCase, code: &Code) -> Option<Row> {
    let columns = Columns::of(case, code).inputs;
    let fits =
        |row: &&Row| (0..row.len()).all(|at| columns.contains(&at) || row[at] == case.rows[0].values[at]);
    case.rejected.iter().find(fits).map(|row| columns.iter().map(|at| row[*at].clone()).collect())
}

pub fn fault(class: &ReadyClass, method: usize, result: &AuditResult) -> Option<Fault> {
    let refusal = match result {
        AuditResult::Sound => return None,
        // The proof will see it fail.
        AuditResult::CannotFail if !class.group.cases[method].caught().is_empty() => return None,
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
        let extensions = class.annotations.iter().filter(|it| it.class.ends_with("With"));
        let extensions = extensions.filter_map(|it| it.element("value"));
        let annotations = class.annotations.iter().map(|annotation| annotation.class.as_str());
        (classes.role(&class.name) != ClassRole::Dependency || class.is_interface())
            && annotations.chain(extensions.flat_map(|list| list.split(','))).all(is_plain)
    };
    let mut all = [&test.class, test.top_level_class()].into_iter().flat_map(|name| classes.hierarchy(name));
    all.all(|class| is_plain(&class.name) || is_harmless(&class))
}
