//! Compiles generated files and runs them three times, in fresh JVMs, with their rows in different orders.

use super::Depot;
use super::verify::ReadyClass;
use crate::cache::{Key, key_of};
use crate::classes::top_level_of;
use crate::error::Result;
use crate::files;
use crate::generate::Generated;
use crate::plan::needs_processors;
use crate::trials::in_parallel;
use crate::worker::{
    Compilation, CompileError, Effects, Execution, Framework, GeneratedClass, RowOrder, Status, TestClass,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const ORDERS: [RowOrder; 3] = [RowOrder::AsWritten, RowOrder::Reversed, RowOrder::Shuffled];
/// A row hangs if it takes this much, and this many times its original's warm time.
const COLD_START_MICROS: u64 = 15_000_000;
const LIMIT_FACTOR: u64 = 100;

#[derive(Clone, Deserialize, Serialize)]
pub struct Fault {
    /// A position in the class's names, unless the class as a whole is at fault.
    pub method: Option<usize>,
    pub row: Option<usize>,
    pub has_run: bool,
    pub reason: String,
}

/// For each class its faults, or nothing if another's compile errors kept it from being run.
pub fn check(depot: &Depot, classes: &[ReadyClass]) -> Result<Vec<Option<Vec<Fault>>>> {
    let key = |class: &ReadyClass| -> Key {
        key_of(&("verified", depot.key_of(class.proposals[0].tried.test), &class.generated.text))
    };
    let mut verdicts: Vec<Option<Vec<Fault>>> =
        classes.iter().map(|class| depot.cache.get(key(class))).collect();
    let (positions, unknown): (Vec<usize>, Vec<&ReadyClass>) =
        classes.iter().enumerate().filter(|(position, _)| verdicts[*position].is_none()).unzip();
    for ((position, class), faults) in positions.into_iter().zip(&unknown).zip(check_anew(depot, &unknown)?) {
        if let Some(faults) = &faults {
            depot.cache.put(key(class), faults)?;
            keep_if_rejected(depot, class, faults)?;
        }
        verdicts[position] = faults;
    }
    Ok(verdicts)
}

/// With `debug`, a file that failed stays for a person to read.
fn keep_if_rejected(depot: &Depot, class: &ReadyClass, faults: &[Fault]) -> Result<()> {
    if faults.is_empty() || !depot.settings.debug {
        return Ok(());
    }
    let reasons: BTreeSet<String> = faults
        .iter()
        .map(|fault| {
            format!(
                "// {}: {}\n",
                fault.method.map_or("the class", |method| &class.names[method]),
                fault.reason
            )
        })
        .collect();
    let text = class.generated.text.clone() + &reasons.into_iter().collect::<String>();
    files::write(
        &depot.work_dir.join("rejected").join(format!(
            "{}-{:x}.java",
            class.generated.class,
            key_of(&text).short() as u16
        )),
        text.as_bytes(),
    )
}

fn check_anew(depot: &Depot, classes: &[&ReadyClass]) -> Result<Vec<Option<Vec<Fault>>>> {
    let Some(level) = classes.iter().map(|class| class.proposals[0].tried.test.class.level).max() else {
        return Ok(Vec::new());
    };
    let output_dir = depot.work_dir.join("ready-classes");
    files::fresh_folder(&output_dir)?;
    let sources =
        classes.iter().map(|class| (class.generated.path.clone(), class.generated.text.clone())).collect();
    let run_processors = classes.iter().any(|class| needs_processors(&class.generated.text));
    let compilation = Compilation { sources, output_dir, level, run_processors };
    let errors = depot.compiler.lock().expect("no compilation panics").compile(&compilation)?;
    if !errors.is_empty() {
        let is_general =
            errors.iter().all(|error| classes.iter().all(|class| class.generated.path != error.file));
        let own = |class: &&ReadyClass| {
            compile_faults(
                class,
                errors.iter().filter(|error| is_general || error.file == class.generated.path).collect(),
                is_general,
            )
        };
        return Ok(classes.iter().map(own).collect());
    }

    // Classes that touch files or ports must not meet themselves in another JVM, so one job takes all their runs.
    let (quiet, sharing): (Vec<GeneratedClass>, Vec<GeneratedClass>) =
        classes.iter().map(|class| runnable(class)).partition(|class| class.permitted == Effects::default());
    let mut jobs: Vec<Vec<(&[GeneratedClass], RowOrder)>> =
        vec![ORDERS.iter().map(|order| (&sharing[..], *order)).collect()];
    jobs.extend(ORDERS.map(|order| vec![(&quiet[..], order)]));
    let run = |(classes, order): (&[GeneratedClass], RowOrder)| {
        if classes.is_empty() {
            Ok(Vec::new())
        } else {
            depot.jvm.verify(&compilation.output_dir, classes, order, depot.settings.network)
        }
    };
    let slots = if depot.settings.workers > 1 { jobs.len() } else { 1 };
    let runs = in_parallel(&mut vec![(); slots], jobs, |(), job| {
        job.into_iter().map(run).collect::<Result<Vec<_>>>()
    })?;
    let executions: Vec<Execution> = runs.into_iter().flatten().flatten().collect();
    Ok(classes.iter().map(|class| Some(run_faults(class, &executions))).collect())
}

fn compile_faults(class: &ReadyClass, errors: Vec<&CompileError>, is_general: bool) -> Option<Vec<Fault>> {
    errors.first()?;
    let lines = class.generated.lines(&class.names);
    let fault = |error: &CompileError| Fault {
        method: lines.iter().position(|members| {
            !is_general && members.iter().any(|(first, last)| (first..=last).contains(&&error.line))
        }),
        row: None,
        has_run: false,
        reason: format!(
            "it would not compile: {}",
            error.message.split_whitespace().collect::<Vec<_>>().join(" ")
        ),
    };
    Some(errors.into_iter().map(fault).collect())
}

fn runnable(class: &ReadyClass) -> GeneratedClass {
    let mut permitted = Effects::default();
    for effects in class.proposals.iter().map(|proposal| &proposal.tried.baseline().effects) {
        permitted.written.extend(effects.written.iter().cloned());
        permitted.endpoints.extend(effects.endpoints.iter().cloned());
        permitted.commands.extend(effects.commands.iter().cloned());
    }
    let framework = match class.proposals[0].tried.test.framework {
        Framework::JUnit3 if !class.generated.providers.is_empty() => Framework::JUnit4,
        framework => framework,
    };
    let slowest = class.proposals.iter().map(|proposal| proposal.tried.baseline().micros).max();
    GeneratedClass {
        class: TestClass { name: class.generated.class.clone(), framework },
        providers: class.generated.providers.clone(),
        permitted,
        limit_micros: COLD_START_MICROS + slowest.unwrap_or(0) * LIMIT_FACTOR,
    }
}

fn run_faults(class: &ReadyClass, executions: &[Execution]) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut passes = vec![0; class.names.len()];
    for execution in
        executions.iter().filter(|execution| top_level_of(&execution.class) == class.generated.class)
    {
        let owner = Generated::owner_of(&execution.method, &class.names);
        match owner {
            Some((method, _)) if execution.status == Status::Passed => passes[method] += 1,
            None if execution.status != Status::Failed => {}
            _ => faults.push(Fault {
                method: owner.map(|(method, _)| method),
                row: owner.and_then(|(_, row)| row.or(execution.row)),
                has_run: true,
                reason: format!("it fails in a fresh JVM ({})", execution.reason),
            }),
        }
    }
    let blamed: BTreeSet<Option<usize>> = faults.iter().map(|fault| fault.method).collect();
    let is_short = |method: &usize| {
        passes[*method] < ORDERS.len() * class.proposals[*method].rows.len()
            && !blamed.contains(&Some(*method))
    };
    let unrun = (0..class.names.len()).filter(is_short).map(|method| Fault {
        method: Some(method),
        row: None,
        has_run: true,
        reason: "not all its rows ran in a fresh JVM".to_owned(),
    });
    faults.extend(unrun.collect::<Vec<_>>());
    faults
}
