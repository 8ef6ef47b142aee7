//! A JVM in which PIT lists mutants and writes their classes. It runs none of the project's code.

use super::jdk::Jdk;
use super::launch::PATIENCE;
use super::process::Process;
use super::protocol::{Configuration, Job, MutatorConfiguration, PathText, Reply};
use super::{Jvm, runner_jar};
use crate::model::error::{At, Error, Result};
use crate::model::mutant::{Mutant, MutantId};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

const LEAST_RELEASE: u16 = 11;
/// The logging that PIT does not know.
const SYSTEM_LOGGER: &str = "java.lang.System$Logger";

/// Its JVM starts on first use.
pub struct Mutator {
    jvm: Jvm,
    /// Where to look for a JDK, if the module's own are too old for PIT.
    other_homes: Vec<PathBuf>,
    process: Option<Process>,
}

/// A mutant that a worker can take.
#[derive(Clone)]
pub struct MadeMutant {
    pub class: String,
    /// No other has it in this process.
    pub number: usize,
    /// Whether its class file holds other mutants too, and is the real class while none of them is switched on.
    pub is_switched: bool,
    /// In Base64.
    pub bytes: Arc<str>,
}

/// What PIT gave, or why it gave nothing.
type MutatorReply<T> = std::result::Result<T, String>;

impl Mutator {
    pub fn new(jvm: &Jvm, other_homes: Vec<PathBuf>) -> Mutator {
        Mutator { jvm: jvm.clone(), other_homes, process: None }
    }

    pub fn find(&mut self, class: &str) -> Result<MutatorReply<Vec<Mutant>>> {
        let mutant = |reply| if let Reply::Mutant(mutant) = reply { Some(mutant) } else { None };
        let replies = self.ask(&Job::FindMutants { class: class.to_owned() })?;
        Ok(replies.map(|replies| replies.into_iter().filter_map(mutant).collect()))
    }

    /// Takes mutants of one class, and gives nothing for one that PIT cannot write.
    pub fn make(&mut self, ids: &[MutantId]) -> Result<Vec<Option<MadeMutant>>> {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        let (first_number, mut made) = (NEXT.fetch_add(ids.len(), Ordering::Relaxed), vec![None; ids.len()]);
        for reply in self.ask(&Job::MakeMutants { ids: ids.to_vec(), first_number })?.unwrap_or_default() {
            let Reply::Made { numbers, is_switched, bytes } = reply else { return Err(reply.unexpected()) };
            let bytes = Arc::<str>::from(bytes);
            for number in numbers {
                let (class, bytes) = (ids[0].class.clone(), bytes.clone());
                made[number - first_number] = Some(MadeMutant { class, number, is_switched, bytes });
            }
        }
        Ok(made)
    }

    /// Starts its JVM without waiting. A failure shows where it is asked.
    pub fn warm_up(&mut self) {
        self.process = self.process.take().or_else(|| self.start().ok());
    }

    pub fn end(&mut self) {
        self.process = None;
    }

    fn ask(&mut self, job: &Job) -> Result<MutatorReply<Vec<Reply>>> {
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        process.send(job);
        let (mut replies, mut refusal) = (Vec::new(), None);
        loop {
            match process.receive(PATIENCE * 5)? {
                Some(Reply::Done) => break,
                Some(Reply::Aborted(why)) => refusal = Some(why),
                Some(reply) => replies.push(reply),
                None => return Ok(Err(process.cause_of_death())),
            }
        }
        self.process = Some(process);
        Ok(refusal.map_or(Ok(replies), Err))
    }

    fn start(&self) -> Result<Process> {
        let layout = &self.jvm.layout;
        let module = &layout.module;
        let homes = [&layout.jdk.home].into_iter().chain(&module.compiler.java_home).chain(&self.other_homes);
        let is_recent = |jdk: &Jdk| jdk.feature_release().map_or(jdk.is_modular(), |it| it >= LEAST_RELEASE);
        let jdk = homes.filter_map(|home| Jdk::at(home).ok()).find(is_recent).ok_or_else(|| {
            Error::Worker(format!(
                "PIT needs Java {LEAST_RELEASE}. Run the build tool on a later JDK, and the tests on theirs by a toolchain"
            ))
        })?;
        let folder = layout.work_dir.join("pit");
        let jars = runner_jar::write_pit_jars(&layout.runner_jar, &folder).at(&folder)?;
        let class_path =
            module.main_classes.iter().chain(&module.class_path).chain(&module.compile_only_class_path);
        let configuration = Configuration::Mutator(MutatorConfiguration {
            class_path: PathText::all(class_path.filter(|path| path.exists())),
            main_dirs: PathText::all(module.tested_classes()),
            logging: [SYSTEM_LOGGER.to_owned()]
                .into_iter()
                .chain(module.pit.avoid_calls_to.clone())
                .collect(),
        });
        self.jvm.start_tool(&jdk, &jars, &["-Xss16m".to_owned()], &configuration)
    }
}
