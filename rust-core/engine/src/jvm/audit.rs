//! Runs each generated test by itself, and has it shown that it can fail.
//!
//! A JVM for each test would cost too much, so each gets a class loader of its own. That is not quite the
//! same, so a test that fails there is judged again as the first in a fresh JVM.

use super::protocol::{Job, PathText, Reply};
use super::warm::{MOST_SILENCE, Renewal, WarmJvm};
use super::{AuditResult, AuditedTest, Jvm};
use crate::model::error::Result;
use std::collections::VecDeque;
use std::path::Path;

impl Jvm {
    /// Gives a result for each test, in their order.
    pub fn audit(
        &self,
        classes_dir: &Path,
        mut tests: Vec<AuditedTest>,
        leftovers: &[String],
        mut renewal: Renewal,
    ) -> Result<Vec<AuditResult>> {
        for test in &mut tests {
            test.isolated &= !self.uses_module_path();
            self.permit_one_time_effects(&mut test.generated);
        }
        let mut results = vec![AuditResult::CannotFail; tests.len()];
        let mut waiting: VecDeque<Vec<usize>> = VecDeque::from([(0..tests.len()).collect()]);
        while let Some(batch) = waiting.pop_front() {
            if batch.is_empty() {
                continue;
            }
            let batched = batch.iter().map(|at| tests[*at].clone()).collect();
            let warm = self.for_written_tests(classes_dir, std::mem::replace(&mut renewal, Renewal::Jvm))?;
            let is_fresh = !warm.is_recycled;
            let found = self.audit_once(warm, classes_dir, batched, leftovers)?;
            waiting.push_front(batch[found.len()..].to_vec());
            let mut suspects = Vec::new();
            for (order, (&at, result)) in batch.iter().zip(found).enumerate() {
                let was_alone = is_fresh && order == 0 && !tests[at].isolated;
                if matches!(result, AuditResult::FailsByItself(_)) && !was_alone {
                    tests[at].isolated = false;
                    suspects.push(at);
                }
                results[at] = result;
            }
            // If the first of a class passes in its JVM, the loader was to blame, and the others may follow it there.
            let class = |at: &usize| &tests[*at].generated.class;
            waiting.extend(suspects.chunk_by(|a, b| class(a) == class(b)).map(<[usize]>::to_vec));
        }
        Ok(results)
    }

    /// In one JVM. Gives the results of the first tests, and at least one.
    fn audit_once(
        &self,
        mut warm: WarmJvm,
        dir: &Path,
        tests: Vec<AuditedTest>,
        leftovers: &[String],
    ) -> Result<Vec<AuditResult>> {
        warm.has_effects |= tests.iter().any(|test| !test.generated.permitted.is_empty());
        let process = &mut warm.process;
        let (module, is_first_alone) = (&self.layout.module, !tests[0].isolated);

        process.send(&Job::Audit {
            dir: PathText::of(dir),
            own: PathText::all([dir].into_iter().chain(self.own_class_path())),
            test_dirs: PathText::all(&module.test_classes),
            leftovers: leftovers.to_vec(),
            tests,
        });
        let (mut results, mut has_passed, mut cause) = (Vec::new(), false, None);
        while let Some(reply) = process.receive(MOST_SILENCE)? {
            match reply {
                Reply::Passed => has_passed = true,
                // What it left could help the next test, which is owed a JVM of its own.
                Reply::Audited(result @ AuditResult::FailsByItself(_))
                    if results.is_empty() && is_first_alone =>
                {
                    return Ok(vec![result]);
                }
                Reply::Audited(result) => {
                    has_passed = false;
                    results.push(result);
                }
                Reply::Aborted(reason) => cause = Some(reason),
                Reply::Retired => {}
                Reply::Done => {
                    self.keep_as_spare(warm);
                    return Ok(results);
                }
                other => return Err(other.unexpected()),
            }
        }
        let cause = cause.unwrap_or_else(|| process.cause_of_death());
        results.push(if has_passed { AuditResult::CannotFail } else { AuditResult::FailsByItself(cause) });
        Ok(results)
    }
}
