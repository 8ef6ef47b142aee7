//! Every setting with its default and meaning. Front ends, help and docs all read this table.

use super::error::{Error, Result};
use super::ignore_list::IgnoreList;
use super::patterns::Patterns;
use super::request::Request;
use std::path::PathBuf;

pub struct Setting {
    pub name: &'static str,
    pub default: &'static str,
    pub meaning: &'static str,
}

const fn setting(name: &'static str, default: &'static str, meaning: &'static str) -> Setting {
    Setting { name, default, meaning }
}

pub const SETTINGS: &[Setting] = &[
    setting("captures", "", "More capture files or folders, comma-separated"),
    setting("from", "all", "Rows to try beside a site's originals: `test`, `field` or `all`"),
    setting(
        "rows",
        "auto",
        "Most rows a candidate is tried on: `auto` (1,000, fewer for tests that do much work), a number, or `all`",
    ),
    setting(
        "work",
        "4",
        "Billions of steps that a module gets for rows under `rows=auto`, and again for slow tests on mutants, or `all`",
    ),
    setting("tests", "", "Only these tests, spelled like Surefire's `-Dtest`: `CartTest#adds*,!SlowTest`"),
    setting("targets", "", "Only these targets, spelled like `tests`: `Cart#add,!Session`"),
    setting("exclude", "", "Classes and methods that get no mutants and no tests, spelled like `targets`"),
    setting(
        "since",
        "",
        "A git revision: only the code that changed since then, uncommitted changes included",
    ),
    setting("packages", "", "Packages of dependencies that count as the project's own code, comma-separated"),
    setting(
        "keep",
        "best",
        "`best` is only the tests that a maintainer would merge; `ready` is every test that passes; `all` also writes each PUT to `puts/`",
    ),
    setting("prove", "true", "Find the mutants that the suite misses, and the ready tests that catch them"),
    setting(
        "mutations",
        "",
        "`mutations.xml` files from your own PIT run, comma-separated, to take the survivors from",
    ),
    setting("search", "500", "Most survivors of a module that the search varies rows for, or `all`"),
    setting(
        "derive",
        "auto",
        "Rows derived from the captured ones, such as boundary numbers and blank text: `auto` delivers one only for its gain; `true` tries and delivers them as any other; `false` makes none",
    ),
    setting(
        "record",
        "true",
        "Allow expected values that proze records from today's code. `false` keeps to the author's assertions",
    ),
    setting(
        "calls",
        "true",
        "Write tests from new calls, objects and mocks, for faults that no test comes near. It takes `prove`, `record` and `derive`, and no `tests`",
    ),
    setting(
        "coverage",
        "true",
        "Measure the branches that each row reaches, to choose rows and rank ready tests",
    ),
    setting(
        "place",
        "beside",
        "`beside` writes new classes to `ready/`; `inside` adds the tests to their originals' classes, as `ready.patch`",
    ),
    setting("network", "false", "Also parameterize tests that connect beyond this machine"),
    setting(
        "privacyPatterns",
        "",
        "Also drop rows with text that matches these regular expressions, space-separated",
    ),
    setting("privacyNames", "", "More parameter and method names that mark a secret, comma-separated"),
    setting("privacyExclude", "", "Capture nothing for these targets: `Cart#add,acme.billing.*`"),
    setting("privacyOff", "", "Privacy rules to switch off, comma-separated, or `all`"),
    setting("failOnFindings", "false", "Fail the build when there are findings"),
    setting(
        "failOnSurvivors",
        "false",
        "Fail the build if its tests miss a fault that is neither trivial nor ignored; under `since`, one in the change",
    ),
    setting("workers", "cores", "Worker JVMs"),
    setting("cache", "", "Folder for the cache, if not in the output folder"),
    setting("cacheSize", "512", "Most megabytes that the cache keeps"),
    setting("shard", "", "`k/n`, from 1: try only this share of the candidates"),
    setting("shards", "", "For `merge`: the shards' output folders, comma-separated"),
    setting("planOnly", "false", "Stop once the capture and the plan are in the cache, for shards to share"),
    setting("top", "all", "For `apply`: take only this many of the best ready tests"),
    setting(
        "check",
        "false",
        "For `apply`: run the build's `verify` or `check`, and take back the tests that fail it",
    ),
    setting("dryRun", "false", "For `apply` and `refresh`: show what would be written, and write nothing"),
    setting(
        "nativeDir",
        "",
        "For the plugins: where to unpack the native library, if not in the output folder",
    ),
    setting("debug", "false", "Save the request, which can hold secrets, as `work/request.json`"),
    setting("skip", "false", "Do nothing"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowSource {
    Test,
    Field,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowBudget {
    Auto,
    AtMost(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    Best,
    Ready,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Derive {
    /// Only for properties, to refute them and to find a gain.
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Placing {
    Beside,
    Inside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shard {
    /// From 1.
    pub number: usize,
    pub of: usize,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub captures: Vec<PathBuf>,
    pub from: RowSource,
    pub rows: RowBudget,
    pub tests: Patterns,
    pub targets: Patterns,
    pub exclude: Patterns,
    /// Empty until the pipeline has read the file.
    pub ignored: IgnoreList,
    pub since: Option<String>,
    pub packages: Vec<String>,
    pub keep: Keep,
    pub prove: bool,
    pub mutations: Vec<PathBuf>,
    /// In steps.
    pub work: u64,
    pub search: usize,
    pub derive: Derive,
    pub record: bool,
    pub calls: bool,
    pub coverage: bool,
    pub place: Placing,
    pub network: bool,
    pub privacy_patterns: Vec<String>,
    pub privacy_names: Vec<String>,
    pub privacy_exclude: Vec<String>,
    pub privacy_off: Vec<String>,
    pub fail_on_findings: bool,
    pub fail_on_survivors: bool,
    pub workers: usize,
    pub cache: PathBuf,
    pub cache_bytes: u64,
    pub shard: Option<Shard>,
    pub shards: Vec<PathBuf>,
    pub plan_only: bool,
    pub top: usize,
    pub check: bool,
    pub dry_run: bool,
    pub debug: bool,
    pub skip: bool,
}

impl Settings {
    pub fn of(request: &Request) -> Result<Settings> {
        if let Some(name) = request.settings.keys().find(|name| SETTINGS.iter().all(|s| s.name != *name)) {
            let known: Vec<_> = SETTINGS.iter().map(|s| s.name).collect();
            return Err(Error::Input(format!(
                "there is no setting '{name}'. Use one of: {}",
                known.join(", ")
            )));
        }
        let given = Given(request);
        if given.flag("failOnSurvivors")? && !given.flag("prove")? {
            return Err(Error::Input("'failOnSurvivors' needs mutants. Leave out prove=false".to_owned()));
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Settings {
            captures: given.paths("captures"),
            from: given.choice(
                "from",
                &[("test", RowSource::Test), ("field", RowSource::Field), ("all", RowSource::All)],
            )?,
            rows: match given.text("rows") {
                "auto" => RowBudget::Auto,
                _ => RowBudget::AtMost(given.count("rows", &[("all", usize::MAX)])?),
            },
            tests: given.patterns("tests")?,
            targets: given.patterns("targets")?,
            exclude: given.patterns("exclude")?,
            ignored: IgnoreList::default(),
            since: Some(given.text("since").to_owned()).filter(|revision| !revision.is_empty()),
            packages: given.list("packages"),
            keep: given
                .choice("keep", &[("best", Keep::Best), ("ready", Keep::Ready), ("all", Keep::All)])?,
            prove: given.flag("prove")?,
            mutations: given.paths("mutations"),
            work: (given.count("work", &[("all", usize::MAX)])? as u64).saturating_mul(1_000_000_000),
            search: given.count("search", &[("all", usize::MAX)])?,
            derive: given.choice(
                "derive",
                &[("auto", Derive::Auto), ("true", Derive::Always), ("false", Derive::Never)],
            )?,
            record: given.flag("record")?,
            calls: given.flag("calls")?,
            coverage: given.flag("coverage")?,
            place: given.choice("place", &[("beside", Placing::Beside), ("inside", Placing::Inside)])?,
            network: given.flag("network")?,
            privacy_patterns: given.text("privacyPatterns").split_whitespace().map(str::to_owned).collect(),
            privacy_names: given.list("privacyNames"),
            privacy_exclude: given.list("privacyExclude"),
            privacy_off: given.list("privacyOff"),
            fail_on_findings: given.flag("failOnFindings")?,
            fail_on_survivors: given.flag("failOnSurvivors")?,
            workers: given.count("workers", &[("cores", cores)])?,
            cache: given.paths("cache").pop().unwrap_or_else(|| request.output_dir.join("cache")),
            cache_bytes: (given.count("cacheSize", &[])? as u64).saturating_mul(1 << 20),
            shard: given.shard()?,
            shards: given.paths("shards"),
            plan_only: given.flag("planOnly")?,
            top: given.count("top", &[("all", usize::MAX)])?,
            check: given.flag("check")?,
            dry_run: given.flag("dryRun")?,
            debug: given.flag("debug")?,
            skip: given.flag("skip")?,
        })
    }
}

/// The user's text for each setting, or else its default.
struct Given<'a>(&'a Request);

impl Given<'_> {
    fn text(&self, name: &str) -> &str {
        let given = self.0.settings.get(name).map(|text| text.trim()).filter(|text| !text.is_empty());
        given.or_else(|| SETTINGS.iter().find(|s| s.name == name).map(|s| s.default)).unwrap_or_default()
    }

    fn refuse<T>(&self, name: &str, allowed: &str) -> Result<T> {
        Err(Error::Input(format!("the setting '{name}' cannot be '{}'. Use {allowed}", self.text(name))))
    }

    fn list(&self, name: &str) -> Vec<String> {
        self.text(name).split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned).collect()
    }

    fn patterns(&self, name: &str) -> Result<Patterns> {
        Patterns::parse(self.text(name))
            .map_err(|bad| Error::Input(format!("in the setting '{name}', {bad}")))
    }

    fn paths(&self, name: &str) -> Vec<PathBuf> {
        self.list(name).iter().map(|path| self.0.root_dir.join(path)).collect()
    }

    fn word<T: Copy>(&self, name: &str, words: &[(&str, T)]) -> Option<T> {
        words.iter().find(|(word, _)| word.eq_ignore_ascii_case(self.text(name))).map(|(_, value)| *value)
    }

    fn choice<T: Copy>(&self, name: &str, words: &[(&str, T)]) -> Result<T> {
        let allowed: Vec<_> = words.iter().map(|(word, _)| *word).collect();
        self.word(name, words).map_or_else(|| self.refuse(name, &allowed.join(" or ")), Ok)
    }

    fn flag(&self, name: &str) -> Result<bool> {
        self.choice(name, &[("true", true), ("false", false)])
    }

    fn count(&self, name: &str, words: &[(&str, usize)]) -> Result<usize> {
        let allowed: String = words.iter().map(|(word, _)| format!(" or {word}")).collect();
        let count =
            self.word(name, words).or_else(|| self.text(name).parse().ok().filter(|count| *count > 0));
        count.map_or_else(|| self.refuse(name, &format!("a whole number from 1{allowed}")), Ok)
    }

    fn shard(&self) -> Result<Option<Shard>> {
        let text = self.text("shard");
        let numbers =
            text.split_once('/').and_then(|(k, n)| Some((k.trim().parse().ok()?, n.trim().parse().ok()?)));
        match numbers {
            None if text.is_empty() => Ok(None),
            Some((number, of)) if (1..=of).contains(&number) => Ok(Some(Shard { number, of })),
            _ => self.refuse("shard", "k/n with k from 1 to n, such as 2/4"),
        }
    }
}

impl Settings {
    /// With `tests`, much of the code would only seem to be missed.
    pub fn makes_calls(&self) -> bool {
        self.calls && self.prove && self.record && self.derive != Derive::Never && self.tests.text.is_empty()
    }
}
