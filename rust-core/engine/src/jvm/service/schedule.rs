//! Shares work among the workers. Tests that touch the same file or port never run at once.

use crate::jvm::pool::locked;
use crate::model::error::Result;
use crate::model::trial::Baseline;
use itertools::Itertools;
use std::cmp::Reverse;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex, mpsc};

/// Work on one test.
pub struct Task<I> {
    pub item: I,
    /// How much there is to try, in any unit.
    pub size: usize,
    pub baseline: Arc<Baseline>,
}

impl<I> Task<I> {
    fn cost(&self) -> u64 {
        self.size as u64 * self.baseline.micros
    }
}

/// Runs the costliest first, and gives the results in the order of the tasks.
fn run<W: Send, I: Send, R: Send>(
    workers: &mut [W],
    tasks: Vec<Task<I>>,
    work: impl Fn(&mut W, I) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let mut families = families(tasks);
    families.sort_by_cached_key(|family| Reverse(family.iter().map(|(_, task)| task.cost()).sum::<u64>()));
    let results = in_parallel(workers, families, |worker, family| {
        family.into_iter().map(|(position, task)| Ok((position, work(worker, task.item)?))).collect()
    })?;
    Ok(in_order(results))
}

/// What a test touches is known only once it is measured, so one worker measures all in turn.
/// The others start on those that touch nothing. The results come in no order.
pub fn measure_and_run<W: Send, I: Send, R: Send>(
    workers: &mut [W],
    items: Vec<I>,
    measure: impl Fn(&mut W, I) -> Result<Option<Task<I>>> + Sync,
    work: impl Fn(&mut W, I) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let (sender, arriving) = mpsc::channel::<Task<I>>();
    let (quiet, sharing) = (Mutex::new((arriving, Vec::new())), Mutex::new(Vec::new()));
    let costliest = || {
        let (arriving, waiting) = &mut *locked(&quiet);
        waiting.extend(arriving.try_iter());
        let best = (0..waiting.len()).max_by_key(|at| Task::cost(&waiting[*at]));
        best.map(|at| waiting.swap_remove(at)).or_else(|| arriving.recv().ok())
    };
    let mut roles = vec![Some((items, sender))];
    roles.resize_with(workers.len(), || None);
    let shares = in_parallel(workers, roles, |worker, to_measure| {
        if let Some((items, sender)) = to_measure {
            for item in items {
                match measure(worker, item)? {
                    Some(task) if task.baseline.effects.is_empty() => drop(sender.send(task)),
                    task => locked(&sharing).extend(task),
                }
            }
        }
        std::iter::from_fn(costliest).map(|task| work(worker, task.item)).collect::<Result<Vec<_>>>()
    })?;
    let rest = run(workers, std::mem::take(&mut locked(&sharing)), &work)?;
    Ok(shares.into_iter().flatten().chain(rest).collect())
}

/// Gives each item to the next free worker, and stops at the first error.
pub fn in_parallel<W: Send, I: Send, R: Send>(
    workers: &mut [W],
    items: Vec<I>,
    work: impl Fn(&mut W, I) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || locked(&queue).next();
    let drain = |worker: &mut W| -> Result<Vec<(usize, R)>> {
        let results = std::iter::from_fn(next).map(|(position, item)| Ok((position, work(worker, item)?)));
        results.collect::<Result<_>>().inspect_err(|_| while next().is_some() {})
    };
    let shares: Result<Vec<_>> = std::thread::scope(|scope| {
        let threads: Vec<_> = workers.iter_mut().map(|worker| scope.spawn(|| drain(worker))).collect();
        threads.into_iter().map(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic))).collect()
    });
    shares.map(in_order)
}

fn in_order<R>(shares: Vec<Vec<(usize, R)>>) -> Vec<R> {
    shares.into_iter().flatten().sorted_by_key(|(position, _)| *position).map(|(_, result)| result).collect()
}

/// Groups the tasks, each with its position, so that no two groups touch the same file, folder or port.
fn families<I>(tasks: Vec<Task<I>>) -> Vec<Vec<(usize, Task<I>)>> {
    let (quiet, sharing): (Vec<_>, Vec<_>) =
        tasks.into_iter().enumerate().partition(|(_, task)| task.baseline.effects.is_empty());
    let mut families: Vec<Vec<(usize, Task<I>)>> = Vec::new();
    for member in sharing {
        let meets =
            |(_, other): &(usize, Task<I>)| other.baseline.effects.overlap(&member.1.baseline.effects);
        let related: Vec<_> = families.extract_if(.., |family| family.iter().any(meets)).flatten().collect();
        families.push(related.into_iter().chain([member]).collect());
    }
    families.extend(quiet.into_iter().map(|member| vec![member]));
    families
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::error::Error;
    use crate::model::made;
    use crate::model::outcome::End;
    use proptest::prelude::*;

    fn task(item: usize, written: &[String]) -> Task<usize> {
        let mut baseline =
            Arc::unwrap_or_clone(made::baseline(made::outcome(End::Normal, ""), item as u64 % 3));
        baseline.effects.written.extend(written.iter().cloned());
        Task { item, size: 1, baseline: Arc::new(baseline) }
    }

    fn paths() -> impl Strategy<Value = Vec<Vec<String>>> {
        prop::collection::vec(prop::collection::vec("/[a-d]/[xy]?", 0..3), 0..10)
    }

    #[test]
    fn the_first_error_ends_the_work() {
        let done = Mutex::new(Vec::new());
        let result = in_parallel(&mut [()], vec![1, 2, 3], |(), item| {
            locked(&done).push(item);
            if item == 2 { Err(Error::Input("two".to_owned())) } else { Ok(()) }
        });
        assert!(matches!(result, Err(Error::Input(_))));
        assert_eq!(*locked(&done), [1, 2]);
    }

    proptest! {
        #[test]
        fn tests_that_touch_one_path_get_one_worker_and_results_keep_their_order(written in paths()) {
            let tasks = written.iter().enumerate().map(|(item, paths)| task(item, paths));
            let by_family = families(tasks.clone().collect());
            for (at, family) in by_family.iter().enumerate() {
                for ((a, _), (b, _)) in family.iter().flat_map(|a| by_family[..at].iter().flatten().map(move |b| (a, b))) {
                    let nested = written[*a].iter().any(|a| written[*b].iter().any(|b| a.starts_with(b) || b.starts_with(a)));
                    prop_assert!(!nested, "{a} and {b}");
                }
            }
            let results = run(&mut [(); 3], tasks.collect(), |(), item| Ok(item)).unwrap();
            prop_assert_eq!(results, (0..written.len()).collect::<Vec<_>>());
        }

        #[test]
        fn one_worker_measures_all_and_each_that_is_fit_runs_once(written in paths()) {
            let measurers = Mutex::new(std::collections::BTreeSet::new());
            let measure = |worker: &mut usize, item: usize| {
                locked(&measurers).insert(*worker);
                Ok((item != 1).then(|| task(item, &written[item])))
            };
            let items = 0..written.len();
            let mut results = measure_and_run(&mut [0, 1, 2], items.clone().collect(), measure, |_, item| Ok(item)).unwrap();
            results.sort_unstable();
            prop_assert_eq!(results, items.filter(|item| *item != 1).collect::<Vec<_>>());
            prop_assert!(locked(&measurers).len() <= 1);
        }
    }
}
