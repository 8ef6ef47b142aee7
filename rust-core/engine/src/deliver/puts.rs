//! `keep=all`: writes one PUT for each site and assertion, with all its rows.

use super::{Depot, PUTS};
use crate::error::Result;
use crate::files;
use crate::generate::{Draft, DraftMethod, Namer, Trim, generate, method_name, needs_own_rows, put_body};
use crate::plan::RowOrigin;
use crate::report::{Put, WrittenPut};
use crate::trials::{Candidate, TriedTest};
use crate::worker::{End, Framework};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};

/// Keeps a class well within its 65,535 constants.
const CELLS_PER_FILE: usize = 15_000;

/// Test, target, site and assertion.
type Place<'a> = (&'a str, &'a str, usize, usize);
type Candidates<'a> = Vec<(&'a TriedTest<'a>, &'a Candidate<'a>)>;

/// Also notes in `puts` where each was written.
pub fn write_puts(depot: &Depot, tried: &[TriedTest], puts: &mut [Put]) -> Result<()> {
    let mut by_class: BTreeMap<&str, BTreeMap<Framework, Candidates>> = BTreeMap::new();
    for (tried, candidate) in
        tried.iter().flat_map(|tried| tried.candidates.iter().map(move |candidate| (tried, candidate)))
    {
        by_class
            .entry(tried.test.top_level_class())
            .or_default()
            .entry(tried.test.framework)
            .or_default()
            .push((tried, candidate));
    }
    let files: Vec<(usize, Vec<_>)> = by_class
        .into_values()
        .flat_map(|frameworks| frameworks.into_values().flat_map(in_files).enumerate())
        .collect();
    let written: Vec<Vec<(Place, WrittenPut)>> = files
        .into_par_iter()
        .map(|(number, candidates)| write_file(depot, number, candidates))
        .collect::<Result<_>>()?;
    let written: HashMap<Place, WrittenPut> = written.into_iter().flatten().collect();
    for put in puts.iter_mut().filter(|put| !put.linked) {
        put.written =
            written.get(&(put.test.as_str(), put.target.as_str(), put.site, put.assertion)).cloned();
    }
    Ok(())
}

fn in_files(candidates: Candidates<'_>) -> Vec<Candidates<'_>> {
    let mut files = vec![Vec::new()];
    let mut cells = 0;
    for (tried, candidate) in candidates {
        let size =
            candidate.rows.len() * candidate.site.target.parameters.len() + 10 * tried.test.assertions.len();
        if cells > 0 && cells + size > CELLS_PER_FILE {
            files.push(Vec::new());
            cells = 0;
        }
        cells += size;
        files.last_mut().into_iter().for_each(|file| file.push((tried, candidate)));
    }
    files
}

fn write_file<'a>(
    depot: &Depot,
    number: usize,
    candidates: Candidates<'a>,
) -> Result<Vec<(Place<'a>, WrittenPut)>> {
    let mut namer = Namer::default();
    let (mut drafts, mut written) = (Vec::new(), Vec::new());
    for (tried, candidate) in candidates {
        let (test, run, site) = (tried.test, &candidate.runs[0], candidate.site);
        // These PUTs run unguarded and with no time limit, so a row that was blocked, hung or killed its JVM stays out.
        let is_safe =
            |row: &usize| matches!(run.outcomes[*row].end, End::Normal | End::Failed | End::Skipped);
        let replays = |row: &usize| {
            candidate.rows[*row].origin != RowOrigin::Original
                || run.assertions.iter().all(|assertion| {
                    run.outcomes[*row].passes(*assertion) == tried.baseline().outcome.passes(*assertion)
                })
        };
        let rows: Vec<usize> = (0..candidate.rows.len()).filter(|row| is_safe(row) && replays(row)).collect();
        // A PUT takes one table of rows, so a test that needs its own as well has none.
        let first_body = run.assertions.first().map(|assertion| put_body(test, run, *assertion));
        if rows.is_empty() || first_body.is_none_or(|body| needs_own_rows(test, &body)) {
            continue;
        }
        let name = namer.unique(method_name(test, site, false));
        let mut methods = Vec::new();
        for &assertion in &run.assertions {
            let method = format!("{name}Assertion{}", assertion + 1);
            let outcomes =
                rows.iter().map(|row| if run.outcomes[*row].passes(assertion) { 'p' } else { 'f' }).collect();
            written.push((
                (test.id.as_str(), site.target.id.as_str(), site.number, assertion + 1),
                WrittenPut { file: String::new(), method: method.clone(), outcomes },
            ));
            methods.push(DraftMethod { name: method, body: put_body(test, run, assertion) });
        }
        drafts.push(Draft::of(test, candidate, name, methods, &rows));
    }
    let infix = if number == 0 { "Puts".to_owned() } else { format!("Puts{}", number + 1) };
    let Some(generated) = drafts
        .first()
        .and_then(|_| generate(&drafts, depot.selection, &infix, Trim::Whole, depot.encoding()).ok())
    else {
        return Ok(Vec::new());
    };
    let file = format!("{PUTS}/{}", generated.path);
    files::write(&depot.module.output_dir.join(&file), &generated.bytes)?;
    Ok(written.into_iter().map(|(place, put)| (place, WrittenPut { file: file.clone(), ..put })).collect())
}
