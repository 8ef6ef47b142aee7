//! Guided rows: tries captured rows on each survivor, and then changes those that come nearest, round by round.

use super::catching::{self, Exploration, Rows};
use super::limits::{
    DRAWS_PER_ROW, FEW_ALIKE, LEAST_WORK_OF_A_ROW, PARENTS, PASSING_PER_FAILING, PATIENCE, ROUNDS,
    WORK_OF_A_ROUND,
};
use super::usage::Usage;
use super::{Search, sites};
use crate::java::code::Code;
use crate::model::case::{Answer, Example};
use crate::model::error::Result;
use crate::model::ids::SiteId;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::model::outcome::Mark;
use crate::model::rows::RowOrigin;
use crate::model::settings::Derive;
use crate::model::trial::On;
use crate::model::value::Row;
use crate::runs::{Attempt, Tried, is_short, oddness};
use crate::stages::propose::budget::Prospects;
use crate::stages::propose::guide::Guide;
use crate::stages::propose::route::Route;
use crate::stages::propose::stored::Proposal;
use crate::stages::propose::vary::{Varier, words_of};
use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::HashMap;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A position among the tests that the search starts from, and one of that test's sites.
type SiteKey = (usize, SiteId);
/// The sites that have run on their captured rows.
pub type OpenedSites<'t> = BTreeMap<SiteKey, Exploration<'t>>;

/// The search for one survivor.
struct SurvivorSearch<'t> {
    survivor: &'t Survivor,
    route: Route,
    sites: Vec<SiteSearch<'t>>,
    found: Proposal<'t>,
}

/// How near one site's rows have come to it.
struct SiteSearch<'t> {
    key: SiteKey,
    /// Whether its target is in the survivor's class.
    is_direct: bool,
    /// The nearest first, each on another way through the code.
    parents: Vec<Example<'t>>,
    /// What each parent compared.
    guides: HashMap<Row, Guide>,
    /// What the latest round gave, and is worth a trial on the survivor.
    fresh: Vec<Example<'t>>,
    known: HashSet<Row>,
    /// The ways that have been tried on the survivor.
    ways: HashSet<Key>,
    idle_rounds: usize,
}

