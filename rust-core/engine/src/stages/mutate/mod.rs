//! Mutate: finds the faults that the suite misses.

mod anew;
mod budget;
mod change;
mod condition;
mod given;
mod history;
mod id;
mod pit_report;
mod scope;
mod suite;
mod trivial;
mod unrun;
mod written;

pub use given::GivenFates;
pub use scope::MutantScope;
pub use suite::Covering;
pub use unrun::UnrunTests;

use crate::java::code::Code;
use crate::jvm::service::MutantService;
use crate::model::changes::Changes;
use crate::model::error::Result;
use crate::model::ignore_list::IgnoreList;
use crate::model::mutant::{Fate, Hindrance, Mutant, Mutation, Survivor};
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::settings::Shard;
use itertools::Itertools;
use std::collections::HashSet;

/// Mutants by class and line, each with its fate once that is known.
#[derive(Default)]
pub struct Fates(Vec<Judged>);

struct Judged {
    mutant: Mutant,
    /// The lines of its method that hold a mutant.
    method: Lines,
    fate: Option<Fate>,
    /// Why the tests of another module could not tell, which counts if it survives those of its own.
    doubt: Option<Hindrance>,
    is_behind_state: bool,
}

impl Fates {
    /// `mutants` are sorted by class, and may hold some that do not count. With `changes`, only those on its lines do.
    pub fn new(
        mutants: &[Mutant],
        given: &GivenFates,
        changes: Option<&Changes>,
        scope: &MutantScope,
    ) -> Result<Fates> {
        given.check(mutants)?;
        let methods = mutants.iter().into_group_map_by(|it| method_of(it));
        let counted = scope.counted(mutants).into_iter();
        let counted = counted.filter(|it| changes.is_none_or(|changes| changes.touch(&it.id.class, it.line)));
        let judged = counted.map(|mutant| Judged {
            method: Lines::union_of(methods[&method_of(&mutant)].iter().map(|it| &it.place)),
            fate: if scope.ignores(&mutant) { Some(Fate::Ignored) } else { given.fate_of(&mutant) },
            mutant,
            doubt: None,
            is_behind_state: false,
        });
        Ok(Fates(judged.collect()))
    }

    pub fn is_settled(&self) -> bool {
        self.0.iter().all(|it| it.fate.is_some())
    }

    /// Those that are known so far, each with the lines of its method that hold a mutant.
    pub fn survivors(&self) -> impl Iterator<Item = (&Mutant, &Lines)> {
        let missed = self.0.iter().filter(|it| matches!(it.fate, Some(Fate::Survived | Fate::Unreached)));
        missed.map(|it| (&it.mutant, &it.method))
    }

    /// Judges the open mutants: all, or those of each class in which `reached` has a line. A shard judges only its share.
    pub fn judge(
        &mut self,
        reached: Option<&Lines>,
        suite: &Covering,
        shard: Option<Shard>,
        service: &MutantService,
    ) -> Result<()> {
        let class = |it: &Judged| top_level_of(&it.mutant.id.class).to_owned();
        let met = self.0.iter().filter(|it| reached.is_none_or(|lines| it.mutant.place.meets(lines)));
        let classes: HashSet<String> = met.map(class).collect();
        let mut open = Vec::new();
        for judged in self.0.iter_mut().filter(|it| it.fate.is_none()) {
            if !judged.mutant.is_run_by(&suite.lines) {
                judged.fate = Some(Fate::Unreached);
            } else if classes.contains(&class(judged)) {
                open.push(judged);
            }
        }
        let found = suite.judge(&Vec::from_iter(open.iter().map(|it| &it.mutant)), shard, service)?;
        for (judged, found) in open.into_iter().zip(found).filter_map(|(it, found)| Some((it, found?))) {
            (judged.fate, judged.is_behind_state) = (Some(found.fate), found.is_behind_state);
        }
        Ok(())
    }

