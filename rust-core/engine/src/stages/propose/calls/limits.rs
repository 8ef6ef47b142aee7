//! How far the search for scripts goes. Each script is stopped after a fixed number of steps, so these bound its work.

/// A longer script is no test that a person would read. Literals do not count, and their setters count half.
pub const MOST_STATEMENTS: usize = 30;
/// Of one object that is filled at once.
pub const MOST_SETTERS: usize = 10;
/// How many objects deep a recipe may go.
pub const DEEPEST_RECIPE: usize = 4;
/// Helpers of tests call each other, and some never end.
pub const DEEPEST_HELPER: usize = 3;
/// A test that is longer is a table of examples, whose first lines show all its kinds of call.
pub const MOST_CARVED_STATEMENTS: usize = 200;
pub const SCRIPTS_PER_TEST: usize = 12;
pub const RECIPES_PER_TYPE: usize = 40;
pub const VALUES_PER_PARAMETER: usize = 24;
pub const LONGEST_VALUE: usize = 60;

/// Callers are followed so far, and so many of those that a test may call are taken.
pub const DEEPEST_CALLER: usize = 5;
pub const MOST_ENTRIES: usize = 6;
/// Of the carved scripts that name a class on the way, so many run, and so many of those are started from.
pub const SEEDS_RUN: usize = 1_500;
pub const SEEDS_TAKEN: usize = 24;
pub const SCRIPTS_PER_ENTRY: usize = 8;
pub const REQUESTS_PER_ENDPOINT: usize = 3;

/// Of the calls that production made of one method, the most unlike first.
pub const CALLS_FROM_FIELD: usize = 100;

/// Of changing the scripts that came nearest, for one survivor.
pub const ROUNDS: usize = 18;
/// A survivor is given up when so many rounds in a row bring no script that is nearer, or runs new code.
pub const PATIENCE: usize = 4;
/// Where its line has been reached, only the right values are missing.
pub const PATIENCE_ON_TARGET: usize = 8;
/// Code that draws by chance or reads the clock gives one unstable catch after another.
pub const MOST_UNSTABLE: usize = 6;
/// A weak catch leaves so many rounds for a stronger one.
pub const ROUNDS_AFTER_A_CATCH: usize = 3;
/// The nearest scripts, which the next round changes.
pub const PARENTS: usize = 12;
/// Of those that reach the line. The others are those that run most lines for their length.
pub const SHORT_PARENTS: usize = 6;
/// Added to that length, or the shortest would win there too.
pub const COST_OF_ANY_SCRIPT: usize = 20;
/// The changed scripts of one round.
pub const CHILDREN: usize = 90;
/// A request through a container takes as long as many calls, and has fewer ways to vary.
pub const CHILDREN_OF_REQUESTS: usize = 24;
pub const PATIENCE_WITH_REQUESTS: usize = 2;
pub const ROUNDS_WITH_REQUESTS: usize = 6;
/// In one round.
pub const TRIED_ON_SURVIVOR: usize = 50;
pub const INSPECTED: usize = 6;
/// Scripts that run the same lines mostly show the same.
pub const INSPECTIONS_OF_A_WAY: usize = 2;
/// Up to so many, a script with one more value may show more.
pub const TELLING_LITERALS: usize = 3;
pub const MOST_VIEWS: usize = 240;
pub const LONGEST_VIEW: usize = 4;
/// The review gets a choice, in case its first is refused.
pub const CASES_PER_SURVIVOR: usize = 3;
/// A check that is no weaker ends the search for its survivor.
pub const STRONG_ENOUGH: usize = 4;
pub const WEAKNESS_OF_A_CRASH: usize = 5;

/// Each takes one statement from a script that a hint will quote.
pub const CUTS_OF_A_WITNESS: usize = 12;

/// So many lost setters of one method get one test.
pub const LEAST_GATHERED: usize = 3;