pub fn prospects<'t>(
    search: &Search,
    starts: &[Exploration<'t>],
    survivors: &[&'t Survivor],
) -> Vec<Prospects> {
    let of_site =
        |site: &SiteSearch| if site.is_direct { Prospects::InItsClass } else { Prospects::Elsewhere };
    let best = |it: &SurvivorSearch| it.sites.iter().map(of_site).min().unwrap_or(Prospects::NoSite);
    begin(search, starts, survivors).iter().map(best).collect()
}

pub fn search<'t>(
    search: &Search,
    starts: &[Exploration<'t>],
    opened: &mut OpenedSites<'t>,
    survivors: &[&'t Survivor],
) -> Result<Vec<Proposal<'t>>> {
    let mut all = begin(search, starts, survivors);
    let keys: BTreeSet<SiteKey> = all.iter().flat_map(|it| &it.sites).map(|site| site.key).collect();
    opened.retain(|key, _| keys.contains(key));
    let new: Vec<SiteKey> = keys.into_iter().filter(|key| !opened.contains_key(key)).collect();
    opened.extend(new.iter().copied().zip(open(search, starts, &new)?));
    let opened = &*opened;
    for round in 0..=if search.settings.derive == Derive::Never { 0 } else { ROUNDS } {
        let mut open: Vec<&mut SurvivorSearch> = all.iter_mut().filter(|it| !it.sites.is_empty()).collect();
        trace(search, opened, &mut open)?;
        let rows: Vec<Vec<Vec<Row>>> = open
            .par_iter_mut()
            .map(|it| if round == 0 { Vec::new() } else { it.varied(search, opened, round) })
            .collect();
        let attempts = open.iter().zip(&rows).flat_map(|(it, rows)| {
            // Behind a cache, a row compares only on its first run.
            let on = if it.survivor.is_behind_state { On::Traced } else { On::Real };
            let attempt = move |(site, rows): (&SiteSearch, _)| Attempt {
                case: &opened[&site.key].case,
                on,
                rows: Vec::from_iter(rows),
            };
            it.sites.iter().zip(rows).map(attempt)
        });
        let mut tried = search.runner.run("Rows changed", &attempts.collect::<Vec<_>>())?.into_iter();
        for (SurvivorSearch { survivor, route, sites, .. }, rows) in
            open.iter_mut().map(|it| &mut **it).zip(rows)
        {
            let mut new = rows.into_iter().zip(tried.by_ref());
            for site in sites {
                let test = &opened[&site.key];
                let derived = new.next().map(|(rows, tried)| {
                    let traced = rows.iter().zip(&tried).filter(|_| survivor.is_behind_state);
                    let guide = |tried: &Tried| Guide::of(survivor, route, &tried.run.0.comparisons);
                    site.guides.extend(traced.map(|(row, tried)| (row.clone(), guide(tried))));
                    examples(test, rows.into_iter().map(|row| (row, RowOrigin::Derived)), tried)
                });
                let rows = derived.as_ref().unwrap_or(&test.case.rows);
                site.advance(survivor, route, test, rows, search.runner.code);
            }
        }
        let wanted = open.iter().map(|it| {
            let fresh = it.sites.iter().map(|site| (&opened[&site.key], Vec::from_iter(&site.fresh)));
            (it.survivor, Rows::from_iter(fresh))
        });
        let found = catching::cases(search, &wanted.collect::<Vec<_>>())?;
        for (it, more) in open.into_iter().zip(found) {
            let is_done = catching::suffice(&more.cases, it.survivor, search)
                || !it.found.cases.is_empty() && !more.cases.is_empty();
            it.sites.retain(|site| !is_done && !site.parents.is_empty() && site.idle_rounds < PATIENCE);
            it.found.include(more);
        }
    }
    Ok(all.into_iter().map(|it| it.found).collect())
}

/// Gives each parent the operands of its comparisons.
fn trace(search: &Search, opened: &OpenedSites, open: &mut [&mut SurvivorSearch]) -> Result<()> {
    let attempts = open.iter().flat_map(|it| &it.sites).map(|site| Attempt {
        case: &opened[&site.key].case,
        on: On::Traced,
        rows: site
            .parents
            .iter()
            .map(|row| &row.values)
            .filter(|row| !site.guides.contains_key(*row))
            .collect(),
    });
    let mut tried = search.runner.run("Rows traced", &attempts.collect::<Vec<_>>())?.into_iter().flatten();
    for SurvivorSearch { survivor, route, sites, .. } in open {
        for SiteSearch { parents, guides, .. } in sites {
            guides.retain(|row, _| parents.iter().any(|it| it.values == *row));
            let new = Vec::from_iter(parents.iter().filter(|row| !guides.contains_key(&row.values)));
            let guide = |tried: Tried| Guide::of(survivor, route, &tried.run.0.comparisons);
            guides.extend(new.into_iter().map(|row| row.values.clone()).zip(tried.by_ref().map(guide)));
        }
    }
    Ok(())
}

fn begin<'t>(
    search: &Search,
    starts: &[Exploration<'t>],
    survivors: &[&'t Survivor],
) -> Vec<SurvivorSearch<'t>> {
    let code = search.runner.code;
    let of_class = |survivors: &[&'t Survivor]| -> Vec<_> {
        let class = code.classes.own.get(&survivors[0].id().class.replace('.', "/"));
        let file = class.and_then(|class| code.roots.main_source(class));
        let of_survivor = |&survivor| {
            let route = Route::of(survivor, file.as_ref().map(|file| &file.source));
            let of_site = |(test, site, is_direct)| {
                let (parents, guides, fresh, known, ways, idle_rounds) = Default::default();
                SiteSearch { key: (test, site), is_direct, parents, guides, fresh, known, ways, idle_rounds }
            };
            let sites = sites::sites_for(survivor, &route, starts, code).into_iter().map(of_site).collect();
            SurvivorSearch { survivor, sites, route, found: Proposal::default() }
        };
        survivors.iter().map(of_survivor).collect()
    };
    survivors.par_chunk_by(|a, b| a.id().class == b.id().class).flat_map_iter(of_class).collect()
}

/// Runs each site on its captured rows, which also shows which of the author's checks are general.
fn open<'t>(search: &Search, starts: &[Exploration<'t>], keys: &[SiteKey]) -> Result<Vec<Exploration<'t>>> {
    let explore = |(test, site): &SiteKey| {
        sites::explore(&starts[*test], *site, search.settings.record, search.runner.code)
    };
    let mut tests: Vec<Exploration> = keys.iter().map(explore).collect();
    let rows_of = |(test, (_, site)): (&Exploration, &SiteKey)| -> Vec<(Row, RowOrigin)> {
        let Ok(originals) = &test.case.origin.arguments[*site] else { return Vec::new() };
        let own = originals.rows.first().filter(|_| originals.repeat);
        let known = if own.is_some() { &originals.rows[..1] } else { &originals.rows[..] };
        let captured = (search.captured)(&test.case.test().sites[*site].target, known, 2 * affordable(test));
        let own = own.map(|row| (row.clone(), RowOrigin::Original));
        own.into_iter().chain(captured.iter().map(|it| (it.row.clone(), it.origin))).collect()
    };
    let rows: Vec<_> = tests.iter().zip(keys).map(rows_of).collect();
    let attempts = tests.iter().zip(&rows).map(|(test, rows)| Attempt {
        case: &test.case,
        on: On::Real,
        rows: rows.iter().map(|it| &it.0).collect(),
    });
    let tried = search.runner.run("Sites opened", &attempts.collect::<Vec<_>>())?;
    for ((test, rows), tried) in tests.iter_mut().zip(rows).zip(tried) {
        let is_general = |own| {
            let count = |mark| tried.iter().filter(|it| it.run.0.mark(own) == mark).count();
            count(Mark::Varied) >= (PASSING_PER_FAILING * count(Mark::Rejected)).max(1)
                && !test.case.test().assertions[own].is_weak
        };
        test.general.extend(test.case.assertions().positions(is_general));
        test.usage = Usage::of(rows.iter().map(|it| &it.0));
        test.case.rows = examples(test, rows.into_iter(), tried);
    }
    Ok(tests)
}

