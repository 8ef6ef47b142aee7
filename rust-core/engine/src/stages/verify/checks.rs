//! Compiles generated files and runs them three times, in fresh JVMs, with their rows in different orders.
//! A further JVM audits each test.

use super::{Fault, Scrutiny, audit, key_of_class};
use crate::files;
use crate::java::code::Code;
use crate::jvm::service::{TrialService, in_parallel};
use crate::jvm::{AuditResult, Compilation, CompileError, Execution, GeneratedClass, JvmPool, RowOrder};
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::names::{owner_of, top_level_of};
use crate::model::ready::ReadyClass;
use crate::model::reason::Refusal;
use crate::model::suite::{Framework, Status, TestClass};
use crate::model::trial::Effects;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

const ORDERS: [RowOrder; 3] = [RowOrder::AsWritten, RowOrder::Reversed, RowOrder::Shuffled];
/// A row hangs if it takes this much, and this many times its original's warm time.
const COLD_START_MICROS: u64 = 15_000_000;
const LIMIT_FACTOR: u64 = 100;

/// For each class its faults, or nothing if another's compile errors kept it from being run.
pub fn check(
    classes: &[&ReadyClass],
    scrutiny: Scrutiny,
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
    let key = |class: &ReadyClass| key_of(&("audited", key_of_class(class, service)));
    let recall = |class: &&ReadyClass| Some((class.file.class.clone(), service.cache.get(key(class))?));
    let mut audits: Audits = classes.iter().filter_map(recall).collect();
    let orders = if scrutiny == Scrutiny::Full { &ORDERS[..] } else { &[] };
    let executions = run(classes, orders, &mut audits, code, &output_dir, leftovers, service.jvms)?;
    let faults = classes.iter().map(|class| {
        let audited = &audits[&class.file.class];
        service.cache.put(key(class), audited)?;
        Ok(Some(match scrutiny {
            Scrutiny::Screening => screening_faults(audited),
            Scrutiny::Full => run_faults(class, &executions, audited),
        }))
    });
    faults.collect()
}

/// Whether a failure is a row's or the whole test's shows only when all rows run.
fn screening_faults(audited: &[AuditResult]) -> Vec<Fault> {
    let told = audited.iter().enumerate().filter(|(_, it)| !matches!(it, AuditResult::FailsByItself(_)));
    told.filter_map(|(method, result)| audit::fault(method, result)).collect()
}

/// Gives the folder that holds these classes alone.
pub fn compile(classes: &[&ReadyClass], jvms: &JvmPool) -> Result<(PathBuf, Vec<CompileError>)> {
    let level = classes.iter().map(|class| class.group.proposals[0].test().level).max().unwrap_or_default();
    let output_dir = jvms.work_dir.join("ready-classes");
    files::fresh_folder(&output_dir)?;
    let sources = classes.iter().map(|class| (class.file.path.clone(), class.file.text.clone())).collect();
    let errors = jvms.compile(&Compilation { sources, output_dir: output_dir.clone(), level })?;
    Ok((output_dir, errors))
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

/// For the binary name of each class, what the audit made of its tests.
type Audits = HashMap<String, Vec<AuditResult>>;

#[derive(Clone, Copy)]
enum Round {
    InOrder(RowOrder),
    Audit,
}

/// Also adds the audits that are missing.
fn run(
    classes: &[&ReadyClass],
    orders: &[RowOrder],
    known: &mut Audits,
    code: &Code,
    dir: &Path,
    leftovers: &[String],
    jvms: &JvmPool,
) -> Result<Vec<Execution>> {
    // Classes that touch files or ports must not meet themselves in another JVM, so one lane takes all their runs.
    let (quiet, sharing): (Vec<_>, Vec<_>) =
        classes.iter().map(|class| (*class, runnable(class))).partition(|(_, it)| it.permitted.is_empty());
    let rounds: Vec<Round> =
        [Round::Audit].into_iter().chain(orders.iter().copied().map(Round::InOrder)).collect();
    let mut lanes = vec![(&sharing, &rounds[..])];
    lanes.extend(rounds.chunks(1).map(|round| (&quiet, round)));
    let at_once = if jvms.size > 1 { lanes.len() } else { 1 };
    let runs = in_parallel(&mut vec![(); at_once], lanes, |(), (classes, rounds)| {
        let (mut executions, mut audits) = (Vec::new(), Audits::new());
        for round in rounds {
            if let Round::InOrder(order) = round {
                let generated: Vec<_> = classes.iter().flat_map(|(class, it)| entries(class, it)).collect();
                executions.extend(jvms.jvm.verify(dir, &generated, *order, jvms.allow_network)?);
                continue;
            }
            let classes = classes.iter().filter(|(class, _)| !known.contains_key(&class.file.class));
            let tests = classes.clone().flat_map(|(class, it)| audit::tests_of(class, it, &code.classes));
            let mut results =
                jvms.jvm.audit(dir, tests.collect(), leftovers, jvms.allow_network)?.into_iter();
            for (class, _) in classes {
                audits.insert(class.file.class.clone(), results.by_ref().take(class.names.len()).collect());
            }
        }
        Ok((executions, audits))
    })?;
    let (executions, audits): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    known.extend(audits.into_iter().flatten());
    Ok(executions.concat())
}

/// A static nested class of tests runs only if its framework is given it.
pub fn entries(class: &ReadyClass, generated: &GeneratedClass) -> Vec<GeneratedClass> {
    let names: BTreeSet<String> =
        class.group.proposals.iter().map(|proposal| class.entry_of(proposal)).collect();
    names.iter().map(|name| generated.with_name(name)).collect()
}

pub fn runnable(class: &ReadyClass) -> GeneratedClass {
    let baselines = || class.group.proposals.iter().map(|proposal| &proposal.candidate().baseline);
    let mut permitted = Effects::default();
    baselines().for_each(|baseline| permitted.include(&baseline.effects));
    let providers: Vec<_> = class.file.tables.iter().filter_map(|table| table.provider.clone()).collect();
    let framework = match class.group.proposals[0].test().framework {
        Framework::JUnit3 if !providers.is_empty() => Framework::JUnit4,
        framework => framework,
    };
    let slowest = baselines().map(|baseline| baseline.micros).max();
    GeneratedClass {
        class: TestClass { name: class.file.class.clone(), framework },
        providers,
        methods: class.added_methods(),
        permitted,
        limit_micros: COLD_START_MICROS + slowest.unwrap_or(0) * LIMIT_FACTOR,
    }
}

fn run_faults(class: &ReadyClass, executions: &[Execution], audited: &[AuditResult]) -> Vec<Fault> {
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
    // A test that fails anyway says nothing more when it is audited.
    let is_clear =
        |method: &usize| faults.iter().all(|fault| fault.method.is_some_and(|other| other != *method));
    let audited = audited.iter().enumerate().filter(|(method, _)| is_clear(method));
    let more: Vec<Fault> = audited.filter_map(|(method, result)| audit::fault(method, result)).collect();
    [faults, more].concat()
}
