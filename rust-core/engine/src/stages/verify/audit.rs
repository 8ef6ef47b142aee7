//! Asks of each ready test that it passes by itself, harms no later test, and can fail.

use super::Fault;
use crate::java::body::Columns;
use crate::java::classes::can_be_isolated;
use crate::java::code::Code;
use crate::jvm::{AuditResult, AuditedTest, GeneratedClass};
use crate::model::case::TestCase;
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::TestClass;
use crate::model::value::Row;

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
        isolated: can_be_isolated(&case.host().class, &code.classes),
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
