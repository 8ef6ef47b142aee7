//! New calls: for each survivor, a few scripts that catch it, with objects and values as the project's tests have them.
//!
//! What it finds for one survivor does not hang on the others, so it is cached and sharded by survivor.

mod approach;
mod carve;
mod catalog;
mod changes;
mod cost;
mod field;
mod gather;
mod hosts;
mod hunt;
mod inspect;
mod jdk;
mod limits;
mod literals;
mod maker;
mod rebuild;
mod recipes;
mod requests;
mod stubs;
mod views;
mod witness;

use super::budget::{self, Prospects};
use super::guide::{self, Guide};
use super::route::Route;
use super::search::{Search, Searched};
use super::stored::{self, Proposal};
use crate::java::authorship::declaration_in;
use crate::java::classes::Class;
use crate::java::syntax::{Node, traced};
use crate::model::case::{OriginalTest, TestCase};
use crate::model::error::Result;
use crate::model::java_type::JavaType;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::model::names::{simple_name, top_level_of};
use crate::model::points::Lines;
use crate::model::rows::RowOrigin;
use crate::model::script::{Literal, Script};
use crate::model::shape::unlike_first;
use crate::model::test::Selection;
use crate::model::trial::On;
use crate::runs::{Attempt, CaseRunner};
use approach::{Approach, Callers};
use carve::Pairs;
use catalog::Catalog;
use fastrand::Rng;
use field::FieldArguments;
use heck::ToLowerCamelCase;
use hosts::Hosts;
use hunt::Hunt;
use itertools::Itertools;
use limits::{PATIENCE, ROUNDS, ROUNDS_WITH_REQUESTS, SEEDS_RUN, SEEDS_TAKEN, VALUES_PER_PARAMETER};
use maker::Maker;
use rayon::prelude::*;
use recipes::Recipes;
use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// What is known of the module before any script has run.
struct Knowledge<'a> {
    catalog: &'a Catalog<'a>,
    callers: Callers<'a>,
    recipes: Recipes,
    /// The carved scripts, the shortest first.
    seeds: Vec<Script>,
    pairs: &'a Pairs,
}

struct Hunting<'a, 't> {
    search: &'a Search<'a>,
    hosts: &'a Hosts<'t>,
    /// The lines of the seeds that have run, by their positions. Nothing for one that was stopped.
    lines: HashMap<usize, Option<Lines>>,
}

/// The same code, tests, rows and survivors always give the same result.
pub fn new_calls<'t>(
    search: &Search,
    selection: &'t Selection,
    survivors: &[&'t Survivor],
) -> Result<Searched<'t>> {
    let code = search.runner.code;
    let (pairs, catalog) = (Pairs::of(code), Catalog::new(&code.classes, selection));
    let classes = Vec::from_iter(survivors.iter().map(|it| top_level_of(&it.id().class)).unique());
    let hosts = Hosts::of(&classes, selection, search.runner, &pairs, &catalog)?;
    let survivors = Vec::from_iter(survivors.iter().copied().filter(|it| hosts.has_any_for(&it.id().class)));
    let (open, left) =
        budget::afford(&survivors, &vec![Prospects::InItsClass; survivors.len()], search.budget);
    let knowledge = LazyCell::new(|| Knowledge::of(search, selection, &pairs, &catalog));
    let mut hunting = Hunting { search, hosts: &hosts, lines: HashMap::new() };
    let (cache, key) = (search.runner.trials.cache, key_of(&("calls", search.key)));
    let mut found = stored::for_each(cache, key, &hosts.all, &open, |some| hunting.hunt(&knowledge, some))?;
    for (proposal, survivor) in found.iter_mut().zip(&open) {
        proposal.cases.iter_mut().for_each(|case| case.rows[0].catches.push(survivor));
    }
    let mut searched = Searched::leaving(left);
    searched.add(&open, found);
    Ok(Searched { cases: gather::without_copies(searched.cases), ..searched })
}

/// Those that the scripts for these survivors stand on.
pub fn hosts_for<'t>(
    survivors: &[Survivor],
    selection: &'t Selection,
    runner: &CaseRunner,
) -> Result<Vec<Arc<OriginalTest<'t>>>> {
    let (pairs, catalog) = (Pairs::of(runner.code), Catalog::new(&runner.code.classes, selection));
    let classes = Vec::from_iter(survivors.iter().map(|it| top_level_of(&it.id().class)).unique());
    Ok(Hosts::of(&classes, selection, runner, &pairs, &catalog)?.all)
}

