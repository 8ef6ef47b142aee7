//! Takes a Java snippet through the real stages, and gives what they made of it as plain text.
//!
//! Unless a case asks for capture, no suite runs, and the rows are the snippet's own data. Tests are named by their method alone.

use super::warm::{Warm, compile};
use crate::files;
use crate::java::syntax::{Node, Source};
use crate::model::candidate::TriedTest;
use crate::model::event::Event;
use crate::model::finding::Cause;
use crate::model::insertion::Insertions;
use crate::model::key::key_of;
use crate::model::ready::{Home, Property, ReadyClass, ReadyGroup, Verification};
use crate::model::reason::{Reason, Refusal, Skip};
use crate::model::request::{Module, Request};
use crate::model::rows::Union;
use crate::model::settings::Settings;
use crate::model::suite::SuiteRun;
use crate::model::target::Target;
use crate::model::value::row_to_json;
use crate::model::verdict::Put;
use crate::pipeline::module_run::{Context, ModuleRun};
use crate::pipeline::selected::Selected;
use crate::pipeline::selected::field_targets;
use crate::pipeline::services::Services;
use crate::pipeline::{capturing, delivery, flow, proposing, proving, trying};
use crate::report::{self, ReadyFile, Report};
use crate::stages::plan::RowPools;
use crate::stages::review::{self, Review};
use crate::stages::{classify, emit};
use crate::store::cache::{Cache, ModuleKeys, TestKeys};
use crate::store::captures::{read_union, write_target_list};
use crate::store::privacy::Privacy;
use itertools::Itertools;
use serde_json::value::RawValue;
use std::cell::Cell;
use std::collections::BTreeMap;

pub struct Snippet {
    java: String,
    /// The origin, the target's method name, and its rows.
    rows: Vec<(&'static str, String, String)>,
    settings: BTreeMap<String, String>,
    /// Each by its name in the snippet's package.
    resources: Vec<(&'static str, &'static str)>,
    configure: fn(&mut Module),
}

/// Ready tests as their authors would get them, with `acme` as the package.
#[derive(Debug, Default)]
pub struct Emitted {
    /// By the simple name of the class.
    pub files: BTreeMap<String, String>,
    /// Each test with its table, by the name of its original. The second from one original has a `2` after that.
    pub tests: BTreeMap<String, String>,
    /// The names of the generated methods, by the same keys.
    pub names: BTreeMap<String, String>,
    pub skipped: Vec<(String, Reason)>,
    /// By the simple name of the class, where that is the original's.
    pub insertions: BTreeMap<String, Insertions>,
    /// Why each of the other classes is a new one, in spite of `place=inside`.
    pub refuges: BTreeMap<String, Refusal>,
}

impl Snippet {
    /// Takes top-level types, and imports if Jupiter's will not do. Types with `Test` in their name are the tests.
    pub fn new(java: &str) -> Snippet {
        let indent = java.lines().nth(1).map_or("", |line| &line[..line.len() - line.trim_start().len()]);
        let java = crate::java::style::reindent(java, indent, "").trim().to_owned();

        let settings = [
            ("rows", "all"),
            ("coverage", "false"),
            ("privacyOff", "all"),
            ("prove", "false"),
            ("derive", "false"),
            ("calls", "false"),
            ("keep", "ready"),
        ];
        let settings = settings.map(|(name, value)| (name.into(), value.into())).into();
        Snippet { java, rows: Vec::new(), settings, resources: Vec::new(), configure: |_| {} }
    }

    /// Rows from production, as comma-separated JSON. A row of one value needs no brackets.
    pub fn field_rows(mut self, method: &str, rows: &str) -> Snippet {
        self.rows.push(("field", method.to_owned(), rows.to_owned()));
        self
    }

    /// Rows that other tests pass.
    pub fn test_rows(mut self, method: &str, rows: &str) -> Snippet {
        self.rows.push(("test", method.to_owned(), rows.to_owned()));
        self
    }

    pub fn set(mut self, setting: &str, value: &str) -> Snippet {
        self.settings.insert(setting.to_owned(), value.to_owned());
        self
    }

    /// Changes what the engine reads of the build. The shared JVMs stay as they are.
    pub fn built_with(self, configure: fn(&mut Module)) -> Snippet {
        Snippet { configure, ..self }
    }

