//! The fates that the user's own run of PIT found.

use super::pit_report::{self, ReportedMutant, first_of};
use crate::model::error::{Error, Result};
use crate::model::mutant::{Fate, Mutant, MutantId};
use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::path::{Path, PathBuf};

const CURE: &str = "Run PIT again on these classes, with the output format XML, or leave the setting out";

#[derive(Default)]
pub struct GivenFates {
    /// By the first instruction.
    by_id: HashMap<MutantId, GivenFate>,
}

struct GivenFate {
    /// Nothing if PIT did not finish it.
    fate: Option<Fate>,
    line: usize,
    file: PathBuf,
}

impl GivenFates {
    /// `is_known` says whether the build has a class of that binary name.
    pub fn read(files: &[PathBuf], is_known: impl Fn(&str) -> bool) -> Result<GivenFates> {
        let mut given = GivenFates::default();
        for file in files {
            let xml =
                File::open(file).map_err(|error| refused(file, &format!("cannot be read ({error})")))?;
            let mut has_known = false;
            let keep_if_known = |ReportedMutant { id, fate, line }| {
                if is_known(&id.class) {
                    has_known = true;
                    given.by_id.insert(id, GivenFate { fate, line, file: file.clone() });
                }
            };
            pit_report::read(xml, keep_if_known)
                .map_err(|why| refused(file, &format!("is not PIT's XML report ({why})")))?;
            if !has_known {
                return Err(refused(file, "holds no mutant of a class of this build"));
            }
        }
        Ok(given)
    }

    /// Each given mutant of these classes must be one that PIT makes of them today, if by a default mutator.
    pub(super) fn check(&self, mutants: &[Mutant]) -> Result<()> {
        let classes: HashSet<&str> = mutants.iter().map(|mutant| &*mutant.id.class).collect();
        let mutators: HashSet<&str> = mutants.iter().map(|mutant| &*mutant.id.mutator).collect();
        let known: HashSet<(MutantId, usize)> =
            mutants.iter().map(|it| (first_of(&it.id), it.line)).collect();
        let is_comparable = |id: &MutantId| classes.contains(&*id.class) && mutators.contains(&*id.mutator);
        let comparable = self.by_id.iter().filter(|(id, _)| is_comparable(id));
        let stale = comparable.filter(|(id, given)| !known.contains(&((*id).clone(), given.line)));
        stale.min_by_key(|(id, _)| *id).map_or(Ok(()), |(id, given)| {
            let place = format!("{}, line {}", id.short_name(), given.line);
            Err(refused(
                &given.file,
                &format!("does not match the compiled classes: they lack its mutant in {place}"),
            ))
        })
    }

    pub fn fate_of(&self, mutant: &Mutant) -> Option<Fate> {
        self.by_id.get(&first_of(&mutant.id))?.fate
    }
}

fn refused(file: &Path, why: &str) -> Error {
    Error::Input(format!("{}, from the setting 'mutations', {why}. {CURE}", file.display()))
}
