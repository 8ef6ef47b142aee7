//! Search: finds inputs and checks that catch the survivors which the author's own assertions and rows leave.
//!
//! Both ways compare what a test sees on the real code with what it sees on a survivor. `observe` takes the test as
//! it is, and `guide` changes its rows.

mod budget;
mod casting;
mod cover;
mod elements;
mod guide;
mod hits;
mod leads;
mod looks;
mod observe;
mod quarry;
mod results;
mod scene;
mod screen;
mod settle;
mod subjects;
mod trail;
mod usage;
mod variety;
mod vary;

pub use results::{Find, properties, proposals};
pub use subjects::subjects;

use crate::java::code::Code;
use crate::jvm::service::{MutantService, TrialService};
use crate::model::error::Result;
use crate::model::mutant::Survivor;
use crate::model::rows::PlannedRow;
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::value::Row;
use crate::store::privacy::Privacy;
use hits::Hit;
use quarry::Quarry;
use screen::Screen;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use subjects::Subject;

const ATTEMPTS: usize = 3;

/// Gives up to so many captured rows of a target, beside these originals.
pub type Captured<'a> = &'a (dyn Fn(&Target, &[Row], usize) -> Vec<Arc<PlannedRow>> + Sync);

pub struct Search<'a> {
    pub code: &'a Code,
    pub settings: &'a Settings,
    pub trials: &'a TrialService<'a>,
    pub mutants: &'a MutantService<'a>,
    pub privacy: &'a Privacy,
    pub captured: Captured<'a>,
    /// These mean nothing on another machine.
    pub local_paths: &'a [PathBuf],
    /// The target and the row of each finding.
    pub suspect_rows: HashSet<(&'a str, &'a Row)>,
}

#[derive(Default)]
pub struct Searched<'t> {
    pub finds: Vec<Find<'t>>,
    /// The survivors that the budget left without guided rows.
    pub left: Vec<&'t Survivor>,
}

impl Search<'_> {
    /// The same tests, rows and survivors always give the same result.
    pub fn run<'t>(&self, subjects: &[Subject<'t>], survivors: &[&'t Survivor]) -> Result<Searched<'t>> {
        let screen = Screen::new(self);
        let observed = observe::scenes(self, subjects, survivors)?;
        let mut finds = Vec::new();
        if self.settings.record {
            finds = self.finds(&screen, survivors, |open| observe::hits(self, &screen, &observed, open))?;
        }
        let open: Vec<&Survivor> = survivors.iter().copied().filter(|it| !is_caught(it, &finds)).collect();
        let (open, left) = match self.settings.search {
            most if open.len() > most => {
                budget::afford(&open, &guide::prospects(self, &observed, &open), most)
            }
            _ => (open, Vec::new()),
        };
        finds.extend(self.finds(&screen, &open, |open| guide::hits(self, &screen, &observed, open))?);
        Ok(Searched { finds, left })
    }

    /// A hit may owe to state that another trial left, or its test may not be writable. Its survivor goes to other tests.
    fn finds<'s, 't: 's>(
        &self,
        screen: &Screen,
        survivors: &[&'t Survivor],
        hits_of: impl Fn(&[Quarry<'t>]) -> Result<Vec<Vec<Hit<'s, 't>>>>,
    ) -> Result<Vec<Find<'t>>> {
        let (mut finds, mut open) = (Vec::new(), Vec::from_iter(survivors.iter().copied().map(Quarry::new)));
        for _ in 0..ATTEMPTS {
            let survivors: Vec<&Survivor> = open.iter().map(|it| it.survivor).collect();
            let plans = cover::plans(self.code, &hits_of(&open)?, &survivors);
            open.retain_mut(|quarry| {
                let plan =
                    plans.iter().find(|plan| plan.survivors.iter().any(|it| it.id() == quarry.survivor.id()));
                plan.map(|plan| quarry.spend(plan.scene.subject.test)).is_some()
            });
            finds.extend(settle::settle(self, screen, plans)?);
            open.retain(|it| !is_caught(it.survivor, &finds));
            if open.is_empty() {
                break;
            }
        }
        Ok(finds)
    }
}

fn is_caught(survivor: &Survivor, finds: &[Find]) -> bool {
    finds.iter().any(|find| find.settles(survivor))
}
