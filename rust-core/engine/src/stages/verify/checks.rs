//! Compiles generated files, has them run, and tells their faults.

use super::runs::{Bench, ORDERS, Round, Runs, test_in};
use super::{Fault, audit};
use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::jvm::{AuditResult, CompileError, Execution, JvmPool};
use crate::model::error::Result;
use crate::model::names::owner_of;
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::Status;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// For each class its faults, or nothing if another's kept it from being judged.
pub fn check(
    classes: &[&ReadyClass],
    code: &Code,
    leftovers: &[String],
    service: &TrialService,
) -> Result<Vec<Option<Vec<Fault>>>> {
    if classes.is_empty() {
        return Ok(Vec::new());
    }
    let (output_dir, errors) = compile(classes, service.jvms)?;
    if !errors.is_empty() {
        let is_general = errors.iter().all(|error| classes.iter().all(|class| class.file.path != error.file));
        return Ok(classes.iter().map(|class| compile_faults(class, &errors, is_general)).collect());
    }
    let mut all: Vec<(&ReadyClass, Runs)> = classes.iter().map(|class| (*class, Runs::default())).collect();
    let bench = Bench { code, dir: &output_dir, leftovers, jvms: service.jvms };
    // The audit and the first order find nearly all faults.
    bench.run(all.iter_mut().collect(), &[Round::Audit, Round::InOrder(ORDERS[0])], 1)?;
    let goes_on = |(class, runs): &&mut (&ReadyClass, Runs)| {
        let faults = run_faults(class, runs);
        // Whether a failure is a row's or the whole test's shows only once its rows have run in other orders.
        let is_open = faults.iter().any(|fault| fault.row.is_some() && has_passed(class, runs, fault.method));
        let is_clean = faults.is_empty() && runs.doubted.is_empty();
        runs.orders < ORDERS.len() && (is_open || is_clean)
    };
    bench.run(all.iter_mut().filter(goes_on).collect(), &ORDERS.map(Round::InOrder)[1..], ORDERS.len())?;
    let judge = |(class, runs): &(&ReadyClass, Runs)| {
        Some(run_faults(class, runs)).filter(|it| runs.doubted.is_empty() || !it.is_empty())
    };
    Ok(all.iter().map(judge).collect())
}

fn has_passed(class: &ReadyClass, runs: &Runs, method: Option<usize>) -> bool {
    let mut passed = runs.executions.iter().filter(|it| it.status == Status::Passed);
    passed.any(|it| test_in(class, it) == method)
}

pub fn compile(classes: &[&ReadyClass], jvms: &JvmPool) -> Result<(PathBuf, Vec<CompileError>)> {
    let level = classes.iter().map(|class| class.group.cases[0].test().level).max().unwrap_or_default();
    let sources = classes.iter().map(|class| (class.file.path.clone(), class.file.text.clone()));
    jvms.compile_ready(sources.collect(), level)
}

fn compile_faults(class: &ReadyClass, errors: &[CompileError], is_general: bool) -> Option<Vec<Fault>> {
    let fault = |error: &CompileError| Fault {
        method: (class.excerpts.iter())
            .position(|excerpt| !is_general && excerpt.lines.iter().any(|lines| lines.contains(&error.line))),
        row: None,
        refusal: Refusal::WillNotCompile(error.message.split_whitespace().collect::<Vec<_>>().join(" ")),
    };
    let own = errors.iter().filter(|error| is_general || error.file == class.file.path);
    Some(own.map(fault).collect::<Vec<_>>()).filter(|faults| !faults.is_empty())
}

fn run_faults(class: &ReadyClass, runs: &Runs) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut passes = vec![0; class.names.len()];
    let fails_alone = |it: &&Execution| {
        test_in(class, it).is_some_and(|method| matches!(runs.audited[method], AuditResult::FailsByItself(_)))
    };
    for execution in runs.executions.iter().chain(runs.doubted.iter().filter(fails_alone)) {
        let owner = owner_of(&execution.method, &class.names);
        match owner {
            Some((method, _)) if execution.status == Status::Passed => passes[method] += 1,
            None if execution.status != Status::Failed => {}
            _ => faults.push(Fault {
                method: owner.map(|(method, _)| method),
                row: owner.and_then(|(_, row)| row.or(execution.row)),
                refusal: Refusal::FailsInFreshJvm(execution.reason.clone()),
            }),
        }
    }
    let blamed: BTreeSet<Option<usize>> = faults.iter().map(|fault| fault.method).collect();
    let is_short = |method: &usize| {
        passes[*method] < runs.orders * class.group.cases[*method].rows.len()
            && !blamed.contains(&Some(*method))
            && runs.doubted.iter().all(|it| test_in(class, it) != Some(*method))
    };
    let unrun = (0..class.names.len()).filter(is_short);
    let of_unrun = |method| Fault { method: Some(method), row: None, refusal: Refusal::RowsDidNotRun };
    faults.extend(unrun.map(of_unrun));
    // A test that fails anyway says nothing more when it is audited.
    let is_clear =
        |method: &usize| faults.iter().all(|fault| fault.method.is_some_and(|other| other != *method));
    let audited = runs.audited.iter().enumerate().filter(|(method, _)| is_clear(method));
    let more: Vec<Fault> =
        audited.filter_map(|(method, result)| audit::fault(class, method, result)).collect();
    [faults, more].concat()
}
