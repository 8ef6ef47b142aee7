//! What a configured worker JVM is asked to do.

use super::{BatchScript, Execution, Instruction, PathText, SwappedConfiguration};
use crate::model::ids::SlotId;
use crate::model::mutant::MutantId;
use crate::model::observation::Observation;
use crate::model::probe::{ProbedTest, WatchedCall};
use crate::model::ready::TablePlace;
use crate::model::suite::TestClass;
use crate::model::trial::Effects;
use crate::model::value::Row;
use serde::{Deserialize, Serialize};

/// A JVM does its jobs in order.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Job {
    /// Loads javac or Jupiter ahead of need. It gets no reply.
    WarmUp,
    /// Adds to the watched calls, for probes that load from now on. It gets no reply.
    Watch {
        calls: Vec<WatchedCall>,
    },
    Compile {
        /// The path of each file below its source root, and its text.
        sources: Vec<(String, String)>,
        output_dir: PathText,
        level: u16,
        run_processors: bool,
        /// The build's further arguments, to compile with its processors, plugins and lints.
        #[serde(skip_serializing_if = "Option::is_none")]
        as_built: Option<Vec<String>>,
    },
    /// Which of these tests Surefire's patterns choose. An empty method stands for any.
    Match {
        includes: Vec<String>,
        excludes: Vec<String>,
        tests: Vec<(String, String)>,
    },
    Suite {
        classes: Vec<TestClass>,
        /// The class and method of each test that must not run.
        excluded: Vec<(String, String)>,
        /// Runs nothing, and reports each test that would run as passed.
        list_only: bool,
    },
    Baseline {
        test: ProbedTest,
    },
    Batch {
        test: ProbedTest,
        /// Those of its scripts.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        instructions: Vec<Instruction>,
        setups: Vec<BatchSetup>,
        /// Pairs of a position in `setups` and a row.
        trials: Vec<(usize, Row)>,
        /// The original runs again after this many trials.
        canary_interval: usize,
        limit_micros: u64,
        limit_steps: u64,
        /// The limits for a setup that is brief.
        brief_steps: u64,
        brief_bytes: u64,
        /// Whether each trial reports its lines, and its branches unless it has observations.
        measures: bool,
        permitted: Effects,
    },
    /// Begins to measure branches and lines, in the loaded classes too.
    Measure,
    /// Lists PIT's mutants of one class.
    FindMutants {
        class: String,
    },
    /// Has PIT write some mutants of one class, which get the numbers from this one on.
    MakeMutants {
        ids: Vec<MutantId>,
        first_number: usize,
    },
    /// Ends the mutant that is at work, and then starts another.
    Swap {
        mutant: Option<MutantClass>,
    },
    /// Has later jobs load these classes anew, and so lose their static state.
    Reload {
        own: Vec<PathText>,
    },
    /// Gives a guarded JVM another role, with these classes loaded anew. No mutant may be at work.
    Recycle {
        own: Vec<PathText>,
        swapped: SwappedConfiguration,
    },
    /// Takes a JVM that runs elsewhere to another machine and moment. It gets no reply.
    Enter {
        situation: usize,
    },
    /// Runs some tests of one class as they are written. The limits are for a mutant.
    Rerun {
        entry: TestClass,
        /// The class that the tests report under, if that matters.
        holder: Option<String>,
        methods: Vec<String>,
        permitted: Effects,
        /// Whether whatever the tests do is their own doing, and so to be learned.
        is_trusted: bool,
        limit_micros: u64,
        limit_steps: u64,
        limit_bytes: u64,
    },
    Verify {
        dir: PathText,
        classes: Vec<GeneratedClass>,
        order: RowOrder,
        /// Executions that ended an earlier JVM, and are refused.
        fatal: Vec<Execution>,
    },
    /// Runs each generated test by itself, and then tries to make it fail.
    Audit {
        dir: PathText,
        /// That folder and the module's own class path, which an isolated test loads anew.
        own: Vec<PathText>,
        /// The folders of `own` whose classes are tests and their helpers.
        test_dirs: Vec<PathText>,
        /// Files, and folders with a trailing `/`, that only an earlier test run made.
        leftovers: Vec<String>,
        tests: Vec<AuditedTest>,
    },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct MutantClass {
    pub class: String,
    pub number: usize,
    /// Whether its class is the real one while the switch is on another number.
    pub is_switched: bool,
    /// Its class file, in Base64. Nothing if the JVM has it already.
    pub bytes: Option<String>,
}

/// What some trials of a batch share, in the numbers that the probe's code uses.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct BatchSetup {
    /// As [`Type::unboxed_name`](crate::model::types::Type::unboxed_name) gives them.
    pub columns: Vec<String>,
    /// Pairs of a slot and the column that fills it.
    pub bindings: Vec<(SlotId, usize)>,
    /// Parts that do not run. Those below the test's number of assertions are assertions.
    pub left_out: Vec<usize>,
    pub explain: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_brief: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observations: Option<Vec<Observation>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub notes_operands: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub script: Option<BatchScript>,
}

/// A generated class to run under the guard, as the user's build will run it.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct GeneratedClass {
    pub class: TestClass,
    /// Binary class name and method name of each method that returns rows.
    pub providers: Vec<(String, String)>,
    /// The only tests to run, in a class of the project that has taken generated ones. None means all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub methods: Vec<String>,
    /// What the tests that it came from did.
    pub permitted: Effects,
    /// How long one test may run on one row.
    pub limit_micros: u64,
}

impl GeneratedClass {
    pub fn with_name(&self, name: &str) -> GeneratedClass {
        GeneratedClass { class: TestClass { name: name.to_owned(), ..self.class }, ..self.clone() }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct AuditedTest {
    pub generated: GeneratedClass,
    /// The method to run. Where each row is a test, the first row's.
    pub method: String,
    /// The class to give the framework for the test that it was made from.
    pub original: TestClass,
    pub original_method: String,
    pub table: TablePlace,
    /// As in [`BatchSetup`].
    pub columns: Vec<String>,
    /// A row that it rejected in trials.
    pub rejected: Option<Row>,
    /// Whether it gets the module's classes, and so their static state, anew.
    pub isolated: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum RowOrder {
    AsWritten,
    Reversed,
    /// A fixed order that differs from the other two wherever there are three rows.
    Shuffled,
}