/// A row that breaks a general check may show a bug, so nothing is to be expected of it.
fn examples<'t>(
    test: &Exploration,
    rows: impl Iterator<Item = (Row, RowOrigin)>,
    tried: Vec<Tried>,
) -> Vec<Example<'t>> {
    let ended = rows.zip(tried).filter(|(_, tried)| tried.run.0.ran_its_course());
    let examples = ended.map(|((row, origin), Tried { run, mut answers, .. })| {
        if test.general.iter().any(|check| answers[*check] == Answer::Fails) {
            answers.fill(Answer::Unknown);
        }
        Example { covered: run.1.clone(), ..Example::new(row, origin, answers) }
    });
    examples.collect()
}

fn affordable(test: &Exploration) -> usize {
    (WORK_OF_A_ROUND / test.case.origin.baseline.effort.work().max(LEAST_WORK_OF_A_ROW)) as usize
}

impl SurvivorSearch<'_> {
    /// New rows for each site. The first gets twice as many as another.
    fn varied(&mut self, search: &Search, opened: &OpenedSites, round: usize) -> Vec<Vec<Row>> {
        let of_site = |(site, share): (&mut SiteSearch, usize)| {
            let test = &opened[&site.key];
            let target = &test.case.test().sites[site.key.1].target;
            let captured: Vec<&Row> = test.case.rows.iter().map(|row| &row.values).collect();
            let mut varier = Varier {
                random: Rng::with_seed(key_of(&(self.survivor.id().unnumbered(), &target.id, round)).short()),
                guide: &site.guides[&site.parents[0].values],
                parameters: &target.parameters,
                words: &words_of(search.runner.code.of(test.case.test())),
                captured: &captured,
            };
            let wanted = affordable(test) / if site.is_direct { share } else { 4 * share };
            let drawn = (0..wanted * DRAWS_PER_ROW).map(|_| {
                let parent = [(); 2].map(|()| varier.random.usize(..site.parents.len()));
                let parent = &site.parents[parent[0].min(parent[1])].values;
                varier.guide = &site.guides[parent];
                varier.vary(parent)
            });
            let fit = drawn.filter(|row| {
                row.iter().all(is_short)
                    && !captured.contains(&row)
                    && test.usage.admits(row)
                    && site.known.insert(row.clone())
            });
            fit.take(wanted).collect()
        };
        self.sites.iter_mut().zip([1].into_iter().chain(std::iter::repeat(2))).map(of_site).collect()
    }
}

impl<'t> SiteSearch<'t> {
    /// Takes the nearest rows for parents, and chooses those to try: at most twice what a round can afford.
    fn advance(
        &mut self,
        survivor: &Survivor,
        route: &Route,
        test: &Exploration,
        rows: &[Example<'t>],
        code: &Code,
    ) {
        let way = |row: &Example| key_of(&row.covered.lines);
        let reaching = rows.iter().filter(|row| route.distance(&row.covered.lines) == Some(0));
        let (unlike, alike): (Vec<_>, Vec<_>) = reaching.partition(|row| self.ways.insert(way(row)));
        let most = if self.is_direct { 2 * affordable(test) } else { affordable(test) / 2 };
        let alike = alike.into_iter().take(if survivor.id().needs_exact_values() { most } else { FEW_ALIKE });
        self.fresh = unlike.into_iter().chain(alike).take(most.max(FEW_ALIKE)).cloned().collect();

        let old: HashSet<Key> = self.parents.iter().map(way).collect();
        let all = rows.iter().chain(&self.parents);
        let mut near = all.filter_map(|it| Some((route.distance(&it.covered.lines)?, it))).collect_vec();
        let throws = |row: &Example| row.expected.iter().any(|it| matches!(it, Answer::Throws { .. }));
        let is_blind = |row: &Example| {
            survivor.is_behind_state && self.guides.get(&row.values).is_none_or(|it| it.0[0].is_empty())
        };
        near.sort_by_cached_key(|(distance, row)| {
            (*distance, is_blind(row), throws(row), oddness(row, code), test.usage.strangeness(&row.values))
        });
        let nearest = near.into_iter().map(|(_, row)| row).unique_by(|row| way(row));
        self.parents = nearest.take(PARENTS).cloned().collect();
        let has_moved = self.parents.iter().any(|row| !old.contains(&way(row)));
        self.idle_rounds = if has_moved { 0 } else { self.idle_rounds + 1 };
    }
}
