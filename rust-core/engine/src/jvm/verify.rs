//! Runs generated tests in a guarded JVM that has not seen their classes.

use super::pool::locked;
use super::protocol::{Job, PathText, Reply};
use super::warm::{MOST_SILENCE, Renewal, WarmJvm};
use super::{Execution, GeneratedClass, Jvm, RowOrder};
use crate::model::error::Result;
use crate::model::suite::Status;
use std::path::Path;

impl Jvm {
    /// Runs the classes in `classes_dir`, with their rows, methods and the classes themselves in the given order.
    /// Only a fresh JVM can tell that a test fails.
    pub fn verify(
        &self,
        classes_dir: &Path,
        classes: &[GeneratedClass],
        order: RowOrder,
        mut renewal: Renewal,
    ) -> Result<Vec<Execution>> {
        let mut waiting = classes.to_vec();
        waiting.iter_mut().for_each(|class| self.permit_one_time_effects(class));
        match order {
            RowOrder::AsWritten => {}
            RowOrder::Reversed => waiting.reverse(),
            RowOrder::Shuffled => waiting.rotate_left(classes.len() / 2),
        }
        let begin = || GeneratedRun { waiting: waiting.clone(), executions: Vec::new(), fatal: Vec::new() };
        let mut run = begin();
        while !run.waiting.is_empty() {
            let mut warm =
                self.for_written_tests(classes_dir, std::mem::replace(&mut renewal, Renewal::Jvm))?;
            let lives = run.run_in_one_jvm(&mut warm, classes_dir, order)?;
            if lives && run.executions.iter().all(|it| it.status != Status::Failed) {
                self.keep_as_spare(warm);
            } else if warm.is_recycled {
                run = begin();
            }
        }
        let GeneratedRun { mut executions, fatal, .. } = run;
        executions.retain(|execution| !fatal.iter().any(|other| is_same(execution, other)));
        executions.extend(fatal);
        Ok(executions)
    }

    pub(super) fn permit_one_time_effects(&self, class: &mut GeneratedClass) {
        class.permitted.include(&locked(&self.layout.one_time_effects));
    }
}

struct GeneratedRun {
    waiting: Vec<GeneratedClass>,
    executions: Vec<Execution>,
    /// Executions that ended a JVM. Their class runs again without them.
    fatal: Vec<Execution>,
}

impl GeneratedRun {
    /// Says whether the JVM lives on.
    fn run_in_one_jvm(&mut self, warm: &mut WarmJvm, dir: &Path, order: RowOrder) -> Result<bool> {
        warm.has_effects |= self.waiting.iter().any(|class| !class.permitted.is_empty());
        let process = &mut warm.process;
        let (classes, fatal) = (self.waiting.clone(), self.fatal.clone());
        process.send(&Job::Verify { dir: PathText::of(dir), classes, order, fatal });
        let (mut classes_started, mut class_start) = (0, self.executions.len());
        let (mut running, mut cause) = (None, None);
        while let Some(reply) = process.receive(MOST_SILENCE)? {
            match reply {
                Reply::Class(_) => {
                    (classes_started, class_start) = (classes_started + 1, self.executions.len())
                }
                Reply::Started(execution) => running = Some(execution),
                Reply::Execution(execution) => {
                    running = None;
                    self.executions.push(execution);
                }
                Reply::Aborted(reason) => cause = Some(reason),
                Reply::Retired => {}
                Reply::Done => {
                    self.waiting.clear();
                    return Ok(true);
                }
                other => return Err(other.unexpected()),
            }
        }
        self.waiting.drain(..classes_started.max(1) - 1);
        let reason = cause.unwrap_or_else(|| process.cause_of_death());
        match running.filter(|execution| !self.fatal.iter().any(|other| is_same(execution, other))) {
            Some(execution) => {
                self.executions.truncate(class_start);
                self.fatal.push(Execution { reason, ..execution });
            }
            None => {
                let (class, method) = (self.waiting.remove(0).class.name, String::new());
                self.executions.push(Execution { class, method, row: None, status: Status::Failed, reason });
            }
        }
        Ok(false)
    }
}

fn is_same(a: &Execution, b: &Execution) -> bool {
    (&a.class, &a.method, a.row) == (&b.class, &b.method, b.row)
}