    pub fn resource(mut self, name: &'static str, text: &'static str) -> Snippet {
        self.resources.push((name, text));
        self
    }

    pub fn selected<R>(&self, read: impl FnOnce(&Selected) -> R) -> R {
        let request = self.build(&Warm::take());
        read(&Selected::of(&request.modules[0], &request.tools, &Settings::of(&request).unwrap()))
    }

    /// `adds 1: decoupled` for the first assertion of `adds`, and `adds 1 linked: ...` for a linked variant's.
    pub fn verdicts(&self) -> Vec<String> {
        let line = |put: &Put| {
            let verdict = serde_json::to_value(put.verdict).unwrap();
            let linked = if put.linked { " linked" } else { "" };
            format!("{} {}{linked}: {}", short(&put.test), put.assertion, verdict.as_str().unwrap())
        };
        self.tried(|_, tried| classify::puts(tried).iter().map(line).collect())
    }

    /// What was skipped up to the trials.
    pub fn skips(&self) -> Vec<(String, Reason)> {
        self.tried(|services, tried| {
            let of_selection = services.run.selected.selection.skipped.iter();
            shortened(of_selection.chain(tried.iter().flat_map(|it| &it.plan.skipped)))
        })
    }

    /// `adds [1, 2] Linked: ["a"] ["b"]`, with the assertions and the rows that they hold on.
    pub fn properties(&self) -> Vec<String> {
        let line = |property: &Property| {
            let assertions: Vec<usize> = property.assertions.iter().map(|it| it.number()).collect();
            let rows =
                sorted(property.rows.iter().map(|row| row_to_json(property.variant.candidate.row(*row))));
            format!("{} {assertions:?} {:?}: {rows}", property.variant.candidate.test.method, property.kind)
        };
        self.tried(|services, tried| {
            classify::properties(tried, &services.run.selected.code).iter().map(line).collect()
        })
    }

    /// `adds Crash [""]: the failure`, and the other tests that show it.
    pub fn findings(&self) -> Vec<String> {
        let line = |cause: &Cause| {
            let candidate = &cause.variant.candidate;
            let rows = sorted(cause.rows.iter().map(|row| row_to_json(candidate.row(*row))));
            let others: String =
                cause.also_in.iter().map(|id| format!(" (also {})", id.class_and_method().1)).collect();
            as_acme(&format!("{} {:?} {rows}: {}{others}", candidate.test.method, cause.kind, cause.failure))
        };
        self.tried(|services, tried| trying::findings(services, tried).unwrap().iter().map(line).collect())
    }

    /// The files compile, but have not run.
    pub fn emitted(&self) -> Emitted {
        self.chosen(|services, _, groups| {
            let ModuleRun { selected, jvms, .. } = services.run;
            let (classes, skipped) = emit::ready_classes(groups, &selected.selection, &selected.code);
            let sources = classes.iter().map(|class| (class.file.path.clone(), class.file.text.clone()));
            compile(jvms, sources.collect(), &selected.module.base_dir.join("emitted"));
            Emitted::of(&classes, &skipped)
        })
    }

    /// Takes a fresh JVM for each round, and so some seconds.
    pub fn verified(&self) -> Emitted {
        self.chosen(|services, tried, groups| {
            let (mut verification, leftovers) =
                (Verification::default(), delivery::leftovers(services, None, tried));
            delivery::emit_and_verify(services, groups, None, &leftovers, &mut verification).unwrap();
            Emitted::of(&verification.passed, &verification.skipped)
        })
    }

    /// A whole run with mutants: the text of the ready files, each on one line, and the report.
    pub fn proven(&self) -> (String, Report) {
        self.with_rows(|services, union, pools| {
            let fates = proving::find_survivors(services, None).unwrap();
            let report = flow::after_mutants(services, None, fates, union, pools).unwrap().save().unwrap();
            let folder = &services.run.selected.module.output_dir;
            let read = |it: &ReadyFile| match it.inside {
                true => report::read_insertions(folder, &it.file).unwrap().after,
                false => std::fs::read_to_string(folder.join(&it.file)).unwrap(),
            };
            (report.ready.iter().map(|it| on_one_line(&as_acme(&read(it))) + "\n").collect(), report)
        })
    }

