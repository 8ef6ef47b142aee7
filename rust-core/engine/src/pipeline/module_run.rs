//! What the stages draw on: one context for the build, and one run for each of its modules.

use super::selected::Selected;
use crate::jvm::JvmPool;
use crate::model::changes::Changes;
use crate::model::event::Listener;
use crate::model::ids::TestId;
use crate::model::key::Key;
use crate::model::request::{Goal, Request};
use crate::model::settings::{Settings, Shard};
use crate::model::test::Test;
use crate::stages::mutate::GivenFates;
use crate::store::cache::{Cache, ModuleKeys, TestKeys};
use crate::store::privacy::Privacy;
use rayon::prelude::*;
use std::path::PathBuf;

pub struct Context<'a> {
    pub request: &'a Request,
    pub settings: &'a Settings,
    pub listener: &'a dyn Listener,
    pub privacy: Privacy,
    pub cache: Cache<'a>,
    pub given_fates: GivenFates,
    /// Of the tests, in any module, that no suite runs.
    pub unrun_sources: Vec<PathBuf>,
    /// Of the settings that trials hang on, and the files that those name.
    pub settings_key: Key,
    /// Of that and the build.
    pub build: Key,
}

impl Context<'_> {
    pub fn shard(&self) -> Option<Shard> {
        self.settings.shard.filter(|_| self.request.goal == Goal::Generate)
    }

    /// A shard stops after the search, and a plan before the trials.
    pub fn delivers(&self) -> bool {
        self.shard().is_none() && !self.settings.plan_only
    }
}

pub struct ModuleRun<'a> {
    pub selected: &'a Selected<'a>,
    pub jvms: &'a JvmPool,
    pub keys: ModuleKeys,
    pub test_keys: TestKeys<'a>,
    /// Each with its cache key.
    pub tests: Vec<(&'a Test, Key)>,
    /// The tests that other shards try, sorted.
    pub foreign: Vec<&'a TestId>,
    /// Under `since`.
    pub changes: Option<Changes>,
}

impl<'a> ModuleRun<'a> {
    pub fn new(
        selected: &'a Selected,
        jvms: &'a JvmPool,
        keys: ModuleKeys,
        changes: Option<Changes>,
    ) -> ModuleRun<'a> {
        let Selected { code, selection, .. } = selected;
        let test_keys = TestKeys::new(selection, &code.classes);
        let tests =
            selection.tests.par_iter().map(|test| (test, keys.of_test(test, &test_keys, code))).collect();
        ModuleRun { selected, jvms, keys, test_keys, tests, foreign: Vec::new(), changes }
    }

    /// Whether `since` leaves nothing of it to look at.
    pub fn is_unchanged(&self) -> bool {
        self.changes.as_ref().is_some_and(|changes| changes.0.is_empty())
    }
}
