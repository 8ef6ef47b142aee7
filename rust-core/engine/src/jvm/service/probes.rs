//! Compiles a module's probes. A test whose probe will not compile is left as it was, and the rest go on.
//! The classes of each file are cached, so that one changed file is all that the next run compiles.

use crate::files;
use crate::java::code::Code;
use crate::java::syntax::Edits;
use crate::jvm::{Compilation, CompileError, JvmPool};
use crate::model::error::{At, Result};
use crate::model::ids::{NodeId, TestId};
use crate::model::key::{Key, key_of};
use crate::model::names::{package_of, top_level_of};
use crate::model::probe::Probe;
use crate::model::reason::Reason;
use crate::model::test::Test;
use crate::store::cache::{Cache, TestKeys};
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::PathBuf;
use std::sync::OnceLock;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// The casts in a probe need no more than this.
const LOWEST_LEVEL: u16 = 8;

/// Why a test has no probe, by its file and node, which subclasses that inherit it share.
type Failures = BTreeMap<(String, NodeId), Reason>;
type ProbesOfFile<'a> = BTreeMap<NodeId, &'a Probe<'a>>;

/// The tests whose probes do without their optional wraps.
type Plain<'a> = BTreeSet<(&'a str, NodeId)>;

pub struct ProbeClasses<'a> {
    probes: Vec<Probe<'a>>,
    code: &'a Code,
    jvms: &'a JvmPool,
    cache: &'a Cache<'a>,
    keys: (Key, &'a TestKeys<'a>),
    /// Unless all are.
    wanted: OnceLock<BTreeSet<TestId>>,
    failures: OnceLock<Result<Failures>>,
}

impl<'a> ProbeClasses<'a> {
    /// The first of the `keys` is of all but the tests.
    pub fn new(
        probes: Vec<Probe<'a>>,
        keys: (Key, &'a TestKeys<'a>),
        code: &'a Code,
        jvms: &'a JvmPool,
        cache: &'a Cache<'a>,
    ) -> ProbeClasses<'a> {
        ProbeClasses { probes, code, jvms, cache, keys, wanted: OnceLock::new(), failures: OnceLock::new() }
    }

    pub fn narrow(&self, tests: &[&Test]) {
        self.wanted.get_or_init(|| tests.iter().map(|test| test.id.clone()).collect());
    }

    /// Compiles them on the first call, so that a run served from the cache starts no compiler.
    pub fn compiled(&self) -> Result<&Failures> {
        self.failures.get_or_init(|| self.compile()).as_ref().map_err(Clone::clone)
    }

    pub fn failure(&self, test: &Test) -> Result<Option<&Reason>> {
        Ok(self.compiled()?.get(&(test.path.clone(), test.node)))
    }

    fn compile(&self) -> Result<Failures> {
        let mut by_file: BTreeMap<&str, ProbesOfFile> = BTreeMap::new();
        let is_wanted = |probe: &&Probe| self.wanted.get().is_none_or(|it| it.contains(&probe.test.id));
        for probe in self.probes.iter().filter(is_wanted) {
            by_file.entry(&probe.test.path).or_default().insert(probe.test.node, probe);
        }
        let level = self.probes.iter().map(|probe| probe.test.level).fold(LOWEST_LEVEL, u16::max);
        let (mut failures, mut plain) = (Failures::new(), Plain::new());
        let key = |path: &str, probes: &ProbesOfFile| {
            let classes = Vec::from_iter(
                probes.values().map(|it| &it.test.declaring).dedup().map(|it| self.keys.1.of_class(it)),
            );
            let arguments = &self.jvms.jvm.layout.module.compiler.arguments;
            key_of(&("probes", self.keys.0, classes, self.source(path, probes, &plain), level, arguments))
        };
        let keys: BTreeMap<&str, Key> =
            by_file.par_iter().map(|(path, probes)| (*path, key(path, probes))).collect();
        by_file.retain(|path, _| self.unpack(keys[path]).is_none());
        while !by_file.is_empty() {
            let sources =
                by_file.iter().map(|(path, probes)| (path.to_string(), self.source(path, probes, &plain)));
            let (sources, output_dir) = (sources.collect(), self.jvms.probes_dir());
            let errors =
                self.jvms.compile(&Compilation { is_as_built: false, sources, output_dir, level })?;
            let Some(first) = errors.first() else { break };
            let mut blamed: Vec<(&Test, &CompileError)> = Vec::new();
            for (probes, error) in errors.iter().filter_map(|it| Some((by_file.get(it.file.as_str())?, it))) {
                blamed.extend(self.to_blame(probes, error).into_iter().map(|test| (test, error)));
            }
            if blamed.is_empty() {
                blamed.extend(by_file.values().flat_map(BTreeMap::values).map(|probe| (probe.test, first)));
            }
            let was_plain = plain.clone();
            for (test, error) in blamed {
                plain.insert((&test.path, test.node));
                if !was_plain.contains(&(&test.path, test.node)) {
                    continue;
                }
                let message = error.message.lines().next().unwrap_or_default().to_owned();
                let reason = Reason::ProbeWillNotCompile { line: error.line, message };
                failures.entry((test.path.clone(), test.node)).or_insert(reason);
                by_file.entry(&test.path).or_default().remove(&test.node);
            }
            by_file.retain(|_, probes| !probes.is_empty());
        }
        let compiled = files::files_below(&self.jvms.probes_dir());
        let whole = Vec::from_iter(by_file.keys().filter(|path| failures.keys().all(|it| it.0 != **path)));
        whole.into_par_iter().try_for_each(|path| self.pack(path, keys[path], &compiled))?;
        Ok(failures)
    }

    /// `compiled` are the class files of all sources.
    fn pack(&self, path: &str, key: Key, compiled: &[(String, PathBuf)]) -> Result<()> {
        let is_its = |name: &str| {
            let class = self.code.classes.tests.get(top_level_of(name.trim_end_matches(".class")));
            class.is_some_and(|class| class.source_path() == path)
        };
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, file) in
            compiled.iter().filter(|(name, _)| package_of(name) == package_of(path) && is_its(name))
        {
            let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            archive.start_file(name, options).map_err(io::Error::from).at(file)?;
            archive.write_all(&fs::read(file).at(file)?).at(file)?;
        }
        let bytes = archive.finish().map_err(io::Error::from).at(&self.jvms.probes_dir())?;
        self.cache.put_bytes(key, bytes.get_ref())
    }

    /// Nothing unless the cache has them.
    fn unpack(&self, key: Key) -> Option<()> {
        ZipArchive::new(Cursor::new(self.cache.get_bytes(key)?)).ok()?.extract(self.jvms.probes_dir()).ok()
    }

    fn source(&self, path: &str, probes: &ProbesOfFile, plain: &Plain) -> String {
        let mut edits = Edits::new(&self.code.files[path].source);
        for probe in probes.values() {
            let is_plain = plain.contains(&(path, probe.test.node));
            let wraps = probe.wraps.iter().filter(|wrap| !(is_plain && wrap.is_optional));
            wraps.for_each(|wrap| edits.wrap(wrap.span.clone(), &wrap.before, &wrap.after));
        }
        edits.apply()
    }

    /// The test that holds the error's line, or else every test of the file.
    fn to_blame<'p>(&self, probes: &ProbesOfFile<'p>, error: &CompileError) -> Vec<&'p Test> {
        let tests = || probes.values().map(|probe| probe.test);
        let holds_line = |test: &&Test| self.code.of(test).syntax().covers_line(error.line);
        tests().find(holds_line).map_or_else(|| tests().collect(), |test| vec![test])
    }
}
