//! Lets the run of a test class stand after a change to methods that it never entered, with its lines moved to where
//! they are now. Its branches cannot be moved, so this serves only a run that needs none.

use crate::java::classes::{Outline, Revision};
use crate::model::points::Lines;
use crate::model::request::Module;
use crate::model::suite::{Status, SuitePart};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// By internal name.
pub type Outlines = BTreeMap<String, Outline>;

/// Of those of these main classes that can be read.
pub fn outlines(module: &Module, names: &BTreeSet<String>) -> Outlines {
    let read = |name: &String| {
        let mut files = module.main_classes.iter().map(|root| root.join(format!("{name}.class")));
        Some((name.clone(), Outline::read(&files.find_map(|file| std::fs::read(file).ok())?)?))
    };
    names.par_iter().filter_map(read).collect()
}

/// What the suite ran once for all its tests. Any of them may have used the result.
pub struct SharedWork {
    lines: Lines,
    /// Line 0 of each class whose static state it changed.
    state: Lines,
}

impl SharedWork {
    pub fn of<'a>(parts: impl Iterator<Item = &'a SuitePart>) -> SharedWork {
        let classes = Vec::from_iter(parts.flat_map(|part| part.classes.values()));
        SharedWork {
            lines: Lines::union_of(classes.iter().flat_map(|it| [&it.initial, &it.set_up.lines])),
            state: Lines::union_of(classes.iter().map(|it| &it.changed)),
        }
    }
}

/// Says whether the part stands. Only then is it of any further use. `start` is line 0 of the revised class.
pub fn carry_over(part: &mut SuitePart, start: &Lines, revision: &Revision, shared: &SharedWork) -> bool {
    let point = |line: u16| start.other_line(0, line.into());
    let changed = Lines::union_of(&Vec::from_iter(revision.changed.iter().copied().map(point)));
    // Only a test that passes tells its lines.
    let is_measured = part.results.iter().all(|it| it.status == Status::Passed || it.reason == "disabled");
    let has_entered = part.covering.iter().any(|test| test.reach.lines.meets(&changed));
    if !is_measured || has_entered || shared.lines.meets(&changed) || shared.state.shares_class_with(start) {
        return false;
    }
    let moved = Vec::from_iter(revision.moved.iter().map(|(from, to)| (point(*from), point(*to))));
    let old = Lines::union_of(moved.iter().map(|(from, _)| from));
    let of_classes = part.classes.values_mut().flat_map(|it| [&mut it.initial, &mut it.set_up.lines]);
    for lines in part.covering.iter_mut().map(|test| &mut test.reach.lines).chain(of_classes) {
        let new = Lines::union_of(moved.iter().filter(|(from, _)| lines.meets(from)).map(|(_, to)| to));
        *lines = lines.difference(&old).union(&new);
    }
    true
}
