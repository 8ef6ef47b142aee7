//! Writes the files of ready tests.

use super::claim::names_for;
use super::class::write_class;
use super::draft::Draft;
use super::excerpts::excerpts;
use super::inside;
use super::names::Namer;
use crate::java::code::Code;
use crate::model::names::local_name;
use crate::model::ready::{Home, Proposal, ReadyClass, ReadyGroup};
use crate::model::reason::{Refusal, Skip};
use crate::model::settings::Placing;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// One for each framework that a class uses.
const INFIXES: [&str; 4] = ["", "More", "Other", "Further"];

pub fn by_file<'a>(proposals: Vec<Proposal<'a>>, place: Placing, code: &Code) -> Vec<ReadyGroup<'a>> {
    let mut by_class: BTreeMap<&str, BTreeMap<Framework, Vec<Proposal>>> = BTreeMap::new();
    for proposal in proposals {
        let test = proposal.test();
        by_class.entry(test.top_level_class()).or_default().entry(test.framework).or_default().push(proposal);
    }
    let (mut groups, mut taken) = (Vec::new(), HashSet::new());
    for (class, frameworks) in by_class {
        let file = code.classes.tests.get(class).map(|class| class.source_path());
        for (proposals, infix) in frameworks.into_values().zip(INFIXES) {
            let home = match place {
                Placing::Beside => Home::NewClass,
                Placing::Inside if taken.insert(file.clone()) => Home::OwnClass,
                Placing::Inside => Home::Refuge(Refusal::FileIsTaken),
            };
            groups.push(ReadyGroup::new(proposals, home, infix.to_owned()));
        }
    }
    groups
}

pub fn ready_classes<'a>(
    groups: Vec<ReadyGroup<'a>>,
    selection: &Selection,
    code: &Code,
) -> (Vec<ReadyClass<'a>>, Vec<Skip>) {
    let (mut classes, mut skipped) = (Vec::new(), Vec::new());
    for written in groups.into_par_iter().map(|group| write(group, selection, code)).collect::<Vec<_>>() {
        written.map_or_else(|skips| skipped.extend(skips), |class| classes.push(class));
    }
    (classes, skipped)
}

fn write<'a>(
    mut group: ReadyGroup<'a>,
    selection: &Selection,
    code: &Code,
) -> Result<ReadyClass<'a>, Vec<Skip>> {
    group.proposals.sort_by_key(|proposal| (&proposal.test().declaring, proposal.test().node));
    if group.home == Home::OwnClass {
        match inside::write(&mut group.proposals, selection, code) {
            Ok((names, excerpts, file)) => return Ok(ReadyClass { group, names, excerpts, file }),
            // The plain infix may have gone to tests that left before.
            Err(refusal) if group.splits > 0 => {
                group = ReadyGroup::new(group.proposals, Home::Refuge(refusal), group.infix + "Rest");
            }
            Err(refusal) => group.home = Home::Refuge(refusal),
        }
    }
    let mut namer = Namer::default();
    let names: Vec<String> =
        group.proposals.iter().map(|it| namer.first_free(names_for(it, code.of(it.test())))).collect();
    let drafts =
        group.proposals.iter().zip(&names).map(|(it, name)| Draft::of_proposal(it, name.clone(), code));
    match write_class(drafts.collect(), selection, code, &free_infix(&group, selection, code), group.trim) {
        Ok(file) => Ok(ReadyClass { excerpts: excerpts(&file.text, &names), group, names, file }),
        Err(refusal) => Err(group.refused(&refusal)),
    }
}

/// A patch cannot add a file that an earlier one has added.
fn free_infix(group: &ReadyGroup, selection: &Selection, code: &Code) -> String {
    let top = group.proposals[0].test().top_level_class();
    let package = &top[..top.len() - local_name(top).len()];
    let is_free = |infix: &String| {
        let path = format!("{package}{}.java", selection.name_forms[top].name(infix));
        group.home == Home::NewClass || code.roots.test_file(&path).is_none()
    };
    let numbered = (2..).map(|number| format!("{number}{}", group.infix));
    [group.infix.clone()].into_iter().chain(numbered).find(is_free).expect("numbers do not run out")
}
