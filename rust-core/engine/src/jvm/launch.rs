//! How to start one module's worker JVMs.

use super::jdk::Jdk;
use super::module_path::ModulePath;
use super::process::{Process, SCRATCH};
use super::protocol::{
    Configuration, GuardConfiguration, PathText, SwappedConfiguration, TestConfiguration, TestFilter,
};
use super::warm::Spares;
use super::{arguments, class_path, runner_jar};
use crate::model::error::{At, Result};
use crate::model::request::{Module, Tools};
use crate::model::trial::Effects;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const MAIN_CLASS: &str = "dev.proze.runner.Main";
/// How long a baseline or a class's set-up may run.
pub(super) const PATIENCE: Duration = Duration::from_secs(60);
/// A row that exhausts memory does so sooner in a small heap.
const MODEST_HEAP: &str = "-Xmx512m";

const QUICK_COMPILER_ALONE: &str = "-XX:TieredStopAtLevel=1";

/// The optimizing compiler takes only what is twenty times as hot as usual. It would otherwise take a core for the
/// code that rewrites classes.
const LATE_OPTIMIZER: [&str; 4] = [
    "-XX:Tier4InvocationThreshold=100000",
    "-XX:Tier4MinInvocationThreshold=12000",
    "-XX:Tier4CompileThreshold=300000",
    "-XX:Tier4BackEdgeThreshold=800000",
];

/// Code that waits for the optimizing compiler then runs nearly as fast as it would without one.
const NO_PROFILES: [&str; 5] = [
    "-XX:-C1ProfileBranches",
    "-XX:-C1ProfileCalls",
    "-XX:-C1ProfileCheckcasts",
    "-XX:-C1ProfileInlinedCalls",
    "-XX:-C1ProfileVirtualCalls",
];

/// For JVMs that run code which the build has already verified.
const QUICK_START: [&str; 6] = [
    "-XX:+IgnoreUnrecognizedVMOptions",
    // Probes and mutants make methods grow.
    "-XX:-DontCompileHugeMethods",
    "-XX:ReservedCodeCacheSize=160m",
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
    "-XX:-UsePerfData",
];

/// It has no threads of its own. With a small young generation, a test gets as much of the heap as under G1.
const SERIAL_COLLECTOR: [&str; 2] = ["-XX:+UseSerialGC", "-XX:NewRatio=7"];
/// Where the heap is known to have room for it.
const YOUNG_GENERATION: &str = "-XX:NewSize=48m";

/// A mocking library may then attach its agent without starting a process.
const SELF_ATTACH: [&str; 2] = ["-Djdk.attach.allowAttachSelf=true", "-XX:+EnableDynamicAgentLoading"];

/// These come after the build's arguments: a row that exhausts memory must not dump the heap or end the JVM.
const SURVIVE_ROWS: [&str; 4] = [
    "-XX:-HeapDumpOnOutOfMemoryError",
    "-XX:-ExitOnOutOfMemoryError",
    "-XX:-CrashOnOutOfMemoryError",
    "-XX:-CreateCoredumpOnCrash",
];

/// What a JVM settles as it starts. Identity hashes count up, and the charset agrees with the usual ones on ASCII alone.
const ELSEWHERE: [&str; 7] = [
    "-XX:+UnlockExperimentalVMOptions",
    "-XX:hashCode=3",
    "-XX:ActiveProcessorCount=7",
    "-XX:-ShowCodeDetailsInExceptionMessages",
    "-Dfile.encoding=GB18030",
    "-Duser.name=someone",
    if cfg!(windows) { "-Dline.separator=\n" } else { "-Dline.separator=\r\n" },
];

/// Cheap to clone, and to share between threads.
#[derive(Clone)]
pub struct Jvm {
    pub(super) layout: Arc<Layout>,
    pub(super) spares: Arc<Spares>,
    optimizes: bool,
    allows_network: bool,
    /// With another machine and moment, and its folder spelled otherwise.
    is_elsewhere: bool,
}

