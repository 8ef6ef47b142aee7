//! Why something was passed over. Every such text that users read is here.

use super::ids::TestId;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

const ROW_FORM: &str = r#"{"target": "acme.Cart#add(java.lang.String,int)", "row": ["a", 3]}"#;

#[derive(Clone, Debug, PartialEq)]
pub struct Skip {
    pub what: String,
    pub reason: Reason,
}

impl Skip {
    pub fn new(what: impl Display, reason: impl Into<Reason>) -> Skip {
        Skip { what: what.to_string(), reason: reason.into() }
    }

    pub fn at_line(test: &TestId, line: usize, reason: Reason) -> Skip {
        Skip::new(format_args!("{test}, line {line}"), reason)
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, thiserror::Error)]
pub enum Reason {
    // A module.
    #[error("it has no tests that its build runs")]
    NoTests,
    #[error(
        "no test passes the project an argument that can be captured, such as a number, a text or a list"
    )]
    NoTargets,
    #[error("no test matches the settings 'tests', 'targets' and 'exclude', and .prozeignore")]
    NoMatch,
    #[error("none of its tests can be parameterized; the report gives each reason")]
    NoFitTest,
    #[error("proze cannot tell which tests its build runs: {0}")]
    UnreadablePattern(String),

    #[error("its mutants cannot be made: {0}")]
    NoMutants(String),

    // A test, as it is written.
    #[error("the class file cannot be read ({0})")]
    UnreadableClass(String),
    #[error("it is written in {0}; its calls give rows to the Java tests")]
    OtherLanguage(String),
    #[error("its source, {path}, is not in this module's test sources")]
    NoSource { path: String },
    #[error("its source will not parse: {path}, line {line}")]
    Unparsable { path: String, line: usize },
    #[error("its source does not match its compiled class; compile the tests again")]
    StaleClass,
    #[error("it is disabled")]
    Disabled,
    #[error(
        "a factory or a runner of its own already parameterizes it; its calls give rows to the other tests"
    )]
    AlreadyParameterized,
    #[error("it is a factory or a template; its calls give rows to the other tests")]
    Template,
    #[error("proze generated it; its calls give rows to the other tests")]
    Generated,
    #[error("it has no body")]
    NoBody,
    #[error("it calls its targets only outside its own body")]
    NoSite,
    #[error("it has no assertion")]
    NoAssertion,

    // A test, as it runs.
    #[error("the build's test settings do not run it")]
    NotRunByBuild,
    #[error("it is disabled, or its assumption does not hold")]
    DisabledOrAssumed,
    #[error("it already fails{}", in_brackets(.thrown))]
    AlreadyFails { thrown: Option<String> },
    #[error("it passes in the suite, but not alone and twice over{}", in_brackets(.thrown))]
    FailsAlone { thrown: Option<String> },
    #[error("it does not end when it runs alone")]
    HangsAlone,
    #[error("the test itself reaches beyond this machine ({0}); set network=true to use it")]
    UsesNetwork(String),
    #[error("its probe will not compile: line {line}: {message}")]
    ProbeWillNotCompile { line: usize, message: String },
    #[error("the unchanged test reaches none of its assertions")]
    ReachesNoAssertion,
    #[error("no row was captured beyond its own")]
    NoSecondRow,

    // A call.
    #[error("its call cannot be told for certain from another of the same name; put each on its own line")]
    AmbiguousCall,
    #[error("it calls the target on a mock, to stub or verify it")]
    CallOnMock,
    #[error("its argument there is too large to be captured, or of a class that cannot be")]
    UncapturableArgument,
    #[error("the unchanged test never makes this call")]
    CallNeverMade,
    #[error("a slow loop already runs this call on many rows; set rows to try it")]
    Sweep,
    #[error("its test is too slow to be run on many rows; set rows to try it")]
    SlowTest,
    #[error("it is slow, and the setting 'work' left no room for it")]
    OverBudget,

    #[error("no ready test: {0}")]
    NoReadyTest(Refusal),
    #[error(transparent)]
    Capture(#[from] CaptureFault),
}

impl Reason {
    /// Whether the user's own code is broken. Other skips are routine.
    pub fn is_broken_input(&self) -> bool {
        matches!(self, Reason::AlreadyFails { .. } | Reason::Unparsable { .. } | Reason::UnreadableClass(_))
    }
}