    pub fn tried<R>(&self, read: impl FnOnce(&Services, &[TriedTest]) -> R) -> R {
        self.with_rows(|services, _, pools| read(services, &try_all(services, pools)))
    }

    fn chosen(&self, emit: impl FnOnce(&Services, &[TriedTest], Vec<ReadyGroup>) -> Emitted) -> Emitted {
        self.with_rows(|services, _, pools| {
            let tried = &try_all(services, pools);
            let (Selected { code, selection, .. }, settings) =
                (services.run.selected, services.context.settings);
            let (properties, runner) = (classify::properties(tried, code), &services.runner(false));
            let mut cases = proposing::of_properties(services, &properties, pools, false);
            review::measure(runner, &mut cases, false).unwrap();
            let review = Review {
                runner,
                settings,
                selection,
                survivors: None,
                suite: None,
                suspect_rows: Default::default(),
            };
            let (mut kept, mut pool) = (Vec::new(), review.weigh(cases, &[]).unwrap());
            review.complete(&mut kept, &mut pool).unwrap();
            let mut skipped = pool.skips(&Vec::from_iter(&kept));
            skipped.extend(emit::sift(&mut kept, settings.place, None, code));
            skipped.extend(classify::without_property(tried, &properties));
            let mut emitted = emit(services, tried, emit::by_file(kept, settings.place, code));
            emitted.skipped.extend(shortened(&skipped));
            emitted
        })
    }

    fn with_rows<R>(&self, read: impl FnOnce(&Services, &Union, &RowPools) -> R) -> R {
        self.untried(|services| {
            let (context, selected) = (services.context, services.run.selected);
            let capture = context.request.root_dir.join("rows.jsonl");
            let targets = &field_targets(std::slice::from_ref(selected));
            files::write(&capture, self.capture(targets).as_bytes()).unwrap();
            let union = read_union(&[capture], targets, &context.privacy).unwrap();
            assert_eq!(union.skipped, []);
            read(services, &union, &RowPools::new(targets, &union, context.settings))
        })
    }

    pub fn untried<R>(&self, read: impl FnOnce(&Services) -> R) -> R {
        let warm = Warm::take();
        let request = &self.build(&warm);
        let (settings, listener) = (&Settings::of(request).unwrap(), &|_: Event| {});
        let selected = &Selected::of(&request.modules[0], &request.tools, settings);
        let (privacy, cache) =
            (Privacy::of(request, settings).unwrap(), Cache::open(&settings.cache, listener));
        let ((given_fates, unrun_sources), build) = (Default::default(), key_of(&0));
        let context = Context {
            request,
            settings,
            listener,
            privacy,
            cache,
            given_fates,
            unrun_sources,
            settings_key: build,
            build,
        };
        // The cache is new, so the keys need not hash the class path.
        let keys = ModuleKeys { beside_classes: build, surroundings: build, choice_of_tests: build, build };
        let tests = selected.selection.tests.iter().map(|test| (test, key_of(&test.id))).collect();
        let test_keys = TestKeys::new(&selected.selection, &selected.code.classes);
        let run = ModuleRun {
            selected,
            jvms: &warm.jvms,
            keys,
            test_keys,
            tests,
            foreign: Vec::new(),
            changes: None,
        };
        read(&Services::new(&context, &run))
    }

    fn build(&self, warm: &Warm) -> Request {
        thread_local!(static BUILT: Cell<u32> = const { Cell::new(0) });
        // The package seeds derived rows, so it must not depend on the order in which tests run.
        let key = key_of(&(std::thread::current().name(), BUILT.replace(BUILT.get() + 1), &self.java));
        let mut module = warm.add(&format!("acme_{:08x}", key.short() as u32), &self.java, &self.resources);
        (self.configure)(&mut module);
        Request {
            root_dir: module.base_dir.clone(),
            output_dir: module.output_dir.clone(),
            settings: self.settings.clone(),
            tools: warm.tools.clone(),
            modules: vec![module],
            ..Request::default()
        }
    }