pub(super) struct Layout {
    pub module: Module,
    pub runner_jar: PathBuf,
    pub jdk: Jdk,
    pub work_dir: PathBuf,
    boot_jar: PathBuf,
    class_path: Vec<PathBuf>,
    module_path: Option<ModulePath>,
    /// What happens once in a JVM, to whichever test comes first, such as opening a log file.
    pub one_time_effects: Mutex<Effects>,
}

/// What sets one JVM that runs tests apart from another.
#[derive(Default)]
pub(super) struct Launch<'a> {
    /// With it, the JVM is guarded and tuned for trials.
    pub swapped: Option<Swapped<'a>>,
    pub large_heap: bool,
    pub coverage: bool,
    pub agent_argument: &'a str,
}

/// Classes that take the place of their namesakes.
#[derive(Clone, Copy)]
pub(super) struct Swapped<'a> {
    pub dir: &'a Path,
    pub are_probes: bool,
}

impl Swapped<'_> {
    pub fn configuration(self) -> SwappedConfiguration {
        SwappedConfiguration { dir: PathText::of(self.dir), are_probes: self.are_probes }
    }
}

impl Jvm {
    pub fn new(module: &Module, tools: &Tools, work_dir: &Path) -> Result<Jvm> {
        let jdk = Jdk::at(&module.test.java_home)?;
        let mut class_path = module.class_path.clone();
        for path in &module.launcher_class_path {
            if !class_path.contains(path) {
                class_path.push(path.clone());
            }
        }
        let is_modular = module.test.use_module_path && jdk.is_modular();
        let module_path = is_modular.then(|| ModulePath::split_off(module, &mut class_path)).flatten();
        fs::create_dir_all(work_dir).at(work_dir)?;
        sweep_scratch(work_dir);
        let boot_jar = work_dir.join("boot.jar");
        runner_jar::write_boot_jar(&tools.runner_jar, &boot_jar).at(&tools.runner_jar)?;
        runner_jar::check(&tools.runner_jar)?;
        let layout = Layout {
            module: module.clone(),
            runner_jar: tools.runner_jar.clone(),
            jdk,
            work_dir: work_dir.to_owned(),
            boot_jar,
            class_path,
            module_path,
            one_time_effects: Mutex::default(),
        };
        Ok(Jvm {
            layout: Arc::new(layout),
            spares: Arc::default(),
            optimizes: false,
            allows_network: false,
            is_elsewhere: false,
        })
    }

    /// Lets guarded JVMs connect beyond this machine.
    pub fn with_network(self, allows_network: bool) -> Jvm {
        Jvm { allows_network, ..self }
    }

    /// Keeps up to so many guarded JVMs for another role.
    pub fn with_spares(self, most: usize) -> Jvm {
        Jvm { spares: Arc::new(Spares::with_room_for(most)), ..self }
    }

    /// Its JVMs have little in common with this machine, so that a value which hangs on that shows.
    pub fn elsewhere(&self) -> Jvm {
        Jvm { is_elsewhere: true, spares: Arc::default(), ..self.clone() }
    }

    /// Lets guarded JVMs use the optimizing compiler, which takes a core from the trials while it works.
    pub fn with_optimizer(self, optimizes: bool) -> Jvm {
        Jvm { optimizes, ..self }
    }