/// Why a test case gives no ready test.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, thiserror::Error)]
pub enum Refusal {
    #[error("it needs another step of its original, which fails on its rows")]
    NeedsOtherStep,
    #[error("it still needs the parameters that its own table fills")]
    NeedsOwnTable,
    #[error("{0} better ones vary the same target in the same test")]
    BetterVariations(usize),
    #[error("the source of {class} is missing or will not parse")]
    UnusableSource { class: String },
    #[error("its class is not in the source")]
    ClassNotInSource,
    #[error("it would not compile: {0}")]
    WillNotCompile(String),
    #[error("it fails in a fresh JVM ({0})")]
    FailsInFreshJvm(String),
    #[error("not all its rows ran in a fresh JVM")]
    RowsDidNotRun,
    #[error("it fails when it runs by itself ({0})")]
    FailsByItself(String),
    #[error("it leaves {0} changed for later tests, which its original does not")]
    LeavesChanged(String),
    #[error("it expects the JVM to run out of memory or stack, which depends on the machine")]
    DependsOnMachine,
    #[error("its rows pass only some of the time, or only on this machine")]
    PassesByChance,
    #[error("it could not be made to fail, by a row that it should reject or by a changed result")]
    CannotFail,
    #[error("it uses {0}, as its original does, and the build may run the two at the same time")]
    WouldCollide(String),
    #[error("no row changes what its assertions check")]
    RowsChangeNothing,
    #[error("its assertions hold for almost any value, or compare the parameter with itself")]
    ChecksNothing,
    #[error("its other rows are too long to read, or hold paths of this machine")]
    NoPortableRow,
    #[error("the suite already checks its rows in the same way")]
    SuiteChecksRows,
    #[error("other tests of its class make the same check on these rows")]
    Repeats,
    #[error("another class that inherits the test gives the same one")]
    Inherited,
    #[error("its result equals its argument only by coincidence: other rows refute that")]
    Coincidence,
    #[error("only derived rows pass, and none of them has a gain")]
    NoGain,
    #[error("proze has added to this test before, and more would have no gain")]
    AddedBefore,
    #[error("other classes would inherit it from {0}")]
    WouldBeInherited(String),
    #[error("the build may run it at the same time as its original")]
    MayRunConcurrently,
    #[error("the class that it tests has no class of tests")]
    NoClassOfTests,
    #[error("it checks only what a new object starts with")]
    ChecksDefault,
    #[error("its file does not catch what its trials did")]
    CatchesNothing,
    #[error("its original's file takes the tests of another class or framework")]
    FileIsTaken,
    #[error("its original's file is made by the build, or cannot take it as it is saved")]
    FileCannotChange,
    #[error("it fails once {0} has run, which leaves static state changed")]
    FailsAfter(String),
    #[error("a tool wrote the method that it tests")]
    TestsGeneratedCode,
    #[error(".prozeignore names it")]
    Ignored,
    #[error("it makes {0} fail, which passes without it")]
    BreaksOther(String),
}

/// Why a file or a line of the captures gives no rows. None quotes the line, since it may hold a secret.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, thiserror::Error)]
pub enum CaptureFault {
    #[error("{0}")]
    UnlistableFolder(String),
    #[error("cannot be read: {0}")]
    UnreadableFile(String),
    #[error("the file is empty")]
    EmptyFile,
    #[error("not a capture file. Write rows as JSON, as in {ROW_FORM}, or as CSV with a column named target")]
    ForeignFile,
    #[error(
        "it is over the limit of {0} MiB for CSV, and for JSON that is read in one piece. Split it, or write \
         one JSON object a line, which has no limit"
    )]
    TooLarge(usize),
    #[error("the file is cut short or damaged from here on: {0}")]
    Damaged(String),
    #[error("the agent stopped recording here: {0}")]
    AgentStopped(String),
    #[error("the last line is torn, as when a JVM is killed while it writes")]
    TornLine,
    #[error("it is not UTF-8. Save the file as UTF-8 or UTF-16")]
    NotUtf8,
    #[error("not JSON from column {column}. Write one row a line, as in {ROW_FORM}")]
    NotJson { column: usize },
    #[error("not a row. Write one a line, as in {ROW_FORM}")]
    NotARow,
    #[error("a quote opens a cell and does not end it. Close it, and write a quote inside a cell twice")]
    OpenQuote,
    #[error("the line has more cells than the header. Put a value that holds the separator in quotes")]
    WiderThanHeader,
    #[error("\"row\" must be a list of values in [ ]")]
    RowIsNoList,
    #[error("{target} takes {expected} value(s), and the row has {found}")]
    WrongLength { target: String, expected: usize, found: usize },
    #[error("{name} could mean {}. Write one of these", .matches.join(" or "))]
    AmbiguousTarget { name: String, matches: Vec<String> },
    #[error("{target} takes {}, and the row names other columns", .expected.join(", "))]
    WrongNames { target: String, expected: Vec<String> },
    #[error("the table names no target. Add a column named target, or name the file as in Cart#add.csv")]
    TableWithoutTarget,
    #[error(
        "value {number} could be a whole number or a fraction. Write it without a separator for thousands"
    )]
    AmbiguousNumber { number: usize },
    #[error("value {number} is not of type {expected}, in {target}")]
    WrongType { target: String, number: usize, expected: String },
    #[error("no selected test calls their target, such as {example}")]
    OtherTarget { example: String },
    #[error("only the first {0} are listed")]
    Unlisted(usize),
}

fn in_brackets(detail: &Option<String>) -> String {
    detail.as_ref().map_or_else(String::new, |detail| format!(" ({detail})"))
}