/// The classes that the method's nodes of one kind name.
fn types_in(method: Node, kind: &'static str, class: &Class) -> Vec<JavaType> {
    let written = method.find_all(kind).flat_map(Node::children).filter(|it| it.role() != "value");
    let named = |kind: Node| class.references.iter().find(|it| simple_name(it) == kind.simple_name());
    written.filter_map(named).map(|it| JavaType::named(it)).collect()
}

/// `("origin", "unLocode")` for `new UnLocode(origin)` or `new UnLocode(leg.getOrigin())`.
fn wrappers_in(code: Node<'_>) -> impl Iterator<Item = (String, String)> {
    code.find_all("object_creation_expression").filter_map(|made| {
        let [given] = made.arguments()[..] else { return None };
        let read = traced(given).name().strip_prefix("get").map(str::to_lower_camel_case);
        let name = read.or_else(|| given.is_variable().then(|| given.text().to_owned()))?;
        Some((name, made.field("type")?.simple_name().to_lower_camel_case()))
    })
}

impl<'a> Knowledge<'a> {
    fn of(search: &Search, selection: &Selection, pairs: &'a Pairs, catalog: &'a Catalog) -> Knowledge<'a> {
        let mut recipes = Recipes::default();
        for target in selection.targets.iter().filter(|it| it.indirect.is_none()) {
            let rows = (search.captured)(target, &[], usize::MAX);
            // A value from production is no plain one to go back to.
            let of_tests =
                rows.iter().filter(|it| it.origin != RowOrigin::Field).take(VALUES_PER_PARAMETER / 2);
            recipes.learn_rows(target, of_tests.map(|it| &it.row));
        }
        let tests = Vec::from_iter(selection.enabled.iter().cloned().sorted().dedup());
        let carved = carve::scripts(&tests, &selection.hosts, search.runner.code, pairs, catalog, &recipes);
        let mut seeds = Vec::from_iter(carved.into_iter().flatten().unique());
        seeds.sort_by_cached_key(cost::cost);
        recipes.learn_scripts(&seeds, catalog);
        recipes.of_field = field::objects_in(search.field_calls, catalog);
        Knowledge { catalog, callers: Callers::of(catalog), recipes, seeds, pairs }
    }
}

