//! Counted work, on which every budget rests. Unlike time, it is the same on a loaded machine.

use serde::{Deserialize, Serialize};

/// Below this, what a test allocates is mostly its framework's doing, and differs from run to run.
const TELLING_BYTES: u64 = 8 << 20;
const BYTES_PER_STEP: u64 = 32;
const STEPS_FOR_WAITING: u64 = 2_000_000;
const MANY_WAITS: u64 = 64;
const STEPS_FOR_MANY_WAITS: u64 = 10_000_000;
const WAITING_OUTLASTS: u64 = 10;
const MOST_LIGHT_WORK: u64 = 100_000;
const MOST_MIDDLING_WORK: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Effort {
    /// Calls and loop passes in the project's own classes and its tests, a flat sum for each change to a file, and a share
    /// of the bytes that they have the JDK digest, encrypt or compress.
    pub steps: u64,
    /// The bytes that the test's thread allocated, which shows work inside libraries.
    pub allocated: u64,
    /// How often that thread slept or waited.
    pub waits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weight {
    Light,
    Middling,
    Heavy,
}

impl Effort {
    /// In steps. The two other counts are not exact, so only their magnitude counts.
    pub fn work(self) -> u64 {
        let waiting = match self.waits {
            0 => 0,
            1..MANY_WAITS => STEPS_FOR_WAITING,
            _ => STEPS_FOR_MANY_WAITS,
        };
        self.steps.max(self.telling_bytes() / BYTES_PER_STEP).max(waiting)
    }

    /// As [`Effort::work`], where time is all that is at stake. A test seldom waits for less than half a second.
    pub fn lasting_work(self) -> u64 {
        self.work().max(Effort { steps: 0, allocated: 0, ..self }.work() * WAITING_OUTLASTS)
    }

    /// Rounded down to a power of two.
    pub fn telling_bytes(self) -> u64 {
        if self.allocated < TELLING_BYTES { 0 } else { 1 << self.allocated.ilog2() }
    }

    pub fn weight(self) -> Weight {
        match self.work() {
            ..=MOST_LIGHT_WORK => Weight::Light,
            work if work <= MOST_MIDDLING_WORK => Weight::Middling,
            _ => Weight::Heavy,
        }
    }

    pub fn plus(self, other: Effort) -> Effort {
        Effort {
            steps: self.steps + other.steps,
            allocated: self.allocated + other.allocated,
            waits: self.waits + other.waits,
        }
    }

    /// Of two runs. The first also loads classes and fills caches.
    pub fn least(self, other: Effort) -> Effort {
        Effort {
            steps: self.steps.min(other.steps),
            allocated: self.allocated.min(other.allocated),
            waits: self.waits.min(other.waits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_inside_libraries_and_waiting_weigh_too() {
        let weight =
            |steps, megabytes: u64, waits| Effort { steps, allocated: megabytes << 20, waits }.weight();
        assert_eq!([weight(100_000, 7, 0), weight(100_001, 0, 0)], [Weight::Light, Weight::Middling]);
        assert_eq!([weight(5, 8, 0), weight(5, 31, 0)], [Weight::Middling; 2]);
        assert_eq!([weight(1_000_001, 0, 0), weight(5, 32, 0), weight(5, 0, 1)], [Weight::Heavy; 3]);
    }
}
