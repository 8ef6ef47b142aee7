//! Writes the files of ready tests.

use super::class::write_class;
use super::draft::Draft;
use super::excerpts::excerpts;
use super::inside;
use super::names::Namer;
use crate::java::code::Code;
use crate::model::case::{Place, TestCase};
use crate::model::names::{NameForm, local_name};
use crate::model::ready::{Home, ReadyClass, ReadyGroup};
use crate::model::reason::{Refusal, Skip};
use crate::model::settings::Placing;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// One for each framework that a class uses.
const INFIXES: [&str; 4] = ["", "More", "Other", "Further"];

pub fn by_file<'a>(cases: Vec<TestCase<'a>>, place: Placing, code: &Code) -> Vec<ReadyGroup<'a>> {
    let mut by_class: BTreeMap<_, BTreeMap<Framework, Vec<TestCase>>> = BTreeMap::new();
    for mut case in cases {
        let class = match &case.place {
            Place::NamedAfter(host, class) => (host.package(), Some(class.clone())),
            _ => (case.host().top_level_class(), None),
        };
        let others = by_class.entry(class).or_default().entry(case.test().framework).or_default();
        if let Some(first @ Place::NamedAfter(..)) = others.first().map(|it| &it.place) {
            case.place = first.clone();
        }
        others.push(case);
    }
    let (mut groups, mut taken) = (Vec::new(), HashSet::new());
    for ((class, named_after), frameworks) in by_class {
        let file = code.classes.tests.get(class).map(|class| class.source_path());
        for (cases, infix) in frameworks.into_values().zip(INFIXES) {
            let home = match place {
                Placing::Beside => Home::NewClass,
                Placing::Inside if named_after.is_some() || code.is_made_up(cases[0].host()) => {
                    Home::Refuge(Refusal::NoClassOfTests)
                }
                Placing::Inside if taken.insert(file.clone()) => Home::OwnClass,
                Placing::Inside => Home::Refuge(Refusal::FileIsTaken),
            };
            groups.push(ReadyGroup::new(cases, home, infix.to_owned()));
        }
    }
    groups
}

pub fn ready_classes<'a>(
    groups: Vec<ReadyGroup<'a>>,
    selection: &Selection,
    code: &Code,
) -> (Vec<ReadyClass<'a>>, Vec<Skip>) {
    let written: Vec<_> = groups.into_par_iter().map(|group| write(group, selection, code)).collect();
    let (classes, skipped): (_, Vec<Vec<Skip>>) = written.into_iter().partition_result();
    (classes, skipped.concat())
}

fn write<'a>(
    mut group: ReadyGroup<'a>,
    selection: &Selection,
    code: &Code,
) -> Result<ReadyClass<'a>, Vec<Skip>> {
    // By nothing that another test has a say in, so that one which comes or goes moves no other.
    group.cases.sort_by_cached_key(|case| {
        let (test, fault) = (case.test(), case.caught().first().map(|it| (&it.id().class, it.mutant.line)));
        (case.host().id != test.id, &test.declaring, test.node, fault, case.names.clone())
    });
    if group.home == Home::OwnClass {
        match inside::write(&mut group.cases, selection, code) {
            Ok((names, excerpts, file)) => return Ok(ReadyClass { group, names, excerpts, file }),
            // The plain infix may have gone to tests that left before.
            Err(refusal) if group.splits > 0 => {
                group = ReadyGroup::new(group.cases, Home::Refuge(refusal), group.infix + "Rest");
            }
            Err(refusal) => group.home = Home::Refuge(refusal),
        }
    }
    let mut namer = Namer::default();
    let names: Vec<String> = group.cases.iter().map(|case| namer.first_free(case.names.clone())).collect();
    let drafts = group.cases.iter().zip(&names).map(|(case, name)| Draft::of_case(case, name, code));
    let top = group.cases[0].host().top_level_class();
    let form = match &group.cases[0].place {
        Place::NamedAfter(_, class) => selection.name_forms[top].for_class(local_name(top), class),
        _ => selection.name_forms[top].clone(),
    };
    let infix = free_infix(&group, &form, code);
    match drafts.try_collect().and_then(|it| write_class(it, selection, code, (&form, &infix), group.fixture))
    {
        Ok(file) => Ok(ReadyClass { excerpts: excerpts(&file.text, &names), group, names, file }),
        Err(refusal) => Err(group.refused(&refusal)),
    }
}

/// A class that the project has taken is its own from then on.
fn free_infix(group: &ReadyGroup, form: &NameForm, code: &Code) -> String {
    let top = group.cases[0].host().top_level_class();
    let package = &top[..top.len() - local_name(top).len()];
    let is_free =
        |infix: &String| code.roots.test_file(&format!("{package}{}.java", form.name(infix))).is_none();
    let numbered = (2..).map(|number| format!("{number}{}", group.infix));
    [group.infix.clone()].into_iter().chain(numbered).find(is_free).expect("numbers do not run out")
}
