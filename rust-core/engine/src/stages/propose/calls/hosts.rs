//! Which class of tests takes the scripts for a class's faults.

use super::carve::{self, Pairs};
use super::catalog::Catalog;
use crate::java::classes::ClassIndex;
use crate::java::endpoints::endpoints_of;
use crate::model::case::OriginalTest;
use crate::model::error::Result;
use crate::model::names::{is_home_of, is_named_after, package_of, top_level_of};
use crate::model::test::{Selection, Test};
use crate::model::trial::Baseline;
use crate::runs::CaseRunner;
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

pub struct Hosts<'t> {
    pub all: Vec<Arc<OriginalTest<'t>>>,
    /// Positions among those: by the binary name of a top-level class, and by whether the host sends requests.
    chosen: HashMap<(String, bool), usize>,
}

impl<'t> Hosts<'t> {
    /// Takes the binary names of top-level classes.
    pub fn of(
        classes: &[&str],
        selection: &'t Selection,
        runner: &CaseRunner,
        pairs: &Pairs,
        catalog: &Catalog,
    ) -> Result<Hosts<'t>> {
        let of_class = |class: &&str| {
            let name = class.replace('.', "/");
            let both =
                [for_calls(&name, &selection.hosts), for_requests(&name, &selection.hosts, catalog.classes)];
            both.into_iter().flatten().map(|host| ((*class).to_owned(), host)).collect_vec()
        };
        let wanted = Vec::from_iter(classes.iter().flat_map(of_class));
        let (plain, with_client): (Vec<&Test>, Vec<&Test>) =
            wanted.iter().map(|it| it.1).unique_by(|it| &it.id).partition(|it| it.client.is_none());
        let origin = |test, baseline, fixture| {
            Arc::new(OriginalTest {
                test,
                baseline: Arc::new(baseline),
                arguments: Default::default(),
                fixture,
            })
        };
        let of_plain = |test: &'t Test| {
            origin(test, Baseline::of_host(), carve::fixture(&test.class, runner.code, pairs, catalog))
        };
        let mut all: Vec<_> = plain.into_par_iter().map(of_plain).collect();
        for test in with_client {
            all.extend(runner.trials.baseline_of_host(test)?.map(|baseline| origin(test, baseline, None)));
        }
        let position = |(class, host): (String, &Test)| {
            Some(((class, host.client.is_some()), all.iter().position(|it| it.test.id == host.id)?))
        };
        Ok(Hosts { chosen: wanted.into_iter().filter_map(position).collect(), all })
    }

    /// `class` is a binary name.
    pub fn for_class(&self, class: &str, by_request: bool) -> Option<&Arc<OriginalTest<'t>>> {
        self.chosen.get(&(top_level_of(class).to_owned(), by_request)).map(|at| &self.all[*at])
    }

    pub fn has_any_for(&self, class: &str) -> bool {
        self.for_class(class, false).or(self.for_class(class, true)).is_some()
    }
}

/// One in the same package, if there is any.
fn for_calls<'t>(class: &str, hosts: &'t [Test]) -> Option<&'t Test> {
    let is_home = |host: &&Test| is_home_of(&host.class, class);
    let plain = hosts.iter().filter(|it| it.client.is_none());
    plain.filter(is_home).min_by_key(|host| (host.package() != package_of(class), &host.class))
}

/// One that starts less than the application, if there is any. Nothing unless the class is a controller.
fn for_requests<'t>(class: &str, hosts: &'t [Test], classes: &ClassIndex) -> Option<&'t Test> {
    let rank = |host: &'t Test| {
        let (has_application, is_home) =
            (host.client.as_ref()?.has_application, is_named_after(&host.class, class));
        let names_it = classes.tests[&host.class].references.iter().any(|it| it == class);
        (has_application || is_home || names_it)
            .then_some(((has_application, !is_home, !names_it, &host.class), host))
    };
    let best = hosts.iter().filter_map(rank).min_by_key(|it| it.0).map(|it| it.1);
    best.filter(|_| classes.own.get(class).is_some_and(|it| !endpoints_of(it, classes).is_empty()))
}
