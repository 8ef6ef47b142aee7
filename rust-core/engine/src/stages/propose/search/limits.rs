//! How far the search goes. Work is in steps.

/// The search runs a test some dozen times at the least.
pub const MOST_WORK_OF_A_TEST: u64 = 5_000_000;

/// Each accessor is called twice in every trial of a test as it is.
pub const MOST_OBSERVATIONS: usize = 500;
/// Of the tests that reach a survivor, the shortest few are tried first, since one of them mostly does.
pub const FIRST_TESTS: usize = 5;
pub const SHORTEST_TESTS: usize = 25;
/// Then come some that run other lines, since a fault may show only in a state that few tests build.
pub const UNLIKE_TESTS: usize = 8;

pub const TARGETS_PER_SURVIVOR: usize = 3;
/// Where the first target keeps some arguments as they are, those decide what a row can reach. So it gets more sites.
pub const FURTHER_SITES: usize = 2;
/// A reader takes only the next few subjects and assertions after a site to be about its row.
pub const MOST_PLACES: usize = 6;
pub const MOST_OBSERVATIONS_OF_A_SITE: usize = 40;
/// A test with more assertions does without those before its site, or each row would pay for them all.
pub const MANY_ASSERTIONS: usize = 8;
/// An assertion says something of every row if it holds on so many captured rows for each that it fails on.
pub const PASSING_PER_FAILING: usize = 4;

/// Rounds of changing the rows that came nearest.
pub const ROUNDS: usize = 8;
/// A site is given up when so many rounds in a row bring no nearer row, or none on another way.
pub const PATIENCE: usize = 2;
/// For one survivor in one round. Rows are counted at their test's work, and at least at the second.
pub const WORK_OF_A_ROUND: u64 = 24_000_000;
pub const LEAST_WORK_OF_A_ROW: u64 = 200_000;
/// Many a changed row is known already, or too strange.
pub const DRAWS_PER_ROW: usize = 3;
pub const PARENTS: usize = 12;
/// Most faults show on most values, so few of the rows that run the same lines are tried on them.
pub const FEW_ALIKE: usize = 8;

/// Of one test's rows that differ on a survivor, so many run again to tell whether that was the survivor's doing. An
/// unsteady value of a later row is found only once its test case runs elsewhere.
pub const CONTROLLED_ROWS: usize = 12;

/// The review gets a choice, in case its first loses the catch when it is cut down.
pub const CASES_PER_SURVIVOR: usize = 8;
pub const CASES_PER_TEST: usize = 3;
pub const ROWS_PER_CASE: usize = 3;
/// Rows from production join a table even without a catch.
pub const FIELD_ROWS: usize = 2;
/// A check that is no weaker ends the search for its survivor.
pub const STRONG_ENOUGH: usize = 5;
/// Added to the weakness of a check on which the mutant only throws.
pub const WEAKNESS_OF_A_CRASH: usize = 3;
