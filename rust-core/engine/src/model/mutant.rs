//! The project's code with one small fault, and what its suite makes of that.

use super::ids::NodeId;
use super::points::Lines;
use super::value::Value;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// What PIT tells a mutant by.
#[derive(Clone, Debug, Default, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(deny_unknown_fields)]
pub struct MutantId {
    /// The binary name.
    pub class: String,
    pub method: String,
    pub descriptor: String,
    pub mutator: String,
    /// The instructions that it changes: several where javac has copied a `finally`.
    pub indexes: Vec<usize>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Mutant {
    pub id: MutantId,
    pub line: usize,
    /// In PIT's words.
    pub description: String,
    /// Its line.
    pub place: Lines,
    /// The point of the lambda that it lies in, if it does. That may share its line with the code round it.
    pub lambda: Lines,
    /// Whether PIT's default filters leave it out. It then counts nowhere.
    pub is_filtered: bool,
    /// Whether its method is synthetic, or marked as generated.
    pub is_generated: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub enum Fate {
    /// A test of the suite fails, hangs or ends its JVM.
    Detected,
    Survived,
    /// It survives, since no test runs its line.
    Unreached,
    Untried(Hindrance),
    /// `.prozeignore` names its class or method, so it never runs.
    Ignored,
}

/// Why a mutant's fate is not known.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize, thiserror::Error)]
pub enum Hindrance {
    #[error("no test that proze can vary runs its class")]
    OutOfReach,
    #[error("slow tests run its line, and the setting 'work' left no room for them")]
    OverBudget,
    #[error("a test that runs its line does not pass alone under the guard, as when it needs network=true")]
    UnusableTest,
    #[error("its tests must start anew for it, and the setting 'work' left no room for that")]
    NoFreshStart,
    #[error("the tests that run its line in the suite do not run it by themselves")]
    NotRunAlone,
    #[error("only tests that proze did not run refer to it, such as integration tests")]
    OtherTests,
    #[error("the guard stopped it")]
    Blocked,
    #[error("PIT cannot write it, or the JVM cannot load it")]
    Unloadable,
}

/// A mutant's fault, as a person would make it in the source.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Change {
    /// What users know its survivor by, as in `shop.Cart#add(int):boundary:quantity>99`.
    pub id: String,
    pub mistake: Mistake,
    /// The changed code in the source of its class, where that is certain.
    pub node: Option<NodeId>,
    /// As in `<= turned into <`.
    pub words: String,
    pub line: usize,
    /// The line as it is, where the source is at hand.
    pub before: Option<String>,
    /// The line with the fault, where that is certain.
    pub after: Option<String>,
    /// Whether no reviewer wants a test for it, as for a plain getter.
    pub is_trivial: bool,
    pub condition: Option<Condition>,
    /// Of a moved boundary: the number that one of its sides is.
    pub bound: Option<i64>,
    /// Whether its code chooses an exception or words one.
    pub shapes_exception: bool,
    /// Whether its code handles any exception at all.
    pub is_in_catch_all: bool,
    /// What the sum that it changes does, as part of a method's name: `AddsFeeToTotal`.
    pub computation: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Mistake {
    Boundary,
    Negation,
    /// The old sign and the new.
    Operation(&'static str, &'static str),
    Increment,
    LostMinus,
    /// The method's name.
    LostCall(String),
    /// What is returned instead.
    Result(String),
    #[default]
    Other,
}

/// When the fault shows, as the end of a method's name: `GroupIsRequired`.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Always(String),
    /// The first words where this line runs, and else the second. That a guard lets a row pass needs none.
    ByLine(usize, [Option<String>; 2]),
    /// The first words where the test expects this result, and else the second.
    ByResult(Value, [Option<String>; 2]),
}

/// A mutant that the suite does not detect.
#[derive(Debug)]
pub struct Survivor {
    pub mutant: Mutant,
    pub change: Change,
    /// Whether a test of the suite runs its line.
    pub is_reached: bool,
    /// Whether a cache or the like keeps what its method gave, so that it shows only where classes are loaded anew.
    pub is_behind_state: bool,
}

/// What became of all of a module's mutants.
#[derive(Debug, Default)]
pub struct Mutation {
    pub total: usize,
    /// By class and line.
    pub survivors: Vec<Survivor>,
    pub untried: Vec<(Mutant, Hindrance)>,
    /// The ids of those that survive, and that `.prozeignore` names. They are not among the survivors.
    pub ignored: Vec<String>,
    /// How many lie in code that it names.
    pub in_ignored_code: usize,
}

impl Change {
    pub fn loses_a_setter(&self) -> bool {
        self.words.starts_with("a lost call of set")
    }

    /// Whether it is the loss of a setter's call whose argument is no literal.
    pub fn sets_a_variable(&self) -> bool {
        self.loses_a_setter() && self.before.as_ref().is_some_and(|line| !line.contains('"'))
    }

    /// Going by the words of its line. One that compares with a character is about that.
    pub fn is_about_length(&self) -> bool {
        let line = self.before.as_deref().unwrap_or_default().to_lowercase();
        (line.contains("length") || line.contains("size")) && !line.contains("char") && !line.contains('\'')
    }
}

impl Mutant {
    /// The internal name of the class, and the method, whose call it loses.
    pub fn lost_callee(&self) -> Option<(&str, &str)> {
        self.description.strip_prefix("removed call to ")?.split_once("::")
    }

    pub fn is_run_by(&self, lines: &Lines) -> bool {
        self.place.meets(lines) && (self.lambda.is_empty() || self.lambda.meets(lines))
    }
}

impl Survivor {
    pub fn id(&self) -> &MutantId {
        &self.mutant.id
    }
}

impl MutantId {
    /// Whether its fault may show on only a few of the values that run its line, as a moved boundary does.
    pub fn needs_exact_values(&self) -> bool {
        ["ConditionalsBoundary", "Math", "Increments", "InvertNegs"]
            .iter()
            .any(|it| self.mutator.contains(it))
    }

    pub fn moves_boundary(&self) -> bool {
        self.mutator.contains("ConditionalsBoundary")
    }

    /// For a lambda, or a body that AspectJ has moved, the method that it stands in.
    pub fn declared_method(&self) -> &str {
        let name = self.method.split("_aroundBody").next().unwrap_or(&self.method);
        name.strip_prefix("lambda$").map_or(name, |it| it.split('$').next().unwrap_or(it))
    }

    /// Without the numbers of lambdas and anonymous classes, which the code above them decides.
    pub fn unnumbered(&self) -> MutantId {
        let plain = |name: &str| name.split('$').filter(|it| it.parse::<u32>().is_err()).join("$");
        MutantId { class: plain(&self.class), method: plain(&self.method), ..self.clone() }
    }

    /// As in `Postage.cents`.
    pub fn short_name(&self) -> String {
        let class = self.class.rsplit('.').next().unwrap_or(&self.class);
        let named = class.split('$').rfind(|part| !part.starts_with(|c: char| c.is_ascii_digit()));
        let class = named.unwrap_or(class);
        match self.declared_method() {
            "<init>" | "new" => format!("new {class}"),
            method => format!("{class}.{method}"),
        }
    }
}
