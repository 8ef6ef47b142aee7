//! Every limit of the review, with its reason. Lengths are in characters, and work is in steps.

// Worth

/// A property without a catch is worth a reviewer's time only for its rows from production, and only a few are.
pub const MOST_WITHOUT_CATCH: usize = 5;
/// Such a test must be quick to read.
pub const LONGEST_WITHOUT_CATCH: usize = 600;
/// A test that is lost on the way leaves its catches to another. Later rounds seldom gain one.
pub const MOST_ROUNDS: usize = 4;
/// Once a test of an original has passed only by chance, its others count so many times their length.
pub const DOUBT: usize = 100;
/// What a test costs its reader before its first statement, and for each row.
pub const LENGTH_OF_A_HEAD: usize = 300;
pub const LENGTH_OF_A_ROW: usize = 40;
/// Beyond this a value is no longer something that a reviewer reads.
pub const LONGEST_TEXT: usize = 500;

// Aim

/// Of its captured rows, and as many of its derived ones. Nothing is known of the rest, so they go.
pub const ROWS_OF_A_LIGHT_TEST: usize = 200;
pub const ROWS_OF_A_HEAVY_TEST: usize = 30;
/// Derived rows refute a link that holds by coincidence. A heavier test gets a third, or a tenth.
pub const DERIVED_ROWS: usize = 60;
/// A line that every test runs would otherwise get all rows of the module.
pub const ROWS_PER_SURVIVOR: usize = 1_500;
/// Most faults show on most values that run their line, so rows that run the same lines add little.
pub const FEW_ALIKE: usize = 2;
/// An input that changes nothing on so many other values, from each source of rows, does not decide the check.
pub const VALUES_PER_INPUT: usize = 6;

// Shrink

/// A cut is tried on a few rows. All rows run once it is settled.
pub const PASSING_WITNESSES: usize = 6;
pub const REJECTED_WITNESSES: usize = 2;
/// Each part or link that is tried by itself takes a round of trials.
pub const MOST_TRIED_ALONE: usize = 60;
/// Each round halves a text or drops an element, so a few reach the end.
pub const VALUE_ROUNDS: usize = 12;
/// Each takes one statement from a script, and what only that one needed.
pub const STATEMENT_ROUNDS: usize = 24;
pub const SMALLER_ROWS: usize = 40;
/// A made-up word gives way to one of the first few that the author wrote there.
pub const AUTHORS_WORDS: usize = 4;
/// Or to one of the commonest texts of its place, or of its form.
pub const AUTHORS_TEXTS: usize = 8;
/// A stub that gets more different calls answers them all alike.
pub const MOST_STUBS_OF_A_METHOD: usize = 3;

// Merge

/// For one original and one target. More are kept only for a branch that these miss.
pub const MOST_VARIATIONS: usize = 5;
/// A longer table stays whole, since a test for each row would repeat its body too often.
pub const MOST_IDEAS: usize = 3;
/// A test with more is about no single call.
pub const MOST_CHECKS: usize = 5;
/// A test of `equals` may need one for each property.
pub const MOST_COMPARISONS: usize = 9;
pub const MOST_ORIGINALS: usize = 2;
/// Rows without a gain are added while a property has fewer than this; rows from production, than the next.
pub const HANDFUL: usize = 4;
pub const HANDFUL_FROM_FIELD: usize = 6;
/// Beside the rows that catch.
pub const FIELD_ROWS: usize = 2;

// Hold

/// How often rows run again, and how much work they get for it in one test.
pub const REPEATS: (u64, u64) = (10, 1_000_000);
/// A value that the test also gives to something else makes a tie, which a clock or a hash may break only now and then.
pub const REPEATS_OF_TIES: (u64, u64) = (30, 40_000_000);

// Name

/// A longer name is a sentence that nobody finishes.
pub const LONGEST_NAME: usize = 80;
/// A test that catches more is about no single condition.
pub const MOST_FAULTS_OF_AN_IDEA: usize = 4;
/// A longer value says nothing in a name.
pub const LONGEST_WORD: usize = 16;
