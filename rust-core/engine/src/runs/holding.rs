//! Whether a test gives the same on any machine, at any moment.
//!
//! It runs once in a JVM that differs from this machine in all that a JVM settles as it starts. If the project's code
//! then reads the clock, chance or the machine, it runs in each further situation, which take those to their extremes.

use super::{Attempt, CaseRunner};
use crate::java::code::Code;
use crate::java::syntax::Node;
use crate::model::case::Example;
use crate::model::case::{Answer, Check, TestCase};
use crate::model::error::Result;
use crate::model::key::key_of;
use crate::model::outcome::Readings;
use crate::model::trial::On;
use crate::model::value::Row;

/// Enough for each reading but the clock's.
const SITUATIONS: usize = 6;
/// The first, one for each day of a week, and one for each month.
const SITUATIONS_OF_THE_CLOCK: usize = 20;
/// Then the test's own clock runs ahead of the code's, and behind it.
const ALL_SITUATIONS: usize = 22;

/// A test case on its way through the situations.
struct Journey<'c, 't> {
    case: &'c TestCase<'t>,
    /// With the author's checks, where those may excuse it.
    original: Option<TestCase<'t>>,
    /// The rows that are still to be tried.
    open: Vec<usize>,
    holds: Vec<bool>,
    readings: Readings,
    /// How many situations it goes through if it reads the clock.
    with_clock: usize,
}

impl CaseRunner<'_> {
    /// For each case, whether each row holds. With `excuses`, the author's own check need not hold where it fails in
    /// the unchanged test too.
    pub fn hold<'t>(&self, label: &str, cases: &[&TestCase<'t>], excuses: bool) -> Result<Vec<Vec<bool>>> {
        let key = |case: &TestCase, row: &Example| {
            key_of(&(&case.test().id, case.setup(), &case.steps, &row.values, format!("{:?}", row.expected)))
        };
        let mut journeys = Vec::from_iter(cases.iter().map(|case| Journey::new(case, excuses, self.code)));
        let mut held = self.held.lock().expect("no holder panics");
        journeys.iter_mut().for_each(|Journey { case, open, .. }| {
            open.retain(|row| !held.contains(&key(case, &case.rows[*row])))
        });
        let holds = self.travel(label, journeys, ALL_SITUATIONS)?;
        for (case, holds) in cases.iter().zip(&holds).filter(|(case, _)| case.is_recorded()) {
            held.extend(
                case.rows.iter().zip(holds).filter(|(_, holds)| **holds).map(|(row, _)| key(case, row)),
            );
        }
        Ok(holds)
    }

    /// The same for the first situation alone, which weeds out most at a fraction of the cost.
    pub fn hold_at_first(&self, label: &str, cases: &[&TestCase]) -> Result<Vec<Vec<bool>>> {
        self.travel(label, cases.iter().map(|case| Journey::new(case, false, self.code)).collect(), 1)
    }

    fn travel(&self, label: &str, mut journeys: Vec<Journey>, situations: usize) -> Result<Vec<Vec<bool>>> {
        let nothing = Row::new();
        for situation in 0..situations {
            let goes_on = |it: &&mut Journey| {
                !it.open.is_empty()
                    && situation < if it.readings.has_clock { it.with_clock } else { SITUATIONS }
            };
            let going = Vec::from_iter(journeys.iter_mut().filter(goes_on));
            if going.is_empty() {
                break;
            }
            let attempts = going.iter().flat_map(|Journey { case, original, open, readings, .. }| {
                let on = On::Elsewhere { situation, is_anew: readings.is_kept };
                let rows = Vec::from_iter(original.as_ref().map(|_| &nothing));
                [Attempt::at(case, on, open), Attempt { case: original.as_ref().unwrap_or(case), on, rows }]
            });
            let tried = self.run(label, &attempts.collect::<Vec<_>>())?;
            for (journey, tried) in going.into_iter().zip(tried.chunks(2)) {
                let is_excused = tried[1].iter().flat_map(|it| &it.answers).any(|it| *it != Answer::Holds);
                for (row, tried) in
                    std::mem::take(&mut journey.open).into_iter().zip(&tried[0]).filter(|_| !is_excused)
                {
                    journey.holds[row] =
                        self.recorder.is_stable(journey.case, &journey.case.rows[row], tried);
                    let readings = tried.run.0.readings;
                    journey.readings.has_clock |= readings.is_some_and(|it| it.has_clock);
                    journey.readings.is_kept |= readings.is_some_and(|it| it.is_kept);
                    journey
                        .open
                        .extend((journey.holds[row] && (readings.is_some() || situation > 0)).then_some(row));
                }
            }
        }
        Ok(journeys.into_iter().map(|journey| journey.holds).collect())
    }
}

impl<'c, 't> Journey<'c, 't> {
    fn new(case: &'c TestCase<'t>, excuses: bool, code: &Code) -> Self {
        let is_apart = case.is_recorded() && takes_now_for_any_time(code.of(case.test()).body());
        let original =
            || TestCase::new(&case.origin, Vec::new(), case.assertions().map(Check::Authors).collect());
        Journey {
            case,
            original: (excuses && !case.is_recorded()).then(original),
            open: (0..case.rows.len()).collect(),
            holds: vec![true; case.rows.len()],
            readings: Readings::default(),
            with_clock: if is_apart { ALL_SITUATIONS } else { SITUATIONS_OF_THE_CLOCK },
        }
    }
}

/// An author who passes a bare `now()` mostly wants some time, and a result that hangs on it is an accident. One who
/// writes `now().plusDays(1)` means the distance.
fn takes_now_for_any_time(body: Node) -> bool {
    let is_now = |it: &Node| match it.field("type") {
        Some(kind) => {
            it.is("object_creation_expression") && kind.simple_name() == "Date" && it.arguments().is_empty()
        }
        None => it.is_call() && ["now", "currentTimeMillis"].contains(&&*it.name()),
    };
    let readings = Vec::from_iter(body.walk().filter(is_now));
    !readings.is_empty() && readings.iter().all(|it| it.parent().is("argument_list"))
}
