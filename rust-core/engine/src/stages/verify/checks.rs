//! Compiles generated files and runs them three times, in fresh JVMs, with their rows in different orders.

use super::Fault;
use crate::files;
use crate::jvm::service::in_parallel;
use crate::jvm::{Compilation, CompileError, Execution, GeneratedClass, JvmPool, RowOrder};
use crate::model::error::Result;
use crate::model::names::{owner_of, top_level_of};
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::{Framework, Status, TestClass};
use crate::model::trial::Effects;
use std::collections::BTreeSet;
use std::path::Path;

const ORDERS: [RowOrder; 3] = [RowOrder::AsWritten, RowOrder::Reversed, RowOrder::Shuffled];
/// A row hangs if it takes this much, and this many times its original's warm time.
const COLD_START_MICROS: u64 = 15_000_000;
const LIMIT_FACTOR: u64 = 100;

/// For each class its faults, or nothing if another's compile errors kept it from being run.
pub fn check(classes: &[&ReadyClass], jvms: &JvmPool) -> Result<Vec<Option<Vec<Fault>>>> {
    let Some(level) = classes.iter().map(|class| class.group.proposals[0].test().level).max() else {
        return Ok(Vec::new());
    };
    let output_dir = jvms.work_dir.join("ready-classes");
    files::fresh_folder(&output_dir)?;
    let sources = classes.iter().map(|class| (class.file.path.clone(), class.file.text.clone())).collect();
    let errors = jvms.compile(&Compilation { sources, output_dir: output_dir.clone(), level })?;
    if !errors.is_empty() {
        let is_general = errors.iter().all(|error| classes.iter().all(|class| class.file.path != error.file));
        return Ok(classes.iter().map(|class| compile_faults(class, &errors, is_general)).collect());
    }
    let executions = run(classes, &output_dir, jvms)?;
    Ok(classes.iter().map(|class| Some(run_faults(class, &executions))).collect())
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

fn run(classes: &[&ReadyClass], classes_dir: &Path, jvms: &JvmPool) -> Result<Vec<Execution>> {
    // Classes that touch files or ports must not meet themselves in another JVM, so one lane takes all their runs.
    let (quiet, sharing): (Vec<GeneratedClass>, Vec<GeneratedClass>) =
        classes.iter().map(|class| runnable(class)).partition(|class| class.permitted.is_empty());
    let mut lanes: Vec<(&[GeneratedClass], &[RowOrder])> = vec![(&sharing, &ORDERS)];
    lanes.extend(ORDERS.chunks(1).map(|order| (&quiet[..], order)));
    let at_once = if jvms.size > 1 { lanes.len() } else { 1 };
    let runs = in_parallel(&mut vec![(); at_once], lanes, |(), (classes, orders)| {
        let run = |order: &RowOrder| jvms.jvm.verify(classes_dir, classes, *order, jvms.allow_network);
        orders.iter().map(run).collect::<Result<Vec<_>>>()
    })?;
    Ok(runs.into_iter().flatten().flatten().collect())
}

fn runnable(class: &ReadyClass) -> GeneratedClass {
    let baselines = || class.group.proposals.iter().map(|proposal| &proposal.candidate().baseline);
    let mut permitted = Effects::default();
    baselines().for_each(|baseline| permitted.include(&baseline.effects));
    let framework = match class.group.proposals[0].test().framework {
        Framework::JUnit3 if !class.file.providers.is_empty() => Framework::JUnit4,
        framework => framework,
    };
    let slowest = baselines().map(|baseline| baseline.micros).max();
    GeneratedClass {
        class: TestClass { name: class.file.class.clone(), framework },
        providers: class.file.providers.clone(),
        permitted,
        limit_micros: COLD_START_MICROS + slowest.unwrap_or(0) * LIMIT_FACTOR,
    }
}

fn run_faults(class: &ReadyClass, executions: &[Execution]) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut passes = vec![0; class.names.len()];
    for execution in executions.iter().filter(|it| top_level_of(&it.class) == class.file.class) {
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
        passes[*method] < ORDERS.len() * class.group.proposals[*method].rows.len()
            && !blamed.contains(&Some(*method))
    };
    let unrun = (0..class.names.len()).filter(is_short);
    faults.extend(unrun.map(|method| Fault {
        method: Some(method),
        row: None,
        refusal: Refusal::RowsDidNotRun,
    }));
    faults
}