    pub(super) fn start(&self, launch: Launch) -> Result<Process> {
        let Layout { module, runner_jar, jdk, boot_jar, module_path, .. } = &*self.layout;
        let guarded = launch.swapped.is_some();
        let (dir, scratch) = self.new_scratch()?;
        let from_build = arguments::for_tests(&module.test);
        let mut command = Command::new(&jdk.java);
        if guarded {
            command.args(QUICK_START).args(SELF_ATTACH);
            match self.optimizes {
                true => command.args(LATE_OPTIMIZER).args(NO_PROFILES),
                false => command.arg(QUICK_COMPILER_ALONE),
            };
            command.args((!launch.large_heap && self.limits_heap()).then_some(MODEST_HEAP));
        } else {
            command.args(LATE_OPTIMIZER);
        }
        if self.is_elsewhere {
            command.args(ELSEWHERE).arg(format!("-Duser.dir={}", self.working_dir()?.join(".").display()));
        }
        command.args(self.collector(&from_build, guarded));
        if guarded || launch.coverage {
            command.arg(format!("-Xbootclasspath/a:{}", boot_jar.display()));
            // First of all agents, so that the others see the swapped classes.
            command.arg(format!("-javaagent:{}", runner_jar.display()));
        }
        let own_temp = format!("-Djava.io.tmpdir={}", scratch.display());
        command.arg(format!("-XX:ErrorFile={}", dir.join("crash.log").display()));
        command.arg(&own_temp).args(&from_build);
        if guarded {
            command.args(SURVIVE_ROWS).arg(own_temp);
        }
        command.args((!launch.agent_argument.is_empty()).then_some(launch.agent_argument));

        let mut class_path = self.layout.class_path.clone();
        let swapped = launch.swapped.map(|it| it.dir);
        if let Some(swapped) = swapped {
            // The JVM takes a missing path for a jar. Coming last, the folder only supplies new classes.
            fs::create_dir_all(swapped).at(swapped)?;
            class_path.extend(module_path.is_none().then(|| swapped.to_owned()));
        }
        class_path.push(runner_jar.clone());
        let module_arguments = module_path.as_ref().map(|it| it.arguments(swapped)).unwrap_or_default();
        command.args(class_path::arguments(jdk, &class_path, module_arguments, &dir)?).arg(MAIN_CLASS);
        command.envs(&module.test.environment).current_dir(self.working_dir()?);
        command
            .envs(launch.swapped.filter(|it| !it.are_probes).and_then(|it| quarkus_mapping(module, it.dir)));
        Process::spawn(command, dir, &self.configuration(launch, &class_path))
    }

    /// Starts a JVM that runs no test, and so has none of the build's test settings.
    pub(super) fn start_tool(
        &self,
        jdk: &Jdk,
        more_jars: &[PathBuf],
        arguments: &[String],
        configuration: &Configuration,
    ) -> Result<Process> {
        let (dir, scratch) = self.new_scratch()?;
        let collector = self.collector(arguments, true).into_iter().map(str::to_owned);
        let arguments: Vec<String> = collector.chain(arguments.iter().cloned()).collect();
        let jars = [std::slice::from_ref(&self.layout.runner_jar), more_jars].concat();
        Process::spawn(tool_command(jdk, &jars, &arguments, &scratch), dir, configuration)
    }

    pub(super) fn uses_module_path(&self) -> bool {
        self.layout.module_path.is_some()
    }

    /// The classes that hold the module's static state, to load anew.
    pub(super) fn own_class_path(&self) -> impl Iterator<Item = &Path> {
        let module = &self.layout.module;
        let own =
            module.class_path.iter().filter(|path| path.is_dir() || module.sibling_classes.contains(path));
        own.map(PathBuf::as_path)
    }

    /// Whether workers get the modest heap, which they do unless the build chooses one.
    pub(super) fn limits_heap(&self) -> bool {
        !self.is_chosen(&self.layout.module.test.jvm_arguments, arguments::sets_heap)
    }

