//! Runs the build's own check on the applied tests, and takes back those that fail it.

use super::culprits::{self, AppliedTest, BuildFailure, Culprits};
use super::placed::{Methods, PlacedFile};
use super::{blame, build_tool, formatters};
use crate::java::syntax::SourceFile;
use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::request::{BuildTool, Request};
use crate::pipeline::instrumented;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(
    request: &Request,
    tool: &BuildTool,
    placed: &mut [PlacedFile],
    listener: &dyn Listener,
) -> Result<()> {
    let removable =
        |(position, file): (usize, &PlacedFile)| file.removable().into_iter().map(move |it| (position, it));
    let tests = placed.iter().enumerate().flat_map(removable).collect();
    let was_changed = Vec::from_iter(placed.iter().map(|file| !file.is_as_found()));
    let mut builds = Builds { request, tool, listener, runs: 0, known: BTreeMap::new() };
    let error = match culprits::find(tests, |tests| builds.failure_with(placed, tests)) {
        Ok(Culprits::Found(culprits)) => {
            describe(placed, &culprits, listener);
            return Ok(());
        }
        Ok(Culprits::Elsewhere(cause)) => Error::Input(match placed.iter().any(PlacedFile::is_left_alone) {
            true => format!(
                "the build fails with just the new tests in files that were left alone: {cause}. Mend it"
            ),
            false => format!("the build fails without the new tests too: {cause}. Mend it, then apply again"),
        }),
        Err(error) => error,
    };
    let restored: Vec<Result<()>> = placed.iter_mut().map(|file| file.restore(listener)).collect();
    for (file, _) in
        placed.iter().zip(was_changed).filter(|(file, was_changed)| *was_changed && file.is_as_found())
    {
        listener.warn(format!("Took back what this run wrote to {}", file.shown()));
    }
    restored.into_iter().collect::<Result<()>>().and(Err(error))
}

fn describe(placed: &[PlacedFile], culprits: &BTreeMap<AppliedTest, String>, listener: &dyn Listener) {
    for ((position, method), cause) in
        culprits.iter().filter(|((position, _), _)| !placed[*position].is_left_alone())
    {
        let file = &placed[*position];
        let what = if file.methods().contains(method) { "the new version of " } else { "" };
        listener.warn(format!("Took back {what}{method} from {}: {cause}", file.shown()));
    }
    for file in placed.iter().filter(|file| file.bytes().is_none()) {
        listener.warn(format!("Took back {}", file.shown()));
    }
    let count = placed.iter().filter(|file| !file.methods().is_empty()).count();
    listener.info(format!("The build passes, with {count} file(s) of ready tests"));
}

struct Builds<'a> {
    request: &'a Request,
    tool: &'a BuildTool,
    listener: &'a dyn Listener,
    runs: usize,
    /// By the tests that were in, and by how many files had passed into other hands by then.
    known: BTreeMap<(BTreeSet<AppliedTest>, usize), Option<BuildFailure>>,
}

impl Builds<'_> {
    /// Leaves the files with just these of their removable tests.
    fn failure_with(
        &mut self,
        placed: &mut [PlacedFile],
        tests: &BTreeSet<AppliedTest>,
    ) -> Result<Option<BuildFailure>> {
        for (position, file) in placed.iter_mut().enumerate() {
            let kept: Methods =
                tests.iter().filter(|test| test.0 == position).map(|test| test.1.clone()).collect();
            file.keep_only(&kept, self.listener)?;
        }
        formatters::format(self.request, placed, self.listener)?;
        let key = (tests.clone(), placed.iter().filter(|file| file.is_left_alone()).count());
        if !self.known.contains_key(&key) {
            let failure = self.run(placed)?;
            self.known.insert(key.clone(), failure);
        }
        Ok(self.known[&key].clone())
    }

    fn run(&mut self, placed: &[PlacedFile]) -> Result<Option<BuildFailure>> {
        let goals = if self.tool.is_gradle { ["check", "--continue"] } else { ["verify", "--fail-at-end"] };
        let count: usize = placed.iter().map(|file| file.methods().len()).sum();
        self.listener.info(format!("Running the build's {}, with {count} ready test(s)", goals[0]));
        self.runs += 1;
        let (root, name) = (&self.request.root_dir, format!("check-{}", self.runs));
        instrumented::restore(self.request)?;
        let run = build_tool::run(self.request, self.tool, root, &goals.map(str::to_owned), &name)?;
        instrumented::restore(self.request)?;
        if run.has_passed {
            return Ok(None);
        }
        let cause = format!("{}; see {}", blame::first_alarm(&run.output), run.log.display());
        let mut failure = BuildFailure { cause, ..BuildFailure::default() };
        let classes = Vec::from_iter(placed.iter().map(PlacedFile::class));
        for (position, file) in placed.iter().enumerate() {
            let complaints = blame::complaints(&run.output, file.class(), &classes);
            let Some(first) = complaints.first() else { continue };
            failure.files.insert(position, blame::shortened(first));
            // A log may not tell two classes of one name apart.
            if classes.iter().filter(|class| **class == file.class()).count() == 1 {
                let encoding = file.module.compiler.encoding.as_deref();
                let source =
                    SourceFile::new(String::new(), file.bytes().unwrap_or_default(), encoding).source;
                let blamed = blame::blamed(&complaints, file.class(), &source, file.methods());
                failure.blamed.extend(blamed.into_iter().map(|(method, cause)| ((position, method), cause)));
            }
        }
        Ok(Some(failure))
    }
}