    fn capture(&self, targets: &[Target]) -> String {
        let mut lines = String::from("{\"proze\":\"capture\",\"format\":1}\n");
        for (origin, method, rows) in &self.rows {
            let mut targets = targets.iter().sorted_by_key(|it| it.is_uncalled);
            let target =
                targets.find(|it| it.name == *method || it.name == "<init>" && it.owner.ends_with(method));
            let id = &target.unwrap_or_else(|| panic!("no target is named {method}")).id;
            for row in serde_json::from_str::<Vec<&RawValue>>(&format!("[{rows}]")).unwrap() {
                let row = if row.get().starts_with('[') { row.to_string() } else { format!("[{row}]") };
                lines += &format!("{{\"target\":\"{id}\",\"row\":{row},\"origin\":\"{origin}\"}}\n");
            }
        }
        lines
    }
}

impl Emitted {
    /// The statements of a ready test, on one line.
    #[track_caller]
    pub fn body(&self, test: &str) -> String {
        let text = self.tests.get(test).unwrap_or_else(|| panic!("no {test} in {self:#?}"));
        let source = Source::parse(format!("class A {{ {text} }}"));
        let is_it = |node: &Node| node.name() == self.names[test] || node.name().starts_with("check");
        let body =
            source.root().find_all("method_declaration").find(is_it).unwrap().field("body").unwrap().text();
        body[1..body.len() - 1].split_whitespace().join(" ")
    }

    /// Why these tests gave no ready test.
    pub fn refusals(&self) -> Vec<(&str, &Refusal)> {
        let refusals = self.skipped.iter().filter_map(|(test, reason)| match reason {
            Reason::NoReadyTest(refusal) => Some((test.as_str(), refusal)),
            _ => None,
        });
        refusals.collect()
    }

    fn of(classes: &[ReadyClass], skipped: &[Skip]) -> Emitted {
        let mut emitted = Emitted { skipped: shortened(skipped), ..Emitted::default() };
        for ReadyClass { file, names, excerpts, group } in classes {
            let class = crate::model::names::simple_name(&file.class).to_owned();
            emitted.insertions.extend(file.insertions.clone().map(|it| (class.clone(), it)));
            if let Home::Refuge(why) = &group.home {
                emitted.refuges.insert(class.clone(), why.clone());
            }
            emitted.files.insert(class, as_acme(&file.text));
            for ((case, name), excerpt) in group.cases.iter().zip(names).zip(excerpts) {
                let original = &case.test().method;
                let mut keys =
                    [original.clone()].into_iter().chain((2..).map(|it| format!("{original}{it}")));
                let key = keys.find(|key| !emitted.names.contains_key(key)).unwrap();
                emitted.names.insert(key.clone(), name.clone());
                emitted.tests.insert(key, as_acme(&excerpt.text));
            }
        }
        emitted
    }
}

fn try_all<'a>(services: &Services<'a>, pools: &RowPools) -> Vec<TriedTest<'a>> {
    trying::plan_and_try(services, Vec::from_iter(&services.run.selected.selection.tests), None, pools)
        .unwrap()
}

/// The text of the rows that the suite passes, and its run.
pub fn captured(services: &Services) -> (String, SuiteRun) {
    let Selected { module, selection, .. } = services.run.selected;
    let target_list = module.output_dir.join("targets.json");
    write_target_list(&target_list, &selection.targets, &services.context.privacy).unwrap();
    let capture = capturing::capture(services, &selection.targets, &target_list).unwrap();
    (std::fs::read_to_string(capture.folder.join("suite.jsonl")).unwrap(), capture.suite)
}

pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().join(" ").replace("( ", "(")
}

/// Each as the test's method, without class or line.
pub fn shortened<'a>(skips: impl IntoIterator<Item = &'a Skip>) -> Vec<(String, Reason)> {
    skips.into_iter().map(|skip| (short(&skip.what).to_owned(), skip.reason.clone())).collect()
}

fn short(what: &str) -> &str {
    what.rsplit('#').next().and_then(|rest| rest.split(',').next()).unwrap_or(what)
}

fn sorted(rows: impl Iterator<Item = String>) -> String {
    rows.sorted().join(" ")
}

pub fn as_acme(text: &str) -> String {
    let mut parts = text.split("acme_");
    parts.next().into_iter().chain(parts.map(|part| &part[8..])).join("acme")
}
