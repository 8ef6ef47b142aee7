//! The search for one survivor: it keeps the scripts that come nearest, and changes them round by round.

use super::Knowledge;
use super::approach::Approach;
use super::carve::Surroundings;
use super::catalog::spares_shared_objects;
use super::changes::{Changer, arguments_of, with_less_given, with_mutable_items};
use super::cost::{cost, is_short_enough};
use super::field::FieldArguments;
use super::inspect::{Difference, Weighed, rank};
use super::limits::*;
use super::maker::Maker;
use super::requests::with_known_values;
use super::witness::Lead;
use crate::java::classes::ClassIndex;
use crate::java::validation::{is_valid_script, validates};
use crate::model::case::{OriginalTest, TestCase};
use crate::model::hint::SearchRecord;
use crate::model::java_type::JavaType;
use crate::model::key::{Key, key_of};
use crate::model::mutant::Survivor;
use crate::model::outcome::Outcome;
use crate::model::points::{Covered, Lines};
use crate::model::script::{Script, Statement};
use crate::model::shape::unlike_first;
use crate::runs::Tried;
use crate::stages::propose::guide::Guide;
use crate::stages::propose::route::Route;
use crate::stages::propose::stored::Proposal;
use fastrand::Rng;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// Of a script that has not come to the survivor's file.
const FAR: usize = 100_000;

pub struct Hunt<'t> {
    pub survivor: &'t Survivor,
    pub host: Arc<OriginalTest<'t>>,
    pub approach: Approach,
    pub route: Route,
    pub about_null: String,
    /// The exceptions that the survivor's method catches.
    pub caught: Vec<JavaType>,
    /// The classes that it casts to, and the types that its class has a library read.
    pub casts: Vec<JavaType>,
    /// See [`Maker::wrappers`].
    pub wrappers: Arc<[(String, String)]>,
    /// The carved scripts that run its line. Shorter ones soon take their place as parents, but show less.
    pub seeds: Vec<Script>,
    pub surroundings: Arc<Surroundings>,
    /// To run in the next round.
    pub pending: Vec<Script>,
    /// What the latest round gave.
    pub fresh: Vec<Individual<'t>>,
    /// The nearest first, each on another way through the code.
    pub parents: Vec<Individual<'t>>,
    pub found: Vec<Weighed<'t>>,
    pub known: HashSet<Key>,
    /// How often each kind of script has been inspected.
    pub inspected: HashMap<Key, usize>,
    /// What its scripts have run so far.
    pub covered: Covered,
    pub rounds_left: usize,
    /// How many of its catches did not hold elsewhere.
    pub unstable: usize,
    pub record: SearchRecord,
    /// The best so far.
    pub lead: Option<Lead>,
}

/// A script that has run on the real code.
pub struct Individual<'t> {
    pub case: TestCase<'t>,
    pub tried: Tried,
    distance: usize,
    way: Key,
    cost: usize,
    /// How it ends on the survivor, where that is known to be otherwise.
    pub mutated: Option<Outcome>,
    pub guide: Option<Guide>,
    /// Once it is traced, how far the comparisons of the survivor's line were from a tie.
    pub gap: u32,
}

impl<'t> Individual<'t> {
    fn script(&self) -> &Arc<Script> {
        self.case.script().expect("it was made of one")
    }

    /// Whether a test could end as it does, and runs the survivor's line.
    fn is_on_target(&self) -> bool {
        self.distance == 0 && self.tried.is_clean
    }

    /// How it differs on the survivor: in what it throws, and in its last value. Any other difference may be out of a
    /// check's sight.
    fn symptoms(&self) -> Option<[bool; 2]> {
        let (real, mutated) = (&self.tried.run.0, self.mutated.as_ref()?);
        let result = |it: &Outcome| it.aftermath.as_ref().map(|it| it.result);
        Some([real.observed != mutated.observed, result(real) != result(mutated)])
    }

    /// Of scripts with the same, one is enough for a parent.
    fn kind(&self) -> Key {
        key_of(&(self.way, self.symptoms()))
    }

    /// A script with more values may give a check more to look at.
    fn fullness(&self) -> usize {
        self.script().literals().count().min(TELLING_LITERALS)
    }

