//! The fates that the user's own run of PIT found.

use crate::model::error::{Error, Result};
use crate::model::mutant::{Fate, Mutant, MutantId};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

const CURE: &str = "Run PIT again on these classes, with the output format XML, or leave the setting out";

#[derive(Default)]
pub struct GivenFates {
    /// PIT's versions differ in which copies of a `finally` they list, so only the first instruction counts.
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
            let bytes =
                std::fs::read(file).map_err(|error| refused(file, &format!("cannot be read ({error})")))?;
            let (encoding, _) = encoding_rs::Encoding::for_bom(&bytes).unwrap_or((encoding_rs::UTF_8, 0));
            let text = encoding.decode(&bytes).0;
            let document = roxmltree::Document::parse(&text)
                .map_err(|error| refused(file, &format!("is not PIT's XML report ({error})")))?;
            let mutations = document.root_element().children().filter(|node| node.has_tag_name("mutation"));
            let entries: Option<Vec<_>> = mutations.map(|node| entry(node, file)).collect();
            let entries =
                entries.ok_or_else(|| refused(file, "is not PIT's XML report (a mutation lacks a part)"))?;
            if !entries.iter().any(|(id, _)| is_known(&id.class)) {
                return Err(refused(file, "holds no mutant of a class of this build"));
            }
            given.by_id.extend(entries);
        }
        Ok(given)
    }

    /// Each given mutant of these classes must be one that PIT makes of them today, if by a default mutator.
    pub(super) fn check(&self, mutants: &[Mutant]) -> Result<()> {
        let classes: HashSet<&str> = mutants.iter().map(|mutant| &*mutant.id.class).collect();
        let mutators: HashSet<&str> = mutants.iter().map(|mutant| &*mutant.id.mutator).collect();
        let known: HashSet<(MutantId, usize)> =
            mutants.iter().map(|it| (first_of(&it.id), it.line)).collect();
        let comparable = self
            .by_id
            .iter()
            .filter(|(id, _)| classes.contains(&*id.class) && mutators.contains(&*id.mutator));
        let stale = comparable.filter(|(id, given)| !known.contains(&((*id).clone(), given.line)));
        stale.min_by_key(|(id, _)| *id).map_or(Ok(()), |(id, given)| {
            let place = format!("{}, line {}", id.short_name(), given.line);
            Err(refused(
                &given.file,
                &format!("does not match the compiled classes: they lack its mutant in {place}"),
            ))
        })
    }

    pub(super) fn fate_of(&self, mutant: &Mutant) -> Option<Fate> {
        self.by_id.get(&first_of(&mutant.id))?.fate
    }
}

fn first_of(id: &MutantId) -> MutantId {
    MutantId { indexes: id.indexes.iter().copied().min().into_iter().collect(), ..id.clone() }
}

fn refused(file: &Path, why: &str) -> Error {
    Error::Input(format!("{}, from the setting 'mutations', {why}. {CURE}", file.display()))
}

fn entry(mutation: roxmltree::Node, file: &Path) -> Option<(MutantId, GivenFate)> {
    let texts = |tag: &'static str| {
        mutation.descendants().filter(move |it| it.has_tag_name(tag)).filter_map(|it| it.text())
    };
    let text = |tag| texts(tag).next().map(|text| text.trim().to_owned());
    let id = MutantId {
        class: text("mutatedClass")?,
        method: text("mutatedMethod")?,
        descriptor: text("methodDescription")?,
        mutator: text("mutator")?,
        indexes: vec![texts("index").filter_map(|index| index.trim().parse().ok()).min()?],
    };
    let fate = match mutation.attribute("status")? {
        "SURVIVED" => Some(Fate::Survived),
        "NO_COVERAGE" => Some(Fate::Unreached),
        _ => (mutation.attribute("detected") == Some("true")).then_some(Fate::Detected),
    };
    Some((id, GivenFate { fate, line: text("lineNumber")?.parse().ok()?, file: file.to_owned() }))
}
