//! Runs compiled files: as written in a fresh JVM, and with their classes loaded anew in each other order of their
//! rows and for the audit of each test.

use super::audit;
use crate::java::code::Code;
use crate::jvm::service::in_parallel;
use crate::jvm::{AuditResult, Execution, GeneratedClass, JvmPool, Renewal, RowOrder};
use crate::model::error::Result;
use crate::model::names::{owner_of, top_level_of};
use crate::model::ready::ReadyClass;
use crate::model::suite::{Framework, Status, TestClass};
use crate::model::trial::Effects;
use std::collections::BTreeSet;
use std::path::Path;

pub const ORDERS: [RowOrder; 3] = [RowOrder::AsWritten, RowOrder::Reversed, RowOrder::Shuffled];
/// A row hangs if it takes this much, and this many times its original's warm time.
const COLD_START_MICROS: u64 = 15_000_000;
const LIMIT_FACTOR: u64 = 100;

/// What is known of one file so far.
#[derive(Default)]
pub struct Runs {
    /// How many of the orders it has run in.
    pub orders: usize,
    pub executions: Vec<Execution>,
    /// Those of tests that passed on no row, after another had failed in their JVM and perhaps spoiled it.
    pub doubted: Vec<Execution>,
    /// One for each test.
    pub audited: Vec<AuditResult>,
}

type Files<'f, 'c, 't> = Vec<&'f mut (&'c ReadyClass<'t>, Runs)>;

#[derive(Clone, Copy)]
pub enum Round {
    InOrder(RowOrder),
    Audit,
}

pub struct Bench<'a> {
    pub code: &'a Code,
    /// Holds the compiled files.
    pub dir: &'a Path,
    pub leftovers: &'a [String],
    pub jvms: &'a JvmPool,
}

impl Bench<'_> {
    /// `orders` is how many of them the files will have run in afterwards.
    pub fn run(&self, mut files: Files, rounds: &[Round], orders: usize) -> Result<()> {
        // Classes that touch files or ports must not meet themselves in another JVM, so one lane takes all their runs.
        let (quiet, sharing): (Vec<&ReadyClass>, Vec<&ReadyClass>) =
            files.iter().map(|file| file.0).partition(|class| runnable(class).permitted.is_empty());
        let mut lanes = vec![(&sharing, rounds)];
        lanes.extend(rounds.chunks(1).map(|round| (&quiet, round)));
        let at_once = if self.jvms.size > 1 { lanes.len() } else { 1 };
        let results = in_parallel(&mut vec![(); at_once], lanes, |(), (classes, rounds)| {
            rounds.iter().map(|round| self.run_round(classes, *round)).collect::<Result<Vec<_>>>()
        })?;
        for (name, found) in results.into_iter().flatten().flatten() {
            if let Some((_, runs)) =
                files.iter_mut().find(|file| file.0.file.class == name).map(|it| &mut **it)
            {
                runs.executions.extend(found.executions);
                runs.doubted.extend(found.doubted);
                runs.audited.extend(found.audited);
                runs.orders = orders;
            }
        }
        Ok(())
    }

    /// By the binary name of each class.
    fn run_round(&self, classes: &[&ReadyClass], round: Round) -> Result<Vec<(String, Runs)>> {
        let (mut executions, mut audited) = (Vec::new(), Vec::new());
        let renewal = renewal_for(classes.iter().copied(), self.code);
        if let Round::InOrder(order) = round {
            let renewal = if matches!(order, RowOrder::AsWritten) { Renewal::Jvm } else { renewal };
            let generated: Vec<_> = classes.iter().flat_map(|it| entries(it, &runnable(it))).collect();
            executions = self.jvms.jvm.verify(self.dir, &generated, order, renewal)?;
        } else {
            let tests = classes.iter().flat_map(|it| audit::tests_of(it, &runnable(it), self.code));
            audited = self.jvms.jvm.audit(self.dir, tests.collect(), self.leftovers, renewal)?;
        }
        let (mut doubted, mut audited) = (take_doubted(&mut executions, classes), audited.into_iter());
        let of_class = |class: &&ReadyClass| {
            let own = |all: &mut Vec<Execution>| all.extract_if(.., |it| is_of(it, class)).collect();
            let (executions, doubted) = (own(&mut executions), own(&mut doubted));
            let audited = audited.by_ref().take(class.names.len()).collect();
            (class.file.class.clone(), Runs { orders: 0, executions, doubted, audited })
        };
        Ok(classes.iter().map(of_class).collect())
    }
}

pub fn renewal_for<'c>(classes: impl IntoIterator<Item = &'c ReadyClass<'c>>, code: &Code) -> Renewal {
    let hosts = classes.into_iter().flat_map(|class| &class.group.cases).map(|case| &*case.host().class);
    Renewal::for_tests(hosts, &code.classes)
}

/// Of one run, in the order given.
pub fn failures(
    classes: &[GeneratedClass],
    dir: &Path,
    renewal: Renewal,
    jvms: &JvmPool,
) -> Result<Vec<Execution>> {
    let executions = jvms.jvm.verify(dir, classes, RowOrder::AsWritten, renewal)?;
    Ok(executions.into_iter().filter(|it| it.status == Status::Failed).collect())
}

pub fn is_among(execution: &Execution, others: &[Execution]) -> bool {
    others.iter().any(|it| (&it.class, &it.method) == (&execution.class, &execution.method))
}

pub fn is_of(execution: &Execution, class: &ReadyClass) -> bool {
    top_level_of(&execution.class) == class.file.class
}

/// Its position in the class's names, unless it stands for the class as a whole.
pub fn test_in(class: &ReadyClass, execution: &Execution) -> Option<usize> {
    owner_of(&execution.method, &class.names).map(|(test, _)| test)
}

/// The first test that fails is never among them, so each run settles something.
fn take_doubted(executions: &mut Vec<Execution>, classes: &[&ReadyClass]) -> Vec<Execution> {
    let test_of = |execution: &Execution| {
        let class = classes.iter().position(|class| is_of(execution, class))?;
        Some((class, test_in(classes[class], execution)?))
    };
    let with = |status: Status| executions.iter().filter(move |it| it.status == status).filter_map(test_of);
    let trusted: BTreeSet<_> = with(Status::Passed).chain(with(Status::Failed).take(1)).collect();
    let is_doubted = |it: &mut Execution| {
        it.status == Status::Failed && test_of(it).is_some_and(|it| !trusted.contains(&it))
    };
    executions.extract_if(.., is_doubted).collect()
}

/// A static nested class of tests runs only if its framework is given it.
pub fn entries(class: &ReadyClass, generated: &GeneratedClass) -> Vec<GeneratedClass> {
    let names: BTreeSet<String> = class.group.cases.iter().map(|case| class.entry_of(case)).collect();
    names.iter().map(|name| generated.with_name(name)).collect()
}

pub fn runnable(class: &ReadyClass) -> GeneratedClass {
    let baselines = || class.group.cases.iter().map(|case| &case.origin.baseline);
    let mut permitted = Effects::default();
    baselines().for_each(|baseline| permitted.include(&baseline.effects));
    let providers: Vec<_> = class.file.tables.iter().filter_map(|table| table.provider.clone()).collect();
    let framework = match class.group.cases[0].test().framework {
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
