//! Search: finds inputs and checks that catch the survivors which the author's own assertions and rows leave.
//!
//! Both ways compare what a test sees on the real code with what it sees on a survivor. `observe` takes the test as
//! it is, and `guide` changes its rows.

mod casting;
mod cover;
mod elements;
mod guide;
mod hits;
mod leads;
mod looks;
mod observe;
mod results;
mod scene;
mod screen;
mod settle;
mod subjects;
mod trail;
mod usage;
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
use screen::Screen;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use subjects::Subject;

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

impl Search<'_> {
    /// The same tests, rows and survivors always give the same result.
    pub fn run<'t>(&self, subjects: &[Subject<'t>], survivors: &[&'t Survivor]) -> Result<Vec<Find<'t>>> {
        let screen = Screen::new(self);
        let observed = observe::scenes(self, subjects, survivors)?;
        let mut finds = Vec::new();
        if self.settings.record {
            let hits = observe::hits(self, &screen, &observed, survivors)?;
            finds = settle::settle(self, &screen, cover::plans(self.code, &hits, survivors))?;
        }
        let is_caught = |survivor: &Survivor| {
            finds.iter().flat_map(|find| &find.catches).any(|it| it.survivor.id() == survivor.id())
        };
        let open: Vec<&Survivor> = survivors.iter().copied().filter(|it| !is_caught(it)).collect();
        let hits = guide::hits(self, &screen, &observed, &open)?;
        finds.extend(settle::settle(self, &screen, cover::plans(self.code, &hits, &open))?);
        Ok(finds)
    }
}