    fn gap_for(&self, survivor: &Survivor) -> u32 {
        if survivor.id().moves_boundary() { self.gap } else { 0 }
    }
}

/// As `list.addAll(list)` or `print(text, text)` does. What comes of that is an accident.
fn acts_on_itself(script: &Script, statement: &Statement) -> bool {
    let is_buffer = |at: usize| script[at].callee().is_some() && script[at].gives.name.starts_with("java.");
    statement.callee().is_some_and(|it| it.gives.is_void())
        && statement
            .operands
            .iter()
            .duplicates()
            .any(|at| statement.receiver() == Some(*at) || is_buffer(*at))
}

pub fn ends_otherwise(real: &Outcome, mutated: &Outcome) -> bool {
    let end = |it: &Outcome| key_of(&(it.thrown_in, &it.observed, it.aftermath.as_ref().map(|it| it.digest)));
    mutated.ran_its_course() && end(mutated) != end(real)
}

impl<'t> Hunt<'t> {
    pub fn distance(&self, lines: &Lines) -> usize {
        match self.route.distance(lines) {
            _ if self.survivor.mutant.is_run_by(lines) => 0,
            Some(distance) => distance + 1,
            None => FAR - usize::from(lines.shares_class_with(&self.survivor.mutant.place)),
        }
    }

    pub fn changer<'a>(&'a self, knowledge: &'a Knowledge, round: usize) -> Changer<'a> {
        let (id, Knowledge { catalog, recipes, .. }) = (&self.survivor.id().unnumbered(), knowledge);
        // The survivors of one method start from the same scripts, which then run once.
        let seed =
            if round == 0 { key_of(&(&id.class, &id.method, &id.descriptor)) } else { key_of(&(id, round)) };
        let maker = Maker {
            catalog,
            recipes,
            package: self.host.test.package(),
            random: Rng::with_seed(seed.short()),
            is_plain: false,
            guide: None,
            subtypes: &self.approach.named,
            wrappers: &self.wrappers,
        };
        Changer {
            maker,
            approach: &self.approach,
            host: self.host.test,
            about_null: &self.about_null,
            casts: &self.casts,
            mutators: HashMap::new(),
        }
    }

    /// `seeds` are the carved scripts that come nearest, each with its distance. `from_field` is for each entry.
    pub fn begin(
        &mut self,
        knowledge: &Knowledge,
        seeds: Vec<(usize, Script)>,
        from_field: &[&[FieldArguments]],
    ) {
        self.seeds = seeds.iter().filter(|(distance, _)| *distance == 0).map(|it| it.1.clone()).collect();
        let (mut changer, mut scripts) = (self.changer(knowledge, 0), Vec::new());
        let (entries, turns) = match self.sends_requests() {
            true => (self.approach.endpoints.len(), REQUESTS_PER_ENDPOINT),
            false => (self.approach.entries.len(), SCRIPTS_PER_ENTRY),
        };
        for (entry, turn) in (0..entries).cartesian_product(0..turns) {
            changer.maker.is_plain = turn == 0;
            scripts.extend(changer.start(self.surroundings.beans.clone(), entry));
        }
        for (_, seed) in seeds {
            let mut longer = seed.clone();
            let is_longer = !self.sends_requests() && changer.call_entry(&mut longer).is_some();
            scripts.extend(is_longer.then(|| longer.tidied(&[longer.last()]).0));
            scripts.extend(changer.up_to_entry(&seed));
            scripts.push(seed);
        }
        changer.maker.is_plain = true;
        let known = |seed: &Script| with_known_values(seed, &self.surroundings.literals);
        let shortest = self.seeds.iter().sorted_by_key(|it| cost(it)).collect_vec();
        scripts
            .extend(shortest.iter().flat_map(|seed| changer.with_each_part(seed)).flatten().take(CHILDREN));
        scripts.extend(shortest.into_iter().flat_map(known).take(CHILDREN));
        for (entry, calls) in from_field.iter().enumerate() {
            scripts.extend(calls.iter().filter_map(|arguments| changer.start_with(arguments, entry)));
        }
        self.pending = scripts;
    }

    pub fn has_reached_its_line(&self) -> bool {
        self.parents.iter().any(Individual::is_on_target)
    }

    pub fn sends_requests(&self) -> bool {
        self.host.test.client.is_some()
    }