    /// In a heap that the build has sized, only a JVM whose failure `is_harmless` departs from the default collector.
    fn collector(&self, given: &[String], is_harmless: bool) -> Vec<&'static str> {
        let is_sized = self.is_chosen(given, arguments::sets_heap);
        if self.is_chosen(given, arguments::sets_collector) || is_sized && !is_harmless {
            return Vec::new();
        }
        SERIAL_COLLECTOR.into_iter().chain((!is_sized).then_some(YOUNG_GENERATION)).collect()
    }

    fn is_chosen(&self, given: &[String], chooses: fn(&str) -> bool) -> bool {
        let environment = &self.layout.module.test.environment;
        let variables = ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"].into_iter();
        let mut inherited =
            variables.filter_map(|name| environment.get(name).cloned().or(std::env::var(name).ok()));
        // An argument file may hold anything.
        given.iter().any(|argument| chooses(argument) || argument.starts_with('@'))
            || inherited.any(|options| options.split_whitespace().any(chooses))
    }

    fn working_dir(&self) -> Result<&Path> {
        let module = &self.layout.module;
        let is_set = !module.test.working_dir.as_os_str().is_empty();
        let dir = if is_set { &module.test.working_dir } else { &module.base_dir };
        fs::create_dir_all(dir).at(dir)?;
        Ok(dir)
    }

    fn configuration(&self, launch: Launch, class_path: &[PathBuf]) -> Configuration {
        let Layout { module, work_dir, .. } = &*self.layout;
        let guard = launch.swapped.map(|swapped| {
            let own = [&module.base_dir, work_dir, swapped.dir].into_iter();
            // The runner reads a sibling's folder of classes, where the class path may have its jar.
            let code = module.class_path.iter().chain(module.tested_classes());
            GuardConfiguration {
                project: PathText::all(own.chain(code.map(PathBuf::as_path))),
                build_dir: PathText::of(module.output_dir.parent().unwrap_or(work_dir)),
                compiled: PathText::all(module.class_path.iter().filter(|path| path.is_dir())),
                allow_network: self.allows_network,
                patience_millis: PATIENCE.as_millis() as u64,
            }
        });
        Configuration::Tests(Box::new(TestConfiguration {
            class_path: class_path::join(class_path),
            late_properties: arguments::late_properties(&module.test, guard.is_some()),
            filter: TestFilter {
                groups: module.test.groups.clone(),
                excluded_groups: module.test.excluded_groups.clone(),
                suite_files: PathText::all(&module.test.suite_files),
            },
            main_dirs: PathText::all(module.tested_classes()),
            other_dirs: PathText::all(module.test_classes.iter().chain(&module.sibling_classes)),
            coverage: launch.coverage,
            elsewhere: self.is_elsewhere.then(|| module.test.environment.keys().cloned().collect()),
            swapped: launch.swapped.map(Swapped::configuration),
            guard,
        }))
    }

    /// A folder for one JVM, and its scratch space inside.
    fn new_scratch(&self) -> Result<(PathBuf, PathBuf)> {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let dir =
            self.layout.work_dir.join(format!("{}{}", own_prefix(), NEXT.fetch_add(1, Ordering::Relaxed)));
        let scratch = dir.join(SCRATCH);
        fs::create_dir_all(&scratch).at(&scratch)?;
        Ok((dir, scratch))
    }
}

pub(super) fn tool_command(jdk: &Jdk, jars: &[PathBuf], arguments: &[String], scratch: &Path) -> Command {
    let mut command = Command::new(&jdk.java);
    command.args(QUICK_START).arg(QUICK_COMPILER_ALONE).args(arguments);
    command.arg(format!("-Djava.io.tmpdir={}", scratch.display())).current_dir(scratch);
    command.arg("-cp").arg(class_path::join(jars)).arg(MAIN_CLASS);
    command
}

/// Quarkus finds the application by the folder of a test's class, and must be told of one that it does not know.
fn quarkus_mapping(module: &Module, generated: &Path) -> Option<(&'static str, String)> {
    const VARIABLE: &str = "TEST_TO_MAIN_MAPPINGS";
    let main = module.main_classes.first()?;
    let shared = generated.ancestors().find(|folder| main.starts_with(folder))?;
    let [from, to] = [generated, main].map(|path| path.strip_prefix(shared).unwrap_or(path).display());
    let known = module.test.environment.get(VARIABLE).map_or(String::new(), |known| format!(",{known}"));
    Some((VARIABLE, format!("{from}:{to}{known}")))
}

fn own_prefix() -> String {
    format!("worker-{}-", std::process::id())
}

/// Removes the scratch space of runs that were killed.
fn sweep_scratch(work_dir: &Path) {
    for entry in fs::read_dir(work_dir).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("worker-") && !name.starts_with(&own_prefix()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
