//! Mutate: finds the faults that the module's own suite misses.

mod budget;
mod change;
mod condition;
mod given;
mod pit_report;
mod suite;
mod trivial;

pub use given::GivenFates;
pub use suite::Covering;

use crate::java::code::Code;
use crate::jvm::service::MutantService;
use crate::model::changes::Changes;
use crate::model::error::Result;
use crate::model::mutant::{Fate, Hindrance, Mutant, Mutation, Survivor};
use crate::model::names::top_level_of;
use crate::model::points::Lines;
use crate::model::settings::Shard;
use std::collections::HashSet;

/// A module's mutants, each with its fate once that is known.
pub struct Fates<'a>(Vec<(&'a Mutant, Option<Fate>)>);

impl<'a> Fates<'a> {
    /// `mutants` are sorted by class, and may hold filtered ones. With `changes`, only those on its lines count.
    pub fn new(mutants: &'a [Mutant], given: &GivenFates, changes: Option<&Changes>) -> Result<Fates<'a>> {
        given.check(mutants)?;
        let counted = mutants.iter().filter(|mutant| !mutant.is_filtered);
        let counted = counted.filter(|it| changes.is_none_or(|changes| changes.touch(&it.id.class, it.line)));
        Ok(Fates(counted.map(|mutant| (mutant, given.fate_of(mutant))).collect()))
    }

    pub fn is_settled(&self) -> bool {
        self.0.iter().all(|(_, fate)| fate.is_some())
    }

    /// Those that are known so far.
    pub fn survivors(&self) -> impl Iterator<Item = &'a Mutant> {
        let missed = self.0.iter().filter(|(_, fate)| matches!(fate, Some(Fate::Survived | Fate::Unreached)));
        missed.map(|(mutant, _)| *mutant)
    }

    /// Judges the open mutants: all, or those of each class in which `reached` has a line. A shard judges only its share.
    pub fn judge(
        &mut self,
        reached: Option<&Lines>,
        suite: &Covering,
        shard: Option<Shard>,
        slow_work: u64,
        service: &MutantService,
    ) -> Result<()> {
        let class = |mutant: &'a Mutant| top_level_of(&mutant.id.class);
        let met = self.0.iter().filter(|(mutant, _)| reached.is_none_or(|it| mutant.place.meets(it)));
        let classes: HashSet<&str> = met.map(|(mutant, _)| class(mutant)).collect();
        let mut open = Vec::new();
        for (mutant, fate) in self.0.iter_mut().filter(|(_, fate)| fate.is_none()) {
            if !suite.reaches(mutant) {
                *fate = Some(Fate::Unreached);
            } else if classes.contains(class(mutant)) {
                open.push((*mutant, fate));
            }
        }
        suite.judge(open, shard, slow_work, service)
    }

    pub fn into_mutation(self, code: &Code) -> Mutation {
        let mut mutation = Mutation { total: self.0.len(), ..Mutation::default() };
        for of_class in self.0.chunk_by(|a, b| a.0.id.class == b.0.id.class) {
            let siblings: Vec<&Mutant> = of_class.iter().map(|(mutant, _)| *mutant).collect();
            let source = std::cell::LazyCell::new(|| {
                code.roots.main_source(code.classes.own.get(&siblings[0].id.class.replace('.', "/"))?)
            });
            for &(mutant, fate) in of_class {
                match fate.unwrap_or(Fate::Untried(Hindrance::OutOfReach)) {
                    Fate::Detected => {}
                    Fate::Untried(why) => mutation.untried.push((mutant.clone(), why)),
                    fate => mutation.survivors.push(Survivor {
                        change: change::of(mutant, &siblings, source.as_ref().map(|file| &file.source)),
                        mutant: mutant.clone(),
                        is_reached: fate == Fate::Survived,
                    }),
                }
            }
        }
        mutation
    }
}