    pub fn breed(&mut self, knowledge: &Knowledge, round: usize) {
        let (mut changer, mut scripts) = (self.changer(knowledge, round), Vec::new());

        for parent in &self.parents {
            changer.maker.guide = parent.guide.as_ref();
            let outcome = &parent.tried.run.0;
            let left =
                outcome.aftermath.as_deref().filter(|it| !it.received.is_empty() || !parent.tried.is_clean);
            for (left, turn) in left.into_iter().cartesian_product(0..3) {
                changer.maker.is_plain = turn == 0;
                scripts.extend(changer.answer_mocks(parent.script(), left));
            }

            changer.maker.is_plain = true;
            let calls = left.into_iter().flat_map(|it| &it.received).filter(|_| !self.caught.is_empty());
            scripts.extend(calls.filter_map(|call| changer.fail_call(parent.script(), call, &self.caught)));

            // An empty argument may leave only defaults to check.
            let is_weak = parent.mutated.is_some() && !self.found.is_empty();
            if is_weak || outcome.thrown.as_deref() == Some("java.lang.NullPointerException") {
                let script = parent.script();
                let answers =
                    script.statements.iter().filter(|it| it.stubbed().is_some()).flat_map(|it| it.answers());
                let answers = answers.flat_map(|at| script.needed_for(*at)).collect_vec();
                let arguments = arguments_of(script);
                let choices = [[&arguments[..], &answers].concat(), arguments, answers];
                scripts.extend(choices.into_iter().filter_map(|it| changer.give_what_is_read(script, it)));
            }

            scripts.extend(changer.up_to_entry(parent.script()));
            let ends =
                outcome.thrown_in.into_iter().chain(parent.mutated.as_ref().and_then(|it| it.thrown_in));
            scripts.extend(ends.map(|end| parent.script().retained(|at| at <= end).0));
        }
        // A call that clears or resets shows only after another.
        let on_target = self.parents.iter().filter(|it| it.is_on_target()).map(|it| &**it.script());
        let once = on_target.chain(self.seeds.iter().filter(|_| round == 1));
        for script in once.filter(|_| self.survivor.mutant.lost_callee().is_some() && !self.sends_requests())
        {
            scripts.extend(changer.with_last_call_again(script));
        }
        changer.maker.is_plain = false;
        scripts.extend(self.seeds.iter().filter(|_| round == 1).flat_map(with_less_given).take(CHILDREN));
        let mut seen = HashSet::new();
        let children = if self.sends_requests() { CHILDREN_OF_REQUESTS } else { CHILDREN };
        let drawn = (0..3 * children).filter_map(|_| {
            let draws = [(); 2].map(|()| changer.maker.random.usize(..self.parents.len().max(1)));
            let parent = self.parents.get(draws[0].min(draws[1]))?;
            changer.maker.guide = parent.guide.as_ref();
            match changer.maker.random.choice(&self.seeds).filter(|_| changer.draw(4) == 0) {
                Some(seed) => changer.child(seed, false),
                None => changer.child(parent.script(), parent.mutated.is_some()),
            }
        });
        scripts.extend(
            drawn.filter(|it| !self.known.contains(&key_of(it)) && seen.insert(key_of(it))).take(children),
        );
        self.pending.extend(scripts);
    }