impl<'t> Hunting<'_, 't> {
    /// A fault in a controller gets direct calls only where no request runs its line. What no client can see is no promise.
    fn hunt(&mut self, knowledge: &Knowledge, survivors: &[&'t Survivor]) -> Result<Vec<Proposal<'t>>> {
        let mut found = HashMap::<_, Proposal>::new();
        for by_request in [true, false] {
            let open = Vec::from_iter(survivors.iter().copied().filter(|it| !found.contains_key(it.id())));
            let by_class = open.par_chunk_by(|a, b| a.id().class == b.id().class);
            let mut hunts: Vec<Hunt> =
                by_class.flat_map_iter(|some| self.of_class(knowledge, some, by_request)).collect();
            self.begin(knowledge, &mut hunts)?;
            for round in 0..=if by_request { ROUNDS_WITH_REQUESTS } else { ROUNDS } {
                let mut open = Vec::from_iter(hunts.iter_mut().filter(|it| it.rounds_left > 0));
                if round > 0 {
                    self.trace(&mut open)?;
                    open.par_iter_mut().for_each(|hunt| hunt.breed(knowledge, round));
                }
                self.run_round(knowledge, &mut open)?;
            }
            gather::for_setters(self.search.runner, knowledge, &mut hunts)?;
            witness::find(self.search.runner, knowledge.catalog, &mut hunts)?;
            let settled = hunts.into_iter().filter(|it| !it.found.is_empty() || it.has_reached_its_line());
            found.extend(settled.map(|hunt| (hunt.survivor.id(), hunt.into_proposal())));
        }
        let screened = |Proposal { cases, record }| Proposal {
            cases: cases.into_iter().map(|it| self.without_secrets(it)).collect(),
            record,
        };
        Ok(survivors.iter().map(|it| screened(found.remove(it.id()).unwrap_or_default())).collect())
    }

    fn of_class(&self, knowledge: &Knowledge, survivors: &[&'t Survivor], by_request: bool) -> Vec<Hunt<'t>> {
        let (code, name) = (self.search.runner.code, &survivors[0].id().class);
        let Some(host) = self.hosts.for_class(name, by_request) else { return Vec::new() };
        let surroundings = Arc::new(carve::surroundings(host.test, code, knowledge.pairs, knowledge.catalog));
        let class = code.classes.own.get(&name.replace('.', "/"));
        let file = class.and_then(|class| code.roots.main_source(class));
        let wrappers: Arc<[_]> = file.iter().flat_map(|it| wrappers_in(it.source.root())).unique().collect();
        let inner = class
            .iter()
            .flat_map(|it| &it.references)
            .filter(|it| top_level_of(it) == name.replace('.', "/"));
        let tokens = Vec::from_iter(inner.filter_map(|it| code.classes.type_in_token(it)).unique());
        let of_survivor = |&survivor: &&'t Survivor| {
            let (id, source) = (survivor.id(), file.as_ref().map(|it| &it.source));
            let method = source
                .zip(class)
                .and_then(|(source, class)| declaration_in(source, class, &id.method, &id.descriptor));
            let text = method.map(|it| it.text()).or(survivor.change.before.as_deref()).unwrap_or_default();
            let types_in = |kind| {
                method.zip(class).map(|(method, class)| types_in(method, kind, class)).unwrap_or_default()
            };
            let (seeds, pending, fresh, parents, found, known, inspected, covered, record) =
                Default::default();
            Hunt {
                survivor,
                host: host.clone(),
                approach: Approach::of(id, host.test.package(), &knowledge.callers, knowledge.catalog),
                route: Route::of(survivor, source),
                about_null: text.to_lowercase().lines().filter(|line| line.contains("null")).join("\n"),
                caught: types_in("catch_type"),
                casts: [types_in("cast_expression"), tokens.clone()].concat(),
                wrappers: wrappers.clone(),
                rounds_left: PATIENCE,
                unstable: 0,
                lead: None,
                surroundings: surroundings.clone(),
                seeds,
                pending,
                fresh,
                parents,
                found,
                known,
                inspected,
                covered,
                record,
            }
        };
        survivors
            .iter()
            .map(of_survivor)
            .filter(|it| !by_request || !it.approach.endpoints.is_empty())
            .collect()
    }

    /// Runs the seeds that name a class on the way, and gives each hunt those that come nearest.
    fn begin(&mut self, knowledge: &Knowledge, hunts: &mut [Hunt<'t>]) -> Result<()> {
        let near = |hunt: &Hunt| {
            let names_one = |seed: &&Script| {
                seed.request().is_some() == hunt.sends_requests()
                    && seed.host().is_none_or(|it| it == hunt.host.test.class)
                    && seed.callees().any(|it| hunt.approach.classes.contains(top_level_of(&it.owner)))
            };
            let all = knowledge.seeds.iter().enumerate().filter(|(_, seed)| names_one(seed));
            Vec::from_iter(
                unlike_first(all, |(_, seed)| seed.callees().next_back())
                    .into_iter()
                    .take(SEEDS_RUN)
                    .map(|it| it.0),
            )
        };
        let near: Vec<Vec<usize>> = hunts.par_iter().map(near).collect();
        let wanted =
            near.iter().zip(&*hunts).flat_map(|(near, hunt)| near.iter().map(|at| (*at, &hunt.host)));
        let new = BTreeMap::from_iter(wanted.filter(|(at, _)| !self.lines.contains_key(at)));
        let case = |(at, host): (&usize, &&Arc<_>)| {
            TestCase::of_script(host, knowledge.seeds[*at].clone(), Vec::new())
        };
        let cases = Vec::from_iter(new.iter().map(case));
        let tried = self
            .search
            .runner
            .run("Tests carved", &Vec::from_iter(cases.iter().map(|it| Attempt::of(it, On::Real))))?;
        let lines =
            tried.iter().flatten().map(|it| it.run.0.ran_its_course().then(|| it.run.1.lines.clone()));
        self.lines.extend(new.into_keys().zip(lines));
        let from_field = self.calls_from_field(knowledge, hunts)?;
        hunts.par_iter_mut().zip(near).for_each(|(hunt, near)| {
            let ended = near.into_iter().filter_map(|at| Some((at, self.lines[&at].as_ref()?)));
            let nearest =
                ended.map(|(at, lines)| (hunt.distance(lines), at, lines)).sorted_by_key(|it| (it.0, it.1));
            let in_its_class = |lines: &Lines| lines.in_classes_of(&hunt.survivor.mutant.place);
            // What a test does after the survivor's line may be what shows its fault.
            let nearest = nearest.unique_by(|it| if it.0 == 0 { it.2.clone() } else { in_its_class(it.2) });
            let unlike = unlike_first(nearest, |it| in_its_class(it.2)).into_iter();
            let seeds = unlike.map(|(distance, at, _)| (distance, &knowledge.seeds[at]));
            let fit = seeds.filter(|(_, seed)| knowledge.catalog.admits(seed, hunt.host.test.package()));
            let seeds = fit.take(SEEDS_TAKEN).map(|(distance, seed)| (distance, seed.clone())).collect();
            let calls = hunt
                .approach
                .entries
                .iter()
                .map_while(|it| from_field.get(&key_of(&(&hunt.host.test.id, &it.1))));
            let calls = Vec::from_iter(calls.map(Vec::as_slice));
            hunt.begin(knowledge, seeds, &calls);
        });
        Ok(())
    }

    /// By the key of a host and an entry.
    fn calls_from_field(
        &self,
        knowledge: &Knowledge,
        hunts: &[Hunt<'t>],
    ) -> Result<HashMap<Key, Vec<FieldArguments>>> {
        let direct = hunts.iter().filter(|it| !it.sends_requests());
        let entries =
            direct.flat_map(|hunt| hunt.approach.entries.iter().map(move |(_, callee)| (hunt, callee)));
        let entries = entries.map(|(hunt, callee)| {
            let maker =
                Maker { is_plain: true, random: Rng::with_seed(0), ..hunt.changer(knowledge, 0).maker };
            (key_of(&(&hunt.host.test.id, callee)), (&hunt.host, maker, callee))
        });
        let (keys, wanted): (Vec<Key>, _) = entries.unique_by(|it| it.0).unzip();
        Ok(keys
            .into_iter()
            .zip(field::arguments_for(wanted, self.search.field_calls, self.search.runner)?)
            .collect())
    }

    /// Notes the operands of the scripts' comparisons.
    fn trace(&self, hunts: &mut [&mut Hunt<'t>]) -> Result<()> {
        let new = hunts.iter_mut().flat_map(|it| it.untraced()).map(|it| Attempt::of(&it.case, On::Traced));
        let mut tried = self.search.runner.run("Scripts traced", &Vec::from_iter(new))?.into_iter().flatten();
        for hunt in hunts {
            let (survivor, route) = (hunt.survivor, hunt.route.clone());
            for (script, tried) in hunt.untraced().zip(tried.by_ref()) {
                script.guide = Some(Guide::of(survivor, &route, &tried.run.0.comparisons));
                script.gap = guide::gap(survivor, &tried.run.0.comparisons);
            }
        }
        Ok(())
    }

    fn run_round(&self, knowledge: &Knowledge, hunts: &mut [&mut Hunt<'t>]) -> Result<()> {
        let runner = self.search.runner;
        let cases: Vec<Vec<TestCase>> =
            hunts.par_iter_mut().map(|hunt| hunt.take_pending(&runner.code.classes)).collect();
        let tried = runner.run(
            "Scripts run",
            &Vec::from_iter(cases.iter().flatten().map(|it| Attempt::of(it, On::Real))),
        )?;
        let mut tried = tried.into_iter().flatten();
        let runs = Vec::from_iter(
            cases.into_iter().map(|cases| Vec::from_iter(cases.into_iter().zip(tried.by_ref()))),
        );
        let counts: Vec<usize> =
            hunts.par_iter_mut().zip(runs).map(|(hunt, runs)| hunt.take_runs(runs)).collect();

        let attempts = hunts.iter().zip(&counts).flat_map(|(hunt, count)| {
            hunt.fresh[..*count].iter().map(|it| Attempt::of(&it.case, On::Mutant(hunt.survivor.id())))
        });
        let mut tried =
            runner.run("Scripts tried on survivors", &Vec::from_iter(attempts))?.into_iter().flatten();
        for (hunt, count) in hunts.iter_mut().zip(counts) {
            hunt.take_mutated(tried.by_ref().take(count));
        }

        let differences = hunts.iter_mut().map(|hunt| hunt.differences()).collect();
        for (hunt, best) in
            hunts.iter_mut().zip(inspect::best_checks(runner, knowledge.catalog, differences)?)
        {
            hunt.unstable += best.unstable;
            hunt.found.extend(best.cases);
        }
        self.trace(hunts)?;
        hunts.par_iter_mut().for_each(|hunt| hunt.advance());
        Ok(())
    }

    /// A literal remembers its first value, which no screen has seen yet.
    fn without_secrets(&self, case: TestCase<'t>) -> TestCase<'t> {
        let Some(mut script) = case.script().map(|it| Script::clone(it)) else { return case };
        let is_secret =
            |it: &Literal| !self.search.runner.recorder.may_record(&case, &it.parameter.name, &it.first);
        for at in Vec::from_iter(script.literals().filter(|(_, it)| is_secret(it)).map(|it| it.0)) {
            script.settle(at);
        }
        TestCase { rows: case.rows.clone(), ..TestCase::of_script(&case.origin, script, case.questions()) }
    }
}
