//! Writes the files of ready tests.

use super::claim::names_for;
use super::class::write_class;
use super::draft::Draft;
use super::excerpts::excerpts;
use super::method::escaped;
use super::names::Namer;
use crate::java::code::Code;
use crate::model::ready::{Proposal, ReadyClass, ReadyGroup, Trim};
use crate::model::reason::Skip;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// One for each framework that a class uses.
const INFIXES: [&str; 4] = ["", "More", "Other", "Further"];

pub fn by_file(proposals: Vec<Proposal<'_>>) -> Vec<ReadyGroup<'_>> {
    let mut by_class: BTreeMap<&str, BTreeMap<Framework, Vec<Proposal>>> = BTreeMap::new();
    for proposal in proposals {
        let test = proposal.test();
        by_class.entry(test.top_level_class()).or_default().entry(test.framework).or_default().push(proposal);
    }
    let files = by_class.into_values().flat_map(|frameworks| frameworks.into_values().zip(INFIXES));
    files
        .map(|(proposals, infix)| ReadyGroup {
            proposals,
            infix: infix.to_owned(),
            trim: Trim::Bold,
            failed_runs: 0,
            splits: 0,
        })
        .collect()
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
    let mut namer = Namer::default();
    let names: Vec<String> =
        group.proposals.iter().map(|it| namer.first_free(names_for(it, code.of(it.test())))).collect();
    let drafts: Vec<Draft> = (group.proposals.iter().zip(&names))
        .map(|(it, name)| {
            let draft = Draft {
                proof: it.proof().map(|proof| escaped(&format!("Catches {proof}."))),
                ..Draft::of(it.candidate(), &it.rows, name.clone(), code).with_body(it.body.clone())
            };
            it.property
                .recording
                .iter()
                .fold(draft, |draft, recording| draft.with_recording(recording, &it.rows))
        })
        .collect();
    match write_class(drafts, selection, code, &group.infix, group.trim) {
        Ok(file) => Ok(ReadyClass { excerpts: excerpts(&file.text, &names), group, names, file }),
        Err(refusal) => Err(group.refused(&refusal)),
    }
}