    /// Has the tests of another module try those that they reach, unless they are detected already.
    pub fn judge_next_door<'a>(
        all: impl Iterator<Item = &'a mut Fates>,
        suite: &Covering,
        service: &MutantService,
    ) -> Result<()> {
        let is_open = |it: &&mut Judged| {
            !matches!(it.fate, Some(Fate::Detected | Fate::Ignored)) && it.mutant.is_run_by(&suite.lines)
        };
        let open: Vec<&mut Judged> = all.flat_map(|fates| &mut fates.0).filter(is_open).collect();
        let found = suite.judge(&Vec::from_iter(open.iter().map(|it| &it.mutant)), None, service)?;
        for (judged, found) in open.into_iter().zip(found.into_iter().flatten()) {
            judged.is_behind_state |= found.is_behind_state;
            match found.fate {
                Fate::Untried(why) => judged.doubt = Some(why),
                Fate::Survived if judged.fate != Some(Fate::Unreached) => {}
                fate => judged.fate = Some(fate),
            }
        }
        Ok(())
    }

    /// For mutants that no test of their own module runs.
    pub fn unreached(mut self) -> Fates {
        self.0.iter_mut().for_each(|it| it.fate = it.fate.or(Some(Fate::Unreached)));
        self
    }

    /// Takes out the mutants of each method whose lines are `wanted`.
    pub fn take(&mut self, wanted: impl Fn(&Lines) -> bool) -> Fates {
        Fates(self.0.extract_if(.., |it| wanted(&it.method)).collect())
    }

    pub fn add(&mut self, more: Fates) {
        self.0.extend(more.0);
        self.0.sort_by(|a, b| (&a.mutant.id.class, a.mutant.line).cmp(&(&b.mutant.id.class, b.mutant.line)));
    }

    pub fn into_mutation(self, code: &Code, unrun: &UnrunTests, ignored: &IgnoreList) -> Mutation {
        let mut mutation = Mutation { total: self.0.len(), ..Mutation::default() };
        for of_class in self.0.chunk_by(|a, b| a.mutant.id.class == b.mutant.id.class) {
            let siblings: Vec<&Mutant> = of_class.iter().map(|it| &it.mutant).collect();
            let Some(class) = code.classes.own.get(&siblings[0].id.class.replace('.', "/")) else { continue };
            let file = std::cell::LazyCell::new(|| code.roots.main_source(class));
            for judged @ Judged { mutant, .. } in of_class {
                let of_method = || of_class.iter().filter(|it| method_of(&it.mutant) == method_of(mutant));
                let is_left_to_others =
                    of_method().all(|it| it.fate == Some(Fate::Unreached)) && unrun.refer_to(&mutant.id);
                match (judged.fate.unwrap_or(Fate::Untried(Hindrance::OutOfReach)), judged.doubt) {
                    (Fate::Detected, _) => {}
                    (Fate::Ignored, _) => mutation.in_ignored_code += 1,
                    (Fate::Untried(why), _) | (_, Some(why)) => mutation.untried.push((mutant.clone(), why)),
                    _ if is_left_to_others => mutation.untried.push((mutant.clone(), Hindrance::OtherTests)),
                    (fate, None) => {
                        let source = file.as_ref().map(|file| &file.source);
                        let mut change = change::of(mutant, &siblings, source);
                        if ignored.has_survivor(&change.id) {
                            mutation.ignored.push(change.id);
                            continue;
                        }
                        change.is_trivial |= trivial::is_wiring(&mutant.id, &code.classes, source);
                        mutation.survivors.push(Survivor {
                            change,
                            mutant: mutant.clone(),
                            is_reached: fate == Fate::Survived,
                            is_behind_state: judged.is_behind_state
                                || fate == Fate::Unreached && of_method().any(|it| it.is_behind_state),
                        });
                    }
                }
            }
        }
        mutation
    }
}

fn method_of(mutant: &Mutant) -> (&str, &str, &str) {
    (&mutant.id.class, &mutant.id.method, &mutant.id.descriptor)
}