    /// Those of the pending scripts that are new and fit.
    pub fn take_pending(&mut self, classes: &ClassIndex) -> Vec<TestCase<'t>> {
        let is_fit = |script: &Script| {
            let ends_with_call = script.statements.last().is_some_and(|it| it.callee().is_some());
            let is_checked = script.request().is_some() || script.callees().any(|it| validates(&it.name));
            ends_with_call
                && script.request().is_some() == self.host.test.client.is_some()
                && (is_checked || is_valid_script(script, classes))
                && is_short_enough(script)
                && spares_shared_objects(script)
                && !script.statements.iter().any(|it| acts_on_itself(script, it))
        };
        let new = std::mem::take(&mut self.pending)
            .into_iter()
            .filter(|it| is_fit(it) && self.known.insert(key_of(it)));
        new.map(|script| TestCase::of_script(&self.host, script, Vec::new())).collect()
    }

    /// Those that are worth a trial on the survivor come first. Gives their number.
    pub fn take_runs(&mut self, runs: Vec<(TestCase<'t>, Tried)>) -> usize {
        let ended = runs.into_iter().filter(|(_, tried)| tried.run.0.ran_its_course());
        let individual = |(case, tried): (TestCase<'t>, Tried)| {
            let (lines, outcome) = (&tried.run.1.lines, &tried.run.0);
            let script = case.script().expect("it was made of one");
            let way = key_of(&(
                &tried.run.1,
                &outcome.thrown,
                tried.is_clean,
                (self.distance(lines) == 0).then(|| script.callees().next_back()),
            ));
            // A line that is left by an exception, for want of a mock's answer, has only begun.
            let is_stuck = outcome.thrown.is_some() && !tried.is_clean;
            Individual {
                distance: self.distance(lines).max(is_stuck.into()),
                way,
                cost: cost(script),
                case,
                tried,
                mutated: None,
                guide: None,
                gap: u32::MAX,
            }
        };
        let (on_target, others): (Vec<_>, Vec<_>) =
            ended.map(individual).sorted_by_key(|it| it.cost).partition(Individual::is_on_target);
        let is_frozen = |it: &&Individual| {
            it.tried.run.0.thrown.as_deref() == Some("java.lang.UnsupportedOperationException")
        };
        self.pending.extend(
            on_target
                .iter()
                .chain(&others)
                .filter(is_frozen)
                .take(PARENTS)
                .map(|it| with_mutable_items(it.script())),
        );
        let count = on_target.len().min(TRIED_ON_SURVIVOR);
        let unlike = unlike_first(on_target, |it| (it.way, it.fullness()));
        self.fresh = unlike_first(unlike, Individual::fullness).into_iter().chain(others).collect();
        count
    }

    /// Takes what the first of the fresh scripts gave on the survivor.
    pub fn take_mutated(&mut self, runs: impl Iterator<Item = Tried>) {
        for (it, Tried { run, .. }) in self.fresh.iter_mut().zip(runs) {
            it.mutated = ends_otherwise(&it.tried.run.0, &run.0).then(|| run.0.clone());
            self.record.inputs += 1;
            self.record.has_differed |= it.mutated.is_some() || !run.0.ran_its_course();
            Lead::of(it.script(), &it.tried.run.0, &run.0, false).offer(&mut self.lead);
        }
    }

    /// The shortest fresh scripts that end otherwise on the survivor, on ways that are little known.
    pub fn differences(&mut self) -> Vec<Difference<'t>> {
        let mut differing =
            Vec::from_iter(self.fresh.iter().filter_map(|it| Some((it, it.mutated.as_ref()?))));
        differing.sort_by_key(|(it, mutated)| {
            it.cost + 8 * usize::from(it.tried.run.0.thrown.is_some() || mutated.thrown.is_some())
        });
        let offer = |it: &Individual| key_of(&(it.kind(), it.fullness()));
        let is_new = |(it, _): &(&Individual, _)| {
            *self.inspected.entry(offer(it)).and_modify(|it| *it += 1).or_insert(1) <= INSPECTIONS_OF_A_WAY
        };
        let unlike = unlike_first(unlike_first(differing, |(it, _)| offer(it)), |(it, _)| it.symptoms());
        let chosen = unlike.into_iter().filter(is_new).take(INSPECTED);
        let difference = |(it, mutated): (&Individual, &Outcome)| Difference {
            survivor: self.survivor,
            host: self.host.clone(),
            script: it.script().clone(),
            real: it.tried.run.0.clone(),
            mutated: mutated.clone(),
        };
        chosen.map(difference).collect()
    }

    /// Those whose comparisons are not known yet, and will guide a change or decide which is nearest to a boundary.
    pub fn untraced(&mut self) -> impl Iterator<Item = &mut Individual<'t>> {
        let count = if self.survivor.id().moves_boundary() { TRIED_ON_SURVIVOR } else { 0 };
        let fresh = self.fresh.iter_mut().take(count).filter(|it| it.is_on_target());
        self.parents.iter_mut().chain(fresh).filter(|it| it.guide.is_none())
    }

    /// Notes what the fresh scripts ran, and says whether any of it is new. Once the line is reached, only the
    /// survivor's class counts: behind a parser there is always another way through the rest.
    fn cover(&mut self) -> bool {
        let (place, is_there) = (&self.survivor.mutant.place, self.has_reached_its_line());
        let all = || self.fresh.iter().map(|it| &it.tried.run.1).chain([&self.covered]);
        let covered = Covered {
            branches: Lines::union_of(all().map(|it| &it.branches)),
            lines: Lines::union_of(all().map(|it| &it.lines)),
        };
        let size = |it: &Covered| {
            [&it.branches, &it.lines]
                .map(|it| if is_there { it.in_classes_of(place).len() } else { it.len() })
        };
        size(&covered) != size(&std::mem::replace(&mut self.covered, covered.clone()))
    }

    /// How near the parents are to the line and to a tie, and how they differ on the survivor.
    fn progress(&self) -> (Option<(usize, u32)>, BTreeSet<[bool; 2]>) {
        let nearest = self.parents.iter().map(|it| (it.distance, it.gap_for(self.survivor))).min();
        (nearest, self.parents.iter().filter_map(Individual::symptoms).collect())
    }

    /// Takes the nearest scripts for parents, and counts the round.
    pub fn advance(&mut self) {
        for tie in self.fresh.iter().filter(|it| it.is_on_target() && it.gap == 0) {
            self.record.has_tie = true;
            Lead::of(tie.script(), &tie.tried.run.0, &tie.tried.run.0, true).offer(&mut self.lead);
        }
        let (old, has_new_code) = (self.progress(), self.cover());
        let mut all = Vec::from_iter(self.parents.drain(..).chain(self.fresh.drain(..)));
        all.sort_by_key(|it| {
            let throws = it.tried.run.0.thrown.is_some();
            // The one that gets furthest, or has most answers, has the fewest obstacles left.
            let progress = match it.distance {
                0 => 0,
                distance if distance >= FAR - 1 => it.tried.run.1.lines.len(),
                _ => it
                    .script()
                    .statements
                    .iter()
                    .filter(|it| it.stubbed().is_some())
                    .count()
                    .min(it.tried.run.0.aftermath.as_ref().map_or(0, |it| it.received.len())),
            };
            (
                it.distance,
                it.gap_for(self.survivor),
                Reverse(progress),
                it.cost
                    + 10 * usize::from(throws || !it.tried.is_clean)
                    + 10 * usize::from(it.mutated.is_none()),
            )
        });
        // A script that misses the line by a little may be one change from reaching it in another way.
        let (mut near, far): (Vec<_>, Vec<_>) =
            all.into_iter().unique_by(Individual::kind).partition(|it| it.distance == 0);
        let room = PARENTS - far.len().min(2);
        // What the fault does to an object may show only in a later call, which makes a longer script.
        let reach =
            |it: &Individual| Reverse(16 * it.tried.run.1.lines.len() / (it.cost + COST_OF_ANY_SCRIPT));
        near.get_mut(SHORT_PARENTS..).into_iter().for_each(|rest| {
            rest.sort_by_key(|it| (it.gap_for(self.survivor), it.mutated.is_none(), reach(it)))
        });
        self.parents = near.into_iter().take(room).chain(far).take(PARENTS).collect();
        let has_moved = has_new_code || self.progress() != old;
        self.rounds_left = match self.found.iter().map(|it| it.0).min() {
            Some(..=STRONG_ENOUGH) => 0,
            Some(_) => self.rounds_left.min(ROUNDS_AFTER_A_CATCH + 1) - 1,
            None if self.parents.is_empty() || self.unstable >= MOST_UNSTABLE => 0,
            None if has_moved && self.sends_requests() => PATIENCE_WITH_REQUESTS,
            None if has_moved && self.has_reached_its_line() => PATIENCE_ON_TARGET,
            None if has_moved => PATIENCE,
            None => self.rounds_left - 1,
        };
    }

    pub fn keep_best(&mut self, count: usize) {
        self.found.sort_by_key(|(weakness, case)| rank(*weakness, case));
        self.found.truncate(count);
    }

    pub fn into_proposal(mut self) -> Proposal<'t> {
        self.keep_best(CASES_PER_SURVIVOR);
        Proposal { cases: self.found.into_iter().map(|(_, case)| case).collect(), record: self.record }
    }
}
